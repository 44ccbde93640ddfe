//! What recent forward queries found. A prover derives the same clause again and again, and after a cut it asks about
//! the rest of the clause.
//!
//! Each thread has its own memo, so queries still share a set without a lock. An entry states a fact about records, which
//! no later event makes false:
//!
//! | Event | Why the entry holds |
//! |---|---|
//! | Insertion | It only speaks of records that existed when it was made. |
//! | Removal, and reuse of the id | The record is marked, and not used again within the epoch. |
//! | Compaction, collection, another set | The epoch differs, and the entry is not found. |
//! | Another rule | The rule is part of the key. |
//! | A filter, or an excluded clause | A search that left a clause out leaves no list, and a remembered premise is shown again. |
//! | A budget | A search that was cut short leaves no entry, and a budget too small for the search finds none. |
//!
//! Entries lie in a log that overwrites its oldest. Hashes only find them: the literals themselves are compared.

use crate::Rule;
use crate::error::OutOfMemory;
use crate::set::store::Record;
use crate::support::grow::filled;
use crate::support::hash::mix;
use crate::support::simd::prefetch;
use crate::terms::Literal;

const SLOTS: usize = 1 << 14;
const LOG_WORDS: usize = 1 << 17;
const MOST_LITERALS: usize = 64;
pub(super) const MOST_LISTED: usize = 32;
/// The epoch (two words), the rule, the number of literals, the steps, the fact's record, and the length of its list
/// plus one.
const HEADER: usize = 7;
const LONGEST_ENTRY: usize = HEADER + MOST_LITERALS + MOST_LISTED;

#[derive(Clone, Copy)]
pub(super) enum Fact<'a> {
    SubsumedBy(Record),
    /// Of the clauses with signatures before `end`, none subsumes, and only those `listed` can cut a literal.
    OnlyListed {
        end: Record,
        listed: &'a [u32],
    },
}

/// A multiset of literals, asked of one set under one rule.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    epoch: u64,
    rule: u32,
    clause: &'a [Literal],
    /// The position of a literal that does not count.
    cut: Option<usize>,
    hash: u64,
}

impl<'a> Key<'a> {
    /// Nothing if the clause is too long.
    #[inline(always)]
    pub(super) fn new(epoch: u64, rule: Rule, clause: &'a [Literal]) -> Option<Self> {
        let rule = match rule {
            Rule::Both => 0,
            Rule::Subsumption => 1,
            Rule::Resolution => 2,
            Rule::SetSubsumption => 3,
            Rule::ResolutionAt(position) => clause.get(position)?.id(),
        };
        // The epoch stays out of the hash, since it depends on what other threads have done.
        let add = |hash: u64, literal: &Literal| hash.wrapping_add(mix(0, literal.id().into()));
        let hash = clause.iter().fold(mix(1 << 32, rule.into()), add);
        (clause.len() <= MOST_LITERALS).then_some(Self { epoch, rule, clause, cut: None, hash })
    }

    #[inline(always)]
    pub(super) fn without(self, position: usize) -> Self {
        Self { cut: Some(position), hash: self.hash.wrapping_sub(mix(0, self.clause[position].id().into())), ..self }
    }

    #[inline(always)]
    fn header(&self) -> [u32; 4] {
        let length = self.clause.len() - usize::from(self.cut.is_some());
        [self.epoch as u32, (self.epoch >> 32) as u32, self.rule, length as u32]
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    /// What `written` was when the entry began.
    start: u32,
}

/// Invariant: a slot that is less than `LOG_WORDS` behind `written` names the start of a whole entry.
#[derive(Default)]
pub(crate) struct Memo {
    slots: Vec<Slot>,
    /// An entry may run over the end of the ring, into room for the longest.
    log: Vec<u32>,
    written: u32,
}

impl Memo {
    /// Allocates at the first query, and starts afresh before `written` overflows.
    #[inline(always)]
    pub(super) fn prepare(&mut self, key: &Key) -> Result<(), OutOfMemory> {
        if self.slots.is_empty() || self.written > u32::MAX / 2 {
            let (slots, log) = (filled(SLOTS, Slot::default())?, filled(LOG_WORDS + LONGEST_ENTRY, 0)?);
            *self = Self { slots, log, written: LOG_WORDS as u32 };
        }
        prefetch(&raw const self.slots[key.hash as usize % SLOTS]);
        prefetch(&raw const self.log[self.written as usize % LOG_WORDS + 16]);
        Ok(())
    }

    /// A fact, and the steps that it took to find.
    #[inline(always)]
    pub(super) fn get(&self, key: &Key) -> Option<(Fact<'_>, u64)> {
        let slot = self.slots[key.hash as usize % SLOTS];
        if slot.hash != (key.hash >> 32) as u32 || (self.written - slot.start) as usize >= LOG_WORDS {
            return None;
        }
        let (header, body) = self.log[slot.start as usize % LOG_WORDS..].split_first_chunk::<HEADER>()?;
        let (literals, rest) = body.split_at(key.clause.len());
        if header[..4] != key.header() || !is_permutation(Literal::from_ids(literals), key.clause) {
            return None;
        }
        let [.., steps, record, count] = *header;
        let fact = match count.checked_sub(1) {
            None => Fact::SubsumedBy(record as Record),
            Some(count) => Fact::OnlyListed { end: record as Record, listed: &rest[..count as usize] },
        };
        Some((fact, steps.into()))
    }

    /// The fact's records fit 32 bits, and it lists at most `MOST_LISTED`.
    #[inline(always)]
    pub(super) fn put(&mut self, key: &Key, fact: Fact, steps: u64) {
        let (record, count, listed) = match fact {
            Fact::SubsumedBy(premise) => (premise, 0, &[][..]),
            Fact::OnlyListed { end, listed } => (end, listed.len() + 1, listed),
        };
        let (entry, mut length) = (&mut self.log[self.written as usize % LOG_WORDS..][..LONGEST_ENTRY], HEADER);
        entry[..4].copy_from_slice(&key.header());
        entry[4..HEADER].copy_from_slice(&[steps.min(u32::MAX.into()) as u32, record as u32, count as u32]);
        let literals = key.clause.iter().enumerate().filter(|&(position, _)| Some(position) != key.cut);
        literals.map(|(_, literal)| literal.id()).chain(listed.iter().copied()).for_each(|word| {
            entry[length] = word;
            length += 1;
        });
        self.slots[key.hash as usize % SLOTS] = Slot { hash: (key.hash >> 32) as u32, start: self.written };
        self.written += length as u32;
    }
}

/// Both have the same length, of at most 64.
#[inline(always)]
fn is_permutation(known: &[Literal], asked: &[Literal]) -> bool {
    let count = |clause: &[Literal], literal| clause.iter().filter(|&other| other == literal).count();
    known == asked || asked.iter().all(|literal| count(known, literal) == count(asked, literal))
}
