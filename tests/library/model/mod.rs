//! A plain model of the library, and the means to compare the two. The fuzz targets use it too.

// Clauses as trees, and random ones.
pub mod demodulators;
pub mod families;
pub mod generate;
pub mod random;
pub mod signature;
pub mod tree;

// The rules, from their definitions.
pub mod evidence;
pub mod matching;
pub mod oracle;
pub mod rewriting;

// The library against them.
pub mod mirror;
pub mod reading;
pub mod replay;
pub mod rewrite_simulation;
pub mod simulation;
pub mod verify;
pub mod verify_rewrites;
