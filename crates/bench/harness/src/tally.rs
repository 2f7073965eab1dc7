//! Collects one cell's measurements and turns them into rows.

use suffixlab_results::{
    Cell, FORMAT_VERSION, InputRecord, PhaseTime, Results, Sample, Settings, Span, Status, stats,
};

use crate::plan::Entrant;
use crate::program::Usage;
use crate::protocol::{Failure, Outcome, Reading, Request, Task, Timing};

pub(crate) struct Tally {
    cell: Cell,
    symbol_bytes: usize,
    timings: Vec<Timing>,
    /// Whether an instruction count is still to be made.
    uncounted: bool,
}

impl Tally {
    pub(crate) fn new(entrant: &Entrant, input: &InputRecord, instructions: bool) -> Self {
        let cell = Cell {
            builder: entrant.builder.clone(),
            input: input.name.clone(),
            n: input.n,
            sigma: input.sigma,
            k: entrant.k,
            threads: entrant.threads,
            span: entrant.span,
            memory_budget_bytes: entrant.budget,
            status: Status::Ok,
            input_sha256: input.sha256.clone().unwrap_or_default(),
            format_version: FORMAT_VERSION,
            ..Cell::default()
        };
        // Callgrind follows one thread.
        let uncounted = instructions && entrant.threads == 1 && entrant.span == Span::InProcess;
        let symbol_bytes = input.symbol_bytes.unwrap_or(1);
        Self { cell, symbol_bytes, timings: Vec::new(), uncounted }
    }

    pub(crate) fn cell(&self) -> &Cell {
        &self.cell
    }

    pub(crate) fn is_finished(&self, runs: u32) -> bool {
        self.cell.status != Status::Ok || (self.timings.len() == runs as usize && !self.uncounted)
    }

    /// The next measurement: memory, then the timed samples, then instructions.
    pub(crate) fn request(
        &self,
        [text_len, motif_file_len]: [usize; 2],
        settings: &Settings,
    ) -> Request {
        let measured = self.cell.output_bytes.is_some();
        Request {
            builder: self.cell.builder.clone(),
            threads: self.cell.threads,
            k: self.cell.k,
            budget: self.cell.memory_budget_bytes,
            text_len,
            symbol_bytes: self.symbol_bytes,
            motif_file_len,
            workload: settings.workload.clone(),
            task: match measured {
                false => Task::Memory,
                true if self.timings.len() < settings.runs as usize => Task::Time,
                true => Task::Instructions,
            },
            memory_limit: settings.memory_limit_bytes,
            verified: self.verified(),
        }
    }

    /// The hash of its output, once that has passed the verifier.
    pub(crate) fn verified(&self) -> Option<String> {
        Some(self.cell.output_sha256.clone()).filter(|hash| !hash.is_empty())
    }

    pub(crate) fn record(&mut self, outcome: Outcome) {
        let measurement = match outcome {
            Ok(measurement) => measurement,
            Err(failure) => return self.fail(failure),
        };
        match measurement.reading {
            Reading::Time(timing) => self.timings.push(timing),
            Reading::Instructions(count) => {
                (self.cell.instructions, self.uncounted) = (Some(count), false)
            }
            Reading::Memory { peak_heap, peak_rss, shape, answered } => {
                [self.cell.queries, self.cell.matches] =
                    answered.map_or([None; 2], |counts| counts.map(Some));
                [self.cell.internal_nodes, self.cell.master_leaves, self.cell.tree_height] =
                    shape.map_or([None; 3], |counts| counts.map(Some));
                self.cell.peak_heap_bytes = Some(peak_heap);
                self.cell.peak_rss_bytes = peak_rss;
                self.cell.output_bytes = Some(measurement.output_bytes);
                self.cell.output_sha256 = measurement.output_sha256;
            }
            Reading::Process(usage) => {
                self.record_process(usage);
                self.cell.output_bytes = Some(measurement.output_bytes);
                self.cell.output_sha256 = measurement.output_sha256;
            }
        }
    }

    fn record_process(&mut self, usage: Usage) {
        let cell = &mut self.cell;
        // A budget has to hold in every run.
        cell.peak_rss_bytes = cell.peak_rss_bytes.max(usage.peak_rss);
        let against_budget = cell.peak_rss_bytes.zip(cell.memory_budget_bytes);
        cell.over_budget_bytes = against_budget.map(|(peak, budget)| peak.saturating_sub(budget));
        let is_first_run = cell.output_bytes.is_none();
        if is_first_run {
            cell.peak_disk_bytes = usage.peak_disk;
            cell.read_bytes = usage.traffic.map(|[read, _]| read);
            cell.written_bytes = usage.traffic.map(|[_, written]| written);
        } else {
            self.timings.push(Timing {
                iterations: 1,
                total_ns: usage.ns,
                phases: Vec::new(),
                index_ns: None,
            });
        }
    }

    /// A cell that fails once keeps no figures: they would pass for a result.
    fn fail(&mut self, Failure { status, detail }: Failure) {
        self.timings.clear();
        let cell = &mut self.cell;
        (cell.status, cell.detail) = (status, detail);
        (cell.peak_heap_bytes, cell.peak_rss_bytes, cell.output_bytes) = (None, None, None);
        (cell.internal_nodes, cell.master_leaves, cell.tree_height) = (None, None, None);
        (cell.queries, cell.matches) = (None, None);
        (cell.over_budget_bytes, cell.peak_disk_bytes) = (None, None);
        (cell.read_bytes, cell.written_bytes) = (None, None);
        cell.output_sha256.clear();
    }

    pub(crate) fn add_to(&self, results: &mut Results) {
        let mut cell = self.cell.clone();
        let timings = &self.timings;
        let whole = |ns: f64| ns.round() as u64;
        let times: Vec<f64> = timings
            .iter()
            .map(|timing| timing.total_ns as f64 / timing.iterations as f64)
            .collect();
        let n = cell.n.filter(|&n| n > 0);
        let per_symbol = |total: f64| n.map(|n| (total / n as f64 * 1e4).round() / 1e4);
        cell.runs = times.len();
        cell.median_ns = stats::median(&times).map(whole);
        cell.mad_ns = stats::mad(&times).map(whole);
        cell.min_ns = times.iter().copied().map(whole).min();
        cell.ns_per_symbol = cell.median_ns.and_then(|ns| per_symbol(ns as f64));
        cell.bytes_per_symbol = cell.peak_heap_bytes.and_then(|bytes| per_symbol(bytes as f64));
        if let Some(queries) = cell.queries {
            let index_times: Vec<f64> =
                timings.iter().filter_map(|timing| Some(timing.index_ns? as f64)).collect();
            cell.index_ns = stats::median(&index_times).map(whole);
            cell.ns_per_query =
                cell.median_ns.map(|ns| (ns as f64 / queries as f64 * 100.0).round() / 100.0);
            cell.index_bytes_per_symbol =
                cell.output_bytes.and_then(|bytes| per_symbol(bytes as f64));
        }

        let (builder, input, k, threads, memory_budget_bytes) = cell.key();
        results.samples.extend(timings.iter().zip(times).zip(1..).map(|((timing, time), run)| {
            Sample {
                builder: builder.into(),
                input: input.into(),
                k,
                threads,
                run,
                iterations: timing.iterations,
                total_ns: timing.total_ns,
                ns: whole(time),
                span: cell.span,
                memory_budget_bytes,
            }
        }));
        for (phase, _) in timings.iter().take(1).flat_map(|timing| &timing.phases) {
            let time_in = |timing: &Timing| {
                let total =
                    timing.phases.iter().find(|(name, _)| name == phase).map_or(0, |(_, ns)| *ns);
                total as f64 / timing.iterations as f64
            };
            let median_ns =
                stats::median(&timings.iter().map(time_in).collect::<Vec<_>>()).map_or(0, whole);
            results.phases.push(PhaseTime {
                builder: builder.into(),
                input: input.into(),
                k,
                threads,
                phase: phase.clone(),
                median_ns,
            });
        }
        results.cells.push(cell);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::Measurement;

    #[test]
    fn the_first_run_of_a_process_is_untimed_and_any_run_can_break_the_budget() {
        let entrant = Entrant {
            builder: "blockwise".into(),
            k: None,
            threads: 1,
            span: Span::WholeProcess,
            budget: Some(100),
        };
        let mut tally = Tally::new(&entrant, &InputRecord::default(), true);
        for (ns, peak_rss, peak_disk) in [(999, 90, Some(7)), (10, 103, None), (20, 95, None)] {
            assert!(!tally.is_finished(2));
            let usage = Usage { ns, peak_rss: Some(peak_rss), peak_disk, traffic: None };
            let reading = Reading::Process(usage);
            tally.record(Ok(Measurement { output_bytes: 0, output_sha256: "".into(), reading }));
        }
        assert!(tally.is_finished(2));
        let mut results = Results::default();
        tally.add_to(&mut results);
        let cell = &results.cells[0];
        assert_eq!(
            [cell.median_ns, cell.peak_rss_bytes, cell.over_budget_bytes, cell.peak_disk_bytes],
            [15, 103, 3, 7].map(Some)
        );
        assert!(results.samples.iter().map(Sample::key).eq([cell.key(); 2]));
    }
}
