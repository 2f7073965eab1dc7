//! suffixlab's own builder, and its fastest. `docs/packed-is.md` describes it.
//!
//! Like SA-IS, it sorts the LMS suffixes and induces the others from them. SA-IS spends its time
//! waiting for the text, which every step of every scan reads at a random place. Samples tell how
//! much the text repeats itself, and so which way avoids most of those reads:
//!
//! - **Little** (module `keys`): the LMS suffixes are sorted directly, on keys from the packed text.
//! - **Much** (module `phrases`): repeated LMS substrings are found by hashing, and sorted once.
//!   Suffixes that follow equal ones are then induced together (module `followers`).
//! - **Almost wholly** (module `passages`): only the distinct passages of the text are sorted at
//!   all, and the array is written out from them, with no induction.
//!
//! Where four symbols dominate, the induction carries the text along (module `induce`). Elsewhere it
//! is that of the crate `sais`, which also sorts short texts, reduced texts that repeat little, and
//! several copies of a text with too many different phrases.
//!
//! O(n log n) time, and 4.2 to 6.5 bytes a symbol with 32-bit positions, which serve texts below 4 GiB.

mod followers;
mod induce;
mod information;
mod keys;
mod novelty;
mod passages;
mod phrases;
mod strategy;
mod tokens;

use suffixlab_core::kit::{ArrayMut, Machine, TextRef, symbol_counts, top_bit, zeroed};
use suffixlab_core::{Context, Error, Info, Options, Position, SuffixSorter};
use suffixlab_sais::kit::{self as sais, Step};

use induce::Neighbours;
use phrases::Seeds;
#[doc(hidden)]
pub use strategy::{Budget, Strategy};
#[doc(hidden)]
pub use tokens::{sort_tokens, sort_tokens_into};

/// Below this length the fixed costs of the other methods outweigh their gains.
const SHORTEST_SAMPLED: usize = 2048;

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
    if forced.is_none() && text.len() < SHORTEST_SAMPLED {
        context.phase("short text (sais)");
        return Step::Sort.run(text, 256, sa, &mut [], machine);
    }
    context.phase("classify");
    let lms = sais::lms_positions(TextRef::U8(text), machine)?;
    let lms_count = lms.count();
    let counts = symbol_counts(text, machine);
    let allows_trains = followers::least_share_of_bytes::<P>(text.len(), machine).is_some();
    let strategy =
        forced.unwrap_or_else(|| Strategy::choose(text, &counts, &lms, lms_count, allows_trains));

    if let Some(budget) = strategy.for_passages {
        let sort_dictionary = |dictionary: &[u8], order: &mut [P]| {
            packed_is(dictionary, order, None, machine, &mut Context::new(Options::default()))
        };
        if passages::sort(text, sa, budget, &sort_dictionary, machine, context)? {
            return Ok(());
        }
    }

    let seeds = match strategy.for_phrases {
        Some(budget) => phrases::sort_lms(text, &lms, sa, budget, machine, context)?,
        None => None,
    };
    // `sais` needs the top bit of a position.
    let suits_sais = text.len() < top_bit::<P>();
    if seeds == Some(Seeds::Marked) {
        drop(lms);
        context.phase("induce (trains)");
        return followers::induce_bytes(text, &counts, lms_count, sa, machine.simd);
    } else if seeds.is_some() {
        drop(lms);
    } else if strategy.has_many_copies && suits_sais {
        drop(lms);
        context.phase("varied copies (sais)");
        return Step::Sort.run(text, 256, sa, &mut [], machine);
    } else {
        keys::sort_lms(text, &counts, lms, sa, machine, context)?;
    }

    if !strategy.carries && suits_sais {
        context.phase("induce (sais)");
        return Step::InduceCounted(lms_count, &counts).run(text, 256, sa, &mut [], machine);
    }
    context.phase("induce (carried)");
    let mut carried = zeroed(text.len())?;
    let mut two_bit_room = Vec::new();
    let neighbours = Neighbours::new(text, &counts, &mut two_bit_room, machine)?;

    induce::induce(&neighbours, &counts, lms_count, sa, &mut carried, machine)
}
