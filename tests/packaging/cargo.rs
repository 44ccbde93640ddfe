//! What cargo gives by itself.

use std::fs;
use std::process::Command;

use crate::inspect::{dynamic_entries, loads_satsr};
use crate::routes::{C_EXAMPLE_OUTPUT, SHARED_BUILD};
use crate::shell::{Run, Scratch, checkout, command};

fn cargo(subcommand: &str, target_dir: &str) -> Command {
    let mut cargo = command(env!("CARGO"));
    cargo.current_dir(checkout()).arg(subcommand).arg("--target-dir");
    cargo.arg(checkout().join(SHARED_BUILD).join(target_dir));
    cargo
}

/// Make never touches this folder, so the versioned name can only come from the build script.
#[test]
fn a_program_runs_against_the_output_folder_of_cargo() {
    cargo("build", "plain").args(["--lib", "--no-default-features"]).run();
    let (scratch, output) = (Scratch::new(), checkout().join(SHARED_BUILD).join("plain/debug"));
    let program = scratch.join("check");
    let mut cc = command("cc");
    cc.current_dir(checkout()).args(["-Iinclude", "examples/c/check.c", "-L"]).arg(&output).arg("-lsatsr");
    cc.args(["-Xlinker", "-rpath", "-Xlinker"]).arg(&output).arg("-o").arg(&program).run();
    assert!(loads_satsr(&program));
    assert_eq!(command(program).run(), C_EXAMPLE_OUTPUT);
}

#[test]
fn the_shared_library_of_a_dependent_crate_does_not_get_our_soname() {
    let scratch = Scratch::new();
    let manifest = format!(
        "[package]\nname = 'dependent'\nedition = '2024'\n[workspace]\n\
         [lib]\npath = 'lib.rs'\ncrate-type = ['cdylib']\n\
         [dependencies]\nsatsr = {{ path = {:?}, default-features = false }}\n",
        checkout()
    );
    fs::write(scratch.join("Cargo.toml"), manifest).unwrap();
    fs::write(scratch.join("lib.rs"), "pub use satsr::Terms;").unwrap();
    fs::copy(checkout().join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();
    cargo("build", "dependent").arg("--offline").current_dir(&*scratch).run();
    let library = checkout().join(SHARED_BUILD).join("dependent/debug/libdependent.so");
    assert!(dynamic_entries(&library, "SONAME").iter().all(|name| !name.contains("satsr")));
}

#[test]
fn the_packaged_crate_builds_and_has_what_c_projects_need() {
    // Cargo unpacks the crate and builds it. That only needs the network if a dependency is not yet on this machine.
    let (succeeded, log) = cargo("package", "crate").args(["--allow-dirty", "--offline"]).attempt();
    let log = if succeeded { log } else { cargo("package", "crate").arg("--allow-dirty").run() };
    assert!(log.contains("Verifying satsr"), "{log}");
    let unpacked = checkout().join(SHARED_BUILD).join(concat!("crate/package/satsr-", env!("CARGO_PKG_VERSION")));
    let cmake_files = checkout().join("cmake").read_dir().unwrap();
    let cmake_files = cmake_files.map(|file| format!("cmake/{}", file.unwrap().file_name().display()));
    let others = ["CMakeLists.txt", "Makefile", "Cargo.lock", "include/satsr.h", "include/satsr.hpp"];
    for file in others.into_iter().chain(["LICENSE-APACHE", "LICENSE-MIT"]).map(String::from).chain(cmake_files) {
        assert!(unpacked.join(&file).is_file(), "the crate lacks {file}");
    }
}
