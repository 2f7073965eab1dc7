//! Felix Leander Droop's genedex and Martin Larralde's lightmotif, each through its fastest calls.

use genedex::text_with_rank_support::{
    Block64, CondensedTextWithRankSupport, FlatTextWithRankSupport, TextWithRankSupport,
};
use genedex::{FmIndexConfig, alphabet};
use lightmotif::abc::{Background, Dna};
use lightmotif::dense::DenseMatrix;
use lightmotif::{EncodedSequence, ScoringMatrix, StripedSequence};
use suffixlab_core::{Error, Info};
use suffixlab_motif::{Matrix, Strand};

use crate::{Build, Counter, Method, PEER_NAMES, Scanner};

// The versions are those pinned in the workspace's manifest.
pub(crate) const METHODS: &[Method] = &[
    Method::new(
        Info::new(
            PEER_NAMES[0],
            "the crate genedex: a batched FM-index, in its small layout",
            "O(m)",
        )
        .wrapping(|| "0.2.2".into()),
        Build::Counter(|text, _| genedex::<CondensedTextWithRankSupport<i32, Block64>>(text)),
    ),
    Method::new(
        Info::new(
            PEER_NAMES[1],
            "the crate genedex: a batched FM-index, in its fast layout",
            "O(m)",
        )
        .wrapping(|| "0.2.2".into()),
        Build::Counter(|text, _| genedex::<FlatTextWithRankSupport<i32, Block64>>(text)),
    ),
    Method::new(
        Info::new(PEER_NAMES[2], "the crate lightmotif: a SIMD scan of the striped text", "O(nm)")
            .wrapping(|| "0.10.1".into()),
        Build::Scanner(|text, _| lightmotif(text)),
    ),
];

fn check_dna(name: &str, text: &[u8]) -> Result<(), Error> {
    match text.iter().find(|symbol| !b"ACGTN$".contains(symbol)) {
        Some(other) => Err(Error::Invalid(format!(
            "{name} is run on ACGTN only, and the text has `{}`",
            other.escape_ascii()
        ))),
        None => Ok(()),
    }
}

fn genedex<R: TextWithRankSupport<i32>>(text: &[u8]) -> Result<Counter, Error> {
    const LIMIT: u64 = i32::MAX as u64 - 1;
    check_dna("genedex", text)?;
    if text.len() as u64 > LIMIT {
        return Err(Error::too_long("genedex", text.len() as u64, LIMIT));
    }
    // As deep a table as our deepest, where its default is 8, and our sampling rate.
    let config =
        FmIndexConfig::<i32, R>::new().lookup_table_depth((text.len() / 4).max(1).ilog(4) as usize);
    let index = config
        .suffix_array_sampling_rate(32)
        .construct_index(text.split(|&symbol| symbol == b'$'), alphabet::ascii_dna_with_n());
    Ok(Box::new(move |patterns| Some(index.count_many(patterns.iter().copied()).collect())))
}

fn lightmotif(text: &[u8]) -> Result<Scanner, Error> {
    /// It adds in 32-bit floats, so it gets a little slack and its hits are scored again.
    const SLACK_BITS: f32 = 1e-3;
    /// As fast as its default of 256 on whole collections, and faster where hits are very rare.
    const BLOCK_ROWS: usize = 1024;
    check_dna("lightmotif", text)?;
    let striped: StripedSequence<Dna> = EncodedSequence::encode_lossy(text).to_striped();
    let striped = std::cell::RefCell::new(striped);
    Ok(Box::new(move |profile| {
        let (mut striped, mut hits) = (striped.borrow_mut(), Vec::new());
        for (matrix, strand) in profile.matrices().iter().zip([Strand::Forward, Strand::Reverse]) {
            // It is spared the motifs that cannot hit, as our searches are.
            if matrix.threshold > matrix.best() {
                continue;
            }
            let scoring = scoring_matrix(matrix);
            striped.configure(&scoring);
            let mut scanner = lightmotif::scan::Scanner::new(&scoring, &*striped);
            scanner
                .threshold(Matrix::bits(matrix.threshold) as f32 - SLACK_BITS)
                .block_size(BLOCK_ROWS);
            let score_at = |start: usize| -> i64 {
                (0..matrix.width())
                    .map(|column| matrix.cell(column, LETTERS[striped[start + column] as usize]))
                    .sum()
            };
            let starts = scanner
                .map(|hit| hit.position())
                .filter(|&start| score_at(start) >= matrix.threshold);
            hits.extend(starts.map(|start| (start, strand)));
        }
        hits.sort_unstable();
        Ok(hits)
    }))
}

/// In lightmotif's order.
const LETTERS: [u8; 5] = *b"ACTGN";

fn scoring_matrix(matrix: &Matrix) -> ScoringMatrix<Dna> {
    let score = |column: usize, letter: u8| {
        if matrix.is_scored(letter) && letter != b'N' {
            Matrix::bits(matrix.cell(column, letter)) as f32
        } else {
            f32::NEG_INFINITY
        }
    };
    let rows = (0..matrix.width()).map(|column| LETTERS.map(|letter| score(column, letter)));
    ScoringMatrix::new(Background::uniform(), DenseMatrix::from_rows(rows))
}
