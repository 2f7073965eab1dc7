use suffixlab_core::Error;
use suffixlab_core::kit::make_room;

use crate::Record;
use crate::catalog::{Catalog, SEPARATOR};

/// What is indexed: a text, and the names of its records.
///
/// ```
/// use suffixlab::Source;
///
/// let source = Source::sequences([("one", "acgt"), ("two", "GGA")])?;
/// assert_eq!(source.text(), b"ACGT$GGA");
/// assert!(source.is_separator(4));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) text: Vec<u8>,
    pub(crate) catalog: Catalog,
}

impl Source {
    /// The longest text, separators included.
    pub const MAX_LEN: u64 = u32::MAX as u64 - 1;

    /// One record of any bytes, which are matched exactly.
    pub fn raw(name: &str, text: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let text = text.into();
        check_len(text.len())?;
        Ok(Self {
            catalog: Catalog::new(&text, false, name.into(), vec![[0, name.len() as u64]]),
            text,
        })
    }

    /// Named sequences, put in upper case and joined by `$`. Empty ones are left out. Letter case
    /// does not matter in a query, and no match spans two of them.
    pub fn sequences(
        records: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Result<Self, Error> {
        let (mut text, mut names, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        for (name, residues) in records {
            let (name, residues) = (name.as_ref(), residues.as_ref());
            if residues.is_empty() {
                continue;
            }
            if residues.contains(&SEPARATOR) {
                return Err(Error::Invalid(format!(
                    "sequence {name} holds `$`, which separates sequences"
                )));
            }
            make_room(&mut text, 1 + residues.len())?;
            text.extend((!entries.is_empty()).then_some(SEPARATOR));
            check_len(text.len() + residues.len())?;
            make_room(&mut names, name.len())?;
            names.extend(name.as_bytes());
            make_room(&mut entries, 1)?;
            entries.push([text.len() as u64, names.len() as u64]);
            text.extend(residues.iter().map(u8::to_ascii_uppercase));
        }
        Ok(Self { catalog: Catalog::new(&text, true, names, entries), text })
    }

    /// The symbols that positions count.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Whether it was made by [`Self::sequences`].
    pub fn is_sequences(&self) -> bool {
        self.catalog.is_sequences()
    }

    /// Whether `position` is between two records.
    pub fn is_separator(&self, position: usize) -> bool {
        self.is_sequences() && self.text.get(position) == Some(&SEPARATOR)
    }

    /// The record that holds `position`.
    pub fn record_at(&self, position: usize) -> Result<Record<'_>, Error> {
        self.catalog.record_at(position)
    }
}

fn check_len(len: usize) -> Result<(), Error> {
    if len as u64 > Source::MAX_LEN {
        Err(Error::too_long("an index", len as u64, Source::MAX_LEN))
    } else {
        Ok(())
    }
}
