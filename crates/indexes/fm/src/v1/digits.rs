//! A sequence of octal digits that counts any digit before any place with one cache miss.

use suffixlab_core::Error;
use suffixlab_core::kit::zeroed;
use suffixlab_tables::{Table, stored_fields};

use crate::huffman::RADIX;

const BLOCK: usize = 128;
/// Counts within a superblock fit 16 bits.
const SUPERBLOCK: usize = 1 << 16;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Block {
    before: [u16; RADIX],
    /// A bit of each digit, lowest first.
    planes: [u128; 3],
}

// SAFETY: its fields are integers, for which all zeros is a value.
unsafe impl bytemuck::Zeroable for Block {}
// SAFETY: so is any bit pattern, and the fields add up to its 64 bytes, so there is no padding.
unsafe impl bytemuck::Pod for Block {}
const _: () = assert!(size_of::<Block>() == 64);

pub(crate) struct Digits {
    blocks: Table<Block>,
    before_superblock: Table<[u64; RADIX]>,
}

stored_fields!(Digits: blocks, before_superblock);

impl Digits {
    pub(crate) fn new(digits: &[u8]) -> Result<Self, Error> {
        // One more than is filled, so that the end can be counted up to.
        let mut blocks: Vec<Block> = zeroed(digits.len() / BLOCK + 1)?;
        let mut before_superblock = Vec::<[u64; RADIX]>::new();
        let mut counts = [0u64; RADIX];
        for (start, block) in (0..).step_by(BLOCK).zip(&mut blocks) {
            if start % SUPERBLOCK == 0 {
                before_superblock.push(counts);
            }
            let base = before_superblock[start / SUPERBLOCK];
            block.before = std::array::from_fn(|digit| (counts[digit] - base[digit]) as u16);
            for &digit in digits[start..digits.len().min(start + BLOCK)].iter().rev() {
                counts[usize::from(digit)] += 1;
                for (bit, plane) in block.planes.iter_mut().enumerate() {
                    *plane = *plane << 1 | u128::from(digit >> bit & 1);
                }
            }
        }
        Ok(Self { blocks: blocks.into(), before_superblock: before_superblock.into() })
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, place: usize) {
        self.blocks.prefetch(place / BLOCK);
    }

    #[inline(always)]
    pub(crate) fn get(&self, place: usize) -> Option<usize> {
        let planes = &self.blocks.at(place / BLOCK)?.planes;
        Some(
            planes
                .iter()
                .rev()
                .fold(0, |digit, plane| digit << 1 | (plane >> (place % BLOCK)) as usize & 1),
        )
    }

    /// How often `digit` occurs before `place`.
    #[inline(always)]
    pub(crate) fn rank(&self, digit: usize, place: usize) -> Option<usize> {
        let block = self.blocks.at(place / BLOCK)?;
        let digit = digit % RADIX;
        let mut equal = (1u128 << (place % BLOCK)) - 1;
        for (bit, plane) in block.planes.iter().enumerate() {
            equal &= plane ^ ((digit >> bit & 1) as u128).wrapping_sub(1);
        }
        let within = usize::from(block.before[digit]) + equal.count_ones() as usize;
        Some(within.wrapping_add(self.before_superblock.at(place / SUPERBLOCK)?[digit] as usize))
    }
}
