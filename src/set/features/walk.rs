//! The walk over one atom, which finds its paths and its occurrences.

use super::joins::Occurrence;
use super::layout::PATH_WORDS;
use super::spine::Spine;
use crate::error::OutOfMemory;
use crate::support::grow::filled_array;
use crate::support::hash::{GOLDEN, GOLDEN_32};
use crate::terms::{Literal, Raw, View};

/// The walk gives up on an atom with more occurrences than this.
const MOST_OCCURRENCES: usize = 510;
/// It writes up to two more than it counts.
pub(super) const ROOM: usize = MOST_OCCURRENCES + 2;

/// A hash of a path in 28 bits, above its *reach*: what the steps below it may still cost.
#[derive(Clone, Copy, Default)]
struct Path(u32);

impl Path {
    const REACH_BITS: u32 = 0xf;
    /// The empty path, with all the reach there is.
    const ROOT: Self = Self(14);

    /// A hash of the path and the symbol at its end.
    #[inline(always)]
    fn with_symbol(self, symbol: u64) -> u32 {
        (self.0 ^ (symbol.wrapping_mul(GOLDEN) >> 32) as u32).wrapping_mul(GOLDEN_32)
    }

    /// The reach of the arguments. A step costs 1 and the logarithm of the arity, so a heavily shared term stays cheap.
    #[inline(always)]
    fn reach_below(self, arity: usize, is_atom: bool) -> Option<u32> {
        let cost = if is_atom { 0 } else { ((2 * arity).saturating_sub(1) | 1).ilog2() + 1 };
        (self.0 & Self::REACH_BITS).checked_sub(cost)
    }

    #[inline(always)]
    fn to_argument(with_symbol: u32, position: usize, reach: u32) -> Self {
        Self((with_symbol.rotate_left(16) ^ position as u32).wrapping_mul(GOLDEN_32) & !Self::REACH_BITS | reach)
    }
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) paths: [u64; PATH_WORDS],
    pub(super) occurrences: usize,
    pub(super) is_cut_short: bool,
}

impl Found {
    #[inline(always)]
    fn add_path(&mut self, hash: u32, is_present: bool) {
        let bit = ((u64::from(hash) * (64 * PATH_WORDS) as u64) >> 32) as usize;
        self.paths[bit / 64] |= u64::from(is_present) << (bit % 64);
    }
}

pub(super) struct Walker {
    /// The subterms that are no variables.
    queue: Box<[(Raw, Path); ROOM]>,
    spine: Spine,
}

impl Walker {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self { queue: filled_array()?, spine: Spine::default() })
    }

    /// Goes breadth first and nearly without branches, since no processor can predict the shape of a term.
    #[inline(always)]
    pub(super) fn walk(&mut self, view: View, literal: Literal, occurrences: &mut [Occurrence; ROOM]) -> Found {
        let (queue, mut found, mut next, mut queued) = (&mut *self.queue, Found::default(), 0, 1);
        queue[0] = (literal.0, Path::ROOT);
        while next < queued {
            let ((term, path), is_atom) = (queue[next % ROOM], next == 0);
            next += 1;
            let node = view.node(term);
            let head = node.head();
            let (mut symbol, mut arity, mut unfolded) = (head.0, head.arity(), None);
            if head.is_application() {
                let Some((hash, arguments)) = self.spine.unfold(view, node) else { continue };
                (symbol, arity, unfolded) = (hash, arguments.len(), Some(arguments));
            }
            let hash = path.with_symbol(symbol);
            found.add_path(hash, true);
            found.add_path((hash ^ term.index() as u32).wrapping_mul(GOLDEN_32), term.is_ground() & (arity > 0));
            let Some(reach) = path.reach_below(arity, is_atom) else { continue };
            if found.occurrences + arity > MOST_OCCURRENCES {
                found.is_cut_short = true;
                break;
            }
            // An entry is always written, and only sometimes counted.
            let mut add = |position: usize, argument: Raw| {
                let path = Path::to_argument(hash, position >> u32::from(head.is_symmetric()), reach);
                occurrences[(found.occurrences + position) % ROOM] = Occurrence::new(argument, path.0);
                queue[queued % ROOM] = (argument, path);
                view.prefetch(argument);
                queued += usize::from((position < arity) & !argument.is_variable());
            };
            if arity <= 2 && unfolded.is_none() {
                let [first, second] = node.first_two_slots();
                add(0, first);
                add(1, second);
            } else {
                let arguments = unfolded.unwrap_or_else(|| node.arguments());
                arguments.iter().enumerate().for_each(|(position, &argument)| add(position, argument));
            }
            found.occurrences += arity;
        }
        found
    }
}
