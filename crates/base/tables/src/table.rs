use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::Pod;
use suffixlab_core::kit::prefetch;

use crate::{MappedFile, Reader, Stored};

/// An array that is read only. A read outside it, or in a damaged block, gives `None`.
#[derive(Clone)]
pub struct Table<T>(Place<T>);

#[derive(Clone)]
enum Place<T> {
    Memory(Vec<T>),
    File { file: Arc<MappedFile>, number: usize, offset: usize, len: usize },
}

impl<T: Pod> Table<T> {
    /// The number of entries.
    #[inline(always)]
    pub fn len(&self) -> usize {
        match &self.0 {
            Place::Memory(entries) => entries.len(),
            Place::File { len, .. } => *len,
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries in `range`.
    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> Option<&[T]> {
        match &self.0 {
            Place::Memory(entries) => entries.get(range),
            Place::File { file, offset, len, .. }
                if range.start <= range.end && range.end <= *len =>
            {
                let at = |index: usize| offset + index * size_of::<T>();
                bytemuck::try_cast_slice(file.checked(at(range.start)..at(range.end))?).ok()
            }
            Place::File { .. } => None,
        }
    }

    /// The entries from `start`, which may be the end, but no more than `most`.
    #[inline(always)]
    pub fn window(&self, start: usize, most: usize) -> Option<&[T]> {
        self.slice(start..self.len().min(start.saturating_add(most)))
    }

    /// All entries. In a file, this reads them all.
    pub fn all(&self) -> Option<&[T]> {
        self.slice(0..self.len())
    }

    /// One entry, in place.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Option<&T> {
        self.slice(index..index.wrapping_add(1))?.first()
    }

    /// One entry.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<T> {
        self.at(index).copied()
    }

    /// Hints that an entry is needed soon. Any index is allowed.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        match &self.0 {
            Place::Memory(entries) => prefetch(entries, index),
            Place::File { file, offset, .. } => {
                file.prefetch(offset.wrapping_add(index.wrapping_mul(size_of::<T>())));
            }
        }
    }

    /// The table as an inner loop reads it. Take a new view for each batch of queries.
    pub fn view(&self) -> View<'_, T> {
        let sound = match &self.0 {
            Place::Memory(entries) => entries,
            Place::File { file, number, .. } => {
                bytemuck::try_cast_slice(file.sound_table(*number)).unwrap_or_default()
            }
        };
        View { sound, table: self }
    }
}

/// Reads a [`Table`] at the cost of a slice, if it is in memory or its blocks have been checked.
#[derive(Clone, Copy)]
pub struct View<'a, T> {
    /// All entries or none, so that the check of bounds also finds the reads that need a checksum.
    sound: &'a [T],
    table: &'a Table<T>,
}

impl<'a, T: Pod> View<'a, T> {
    /// One entry, in place.
    #[inline(always)]
    pub fn at(self, index: usize) -> Option<&'a T> {
        match self.sound.get(index) {
            Some(entry) => Some(entry),
            None => checking(self.table, index, 1)?.first(),
        }
    }

    /// `N` entries from `start`.
    #[inline(always)]
    pub fn array<const N: usize>(self, start: usize) -> Option<&'a [T; N]> {
        match self.sound.get(start..start.wrapping_add(N)) {
            Some(entries) => entries.first_chunk(),
            None => checking(self.table, start, N)?.first_chunk(),
        }
    }

    /// Hints that an entry is needed soon. Any index is allowed.
    #[inline(always)]
    pub fn prefetch(self, index: usize) {
        prefetch(self.sound, index);
    }
}

#[cold]
#[inline(never)]
fn checking<T: Pod>(table: &Table<T>, start: usize, len: usize) -> Option<&[T]> {
    table.slice(start..start.wrapping_add(len))
}

impl<T> From<Vec<T>> for Table<T> {
    fn from(mut entries: Vec<T>) -> Self {
        entries.shrink_to_fit();
        Self(Place::Memory(entries))
    }
}

impl<T: Pod> Stored for Table<T> {
    fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        tables.push(bytemuck::cast_slice(self.all()?));
        Some(())
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        let (file, number, bytes) = reader.next_table()?;
        let (offset, len) = (bytes.start, bytes.len() / size_of::<T>());
        bytes.len().is_multiple_of(size_of::<T>()).then_some(Self(Place::File {
            file,
            number,
            offset,
            len,
        }))
    }
}

impl<T: Pod + PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        self.all() == other.all()
    }
}

impl<T: Pod + Eq> Eq for Table<T> {}

impl<T: Pod> fmt::Debug for Table<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Table({} entries)", self.len())
    }
}
