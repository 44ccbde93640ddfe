//! Any little-endian aarch64 processor: a line is four vectors of NEON.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::bits::{BitNumbers, Line};
use super::lanes::{BitTable, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Neon;

#[inline(always)]
fn quarters(line: &Line) -> [uint32x4_t; 4] {
    // SAFETY: both are 64 bytes of plain bits.
    unsafe { transmute(*line) }
}

/// Bit `i` is set if lane `i` of the eight is zero.
#[inline(always)]
fn zero_lanes(low: uint32x4_t, high: uint32x4_t) -> u64 {
    // SAFETY: every aarch64 processor has NEON, and the weights are a vector's worth of plain bits.
    unsafe {
        // The larger half of a lane is zero only if the lane is.
        let lanes = vpmaxq_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high));
        let weights = transmute::<[u16; 8], uint16x8_t>([1, 2, 4, 8, 16, 32, 64, 128]);
        vaddvq_u16(vandq_u16(vceqzq_u16(lanes), weights)).into()
    }
}

impl Lanes for Neon {
    #[inline(always)]
    fn disjoint<const N: usize>(self, lines: &[Line; N], masks: &[u64; N]) -> u64 {
        // SAFETY: every aarch64 processor has NEON.
        unsafe {
            let mut shared = [vdupq_n_u32(0); 4];
            for (line, &mask) in lines.iter().zip(masks) {
                for (shared, quarter) in shared.iter_mut().zip(quarters(line)) {
                    *shared = vorrq_u32(*shared, vandq_u32(quarter, vreinterpretq_u32_u64(vdupq_n_u64(mask))));
                }
            }
            zero_lanes(vpmaxq_u32(shared[0], shared[1]), vpmaxq_u32(shared[2], shared[3]))
        }
    }

    #[inline(always)]
    fn bit_table(self, line: &Line) -> impl BitTable {
        // SAFETY: both are 64 bytes of plain bits.
        Halves(unsafe { transmute::<Line, [uint8x16x2_t; 2]>(*line) })
    }

    #[inline(always)]
    fn are_disjoint(self, left: &Line, right: &Line) -> bool {
        let [first, second, third, fourth] = quarters(&self.and(left, right));
        // SAFETY: every aarch64 processor has NEON.
        unsafe { vmaxvq_u32(vorrq_u32(vorrq_u32(first, second), vorrq_u32(third, fourth))) == 0 }
    }
}

/// One table look-up picks among the 32 bytes of half a line.
struct Halves([uint8x16x2_t; 2]);

impl BitTable for Halves {
    #[inline(always)]
    fn eight_clear(&self, numbers: &BitNumbers) -> u64 {
        // SAFETY: every aarch64 processor has NEON, and the numbers are four vectors' worth of plain bits.
        unsafe {
            let mut set = [vdupq_n_u8(0); 2];
            for (half, numbers) in self.0.into_iter().zip(transmute::<BitNumbers, [[uint8x16_t; 2]; 2]>(*numbers)) {
                for (set, numbers) in set.iter_mut().zip(numbers) {
                    let byte = vqtbl2q_u8(half, vshrq_n_u8::<3>(numbers));
                    let bit = vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(vandq_u8(numbers, vdupq_n_u8(7))));
                    *set = vorrq_u8(*set, vandq_u8(byte, bit));
                }
            }
            zero_lanes(vreinterpretq_u32_u8(set[0]), vreinterpretq_u32_u8(set[1]))
        }
    }
}
