//! Tests that need the engine's inner switches.

mod instances;
mod large;
mod laws;
mod runs;
mod shortcuts;
mod soundness;

use super::{Checker, Engine, Options, Outcome, Request, Workspace};
use crate::formula::Law;
use crate::lattice::Lattice;

fn law(text: &str) -> Law {
    Law::named(text).or_else(|_| text.parse()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn lattice(text: &str) -> Lattice {
    Lattice::named(text).unwrap_or_else(|_| Lattice::from_diagram(&text.parse().unwrap()).unwrap())
}

fn reference(law: &Law) -> Checker {
    Checker::with_options(law, Options { engine: Engine::Reference, ..Options::default() })
}

fn run(checker: &Checker, lattice: &Lattice, request: &Request<'_>) -> Outcome {
    checker.run(lattice, &mut Workspace::default(), request).unwrap()
}
