//! Choices, from a seed or from a fuzzer's bytes.

pub struct Random<'a> {
    state: u64,
    script: &'a [u8],
}

impl<'a> Random<'a> {
    pub fn seeded(seed: u64) -> Self {
        Self::scripted(seed, &[])
    }

    /// Takes one choice from each byte of `script`, and the rest from the seed.
    pub fn scripted(seed: u64, script: &'a [u8]) -> Self {
        Self { state: seed, script }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        if bound <= 256
            && let Some(&byte) = self.script.split_off_first()
        {
            return usize::from(byte) % bound;
        }
        // SplitMix64.
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn within(&mut self, range: &std::ops::RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}
