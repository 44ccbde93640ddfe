//! Rigid literals, and the quick test that all of a short clause are.

use crate::check::{Decider, NO_DEPTH, Task};
use crate::matching::{Matcher, orientations};
use crate::support::meter::Stop;
use crate::support::simd::{Lanes, Ones};
use crate::terms::Literal;

/// Each pass can make further literals rigid, but shrinking finds that out too.
const MOST_PASSES: usize = 4;

/// Binds the variables of a literal to themselves.
#[inline(always)]
pub(super) fn fix(task: &mut Task, matcher: &mut Matcher, literal: Literal) -> Result<(), Stop> {
    matcher.stamp = NO_DEPTH;
    matcher.atoms(task.view, literal, literal, false, &mut task.meter).map(drop)
}

/// Extends the substitution so that it takes one literal to another, or leaves it as it is.
#[inline(always)]
pub(super) fn bind(
    task: &mut Task,
    matcher: &mut Matcher,
    (pattern, target): (Literal, Literal),
    crossed: bool,
) -> Result<bool, Stop> {
    let mark = matcher.mark();
    let fits = pattern.is_positive() == target.is_positive()
        && matcher.atoms(task.view, pattern, target, crossed, &mut task.meter)?;
    if !fits {
        matcher.undo(mark);
    }
    Ok(fits)
}

/// Whether a few passes show that every literal of the decider's short main premise is rigid.
#[inline(always)]
pub(super) fn all_are_rigid(
    lanes: impl Lanes,
    decider: &mut Decider,
    task: &mut Task,
    clause: &[Literal],
) -> Result<bool, Stop> {
    let view = task.view;
    let others =
        |decider: &Decider, row: usize| decider.candidates(lanes, view, clause[row], clause.len()) & !(1 << row);
    let mut movable = 0_u64;
    for row in 0..clause.len() {
        movable |= u64::from(others(decider, row) != 0) << row;
    }
    if movable == 0 {
        return Ok(true);
    }
    let matcher = decider.fresh_matcher();
    for (_, &literal) in clause.iter().enumerate().filter(|(row, _)| movable >> row & 1 == 0) {
        fix(task, matcher, literal)?;
    }
    for _ in 0..MOST_PASSES {
        let before = movable;
        'rows: for row in Ones(movable) {
            let (columns, matcher) = (others(decider, row), &mut decider.solution().matcher);
            task.meter.spend(columns.count_ones() as usize)?;
            let mark = matcher.mark();
            for column in Ones(columns) {
                for &crossed in orientations(view, clause[row], clause[column]) {
                    if bind(task, matcher, (clause[row], clause[column]), crossed)? {
                        matcher.undo(mark);
                        continue 'rows;
                    }
                }
            }
            movable &= !(1 << row);
            if movable == 0 {
                return Ok(true);
            }
            fix(task, matcher, clause[row])?;
        }
        if movable == before {
            break;
        }
    }
    Ok(false)
}
