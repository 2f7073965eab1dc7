//! The steps of SA-IS one by one, for `packed-is`. Not part of the public interface.
//!
//! Each generic function only names its types, and calls one that is compiled in this crate.

use bytemuck::cast_slice_mut;
use suffixlab_core::kit::{ArrayMut, BitSet, Machine, Symbol, TextRef};
use suffixlab_core::{Context, Error, Options, Position};

use crate::buckets::Buckets;
use crate::classify;
pub use crate::induce::{clear_of_cursors, leap, one_by_one, through_runs};
use crate::name::mark_groups;
pub use crate::reduce::{Narrowed, larger, narrow, to_positions};
pub use crate::seed::place_by_search;

/// The LMS positions of `text`.
#[inline(never)]
pub fn lms_positions(text: TextRef, machine: Machine) -> Result<BitSet, Error> {
    match text {
        TextRef::U8(text) => classify::lms_positions(text, machine),
        TextRef::U16(text) => classify::lms_positions(text, machine),
        TextRef::U32(text) => classify::lms_positions(text, machine),
        TextRef::U64(text) => classify::lms_positions(text, machine),
    }
}

/// Sets the top bit of each of the `sorted` LMS positions whose substring differs from the one before.
/// Returns how many do in each thread's piece.
#[inline(never)]
pub fn mark_substrings(
    text: TextRef,
    lms: &BitSet,
    sorted: &mut [u64],
    machine: Machine,
) -> Vec<usize> {
    let groups = match text {
        TextRef::U8(text) => mark_groups(text, lms, sorted, machine),
        TextRef::U16(text) => mark_groups(text, lms, sorted, machine),
        TextRef::U32(text) => mark_groups(text, lms, sorted, machine),
        TextRef::U64(text) => mark_groups(text, lms, sorted, machine),
    };
    groups.starts_by_piece
}

/// What is to be done with a text and its array.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// Sort all suffixes.
    Sort,
    /// Sort all suffixes, from so many sorted LMS suffixes at the start of the array.
    Induce(usize),
    /// The same for bytes whose counts are known.
    InduceCounted(usize, &'a [usize; 256]),
}

impl Step<'_> {
    /// The symbols of `text` are below `alphabet`, and no wider than `P`. `spare` is
    /// scratch memory.
    pub fn run<S: Symbol, P: Position>(
        self,
        text: &[S],
        alphabet: usize,
        sa: &mut [P],
        spare: &mut [P],
        machine: Machine,
    ) -> Result<(), Error> {
        self.dispatch(TextRef::of(text), alphabet, ArrayMut::of(sa), cast_slice_mut(spare), machine)
    }

    #[inline(never)]
    fn dispatch(
        self,
        text: TextRef,
        alphabet: usize,
        sa: ArrayMut,
        spare: &mut [u8],
        machine: Machine,
    ) -> Result<(), Error> {
        match (text, sa) {
            (TextRef::U8(text), ArrayMut::U32(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U8(text), ArrayMut::U64(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U16(text), ArrayMut::U32(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U16(text), ArrayMut::U64(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U32(text), ArrayMut::U32(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U32(text), ArrayMut::U64(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            (TextRef::U64(text), ArrayMut::U64(sa)) => {
                self.typed(text, alphabet, sa, spare, machine)
            }
            _ => Err(Error::Invalid("the symbols are wider than the positions".into())),
        }
    }

    fn typed<S: Symbol, P: Position>(
        self,
        text: &[S],
        alphabet: usize,
        sa: &mut [P],
        spare: &mut [u8],
        machine: Machine,
    ) -> Result<(), Error> {
        let spare: &mut [P] = cast_slice_mut(spare);
        match self {
            Self::Sort => {
                let context = &mut Context::new(Options::default());
                crate::sais(text, alphabet, sa, spare, machine, context)
            }
            Self::Induce(lms_count) => {
                let (buckets, spare) = Buckets::count(text, alphabet, spare, machine)?;
                crate::induce_from_lms(&buckets, lms_count, sa, spare, machine)
            }
            Self::InduceCounted(lms_count, counts) => {
                let buckets = Buckets::from_counts(text, counts, machine);
                crate::induce_from_lms(&buckets, lms_count, sa, spare, machine)
            }
        }
    }
}
