//! `satsr simplify`: a TPTP problem in, an equivalent one out in which no clause simplifies another.

mod derivation;
mod fixpoint;
mod output;
mod progress;

use std::env;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use satsr::Terms;
use satsr::text::{Names, Problem};

use self::fixpoint::Outcome;
use self::progress::Progress;
use crate::arguments::Simplify;
use crate::failure::Result;
use crate::tell;

pub fn run(request: &Simplify, out: &mut impl Write) -> Result<()> {
    let (start, terms, mut names) = (Instant::now(), Terms::new()?, Names::default());
    let root = env::var_os("TPTP").filter(|root| !root.is_empty()).map(PathBuf::from);
    let mut progress = Progress::reading(!request.quiet);
    let problem = Problem::open(&request.file, root.as_deref(), &terms, &mut names)?;
    let outcome = fixpoint::reach(&terms, &problem.clauses, &request.method, &mut progress)?;
    drop(progress);

    let ambiguous = output::write(&terms, &names, &problem, &outcome, out)?;
    out.flush()?;
    if problem.clauses.is_empty() {
        tell("warning: the problem is empty: it holds no clause");
    }
    if let Some(name) = ambiguous {
        tell(format_args!("warning: an inference names the parent {name}, but several clauses have that name"));
    }
    if outcome.abandoned > 0 {
        let queries = counted(outcome.abandoned, "query", "queries");
        tell(format_args!("warning: the budget ran out in {queries}, so some simplifications may be missing"));
    }
    if !request.quiet {
        summarise(&outcome, start.elapsed());
    }
    Ok(())
}

fn summarise(outcome: &Outcome, time: Duration) {
    let (read, kept) = (outcome.clauses.len(), outcome.survivors().count());
    let shortened = outcome.survivors().filter(|(_, clause)| !clause.cuts.is_empty());
    let (shortened, cuts) = shortened.fold((0, 0), |(count, cuts), (_, clause)| (count + 1, cuts + clause.cuts.len()));
    tell(format_args!(
        "{} read, {kept} kept, {} subsumed, {shortened} shortened by {}, in {:.2} s",
        counted(read, "clause", "clauses"),
        read - kept,
        counted(cuts, "literal", "literals"),
        time.as_secs_f64(),
    ));
    if outcome.survivors().any(|(_, clause)| clause.is_asserted && clause.literals.is_empty()) {
        tell("the result holds the empty clause, so the problem is unsatisfiable");
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
