//! How much work a group gets before it is left to the reduced problem. That costs about 100 ns for
//! each suffix: as much as eight rounds, or as reading 2 kB.

/// Rounds of keys. Source code takes three in the mean.
pub(super) const MOST_ROUNDS: u8 = 24;

/// The same where only the order of the phrases is wanted.
pub(super) const ROUNDS_FOR_PHRASES: u8 = 3;

/// The bytes of matches that each record earns its thread the reading of.
pub(super) const RATION_BYTES: usize = 128;

/// A match that overlaps itself is a tandem repeat. It is not followed past so many bytes, if those
/// are more than so many periods.
pub(super) const LONGEST_TANDEM: usize = 2048;
pub(super) const MOST_PERIODS: usize = 32;
