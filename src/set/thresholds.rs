//! When an index changes its method.
//!
//! Queries run side by side and cannot change a set. So now and then an insertion is a *trial*: the index asks itself
//! about the new clause, and counts the work in cache lines.

/// What checking a candidate costs, in cache lines.
pub(super) const CANDIDATE: usize = 16;
/// What each symbol of a query costs in the key table.
pub(super) const SYMBOL: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// One insertion in this many is a trial.
    pub(super) trial_interval: u32,
    /// What a descent of the tree costs before new clauses go elsewhere.
    pub(super) costly_descent: usize,
    /// The same, beyond what the key table would cost, for a tree of `large_tree` clauses. There each line is a miss.
    pub(super) costly_descent_if_large: usize,
    pub(super) large_tree: usize,
    /// What a scan of the columns costs before it gets a summary.
    pub(super) costly_scan: usize,
}

impl Thresholds {
    pub(super) const USUAL: Self = Self {
        trial_interval: 64,
        costly_descent: 600,
        costly_descent_if_large: 120,
        large_tree: 1 << 16,
        costly_scan: 500,
    };
}

/// The moving mean of the costs of trials, in 64ths of their limits.
#[derive(Default)]
pub(super) struct Trials {
    insertions: u32,
    /// `WINDOW` times the mean.
    sum: usize,
}

impl Trials {
    const WINDOW: usize = 8;

    /// Notes an insertion, and says whether to make it a trial.
    #[inline(always)]
    pub(super) fn is_due(&mut self, thresholds: &Thresholds) -> bool {
        self.insertions = if self.insertions + 1 >= thresholds.trial_interval { 0 } else { self.insertions + 1 };
        self.insertions == 0
    }

    /// Notes the cost of a trial, and says whether the mean is above `limit`. One odd clause cannot bring that about.
    pub(super) fn exceeds(&mut self, cost: usize, limit: usize) -> bool {
        self.sum = self.sum - self.sum / Self::WINDOW + 64 * cost.min(3 * limit) / limit;
        self.sum > 64 * Self::WINDOW
    }
}
