use suffixlab_core::Info;
use suffixlab_query_peers::{build, genedex_condensed, genedex_flat, lightmotif};

use crate::{Build, Method, PEER_NAMES};

// The versions are those pinned in the workspace's manifest.
pub(crate) const METHODS: &[Method] = &[
    Method::new(
        Info::new(
            PEER_NAMES[0],
            "the crate genedex: a batched FM-index, in its small layout",
            "O(m)",
        )
        .wrapping(|| format!("0.2.2, {}", build())),
        Build::Searcher(|text, _| genedex_condensed(text)),
    ),
    Method::new(
        Info::new(
            PEER_NAMES[1],
            "the crate genedex: a batched FM-index, in its fast layout",
            "O(m)",
        )
        .wrapping(|| format!("0.2.2, {}", build())),
        Build::Searcher(|text, _| genedex_flat(text)),
    ),
    Method::new(
        Info::new(PEER_NAMES[2], "the crate lightmotif: a SIMD scan of the striped text", "O(nm)")
            .wrapping(|| format!("0.10.1, {}", build())),
        Build::Scanner(|text, _| lightmotif(text)),
    ),
];
