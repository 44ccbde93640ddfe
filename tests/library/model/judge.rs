//! Holds the library's answers about one pair against the oracle.

use std::collections::{BTreeMap, BTreeSet};

use satsr::{Checker, Clause, Engine, Options, Rule, Terms, VectorPath, Verdict, Witness};

use super::oracle::Truth;
use super::random::Random;
use super::tree::{Lit, Tree, build_clause, flatten, show};

pub const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Direct, Engine::Indirect];

/// `options` on each vector path that this processor has.
pub fn on_each_path(options: Options) -> impl Iterator<Item = Options> {
    let paths = [VectorPath::Portable, VectorPath::Avx2, VectorPath::Avx512];
    paths.into_iter().filter_map(move |path| options.vector_path(path).ok())
}

/// Asks every rule of every engine on every path. Where the oracle gives up, the engines must still agree with each
/// other and have witnesses. Returns the oracle's findings.
pub fn judge_pair(
    terms: &Terms,
    checker: &mut Checker,
    random: &mut Random,
    (side, main): (&[Lit], &[Lit]),
) -> Option<Truth> {
    let truth = Truth::of(side, main);
    let (side_ids, flat) = (build_clause(terms, side), flatten(main));
    let pair = || format!("\nside: {}\nmain: {}\n{truth:?}", show(side), show(main));
    // Before the main premise is built, so that some of its terms are not in the store.
    let from_flat = checker.check(terms, &side_ids, Clause::Flat(&flat), Rule::Both, &Options::default()).unwrap();
    assert!(truth.iter().all(|truth| truth.verdicts(Rule::Both).contains(&from_flat)), "{from_flat:?}{}", pair());
    let main_ids = build_clause(terms, main);

    let mut positions: Vec<_> = truth.iter().flat_map(|truth| truth.cuts.iter().copied().take(2)).collect();
    positions.extend((0..main.len().min(2)).map(|_| random.below(main.len())));
    let at_positions = positions.into_iter().map(Rule::ResolutionAt);
    for rule in [Rule::Both, Rule::Subsumption, Rule::Resolution].into_iter().chain(at_positions) {
        let mut kinds = Vec::new();
        for engine in ENGINES {
            let options = Options::default().engine(engine).share_match_set(random.percent(80));
            let (verdict, witness) = checker.witness(terms, &side_ids, &main_ids, rule, &options).unwrap();
            let context = || format!("{engine:?} says {verdict:?} to {rule:?}{}", pair());
            assert!(truth.iter().all(|truth| truth.verdicts(rule).contains(&verdict)), "{}", context());
            if let Err(fault) = check_witness(terms, (side, main), verdict, witness.as_ref()) {
                panic!("{fault}: {witness:?}\n{}", context());
            }
            for options in on_each_path(options) {
                let again = checker.check(terms, &side_ids, &main_ids, rule, &options).unwrap();
                assert_eq!(again, verdict, "with {options:?}, {}", context());
            }
            let limited = options.budget(1 << random.below(12));
            let hurried = checker.check(terms, &side_ids, &main_ids, rule, &limited).unwrap();
            assert!(hurried == verdict || hurried == Verdict::Unknown, "{hurried:?} on a budget, {}", context());
            kinds.push(std::mem::discriminant(&verdict));
        }
        assert!(kinds.iter().all(|kind| *kind == kinds[0]), "the engines disagree on {rule:?}{}", pair());
    }
    truth
}

/// Applies the witness, and compares the result with the definition of the verdict.
pub fn check_witness(
    terms: &Terms,
    (side, main): (&[Lit], &[Lit]),
    verdict: Verdict,
    witness: Option<&Witness>,
) -> Result<(), &'static str> {
    let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    let (cut, witness) = match (verdict, witness) {
        (Verdict::None, None) => return Ok(()),
        (Verdict::Subsumed, Some(witness)) => (None, witness),
        (Verdict::Resolved(cut), Some(witness)) => (Some(cut), witness),
        _ => return Err("the verdict and the witness do not go together"),
    };
    require(witness.positions.len() == side.len() && witness.swapped.len() == side.len(), "wrong length")?;
    require(witness.substitution.is_sorted_by(|one, next| one.0 < next.0), "σ is out of order")?;
    let sigma: BTreeMap<_, _> =
        witness.substitution.iter().map(|&(variable, term)| (variable, Tree::read(terms, term))).collect();
    let mut variables = BTreeSet::new();
    for (row, literal) in side.iter().enumerate() {
        let mut image = literal.apply(&mut |variable| {
            variables.insert(variable);
            sigma.get(&variable).cloned().unwrap_or(Tree::Variable(variable))
        });
        if witness.swapped[row] {
            image = image.swapped().ok_or("a literal that is not symmetric is swapped")?;
        }
        if Some(witness.positions[row]) == cut {
            image = image.complement();
        }
        require(main.get(witness.positions[row]) == Some(&image), "a literal does not land where it is said to")?;
    }
    require(variables.iter().eq(sigma.keys()), "σ does not bind exactly the variables of the side premise")?;
    let reached: BTreeSet<_> = witness.positions.iter().collect();
    match cut {
        None => require(reached.len() == side.len(), "two literals share a position"),
        Some(cut) => require(reached.contains(&cut), "no literal lands on the cut"),
    }
}
