//! What stands between a C caller and the safe API: statuses and panics, the caller's pointers, the guards against
//! conflicting calls, and each thread's memory.

pub(super) mod buffer;
pub(super) mod gate;
pub(super) mod out;
pub(super) mod room;
pub(super) mod status;
pub(super) mod thread;
