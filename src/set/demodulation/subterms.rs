//! Features that hold wherever a term lies: a symbol, a symbol with one argument's symbol, and a ground term.
//!
//! If `l = r | C` rewrites M, then lσ is a subterm of M and Cσ is among its literals. So each subterm of l and of C has
//! an instance in M, and M *offers* every such feature that they *require*. A predicate counts with its sign.

use crate::error::OutOfMemory;
use crate::rules::demodulation::Direction;
use crate::set::features::layout::{FEATURES, PREDICATES, Signature};
use crate::set::features::signer::Signer;
use crate::support::grow::Grow;
use crate::support::hash::mix;
use crate::support::simd::{Line, Ones};
use crate::terms::{Literal, Raw, View};

/// Features are also hashed to this many buckets, which tell them apart better than the bits of a line.
pub(super) const BUCKETS: usize = 4096;
/// A walk ends after this many arguments, so that a huge clause costs no more than a large one.
const MOST_ARGUMENTS: usize = 4096;
/// Only this many literals of C are read. Otherwise a clause of many equations would take quadratic time.
const MOST_CONDITIONS: usize = 64;

/// What a premise requires in one direction, or a clause offers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Features {
    /// Laid out like a signature. In place of the predicates it has a bit for each literal, up to 64.
    pub(super) subterms: Line,
    /// That of C, or of M.
    pub(super) signature: Signature,
}

/// Reads one clause or direction at a time, and describes the last.
#[derive(Default)]
pub(crate) struct Reader {
    pub(super) features: Features,
    /// A hash of each symbol. Some come more than once.
    pub(super) symbols: Vec<u64>,
    /// Whether symbols are missing. A premise then requires less, and a clause offers everything.
    pub(super) is_cut_short: bool,
    buckets: [Line; BUCKETS / 512],
    pending: Vec<Raw>,
    condition: Vec<Literal>,
}

/// The terms that clauses are read in, and the signer that caches their literals.
pub(super) struct Source<'a> {
    pub(super) view: View<'a>,
    pub(super) generation: u64,
    pub(super) signer: &'a mut Signer,
}

impl Reader {
    pub(super) fn read_offered(&mut self, source: &mut Source, main: &[Literal]) -> Result<(), OutOfMemory> {
        source.signer.read(source.view, source.generation, main);
        self.features.signature = source.signer.offered();
        self.pending.clear();
        self.pending.try_extend(main.iter().map(|literal| literal.0))?;
        self.walk(source.view, main.len())?;
        if self.is_cut_short {
            self.features.subterms.0[..PREDICATES].fill(u64::MAX);
            Line::words_mut(&mut self.buckets).fill(u64::MAX);
        }
        Ok(())
    }

    pub(super) fn read_required(
        &mut self,
        source: &mut Source,
        premise: &[Literal],
        direction: Direction,
    ) -> Result<(), OutOfMemory> {
        self.condition.clear();
        self.condition.make_room(MOST_CONDITIONS)?;
        self.condition.extend(direction.condition(premise).take(MOST_CONDITIONS));
        source.signer.read(source.view, source.generation, &self.condition);
        self.features.signature = source.signer.required();
        self.pending.clear();
        self.pending.try_extend(self.condition.iter().map(|literal| literal.0))?;
        let (left, _, _) = direction.terms(source.view, premise);
        if !left.is_variable() {
            self.pending.try_push(left)?;
        }
        self.walk(source.view, premise.len())
    }

    /// The buckets of the features, among those that `mask` has a bit for.
    #[inline(always)]
    pub(super) fn buckets(&self, mask: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
        let words = self.buckets.iter().flat_map(|line| &line.0).zip(mask).enumerate();
        words.flat_map(|(word, (bits, mask))| Ones(bits & mask).map(move |bit| 64 * word + bit))
    }

    #[inline(always)]
    fn add(&mut self, hash: u64) {
        let (bit, bucket) = ((((hash >> 32) * FEATURES as u64) >> 32) as usize, hash as usize % BUCKETS);
        self.features.subterms.0[bit / 64] |= 1 << (bit % 64);
        Line::words_mut(&mut self.buckets)[bucket / 64] |= 1 << (bucket % 64);
    }

    /// Finds the features of the pending terms, for a clause of this many literals.
    fn walk(&mut self, view: View, literals: usize) -> Result<(), OutOfMemory> {
        (self.features.subterms, self.buckets, self.is_cut_short) = Default::default();
        self.features.subterms.0[PREDICATES] = !u64::MAX.unbounded_shl(literals as u32);
        self.symbols.clear();
        // Every clause has this feature, so that every direction has a bucket.
        self.add(0);
        // Literals of one clause share many subterms, and one visit finds all features of a term.
        let (mut arguments, mut visited) = (0, [None; 64]);
        while let Some(term) = self.pending.pop() {
            let node = view.node(term);
            let head = node.head();
            arguments += head.arity();
            if arguments > MOST_ARGUMENTS {
                self.is_cut_short = true;
                break;
            }
            let symbol = mix(u64::from(term.is_literal() && Literal(term).is_positive()) << 63, head.0);
            self.symbols.try_push(symbol)?;
            self.add(symbol);
            if term.is_ground() && head.arity() > 0 {
                self.add(mix(symbol, (term.index() as u64) << 32));
            }
            for (position, &argument) in node.arguments().iter().enumerate().filter(|(_, id)| !id.is_variable()) {
                let place = position as u64 >> u32::from(head.is_symmetric());
                self.add(mix(symbol.wrapping_add(place), view.node(argument).head().0));
                if visited[argument.index() % visited.len()].replace(argument) != Some(argument) {
                    self.pending.try_push(argument)?;
                }
            }
        }
        Ok(())
    }
}
