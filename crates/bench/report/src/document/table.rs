use comfy_table::{CellAlignment, presets};

use crate::plot::Colour;
use crate::printable;

/// Rows of text under a header.
#[derive(Clone)]
pub struct Table {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
}

#[derive(Clone)]
pub(super) struct Column {
    pub(super) title: String,
    pub(super) numeric: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(super) cells: Vec<String>,
    /// Starts a group of rows.
    pub(crate) ruled: bool,
    /// A column to mark with a builder's colour.
    pub(crate) swatch: Option<(usize, Colour)>,
    /// A column to stress.
    pub(crate) strong: Option<usize>,
    /// Small print under the cell of a column.
    pub(crate) note: Option<(usize, String)>,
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
