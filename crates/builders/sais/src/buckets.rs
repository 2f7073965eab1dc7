//! Where each symbol's bucket starts and ends in the array.

use std::ops::{Deref, DerefMut};

use suffixlab_core::kit::{
    Machine, Symbol, counts_to_starts, post_increment, prefetch, symbol_counts, zeroed,
};
use suffixlab_core::{Error, Position};

use crate::LOOKAHEAD;

/// An array in spare memory if that has room, and on the heap otherwise.
pub(crate) enum Scratch<'a, P> {
    Spare(&'a mut [P]),
    Heap(Vec<P>),
}

impl<'a, P: Position> Scratch<'a, P> {
    /// Returns the array, with arbitrary contents, and what is left of `spare`.
    fn take(len: usize, spare: &'a mut [P]) -> Result<(Self, &'a mut [P]), Error> {
        if len > spare.len() {
            return Ok((Self::Heap(zeroed(len)?), spare));
        }
        let (taken, left) = spare.split_at_mut(len);
        Ok((Self::Spare(taken), left))
    }
}

impl<P> Deref for Scratch<'_, P> {
    type Target = [P];

    fn deref(&self) -> &[P] {
        match self {
            Self::Spare(slice) => slice,
            Self::Heap(vector) => vector,
        }
    }
}

impl<P> DerefMut for Scratch<'_, P> {
    fn deref_mut(&mut self) -> &mut [P] {
        match self {
            Self::Spare(slice) => slice,
            Self::Heap(vector) => vector,
        }
    }
}

/// A text with the bounds of its buckets.
pub(crate) struct Buckets<'a, S, P> {
    pub(crate) text: &'a [S],
    alphabet: usize,
    /// Absent when memory is tight: the text is then counted again for each use.
    starts: Option<Scratch<'a, P>>,
    machine: Machine,
}

impl<'a, S: Symbol, P: Position> Buckets<'a, S, P> {
    pub(crate) fn from_counts(text: &'a [S], counts: &[usize; 256], machine: Machine) -> Self {
        let mut starts = counts.map(P::new).to_vec();
        counts_to_starts(&mut starts);
        Self { text, alphabet: 256, starts: Some(Scratch::Heap(starts)), machine }
    }

    /// Returns the buckets and what is left of `spare`.
    pub(crate) fn count(
        text: &'a [S],
        alphabet: usize,
        spare: &'a mut [P],
        machine: Machine,
    ) -> Result<(Self, &'a mut [P]), Error> {
        let mut buckets = Self { text, alphabet, starts: None, machine };
        if alphabet > spare.len() / 2 && alphabet > (text.len() / 64).max(256) {
            return Ok((buckets, spare));
        }
        let (mut starts, spare) = Scratch::take(alphabet, spare)?;
        buckets.point_at_starts(&mut starts);
        buckets.starts = Some(starts);
        Ok((buckets, spare))
    }

    /// Memory for a cursor into each bucket.
    pub(crate) fn cursors<'b>(&self, spare: &'b mut [P]) -> Result<Scratch<'b, P>, Error> {
        Ok(Scratch::take(self.alphabet, spare)?.0)
    }

    pub(crate) fn point_at_starts(&self, cursors: &mut [P]) {
        if let Some(starts) = &self.starts {
            return cursors.copy_from_slice(starts);
        }
        cursors.fill(P::ZERO);
        self.add_counts(cursors);
        counts_to_starts(cursors);
    }

    /// Points each cursor just past its bucket.
    pub(crate) fn point_at_ends(&self, cursors: &mut [P]) {
        if let Some(starts) = &self.starts {
            cursors[..self.alphabet - 1].copy_from_slice(&starts[1..]);
        } else {
            self.point_at_starts(cursors);
            cursors.copy_within(1.., 0);
        }
        cursors[self.alphabet - 1] = P::new(self.text.len());
    }

    fn add_counts(&self, counts: &mut [P]) {
        if size_of::<S>() == 1 {
            let found = symbol_counts(bytemuck::cast_slice(self.text), self.machine);
            for (count, found) in counts.iter_mut().zip(found) {
                *count = P::new(found);
            }
            return;
        }
        // The tables of the other threads stay under a byte a symbol.
        let threads = self.machine.threads.min(1 + self.text.len() / size_of_val(counts));
        let machine = Machine { threads, ..self.machine };
        let mut pieces = self.text.chunks(machine.piece_len(self.text.len()));
        let mut others = vec![Vec::new(); pieces.len().saturating_sub(1)];
        let mut tables = vec![&mut *counts];
        for table in &mut others {
            // Without memory for more tables, there is one piece.
            match zeroed(self.alphabet) {
                Ok(zeros) => *table = zeros,
                Err(_) => pieces = self.text.chunks(self.text.len()),
            }
            tables.push(table);
        }
        machine.map(pieces.zip(tables), |(piece, counts)| {
            for (i, symbol) in piece.iter().enumerate() {
                if let Some(ahead) = piece.get(i + LOOKAHEAD) {
                    prefetch(counts, ahead.index());
                }
                post_increment(&mut counts[symbol.index()]);
            }
        });
        self.machine.for_each_piece(counts, |offset, piece| {
            for table in &others {
                for (count, more) in piece.iter_mut().zip(table.iter().skip(offset)) {
                    *count = P::new(count.get() + more.get());
                }
            }
        });
    }
}
