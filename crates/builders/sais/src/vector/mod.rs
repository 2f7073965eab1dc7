//! The vector kernels, each behind a safe function that falls back on portable code.

#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::RangeInclusive;

use suffixlab_core::Position;
use suffixlab_core::kit::{Simd, Symbol};

/// Copies the values of `from` that lie in `wanted` to the start of `to`, and returns how many.
///
/// `to` is at least as long as `from`, and the rest of it is overwritten too.
#[inline(always)]
pub(crate) fn select<P: Position>(
    from: &[P],
    wanted: RangeInclusive<usize>,
    to: &mut [P],
    simd: Simd,
) -> usize {
    let (low, span) = (*wanted.start(), wanted.end() - wanted.start());
    let (read, mut found) = match simd {
        #[cfg(target_arch = "x86_64")]
        _ if size_of::<P>() == 4 => x86::select(
            bytemuck::cast_slice(from),
            low as u32,
            span as u32,
            bytemuck::cast_slice_mut(to),
            simd,
        ),
        _ => (0, 0),
    };
    for &value in &from[read..] {
        to[found] = value;
        found += usize::from(value.get().wrapping_sub(low) <= span);
    }
    found
}

/// For the first 64 symbols, a bit for each that is less than the next, and for each that equals it.
#[inline(always)]
pub(crate) fn compare_neighbours<S: Symbol>(text: &[S], simd: Simd) -> (u64, u64) {
    let (mut less, mut equal) = ([0u8; 64], [0u8; 64]);
    let mut compare = |symbols: &[S]| {
        for (i, pair) in symbols.windows(2).enumerate() {
            less[i] = u8::from(pair[0] < pair[1]).wrapping_neg();
            equal[i] = u8::from(pair[0] == pair[1]).wrapping_neg();
        }
    };
    // With its length known, the first call compiles to vector comparisons for any symbol type.
    match text.first_chunk::<65>() {
        Some(window) => compare(window),
        None => compare(text),
    }
    (to_mask(&less, simd), to_mask(&equal, simd))
}

/// A bit for each byte, which is 0 or 255.
#[inline(always)]
fn to_mask(bytes: &[u8; 64], simd: Simd) -> u64 {
    let vector = match simd {
        #[cfg(target_arch = "x86_64")]
        _ => x86::to_mask(bytes, simd),
        #[cfg(not(target_arch = "x86_64"))]
        _ => None,
    };
    vector.unwrap_or_else(|| {
        // Byte i keeps bit i, and the product adds the eight bytes up in the highest.
        let pack = |eight: &[u8; 8]| {
            (u64::from_le_bytes(*eight) & 0x8040_2010_0804_0201).wrapping_mul(0x0101_0101_0101_0101)
                >> 56
        };
        bytes.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | pack(eight))
    })
}

/// How often each byte occurs.
///
/// While few distinct bytes have been seen, as in DNA, each is counted by vector comparisons. A
/// stretch that they do not account for is counted by table.
pub(crate) fn count_bytes(text: &[u8], simd: Simd) -> [usize; 256] {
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
                found
                    .iter_mut()
                    .zip(&seen)
                    .for_each(|(count, &byte)| *count = count_equal(stretch, byte))
            },
        );
        if found.iter().sum::<usize>() == stretch.len() {
            seen.iter().zip(found).for_each(|(&byte, count)| counts[usize::from(byte)] += count);
        } else {
            count_by_table(stretch, &mut counts);
            seen = (0..=255).filter(|&byte| counts[usize::from(byte)] > 0).collect();
        }
    }
    tail.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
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
