//! The tables of an index, in memory or in a mapped file. Internal to suffixlab.
//!
//! A file opens without being read: each block is checked against its checksum when a query first
//! touches it. Every read returns an `Option`, and `None` means that the index is damaged.
//! `docs/indexes.md` has the file's layout.

mod file;
mod table;
mod writer;

pub use file::{MappedFile, Reader, starts_as_index};
pub use table::{Table, View};
pub use writer::{Outline, write};

/// What is stored as a fixed sequence of tables.
pub trait Stored: Sized {
    /// Appends the bytes of each table.
    fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()>;

    /// Takes the same tables, in the same order.
    fn load(reader: &mut Reader) -> Option<Self>;
}

/// Implements [`Stored`] for a struct of stored fields. Their order here is that in the file.
#[macro_export]
macro_rules! stored_fields {
    ($name:ty: $($field:ident),+) => {
        impl $crate::Stored for $name {
            fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
                $($crate::Stored::store(&self.$field, tables)?;)+
                Some(())
            }

            fn load(reader: &mut $crate::Reader) -> Option<Self> {
                Some(Self { $($field: $crate::Stored::load(reader)?),+ })
            }
        }
    };
}

/// A number is stored as a table of one.
impl Stored for u64 {
    fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        tables.push(bytemuck::bytes_of(self));
        Some(())
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        Table::load(reader)?.get(0)
    }
}
