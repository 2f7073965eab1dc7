use super::table::Table;
use crate::plot::Figure;

/// A part of a page. Tables and figures have names, for their files and labels.
pub(super) enum Block {
    Heading(String),
    Paragraph(String),
    Warning(String),
    List(Vec<String>),
    Table { name: String, caption: String, table: Table },
    Figure { file: String, caption: String, svg: String, figure: Figure },
}
