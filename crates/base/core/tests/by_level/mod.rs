//! Runs tests at each vector level, under names such as `avx512::compress`.

use std::process::ExitCode;

use libtest_mimic::{Arguments, Completion, Trial};
use suffixlab_core::kit::{Simd, SimdLevel};

type NamedTest = (&'static str, fn(Simd));

pub fn run(tests: &[NamedTest]) -> ExitCode {
    let mut trials = Vec::new();
    for level in SimdLevel::ALL {
        for &(name, test) in tests {
            // Decided when it runs, so that `--include-ignored` cannot force a level on the CPU.
            trials.push(Trial::ignorable_test(format!("{}::{name}", level.name()), move || {
                let Some(simd) = Simd::of(level) else {
                    return Ok(Completion::ignored_with("this CPU or build lacks the level"));
                };
                test(simd);
                Ok(Completion::Completed)
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
