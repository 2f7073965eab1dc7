//! What the report needs to have been measured and counted.

use super::published::{self, Source};

/// The builders that the tables need: the two of Pelizzari's thesis, and ours.
pub(super) const BUILDERS: [&str; 3] = ["illi-tst", "trust-esa", "trust-direct"];

/// Those of Tables 4.1 and 4.3, with 3 and 8 for the ranges of Table 4.2 that they leave empty.
pub(super) const K: [usize; 8] = [3, 4, 5, 7, 8, 10, 15, 30];

/// Those of Table 4.1.
pub const SPACE_K: [usize; 4] = [4, 7, 10, 15];

/// The two other ways to the tree in section 2.1.1, and where they are compared.
pub(super) const OTHER_WAYS: [&str; 2] = ["illi-pruned", "illi-mccreight"];
pub(super) const OTHER_WAYS_K: [usize; 3] = [4, 10, 30];

/// The draws of each random text that judging it takes.
pub const DRAWS: u32 = 20;

/// The length of the texts of many factors: for the builder `icfl`, and for Martin's algorithms.
pub(super) const FACTORS_LEN: u64 = 2_000_000;
pub(super) const TRANSCRIPTION_LEN: u64 = 20_000;

/// Real texts beside Pelizzari's own, with their lengths.
const GENOMES: [(&str, u64); 2] = [("lambda", 48_502), ("ecoli-k12", 4_639_675)];

/// Builders to measure on inputs.
pub struct Race {
    /// Their names.
    pub builders: &'static [&'static str],
    /// As the command line takes them.
    pub inputs: Vec<String>,
    /// For the tree builders.
    pub k: &'static [usize],
}

/// The races on texts of up to `max_n` symbols. There are none if no text of the tables is so short.
pub fn races(max_n: u64) -> Vec<Race> {
    let all = inputs(max_n, None);
    if all.is_empty() {
        return Vec::new();
    }
    let mut races = vec![
        Race { builders: &BUILDERS, inputs: all, k: &K },
        Race {
            builders: &OTHER_WAYS,
            inputs: inputs(max_n, Some(Source::SameText)),
            k: &OTHER_WAYS_K,
        },
        Race { builders: &["icfl", "sais"], inputs: with_factors(max_n.min(FACTORS_LEN)), k: &[] },
    ];
    races.retain(|race| !race.inputs.is_empty());
    races
}

/// The random texts, to be drawn with many seeds.
pub fn random_inputs(max_n: u64) -> Vec<String> {
    inputs(max_n, Some(Source::FreshDraw))
}

/// The texts whose factors, LCP values and sizes are counted.
pub fn counted_inputs(max_n: u64) -> Vec<String> {
    let genomes = GENOMES.iter().filter(|(_, n)| *n <= max_n).map(|(name, _)| name.to_string());
    genomes.chain(inputs(max_n, Some(Source::SameText))).collect()
}

/// Texts short enough for Martin's algorithms, which are quadratic.
pub fn transcription_inputs(max_n: u64) -> Vec<String> {
    with_factors((max_n / 20).min(TRANSCRIPTION_LEN))
}

fn inputs(max_n: u64, source: Option<Source>) -> Vec<String> {
    let mut texts = published::texts();
    texts.retain(|text| text.n <= max_n && source.is_none_or(|source| text.source == source));
    texts.into_iter().map(|text| text.input).collect()
}

/// Texts of `n` symbols, with ten times more factors each, down to factors of 20 symbols.
fn with_factors(n: u64) -> Vec<String> {
    let counts = (0..).map(|power| 10u64.pow(power)).take_while(|&count| count <= n / 20);
    counts.map(|count| format!("factors:n={n},count={count}")).collect()
}
