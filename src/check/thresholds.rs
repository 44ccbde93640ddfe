//! Where one method of `auto` gives way to another. Tests lower these, so that small pairs change hands.

#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// The most steps that the search gets once its first allowance is used up.
    pub(super) most_further_steps: usize,
    /// The steps of propagation's first time slice on a pair, and the further ones for each match.
    pub(super) first_slice: u64,
    pub(super) steps_for_each_match: u64,
    /// The most entries in any one array of propagation, and in the one that it can do without.
    pub(super) most_table_entries: usize,
    pub(super) most_supports: usize,
    /// Projections are shared only beyond this many, since one that mixes unrelated values misleads counting.
    pub(super) unshared_projections: usize,
    /// In a clique of this many variables that must differ, arc consistency costs far more than it adds to counting.
    pub(super) smallest_lazy_clique: usize,
    /// The most matches and bindings, together, that the solver is given. Each takes it about 30 bytes.
    pub(super) largest_match_set: usize,
}

impl Thresholds {
    pub(super) const USUAL: Self = Self {
        most_further_steps: usize::MAX,
        first_slice: 1 << 20,
        steps_for_each_match: 64,
        most_table_entries: 1 << 24,
        most_supports: 1 << 22,
        unshared_projections: 32,
        smallest_lazy_clique: 12,
        largest_match_set: 6_000_000,
    };
}
