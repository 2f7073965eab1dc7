//! Records the commit, for `run.json`.

use std::process::Command;

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("--no-optional-locks").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A packaged copy may lie inside somebody else's repository.
    if git(&["rev-parse", "--show-prefix"]).as_deref() != Some("crates/cli/") {
        return;
    }
    let Some(commit) = git(&["rev-parse", "HEAD"]) else { return };
    let sources = ["..", "../../bench-data", "../../Cargo.toml", "../../Cargo.lock"];
    let changes =
        git(&[&["status", "--porcelain", "--"], &sources[..]].concat()).unwrap_or_default();
    println!(
        "cargo::rustc-env=SUFFIXLAB_COMMIT={commit}{}",
        if changes.is_empty() { "" } else { "-modified" }
    );

    let head_log = git(&["rev-parse", "--git-path", "logs/HEAD"]).unwrap_or_default();
    for path in sources
        .into_iter()
        .chain([head_log.as_str()])
        .filter(|path| std::path::Path::new(path).exists())
    {
        println!("cargo::rerun-if-changed={path}");
    }
}
