//! What the command, the Python package and the benchmark need beyond the public interface.
//!
//! **None of this is stable.** Any release may change or remove it, so other programs must not use it.

pub use suffixlab_core::kit::{
    TokenVec, advise_huge_pages, check_memory, check_stop, make_room, parse_bytes, parse_size,
    printable, stoppable, thousands,
};
#[cfg(feature = "corpora")]
pub use suffixlab_corpora::{Corpus, Manifest, Recipe, Store, sha256};
pub use suffixlab_disk::{prepare_folder, write_together};
pub use suffixlab_peers::NAMES as PEER_NAMES;
pub use suffixlab_sequences::{
    Alphabet, Pattern, PatternFormat, PatternReading, Patterns, parse_ids, read_text_file,
    tokens_in, tokens_of_list,
};
pub use suffixlab_tables::starts_as_index;

pub use crate::build::{
    Destination, Part, Parts, SharedSearch, Sortable, Task, Work, refuse_to_replace_input,
    require_builder_of, reserving, with_block_len,
};
pub use crate::index::{AnyIndex, Doubts, alphabet_of, seems_utf8};
pub use crate::input::Reader;
#[cfg(feature = "corpora")]
pub use crate::input::named_in;
pub use crate::machine::available_memory;
pub use crate::motifs::Scan;
pub use crate::registry::{require_adapter, software_note};

/// The files that `dedup` and `overlap` read for `input`.
pub fn files_of(input: crate::Input) -> Result<Vec<std::path::PathBuf>, crate::Error> {
    Ok(Reader::of_documents(input)?.files())
}

/// The searches of an enhanced suffix array, step by step, for `explain`.
pub mod search {
    pub use suffixlab_esa::{ByteTable, Goal, SpanTable, Step, Suffixes, binary_search};
}

/// The builders and the FM-index, step by step, for `explain`.
pub mod steps {
    pub use suffixlab_dc3::{Stage, sort_watching as dc3};
    pub use suffixlab_lcp::kasai_steps as kasai;
    pub use suffixlab_manber_myers::double;
    pub use suffixlab_sais::walk::{Pass, Walk, walk as sais};

    /// The rows that an FM-index of `text` has after each step of a search for `pattern`. Row 0 is the terminator's.
    pub fn backward_search(
        text: &[u8],
        pattern: &[u8],
    ) -> Result<Vec<std::ops::Range<usize>>, crate::Error> {
        let index = suffixlab_fm::FmIndex::new(text, crate::suffix_array(text)?.into_u32()?)?;
        let ends: Vec<&[u8]> = (0..pattern.len()).rev().map(|start| &pattern[start..]).collect();
        let found = index.search(&ends, suffixlab_core::kit::Simd::selected()?);
        found.ok_or_else(|| crate::Error::Damaged("a search of a new index failed".into()))
    }
}
