//! Brings a text into memory or into a file, whatever it comes from.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use suffixlab_core::Error;
use suffixlab_disk::{DiskFile, FRAME, Fingerprint, Folder, Held, Spool, megabytes};
use suffixlab_sequences::{Format, Shortage, Streamed, Streamer, library_error};

/// Writes a text to a sink.
type Copier<'a> = Box<dyn Fn(Streamer, &mut dyn Write) -> anyhow::Result<Streamed> + 'a>;

/// Where a text comes from.
#[doc(hidden)]
pub struct TextSource<'a> {
    /// Overrides what a file's name or content implies.
    pub format: Option<Format>,
    /// The file, which may serve as the text itself.
    pub file: Option<&'a Path>,
    /// The text's length, if that is known without reading it.
    pub known_len: Option<u64>,
    /// A description and files that together decide the text, if there are such.
    pub origin: Option<(String, Vec<PathBuf>)>,
    /// Reads it.
    pub copy: Copier<'a>,
}

impl<'a> TextSource<'a> {
    /// What reading gets of `usable` memory. The rest is for a text that stays in memory.
    pub fn reading_memory(usable: u64) -> u64 {
        usable / 4 * 3
    }

    /// Adds to a refusal for want of memory the budget that would do, of which `overhead` is not usable.
    pub fn explain(error: anyhow::Error, overhead: u64) -> Error {
        let Some(shortage) = Shortage::behind(&error) else { return library_error(error) };
        let budget =
            megabytes(overhead.saturating_add(shortage.needed.div_ceil(3).saturating_mul(4)));
        Error::Invalid(format!("{error:#}; as a budget, this needs at least {budget}"))
    }

    pub(crate) fn of_bytes(text: &'a [u8]) -> Self {
        let len = text.len() as u64;
        let copy = move |_: Streamer, sink: &mut dyn Write| {
            sink.write_all(text)?;
            Ok(Streamed { len, ..Streamed::default() })
        };
        Self { format: None, file: None, known_len: Some(len), origin: None, copy: Box::new(copy) }
    }

    /// A file of any format.
    pub fn of_file(path: &'a Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self {
            format: None,
            file: Some(path),
            known_len: None,
            origin: Some((name, vec![path.into()])),
            copy: Box::new(move |streamer, sink| streamer.copy_file(path, sink)),
        }
    }

    /// The text: in memory if it has at most `most_in_memory` symbols, and else in a file.
    pub fn hold(
        &self,
        streamer: Streamer,
        most_in_memory: u64,
    ) -> anyhow::Result<(Held, Streamed)> {
        match self.as_it_is(streamer)? {
            Some((file, about)) => Ok((Held::of(file, most_in_memory)?, about)),
            None => self.spool(streamer, most_in_memory),
        }
    }

    /// The file, if its bytes are the text as they stand.
    pub(crate) fn as_it_is(
        &self,
        streamer: Streamer,
    ) -> anyhow::Result<Option<(DiskFile, Streamed)>> {
        let Some(path) = self.file else { return Ok(None) };
        match streamer.as_it_is(path)? {
            Some(about) => Ok(Some((DiskFile::open(path)?, about))),
            None => Ok(None),
        }
    }

    pub(crate) fn spool(
        &self,
        streamer: Streamer,
        most_in_memory: u64,
    ) -> anyhow::Result<(Held, Streamed)> {
        let is_too_long = self.known_len.is_some_and(|len| len > most_in_memory);
        let most_in_memory = if is_too_long { 0 } else { most_in_memory };
        self.copy_into(Held::Memory(Vec::new()), most_in_memory, streamer)
    }

    fn copy_into(
        &self,
        held: Held,
        most_in_memory: u64,
        streamer: Streamer,
    ) -> anyhow::Result<(Held, Streamed)> {
        let mut spool = Spool { held, most_in_memory, scratch: streamer.scratch };
        let about = (self.copy)(streamer, &mut spool)?;
        if let Held::Memory(bytes) = &mut spool.held {
            bytes.shrink_to_fit();
        }
        Ok((spool.held, about))
    }

    /// The text's length, if it can be read once more.
    pub(crate) fn measure(&self, streamer: Streamer) -> Option<u64> {
        let (_, files) = self.origin.as_ref()?;
        if !files.iter().all(|path| path.is_file()) {
            return None;
        }
        (self.copy)(streamer, &mut io::sink()).ok().map(|about| about.len)
    }

    /// Tells the text from any other without decoding it. A pipe has none.
    pub(crate) fn fingerprint(&self) -> Result<Option<Fingerprint>, Error> {
        let Some((description, files)) = &self.origin else { return Ok(None) };
        // Another release may read the same file differently.
        let label = format!("{} {:?} {description}", env!("CARGO_PKG_VERSION"), self.format);
        let mut fingerprint = DiskFile::fingerprint_of(label.as_bytes());
        for path in files {
            if !path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
                return Ok(None);
            }
            fingerprint = DiskFile::open(path)?.fingerprint(&fingerprint.to_le_bytes())?;
        }
        Ok(Some(fingerprint))
    }

    /// The copy of the text in `folder`, whose key is `fingerprint`. The first part makes it.
    pub(crate) fn shared_copy(
        &self,
        fingerprint: Fingerprint,
        folder: &Folder,
        streamer: Streamer,
    ) -> anyhow::Result<(DiskFile, Streamed)> {
        let path = folder.path().join("text");
        let claim = folder.claim("text")?;
        if let Ok((stored, about)) = read_about(folder)
            && let Ok(text) = DiskFile::open(&path)
        {
            drop(claim);
            if text.fingerprint(b"")? == stored {
                return Ok((text, about));
            }
            folder.remove("about");
            return self.shared_copy(fingerprint, folder, streamer);
        }
        // Not written over, since another process may have it open.
        let _ = fs::remove_file(&path);
        let copied = self.copy_into(Held::Disk(DiskFile::create(&path)?), 0, streamer);
        if copied.is_err() {
            let _ = fs::remove_file(&path);
        }
        let (_, about) = copied?;
        if self.fingerprint()? != Some(fingerprint) {
            return Err(Error::Failed("the input changed while it was read".into()).into());
        }
        let text = DiskFile::open(&path)?;
        write_about(text.fingerprint(b"")?, &about, folder)?;
        Ok((text, about))
    }
}

fn write_about(text: Fingerprint, about: &Streamed, folder: &Folder) -> Result<(), Error> {
    let notes = about.notes.join("\n");
    let mut file = folder.writer("about", FRAME)?;
    file.write(&text.to_le_bytes())?;
    for number in [about.len, about.has_records.into(), notes.len() as u64] {
        file.write(&number.to_le_bytes())?;
    }
    file.write(notes.as_bytes())?;
    file.finish()
}

fn read_about(folder: &Folder) -> Result<(Fingerprint, Streamed), Error> {
    let mut file = folder.reader("about", 0, FRAME);
    let mut text = [0; 16];
    file.read(&mut text)?;
    let len = file.number()?;
    let has_records = file.number()? == 1;
    let mut notes = vec![0; file.number()? as usize];
    file.read(&mut notes)?;
    let notes = String::from_utf8_lossy(&notes).lines().map(String::from).collect();
    Ok((Fingerprint::from_le_bytes(text), Streamed { len, has_records, notes, container: None }))
}
