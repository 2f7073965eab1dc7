//! Ranks by the geometric mean of time ratios. Failing on an input never improves a place, and
//! builders that the rounds cannot tell apart share one.

use suffixlab_results::stats::{
    Estimate, ROUNDS_FOR_95, estimate_median, geometric_mean, paired_ratio,
};
use suffixlab_results::{Cell, Status};

use crate::format::{counted, with_interval};
use crate::grid::{Entrant, Grid};

/// Below this length, a time is mostly the builder's fixed cost.
pub(super) const SHORTEST_RANKED: u64 = 1000;

/// The entrants of one class, best first.
pub(super) struct Ranking<'a> {
    pub(super) inputs: usize,
    pub(super) standings: Vec<Standing<'a>>,
}

pub(super) struct Standing<'a> {
    pub(super) entrant: Entrant<'a>,
    /// The inputs on which it has no verified result.
    pub(super) failed: usize,
    /// A lower bound if it timed out, and absent if it failed in any other way.
    pub(super) score: Option<Estimate>,
    /// The geometric mean of its ns a symbol, if it failed on none.
    pub(super) time: Option<Estimate>,
    /// And of its bytes a symbol, which a program need not report.
    pub(super) memory: Option<f64>,
    /// The geometric mean of its times in each round, if it failed on none.
    rounds: Vec<f64>,
    /// From 1. It is that of the first builder from which it cannot be told apart.
    rank: usize,
}

impl Ranking<'_> {
    pub(super) fn is_of_processes(&self) -> bool {
        self.standings[0].entrant.is_process()
    }

    pub(super) fn class(&self) -> String {
        let entrant = self.standings[0].entrant;
        format!("{}, {}", entrant.product(), counted(entrant.threads, "thread"))
    }

    pub(super) fn title(&self) -> String {
        format!("{}, {}", self.class(), counted(self.inputs, "input"))
    }

    /// `2`, or `=2` if it is shared, with a `?` if the rounds are too few to be sure.
    pub(super) fn rank_text(&self, standing: &Standing) -> String {
        if standing.failed > 0 {
            return "none".into();
        }
        let ranked = || self.standings.iter().filter(|other| other.failed == 0);
        let is_shared = ranked().filter(|other| other.rank == standing.rank).count() > 1;
        let is_doubtful = ranked().count() > 1 && standing.rounds.len() < ROUNDS_FOR_95;
        format!(
            "{}{}{}",
            if is_shared { "=" } else { "" },
            standing.rank,
            if is_doubtful { "?" } else { "" }
        )
    }
}

impl Standing<'_> {
    pub(super) fn score_text(&self) -> String {
        match self.score {
            Some(score) if self.failed == 0 => with_interval(score),
            Some(bound) => format!("≥ {:.2}", (bound.value * 100.0).floor() / 100.0),
            None => "failed".into(),
        }
    }
}

/// The inputs that are ranked and plotted.
pub(super) fn long_enough<'a>(grid: &Grid<'a>) -> Vec<&'a str> {
    let has_long_input = grid.inputs.iter().any(|input| grid.len_of(input) >= SHORTEST_RANKED);
    let shortest = if has_long_input { SHORTEST_RANKED } else { 1 };
    grid.inputs.iter().copied().filter(|input| grid.len_of(input) >= shortest).collect()
}

pub(super) fn rank<'a>(grid: &Grid<'a>) -> Vec<Ranking<'a>> {
    let rank_class = |class: &[Entrant<'a>]| {
        // After an interrupt, some entrants never got their turn on the last input.
        let mut inputs = long_enough(grid);
        inputs.retain(|input| class.iter().all(|entrant| grid.cell(entrant, input).is_some()));
        let mut standings: Vec<Standing> =
            class.iter().map(|entrant| standing(grid, entrant, &inputs)).collect();
        let score = |standing: &Standing| standing.score.map_or(f64::INFINITY, |score| score.value);
        standings.sort_by(|a, b| a.failed.cmp(&b.failed).then(score(a).total_cmp(&score(b))));
        assign_ranks(&mut standings);
        (!inputs.is_empty()).then_some(Ranking { inputs: inputs.len(), standings })
    };
    // A whole process without a rival has its ratio in their table.
    let is_race = |class: &&[Entrant]| class.len() > 1 || !class[0].is_process();
    let mut timed = grid.entrants.clone();
    timed.retain(|entrant| !entrant.is_on_software);
    timed.chunk_by(|a, b| a.class() == b.class()).filter(is_race).filter_map(rank_class).collect()
}

/// `standings` are in the order of their scores.
fn assign_ranks(standings: &mut [Standing]) {
    let mut leader = 0;
    for index in 0..standings.len() {
        let ratio = paired_ratio(&standings[index].rounds, &standings[leader].rounds);
        let is_tied = ratio.is_some_and(|ratio| ratio.interval.is_some() && !ratio.is_above(1.0));
        if !is_tied {
            leader = index;
        }
        standings[index].rank = leader + 1;
    }
}

fn standing<'a>(grid: &Grid<'a>, entrant: &Entrant<'a>, inputs: &[&'a str]) -> Standing<'a> {
    let limit_ns = grid.results.run.settings.timeout_seconds * 1e9;
    let mean_of = |value: &dyn Fn(&'a str) -> Option<f64>| {
        geometric_mean(&inputs.iter().map(|input| value(input)).collect::<Option<Vec<_>>>()?)
    };
    let score = mean_of(&|input| {
        let cell = grid.cell(entrant, input)?;
        let ns = match cell.status {
            Status::Ok => cell.median_ns? as f64,
            Status::Timeout => limit_ns,
            _ => return None,
        };
        let best = grid.best(entrant, input).and_then(|best| grid.time(best));
        Some((ns / best.map_or(ns, |best| best.value)).max(1.0))
    });
    let own: Vec<&Cell> = inputs.iter().filter_map(|input| grid.verified(entrant, input)).collect();
    let best: Vec<&Cell> = inputs.iter().filter_map(|input| grid.best(entrant, input)).collect();
    let failed = inputs.len() - own.len();
    let rounds = if failed == 0 { grid.mean_of_each_round(&own) } else { Vec::new() };
    let against_best =
        paired_ratio(&rounds, &grid.mean_of_each_round(&best)).filter(|_| own != best);
    let score = score.map(|score| Estimate::within(score, against_best));

    let n = mean_of(&|input| Some(grid.len_of(input) as f64)).unwrap_or(1.0);
    let of_rounds = estimate_median(&rounds).map(|ns| ns.times(1.0 / n));
    let time = mean_of(&|input| grid.verified(entrant, input)?.ns_per_symbol);
    let time = time.map(|time| Estimate::within(time, of_rounds));
    let memory = mean_of(&|input| grid.verified(entrant, input)?.bytes_per_symbol);
    Standing { entrant: *entrant, failed, score, time, memory, rounds, rank: 0 }
}

#[cfg(test)]
mod tests {
    use suffixlab_results::{Results, Sample};

    use super::*;

    fn standings(cells: &[(&str, &str, Result<u64, Status>)]) -> Vec<String> {
        let mut results = Results::default();
        results.run.settings.timeout_seconds = 1e-6;
        results.cells.extend(cells.iter().map(|&(builder, input, outcome)| Cell {
            builder: builder.into(),
            input: input.into(),
            n: (outcome != Err(Status::Missing)).then_some(if input == "tiny" { 1 } else { 5000 }),
            threads: 1,
            status: outcome.err().unwrap_or(Status::Ok),
            median_ns: outcome.ok(),
            ..Cell::default()
        }));
        let describe =
            |standing: &Standing| format!("{} {}", standing.entrant.builder, standing.score_text());
        rank(&Grid::new(&results))[0].standings.iter().map(describe).collect()
    }

    #[test]
    fn the_score_is_the_geometric_mean_of_ratios_to_the_best() {
        let cells =
            [("b", "x", Ok(90)), ("a", "x", Ok(10)), ("b", "y", Ok(100)), ("a", "y", Ok(400))];
        assert_eq!(standings(&cells), ["a 2.00", "b 3.00"]);
    }

    fn ranks(builders: &[(&str, &[u64])]) -> Vec<String> {
        let mut results = Results::default();
        for &(builder, times) in builders {
            let mut sorted = times.to_vec();
            sorted.sort_unstable();
            let median_ns = Some(sorted[times.len() / 2]);
            results.cells.push(Cell {
                builder: builder.into(),
                n: Some(5000),
                status: Status::Ok,
                median_ns,
                ..Cell::default()
            });
            for (&ns, run) in times.iter().zip(1..) {
                results.samples.push(Sample {
                    builder: builder.into(),
                    ns,
                    run,
                    ..Sample::default()
                });
            }
        }
        let ranking = rank(&Grid::new(&results)).remove(0);
        ranking
            .standings
            .iter()
            .map(|one| format!("{} {}", ranking.rank_text(one), one.entrant.builder))
            .collect()
    }

    #[test]
    fn builders_that_trade_places_from_round_to_round_are_tied() {
        // The machine slows down threefold, and c is always a tenth behind the slower of a and b.
        let a = [100, 140, 150, 210, 220, 280, 290];
        let b = [105, 130, 160, 200, 230, 270, 300];
        let c = [115, 154, 176, 231, 253, 308, 330];
        assert_eq!(ranks(&[("a", &a), ("b", &b), ("c", &c)]), ["=1 b", "=1 a", "3 c"]);
        assert_eq!(ranks(&[("a", &a[..3]), ("c", &c[..3])]), ["1? a", "2? c"]);
    }

    #[test]
    fn failing_where_it_is_hard_wins_nothing() {
        let cells = [
            ("crashes", "easy", Ok(1)),
            ("gives-up", "easy", Ok(1)),
            ("steady", "easy", Ok(100)),
            ("crashes", "hard", Err(Status::Crashed)),
            ("gives-up", "hard", Err(Status::Timeout)),
            ("steady", "hard", Ok(200)),
        ];
        assert_eq!(standings(&cells), ["steady 10.0", "gives-up ≥ 2.23", "crashes failed"]);
    }

    #[test]
    fn missing_tiny_and_half_measured_inputs_count_for_nobody() {
        let cells = [
            ("a", "x", Ok(10)),
            ("b", "x", Ok(20)),
            ("a", "tiny", Ok(900)),
            ("b", "tiny", Ok(1)),
            ("a", "absent", Err(Status::Missing)),
            ("b", "absent", Err(Status::Missing)),
            ("b", "interrupted", Ok(5)),
        ];
        assert_eq!(standings(&cells), ["a 1.00", "b 2.00"]);
    }
}
