//! GitHub's Markdown, with the plots as files beside it.

use super::block::Block;
use super::table::Table;
use crate::printable;

pub(super) fn render(title: &str, blocks: &[Block]) -> String {
    let mut parts = vec![format!("# {}\n", escape(title))];
    parts.extend(blocks.iter().map(|block| match block {
        Block::Heading(text) => format!("## {}\n", escape(text)),
        Block::Paragraph(text) => format!("{}\n", escape(text)),
        Block::Warning(text) => format!("> **{}**\n", escape(text)),
        Block::List(items) => items.iter().map(|item| format!("- {}\n", escape(item))).collect(),
        Block::Table { caption, table, .. } if caption.is_empty() => render_table(table),
        Block::Table { caption, table, .. } => {
            format!("{}\n\n{}", escape(caption), render_table(table))
        }
        Block::Figure { file, caption, .. } => {
            format!("![{}]({file})\n\n{}\n", escape(file.trim_end_matches(".svg")), escape(caption))
        }
    }));
    parts.join("\n")
}

fn render_table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = line(table.columns.iter().map(|column| escape(&column.title)).collect());
    text += &line(
        table
            .columns
            .iter()
            .map(|column| if column.numeric { "---:" } else { "---" }.into())
            .collect(),
    );
    for row in &table.rows {
        let cell = |(index, cell): (usize, &String)| {
            if row.strong == Some(index) && !cell.is_empty() {
                format!("**{}**", escape(cell))
            } else if let Some((_, note)) = row.note.as_ref().filter(|(column, _)| *column == index)
            {
                format!("{}<br><sub>{}</sub>", escape(cell), escape(note))
            } else {
                escape(cell)
            }
        };
        text += &line(row.cells.iter().enumerate().map(cell).collect());
    }
    text
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
