//! The evidence for a verdict, for proof output. It is worked out on request, so that checks do not pay for it.

use crate::support::grow::{Grow, collected};
use crate::{Checker, Options, Rule, Verdict};
use crate::{Literal, Result, Term, Terms};

/// Why a rule applies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// σ: the number of each variable of the side premise, in ascending order, with its term.
    pub substitution: Vec<(u32, Term)>,
    /// For each literal of the side premise, its position in the main premise. At the position cut, σ gives the
    /// complement.
    pub positions: Vec<usize>,
    /// For each literal of the side premise, whether it is symmetric and lands with its sides exchanged.
    pub swapped: Vec<bool>,
}

impl Checker {
    /// Like [`Checker::check`], and with the witness if a rule applies.
    pub fn witness(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        main: &[Literal],
        rule: Rule,
        options: &Options,
    ) -> Result<(Verdict, Option<Witness>)> {
        let verdict = self.check(terms, side, main, rule, options)?;
        if matches!(verdict, Verdict::None | Verdict::Unknown) {
            return Ok((verdict, None));
        }
        let (view, mut witness) = (terms.view(), Witness::default());
        let placements = collected((0..side.len()).map(|row| self.decider.placement(row)))?;
        let matcher = &mut self.decider.matcher;
        matcher.clear();
        for (&pattern, placement) in side.iter().zip(placements) {
            let target = main[usize::from(placement.column)];
            assert!(matcher.atoms(view, pattern, target, placement.crossed)?, "a placement that was found matches");
            witness.positions.try_push(placement.column.into())?;
            witness.swapped.try_push(placement.swaps(pattern, target))?;
        }
        matcher.extra_steps = 0;
        for (variable, term) in matcher.bindings() {
            witness.substitution.try_push((view.variable_number(variable), Term(term)))?;
        }
        witness.substitution.sort_unstable();
        Ok((verdict, Some(witness)))
    }
}
