//! A report as a list of blocks, written once and rendered in each format. All text in it is plain:
//! the renderers escape it.

mod html;
mod latex;
mod markdown;

use comfy_table::{CellAlignment, presets};

use crate::plot::Colour;
use crate::printable;

/// A report.
pub(crate) struct Document {
    name: &'static str,
    title: String,
    blocks: Vec<Block>,
}

enum Block {
    Heading(String),
    Paragraph(String),
    Warning(String),
    List(Vec<String>),
    Table(Table),
    Figure { file: String, caption: String, svg: String },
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

    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub(crate) fn figure(
        &mut self,
        file: impl Into<String>,
        caption: impl Into<String>,
        svg: String,
    ) {
        self.blocks.push(Block::Figure { file: file.into(), caption: caption.into(), svg });
    }

    pub(crate) fn to_markdown(&self) -> String {
        markdown::render(self)
    }

    /// The names and contents of the HTML page, the Markdown page and the plots.
    pub(crate) fn to_files(&self) -> Vec<(String, Vec<u8>)> {
        let mut files = vec![
            (format!("{}.html", self.name), html::render(self).into()),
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

/// Rows of text under a header.
#[derive(Clone)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

#[derive(Clone)]
struct Column {
    title: String,
    numeric: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Row {
    cells: Vec<String>,
    /// Starts a group of rows.
    pub(crate) ruled: bool,
    /// A column to mark with a builder's colour.
    pub(crate) swatch: Option<(usize, Colour)>,
    /// A column to stress.
    pub(crate) strong: Option<usize>,
}

impl Table {
    /// A table with these column titles. A title that starts with `>` marks a column of numbers.
    pub fn new(titles: &[&str]) -> Self {
        let column = |title: &&str| Column {
            title: title.trim_start_matches('>').into(),
            numeric: title.starts_with('>'),
        };
        Self { columns: titles.iter().map(column).collect(), rows: Vec::new() }
    }

    /// Adds a row.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.row(cells);
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) -> &mut Row {
        let mut cells: Vec<String> = cells.into_iter().collect();
        cells.resize(self.columns.len(), String::new());
        self.rows.push_mut(Row { cells, ..Row::default() })
    }

    /// The table for a terminal, with a final line end.
    pub fn to_text(&self) -> String {
        let mut table = comfy_table::Table::new();
        table
            .load_style(presets::NOTHING)
            .set_header(self.columns.iter().map(|column| printable(&column.title)));
        for (number, row) in self.rows.iter().enumerate() {
            if row.ruled && number > 0 {
                table.add_row([""]);
            }
            table.add_row(row.cells.iter().map(|cell| printable(cell)));
        }
        for (shown, column) in table.column_iter_mut().zip(&self.columns) {
            shown.set_padding((0, 2));
            shown.set_cell_alignment(if column.numeric {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
        }
        table.trim_fmt() + "\n"
    }
}
