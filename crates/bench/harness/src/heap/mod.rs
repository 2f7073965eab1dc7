//! The allocator: it counts the heap exactly, and gives every builder the same kind of pages.

mod counters;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
pub(crate) mod trace;

use std::alloc::{GlobalAlloc, Layout};

use counters::{granted, record};
pub(crate) use counters::{kept, peak_of};
#[cfg(all(target_os = "linux", target_env = "gnu"))]
use glibc::Uncounted;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use std::alloc::System as Uncounted;

/// Whether memory that C code allocates is counted.
pub(crate) const COUNTS_C: bool = cfg!(all(target_os = "linux", target_env = "gnu"));

/// Makes each large block come fresh from the system, as it does in a program's first build.
pub(crate) fn use_fresh_memory() {
    suffixlab_system::memory::return_large_blocks();
}

/// Large blocks are asked for in a way that can fail, but the last straw may be any small one, and
/// Rust then aborts. This makes that an error with exit code 2.
pub fn exit_when_out_of_memory() {
    suffixlab_system::signals::exit_on_abort_if(&counters::WAS_REFUSED);
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes unchanged to another allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the callee's.
        granted(unsafe { Uncounted.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { Uncounted.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { Uncounted.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { Uncounted.dealloc(block, layout) }
    }
}
