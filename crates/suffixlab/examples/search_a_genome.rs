//! Reads a sequence file, indexes it, and finds a pattern that may have IUPAC codes:
//! `cargo run --example search_a_genome -- bench-data/lambda.fa.gz GAATTC`.

use suffixlab::{Index, IndexKind, Options, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let (path, pattern) =
        arguments.next().zip(arguments.next()).ok_or("give a file and a pattern")?;
    let index = Index::build(Source::read(path)?, IndexKind::Fm, &Options::default())?
        .with_iupac_codes()?;
    for position in index.locate(pattern)? {
        let record = index.record_at(position)?;
        println!("{}\t{}", record.name, position - record.start);
    }
    Ok(())
}
