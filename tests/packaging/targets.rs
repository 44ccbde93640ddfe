//! Builds for another target, and builds without a network. This machine's own target stands in for the others.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::inspect::{exports, functions_of_the_c_header};
use crate::routes::{C_EXAMPLE_OUTPUT, SHARED_BUILD, assignment, configure, make};
use crate::shell::{Run, Scratch, checkout, command};

fn host_triple() -> String {
    command("rustc").arg("-vV").run().lines().find_map(|line| line.strip_prefix("host: ")).unwrap().to_owned()
}

/// A project that gets satsr by `route`, and links the C example to `library`.
fn write_project(folder: &Path, route: &str, library: &str) {
    let example = checkout().join("examples/c/check.c");
    let project = format!(
        "cmake_minimum_required(VERSION 3.16)\nproject(user C)\n{route}\n\
         add_executable(check {example:?})\ntarget_link_libraries(check PRIVATE {library})\n"
    );
    fs::write(folder.join("CMakeLists.txt"), project).unwrap();
}

fn as_subdirectory() -> String {
    format!("add_subdirectory({:?} satsr)", checkout())
}

/// Builds the project in `scratch` with an unoptimised satsr, and runs it.
fn try_project(scratch: &Path, options: &[&str], environment: &[(&str, &str)]) {
    let folder = scratch.join("build");
    configure(scratch, &folder).arg("-DSATSR_CARGO_PROFILE=dev").args(options).envs(environment.to_vec()).run();
    command("cmake").arg("--build").arg(&folder).envs(environment.to_vec()).run();
    assert_eq!(command(folder.join("check")).run(), C_EXAMPLE_OUTPUT);
}

/// With `crt-static`, rustc refuses shared libraries for glibc as it does for musl.
#[test]
#[cfg_attr(any(missing = "cmake", missing = "make"), ignore = "needs cmake and make")]
fn a_target_with_no_shared_library_builds_and_installs_the_static_one() {
    let (scratch, target) = (Scratch::new(), format!("-DSATSR_CARGO_TARGET={}", host_triple()));
    write_project(&scratch, &as_subdirectory(), "satsr::satsr_static -static");
    try_project(&scratch, &[&target, "-DSATSR_INSTALL=ON"], &[("RUSTFLAGS", "-C target-feature=+crt-static")]);
    assert_eq!(exports(&scratch.join("build/satsr/lib/libsatsr.a")), functions_of_the_c_header());

    let (user, prefix) = (Scratch::new(), scratch.join("prefix"));
    command("cmake").arg("--install").arg(scratch.join("build")).arg("--prefix").arg(&prefix).run();
    let route =
        "find_package(satsr 0.1 CONFIG REQUIRED)\nif(TARGET satsr::satsr)\nmessage(FATAL_ERROR shared)\nendif()";
    write_project(&user, route, "satsr::satsr_static -static");
    try_project(&user, &[&assignment("-DCMAKE_PREFIX_PATH", &prefix)], &[]);
}

/// Configuring does not need the target's standard library.
#[test]
#[cfg_attr(any(missing = "cmake", missing = "make"), ignore = "needs cmake and make")]
fn musl_is_known_to_have_no_shared_library() {
    for (triple, is_static) in [("x86_64-unknown-linux-musl", true), ("aarch64-unknown-linux-gnu", false)] {
        let log = configure(checkout(), &Scratch::new()).arg(format!("-DSATSR_CARGO_TARGET={triple}")).run();
        assert_eq!(log.contains("no shared library"), is_static, "{log}");
    }
}

/// Notes its arguments, and takes `--target` as Clang does.
const COMPILER: &str = r#"#!/bin/sh
echo "$*" >>"$0.log"
for word; do
    shift
    case $word in --target=*) ;; *) set -- "$@" "$word" ;; esac
done
exec cc "$@"
"#;

#[test]
#[cfg_attr(any(missing = "cmake", missing = "make"), ignore = "needs cmake and make")]
fn the_sysroot_and_the_compilers_target_reach_cargos_linker() {
    let scratch = Scratch::new();
    let (compiler, sysroot, toolchain) = (scratch.join("compiler"), scratch.join("root"), scratch.join("tools.cmake"));
    fs::write(&compiler, COMPILER).unwrap();
    fs::set_permissions(&compiler, fs::Permissions::from_mode(0o755)).unwrap();
    std::os::unix::fs::symlink("/", &sysroot).unwrap();
    let settings = format!(
        "set(CMAKE_SYSTEM_NAME Linux)\nset(CMAKE_C_COMPILER {compiler:?})\nset(CMAKE_SYSROOT {sysroot:?})\n\
         set(CMAKE_C_COMPILER_TARGET some-triple)\nset(CMAKE_C_COMPILE_OPTIONS_TARGET --target=)\n\
         set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)\n"
    );
    fs::write(&toolchain, settings).unwrap();
    write_project(&scratch, &as_subdirectory(), "satsr::satsr");
    let target = format!("-DSATSR_CARGO_TARGET={}", host_triple());
    // Flags of the user's own must not displace them.
    try_project(
        &scratch,
        &[&target, &assignment("-DCMAKE_TOOLCHAIN_FILE", &toolchain)],
        &[("RUSTFLAGS", "-Cdebuginfo=0")],
    );

    let log = fs::read_to_string(scratch.join("compiler.log")).unwrap();
    let link = log.lines().find(|line| line.contains("-soname,libsatsr.so")).expect("the compiler links the library");
    assert!(link.starts_with(&format!("--sysroot={} --target=some-triple ", sysroot.display())), "{link}");
}

#[test]
#[cfg_attr(any(missing = "cmake", missing = "make"), ignore = "needs cmake and make")]
fn the_source_archive_builds_with_no_network_and_an_empty_cache() {
    let (scratch, name) = (Scratch::new(), concat!("satsr-", env!("CARGO_PKG_VERSION")));
    make().arg("dist").run();
    let archive = checkout().join(SHARED_BUILD).join(format!("dist/{name}.tar.gz"));
    command("tar").arg("-xzf").arg(archive).current_dir(&*scratch).run();
    assert!(scratch.join(name).join("integrations/hooks.py").is_file());
    let home = scratch.join("cargo home");
    write_project(&scratch, &format!("add_subdirectory({name} satsr)"), "satsr::satsr_static");
    try_project(
        &scratch,
        &["-DSATSR_SHARED=OFF"],
        &[("CARGO_HOME", home.to_str().unwrap()), ("CARGO_NET_OFFLINE", "true")],
    );
    assert!(!scratch.join("build/satsr/lib/libsatsr.so").exists());
}
