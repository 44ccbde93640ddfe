//! Looks into headers, binaries and folders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::shell::{Run, checkout, command};

pub const SONAME: &str = concat!("libsatsr.so.", env!("CARGO_PKG_VERSION_MAJOR"));

/// The text of a file of the checkout, without its `//` comments.
pub fn code_of(path: &str) -> String {
    let text = fs::read_to_string(checkout().join(path)).unwrap();
    text.lines().flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect()
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn functions_of_the_c_header() -> BTreeSet<String> {
    let code = code_of("include/satsr.h");
    let before_parentheses = code.split('(').filter_map(|text| text.rsplit(|c| !is_in_name(c)).next());
    let functions: BTreeSet<_> = before_parentheses.filter(|name| name.starts_with("sr_")).map(String::from).collect();
    assert!(functions.contains("sr_check"));
    functions
}

/// The symbols that a shared library or an archive offers.
pub fn exports(library: &Path) -> BTreeSet<String> {
    let table = if library.extension().is_some_and(|extension| extension == "a") { "-g" } else { "-D" };
    let listing = command("nm").args([table, "--defined-only"]).arg(library).run();
    listing.lines().filter_map(|line| line.split_whitespace().nth(2)).map(String::from).collect()
}

/// The values of one tag of the dynamic section, such as `NEEDED`.
pub fn dynamic_entries(binary: &Path, tag: &str) -> Vec<String> {
    let listing = command("readelf").arg("-d").arg(binary).run();
    let lines = listing.lines().filter(|line| line.contains(&format!("({tag})")));
    lines.map(|line| line.split(['[', ']']).nth(1).unwrap().to_owned()).collect()
}

pub fn loads_satsr(program: &Path) -> bool {
    dynamic_entries(program, "NEEDED").iter().any(|name| name == SONAME)
}

#[derive(PartialEq)]
pub enum Entry {
    Link(PathBuf),
    File { mode: u32, bytes: Vec<u8> },
}

/// All that is under `root`, by relative path.
pub fn tree(root: &Path) -> BTreeMap<PathBuf, Entry> {
    let (mut entries, mut waiting) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(path) = waiting.pop() {
        let metadata = path.symlink_metadata().unwrap();
        let entry = if metadata.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|child| child.unwrap().path()));
            continue;
        } else if metadata.is_symlink() {
            Entry::Link(path.read_link().unwrap())
        } else {
            Entry::File { mode: metadata.permissions().mode(), bytes: fs::read(&path).unwrap() }
        };
        entries.insert(path.strip_prefix(root).unwrap().to_owned(), entry);
    }
    entries
}
