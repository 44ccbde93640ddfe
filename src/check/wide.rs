//! The first stage of `auto` for clauses of more than 64 literals: plain backtracking, in linear space.
//!
//! The match set of two such clauses can have millions of entries, and the easy cases should not pay for it.

use std::ops::Range;

use super::decider::{Attempt, Task};
use super::route::Route;
use super::search::Outcome;
use super::{Rule, Verdict};
use crate::matching::{Mark, Matcher, Placement, Pruner, orientations};
use crate::support::grow::Grow;
use crate::support::meter::Stop;
use crate::terms::Literal;

#[derive(Default)]
pub(super) struct Wide {
    pruner: Pruner,
    route: Route,
    /// By depth: the substitution before it, and the values of `2 * option + orientation` still to try.
    frames: Vec<(Mark, Range<usize>)>,
    taken: Vec<bool>,
    steps_left: usize,
}

impl Wide {
    pub(super) fn decide(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: (&[Literal], &[Literal]),
        rule: Rule,
        placements: &mut Vec<Placement>,
    ) -> Result<Attempt, Stop> {
        let (side, main) = pair;
        let allowance = 4 * (side.len() + 1) * (main.len() + 1);
        task.meter.spend(side.len() + main.len())?;
        let possible = self.pruner.prune(task.view, side, main)?;
        let may_subsume = rule.wants_subsumption() && possible.subsumption;
        let may_resolve = rule.wants_resolution() && possible.resolution;
        if may_subsume || may_resolve {
            self.route.plan(task.view, side, main)?;
        }
        if may_subsume {
            self.steps_left = allowance;
            match self.search(task, matcher, pair, None, placements)? {
                Outcome::Found => return Ok(Attempt::Decided(Verdict::Subsumed)),
                Outcome::GaveUp => return Ok(Attempt::Open(rule)),
                Outcome::Exhausted => {}
            }
        }
        if !may_resolve {
            return Ok(Attempt::Decided(Verdict::None));
        }
        self.steps_left = allowance;
        for column in rule.cut().map_or(0..main.len(), |column| column..column + 1) {
            task.meter.spend(1 + side.len() / 8)?;
            let offered = task.view.node(main[column].0).fingerprint;
            let can_land = |pattern: &Literal| {
                pattern.is_positive() != main[column].is_positive()
                    && task.view.node(pattern.0).fingerprint & !offered == 0
            };
            if !side.iter().any(can_land) {
                continue;
            }
            match self.search(task, matcher, pair, Some(column), placements)? {
                Outcome::Found => return Ok(Attempt::Decided(Verdict::Resolved(column))),
                Outcome::GaveUp => return Ok(Attempt::Open(if rule == Rule::Both { Rule::Resolution } else { rule })),
                Outcome::Exhausted => {}
            }
        }
        Ok(Attempt::Decided(Verdict::None))
    }

    /// Searches for a subsumption, or for a subsumption resolution at `cut`.
    fn search(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        (side, main): (&[Literal], &[Literal]),
        cut: Option<usize>,
        placements: &mut Vec<Placement>,
    ) -> Result<Outcome, Stop> {
        let view = task.view;
        matcher.clear();
        placements.refill(side.len(), Placement::default())?;
        self.taken.refill(main.len(), false)?;
        self.frames.refill(side.len() + 1, (Mark::default(), 0..0))?;
        let frame = |route: &Route, depth: usize, matcher: &Matcher| {
            let options = route.options(view, matcher, side, depth);
            (matcher.mark(), 2 * options.start..2 * options.end)
        };
        self.frames[0] = frame(&self.route, 0, matcher);
        let (mut depth, mut rows_on_cut) = (0, 0);
        loop {
            if depth == side.len() && (cut.is_none() || rows_on_cut > 0) {
                return Ok(Outcome::Found);
            }
            let (mark, untried) = &mut self.frames[depth];
            let Some(next) = untried.next() else {
                let Some(previous) = depth.checked_sub(1) else { return Ok(Outcome::Exhausted) };
                depth = previous;
                let column = usize::from(placements[self.route.row(depth)].column);
                self.taken[column] = false;
                rows_on_cut -= usize::from(Some(column) == cut);
                continue;
            };
            let Some(steps_left) = self.steps_left.checked_sub(1) else { return Ok(Outcome::GaveUp) };
            self.steps_left = steps_left;
            task.meter.spend(1 + std::mem::take(&mut matcher.extra_steps))?;
            // The cut is tried first, so that a row that can land on it does.
            let (row, column) = (self.route.row(depth), self.route.column(next / 2, cut.unwrap_or(0)));
            let (pattern, target, is_cut) = (side[row], main[column], Some(column) == cut);
            untried.start = (next | 1) + 1;
            if self.taken[column]
                || (pattern.is_positive() == target.is_positive()) == is_cut
                || view.node(pattern.0).fingerprint & !view.node(target.0).fingerprint != 0
            {
                continue;
            }
            let ways = orientations(view, pattern, target);
            if ways.len() > 1 {
                untried.start = next + 1;
            }
            matcher.undo(*mark);
            if matcher.atoms(view, pattern, target, ways[next % 2])? {
                placements[row] = Placement { column: column as u16, crossed: ways[next % 2] };
                self.taken[column] = cut.is_none();
                rows_on_cut += usize::from(is_cut);
                depth += 1;
                self.frames[depth] = frame(&self.route, depth, matcher);
            }
        }
    }
}
