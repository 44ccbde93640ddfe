//! The blocks of bits that vector instructions work on.

/// Eight words that one cache line, and one AVX-512 register, holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[repr(C, align(64))]
pub(crate) struct Line(pub(crate) [u64; 8]);

impl Line {
    #[inline(always)]
    pub(crate) fn count_ones(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The positions of the set bits, lowest first.
    #[inline(always)]
    pub(crate) fn ones(self) -> impl Iterator<Item = usize> {
        let mut words = self.0.iter().rev().fold(0, |words, &word| words << 1 | u32::from(word != 0));
        let (mut bits, mut base) = (Ones(0), 0);
        std::iter::from_fn(move || {
            if bits.0 == 0 {
                let word = words.trailing_zeros() as usize;
                (bits, base) = (Ones(*self.0.get(word)?), 64 * word);
                words &= words - 1;
            }
            bits.next().map(|bit| base + bit)
        })
    }

    #[inline(always)]
    pub(crate) fn words_mut(lines: &mut [Self]) -> &mut [u64] {
        // SAFETY: a line is eight words and no padding.
        unsafe { std::slice::from_raw_parts_mut(lines.as_mut_ptr().cast(), 8 * lines.len()) }
    }
}

/// For each half of a [`Line`], and each of eight lanes, four numbers of bits in that half. The first of the four
/// should be the likeliest to be set.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct BitNumbers(pub(crate) [[[u8; 4]; 8]; 2]);

/// The positions of the set bits of a word, lowest first.
pub(crate) struct Ones(pub(crate) u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let position = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(position)
    }
}
