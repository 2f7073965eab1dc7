//! An index as the source of a text, and its check within a budget.

use std::io::Write;
use std::path::Path;

use suffixlab_blockwise::{Blockwise, Observer, TextSource};
use suffixlab_core::Error;
use suffixlab_core::kit::zeroed;
use suffixlab_disk::DiskFile;
use suffixlab_fm::FmIndex;
use suffixlab_sequences::{SEPARATOR, Shortage, Streamed, Streamer};

use super::{IndexJob, PIECE, cannot_write};
use crate::Index;
use crate::kinds::Tables;

type Visit<'a> = dyn FnMut(usize, &[u8]) -> anyhow::Result<()> + 'a;

#[doc(hidden)]
impl Index {
    /// The text and the records of the index at `path`, which is open only while they are read.
    pub fn text_source(path: &Path) -> Result<TextSource<'_>, Error> {
        let copy = move |streamer: Streamer, sink: &mut dyn Write| {
            Self::open(path)?.copy_text(streamer, sink)
        };
        let known_len = Some(Self::open(path)?.text_len() as u64);
        Ok(TextSource { format: None, file: None, known_len, origin: None, copy: Box::new(copy) })
    }

    /// The name of its one record, if its text is raw.
    pub fn raw_name(&self) -> Result<String, Error> {
        if self.is_sequences() { Ok(String::new()) } else { Ok(self.catalog.name(0)?.into()) }
    }

    /// Whether a build within a budget gives this index.
    pub fn is_streamed(&self) -> bool {
        self.tables.format_version() == 2
    }

    /// Checks every checksum of the index at `path`, builds it again from its text within `budget`,
    /// and compares the two files.
    pub fn verify_file(
        path: &Path,
        budget: &Blockwise,
        observer: &mut dyn Observer,
    ) -> Result<(), Error> {
        let index = Self::open(path)?;
        index.check_checksums()?;
        let (name, kind) = (index.raw_name()?, index.kind());
        drop(index);
        let scratch = budget.scratch();
        let build = IndexJob::open(budget, &Self::text_source(path)?, &name, kind, scratch)?;
        let rebuilt = DiskFile::unnamed(scratch)?;
        build.write(rebuilt.as_file(), observer)?;
        build.job.finish();

        let stored = DiskFile::open(path)?;
        let len = rebuilt.as_file().metadata().map_err(cannot_write)?.len();
        let differs = || Error::Damaged("its tables are not those of its text".into());
        if len != stored.size() {
            return Err(differs());
        }
        for start in (0..len).step_by(PIECE as usize) {
            let piece = start..len.min(start + PIECE);
            if stored.load(piece.clone())? != rebuilt.load(piece)? {
                return Err(differs());
            }
        }
        Ok(())
    }
}

impl Index {
    /// The records' starts are taken from the text, so that a check finds wrong ones.
    fn copy_text(&self, streamer: Streamer, sink: &mut dyn Write) -> anyhow::Result<Streamed> {
        let mut records = 0;
        let mut add_record = |start: usize| {
            if let Some(add) = streamer.records.filter(|_| self.is_sequences()) {
                add(self.catalog.name(records)?, start as u64)?;
                records += 1;
            }
            Ok::<(), Error>(())
        };
        if self.text_len() > 0 {
            add_record(0)?;
        }
        self.for_each_piece(streamer.memory, &mut |start, piece| {
            for offset in memchr::memchr_iter(SEPARATOR, piece) {
                add_record(start + offset + 1)?;
            }
            Ok(sink.write_all(piece)?)
        })?;
        let has_records = self.is_sequences();
        Ok(Streamed { len: self.text_len() as u64, has_records, ..Streamed::default() })
    }

    /// Passes on the text in pieces, each with its start, within `memory`.
    fn for_each_piece(&self, memory: u64, visit: &mut Visit) -> anyhow::Result<()> {
        let text = match &self.tables {
            Tables::Esa(esa) => &esa.suffixes.text,
            Tables::Lean(lean) => &lean.suffixes.text,
            Tables::Trust(trust) => &trust.text,
            Tables::Fm(fm) => return self.restore_pieces(fm, memory, visit),
        };
        for start in (0..self.text_len()).step_by(PIECE as usize) {
            visit(start, self.sound(text.window(start, PIECE as usize))?)?;
            self.release_pages();
        }
        Ok(())
    }

    /// This reads all over the index, which must therefore fit in `memory`.
    fn restore_pieces(&self, fm: &FmIndex, memory: u64, visit: &mut Visit) -> anyhow::Result<()> {
        let piece_len = fm.piece_len();
        let needed = self.file_len() + piece_len as u64;
        let shortage = Shortage::new("restoring the text of an fm index", needed);
        anyhow::ensure!(shortage.needed <= memory, shortage);
        for start in (0..self.text_len()).step_by(piece_len) {
            let mut piece = zeroed(piece_len.min(self.text_len() - start))?;
            self.sound(fm.restore(start, &mut piece))?;
            visit(start, &piece)?;
        }
        Ok(())
    }
}
