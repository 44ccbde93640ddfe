//! Shrinks a clause to its core. Each question costs time for the part of the clause that it is about.

use std::ops::Range;

use super::image::Image;
use super::occurrences::Occurrences;
use super::rigid::{bind, fix};
use crate::check::{AnySolution, Decider, Engine, Goal, Rule, Task};
use crate::error::OutOfMemory;
use crate::matching::{Matcher, Placement, orientations};
use crate::support::grow::Grow;
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Lanes;
use crate::terms::{Literal, Raw};

/// The steps that folding a literal may take for each of its targets, before a goal takes over.
const STEPS_FOR_EACH_TARGET: u64 = 16;

/// A variable in more literals than this never counts as private, even if all but one have been dropped.
const MOST_LITERALS_OF_PRIVATE: usize = 8;

/// A set of literals that grows along variables.
#[derive(Default)]
struct Part {
    positions: Vec<u16>,
    /// By position, and by the first entry of a variable: the number of the last part that had it.
    position_stamps: Vec<u64>,
    variable_stamps: Vec<u64>,
    stamp: u64,
}

impl Part {
    fn make_room(&mut self, positions: usize, entries: usize) -> Result<(), OutOfMemory> {
        self.positions.clear();
        self.positions.make_room(positions)?;
        self.position_stamps.refill(positions, 0)?;
        self.variable_stamps.refill(entries, 0)
    }

    fn start(&mut self, position: usize) {
        self.stamp += 1;
        self.positions.clear();
        self.add(position);
    }

    fn add(&mut self, position: usize) {
        if std::mem::replace(&mut self.position_stamps[position], self.stamp) != self.stamp {
            self.positions.push(position as u16);
        }
    }
}

/// The positions that may have become rigid, or able to fold alone.
#[derive(Default)]
struct Pending {
    stack: Vec<u16>,
    is_member: Vec<bool>,
}

impl Pending {
    fn fill(&mut self, positions: usize) -> Result<(), OutOfMemory> {
        self.is_member.refill(positions, true)?;
        self.stack.clear();
        self.stack.try_extend((0..positions).map(|position| position as u16))
    }

    fn push(&mut self, position: usize) {
        if !std::mem::replace(&mut self.is_member[position], true) {
            self.stack.push(position as u16);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        self.stack.pop().map(usize::from).inspect(|&position| self.is_member[position] = false)
    }
}

#[derive(Default)]
pub(super) struct Shrinker {
    pub(super) image: Image,
    occurrences: Occurrences,
    pending: Pending,
    part: Part,
    /// Where a fold takes the literals of the part.
    placements: Vec<Placement>,
    /// The pair of a goal: the literals of the part, and their targets as entries, positions and literals.
    side: Vec<Literal>,
    ranges: Vec<Range<usize>>,
    columns: Vec<u16>,
    main: Vec<Literal>,
}

impl Shrinker {
    /// Tries to spare each literal, the last first, so that the first of equals stays. The decider's matcher holds the
    /// fixed variables meanwhile.
    #[inline(always)]
    pub(super) fn shrink(
        &mut self,
        lanes: impl Lanes,
        decider: &mut Decider,
        task: &mut Task,
        clause: &[Literal],
    ) -> Result<(), Stop> {
        self.start(task, decider.fresh_matcher(), clause)?;
        let mut end = clause.len();
        while let Some(spared) = self.next_goal(task, &mut decider.solution().matcher, clause, end)? {
            decider.set_main(task.view, &self.main[..]);
            decider.set_side(lanes, task, &self.side[..], &self.main, Rule::SetSubsumption)?;
            self.search(decider, task, clause)?;
            end = spared + 1;
        }
        Ok(())
    }

    #[inline(never)]
    fn start(&mut self, task: &mut Task, matcher: &mut Matcher, clause: &[Literal]) -> Result<(), Stop> {
        self.image.start(clause)?;
        self.occurrences.build(task, matcher, clause)?;
        self.part.make_room(clause.len(), self.occurrences.len())?;
        self.pending.fill(clause.len())?;
        self.settle(task, matcher, clause, true)
    }

    /// Whether the literal is in the image, and not known to stay.
    fn is_open(&self, matcher: &Matcher, position: usize) -> bool {
        self.image.has(position)
            && self.occurrences.variables(position).iter().any(|&variable| is_free(matcher, variable))
    }

    /// Fixes the variables of a literal that is in every image.
    fn keep(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        position: usize,
    ) -> Result<(), Stop> {
        for &variable in self.occurrences.variables(position).iter().filter(|&&variable| is_free(matcher, variable)) {
            let entries = self.occurrences.of_variable(variable);
            task.meter.spend(entries.len())?;
            entries.for_each(|entry| self.pending.push(self.occurrences.position(entry)));
        }
        fix(task, matcher, clause[position])
    }

    /// Draws the conclusions that take one look at a literal. The paper's engines leave every literal to the solver.
    fn settle(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        may_fold: bool,
    ) -> Result<(), Stop> {
        while let Some(position) = self.pending.pop() {
            if task.options.engine == Engine::Auto && self.is_open(matcher, position) {
                let mark = matcher.mark();
                let is_rigid = self.place(task, matcher, clause, position, position)?.is_none();
                matcher.undo(mark);
                if is_rigid {
                    self.keep(task, matcher, clause, position)?;
                } else if may_fold {
                    self.fold_alone(task, matcher, clause, position)?;
                }
            }
        }
        Ok(())
    }

    /// Spares a literal if moving its private variables is enough.
    fn fold_alone(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        spared: usize,
    ) -> Result<(), Stop> {
        let (occurrences, base, mut has_private) = (&self.occurrences, matcher.mark(), false);
        for &variable in occurrences.variables(spared) {
            let entries = occurrences.of_variable(variable);
            let is_other = |entry| occurrences.position(entry) != spared && self.image.has(occurrences.position(entry));
            if entries.len() > MOST_LITERALS_OF_PRIVATE || entries.into_iter().any(is_other) {
                matcher.terms(task.view, variable, variable, &mut task.meter)?;
            }
            has_private |= is_free(matcher, variable);
        }
        let placement = if has_private { self.place(task, matcher, clause, spared, spared)? } else { None };
        matcher.undo(base);
        if let Some(placement) = placement {
            self.image.apply(&[spared as u16], std::iter::once(placement));
            self.pending.push(placement.column.into());
            let lists = occurrences.variables(spared).iter().map(|&variable| occurrences.of_variable(variable));
            let entries = lists.filter(|entries| entries.len() <= MOST_LITERALS_OF_PRIVATE).flatten();
            entries.for_each(|entry| self.pending.push(occurrences.position(entry)));
        }
        Ok(())
    }

    /// Extends the substitution so that it takes a literal to the first other than `spared` that fits.
    fn place(
        &self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        position: usize,
        spared: usize,
    ) -> Result<Option<Placement>, Stop> {
        let targets = self.occurrences.targets(task.view, matcher, position, clause[position]);
        for column in self.occurrences.round(&targets).map(|entry| self.occurrences.position(entry)) {
            task.meter.spend(1)?;
            if column != spared && self.image.has(column) {
                for &crossed in orientations(task.view, clause[position], clause[column]) {
                    if bind(task, matcher, (clause[position], clause[column]), crossed)? {
                        return Ok(Some(Placement { column: column as u16, crossed }));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Goes down from `end`, and sets up the pair for the first open literal that does not fold.
    #[inline(never)]
    fn next_goal(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        end: usize,
    ) -> Result<Option<usize>, Stop> {
        for spared in (0..end).rev() {
            if self.is_open(matcher, spared)
                && !(task.options.engine == Engine::Auto && self.fold(task, matcher, clause, spared)?)
            {
                self.set_pair(task, matcher, clause, spared)?;
                return Ok(Some(spared));
            }
        }
        Ok(None)
    }

    /// Adds the literals that share a variable with this one, of those that `follows` selects.
    fn grow(&mut self, position: usize, follows: impl Fn(Raw) -> bool, meter: &mut Meter) -> Result<(), Stop> {
        let Self { occurrences, image, part, .. } = self;
        for &variable in occurrences.variables(position).iter().filter(|&&variable| follows(variable)) {
            let entries = occurrences.of_variable(variable);
            if std::mem::replace(&mut part.variable_stamps[entries.start], part.stamp) != part.stamp {
                meter.spend(entries.len())?;
                let neighbours = entries.map(|entry| occurrences.position(entry));
                neighbours.filter(|&neighbour| image.has(neighbour)).for_each(|neighbour| part.add(neighbour));
            }
        }
        Ok(())
    }

    /// Tries to spare a literal without a search: it goes to one target after another, and each literal that has to
    /// move with it takes the first that fits.
    fn fold(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        spared: usize,
    ) -> Result<bool, Stop> {
        let (base, targets) = (matcher.mark(), self.occurrences.targets(task.view, matcher, spared, clause[spared]));
        let deadline = task.meter.deadline_after(STEPS_FOR_EACH_TARGET * targets.len() as u64);
        for entry in self.occurrences.round(&targets) {
            let column = self.occurrences.position(entry);
            task.meter.spend(1)?;
            if task.meter.is_past(deadline) {
                break;
            }
            if column == spared || !self.image.has(column) {
                continue;
            }
            for &crossed in orientations(task.view, clause[spared], clause[column]) {
                let is_folded = bind(task, matcher, (clause[spared], clause[column]), crossed)?
                    && self.follow(task, matcher, clause, spared, Placement { column: column as u16, crossed })?;
                matcher.undo(base);
                if is_folded {
                    self.image.apply(&self.part.positions, self.placements.iter().copied());
                    self.occurrences.set_cursor(&targets, entry);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Places every literal that has a variable which has moved. All others stay where they are.
    fn follow(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        clause: &[Literal],
        spared: usize,
        first: Placement,
    ) -> Result<bool, Stop> {
        self.part.start(spared);
        self.placements.refill(1, first)?;
        loop {
            let has_moved = |variable| matcher.binding(variable).is_some_and(|(term, _)| term != variable);
            self.grow(self.part.positions[self.placements.len() - 1].into(), has_moved, &mut task.meter)?;
            let Some(&next) = self.part.positions.get(self.placements.len()) else { return Ok(true) };
            let Some(placement) = self.place(task, matcher, clause, next.into(), spared)? else { return Ok(false) };
            self.placements.try_push(placement)?;
        }
    }

    /// The rows are the literals that free variables connect to this one, and the columns all that those may go to.
    fn set_pair(&mut self, task: &mut Task, matcher: &Matcher, clause: &[Literal], spared: usize) -> Result<(), Stop> {
        self.part.start(spared);
        self.side.clear();
        self.ranges.clear();
        while let Some(position) = self.part.positions.get(self.side.len()).map(|&position| usize::from(position)) {
            self.grow(position, |variable| is_free(matcher, variable), &mut task.meter)?;
            self.side.try_push(clause[position])?;
            self.ranges.try_push(self.occurrences.targets(task.view, matcher, position, clause[position]))?;
        }
        self.ranges.sort_unstable_by_key(|range| range.start);
        self.ranges.dedup();
        self.columns.clear();
        for range in &self.ranges {
            task.meter.spend(range.len())?;
            self.columns.try_extend(range.clone().map(|entry| self.occurrences.position(entry) as u16))?;
        }
        self.columns.retain(|&column| self.image.has(column.into()));
        self.columns.sort_unstable();
        self.columns.dedup();
        self.main.clear();
        Ok(self.main.try_extend(self.columns.iter().map(|&column| clause[usize::from(column)]))?)
    }

    /// Decides whether the first literal of the part can be spared. A hard pair is costly to set up, so it then goes on
    /// with the others, until one can.
    #[inline(never)]
    fn search(&mut self, decider: &mut Decider, task: &mut Task, clause: &[Literal]) -> Result<(), Stop> {
        for row in 0..self.side.len() {
            let (position, base) = (self.part.positions[row], decider.solution().matcher.mark());
            if !self.is_open(&decider.solution().matcher, position.into()) {
                continue;
            }
            let column = self.columns.binary_search(&position).expect("a literal is one of its own targets");
            let include = if row == 0 { Decider::include } else { Decider::include_again };
            let goal = Goal::new(false).without(column);
            let is_spared = include(decider, task, (&self.side, &self.main), goal, &mut AnySolution)?;
            let solution = decider.solution();
            solution.matcher.undo(base);
            if is_spared {
                let in_clause = |to: &Placement| Placement { column: self.columns[usize::from(to.column)], ..*to };
                self.image.apply(&self.part.positions, solution.placements[..self.side.len()].iter().map(in_clause));
                break;
            }
            self.keep(task, &mut solution.matcher, clause, position.into())?;
            // The pair is of the present image, which a fold would change.
            let is_last = !decider.was_hard();
            self.settle(task, &mut decider.solution().matcher, clause, is_last)?;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// The bytes of its largest arena.
    #[inline(always)]
    pub(super) fn bytes(&self) -> usize {
        self.occurrences.bytes()
    }
}

fn is_free(matcher: &Matcher, variable: Raw) -> bool {
    matcher.binding(variable).is_none()
}
