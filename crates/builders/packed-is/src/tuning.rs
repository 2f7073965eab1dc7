//! The numbers that decide between methods, each with what was measured on either side of it.
//!
//! Times are in nanoseconds a symbol on Zen 3 or Zen 5, for texts of the suites `speed` and `tokens` and others
//! of their kinds. Module `novelty` says what novelty is.

/// A shorter text goes to module `short` even if it is mostly runs, since that has the least to set up.
pub(crate) const TINY_TEXT: usize = 512;

/// Below this length, only a genome has its novelty estimated. The others have too little to
/// gain from it.
pub(crate) const SHORT_TEXT: usize = 1 << 17;

/// A text with fewer LMS suffixes is mostly runs. On a flat image the scans of `sais` leap through
/// them in 1.3, where trains take 10.
pub(crate) const SYMBOLS_FOR_ONE_LMS: usize = 16;

/// The window whose novelty is estimated, in bits of packed bytes. Ties that are longer take more than
/// one round of keys.
pub(crate) const NOVELTY_BITS: usize = 192;

/// Passages are tried below this novelty. They take 11 on 30 copies, and 21 on HTML at 0.08, where
/// phrases take 19.
pub(crate) const NOVELTY_FOR_PASSAGES: f64 = 0.06;

/// Below this, a text that has too many phrases goes to `sais`. On eight near-copies of random bytes,
/// at 0.15, keys are 0.57 times as fast as libsais, and `sais` is level with it. On four, keys are too.
pub(crate) const NOVELTY_OF_COPIES: f64 = 0.25;

/// From this novelty on a genome gets keys, which hold some twenty of its symbols. Sorting its LMS
/// suffixes takes 11 on keys and 13 through phrases at 1.0, but 23 and 13 at 0.7.
pub(crate) const NOVELTY_FOR_KEYS_OF_GENOMES: f64 = 0.85;

/// Above this share of distinct phrases, bytes are sorted on keys. The two are level from 0.11 to 0.18.
pub(crate) const DISTINCT_FOR_KEYS: f64 = 0.14;

/// The same in a short text, whose names go to module `short`. Of sixty slices of 34 kB, the worst is
/// 0.74 times as fast as libsais with a share of 0.14, and level with it from 0.22.
pub(crate) const DISTINCT_FOR_KEYS_OF_SHORT_TEXT: f64 = 0.22;

/// The same for integers, of which a key holds only two or three. Over the whole build, keys are a
/// quarter slower at 0.45, and a fifth faster on words at 0.51.
pub(crate) const DISTINCT_FOR_KEYS_OF_INTEGERS: f64 = 0.5;

/// A small part of the text is enough to decide outside these bounds. With so few repeats nearby as at
/// the second, only distant copies could make up for it, and tables lose those.
pub(crate) const SURELY_FEW_DISTINCT: f64 = 0.21;
pub(crate) const SURELY_MANY_TIMES_THE_SHARE: f64 = 4.0;

/// The scans carry the text along if this share of it is far from any rare symbol. With one rare symbol
/// in 500, they take 8 and those of `sais` 4.
pub(crate) const CLEAN_SHARE_FOR_CARRYING: f64 = 0.9;

/// The shares of followers from which trains pay. One costs as much as two suffixes alone with AVX-512,
/// and as three without. With AVX2 on XML, at 0.85, they take 4.5 and other scans 6.5.
pub(crate) const FOLLOWERS_WITH_AVX512: f64 = 0.57;
pub(crate) const FOLLOWERS_WITHOUT_AVX512: f64 = 0.75;
