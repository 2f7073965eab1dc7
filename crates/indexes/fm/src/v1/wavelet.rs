//! The column B as a wavelet tree with eight children a node, in the shape of a Huffman code.
//!
//! Up to seven letters and the terminator make one node, so DNA takes one cache miss a step and half
//! a byte a symbol. The nodes lie one after another in one sequence of digits, the root first.

use suffixlab_core::Error;
use suffixlab_core::kit::zeroed;
use suffixlab_tables::{Reader, Stored};

use super::digits::Digits;
use crate::Bwt;
use crate::column::Column;
use crate::huffman::{RADIX, huffman_groups};

/// Symbol 0 is the terminator, and a byte is one more than its value.
const SYMBOLS: usize = 257;

#[derive(Clone, Copy, Default)]
struct Edge {
    digit: usize,
    /// Added to the digit's rank, this gives a place in the child, or for a leaf the row in F.
    shift: usize,
    /// A symbol, or `SYMBOLS` plus the number of a node.
    child: usize,
}

pub(crate) struct Wavelet {
    byte_counts: Vec<u64>,
    digits: Digits,
    shape: Shape,
}

/// Follows from the counts alone.
struct Shape {
    /// The edges of each node, and where its digits start.
    nodes: Vec<(Vec<Edge>, usize)>,
    /// From the root to each symbol that occurs.
    paths: Vec<Vec<Edge>>,
    digit_count: usize,
}

impl Shape {
    fn of(byte_counts: &[u64]) -> Self {
        let mut weights: Vec<usize> =
            [1].iter().chain(byte_counts).map(|&count| count as usize).collect();
        let leaves = (0..SYMBOLS).filter(|&symbol| weights[symbol] > 0).collect();
        let groups = huffman_groups(leaves, &mut weights);
        // Where each symbol's rows start in F, and each node's digits in the sequence.
        let (mut starts, mut digit_count) = (vec![0; weights.len()], 0);
        for symbol in 1..SYMBOLS {
            starts[symbol] = starts[symbol - 1] + weights[symbol - 1];
        }
        for node in (SYMBOLS..weights.len()).rev() {
            starts[node] = digit_count;
            digit_count += weights[node];
        }
        let mut nodes = vec![(Vec::new(), 0); groups.len()];
        let mut paths = vec![Vec::new(); weights.len()];
        let mut earlier = [0; RADIX];
        for (node, group) in groups.iter().enumerate().rev() {
            nodes[node].1 = starts[SYMBOLS + node];
            for (digit, &child) in group.iter().enumerate() {
                let edge = Edge { digit, shift: starts[child].wrapping_sub(earlier[digit]), child };
                earlier[digit] += weights[child];
                nodes[node].0.push(edge);
                paths[child] = [&paths[SYMBOLS + node][..], &[edge]].concat();
            }
        }
        Self { nodes, paths, digit_count }
    }
}

impl Wavelet {
    pub(crate) fn new(transform: &Bwt) -> Result<Self, Error> {
        let mut byte_counts = vec![0; 256];
        for &byte in &transform.bytes {
            byte_counts[usize::from(byte)] += 1;
        }
        let shape = Shape::of(&byte_counts);
        let mut digits: Vec<u8> = zeroed(shape.digit_count)?;
        let mut next: Vec<usize> = shape.nodes.iter().map(|&(_, start)| start).collect();
        let (before, after) = transform.bytes.split_at(transform.primary);
        let symbol = |&byte: &u8| usize::from(byte) + 1;
        for symbol in before.iter().map(symbol).chain([0]).chain(after.iter().map(symbol)) {
            let mut node = shape.nodes.len() - 1;
            for edge in &shape.paths[symbol] {
                digits[next[node]] = edge.digit as u8;
                next[node] += 1;
                node = edge.child.wrapping_sub(SYMBOLS);
            }
        }
        Ok(Self { byte_counts, digits: Digits::new(&digits)?, shape })
    }

    pub(crate) fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        tables.push(bytemuck::cast_slice(&self.byte_counts));
        self.digits.store(tables)
    }

    pub(crate) fn load(byte_counts: &[u64; 256], reader: &mut Reader) -> Option<Self> {
        let byte_counts = byte_counts.to_vec();
        byte_counts
            .iter()
            .try_fold(1u32, |rows, &count| rows.checked_add(count.try_into().ok()?))?;
        let shape = Shape::of(&byte_counts);
        let digits = Digits::load(reader)?;
        // The file must be large enough for the counts, which size what a query allocates.
        digits.get(shape.digit_count)?;
        Some(Self { byte_counts, digits, shape })
    }
}

impl Column for Wavelet {
    fn rows(&self) -> usize {
        1 + self.byte_counts.iter().sum::<u64>() as usize
    }

    #[inline(always)]
    fn prefetch(&self, row: usize) {
        self.digits.prefetch(row);
    }

    #[inline(always)]
    fn prepend(&self, byte: u8, [mut start, mut end]: [usize; 2]) -> Option<[usize; 2]> {
        let path = &self.shape.paths[usize::from(byte) + 1];
        for edge in path {
            start = self.digits.rank(edge.digit, start)?.wrapping_add(edge.shift);
            end = self.digits.rank(edge.digit, end)?.wrapping_add(edge.shift);
        }
        Some(if path.is_empty() { [0, 0] } else { [start, end] })
    }

    #[inline(always)]
    fn step_back(&self, row: usize) -> Option<(Option<u8>, usize)> {
        let (mut place, mut node) = (row, self.shape.nodes.len() - 1);
        loop {
            let edge = self.shape.nodes[node].0.get(self.digits.get(place)?)?;
            place = self.digits.rank(edge.digit, place)?.wrapping_add(edge.shift);
            match edge.child.checked_sub(SYMBOLS) {
                Some(child) => node = child,
                None => return Some((edge.child.checked_sub(1).map(|byte| byte as u8), place)),
            }
        }
    }
}
