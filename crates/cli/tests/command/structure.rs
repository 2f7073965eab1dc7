//! The rules of `docs/architecture.md`, checked against the manifests.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::common::{Sandbox, repository};

struct Crate {
    name: String,
    folder: PathBuf,
    /// Our own crates that it needs to be built, each with whether it is optional.
    needs: Vec<(String, bool)>,
}

impl Crate {
    /// The name of the folder that holds it, such as `bench`.
    fn group(&self) -> &str {
        self.folder.parent().unwrap().file_name().unwrap().to_str().unwrap()
    }
}

fn workspace() -> Vec<Crate> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version", "1"]);
    let listing = cargo.current_dir(repository("")).output().unwrap().stdout;
    let metadata: Value = serde_json::from_slice(&listing).unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut crates = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let mut needs = Vec::new();
        for need in package["dependencies"].as_array().unwrap() {
            if need["path"].is_string() && need["kind"] != "dev" {
                needs.push((text(&need["name"]), need["optional"] == true));
            }
        }
        let folder = Path::new(&text(&package["manifest_path"])).parent().unwrap().into();
        crates.push(Crate { name: text(&package["name"]), folder, needs });
    }
    crates
}

fn find<'a>(crates: &'a [Crate], name: &str) -> &'a Crate {
    crates.iter().find(|one| one.name == name).unwrap()
}

#[test]
fn the_command_needs_the_library_and_with_its_feature_the_benchmark() {
    let crates = workspace();
    for (name, is_optional) in &find(&crates, "suffixlab-cli").needs {
        let is_of_benchmark = find(&crates, name).group() == "bench";
        assert!(
            ["suffixlab", "suffixlab-system"].contains(&name.as_str())
                || (is_of_benchmark && *is_optional),
            "{name}"
        );
    }
}

#[test]
fn python_needs_the_library_alone() {
    let crates = workspace();
    let needs = &find(&crates, "suffixlab-python").needs;
    assert_eq!(needs.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["suffixlab"]);
}

#[test]
fn arrows_run_one_way() {
    let level = |one: &Crate| match (one.name.as_str(), one.group()) {
        ("suffixlab-bench-data", _) | (_, "base") => 0,
        (_, "builders" | "indexes") => 1,
        ("suffixlab-array", _) => 2,
        ("suffixlab", _) => 3,
        (_, "bench") => 4,
        _ => 5,
    };
    let crates = workspace();
    for upper in &crates {
        for (name, _) in &upper.needs {
            let lower = find(&crates, name);
            let is_across =
                level(upper) == 1 && level(lower) == 1 && upper.group() != lower.group();
            assert!(level(lower) <= level(upper) && !is_across, "{} needs {name}", upper.name);
        }
    }
}

#[test]
fn one_crate_calls_the_operating_system() {
    fn sources(folder: &Path, found: &mut Vec<PathBuf>) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() { sources(&path, found) } else { found.push(path) }
        }
    }
    let mut files = Vec::new();
    for one in workspace()
        .iter()
        .filter(|one| one.name != "suffixlab-system" && one.folder.join("src").exists())
    {
        sources(&one.folder.join("src"), &mut files);
    }
    assert!(files.len() > 100);
    // The first stands in for glibc's `malloc`, and the second takes one number from `libc`.
    files.retain(|file| !file.ends_with("heap/glibc.rs") && !file.ends_with("python/src/calls.rs"));
    for file in files {
        let source = std::fs::read_to_string(&file).unwrap();
        for call in ["std::os::unix", "std::os::windows", " libc::", "windows_sys", "\"/proc/"] {
            assert!(!source.contains(call), "{} has {call}", file.display());
        }
    }
}

#[test]
fn a_crate_has_the_name_of_its_folder() {
    for one in workspace() {
        let folder = one.folder.file_name().unwrap().to_str().unwrap();
        assert_eq!(one.name.strip_prefix("suffixlab-").unwrap_or(&one.name), folder);
    }
}

#[test]
fn the_help_lists_each_command_once_under_its_heading() {
    let help = Sandbox::new().ok("--help");
    let place = |line: &str| {
        assert_eq!(help.matches(line).count(), 1, "{line} in {help}");
        help.find(line)
    };
    let lines = [
        "\nBenchmarking:\n  bench ",
        "\n  compare ",
        "\nBuilding:\n  build ",
        "\nSearching:\n  index ",
        "\n  matching-stats ",
        "\nTeaching:\n  explain ",
        "\n  completions ",
    ];
    assert!(lines.map(place).is_sorted(), "{help}");
}

#[test]
fn only_the_feature_gpu_compiles_wgpu() {
    let has_wgpu = |features: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["tree", "--workspace", "--locked", "--prefix", "none", "--features", features]);
        let tree = cargo.current_dir(repository("")).output().unwrap();
        assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
        String::from_utf8(tree.stdout).unwrap().lines().any(|line| line.starts_with("wgpu"))
    };
    assert!(!has_wgpu("suffixlab-python/module"));
    assert!(has_wgpu("suffixlab-cli/gpu"));
}

#[test]
#[cfg(not(feature = "gpu"))]
fn without_that_feature_the_command_names_it() {
    for line in ["build --text abc --builder gpu-doubling", "list --adapters", "bench --suite gpu"]
    {
        Sandbox::new().assert_refused(line, "--features gpu");
    }
}
