//! Ilya Grebnov's libsais, as its crate compiles it.

use libsais_sys::libsais::{libsais, libsais_bwt as bwt, libsais_omp};
use libsais_sys::libsais64::{libsais64, libsais64_omp};
use suffixlab_core::kit::{
    Dense, Machine, TokenVec, checked_token_width, checked_width, with_threads, zeroed,
};
use suffixlab_core::{Builder, Context, Error, Info, Output, Position, SuffixArray, Width};

use crate::calls::{lengths, outcome};
use crate::tokens::{FUNCTIONS, TokenFunctions};

/// From the header in the pinned `libsais-sys`, whose own constant is a release behind.
const VERSION: &str = "2.10.4";

pub(crate) fn version() -> String {
    format!("{VERSION}, by {}", env!("SUFFIXLAB_CC"))
}

/// Sorts into the start of an array that may be longer than the text, with so many threads.
type Sort<P> = fn(&[u8], &mut [P], usize) -> Result<(), Error>;

/// One build of libsais, and one way to call it.
pub(crate) struct Libsais {
    pub(crate) info: Info,
    /// Whether the array gets half as many entries again, which libsais calls `fs`.
    pub(crate) has_room: bool,
    pub(crate) narrow: Sort<u32>,
    pub(crate) wide: Sort<u64>,
    pub(crate) tokens: TokenFunctions,
}

const fn info(name: &'static str, description: &'static str) -> Info {
    Info::new(name, description, "O(n)")
        .parallel_on_own_threads()
        .signed_positions()
        .wrapping(version)
}

pub(crate) const PLAIN: Libsais = Libsais {
    info: info("libsais", "Ilya Grebnov's libsais, in C with OpenMP")
        .sorting_tokens(|tokens, context| PLAIN.sort_tokens(tokens, context)),
    has_room: false,
    narrow,
    wide,
    tokens: FUNCTIONS,
};

pub(crate) const ROOMY: Libsais = Libsais {
    info: info("libsais-fs", "libsais with spare room")
        .needing(1.5, 0.0)
        .sorting_tokens(|tokens, context| ROOMY.sort_tokens(tokens, context)),
    has_room: true,
    ..PLAIN
};

impl Libsais {
    /// The builders of tokens need a bucket for every value up to the greatest, so they get the same
    /// renaming as ours, inside their time. Dense values are passed as they stand, with no copy.
    pub(crate) fn sort_tokens(
        &self,
        tokens: &mut TokenVec,
        context: &mut Context,
    ) -> Result<SuffixArray, Error> {
        let threads = context.threads();
        if checked_token_width(&self.info, tokens.as_tokens(), context)? != Width::U32 {
            let name = self.info.name;
            return Err(Error::Invalid(format!("{name} sorts tokens with 32-bit positions only")));
        }
        context.phase("rename");
        let machine = Machine::new(threads)?;
        let mut dense = with_threads(threads, || Dense::of(tokens.as_tokens(), machine))??;

        context.phase("sort");
        let n = tokens.as_tokens().len();
        // Its author advises six entries for each value of the integer builder.
        let room = if self.has_room { (n / 2).max(6 * dense.alphabet) } else { 0 };
        let mut sa = zeroed((n + room).min(i32::MAX as usize))?;
        match dense.renamed.as_mut().unwrap_or(tokens) {
            TokenVec::U8(text) => (self.narrow)(text, &mut sa, threads)?,
            TokenVec::U16(text) => (self.tokens.short)(text, &mut sa, threads)?,
            TokenVec::U32(text) => {
                (self.tokens.long)(text, dense.alphabet as i32, &mut sa, threads)?
            }
        }
        sa.truncate(n);
        Ok(SuffixArray::U32(sa))
    }
}

impl Builder for Libsais {
    fn info(&self) -> Info {
        self.info
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        let threads = context.threads();
        Ok(Output::SuffixArray(match checked_width(&self.info, text, context.options())? {
            Width::U32 => SuffixArray::U32(self.allocate_and_sort(self.narrow, text, threads)?),
            _ => SuffixArray::U64(self.allocate_and_sort(self.wide, text, threads)?),
        }))
    }
}

impl Libsais {
    fn allocate_and_sort<P: Position>(
        &self,
        sort: Sort<P>,
        text: &[u8],
        threads: usize,
    ) -> Result<Vec<P>, Error> {
        let n = text.len();
        let room = if self.has_room {
            (n / 2).min(suffixlab_core::kit::top_bit::<P>() - 1 - n)
        } else {
            0
        };
        let mut sa = zeroed(n + room)?;
        sort(text, &mut sa, threads)?;
        sa.truncate(n);
        Ok(sa)
    }
}

fn narrow(text: &[u8], sa: &mut [u32], threads: usize) -> Result<(), Error> {
    let (n, spare) = lengths(text, sa)?;
    let (text, sa, counts) = (text.as_ptr(), sa.as_mut_ptr().cast(), std::ptr::null_mut());
    // SAFETY: the text has n symbols, the array n entries and so many spare ones, and counts are optional.
    let code = unsafe {
        if threads > 1 {
            libsais_omp(text, sa, n, spare, counts, threads as i32)
        } else {
            libsais(text, sa, n, spare, counts)
        }
    };
    outcome(code.into())
}

fn wide(text: &[u8], sa: &mut [u64], threads: usize) -> Result<(), Error> {
    let (n, spare) = lengths(text, sa)?;
    let (text, sa, counts) = (text.as_ptr(), sa.as_mut_ptr().cast(), std::ptr::null_mut());
    // SAFETY: as in `narrow`.
    outcome(unsafe {
        if threads > 1 {
            libsais64_omp(text, sa, n, spare, counts, threads as i64)
        } else {
            libsais64(text, sa, n, spare, counts)
        }
    })
}

/// Its Burrows-Wheeler transform and primary index, for tests to compare ours with.
pub fn libsais_bwt(text: &[u8]) -> Option<(Vec<u8>, usize)> {
    let n = i32::try_from(text.len()).ok()?;
    let mut transform = vec![0; text.len()];
    let mut scratch = vec![0; text.len()];
    // SAFETY: all three arrays have n elements, and counts are optional.
    let primary = unsafe {
        bwt(text.as_ptr(), transform.as_mut_ptr(), scratch.as_mut_ptr(), n, 0, std::ptr::null_mut())
    };
    Some((transform, usize::try_from(primary).ok()?))
}
