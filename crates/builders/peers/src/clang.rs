//! libsais as Clang compiles it for this CPU, with 32-bit positions.

use suffixlab_core::kit::{LcpBuilder, zeroed};
use suffixlab_core::{Error, Info, Position};

use crate::calls::{lengths, outcome};
use crate::libsais::Libsais;
use crate::tokens::TokenFunctions;

unsafe extern "C" {
    safe fn suffixlab_clang_fits_cpu() -> i32;
    fn suffixlab_clang_sort(text: *const u8, sa: *mut u32, n: i32, spare: i32) -> i32;
    fn suffixlab_clang_sort16(text: *const u16, sa: *mut u32, n: i32, spare: i32) -> i32;
    fn suffixlab_clang_sort32(
        text: *mut u32,
        sa: *mut u32,
        n: i32,
        alphabet: i32,
        spare: i32,
    ) -> i32;
    fn suffixlab_clang_lcp(
        text: *const u8,
        sa: *const u32,
        permuted: *mut u32,
        lcp: *mut u32,
        n: i32,
    ) -> i32;
}

#[cfg(clang_threads)]
unsafe extern "C" {
    fn suffixlab_clang_sort_omp(
        text: *const u8,
        sa: *mut u32,
        n: i32,
        spare: i32,
        threads: i32,
    ) -> i32;
    fn suffixlab_clang_sort16_omp(
        text: *const u16,
        sa: *mut u32,
        n: i32,
        spare: i32,
        threads: i32,
    ) -> i32;
    fn suffixlab_clang_sort32_omp(
        text: *mut u32,
        sa: *mut u32,
        n: i32,
        alphabet: i32,
        spare: i32,
        threads: i32,
    ) -> i32;
}

const fn sorter_info(name: &'static str, description: &'static str) -> Info {
    let info = info(name, description);
    if cfg!(clang_threads) { info.parallel_on_own_threads() } else { info }
}

const fn info(name: &'static str, description: &'static str) -> Info {
    Info::new(name, description, "O(n)")
        .limited_to(i32::MAX as u64)
        .wrapping(|| env!("SUFFIXLAB_CLANG_BUILD").into())
}

pub(crate) const PLAIN: Libsais = Libsais {
    info: sorter_info("libsais-clang", "libsais, built for this CPU")
        .sorting_tokens(|tokens, context| PLAIN.sort_tokens(tokens, context)),
    has_room: false,
    narrow: sort,
    wide: sort_and_widen,
    tokens: TokenFunctions { short: sort_short, long: sort_long },
};

pub(crate) const ROOMY: Libsais = Libsais {
    info: sorter_info("libsais-clang-fs", "libsais, built for this CPU, with spare room")
        .needing(1.5, 0.0)
        .sorting_tokens(|tokens, context| ROOMY.sort_tokens(tokens, context)),
    has_room: true,
    ..PLAIN
};

pub(crate) const LCP: LcpBuilder = LcpBuilder::new(
    info("lcp-libsais-clang", "lcp-libsais, built for this CPU"),
    &PLAIN,
    lcp,
    lcp_and_widen,
);

pub(crate) fn check_cpu() -> Result<(), Error> {
    if suffixlab_clang_fits_cpu() == 0 {
        return Err(Error::Invalid(
            "this peer was built for vector instructions that are not available here".into(),
        ));
    }
    Ok(())
}

fn sort(text: &[u8], sa: &mut [u32], threads: usize) -> Result<(), Error> {
    check_cpu()?;
    let (n, spare) = lengths(text, sa)?;
    let (text, sa) = (text.as_ptr(), sa.as_mut_ptr());
    // SAFETY: the text has n symbols, and the array n entries and so many spare ones.
    let code = unsafe {
        match threads {
            #[cfg(clang_threads)]
            2.. => suffixlab_clang_sort_omp(text, sa, n, spare, threads as i32),
            _ => suffixlab_clang_sort(text, sa, n, spare),
        }
    };
    outcome(code.into())
}

fn sort_short(text: &[u16], sa: &mut [u32], threads: usize) -> Result<(), Error> {
    check_cpu()?;
    let (n, spare) = lengths(text, sa)?;
    let (text, sa) = (text.as_ptr(), sa.as_mut_ptr());
    // SAFETY: as in `sort`.
    let code = unsafe {
        match threads {
            #[cfg(clang_threads)]
            2.. => suffixlab_clang_sort16_omp(text, sa, n, spare, threads as i32),
            _ => suffixlab_clang_sort16(text, sa, n, spare),
        }
    };
    outcome(code.into())
}

fn sort_long(text: &mut [u32], alphabet: i32, sa: &mut [u32], threads: usize) -> Result<(), Error> {
    check_cpu()?;
    let (n, spare) = lengths(text, sa)?;
    let (text, sa) = (text.as_mut_ptr(), sa.as_mut_ptr());
    // SAFETY: as in `sort`. The text may be written to, and `Dense` has found it within the alphabet.
    let code = unsafe {
        match threads {
            #[cfg(clang_threads)]
            2.. => suffixlab_clang_sort32_omp(text, sa, n, alphabet, spare, threads as i32),
            _ => suffixlab_clang_sort32(text, sa, n, alphabet, spare),
        }
    };
    outcome(code.into())
}

/// What libsais's own 64-bit function does with a text this short.
fn sort_and_widen(text: &[u8], sa: &mut [u64], threads: usize) -> Result<(), Error> {
    let mut narrow = zeroed(sa.len().min(i32::MAX as usize))?;
    sort(text, &mut narrow, threads)?;
    for (wide, position) in sa.iter_mut().zip(narrow) {
        *wide = position.into();
    }
    Ok(())
}

/// # Safety
///
/// `sa` is the suffix array of `text`: libsais reads wherever its entries point.
unsafe fn lcp(text: &[u8], sa: &[u32], _threads: usize) -> Result<Vec<u32>, Error> {
    check_cpu()?;
    let (n, _) = lengths(text, sa)?;
    let mut permuted: Vec<u32> = zeroed(text.len())?;
    let mut lcp: Vec<u32> = zeroed(text.len())?;
    // SAFETY: all four arrays have n elements, and the caller vouches for `sa`.
    let code = unsafe {
        suffixlab_clang_lcp(text.as_ptr(), sa.as_ptr(), permuted.as_mut_ptr(), lcp.as_mut_ptr(), n)
    };
    outcome(code.into()).map(|()| lcp)
}

/// # Safety
///
/// As for [`lcp`].
unsafe fn lcp_and_widen(text: &[u8], sa: &[u64], threads: usize) -> Result<Vec<u64>, Error> {
    let narrow: Vec<u32> = sa.iter().map(|position| u32::new(position.get())).collect();
    // SAFETY: these are the same entries, or else the text is too long and is refused.
    let values = unsafe { lcp(text, &narrow, threads) }?;
    Ok(values.into_iter().map(u64::from).collect())
}
