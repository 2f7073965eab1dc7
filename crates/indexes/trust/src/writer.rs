//! Turns sorted leaf lists into a TruST tree, by a bottom-up traversal of their lcp-intervals.
//!
//! The lists come from the last to the first. A node is then finished after its first child and
//! after its right sibling, so its record is packed at once. Leaves are numbered by position and
//! not by visit, so each waits in a four-byte slot, and the slots are packed in place at the end.

use std::hint::select_unpredictable;

use suffixlab_core::Error;
use suffixlab_core::kit::{make_room, prefetch, zeroed};

use crate::leaf;
use crate::node::{self, MAX_DISTANCE};
use crate::packed::{LEAF_STEP, NODE_STEP, PADDING, Records, TrustTree};
use crate::reference::Reference;

/// A slot with neither flag holds the position of the next leaf.
const HOLDS_SIBLING: u32 = 1 << 31;
const HOLDS_LARGE_INDEX: u32 = 1 << 30;

/// Prefetches are issued this many at a time. Singly their TLB misses do not overlap, and in a long
/// burst the processor drops some.
pub const PREFETCH_BURST: usize = 4;

/// For each text position, the next lower position in its leaf list.
///
/// Until a list is added to the tree, a builder may use its members' links as it likes.
pub struct Links(Vec<[u8; 4]>);

impl Links {
    /// No slot of a list that has been added holds this value or a higher one.
    pub const FIRST_FREE_VALUE: u32 = HOLDS_SIBLING | HOLDS_LARGE_INDEX;

    /// All links, in native byte order.
    #[inline(always)]
    pub fn slots(&self) -> &[[u8; 4]] {
        &self.0
    }

    /// The link of `position`.
    #[inline(always)]
    pub fn get(&self, position: u32) -> u32 {
        u32::from_ne_bytes(self.0[position as usize])
    }

    /// Sets the link of `position`.
    #[inline(always)]
    pub fn set(&mut self, position: u32, next: u32) {
        self.0[position as usize] = next.to_ne_bytes();
    }

    /// Prefetches a burst of links from a little way into the coming `positions`.
    #[inline(always)]
    pub fn prefetch(&self, positions: impl Iterator<Item = u32>) {
        for position in positions.skip(4 * PREFETCH_BURST).take(PREFETCH_BURST) {
            prefetch(&self.0, position as usize);
        }
    }
}

/// The ends of a list whose members are linked from `first` down to `master`.
#[derive(Clone, Copy, Debug)]
pub struct LeafList {
    /// The highest position.
    pub first: u32,
    /// The lowest position.
    pub master: u32,
}

impl LeafList {
    /// A list of one.
    #[inline(always)]
    pub fn single(position: u32) -> Self {
        Self { first: position, master: position }
    }
}

/// An lcp-interval whose left end is not yet reached.
#[derive(Clone, Copy)]
struct OpenNode {
    depth: u32,
    /// The leftmost child so far.
    child: Reference,
    /// The leftmost leaf so far.
    head: u32,
    /// From the large node that would give this one its path, or 0 if there is none.
    distance: u32,
}

/// The records so far.
#[derive(Default)]
struct Written {
    bytes: Vec<u8>,
    directory: Vec<[u8; 4]>,
    count: u32,
}

/// Collects leaf lists, in decreasing order of their paths.
pub struct TreeWriter {
    /// The builder links each list's members before it adds the list.
    pub links: Links,
    k: usize,
    /// The next leaf and the master of each large leaf.
    large_leaves: Vec<[u32; 2]>,
    nodes: Written,
    /// The open intervals from the root inward, up to `top`. There is always room for one more.
    open: Vec<OpenNode>,
    top: usize,
    /// Its place in the tree depends on the list that follows.
    pending: Option<LeafList>,
}

impl TreeWriter {
    /// A writer for the n + 1 suffixes of a text of `n` symbols.
    pub fn new(n: usize, k: usize) -> Result<Self, Error> {
        let root = OpenNode { depth: 0, child: Reference::NONE, head: 0, distance: 0 };
        Ok(Self {
            links: Links(zeroed(n + 1)?),
            k,
            large_leaves: Vec::new(),
            nodes: Written::default(),
            open: vec![root; 2],
            top: 0,
            pending: None,
        })
    }

    /// Adds `list`, whose path shares `shared` symbols, fewer than k, with that of the last one added.
    #[inline(always)]
    pub fn add(&mut self, list: LeafList, shared: u32) -> Result<(), Error> {
        match self.pending.replace(list) {
            Some(previous) => self.place(previous, shared),
            None => Ok(()),
        }
    }

    /// Hangs `list` in the tree, and finishes every interval that starts with it.
    #[inline(always)]
    fn place(&mut self, list: LeafList, shared_with_left: u32) -> Result<(), Error> {
        if list.first != list.master && self.links.get(list.first) != list.master {
            make_room(&mut self.large_leaves, 1)?;
            self.large_leaves.push([self.links.get(list.first), list.master]);
            self.links.set(list.first, HOLDS_LARGE_INDEX | (self.large_leaves.len() as u32 - 1));
        }
        let sibling = self.adopt(Reference::leaf(list.first), list.first, shared_with_left);
        self.links.set(list.master, HOLDS_SIBLING | sibling.0);
        while shared_with_left < self.open[self.top].depth {
            let finished = self.open[self.top];
            self.top -= 1;
            let sibling =
                self.adopt(Reference::node(self.nodes.count), finished.head, shared_with_left);
            let parent = &mut self.open[self.top];
            let continues_chain =
                (finished.depth == parent.depth + 1) & (finished.distance < MAX_DISTANCE);
            parent.distance = u32::from(continues_chain) * (finished.distance + 1);
            self.write_node(finished, sibling)?;
        }
        if self.top + 1 == self.open.len() {
            make_room(&mut self.open, 1)?;
            self.open.push(self.open[0]);
        }
        Ok(())
    }

    /// Makes `child` the leftmost child of its parent, which it opens if need be. Returns its sibling.
    #[inline(always)]
    fn adopt(&mut self, child: Reference, head: u32, shared_with_left: u32) -> Reference {
        let OpenNode { depth, child: leftmost, .. } = self.open[self.top];
        let opens_parent = shared_with_left > depth;
        self.top += usize::from(opens_parent);
        self.open[self.top] =
            OpenNode { depth: depth.max(shared_with_left), child, head, distance: 0 };
        select_unpredictable(opens_parent, Reference::NONE, leftmost)
    }

    #[inline(always)]
    fn write_node(&mut self, open: OpenNode, sibling: Reference) -> Result<(), Error> {
        let (bits, len) = node::encode(
            self.nodes.count,
            open.child,
            sibling,
            open.distance,
            open.head,
            open.depth,
        );
        let Written { bytes, directory, count } = &mut self.nodes;
        let offset = bytes.len();
        if (*count as usize).is_multiple_of(NODE_STEP) {
            make_room(directory, 1)?;
            directory.push((offset as u32).to_le_bytes());
        }
        make_room(bytes, 16)?;
        bytes.extend_from_slice(&bits.to_le_bytes());
        bytes.truncate(offset + len);
        *count += 1;
        Ok(())
    }

    /// Finishes the tree, once all lists are added.
    pub fn finish(mut self) -> Result<TrustTree, Error> {
        if let Some(last) = self.pending {
            self.place(last, 0)?;
        }
        self.write_node(self.open[0], Reference::NONE)?;
        let nodes = self.nodes.seal()?;
        let leaves = pack_leaves(self.links, &self.large_leaves)?;
        Ok(TrustTree { k: self.k as u64, leaves, nodes })
    }
}

impl Written {
    fn seal<const STEP: usize>(mut self) -> Result<Records<STEP>, Error> {
        make_room(&mut self.bytes, PADDING)?;
        self.bytes.extend([0; PADDING]);
        Ok(Records {
            count: self.count.into(),
            bytes: self.bytes.into(),
            directory: self.directory.into(),
        })
    }
}

/// Writes the records over the slots that have been read.
fn pack_leaves(links: Links, large_leaves: &[[u32; 2]]) -> Result<Records<LEAF_STEP>, Error> {
    const BATCH: usize = 16 * LEAF_STEP;
    let count = links.0.len();
    let mut directory: Vec<[u8; 4]> = zeroed(count.div_ceil(LEAF_STEP))?;
    let mut bytes = links.0.into_flattened();
    let (mut read, mut written) = (0, 0);
    let mut batch = [0; 8 * BATCH];
    for start in (0..count).step_by(BATCH) {
        let slots = &bytes[read..].as_chunks::<4>().0[..BATCH.min(count - start)];
        for slot in slots.iter().map(|&slot| u32::from_ne_bytes(slot)) {
            let index =
                select_unpredictable(slot & HOLDS_LARGE_INDEX != 0, slot ^ HOLDS_LARGE_INDEX, 0);
            prefetch(large_leaves, index as usize);
        }
        let mut filled = 0;
        for (first, group) in (start..).step_by(LEAF_STEP).zip(slots.chunks(LEAF_STEP)) {
            directory[first / LEAF_STEP] = ((written + filled) as u32).to_le_bytes();
            for (number, &slot) in (first as u32..).zip(group) {
                let (bits, len) = encode_slot(number, u32::from_ne_bytes(slot), large_leaves);
                batch[filled..filled + 8].copy_from_slice(&bits.to_le_bytes());
                filled += len;
            }
        }
        read += 4 * slots.len();
        if written + filled > read {
            // Large leaves have outrun the slots: move the unread ones out of the way.
            let (gap, end) = (filled + count / 16, bytes.len());
            make_room(&mut bytes, gap)?;
            bytes.resize(end + gap, 0);
            bytes.copy_within(read..end, read + gap);
            read += gap;
        }
        bytes[written..written + filled].copy_from_slice(&batch[..filled]);
        written += filled;
    }
    bytes.truncate(written);
    Written { bytes, directory, count: count as u32 }.seal()
}

#[inline(always)]
fn encode_slot(number: u32, slot: u32, large_leaves: &[[u32; 2]]) -> leaf::Record {
    if slot & HOLDS_LARGE_INDEX != 0 {
        let [next, master] = large_leaves[(slot ^ HOLDS_LARGE_INDEX) as usize];
        return leaf::encode_large(number, next, master);
    }
    let as_master = leaf::encode_master(number, Reference(slot & !HOLDS_SIBLING));
    select_unpredictable(slot & HOLDS_SIBLING != 0, as_master, leaf::encode_small(number, slot))
}
