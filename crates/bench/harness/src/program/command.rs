//! A command line with placeholders. It is split into words first, so a path is always one argument.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

use anyhow::{Context, Result, ensure};
use suffixlab_system::files::executable;

use crate::sha256_of_file;

pub(super) struct Template {
    written: String,
    /// Absent for this very executable.
    executable: Option<PathBuf>,
    arguments: Vec<String>,
}

/// What the placeholders stand for in one run.
pub(super) struct Values<'a> {
    pub(super) input: &'a Path,
    pub(super) output: &'a Path,
    pub(super) scratch: &'a Path,
    pub(super) report: &'a Path,
    pub(super) threads: usize,
    pub(super) budget: Option<u64>,
    pub(super) text_len: usize,
}

impl Template {
    pub(super) fn parse(command: &str) -> Result<Self> {
        let (first, arguments) = split(command)?;
        for operator in ["<", ">", ">>", "2>", "|", "&&", ";"] {
            let is_bare = command.split_whitespace().any(|word| word == operator);
            ensure!(
                !is_bare || arguments.iter().all(|word| word != operator),
                "no shell runs the command, so {operator} would be an argument; start one yourself: \
                 sh -c 'mine < \"$1\" > \"$2\"' sh {{input}} {{output}}"
            );
        }
        for placeholder in ["{input}", "{output}"] {
            ensure!(
                arguments.iter().any(|word| word.contains(placeholder)),
                "its arguments lack the placeholder {placeholder}"
            );
        }
        Ok(Self { written: command.into(), executable: Some(find_executable(&first)?), arguments })
    }

    pub(super) fn own_build(flags: &[&str]) -> Self {
        let start = ["build", "{input}", "--format", "raw"];
        let end = ["--threads", "{threads}", "--as", "{encoding}", "-o", "{output}"];
        let arguments = [&start, flags, &end].concat();
        Self {
            written: format!("suffixlab {}", arguments.join(" ")),
            executable: None,
            arguments: arguments.into_iter().map(String::from).collect(),
        }
    }

    pub(super) fn written(&self) -> &str {
        &self.written
    }

    pub(super) fn executable(&self) -> Option<&Path> {
        self.executable.as_deref()
    }

    /// The hash of its executable, and of each file that an argument names, such as a script.
    pub(super) fn files_sha256(&self) -> BTreeMap<String, String> {
        let mut hashes = BTreeMap::new();
        let Some(executable) = &self.executable else { return hashes };
        let name = executable.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let arguments = self.arguments.iter().map(|word| (word.clone(), Path::new(word)));
        for (name, path) in [(name, executable.as_path())].into_iter().chain(arguments) {
            hashes.extend(sha256_of_file(path).map(|hash| (name, hash)));
        }
        hashes
    }

    pub(super) fn is_own(&self) -> bool {
        self.executable.is_none()
    }

    pub(super) fn has(&self, placeholder: &str) -> bool {
        self.arguments.iter().any(|word| word.contains(placeholder))
    }

    pub(super) fn arguments(&self, values: &Values) -> Vec<OsString> {
        let threads = values.threads.to_string();
        let budget = values.budget.unwrap_or(0).to_string();
        let encoding = if values.text_len as u64 <= 1 << 32 { "u32" } else { "u40" };
        let mut replacements: Vec<(&str, &OsStr)> = vec![
            ("{input}", values.input.as_ref()),
            ("{output}", values.output.as_ref()),
            ("{scratch}", values.scratch.as_ref()),
            ("{report}", values.report.as_ref()),
            ("{threads}", threads.as_ref()),
        ];
        if self.is_own() {
            replacements.push(("{memory}", budget.as_ref()));
            replacements.push(("{encoding}", encoding.as_ref()));
        }
        self.arguments.iter().map(|word| fill(word, &replacements)).collect()
    }
}

/// The program's name, and its arguments.
fn split(command: &str) -> Result<(String, Vec<String>)> {
    let mut words = split_words(command, MAIN_SEPARATOR)
        .context("its command has an unclosed quote, or ends with a backslash")?;
    ensure!(!words.is_empty(), "its command is empty");
    Ok((words.remove(0), words))
}

/// As a Unix shell splits, but a backslash that is the `separator` of folders escapes nothing.
fn split_words(command: &str, separator: char) -> Option<Vec<String>> {
    // No argument can hold a zero, so that can stand in for it.
    let words = shlex::split(&command.replace(separator, "\0"))?;
    Some(words.iter().map(|word| word.replace('\0', &separator.to_string())).collect())
}

/// The words of a command that starts another build of our command line.
pub(crate) fn words_of_worker(command: &str) -> Result<Vec<OsString>> {
    let (first, arguments) = split(command)?;
    ensure!(
        !command.contains("{input}") && !command.contains("{output}"),
        "with --builder, a command is just a program that calls suffixlab_cli::run, without placeholders"
    );
    let mut words = vec![find_executable(&first)?.into()];
    words.extend(arguments.into_iter().map(OsString::from));
    Ok(words)
}

/// In one pass, since a path may itself look like a placeholder. Other braces stay, as awk needs.
fn fill(word: &str, replacements: &[(&str, &OsStr)]) -> OsString {
    let mut filled = OsString::new();
    let mut rest = word;
    while let Some(brace) = rest.find('{') {
        filled.push(&rest[..brace]);
        rest = &rest[brace..];
        let known = replacements.iter().find(|(placeholder, _)| rest.starts_with(placeholder));
        let (written, value) = known.copied().unwrap_or(("{", "{".as_ref()));
        filled.push(value);
        rest = &rest[written.len()..];
    }
    filled.push(rest);
    filled
}

fn find_executable(name: &str) -> Result<PathBuf> {
    let path = Path::new(name);
    if name.contains(is_separator) {
        let fault = if path.exists() {
            format!("{name} is not an executable file")
        } else {
            format!("the program {name} does not exist")
        };
        return executable(path).context(fault);
    }
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&folders).find_map(|folder| executable(&folder.join(name)));
    found.with_context(|| {
        let hint = executable(path).map(|_| format!("; for the one here, write ./{name}"));
        format!("the program {name} does not exist on the PATH{}", hint.unwrap_or_default())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text_len: usize) -> Values<'static> {
        Values {
            input: "/a b/{output}".as_ref(),
            output: "/it's \"here\"".as_ref(),
            scratch: "/s".as_ref(),
            report: "/r".as_ref(),
            threads: 3,
            budget: Some(50),
            text_len,
        }
    }

    #[test]
    fn on_windows_a_backslash_separates_folders() {
        let words = split_words(r#"C:\tools\sa.exe "D:\my data\" '\\host\x'"#, '\\').unwrap();
        assert_eq!(words, [r"C:\tools\sa.exe", r"D:\my data\", r"\\host\x"]);
    }

    #[test]
    #[cfg(unix)]
    fn words_are_split_before_placeholders_are_filled() {
        let command = r#"sh {input} --to={output}.{threads} 'x {y} {' a\ b "" '>' {{scratch}}"#;
        assert_eq!(
            Template::parse(command).unwrap().arguments(&values(9)),
            ["/a b/{output}", "--to=/it's \"here\".3", "x {y} {", "a b", "", ">", "{/s}"]
        );
    }

    #[test]
    fn our_build_widens_when_a_position_needs_33_bits() {
        for (len, encoding) in [(1 << 32, "u32"), ((1 << 32) + 1, "u40")] {
            let arguments = Template::own_build(&[]).arguments(&values(len));
            assert!(arguments.windows(2).any(|pair| pair == ["--as", encoding]), "{arguments:?}");
        }
    }
}
