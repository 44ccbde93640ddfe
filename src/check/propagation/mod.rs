//! A goal as a constraint problem over the variables of L.
//!
//! The backtracking search chooses a column for a row. But in a hard pair the real choice is the value of a variable:
//! once the variables that rows share are bound, all that is left is to give each row a column, which is bipartite
//! matching. So this method keeps a set of values for each shared variable and a set of columns for each row, filters
//! each by the other, and counts after every binding. The design is that of subgraph solvers (McCreesh, Prosser,
//! Trimble) and of Django (Maloberti, Sebag).

mod all_different;
mod branching;
mod domains;
mod symmetry;
mod tables;

pub(super) use branching::Propagation;
