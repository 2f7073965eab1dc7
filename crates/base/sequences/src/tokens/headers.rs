//! Files in which people keep tokens, and which are more than bare tokens.

use crate::compression::Compression;
use crate::container::container;
use crate::format::without_compression;

/// What each kind starts with, and what to call it.
const MARKS: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a zip archive, as .npz and PyTorch files are; save one array with numpy.save"),
    (b"PAR1\x15", "Parquet; save its tokens with numpy.save"),
    (b"ARROW1\0\0", ARROW),
    (b"\x89HDF\r\n\x1a\n", "HDF5; save its tokens with numpy.save"),
    (b"MMIDIDX\0\0", "the index of a Megatron data set; the tokens are in the .bin file beside it"),
    (b"\x80\x02\x8a\x0al\xfc\x9cF", "a PyTorch file; save its tokens with numpy.save"),
    // The numbers 20240520 and 20240801, each with its version.
    (b"\x88\xd8\x34\x01\x01\0\0\0", LLM_C),
    (b"\xa1\xd9\x34\x01\x07\0\0\0", LLM_C),
];

const ARROW: &str = "Arrow; save its tokens with numpy.save";
const LLM_C: &str = "a shard of llm.c; `tail -c +1025` takes off its header";

/// What a file with this start and name is, with advice, to follow the words "it is".
pub(super) fn other_than_tokens(start: &[u8], name: &str) -> Option<&'static str> {
    if let Some((_, kind)) = MARKS.iter().find(|(mark, _)| start.starts_with(mark)) {
        return Some(kind);
    }
    let extension = without_compression(name).rsplit_once('.').map(|(_, extension)| extension);
    match (start, extension) {
        // These two marks alone are likely tokens.
        ([0xff, 0xff, 0xff, 0xff, ..], Some("arrow" | "arrows")) => Some(ARROW),
        ([0x80, 2..=5, ..], Some("pkl" | "pickle"))
        | ([0x80, 4 | 5, 0x95, _, _, _, _, 0, 0, 0, 0, ..], _) => {
            Some("a Python pickle; save its tokens with numpy.save")
        }
        ([_, _, _, _, 0, 0, 0, 0, b'{', b'"', ..], _) => {
            Some("a safetensors file; save its tokens with numpy.save")
        }
        // gzip has had its trial.
        _ if Compression::of_start(start).is_some_and(|found| found != Compression::Gzip) => {
            Some("compressed twice; unpack it first")
        }
        _ if is_decimal(start) => {
            Some("ids written in decimal; tokens are binary, as numpy.save or tofile writes them")
        }
        _ => container(start),
    }
}

fn is_decimal(start: &[u8]) -> bool {
    let is_separator = |byte: &u8| byte.is_ascii_whitespace() || b",[]".contains(byte);
    start.iter().all(|byte| byte.is_ascii_digit() || is_separator(byte))
        && start.iter().any(u8::is_ascii_digit)
        && start.iter().any(is_separator)
}

/// Among real tokens some are small, and so have a byte that no text has.
pub(super) fn is_like_text(start: &[u8]) -> bool {
    let is_utf8 = str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    start.len() >= 16
        && is_utf8
        && start.iter().all(|&byte| byte >= b' ' || byte.is_ascii_whitespace())
}
