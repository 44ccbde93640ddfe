//! Reads `app(app(f, a), b)` as `f(a, b)`, so that a path passes through `f` and wastes no step on `app` or its sorts.
//!
//! If the head of a spine is no variable, every instance has the same head and as many operands. If it is one, an
//! instance can have any head, so such a spine has no features: L requires nothing of it, and in M it can only be
//! matched by a variable or by another of its kind.

use crate::support::hash::mix;
use crate::terms::{Node, Raw, View};

const MOST_ARGUMENTS: usize = 24;

/// Room for the arguments of one spine.
#[derive(Default)]
pub(super) struct Spine([Raw; MOST_ARGUMENTS]);

impl Spine {
    /// A hash of the head and the number of operands; and the operands, last first, followed by the head's arguments.
    /// Nothing if the head is a variable or there is no room, which then holds for every pattern of the term as well.
    #[inline(never)]
    pub(super) fn unfold<'a>(&mut self, view: View<'a>, mut node: &'a Node) -> Option<(u64, &[Raw])> {
        let mut operands = 0;
        while let (true, &[.., function, operand]) = (node.head().is_application(), node.arguments()) {
            if function.is_variable() {
                return None;
            }
            *self.0.get_mut(operands)? = operand;
            operands += 1;
            node = view.node(function);
        }
        let end = operands + node.head().arity();
        self.0.get_mut(operands..end)?.copy_from_slice(node.arguments());
        Some((mix(node.head().0, operands as u64), &self.0[..end]))
    }
}
