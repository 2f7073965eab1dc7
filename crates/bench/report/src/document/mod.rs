//! A report as a list of blocks, written once and rendered in each format. All text in it is plain:
//! the renderers escape it.

mod block;
mod html;
pub(crate) mod latex;
mod markdown;
mod paper;
mod table;

use anyhow::Result;
use block::Block;
pub use paper::{PAPER_FOLDER, Paper};
pub use table::Table;

use crate::plot::Figure;

/// A rendered report.
pub struct Report {
    /// The summary for a terminal.
    pub text: String,
    /// The names and contents of its files, `report.html` among them.
    pub files: Vec<(String, Vec<u8>)>,
    /// Each table and each panel on its own.
    pub paper: Paper,
}

/// A report in the making.
pub(crate) struct Document {
    name: &'static str,
    title: String,
    blocks: Vec<Block>,
}

impl Document {
    /// A report whose pages are `name.html` and `name.md`.
    pub(crate) fn new(name: &'static str, title: impl Into<String>) -> Self {
        Self { name, title: title.into(), blocks: Vec::new() }
    }

    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(crate) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(crate) fn warning(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Warning(text.into()));
    }

    pub(crate) fn list(&mut self, items: Vec<String>) {
        self.blocks.push(Block::List(items));
    }

    /// `name` goes into a file's name, in whatever letters that can hold.
    pub(crate) fn table(&mut self, name: &str, caption: impl Into<String>, table: Table) {
        self.blocks.push(Block::Table { name: name.into(), caption: caption.into(), table });
    }

    pub(crate) fn figure(
        &mut self,
        file: &str,
        caption: impl Into<String>,
        figure: Figure,
    ) -> Result<()> {
        let svg = figure.to_svg()?;
        self.blocks.push(Block::Figure { file: file.into(), caption: caption.into(), svg, figure });
        Ok(())
    }

    /// The report, with `text` for a terminal. Its labels in LaTeX start with `label`.
    pub(crate) fn finish(&self, label: &str, text: String) -> Result<Report> {
        Ok(Report { text, files: self.to_files(), paper: Paper::of(label, &self.blocks)? })
    }

    pub(crate) fn to_markdown(&self) -> String {
        markdown::render(&self.title, &self.blocks)
    }

    /// The names and contents of the HTML page, the Markdown page and the plots.
    pub(crate) fn to_files(&self) -> Vec<(String, Vec<u8>)> {
        let mut files = vec![
            (format!("{}.html", self.name), html::render(&self.title, &self.blocks).into()),
            (format!("{}.md", self.name), self.to_markdown().into()),
        ];
        for block in &self.blocks {
            if let Block::Figure { file, svg, .. } = block {
                files.push((file.clone(), svg.clone().into()));
            }
        }
        files
    }
}
