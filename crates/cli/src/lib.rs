//! The `suffixlab` command as a function, so that a program can add its own builders to it.

mod arguments;
#[cfg(feature = "benchmark")]
mod benchmark;
mod budget;
mod build_progress;
mod commands;
mod comparing;
#[cfg(feature = "benchmark")]
mod explain;
mod help;
mod output;
mod roster;
mod rows;
mod search;
mod token_search;
mod verdict;
mod windows;

use std::process::ExitCode;

use suffixlab::Builder;

use roster::Roster;

/// Runs the command line with `extra_builders` beside the built-in ones.
///
/// Call it first in `main`: the harness measures by starting the same program again. The feature
/// `benchmark`, which is on by default, brings a global allocator, so the program cannot declare one.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     suffixlab_cli::run(&[/* &MyBuilder */])
/// }
/// ```
pub fn run(extra_builders: &[&dyn Builder]) -> ExitCode {
    let verdict = Roster::new(extra_builders).and_then(|roster| {
        #[cfg(feature = "benchmark")]
        benchmark::serve_if_worker(&roster);
        #[cfg(feature = "benchmark")]
        suffixlab_harness::exit_when_out_of_memory();
        suffixlab_system::signals::survive_file_size_limit();
        help::parse().run(&roster)
    });
    ExitCode::from(match verdict {
        Ok(verdict) => verdict.exit_code(),
        Err(error) if output::is_closed_pipe(&error) => 0,
        Err(error) => {
            output::tell(&format!("error: {error:#}"));
            2
        }
    })
}
