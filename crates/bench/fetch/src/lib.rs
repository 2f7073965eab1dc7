//! Fills the cache. A file enters it only whole, and only if its text has the manifest's checksum.
//! Internal to suffixlab, and its only network code.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use suffixlab_files::{PendingFile, prepare_folder};
use suffixlab_input::{Corpus, Origin};

/// The way to get a corpus.
#[derive(Clone, Debug)]
pub enum Via {
    /// From its origin.
    Origin,
    /// From a web folder that is laid out like a data folder.
    Mirror(String),
    /// From a copy of its origin's `.tar.gz` or `.deb`.
    Archive(PathBuf),
}

/// Puts `corpora`, which all come from `origin`, into `cache`.
pub fn fetch(corpora: &[&Corpus], origin: &Origin, via: &Via, cache: &Path) -> Result<()> {
    prepare_folder(cache)?;
    let mut members = match (via, &origin.url, &origin.debian_package) {
        (Via::Mirror(base), ..) => {
            return corpora.iter().try_for_each(|corpus| {
                let url = format!("{}/{}", base.trim_end_matches('/'), corpus.file);
                let file = read_member(download(&url)?, corpus)
                    .with_context(|| format!("cannot download {url}"))?;
                install(corpus, &file, cache)
            });
        }
        (Via::Archive(path), ..) => unpack_file(path, corpora)?,
        (Via::Origin, Some(url), _) => {
            unpack(download(url)?, corpora).with_context(|| format!("cannot unpack {url}"))?
        }
        (Via::Origin, None, Some(package)) => {
            let folder = tempfile::tempdir()?;
            unpack_file(&download_package(package, folder.path())?, corpora)?
        }
        (Via::Origin, None, None) => bail!("the manifest gives no address"),
    };
    for corpus in corpora {
        let mut file = Vec::new();
        for member in &corpus.members {
            file.extend(
                members.remove(member).with_context(|| format!("the archive has no {member}"))?,
            );
        }
        install(corpus, &file, cache)?;
    }
    Ok(())
}

fn install(corpus: &Corpus, file: &[u8], cache: &Path) -> Result<()> {
    corpus.decode(file).with_context(|| format!("what arrived is not corpus {}", corpus.name))?;
    let path = cache.join(&corpus.file);
    prepare_folder(path.parent().unwrap_or(cache))?;
    let mut pending = PendingFile::create(&path)?;
    pending.write_all(file)?;
    Ok(pending.commit()?)
}

fn download(url: &str) -> Result<impl Read + use<>> {
    #[allow(deprecated, reason = "the alternative is a far larger C build, to guard public data")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let agent = ureq::Agent::config_builder()
        .tls_config(
            ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build(),
        )
        .timeout_connect(Some(Duration::from_secs(30)))
        .timeout_global(Some(Duration::from_secs(1800)))
        .build()
        .new_agent();
    let response = agent.get(url).call().with_context(|| format!("cannot download {url}"))?;
    Ok(response.into_body().into_reader())
}

/// `apt-get download` needs no root, and uses the mirror that the machine is set up with.
fn download_package(package: &str, folder: &Path) -> Result<PathBuf> {
    let advice = format!(
        "download the Debian package {package} yourself, and pass its .deb file with --from"
    );
    let mut apt = Command::new("apt-get");
    let output = apt.args(["download", package]).current_dir(folder).stdin(Stdio::null()).output();
    let output = output.with_context(|| format!("cannot run apt-get; {advice}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "apt-get failed ({}); run `apt-get update`, or {advice}",
        complaint.trim()
    );
    Ok(folder.read_dir()?.next().context("apt-get downloaded nothing")??.path())
}

fn unpack_file(path: &Path, corpora: &[&Corpus]) -> Result<HashMap<String, Vec<u8>>> {
    let read = || unpack(File::open(path)?, corpora);
    read().with_context(|| format!("cannot unpack {}", path.display()))
}

/// The members that `corpora` need. Nothing is written under a name that the archive chose.
fn unpack(archive: impl Read, corpora: &[&Corpus]) -> Result<HashMap<String, Vec<u8>>> {
    let mut archive = BufReader::new(archive);
    if !archive.fill_buf()?.starts_with(b"!<arch>") {
        return untar(flate2::bufread::MultiGzDecoder::new(archive), corpora);
    }
    let mut package = ar::Archive::new(archive);
    while let Some(entry) = package.next_entry().transpose()? {
        match entry.header().identifier() {
            b"data.tar.xz" => {
                return untar(lzma_rust2::XzReader::new(BufReader::new(entry), true), corpora);
            }
            b"data.tar.gz" => return untar(flate2::read::MultiGzDecoder::new(entry), corpora),
            b"data.tar.zst" => {
                return untar(ruzstd::decoding::StreamingDecoder::new(entry)?, corpora);
            }
            _ => {}
        }
    }
    bail!("the package has no data.tar.xz, .gz or .zst")
}

fn untar(archive: impl Read, corpora: &[&Corpus]) -> Result<HashMap<String, Vec<u8>>> {
    let mut members = HashMap::new();
    for entry in tar::Archive::new(archive).entries()? {
        let mut entry = entry?;
        let path = entry.path()?.into_owned();
        for corpus in corpora {
            if let Some(member) = corpus.members.iter().find(|member| path.ends_with(member)) {
                members.insert(member.clone(), read_member(&mut entry, corpus)?);
            }
        }
    }
    Ok(members)
}

fn read_member(stream: impl Read, corpus: &Corpus) -> Result<Vec<u8>> {
    let limit = 2 * corpus.n + (1 << 20);
    let mut bytes = Vec::new();
    stream.take(limit).read_to_end(&mut bytes)?;
    ensure!((bytes.len() as u64) < limit, "it is far larger than corpus {}", corpus.name);
    Ok(bytes)
}
