//! What the filters ask of a processor. Each other file of this folder answers for one kind.

use super::bits::{BitNumbers, Line, Ones};

/// Work that is compiled for each path. `run`, and all that it hands `lanes` to, must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run(self, lanes: impl Lanes) -> Self::Output;
}

pub(crate) trait Lanes: Copy {
    /// Bit `i` is set if, for every `k`, word `i` of `lines[k]` shares no bit with `masks[k]`.
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64;

    /// Prepares a line for looking single bits up. Under SSE2 that costs as much as two or three look-ups of a block.
    fn bit_table(self, line: &Line) -> impl BitTable;

    /// The bitwise AND of two lines.
    #[inline(always)]
    fn and(self, left: &Line, right: &Line) -> Line {
        Line(std::array::from_fn(|word| left.0[word] & right.0[word]))
    }

    /// Whether two lines share no bit.
    #[inline(always)]
    fn are_disjoint(self, left: &Line, right: &Line) -> bool {
        self.disjoint(&[self.and(left, right)], &[u64::MAX]) == 0xff
    }

    /// The bits of `word` that `mask` selects, moved together at the low end.
    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        Ones(word & mask).fold(0, |packed, bit| packed | 1 << (mask & ((1 << bit) - 1)).count_ones())
    }
}

/// A line, in the form in which a processor looks its bits up fastest.
pub(crate) trait BitTable {
    /// Bit `i` is set if none of the bits that lane `i` names is set in the line.
    fn eight_clear(&self, numbers: &BitNumbers) -> u64;

    /// [`Self::eight_clear`] for up to eight blocks, a byte for each.
    #[inline(always)]
    fn all_clear(&self, blocks: &[BitNumbers]) -> u64 {
        let mut clear = 0;
        for numbers in blocks.iter().rev() {
            clear = clear << 8 | self.eight_clear(numbers);
        }
        clear
    }
}
