//! Each builder against whichever build of libsais was fastest on each input.

use suffixlab_results::stats::{geometric_mean, paired_ratio};
use suffixlab_results::{Cell, Span};

use super::ranking::long_enough;
use crate::Table;
use crate::format::{counted, shown, significant};
use crate::grid::{Entrant, Grid};

fn is_libsais(entrant: &Entrant) -> bool {
    entrant.span == Span::InProcess
        && entrant.builder.trim_start_matches("lcp-").starts_with("libsais")
}

/// A title and a table for each class that has several builds of libsais and another builder.
pub(super) fn tables(grid: &Grid) -> Vec<(String, Table)> {
    let mut tables = Vec::new();
    for class in grid.entrants.chunk_by(|a, b| a.class() == b.class()) {
        let (peers, others): (Vec<Entrant>, Vec<Entrant>) =
            class.iter().partition(|entrant| is_libsais(entrant));
        if peers.len() > 1 && !others.is_empty() {
            let title = format!("{}, {}", class[0].product(), counted(class[0].threads, "thread"));
            tables.push((title, table(grid, &peers, &others)));
        }
    }
    tables
}

fn table<'a>(grid: &Grid<'a>, peers: &[Entrant<'a>], others: &[Entrant<'a>]) -> Table {
    let names: Vec<String> = others.iter().map(|entrant| format!(">{}", entrant.name())).collect();
    let mut titles = vec!["input", "fastest libsais", ">its ns/symbol"];
    titles.extend(names.iter().map(String::as_str));
    let mut table = Table::new(&titles);
    let ratio = |lead: Option<f64>| shown(lead, |lead| format!("{lead:.2}"));

    let mut real_leads: Vec<Vec<Option<f64>>> = vec![Vec::new(); others.len()];
    for input in long_enough(grid) {
        let time = |entrant: &Entrant<'a>| grid.verified(entrant, input)?.ns_per_symbol;
        let times = peers.iter().filter_map(|peer| Some((time(peer)?, peer)));
        let Some((best, peer)) = times.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let records = &grid.results.run.inputs;
        let is_generated =
            records.iter().any(|record| record.name == input && record.family.is_some());
        let mut row = vec![input.into(), peer.builder.into(), significant(best)];
        for (other, leads) in others.iter().zip(&mut real_leads) {
            let paired = paired_ratio(&rounds(grid, peer, input), &rounds(grid, other, input));
            let lead = time(other).map(|time| paired.map_or(best / time, |paired| paired.0));
            row.push(match paired {
                Some((lead, Some([low, high]))) => format!("{lead:.2} ({low:.2} to {high:.2})"),
                _ => ratio(lead),
            });
            if !is_generated {
                leads.push(lead);
            }
        }
        table.row(row);
    }
    if !real_leads[0].is_empty() {
        let mut row = vec![
            format!("mean of {}", counted(real_leads[0].len(), "real input")),
            String::new(),
            String::new(),
        ];
        for leads in real_leads {
            // A builder that failed on one has no mean.
            row.push(ratio(
                leads
                    .into_iter()
                    .collect::<Option<Vec<f64>>>()
                    .and_then(|leads| geometric_mean(&leads)),
            ));
        }
        table.row(row).ruled = true;
    }
    table
}

/// The time of each round, in order.
fn rounds<'a>(grid: &Grid<'a>, entrant: &Entrant<'a>, input: &'a str) -> Vec<f64> {
    let key = grid.verified(entrant, input).map(Cell::key);
    let own = grid.results.samples.iter().filter(|sample| Some(sample.key()) == key);
    own.map(|sample| sample.ns as f64).collect()
}

#[cfg(test)]
mod tests {
    use suffixlab_results::{InputRecord, Results, Status};

    use super::*;

    #[test]
    fn the_lead_is_over_the_fastest_build_and_its_mean_leaves_out_generated_texts() {
        let mut results = Results::default();
        results.run.inputs.push(InputRecord {
            name: "made".into(),
            family: Some("run".into()),
            ..InputRecord::default()
        });
        for (input, times) in
            [("x", [10.0, 20.0, 50.0]), ("y", [10.0, 90.0, 80.0]), ("made", [1.0, 99.0, 99.0])]
        {
            for (builder, time) in ["ours", "libsais", "libsais-clang"].into_iter().zip(times) {
                results.cells.push(Cell {
                    builder: builder.into(),
                    input: input.into(),
                    n: Some(5000),
                    threads: 1,
                    status: Status::Ok,
                    ns_per_symbol: Some(time),
                    ..Cell::default()
                });
            }
        }
        let text = tables(&Grid::new(&results))[0].1.to_text();
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains("x libsais 20.0 2.00 y libsais-clang 80.0 8.00"), "{text}");
        assert!(words.ends_with("mean of 2 real inputs 4.00"), "{text}");
    }
}
