//! Checks equations in finite ortholattices, and generates Greechie diagrams.

mod beran;
mod canon;
mod cli;
mod diagram;
mod draw;
mod engine;
mod extremal;
mod formula;
mod generate;
mod input;
mod lattice;
mod latticeg;
mod ordered;
mod plan;
mod report;
mod scan;
mod stack;

pub use diagram::{Diagram, DiagramError};
pub use engine::{CheckError, Checker, Engine, Options, Pass, Verdict, Witness};
pub use formula::{Law, LawError};
pub use generate::{Diagrams, Generator, GeneratorError};
pub use lattice::{Lattice, LatticeError, Node};

// The entry points of the two binaries, and no part of the library's API.
#[doc(hidden)]
pub use {cli::main as greechie_main, latticeg::main as latticeg_main};
