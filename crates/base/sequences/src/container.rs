//! Files that hold a text but are none, and that suffixlab cannot open.

/// The bytes at an offset that mark each kind, and what to call it.
const MARKS: [(usize, &[u8], &str); 16] = [
    (
        0,
        b"PK\x03\x04",
        "a zip archive, as spreadsheets and documents also are; unpack or export it first",
    ),
    (257, b"ustar\0", "a tar archive; unpack it first"),
    (257, b"ustar  \0", "a tar archive; unpack it first"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it first"),
    (0, b"Rar!\x1a\x07", "a RAR archive; unpack it first"),
    (0, b"\x04\x22\x4d\x18", "compressed with LZ4; unpack it first"),
    (0, b"LZIP\x01", "compressed with lzip; unpack it first"),
    (0, b"\x1f\x9d\x90", "compressed with Unix compress; unpack it first"),
    (0, b"BAM\x01", "BAM; convert it to FASTA or FASTQ first"),
    (0, b"CRAM\x02", "CRAM; convert it to FASTA or FASTQ first"),
    (0, b"CRAM\x03", "CRAM; convert it to FASTA or FASTQ first"),
    (0, b"@HD\tVN:", "SAM; convert it to FASTA or FASTQ first"),
    (0, b"@SQ\tSN:", "SAM; convert it to FASTA or FASTQ first"),
    (0, b"NCBI.sra", "an SRA archive; convert it to FASTQ first"),
    (0, b"\x93NUMPY", "a NumPy array; --symbols u16 or u32 reads its numbers"),
    (0, b"\x89SUFIDX\n", "an index of suffixlab"),
];

/// What a file with this start is, with advice, to follow the words "it is".
pub(crate) fn container(start: &[u8]) -> Option<&'static str> {
    let has =
        |offset: usize, mark: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    MARKS.iter().find(|(offset, mark, _)| has(*offset, mark)).map(|(.., name)| *name)
}
