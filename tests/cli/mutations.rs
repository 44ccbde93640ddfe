//! Problems with seeded mistakes: each is refused with a location, or printed so that it reads back the same.

use std::fs;

use satsr::Terms;
use satsr::text::{Language, Names, PackedProblem, Problem, Sharing};

use crate::random::Random;
use crate::run::problems;

const CLAUSES: &str = "tff ( l , type , list : $tType > $tType ) .
    tff ( n , type , cons : !> [ A : $tType ] : ( ( A * list ( A ) ) > list ( A ) ) ) .
    tff ( h , type , has : !> [ A : $tType ] : ( A > $o ) ) . tff ( v , type , v : $array ( $int , $rat ) ) .
    tff ( a , axiom , ! [ A : $tType , X : A , L : list ( A ) ] : ( ~ has ( A , X ) | cons ( A , X , L ) != L ) ) .
    cnf ( b , axiom , ~ has ( list ( B ) , X ) | X = Y | $less ( $quotient ( 1 , 2 ) , $select ( v , N ) ) ) .
    fof ( c , lemma , ! [ X ] : ( ~ ( ( X ) = f ( X ) ) | $false | p ( @1 ( f ( X ) ) , @1 ) ) , file ( f , [ c ] ) ) .
    tcf ( d , plain , ! [ N : $int ] : $ite ( q , N , 1 ) = $sum ( N , M ) | ~ q ) .";

fn mutated(random: &mut Random) -> String {
    let mut tokens: Vec<_> = CLAUSES.split_whitespace().collect();
    for _ in 0..=random.below(2) {
        let (position, other) = (random.below(tokens.len()), tokens[random.below(tokens.len())]);
        match random.below(4) {
            0 => drop(tokens.remove(position)),
            1 => tokens.insert(position, other),
            _ => tokens[position] = other,
        }
    }
    tokens.join(" ")
}

/// The problem with those literals of each clause that `stays` accepts.
fn printed(problem: &PackedProblem, mut stays: impl FnMut() -> bool) -> String {
    let mut text: String = problem.declarations().collect();
    for clause in 0..problem.len() {
        let kept: Vec<_> = (0..problem.literals(clause).len() as u16).filter(|_| stays()).collect();
        let mut formula = String::new();
        let language = problem.write_formula(clause, &kept, &mut formula).unwrap();
        text += &format!("{language}({}, {}, {formula}).\n", problem.name(clause), problem.role(clause));
    }
    text
}

#[test]
fn a_mutated_problem_is_refused_or_reads_back() {
    let (mut random, mut accepted) = (Random(5), 0);
    let read = |text: &str| PackedProblem::read("text", text.as_bytes(), None);
    for _ in 0..10_000 {
        let text = mutated(&mut random);
        let problem = match read(&text) {
            Ok(problem) => problem,
            Err(error) => {
                assert!(error.message().starts_with("text:1:"), "{error}\n{text}");
                continue;
            }
        };
        accepted += 1;
        let part = printed(&problem, || random.below(3) > 0);
        let again = read(&part).unwrap_or_else(|error| panic!("{error}\n{text}\n{part}"));
        assert_eq!(printed(&again, || true), part);
        // Part of a clause whose sorts were known must still tell them.
        assert!((0..problem.len()).all(|clause| again.takes_part(clause) || !problem.takes_part(clause)), "{part}");
    }
    assert!(accepted > 300, "only {accepted} were accepted");
}

#[test]
fn the_plain_problem_has_the_callers_own_symbols() {
    let text = fs::read(problems().join("languages.p")).unwrap();
    let (terms, mut names) = (Terms::new().unwrap(), Names::default());
    let problem = Problem::read("languages", &text[..], None, &terms, &mut names).unwrap();
    let (chorus, song) = (&problem.clauses[3], &problem.clauses[4]);
    assert_eq!((chorus.language, chorus.takes_part, song.takes_part), (Language::Tff, true, false));
    let (variable, sort) = &chorus.quantified.as_ref().unwrap()[0];
    assert_eq!((&*names.variable_name(*variable), sort.as_str()), ("B", "bird"));
    let text = |clause| names.clause_to_text(&terms, clause, Sharing::None).unwrap();
    assert_eq!(text(&chorus.literals), "~dawn | ~sleeps(tom) | sings(B)");
    assert_eq!(text(&chorus.comparable), "~dawn | ~sleeps(tom) | sings(X0)");
    assert_eq!((problem.declarations.len(), problem.warnings.len()), (3, 0));
}
