//! Reads the array that a program wrote, in whichever encoding.

use std::path::Path;

use suffixlab_core::{Error, SuffixArray};
use suffixlab_disk::{ArrayFile, DiskFile, Held};
use suffixlab_results::Status;

use crate::protocol::Failure;

/// The `n` entries in the file, as narrow as a builder's would be, and the size of the file.
pub(super) fn read(path: &Path, n: usize) -> Result<(SuffixArray, u64), Failure> {
    let size = match path.metadata() {
        Ok(found) if found.is_file() => found.len(),
        _ => return Err(wrong("the program left no file at {output}")),
    };
    let load = || {
        // Decimal entries that are past twice their due are parsed to a file beside this one.
        let most_in_memory = 16 * n as u64;
        let scratch = path.parent().unwrap_or(path);
        let bytes = Held::Disk(DiskFile::open(path)?);
        ArrayFile::parse(bytes, None, n as u64, most_in_memory, scratch)?.load(n as u64)
    };
    match load() {
        Ok(judged) => Ok((judged.map_err(wrong)?, size)),
        Err(cause) => Err(match cause.downcast_ref() {
            Some(Error::OutOfMemory(_)) => Failure::new(Status::OutOfMemory, cause),
            _ => wrong(format!("cannot read the array: {cause:#}")),
        }),
    }
}

fn wrong(reason: impl ToString) -> Failure {
    Failure::new(Status::Wrong, reason)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries_of(bytes: &[u8], n: usize) -> Result<Vec<usize>, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        match read(file.path(), n) {
            Ok((array, _)) => Ok(array.iter().collect()),
            Err(failure) => Err(format!("{}: {}", failure.status.name(), failure.detail)),
        }
    }

    fn binary(entries: &[usize], width: usize) -> Vec<u8> {
        entries.iter().flat_map(|&entry| (entry as u64).to_le_bytes()[..width].to_vec()).collect()
    }

    #[test]
    fn every_encoding_is_told_apart_also_where_sizes_coincide() {
        for n in [0, 1, 2, 49, 1110, 70_000] {
            let entries: Vec<usize> = (0..n).rev().collect();
            let lines: String = entries.iter().map(|entry| format!("{entry}\n")).collect();
            assert!(n != 1110 || lines.len() == 4 * n);
            let files = [
                binary(&entries, 4),
                binary(&entries, 5),
                binary(&entries, 8),
                lines.replace('\n', "\r\n").into(),
                lines.replace('\n', " ").trim().into(),
                lines.into(),
            ];
            for file in files {
                assert_eq!(entries_of(&file, n).as_ref(), Ok(&entries));
            }
        }
    }

    #[test]
    fn what_is_not_n_positions_is_wrong() {
        for (file, reason) in [
            (binary(&[1, 0], 4), "has 2 entries"),
            (binary(&[3, 2, 1, 0], 8), "the terminator's"),
            (binary(&[2, 1 + (1 << 32), 0], 5), "SA[1] = 4294967297 is outside"),
            (Vec::new(), "has 0 entries"),
            ("2 1".into(), "has 2 entries"),
            ("2 1 0 0".into(), "has 4 entries"),
            ("3 2 1".into(), "count from 0"),
            ("2 -1 0".into(), "`-1` is not a position"),
            ("2 18446744073709551617 0".into(), "is not a position"),
        ] {
            let failure = entries_of(&file, 3).unwrap_err();
            assert!(failure.starts_with("wrong") && failure.contains(reason), "{failure}");
        }
    }
}
