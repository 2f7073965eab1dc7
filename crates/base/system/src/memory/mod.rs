//! How much memory there is, and advice to the system about pages.

mod available;

pub use available::{available, number_in};

/// Asks for huge pages under a large block: random access is otherwise bound by TLB misses.
#[inline]
pub fn advise_huge_pages(block: *const u8, bytes: usize) {
    #[cfg(target_os = "linux")]
    if bytes >= 2 << 20 && !block.is_null() {
        // SAFETY: `sysconf` has no preconditions, and this advice changes no memory's contents or
        // validity, whatever the range. If it fails, the pages stay small.
        unsafe {
            // Whole pages, so that the mapping is not split and can still grow in place.
            let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let start = block.wrapping_sub(lead).cast_mut().cast();
            libc::madvise(start, bytes + lead, libc::MADV_HUGEPAGE);
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (block, bytes);
}

/// Left to itself, glibc comes to keep freed blocks of up to 32 MiB. They would count as resident,
/// and spare a later build the cost of fresh pages.
pub fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only changes a tuning parameter.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 << 10);
    }
}

/// Unmaps the program's code and constants until they are next needed. Linux may map megabytes around
/// each byte that is read, so what parsed the arguments would otherwise take much of a small budget.
pub fn return_code_pages() {
    #[cfg(target_os = "linux")]
    if let (Ok(maps), Ok(program)) =
        (std::fs::read_to_string("/proc/self/maps"), std::env::current_exe())
    {
        let address = |hex| usize::from_str_radix(hex, 16).ok();
        for line in maps.lines().filter(|line| line.ends_with(&*program.to_string_lossy())) {
            // Other read-only parts than the first hold addresses that the loader has written.
            let unwritten = line.split_once(" r-xp ").or(line.split_once(" r--p 00000000 "));
            if let Some((start, end)) = unwritten.and_then(|(range, _)| range.split_once('-'))
                && let (Some(start), Some(end)) = (address(start), address(end))
            {
                // SAFETY: these pages equal the program's file, so they are read again as they were.
                unsafe { libc::madvise(start as *mut _, end - start, libc::MADV_DONTNEED) };
            }
        }
    }
}

/// Keeps what has been read of a mapped file from counting as resident memory.
///
/// # Safety
/// `mapped` is a whole mapping of a file, and is never written.
#[inline]
pub unsafe fn return_file_pages(mapped: &[u8]) {
    #[cfg(unix)]
    // SAFETY: the pages equal the file, so they come back the same.
    unsafe {
        libc::madvise(mapped.as_ptr().cast_mut().cast(), mapped.len(), libc::MADV_DONTNEED);
    }
    #[cfg(not(unix))]
    let _ = mapped;
}
