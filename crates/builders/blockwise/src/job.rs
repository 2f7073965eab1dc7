//! One build: its text is read and its needs are checked, then it runs, then its scratch goes.

use std::borrow::Cow;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use suffixlab_core::{Error, Options};
use suffixlab_disk::{DiskFile, FRAME, Fingerprint, Folder, Held, Keeping, megabytes};
use suffixlab_sequences::{Streamed, Streamer};

use crate::block::{Sink, keeping_sink_errors};
use crate::plan::Plan;
use crate::steps::{SORTING_COST, Steps};
use crate::{Block, Blockwise, Observer, TextSource};

/// For a text's length, the folders that the caller will write to, each with its bytes; or a refusal.
type Outputs<'a> = dyn Fn(u64) -> Result<Vec<(PathBuf, u64)>, Error> + 'a;

/// A build whose text is at hand.
#[doc(hidden)]
pub struct Job {
    request: Blockwise,
    about: Streamed,
    place: Place,
}

enum Place {
    Memory(Vec<u8>),
    Disk { text: DiskFile, folder: Folder, plan: Plan },
}

impl Job {
    /// Reads the text. Too little memory or disk is refused as soon as its length is known.
    pub fn open(
        request: &Blockwise,
        source: &TextSource,
        outputs: &Outputs,
    ) -> Result<Self, Error> {
        request.check()?;
        request.for_len(0).require_memory(0)?;
        let scratch = &request.scratch;
        let memory = TextSource::reading_memory(request.usable_memory());
        let streamer = Streamer { format: source.format, memory, scratch, records: None };
        let explain = |error| {
            let error = TextSource::explain(error, request.overhead());
            // The disk is full before the length is known, so the text is only measured, for the figure.
            if error.io_kind() == Some(ErrorKind::StorageFull)
                && let Some(len) = source.measure(streamer)
                && let Err(refusal) =
                    outputs(len).and_then(|all| request.for_len(len).require_room(len, true, &all))
            {
                return refusal;
            }
            error
        };
        let as_it_is = source.as_it_is(streamer).map_err(explain)?;
        if let Some(len) = as_it_is.as_ref().map(|(file, _)| file.size()).or(source.known_len) {
            request.for_len(len).require_room(len, as_it_is.is_none(), &outputs(len)?)?;
        }

        let mut folder = None;
        let (held, about) = if let Some((file, about)) = as_it_is {
            (Held::of(file, request.most_in_memory())?, about)
        } else if request.is_shared()
            && let Some(key) = source.fingerprint()?
        {
            let folder = folder.insert(Folder::enter(scratch, key, Keeping::ForParts)?);
            let (file, about) = source.shared_copy(key, folder, streamer).map_err(explain)?;
            (Held::Disk(file), about)
        } else {
            source.spool(streamer, request.most_in_memory()).map_err(explain)?
        };

        let len = held.size();
        let request = request.for_len(len);
        request.require_memory(len)?;
        let place = match held {
            Held::Memory(text) if len <= request.most_in_memory() => {
                request.require_disk(0, &outputs(len)?)?;
                Place::Memory(text)
            }
            held => on_disk(&request, held.into_file(scratch)?, folder, &outputs(len)?)?,
        };
        Ok(Self { request, about, place })
    }

    /// The text's length, and how it was read.
    pub fn about(&self) -> &Streamed {
        &self.about
    }

    /// A piece of the text.
    pub fn read(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>, Error> {
        match &self.place {
            Place::Memory(text) => Ok(text[range.start as usize..range.end as usize].into()),
            Place::Disk { text, .. } => text.load(range).map(Cow::from),
        }
    }

    /// What the caller may allocate while the build is not running.
    pub fn spare_memory(&self) -> u64 {
        match &self.place {
            Place::Memory(text) => self.request.usable_memory() - text.len() as u64,
            // No more than a block may take, so that a test's short blocks leave the caller little too.
            Place::Disk { plan, .. } => plan.memory.min(8 * self.request.longest_block()),
        }
    }

    /// Differs between texts. It is the same for all shared parts of one input.
    pub fn fingerprint(&self) -> Fingerprint {
        match &self.place {
            Place::Memory(text) => DiskFile::fingerprint_of(text),
            Place::Disk { folder, .. } => folder.key(),
        }
    }

    /// The scratch folder, for a build on disk.
    pub fn folder(&self) -> Option<PathBuf> {
        match &self.place {
            Place::Memory(_) => None,
            Place::Disk { folder, .. } => Some(folder.path().into()),
        }
    }

    /// Builds, and passes on the sink's own error as it is.
    pub fn run<E: From<Error>>(
        &self,
        observer: &mut dyn Observer,
        sink: &mut dyn FnMut(&Block) -> Result<(), E>,
    ) -> Result<(), E> {
        keeping_sink_errors(sink, &mut |sink| self.run_plainly(observer, sink))
    }

    fn run_plainly(&self, observer: &mut dyn Observer, sink: &mut Sink) -> Result<(), Error> {
        let request = &self.request;
        let steps = match &self.place {
            Place::Memory(text) => {
                observer.expect(Duration::from_nanos((SORTING_COST * text.len() as f64) as u64));
                observer.progress("sorting in memory", 0.0)?;
                let options = Options::default().with_threads(request.threads);
                return request.hand_out(text, &suffixlab_array::kit::sort(text, &options)?, sink);
            }
            Place::Disk { text, folder, plan } => Steps { request, text, folder, plan: *plan },
        };
        let mut ranks = request.ranks(steps.plan.len);
        if ranks.is_empty() {
            return Ok(());
        }
        announce(&steps, observer);
        // Each try makes one file again. More than there are files would mean a failing disk.
        let mut tries_left = 8 * steps.plan.blocks();
        loop {
            match steps.run(&mut ranks, observer, sink) {
                Err(Error::Damaged(damage)) if tries_left > 0 => {
                    observer.note(&format!("{damage}, and is made again"));
                    tries_left -= 1;
                }
                Err(Error::Damaged(damage)) => return Err(Error::Failed(damage)),
                outcome => return outcome,
            }
        }
    }

    /// Removes the scratch files, unless other parts still need them. Call it once the output is safe.
    pub fn finish(self) {
        let Place::Disk { text, folder, .. } = self.place else {
            if !self.request.is_all_memory {
                Folder::sweep(&self.request.scratch);
            }
            return;
        };
        drop(text);
        if self.request.is_shared() {
            let (own, parts) = self.request.part;
            let name = |part: u64| format!("part-{part}-of-{parts}");
            // Without this mark, the folder only stays longer.
            let _ = folder.writer(&name(own), FRAME).and_then(|mark| mark.finish());
            if !(1..=parts).all(|part| folder.has(&name(part))) {
                return;
            }
        }
        folder.remove_all();
    }
}

fn on_disk(
    request: &Blockwise,
    text: DiskFile,
    folder: Option<Folder>,
    outputs: &[(PathBuf, u64)],
) -> Result<Place, Error> {
    let keeping = if request.is_shared() { Keeping::ForParts } else { Keeping::ToResume };
    let (folder, copy_len) = match folder {
        Some(folder) => (folder, text.size()),
        None => (Folder::enter(&request.scratch, text.fingerprint(b"")?, keeping)?, 0),
    };
    let plan = agree_on_plan(request, text.size(), &folder)?;
    let needed = copy_len + plan.scratch_bytes(request.lcp, request.bwt);
    if let Err(refusal) = request.require_disk(needed.saturating_sub(folder.size()), outputs) {
        if (Steps { request, text: &text, folder: &folder, plan }).sorted_blocks() == 0 {
            folder.remove_all();
        }
        return Err(refusal);
    }
    Ok(Place::Disk { text, folder, plan })
}

/// Keeps the blocks of an earlier run if they fit this budget and are not much too short for it.
fn agree_on_plan(request: &Blockwise, len: u64, folder: &Folder) -> Result<Plan, Error> {
    let own = request.plan(len);
    let _claim = folder.claim("plan")?;
    if let Ok(block_len) = folder.reader("plan", 0, FRAME).number()
        && block_len <= request.longest_block()
        && (request.is_shared() || 2 * block_len >= own.block_len)
    {
        return Ok(Plan { block_len, ..own });
    }
    if folder.was_alone() {
        folder.remove_where(&|name| name.starts_with(Plan::FILE_PREFIX));
    }
    let mut file = folder.writer("plan", FRAME)?;
    file.write(&own.block_len.to_le_bytes())?;
    file.finish()?;
    Ok(own)
}

fn announce(steps: &Steps, observer: &mut dyn Observer) {
    let (blocks, sorted) = (steps.plan.blocks(), steps.sorted_blocks());
    let folder = steps.folder.path().display();
    if steps.request.is_all_memory && !steps.request.is_shared() {
        observer.note(&format!(
            "the text does not fit in the available memory, so it is built in {blocks} blocks within {}B, with scratch files in {folder}",
            megabytes(steps.plan.memory)
        ));
    }
    if sorted > 0 && !steps.request.is_shared() {
        observer
            .note(&format!("resuming: {sorted} of {blocks} blocks are already sorted in {folder}"));
    }
}
