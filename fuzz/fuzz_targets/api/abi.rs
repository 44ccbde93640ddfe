//! The part of `include/satsr.h` that the target calls, declared as a C program sees it.

use std::ffi::{c_char, c_void};

pub type Object = *mut c_void;
pub type Filter = Option<unsafe extern "C" fn(*mut c_void, u64, u32, u32) -> bool>;
pub type Chooser = Option<unsafe extern "C" fn(*mut c_void, &Rewrite) -> u32>;

pub const OK: u32 = 0;
pub const ERROR_BUSY: u32 = 11;
pub const ERROR_INTERNAL: u32 = 13;
pub const STATISTIC_TERMS: u32 = 100;
pub const BOTH_DIRECTIONS: u32 = 3;
pub const DEMODULATION: u32 = 4;

/// `sr_clause` and `sr_flat`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Words {
    pub start: *const u32,
    pub length: usize,
}

impl Words {
    pub fn of(words: &[u32]) -> Self {
        Self { start: if words.is_empty() { std::ptr::null() } else { words.as_ptr() }, length: words.len() }
    }
}

#[derive(Default)]
#[repr(C)]
pub struct Conclusion {
    pub verdict: u32,
    pub position: u32,
    pub clause: Words,
    pub premise: u64,
    pub complete: bool,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Binding {
    pub variable: u32,
    pub term: u32,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Placement {
    pub position: u32,
    pub swapped: bool,
}

#[derive(Default)]
#[repr(C)]
pub struct Witness {
    pub bindings: *const Binding,
    pub binding_count: usize,
    pub placements: *const Placement,
    pub placement_count: usize,
}

#[derive(Default)]
#[repr(C)]
pub struct Condensation {
    pub clause: Words,
    pub kept: *const u32,
    pub witness: Witness,
    pub complete: bool,
}

#[repr(C)]
pub struct Rewrite {
    pub id: u64,
    pub equation: u32,
    pub literal: u32,
    pub reversed: bool,
    pub occurrence: u32,
    pub path: *const u32,
    pub path_length: usize,
    pub witness: Witness,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Hit {
    pub id: u64,
    pub verdict: u32,
    pub position: u32,
}

#[derive(Default)]
#[repr(C)]
pub struct Node {
    pub kind: u32,
    pub number: u32,
    pub arity: u32,
}

/// A copy of an array of the library's.
///
/// # Safety
/// `start` points to `length` values, or `length` is 0.
pub unsafe fn copied<T: Copy>(start: *const T, length: usize) -> Vec<T> {
    // SAFETY: the caller's promise.
    (0..length).map(|index| unsafe { *start.add(index) }).collect()
}

unsafe extern "C" {
    pub fn sr_handle_new(out: &mut Object) -> u32;
    pub fn sr_handle_free(handle: Object);
    pub fn sr_last_error() -> *const c_char;
    pub fn sr_get_statistic(handle: Object, statistic: u32, out: &mut u64) -> u32;
    pub fn sr_use_engine(handle: Object, engine: u32) -> u32;
    pub fn sr_use_budget(handle: Object, steps: u64) -> u32;
    pub fn sr_use_vectors(handle: Object, vectors: u32) -> u32;
    pub fn sr_use_shared_match_set(handle: Object, shared: bool) -> u32;
    pub fn sr_cancel(handle: Object);
    pub fn sr_resume(handle: Object);
    pub fn sr_collect(handle: Object, keep: *const u32, count: usize) -> u32;
    pub fn sr_record_start(handle: Object, path: *const c_char) -> u32;
    pub fn sr_record_stop(handle: Object) -> u32;

    pub fn sr_make_variable(handle: Object, number: u32, out: &mut u32) -> u32;
    pub fn sr_make_function(handle: Object, symbol: u32, arguments: *const u32, arity: usize, out: &mut u32) -> u32;
    pub fn sr_make_literal(
        handle: Object,
        sign: bool,
        symbol: u32,
        from: *const u32,
        arity: usize,
        out: &mut u32,
    ) -> u32;
    pub fn sr_make_equality(handle: Object, sign: bool, left: u32, right: u32, sort: u32, out: &mut u32) -> u32;
    pub fn sr_make_complement(handle: Object, literal: u32, out: &mut u32) -> u32;
    pub fn sr_make_flat(handle: Object, flat: Words, out: *mut u32) -> u32;
    pub fn sr_make_clause(handle: Object, flat: Words, buffer: *mut u32, capacity: usize, out: &mut Words) -> u32;
    pub fn sr_declare_symmetric(handle: Object, predicate: u32) -> u32;
    pub fn sr_declare_sort(handle: Object, symbol: u32, sort: u32) -> u32;
    pub fn sr_declare_binder(handle: Object, symbol: u32, arity: usize, argument: usize) -> u32;
    pub fn sr_declare_index(handle: Object, symbol: u32, arity: usize, index: u32) -> u32;
    pub fn sr_declare_application(handle: Object, symbol: u32, arity: usize) -> u32;
    pub fn sr_get_node(handle: Object, id: u32, out: &mut Node) -> u32;
    pub fn sr_get_argument(handle: Object, id: u32, position: u32, out: &mut u32) -> u32;
    pub fn sr_clause_to_flat(handle: Object, clause: Words, buffer: *mut u32, capacity: usize, out: &mut Words) -> u32;

    pub fn sr_name_function(handle: Object, symbol: u32, name: *const c_char) -> u32;
    pub fn sr_name_predicate(handle: Object, symbol: u32, name: *const c_char) -> u32;
    pub fn sr_parse_clause(handle: Object, text: *const c_char, buffer: *mut u32, room: usize, out: &mut Words) -> u32;
    pub fn sr_clause_to_text(handle: Object, clause: Words, buffer: *mut c_char, room: usize, out: &mut usize) -> u32;

    pub fn sr_check(handle: Object, side: Words, main: Words, out: &mut Conclusion) -> u32;
    pub fn sr_check_subsumption(handle: Object, side: Words, main: Words, out: &mut Conclusion) -> u32;
    pub fn sr_check_resolution(handle: Object, side: Words, main: Words, out: &mut Conclusion) -> u32;
    pub fn sr_check_resolution_at(handle: Object, side: Words, main: Words, position: u32, out: &mut Conclusion)
    -> u32;
    pub fn sr_get_witness(handle: Object, side: Words, main: Words, verdict: u32, cut: u32, out: &mut Witness) -> u32;
    pub fn sr_check_set_subsumption(handle: Object, side: Words, main: Words, out: &mut Conclusion) -> u32;
    pub fn sr_get_rule_witness(handle: Object, side: Words, main: Words, rule: u32, cut: u32, out: &mut Witness)
    -> u32;
    pub fn sr_condense(handle: Object, clause: Words, out: &mut Condensation) -> u32;

    pub fn sr_demodulate(handle: Object, side: Words, sides: *const u8, main: Words, query: Object, out: Object)
    -> u32;
    pub fn sr_set_insert_demodulator(set: Object, id: u64, clause: Words, sides: *const u8) -> u32;
    pub fn sr_set_demodulate_forward(set: Object, main: Words, query: Object, out: Object) -> u32;
    pub fn sr_set_demodulate_backward(set: Object, side: Words, sides: *const u8, query: Object, out: Object) -> u32;
    pub fn sr_apply_rewrite(
        handle: Object,
        side: Words,
        main: Words,
        rewrite: &Rewrite,
        buffer: *mut u32,
        capacity: usize,
        out: &mut Words,
    ) -> u32;
    pub fn sr_rewrites_new(out: &mut Object) -> u32;
    pub fn sr_rewrites_free(rewrites: Object);
    pub fn sr_rewrites_count(rewrites: Object) -> usize;
    pub fn sr_rewrites_get(rewrites: Object, index: usize) -> *const Rewrite;
    pub fn sr_rewrites_complete(rewrites: Object) -> bool;

    pub fn sr_set_new(handle: Object, directions: u32, out: &mut Object) -> u32;
    pub fn sr_set_free(set: Object) -> u32;
    pub fn sr_set_insert(set: Object, id: u64, clause: Words) -> u32;
    pub fn sr_set_insert_flat(set: Object, id: u64, flat: Words) -> u32;
    pub fn sr_set_remove(set: Object, id: u64) -> u32;
    pub fn sr_set_get(set: Object, id: u64, out: &mut Words) -> u32;
    pub fn sr_set_size(set: Object, out: &mut usize) -> u32;
    pub fn sr_set_forward(set: Object, clause: Words, query: Object, out: &mut Conclusion) -> u32;
    pub fn sr_set_forward_flat(set: Object, flat: Words, query: Object, out: &mut Conclusion) -> u32;
    pub fn sr_set_backward(set: Object, clause: Words, query: Object, hits: Object) -> u32;
    pub fn sr_set_backward_flat(set: Object, flat: Words, query: Object, hits: Object) -> u32;

    pub fn sr_query_new(out: &mut Object) -> u32;
    pub fn sr_query_free(query: Object);
    pub fn sr_query_use_rule(query: Object, rule: u32, position: u32) -> u32;
    pub fn sr_query_exclude(query: Object, id: u64) -> u32;
    pub fn sr_query_use_filter(query: Object, filter: Filter, context: *mut c_void) -> u32;
    pub fn sr_query_use_scoped_chooser(query: Object, chooser: Chooser, context: *mut c_void) -> u32;
    pub fn sr_query_use_hit_limit(query: Object, hits: usize) -> u32;
    pub fn sr_hits_new(out: &mut Object) -> u32;
    pub fn sr_hits_free(hits: Object);
    pub fn sr_hits_count(hits: Object) -> usize;
    pub fn sr_hits_array(hits: Object) -> *const Hit;
    pub fn sr_hits_complete(hits: Object) -> bool;
}
