use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use suffixlab_fetch::Via;
use suffixlab_input::{Corpus, Input, Manifest, Store, Suite};
use suffixlab_report::{Table, thousands};

use super::Verdict;
use crate::arguments::{INPUT_HELP, SymbolsArgument, TextArguments};
use crate::output::{Destination, print, tell};

/// List, download or write out inputs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  suffixlab corpus fetch canterbury")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the corpora and whether they are on this machine
    #[command(after_help = "Example:\n  SUFFIXLAB_DATA=corpora suffixlab corpus list")]
    List,
    /// Download corpora into the cache
    #[command(after_help = "Example:\n  suffixlab corpus fetch alice29 ecoli-k12")]
    Fetch {
        /// Corpora, suites whose corpora are wanted, or `all`
        #[arg(required = true, value_name = "NAME")]
        names: Vec<String>,
        /// Download from a web folder laid out like SUFFIXLAB_DATA
        #[arg(long, value_name = "URL")]
        mirror: Option<String>,
        /// Unpack this copy of the origin's .tar.gz or .deb instead of downloading
        #[arg(long, value_name = "FILE", conflicts_with = "mirror")]
        from: Option<PathBuf>,
    },
    /// Write an input's text exactly as the builders get it
    #[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab corpus write random:sigma=4,n=1M -o dna.txt"))]
    Write {
        #[command(flatten)]
        text: TextArguments,
        #[command(flatten)]
        symbols: SymbolsArgument,
        /// The file to write [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict> {
    match arguments.action {
        Action::List => list()?,
        Action::Fetch { names, mirror, from } => {
            fetch(
                &names,
                &mirror.map(Via::Mirror).or(from.map(Via::Archive)).unwrap_or(Via::Origin),
            )?;
        }
        Action::Write { text, symbols, output } => {
            let input = text.input()?.with_symbols(symbols.wanted())?;
            let mut destination = Destination::open(output.as_deref(), &input.files())?;
            destination.write_all(&text.format.load(&input, 2)?)?;
            destination.finish()?;
        }
    }
    Ok(Verdict::Passed)
}

fn list() -> Result<()> {
    let store = Store::from_environment();
    let mut table = Table::new(&["name", ">n", "status", "origin", "description"]);
    for corpus in &Manifest::built_in().corpora {
        let on_disk = if store.paths(corpus).is_empty() { "missing" } else { "present" };
        let status = corpus.embedded().map_or(on_disk, |_| "embedded");
        table.push([
            corpus.name.clone(),
            thousands(corpus.n),
            status.into(),
            corpus.origin.clone(),
            corpus.description.clone(),
        ]);
    }
    print(&table.to_text())
}

fn fetch(names: &[String], via: &Via) -> Result<()> {
    let manifest = Manifest::built_in();
    let store = Store::from_environment();
    let cache = store.cache.as_ref().context("no cache folder is known; set SUFFIXLAB_CACHE")?;
    let mut wanted: Vec<&Corpus> =
        names.iter().map(|name| corpora_named(name)).collect::<Result<Vec<_>>>()?.concat();
    wanted.sort_by_key(|corpus| (&corpus.origin, &corpus.name));
    wanted.dedup_by_key(|corpus| &corpus.name);
    wanted.retain(|corpus| {
        let is_here = store.load(corpus).is_ok();
        if is_here {
            tell(&format!("{} is here already", corpus.name));
        }
        !is_here
    });

    let mut failed = Vec::new();
    for group in wanted.chunk_by(|a, b| a.origin == b.origin) {
        let names = group.iter().map(|corpus| corpus.name.as_str()).collect::<Vec<_>>().join(", ");
        let origin = manifest.origin(group[0]);
        tell(&format!("fetching {names} ({})", origin.credit));
        match suffixlab_fetch::fetch(group, origin, via, cache, suffixlab_fetch::PATIENCE) {
            Ok(()) => print(
                &group
                    .iter()
                    .map(|corpus| format!("{}\n", cache.join(&corpus.file).display()))
                    .collect::<String>(),
            )?,
            Err(cause) => {
                tell(&format!("error: {cause:#}"));
                failed.push(names);
            }
        }
    }
    ensure!(failed.is_empty(), "could not fetch {}", failed.join(", "));
    Ok(())
}

fn corpora_named(name: &str) -> Result<Vec<&'static Corpus>> {
    let manifest = Manifest::built_in();
    if name == "all" {
        return Ok(manifest.corpora.iter().collect());
    }
    if let Some(corpus) = manifest.find(name) {
        return Ok(vec![corpus]);
    }
    let suite = Suite::load(name.as_ref())
        .with_context(|| format!("no corpus is called {name:?} (see `suffixlab corpus list`)"))?;
    Ok(suite.inputs()?.iter().filter_map(Input::corpus).collect())
}
