//! Writes and reads a result folder.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use suffixlab_sequences::read_text_file;

use crate::{Cell, Results, Run, Stored, spreadsheet};

/// The version of the files in a result folder. Adding a column or a field does not change it.
pub const FORMAT_VERSION: u32 = 1;

impl Results {
    /// The names of the folder's files.
    pub const FILES: [&str; 5] =
        ["samples.csv", "phases.csv", "heap.csv", "summary.csv", "run.json"];

    /// Their names and contents.
    pub fn to_files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let run = serde_json::to_string_pretty(&self.run)? + "\n";
        let contents = [
            to_csv(&self.samples)?,
            to_csv(&self.phases)?,
            to_csv(&self.heap)?,
            to_csv(&self.cells)?,
            run.into(),
        ];
        Ok(Self::FILES.map(String::from).into_iter().zip(contents).collect())
    }

    /// Reads a folder of this format version or an earlier one.
    pub fn read(folder: &Path) -> Result<Self> {
        let run = read_run(&folder.join("run.json"))?;
        let Stored { cells, samples, .. } = Stored::read(folder)?;
        let phases = read_if_present(&folder.join("phases.csv"))?;
        Ok(Self { run, cells, samples, phases, heap: read_if_present(&folder.join("heap.csv"))? })
    }
}

impl Stored {
    /// Reads a folder, or a `summary.csv` alone.
    pub fn read(place: &Path) -> Result<Self> {
        if place.is_file() {
            return Ok(Self { run: None, cells: read_summary(place)?, samples: Vec::new() });
        }
        let run = Some(place.join("run.json"))
            .filter(|path| path.exists())
            .map(|path| read_run(&path))
            .transpose()?;
        Ok(Self {
            run,
            cells: read_summary(&place.join("summary.csv"))?,
            samples: read_if_present(&place.join("samples.csv"))?,
        })
    }
}

fn read_run(path: &Path) -> Result<Run> {
    parse_run(&read_text_file(path)?).with_context(|| format!("cannot read {}", path.display()))
}

fn read_summary(path: &Path) -> Result<Vec<Cell>> {
    let cells: Vec<Cell> =
        read_csv(path, &["input", "k", "threads", "status", "peak_heap_bytes", "output_bytes"])?;
    let mut seen = HashSet::new();
    for cell in &cells {
        check_version(cell.format_version.into())
            .with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(
            seen.insert(cell.key()),
            "{} has {:?} on {:?} twice",
            path.display(),
            cell.builder,
            cell.input
        );
    }
    Ok(cells)
}

fn read_if_present<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    if path.exists() { read_csv(path, &[]) } else { Ok(Vec::new()) }
}

fn check_version(version: u64) -> Result<()> {
    ensure!(
        version <= FORMAT_VERSION.into(),
        "it has format version {version}, and this suffixlab reads up to version {FORMAT_VERSION}; upgrade suffixlab"
    );
    Ok(())
}

fn parse_run(text: &str) -> Result<Run> {
    let json: serde_json::Value = serde_json::from_str(text)?;
    check_version(json["format_version"].as_u64().context("it has no format_version")?)?;
    Ok(serde_json::from_value(json)?)
}

/// The rows as CSV, with a header even if there are none.
pub fn to_csv<T: Serialize + Default>(rows: &[T]) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    if rows.is_empty() {
        writer.serialize(T::default())?;
        let both_lines = writer.into_inner()?;
        return Ok(both_lines
            .split_inclusive(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default()
            .into());
    }
    for row in rows {
        writer.serialize(row)?;
    }
    Ok(writer.into_inner()?)
}

fn read_csv<T: DeserializeOwned>(path: &Path, required: &[&str]) -> Result<Vec<T>> {
    spreadsheet::parse(&read_text_file(path)?, required)
        .with_context(|| format!("cannot read {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(results: &Results) -> Result<Results> {
        let folder = tempfile::tempdir()?;
        suffixlab_disk::write_together(folder.path(), &results.to_files()?)?;
        Results::read(folder.path())
    }

    #[test]
    fn any_name_comes_back_and_none_is_a_formula() {
        let names = ["=1+1", "'=1", "'quoted", "-", "-x", "'-", "@a", "a,\"b\"\nc", " é "];
        let cells = names.map(|name| Cell { input: name.into(), ..Cell::default() }).into();
        let results = Results { cells, ..Results::default() };
        assert_eq!(round_trip(&results).unwrap(), results);
        assert!(String::from_utf8(to_csv(&results.cells).unwrap()).unwrap().contains(",'=1+1,"));
    }

    #[test]
    fn the_summary_starts_with_the_promised_columns() {
        let promised = "builder,input,n,sigma,k,threads,status,runs,median_ns,mad_ns,min_ns,ns_per_symbol,\
                        peak_heap_bytes,peak_rss_bytes,output_bytes,bytes_per_symbol,";
        assert!(to_csv::<Cell>(&[]).unwrap().starts_with(promised.as_bytes()));
    }

    #[test]
    fn a_newer_format_is_refused_by_name() {
        let run = Run { format_version: FORMAT_VERSION + 1, ..Run::default() };
        let error = round_trip(&Results { run, ..Results::default() }).unwrap_err();
        assert!(format!("{error:#}").contains("upgrade suffixlab"));
    }
}
