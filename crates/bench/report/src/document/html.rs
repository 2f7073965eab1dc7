//! One page that needs no other file and runs no script.

use super::block::Block;
use super::table::Table;
use crate::printable;

/// A longer word, such as a path, may break anywhere, so that it pushes no column off the page.
const LONGEST_UNBROKEN: usize = 24;

pub(super) fn render(title: &str, blocks: &[Block]) -> String {
    let title = escape(title);
    let mut contents = String::new();
    let mut body = String::new();
    for (number, block) in blocks.iter().enumerate() {
        body += &match block {
            Block::Heading(text) => {
                contents += &format!("<a href=\"#s{number}\">{}</a>\n", escape(text));
                format!("<h2 id=\"s{number}\">{}</h2>\n", escape(text))
            }
            Block::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
            Block::Warning(text) => format!("<p class=\"warning\">{}</p>\n", escape(text)),
            Block::List(items) => {
                format!(
                    "<ul>\n{}</ul>\n",
                    items
                        .iter()
                        .map(|item| format!("<li>{}</li>\n", escape(item)))
                        .collect::<String>()
                )
            }
            Block::Table { caption, table, .. } if caption.is_empty() => render_table(table),
            Block::Table { caption, table, .. } => {
                format!("<p class=\"caption\">{}</p>\n{}", escape(caption), render_table(table))
            }
            Block::Figure { caption, svg, .. } => {
                format!("<figure>\n{svg}<figcaption>{}</figcaption>\n</figure>\n", escape(caption))
            }
        };
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n<nav>\n{contents}</nav>\n{body}</body>\n</html>\n",
        include_str!("page.css")
    )
}

fn render_table(table: &Table) -> String {
    let class =
        |column: usize| if table.columns[column].numeric { " class=\"number\"" } else { "" };
    let mut html = String::from("<div class=\"table\"><table>\n<thead><tr>");
    for (index, column) in table.columns.iter().enumerate() {
        html += &format!("<th{}>{}</th>", class(index), escape(&column.title));
    }
    html += "</tr></thead>\n<tbody>\n";
    for row in &table.rows {
        html += if row.ruled { "<tr class=\"ruled\">" } else { "<tr>" };
        for (index, cell) in row.cells.iter().enumerate() {
            let mut text = escape(cell);
            if cell.split(' ').any(|word| word.len() > LONGEST_UNBROKEN) {
                text = format!("<span class=\"long\">{text}</span>");
            }
            // A short cell must not break at its hyphen.
            if cell.len() < 20 && cell.contains('-') {
                text = format!("<span class=\"word\">{text}</span>");
            }
            if row.strong == Some(index) {
                text = format!("<strong>{text}</strong>");
            }
            if let Some((_, colour)) = row.swatch.filter(|(column, _)| *column == index) {
                text = format!(
                    "<span class=\"swatch\" style=\"background:{}\"></span>{text}",
                    colour.css()
                );
            }
            if let Some((_, note)) = row.note.as_ref().filter(|(column, _)| *column == index) {
                text += &format!("<small>{}</small>", escape(note));
            }
            html += &format!("<td{}>{text}</td>", class(index));
        }
        html += "</tr>\n";
    }
    html + "</tbody>\n</table></div>\n"
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
