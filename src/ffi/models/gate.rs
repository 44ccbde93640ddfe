//! The slots, under every interleaving and every stale read that `loom` allows. Loom fails a model if two accesses to
//! `data` race, so calls that conflict must be ordered or refused.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use loom::cell::UnsafeCell;

use super::atomics::AtomicBool;
use crate::ffi::boundary::gate::{Gate, NO_SET, SetGuard};

struct World {
    gate: Gate,
    guard: SetGuard,
    /// Stands for a set's clauses, and for the store.
    data: UnsafeCell<()>,
    /// The store has published a larger array in the place of `data`.
    is_retired: AtomicBool,
}

/// Makes one call from the given usual slot, and says whether it went through.
type Actor = fn(&World, &Cell<usize>) -> bool;

fn query(world: &World, slot: &Cell<usize>) -> bool {
    let Ok(pass) = world.gate.enter(slot, world.guard.subject()) else { return false };
    world.guard.admit().map(|()| world.data.with(|_| pass.count(0, 1))).is_ok()
}

fn change(world: &World, slot: &Cell<usize>) -> bool {
    let Ok(_pass) = world.gate.enter(slot, NO_SET) else { return false };
    world.guard.claim(&world.gate).map(|_claim| world.data.with_mut(|_| ())).is_ok()
}

fn collect(world: &World, _: &Cell<usize>) -> bool {
    world.gate.close().map(|_closed| world.data.with_mut(|_| ())).is_ok()
}

fn check(world: &World, slot: &Cell<usize>) -> bool {
    let _pass = world.gate.enter(slot, NO_SET).unwrap();
    (!world.is_retired.load(SeqCst)).then(|| world.data.with(|_| ())).is_some()
}

fn grow_and_free(world: &World, slot: &Cell<usize>) -> bool {
    let pass = world.gate.enter(slot, NO_SET).unwrap();
    world.is_retired.store(true, SeqCst);
    world.gate.has_no_call_but(&pass).then(|| world.data.with_mut(|_| ())).is_some()
}

/// Runs the actors at once, from one usual slot and from different ones. Returns the outcomes that were seen: bit `n` is
/// set if, in some run, the actors that went through are the bits of `n`.
fn race<const N: usize>(actors: [Actor; N]) -> u32 {
    let outcomes = Arc::new(AtomicU32::new(0));
    for spacing in [0, 1] {
        let (mut model, outcomes) = (loom::model::Builder::new(), Arc::clone(&outcomes));
        model.preemption_bound = model.preemption_bound.or((N > 2).then_some(2));
        model.check(move || {
            #[expect(clippy::arc_with_non_send_sync, reason = "whether the gate makes sharing safe is the question")]
            let world = Arc::new(World {
                gate: Gate::new().unwrap(),
                guard: SetGuard::default(),
                data: UnsafeCell::new(()),
                is_retired: AtomicBool::default(),
            });
            let threads: [_; N] = std::array::from_fn(|index| {
                let world = Arc::clone(&world);
                loom::thread::spawn(move || u32::from(actors[index](&world, &Cell::new(index * spacing))) << index)
            });
            outcomes.fetch_or(1 << threads.into_iter().map(|thread| thread.join().unwrap()).sum::<u32>(), Relaxed);
            assert!(change(&world, &Cell::new(0)) && collect(&world, &Cell::new(0)), "a slot or a claim is left over");
        });
    }
    outcomes.load(Relaxed)
}

#[test]
fn model_queries_never_refuse_each_other() {
    assert_eq!(race([query, query]), 1 << 0b11);
}

#[test]
fn model_calls_that_conflict_are_ordered_or_refused() {
    let conflicts: [[Actor; 2]; 5] =
        [[query, change], [change, change], [query, collect], [change, collect], [collect, collect]];
    for actors in conflicts {
        let outcomes = race(actors);
        assert!(outcomes & 1 << 0b11 != 0 && outcomes != 1 << 0b11, "both must be seen: {outcomes:b}");
    }
}

#[test]
fn model_a_slot_passes_from_one_query_to_another_beside_a_change() {
    assert_ne!(race([query, query, change]) & 1 << 0b111, 0);
    assert_ne!(race([query, change, collect]) & 1 << 0b111, 0);
}

#[test]
fn model_a_retired_array_is_only_freed_once_no_check_can_hold_it() {
    assert_eq!(race([check, grow_and_free]), 0b1111);
}
