//! The libraries that suffixlab is measured against, as builders.
//!
//! The C libraries write into an array from the same allocation routine as every other builder's. The
//! feature `link` compiles them, and needs CMake, a C compiler and OpenMP. `caps-sa` adds that crate.

#[cfg(feature = "link")]
mod calls;
#[cfg(feature = "caps-sa")]
mod caps_sa;
#[cfg(clang)]
mod clang;
#[cfg(feature = "link")]
mod divsufsort;
#[cfg(feature = "link")]
mod lcp;
#[cfg(feature = "link")]
mod libsais;
#[cfg(feature = "link")]
mod tokens;
#[cfg(feature = "link")]
pub mod unbwt;

#[cfg(feature = "link")]
pub use crate::libsais::libsais_bwt;
use suffixlab_core::Builder;

/// Without the library, there is no transform of its making.
#[cfg(not(feature = "link"))]
pub fn libsais_bwt(_text: &[u8]) -> Option<(Vec<u8>, usize)> {
    None
}

/// The C peers' names, known even when they are not compiled in.
pub const NAMES: [&str; 7] = [
    "divsufsort",
    "libsais",
    "lcp-libsais",
    "libsais-fs",
    "libsais-clang",
    "libsais-clang-fs",
    "lcp-libsais-clang",
];

/// The peers that are compiled in.
pub const BUILDERS: &[&dyn Builder] = &[
    #[cfg(feature = "link")]
    &divsufsort::Divsufsort,
    #[cfg(feature = "link")]
    &libsais::PLAIN,
    #[cfg(feature = "link")]
    &lcp::LIBSAIS_LCP,
];

/// Other builds of libsais, other ways to call it, and caps-sa.
pub const VARIANTS: &[&dyn Builder] = &[
    #[cfg(feature = "link")]
    &libsais::ROOMY,
    #[cfg(clang)]
    &clang::PLAIN,
    #[cfg(clang)]
    &clang::ROOMY,
    #[cfg(clang)]
    &clang::LCP,
    #[cfg(feature = "caps-sa")]
    &caps_sa::MERGING,
    #[cfg(feature = "caps-sa")]
    &caps_sa::SAMPLING,
];

/// The bindings trust the lengths that they are given, or panic on them.
#[cfg(feature = "link")]
fn check_lengths<P>(
    name: &'static str,
    text: &[u8],
    sa: &[P],
) -> Result<(), suffixlab_core::Error> {
    use suffixlab_core::Error;

    if sa.len() != text.len() {
        return Err(Error::Invalid("the array must be as long as the text".into()));
    }
    if size_of::<P>() == 4 && i32::try_from(text.len()).is_err() {
        return Err(Error::too_long(name, text.len() as u64, i32::MAX as u64));
    }
    Ok(())
}
