//! `satsr simplify`: a TPTP problem in, an equivalent one out in which no clause simplifies another.

mod derivation;
mod fixpoint;
mod library;
mod long_clause;
mod memory;
mod output;
mod progress;
mod report;
mod state;

use std::env;
use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use satsr::text::PackedProblem;

use self::memory::Halt;
use self::progress::Progress;
use crate::arguments::Simplify;
use crate::failure::{Failure, Result};

pub fn run(request: &Simplify, out: &mut impl Write) -> Result<()> {
    let (start, mut progress) = (Instant::now(), Progress::reading(!request.quiet));
    let root = env::var_os("TPTP").filter(|root| !root.is_empty()).map(PathBuf::from);
    let problem = PackedProblem::open(&request.file, root.as_deref())?;
    let outcome = fixpoint::reach(&problem, request, &mut progress);
    progress.finish();
    let doing = if outcome.is_ok() { "printing" } else { "simplifying" };
    let printed = outcome.and_then(|outcome| {
        let ambiguous = output::write(&problem, &outcome.state, &mut progress, out)?;
        report::warn(&problem, ambiguous, outcome.counts.abandoned);
        if !request.quiet {
            report::summarise(&problem, &outcome.state, start.elapsed());
        }
        if request.statistics {
            report::count_calls(outcome.counts);
        }
        Ok(())
    });
    let cause = match printed {
        Ok(()) => return Ok(()),
        Err(Halt::Output(error)) => return Err(error.into()),
        Err(Halt::OutOfMemory) => "out of memory",
        Err(Halt::Library(ref error)) => error.message(),
    };
    Err(Failure::Input(problem.into_message(progress.clause, doing, cause)))
}
