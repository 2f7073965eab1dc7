//! The shape that the outputs of `compare`, `history` and `duel` share: the verdict comes first.

use std::collections::BTreeMap;

use suffixlab_results::compare::{Value, Verdict};
use suffixlab_results::{Measure, Remarks};

use crate::document::{Document, Table};
use crate::format::{counted, duration, printable, thousands};

/// A verdict, with what it rests on.
pub struct Judgement {
    /// Without a full stop.
    pub(crate) headline: String,
    pub(crate) details: String,
    pub(crate) table: Option<Table>,
    pub(crate) notes: Vec<String>,
}

impl Judgement {
    /// For a terminal.
    pub fn to_text(&self) -> String {
        let mut text = printable(&format!("{}. {}", self.headline, self.details)) + "\n";
        if let Some(table) = &self.table {
            text += &format!("\n{}", table.to_text());
            if !self.notes.is_empty() {
                text += "\n";
            }
        }
        for note in &self.notes {
            text += &format!("note: {}\n", printable(note));
        }
        text
    }

    /// For a pull request.
    pub fn to_markdown(&self) -> String {
        let mut letters = self.headline.chars();
        let lowered: String =
            letters.next().iter().flat_map(|first| first.to_lowercase()).collect();
        let mut page =
            Document::new("judgement", format!("suffixlab: {lowered}{}", letters.as_str()));
        page.paragraph(&self.details);
        if let Some(table) = &self.table {
            page.table("findings", "", table.clone());
        }
        if !self.notes.is_empty() {
            page.list(self.notes.clone());
        }
        page.to_markdown()
    }

    pub(crate) fn add_to(&self, page: &mut Document) {
        page.heading("Steps and drifts");
        page.paragraph(format!("{}. {}", self.headline, self.details));
        if let Some(table) = &self.table {
            page.table("findings", "The changes that were found.", table.clone());
        }
    }

    /// Call it last: there can be a note for each cell, which would bury the plots.
    pub(crate) fn add_notes(&self, page: &mut Document) {
        if !self.notes.is_empty() {
            page.heading("Notes");
            page.list(self.notes.clone());
        }
    }
}

/// It is "No regression" only if nothing was skipped or left open.
pub(crate) fn headline(regressions: usize, inconclusive: usize, remarks: &Remarks) -> String {
    let mut gaps = Vec::new();
    if inconclusive > 0 {
        gaps.push(format!("{} inconclusive", counted(inconclusive, "change")));
    }
    if !remarks.skipped.is_empty() {
        gaps.push(format!("skipped {}", remarks.skipped.join(", ")));
    }
    let gaps = gaps.join("; ");
    match (regressions, gaps.is_empty()) {
        (0, true) => "No regression".into(),
        (0, false) => format!("Incomplete: {gaps}"),
        (_, true) => counted(regressions, "regression"),
        (_, false) => format!("{}, and incomplete: {gaps}", counted(regressions, "regression")),
    }
}

/// `, time on 2, peak heap on 3`, from the number of cells for each column.
pub(crate) fn coverage(measures: &BTreeMap<&'static str, usize>) -> String {
    let mut text = String::new();
    for (&column, cells) in measures {
        let words = Measure::in_column(column).map_or(column, Measure::words);
        text += &format!(", {words} on {cells}");
    }
    text
}

pub(crate) fn verdict_in_words(verdict: Verdict) -> String {
    match verdict {
        Verdict::Regression => "regression",
        Verdict::Improvement => "improvement",
        Verdict::Inconclusive => "inconclusive",
        Verdict::WithinThreshold => "within threshold",
    }
    .into()
}

/// `time / in-memory` for a time that is scaled.
pub(crate) fn measure_in_words(measure: Measure, reference: Option<&str>) -> String {
    match reference {
        Some(reference) => format!("{} / {reference}", measure.words()),
        None => measure.words().into(),
    }
}

pub(crate) fn value_in_words(value: Value, measure: Measure) -> String {
    match value {
        Value::Word(word) => word.into(),
        Value::Number(ns) if measure == Measure::Time => duration(ns as f64),
        Value::Number(count) => thousands(count),
    }
}

pub(crate) fn change_in_words(percent: f64) -> String {
    format!("{percent:+.1}%")
}
