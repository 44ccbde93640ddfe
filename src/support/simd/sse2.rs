//! Any x86-64 processor: a line is four vectors of SSE2.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::bits::{BitNumbers, Line, Ones};
use super::lanes::{BitTable, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Sse2;

#[inline(always)]
fn quarters(line: &Line) -> [__m128i; 4] {
    // SAFETY: both are 64 bytes of plain bits.
    unsafe { transmute(*line) }
}

impl Lanes for Sse2 {
    #[inline(always)]
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64 {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe {
            let zero = _mm_setzero_si128();
            let mut shared = [zero; 4];
            for (line, &mask) in lines.iter().zip(masks) {
                for (shared, quarter) in shared.iter_mut().zip(quarters(line)) {
                    *shared = _mm_or_si128(*shared, _mm_and_si128(quarter, _mm_set1_epi64x(mask as i64)));
                }
            }
            // SSE2 cannot compare 64 bits. But packing saturates, so a word shrinks to zero only if it was zero.
            let words = _mm_packs_epi32(_mm_packs_epi32(shared[0], shared[1]), _mm_packs_epi32(shared[2], shared[3]));
            _mm_movemask_epi8(_mm_packs_epi16(_mm_cmpeq_epi16(words, zero), zero)) as u64
        }
    }

    #[inline(always)]
    fn bit_table(self, line: &Line) -> impl BitTable {
        // SAFETY: every x86-64 processor has SSE2, and the table is 32 vectors' worth of plain bits.
        unsafe {
            let (powers_of_two, one) = (_mm_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), _mm_set1_epi8(1));
            let mut table = [[[[one; 2]; 2]; 2]; 4];
            for (table, bytes) in table.iter_mut().zip(quarters(line)) {
                // Each round doubles every byte, until there is a copy for each of its bits.
                let twice = [_mm_unpacklo_epi8(bytes, bytes), _mm_unpackhi_epi8(bytes, bytes)];
                for (table, bytes) in table.iter_mut().zip(twice) {
                    let four_times = [_mm_unpacklo_epi16(bytes, bytes), _mm_unpackhi_epi16(bytes, bytes)];
                    for (table, bytes) in table.iter_mut().zip(four_times) {
                        let eight_times = [_mm_unpacklo_epi32(bytes, bytes), _mm_unpackhi_epi32(bytes, bytes)];
                        *table = eight_times.map(|bytes| _mm_min_epu8(_mm_and_si128(bytes, powers_of_two), one));
                    }
                }
            }
            Bytes(transmute::<[[[[__m128i; 2]; 2]; 2]; 4], [[u8; 256]; 2]>(table))
        }
    }

    #[inline(always)]
    fn are_disjoint(self, left: &Line, right: &Line) -> bool {
        let [first, second, third, fourth] = quarters(&self.and(left, right));
        // SAFETY: every x86-64 processor has SSE2.
        unsafe {
            let shared = _mm_or_si128(_mm_or_si128(first, second), _mm_or_si128(third, fourth));
            _mm_movemask_epi8(_mm_cmpeq_epi8(shared, _mm_setzero_si128())) == 0xffff
        }
    }
}

/// For each half of a line, a byte for each bit. SSE2 has no byte shuffle, so bits are looked up one at a time.
#[repr(align(16))]
struct Bytes([[u8; 256]; 2]);

impl Bytes {
    /// 1 if a lane's number of this rank, in either half, names a set bit.
    #[inline(always)]
    fn either(&self, numbers: &BitNumbers, lane: usize, rank: usize) -> u8 {
        self.0[0][usize::from(numbers.0[0][lane][rank])] | self.0[1][usize::from(numbers.0[1][lane][rank])]
    }
}

impl BitTable for Bytes {
    #[inline(always)]
    fn eight_clear(&self, numbers: &BitNumbers) -> u64 {
        self.all_clear(std::slice::from_ref(numbers))
    }

    /// The first numbers settle most lanes, so only the other lanes have the rest looked up.
    #[inline(always)]
    fn all_clear(&self, blocks: &[BitNumbers]) -> u64 {
        let mut set = u64::MAX;
        for numbers in blocks.iter().rev() {
            for lane in (0..8).rev() {
                set = (set << 1) + u64::from(self.either(numbers, lane, 0));
            }
        }
        for bit in Ones(!set) {
            let any = (1..4).fold(0, |any, rank| any | self.either(&blocks[bit / 8], bit % 8, rank));
            set |= u64::from(any) << bit;
        }
        !set
    }
}
