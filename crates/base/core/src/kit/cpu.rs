use std::sync::OnceLock;

use crate::{Error, Position};

/// A family of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SimdLevel {
    /// Whatever the compilation target guarantees.
    Portable,
    /// AVX2 with BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// The above with AVX-512 F, CD, BW and VL.
    Avx512,
}

impl SimdLevel {
    /// The name in `SUFFIXLAB_SIMD` and in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt") {
                let wide =
                    has!("avx512f") && has!("avx512cd") && has!("avx512bw") && has!("avx512vl");
                return if wide { Self::Avx512 } else { Self::Avx2 };
            }
        }
        Self::Portable
    }
}

/// A level that this CPU supports: holding the value is the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(SimdLevel);

impl Simd {
    /// The level that every CPU has.
    pub const PORTABLE: Self = Self(SimdLevel::Portable);

    /// Every level that this CPU supports, lowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        [SimdLevel::Portable, SimdLevel::Avx2, SimdLevel::Avx512]
            .into_iter()
            .filter(|&level| level <= SimdLevel::best())
            .map(Self)
    }

    /// The level named by `SUFFIXLAB_SIMD`, or else the highest.
    pub fn selected() -> Result<Self, Error> {
        static SELECTED: OnceLock<Result<Simd, Error>> = OnceLock::new();
        let select = || match std::env::var_os("SUFFIXLAB_SIMD").filter(|name| !name.is_empty()) {
            None => Ok(Self(SimdLevel::best())),
            Some(name) => Self::supported().find(|simd| name == simd.0.name()).ok_or_else(|| {
                let names: Vec<_> = Self::supported().map(|simd| simd.0.name()).collect();
                Error::Invalid(format!(
                    "SUFFIXLAB_SIMD is {name:?}; this CPU offers {}",
                    names.join(", ")
                ))
            }),
        };
        SELECTED.get_or_init(select).clone()
    }

    /// The level.
    #[inline(always)]
    pub fn level(self) -> SimdLevel {
        self.0
    }

    /// Runs `kernel` compiled for this level. Only code that is inlined into it gains, so mark
    /// the closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self.0 {
            // SAFETY: a `Simd` of this level exists only after its features were detected.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512 => unsafe { with_avx512(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 => unsafe { with_avx2(kernel) },
            _ => kernel(),
        }
    }

    /// The same, and `kernel` gets the level as a constant, so that its tests of the level cost nothing.
    #[inline(always)]
    pub fn specialize<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        match self.0 {
            // SAFETY: a `Simd` of this level exists only after its features were detected.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512 => unsafe {
                with_avx512(
                    #[inline(always)]
                    || kernel(Self(SimdLevel::Avx512)),
                )
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || kernel(Self(SimdLevel::Avx2)),
                )
            },
            _ => kernel(Self(SimdLevel::Portable)),
        }
    }

    /// [`Self::specialize`] for a kernel that has no use for AVX-512.
    #[inline(always)]
    pub fn specialize_up_to_avx2<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        match self.0 {
            // SAFETY: both levels include AVX2, and were detected.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 | SimdLevel::Avx512 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || kernel(Self(SimdLevel::Avx2)),
                )
            },
            _ => kernel(Self(SimdLevel::Portable)),
        }
    }

    /// [`Self::vectorize`] for a kernel that has no use for AVX-512, and so is compiled one time fewer.
    #[inline(always)]
    pub fn up_to_avx2<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self.0 {
            // SAFETY: both levels include AVX2, and were detected.
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 | SimdLevel::Avx512 => unsafe { with_avx2(kernel) },
            _ => kernel(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512cd,avx512bw,avx512vl")]
fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// A bit for each byte, which is 0 or 255.
#[inline(always)]
pub fn mask_of(bytes: &[u8; 64], simd: Simd) -> u64 {
    match simd.0 {
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 | SimdLevel::Avx512 => {
            use std::arch::x86_64::{__m256i, _mm256_movemask_epi8};
            let [low, high]: [__m256i; 2] = bytemuck::cast(*bytes);
            // SAFETY: `simd` proves that the CPU has AVX2.
            let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
            u64::from(high as u32) << 32 | u64::from(low as u32)
        }
        _ => {
            // Byte i keeps bit i, and the product adds the eight bytes up in the highest.
            let pack = |eight: &[u8; 8]| {
                (u64::from_le_bytes(*eight) & 0x8040_2010_0804_0201)
                    .wrapping_mul(0x0101_0101_0101_0101)
                    >> 56
            };
            bytes.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | pack(eight))
        }
    }
}

/// A bit for each of `bytes` that equals `wanted`.
#[inline(always)]
pub fn equal_mask(bytes: &[u8; 64], wanted: u8, simd: Simd) -> u64 {
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(bytes) {
        *flag = 0u8.wrapping_sub(u8::from(byte == wanted));
    }
    mask_of(&flags, simd)
}

/// The number of leading bytes that `left` and `right` share, without a branch on them.
#[inline(always)]
pub fn shared_bytes(left: &[u8; 32], right: &[u8; 32], simd: Simd) -> usize {
    match simd.0 {
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 | SimdLevel::Avx512 => {
            use std::arch::x86_64::{_mm256_cmpeq_epi8, _mm256_movemask_epi8};
            let (left, right) = (bytemuck::cast(*left), bytemuck::cast(*right));
            // SAFETY: `simd` proves that the CPU has AVX2.
            let equal = unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(left, right)) };
            equal.trailing_ones() as usize
        }
        _ => {
            let mut shared = 0;
            for (&x, &y) in left.as_chunks().0.iter().zip(right.as_chunks().0).rev() {
                let difference = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
                let here = difference.trailing_zeros() as usize / 8;
                shared = std::hint::select_unpredictable(difference == 0, 8 + shared, here);
            }
            shared
        }
    }
}

/// Hints that `slice[index]` is needed soon. Any index is allowed.
///
/// The line goes to the second-level cache, which can wait for about twice as many as the first.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    prefetch_address(slice.as_ptr().wrapping_add(index));
}

/// Hints at the place in `target` that `indices[at]` names, if there is such an entry.
#[inline(always)]
pub fn prefetch_ahead<T, P: Position>(target: &[T], indices: &[P], at: usize) {
    if let Some(index) = indices.get(at) {
        prefetch(target, index.get());
    }
}

#[inline(always)]
pub(super) fn prefetch_address<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no visible state.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
