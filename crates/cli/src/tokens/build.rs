//! `build --symbols`.

use std::io::{self, Write};

use anyhow::{Context as _, Result, anyhow};
use suffixlab::{Blockwise, Context, Error, Info, Options, SuffixArray};
use suffixlab_array::kit::trusting_token_lcp;
use suffixlab_blockwise::{Job, TextSource};
use suffixlab_core::kit::{Tokens, check_memory};
use suffixlab_input::Input;

use crate::arguments::{FormatArgument, tell_remarks};
use crate::array_writer::{Array, ArrayWriter};
use crate::build_progress::{BuildProgress, conclude};

/// The arrays are written this many entries at a time.
const BATCH: usize = 1 << 14;

pub(crate) fn in_memory(
    builder: Info,
    input: &Input,
    format: &FormatArgument,
    threads: usize,
    mut writer: ArrayWriter,
) -> Result<()> {
    let sort = builder.token_sorter().with_context(|| {
        format!("{} sorts bytes only; with --symbols, use packed-is or sais", builder.name)
    })?;
    let mut tokens = format.load_tokens(input)?;
    let n = tokens.as_tokens().len() as u64;
    writer.needs(n, 0..n)?;
    let mut context = Context::new(Options::default().with_threads(threads));
    let sa = sort(&mut tokens, &mut context).map_err(with_hint)?;
    let mut lcp = SuffixArray::U32(Vec::new());
    if writer.writes(Array::Lcp) {
        lcp = lcp_of(tokens.as_tokens(), &sa, threads).map_err(with_hint)?;
    }

    let mut positions = sa.iter().map(|position| position as u64);
    let mut values = lcp.iter().map(|value| value as u64);
    for _ in (0..sa.len()).step_by(BATCH) {
        let positions: Vec<u64> = positions.by_ref().take(BATCH).collect();
        let values: Vec<u64> = values.by_ref().take(BATCH).collect();
        writer.write_numbers(&positions, &values)?;
    }
    Ok(writer.finish()?)
}

fn lcp_of(tokens: Tokens, sa: &SuffixArray, threads: usize) -> Result<SuffixArray, Error> {
    check_memory("the LCP array", (sa.as_bytes().len() + 2 * sa.len()) as u64)?;
    match sa {
        SuffixArray::U32(sa) => trusting_token_lcp(tokens, sa, threads).map(SuffixArray::U32),
        SuffixArray::U64(sa) => trusting_token_lcp(tokens, sa, threads).map(SuffixArray::U64),
    }
}

fn with_hint(error: Error) -> anyhow::Error {
    match error {
        Error::OutOfMemory(_) => anyhow!("{error}; --memory SIZE builds on disk"),
        _ => error.into(),
    }
}

/// Big-endian tokens compare as their bytes do. So all suffixes of those bytes are sorted, and the
/// ones that start at a token are kept.
pub(crate) fn within_budget(
    request: &Blockwise,
    input: &Input,
    format: &FormatArgument,
    mut writer: ArrayWriter,
) -> Result<()> {
    let width = input.symbols().width();
    let source = TextSource {
        format: format.format(),
        file: None,
        known_len: None,
        origin: None,
        copy: Box::new(|streamer, sink| input.copy_to(streamer, &mut BigEndian { sink, width })),
    };
    let width = width as u64;
    let job = Job::open(request, &source, &|len| writer.needs(len / width, 0..len / width))?;
    tell_remarks(input, &job.about().notes);

    let (mut positions, mut values) = (Vec::new(), Vec::new());
    // The least LCP value since the last suffix that was kept.
    let mut shared = 0;
    let outcome = job.run::<anyhow::Error>(&mut BuildProgress::new(), &mut |block| {
        positions.clear();
        values.clear();
        for (rank, &position) in block.positions.iter().enumerate() {
            shared = block.lcp.get(rank).map_or(0, |&value| value.min(shared));
            if position & (width - 1) == 0 {
                positions.push(position / width);
                values.push(shared / width);
                shared = u64::MAX;
            }
        }
        Ok(writer.write_numbers(&positions, &values)?)
    });
    let outcome = outcome.and_then(|()| Ok(writer.finish()?));
    conclude(job, &outcome);
    outcome
}

/// Turns round the bytes of each token. Every write is of whole tokens.
struct BigEndian<'a> {
    sink: &'a mut dyn Write,
    width: usize,
}

impl Write for BigEndian<'_> {
    fn write(&mut self, tokens: &[u8]) -> io::Result<usize> {
        assert!(tokens.len().is_multiple_of(self.width));
        let mut turned = tokens.to_vec();
        for token in turned.chunks_exact_mut(self.width) {
            token.reverse();
        }
        self.sink.write_all(&turned)?;
        Ok(tokens.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
