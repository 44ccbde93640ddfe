//! Keys: a 32-bit hash for each feature, at any depth.
//!
//! They stay apart where a signature does not: among a million symbols, and in deep terms.

use super::spine::Spine;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::hash::mix;
use crate::terms::{Literal, Raw, View};

/// A walk takes this many subterms, and some for each literal and each level. A shared term can have exponentially many
/// paths.
const MOST_SUBTERMS: usize = 4096;
const FOR_EACH_LITERAL: usize = 16;
const FOR_EACH_LEVEL: usize = 4;
/// Only literals of this weight have joins, since a signature sees those of the others. An instance is no lighter.
const HEAVY_LITERAL: usize = 24;
/// A clause that has more joins than this for each subterm offers all.
const JOINS_FOR_SUBTERM: usize = 8;

/// A subterm and the hash of its path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Subterm {
    term: Raw,
    path: u32,
}

#[derive(Default)]
pub(crate) struct Keys {
    /// Those of paths, which a clause both requires and offers. The shallowest come first, so the rarest tend to be
    /// last. A key may repeat.
    pub(crate) paths: Vec<u32>,
    /// Whether some are missing, so that the clause must be taken to offer every key.
    pub(crate) is_cut_short: bool,
    /// Those of the joins that were last asked for.
    pub(crate) joins: Vec<u32>,
    /// The subterms that are no variables, and whether each is in a heavy literal.
    queue: Vec<(Subterm, bool)>,
    /// All subterms of heavy literals.
    joinable: Vec<Subterm>,
    spine: Spine,
}

impl Keys {
    pub(crate) fn read(&mut self, view: View, clause: &[Literal]) -> Result<(), OutOfMemory> {
        let Self { paths, is_cut_short, queue, joinable, spine, .. } = self;
        let (mut most, mut next, mut level_end) = (MOST_SUBTERMS + FOR_EACH_LITERAL * clause.len(), 0, 0);
        paths.clear();
        queue.clear();
        joinable.clear();
        let atom =
            |literal: &Literal| (Subterm { term: literal.0, path: 0 }, view.node(literal.0).weight() >= HEAVY_LITERAL);
        queue.try_extend(clause.iter().map(atom))?;
        *is_cut_short = false;
        while let Some(&(Subterm { term, path }, is_heavy)) = queue.get(next) {
            if next == level_end {
                (most, level_end) = (most + FOR_EACH_LEVEL, queue.len());
            }
            next += 1;
            let node = view.node(term);
            let head = node.head();
            let top = if head.is_application() { spine.unfold(view, node) } else { Some((head.0, node.arguments())) };
            let Some((symbol, arguments)) = top else { continue };
            let hash = mix(u64::from(path).rotate_right(24), symbol);
            paths.try_push(hash as u32)?;
            if term.is_ground() && !arguments.is_empty() {
                paths.try_push(mix(hash, term.index() as u64) as u32)?;
            }
            if queue.len() + arguments.len() > most {
                *is_cut_short = true;
                break;
            }
            for (position, &term) in arguments.iter().enumerate() {
                let position = position as u32 >> u32::from(head.is_symmetric());
                let argument = Subterm { term, path: ((hash >> 32) as u32).wrapping_add(position) };
                if is_heavy {
                    joinable.try_push(argument)?;
                }
                if !term.is_variable() {
                    view.prefetch(term);
                    queue.try_push((argument, is_heavy))?;
                }
            }
        }
        joinable.sort_unstable();
        joinable.dedup();
        Ok(())
    }

    /// Joins each occurrence of a variable with the next.
    pub(crate) fn list_required_joins(&mut self) -> Result<(), OutOfMemory> {
        self.joins.clear();
        let mut pairs =
            self.joinable.windows(2).filter(|pair| pair[0].term == pair[1].term && pair[0].term.is_variable());
        pairs.try_for_each(|pair| self.joins.try_push(join(pair[0], pair[1])))
    }

    /// Joins all equal subterms. Returns `false`, and lists none, if that would be too many.
    pub(crate) fn list_offered_joins(&mut self) -> Result<bool, OutOfMemory> {
        self.joins.clear();
        let classes = self.joinable.chunk_by(|one, next| one.term == next.term);
        let count: usize = classes.clone().map(|class| class.len() * (class.len() - 1) / 2).sum();
        if count > JOINS_FOR_SUBTERM * self.joinable.len() {
            return Ok(false);
        }
        self.joins.make_room(count)?;
        for class in classes {
            for (index, &later) in class.iter().enumerate() {
                self.joins.extend(class[..index].iter().map(|&earlier| join(earlier, later)));
            }
        }
        Ok(true)
    }

    #[inline(always)]
    pub(super) fn is_oversized(&self) -> bool {
        self.queue.capacity().max(self.joinable.capacity()) > 16 * MOST_SUBTERMS
    }
}

/// The subterms come in the order of their paths.
fn join(earlier: Subterm, later: Subterm) -> u32 {
    mix(u64::from(earlier.path) << 32, later.path.into()) as u32
}
