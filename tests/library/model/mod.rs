//! A plain model of the library, and the means to compare the two. The fuzz targets use it too.

pub mod generate;
pub mod judge;
pub mod oracle;
pub mod random;
pub mod reading;
pub mod replay;
pub mod simulation;
pub mod tree;
