//! Runs the C programs of `c-tests/api`, natively and under valgrind.
#![cfg(unix)]

mod c_support;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use c_support::{SR_REPLAY, build, c_files_in, command, compiler, fresh_folder, run, source, valgrind};

/// The leaks that count in a program that leaves by `_exit`, with its handle in use.
const LOST: &str = "definite,indirect";

static HARNESS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let folder = fresh_folder("harness");
    run(compiler("c99").arg("-c").args(c_files_in("c-tests/harness")).current_dir(&folder)).expect(0);
    c_support::files_in(&folder)
});

fn build_cases(name: &str) -> PathBuf {
    build(name, &[&[source(&format!("c-tests/api/{name}.c"))], &HARNESS[..]].concat())
}

fn run_cases(command: &mut Command, folder: &str) {
    let outcome = run(command.current_dir(fresh_folder(folder)).env("SR_REPLAY", &*SR_REPLAY)).expect(0);
    let is_silent = outcome.stdout.is_empty() && outcome.stderr.lines().all(|line| line.ends_with(": ok"));
    assert!(is_silent, "only the harness may print:\n{}{}", outcome.stdout, outcome.stderr);
}

macro_rules! programs {
    ($($name:ident: $leaks:expr,)*) => {$(
        mod $name {
            use super::*;

            static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| build_cases(stringify!($name)));

            #[test]
            fn natively() {
                run_cases(&mut command(&*PROGRAM), stringify!($name));
            }

            #[test]
            #[cfg_attr(missing = "valgrind", ignore = "valgrind is missing")]
            fn under_valgrind() {
                let folder = concat!(stringify!($name), "-valgrind");
                run_cases(valgrind(&PROGRAM, $leaks).arg("--under-valgrind"), folder);
            }
        }
    )*};
}

programs! {
    terms: "all",
    checks: "all",
    inclusion: "all",
    demodulation: "all",
    errors: "all",
    overlap: "all",
    sets: "all",
    callbacks: "all",
    reading: "all",
    recording: "all",
    choices: "all",
    cut_recordings: LOST,
    limits: "all",
    threads: "all",
    processes: LOST,
}

/// Valgrind cannot run these: they replace glibc's allocator, question it, or count on the system's scheduler.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod natively {
    use super::*;

    #[test]
    fn allocations() {
        run_cases(&mut command(build_cases("allocations")), "allocations");
    }

    #[test]
    fn arenas() {
        run_cases(&mut command(build_cases("arenas")), "arenas");
    }

    #[test]
    fn turns() {
        run_cases(&mut command(build_cases("turns")), "turns");
    }
}

static UNLOADING: LazyLock<PathBuf> =
    LazyLock::new(|| c_support::build_with("unloading", &[source("c-tests/hosts/unloading.c")], &["-ldl".into()]));

#[test]
fn the_library_can_be_unloaded() {
    run(command(&*UNLOADING).arg(c_support::shared_library())).expect(0);
}

#[test]
#[cfg_attr(missing = "valgrind", ignore = "valgrind is missing")]
fn unloading_loses_no_memory_under_valgrind() {
    run(valgrind(&UNLOADING, LOST).arg(c_support::shared_library())).expect(0);
}

/// A host that does not ask for recording.
static WORKERS: LazyLock<PathBuf> = LazyLock::new(|| build("workers", &[source("c-tests/hosts/workers.c")]));

/// Runs the host under `SATSR_DUMP`, and returns the lines that it prints and the folder that it ran in.
fn record_host(scenario: &str, dump: &str) -> (Vec<String>, PathBuf) {
    let folder = fresh_folder(&format!("{scenario}-{}", dump.replace('/', "-")));
    let outcome = run(command(&*WORKERS).arg(scenario).env("SATSR_DUMP", dump).current_dir(&folder)).expect(0);
    assert_eq!(outcome.stderr, "");
    (outcome.stdout.lines().map(str::to_owned).collect(), folder)
}

#[track_caller]
fn expect_dumps(folder: &Path, dumps: &[(&str, usize)]) {
    assert_eq!(c_support::files_in(folder).len(), dumps.len(), "{:?}", c_support::files_in(folder));
    for (name, questions) in dumps {
        let outcome = run(command(&*SR_REPLAY).arg(folder.join(name))).expect(0);
        assert_eq!(outcome.stdout, format!("{questions} passed, 0 failed\n"), "{name}");
        assert_eq!(outcome.stderr, "", "{name}");
    }
}

#[test]
fn the_environment_gives_each_handle_a_dump() {
    expect_dumps(&record_host("handles", "run.sr").1, &[("run.sr", 1), ("run.2.sr", 2)]);
    expect_dumps(&record_host("handles", "run.sr.gz").1, &[("run.sr.gz", 1), ("run.2.sr.gz", 2)]);
    expect_dumps(&record_host("handles", "").1, &[]);
}

#[test]
fn a_compressed_dump_is_whole_though_its_handle_is_never_freed() {
    expect_dumps(&record_host("abandon", "run.sr.gz").1, &[("run.sr.gz", 3)]);
}

#[test]
fn a_compressed_dump_may_go_to_a_pipe() {
    let folder = fresh_folder("pipe");
    std::os::unix::fs::symlink("/dev/stdout", folder.join("pipe.gz")).unwrap();
    let output = command(&*WORKERS).arg("abandon").env("SATSR_DUMP", folder.join("pipe.gz")).output().unwrap();
    std::fs::remove_file(folder.join("pipe.gz")).unwrap();
    std::fs::write(folder.join("run.sr.gz"), output.stdout).unwrap();
    expect_dumps(&folder, &[("run.sr.gz", 3)]);
}

#[test]
fn workers_that_inherit_a_handle_get_a_dump_each() {
    for suffix in ["sr", "sr.gz"] {
        let (workers, folder) = record_host("inherit", &format!("run.{suffix}"));
        let [first, second] = [0, 1].map(|index| format!("run.{}.{suffix}", workers[index]));
        expect_dumps(&folder, &[(&format!("run.{suffix}"), 3), (&first, 1), (&second, 2)]);
    }
}

#[test]
fn workers_that_make_their_own_handles_get_a_dump_each() {
    let (workers, folder) = record_host("fresh", "run.sr");
    expect_dumps(&folder, &[(&format!("run.{}.sr", workers[0]), 1), (&format!("run.{}.sr", workers[1]), 2)]);
}

#[test]
fn a_dump_that_cannot_be_opened_does_not_stop_the_host() {
    let (lines, folder) = record_host("handles", "missing/run.sr");
    assert!(lines[0].starts_with("cannot record to missing/run.sr: "), "{lines:?}");
    expect_dumps(&folder, &[]);
}

#[test]
fn a_device_gets_no_numbered_sibling() {
    let device = fresh_folder("device").join("null.sr");
    std::os::unix::fs::symlink("/dev/null", &device).unwrap();
    let outcome = run(command(&*WORKERS).arg("handles").env("SATSR_DUMP", &device)).expect(0);
    assert!(outcome.stdout.lines().count() == 1 && outcome.stdout.contains("no regular file"), "{}", outcome.stdout);
    assert_eq!(c_support::files_in(device.parent().unwrap()), [device]);
}
