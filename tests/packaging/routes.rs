//! The steps that a user takes: installing satsr, and building the examples against it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::inspect::loads_satsr;
use crate::shell::{Run, STRICT, checkout, command};

/// Cargo's folder for the builds that tests share. It is relative, as make cannot have spaces in the names of targets.
pub const SHARED_BUILD: &str = "target/packaging";

pub const C_EXAMPLE_OUTPUT: &str = "cut literal 0, leaving q(c) | r\n";

const CPP_EXAMPLE_OUTPUT: &str = "\
1. p(X) | q(X): kept
2. q(a) | p(a) | s: subsumed by 1
3. ~p(c) | q(c) | r: shortened by 1
4. q(c) | r: kept
5. ~r: kept, shortens 4
6. q(c): kept
";

pub fn assignment(name: &str, path: &Path) -> String {
    format!("{name}={}", path.display())
}

pub fn fixture(name: &str) -> PathBuf {
    checkout().join("tests/packaging/fixtures").join(name)
}

pub fn make() -> Command {
    let mut make = command("make");
    make.current_dir(checkout()).arg(format!("TARGET_DIR={SHARED_BUILD}"));
    make
}

pub fn install_with_make(prefix: &Path) {
    make().arg("install").arg(assignment("PREFIX", prefix)).run();
}

pub fn configure(source: &Path, build: &Path) -> Command {
    let mut cmake = command("cmake");
    cmake.arg("-S").arg(source).arg("-B").arg(build).args(["-Werror=dev", "-Werror=deprecated"]);
    cmake
}

pub fn use_shared_build() -> String {
    assignment("-DSATSR_CARGO_TARGET_DIR", &checkout().join(SHARED_BUILD))
}

pub fn build(folder: &Path) -> String {
    command("cmake").arg("--build").arg(folder).args(["--parallel", "2"]).run()
}

/// Leaves nothing but the prefix.
pub fn install_with_cmake(prefix: &Path, library_folder: &str) {
    let folder = prefix.with_extension("build");
    configure(checkout(), &folder)
        .arg(use_shared_build())
        .arg(format!("-DCMAKE_INSTALL_LIBDIR={library_folder}"))
        .run();
    build(&folder);
    command("cmake").arg("--install").arg(&folder).arg("--prefix").arg(prefix).run();
    fs::remove_dir_all(folder).unwrap();
}

fn copy_example(name: &str, files: [&str; 2], scratch: &Path) -> PathBuf {
    let copy = scratch.join(format!("{name} example"));
    fs::create_dir(&copy).unwrap();
    for file in files {
        fs::copy(checkout().join("examples").join(name).join(file), copy.join(file)).unwrap();
    }
    copy
}

fn run_both_ways(folder: &Path, name: &str, expected: &str) {
    for (program, is_shared) in [(folder.join(name), true), (folder.join(format!("{name}-static")), false)] {
        assert_eq!(command(&program).current_dir("/").run(), expected);
        assert_eq!(loads_satsr(&program), is_shared, "{}", program.display());
    }
}

/// Builds `examples/c` with its Makefile and pkg-config, and runs it.
pub fn try_c_example(scratch: &Path, library_folder: &Path) {
    let example = copy_example("c", ["Makefile", "check.c"], scratch);
    let flags = format!("CFLAGS=-std=c99 -pedantic {}", STRICT.join(" "));
    command("make").arg(flags).current_dir(&example).env("PKG_CONFIG_PATH", library_folder.join("pkgconfig")).run();
    run_both_ways(&example, "check", C_EXAMPLE_OUTPUT);
}

/// Builds `examples/cpp` in `scratch/build` and runs it. Returns what the build printed.
pub fn try_cpp_example(scratch: &Path, options: &[&str]) -> String {
    let (example, folder) = (copy_example("cpp", ["CMakeLists.txt", "simplify.cpp"], scratch), scratch.join("build"));
    configure(&example, &folder).arg(format!("-DCMAKE_CXX_FLAGS={}", STRICT.join(" "))).args(options).run();
    let log = build(&folder);
    run_both_ways(&folder, "simplify", CPP_EXAMPLE_OUTPUT);
    log
}
