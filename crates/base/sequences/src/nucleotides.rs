//! The IUPAC codes of nucleotides, in upper case.

/// Each code, the bases that it stands for, and its complement.
const CODES: [(u8, &[u8], u8); 16] = [
    (b'A', b"A", b'T'),
    (b'C', b"C", b'G'),
    (b'G', b"G", b'C'),
    (b'T', b"T", b'A'),
    (b'U', b"T", b'A'),
    (b'R', b"AG", b'Y'),
    (b'Y', b"CT", b'R'),
    (b'S', b"CG", b'S'),
    (b'W', b"AT", b'W'),
    (b'K', b"GT", b'M'),
    (b'M', b"AC", b'K'),
    (b'B', b"CGT", b'V'),
    (b'D', b"AGT", b'H'),
    (b'H', b"ACT", b'D'),
    (b'V', b"ACG", b'B'),
    (b'N', b"ACGT", b'N'),
];

/// The bases that `code` stands for, with T for U.
#[inline]
pub fn bases_of(code: u8) -> Option<&'static [u8]> {
    CODES.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
}

/// The code on the other strand. That of A is T.
#[inline]
pub fn complement(code: u8) -> Option<u8> {
    CODES.iter().find(|entry| entry.0 == code).map(|entry| entry.2)
}
