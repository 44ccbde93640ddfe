//! An independent SAT solver must find `--dimacs` satisfiable exactly if `satsr` says that a rule applies.

use batsat::{BasicSolver, SolverInterface, lbool};

use crate::random::Random;
use crate::run::{check, check_json};

fn is_satisfiable(dimacs: &str) -> bool {
    let mut solver = BasicSolver::default();
    batsat::dimacs::parse(&mut dimacs.as_bytes(), &mut solver, true, false).unwrap();
    let declared = dimacs.lines().find_map(|line| line.strip_prefix("p cnf ")?.split(' ').next()?.parse().ok());
    assert!(solver.num_vars() <= declared.unwrap(), "{dimacs}");
    solver.solve_limited(&[]) == lbool::TRUE
}

/// Returns whether the rule applies.
fn agreed(side: &str, main: &str, rule: &str, engine: &str) -> bool {
    let options = ["--rule", rule, "--engine", engine];
    let applies = check_json(side, main, &options)["verdict"] != "none";
    let dimacs = check(side, main, &[&options[..], &["--dimacs"]].concat()).output();
    assert_eq!(is_satisfiable(&dimacs), applies, "{rule}, {engine}:\n{dimacs}");
    applies
}

#[test]
fn agrees_on_random_pairs() {
    let mut random = Random(6);
    for (rule, engine) in [
        ("both", "auto"),
        ("both", "indirect"),
        ("subsumption", "direct"),
        ("resolution", "direct"),
        ("resolution", "indirect"),
    ] {
        let mut applied = 0;
        for _ in 0..60 {
            let (side, main) = (random.clause(2, 3, &["X", "Y", "Z"]), random.clause(5, 9, &["a", "b", "X"]));
            applied += usize::from(agreed(&side, &main, rule, engine));
        }
        assert!((5..55).contains(&applied), "{rule} applies to {applied} of 60 pairs, which tests only one answer");
    }
}

#[test]
fn agrees_where_the_formula_is_degenerate_or_the_paper_is_wrong() {
    for engine in ["direct", "indirect"] {
        for (side, main, expected) in [
            ("$false", "$false", [true, true, false]),
            ("p", "$false", [false; 3]),
            ("p", "q", [false; 3]),
            ("q(X) | r(Y)", "~r(c) | ~q(d)", [false; 3]),
            ("q(X) | q(Y)", "~q(c)", [true, false, true]),
            ("q(X) | ~q(Y)", "q(c)", [false; 3]),
        ] {
            let found = ["both", "subsumption", "resolution"].map(|rule| agreed(side, main, rule, engine));
            assert_eq!(found, expected, "{side} and {main}");
        }
    }
}

#[test]
fn agrees_on_colouring_a_clique() {
    let edges = |prefix: &str, sign: &str, count: usize| {
        let pairs = (0..count).flat_map(|one| (0..count).map(move |other| (one, other)));
        let edges = pairs.filter(|(one, other)| one != other);
        edges.map(|(one, other)| format!("{sign}e({prefix}{one},{prefix}{other})")).collect::<Vec<_>>().join("|")
    };
    for engine in ["auto", "direct", "indirect"] {
        for (colours, expected) in [(3, false), (4, true)] {
            let (side, main) = (edges("X", "", 4) + "|goal", edges("c", "", colours) + "|~goal");
            assert_eq!(agreed(&side, &main, "both", engine), expected);
        }
    }
}
