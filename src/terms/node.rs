//! One node of the DAG, in half a cache line: what it is, its arguments, and a summary of all below it.

use super::spill::Spill;
use super::{Raw, View};
use crate::support::hash::mix;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Function,
    Predicate,
    Equality,
    FarVariable,
    /// The record of a function's arity. Symbols are nodes so that they are looked up and reclaimed like terms.
    FunctionSymbol,
    PredicateSymbol,
}

/// The symbol, arity and kind of a node, and whether it is symmetric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head(pub(crate) u64);

impl Head {
    const SYMMETRIC: u64 = 1 << 51;
    const BITS: u64 = (1 << 52) - 1;

    #[inline(always)]
    pub(crate) fn new(kind: Kind, symbol: u32, arity: usize) -> Self {
        Self(u64::from(symbol) | (arity as u64) << 32 | (kind as u64) << 48)
    }

    /// Equality has a third argument if it has a sort.
    pub(crate) fn equality(arity: usize) -> Self {
        Self::new(Kind::Equality, 0, arity).symmetric()
    }

    pub(super) fn symmetric(self) -> Self {
        Self(self.0 | Self::SYMMETRIC)
    }

    #[inline(always)]
    pub(crate) fn symbol(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        usize::from((self.0 >> 32) as u16)
    }

    #[inline(always)]
    pub(crate) fn is_symmetric(self) -> bool {
        self.0 & Self::SYMMETRIC != 0
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        match self.0 >> 48 & 7 {
            0 => Kind::Function,
            1 => Kind::Predicate,
            2 => Kind::Equality,
            3 => Kind::FarVariable,
            4 => Kind::FunctionSymbol,
            _ => Kind::PredicateSymbol,
        }
    }

    /// The room that a node with this head needs in a [`Spill`].
    #[inline(always)]
    pub(super) fn spilled(self) -> usize {
        if self.arity() > INLINE_ARGUMENTS { self.arity() } else { 0 }
    }

    /// The head of the node that records this symbol, if it is a caller's symbol.
    #[inline(always)]
    pub(super) fn record(self) -> Option<Self> {
        match self.kind() {
            Kind::Function => Some(Self::new(Kind::FunctionSymbol, self.symbol(), 0)),
            Kind::Predicate => Some(Self::new(Kind::PredicateSymbol, self.symbol(), 0)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn hash_with(self, arguments: &[Raw]) -> u32 {
        arguments.iter().fold(mix(0, self.0), |hash, argument| mix(hash, argument.0.into())) as u32
    }
}

const INLINE_ARGUMENTS: usize = 3;
const INTRICATE: u64 = 1 << 52;
const WEIGHT_SHIFT: u32 = 56;

/// A node must not outlive the contents of the [`Spill`] that it was made with.
#[repr(C, align(32))]
pub(crate) struct Node {
    /// Four 16-bit lanes that hash the symbols at depth 0, 1, 2 and below. An instance has every bit of its pattern.
    /// A symbol's record keeps the symbol's head here.
    pub(crate) fingerprint: u64,
    /// The [`Head`], `INTRICATE`, and the weight.
    head: u64,
    /// Zero while the slot is free. An atom has those `LITERAL_BITS` set that its literals may have.
    pub(super) id: Raw,
    /// The arguments, or the two halves of a pointer to them.
    arguments: [Raw; INLINE_ARGUMENTS],
}

impl Node {
    /// Where the weight stops counting.
    pub(crate) const HEAVY: usize = 255;

    pub(super) const FREE: Self = Self { fingerprint: 0, head: 0, id: Raw::NONE, arguments: [Raw::NONE; 3] };

    /// The node for slot `index`. A symmetric atom's arguments are already in order.
    #[inline]
    pub(super) fn new(view: View, index: usize, head: Head, arguments: &[Raw], spill: &mut Spill) -> Self {
        let hash = mix(mix(0, head.0), 0);
        let (mut weight, mut below, mut ground, mut intricate) = (1, 0, Raw::GROUND, 0);
        for (position, &argument) in arguments.iter().enumerate() {
            ground &= argument.0;
            if argument.is_near_variable() {
                weight += 1;
                continue;
            }
            let child = view.node(argument);
            let place = if head.is_symmetric() { position / 2 } else { position };
            below |= rotate_lanes(child.fingerprint, ((hash >> 32) as u32).wrapping_add(place as u32 * 5) % 16);
            weight += child.weight();
            intricate |= child.head & INTRICATE;
        }
        let below = below << 16 | below & 0xffff << 48;
        let (tag, fingerprint) = match head.kind() {
            Kind::Function => (ground, below | 1 << (hash % 16) | 1 << (hash / 16 % 16)),
            Kind::FarVariable => (Raw::FAR_VARIABLE, 0),
            // A byte beside its complement: one such lane contains another only if they are equal.
            _ => {
                let free_bits = if head.is_symmetric() { Raw::LITERAL_BITS } else { Raw::NEGATIVE };
                (Raw::ATOM | ground | free_bits, below | hash & 0xff | (!hash & 0xff) << 8)
            }
        };
        if tag == Raw::FAR_VARIABLE || (weight >= Self::HEAVY && ground == 0) {
            intricate = INTRICATE;
        }
        let head = head.0 | intricate | (weight.min(Self::HEAVY) as u64) << WEIGHT_SHIFT;
        Self { fingerprint, head, id: Raw::new(index, tag), arguments: store_arguments(arguments, spill) }
    }

    /// The node that records `symbol` under the head `record`.
    pub(super) fn symbol_record(index: usize, record: Head, symbol: Head) -> Self {
        Self { fingerprint: symbol.0, head: record.0, id: Raw::new(index, Raw::SYMBOL), ..Self::FREE }
    }

    #[inline(always)]
    pub(crate) fn head(&self) -> Head {
        Head(self.head & Head::BITS)
    }

    /// The number of symbols and variables in the tree, up to [`Self::HEAVY`].
    #[inline(always)]
    pub(crate) fn weight(&self) -> usize {
        (self.head >> WEIGHT_SHIFT) as usize
    }

    /// Whether matching needs a hash map: the term is heavy and not ground, or holds a far variable.
    #[inline(always)]
    pub(crate) fn is_intricate(&self) -> bool {
        self.head & INTRICATE != 0
    }

    #[inline(always)]
    pub(crate) fn arguments(&self) -> &[Raw] {
        let arity = self.head().arity();
        if arity <= INLINE_ARGUMENTS {
            return &self.arguments[..arity];
        }
        // SAFETY: `store_arguments` put `arity` ids there, in a spill that keeps them as long as the node.
        unsafe { std::slice::from_raw_parts(self.spilled(), arity) }
    }

    /// The arguments of a node that has at most two, padded with [`Raw::NONE`].
    #[inline(always)]
    pub(crate) fn first_two_slots(&self) -> [Raw; 2] {
        [self.arguments[0], self.arguments[1]]
    }

    /// Moves the arguments that are outside the node to another spill, which has room.
    pub(super) fn respill(&mut self, spill: &mut Spill) {
        self.arguments = store_arguments(self.arguments(), spill);
    }

    /// Writes all but the id into `slot`, which readers still take for free.
    ///
    /// # Safety
    /// `slot` is valid for writes, and no one reads more of it than the id.
    pub(super) unsafe fn write_body(&self, slot: *mut Self) {
        // SAFETY: the caller's promise.
        unsafe {
            (*slot).fingerprint = self.fingerprint;
            (*slot).head = self.head;
            (*slot).arguments = self.arguments;
        }
    }

    #[inline(always)]
    fn spilled(&self) -> *const Raw {
        let address = u64::from(self.arguments[1].0) | u64::from(self.arguments[2].0) << 32;
        std::ptr::with_exposed_provenance(address as usize)
    }
}

#[inline(always)]
fn store_arguments(arguments: &[Raw], spill: &mut Spill) -> [Raw; INLINE_ARGUMENTS] {
    if arguments.len() <= INLINE_ARGUMENTS {
        return std::array::from_fn(|position| arguments.get(position).copied().unwrap_or(Raw::NONE));
    }
    let address = spill.store(arguments).expose_provenance() as u64;
    [Raw::NONE, Raw(address as u32), Raw((address >> 32) as u32)]
}

#[inline(always)]
fn rotate_lanes(lanes: u64, by: u32) -> u64 {
    let wrapped = ((1 << by) - 1) * 0x0001_0001_0001_0001;
    (lanes << by) & !wrapped | (lanes >> (16 - by)) & wrapped
}

/// Puts the sides of a symmetric atom in order, so that `a = b` and `b = a` share a node.
/// Returns the tag bit that remembers the caller's order.
#[inline(always)]
pub(super) fn orient(head: Head, arguments: &mut [Raw]) -> u32 {
    if head.is_symmetric() && arguments[0] > arguments[1] {
        arguments.swap(0, 1);
        return Raw::FLIPPED;
    }
    0
}

/// The id that callers know a node by: for an atom, that of its positive literal in stored order.
#[inline(always)]
pub(super) fn public_id(node_id: Raw) -> Raw {
    if node_id.is_literal() { Raw(node_id.0 & !Raw::LITERAL_BITS) } else { node_id }
}
