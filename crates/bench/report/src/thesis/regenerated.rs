//! The tables of the theses, made again from a run.

use super::published::Source;
use crate::document::{Document, Table};

/// A table that also stands alone, ready for every format.
pub(super) struct Regenerated {
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    /// Without a number, since LaTeX numbers its tables itself.
    pub(super) caption: String,
    pub(super) method: &'static str,
    pub(super) findings: Vec<String>,
    pub(super) table: Table,
    /// What a terminal gets in place of a table too wide for it.
    pub(super) terminal: Option<String>,
    pub(super) csv: Vec<u8>,
}

impl Regenerated {
    pub(super) fn add_to(&self, page: &mut Document) {
        page.paragraph(self.method);
        page.list(self.findings.clone());
        page.table(self.name.trim_start_matches("table-"), &self.caption, self.table.clone());
    }

    pub(super) fn add_section(&self, page: &mut Document) {
        page.heading(self.title);
        self.add_to(page);
    }

    pub(super) fn to_files(&self) -> Vec<(String, Vec<u8>)> {
        let mut alone = Document::new(self.name, self.title);
        self.add_to(&mut alone);
        let mut files = alone.to_files();
        files.push((format!("{}.csv", self.name), self.csv.clone()));
        files.push((
            format!("{}.tex", self.name),
            self.table.to_latex(&self.caption, self.name).into(),
        ));
        files
    }

    pub(super) fn to_text(&self) -> String {
        let table = self.terminal.clone().unwrap_or_else(|| self.table.to_text());
        format!("{}\n{}\n{}\n", self.title, table, self.findings.join("\n"))
    }
}

pub(super) fn marked_name(name: &str, source: Source) -> String {
    format!("{name}{}", if source == Source::StandIn { " *" } else { "" })
}

/// Four decimals are enough for a CSV file.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

pub(super) fn two_places(value: Option<f64>) -> String {
    crate::format::shown(value, |value| format!("{value:.2}"))
}
