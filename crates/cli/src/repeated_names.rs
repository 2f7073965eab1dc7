//! Finds the records that share a name.

use std::collections::HashSet;

use suffixlab_disk::{DiskFile, Fingerprint};

use crate::output::note;

pub(crate) struct RepeatedNames {
    seen: HashSet<Fingerprint>,
    most_kept: usize,
    first: Option<String>,
    others: u64,
}

impl RepeatedNames {
    /// Compares each name with the first `most_kept` ones.
    pub(crate) fn among(most_kept: usize) -> Self {
        Self { seen: HashSet::new(), most_kept, first: None, others: 0 }
    }

    pub(crate) fn add(&mut self, name: &str) {
        let fingerprint = DiskFile::fingerprint_of(name.as_bytes());
        if !self.seen.contains(&fingerprint) {
            if self.seen.len() < self.most_kept {
                self.seen.insert(fingerprint);
            }
        } else if self.first.is_none() {
            self.first = Some(name.into());
        } else {
            self.others += 1;
        }
    }

    pub(crate) fn tell(self, input_name: &str) {
        let Some(first) = self.first else { return };
        let others = match self.others {
            0 => String::new(),
            more => format!(", and {more} more repeat a name"),
        };
        note(&format!(
            "{input_name} has more than one record called `{first}`{others}; the output cannot tell them apart"
        ));
    }
}
