//! Each builder against whichever build of libsais was fastest on each input.

use suffixlab_results::stats::{Estimate, geometric_mean, paired_ratio};
use suffixlab_results::{Cell, Span};

use super::ranking::long_enough;
use crate::Table;
use crate::format::{counted, shown, significant, with_interval};
use crate::grid::{Entrant, Grid};

/// More builders than this would push a table off the page.
const MOST_COLUMNS: usize = 4;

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
            for (number, some) in others.chunks(MOST_COLUMNS).enumerate() {
                let part =
                    if number == 0 { String::new() } else { format!(", part {}", number + 1) };
                tables.push((format!("{title}{part}"), table(grid, &peers, some)));
            }
        }
    }
    tables
}

fn table<'a>(grid: &Grid<'a>, peers: &[Entrant<'a>], others: &[Entrant<'a>]) -> Table {
    let names: Vec<String> = others.iter().map(|entrant| format!(">{}", entrant.name())).collect();
    let mut titles = vec!["input", "fastest libsais", ">its ns/symbol"];
    titles.extend(names.iter().map(String::as_str));
    let mut table = Table::new(&titles);

    // For the real inputs: the cells of libsais, and each other builder's with its lead.
    let mut fastest: Vec<&Cell> = Vec::new();
    let mut leads: Vec<Vec<(&Cell, f64)>> = vec![Vec::new(); others.len()];
    for input in long_enough(grid) {
        let timed = peers.iter().filter_map(|peer| grid.verified(peer, input));
        let times = timed.filter_map(|cell| Some((cell.ns_per_symbol?, cell)));
        let Some((best, peer)) = times.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let records = &grid.results.run.inputs;
        let is_real = records.iter().all(|record| record.name != input || record.family.is_none());
        fastest.extend(is_real.then_some(peer));
        let mut row = vec![
            input.into(),
            peer.builder.clone(),
            grid.time_a_symbol(peer).map_or(significant(best), with_interval),
        ];
        for (other, leads) in others.iter().zip(&mut leads) {
            let found = grid.verified(other, input).and_then(|cell| {
                let of_medians = Estimate::exact(best / cell.ns_per_symbol?);
                Some((
                    cell,
                    paired_ratio(grid.rounds(peer), grid.rounds(cell)).unwrap_or(of_medians),
                ))
            });
            row.push(shown(found, |(_, lead)| with_interval(lead)));
            leads.extend(found.filter(|_| is_real).map(|(cell, lead)| (cell, lead.value)));
        }
        table.row(row);
    }
    if !fastest.is_empty() {
        let mut row = vec![
            format!("mean of {}", counted(fastest.len(), "real input")),
            String::new(),
            String::new(),
        ];
        for leads in leads {
            let (cells, leads): (Vec<&Cell>, Vec<f64>) = leads.into_iter().unzip();
            // A builder that failed on one has no mean.
            let mean = geometric_mean(&leads).filter(|_| leads.len() == fastest.len());
            let paired =
                paired_ratio(&grid.mean_of_each_round(&fastest), &grid.mean_of_each_round(&cells));
            row.push(shown(mean, |mean| with_interval(Estimate::within(mean, paired))));
        }
        table.row(row).ruled = true;
    }
    table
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
