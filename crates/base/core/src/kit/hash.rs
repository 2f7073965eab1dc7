//! Quick hashes. Whatever uses them must stay right, and not much slower, if they all collide.

/// Every bit of the result depends on all of both words.
#[inline(always)]
pub fn hash_pair(a: u64, b: u64) -> u64 {
    // Digits of pi: any constants with many ones and zeros would do.
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x1319_8a2e_0370_7344);
    product as u64 ^ (product >> 64) as u64
}

/// A hash of all of `bytes`.
#[inline]
pub fn hash_bytes(bytes: &[u8]) -> u64 {
    let mut hash = bytes.len() as u64;
    let mut add = |sixteen: &[u8; 16]| {
        let [low, high]: [u64; 2] = bytemuck::cast(*sixteen);
        hash = hash_pair(hash ^ low, high);
    };
    let (pieces, rest) = bytes.as_chunks();
    for piece in pieces {
        add(piece);
    }
    match bytes.last_chunk() {
        Some(last) => add(last),
        None => {
            let mut padded = [0; 16];
            padded[..rest.len()].copy_from_slice(rest);
            add(&padded);
        }
    }
    super::scramble(hash)
}
