//! Texts of integers: tokens, and the names that a reduction leaves.

use suffixlab_core::kit::{Machine, Symbol, TextRef};
use suffixlab_core::{Context, Error, Options, Position};
use suffixlab_sais::kit::{self as sais, Narrowed, Step};

use crate::tuning::{DISTINCT_FOR_KEYS_OF_INTEGERS, SYMBOLS_FOR_ONE_LMS};
use crate::{keys, phrases, short};

/// Fills `order` with the suffix array of `names`, which use all of their `alphabet`. They are
/// narrowed in place: returns how many bytes each then has.
pub(crate) fn sort_names<P: Position>(
    names: &mut [P],
    alphabet: usize,
    order: &mut [P],
    spare: &mut [P],
    machine: Machine,
) -> Result<usize, Error> {
    let context = &mut Context::new(Options::default());
    match sais::narrow(names, alphabet, machine) {
        Narrowed::U8(text) => sort(text, alphabet, order, spare, machine, context).map(|()| 1),
        Narrowed::U16(text) => sort(text, alphabet, order, spare, machine, context).map(|()| 2),
        Narrowed::Whole(text) => {
            sort(text, alphabet, order, spare, machine, context).map(|()| size_of::<P>())
        }
    }
}

/// Fills `sa` with the suffix array of `text`, whose symbols are below `alphabet`.
pub(crate) fn sort<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    // The tests make the grain small, so that short texts take every path.
    if text.len() < 4 * machine.grain && short::suits(text, alphabet) {
        context.phase("short text");
        short::sort(text, alphabet, sa);
        return Ok(());
    }
    if !keys::fit_symbols(text, alphabet) {
        context.phase("wide symbols (sais)");
        return Step::Sort.run(text, alphabet, sa, spare, machine);
    }
    context.phase("classify");
    let lms = sais::lms_positions(TextRef::of(text), machine)?;
    let lms_count = lms.count();
    // Keys would read every run again and again.
    let suits_phrases = lms_count <= text.len() / SYMBOLS_FOR_ONE_LMS
        || phrases::has_few_phrases(text, &lms, lms_count, DISTINCT_FOR_KEYS_OF_INTEGERS, machine);
    if !suits_phrases
        || phrases::sort_lms(text, alphabet, &lms, None, sa, spare, machine, context)?.is_none()
    {
        keys::sort_wide_lms(text, alphabet, lms, sa, machine, context)?;
    } else {
        drop(lms);
    }
    context.phase("induce (sais)");
    Step::Induce(lms_count).run(text, alphabet, sa, spare, machine)
}
