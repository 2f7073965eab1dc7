//! Tables of numbers that have up to 56 bits each, lowest bit first.

use suffixlab_tables::View;

use super::output::Output;

/// Zeros at the end let every number be read as eight bytes.
pub(super) fn byte_len(entries: usize, bits: usize) -> usize {
    entries * bits / 8 + 8
}

#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub(super) bytes: View<'a, u8>,
    pub(super) bits: usize,
}

impl Packed<'_> {
    #[inline(always)]
    pub(super) fn get(self, index: usize) -> Option<usize> {
        let first_bit = index.wrapping_mul(self.bits);
        let word = u64::from_le_bytes(*self.bytes.array(first_bit / 8)?);
        Some((word >> (first_bit % 8) & ((1 << self.bits) - 1)) as usize)
    }

    #[inline(always)]
    pub(super) fn prefetch(self, index: usize) {
        self.bytes.prefetch(index.wrapping_mul(self.bits) / 8);
    }
}

pub(super) struct PackedWriter {
    pub(super) output: Output,
    bits: usize,
    /// The bits that do not yet fill a byte.
    pending: u64,
    pending_bits: usize,
}

impl PackedWriter {
    pub(super) fn new(output: Output, bits: usize) -> Self {
        Self { output, bits, pending: 0, pending_bits: 0 }
    }

    pub(super) fn push(&mut self, number: u64) {
        self.pending |= number << self.pending_bits;
        self.pending_bits += self.bits;
        while self.pending_bits >= 8 {
            self.output.push(&[self.pending as u8]);
            self.pending >>= 8;
            self.pending_bits -= 8;
        }
    }

    /// After the last number.
    pub(super) fn close(&mut self) {
        self.output.push(&self.pending.to_le_bytes());
    }
}
