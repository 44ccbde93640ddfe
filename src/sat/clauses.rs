//! Clauses in one arena, and unit propagation by two watched literals.
//!
//! Watch lists are linked through the clause headers. A vector for each literal would be kinder to the cache on long
//! runs, but would have to be cleared, and sometimes allocated, for every tiny problem.

use super::assignment::Assignment;
use super::formula::Lit;
use super::reason::{ClauseRef, Reason};
use crate::error::OutOfMemory;
use crate::support::grow::Grow;

const END: ClauseRef = u32::MAX;
/// What a [`Reason`] can address.
const MOST_WORDS: usize = 1 << 31;

// The header. `NEXT` and the word after it link the lists of the first and second literal.
const LENGTH: usize = 0;
const GLUE: usize = 1;
/// Where the last search for a new watch ended. Starting over each time would be quadratic in long clauses.
const RESUME: usize = 2;
const NEXT: usize = 3;
const HEADER: usize = 5;

#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<u32>,
    /// By literal: the first clause that watches it.
    watches: Vec<ClauseRef>,
    pub(super) learned: usize,
}

impl Clauses {
    pub(super) fn reset(&mut self, variables: usize) -> Result<(), OutOfMemory> {
        self.arena.clear();
        self.learned = 0;
        self.watches.refill(2 * variables, END)
    }

    /// Adds a clause of two literals or more, and watches its first two. A glue of 0 marks an original clause.
    pub(super) fn add(&mut self, literals: &[Lit], glue: u32) -> Result<ClauseRef, OutOfMemory> {
        let clause = self.arena.len();
        if clause + HEADER + literals.len() >= MOST_WORDS {
            return Err(OutOfMemory);
        }
        self.arena.make_room(HEADER + literals.len())?;
        self.arena.extend([literals.len() as u32, glue, 2, END, END]);
        self.arena.extend(literals.iter().map(|literal| literal.0));
        self.watch_both(clause);
        self.learned += usize::from(glue > 0);
        Ok(clause as ClauseRef)
    }

    fn watch_both(&mut self, clause: usize) {
        self.watch(clause, 0);
        self.watch(clause, 1);
    }

    #[inline(always)]
    fn watch(&mut self, clause: usize, side: usize) {
        let literal = self.arena[clause + HEADER + side] as usize;
        self.arena[clause + NEXT + side] = std::mem::replace(&mut self.watches[literal], clause as ClauseRef);
    }

    pub(super) fn literals(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> {
        let start = clause as usize + HEADER;
        self.arena[start..start + self.arena[clause as usize + LENGTH] as usize].iter().map(|&word| Lit(word))
    }

    /// Visits the clauses that watch `falsified`, and returns one that has become false.
    #[inline(always)]
    pub(super) fn propagate(
        &mut self,
        falsified: Lit,
        assignment: &mut Assignment,
        steps: &mut usize,
    ) -> Option<ClauseRef> {
        let mut next = self.watches[falsified.0 as usize];
        // The arena word that points to `next`, unless the list's head does.
        let mut link = None;
        while next != END {
            *steps += 1;
            let clause = next as usize;
            let side = usize::from(self.arena[clause + HEADER] != falsified.0);
            let other = Lit(self.arena[clause + HEADER + 1 - side]);
            next = self.arena[clause + NEXT + side];
            if !assignment.is_true(other) {
                if let Some(position) = self.find_watch(clause, assignment) {
                    match link {
                        Some(word) => self.arena[word] = next,
                        None => self.watches[falsified.0 as usize] = next,
                    }
                    self.arena.swap(clause + HEADER + side, clause + HEADER + position);
                    self.watch(clause, side);
                    continue;
                }
                if assignment.is_false(other) {
                    return Some(clause as ClauseRef);
                }
                assignment.assign(other, Reason::clause(clause as ClauseRef));
            }
            link = Some(clause + NEXT + side);
        }
        None
    }

    #[inline(always)]
    fn find_watch(&mut self, clause: usize, assignment: &Assignment) -> Option<usize> {
        let (length, resume) = (self.arena[clause + LENGTH] as usize, self.arena[clause + RESUME] as usize);
        let literals = &self.arena[clause + HEADER..][..length];
        let usable = |&position: &usize| !assignment.is_false(Lit(literals[position]));
        let position = (resume..length).find(usable).or_else(|| (2..resume).find(usable))?;
        self.arena[clause + RESUME] = position as u32;
        Some(position)
    }

    /// Forgets about half the learned clauses: those of high glue, oldest first. Only at decision level 0, whose
    /// reasons are never read.
    pub(super) fn reduce(&mut self) {
        const WORST_GLUE: usize = 63;
        let mut counts = [0; WORST_GLUE + 1];
        let mut clause = 0;
        while clause < self.arena.len() {
            counts[WORST_GLUE.min(self.arena[clause + GLUE] as usize)] += 1;
            clause += HEADER + self.arena[clause + LENGTH] as usize;
        }
        // The counts become how many of each glue go. The surplus is used up before it reaches the original clauses.
        let mut surplus = self.learned / 2;
        self.learned -= surplus;
        for count in counts.iter_mut().rev() {
            *count = surplus.min(*count);
            surplus -= *count;
        }
        self.watches.fill(END);
        let (mut from, mut to) = (0, 0);
        while from < self.arena.len() {
            let words = HEADER + self.arena[from + LENGTH] as usize;
            let to_drop = &mut counts[WORST_GLUE.min(self.arena[from + GLUE] as usize)];
            if *to_drop > 0 {
                *to_drop -= 1;
            } else {
                self.arena.copy_within(from..from + words, to);
                self.watch_both(to);
                to += words;
            }
            from += words;
        }
        self.arena.truncate(to);
    }

    pub(super) fn bytes(&self) -> usize {
        self.arena.bytes() + self.watches.bytes()
    }
}
