//! Each table and each panel as files of its own, and a LaTeX document that includes them all.

use anyhow::Result;
use suffixlab_results::csv_text::guarded;

use super::block::Block;
use super::latex::escape;
use super::table::Table;

/// The folder, beside the report's pages, that has these files.
pub const PAPER_FOLDER: &str = "for-paper";

/// Files for a paper, each with its name and its contents.
#[derive(Default)]
pub struct Paper {
    files: Vec<(String, Vec<u8>)>,
    /// Their names without the endings, in the order of the report.
    stems: Vec<String>,
}

impl Paper {
    /// The name of the document that includes the other files.
    pub const SAMPLE: &str = "sample.tex";

    pub(super) fn of(label: &str, blocks: &[Block]) -> Result<Self> {
        let mut paper = Self::default();
        let label = slug(label);
        for block in blocks {
            match block {
                Block::Table { name, caption, table } => {
                    let stem = paper.start(&format!("table-{}", slug(name)));
                    let latex =
                        table.to_latex(caption, &format!("{label}-{}", &stem["table-".len()..]));
                    paper.add("tex", latex.into());
                    paper.add("csv", table.to_csv()?);
                }
                Block::Figure { file, caption, figure, .. } => {
                    for panel in figure.panels()? {
                        let stem = paper.start(&format!(
                            "{}-{}",
                            file.trim_end_matches(".svg"),
                            slug(&panel.title)
                        ));
                        let latex = format!(
                            "% Needs \\usepackage{{pgfplots}}\n\\begin{{figure}}[htbp]\n\\centering\n{}\\caption{{{}. {}}}\\label{{fig:{label}-{stem}}}\n\\end{{figure}}\n",
                            panel.pgfplots,
                            escape(&panel.title),
                            escape(caption),
                        );
                        paper.add("tex", latex.into());
                        paper.add("svg", panel.svg.into());
                        paper.add("csv", panel.data.to_csv()?);
                    }
                }
                _ => {}
            }
        }
        Ok(paper)
    }

    /// Starts the files of another table or panel. A name that is taken gets a number.
    fn start(&mut self, wanted: &str) -> String {
        let mut stem = wanted.to_owned();
        for number in 2.. {
            if !self.stems.contains(&stem) {
                break;
            }
            stem = format!("{wanted}-{number}");
        }
        self.stems.push_mut(stem).clone()
    }

    fn add(&mut self, ending: &str, contents: Vec<u8>) {
        let stem = self.stems.last().map_or("", String::as_str);
        self.files.push((format!("{stem}.{ending}"), contents));
    }

    /// Adds the files of another page.
    pub(crate) fn extend(&mut self, other: Self) {
        self.files.extend(other.files);
        self.stems.extend(other.stems);
    }

    /// All files, the sample last.
    pub fn into_files(mut self) -> Vec<(String, Vec<u8>)> {
        let mut sample = String::from(
            "% Every table and figure of this folder: pdflatex sample\n\\documentclass{article}\n\\usepackage{booktabs,graphicx,pgfplots}\n\
             \\pgfplotsset{compat=1.16}\n\\renewcommand{\\floatpagefraction}{0.9}\n\\begin{document}\n",
        );
        // LaTeX holds only so many floats at a time.
        for stems in self.stems.chunks(12) {
            sample.extend(stems.iter().map(|stem| format!("\\input{{{stem}.tex}}\n")));
            sample += "\\clearpage\n";
        }
        self.files.push((Self::SAMPLE.into(), (sample + "\\end{document}\n").into()));
        self.files
    }

    /// The files that came with an earlier `sample`.
    pub fn files_of(sample: &str) -> Vec<String> {
        let mut names = Vec::new();
        for line in sample.lines() {
            let stem = line.strip_prefix("\\input{").and_then(|rest| rest.strip_suffix(".tex}"));
            if let Some(stem) = stem.filter(|stem| {
                stem.bytes().all(|byte| byte == b'-' || byte.is_ascii_alphanumeric())
            }) {
                names.extend(["tex", "svg", "csv"].map(|ending| format!("{stem}.{ending}")));
            }
        }
        names
    }
}

/// Small letters, digits and hyphens, which every file system and LaTeX take.
fn slug(title: &str) -> String {
    const LONGEST: usize = 48;
    // The length that follows an input's name adds nothing.
    let name = title.split(" (n = ").next().unwrap_or(title).to_ascii_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = if words.is_empty() { "text".into() } else { words.join("-") };
    // Paths differ at their ends.
    joined[joined.len().saturating_sub(LONGEST)..].trim_start_matches('-').into()
}

impl Table {
    /// A text that is shown only in the first row of a group is repeated.
    fn to_csv(&self) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|column| guarded(&column.title)))?;
        let mut above: Vec<&str> = Vec::new();
        for row in &self.rows {
            let mut cells: Vec<&str> = row.cells.iter().map(String::as_str).collect();
            if !row.ruled {
                for (cell, above) in
                    cells.iter_mut().zip(&above).take_while(|(cell, _)| cell.is_empty())
                {
                    *cell = above;
                }
            }
            writer.write_record(cells.iter().map(|cell| guarded(cell)))?;
            above = cells;
        }
        Ok(writer.into_inner()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_title_gives_a_safe_name_of_its_own() {
        let mut paper = Paper::default();
        let names = ["../A b (n = 5)", "a_b", "字"].map(|title| paper.start(&slug(title)));
        assert_eq!(names, ["a-b", "a-b-2", "text"]);
        assert_eq!(
            Paper::files_of("\\input{../x.tex}\n\\input{a-b.tex}"),
            ["a-b.tex", "a-b.svg", "a-b.csv"]
        );
    }
}
