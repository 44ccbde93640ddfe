//! What a search is asked, and what it answers.

use super::task::Task;
use crate::matching::{Matcher, Placement};
use crate::support::meter::Stop;
use crate::terms::Literal;

/// The most literals of a *short* clause, whose positions fit into one word.
pub(crate) const SHORT: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) side: &'a [Literal],
    pub(super) main: &'a [Literal],
}

impl Pair<'_> {
    #[inline(always)]
    pub(super) fn is_short(self) -> bool {
        self.side.len() <= SHORT && self.main.len() <= SHORT
    }
}

/// Asks for a substitution that extends the matcher's, and places every row on a column of its own sign.
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Whether no two rows may share a column.
    pub(super) is_injective: bool,
    /// A column that is left out.
    pub(super) barred: Option<u16>,
    /// For subsumption resolution: which rows land on the complement of the barred column instead.
    pub(super) landing: Option<Landing>,
}

/// "Some row lands on the cut" is split into a goal for each row that may be the first to.
#[derive(Clone, Copy)]
pub(super) struct Landing {
    /// The row that must.
    pub(super) row: u16,
    /// The first row that may.
    pub(super) first: u16,
}

impl Goal {
    #[inline(always)]
    pub(crate) fn new(is_injective: bool) -> Self {
        Self { is_injective, barred: None, landing: None }
    }

    #[inline(always)]
    pub(crate) fn without(self, column: usize) -> Self {
        Self { barred: Some(column as u16), ..self }
    }

    #[inline(always)]
    pub(super) fn cutting(column: usize, row: usize, first: usize) -> Self {
        Self { landing: Some(Landing { row: row as u16, first: first as u16 }), ..Self::new(false).without(column) }
    }

    /// Lets every row land on the complement of any cut, and bars nothing. If this fails, every cut does.
    #[inline(always)]
    pub(super) fn cutting_freely() -> Self {
        Self::new(false).with_any_landing()
    }

    /// Lets every row land on the cut, and makes none. If this fails, all goals for that column do.
    pub(super) fn with_any_landing(self) -> Self {
        Self { landing: Some(Landing { row: u16::MAX, first: 0 }), ..self }
    }

    /// Whether the row may take columns of its own sign, and whether the complement of the barred one.
    #[inline(always)]
    pub(super) fn freedom(self, row: usize) -> (bool, bool) {
        self.landing.map_or((true, false), |landing| (row != landing.row.into(), row >= landing.first.into()))
    }

    #[inline(always)]
    pub(super) fn allows(self, row: usize, column: usize, has_same_sign: bool) -> bool {
        let ((may_stay, may_land), is_barred) = (self.freedom(row), self.barred == Some(column as u16));
        if has_same_sign { may_stay && !is_barred } else { may_land && is_barred }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Found,
    Exhausted,
    /// The method has used up its allowance.
    GaveUp,
}

/// Is shown each solution, and ends the search by taking it.
pub(crate) trait Acceptor {
    /// Whether it takes any solution unseen, so that the substitution need not be in the matcher.
    fn takes_any(&self) -> bool {
        false
    }

    /// It leaves the matcher as it finds it.
    fn takes(&mut self, task: &mut Task, matcher: &mut Matcher, placements: &[Placement]) -> Result<bool, Stop>;
}

pub(crate) struct AnySolution;

impl Acceptor for AnySolution {
    fn takes_any(&self) -> bool {
        true
    }

    fn takes(&mut self, _: &mut Task, _: &mut Matcher, _: &[Placement]) -> Result<bool, Stop> {
        Ok(true)
    }
}

/// The substitution so far, and where the rows have gone. Every method writes its answer here.
pub(crate) struct Solution {
    pub(crate) matcher: Matcher,
    /// By row. There may be more entries than rows.
    pub(crate) placements: Vec<Placement>,
}
