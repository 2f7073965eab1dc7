//! Tables for `\input`. They need the package `booktabs`, and with `graphicx` a wide one shrinks to fit.

use super::table::{Row, Table};
use crate::printable;

/// A column with a cell longer than this is set as paragraphs.
const PROSE: usize = 44;

/// About so many characters fit in a line of a table.
const LINE: usize = 96;

/// A table of more lines is continued in another, since a float cannot cross pages.
const MOST_LINES: usize = 48;

impl Table {
    pub(crate) fn to_latex(&self, caption: &str, label: &str) -> String {
        let widths = self.paragraph_widths();
        let mut alignment = String::new();
        for (column, width) in self.columns.iter().zip(&widths) {
            match width {
                Some(share) => alignment += &format!(r"p{{{share:.2}\linewidth}}"),
                None => alignment.push(if column.numeric { 'r' } else { 'l' }),
            }
        }
        let titles: Vec<String> =
            self.columns.iter().map(|column| stacked(&column.title)).collect();
        let mut latex = String::from("% Needs \\usepackage{booktabs,graphicx}\n");
        for (number, rows) in self.parts(&widths).into_iter().enumerate() {
            let heading = match number {
                0 => format!("\\caption{{{}}}\\label{{tab:{label}}}", escape(caption)),
                _ => "\\addtocounter{table}{-1}\\caption[]{Continued.}".into(),
            };
            latex += &format!(
                "\\begin{{table}}[htbp]\n\\centering\n{heading}\n\\smallskip\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\
                 \\sbox0{{\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{} \\\\\n\\midrule\n{}\\bottomrule\n\\end{{tabular}}}}\n\
                 \\ifnum\\ifdefined\\resizebox\\wd0\\else0\\fi>\\linewidth\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}\\else\\usebox0\\fi\n\
                 \\end{{table}}\n",
                titles.join(" & "),
                body(rows, &widths),
            );
        }
        latex
    }

    /// For each column of prose, its share of the line: what the others leave, by length.
    fn paragraph_widths(&self) -> Vec<Option<f64>> {
        let longest =
            |column: usize| self.rows.iter().map(|row| row.len_in(column)).max().unwrap_or(0);
        let lengths: Vec<usize> = (0..self.columns.len()).map(longest).collect();
        let short: usize =
            lengths.iter().filter(|&&len| len <= PROSE).map(|len| len.max(&5) + 2).sum();
        let weight = |len: usize| (len as f64).sqrt();
        let all: f64 = lengths.iter().filter(|&&len| len > PROSE).map(|&len| weight(len)).sum();
        let room = (0.96 - short as f64 / LINE as f64).max(0.4);
        lengths.iter().map(|&len| (len > PROSE).then(|| room * weight(len) / all)).collect()
    }

    /// The rows, in parts that fit a page. A group of rows stays together if it can.
    fn parts(&self, widths: &[Option<f64>]) -> Vec<&[Row]> {
        let lines_of = |row: &Row| {
            let wrapped = widths.iter().enumerate().filter_map(|(column, share)| {
                Some(1.0 + row.len_in(column) as f64 / ((*share)? * 0.7 * LINE as f64))
            });
            let note = row.note.as_ref().map_or(0, |(_, note)| note.len().div_ceil(LINE * 3 / 4));
            wrapped.fold(1.0, f64::max).floor() + note as f64 + if row.ruled { 0.5 } else { 0.0 }
        };
        let (mut parts, mut rest) = (Vec::new(), &self.rows[..]);
        loop {
            let mut lines = 0.0;
            let is_over = |row: &Row| {
                lines += lines_of(row);
                lines > MOST_LINES as f64
            };
            let Some(over) = rest.iter().position(is_over) else { break };
            let group = rest[..=over].iter().rposition(|row| row.ruled).filter(|&start| start > 0);
            let (part, later) = rest.split_at(group.unwrap_or(over.max(1)));
            parts.push(part);
            rest = later;
        }
        if parts.is_empty() || !rest.is_empty() {
            parts.push(rest);
        }
        parts
    }
}

impl Row {
    fn len_in(&self, column: usize) -> usize {
        self.cells[column].chars().count()
    }
}

/// A word or two a line keeps a column as narrow as its numbers.
fn stacked(title: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in title.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 12 => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    let lines: Vec<String> = lines.iter().map(|line| format!("\\strut {}", escape(line))).collect();
    format!("\\shortstack{{{}}}", lines.join("\\\\"))
}

fn body(rows: &[Row], widths: &[Option<f64>]) -> String {
    let mut body = String::new();
    for (number, row) in rows.iter().enumerate() {
        if row.ruled && number > 0 {
            body += "\\addlinespace\n";
        }
        let mut cells = Vec::new();
        for (column, cell) in row.cells.iter().enumerate() {
            let mut text = escape(cell);
            if row.strong == Some(column) {
                text = format!("\\textbf{{{text}}}");
            }
            if widths[column].is_some() {
                // A path or a generator has no space to break at.
                let breakable =
                    text.replace(',', ",\\allowbreak{}").replace('/', "/\\allowbreak{}");
                let text_or_parts = if cell.contains(' ') { text } else { breakable };
                text = format!("\\raggedright {text_or_parts}");
            }
            cells.push(text);
        }
        body += &format!("{} \\tabularnewline\n", cells.join(" & "));
        if let Some((_, note)) = &row.note {
            let rest = cells.len() - 1;
            body += &format!(
                "& \\multicolumn{{{rest}}}{{p{{0.85\\linewidth}}}}{{\\raggedright\\scriptsize {}}} \\tabularnewline\n",
                escape(note)
            );
        }
    }
    body
}

/// Text that LaTeX prints as it is, with its default fonts. What those lack appears as its code.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        escaped += &match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '`' => "\\textasciigrave{}".into(),
            '"' => "\\texttt{\\char34}".into(),
            '<' | '>' | '|' => format!("${character}$"),
            // Two hyphens would become a dash.
            '-' if escaped.ends_with('-') => "{}-".into(),
            // After a `\\`, or in an optional argument, these would not be text.
            '[' | ']' | '*' => format!("{{{character}}}"),
            '×' => "$\\times$".into(),
            'µ' => "$\\mu$".into(),
            'σ' => "$\\sigma$".into(),
            'δ' => "$\\delta$".into(),
            '≥' => "$\\geq$".into(),
            '≤' => "$\\leq$".into(),
            'Ð' | 'ð' | 'Þ' | 'þ' => format!("(U+{:04X})", u32::from(character)),
            ' '..='~' | 'À'..='ÿ' | '“' | '”' | '–' | '…' => character.into(),
            _ => format!("(U+{:04X})", u32::from(character)),
        };
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_name_is_a_command() {
        assert_eq!(escape(r"[\x{a_b}&%<"), r"{[}\textbackslash{}x\{a\_b\}\&\%$<$");
        assert_eq!(escape("--é字"), "-{}-é(U+5B57)");
    }

    #[test]
    fn a_long_table_is_continued_between_its_groups() {
        let mut table = Table::new(&[">row"]);
        for number in 0..100 {
            table.row([number.to_string()]).ruled = number % 10 == 0;
        }
        let parts = table.parts(&[None]);
        assert_eq!(parts.iter().map(|rows| rows.len()).collect::<Vec<_>>(), [40, 40, 20]);
        assert_eq!(table.to_latex("c", "l").matches("\\label{tab:l}").count(), 1);
    }
}
