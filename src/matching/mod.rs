//! Matching literals of the side premise L onto literals of the main premise M.

mod match_set;
mod matcher;
mod prune;

pub(crate) use match_set::{Match, MatchSet, Polarities};
pub(crate) use matcher::{Mark, Matcher, orientations};
pub(crate) use prune::Pruner;

/// Where a literal of L goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Placement {
    /// The position in M.
    pub(crate) column: u16,
    /// Whether the stored sides of a symmetric atom match crosswise.
    pub(crate) crossed: bool,
}

impl Placement {
    /// Whether the sides match crosswise as the caller wrote them.
    pub(crate) fn swaps(self, pattern: crate::Literal, target: crate::Literal) -> bool {
        self.crossed ^ pattern.is_flipped() ^ target.is_flipped()
    }
}
