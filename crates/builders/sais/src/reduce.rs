//! From sorted LMS substrings to sorted LMS suffixes, through the reduced problem.
//!
//! A suffix whose substring is unique is in its place already, and no comparison of reduced
//! suffixes goes past a unique name. So a unique name that follows another can be left out.

use suffixlab_core::kit::{BitSet, Machine, Ranks, Symbol, prefetch};
use suffixlab_core::{Context, Error, Options, Position};

use crate::LOOKAHEAD;
use crate::name::{Groups, write_names};
use crate::{sais, top_bit};

/// Turns the marked list of substrings at the start of `sa` into the sorted LMS suffixes.
pub(crate) fn sort_lms_suffixes<P: Position>(
    mut lms: BitSet,
    groups: &Groups,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    let count = groups.substrings;
    let (sorted, free) = sa.split_at_mut(count);
    if groups.count() == count {
        clear_top_bits(sorted);
        return Ok(());
    }
    let many_unique = groups.singletons > count / 5;
    write_names(&lms, sorted, groups, many_unique, free, machine);

    if many_unique {
        let kept = count_needed(&free[..count]);
        // The shorter problem cannot overwrite `sorted`, so its array needs room of its own.
        if kept <= count - count / 5 && 2 * kept <= free.len() {
            let used = drop_unneeded(&mut lms, &mut free[..count], groups.count())?;
            let (reduced, free) = free.split_at_mut(kept);
            let (order, free) = free.split_at_mut(kept);
            Ranks::<P>::of(&used, machine)?.replace_members(reduced, machine);
            context.phase("recurse");
            sort_reduced(&lms, reduced, used.count(), order, larger(free, spare), machine)?;
            merge(sorted, &used, order);
            return Ok(());
        }
        clear_top_bits(&mut free[..count]);
    }
    context.phase("recurse");
    let (reduced, free) = free.split_at_mut(count);
    sort_reduced(&lms, reduced, groups.count(), sorted, larger(free, spare), machine)
}

/// Sorts the suffixes of `reduced`, and leaves in `order` the text positions that they stand for.
fn sort_reduced<P: Position>(
    positions: &BitSet,
    reduced: &mut [P],
    alphabet: usize,
    order: &mut [P],
    spare: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    let context = &mut Context::new(Options::default());
    match narrow(reduced, alphabet, machine) {
        Narrowed::U8(text) => sais(text, alphabet, order, spare, machine, context)?,
        Narrowed::U16(text) => sais(text, alphabet, order, spare, machine, context)?,
        Narrowed::Whole(text) => sais(text, alphabet, order, spare, machine, context)?,
    }
    to_positions(positions, reduced, order, machine);
    Ok(())
}

/// A text of names, in the narrowest symbols that hold them.
pub enum Narrowed<'a, P> {
    /// Of up to 256 names.
    U8(&'a [u8]),
    /// Of up to 65,536.
    U16(&'a [u16]),
    /// Of more.
    Whole(&'a [P]),
}

/// Rewrites `names`, which are below `alphabet`, in place, so that more of them stay in the cache.
pub fn narrow<P: Position>(names: &mut [P], alphabet: usize, machine: Machine) -> Narrowed<'_, P> {
    match alphabet {
        ..=0x100 => Narrowed::U8(convert_in_place(names, machine, |name| name as u8)),
        0x101..=0x1_0000 => Narrowed::U16(convert_in_place(names, machine, |name| name as u16)),
        _ => Narrowed::Whole(names),
    }
}

fn convert_in_place<P: Position, S: Symbol>(
    names: &mut [P],
    machine: Machine,
    convert: impl Fn(usize) -> S + Sync,
) -> &[S] {
    let (len, mut done) = (names.len(), names.len().min(64));
    for index in 0..done {
        let symbol = convert(names[index].get());
        bytemuck::cast_slice_mut(names)[index] = symbol;
    }
    // As many names again fit where those that are done have left room.
    while done < len {
        let (left, right) = names.split_at_mut(done);
        let more = done.min(len - done);
        let symbols: &mut [S] = &mut bytemuck::cast_slice_mut(left)[done..done + more];
        machine.for_bulk().for_each_piece(symbols, |offset, piece| {
            for (symbol, name) in piece.iter_mut().zip(&right[offset..]) {
                *symbol = convert(name.get());
            }
        });
        done += more;
    }
    &bytemuck::cast_slice(names)[..len]
}

/// Replaces each number in `order` by that member of `positions`, using `table`, which is as long.
pub fn to_positions<P: Position>(
    positions: &BitSet,
    table: &mut [P],
    order: &mut [P],
    machine: Machine,
) {
    machine.map(positions.pieces(table, machine).into_iter(), |(words, table)| {
        positions.list_all(words, table, machine.simd);
    });
    let table = &*table;
    machine.for_each_piece(order, |_, piece| {
        for i in 0..piece.len() {
            if let Some(ahead) = piece.get(i + 2 * LOOKAHEAD) {
                prefetch(table, ahead.get());
            }
            piece[i] = table[piece[i].get()];
        }
    });
}

/// The longer of two stretches of free memory.
pub fn larger<'a, P>(a: &'a mut [P], b: &'a mut [P]) -> &'a mut [P] {
    if a.len() >= b.len() { a } else { b }
}

fn clear_top_bits<P: Position>(entries: &mut [P]) {
    for entry in entries.iter_mut() {
        *entry = P::new(entry.get() & !top_bit::<P>());
    }
}

/// How many names are repeated, or follow a repeated one.
fn count_needed<P: Position>(names: &[P]) -> usize {
    let later =
        names.windows(2).filter(|pair| pair[0].get() & pair[1].get() < top_bit::<P>()).count();
    later + usize::from(names[0].get() < top_bit::<P>())
}

/// Packs the needed names to the left and removes the others' positions from `lms`.
/// Returns the set of names still in use.
fn drop_unneeded<P: Position>(
    lms: &mut BitSet,
    names: &mut [P],
    alphabet: usize,
) -> Result<BitSet, Error> {
    let top = top_bit::<P>();
    let (mut read, mut kept, mut last) = (0, 0, top);
    lms.retain(|| {
        let name = names[read].get();
        let needed = name & last < top;
        names[kept] = P::new(name & !top);
        (read, kept, last) = (read + 1, kept + usize::from(needed), name);
        needed
    });
    let mut used = BitSet::new(alphabet)?;
    for name in &names[..kept] {
        used.insert(name.get());
    }
    Ok(used)
}

/// Replaces the groups that took part in the reduced problem by their members in `order`.
fn merge<P: Position>(sorted: &mut [P], used: &BitSet, order: &[P]) {
    let top = top_bit::<P>();
    let (mut names, mut taken) = (0, 0);
    for entry in sorted {
        names += entry.get() / top;
        let took_part = used.contains(names - 1);
        let solved = order[taken.min(order.len() - 1)];
        *entry = std::hint::select_unpredictable(took_part, solved, P::new(entry.get() & !top));
        taken += usize::from(took_part);
    }
}
