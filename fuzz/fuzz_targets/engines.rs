//! Every rule and engine, on pairs and on clause sets, against the oracle. Each byte is one choice of the generator.
#![no_main]

use satsr::{Checker, Directions, Engine};
use satsr_fuzz::model::demodulators::{any_sides, demodulator, rewritable};
use satsr_fuzz::model::families::{Pair, near_symmetry};
use satsr_fuzz::model::generate::{Shape, colouring};
use satsr_fuzz::model::random::Random;
use satsr_fuzz::model::rewrite_simulation::RewriteSimulation;
use satsr_fuzz::model::simulation::Simulation;
use satsr_fuzz::model::verify::{verify_condensation, verify_engines, verify_pair};
use satsr_fuzz::model::verify_rewrites::{Expectation, verify_demodulation};

fn simulate(shape: Shape, random: &mut Random, bytes: usize) {
    let steps = bytes / (8 * shape.literals.end());
    if random.percent(50) {
        let mut simulation = Simulation::new(shape, Directions::Both);
        (0..steps).for_each(|_| simulation.step(random));
    } else {
        let mut simulation = RewriteSimulation::new(shape, Directions::Both);
        (0..steps).for_each(|_| simulation.step(random));
    }
}

fn ask_once(shape: &Shape, random: &mut Random) {
    let (terms, checker) = (&shape.store(), &mut Checker::new().unwrap());
    let (side, main) = match random.below(16) {
        0..=2 => {
            let clause = shape.redundant(random);
            verify_condensation(terms, checker, random, &clause);
            return;
        }
        3..=7 => {
            let side = demodulator(shape, random);
            let (sides, main) = (any_sides(random, &side), rewritable(shape, random, &side));
            if let Some(expectation) = Expectation::of(&side, &sides, &main) {
                verify_demodulation(terms, checker, random, expectation);
            }
            return;
        }
        8 => {
            let vertices = random.within(&(3..=16));
            colouring(random, vertices)
        }
        9 => {
            let Pair { side, mut main, .. } = Pair::small(random);
            main.iter_mut().for_each(|literal| literal.positive = !random.percent(5));
            (side, main)
        }
        10 | 11 => {
            let (side, main) = near_symmetry(random);
            verify_engines(&[Engine::Auto], terms, checker, random, (&side, &main));
            return;
        }
        _ => shape.pair(random),
    };
    verify_pair(terms, checker, random, (&side, &main));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let random = &mut Random::scripted(0, bytes);
    let shape = random.pick(&Shape::all_and_declared());
    if random.below(8) == 0 { simulate(shape, random, bytes.len()) } else { ask_once(&shape, random) }
});
