//! Small tools that know nothing of logic.

pub(crate) mod grow;
pub(crate) mod hash;
pub(crate) mod lock;
pub(crate) mod meter;
pub(crate) mod simd;
