//! What the machine has left.

/// The bytes of memory that this process can still get, or `u64::MAX` if the system does not say.
pub fn available_memory() -> u64 {
    suffixlab_system::memory::available().unwrap_or(u64::MAX)
}
