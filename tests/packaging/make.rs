//! The Makefile, and the libraries that it installs.

use std::fs;

use crate::inspect::{SONAME, dynamic_entries, exports, functions_of_the_c_header, loads_satsr};
use crate::routes::{C_EXAMPLE_OUTPUT, SHARED_BUILD, assignment, fixture, install_with_make, make, try_c_example};
use crate::shell::{Run, STRICT, Scratch, checkout, command};

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn the_demo_passes_and_leaves_a_driver_that_runs_from_anywhere() {
    let log = make().arg("demo").run();
    assert!(log.contains(" passed, 0 failed"), "{log}");
    let (scratch, driver) = (Scratch::new(), checkout().join(SHARED_BUILD).join("release/sr_replay"));
    assert!(loads_satsr(&driver));
    fs::write(scratch.join("one.sr"), "pair(p(X), p(c), subsumed).").unwrap();
    assert_eq!(command(driver).arg("one.sr").current_dir(&*scratch).run(), "1 passed, 0 failed\n");
}

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn the_benchmarks_build() {
    make().arg("bench").run();
    assert!(loads_satsr(&checkout().join(SHARED_BUILD).join("release/sr_bench_scale")));
}

#[test]
#[cfg_attr(any(missing = "make", missing = "pkg-config"), ignore = "needs make and pkg-config")]
fn a_makefile_project_finds_a_moved_prefix_by_pkg_config() {
    let scratch = Scratch::new();
    install_with_make(&scratch.join("prefix"));
    fs::rename(scratch.join("prefix"), scratch.join("moved")).unwrap();
    try_c_example(&scratch, &scratch.join("moved/lib"));
}

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn both_libraries_export_exactly_the_functions_of_the_header() {
    let prefix = Scratch::new();
    install_with_make(&prefix);
    assert_eq!(dynamic_entries(&prefix.join("lib/libsatsr.so"), "SONAME"), [SONAME]);
    assert_eq!(exports(&prefix.join("lib").join(SONAME)), functions_of_the_c_header());
    assert_eq!(exports(&prefix.join("lib/libsatsr.a")), functions_of_the_c_header());
}

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn the_archive_links_beside_another_rust_library_and_leaves_libm_alone() {
    let prefix = Scratch::new();
    install_with_make(&prefix);
    let in_prefix = |program| {
        let mut command = command(program);
        command.current_dir(&*prefix);
        command
    };
    let rust_options = ["--edition=2024", "--crate-type=staticlib", "-Copt-level=1", "-Clto"];
    in_prefix("rustc").args(rust_options).arg(fixture("neighbour.rs")).run();
    // The neighbour has stand-ins for libm too, so that comes before it.
    for libraries in [["lib/libsatsr.a", "-lm", "libneighbour.a"], ["-lm", "libneighbour.a", "lib/libsatsr.a"]] {
        let mut cc = in_prefix("cc");
        cc.args(STRICT)
            .arg("-Iinclude")
            .arg(fixture("host.c"))
            .args(libraries)
            .args(["-lpthread", "-ldl", "-lm"])
            .run();
        assert_eq!(command(prefix.join("a.out")).run(), "satsr refuses NULL, the neighbour catches, libm sets errno\n");
    }
}

/// satsr turns its own panics into statuses, but no input is known to cause one. So a small library stands in.
#[test]
fn panics_are_still_caught_in_an_archive_whose_runtime_is_hidden() {
    let scratch = Scratch::new();
    let rust_options = ["--edition=2024", "--crate-name=satsr", "--crate-type=cdylib,staticlib"];
    command("rustc").current_dir(&*scratch).args(rust_options).arg(fixture("panicking.rs")).run();
    let mut place = command("sh");
    place.current_dir(&*scratch).arg(checkout().join("cmake/place-libraries.sh"));
    place.args([".", "lib", "libsatsr.so", "libsatsr.so.0", "libsatsr.so.0.0.0"]).run();
    assert_eq!(Vec::from_iter(exports(&scratch.join("lib/libsatsr.a"))), ["sr_catch_a_panic"]);
    fs::write(scratch.join("host.c"), "_Bool sr_catch_a_panic(void); int main(void) { return !sr_catch_a_panic(); }")
        .unwrap();
    command("cc").current_dir(&*scratch).args(["host.c", "lib/libsatsr.a", "-lpthread", "-ldl", "-lm"]).run();
    command(scratch.join("a.out")).run();
}

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn the_archive_links_into_a_shared_library() {
    let prefix = Scratch::new();
    install_with_make(&prefix);
    let mut cc = command("cc");
    cc.current_dir(&*prefix).args(["-shared", "-fPIC", "-Iinclude"]).arg(checkout().join("examples/c/check.c"));
    cc.args(["lib/libsatsr.a", "-lpthread", "-ldl", "-lm", "-Wl,--no-undefined", "-o", "libhost.so"]).run();
    command("cc").current_dir(&*prefix).args(["-L.", "-lhost", "-Wl,-rpath,$ORIGIN"]).run();
    assert_eq!(command(prefix.join("a.out")).run(), C_EXAMPLE_OUTPUT);
}

#[test]
#[cfg_attr(missing = "make", ignore = "make is missing")]
fn without_cargo_make_says_so_but_installs_what_is_built() {
    let (succeeded, log) = make().arg("CARGO=no-such-cargo").attempt();
    assert!(!succeeded && log.contains("no-such-cargo was not found. Install Rust"), "{log}");

    let prefix = Scratch::new();
    make().arg("library").run();
    make().args(["install", "CARGO=no-such-cargo", "PREFIX=~/my tools", &assignment("HOME", &prefix)]).run();
    assert!(prefix.join("my tools/lib/libsatsr.so").exists());
}
