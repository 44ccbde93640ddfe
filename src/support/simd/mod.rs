//! Vector instructions: one small trait, [`Lanes`], with a file for each kind of processor.
//!
//! A dispatch for each vector operation would cost more than the operation. So a whole check or query is a
//! [`Kernel`], compiled once for each [`VectorPath`], and the choice is made once for each call.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bits;
mod lanes;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod path;
#[cfg(any(test, not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))))]
mod plain;
mod prefetch;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;

pub(crate) use bits::{BitNumbers, Line, Ones};
pub(crate) use lanes::{BitTable, Kernel, Lanes};
pub(crate) use path::Available;
pub use path::VectorPath;
#[cfg(test)]
pub(crate) use plain::Plain;
pub(crate) use prefetch::prefetch;
