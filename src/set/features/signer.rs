//! Puts the features of a clause together from those of its literals.

use super::cache::{CHUNK, Cache};
use super::joins::{self, Occurrence};
use super::keys::Keys;
use super::layout::{JOIN_WORDS, PATH_WORDS, PREDICATES, Signature};
use super::predicates::PredicateCounts;
use crate::error::OutOfMemory;
use crate::support::grow::filled_array;
use crate::terms::{Literal, View};

/// A clause with more occurrences than this offers everything.
const MOST_OCCURRENCES: usize = 2048;
/// The most literals of a clause that is recognised when it comes twice in a row.
const REMEMBERED: usize = 64;

pub(crate) struct Signer {
    cache: Cache,
    /// That of the store whose literals are cached.
    generation: u64,
    occurrences: Box<[Occurrence; MOST_OCCURRENCES + CHUNK]>,
    occurrence_count: usize,
    /// The paths and the predicates, which the clause both requires and offers.
    common: Signature,
    /// Each is worked out when it is first asked for.
    required_joins: Option<[u64; JOIN_WORDS]>,
    offered_joins: Option<[u64; JOIN_WORDS]>,
    is_cut_short: bool,
    /// The clause, if it is short and all in the store. A prover inserts what it has just asked about.
    last: [Literal; REMEMBERED],
    last_length: Option<usize>,
    keys: Keys,
    has_keys: bool,
}

impl Signer {
    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            cache: Cache::new()?,
            generation: 0,
            occurrences: filled_array()?,
            occurrence_count: 0,
            common: Signature::default(),
            required_joins: None,
            offered_joins: None,
            is_cut_short: false,
            last: [Literal::from_id(0); REMEMBERED],
            last_length: None,
            keys: Keys::default(),
            has_keys: false,
        })
    }

    /// Starts fetching what [`Self::read`] will need.
    #[inline(always)]
    pub(crate) fn prefetch(&self, clause: &[Literal]) {
        self.cache.prefetch(clause);
    }

    /// Takes in a clause, which the other methods then describe.
    #[inline(always)]
    pub(crate) fn read(&mut self, view: View, generation: u64, clause: &[Literal]) {
        if self.generation != generation {
            self.generation = generation;
            self.cache.forget();
        } else if self.last_length == Some(clause.len()) && self.last.iter().zip(clause).all(|(last, new)| last == new)
        {
            return;
        }
        let (mut is_stored, mut is_cut_short) = (true, false);
        let (mut paths, mut predicates, mut count) = ([0; PATH_WORDS], PredicateCounts::default(), 0);
        for (position, &literal) in clause.iter().enumerate() {
            self.last[position % REMEMBERED] = literal;
            is_stored &= view.is_stored(literal.0);
            predicates.count(view, literal);
            let (entry, is_partial) = self.cache.get(view, literal);
            paths.iter_mut().zip(entry.paths).for_each(|(word, more)| *word |= more);
            let fits = count + usize::from(entry.occurrences) <= MOST_OCCURRENCES;
            is_cut_short |= is_partial | !fits;
            if fits {
                self.cache.copy_occurrences(&entry, &mut self.occurrences[count..]);
                count += usize::from(entry.occurrences);
            }
        }
        self.common.0[..PATH_WORDS].copy_from_slice(&paths);
        self.common.0[PREDICATES] = predicates.word();
        (self.required_joins, self.offered_joins) = (None, None);
        (self.occurrence_count, self.is_cut_short, self.has_keys) = (count, is_cut_short, false);
        self.last_length = (is_stored && clause.len() <= REMEMBERED).then_some(clause.len());
    }

    /// What a clause must offer for this one to simplify it.
    #[inline(always)]
    pub(crate) fn required(&mut self) -> Signature {
        let occurrences = &self.occurrences[..self.occurrence_count];
        let joins = *self.required_joins.get_or_insert_with(|| joins::required(occurrences));
        self.with_joins(joins)
    }

    #[inline(always)]
    pub(crate) fn offered(&mut self) -> Signature {
        let occurrences = &self.occurrences[..self.occurrence_count];
        let joins = *self.offered_joins.get_or_insert_with(|| joins::offered(occurrences));
        let mut signature = self.with_joins(joins);
        if self.is_cut_short {
            signature.0[..PREDICATES].fill(u64::MAX);
        }
        signature
    }

    #[inline(always)]
    fn with_joins(&self, joins: [u64; JOIN_WORDS]) -> Signature {
        let mut signature = self.common;
        signature.0[PATH_WORDS..PREDICATES].copy_from_slice(&joins);
        signature
    }

    /// The keys of `clause`, which is the one last read. Only large or crowded sets ask for them.
    pub(crate) fn keys(&mut self, view: View, clause: &[Literal]) -> Result<&mut Keys, OutOfMemory> {
        if !self.has_keys {
            self.keys.read(view, clause).inspect_err(|_| self.keys = Keys::default())?;
            self.has_keys = true;
        }
        Ok(&mut self.keys)
    }

    /// Gives back what a huge clause took.
    #[inline(always)]
    pub(crate) fn trim(&mut self) {
        if self.has_keys && self.keys.is_oversized() {
            (self.keys, self.has_keys) = (Keys::default(), false);
        }
    }
}
