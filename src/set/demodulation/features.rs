//! Features for subsumption demodulation: if `l = r | C` rewrites M, every feature that it *requires* is one that M
//! *offers*.
//!
//! - For C, as for subsumption: a signed predicate, its second and third literal, and each symbol down to depth 3 with
//!   the path to it. Cσ is among M's literals, and an instance has every symbol of its pattern in the same place.
//! - For l, which may lie anywhere, features that ignore position: a symbol, a symbol with one argument's symbol, and
//!   a ground term. lσ is a subterm of M, and so each subterm of l has an instance in M.

use crate::error::OutOfMemory;
use crate::rules::demodulation::Direction;
use crate::set::features::layout::Signature;
use crate::set::features::signer::Signer;
use crate::support::grow::Grow;
use crate::support::hash::mix;
use crate::terms::{Literal, Raw, View};

pub(super) const WORDS: usize = 6;
pub(super) const BITS: usize = 64 * WORDS;
/// The length of the paths in a literal of C.
const DEPTH: u32 = 3;
/// A clause with more features than this, as a heavily shared term can have, offers every one and requires these.
const MOST_FEATURES: usize = 4096;
const COUNTED_LITERALS: u8 = 3;

pub(super) type Bits = [u64; WORDS];

/// The bit of a feature. It takes the high end of the hash, and the forward index the low end.
#[inline(always)]
pub(super) fn bit(feature: u32) -> usize {
    ((u64::from(feature) * BITS as u64) >> 32) as usize
}

#[derive(Default)]
pub(crate) struct Features {
    /// A hash of each. Some come more than once.
    pub(super) hashes: Vec<u32>,
    pub(super) bits: Bits,
    /// Whether M has features beyond these.
    pub(super) is_cut_short: bool,
    /// Subterms still to visit, each with the hash of the path to it and its depth.
    pending: Vec<(Raw, u64, u32)>,
    /// A set of small numbers, for the indices.
    pub(super) marks: Vec<u64>,
    /// C, of the direction last read.
    condition: Vec<Literal>,
}

impl Features {
    pub(super) fn read_offered(&mut self, view: View, main: &[Literal]) -> Result<(), OutOfMemory> {
        self.start(view, main.iter())?;
        self.walk::<true, true>(view)?;
        if self.is_cut_short {
            self.bits = [u64::MAX; WORDS];
        }
        Ok(())
    }

    pub(super) fn read_required(
        &mut self,
        view: View,
        premise: &[Literal],
        direction: Direction,
    ) -> Result<(), OutOfMemory> {
        direction.copy_condition(premise, &mut self.condition)?;
        self.start(view, premise[..direction.equation].iter().chain(&premise[direction.equation + 1..]))?;
        self.walk::<true, false>(view)?;
        let (left, _, _) = direction.terms(view, premise);
        self.pending.refill(usize::from(!left.is_variable()), (left, 0, 0))?;
        self.walk::<false, true>(view)
    }

    /// What C requires, for the direction last read.
    #[inline(never)]
    pub(super) fn sign_condition(&self, signer: &mut Signer, view: View, generation: u64) -> Signature {
        signer.read(view, generation, &self.condition);
        signer.required()
    }

    #[inline(always)]
    fn add(&mut self, hash: u64) -> Result<(), OutOfMemory> {
        let hash = (hash >> 32) as u32;
        self.bits[bit(hash) / 64] |= 1 << (bit(hash) % 64);
        self.hashes.try_push(hash)
    }

    #[inline(always)]
    fn start<'a>(&mut self, view: View, literals: impl Iterator<Item = &'a Literal>) -> Result<(), OutOfMemory> {
        self.hashes.clear();
        self.pending.clear();
        (self.bits, self.is_cut_short) = ([0; WORDS], false);
        // Predicates that share a counter are counted together, in C and in M alike.
        let mut counts = [0_u8; 32];
        for literal in literals {
            let sign = u64::from(literal.is_positive());
            let counter = mix(sign, view.node(literal.0).head().0) as usize % counts.len();
            if counts[counter] < COUNTED_LITERALS {
                counts[counter] += 1;
                if counts[counter] > 1 {
                    self.add(mix(counter as u64, u64::from(counts[counter]) << 60))?;
                }
            }
            self.pending.try_push((literal.0, sign << 63, 0))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn walk<const PATHS: bool, const ANYWHERE: bool>(&mut self, view: View) -> Result<(), OutOfMemory> {
        while let Some((term, path, depth)) = self.pending.pop() {
            if self.hashes.len() > MOST_FEATURES {
                self.is_cut_short = true;
                break;
            }
            let node = view.node(term);
            let (head, is_anywhere) = (node.head(), ANYWHERE && !term.is_literal());
            let (path, symbol) = (mix(path, head.0), mix(1 << 62, head.0));
            if PATHS && depth <= DEPTH {
                self.add(path)?;
            }
            if is_anywhere {
                self.add(symbol)?;
                if term.is_ground() && head.arity() > 0 {
                    self.add(mix(1 << 61, term.0.into()))?;
                }
            }
            for (position, &argument) in node.arguments().iter().enumerate().filter(|(_, id)| !id.is_variable()) {
                let place = position as u64 >> u32::from(head.is_symmetric());
                if is_anywhere {
                    self.add(mix(symbol.wrapping_add(place), view.node(argument).head().0))?;
                }
                if ANYWHERE || depth < DEPTH {
                    self.pending.try_push((argument, path.wrapping_add(place), depth + 1))?;
                }
            }
        }
        Ok(())
    }
}

/// Whether every bit that is required is offered.
#[inline(always)]
pub(super) fn is_offered<const N: usize>(required: &[u64; N], offered: &[u64; N]) -> bool {
    required.iter().zip(offered).fold(0, |missing, (required, offered)| missing | required & !offered) == 0
}
