//! Files: written whole or not at all, and read by position. For work beyond memory, scratch that
//! survives a kill, and a verifier within a budget. Internal to suffixlab.

mod array_file;
mod file;
mod folder;
mod frames;
mod numbers;
mod pending;
mod presence;
mod room;
mod spool;
mod verify;
mod window;

pub use array_file::ArrayFile;
pub use file::{DiskFile, Fingerprint};
pub use folder::{Claim, Folder, Keeping};
pub use frames::{FRAME, FrameReader, FrameWriter};
pub use numbers::{Encoding, decode, encode, number_in};
pub use pending::{PendingFile, prepare_folder, write_together};
pub use room::{megabytes, require_room};
pub use spool::{Held, Spool};
pub use suffixlab_system::files::{confirm_written, default_scratch};
pub use verify::{StoredArray, least_memory_to_verify, verify_in_segments, verify_within};
pub use window::{Comparer, Window};
