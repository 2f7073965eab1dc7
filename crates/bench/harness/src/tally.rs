//! Collects one cell's measurements and turns them into rows.

use suffixlab_results::{
    Cell, Command, FORMAT_VERSION, HeapStep, InputRecord, PhaseTime, Results, Sample, Settings,
    Span, Status, stats,
};

use crate::plan::Entrant;
use crate::protocol::{
    Failure, HeapSize, Outcome, Reading, Request, SelfReport, Task, Timing, Usage, VERSION,
};

pub(crate) struct Tally {
    cell: Cell,
    symbol_bytes: usize,
    /// How many timed samples it is to get.
    pub(crate) runs: u32,
    /// A software device's times would pass for a GPU's, so none is taken.
    is_on_software: bool,
    timings: Vec<Timing>,
    heap: Vec<HeapSize>,
    /// Present for a program that reports its own time.
    reports: Option<Vec<SelfReport>>,
    /// Whether an instruction count is still to be made.
    uncounted: bool,
}

impl Tally {
    pub(crate) fn new(
        entrant: &Entrant,
        input: &InputRecord,
        runs: u32,
        instructions: bool,
    ) -> Self {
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
        // Callgrind follows one thread of the CPU, and its own memory would break a budget.
        let uncounted = instructions
            && entrant.threads == 1
            && entrant.budget.is_none()
            && entrant.adapter.is_none();
        let symbol_bytes = input.symbol_bytes.unwrap_or(1);
        let reports = entrant.reports.then(Vec::new);
        let is_on_software = entrant.adapter.as_ref().is_some_and(|adapter| adapter.is_software);
        Self {
            cell,
            symbol_bytes,
            runs,
            is_on_software,
            timings: Vec::new(),
            heap: Vec::new(),
            reports,
            uncounted,
        }
    }

    pub(crate) fn cell(&self) -> &Cell {
        &self.cell
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.cell.status != Status::Ok
            || (self.is_on_software && self.cell.output_bytes.is_some())
            || (self.timings.len() == self.runs as usize && !self.uncounted)
    }

    /// The next measurement: memory, then the timed samples, then instructions.
    pub(crate) fn request(
        &self,
        [text_len, motif_file_len]: [usize; 2],
        settings: &Settings,
    ) -> Request {
        let measured = self.cell.output_bytes.is_some();
        Request {
            version: VERSION,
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
                true if self.timings.len() < self.runs as usize => Task::Time,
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

    pub(crate) fn record(&mut self, task: Task, outcome: Outcome) {
        let measurement = match outcome {
            Ok(measurement) => measurement,
            // Valgrind cannot run every program, which says nothing against its other figures.
            Err(failure)
                if task == Task::Instructions
                    && self.cell.span == Span::WholeProcess
                    && failure.status != Status::Wrong =>
            {
                self.cell.detail = format!(
                    "not counted, since it fails under valgrind, which has no AVX-512: {}",
                    failure.detail
                );
                self.uncounted = false;
                return;
            }
            Err(failure) => return self.fail(failure),
        };
        match measurement.reading {
            Reading::Time(timing) => self.timings.push(timing),
            Reading::Counted(counts) => {
                self.cell.instructions = Some(counts.instructions);
                self.cell.l1_misses = Some(counts.l1_misses);
                self.cell.cache_misses = Some(counts.cache_misses);
                self.uncounted = false;
            }
            Reading::Memory { peak_heap, peak_device, peak_rss, shape, answered, heap } => {
                self.heap = heap;
                [self.cell.queries, self.cell.matches] =
                    answered.map_or([None; 2], |counts| counts.map(Some));
                [self.cell.internal_nodes, self.cell.master_leaves, self.cell.tree_height] =
                    shape.map_or([None; 3], |counts| counts.map(Some));
                self.cell.peak_heap_bytes = Some(peak_heap);
                self.cell.peak_device_bytes = peak_device;
                self.cell.peak_rss_bytes = peak_rss;
                self.cell.output_bytes = Some(measurement.output_bytes);
                self.cell.output_sha256 = measurement.output_sha256;
            }
            Reading::Process(usage, report) => {
                self.record_process(usage, report);
                self.cell.output_bytes = Some(measurement.output_bytes);
                self.cell.output_sha256 = measurement.output_sha256;
            }
        }
    }

    fn record_process(&mut self, usage: Usage, report: Option<SelfReport>) {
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
            self.timings.push(Timing::once(usage.ns));
            if let Some(reports) = &mut self.reports {
                reports.extend(report);
            }
        }
    }

    /// A cell that fails once keeps no figures: they would pass for a result.
    pub(crate) fn fail(&mut self, Failure { status, detail }: Failure) {
        self.timings.clear();
        self.heap.clear();
        self.reports.iter_mut().for_each(Vec::clear);
        let cell = &mut self.cell;
        (cell.status, cell.detail) = (status, detail);
        (cell.peak_heap_bytes, cell.peak_rss_bytes, cell.output_bytes) = (None, None, None);
        (cell.internal_nodes, cell.master_leaves, cell.tree_height) = (None, None, None);
        (cell.queries, cell.matches) = (None, None);
        (cell.over_budget_bytes, cell.peak_disk_bytes) = (None, None);
        (cell.read_bytes, cell.written_bytes) = (None, None);
        cell.peak_device_bytes = None;
        cell.output_sha256.clear();
    }

    pub(crate) fn add_to(&self, results: &mut Results) {
        let timings: Vec<&Timing> = self.timings.iter().collect();
        add_rows(self.cell.clone(), self.peak_bytes(), &timings, results);
        // The other commands have hundreds of cells, and do not plot this.
        if results.run.settings.command == Command::Bench && !self.is_on_software {
            let (builder, input, k, threads, ..) = self.cell.key();
            for HeapSize { ns, bytes, phase } in &self.heap {
                let (builder, input, phase) = (builder.into(), input.into(), phase.clone());
                results.heap.push(HeapStep {
                    builder,
                    input,
                    k,
                    threads,
                    ns: *ns,
                    bytes: *bytes,
                    phase,
                });
            }
        }
        let Some(reports) = &self.reports else { return };
        let Cell { builder, input, n, sigma, threads, status, input_sha256, output_sha256, .. } =
            self.cell.clone();
        let cell = Cell {
            builder,
            input,
            n,
            sigma,
            threads,
            status,
            input_sha256,
            output_sha256,
            detail: if status == Status::Ok { String::new() } else { self.cell.detail.clone() },
            span: Span::SelfReported,
            peak_heap_bytes: reports.iter().filter_map(|report| report.peak_heap).max(),
            format_version: FORMAT_VERSION,
            ..Cell::default()
        };
        let peak_bytes = cell.peak_heap_bytes;
        let timings: Vec<&Timing> = reports.iter().map(|report| &report.timing).collect();
        add_rows(cell, peak_bytes, &timings, results);
    }

    /// On the host and the device together. A software device takes its memory from the heap.
    fn peak_bytes(&self) -> Option<u64> {
        let (heap, device) = (self.cell.peak_heap_bytes?, self.cell.peak_device_bytes.unwrap_or(0));
        Some(if self.is_on_software { heap.max(device) } else { heap + device })
    }
}

/// Adds `cell` with the figures that follow from `timings`, and its samples and phases.
fn add_rows(mut cell: Cell, peak_bytes: Option<u64>, timings: &[&Timing], results: &mut Results) {
    let whole = |ns: f64| ns.round() as u64;
    let times: Vec<f64> = timings.iter().map(|timing| timing.ns()).collect();
    let n = cell.n.filter(|&n| n > 0);
    let per_symbol = |total: f64| n.map(|n| (total / n as f64 * 1e4).round() / 1e4);
    cell.runs = times.len();
    cell.median_ns = stats::median(&times).map(whole);
    cell.mad_ns = stats::mad(&times).map(whole);
    cell.min_ns = times.iter().copied().map(whole).min();
    cell.ns_per_symbol = cell.median_ns.and_then(|ns| per_symbol(ns as f64));
    cell.bytes_per_symbol = peak_bytes.and_then(|bytes| per_symbol(bytes as f64));
    if let Some(queries) = cell.queries {
        let index_times: Vec<f64> =
            timings.iter().filter_map(|timing| Some(timing.index_ns? as f64)).collect();
        cell.index_ns = stats::median(&index_times).map(whole);
        cell.ns_per_query =
            cell.median_ns.map(|ns| (ns as f64 / queries as f64 * 100.0).round() / 100.0);
        cell.index_bytes_per_symbol = cell.output_bytes.and_then(|bytes| per_symbol(bytes as f64));
    }

    let (builder, input, k, threads, memory_budget_bytes, span) = cell.key();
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
            span,
            memory_budget_bytes,
        }
    }));
    for (phase, _) in timings.iter().take(1).flat_map(|timing| &timing.phases) {
        let time_in = |timing: &&Timing| {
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
            span,
        });
    }
    results.cells.push(cell);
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
            reports: false,
            adapter: None,
        };
        let mut tally = Tally::new(&entrant, &InputRecord::default(), 2, true);
        for (ns, peak_rss, peak_disk) in [(999, 90, Some(7)), (10, 103, None), (20, 95, None)] {
            assert!(!tally.is_finished());
            let usage = Usage { ns, peak_rss: Some(peak_rss), peak_disk, traffic: None };
            let reading = Reading::Process(usage, None);
            let measurement = Measurement { output_bytes: 0, output_sha256: "".into(), reading };
            tally.record(Task::Time, Ok(measurement));
        }
        assert!(tally.is_finished());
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
