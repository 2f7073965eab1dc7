//! An index file: a header with the tables' lengths and the blocks' checksums, then the tables.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use memmap2::{Mmap, MmapMut};
use suffixlab_core::Error;
use suffixlab_core::kit::{advise_huge_pages, check_memory, io_error, prefetch};

pub(crate) const MAGIC: [u8; 8] = *b"\x89SUFIDX\n";
/// The latest. A file has the earliest version that can hold it.
const VERSION: u32 = 3;

// Offsets of the header's fields. Its checksum covers all of it that follows.
const VERSION_AT: usize = 8;
pub(crate) const CHECKSUM_AT: usize = 12;
pub(crate) const TABLE_COUNT_AT: usize = 16;
const LENGTHS_AT: usize = 24;

/// Every table starts on a cache line.
pub(crate) const ALIGNMENT: usize = 64;
pub(crate) const BLOCK: usize = 16 << 10;

/// Whether `path` is a regular file that starts with the magic number.
pub fn starts_as_index(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MAGIC
}

/// A mapped index file whose header is sound.
pub struct MappedFile {
    map: Mmap,
    /// Whether the map is a copy, which no file backs.
    is_copy: bool,
    layout: Layout,
    block_is_sound: Vec<AtomicBool>,
    /// How many of each table's blocks are known to be sound.
    sound_blocks: Vec<AtomicUsize>,
    has_shown_damage: AtomicBool,
}

struct Layout {
    version: u32,
    checksums_at: usize,
    body_at: usize,
    body_len: usize,
    /// Within the body.
    tables: Vec<Range<usize>>,
}

impl MappedFile {
    /// Maps the file and checks its header and its length.
    pub fn open(path: &Path) -> Result<Arc<Self>, Error> {
        let mut file = open_regular(path)?;
        // Not every system can map an empty file, and its error would hide the real fault.
        if file.metadata().map_err(io_error)?.len() == 0 {
            return Self::copy_of(&mut file, 0);
        }
        // SAFETY: the map is only read, and every offset found in it is checked. Suffixlab replaces
        // an index by renaming; changing one in place while it is open is documented as not allowed.
        Self::new(unsafe { Mmap::map(&file) }.map_err(io_error)?, false)
    }

    /// Copies the file into memory and checks all of it. The file is not read again.
    pub fn load(path: &Path) -> Result<Arc<Self>, Error> {
        let mut file = open_regular(path)?;
        let len = file.metadata().map_err(io_error)?.len();
        Self::copy_of(&mut file, len)
    }

    /// The same for the `len` bytes of an index in `stream`.
    pub fn copy_of(stream: &mut dyn Read, len: u64) -> Result<Arc<Self>, Error> {
        check_memory("the index", len)?;
        // A map, unlike a vector, is aligned for every table.
        let mut copy = MmapMut::map_anon(usize::try_from(len).unwrap_or(usize::MAX))
            .map_err(|cause| Error::OutOfMemory(cause.to_string()))?;
        advise_huge_pages(copy.as_ptr(), copy.len());
        stream.read_exact(&mut copy).map_err(io_error)?;
        let loaded = Self::new(copy.make_read_only().map_err(io_error)?, true)?;
        loaded.check_all()?;
        Ok(loaded)
    }

    fn new(map: Mmap, is_copy: bool) -> Result<Arc<Self>, Error> {
        let layout = read_header(&map)?;
        let block_is_sound = (0..layout.body_len.div_ceil(BLOCK)).map(|_| false.into()).collect();
        let sound_blocks = layout.tables.iter().map(|_| 0.into()).collect();
        let has_shown_damage = false.into();
        Ok(Arc::new(Self { map, is_copy, layout, block_is_sound, sound_blocks, has_shown_damage }))
    }

    /// Its bytes.
    pub fn size(&self) -> u64 {
        self.map.len() as u64
    }

    /// The checksum of its header, which covers those of all its blocks.
    pub fn checksum(&self) -> Option<u32> {
        u32_at(&self.map, CHECKSUM_AT)
    }

    /// Its format version, which no checksum covers.
    pub fn version(&self) -> u32 {
        self.layout.version
    }

    /// Hands out the tables in order.
    pub fn reader(self: &Arc<Self>) -> Reader {
        Reader { file: Arc::clone(self), next: 0 }
    }

    /// Checks every block.
    pub fn check_all(&self) -> Result<(), Error> {
        for block in 0..self.block_is_sound.len() {
            if !self.check_block(block) {
                return Err(Error::Damaged(format!(
                    "the block at byte {} does not match its checksum",
                    self.layout.body_at + block * BLOCK
                )));
            }
            if block % 64 == 63 {
                self.release_pages();
            }
        }
        Ok(())
    }

    /// Keeps what has been read of the file from counting as resident memory.
    pub fn release_pages(&self) {
        if !self.is_copy {
            // SAFETY: this is the file's whole mapping, which is never written.
            unsafe { suffixlab_system::memory::return_file_pages(&self.map) };
        }
    }

    /// Whether any read so far has met a damaged block.
    pub fn has_shown_damage(&self) -> bool {
        self.has_shown_damage.load(Relaxed)
    }

    /// Bytes of the body, if their blocks are sound.
    #[inline(always)]
    pub(crate) fn checked(&self, bytes: Range<usize>) -> Option<&[u8]> {
        for block in blocks_of(&bytes) {
            if !self.block_is_sound.get(block)?.load(Relaxed) && !self.check_block(block) {
                return None;
            }
        }
        self.map.get(self.layout.body_at + bytes.start..self.layout.body_at + bytes.end)
    }

    /// All of a table if it is sound, and else none of it, at the same address. Once queries have
    /// checked half of its blocks this checks the rest, which at most doubles that work.
    pub(crate) fn sound_table(&self, table: usize) -> &[u8] {
        let bytes = &self.layout.tables[table];
        let all = &self.map[self.layout.body_at + bytes.start..][..bytes.len()];
        let blocks = blocks_of(bytes).len();
        let sound = self.sound_blocks[table].load(Relaxed);
        let is_sound = sound == blocks
            || (sound > blocks / 2
                && !self.has_shown_damage()
                && self.checked(bytes.clone()).is_some());
        if is_sound { all } else { &all[..0] }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, offset: usize) {
        prefetch(&self.map, self.layout.body_at.wrapping_add(offset));
    }

    #[cold]
    fn check_block(&self, block: usize) -> bool {
        let from_block = &self.map[self.layout.body_at + block * BLOCK..];
        let found = crc32fast::hash(&from_block[..from_block.len().min(BLOCK)]);
        let is_sound = Some(found) == u32_at(&self.map, self.layout.checksums_at + 4 * block);
        if !is_sound {
            self.has_shown_damage.store(true, Relaxed);
        } else if !self.block_is_sound[block].swap(true, Relaxed) {
            for (table, sound) in self.layout.tables.iter().zip(&self.sound_blocks) {
                if blocks_of(table).contains(&block) {
                    sound.fetch_add(1, Relaxed);
                }
            }
        }
        is_sound
    }
}

#[inline(always)]
fn blocks_of(bytes: &Range<usize>) -> Range<usize> {
    bytes.start / BLOCK..bytes.end.div_ceil(BLOCK)
}

fn open_regular(path: &Path) -> Result<File, Error> {
    // Before opening, which would wait on a pipe.
    if !path.metadata().map_err(io_error)?.is_file() {
        return Err(Error::Invalid("an index must be a regular file".into()));
    }
    File::open(path).map_err(io_error)
}

fn read_header(file: &[u8]) -> Result<Layout, Error> {
    if file.is_empty() || !MAGIC.starts_with(&file[..file.len().min(MAGIC.len())]) {
        return Err(Error::Invalid("it is not an index; `suffixlab index` makes one".into()));
    }
    if cfg!(target_endian = "big") {
        return Err(Error::Invalid("index files need a little-endian machine".into()));
    }
    if let Some(version) = u32_at(file, VERSION_AT).filter(|&version| version > VERSION) {
        return Err(Error::Invalid(format!(
            "it has format version {version}, and this suffixlab reads up to version {VERSION}; upgrade suffixlab"
        )));
    }
    let is_sound = |layout: &Layout| {
        let checksum = file.get(TABLE_COUNT_AT..layout.body_at).map(crc32fast::hash);
        layout.version > 0 && checksum == u32_at(file, CHECKSUM_AT)
    };
    let layout = parse_layout(file).filter(is_sound).ok_or_else(|| {
        Error::Damaged("its header is cut off or does not match its checksum".into())
    })?;
    let found = file.len();
    let expected = layout.body_at.saturating_add(layout.body_len);
    if found != expected {
        let fault = if found < expected { "it is cut off" } else { "it is too long" };
        return Err(Error::Damaged(format!("{fault}: {found} bytes instead of {expected}")));
    }
    Ok(layout)
}

fn parse_layout(file: &[u8]) -> Option<Layout> {
    let size_at =
        |at: usize| usize::try_from(u64::from_le_bytes(*file.get(at..)?.first_chunk()?)).ok();
    let (mut tables, mut body_len) = (Vec::new(), 0usize);
    for table in 0..size_at(TABLE_COUNT_AT)?.min(u8::MAX.into()) {
        let end = body_len.checked_add(size_at(LENGTHS_AT + 8 * table)?)?;
        tables.push(body_len..end);
        body_len = end.checked_next_multiple_of(ALIGNMENT)?;
    }
    let checksums_at = LENGTHS_AT + 8 * tables.len();
    let body_at = (checksums_at + 4 * body_len.div_ceil(BLOCK)).next_multiple_of(ALIGNMENT);
    Some(Layout { version: u32_at(file, VERSION_AT)?, checksums_at, body_at, body_len, tables })
}

fn u32_at(file: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?))
}

/// The tables of a file that are still to be loaded.
pub struct Reader {
    file: Arc<MappedFile>,
    next: usize,
}

impl Reader {
    /// The file, the table's number and its bytes within the body.
    pub(crate) fn next_table(&mut self) -> Option<(Arc<MappedFile>, usize, Range<usize>)> {
        let number = self.next;
        let bytes = self.file.layout.tables.get(number)?.clone();
        self.next += 1;
        Some((Arc::clone(&self.file), number, bytes))
    }
}
