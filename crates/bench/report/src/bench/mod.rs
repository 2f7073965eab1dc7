//! The report of `bench`.

mod figures;
mod lead;
mod phases;
mod processes;
mod ranking;
mod tables;
mod threads;

use anyhow::Result;
use suffixlab_results::{Span, Status};

use crate::document::Document;
use crate::format::counted;
use crate::grid::Grid;
use crate::{Report, printable, sections};
use ranking::Ranking;

pub(crate) fn render(grid: &Grid) -> Result<Report> {
    let rankings = ranking::rank(grid);
    let [builders, programs] = grid.split();
    let mut parts = Vec::new();
    if !builders.entrants.is_empty() {
        parts.push(tables::cells(&builders, tables::Detail::Brief).to_text());
    }
    if !programs.entrants.is_empty() {
        parts.push(format!("{}\n{}", processes::TITLE, processes::table(&programs).to_text()));
    }
    parts.extend(sections::adapters(&grid.results.run).iter().map(|line| printable(line) + "\n"));
    let mut text = parts.join("\n");
    for ranking in &rankings {
        text += &format!("\nRanking: {}\n{}", ranking.title(), tables::ranking(ranking).to_text());
    }
    for (title, table) in lead::tables(&builders) {
        text += &format!("\nTimes as fast as libsais at its best: {title}\n{}", table.to_text());
    }
    let intervals = sections::intervals(grid);
    if !intervals.is_empty() {
        text += &format!("\n{}\n", intervals.trim());
    }
    document(grid, &rankings)?.finish(&sections::label_of_run(&grid.results.run), text)
}

fn document(grid: &Grid, rankings: &[Ranking]) -> Result<Document> {
    let (results, run) = (grid.results, &grid.results.run);
    let suite = run.settings.suite.as_ref().map(|suite| format!(": {suite}")).unwrap_or_default();
    let mut page = Document::new("report", format!("suffixlab benchmark{suite}"));
    let verified = results.cells.iter().filter(|cell| cell.status == Status::Ok).count();
    let has_more_runs = results.cells.iter().any(|cell| cell.runs > run.settings.runs as usize);
    let about = sections::about(run);
    page.paragraph(format!(
        "{about}{} on {}, measured on {} with {}. {verified} of {} gave a verified result; each time is the median of {}{}.",
        counted(run.builders.len(), "builder"),
        counted(grid.inputs.len(), "input"),
        run.machine.cpu,
        counted(run.machine.logical_cpus, "CPU"),
        counted(results.cells.len(), "cell"),
        counted(run.settings.runs as usize, "sample"),
        if has_more_runs { " or more" } else { "" },
    ));
    for line in sections::adapters(run) {
        page.paragraph(line);
    }
    for warning in sections::warnings(results) {
        page.warning(warning);
    }

    if !rankings.is_empty() {
        page.heading("Ranking");
        page.paragraph(format!(
            "On each input a builder's time is divided by the best time there; the score is the geometric mean of those ratios. \
             Builders share a rank, marked =, if the interval of the ratio of their scores includes 1. A rank marked ? rests on too few rounds. \
             A builder that failed on any input has no rank, and a timeout counts as the time limit, which makes its score a lower bound. \
             Inputs that are missing, or shorter than {} symbols when there are longer ones, are left out.",
            ranking::SHORTEST_RANKED
        ));
        if grid.entrants.iter().any(|entrant| entrant.span == Span::SelfReported) {
            page.paragraph(
                "A self-reported figure is a program's own word for its build. Its array is verified, but not what it timed, \
                 and it does not get the builders' warm-up or their huge pages.",
            );
        }
        figures::ranking(grid, rankings, &mut page)?;
        for ranking in rankings {
            let caption = format!(
                "Ranking of {}, by the geometric mean of time over best time.{}",
                ranking.title(),
                sections::intervals(grid)
            );
            page.table(&format!("ranking {}", ranking.class()), caption, tables::ranking(ranking));
        }
    }
    let [builders, programs] = grid.split();
    processes::section(&programs, &mut page)?;
    leads(&builders, &mut page);
    figures::time(grid, &mut page)?;
    figures::memory(&builders, &mut page)?;
    figures::time_against_memory(&builders, rankings, &mut page)?;
    figures::counts(grid, &mut page)?;
    figures::scaling(grid, &mut page)?;
    figures::against_factors(grid, &mut page)?;
    threads::speed_up(grid, &mut page)?;
    phases::shares(&builders, &mut page)?;
    phases::heap(&builders, &mut page)?;
    if !builders.entrants.is_empty() {
        all_cells(&builders, &mut page);
    }
    sections::close(&mut page, grid);
    Ok(page)
}

fn leads(grid: &Grid, page: &mut Document) {
    let leads = lead::tables(grid);
    if !leads.is_empty() {
        page.heading("Against libsais at its best");
        page.paragraph(
            "The time of the fastest build of libsais on each input, divided by the builder's: above 1 is faster. \
             A figure is the median of each round's own ratio. \
             The mean is geometric, and leaves out generated texts. The list of builders says how each peer was built.",
        );
    }
    for (title, table) in leads {
        let caption =
            format!("Times as fast as libsais at its best: {title}.{}", sections::intervals(grid));
        page.table(&format!("lead {title}"), caption, table);
    }
}

fn all_cells(grid: &Grid, page: &mut Document) {
    page.heading("All cells");
    let caption = format!(
        "Each builder on each input.{} Bytes/symbol is the peak heap of the build, output included and text excluded, \
         divided by the length n. Peak RSS is the resident memory of the whole process, text and program included.",
        sections::intervals(grid)
    );
    page.table("cells", caption, tables::cells(grid, tables::Detail::Full));
}
