//! The `satsr` command, described in `docs/command-line.md`.

mod arguments;
mod check;
mod failure;
mod simplify;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::Request;
use failure::Failure;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = match arguments::parse() {
        Request::Check(request) => check::run(&request, &mut out),
        Request::Simplify(request) => simplify::run(&request, &mut out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell(failure);
            ExitCode::from(2)
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "satsr: {message}");
}
