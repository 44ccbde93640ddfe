//! Computes [signatures](super::signature).
//!
//! Walking the terms is the costly part, and consecutive clauses of a proof search share most of their literals. So
//! the paths and places of each literal are cached, and only the joins are worked out for every clause.

use super::signature::{JOIN_WORDS, PATH_WORDS, Signature, TALLY, Tally};
use crate::error::OutOfMemory;
use crate::support::grow::filled_array;
use crate::support::hash::GOLDEN;
use crate::support::simd::prefetch;
use crate::terms::{Literal, Raw, View};

/// How far paths go. A step costs 1 and the logarithm of the arity, so a heavily shared term stays cheap.
const REACH: u32 = 14;
const REACH_BITS: u32 = 0xf;
/// A literal, or a clause, with more places than this offers everything.
const MOST_IN_LITERAL: usize = 510;
const MOST_IN_CLAUSE: usize = 2048;
/// Equal terms are found in a table of this size. A collision only adds to what a clause offers.
const CLASSES: usize = 128;
const CACHED_LITERALS: usize = 1024;
const CACHED_PLACES: usize = 8192;
/// Places are copied this many at a time.
const CHUNK: usize = 16;
/// The most literals of a clause that is recognised when it comes twice in a row.
const REMEMBERED: usize = 16;

const GOLDEN_32: u32 = (GOLDEN >> 32) as u32;

/// A subterm's position, as far as joins need it.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
struct Place {
    /// A hash of the subterm.
    class: u8,
    /// The number of a variable below `CLASSES`, and otherwise `CLASSES`.
    variable: u8,
    /// Two hashes of the path: a bit to mark it by, and a word and a rotation for the marks that it is joined with.
    mark: u8,
    turn: u8,
}

impl Place {
    #[inline(always)]
    fn new(term: Raw, path: u32) -> Self {
        Self {
            class: (term.0.wrapping_mul(GOLDEN_32) >> 25) as u8,
            variable: if term.is_near_variable() { term.index().min(CLASSES) } else { CLASSES } as u8,
            mark: (path >> 26) as u8,
            turn: ((((path >> 10) & 0xffff) * (64 * JOIN_WORDS as u32)) >> 16) as u8,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    paths: [u64; PATH_WORDS],
    /// The atom's index, or 0.
    atom: u32,
    start: u16,
    places: u16,
}

pub(super) struct Signer {
    cache: Box<[Entry; CACHED_LITERALS]>,
    pool: Box<[Place; CACHED_PLACES + CHUNK]>,
    pooled: usize,
    /// That of the store whose literals are cached.
    generation: u64,
    /// The subterms of one literal that are no variables, each with the hash of its path and the reach that is left.
    queue: Box<[(Raw, u32); MOST_IN_LITERAL + 2]>,
    /// The places of the clause, and its paths and tally.
    places: Box<[Place; MOST_IN_CLAUSE + CHUNK]>,
    place_count: usize,
    common: Signature,
    is_cut_short: bool,
    /// The clause, if it is short and all in the store. A prover inserts what it has just asked about.
    last: [Literal; REMEMBERED],
    last_length: Option<usize>,
}

#[inline(always)]
fn add_path(paths: &mut [u64; PATH_WORDS], hash: u32, is_present: bool) {
    let bit = ((u64::from(hash) * (64 * PATH_WORDS) as u64) >> 32) as usize;
    paths[bit / 64] |= u64::from(is_present) << (bit % 64);
}

impl Signer {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            cache: filled_array()?,
            pool: filled_array()?,
            pooled: 0,
            generation: 0,
            queue: filled_array()?,
            places: filled_array()?,
            place_count: 0,
            common: Signature::default(),
            is_cut_short: false,
            last: [Literal::from_id(0); REMEMBERED],
            last_length: None,
        })
    }

    /// Starts fetching what [`Self::read`] will need. The host has usually evicted it since the last query.
    #[inline(always)]
    pub(super) fn prefetch(&self, clause: &[Literal]) {
        clause.iter().for_each(|literal| prefetch(&raw const self.cache[literal.0.index() % CACHED_LITERALS].atom));
        prefetch(self.pool.as_ptr().wrapping_add(self.pooled + CHUNK));
    }

    /// Takes in a clause, after which [`Self::required`] and [`Self::offered`] describe it.
    #[inline(always)]
    pub(super) fn read(&mut self, view: View, generation: u64, clause: &[Literal]) {
        if self.generation != generation {
            self.generation = generation;
            self.forget();
        } else if self.last_length == Some(clause.len()) && self.last.iter().zip(clause).all(|(last, new)| last == new)
        {
            return;
        }
        let mut is_stored = true;
        let (mut paths, mut tally, mut placed) = ([0; PATH_WORDS], Tally::default(), 0);
        self.is_cut_short = false;
        for (position, &literal) in clause.iter().enumerate() {
            self.last[position % REMEMBERED] = literal;
            is_stored &= view.is_stored(literal.0);
            tally.count(view.node(literal.0).fingerprint, literal.is_positive());
            let atom = literal.0.index() as u32;
            let slot = atom as usize % CACHED_LITERALS;
            if self.cache[slot].atom != atom {
                self.cache[slot] = self.walk(view, literal);
            }
            let entry = &self.cache[slot];
            paths.iter_mut().zip(entry.paths).for_each(|(word, more)| *word |= more);
            let (start, count) = (usize::from(entry.start), usize::from(entry.places));
            if placed + count > MOST_IN_CLAUSE {
                self.is_cut_short = true;
                continue;
            }
            self.places[placed..][..CHUNK].copy_from_slice(&self.pool[start..][..CHUNK]);
            if count > CHUNK {
                self.places[placed..][..count].copy_from_slice(&self.pool[start..][..count]);
            }
            placed += count;
        }
        self.common.0[..PATH_WORDS].copy_from_slice(&paths);
        self.common.0[TALLY] = tally.word();
        self.place_count = placed;
        self.last_length = (is_stored && clause.len() <= REMEMBERED).then_some(clause.len());
    }

    #[cold]
    fn forget(&mut self) {
        self.cache.iter_mut().for_each(|entry| entry.atom = 0);
        self.pooled = 0;
    }

    /// Goes breadth first and nearly without branches, since no processor can predict the shape of a term.
    #[inline(always)]
    fn walk(&mut self, view: View, literal: Literal) -> Entry {
        const ROOM: usize = MOST_IN_LITERAL + 2;
        if self.pooled + ROOM > CACHED_PLACES {
            self.forget();
        }
        let (queue, places) = (&mut *self.queue, &mut self.pool[self.pooled..][..ROOM]);
        let (mut paths, mut next, mut queued, mut placed) = ([0; PATH_WORDS], 0, 1, 0);
        // A temporary atom's index will mean another atom in the next query.
        let mut atom = if view.is_stored(literal.0) { literal.0.index() as u32 } else { 0 };
        queue[0] = (literal.0, REACH);
        while next < queued {
            let (term, path) = queue[next % ROOM];
            let node = view.node(term);
            let (head, arity) = (node.head(), node.head().arity());
            let hash = (path ^ (head.0.wrapping_mul(GOLDEN) >> 32) as u32).wrapping_mul(GOLDEN_32);
            add_path(&mut paths, hash, true);
            add_path(&mut paths, (hash ^ term.index() as u32).wrapping_mul(GOLDEN_32), term.is_ground() & (arity > 0));
            let cost = if next == 0 { 0 } else { ((2 * arity).saturating_sub(1) | 1).ilog2() + 1 };
            next += 1;
            let Some(reach) = (path & REACH_BITS).checked_sub(cost) else { continue };
            if placed + arity > MOST_IN_LITERAL {
                (self.is_cut_short, atom) = (true, 0);
                break;
            }
            // An entry is always written, and only sometimes counted.
            let mut add = |position: usize, argument: Raw| {
                let slot = position as u32 >> u32::from(head.is_symmetric());
                let path = (hash.rotate_left(16) ^ slot).wrapping_mul(GOLDEN_32) & !REACH_BITS | reach;
                places[(placed + position) % ROOM] = Place::new(argument, path);
                queue[queued % ROOM] = (argument, path);
                queued += usize::from((position < arity) & !argument.is_variable());
            };
            if arity <= 2 {
                let [first, second] = node.first_two_slots();
                add(0, first);
                add(1, second);
            } else {
                node.arguments().iter().enumerate().for_each(|(position, &argument)| add(position, argument));
            }
            placed += arity;
        }
        self.pooled += placed;
        Entry { paths, atom, start: (self.pooled - placed) as u16, places: placed as u16 }
    }

    /// What a clause must offer for this one to simplify it. Here classes must be exact, so only variables count.
    #[inline(always)]
    pub(super) fn required(&self) -> Signature {
        self.with_joins(|place| usize::from(place.variable).min(CLASSES))
    }

    #[inline(always)]
    pub(super) fn offered(&self) -> Signature {
        let mut signature = self.with_joins(|place| usize::from(place.class) % CLASSES);
        if self.is_cut_short {
            signature.0[..TALLY].fill(u64::MAX);
        }
        signature
    }

    /// Joins each place with the others of its class, unless that is `CLASSES`.
    #[inline(always)]
    fn with_joins(&self, class: impl Fn(Place) -> usize) -> Signature {
        let (mut marks, mut joins) = ([0_u64; CLASSES + 1], [0; 4]);
        let places = &self.places[..self.place_count];
        for &place in places {
            marks[class(place)] |= 1 << (place.mark % 64);
        }
        marks[CLASSES] = 0;
        for &place in places {
            let others = marks[class(place)] & !(1 << (place.mark % 64));
            joins[usize::from(place.turn / 64)] |= others.rotate_left(place.turn.into());
        }
        let mut signature = self.common;
        signature.0[PATH_WORDS..TALLY].copy_from_slice(&joins[..JOIN_WORDS]);
        signature
    }
}
