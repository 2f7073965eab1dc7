//! From Python's memory to memory that nothing else can change, and back.
//!
//! The builders' unsafe kernels rely on a fixed text. Only `bytes` promises that: a read-only array
//! may be a view of a writable one, or of a file. So every array is copied, once, before it is read.

use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use suffixlab::SuffixArray;
use suffixlab_core::kit::{TokenVec, advise_huge_pages, check_memory, make_room};

use crate::calls::exception;

/// A text of bytes.
pub(crate) enum Bytes<'a> {
    Immutable(&'a [u8]),
    Copied(Vec<u8>),
}

impl<'a> Bytes<'a> {
    /// `object` is `bytes`, or a contiguous array of `uint8`.
    pub(crate) fn of(object: &'a Bound<PyAny>) -> PyResult<Self> {
        match object.cast::<PyBytes>() {
            Ok(bytes) => Ok(Self::Immutable(bytes.as_bytes())),
            Err(_) => copy(object.cast()?).map(Self::Copied),
        }
    }

    pub(crate) fn as_slice(&self) -> &[u8] {
        match self {
            Self::Immutable(bytes) => bytes,
            Self::Copied(bytes) => bytes,
        }
    }

    pub(crate) fn into_vec(self) -> PyResult<Vec<u8>> {
        match self {
            Self::Immutable(bytes) => {
                let mut copied = room_for(bytes.len())?;
                copied.extend_from_slice(bytes);
                Ok(copied)
            }
            Self::Copied(bytes) => Ok(bytes),
        }
    }
}

/// A text of bytes, or of wider symbols.
pub(crate) enum Text<'a> {
    Bytes(Bytes<'a>),
    Tokens(TokenVec),
}

impl<'a> Text<'a> {
    /// `object` is `bytes`, or a contiguous array of `uint8`, `uint16` or `uint32`.
    pub(crate) fn of(object: &'a Bound<PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyBytes>() || object.is_instance_of::<PyArray1<u8>>() {
            Bytes::of(object).map(Self::Bytes)
        } else if let Ok(short) = object.cast::<PyArray1<u16>>() {
            Ok(Self::Tokens(TokenVec::U16(copy(short)?)))
        } else {
            Ok(Self::Tokens(TokenVec::U32(copy(object.cast()?)?)))
        }
    }
}

/// Any numbers of 32 or 64 bits, which are stored as a suffix array is.
pub(crate) type Numbers = SuffixArray;

/// `object` is a contiguous array of `uint32` or `uint64`.
pub(crate) fn numbers_of(object: &Bound<PyAny>) -> PyResult<Numbers> {
    match object.cast::<PyArray1<u32>>() {
        Ok(narrow) => copy(narrow).map(Numbers::U32),
        Err(_) => copy(object.cast()?).map(Numbers::U64),
    }
}

/// The array takes over the memory.
pub(crate) fn to_numpy(py: Python, numbers: Numbers) -> Bound<PyAny> {
    match numbers {
        Numbers::U32(numbers) => numbers.into_pyarray(py).into_any(),
        Numbers::U64(numbers) => numbers.into_pyarray(py).into_any(),
    }
}

/// It keeps the interpreter's lock, so that no Python code frees or unmaps the memory meanwhile.
fn copy<T: Element + Copy>(array: &Bound<PyArray1<T>>) -> PyResult<Vec<T>> {
    let array = array.try_readonly()?;
    let values = array.as_slice()?;
    let mut copied = room_for(values.len())?;
    copied.extend_from_slice(values);
    Ok(copied)
}

fn room_for<T>(len: usize) -> PyResult<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>());
    let mut room: Vec<T> = Vec::new();
    check_memory("a copy", bytes as u64)
        .and_then(|()| make_room(&mut room, len))
        .map_err(exception)?;
    advise_huge_pages(room.as_ptr().cast(), bytes);
    Ok(room)
}
