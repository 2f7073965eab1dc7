use suffixlab_core::Error;
use suffixlab_core::kit::{make_room, zeroed};
use suffixlab_tables::{Table, stored_fields};

const LARGE: u8 = u8::MAX;
const GROUP: usize = 64;

/// Numbers that are mostly small, in a byte each. Any one is read in constant time.
pub struct ByteTable {
    bytes: Table<u8>,
    /// The values from 255 up, in order.
    large: Table<u32>,
    large_before_group: Table<u32>,
}

stored_fields!(ByteTable: bytes, large, large_before_group);

impl ByteTable {
    /// A table of `values`.
    pub fn new(values: &[u32]) -> Result<Self, Error> {
        let mut bytes = zeroed::<u8>(values.len())?;
        let mut large = Vec::new();
        let mut before: Vec<u32> = zeroed(values.len().div_ceil(GROUP))?;
        for ((values, bytes), before) in
            values.chunks(GROUP).zip(bytes.chunks_mut(GROUP)).zip(&mut before)
        {
            *before = large.len() as u32;
            for (byte, &value) in bytes.iter_mut().zip(values) {
                *byte = value.min(LARGE.into()) as u8;
            }
            if bytes.contains(&LARGE) {
                make_room(&mut large, GROUP)?;
                large.extend(values.iter().filter(|&&value| value >= LARGE.into()));
            }
        }
        Ok(Self { bytes: bytes.into(), large: large.into(), large_before_group: before.into() })
    }

    /// The value at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<usize> {
        match self.bytes.get(index)? {
            LARGE => self.get_large(index),
            small => Some(small.into()),
        }
    }

    /// Writes all values to `values`, which must be as long as the table.
    pub fn copy_to(&self, values: &mut [u32]) -> Option<()> {
        let bytes = self.bytes.all().filter(|bytes| bytes.len() == values.len())?;
        let mut large = self.large.all()?.iter();
        for (value, &byte) in values.iter_mut().zip(bytes) {
            *value = if byte == LARGE { *large.next()? } else { byte.into() };
        }
        Some(())
    }

    fn get_large(&self, index: usize) -> Option<usize> {
        let in_group = self.bytes.slice(index - index % GROUP..index)?;
        let number = self.large_before_group.get(index / GROUP)? as usize
            + in_group.iter().filter(|&&byte| byte == LARGE).count();
        Some(self.large.get(number)? as usize)
    }
}
