//! Suffix arrays, LCP arrays, the BWT and trees' counts.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use suffixlab::{Builder, Builds, Context, Error, Mismatch, Options, Output, Position, Width};
use suffixlab_array::kit::{trusting_lcp, trusting_token_lcp};
use suffixlab_core::kit::{Dense, Machine, TokenVec, check_memory, zeroed};

use crate::buffers::{Bytes, Numbers, Text, numbers_of, to_numpy};
use crate::calls::detached;

/// Each one's name, what it builds, its description and complexity, and whether it uses threads.
#[pyfunction]
pub(crate) fn builders() -> Vec<(&'static str, &'static str, &'static str, &'static str, bool)> {
    let mut rows = Vec::new();
    for builder in suffixlab::builders() {
        let info = builder.info();
        rows.push((
            info.name,
            info.builds.name(),
            info.description,
            info.complexity,
            info.parallel,
        ));
    }
    rows
}

fn builder_of(wanted: Builds, name: &str) -> Result<&'static dyn Builder, Error> {
    let builder = suffixlab::builder(name)?;
    let function = match builder.info().builds {
        builds if builds == wanted => return Ok(builder),
        Builds::Tree => "tree_shape",
        Builds::Lcp => "lcp_array",
        _ => "suffix_array",
    };
    Err(Error::Invalid(format!("{name} is a builder for {function}")))
}

fn too_many_symbols(builder: &str) -> Error {
    Error::Invalid(format!("{builder} takes at most 256 distinct symbols; leave out the builder"))
}

fn options_of(threads: usize, is_wide: bool) -> Options {
    let options = Options::default().with_threads(threads);
    if is_wide { options.with_width(Width::U64) } else { options }
}

/// Tokens as bytes in the same order, for a builder that takes nothing else.
fn as_bytes(tokens: &TokenVec, builder: &str) -> Result<Vec<u8>, Error> {
    match Dense::ranks(tokens.as_tokens(), Machine::new(1)?)?.renamed {
        Some(TokenVec::U8(bytes)) => Ok(bytes),
        _ => Err(too_many_symbols(builder)),
    }
}

fn sort_text(text: &mut Text, builder: Option<&str>, options: &Options) -> Result<Numbers, Error> {
    let builder = match builder {
        Some(name) => builder_of(Builds::SuffixArray, name)?,
        None => suffixlab::default_builder(),
    };
    let info = builder.info();
    let output = match (text, info.token_sorter()) {
        (Text::Bytes(text), _) => builder.build(text.as_slice(), options)?,
        (Text::Tokens(tokens), Some(sort)) => return sort(tokens, &mut Context::new(*options)),
        (Text::Tokens(tokens), None) => builder.build(&as_bytes(tokens, info.name)?, options)?,
    };
    output
        .into_suffix_array()
        .ok_or_else(|| Error::Failed("the builder gave no suffix array".into()))
}

#[pyfunction]
pub(crate) fn suffix_array<'py>(
    text: &Bound<'py, PyAny>,
    builder: Option<&str>,
    threads: usize,
    is_wide: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let py = text.py();
    let mut text = Text::of(text)?;
    let sa =
        detached(py, threads, || sort_text(&mut text, builder, &options_of(threads, is_wide)))?;
    Ok(to_numpy(py, sa))
}

/// `builder` sorts for itself, so it is used only without `sa`.
#[pyfunction]
pub(crate) fn lcp_array<'py>(
    text: &Bound<'py, PyAny>,
    sa: Option<&Bound<PyAny>>,
    builder: Option<&str>,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let py = text.py();
    let mut text = Text::of(text)?;
    let given = sa.map(numbers_of).transpose()?;
    let options = Options::default().with_threads(threads);
    let lcp = detached(py, threads, || {
        options.check()?;
        if let Some(sa) = &given {
            verify(&text, sa)?.map_err(|mismatch| Error::Invalid(mismatch.to_string()))?;
        }
        let sa = match (given, builder) {
            (Some(sa), _) => sa,
            (None, None) => sort_text(&mut text, None, &options)?,
            (None, Some(name)) => return lcp_by_name(&text, name, &options),
        };
        match &sa {
            Numbers::U32(sa) => lcp_of(&text, sa, threads).map(Numbers::U32),
            Numbers::U64(sa) => lcp_of(&text, sa, threads).map(Numbers::U64),
        }
    })?;
    Ok(to_numpy(py, lcp))
}

/// `sa` is known to be right.
fn lcp_of<P: Position>(text: &Text, sa: &[P], threads: usize) -> Result<Vec<P>, Error> {
    check_memory("the LCP array", size_of_val(sa) as u64)?;
    match text {
        Text::Bytes(text) => trusting_lcp(text.as_slice(), sa, threads),
        Text::Tokens(tokens) => trusting_token_lcp(tokens.as_tokens(), sa, threads),
    }
}

fn verify(text: &Text, sa: &Numbers) -> Result<Result<(), Mismatch>, Error> {
    match text {
        Text::Bytes(text) => Ok(sa.verify(text.as_slice())),
        Text::Tokens(tokens) => {
            check_memory("verifying", sa.as_bytes().len() as u64)?;
            Ok(tokens.as_tokens().verify(sa))
        }
    }
}

fn lcp_by_name(text: &Text, name: &str, options: &Options) -> Result<Numbers, Error> {
    fn collect<P: Position>(values: impl ExactSizeIterator<Item = usize>) -> Result<Vec<P>, Error> {
        let mut array = zeroed(values.len())?;
        for (slot, value) in array.iter_mut().zip(values) {
            *slot = P::new(value);
        }
        Ok(array)
    }
    let builder = builder_of(Builds::Lcp, name)?;
    let text = match text {
        Text::Bytes(text) => text.as_slice(),
        Text::Tokens(tokens) => &as_bytes(tokens, name)?,
    };
    match builder.build(text, options)? {
        Output::Lcp(lcp) if text.len() < 1 << 31 => collect(lcp.iter()).map(Numbers::U32),
        Output::Lcp(lcp) => collect(lcp.iter()).map(Numbers::U64),
        _ => Err(Error::Failed("the builder gave no LCP array".into())),
    }
}

/// Why `sa` is not the suffix array of `text`, unless it is.
#[pyfunction]
pub(crate) fn mismatch(text: &Bound<PyAny>, sa: &Bound<PyAny>) -> PyResult<Option<String>> {
    let py = text.py();
    let text = Text::of(text)?;
    let sa = numbers_of(sa)?;
    detached(py, 1, || Ok(verify(&text, &sa)?.err().map(|mismatch| mismatch.to_string())))
}

#[pyfunction]
pub(crate) fn bwt<'py>(
    text: &Bound<'py, PyAny>,
    threads: usize,
) -> PyResult<(Bound<'py, PyArray1<u8>>, usize)> {
    let py = text.py();
    let text = Bytes::of(text)?;
    let options = Options::default().with_threads(threads);
    let transform = detached(py, threads, || suffixlab::bwt(text.as_slice(), &options))?;
    Ok((transform.bytes.into_pyarray(py), transform.primary))
}

#[pyfunction]
pub(crate) fn unbwt<'py>(
    symbols: &Bound<'py, PyAny>,
    primary: usize,
) -> PyResult<Bound<'py, PyArray1<u8>>> {
    let py = symbols.py();
    let symbols = Bytes::of(symbols)?;
    Ok(detached(py, 1, || suffixlab::unbwt(symbols.as_slice(), primary))?.into_pyarray(py))
}

/// The internal nodes, master leaves, height and bytes.
#[pyfunction]
pub(crate) fn tree_shape(
    text: &Bound<PyAny>,
    k: usize,
    builder: Option<&str>,
    threads: usize,
) -> PyResult<(usize, usize, usize, usize)> {
    let py = text.py();
    let text = Bytes::of(text)?;
    detached(py, threads, || {
        let name = builder.unwrap_or(suffixlab::default_tree_builder().info().name);
        let options = Options::default().with_threads(threads).with_k(k);
        let tree = builder_of(Builds::Tree, name)?.build(text.as_slice(), &options)?;
        let shape =
            tree.tree_shape().ok_or_else(|| Error::Failed(format!("{name} gave no tree")))?;
        Ok((shape.internal_nodes, shape.master_leaves, shape.height, tree.size_bytes()))
    })
}
