//! What a run says on standard error.

use std::time::Duration;

use satsr::text::PackedProblem;

use super::library::Counts;
use super::state::{State, is_negated_conjecture};
use crate::message::tell;

/// `ambiguous` is a parent's name that several clauses have, and `abandoned` counts the queries that were cut short.
pub fn warn(problem: &PackedProblem, ambiguous: Option<&str>, abandoned: usize) {
    problem.warnings().iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    if problem.is_empty() {
        tell(
            "warning: the problem is empty: it holds no clause, so a prover will call the output satisfiable. \
             If a clausifier was to write it, that may have failed; `set -o pipefail` makes a pipeline say so",
        );
    }
    if let Some(name) = ambiguous {
        tell(format_args!("warning: an inference names the parent {name:.60}, but several clauses have that name"));
    }
    if abandoned > 0 {
        let queries = counted(abandoned, "query", "queries");
        tell(format_args!("warning: the budget ran out in {queries}, so some simplifications may be missing"));
    }
}

pub fn summarise(problem: &PackedProblem, state: &State, time: Duration) {
    let (read, kept) = (problem.len(), state.survivors().count());
    let shortened = state.survivors().filter(|&clause| state.is_shortened(clause)).count();
    let cuts = state.survivors().map(|clause| problem.literals(clause).len() - state.literals(clause).len()).sum();
    tell(format_args!(
        "{} read, {kept} kept, {} subsumed, {shortened} shortened by {}, in {:.2} s",
        counted(read, "clause", "clauses"),
        read - kept,
        counted(cuts, "literal", "literals"),
        time.as_secs_f64(),
    ));
    if state.survivors().any(|clause| problem.takes_part(clause) && state.literals(clause).is_empty()) {
        tell("the result holds the empty clause, so the problem is unsatisfiable");
    } else if !state.survivors().any(|clause| state.clauses[clause].is_goal)
        && (0..read).any(|clause| is_negated_conjecture(problem.role(clause)))
    {
        tell("no negated conjecture is left: the other clauses imply them all");
    }
}

pub fn count_calls(Counts { calls, literals, .. }: Counts) {
    tell(format_args!("checks and queries: {calls}, on clauses with a total of {literals} literals"));
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
