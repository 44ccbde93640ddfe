//! Every path that this processor has gives what plain Rust gives.

use super::plain::Plain;
use super::{Available, BitNumbers, BitTable, Kernel, Lanes, Line, VectorPath, prefetch};

/// The operands of every operation.
struct Operands {
    lines: [Line; 2],
    masks: [u64; 2],
    blocks: Vec<BitNumbers>,
}

impl Kernel for &Operands {
    type Output = (Line, bool, [u64; 4]);

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Self::Output {
        let Operands { lines: [left, right], masks, blocks } = self;
        let words = [
            lanes.disjoint(&[*left], &[masks[0]]),
            lanes.disjoint(&self.lines, masks),
            lanes.bit_table(left).all_clear(blocks),
            lanes.extract(left.0[0], masks[1]),
        ];
        (lanes.and(left, right), lanes.are_disjoint(left, right), words)
    }
}

#[track_caller]
fn on_every_path(operands: &Operands) -> (Line, bool, [u64; 4]) {
    let expected = operands.run(Plain);
    for path in [VectorPath::Portable, VectorPath::Avx2, VectorPath::Avx512].into_iter().filter_map(Available::new) {
        assert_eq!(path.run(operands), expected, "{path:?} on {:x?} and {:x?}", operands.lines, operands.masks);
    }
    expected
}

#[test]
fn each_bit_of_a_line_is_seen_from_each_lane() {
    for bit in 0..512 {
        let mut line = Line::default();
        line.0[bit / 64] = 1 << (bit % 64);
        for lane in 0..64 {
            let mut blocks = vec![BitNumbers([[[!bit as u8; 4]; 8]; 2]); 8];
            blocks[lane / 8].0[bit / 256][lane % 8][(bit + lane / 8) % 4] = bit as u8;
            let other_words = 0xff & !(1 << (bit / 64));
            let words = [other_words, other_words, !(1 << lane), line.0[0]];
            let operands = Operands { lines: [line; 2], masks: [u64::MAX; 2], blocks };
            assert_eq!(on_every_path(&operands), (line, false, words));
        }
    }
}

#[test]
fn paths_agree_on_sparse_and_dense_operands() {
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    // Each further draw halves the number of set bits.
    let mut word = |draws: usize| {
        (0..draws).fold(u64::MAX, |word, _| {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
            word & state
        })
    };
    let mut disjoint_pairs = 0;
    for round in 0..8 * 8 * 9 * 8 {
        let lines = [round % 8, round / 8 % 8].map(|draws| Line([draws; 8].map(&mut word)));
        let masks = [round / 8 % 8, round % 8].map(&mut word);
        let block = |_| BitNumbers([[1; 8]; 2].map(|half| half.map(|draws| (word(draws) as u32).to_le_bytes())));
        let blocks = (0..round / 64 % 9).map(block).collect();
        disjoint_pairs += usize::from(on_every_path(&Operands { lines, masks, blocks }).1);
    }
    assert!((500..4_000).contains(&disjoint_pairs), "{disjoint_pairs}");
}

#[test]
fn a_prefetch_takes_any_address_and_changes_nothing() {
    let line = Line([7; 8]);
    [&raw const line, std::ptr::null(), std::ptr::without_provenance(usize::MAX)].into_iter().for_each(prefetch);
    assert_eq!(std::hint::black_box(line), Line([7; 8]));
}
