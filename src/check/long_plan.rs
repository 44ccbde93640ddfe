//! The search's plan for clauses of more than 64 literals, in linear space: their match set can have millions of
//! entries, and the easy cases should not pay for it.
//!
//! The heaviest literal goes first, as it tends to have the fewest matches and to bind the most. Literals that share an
//! argument follow each other, so that most have an argument whose instance is known by the time that they are
//! placed. Only the literals of M that have that instance as an argument need be tried.

use std::cmp::Reverse;
use std::ops::Range;

use super::goal::{Goal, Pair, Solution};
use super::options::Rule;
use super::search::{Allowance, Choice, Column, NO_DEPTH, Plan, blame};
use super::task::Task;
use crate::error::OutOfMemory;
use crate::matching::{Possible, Pruner};
use crate::support::grow::Grow;
use crate::support::meter::Stop;
use crate::terms::{Literal, Raw, View};

/// How many known arguments of a literal are compared.
const MOST_KNOWN_ARGUMENTS: usize = 4;
const MOST_ARGUMENTS_KEPT: usize = 1 << 18;
/// With fewer rows than this, scanning M is cheaper than counting or sorting it.
const FEWEST_ROWS_TO_INDEX: usize = 3;
/// The same for the side premises that meet one M, as in a forward query.
const FEWEST_SIDES_TO_INDEX: usize = 16;
/// A row with no more columns than this by its ground parts has them looked at before anything else.
const FEW_COLUMNS: usize = 4;
/// The search's first allowance for each literal, and its second in scans of M for each unknown.
const STEPS_FOR_EACH_LITERAL: usize = 8;
const SCANS_FOR_EACH_UNKNOWN: usize = 2;
/// How far below a literal, and in how many arguments of each term, variables are counted.
const COUNTED_DEPTH: usize = 4;
const COUNTED_ARGUMENTS: usize = 4;

#[derive(Default)]
pub(super) struct LongPlan {
    pruner: Pruner,
    /// The arguments and ground atoms of each premise with their positions in it, sorted.
    rows_by_argument: Vec<(Raw, u16)>,
    columns_by_argument: Vec<(Raw, u16)>,
    has_indexed_main: bool,
    sides_met: usize,
    rows_by_weight: Vec<(Reverse<usize>, u16)>,
    /// The columns that may be cut.
    cuts: Range<usize>,
    /// The order, which is only worked out as far as the search gets: how many of its rows have had their neighbours
    /// added, and how many of `rows_by_weight` are in it for sure.
    order: Vec<u16>,
    expanded: usize,
    heaviest: usize,
    /// The number of the goal in which each row was ordered, and in which each entry of `rows_by_argument` was followed.
    ordered_in: Vec<u64>,
    followed_in: Vec<u64>,
    goals: u64,
}

/// Without sign and orientation. If a term has the same bits, more columns are tried.
fn ground_atom(literal: Literal) -> Option<Raw> {
    literal.0.is_ground().then(|| Raw(literal.0.index() as u32))
}

fn index(view: View, clause: &[Literal], by_argument: &mut Vec<(Raw, u16)>) -> Result<(), OutOfMemory> {
    by_argument.clear();
    for (position, literal) in clause.iter().enumerate() {
        by_argument.try_extend(view.node(literal.0).arguments().iter().map(|&argument| (argument, position as u16)))?;
        by_argument.try_extend(ground_atom(*literal).map(|atom| (atom, position as u16)).into_iter())?;
    }
    by_argument.sort_unstable();
    by_argument.dedup();
    Ok(())
}

fn having(by_argument: &[(Raw, u16)], term: Raw) -> Range<usize> {
    let start = by_argument.partition_point(|entry| entry.0 < term);
    start..start + by_argument[start..].partition_point(|entry| entry.0 == term)
}

fn may_match(view: View, pattern: Literal, target: Literal) -> bool {
    view.node(pattern.0).fingerprint & !view.node(target.0).fingerprint == 0
}

/// About how many variables a clause has. A literal with none near its top counts as one.
fn unknowns(view: View, clause: &[Literal]) -> usize {
    fn note(view: View, term: Raw, depth: usize, seen: &mut [u64; 64]) -> bool {
        if term.is_variable() {
            seen[term.index() / 64 % 64] |= 1 << (term.index() % 64);
        } else if depth < COUNTED_DEPTH && !term.is_ground() {
            let arguments = view.node(term).arguments().iter().take(COUNTED_ARGUMENTS);
            return arguments.filter(|&&argument| note(view, argument, depth + 1, seen)).count() > 0;
        }
        term.is_variable()
    }
    let mut seen = [0; 64];
    let others = clause.iter().filter(|literal| !note(view, literal.0, 0, &mut seen)).count();
    others + seen.iter().map(|word| word.count_ones() as usize).sum::<usize>()
}

impl LongPlan {
    #[inline(always)]
    pub(super) fn forget_main(&mut self) {
        (self.has_indexed_main, self.sides_met) = (false, 0);
    }

    pub(super) fn set_side(&mut self, task: &mut Task, pair: Pair, rule: Rule) -> Result<Possible, Stop> {
        let (view, Pair { side, main }) = (task.view, pair);
        task.meter.spend(side.len())?;
        self.sides_met += 1;
        if self.sides_met >= FEWEST_SIDES_TO_INDEX {
            self.index_main(view, main)?;
        }
        let mut possible = rule.within(self.by_ground_parts(view, pair));
        if side.len() >= FEWEST_ROWS_TO_INDEX && !possible.is_nothing() {
            task.meter.spend(main.len())?;
            let counted = rule.within(self.pruner.prune(view, side, main)?);
            possible.subsumption &= counted.subsumption;
            possible.resolution &= counted.resolution;
        }
        if possible.is_nothing() {
            return Ok(possible);
        }
        if side.len() >= FEWEST_ROWS_TO_INDEX {
            self.index_main(view, main)?;
        }
        index(view, side, &mut self.rows_by_argument)?;
        self.cuts = rule.cut().map_or(0..main.len(), |column| column..column + 1);
        self.ordered_in.refill(side.len(), 0)?;
        self.followed_in.refill(self.rows_by_argument.len(), 0)?;
        self.rows_by_weight.clear();
        let weights = side.iter().map(|literal| Reverse(view.node(literal.0).weight()));
        self.rows_by_weight.try_extend(weights.enumerate().map(|(row, weight)| (weight, row as u16)))?;
        self.rows_by_weight.sort_unstable();
        self.order.clear();
        self.order.make_room(side.len())?;
        Ok(possible)
    }

    fn index_main(&mut self, view: View, main: &[Literal]) -> Result<(), OutOfMemory> {
        if !self.has_indexed_main {
            index(view, main, &mut self.columns_by_argument)?;
            self.has_indexed_main = true;
        }
        Ok(())
    }

    /// What may still hold, by the rows whose ground parts leave them few columns. It takes no scan of M.
    fn by_ground_parts(&self, view: View, Pair { side, main }: Pair) -> Possible {
        let mut possible = Possible { subsumption: true, resolution: true };
        for &pattern in side.iter().filter(|_| self.has_indexed_main) {
            let known = self.rarest_known(view, |_| None, pattern);
            let Some((entries, _)) = known.filter(|(entries, _)| entries.len() <= FEW_COLUMNS) else { continue };
            let targets = self.columns_by_argument[entries].iter().map(|entry| main[usize::from(entry.1)]);
            let mut targets = targets.filter(|&target| may_match(view, pattern, target));
            possible.resolution &= targets.clone().next().is_some();
            possible.subsumption &= targets.any(|target| target.is_positive() == pattern.is_positive());
        }
        possible
    }

    fn add(&mut self, row: u16) {
        if std::mem::replace(&mut self.ordered_in[usize::from(row)], self.goals) != self.goals {
            self.order.push(row);
        }
    }

    /// Goes breadth first along shared arguments.
    fn row_at(&mut self, view: View, side: &[Literal], depth: usize) -> usize {
        while self.order.len() <= depth {
            let Some(&row) = self.order.get(self.expanded) else {
                self.heaviest += 1;
                self.add(self.rows_by_weight[self.heaviest - 1].1);
                continue;
            };
            self.expanded += 1;
            for &argument in view.node(side[usize::from(row)].0).arguments().iter().filter(|id| !id.is_ground()) {
                let entries = having(&self.rows_by_argument, argument);
                if std::mem::replace(&mut self.followed_in[entries.start], self.goals) != self.goals {
                    entries.for_each(|entry| self.add(self.rows_by_argument[entry].1));
                }
            }
        }
        self.order[depth].into()
    }

    /// The entries of the rarest argument whose instance is known, and the stamp of its binding.
    fn rarest_known(
        &self,
        view: View,
        binding: impl Fn(Raw) -> Option<(Raw, u32)>,
        pattern: Literal,
    ) -> Option<(Range<usize>, u32)> {
        let instance = |&argument: &Raw| match argument.is_variable() {
            true => binding(argument),
            false => argument.is_ground().then_some((argument, NO_DEPTH)),
        };
        let atom = ground_atom(pattern).map(|atom| (atom, NO_DEPTH));
        let instances = atom.into_iter().chain(view.node(pattern.0).arguments().iter().filter_map(instance));
        let known = instances.take(if self.has_indexed_main { MOST_KNOWN_ARGUMENTS } else { 0 });
        known
            .map(|(term, stamp)| (having(&self.columns_by_argument, term), stamp))
            .min_by_key(|(entries, _)| entries.len())
    }

    #[inline(always)]
    pub(super) fn is_bloated(&self) -> bool {
        self.rows_by_argument.capacity() + self.columns_by_argument.capacity() > MOST_ARGUMENTS_KEPT
    }
}

/// What is untried is a range, with its start in the low half: of entries of `columns_by_argument`, or past those, of
/// the columns themselves.
impl Plan for LongPlan {
    /// A few steps, and then a scan of M for each row. Many rows over few variables get less: a row whose variables are
    /// bound takes no scan, and propagation sets such a pair up quickly.
    fn allowance(&mut self, view: View, Pair { side, main }: Pair, earlier: usize) -> Allowance {
        let steps = match earlier {
            0 => STEPS_FOR_EACH_LITERAL * (side.len() + main.len()),
            1 => side.len().min(SCANS_FOR_EACH_UNKNOWN * unknowns(view, side)) * main.len(),
            _ => 0,
        };
        Allowance { steps, starts_over: false }
    }

    fn start(&mut self, _: &mut Task, _: &mut Solution, pair: Pair, goal: Goal) -> Result<Option<usize>, Stop> {
        self.order.clear();
        (self.goals, self.expanded, self.heaviest) = (self.goals + 1, 0, 0);
        goal.landing.inspect(|landing| self.add(landing.row));
        Ok(Some(pair.side.len()))
    }

    fn choose(&mut self, view: View, solution: &Solution, pair: Pair, goal: Goal, depth: usize) -> Choice {
        let (row, entries) = (self.row_at(view, pair.side, depth), self.columns_by_argument.len());
        let (untried, stamp) = match goal.barred.filter(|_| !goal.freedom(row).0).map(usize::from) {
            Some(cut) => (entries + cut..entries + cut + 1, NO_DEPTH),
            None => self
                .rarest_known(view, |variable| solution.matcher.binding(variable), pair.side[row])
                .unwrap_or((entries..entries + pair.main.len(), NO_DEPTH)),
        };
        Choice { row, untried: (untried.end as u64) << 32 | untried.start as u64, blamed: blame(stamp) }
    }

    #[inline(always)]
    fn next_column(&self, view: View, pair: Pair, goal: Goal, choice: &mut Choice) -> Option<Column> {
        let next = (choice.untried as u32 as usize..(choice.untried >> 32) as usize).next()?;
        choice.untried += 1;
        let entry = self.columns_by_argument.get(next);
        let column = entry.map_or_else(|| next - self.columns_by_argument.len(), |entry| entry.1.into());
        let (pattern, target) = (pair.side[choice.row], pair.main[column]);
        let is_allowed = goal.allows(choice.row, column, pattern.is_positive() == target.is_positive());
        Some(if is_allowed && may_match(view, pattern, target) { Column::Candidate(column) } else { Column::RuledOut })
    }

    fn next_cut(&self, task: &mut Task, pair: Pair, previous: Option<Goal>) -> Result<Option<Goal>, Stop> {
        let resumed = previous.and_then(|goal| Some((usize::from(goal.barred?), usize::from(goal.landing?.row) + 1)));
        let (first_column, mut first_row) = resumed.unwrap_or((self.cuts.start, 0));
        for column in first_column..self.cuts.end {
            let target = pair.main[column];
            let can_land = |&row: &usize| {
                pair.side[row].is_positive() != target.is_positive() && may_match(task.view, pair.side[row], target)
            };
            let row = (first_row..pair.side.len()).find(can_land);
            task.meter.spend(1 + (row.unwrap_or(pair.side.len()) - first_row) / 8)?;
            if let Some(row) = row {
                return Ok(Some(Goal::cutting(column, row, row)));
            }
            first_row = 0;
        }
        Ok(None)
    }
}
