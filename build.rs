//! Gives the shared library its versioned name, and lets the loader find it under that name in the build folder.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Cargo hands these link arguments on to dependents, whose own shared libraries must not get our name.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_none() {
        return;
    }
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
