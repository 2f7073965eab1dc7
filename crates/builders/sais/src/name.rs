//! Gives equal LMS substrings equal names, in their sorted order.

use suffixlab_core::Position;
use suffixlab_core::kit::{BitSet, Machine, SharedSlice, Symbol, prefetch};

use crate::LOOKAHEAD;
use crate::top_bit;

/// The runs of equal substrings in the sorted list.
pub(crate) struct Groups {
    /// The length of the list.
    pub(crate) substrings: usize,
    /// About how many groups have one member: each thread may miss one.
    pub(crate) singletons: usize,
    /// How many groups start in each thread's piece of the list.
    pub(crate) starts_by_piece: Vec<usize>,
}

impl Groups {
    pub(crate) fn count(&self) -> usize {
        self.starts_by_piece.iter().sum()
    }
}

/// Sets the top bit of each entry of `sorted` whose substring differs from the one before.
pub(crate) fn mark_groups<S: Symbol, P: Position>(
    text: &[S],
    lms: &BitSet,
    sorted: &mut [P],
    machine: Machine,
) -> Groups {
    let substrings = sorted.len();
    let piece_len = machine.piece_len(substrings);
    let predecessors: Vec<Option<P>> =
        (0..substrings).step_by(piece_len).map(|start| sorted[..start].last().copied()).collect();
    let counts =
        machine.map(sorted.chunks_mut(piece_len).zip(predecessors), |(piece, predecessor)| {
            machine.simd.up_to_avx2(
                #[inline(always)]
                || mark_piece(text, lms, piece, predecessor),
            )
        });
    Groups {
        substrings,
        singletons: counts.iter().map(|count| count.1).sum(),
        starts_by_piece: counts.iter().map(|count| count.0).collect(),
    }
}

/// Returns the number of groups that start in `piece`, and of singletons.
#[inline(always)]
fn mark_piece<S: Symbol, P: Position>(
    text: &[S],
    lms: &BitSet,
    piece: &mut [P],
    predecessor: Option<P>,
) -> (usize, usize) {
    // The last substring holds the terminator and equals no other: it alone gets length 0.
    let length = |start: usize| lms.gap_after(start).map_or(0, |gap| gap + 1);
    let (mut last, mut last_len) =
        predecessor.map_or((0, usize::MAX), |start| (start.get(), length(start.get())));
    let mut groups = 0;
    let mut singletons = 0;
    let mut last_was_first = false;
    for i in 0..piece.len() {
        if let Some(ahead) = piece.get(i + LOOKAHEAD) {
            prefetch(text, ahead.get());
            prefetch(text, ahead.get() + 7);
            lms.prefetch(ahead.get());
        }
        let start = piece[i].get();
        let len = length(start);
        let is_first = !equal_substrings(text, (last, last_len), (start, len));
        piece[i] = P::new(start | (usize::from(is_first) * top_bit::<P>()));
        groups += usize::from(is_first);
        singletons += usize::from(is_first & last_was_first);
        (last, last_len, last_was_first) = (start, len, is_first);
    }
    (groups, singletons)
}

/// Compares eight symbols without a branch, which settles nearly every pair.
#[inline(always)]
fn equal_substrings<S: Symbol>(
    text: &[S],
    (a, a_len): (usize, usize),
    (b, b_len): (usize, usize),
) -> bool {
    if let (Some(left), Some(right)) = (text[a..].first_chunk::<8>(), text[b..].first_chunk::<8>())
    {
        static ONES_THEN_ZEROS: [[u8; 64]; 2] = [[0xff; 64], [0; 64]];
        let mask = &ONES_THEN_ZEROS.as_flattened()[64 - b_len.min(8) * size_of::<S>()..]
            [..8 * size_of::<S>()];
        let words =
            |bytes| <[u8]>::as_chunks::<8>(bytes).0.iter().map(|&word| u64::from_ne_bytes(word));
        let differences = words(bytemuck::cast_slice(left))
            .zip(words(bytemuck::cast_slice(right)))
            .map(|(x, y)| x ^ y);
        let starts_alike =
            differences.zip(words(mask)).fold(0, |any, (difference, mask)| any | difference & mask)
                == 0;
        if b_len <= 8 {
            return (a_len == b_len) & starts_alike;
        }
    }
    a_len == b_len && text[a..a + a_len] == text[b..b + b_len]
}

/// Writes the reduced text, the names in text order, to the start of `free`.
///
/// With `flag_unique`, a name that occurs once gets the top bit.
pub(crate) fn write_names<P: Position>(
    lms: &BitSet,
    sorted: &[P],
    groups: &Groups,
    flag_unique: bool,
    free: &mut [P],
    machine: Machine,
) {
    let top = top_bit::<P>();
    let unique_flag = if flag_unique { top } else { 0 };
    let piece_len = machine.piece_len(sorted.len());
    // LMS positions are at least two apart, so half a position is a slot of its own.
    let slots = SharedSlice::new(free);
    let slots = &slots;
    machine.map(0..groups.starts_by_piece.len(), |number| {
        let slots = *slots;
        let mut names: usize = groups.starts_by_piece[..number].iter().sum();
        for i in number * piece_len..sorted.len().min((number + 1) * piece_len) {
            if let Some(ahead) = sorted.get(i + LOOKAHEAD) {
                slots.prefetch((ahead.get() & !top) / 2);
            }
            let entry = sorted[i].get();
            let next = sorted.get(i + 1).map_or(top, |next| next.get());
            names += entry / top;
            slots.set((entry & !top) / 2, P::new((names - 1) | entry & next & unique_flag));
        }
    });
    let mut filled = 0;
    lms.for_each(|position| {
        free[filled] = free[position / 2];
        filled += 1;
    });
}
