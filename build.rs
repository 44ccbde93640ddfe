//! Gives the shared library its versioned name, and tells the tests what this machine lacks.

use std::env;
use std::path::{Path, PathBuf};

/// The programs that some test needs.
const TOOLS: [&str; 10] =
    ["c++", "cmake", "eprover", "git", "make", "ninja", "pkg-config", "python3", "valgrind", "vampire"];
/// No package manager has it, so not even `SATSR_REQUIRE_TOOLS=1` demands it.
const OPTIONAL_TOOL: &str = "vampire";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!(
        "cargo::rustc-check-cfg=cfg(missing, values(\"corpus\", {}))",
        TOOLS.map(|tool| format!("{tool:?}")).join(", ")
    );
    // Dependents run none of our tests. Cargo also hands link arguments on to them, and they must not get our name.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        name_shared_library();
        mark_missing();
    }
}

/// Sets `cfg(missing = "NAME")`, by which a test that cannot run is ignored, and so never shows as passed.
fn mark_missing() {
    println!("cargo::rerun-if-env-changed=SATSR_CORPUS");
    println!("cargo::rerun-if-env-changed=SATSR_REQUIRE_TOOLS");
    if env::var_os("SATSR_CORPUS").is_none_or(|folder| folder.is_empty()) {
        println!("cargo::rustc-cfg=missing=\"corpus\"");
    }
    let requires_tools = env::var_os("SATSR_REQUIRE_TOOLS").is_some_and(|value| value == "1");
    let path = env::var_os("PATH").unwrap_or_default();
    let folders: Vec<PathBuf> =
        env::split_paths(&path).filter(|folder| folder.is_absolute() && folder.is_dir()).collect();
    let is_installed = |tool: &str| folders.iter().any(|folder| folder.join(tool).is_file());
    let missing: Vec<_> =
        TOOLS.into_iter().filter(|&tool| (!requires_tools || tool == OPTIONAL_TOOL) && !is_installed(tool)).collect();
    missing.iter().for_each(|tool| println!("cargo::rustc-cfg=missing={tool:?}"));
    // Installing a tool brings its tests back. That is no reason to build a release again.
    if missing.iter().any(|&tool| tool != OPTIONAL_TOOL) && env::var("PROFILE").is_ok_and(|profile| profile == "debug")
    {
        folders.iter().for_each(|folder| println!("cargo::rerun-if-changed={}", folder.display()));
    }
}

/// Also lets the loader find the library under that name in the build folder.
fn name_shared_library() {
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        let name = format!("libsatsr.{major}.dylib");
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/{name}");
        add_alias("libsatsr.dylib", &name);
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        let name = format!("libsatsr.so.{major}");
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{name}");
        add_alias("libsatsr.so", &name);
    }
}

/// Cargo writes the library to `PROFILE/deps` and to `PROFILE`, and `OUT_DIR` is `PROFILE/build/PACKAGE/out`.
fn add_alias(library: &str, alias: &str) {
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let build = Path::new(&out).ancestors().find(|folder| folder.ends_with("build"));
    let Some(profile) = build.and_then(Path::parent) else { return };
    for folder in [profile, &profile.join("deps")] {
        // The alias may be there already, and a file system without links can still build the library.
        symlink(library, folder.join(alias)).ok();
    }
}

#[cfg(unix)]
use std::os::unix::fs::symlink;
#[cfg(windows)]
use std::os::windows::fs::symlink_file as symlink;
