//! The candidates of one pair.
//!
//! C is first tried by itself, for a limited number of steps. It mostly has no solution. If it has one, l is matched
//! under that. Otherwise l goes first: for each occurrence that it matches, and that C's solutions allow if they are few,
//! C is a goal of subsumption that starts from those bindings and leaves the occurrence's literal out.
//! Either way hard cases take the same path as those of subsumption, up to the SAT solver.
//!
//! An occurrence is done with before the next one is looked at, so no rejection has to be remembered.

use super::instance::Instantiator;
use super::occurrences::Occurrences;
use super::rewrite::{Choice, Direction, Rewrite, Rewrites};
use crate::Error;
use crate::check::{Acceptor, Decider, Goal, NO_DEPTH, Rule, Task};
use crate::matching::{Mark, Matcher, Placement};
use crate::support::grow::{Grow, LARGE_BYTES};
use crate::support::meter::Stop;
use crate::support::simd::Lanes;
use crate::terms::{Literal, Raw, Term, Terms};

/// The steps that C gets by itself. With the bindings of l it may be far easier.
const MOST_STEPS_ALONE: u64 = 4096;
const MOST_SOLUTIONS_LISTED: usize = 8;

pub(crate) type Chooser<'a> = dyn FnMut(&Rewrite) -> Choice + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Premises<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) side: &'a [Literal],
    /// The decider's main premise.
    pub(crate) main: &'a [Literal],
    pub(crate) id: u64,
}

#[derive(Default)]
pub(crate) struct Demodulator {
    /// C.
    condition: Vec<Literal>,
    solutions: Solutions,
    /// The id and the equation whose C was last found to have no solution. The other direction has the same C.
    refuted: Option<(u64, usize)>,
    /// The variables of r that l lacks. Their terms tell the instances at one occurrence apart.
    open: Vec<Raw>,
    /// Those terms in the last solution for C that was found.
    last_instance: Vec<Option<Raw>>,
    /// The same for the instance that was rejected first.
    rejected: Vec<Option<Raw>>,
    branches: Vec<Branch>,
    occurrences: Occurrences,
    candidate: Rewrite,
    instantiator: Instantiator,
    /// What stopped the instantiator, which a [`Stop`] has no room for.
    fault: Option<Error>,
    accepted: Rewrites,
    order: Vec<usize>,
}

/// A term that is still to be tried for an open variable.
#[derive(Clone, Copy)]
struct Branch {
    variable: usize,
    term: Raw,
    /// The substitution that it extends.
    mark: Mark,
}

impl Demodulator {
    pub(crate) fn start(&mut self) {
        self.accepted.clear();
        (self.fault, self.refuted) = (None, None);
    }

    /// The number of rewrites accepted since the start.
    pub(crate) fn accepted(&self) -> usize {
        self.accepted.as_slice().len()
    }

    /// Hands over what was accepted. An error leaves `answer` as it was.
    pub(crate) fn finish(&mut self, outcome: Result<(), Stop>, answer: &mut Rewrites) -> crate::Result<()> {
        let finished = self.fault.take().map_or(outcome.or_else(Stop::unless_fault), Err);
        let finished =
            finished.and_then(|()| Ok(answer.replace_by(&self.accepted, &mut self.order, outcome.is_ok())?));
        let bytes = self.candidate.bytes() + self.occurrences.bytes() + self.branches.bytes();
        if self.accepted.is_large() || bytes > LARGE_BYTES {
            *self = Self::default();
        }
        finished
    }

    /// Shows `choose` the candidates in one direction. Returns whether that has settled the pair, by an accepted
    /// candidate or by [`Choice::RejectPair`].
    #[inline(always)]
    pub(crate) fn try_direction(
        &mut self,
        lanes: impl Lanes,
        (decider, task): (&mut Decider, &mut Task),
        premises: Premises,
        direction: Direction,
        choose: &mut Chooser,
    ) -> Result<bool, Stop> {
        let Premises { side, main, .. } = premises;
        if side.len() > main.len() || self.refuted == Some((premises.id, direction.equation)) {
            return Ok(false);
        }
        self.refuted = Some((premises.id, direction.equation));
        direction.copy_condition(side, &mut self.condition)?;
        if !decider.set_side(lanes, task, &self.condition[..], main, Rule::Subsumption)?.subsumption {
            return Ok(false);
        }
        let candidate = &mut self.candidate;
        (candidate.id, candidate.equation, candidate.reversed) = (premises.id, direction.equation, direction.reversed);
        let (left, right, sort) = direction.terms(task.view, side);
        let (is_left_free, has_one_solution) = Default::default();
        Search { memory: self, decider, task, choose, premises, left, right, sort, is_left_free, has_one_solution }
            .run()
    }
}

/// The search in one direction.
struct Search<'a, 't, 'c> {
    memory: &'a mut Demodulator,
    decider: &'a mut Decider,
    task: &'a mut Task<'t>,
    choose: &'a mut Chooser<'c>,
    premises: Premises<'a>,
    left: Raw,
    right: Raw,
    sort: Option<Raw>,
    /// Whether l is a variable that C lacks.
    is_left_free: bool,
    /// Whether the matcher holds the only solution for C. If not, C is searched for each occurrence.
    has_one_solution: bool,
}

impl Search<'_, '_, '_> {
    #[inline(never)]
    fn run(&mut self) -> Result<bool, Stop> {
        let is_listed = self.list_solutions()?;
        if is_listed && self.memory.solutions.lefts.is_empty() {
            return Ok(false);
        }
        self.memory.refuted = None;
        self.has_one_solution = is_listed && self.memory.solutions.lefts.len() == 1;
        if !self.read_equation()? {
            return Ok(false);
        }
        let (view, main, Demodulator { condition, solutions, .. }) =
            (self.task.view, self.premises.main, &*self.memory);
        let placements = if self.has_one_solution { &solutions.placements[..] } else { &[] };
        self.decider.fresh_matcher().replay(view, (condition, main), placements, &mut self.task.meter)?;
        for (position, &literal) in main.iter().enumerate() {
            if is_listed && !self.memory.solutions.allow(position, None) {
                continue;
            }
            self.memory.occurrences.start(view, literal, self.left)?;
            while let Some(occurrence) = self.memory.occurrences.next(view, &mut self.task.meter)? {
                if is_listed && !self.memory.solutions.allow(position, Some(occurrence)) {
                    continue;
                }
                (self.memory.candidate.literal, self.memory.candidate.occurrence) = (position, Term(occurrence));
                match self.try_occurrence(occurrence)? {
                    Choice::Accept => return Ok(self.memory.accepted.push(&self.memory.candidate).map(|()| true)?),
                    Choice::RejectPair => return Ok(true),
                    _ => {}
                }
            }
        }
        Ok(false)
    }

    /// Returns whether the solutions for C that it has listed are all.
    fn list_solutions(&mut self) -> Result<bool, Stop> {
        let Demodulator { condition, solutions, .. } = self.memory;
        solutions.start(self.left);
        let matcher = self.decider.fresh_matcher();
        if condition.is_empty() {
            return solutions.takes(self.task, matcher, &[]).map(|_| true);
        }
        let steps = MOST_STEPS_ALONE.min(self.task.meter.left());
        let (options, pair) = (self.task.options.budget(steps), (&condition[..], self.premises.main));
        let trial = &mut Task::new(self.task.view, &options);
        let has_too_many = self.decider.include(trial, pair, Goal::new(true), solutions);
        self.task.meter.spend((steps - trial.meter.left()) as usize)?;
        if has_too_many == Err(Stop::Interrupted) { Ok(false) } else { Ok(!has_too_many?) }
    }

    /// Returns `false` if r or the sort has a variable that nothing binds. Matching a term against itself lists its
    /// variables.
    fn read_equation(&mut self) -> Result<bool, Stop> {
        let (view, meter, matcher) = (self.task.view, &mut self.task.meter, self.decider.fresh_matcher());
        meter.spend(self.premises.side.len())?;
        matcher.terms(view, self.left, self.left, meter)?;
        let of_left = matcher.mark();
        matcher.terms(view, self.right, self.right, meter)?;
        self.memory.open.clear();
        matcher.bindings(of_left).try_for_each(|(variable, _)| self.memory.open.try_push(variable))?;

        matcher.clear();
        for &literal in &self.memory.condition {
            matcher.atoms(view, literal, literal, false, meter)?;
        }
        self.is_left_free = self.left.is_variable() && matcher.binding(self.left).is_none();
        for binder in [Some(self.left), self.sort.filter(|_| self.is_left_free)].into_iter().flatten() {
            matcher.terms(view, binder, binder, meter)?;
        }
        let bound = matcher.mark();
        for term in [Some(self.right), self.sort].into_iter().flatten() {
            matcher.terms(view, term, term, meter)?;
        }
        Ok(matcher.bindings(bound).next().is_none())
    }

    /// The matcher, taken back to `mark`, for bindings that the following goals must keep.
    fn matcher_at(&mut self, mark: Mark) -> &mut Matcher {
        let matcher = &mut self.decider.solution().matcher;
        matcher.undo(mark);
        matcher.stamp = NO_DEPTH;
        matcher
    }

    fn mark(&mut self) -> Mark {
        self.decider.solution().matcher.mark()
    }

    fn bind(&mut self, pattern: Raw, term: Raw) -> Result<bool, Stop> {
        self.decider.solution().matcher.terms(self.task.view, pattern, term, &mut self.task.meter)
    }

    /// Returns the choice that ended the occurrence, or a narrower one if its candidates ran out.
    fn try_occurrence(&mut self, occurrence: Raw) -> Result<Choice, Stop> {
        let (before, mut choice) = (self.mark(), Choice::RejectOccurrence);
        if self.bind(self.left, occurrence)? && (!self.is_left_free || self.has_sort(occurrence)?) {
            choice = self.offer_solutions()?;
            if choice == Choice::RejectInstance && !self.has_one_solution && !self.memory.open.is_empty() {
                choice = self.try_other_instances()?;
            }
        }
        self.matcher_at(before);
        Ok(choice)
    }

    /// Matches the sort of the equation against that of the occurrence. Any other left side brings its sort with it.
    fn has_sort(&mut self, occurrence: Raw) -> Result<bool, Stop> {
        let (terms, occurrence) = (self.premises.terms, self.task.view.node(occurrence));
        let declared = terms.declared_sort(self.task.view, occurrence.head().symbol());
        let (Some(sort), Some(declared)) = (self.sort, declared) else {
            return Ok(self.sort.is_none() && declared.is_none());
        };
        if declared.is_ground() || declared.is_near_variable() {
            return self
                .bind(sort, if declared.is_ground() { declared } else { occurrence.arguments()[declared.index()] });
        }
        let argument = |position| Ok(Term(occurrence.arguments()[position as usize]));
        match self.memory.instantiator.apply(terms, declared, argument) {
            // The sort may be newer than the task's view. From here on it is only compared.
            Ok(instance) => self.decider.solution().matcher.terms(terms.view(), sort, instance.0, &mut self.task.meter),
            Err(fault) => {
                self.memory.fault = Some(fault);
                Err(Stop::Interrupted)
            }
        }
    }

    /// Offers the solutions for C that extend the substitution, until a choice reaches beyond its candidate. It leaves
    /// the substitution as it finds it.
    fn offer_solutions(&mut self) -> Result<Choice, Stop> {
        let (before, main) = (self.mark(), self.premises.main);
        let goal = Goal::new(true).without(self.memory.candidate.literal);
        let Demodulator { condition, solutions, open, last_instance, occurrences, candidate, .. } = self.memory;
        let (right, choose, choice) = (self.right, &mut *self.choose, Choice::RejectCandidate);
        let mut offer = Offer { condition, main, right, open, last_instance, occurrences, candidate, choose, choice };
        match self.has_one_solution {
            true => offer.takes(self.task, &mut self.decider.solution().matcher, &solutions.placements)?,
            false => self.decider.include(self.task, (condition, main), goal, &mut offer)?,
        };
        let choice = offer.choice;
        self.matcher_at(before);
        Ok(choice)
    }

    /// Goes through the other values of rσ, where C alone would go through all its placements for each. It binds the
    /// open variables one by one, and follows only bindings that some solution for C has.
    #[cold]
    fn try_other_instances(&mut self) -> Result<Choice, Stop> {
        let goal = Goal::new(true).without(self.memory.candidate.literal);
        self.memory.rejected.clear();
        self.memory.rejected.try_extend(self.memory.last_instance.iter().copied())?;
        self.memory.branches.clear();
        self.branch_on(0)?;
        while let Some(Branch { variable, term, mark }) = self.memory.branches.pop() {
            self.matcher_at(mark);
            self.bind(self.memory.open[variable], term)?;
            let (bound, Demodulator { condition, open, rejected, .. }) = (self.mark(), &*self.memory);
            let matcher = &self.decider.solution().matcher;
            if variable + 1 < open.len() {
                if self.decider.include(self.task, (condition, self.premises.main), goal, &mut First)? {
                    self.matcher_at(bound);
                    self.branch_on(variable + 1)?;
                }
            } else if !terms_of(open, matcher).eq(rejected.iter().copied()) {
                match self.offer_solutions()? {
                    Choice::RejectCandidate | Choice::RejectInstance => {}
                    choice => return Ok(choice),
                }
            }
        }
        Ok(Choice::RejectOccurrence)
    }

    /// Adds a branch for each term that one literal of C can give to this open variable.
    fn branch_on(&mut self, variable: usize) -> Result<(), Stop> {
        let (mark, Demodulator { condition, open, branches, .. }) = (self.mark(), &mut *self.memory);
        let (view, meter, matcher) = (self.task.view, &mut self.task.meter, &mut self.decider.solution().matcher);
        let first = branches.len();
        for &pattern in &*condition {
            let orientations = &[false, true][..1 + usize::from(view.node(pattern.0).head().is_symmetric())];
            meter.spend(self.premises.main.len())?;
            for &target in self.premises.main.iter().filter(|target| target.is_positive() == pattern.is_positive()) {
                for &crossed in orientations {
                    let matches = matcher.atoms(view, pattern, target, crossed, meter)?;
                    if let Some((term, _)) = matcher.binding(open[variable]).filter(|_| matches) {
                        branches.try_push(Branch { variable, term, mark })?;
                    }
                    matcher.undo(mark);
                }
            }
            if branches.len() > first {
                break;
            }
        }
        branches[first..].sort_unstable_by_key(|branch| branch.term);
        branches.dedup_by_key(|branch| (branch.variable, branch.term));
        Ok(())
    }
}

fn terms_of(variables: &[Raw], matcher: &Matcher) -> impl Iterator<Item = Option<Raw>> {
    variables.iter().map(|&variable| matcher.binding(variable).map(|(term, _)| term))
}

/// Takes the first solution.
struct First;

impl Acceptor for First {
    fn takes(&mut self, _: &mut Task, _: &mut Matcher, _: &[Placement]) -> Result<bool, Stop> {
        Ok(true)
    }
}

/// The first solutions for C. As a search's acceptor it lists them, and takes the first that is one too many.
#[derive(Default)]
struct Solutions {
    /// l, if it is a variable.
    left: Option<Raw>,
    /// By solution: the term of that variable, if it has one.
    lefts: Vec<Option<Raw>>,
    /// By solution and literal of C.
    placements: Vec<Placement>,
}

impl Solutions {
    fn start(&mut self, left: Raw) {
        self.left = Some(left).filter(|left| left.is_variable());
        self.lefts.clear();
        self.placements.clear();
    }

    /// Whether one of them spares this literal of M, and lets l be this occurrence if one is given.
    fn allow(&self, literal: usize, occurrence: Option<Raw>) -> bool {
        let rows = self.placements.len() / self.lefts.len();
        self.lefts.iter().enumerate().any(|(solution, left)| {
            left.zip(occurrence).is_none_or(|(left, occurrence)| left == occurrence)
                && self.placements[solution * rows..][..rows].iter().all(|it| usize::from(it.column) != literal)
        })
    }
}

impl Acceptor for Solutions {
    fn takes(&mut self, _: &mut Task, matcher: &mut Matcher, placements: &[Placement]) -> Result<bool, Stop> {
        self.lefts.try_push(self.left.and_then(|left| matcher.binding(left)).map(|(term, _)| term))?;
        self.placements.try_extend(placements.iter().copied())?;
        Ok(self.lefts.len() > MOST_SOLUTIONS_LISTED)
    }
}

/// Completes the candidate by a solution for C, and shows it to the host.
struct Offer<'a, 'c> {
    condition: &'a [Literal],
    main: &'a [Literal],
    right: Raw,
    open: &'a [Raw],
    last_instance: &'a mut Vec<Option<Raw>>,
    occurrences: &'a mut Occurrences,
    candidate: &'a mut Rewrite,
    choose: &'a mut Chooser<'c>,
    /// The last one.
    choice: Choice,
}

impl Acceptor for Offer<'_, '_> {
    fn takes(&mut self, task: &mut Task, matcher: &mut Matcher, placements: &[Placement]) -> Result<bool, Stop> {
        task.meter.spend(1 + placements.len())?;
        self.last_instance.clear();
        terms_of(self.open, matcher).try_for_each(|term| self.last_instance.try_push(term))?;
        let mark = matcher.mark();
        let changes_nothing = matcher.terms(task.view, self.right, self.candidate.occurrence.0, &mut task.meter)?;
        matcher.undo(mark);
        self.choice = Choice::RejectInstance;
        if !changes_nothing {
            let Rewrite { witness, equation, literal, path, .. } = self.candidate;
            witness.describe(task.view, matcher, (self.condition, self.main), placements)?;
            witness.positions.insert(*equation, *literal);
            witness.swapped.insert(*equation, false);
            self.occurrences.note_candidate(path)?;
            self.choice = (self.choose)(self.candidate);
        }
        Ok(self.choice != Choice::RejectCandidate)
    }
}
