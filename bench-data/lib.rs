//! The files of this folder, embedded so that an installed binary needs none of them.
//! Internal to suffixlab.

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
    ("speed", include_str!("suites/speed.toml")),
];
