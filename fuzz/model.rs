//! The oracle and the generators of the property tests, for the fuzz targets.

#[path = "../tests/library/model/mod.rs"]
pub mod model;
