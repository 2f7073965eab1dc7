use suffixlab_core::kit::{make_room, zeroed};
use suffixlab_core::{Error, Position};

use crate::kasai::kasai_into;

/// An LCP array in a byte an entry, with the values from 255 up in a table of their own.
pub struct ByteLcp<P> {
    bytes: Vec<u8>,
    /// Index and value, by index.
    exceptions: Vec<(P, P)>,
}

impl<P: Position> ByteLcp<P> {
    /// By Kasai's algorithm, with every value cut off at `cap`. Below 255 there are no exceptions.
    pub fn new(text: &[u8], sa: &[P], cap: usize) -> Result<Self, Error> {
        let (mut bytes, mut exceptions) = (zeroed(sa.len())?, Vec::new());
        kasai_into(text, sa, cap, &mut bytes, |index, value| {
            if value >= u8::MAX.into() {
                make_room(&mut exceptions, 1)?;
                exceptions.push((P::new(index), P::new(value)));
            }
            Ok(value.try_into().unwrap_or(u8::MAX))
        })?;
        exceptions.sort_unstable();
        Ok(Self { bytes, exceptions })
    }

    /// The values from the last to the first.
    pub fn backwards(&self) -> impl Iterator<Item = usize> {
        let mut exceptions = self.exceptions.iter().rev();
        self.bytes.iter().rev().map(move |&byte| match byte {
            u8::MAX => exceptions.next().map_or(0, |(_, value)| value.get()),
            small => small.into(),
        })
    }
}
