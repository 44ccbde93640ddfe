//! x86-64 with AVX2: a line is two vectors.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::bits::{BitNumbers, Line};
use super::lanes::{BitTable, Kernel, Lanes};

pub(super) fn is_available() -> bool {
    use std::arch::is_x86_feature_detected as has;
    has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") && has!("lzcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt")]
pub(super) fn run_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx2)
}

/// Only made where the processor has the instructions.
#[derive(Clone, Copy)]
pub(super) struct Avx2;

impl Lanes for Avx2 {
    #[inline(always)]
    fn bit_table(self, line: &Line) -> impl BitTable {
        Shuffled(*line)
    }

    #[inline(always)]
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64 {
        // SAFETY: the processor has AVX2, and a line is two vectors' worth of plain bits.
        unsafe {
            let zero = _mm256_setzero_si256();
            let (mut low, mut high) = (zero, zero);
            for (line, &mask) in lines.iter().zip(masks) {
                let (halves, mask) = (transmute::<Line, [__m256i; 2]>(*line), _mm256_set1_epi64x(mask as i64));
                low = _mm256_or_si256(low, _mm256_and_si256(halves[0], mask));
                high = _mm256_or_si256(high, _mm256_and_si256(halves[1], mask));
            }
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(low, zero)));
            let high = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(high, zero)));
            (low | high << 4) as u64
        }
    }

    #[inline(always)]
    fn and(self, left: &Line, right: &Line) -> Line {
        // SAFETY: as in `disjoint`.
        unsafe {
            let (left, right) = (transmute::<Line, [__m256i; 2]>(*left), transmute::<Line, [__m256i; 2]>(*right));
            transmute::<[__m256i; 2], Line>([_mm256_and_si256(left[0], right[0]), _mm256_and_si256(left[1], right[1])])
        }
    }
}

/// Looks bits up by byte shuffles.
struct Shuffled(Line);

impl BitTable for Shuffled {
    #[inline(always)]
    fn eight_clear(&self, numbers: &BitNumbers) -> u64 {
        // SAFETY: only an `Avx2` makes a `Shuffled`, and a line and the numbers are plain bits of these sizes.
        unsafe {
            let (numbers, quarters) =
                (transmute::<BitNumbers, [__m256i; 2]>(*numbers), transmute::<Line, [__m128i; 4]>(self.0));
            let (powers_of_two, mut set) =
                (_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), _mm256_setzero_si256());
            for half in 0..2 {
                // A shuffle picks among 16 bytes, so the top bit of a number chooses between two.
                let byte = _mm256_and_si256(_mm256_srli_epi16::<3>(numbers[half]), _mm256_set1_epi8(15));
                let low = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(quarters[2 * half]), byte);
                let high = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(quarters[2 * half + 1]), byte);
                let bit = _mm256_shuffle_epi8(powers_of_two, _mm256_and_si256(numbers[half], _mm256_set1_epi8(7)));
                set = _mm256_or_si256(set, _mm256_and_si256(_mm256_blendv_epi8(low, high, numbers[half]), bit));
            }
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(set, _mm256_setzero_si256()))) as u64
        }
    }
}
