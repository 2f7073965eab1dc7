//! The files of this folder, embedded so that an installed binary needs none of them.
//! Internal to suffixlab.

#![forbid(unsafe_code)]

/// The corpus manifest, in TOML.
pub const MANIFEST: &str = include_str!("corpora.toml");

/// Corpora that ship with the binary, by their path in the manifest.
pub const CORPORA: &[(&str, &[u8])] = &[("genomes/lambda.fa.gz", include_bytes!("lambda.fa.gz"))];

/// The built-in suites by name, in TOML.
pub const SUITES: &[(&str, &str)] = &[
    ("quick", include_str!("suites/quick.toml")),
    ("random", include_str!("suites/random.toml")),
    ("repetitive", include_str!("suites/repetitive.toml")),
    ("canterbury", include_str!("suites/canterbury.toml")),
    ("genome", include_str!("suites/genome.toml")),
    ("icfl", include_str!("suites/icfl.toml")),
    ("lcp", include_str!("suites/lcp.toml")),
    ("search", include_str!("suites/search.toml")),
    ("motif", include_str!("suites/motif.toml")),
    ("gate", include_str!("suites/gate.toml")),
    ("speed", include_str!("suites/speed.toml")),
    ("unseen", include_str!("suites/unseen.toml")),
    ("unseen-large", include_str!("suites/unseen-large.toml")),
    ("unseen-tokens", include_str!("suites/unseen-tokens.toml")),
    ("worst", include_str!("suites/worst.toml")),
    ("budget", include_str!("suites/budget.toml")),
    ("trees", include_str!("suites/trees.toml")),
    ("tokens", include_str!("suites/tokens.toml")),
    ("gpu", include_str!("suites/gpu.toml")),
];

/// The input that stands for each text of Pelizzari's thesis, in CSV.
pub const THESIS_INPUTS: &str = include_str!("thesis-inputs.csv");

/// The thesis's Table 4.1, in CSV.
pub const THESIS_TABLE_4_1: &str = include_str!("expected/pelizzari-table-4.1.csv");

/// The thesis's Table 4.3, in CSV.
pub const THESIS_TABLE_4_3: &str = include_str!("expected/pelizzari-table-4.3.csv");
