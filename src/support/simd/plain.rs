//! Plain Rust: the path of processors that have no file here, and what the tests hold the others against.

use super::bits::{BitNumbers, Line};
use super::lanes::{BitTable, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct Plain;

impl Lanes for Plain {
    #[inline(always)]
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64 {
        let mut shared = [0; 8];
        for (line, mask) in lines.iter().zip(masks) {
            for (shared, word) in shared.iter_mut().zip(line.0) {
                *shared |= word & mask;
            }
        }
        shared.iter().rev().fold(0, |found, &word| found << 1 | u64::from(word == 0))
    }

    #[inline(always)]
    fn bit_table(self, line: &Line) -> impl BitTable {
        Words(line)
    }
}

struct Words<'a>(&'a Line);

impl BitTable for Words<'_> {
    #[inline(always)]
    fn eight_clear(&self, numbers: &BitNumbers) -> u64 {
        let bit = |half: usize, number: u8| self.0.0[4 * half + usize::from(number / 64)] >> (number % 64);
        let any =
            |half: usize, lane: usize| numbers.0[half][lane].iter().fold(0, |any, &number| any | bit(half, number));
        (0..8).fold(0, |clear, lane| clear | (!(any(0, lane) | any(1, lane)) & 1) << lane)
    }
}
