//! Every engine, on pairs and on clause sets, against the oracle. Each byte is one choice of the generator.
#![no_main]

use satsr::{Checker, Directions};
use satsr_fuzz::model::generate::{Shape, colouring};
use satsr_fuzz::model::judge::judge_pair;
use satsr_fuzz::model::random::Random;
use satsr_fuzz::model::simulation::Simulation;
use satsr_fuzz::model::tree::new_store;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let random = &mut Random::scripted(0, bytes);
    let shape = random.pick(&Shape::all());
    let (side, main) = match random.below(16) {
        0 => {
            let steps = bytes.len() / (8 * shape.literals.end());
            let mut simulation = Simulation::new(shape, Directions::Both);
            return (0..steps).for_each(|_| simulation.step(random));
        }
        1 => {
            let vertices = random.within(&(3..=16));
            colouring(random, vertices)
        }
        _ => shape.pair(random),
    };
    judge_pair(&new_store(), &mut Checker::new().unwrap(), random, (&side, &main));
});
