//! suffixlab's own builder, and its fastest. `docs/packed-is.md` describes it.
//!
//! Like SA-IS, it sorts the LMS suffixes and induces the others from them. SA-IS sorts those with two
//! more scans, whose every step reads the text at a random place. Here there are two other ways:
//!
//! - **Phrases** (module `phrases`): repeated LMS substrings are found by hashing, and sorted once. Their
//!   ranks form a text of integers a third as long, which is treated alike (module `integers`).
//! - **Keys** (module `keys`): where little repeats, the LMS suffixes are sorted directly. Most
//!   texts take one step of phrases, and then this.
//!
//! The scans that induce are those of the crate `sais`, but for two kinds of text. Where four symbols
//! dominate, they carry the text along (module `induce`). Where most suffixes follow equal phrases,
//! those move together (module `followers`).
//!
//! A text that is almost wholly copies needs no scans: only its distinct passages are sorted, and the
//! array is written out from them (module `passages`). A text of less than 32 KiB has a sorter of its
//! own (module `short`). Module `strategy` chooses, by the numbers in module `tuning`.
//!
//! O(n log n) time, and 4.3 to 6.5 bytes a symbol with 32-bit positions, which serve texts below 4 GiB.

mod followers;
mod induce;
mod integers;
mod keys;
mod novelty;
mod passages;
mod phrases;
mod short;
mod strategy;
mod tokens;
mod tuning;

use suffixlab_core::kit::{ArrayMut, Machine, TextRef, symbol_counts, top_bit, zeroed};
use suffixlab_core::{Context, Error, Info, Options, Position, SuffixSorter};
use suffixlab_sais::kit::{self as sais, Step};

use induce::Neighbours;
use phrases::Seeds;
#[doc(hidden)]
pub use strategy::{Budget, Strategy};
#[doc(hidden)]
pub use tokens::{sort_tokens, sort_tokens_into};

/// The builder `packed-is`.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackedIs;

impl SuffixSorter for PackedIs {
    const INFO: Info = Info::new(
        "packed-is",
        "induced sorting from packed keys, hashed phrases or passages; the default",
        "O(n log n)",
    )
    .parallel()
    .limited_to(1 << 40)
    .needing(1.25, 1.5)
    .sorting_tokens(|tokens, context| sort_tokens(tokens.as_tokens(), context));

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        if sa.len() != text.len() {
            return Err(Error::Invalid("the array must be as long as the text".into()));
        }
        sort_either_width(text, ArrayMut::of(sa), None, Machine::new(context.threads())?, context)
    }
}

/// The tests force each strategy on every kind of text.
#[doc(hidden)]
#[inline(never)]
pub fn sort_either_width(
    text: &[u8],
    sa: ArrayMut,
    forced: Option<Strategy>,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    match sa {
        ArrayMut::U32(sa) => packed_is(text, sa, forced, machine, context),
        ArrayMut::U64(sa) => packed_is(text, sa, forced, machine, context),
    }
}

fn packed_is<P: Position>(
    text: &[u8],
    sa: &mut [P],
    forced: Option<Strategy>,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    if forced.is_none() && short::suits(text, 256) {
        context.phase("short text");
        short::sort(text, 256, sa);
        return Ok(());
    }
    context.phase("classify");
    machine.touch(sa);
    let lms = sais::lms_positions(TextRef::U8(text), machine)?;
    let lms_count = lms.count();
    let counts = symbol_counts(text, machine);
    let strategy =
        forced.unwrap_or_else(|| Strategy::choose(text, &counts, &lms, lms_count, machine));

    if let Some(budget) = strategy.for_passages {
        let sort_dictionary = |dictionary: &[u8], order: &mut [P]| {
            packed_is(dictionary, order, None, machine, &mut Context::new(Options::default()))
        };
        if passages::sort(text, sa, budget, &sort_dictionary, machine, context)? {
            return Ok(());
        }
    }

    let most_distinct = match text.len() {
        ..tuning::SHORT_TEXT => tuning::DISTINCT_FOR_KEYS_OF_SHORT_TEXT,
        _ => tuning::DISTINCT_FOR_KEYS,
    };
    let suits_phrases = strategy.for_phrases.is_some_and(|budget| {
        budget == Budget::WhileFitting
            || phrases::has_few_phrases(text, &lms, lms_count, most_distinct, machine)
    });
    let mut seeds = None;
    if suits_phrases {
        let least_share = followers::least_share::<P>(text, lms_count, machine);
        seeds = phrases::sort_lms(text, 256, &lms, least_share, sa, &mut [], machine, context)?;
    }
    // `sais` needs the top bit of a position.
    let suits_sais = text.len() < top_bit::<P>();
    match seeds {
        Some(_) => drop(lms),
        None if strategy.has_many_copies && suits_sais => {
            drop(lms);
            context.phase("varied copies (sais)");
            return Step::Sort.run(text, 256, sa, &mut [], machine);
        }
        None => keys::sort_lms(text, &counts, lms, sa, machine, context)?,
    }

    if seeds == Some(Seeds::Marked) {
        context.phase("induce (trains)");
        return followers::induce(text, &counts, lms_count, sa, machine);
    }
    if !strategy.carries && suits_sais {
        context.phase("induce (sais)");
        return Step::InduceCounted(lms_count, &counts).run(text, 256, sa, &mut [], machine);
    }
    context.phase("induce (carried)");
    let mut carried = zeroed(text.len())?;
    machine.touch(&mut carried);
    let mut two_bit_room = Vec::new();
    let neighbours = Neighbours::new(text, &counts, &mut two_bit_room, machine)?;

    induce::induce(&neighbours, &counts, lms_count, sa, &mut carried, machine)
}
