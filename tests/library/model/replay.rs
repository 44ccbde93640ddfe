//! Replays a dump through the Rust API, as `sr_replay` does through the C ABI.

use std::collections::BTreeMap;

use satsr::text::{DumpReader, Expected, Names, Question, Statement};
use satsr::{Backward, Checker, ClauseSet, Directions, Options, Query, Rule, Terms, Verdict};

/// Panics at the first wrong answer, and returns the number of right ones.
pub fn replay(mut reader: DumpReader, options: Options) -> usize {
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let (mut sets, mut current, mut answers) = (BTreeMap::new(), 0, 0);
    while let Some(statement) = reader.next(&terms, &mut names).unwrap() {
        let set = sets.entry(current).or_insert_with(|| ClauseSet::new(&terms, Directions::Both));
        let is_right = match &statement {
            Statement::Pair { side, main, expected: Some(expected), question } => {
                let ask = |rule| checker.check(&terms, side, main, rule, &options).unwrap();
                Some(is_right_verdict(ask, expected, question, reader.is_recorded()))
            }
            Statement::Forward { clause, expected: Some(expected), question } => {
                let ask = |rule| {
                    let mut accept = |id, _| !question.except.contains(&id);
                    let mut query = Query::default().rule(rule).options(options).filter(&mut accept);
                    set.forward(&terms, &mut checker, clause, &mut query).unwrap().verdict
                };
                Some(is_right_verdict(ask, expected, question, reader.is_recorded()))
            }
            Statement::Backward { clause, expected: Some((subsumed, resolved)), question } => {
                let (mut answer, mut accept) = (Backward::default(), |id, _| !question.except.contains(&id));
                let mut query = Query::default().rule(question.rule).options(options).filter(&mut accept);
                set.backward(&terms, &mut checker, clause, &mut query, &mut answer).unwrap();
                let listed = |hit: &&satsr::Hit| {
                    (if hit.verdict == Verdict::Subsumed { subsumed } else { resolved }).binary_search(&hit.id).is_ok()
                };
                let found = answer.hits.iter().filter(listed).count();
                Some(found == subsumed.len() + resolved.len() && (question.incomplete || found == answer.hits.len()))
            }
            Statement::Insert { id, clause } => set.insert(&terms, *id, clause).map(|()| None).unwrap(),
            Statement::Remove { id } => set.remove(*id).map(|()| None).unwrap(),
            Statement::Select { set } => {
                current = *set;
                None
            }
            Statement::Discard { set } => sets.remove(set).and(None),
            _ => panic!("line {} has no answer", reader.line()),
        };
        assert_ne!(is_right, Some(false), "line {} with {options:?}: {statement:?}", reader.line());
        answers += usize::from(is_right.is_some());
    }
    assert_eq!(reader.warning(), None);
    answers
}

fn is_right_verdict(
    mut ask: impl FnMut(Rule) -> Verdict,
    expected: &Expected,
    question: &Question,
    is_recorded: bool,
) -> bool {
    let verdict = ask(question.rule);
    let mut can_cut = |position| ask(Rule::ResolutionAt(position)) == Verdict::Resolved(position);
    match (expected, verdict) {
        (Expected::Unknown, _) | (Expected::None, Verdict::None) | (Expected::Subsumed, Verdict::Subsumed) => true,
        (Expected::Resolved(listed), Verdict::Resolved(cut)) => {
            listed.contains(&cut) || is_recorded && can_cut(cut) && can_cut(listed[0])
        }
        (Expected::Resolved(listed), Verdict::Subsumed) => question.incomplete && can_cut(listed[0]),
        _ => false,
    }
}
