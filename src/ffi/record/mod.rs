//! Recording a handle's calls to a dump. [`crate::text::writer`] spells the statements.

pub(super) mod calls;
mod gzip;
pub(super) mod recorder;
pub(super) mod rejections;
