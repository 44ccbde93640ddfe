//! What each thread keeps from call to call: its arenas, and the results that it has lent to the caller.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use crate::ffi::rewrites::sr_rewrites;
use crate::ffi::types::{sr_clause, sr_conclusion, verdict_to_c};
use crate::ffi::witness::WitnessArrays;
use crate::support::grow::{Grow, boxed};
use crate::{Backward, Checker, Condensation, Literal, Result, Rewrites, Sides, Verdict, Witness};

pub(crate) struct Workspace {
    pub(crate) checker: Checker,
    pub(crate) backward: Backward,
    pub(crate) witness: Witness,
    pub(crate) condensation: Condensation,
    pub(crate) rewrites: Rewrites,
    /// The one rewrite that a chooser is shown.
    pub(crate) candidate: sr_rewrites,
    /// Copies of input that a callback, or the call's own output, would overwrite.
    pub(crate) literals: Vec<Literal>,
    pub(crate) other_literals: Vec<Literal>,
    pub(crate) sides: Vec<Sides>,
    pub(crate) words: Vec<u32>,
    /// The workspace for calls from a callback.
    next: Option<Box<Workspace>>,
}

impl Workspace {
    /// Drops the counts of work that no statistic reports, lest they go to the next call and its handle.
    #[cold]
    pub(crate) fn forget_counts(&mut self) {
        self.checker.take_statistics();
    }
}

/// The last clause that was lent, and room for the next: the caller may hand the last one back as input.
#[derive(Default)]
pub(crate) struct LentClause([Vec<Literal>; 2]);

impl LentClause {
    /// Lends the literals, at most `most`, that `fill` adds.
    #[inline(always)]
    pub(crate) fn lend(&mut self, most: usize, fill: impl FnOnce(&mut Vec<Literal>)) -> Result<sr_clause> {
        let [last, next] = &mut self.0;
        next.clear();
        next.make_room(most.max(64))?;
        fill(next);
        std::mem::swap(last, next);
        Ok(sr_clause::of(last))
    }

    fn holds(&self, literals: &[Literal]) -> bool {
        self.0[0].as_ptr_range().contains(&literals.as_ptr())
    }
}

/// Results that the caller has pointers into.
#[derive(Default)]
pub(crate) struct Lent {
    conclusion: LentClause,
    pub(crate) witness: WitnessArrays,
    pub(crate) condensed: LentClause,
    pub(crate) kept: Vec<u32>,
    /// 0, 1, 2 and so on.
    pub(crate) all_positions: Vec<u32>,
    pub(crate) condensing_witness: WitnessArrays,
}

/// It has no destructor, so that calls from other destructors and from `atexit` still find it. `Cleaner` empties it.
pub(crate) struct Thread {
    idle: ManuallyDrop<Cell<Option<Box<Workspace>>>>,
    lent: ManuallyDrop<Cell<Option<Box<Lent>>>>,
    pub(crate) usual_slot: Cell<usize>,
    is_exiting: Cell<bool>,
}

struct Cleaner;

impl Drop for Cleaner {
    fn drop(&mut self) {
        THREAD.with(|thread| {
            thread.is_exiting.set(true);
            thread.idle.set(None);
            thread.lent.set(None);
        });
    }
}

thread_local! {
    static THREAD: Thread = const {
        Thread {
            idle: ManuallyDrop::new(Cell::new(None)),
            lent: ManuallyDrop::new(Cell::new(None)),
            usual_slot: Cell::new(0),
            is_exiting: Cell::new(false),
        }
    };
    static CLEANER: Cleaner = const { Cleaner };
}

impl Thread {
    /// The calling thread's own. It is neither `Send` nor `Sync`, so it stays there.
    #[inline(always)]
    pub(crate) fn current<'a>() -> &'a Self {
        // SAFETY: the value has no destructor, so it lives as long as the thread, which the reference cannot leave.
        unsafe { &*THREAD.with(std::ptr::from_ref) }
    }

    #[inline(always)]
    pub(crate) fn with_workspace<T>(&self, work: impl FnOnce(&mut Workspace) -> Result<T>) -> Result<T> {
        let mut workspace = match self.idle.take() {
            Some(workspace) => workspace,
            None => new_workspace()?,
        };
        std::mem::forget(self.idle.replace(workspace.next.take()));
        let outcome = work(&mut workspace).inspect_err(|_| workspace.forget_counts());
        if !self.is_exiting.get() {
            std::mem::forget(std::mem::replace(&mut workspace.next, self.idle.take()));
            std::mem::forget(self.idle.replace(Some(workspace)));
        }
        outcome
    }

    /// `work` must not call the host.
    #[inline(always)]
    pub(crate) fn with_lent<T>(&self, work: impl FnOnce(&mut Lent) -> Result<T>) -> Result<T> {
        let mut lent = self.lent.take().map_or_else(|| boxed(Lent::default()), Ok)?;
        let outcome = work(&mut lent);
        self.lent.set(Some(lent));
        outcome
    }

    /// `literals`, or their copy in `copy` if they are a lent result, which a callback's own calls would overwrite.
    pub(crate) fn copy_if_lent<'a>(
        &self,
        literals: &'a [Literal],
        copy: &'a mut Vec<Literal>,
    ) -> Result<&'a [Literal]> {
        let lent = self.lent.take();
        let is_lent =
            lent.as_ref().is_some_and(|lent| lent.conclusion.holds(literals) || lent.condensed.holds(literals));
        self.lent.set(lent);
        if !is_lent {
            return Ok(literals);
        }
        copy.clear();
        copy.try_extend(literals.iter().copied())?;
        Ok(copy)
    }

    /// The C form of a verdict about `main`, if its literals are known.
    #[inline(always)]
    pub(crate) fn conclude(&self, verdict: Verdict, main: Option<&[Literal]>) -> Result<sr_conclusion> {
        let clause = match (verdict, main) {
            (Verdict::Resolved(position), Some(main)) => self.shorten(main, position)?,
            _ => sr_clause::EMPTY,
        };
        let (complete, (verdict, position)) = (verdict != Verdict::Unknown, verdict_to_c(verdict));
        Ok(sr_conclusion { verdict, position, clause, premise: 0, complete })
    }

    fn shorten(&self, main: &[Literal], position: usize) -> Result<sr_clause> {
        self.with_lent(|lent| {
            lent.conclusion.lend(main.len(), |literals| {
                literals.extend_from_slice(&main[..position]);
                literals.extend_from_slice(&main[position + 1..]);
            })
        })
    }
}

#[cold]
fn new_workspace() -> Result<Box<Workspace>> {
    let workspace = boxed(Workspace {
        checker: Checker::new()?,
        backward: Backward::default(),
        witness: Witness::default(),
        condensation: Condensation::default(),
        rewrites: Rewrites::default(),
        candidate: sr_rewrites::default(),
        literals: Vec::new(),
        other_literals: Vec::new(),
        sides: Vec::new(),
        words: Vec::new(),
        next: None,
    })?;
    // The first use registers the destructor. That fails once it has run, and then `is_exiting` is set. It comes last
    // because glibc aborts if it finds no memory for it.
    CLEANER.try_with(|_| ()).ok();
    Ok(workspace)
}
