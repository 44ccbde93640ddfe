//! The choice among the processor's paths.

use super::lanes::Kernel;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon::Neon as Portable;
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))))]
use super::plain::Plain as Portable;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512, sse2::Sse2 as Portable};

/// Which instructions the filters use. All paths give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorPath {
    /// Any processor: SSE2 on x86-64, NEON on aarch64, and no vector instructions elsewhere.
    Portable,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with AVX-512.
    Avx512,
}

impl VectorPath {
    /// Whether this processor has the instructions.
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_available(),
            _ => self == Self::Portable,
        }
    }

    /// The widest path that this processor has.
    pub fn best() -> Self {
        [Self::Avx512, Self::Avx2].into_iter().find(|path| path.is_available()).unwrap_or(Self::Portable)
    }
}

/// A path that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Available(VectorPath);

impl Available {
    pub(crate) fn new(path: VectorPath) -> Option<Self> {
        path.is_available().then_some(Self(path))
    }

    pub(crate) fn best() -> Self {
        Self(VectorPath::best())
    }

    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: an `Available` is only made of a path whose features were detected.
            VectorPath::Avx512 => unsafe { avx512::run_avx512(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            VectorPath::Avx2 => unsafe { avx2::run_avx2(kernel) },
            _ => run_portable(kernel),
        }
    }
}

#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}
