//! Small models of what a test cannot reach at full size: every interleaving of the gate, and the limits, lowered.

#[cfg(loom)]
pub(super) mod atomics;
#[cfg(loom)]
mod gate;
#[cfg(not(loom))]
mod limits;
