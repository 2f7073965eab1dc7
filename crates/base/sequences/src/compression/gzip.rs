//! The members of a gzip file, one after another.
//!
//! BGZF, the gzip of bgzip and samtools, has a member for every 64 KiB, so a file that is cut off
//! between two is still gzip. That is why it ends with an empty member.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use super::skip_padding;

pub(super) struct Members<'a> {
    /// `None` after the last.
    member: Option<GzDecoder<Box<dyn BufRead + 'a>>>,
    is_empty: bool,
}

impl<'a> Members<'a> {
    pub(super) fn new(packed: Box<dyn BufRead + 'a>) -> Self {
        Self { member: Some(GzDecoder::new(packed)), is_empty: true }
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                self.is_empty &= len == 0;
                return Ok(len);
            }
            let extra = member.header().and_then(|header| header.extra());
            let needs_more = !self.is_empty && extra.is_some_and(|extra| extra.starts_with(b"BC"));
            if skip_padding(member.get_mut())? {
                self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
                self.is_empty = true;
            } else if needs_more {
                return Err(io::Error::other("it is BGZF without its end block"));
            } else {
                self.member = None;
            }
        }
        Ok(0)
    }
}
