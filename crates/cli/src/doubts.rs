//! Notes on patterns that the user can hardly have meant as they are read.

use suffixlab::Index;
use suffixlab_sequences::bases_of;

use crate::output::note;

/// Why a count of 0 may not be what the user asked. Each is a bit of a symbol's entry in [`Doubts`].
const IMPOSSIBLE: u8 = 1;
const UNREAD_CODE: u8 = 2;

/// Counts the doubtful patterns, so that a million reads with an N make one note.
pub(crate) struct Doubts {
    of_symbol: [u8; 256],
    /// For each of the two doubts: the number of patterns, and the first such symbol.
    found: [(usize, u8); 2],
    empty: usize,
}

impl Doubts {
    pub(crate) fn new(index: &Index, reads_codes: bool) -> Self {
        let doubt = |symbol: u8| match bases_of(symbol.to_ascii_uppercase()) {
            _ if !index.is_sequences() || b"*-.".contains(&symbol) => 0,
            _ if !symbol.is_ascii_alphabetic() => IMPOSSIBLE,
            _ if index.is_protein() => 0,
            Some(bases) if bases.len() > 1 && !reads_codes => UNREAD_CODE,
            Some(_) => 0,
            // The text may have any letter, but one that is no code is hardly there.
            None if index.count(&[[symbol]]).is_ok_and(|counts| counts == [0]) => IMPOSSIBLE,
            None => 0,
        };
        Self {
            of_symbol: std::array::from_fn(|symbol| doubt(symbol as u8)),
            found: [(0, 0); 2],
            empty: 0,
        }
    }

    pub(crate) fn examine(&mut self, pattern: &[u8]) {
        self.empty += usize::from(pattern.is_empty());
        let doubts_of = |symbol: u8| self.of_symbol[usize::from(symbol)];
        let all = pattern.iter().fold(0, |all, &symbol| all | doubts_of(symbol));
        for ((count, first), doubt) in self.found.iter_mut().zip([IMPOSSIBLE, UNREAD_CODE]) {
            if all & doubt != 0 && *count == 0 {
                *first =
                    pattern.iter().copied().find(|&symbol| doubts_of(symbol) == doubt).unwrap_or(0);
            }
            *count += usize::from(all & doubt != 0);
        }
    }

    pub(crate) fn tell(&self) {
        let patterns = |count: usize| {
            if count == 1 { "a pattern has".into() } else { format!("{count} patterns have") }
        };
        let [(impossible, symbol), (with_codes, code)] = self.found;
        if impossible > 0 {
            note(&format!(
                "{} a symbol such as `{}`, which cannot occur in these sequences",
                patterns(impossible),
                symbol.escape_ascii()
            ));
        }
        if with_codes > 0 {
            note(&format!(
                "{} an IUPAC code such as `{}`, which matches only itself without --iupac",
                patterns(with_codes),
                char::from(code)
            ));
        }
        if self.empty > 0 {
            note(&format!("{} no symbol, and so no occurrence", patterns(self.empty)));
        }
    }
}
