//! The cells of a run, arranged by input and entrant.

use std::collections::HashMap;

use suffixlab_results::{Cell, CellKey, Results, Status};

use crate::plot::{Colour, xy};

/// A builder with its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entrant<'a> {
    pub(crate) builder: &'a str,
    pub(crate) k: Option<usize>,
    pub(crate) is_lcp: bool,
    pub(crate) threads: usize,
    pub(crate) colour: Colour,
}

impl Entrant<'_> {
    pub(crate) fn label(&self) -> String {
        label(self.builder, self.k, self.threads)
    }

    pub(crate) fn series(&self, style: xy::Style, points: Vec<(f64, f64)>) -> xy::Series {
        xy::Series {
            name: self.label(),
            colour: self.colour,
            hollow: self.threads > 1,
            style,
            points,
        }
    }

    /// Entrants race only against those that build the same thing with the same threads.
    pub(crate) fn class(&self) -> (bool, Option<usize>, usize) {
        (self.is_lcp, self.k, self.threads)
    }

    /// What it builds.
    pub(crate) fn product(&self) -> String {
        self.k.map_or(if self.is_lcp { "LCP arrays" } else { "suffix arrays" }.into(), |k| {
            format!("trees, k = {k}")
        })
    }
}

pub(crate) fn label(builder: &str, k: Option<usize>, threads: usize) -> String {
    let k = k.map(|k| format!(", k = {k}")).unwrap_or_default();
    let threads = if threads > 1 { format!(", {threads} threads") } else { String::new() };
    format!("{builder}{k}{threads}")
}

pub(crate) struct Grid<'a> {
    pub(crate) results: &'a Results,
    pub(crate) inputs: Vec<&'a str>,
    /// Sorted by class.
    pub(crate) entrants: Vec<Entrant<'a>>,
    cells: HashMap<CellKey<'a>, &'a Cell>,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(results: &'a Results) -> Self {
        let (mut inputs, mut entrants) = (Vec::new(), Vec::new());
        for cell in &results.cells {
            let record = results.run.builders.iter().find(|builder| builder.name == cell.builder);
            let colour = Colour(record.map_or(0, |builder| builder.colour));
            push_new(&mut inputs, cell.input.as_str());
            push_new(
                &mut entrants,
                Entrant {
                    builder: &cell.builder,
                    k: cell.k,
                    is_lcp: record.is_some_and(|builder| builder.builds == "lcp"),
                    threads: cell.threads,
                    colour,
                },
            );
        }
        entrants.sort_by_key(Entrant::class);
        Self {
            results,
            inputs,
            entrants,
            cells: results.cells.iter().map(|cell| (cell.key(), cell)).collect(),
        }
    }

    pub(crate) fn cell(&self, entrant: &Entrant<'a>, input: &'a str) -> Option<&'a Cell> {
        self.cells.get(&(entrant.builder, input, entrant.k, entrant.threads)).copied()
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

    /// The lowest median on `input` in the class of `entrant`.
    pub(crate) fn best_ns(&self, entrant: &Entrant, input: &'a str) -> Option<f64> {
        let rivals = self.entrants.iter().filter(|rival| rival.class() == entrant.class());
        rivals
            .filter_map(|rival| self.verified(rival, input)?.median_ns)
            .min()
            .map(|ns| ns.max(1) as f64)
    }
}

pub(crate) fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
