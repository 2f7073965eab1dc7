//! Writes an index file: from tables in memory, or piece by piece in any order.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use crate::file::{ALIGNMENT, BLOCK, CHECKSUM_AT, MAGIC, TABLE_COUNT_AT};

/// Writes a file of these tables.
pub fn write(version: u32, tables: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
    let body = || tables.iter().flat_map(|&table| [table, padding(table.len())]);
    let lens: Vec<u64> = tables.iter().map(|table| table.len() as u64).collect();
    out.write_all(&header(version, &lens, &block_checksums(body()))?)?;
    for piece in body() {
        out.write_all(piece)?;
    }
    Ok(())
}

/// Where the tables of a file lie, whose lengths are known before their contents.
pub struct Outline {
    version: u32,
    lens: Vec<u64>,
    /// In the file: each table's start, and then the end.
    starts: Vec<u64>,
}

impl Outline {
    /// For tables of so many bytes.
    pub fn new(version: u32, lens: Vec<u64>) -> Self {
        let mut starts = vec![0];
        let mut body_len = 0;
        for len in &lens {
            body_len += len.next_multiple_of(ALIGNMENT as u64);
            starts.push(body_len);
        }
        let fields = TABLE_COUNT_AT + 8 * (1 + lens.len());
        let checksums = 4 * body_len.div_ceil(BLOCK as u64);
        let body_at = (fields as u64 + checksums).next_multiple_of(ALIGNMENT as u64);
        for start in &mut starts {
            *start += body_at;
        }
        Self { version, lens, starts }
    }

    /// The bytes of the file.
    pub fn file_len(&self) -> u64 {
        self.starts[self.lens.len()]
    }

    /// Writes a piece of a table to `file`, which was empty at first.
    pub fn write(
        &self,
        mut file: &File,
        table: usize,
        offset: u64,
        bytes: &[u8],
    ) -> io::Result<()> {
        if self.lens.get(table).is_none_or(|&len| offset + bytes.len() as u64 > len) {
            return Err(io::Error::other("a table is longer than it was planned"));
        }
        file.seek(SeekFrom::Start(self.starts[table] + offset))?;
        file.write_all(bytes)
    }

    /// Writes a whole table.
    pub fn copy(&self, mut file: &File, table: usize, bytes: &mut dyn Read) -> io::Result<()> {
        file.seek(SeekFrom::Start(self.starts[table]))?;
        io::copy(&mut bytes.take(self.lens[table]), &mut file).map(drop)
    }

    /// Reads the tables back for their checksums, and writes the header.
    pub fn seal(&self, mut file: &File) -> io::Result<()> {
        file.set_len(self.file_len())?;
        file.seek(SeekFrom::Start(self.starts[0]))?;
        let mut checksums = Vec::new();
        let mut buffer = vec![0; 8 * BLOCK];
        for start in (self.starts[0]..self.file_len()).step_by(buffer.len()) {
            let len = (self.file_len() - start).min(buffer.len() as u64) as usize;
            file.read_exact(&mut buffer[..len])?;
            checksums.extend(buffer[..len].chunks(BLOCK).map(crc32fast::hash));
        }
        file.rewind()?;
        file.write_all(&header(self.version, &self.lens, &checksums)?)
    }
}

fn padding(len: usize) -> &'static [u8] {
    &[0; ALIGNMENT][..len.next_multiple_of(ALIGNMENT) - len]
}

fn header(version: u32, lens: &[u64], checksums: &[u32]) -> io::Result<Vec<u8>> {
    if cfg!(target_endian = "big") {
        return Err(io::Error::other("index files need a little-endian machine"));
    }
    let mut header = [&MAGIC[..], &version.to_le_bytes(), &[0; 4]].concat();
    header.extend((lens.len() as u64).to_le_bytes());
    header.extend(lens.iter().flat_map(|len| len.to_le_bytes()));
    header.extend(checksums.iter().flat_map(|checksum| checksum.to_le_bytes()));
    header.extend(padding(header.len()));
    let checksum = crc32fast::hash(&header[TABLE_COUNT_AT..]);
    header[CHECKSUM_AT..TABLE_COUNT_AT].copy_from_slice(&checksum.to_le_bytes());
    Ok(header)
}

fn block_checksums<'a>(pieces: impl Iterator<Item = &'a [u8]>) -> Vec<u32> {
    let mut checksums = Vec::new();
    let mut hasher = crc32fast::Hasher::new();
    let mut filled = 0;
    for mut piece in pieces {
        while !piece.is_empty() {
            let (taken, rest) = piece.split_at(piece.len().min(BLOCK - filled));
            hasher.update(taken);
            (piece, filled) = (rest, (filled + taken.len()) % BLOCK);
            if filled == 0 {
                checksums.push(std::mem::take(&mut hasher).finalize());
            }
        }
    }
    if filled > 0 {
        checksums.push(hasher.finalize());
    }
    checksums
}
