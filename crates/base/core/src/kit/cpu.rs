use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use super::{AnyVectors, Vectors};
use crate::{Error, Position};

/// A family of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SimdLevel {
    /// Whatever the compilation target guarantees.
    Portable,
    /// The kernels of eight lanes on plain arrays. It is for tests: see [`Simd::HAS_PLAIN`].
    Plain8,
    /// The same for the kernels of sixteen lanes.
    Plain16,
    /// ARM's NEON.
    Neon,
    /// AVX2 with BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// The above with AVX-512 F, CD, BW and VL.
    Avx512,
}

impl SimdLevel {
    /// Every level, lowest first.
    pub const ALL: [Self; 6] =
        [Self::Portable, Self::Plain8, Self::Plain16, Self::Neon, Self::Avx2, Self::Avx512];

    /// The name in `SUFFIXLAB_SIMD` and in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Plain8 => "plain8",
            Self::Plain16 => "plain16",
            Self::Neon => "neon",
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
        // Every ARM target of Linux, macOS and Windows guarantees NEON, so there is nothing to detect.
        if cfg!(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon")) {
            return Self::Neon;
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

    /// Whether the two plain levels exist. They are slow, so an optimized build leaves them out.
    pub const HAS_PLAIN: bool = cfg!(debug_assertions);

    /// The proof of `level`, if this CPU supports it.
    pub fn of(level: SimdLevel) -> Option<Self> {
        let is_supported = match level {
            SimdLevel::Portable => true,
            SimdLevel::Plain8 | SimdLevel::Plain16 => Self::HAS_PLAIN,
            SimdLevel::Neon => SimdLevel::best() == level,
            SimdLevel::Avx2 | SimdLevel::Avx512 => SimdLevel::best() >= level,
        };
        is_supported.then_some(Self(level))
    }

    /// Every level that this CPU supports, lowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        SimdLevel::ALL.into_iter().filter_map(Self::of)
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
        match self.vectors() {
            #[cfg(target_arch = "x86_64")]
            AnyVectors::Avx512(vectors) => vectors.run(kernel),
            #[cfg(target_arch = "x86_64")]
            AnyVectors::Avx2(vectors) => vectors.run(kernel),
            _ => kernel(),
        }
    }

    /// The same, and `kernel` gets the level as a constant, so that its tests of the level cost nothing.
    #[inline(always)]
    pub fn specialize<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if let AnyVectors::Avx512(vectors) = self.vectors() {
            return vectors.run(
                #[inline(always)]
                || kernel(Self(SimdLevel::Avx512)),
            );
        }
        self.specialize_up_to_avx2(kernel)
    }

    /// [`Self::specialize`] for a kernel that has no use for AVX-512.
    #[inline(always)]
    pub fn specialize_up_to_avx2<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.avx2() {
            return vectors.run(
                #[inline(always)]
                || kernel(Self(SimdLevel::Avx2)),
            );
        }
        #[cfg(target_arch = "aarch64")]
        if self.0 == SimdLevel::Neon {
            return kernel(Self(SimdLevel::Neon));
        }
        kernel(if Self::HAS_PLAIN { self } else { Self::PORTABLE })
    }

    /// [`Self::vectorize`] for a kernel that has no use for AVX-512, and so is compiled one time fewer.
    #[inline(always)]
    pub fn up_to_avx2<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.avx2() {
            return vectors.run(kernel);
        }
        kernel()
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
