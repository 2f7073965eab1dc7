use suffixlab_core::{Context, Error, Info, Position, SuffixSorter};

// `libdivsufsort-rs` builds and links these. Its own wrappers allocate the array themselves, which
// would put this peer under another page policy than the other builders.
unsafe extern "C" {
    fn divsufsort(text: *const u8, sa: *mut i32, n: i32) -> i32;
    fn divsufsort64(text: *const u8, sa: *mut i64, n: i64) -> i32;
}

pub(crate) struct Divsufsort;

impl SuffixSorter for Divsufsort {
    const INFO: Info = Info::new(crate::NAMES[0], "Yuta Mori's libdivsufsort, in C", "O(n log n)")
        .signed_positions()
        .wrapping(|| {
            format!("{}, by {}", libdivsufsort_rs::divsufsort_version(), env!("SUFFIXLAB_CC"))
        });

    fn sort<P: Position>(&self, text: &[u8], sa: &mut [P], _: &mut Context) -> Result<(), Error> {
        crate::check_lengths(Self::INFO.name, text, sa)?;
        // SAFETY: both slices have n elements, n fits the signed type, and `P` has its layout.
        let code = unsafe {
            if size_of::<P>() == 4 {
                divsufsort(text.as_ptr(), sa.as_mut_ptr().cast(), text.len() as i32)
            } else {
                divsufsort64(text.as_ptr(), sa.as_mut_ptr().cast(), text.len() as i64)
            }
        };
        match code {
            0 => Ok(()),
            -2 => Err(Error::OutOfMemory("libdivsufsort could not allocate its buckets".into())),
            _ => Err(Error::Failed(format!("libdivsufsort returned {code}"))),
        }
    }
}
