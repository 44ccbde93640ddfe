//! Every `console` block of the manual's page is run, and must print what the page shows.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::run::{Run, SATSR};

#[test]
fn the_examples_print_what_the_page_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/command-line.md")).unwrap();
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<_> = blocks.map(|block| block.strip_prefix("$ ").unwrap()).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        // A command ends with its line, or with its here-document.
        let end = example.find("\nEOF\n").map_or_else(|| example.find('\n').unwrap() + 1, |start| start + 5);
        let script = format!("satsr() {{ \"$0\" \"$@\"; }}\n{}", &example[..end]);
        assert_eq!(Run::of(Command::new("sh").args(["-c", &script, SATSR]), "").output(), example[end..]);
    }
}
