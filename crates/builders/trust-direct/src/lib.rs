//! The truncated suffix tree straight from the text, sorting no more than the first k symbols.
//!
//! The TruST writer keeps a four-byte slot for each leaf anyway. One pass over the text threads
//! those slots into *chains* of the suffixes that share their first few symbols, so the partition
//! costs no memory. Chains are then taken from the last to the first, a batch at a time: walked,
//! sorted in the cache on packed keys, and written to the tree. A chain whose suffixes agree on all
//! k symbols is a leaf list as it stands. One too long for a batch is split in place first.
//!
//! The design is suffixlab's own. With w symbols in a key (18 for DNA, 4 for bytes) the time is
//! O(n log n + nk/w) expected; the second term shows only on text with many repeats longer than w.
//! Beside the tree it needs about two bytes a symbol at most.

mod batch;
mod chain;
mod emit;
mod packed_text;

use rayon::prelude::*;
use suffixlab_core::kit::with_threads;
use suffixlab_core::{Builder, Context, Error, Info, Output};
use suffixlab_trust::kit::{MAX_LEN, TreeWriter, checked_k};

use batch::Batch;
use chain::Chain;
use emit::Emitter;
use packed_text::PackedText;

/// The builder `trust-direct`.
#[derive(Clone, Copy, Debug, Default)]
pub struct TrustDirect;

impl Builder for TrustDirect {
    fn info(&self) -> Info {
        Info::new(
            "trust-direct",
            "truncated tree by sorting only k symbols, a partition at a time",
            "O(n log n + nk)",
        )
        .truncated_tree()
        .parallel()
        .limited_to(MAX_LEN)
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        let k = checked_k(&self.info(), text, context)?;
        let mut writer = TreeWriter::new(text.len(), k)?;

        context.phase("pack text");
        let packed = PackedText::new(text, k)?;

        context.phase("chain");
        let chains = chain::by_prefix(&packed, &mut writer.links)?;

        with_threads(context.threads(), || write_chains(&packed, chains, &mut writer, context))??;
        drop(packed);

        context.phase("pack leaves");
        Ok(writer.finish()?.into())
    }
}

/// `chains` is in increasing order, and is used as a stack.
fn write_chains(
    text: &PackedText,
    mut chains: Vec<Chain>,
    writer: &mut TreeWriter,
    context: &mut Context,
) -> Result<(), Error> {
    let batch_len = (text.len() / 64).clamp(16, 1 << 13);
    let longest_sorted = (text.len() / 32).max(16) as u32;
    let needs_sorting =
        |chain: &mut Chain| chain.len <= longest_sorted && chain.depth < text.depth_limit();
    let threads = context.threads().min(text.len() / (1 << 16)).max(1);
    let mut batches: Vec<Batch> = (0..threads).map(|_| Batch::default()).collect();
    let mut emitter = Emitter::new(text);

    while !chains.is_empty() {
        context.phase("sort");
        // The batches take turns within one budget, so that threads do not multiply the memory.
        let mut budget = (threads * batch_len).min(longest_sorted as usize);
        for batch in &mut batches {
            batch.clear();
            while batch.len() < batch_len
                && budget > 0
                && let Some(chain) = chains.pop_if(needs_sorting)
            {
                budget = budget.saturating_sub(chain.len as usize);
                batch.push(chain);
            }
        }
        let links = &writer.links;
        match &mut batches[..] {
            [only] => only.sort(text, links)?,
            several => several.par_iter_mut().try_for_each(|batch| batch.sort(text, links))?,
        }

        context.phase("write nodes");
        for batch in &batches {
            emitter.batch(batch, writer)?;
        }
        while let Some(chain) = chains.pop_if(|chain| !needs_sorting(chain)) {
            if chain.depth >= text.depth_limit() {
                emitter.finished_chain(chain, writer)?;
            } else {
                context.phase("sort");
                chains.extend(chain::split(chain, text, &mut writer.links));
            }
        }
    }
    Ok(())
}
