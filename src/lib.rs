//! Checks equations in finite ortholattices with JIT-compiled code, decides whether one follows from
//! others, and finds lattices that separate them.
//!
//! # Checking a law
//!
//! Parse a [`Law`], compile it once in a [`Checker`], and check it on any number of [`Lattice`]s,
//! such as those of a [`Generator`]'s diagrams:
//!
//! ```
//! use greechie::{Checker, Generator, Lattice, Law};
//!
//! let law: Law = "(a ->1 b) ^ (b ->1 c) ^ (c ->1 a) <= a ->1 c".parse()?;
//! let checker = Checker::new(&law);
//! let mut holds = 0;
//! for diagram in Generator::new().blocks(9..=9).diagrams()? {
//!     if checker.check(&Lattice::from_diagram(&diagram)?)?.holds() {
//!         holds += 1;
//!     }
//! }
//! assert_eq!(holds, 770);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A failure comes with a [`Witness`]:
//!
//! ```
//! use greechie::{Checker, Lattice, Law, Verdict};
//!
//! let law = Law::named("modular")?;
//! let lattice = Lattice::from_diagram(&"123,345,567.".parse()?)?;
//! let Verdict::Fails(witness) = Checker::new(&law).check(&lattice)? else { panic!("it fails") };
//! let values: Vec<_> = witness.assignments(&law).map(|(_, node)| lattice.node_name(node)).collect();
//! assert_eq!(values, ["[1]", "[6]", "[2]"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where lattices come from
//!
//! A [`Diagram`] is parsed or made [from its blocks](Diagram::from_blocks). A lattice comes from a
//! diagram, from [a name](Lattice::named) or from [its covers](Lattice::from_covers). A [`Source`]
//! reads files in any format that the commands read, and [`Laws`] does so for law files. A [`Census`]
//! lists all ortholattices with some numbers of nodes.
//!
//! # Finding a separating lattice
//!
//! A [`Property`] is a law, or something else that holds or fails in a lattice, such as a
//! [`StateProperty`]. A [`Search`] asks that some hold and others fail, and runs on all cores. It can
//! also [shrink](Search::shrink) a diagram, or [hunt](Search::hunt) among those too large to list.
//! A [`Control`] hears of its progress and cancels it.
//!
//! ```
//! use greechie::{Control, Generator, Law, Picture, PictureFormat, Search, classify};
//!
//! let control = Control::new().on_progress(|status| println!("{} {}", status.count, status.noun));
//! let search = Search::new().holds(Law::named("3oa")?).fails(Law::named("4oa")?);
//! let mut finds = Vec::new();
//! search.limit(1).control(&control).run(Generator::new().blocks(..=10), |find| finds.push(find))?;
//!
//! let find = &finds[0];
//! assert_eq!(classify(&find.lattice, &control)?.oa, Some(4));
//! let picture = Picture::from_diagram(find.lattice.diagram().unwrap())?;
//! assert!(picture.with_answer(&find.failures[0]).render(PictureFormat::Svg).contains("4oa fails"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Deciding whether a law follows
//!
//! An [`Implication`] ends in a checked [`Proof`], a [`Countermodel`], or what was [`Searched`].
//!
//! ```
//! use greechie::{Conclusion, Implication, Law};
//!
//! let question = Implication::new(Law::named("distributive")?).given(Law::named("modular")?);
//! let Conclusion::Refuted(model) = question.decide()? else { panic!("MO2 refutes it") };
//! assert!(model.smallest && model.lattice.node_count() == 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! The default feature `cli` adds the commands `greechie` and `latticeg`. The library itself never
//! prints or looks at the terminal.

// Much that only the commands use stands beside the code that it belongs to.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod beran;
mod canon;
#[cfg(feature = "cli")]
mod cli;
mod decide;
mod diagram;
mod draw;
mod edit;
mod engine;
mod error;
mod extremal;
mod format;
mod formula;
mod generate;
mod lattice;
#[cfg(feature = "cli")]
mod latticeg;
mod ortho;
mod plan;
mod property;
#[cfg(feature = "cli")]
mod report;
mod run;
mod scan;
#[cfg(test)]
mod seeded;
mod stack;
mod states;
mod stream;
mod threads;

pub use api::{Classification, Find, Hunt, Lattices, Search, Totals, classify};
pub use decide::{Conclusion, Countermodel, Implication, Proof, ProverFormat, Searched};
pub use diagram::{Atom, Diagram, DiagramError};
pub use draw::{Picture, PictureFormat};
pub use engine::{CheckError, Checker, Engine, Options, Pass, Verdict, Witness};
pub use error::Error;
pub use format::{Entry, InputError, InputFormat, OutputFormat, Place, Source, WriteError};
pub use formula::{Law, LawError, Laws};
pub use generate::{Diagrams, Generator, GeneratorError};
pub use lattice::{CoversError, Lattice, LatticeError, Node};
pub use ortho::Census;
pub use property::{Answer, Property};
pub use run::{Control, Status};
pub use states::{State, StateEquation, StateProperty, StateVerdict};

// The entry points of the two commands, for the binaries and the Python package. They are no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {cli::main as greechie_main, latticeg::main as latticeg_main};
