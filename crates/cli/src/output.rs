//! Results go to standard output or a file, and everything else to standard error.

use std::io::{self, ErrorKind, Write};

use anyhow::Result;
use suffixlab::unstable::{Destination, printable};

/// Writes to standard error, where a failure is not worth stopping for.
pub(crate) fn tell(message: &str) {
    for line in message.lines() {
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}

pub(crate) fn note(message: &str) {
    tell(&format!("note: {message}"));
}

/// Writes to standard output. If the reader has left, the command goes on to its own verdict.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = Destination::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.finish()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let kind = match error.downcast_ref::<suffixlab::Error>() {
        Some(cause) => cause.io_kind(),
        None => error.downcast_ref().map(io::Error::kind),
    };
    // A pipe that broke under a download has a context around it, and is a real error.
    kind == Some(ErrorKind::BrokenPipe) && error.chain().count() == 1
}

/// Columns of plain text. A title that starts with `>` marks a column of numbers.
pub(crate) fn print_table(titles: &[&str], rows: &[impl AsRef<[String]>]) -> Result<()> {
    let mut lines: Vec<Vec<String>> =
        vec![titles.iter().map(|title| printable(title.trim_start_matches('>'))).collect()];
    for row in rows {
        lines.push(row.as_ref().iter().map(|cell| printable(cell)).collect());
    }
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: Vec<usize> = (0..titles.len()).filter_map(width).collect();
    let mut text = String::new();
    for line in &lines {
        for ((cell, title), &width) in line.iter().zip(titles).zip(&widths) {
            if title.starts_with('>') {
                text += &format!("{cell:>width$}  ");
            } else {
                text += &format!("{cell:<width$}  ");
            }
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    print(&text)
}
