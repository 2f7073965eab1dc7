//! Records how the measured code was compiled, for `run.json`.

use std::process::Command;

fn main() {
    let variable = |name: &str| std::env::var(name).unwrap_or_default();
    let compiler = Command::new(variable("RUSTC")).arg("--version").output();
    let compiler = compiler.map(|output| String::from_utf8_lossy(&output.stdout).into_owned());
    for (name, value) in [
        ("COMPILER", compiler.unwrap_or_default()),
        ("TARGET", variable("TARGET")),
        ("OPT_LEVEL", variable("OPT_LEVEL")),
        ("FLAGS", variable("CARGO_ENCODED_RUSTFLAGS").replace('\x1f', " ")),
        ("C_FLAGS", variable("CFLAGS")),
    ] {
        println!("cargo::rustc-env=SUFFIXLAB_{name}={}", value.trim());
    }
    println!("cargo::rerun-if-env-changed=CFLAGS");
}
