//! Joins: pairs of paths that lead to the same term. Where symbols are few, they are what tells clauses apart.
//!
//! There are quadratically many, and they are hashed in linear time: each class of equal terms collects a *mark* for
//! each of its paths in one word, and each path adds that word, rotated by its own amount, to the signature. So the
//! bit of a join depends on the mark of one path and the rotation of the other, and on nothing else.

use super::layout::JOIN_WORDS;
use crate::support::hash::GOLDEN_32;
use crate::terms::Raw;

const CLASSES: usize = 128;
/// The class of occurrences that join nothing. A branch for them could not be predicted.
const UNJOINED: usize = CLASSES;

/// A subterm's position, as far as joins need it.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
pub(super) struct Occurrence {
    /// A hash of the subterm. A collision only adds to what a clause offers.
    term_class: u8,
    /// The number of a variable below `CLASSES`, and otherwise `UNJOINED`.
    variable_class: u8,
    /// Below 64.
    mark: u8,
    /// Which word of the joins, times 64, plus the rotation.
    rotation: u8,
}

impl Occurrence {
    /// The mark is taken from the top 6 bits of `path`, and the rotation from the 16 below them.
    #[inline(always)]
    pub(super) fn new(term: Raw, path: u32) -> Self {
        Self {
            term_class: (term.0.wrapping_mul(GOLDEN_32) >> (32 - CLASSES.ilog2())) as u8,
            variable_class: if term.is_near_variable() { term.index().min(UNJOINED) } else { UNJOINED } as u8,
            mark: (path >> 26) as u8,
            rotation: ((((path >> 10) & 0xffff) * (64 * JOIN_WORDS as u32)) >> 16) as u8,
        }
    }
}

#[inline(always)]
pub(super) fn required(occurrences: &[Occurrence]) -> [u64; JOIN_WORDS] {
    join(occurrences, |occurrence| usize::from(occurrence.variable_class).min(UNJOINED))
}

#[inline(always)]
pub(super) fn offered(occurrences: &[Occurrence]) -> [u64; JOIN_WORDS] {
    join(occurrences, |occurrence| usize::from(occurrence.term_class) % CLASSES)
}

/// Joins each occurrence with the others of its class.
#[inline(always)]
fn join(occurrences: &[Occurrence], class: impl Fn(Occurrence) -> usize) -> [u64; JOIN_WORDS] {
    // A fourth word spares a bounds check.
    let (mut marks, mut joins) = ([0_u64; CLASSES + 1], [0; 4]);
    for &occurrence in occurrences {
        marks[class(occurrence)] |= 1 << (occurrence.mark % 64);
    }
    marks[UNJOINED] = 0;
    for &occurrence in occurrences {
        let others = marks[class(occurrence)] & !(1 << (occurrence.mark % 64));
        joins[usize::from(occurrence.rotation / 64)] |= others.rotate_left(occurrence.rotation.into());
    }
    std::array::from_fn(|word| joins[word])
}
