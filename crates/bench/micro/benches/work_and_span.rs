//! How much of a build by `packed-is` could run at once on 16 threads, measured on any number of cores:
//! `cargo bench --bench work_and_span -- INPUT...`. Work over span is a bound, and not a speed-up.

use anyhow::Result;
use suffixlab::{Context, Input, Options, SuffixSorter};
use suffixlab_core::kit::{work_and_span, zeroed};
use suffixlab_packed_is::PackedIs;
use suffixlab_results::stats::median;

const THREADS: usize = 16;

/// A long text takes fewer rounds, since its many steps even out.
const ROUNDS: usize = 5;
const LONG_TEXT: usize = 200_000_000;

fn main() -> Result<()> {
    println!("input,n,work_ns_per_symbol,work_over_span");
    for spec in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        let text = Input::named(&spec)?.read()?.into_bytes();
        let mut works = Vec::new();
        let mut bounds = Vec::new();
        for _ in 0..if text.len() < LONG_TEXT { ROUNDS } else { 1 } {
            let mut context = Context::new(Options::default().with_threads(THREADS));
            let mut sa: Vec<u32> = zeroed(text.len())?;
            let (outcome, measured) =
                work_and_span(THREADS, || PackedIs.sort(&text, &mut sa, &mut context));
            outcome?;
            works.push(measured.work.as_secs_f64() * 1e9 / text.len() as f64);
            bounds.push(measured.work.div_duration_f64(measured.span));
        }
        let [work, bound] = [works, bounds].map(|values| median(&values).unwrap_or(f64::NAN));
        println!("{spec},{},{work:.1},{bound:.1}", text.len());
    }
    Ok(())
}
