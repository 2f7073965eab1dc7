use suffixlab_core::kit::LcpBuilder;
use suffixlab_core::{Adapter, Builder, Builds, Error, Info};
use suffixlab_lcp::{kasai, permuted};

const LCP_PERMUTED: LcpBuilder = LcpBuilder::new(
    Info::new(
        "lcp-permuted",
        "LCP array from the irreducible values of the permuted one; the default",
        "O(n)",
    )
    .parallel(),
    &suffixlab_packed_is::PackedIs,
    permuted,
    permuted,
);

const LCP_KASAI: LcpBuilder = LcpBuilder::new(
    Info::new("lcp-kasai", "LCP array by Kasai's algorithm", "O(n)"),
    &suffixlab_packed_is::PackedIs,
    |text, sa, _| kasai(text, sa),
    |text, sa, _| kasai(text, sa),
);

/// A builder's place here picks its colour in the plots, and the first are the most distinct.
const OURS: &[&dyn Builder] = &[
    &suffixlab_packed_is::PackedIs,
    &suffixlab_sais::Sais,
    &suffixlab_dc3::Dc3,
    &suffixlab_manber_myers::ManberMyers,
    &suffixlab_qsort::Qsort,
    &suffixlab_illi_tst::IlliTst,
    &suffixlab_trust_esa::TrustEsa,
    &suffixlab_trust_direct::TrustDirect,
    &suffixlab_icfl::Icfl,
    &suffixlab_radix::Radix,
    &suffixlab_qsufsort::Qsufsort,
    &suffixlab_seward_copy::SewardCopy,
    &suffixlab_deep_shallow::DeepShallow,
    &suffixlab_illi_tst::IlliMcCreight,
    &suffixlab_illi_tst::IlliPruned,
    &LCP_PERMUTED,
    &LCP_KASAI,
];

/// Every builder, with the C peers if the feature `peers` is on, and `gpu-doubling` if `gpu` is.
///
/// ```
/// assert!(suffixlab::builders().iter().any(|builder| builder.info().name == "dc3"));
/// ```
pub fn builders() -> Vec<&'static dyn Builder> {
    let mut all = [
        suffixlab_peers::BUILDERS,
        OURS,
        suffixlab_peers::VARIANTS,
        suffixlab_gpu_doubling::BUILDERS,
    ]
    .concat();
    all.sort_by_key(|builder| builder.info().builds == Builds::Lcp);
    all
}

/// The GPUs that `gpu-doubling` can use; none without the feature `gpu`. It takes the first, unless
/// the environment variable `SUFFIXLAB_ADAPTER` has another's number or a part of its name.
///
/// ```
/// if let Some(first) = suffixlab::adapters().first() {
///     println!("{first} takes {} symbols", first.max_len);
/// }
/// ```
pub fn adapters() -> Vec<Adapter> {
    suffixlab_gpu_doubling::adapters()
}

/// The adapter that `gpu-doubling` would use, or why there is none.
pub fn require_adapter() -> Result<Adapter, Error> {
    suffixlab_gpu_doubling::chosen_adapter()
}

/// What the user should know if `builder` would run on a software device.
pub fn software_note(builder: &dyn Builder) -> Option<String> {
    let info = builder.info();
    let adapter = info.adapter().filter(|adapter| adapter.is_software)?;
    Some(format!("{} runs on {adapter}, which imitates a GPU on the CPU and is slow", info.name))
}

/// The suffix array builder to use when in doubt. A later release may pick a faster one.
///
/// ```
/// assert_eq!(suffixlab::default_builder().info().builds, suffixlab::Builds::SuffixArray);
/// ```
pub fn default_builder() -> &'static dyn Builder {
    &suffixlab_packed_is::PackedIs
}

/// The tree builder to use when in doubt. A later release may pick a better one.
///
/// ```
/// assert_eq!(suffixlab::default_tree_builder().info().builds, suffixlab::Builds::Tree);
/// ```
pub fn default_tree_builder() -> &'static dyn Builder {
    &suffixlab_trust_direct::TrustDirect
}

/// The builder called `name`. The error lists the names, or says how to get one that this build lacks.
///
/// ```
/// assert!(suffixlab::builder("sais").is_ok());
/// assert!(suffixlab::builder("sias").is_err_and(|error| error.to_string().contains("mean sais")));
/// ```
pub fn builder(name: &str) -> Result<&'static dyn Builder, Error> {
    let all = builders();
    if let Some(&found) = all.iter().find(|builder| builder.info().name == name) {
        return Ok(found);
    }
    if suffixlab_peers::NAMES.contains(&name) {
        let clang = if name.contains("clang") { ", and for this one Clang" } else { "" };
        return Err(Error::Invalid(format!(
            "{name} is a C peer, and this build lacks it: run scripts/bench, or build with \
             `--features peers` (needs CMake, a C compiler and OpenMP{clang})"
        )));
    }
    if matches!(name, "caps-sa" | "caps-sa-sample") {
        return Err(Error::Invalid(format!(
            "{name} is a peer, and this build lacks it: run scripts/bench, or build with \
             `--features caps-sa`"
        )));
    }
    if name == suffixlab_gpu_doubling::NAME {
        return Err(suffixlab_gpu_doubling::absence());
    }
    let names: Vec<&str> = all.iter().map(|builder| builder.info().name).collect();
    let distance = |known: &str| strsim::damerau_levenshtein(&name.to_lowercase(), known);
    let nearest =
        names.iter().filter(|known| distance(known) <= 2).min_by_key(|known| distance(known));
    let hint = nearest.map(|known| format!(" (did you mean {known}?)")).unwrap_or_default();
    Err(Error::Invalid(format!(
        "no builder is called {name:?}{hint}; there are {}",
        names.join(", ")
    )))
}
