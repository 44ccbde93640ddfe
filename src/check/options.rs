//! What is asked, how it is to be decided, and what the answer can be.

use std::sync::atomic::AtomicBool;

use crate::matching::Possible;
use crate::support::meter::{Meter, NEVER_CANCELLED};
use crate::support::simd::Available;
use crate::{Error, Result, VectorPath};

/// The question about a side premise L and a main premise M.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Subsumption, and failing that, subsumption resolution.
    #[default]
    Both,
    /// Does some σ map L's literals to distinct positions of M?
    Subsumption,
    /// Does some σ map every literal of L to the complement of one `M[j]` or to another position, and at least one to
    /// the complement? It is asked whether or not L also subsumes M.
    Resolution,
    /// Subsumption resolution, with this `j`.
    ResolutionAt(usize),
    /// Does some σ map every literal of L to a literal of M? Several may land on one. The verdict is `Subsumed`.
    SetSubsumption,
}

impl Rule {
    #[inline(always)]
    pub(crate) fn wants_subsumption(self) -> bool {
        matches!(self, Self::Both | Self::Subsumption | Self::SetSubsumption)
    }

    #[inline(always)]
    pub(crate) fn wants_resolution(self) -> bool {
        !matches!(self, Self::Subsumption | Self::SetSubsumption)
    }

    /// Whether subsumption needs a position of its own for each literal.
    #[inline(always)]
    pub(crate) fn counts_literals(self) -> bool {
        self != Self::SetSubsumption
    }

    /// What is asked and has survived the paper's pruning, which counts literals.
    pub(super) fn within(self, pruned: Possible) -> Possible {
        let may_subsume = if self.counts_literals() { pruned.subsumption } else { pruned.resolution };
        Possible {
            subsumption: self.wants_subsumption() && may_subsume,
            resolution: self.wants_resolution() && pruned.resolution,
        }
    }

    #[inline(always)]
    pub(crate) fn cut(self) -> Option<usize> {
        if let Self::ResolutionAt(position) = self { Some(position) } else { None }
    }

    #[inline(always)]
    pub(crate) fn require_fit(self, main_length: usize) -> Result<()> {
        match self.cut() {
            Some(position) if position >= main_length => {
                Err(Error::invalid(format!("position {position} is outside a clause of {main_length} literals")))
            }
            _ => Ok(()),
        }
    }
}

/// What a side premise does to a main premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No rule that was asked for applies.
    None,
    /// The main premise is redundant.
    Subsumed,
    /// The literal at this position can be cut from the main premise.
    Resolved(usize),
    /// The budget ran out, or the check was cancelled.
    Unknown,
}

/// The method that decides a pair. All are exact; they may cut different positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest: a short search, then constraint propagation, and the SAT solver as the last resort.
    #[default]
    Auto,
    /// The paper's method with the direct encoding.
    Direct,
    /// The paper's method with the indirect encoding.
    Indirect,
}

/// How checks and queries are run.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub(crate) engine: Engine,
    pub(crate) shares_match_set: bool,
    pub(crate) vectors: Available,
    pub(crate) budget: u64,
    pub(crate) cancelled: &'a AtomicBool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        let (vectors, cancelled) = (Available::best(), &NEVER_CANCELLED);
        Self { engine: Engine::Auto, shares_match_set: true, vectors, budget: u64::MAX, cancelled }
    }
}

impl<'a> Options<'a> {
    /// Selects the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Limits each check or query to this many steps. The default is unlimited. `docs/benchmarks.md` says how long a
    /// step takes.
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: steps, ..self }
    }

    /// Makes checks and queries give up while `flag` is set.
    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: flag, ..self }
    }

    /// With `false`, each rule builds a match set of its own. That only serves to measure what sharing gains.
    pub fn share_match_set(self, shares_match_set: bool) -> Self {
        Self { shares_match_set, ..self }
    }

    /// Forces a vector path, if the processor has it. The default is the widest.
    pub fn vector_path(self, path: VectorPath) -> Result<Self> {
        let lacking = || Error::invalid(format!("this processor lacks the {path:?} instructions"));
        Ok(Self { vectors: Available::new(path).ok_or_else(lacking)?, ..self })
    }

    #[inline(always)]
    pub(crate) fn meter(&self) -> Meter<'a> {
        Meter::new(self.budget, self.cancelled)
    }
}
