//! What a run lacks of the evidence that the verdicts need.

use suffixlab_results::stats::ROUNDS_FOR_95;
use suffixlab_results::{Evidence, Status};

use crate::format::{counted, thousands};
use crate::grid::Grid;
use crate::thesis::lookup::cell;
use crate::thesis::plan::{
    BUILDERS, DRAWS, FACTORS_LEN, K, OTHER_WAYS, OTHER_WAYS_K, TRANSCRIPTION_LEN,
};
use crate::thesis::published::{Source, Text};

/// What is lacking, in words that follow "this run lacks", or `None` if nothing is.
pub(in crate::thesis) type Gap = Option<String>;

pub(in crate::thesis) struct Gaps {
    /// Of the trees of every text, by Pelizzari's two constructions.
    pub(super) trees: Gap,
    /// The same for the texts that are Pelizzari's very own.
    pub(super) own_trees: Gap,
    pub(super) other_ways: Gap,
    pub(super) counts: Gap,
    pub(super) draws: Gap,
    /// Of times that can be told from noise.
    pub(super) timing: Gap,
    pub(super) factors: Gap,
    pub(super) transcription: Gap,
}

impl Gaps {
    pub(in crate::thesis) fn of(grid: &Grid, texts: &[Text], evidence: &Evidence) -> Self {
        let lacking = |what: &str,
                       is_wanted: &dyn Fn(Source) -> bool,
                       has: &dyn Fn(&Text) -> bool| {
            let absent: Vec<&Text> =
                texts.iter().filter(|text| is_wanted(text.source) && !has(text)).collect();
            (!absent.is_empty()).then(|| {
                format!("{what} of {} ({})", counted(absent.len(), "text"), causes(grid, &absent))
            })
        };
        let is_built = |text: &Text, builders: &[&str], ks: &[usize]| {
            builders.iter().all(|builder| {
                ks.iter().all(|&k| cell(grid, builder, &text.input, Some(k)).is_some())
            })
        };
        let has_trees = |text: &Text| is_built(text, &BUILDERS, &K);
        let is_own = |source| source == Source::SameText;
        let is_drawn = |text: &Text| evidence.draws.iter().any(|draws| draws.input == text.input);
        let too_few_draws =
            evidence.draws.iter().any(|draws| draws.internal_nodes.len() < DRAWS as usize);
        let factors_len = grid
            .results
            .run
            .inputs
            .iter()
            .filter(|input| input.factors.is_some())
            .find_map(|input| input.n);
        let shorter = |len: Option<u64>, full: u64| {
            let cause = if len.is_some() { " (--max-n shortened them)" } else { "" };
            (len != Some(full)).then(|| {
                format!("the texts of {} symbols with many factors{cause}", thousands(full))
            })
        };
        Self {
            trees: lacking("the trees", &|source| source != Source::StandIn, &has_trees),
            own_trees: lacking("the trees", &is_own, &has_trees),
            other_ways: lacking("the pruned and McCreight trees", &is_own, &|text| {
                has_trees(text) && is_built(text, &OTHER_WAYS, &OTHER_WAYS_K)
            }),
            counts: lacking("the counts", &is_own, &|text| {
                evidence.texts.iter().any(|counts| counts.input == text.input)
            }),
            draws: either(
                &lacking("the draws", &|source| source == Source::FreshDraw, &is_drawn),
                &too_few_draws
                    .then(|| format!("{DRAWS} draws of each random text (--draws is lower)")),
            ),
            timing: either(&too_few_rounds(grid), &not_optimized(grid)),
            factors: shorter(factors_len, FACTORS_LEN),
            transcription: either(
                &shorter(
                    evidence.transcription_times.first().map(|time| time.n),
                    TRANSCRIPTION_LEN,
                ),
                &not_optimized(grid),
            ),
        }
    }

    /// A warning, unless the run is whole.
    pub(in crate::thesis) fn warning(&self) -> Option<String> {
        let drawn = self.draws.clone().filter(|_| self.trees.is_none());
        let gap = [&self.trees, &drawn, &self.timing]
            .into_iter()
            .fold(None, |all, gap| either(&all, gap))?;
        Some(format!(
            "This is not the whole test: it lacks {gap}. A claim that this leaves open is marked “not run”."
        ))
    }
}

/// What either lacks.
pub(super) fn either(first: &Gap, second: &Gap) -> Gap {
    match (first, second) {
        (Some(first), Some(second)) => Some(format!("{first}, and {second}")),
        _ => first.clone().or(second.clone()),
    }
}

fn too_few_rounds(grid: &Grid) -> Gap {
    let rounds = grid.fewest_rounds().unwrap_or(0);
    (rounds < ROUNDS_FOR_95).then(|| format!("the {ROUNDS_FOR_95} timed rounds that tell a difference from noise (--runs is {rounds})"))
}

fn not_optimized(grid: &Grid) -> Gap {
    let software = &grid.results.run.software;
    (software.debug_assertions || software.opt_level != "3")
        .then(|| "the times of a release build".into())
}

/// Why the `absent` texts are absent.
fn causes(grid: &Grid, absent: &[&Text]) -> String {
    let (mut left_out, mut missing, mut unfinished) = (0, Vec::new(), 0);
    for text in absent {
        match grid.results.cells.iter().find(|cell| cell.input == text.input) {
            None if !grid.results.run.interrupted => left_out += 1,
            Some(cell) if cell.status == Status::Missing => missing.push(text.input.as_str()),
            _ => unfinished += 1,
        }
    }
    let mut causes = Vec::new();
    causes.extend((left_out > 0).then(|| format!("--max-n left out {left_out}")));
    causes.extend(
        (!missing.is_empty()).then(|| {
            format!("`suffixlab corpus fetch {}` gets {}", missing.join(" "), missing.len())
        }),
    );
    causes.extend((unfinished > 0).then(|| format!("{unfinished} did not finish")));
    causes.join("; ")
}
