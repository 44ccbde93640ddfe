//! Counts work against a budget. It counts steps, not time, so a check always stops at the same point.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::OutOfMemory;
use crate::{Error, limits};

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The budget is spent, or the caller cancelled.
    Interrupted,
    OutOfMemory,
    MatchSetTooLarge,
}

impl Stop {
    /// Passes an interruption, which is an answer of its own, and turns the rest into errors.
    #[cold]
    pub(crate) fn unless_fault(self) -> Result<(), Error> {
        match self {
            Self::Interrupted => Ok(()),
            Self::OutOfMemory => Err(OutOfMemory.into()),
            Self::MatchSetTooLarge => Err(limits::exceeded(limits::MAX_MATCH_SET, "matches and bindings in a pair")),
        }
    }
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

pub(crate) static NEVER_CANCELLED: AtomicBool = AtomicBool::new(false);

/// A reading of the meter at which one method gives way to another. It does not depend on the budget.
#[derive(Clone, Copy)]
pub(crate) struct Deadline(u64);

impl Deadline {
    pub(crate) const NEVER: Self = Self(0);
}

pub(crate) struct Meter<'a> {
    left: u64,
    cancelled: &'a AtomicBool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(budget: u64, cancelled: &'a AtomicBool) -> Self {
        Self { left: budget, cancelled }
    }

    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX, &NEVER_CANCELLED)
    }

    #[inline(always)]
    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    pub(crate) fn deadline_after(&self, steps: u64) -> Deadline {
        Deadline(self.left.saturating_sub(steps))
    }

    #[inline(always)]
    pub(crate) fn is_past(&self, deadline: Deadline) -> bool {
        self.left < deadline.0
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        match self.left.checked_sub(steps as u64) {
            Some(left) if !self.cancelled.load(Ordering::Relaxed) => {
                self.left = left;
                Ok(())
            }
            _ => Err(Stop::Interrupted),
        }
    }
}
