//! x86-64 with AVX-512: a line is one vector.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::avx2::{self, Avx2};
use super::bits::Line;
use super::lanes::{BitTable, Kernel, Lanes};

pub(super) fn is_available() -> bool {
    use std::arch::is_x86_feature_detected as has;
    avx2::is_available() && has!("avx512f") && has!("avx512vl") && has!("avx512dq") && has!("avx512bw")
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt,avx512f,avx512vl,avx512dq,avx512bw")]
pub(super) fn run_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx512)
}

#[derive(Clone, Copy)]
struct Avx512;

impl Lanes for Avx512 {
    #[inline(always)]
    fn bit_table(self, line: &Line) -> impl BitTable {
        Avx2.bit_table(line)
    }

    // Some processors with AVX2 alone take hundreds of cycles for this instruction.
    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        // SAFETY: only `run_avx512` makes an `Avx512`, and it has BMI2.
        unsafe { _pext_u64(word, mask) }
    }

    #[inline(always)]
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64 {
        // SAFETY: only `run_avx512` makes an `Avx512`, and a line is one vector's worth of plain bits.
        unsafe {
            let mut shared = _mm512_setzero_si512();
            for (line, &mask) in lines.iter().zip(masks) {
                let masked = _mm512_and_si512(transmute::<Line, __m512i>(*line), _mm512_set1_epi64(mask as i64));
                shared = _mm512_or_si512(shared, masked);
            }
            _mm512_testn_epi64_mask(shared, shared).into()
        }
    }

    #[inline(always)]
    fn and(self, left: &Line, right: &Line) -> Line {
        // SAFETY: as in `disjoint`.
        unsafe {
            let both = _mm512_and_si512(transmute::<Line, __m512i>(*left), transmute::<Line, __m512i>(*right));
            transmute::<__m512i, Line>(both)
        }
    }
}
