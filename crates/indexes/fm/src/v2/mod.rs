//! The layout of format version 2. The length of every table follows from the counts of the text's
//! bytes, and every table is filled in the order of the rows, so it can be written from a stream.

mod lines;
mod locate;
mod output;
mod packed;
mod plan;
mod q_grams;
mod restore;
mod samples;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod writer;

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use suffixlab_core::Error;
use suffixlab_core::kit::{advise_huge_pages, make_room, prefetch_ahead};
use suffixlab_tables::{Reader, Stored, Table, stored_fields};

use self::lines::{Line, Ranks};
pub use self::output::WriteTable;
use self::plan::Plan;
pub use self::writer::{FmWriter, ReadText};

// The numbers of the tables.
const HEADER: usize = 0;
const LINES: usize = 1;
const SUPERBLOCKS: usize = 2;
const BUCKETS: usize = 3;
const BUCKET_GROUPS: usize = 4;
const MARKS: usize = 5;
const POSITIONS: usize = 6;
const Q_GRAMS: usize = 7;
const TABLES: usize = 8;

pub(crate) struct Layout {
    plan: Plan,
    tables: Tables,
}

/// Those after the header.
struct Tables {
    lines: Table<Line>,
    superblocks: Table<u64>,
    buckets: Table<u16>,
    bucket_groups: Table<u64>,
    marks: Table<u8>,
    positions: Table<u8>,
    q_grams: Table<u8>,
}

stored_fields!(Tables: lines, superblocks, buckets, bucket_groups, marks, positions, q_grams);

impl Layout {
    pub(crate) fn new(text: &[u8], sa: &[u32]) -> Result<Self, Error> {
        let writer = FmWriter::new(text.len() as u64, &mut |visit| {
            visit(text);
            Ok(())
        })?;
        Self::written_by(writer, text, sa)
    }

    fn written_by(mut writer: FmWriter, text: &[u8], sa: &[u32]) -> Result<Self, Error> {
        const CHUNK: usize = 1 << 12;
        let plan = writer.plan().clone();
        let lens = plan.table_lens();
        let mut lines = blank(lens[LINES])?;
        let mut superblocks = blank(lens[SUPERBLOCKS])?;
        let mut buckets = blank(lens[BUCKETS])?;
        let mut bucket_groups = blank(lens[BUCKET_GROUPS])?;
        let mut marks = blank(lens[MARKS])?;
        let mut positions = blank(lens[POSITIONS])?;
        let mut q_grams = blank(lens[Q_GRAMS])?;
        let tables: [&mut [u8]; TABLES] = [
            &mut vec![0; lens[HEADER]],
            cast_slice_mut(&mut lines),
            cast_slice_mut(&mut superblocks),
            cast_slice_mut(&mut buckets),
            cast_slice_mut(&mut bucket_groups),
            &mut marks,
            &mut positions,
            &mut q_grams,
        ];
        let mut write = |table: usize, offset: u64, bytes: &[u8]| {
            tables[table][offset as usize..][..bytes.len()].copy_from_slice(bytes);
            Ok(())
        };
        let mut starts = Vec::new();
        let mut bwt = Vec::from_iter(text.last().copied());
        for chunk in sa.chunks(CHUNK) {
            for (number, &start) in chunk.iter().enumerate() {
                prefetch_ahead(text, chunk, number + 32);
                starts.push(start.into());
                if let Some(&byte) = text.get((start as usize).wrapping_sub(1)) {
                    bwt.push(byte);
                }
            }
            writer.push(&starts, &bwt, &mut write)?;
            starts.clear();
            bwt.clear();
        }
        writer.finish(&mut write)?;
        let tables = Tables {
            lines: lines.into(),
            superblocks: superblocks.into(),
            buckets: buckets.into(),
            bucket_groups: bucket_groups.into(),
            marks: marks.into(),
            positions: positions.into(),
            q_grams: q_grams.into(),
        };
        Ok(Self { plan, tables })
    }

    pub(crate) fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        tables.push(cast_slice(&self.plan.header));
        self.tables.store(tables)
    }

    /// From its first table and those that follow.
    pub(crate) fn load(header: &[u64], reader: &mut Reader) -> Option<Self> {
        let plan = Plan::from_header(header)?;
        let tables = Tables::load(reader)?;
        let lens = [
            size_of_val(header),
            byte_len(&tables.lines),
            byte_len(&tables.superblocks),
            byte_len(&tables.buckets),
            byte_len(&tables.bucket_groups),
            byte_len(&tables.marks),
            byte_len(&tables.positions),
            byte_len(&tables.q_grams),
        ];
        // So the file is as large as its counts say, and they size what a query allocates.
        (lens == plan.table_lens()).then_some(Self { plan, tables })
    }

    pub(crate) fn text_len(&self) -> usize {
        self.plan.tree.rows - 1
    }

    pub(crate) fn column(&self) -> Ranks<'_> {
        Ranks {
            tree: &self.plan.tree,
            lines: self.tables.lines.view(),
            superblocks: self.tables.superblocks.view(),
        }
    }
}

fn byte_len<T: Pod>(table: &Table<T>) -> usize {
    table.len() * size_of::<T>()
}

/// Zeros in huge pages. `zeroed` would touch a block of aligned entries before it asks for them.
fn blank<T: Pod>(bytes: usize) -> Result<Vec<T>, Error> {
    let mut entries = Vec::<T>::new();
    make_room(&mut entries, bytes / size_of::<T>())?;
    advise_huge_pages(entries.as_ptr().cast(), bytes);
    entries.resize(bytes / size_of::<T>(), T::zeroed());
    Ok(entries)
}
