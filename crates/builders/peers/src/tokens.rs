//! libsais's 16-bit and integer builders.
//!
//! They need a bucket for every value up to the greatest, so they get the same renaming as our
//! builders, inside their time. Dense values are passed as they stand, with no copy.

use libsais_sys::libsais::{libsais_int, libsais_int_omp};
use libsais_sys::libsais16::{libsais16, libsais16_omp};
use suffixlab_core::kit::{Dense, Machine, TokenVec, checked_token_width, with_threads, zeroed};
use suffixlab_core::{Context, Error, SuffixArray, Width};

use crate::libsais::{Libsais, lengths, outcome};

/// Sorts into the start of an array that may be longer than the text, with so many threads.
type SortShort = fn(&[u16], &mut [u32], usize) -> Result<(), Error>;

/// The same for tokens that are below the second argument.
type SortLong = fn(&mut [u32], i32, &mut [u32], usize) -> Result<(), Error>;

/// One build's functions for tokens.
pub(crate) struct TokenFunctions {
    pub(crate) short: SortShort,
    pub(crate) long: SortLong,
}

pub(crate) const FUNCTIONS: TokenFunctions = TokenFunctions { short, long };

impl Libsais {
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

fn short(text: &[u16], sa: &mut [u32], threads: usize) -> Result<(), Error> {
    let (n, spare) = lengths(text, sa)?;
    let (text, sa, counts) = (text.as_ptr(), sa.as_mut_ptr().cast(), std::ptr::null_mut());
    // SAFETY: the text has n symbols, the array n entries and so many spare ones, and counts are optional.
    let code = unsafe {
        if threads > 1 {
            libsais16_omp(text, sa, n, spare, counts, threads as i32)
        } else {
            libsais16(text, sa, n, spare, counts)
        }
    };
    outcome(code.into())
}

fn long(text: &mut [u32], alphabet: i32, sa: &mut [u32], threads: usize) -> Result<(), Error> {
    let (n, spare) = lengths(text, sa)?;
    let (text, sa) = (text.as_mut_ptr().cast(), sa.as_mut_ptr().cast());
    // SAFETY: as in `short`. The text may be written to, and `Dense` has found it within the alphabet.
    let code = unsafe {
        if threads > 1 {
            libsais_int_omp(text, sa, n, alphabet, spare, threads as i32)
        } else {
            libsais_int(text, sa, n, alphabet, spare)
        }
    };
    outcome(code.into())
}
