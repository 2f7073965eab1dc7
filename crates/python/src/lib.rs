//! `suffixlab._native`, which the Python package wraps. The package brings each argument to one of
//! a few types, and has the docstrings; `python/suffixlab/_native.pyi` declares what is here.

#![cfg(feature = "module")]

mod arrays;
mod buffers;
mod calls;
mod files;
mod index;
mod parts;
mod stamps;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::arrays::{builders, bwt, lcp_array, mismatch, suffix_array, tree_shape, unbwt};
    #[pymodule_export]
    use crate::files::read_text;
    #[pymodule_export]
    use crate::index::{Index, Motif};
    #[pymodule_export]
    use crate::parts::Parts;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
