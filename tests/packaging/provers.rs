//! Builds of the mock provers of `tests/hooks`, once they are hooked. A mock lacks the headers that an adapter needs, so
//! the C example stands in for the prover, and the adapter's source is only looked for.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::routes::{C_EXAMPLE_OUTPUT, SHARED_BUILD, assignment, configure, install_with_make};
use crate::shell::{Run, Scratch, checkout, command};

/// A copy of the mock, hooked by the command of the satsr in `home`.
fn hooked(mock: &str, home: &Path, scratch: &Path) -> PathBuf {
    command("cp").arg("-R").arg(checkout().join("tests/hooks/mocks").join(mock)).arg(scratch).run();
    fs::copy(checkout().join("examples/c/check.c"), scratch.join("main.c")).unwrap();
    for action in ["add", "check"] {
        command(home.join("integrations/hooks.py")).arg(action).arg(scratch.join(mock)).run();
    }
    scratch.join(mock)
}

/// Installs satsr, moves it, and returns the folder that takes the place of a checkout.
fn installed(scratch: &Path) -> PathBuf {
    install_with_make(&scratch.join("prefix"));
    fs::rename(scratch.join("prefix"), scratch.join("moved prefix")).unwrap();
    scratch.join("moved prefix/share/satsr")
}

fn without_cargo<'a>(command: &'a mut Command, scratch: &Path) -> &'a mut Command {
    fs::write(scratch.join("cargo"), "#!/bin/sh\nexit 1\n").unwrap();
    fs::set_permissions(scratch.join("cargo"), fs::Permissions::from_mode(0o755)).unwrap();
    command.env_remove("CARGO").env("PATH", format!("{}:{}", scratch.display(), env::var("PATH").unwrap()))
}

fn try_e(home: &Path, make: &mut Command, scratch: &Path) {
    let folder = hooked("e", home, scratch).join("CLAUSES");
    // Each of the adapter's objects is then the list of the files that it includes.
    make.current_dir(&folder).args(["MAIN=../../main.c", "CPPFLAGS=-M -MG"]).run();
    assert_eq!(command(folder.join("prover")).run(), C_EXAMPLE_OUTPUT);
    let objects = fs::read_to_string(folder.join("mock.a")).unwrap();
    assert_eq!(objects, "one.o two.o satsr_subsumption.o satsr_translator.o\n");
    let included = fs::read_to_string(folder.join("satsr_subsumption.o")).unwrap();
    assert!(included.contains("include/satsr.h") && included.contains("common/satsr_shadow.h"), "{included}");
}

#[test]
#[cfg_attr(any(missing = "make", missing = "python3"), ignore = "needs make and python3")]
fn e_has_a_checkout_build_its_library() {
    let mut make = command("make");
    make.arg(format!("TARGET_DIR={SHARED_BUILD}"));
    try_e(checkout(), &mut make, &Scratch::new());
}

#[test]
#[cfg_attr(any(missing = "make", missing = "python3"), ignore = "needs make and python3")]
fn e_needs_no_cargo_with_an_installed_satsr() {
    let scratch = Scratch::new();
    try_e(&installed(&scratch), without_cargo(&mut command("make"), &scratch), &scratch);
}

#[test]
#[cfg_attr(
    any(missing = "cmake", missing = "make", missing = "c++", missing = "python3"),
    ignore = "needs cmake, make, c++ and python3"
)]
fn vampire_needs_no_cargo_with_an_installed_satsr() {
    let scratch = Scratch::new();
    let (source, folder) = (hooked("vampire", &installed(&scratch), &scratch), scratch.join("build"));
    without_cargo(&mut configure(&source, &folder), &scratch).arg(assignment("-DMAIN", &scratch.join("main.c"))).run();
    without_cargo(&mut command("cmake"), &scratch).arg("--build").arg(&folder).run();
    assert_eq!(command(folder.join("prover")).run(), C_EXAMPLE_OUTPUT);
}
