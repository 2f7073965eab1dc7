//! The truncated suffix tree straight from the text, sorting no more than the first k symbols.
//!
//! The suffixes are split by their first few symbols into *partitions* of at most a sixth of them.
//! From the last partition to the first, each is gathered in a pass over the text, sorted on packed
//! keys, and written to the tree, so no suffix array ever exists. The TruST writer keeps a four-byte
//! slot for each leaf anyway, and until a leaf is written its slot says which partition it is in.
//!
//! Suffixes that agree on all k symbols need no sorting: linked through their slots into a *chain*,
//! they are a leaf list as they stand. For a small k one pass makes all the chains. A prefix too
//! common for a partition is chained too, and split in place until its parts fit.
//!
//! The design is suffixlab's own. With w symbols in a key (18 for DNA, 4 for bytes) the time is
//! O(n log n + nk/w) expected; the second term shows only on text with many repeats longer than w.

mod chain;
mod emit;
mod partition;
mod sort;
mod suffixes;

use suffixlab_core::kit::{Machine, symbol_counts, with_threads, zeroed};
use suffixlab_core::{Builder, Context, Error, Info, Output};
use suffixlab_packed::Coding;
use suffixlab_trust::kit::{MAX_LEN, TreeWriter, checked_k};

use chain::Chain;
use emit::Emitter;
use partition::Buckets;
use sort::Group;
use suffixes::Suffixes;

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
        .needing(1.0, 0.25)
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        let k = checked_k(&self.info(), text, context)?;
        let machine = Machine::new(context.threads())?;
        let mut writer = TreeWriter::new(text.len(), k)?;
        with_threads(machine.threads, || write_lists(text, k, &mut writer, machine, context))??;

        context.phase("pack leaves");
        Ok(writer.finish()?.into())
    }
}

fn write_lists(
    text: &[u8],
    k: usize,
    writer: &mut TreeWriter,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("pack text");
    let coding = Coding::of(&symbol_counts(text, machine));
    let mut room = zeroed(coding.packed_len(text.len()))?;
    let suffixes = Suffixes::new(coding.pack(text, &mut room, machine), text.len(), k);
    let mut run =
        Run { suffixes, emitter: Emitter::new(suffixes, writer), entries: Vec::new(), machine };

    context.phase("partition");
    if suffixes.depth_limit() <= (text.len() / 32).max(2).ilog2() {
        let chains = chain::by_all_symbols(suffixes, run.emitter.links())?;
        return run.write_chains(chains, context);
    }
    run.entries = zeroed((text.len() / 6).max(16))?;
    let mut buckets = Buckets::label(suffixes, run.emitter.links())?;
    while let Some(partition) = buckets.next_partition(run.entries.len()) {
        context.phase("partition");
        if partition.len > run.entries.len() {
            let chain = buckets.chain(&partition, run.emitter.links(), machine);
            run.write_chains(vec![chain], context)?;
        } else {
            let groups = buckets.gather(
                &partition,
                suffixes,
                run.emitter.links(),
                &mut run.entries,
                machine,
            );
            run.sort_and_write(&groups, context)?;
        }
    }
    Ok(())
}

struct Run<'a> {
    suffixes: Suffixes<'a>,
    emitter: Emitter<'a>,
    /// The partition being sorted.
    entries: Vec<u64>,
    machine: Machine,
}

impl Run<'_> {
    /// `groups` describes the start of `entries`.
    fn sort_and_write(&mut self, groups: &[Group], context: &mut Context) -> Result<(), Error> {
        let entries = &mut self.entries[..groups.iter().map(|group| group.len).sum()];
        context.phase("sort");
        sort::sort_groups(entries, groups, self.suffixes, self.machine);
        context.phase("write nodes");
        self.machine.simd.vectorize(
            #[inline(always)]
            || self.emitter.sorted(entries),
        )
    }

    /// `chains` is in increasing order, and is used as a stack.
    fn write_chains(&mut self, mut chains: Vec<Chain>, context: &mut Context) -> Result<(), Error> {
        context.phase("write nodes");
        while let Some(chain) = chains.pop() {
            if chain.depth >= self.suffixes.depth_limit() {
                self.emitter.finished_chain(chain)?;
            } else if chain.len as usize > self.entries.len() {
                context.phase("sort");
                chains.extend(chain::split(chain, self.suffixes, self.emitter.links()));
            } else {
                let group =
                    chain::gather(chain, self.suffixes, self.emitter.links(), &mut self.entries);
                self.sort_and_write(&[group], context)?;
            }
        }
        Ok(())
    }
}
