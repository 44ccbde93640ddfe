//! Sequences of calls through the C ABI, with stale ids, wrong kinds, small buffers and NULL among the arguments.
//!
//! No call may crash or report an internal error, an error must change nothing, every answer must be the oracle's, and
//! a recording of it all must replay.
#![no_main]

/// Calls a function of the C ABI.
macro_rules! c {
    ($call:expr) => {
        // SAFETY: the host passes only NULL, live objects, and arrays with their true lengths.
        unsafe { $call }
    };
}

mod abi;
mod build;
mod declare;
mod host;
mod questions;
mod rewrites;
mod upkeep;

use satsr::Options;
use satsr::text::DumpReader;
use satsr_fuzz::model::random::Random;
use satsr_fuzz::model::replay::replay;
use satsr_fuzz::model::verify::ENGINES;

fn take_step(host: &mut host::Host) {
    match host.random.below(26) {
        0..=2 => host.make_term(),
        3..=5 => host.make_literal(),
        6 => host.make_flat(),
        7 => host.name(),
        8 => host.convert(),
        9 | 10 => host.check(),
        11..=14 => host.insert(),
        15 => host.remove(),
        16..=18 => host.query(),
        19 => host.configure(),
        20 => host.tidy(),
        21 => host.declare(),
        22 => host.condense(),
        _ => host.demodulate(),
    }
    host.require_sets_intact();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dump = std::env::temp_dir().join(format!("satsr-fuzz-{}.sr", std::process::id()));
    let mut host = host::Host::new(Random::scripted(0, bytes));
    let recorded_from = host.random.below(64);
    let steps = bytes.len() / 8;
    for step in 0..steps {
        if step == recorded_from {
            host.record(&dump);
        }
        take_step(&mut host);
    }
    let engine = host.random.pick(&ENGINES);
    drop(host);
    if recorded_from < steps {
        replay(DumpReader::open(&dump).unwrap(), Options::default().engine(engine));
        std::fs::remove_file(dump).unwrap();
    }
});
