//! The cells of a run, arranged by input and entrant.

use std::collections::HashMap;

use suffixlab_results::stats::{Estimate, estimate_median, geometric_mean, paired_ratio};
use suffixlab_results::{BuilderRecord, Cell, CellKey, CellName, Results, Span, Status};

use crate::format::{exact_size, shown};
use crate::plot::{Colour, xy};

/// A builder with its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Entrant<'a> {
    pub(crate) builder: &'a str,
    pub(crate) k: Option<usize>,
    pub(crate) is_lcp: bool,
    pub(crate) is_on_software: bool,
    pub(crate) threads: usize,
    pub(crate) span: Span,
    pub(crate) budget: Option<u64>,
    pub(crate) colour: Colour,
}

impl Entrant<'_> {
    pub(crate) fn label(&self) -> String {
        label(self.builder, self.k, self.budget, self.threads) + mark(self.span)
    }

    /// For where it is said already which are whole processes.
    pub(crate) fn short_label(&self) -> String {
        label(self.builder, self.k, self.budget, self.threads) + self.mark_within_class()
    }

    /// For where its whole class is said already.
    pub(crate) fn name(&self) -> String {
        self.builder.to_owned() + self.mark_within_class()
    }

    fn mark_within_class(&self) -> &'static str {
        if self.is_process() { "" } else { mark(self.span) }
    }

    /// A program's self-reported build is none: it races with the builders.
    pub(crate) fn is_process(&self) -> bool {
        self.span == Span::WholeProcess
    }

    pub(crate) fn series(&self, style: xy::Style, points: Vec<(f64, f64)>) -> xy::Series {
        xy::Series {
            name: self.label(),
            colour: self.colour,
            hollow: self.threads > 1,
            style,
            points,
            intervals: Vec::new(),
        }
    }

    /// Entrants race only against those that build the same thing with the same threads and
    /// budget, and are timed alike.
    pub(crate) fn class(&self) -> (bool, bool, Option<usize>, usize, Option<u64>) {
        (self.is_process(), self.is_lcp, self.k, self.threads, self.budget)
    }

    /// What it builds.
    pub(crate) fn product(&self) -> String {
        match self.k {
            Some(k) => format!("trees, k = {k}"),
            None if self.is_lcp => "LCP arrays".into(),
            None if self.is_process() => "whole processes".into(),
            None => "suffix arrays".into(),
        }
    }
}

/// What follows a label, so that a program's figures never pass for a builder's.
fn mark(span: Span) -> &'static str {
    match span {
        Span::InProcess => "",
        Span::WholeProcess => " (whole process)",
        Span::SelfReported => " (self-reported)",
    }
}

/// A cell's builder with its options.
pub(crate) fn label_of(cell: &CellName) -> String {
    label(&cell.builder, cell.k, cell.memory_budget_bytes, cell.threads) + mark(cell.span)
}

pub(crate) fn label(
    builder: &str,
    k: Option<usize>,
    budget: Option<u64>,
    threads: usize,
) -> String {
    let k = k.map(|k| format!(", k = {k}")).unwrap_or_default();
    let budget = shown(budget, |bytes| format!(", budget {}", exact_size(bytes)));
    let threads = if threads > 1 { format!(", {threads} threads") } else { String::new() };
    format!("{builder}{k}{budget}{threads}")
}

pub(crate) struct Grid<'a> {
    pub(crate) results: &'a Results,
    pub(crate) inputs: Vec<&'a str>,
    /// Sorted by class.
    pub(crate) entrants: Vec<Entrant<'a>>,
    cells: HashMap<CellKey<'a>, &'a Cell>,
    /// The time of each round, in order.
    rounds: HashMap<CellKey<'a>, Vec<f64>>,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(results: &'a Results) -> Self {
        Self::of(results, results.cells.iter().collect())
    }

    /// The builds alone, and the whole processes.
    pub(crate) fn split(&self) -> [Self; 2] {
        let (processes, builds) =
            self.results.cells.iter().partition(|cell| cell.span == Span::WholeProcess);
        [builds, processes].map(|cells| Self::of(self.results, cells))
    }

    fn of(results: &'a Results, cells: Vec<&'a Cell>) -> Self {
        let (mut inputs, mut entrants) = (Vec::new(), Vec::new());
        for cell in &cells {
            let record = results.run.builders.iter().find(|builder| builder.name == cell.builder);
            let colour = Colour(record.map_or(0, |builder| builder.colour));
            push_new(&mut inputs, cell.input.as_str());
            push_new(
                &mut entrants,
                Entrant {
                    builder: &cell.builder,
                    k: cell.k,
                    is_lcp: record.is_some_and(|builder| builder.builds == "lcp"),
                    is_on_software: record.is_some_and(BuilderRecord::is_on_software),
                    threads: cell.threads,
                    span: cell.span,
                    budget: cell.memory_budget_bytes,
                    colour,
                },
            );
        }
        entrants.sort_by_key(Entrant::class);
        let mut rounds: HashMap<CellKey, Vec<f64>> = HashMap::new();
        let mut samples: Vec<_> = results.samples.iter().collect();
        samples.sort_by_key(|sample| sample.run);
        for sample in samples {
            rounds.entry(sample.key()).or_default().push(sample.ns.max(1) as f64);
        }
        Self {
            rounds,
            results,
            inputs,
            entrants,
            cells: cells.into_iter().map(|cell| (cell.key(), cell)).collect(),
        }
    }

    pub(crate) fn cell(&self, entrant: &Entrant<'a>, input: &'a str) -> Option<&'a Cell> {
        let key =
            (entrant.builder, input, entrant.k, entrant.threads, entrant.budget, entrant.span);
        self.cells.get(&key).copied()
    }

    pub(crate) fn verified(&self, entrant: &Entrant<'a>, input: &'a str) -> Option<&'a Cell> {
        self.cell(entrant, input).filter(|cell| cell.status == Status::Ok)
    }

    /// The cells of one input.
    pub(crate) fn row(&self, input: &'a str) -> impl Iterator<Item = (Entrant<'a>, &'a Cell)> {
        self.entrants.iter().filter_map(move |entrant| Some((*entrant, self.cell(entrant, input)?)))
    }

    /// Zero for a missing input.
    pub(crate) fn len_of(&self, input: &'a str) -> u64 {
        self.row(input).find_map(|(_, cell)| cell.n).unwrap_or(0)
    }

    /// The cell with the lowest median on `input` in the class of `entrant`.
    pub(crate) fn best(&self, entrant: &Entrant, input: &'a str) -> Option<&'a Cell> {
        let rivals = self.entrants.iter().filter(|rival| rival.class() == entrant.class());
        let timed = rivals
            .filter_map(|rival| self.verified(rival, input))
            .filter(|cell| cell.median_ns.is_some());
        timed.min_by_key(|cell| cell.median_ns)
    }

    pub(crate) fn rounds(&self, cell: &'a Cell) -> &[f64] {
        self.rounds.get(&cell.key()).map_or(&[], Vec::as_slice)
    }

    /// The median of a verified cell, in ns.
    pub(crate) fn time(&self, cell: &'a Cell) -> Option<Estimate> {
        let value = cell.median_ns.filter(|_| cell.status == Status::Ok)?.max(1) as f64;
        Some(Estimate::within(value, estimate_median(self.rounds(cell))))
    }

    /// The same in ns a symbol.
    pub(crate) fn time_a_symbol(&self, cell: &'a Cell) -> Option<Estimate> {
        Some(self.time(cell)?.times(1.0 / cell.n.filter(|&n| n > 0)? as f64))
    }

    /// The ratio of two cells' medians. Its interval is from the ratios within each round, in
    /// which a slow minute of the machine cancels out.
    pub(crate) fn ratio(&self, above: &'a Cell, below: &'a Cell) -> Option<Estimate> {
        let value = self.time(above)?.value / self.time(below)?.value;
        let paired = paired_ratio(self.rounds(above), self.rounds(below))
            .filter(|_| above.key() != below.key());
        Some(Estimate::within(value, paired))
    }

    /// For each round that all `cells` have, the geometric mean of their times in it.
    pub(crate) fn mean_of_each_round(&self, cells: &[&'a Cell]) -> Vec<f64> {
        let count = cells.iter().map(|cell| self.rounds(cell).len()).min().unwrap_or(0);
        let mut means = Vec::new();
        for round in 0..count {
            means.extend(geometric_mean(
                &cells.iter().map(|cell| self.rounds(cell)[round]).collect::<Vec<_>>(),
            ));
        }
        means
    }

    /// The fewest rounds that a timed cell has.
    pub(crate) fn fewest_rounds(&self) -> Option<usize> {
        let timed = self.cells.values().filter(|cell| self.time(cell).is_some());
        timed.map(|cell| self.rounds(cell).len()).min()
    }
}

pub(crate) fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
