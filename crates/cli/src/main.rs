//! The `suffixlab` command.

fn main() -> std::process::ExitCode {
    suffixlab_cli::run(&[])
}
