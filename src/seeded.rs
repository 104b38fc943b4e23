//! The configuration of the property tests.

use proptest::test_runner::{Config, RngSeed};

/// So many cases, which are the same in every run and leave no files behind.
pub(crate) fn seeded(cases: u32, seed: u64) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}
