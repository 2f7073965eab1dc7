//! Runs the manual's commands, and compares what they print with what it shows.

use crate::common::{Sandbox, has_tools, repository};

/// `…` alone on a line stands for any lines, and as a word for any word or, last, for the rest.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.split_first().is_some_and(|(first, others)| {
            let words: Vec<&str> = line.split_whitespace().collect();
            let found: Vec<&str> = first.split_whitespace().collect();
            let is_as_long = found.len() == words.len()
                || (words.last() == Some(&"…") && found.len() > words.len());
            is_as_long
                && words.iter().zip(found).all(|(word, found)| ["…", found].contains(word))
                && matches(rest, others)
        }),
    }
}

/// Returns the number of commands.
fn follow(page: &str, sandbox: &Sandbox) -> usize {
    let mut commands = 0;
    for block in page.split("```console").skip(1) {
        for step in block.split("```").next().unwrap().split("\n$ ").skip(1) {
            let lines: Vec<&str> = step.lines().collect();
            let printed = sandbox.shell(lines[0]).text();
            assert!(
                matches(&lines[1..], &printed.lines().collect::<Vec<_>>()),
                "{}\n{printed}",
                lines[0]
            );
            commands += 1;
        }
    }
    commands
}

fn page(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("docs/{name}.md"))).unwrap()
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let sandbox = Sandbox::new();
    std::fs::copy(repository("bench-data/lambda.fa.gz"), sandbox.path("lambda.fa.gz")).unwrap();
    assert!(follow(&page("tutorial"), &sandbox) >= 9);
    assert!(!matches(&["a …", "…"], &["b c"]) && !matches(&["a"], &["a", "b"]));
}

#[test]
fn so_does_the_page_on_regressions() {
    if has_tools("so_does_the_page_on_regressions", &["cc", "valgrind"]) {
        let sandbox = Sandbox::new();
        std::fs::copy(repository("crates/cli/examples/mine.c"), sandbox.path("mine.c")).unwrap();
        assert!(follow(&page("regressions"), &sandbox) >= 9);
    }
}

#[test]
fn so_do_the_pages_that_need_only_the_recorded_thesis() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("results/thesis")).unwrap();
    for file in suffixlab_results::Results::FILES.map(|name| format!("results/thesis/{name}")) {
        std::fs::copy(repository(&file), sandbox.path(&file)).unwrap();
    }
    for name in
        ["theses", "choosing-k", "paper", "explain", "indexes", "applications", "motifs", "inputs"]
    {
        assert!(follow(&page(name), &sandbox) >= 1, "{name}");
    }
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    let pages = repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut links = 0;
    for path in pages
        .chain([repository("README.md")])
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
    {
        for rest in std::fs::read_to_string(&path).unwrap().split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            // A lambda of C++ looks like a link.
            if link.contains(' ') {
                continue;
            }
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_heading = |line: &str| {
                let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                line.starts_with('#')
                    && title.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            let has_anchor = || std::fs::read_to_string(&target).unwrap().lines().any(is_heading);
            assert!(
                target.exists() && (anchor.is_empty() || has_anchor()),
                "{link} in {}",
                path.display()
            );
            links += 1;
        }
    }
    assert!(links > 100);
}

#[test]
fn so_do_the_pages_on_collections_and_on_measures() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("corpus")).unwrap();
    for file in ["corpus/blog.jsonl", "corpus/news.jsonl", "quiz.jsonl"] {
        std::fs::copy(repository("crates/cli/examples").join(file), sandbox.path(file)).unwrap();
    }
    for page in ["docs/collections.md", "docs/text-measures.md"] {
        assert!(follow(&std::fs::read_to_string(repository(page)).unwrap(), &sandbox) >= 2);
    }
}
