//! The report of `thesis`: the claims of Martin's and Pelizzari's theses, and the figures behind the verdicts.

mod advice;
mod agreement;
mod claims;
mod curves;
mod lookup;
mod martin;
pub(crate) mod model;
mod other_ways;
mod plan;
mod published;
mod regenerated;
mod space;
mod time;

use anyhow::Result;

use crate::document::Document;
use crate::grid::Grid;
use crate::{Report, printable, sections};
pub use plan::{DRAWS, Race, SPACE_K, counted_inputs, races, random_inputs, transcription_inputs};
use regenerated::Regenerated;

pub(crate) fn render(grid: &Grid) -> Result<Report> {
    let texts = published::texts();
    let evidence = &grid.results.run.evidence.clone().unwrap_or_default();
    let gaps = claims::Gaps::of(grid, &texts, evidence);
    let martin = claims::of_martin(grid, evidence, &gaps);
    let pelizzari = claims::of_pelizzari(grid, &texts, evidence, &gaps);
    let summary = claims::summary([&martin, &pelizzari]);

    let mut page = Document::new("report", "Two theses, claim by claim");
    page.heading("Findings");
    page.list(summary.clone());
    for warning in gaps.warning().into_iter().chain(sections::warnings(grid.results)) {
        page.warning(warning);
    }
    if grid.results.run.evidence.is_none() {
        page.warning(
            "This run has only timed cells, without the checks, counts and draws that many verdicts need. Run `suffixlab thesis` again for them.",
        );
    }
    page.heading("The two theses");
    page.paragraph(
        "E. L. Martin, “Costruzione di un Suffix Array a partire da fattorizzazione inversa di Lyndon”, University of Milano-Bicocca, 2024, \
         builds the suffix array, which lists a text's suffixes in sorted order. It cuts the text into its inverse canonical Lyndon factorization, ICFL, \
         and merges the suffixes of the factors.",
    );
    page.paragraph(
        "G. Pelizzari, “Costruzione space efficient di un suffix tree troncato con codifica TruST”, University of Padova, 2013, \
         compares two ways to build a suffix tree that is cut off at depth k: illi-TST, by Ukkonen's algorithm, and TruST-ESA, from an enhanced suffix array. \
         The tables call them illi and ESA. Here both are run again, beside suffixlab's trust-direct, and every tree is verified. The random texts are fresh draws. \
         Pelizzari's two NCBI sequences have no accession, so slices of other genomes stand in for them, marked * and left out of every comparison with a published figure.",
    );
    page.paragraph(
        "A claim holds if all its cases bear it out. It fails if none does, or if it is about every case and one does not. Otherwise it holds in part, as it also does if it is judged both by our measurements and by the thesis's own figures, and only one bears it out. \
         It is not run if the run lacks the evidence to say. The claims are in our words.",
    );

    let tables = [
        martin.table("claims-martin", "Martin's claims")?,
        pelizzari.table("claims-pelizzari", "Pelizzari's claims")?,
        space::table(grid, &texts, evidence)?,
        advice::table(grid, &texts)?,
        time::table(grid, &texts)?,
    ];
    let [of_martin, of_pelizzari, space, advice, time] = &tables;
    of_martin.add_section(&mut page);
    of_pelizzari.add_section(&mut page);
    martin::add_to(&mut page, grid, evidence)?;
    curves::add_to(&mut page, grid, &texts)?;
    space.add_section(&mut page);
    if let Some(table) = space::differences(&space::rows(grid, &texts, evidence)) {
        page.heading("The rows of Table 4.1 that differ");
        page.paragraph(
            "Section 4.1.1 puts f and t at thousandths for repeated text, where they are smaller. So each row is tried with them rounded up or down \
             to three places, then with a slip of the point. A cause that gives the figure is a guess that fits, and no more.",
        );
        page.table(
            "4.1-differences",
            "The rows of Pelizzari's Table 4.1 that the model does not give.",
            table,
        );
    }
    advice.add_section(&mut page);
    time.add_section(&mut page);
    other_ways::add_to(&mut page, grid, &texts);
    sections::close(&mut page, grid);

    let mut parts: Vec<String> = tables.iter().map(Regenerated::to_text).collect();
    // Last, since the end of the output is what stays in a terminal.
    let lines = summary.iter().cloned().chain(gaps.warning());
    parts.push(format!(
        "Findings\n{}",
        lines.map(|line| format!("- {}\n", printable(&line))).collect::<String>()
    ));
    let mut report = page.finish("thesis", parts.join("\n"))?;
    report.files.extend(tables.iter().flat_map(Regenerated::to_files));
    Ok(report)
}
