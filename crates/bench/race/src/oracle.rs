//! The right answers, from one pass over the text and no index of it.

use rustc_hash::FxHashMap;
use suffixlab_motif::{Matrix, Profile, Score, Strand};

use crate::Answers;

/// How often each pattern occurs, by looking every window of the text up among them.
pub(crate) fn counts(text: &[u8], symbols: &[u8], len: usize) -> Vec<usize> {
    let mut counts: FxHashMap<&[u8], usize> =
        symbols.chunks(len).map(|pattern| (pattern, 0)).collect();
    for window in text.windows(len) {
        if let Some(count) = counts.get_mut(window) {
            *count += 1;
        }
    }
    symbols.chunks(len).map(|pattern| counts[pattern]).collect()
}

/// Where one pattern after another occurs, in the same way.
pub(crate) fn positions(text: &[u8], symbols: &[u8], len: usize) -> Answers {
    let mut starts: FxHashMap<&[u8], Vec<usize>> =
        symbols.chunks(len).map(|pattern| (pattern, Vec::new())).collect();
    for (start, window) in text.windows(len).enumerate() {
        if let Some(starts) = starts.get_mut(window) {
            starts.push(start);
        }
    }
    let each = symbols.chunks(len).map(|pattern| &starts[pattern]);
    Answers::Positions {
        counts: each.clone().map(Vec::len).collect(),
        positions: each.flatten().copied().collect(),
    }
}

/// Scoring every window with a thousand matrices would take minutes. So a table gives, for each
/// string of this many nucleotides, the matrices whose hits can hold it at a certain column.
const SEED: usize = 9;

pub(crate) fn hits(text: &[u8], profiles: &[Profile]) -> Vec<Vec<(usize, Strand)>> {
    let strands = profiles.iter().enumerate().flat_map(|(number, profile)| {
        profile
            .matrices()
            .iter()
            .zip([Strand::Forward, Strand::Reverse])
            .map(move |(matrix, strand)| (number, strand, matrix))
    });
    let strands: Vec<_> =
        strands.filter(|(.., matrix)| matrix.best() >= matrix.threshold).collect();
    let mut by_seed = vec![Vec::new(); 1 << (2 * SEED)];
    let mut unseeded = Vec::new();
    for (entry, &(number, _, matrix)) in strands.iter().enumerate() {
        if profiles[number].matrices().len() == 1 || matrix.width() < SEED {
            unseeded.push(entry);
            continue;
        }
        let choices = (0..=matrix.width() - SEED).map(|column| (seeds(matrix, column), column));
        let (seeds, column) = choices.min_by_key(|(seeds, _)| seeds.len()).unwrap_or_default();
        for seed in seeds {
            by_seed[seed].push((entry as u32, column as u32));
        }
    }

    let (mut hits, mut seed) = (vec![Vec::new(); profiles.len()], 0);
    let mut score = |entry: usize, start: usize| {
        let (number, strand, matrix) = strands[entry];
        hits[number].extend(matrix.hit(&text[start..]).map(|_| (start, strand)));
    };
    for (position, symbol) in text.iter().enumerate() {
        // A window with any other symbol is no hit, whatever seed it gets.
        let code = b"ACGTU"
            .iter()
            .position(|letter| letter.eq_ignore_ascii_case(symbol))
            .map_or(0, |code| code.min(3));
        seed = (seed << 2 | code) % by_seed.len();
        for &entry in &unseeded {
            score(entry, position);
        }
        for &(entry, column) in &by_seed[seed] {
            if let Some(start) = (position + 1).checked_sub(SEED + column as usize) {
                score(entry as usize, start);
            }
        }
    }
    for hits in &mut hits {
        hits.sort_unstable();
    }
    hits
}

/// The strings from `column` on that lose no more than a hit may.
fn seeds(matrix: &Matrix, column: usize) -> Vec<usize> {
    let mut seeds: Vec<(usize, Score)> = vec![(0, matrix.best() - matrix.threshold)];
    for scores in matrix.columns().skip(column).take(SEED) {
        let best = scores.iter().max().unwrap_or(&0);
        let longer = seeds.iter().flat_map(|&(seed, slack)| {
            (0..4).map(move |code| (seed << 2 | code, slack - (best - scores[code])))
        });
        seeds = longer.filter(|&(_, slack)| slack >= 0).collect();
    }
    seeds.into_iter().map(|(seed, _)| seed).collect()
}
