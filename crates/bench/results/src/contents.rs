//! A result folder in memory.

use std::collections::HashMap;

use crate::{Cell, HeapStep, PhaseTime, Run, Sample};

/// The contents of a result folder.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results {
    /// `run.json`.
    pub run: Run,
    /// `summary.csv`.
    pub cells: Vec<Cell>,
    /// `samples.csv`.
    pub samples: Vec<Sample>,
    /// `phases.csv`.
    pub phases: Vec<PhaseTime>,
    /// `heap.csv`.
    pub heap: Vec<HeapStep>,
}

impl Results {
    /// These results as the continuation of a run that began with `earlier`.
    #[must_use]
    pub fn after(self, mut earlier: Self) -> Self {
        if earlier.cells.is_empty() {
            return self;
        }
        for builder in self.run.builders {
            if !earlier.run.builders.contains(&builder) {
                earlier.run.builders.push(builder);
            }
        }
        for input in self.run.inputs {
            if !earlier.run.inputs.contains(&input) {
                earlier.run.inputs.push(input);
            }
        }
        earlier.run.interrupted = self.run.interrupted;
        earlier.cells.extend(self.cells);
        earlier.samples.extend(self.samples);
        earlier.phases.extend(self.phases);
        earlier.heap.extend(self.heap);
        earlier
    }
}

/// As much of a result folder as a comparison needs: `summary.csv`, and the rest if it is there.
#[derive(Clone, Debug)]
pub struct Stored {
    /// `run.json`.
    pub run: Option<Run>,
    /// `summary.csv`.
    pub cells: Vec<Cell>,
    /// `samples.csv`, or none.
    pub samples: Vec<Sample>,
}

impl Stored {
    /// The logarithms of the times of `cell`, each divided by that of `reference` in the same round.
    pub(crate) fn log_times(&self, cell: &Cell, reference: Option<&Cell>) -> Vec<f64> {
        let rounds_of = |cell: &Cell| -> Vec<(usize, f64)> {
            let key = cell.key();
            let own = self.samples.iter().filter(|sample| sample.key() == key);
            own.map(|sample| (sample.run, (sample.ns.max(1) as f64).ln())).collect()
        };
        let scales: Option<HashMap<usize, f64>> =
            reference.map(|reference| rounds_of(reference).into_iter().collect());
        let mut logs = Vec::new();
        for (round, log) in rounds_of(cell) {
            match &scales {
                None => logs.push(log),
                Some(scales) => logs.extend(scales.get(&round).map(|scale| log - scale)),
            }
        }
        logs
    }
}

impl From<Stored> for Results {
    fn from(Stored { run, cells, samples }: Stored) -> Self {
        Self { run: run.unwrap_or_default(), cells, samples, ..Self::default() }
    }
}
