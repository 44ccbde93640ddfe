//! Holds the library's answers about one pair, or one clause, against the oracle.

use satsr::{Checker, Clause, Condensation, Engine, Options, Rule, Terms, VectorPath, Verdict, Witness};

use super::evidence::{Checked, Evidence, require};
use super::oracle::Truth;
use super::random::Random;
use super::tree::{Lit, build_clause, flatten, show};

pub const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Direct, Engine::Indirect];

/// `options` on each vector path that this processor has.
pub fn on_each_path(options: Options) -> impl Iterator<Item = Options> {
    let paths = [VectorPath::Portable, VectorPath::Avx2, VectorPath::Avx512];
    paths.into_iter().filter_map(move |path| options.vector_path(path).ok())
}

/// Asks every rule of every engine on every path. Where the oracle gives up, the engines must still agree with each
/// other and have witnesses. Returns the oracle's findings.
pub fn verify_pair(terms: &Terms, checker: &mut Checker, random: &mut Random, pair: (&[Lit], &[Lit])) -> Option<Truth> {
    verify_engines(&ENGINES, terms, checker, random, pair)
}

/// [`verify_pair`] for some engines. The paper's are exponential on interchangeable literals.
pub fn verify_engines(
    engines: &[Engine],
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
    for rule in [Rule::Both, Rule::Subsumption, Rule::SetSubsumption, Rule::Resolution].into_iter().chain(at_positions)
    {
        let mut kinds = Vec::new();
        for &engine in engines {
            let options = Options::default().engine(engine).share_match_set(random.percent(80));
            let (verdict, witness) = checker.witness(terms, &side_ids, &main_ids, rule, &options).unwrap();
            let context = || format!("{engine:?} says {verdict:?} to {rule:?}{}", pair());
            assert!(truth.iter().all(|truth| truth.verdicts(rule).contains(&verdict)), "{}", context());
            if let Err(fault) = check_witness(terms, (side, main), (rule, verdict), witness.as_ref()) {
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
    pair: (&[Lit], &[Lit]),
    (rule, verdict): (Rule, Verdict),
    witness: Option<&Witness>,
) -> Checked {
    match witness {
        Some(witness) => Evidence::read(terms, witness).check_verdict(pair, rule, verdict),
        None => require(verdict == Verdict::None, "the verdict has no witness"),
    }
}

/// Condenses with every engine, with and without a budget. Returns how many literals stay.
pub fn verify_condensation(terms: &Terms, checker: &mut Checker, random: &mut Random, clause: &[Lit]) -> usize {
    let (ids, mut answer, mut sizes) = (build_clause(terms, clause), Condensation::default(), Vec::new());
    for engine in ENGINES {
        let options = random.pick(&Vec::from_iter(on_each_path(Options::default().engine(engine))));
        for budget in [u64::MAX, 1 << random.below(14)] {
            checker.condense(terms, &ids, &options.budget(budget), &mut answer).unwrap();
            let context = || format!("{options:?}, budget {budget}: {answer:?}\nclause: {}", show(clause));
            assert!(answer.complete || budget != u64::MAX, "{}", context());
            let evidence = Evidence::read(terms, &answer.witness);
            if let Err(fault) = evidence.check_condensation(clause, &answer.kept, answer.complete) {
                panic!("{fault}, with {}", context());
            }
            sizes.extend(answer.complete.then_some(answer.kept.len()));
        }
    }
    assert!(sizes.iter().all(|&size| size == sizes[0]), "the engines keep {sizes:?} of {}", show(clause));
    sizes[0]
}
