//! Takes the files of corpora out of a compressed tar archive or a Debian package.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, bail, ensure};
use suffixlab_corpora::Corpus;
use suffixlab_sequences::Unpacked;

/// The contents of files, by their paths. Nothing is written under a name that the archive chose.
pub(crate) struct Members(BTreeMap<String, Vec<u8>>);

impl Members {
    /// Those that `corpora` need.
    pub(crate) fn of(archive: &mut dyn Read, corpora: &[&Corpus]) -> Result<Self> {
        let mut archive = BufReader::new(archive);
        if !archive.fill_buf()?.starts_with(b"!<arch>") {
            return Self::of_tar(&mut archive, corpora);
        }
        let mut package = ar::Archive::new(archive);
        while let Some(entry) = package.next_entry() {
            let mut entry = entry?;
            if entry.header().identifier().starts_with(b"data.tar") {
                return Self::of_tar(&mut entry, corpora);
            }
        }
        bail!("the package has no data.tar")
    }

    fn of_tar(archive: &mut dyn Read, corpora: &[&Corpus]) -> Result<Self> {
        const DECODER_BYTES: u64 = 1 << 30;
        // A truncated corpus is only the start of its members.
        let most_bytes = (1 << 30) + 2 * corpora.iter().map(|corpus| corpus.n).sum::<u64>();
        let mut members = BTreeMap::new();
        let mut total = 0;
        let stream = Unpacked::of(archive)?.unpack_all(DECODER_BYTES)?;
        for entry in tar::Archive::new(stream).entries()? {
            let mut entry = entry?;
            let path = entry.path()?.to_string_lossy().trim_start_matches("./").to_owned();
            let needs =
                |corpus: &&&Corpus| corpus.members.iter().any(|member| matches(member, &path));
            if let Some(corpus) = corpora.iter().find(needs)
                && entry.header().entry_type().is_file()
            {
                let contents = read_member(&mut entry, corpus)?;
                total += contents.len() as u64;
                ensure!(total <= most_bytes, "it is far larger than corpus {}", corpus.name);
                members.insert(path, contents);
            }
        }
        Ok(Self(members))
    }

    /// The file of `corpus`.
    pub(crate) fn join(&self, corpus: &Corpus) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        for member in &corpus.members {
            let mut found = self.0.iter().filter(|(path, _)| matches(member, path)).peekable();
            ensure!(found.peek().is_some(), "the archive has no {member}");
            for (_, contents) in found {
                file.extend_from_slice(contents);
            }
        }
        if corpus.truncated {
            file.truncate(usize::try_from(corpus.n)?);
        }
        Ok(file)
    }
}

fn matches(member: &str, path: &str) -> bool {
    match member.split_once('*') {
        Some((start, end)) => path.starts_with(start) && path.ends_with(end),
        None => std::path::Path::new(path).ends_with(member),
    }
}

pub(crate) fn read_member(stream: &mut dyn Read, corpus: &Corpus) -> Result<Vec<u8>> {
    let limit = 2 * corpus.n + (1 << 20);
    let mut bytes = Vec::new();
    stream.take(limit).read_to_end(&mut bytes)?;
    ensure!(
        corpus.truncated || (bytes.len() as u64) < limit,
        "it is far larger than corpus {}",
        corpus.name
    );
    Ok(bytes)
}
