//! Seeded clauses over so few symbols that the rules often apply.

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    /// Up to `most` literals, whose arguments are drawn from `terms`.
    pub fn clause(&mut self, least: usize, most: usize, terms: &[&str]) -> String {
        let length = least + self.below(most - least + 1);
        (0..length).map(|_| self.literal(terms)).collect::<Vec<_>>().join(" | ")
    }

    fn literal(&mut self, terms: &[&str]) -> String {
        let (one, other) = (terms[self.below(terms.len())], terms[self.below(terms.len())]);
        let sign = ["", "~"][self.below(2)];
        match self.below(6) {
            0 | 1 => format!("{sign}p({one})"),
            2 => format!("{sign}q({one})"),
            3 | 4 => format!("{sign}r({one},{other})"),
            _ => format!("{sign}{one} = {other}"),
        }
    }
}
