use super::{Machine, Simd};

/// How often each byte occurs.
pub fn symbol_counts(text: &[u8], machine: Machine) -> [usize; 256] {
    let partial = machine
        .map(text.chunks(machine.piece_len(text.len())), |piece| count_bytes(piece, machine.simd));
    std::array::from_fn(|byte| partial.iter().map(|counts| counts[byte]).sum())
}

/// [`Runs::common`] of a whole text.
pub fn common_symbols(text: &[u8]) -> Vec<u8> {
    Runs::of(text).common()
}

/// How many runs of each byte a text has after its first. It may come in pieces.
pub struct Runs {
    counts: [u64; 256],
    first: Option<u8>,
    last: u8,
}

impl Runs {
    /// Those of a text, or of its start.
    pub fn of(text: &[u8]) -> Self {
        let mut runs = Self { counts: [0; 256], first: None, last: 0 };
        runs.add(text);
        runs
    }

    /// The text goes on with `piece`.
    pub fn add(&mut self, piece: &[u8]) {
        if self.first.is_none() {
            self.first = piece.first().copied();
            self.last = self.first.unwrap_or(0);
        }
        let mut last = self.last;
        for &byte in piece {
            self.counts[usize::from(byte)] += u64::from(byte != last);
            last = byte;
        }
        self.last = last;
    }

    /// The bytes that occur, in increasing order.
    pub fn present(&self) -> Vec<u8> {
        let occurs = |&byte: &u8| self.counts[usize::from(byte)] > 0 || self.first == Some(byte);
        (0..=u8::MAX).filter(occurs).collect()
    }

    /// The bytes that start at least one run in 512, in increasing order. Runs are counted because a
    /// long gap of `N` says nothing of how useful that symbol is in a table of q-grams.
    pub fn common(&self) -> Vec<u8> {
        let least = self.counts.iter().sum::<u64>().div_ceil(512).max(1);
        (0..=u8::MAX).filter(|&byte| self.counts[usize::from(byte)] >= least).collect()
    }
}

/// While few distinct bytes have been seen, as in DNA, each is counted by vector comparisons. A
/// stretch that they do not account for is counted by table.
fn count_bytes(text: &[u8], simd: Simd) -> [usize; 256] {
    const FEW: usize = 8;
    let mut counts = [0; 256];
    let mut seen: Vec<u8> = Vec::new();
    let (stretches, tail) = text.as_chunks::<4096>();
    for (number, stretch) in stretches.iter().enumerate() {
        if seen.len() > FEW {
            count_by_table(stretches[number..].as_flattened(), &mut counts);
            break;
        }
        let mut found = [0; FEW];
        simd.vectorize(
            #[inline(always)]
            || {
                for (count, &byte) in found.iter_mut().zip(&seen) {
                    *count = count_equal(stretch, byte);
                }
            },
        );
        if found.iter().sum::<usize>() == stretch.len() {
            for (&byte, count) in seen.iter().zip(found) {
                counts[usize::from(byte)] += count;
            }
        } else {
            count_by_table(stretch, &mut counts);
            seen = (0..=255).filter(|&byte| counts[usize::from(byte)] > 0).collect();
        }
    }
    for &byte in tail {
        counts[usize::from(byte)] += 1;
    }
    counts
}

#[inline(always)]
fn count_equal(stretch: &[u8; 4096], byte: u8) -> usize {
    let mut lanes = [0u8; 64];
    for row in stretch.as_chunks::<64>().0 {
        for (lane, &symbol) in lanes.iter_mut().zip(row) {
            *lane += u8::from(symbol == byte);
        }
    }
    lanes.iter().map(|&lane| usize::from(lane)).sum()
}

/// Four tables, so that a run of one byte is not one chain of dependent increments.
fn count_by_table(stretches: &[u8], counts: &mut [usize; 256]) {
    let mut tables = [[0usize; 256]; 4];
    for four in stretches.as_chunks::<4>().0 {
        for (table, &byte) in tables.iter_mut().zip(four) {
            table[usize::from(byte)] += 1;
        }
    }
    for (byte, count) in counts.iter_mut().enumerate() {
        *count += tables.iter().map(|table| table[byte]).sum::<usize>();
    }
}
