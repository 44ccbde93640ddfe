//! Clause signatures: if L simplifies M, every bit that L *requires* is one that M *offers*.
//!
//! A signature hashes these features, which substitution preserves:
//!
//! - **Paths**: a symbol with the symbols and argument positions above it, and a whole ground subterm likewise.
//! - **Joins**: two paths that lead to the same variable. M offers every two paths that lead to equal terms. Where
//!   symbols are few, this is what tells clauses apart.
//! - **The tally**: predicates with their signs, and how many literals each has.
//!
//! Paths and joins ignore signs, so one filter serves both rules. The tally then says which rule can apply.

use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::hash::GOLDEN;
use crate::terms::{Literal, Raw, View};

const PATH_WORDS: usize = 4;
const JOIN_WORDS: usize = 3;
/// The word of the tally.
pub(super) const TALLY: usize = PATH_WORDS + JOIN_WORDS;
pub(super) const WORDS: usize = TALLY + 1;
/// The number of path and join bits.
pub(super) const FEATURES: usize = 64 * TALLY;

pub(super) type Signature = [u64; WORDS];

/// How far paths go. A step costs 1 and the logarithm of the arity, so a heavily shared term stays cheap.
const REACH: u32 = 14;
const REACH_BITS: u32 = 0xf;
/// A clause with more places than this offers everything.
const MOST_PLACES: usize = 4096;
/// Equal terms are found in a table of this size. A collision only adds to what a clause offers.
const CLASSES: usize = 256;

/// A subterm, and the hash of the path to it with the reach that is left.
#[derive(Clone, Copy)]
struct Place {
    term: Raw,
    path: u32,
}

impl Place {
    #[inline(always)]
    fn mark(self) -> u64 {
        1 << (self.path >> 26)
    }

    /// Adds a join of this place with each other one in `marks`.
    #[inline(always)]
    fn join(self, marks: u64, signature: &mut Signature) {
        let word = (((self.path >> 4) & 0xffff) as usize * JOIN_WORDS) >> 16;
        signature[PATH_WORDS + word] |= (marks & !self.mark()).rotate_left(self.path >> 20);
    }
}

#[derive(Default)]
pub(super) struct Signer {
    places: Vec<Place>,
    /// By class of terms: the marks of their places. All zero between uses.
    marks: Vec<u64>,
    /// The paths and the tally.
    common: Signature,
    is_cut_short: bool,
}

#[inline(always)]
fn step(path: u32, what: u64) -> u32 {
    ((u64::from(path) << 24 ^ what).wrapping_mul(GOLDEN) >> 32) as u32
}

#[inline(always)]
fn add_path(signature: &mut Signature, hash: u32) {
    let bit = ((u64::from(hash) * (64 * PATH_WORDS) as u64) >> 32) as usize;
    signature[bit / 64] |= 1 << (bit % 64);
}

impl Signer {
    /// Walks a clause, after which [`Self::required`] and [`Self::offered`] describe it.
    #[inline(always)]
    pub(super) fn read(&mut self, view: View, clause: &[Literal]) -> Result<(), OutOfMemory> {
        if self.marks.is_empty() {
            self.places.make_room(MOST_PLACES)?;
            self.marks.refill(CLASSES, 0)?;
        }
        self.places.clear();
        self.is_cut_short = false;
        let (mut signature, mut tally) = ([0; WORDS], Tally::default());
        for &literal in clause {
            let atom = view.node(literal.0);
            tally.count(atom.fingerprint, literal.is_positive());
            self.expand(view, Place { term: literal.0, path: REACH }, &mut signature);
        }
        let mut next = 0;
        while let Some(&place) = self.places.get(next) {
            next += 1;
            if !place.term.is_variable() {
                self.expand(view, place, &mut signature);
            }
        }
        signature[TALLY] = tally.word();
        self.common = signature;
        Ok(())
    }

    #[inline(always)]
    fn expand(&mut self, view: View, place: Place, signature: &mut Signature) {
        let node = view.node(place.term);
        let (head, arguments) = (node.head(), node.arguments());
        let hash = step(place.path, head.0 ^ head.0 >> 29);
        add_path(signature, hash);
        if arguments.is_empty() {
            return;
        }
        if place.term.is_ground() {
            add_path(signature, step(hash, place.term.index() as u64));
        }
        let cost = if place.term.is_literal() { 0 } else { 1 + arguments.len().next_power_of_two().ilog2() };
        let Some(reach) = (place.path & REACH_BITS).checked_sub(cost) else { return };
        if self.places.len() + arguments.len() > MOST_PLACES {
            self.is_cut_short = true;
            return;
        }
        let halve = u32::from(head.is_symmetric());
        self.places.extend(arguments.iter().enumerate().map(|(position, &term)| {
            let path = hash.wrapping_add(position as u32 >> halve).wrapping_mul(0x9e37_79b1);
            Place { term, path: path & !REACH_BITS | reach }
        }));
    }

    /// What a clause must offer for this one to simplify it.
    #[inline(always)]
    pub(super) fn required(&mut self) -> Signature {
        // Here classes must be exact, so only variables with a class to themselves count.
        self.with_joins(|term| (term.is_near_variable() && term.index() < CLASSES).then(|| term.index()))
    }

    #[inline(always)]
    pub(super) fn offered(&mut self) -> Signature {
        let mut signature = self.with_joins(|term| Some((term.0.wrapping_mul(0x9e37_79b1) >> 24) as usize));
        if self.is_cut_short {
            signature[..TALLY].fill(u64::MAX);
        }
        signature
    }

    #[inline(always)]
    fn with_joins(&mut self, class_of: impl Fn(Raw) -> Option<usize>) -> Signature {
        let (mut signature, marks) = (self.common, &mut self.marks[..CLASSES]);
        let classified = || self.places.iter().filter_map(|&place| Some((place, class_of(place.term)? % CLASSES)));
        classified().for_each(|(place, class)| marks[class] |= place.mark());
        classified().for_each(|(place, class)| place.join(marks[class], &mut signature));
        classified().for_each(|(_, class)| marks[class] = 0);
        signature
    }
}

/// Sixteen bits for the negative predicates, sixteen for the positive ones, and four bits for each of eight groups
/// of signed predicates, which say that it has at least 2, 3, 4 and 6 literals.
#[derive(Default)]
struct Tally {
    signs: u32,
    counts: [u32; 8],
}

impl Tally {
    #[inline(always)]
    fn count(&mut self, fingerprint: u64, is_positive: bool) {
        let (predicate, sign) = (fingerprint as usize % 16, usize::from(is_positive));
        self.signs |= 1 << (16 * sign + predicate);
        self.counts[(predicate + 4 * sign) % 8] += 1;
    }

    #[inline(always)]
    fn word(&self) -> u64 {
        const THERMOMETER: u32 = 0x0f77_3100;
        let counts = self.counts.iter().fold(0, |word, &count| word << 4 | THERMOMETER >> (4 * count.min(6)) & 0xf);
        u64::from(counts) << 32 | u64::from(self.signs)
    }
}

/// Whether the tallies of L and M allow subsumption.
#[inline(always)]
pub(super) fn may_subsume(side: u64, main: u64) -> bool {
    side & !main == 0
}

/// Whether they allow subsumption resolution: L has a predicate of M with the other sign, and lacks no more than one.
#[inline(always)]
pub(super) fn may_resolve(side: u64, main: u64) -> bool {
    let (side, main) = (side as u32, main as u32);
    let (flipped, missing) = (main.rotate_left(16), side & !main);
    (side & flipped != 0) & (missing & !flipped == 0) & (missing & missing.wrapping_sub(1) == 0)
}
