//! The examples of the paper, with their constraints. Rows and columns count from 0 here, and from 1 there.

use satsr::text::{Names, Sharing};
use satsr::{Checker, Encoding, Engine, Explanation, Options, Rule, Term, Terms, Verdict, explain};

use crate::model::generate::Shape;
use crate::model::oracle::Truth;
use crate::model::random::Random;
use crate::model::tree::{build_clause, new_store, show};
use crate::model::verify::ENGINES;

/// The pairs of Figure 1.
const FIGURE: [[&str; 2]; 4] = [
    ["p(X1,X2) | p(f(X2),X3)", "p(g(Y1),c) | ~p(f(c),e)"],
    ["p(X1) | q(X2)", "~p(Y) | ~q(c)"],
    ["p(X1) | q(X1,X2) | ~p(X2)", "~p(Y) | q(Y,Y)"],
    ["p(X1) | q(X2) | r(X3)", "~p(Y1) | q(c)"],
];

struct Example {
    terms: Terms,
    names: Names,
    explanation: Explanation,
    verdict: Verdict,
    substitution: Vec<(u32, Term)>,
}

impl Example {
    fn new(pair: [&str; 2], engine: Engine) -> Self {
        let (terms, mut names, options) = (Terms::new().unwrap(), Names::default(), Options::default().engine(engine));
        let [side, main] = pair.map(|text| names.parse_clause(&terms, text).unwrap());
        let (verdict, witness) = Checker::new().unwrap().witness(&terms, &side, &main, Rule::Both, &options).unwrap();
        let explanation = explain(&terms, &side, &main, engine).unwrap();
        Self { terms, names, explanation, verdict, substitution: witness.unwrap_or_default().substitution }
    }

    fn spell(&self, substitution: &[(u32, Term)]) -> String {
        let binding = |&(variable, term): &(u32, Term)| {
            let term = self.names.term_to_text(&self.terms, term, Sharing::None).unwrap();
            format!("{}={term}", self.names.variable_name(variable))
        };
        substitution.iter().map(binding).collect::<Vec<_>>().join(" ")
    }
}

/// Compares the clauses of an encoding with `expected`, in any order.
fn assert_constraints(encoding: &Encoding, expected: &[&str]) {
    let literal = |&number: &i32| {
        format!("{}{}", if number < 0 { "¬" } else { "" }, encoding.variables[number.unsigned_abs() as usize - 1])
    };
    let spell = |clause: &satsr::NamedClause| {
        format!("{}: {}", clause.constraint, clause.literals.iter().map(literal).collect::<Vec<_>>().join(" "))
    };
    let (mut found, mut expected) = (encoding.clauses.iter().map(spell).collect::<Vec<_>>(), expected.to_vec());
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// By truth table. Bit `i` of a model is variable `i + 1`.
fn models(encoding: &Encoding, without: &str) -> Vec<u32> {
    let satisfies = |model: &u32| {
        let is_true = |&number: &i32| (model >> (number.abs() - 1) & 1 == 1) == (number > 0);
        encoding
            .clauses
            .iter()
            .all(|clause| clause.constraint.ends_with(without) || clause.literals.iter().any(is_true))
    };
    (0..1 << encoding.variables.len()).filter(satisfies).collect()
}

const NOTHING: &str = "no constraint";

#[test]
fn the_first_pair_is_resolved_under_the_given_substitution() {
    for engine in ENGINES {
        let example = Example::new(FIGURE[0], engine);
        assert_eq!(example.verdict, Verdict::Resolved(1));
        assert_eq!(example.spell(&example.substitution), "X1=g(Y1) X2=c X3=e");
    }
}

#[test]
fn the_match_matrix_of_the_first_pair() {
    let example = Example::new(FIGURE[0], Engine::Direct);
    let cells = example.explanation.matches.iter();
    let cells: Vec<_> =
        cells.map(|cell| (cell.row, cell.column, cell.positive, example.spell(&cell.substitution))).collect();
    // The paper's matrix misprints the last one; its constraints have it right.
    let expected = [(0, 0, true, "X1=g(Y1) X2=c"), (0, 1, false, "X1=f(c) X2=e"), (1, 1, false, "X2=c X3=e")];
    assert_eq!(cells, expected.map(|(row, column, positive, text)| (row, column, positive, text.to_owned())));
    assert!(example.explanation.subsumption_pruned && !example.explanation.resolution_pruned);
    assert_eq!(example.explanation.empty_row, None);
}

#[test]
fn the_direct_encoding_of_the_first_pair() {
    let encoding = Example::new(FIGURE[0], Engine::Direct).explanation.resolution;
    assert_eq!((encoding.name, encoding.variables.join(" ").as_str()), ("direct", "b⁺0,0 b⁻0,1 b⁻1,1"));
    let expected = [
        "substitution compatibility: ¬b⁺0,0 ¬b⁻0,1",
        "substitution compatibility: ¬b⁻0,1 ¬b⁻1,1",
        "existence: b⁻0,1 b⁻1,1",
        "completeness: b⁺0,0 b⁻0,1",
        "completeness: b⁻1,1",
    ];
    assert_constraints(&encoding, &expected);
    assert_eq!(models(&encoding, NOTHING), [0b101]);
}

#[test]
fn the_indirect_encoding_of_the_first_pair() {
    let encoding = Example::new(FIGURE[0], Engine::Indirect).explanation.resolution;
    assert_eq!((encoding.name, encoding.variables.join(" ").as_str()), ("indirect", "b⁺0,0 b⁻0,1 b⁻1,1 c1"));
    let expected = [
        "substitution compatibility: ¬b⁺0,0 ¬b⁻0,1",
        "substitution compatibility: ¬b⁻0,1 ¬b⁻1,1",
        "structurality: ¬c1 b⁻0,1 b⁻1,1",
        "structurality: c1 ¬b⁻0,1",
        "structurality: c1 ¬b⁻1,1",
        "revised existence: c1",
        "revised completeness: b⁺0,0 b⁻0,1",
        "revised completeness: b⁻1,1",
    ];
    assert_constraints(&encoding, &expected);
    assert_eq!(models(&encoding, NOTHING), [0b1101]);
}

/// No rule applies, and `constraint` is the reason.
fn assert_violates(pair: [&str; 2], constraint: &str) {
    for engine in ENGINES {
        let Example { verdict, explanation, .. } = Example::new(pair, engine);
        assert_eq!(verdict, Verdict::None);
        assert_eq!(models(&explanation.resolution, NOTHING), []);
        assert_ne!(models(&explanation.resolution, constraint), []);
    }
}

#[test]
fn the_second_pair_violates_uniqueness() {
    assert_violates(FIGURE[1], "uniqueness");
}

#[test]
fn the_third_pair_violates_coherence() {
    assert_violates(FIGURE[2], "coherence");
}

#[test]
fn the_fourth_pair_is_pruned() {
    let Example { verdict, explanation, .. } = Example::new(FIGURE[3], Engine::Direct);
    assert!(explanation.subsumption_pruned && explanation.resolution_pruned);
    assert_eq!((verdict, explanation.empty_row), (Verdict::None, Some(2)));
}

/// As printed, the direct formula only ranges over later rows, and lets this pair through.
#[test]
fn uniqueness_covers_matches_that_cross() {
    assert_violates(["q(X) | r(Y)", "~r(c) | ~q(d)"], "uniqueness");
}

#[test]
fn subsumption_conserves_multiplicity() {
    let encoding = Example::new(["q(X) | q(Y)", "q(c) | r"], Engine::Direct).explanation.subsumption;
    let expected = ["completeness: b⁺0,0", "completeness: b⁺1,0", "multiplicity conservation: ¬b⁺0,0 ¬b⁺1,0"];
    assert_constraints(&encoding, &expected);
}

#[test]
fn an_encoding_has_a_model_exactly_if_its_rule_applies() {
    let (terms, mut compared) = (new_store(), 0);
    for seed in 0..1500 {
        let mut random = Random::seeded(seed);
        let (side, main) = random.pick(&[Shape::tiny(), Shape::equational(), Shape::sorted()]).pair(&mut random);
        let (truth, engine) = (Truth::of(&side, &main).unwrap(), random.pick(&ENGINES));
        let found = explain(&terms, &build_clause(&terms, &side), &build_clause(&terms, &main), engine).unwrap();
        let context = format!("{engine:?}: {}, {}", show(&side), show(&main));
        assert!(!(truth.subsumed && found.subsumption_pruned), "{context}");
        assert!(!(found.resolution_pruned || found.empty_row.is_some()) || truth == Truth::default(), "{context}");
        if found.resolution.variables.len() <= 12 {
            assert_eq!(models(&found.subsumption, NOTHING).is_empty(), !truth.subsumed, "{context}");
            assert_eq!(models(&found.resolution, NOTHING).is_empty(), truth.cuts.is_empty(), "{context}");
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}
