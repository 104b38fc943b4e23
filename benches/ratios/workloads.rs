//! What is measured, and the targets.

use std::path::{Path, PathBuf};

use crate::process::{greechie, once};

#[derive(Clone, Copy)]
pub enum Target {
    /// So many times faster than this program of Megill's.
    Times(f64, &'static str),
    /// Within this multiple of the yardstick, lattice2g's time for 5oa on l42.
    Yardsticks(f64),
}

#[derive(Clone, Copy)]
pub struct Workload {
    pub law: &'static str,
    /// A named lattice, a diagram, or the generator's flags for a file made beforehand.
    pub lattices: &'static str,
    pub target: Target,
}

const fn versus(
    law: &'static str,
    lattices: &'static str,
    peer: &'static str,
    times: f64,
) -> Workload {
    Workload { law, lattices, target: Target::Times(times, peer) }
}

const fn alone(law: &'static str, lattices: &'static str) -> Workload {
    Workload { law, lattices, target: Target::Yardsticks(0.02) }
}

/// The first is the yardstick.
pub const WORKLOADS: [Workload; 15] = [
    versus("5oa", "l42", "lattice2g", 500.0),
    versus("4oa", "decagon4", "lattice2g", 200.0),
    versus("4oa-perp", "l42", "latticeg", 100.0),
    versus("dense6", "l28", "lattice2g", 200.0),
    versus("e4", "l42", "lattice2g", 200.0),
    versus("5oa-perp", "l42", "lattice2g", 300.0),
    versus("8go", "l42", "latticego", 5.0),
    versus("12go", "go11", "latticego", 10.0),
    alone("6oa", "peres"),
    alone("7oa", "peres"),
    alone("6oa", "33-21"),
    alone("7oa", "33-21"),
    alone("8oa", "l42"),
    versus("modular", "--blocks 10", "lattice2g", 100.0),
    versus("4oa", "--blocks 11 --no-feet", "lattice2g", 200.0),
];

impl Workload {
    /// The diagrams as a file in `folder`, which the peers read too.
    pub fn file(&self, folder: &Path) -> PathBuf {
        let path = folder.join(self.lattices.replace(' ', ""));
        let mut rows = include_str!("../../data/diagrams.tsv").lines();
        let diagrams = match rows.find(|row| row.split('\t').next() == Some(self.lattices)) {
            Some(row) => format!("{}\n", row.rsplit('\t').next().unwrap()),
            None if self.lattices.ends_with('.') => format!("{}\n", self.lattices),
            None => once(greechie(&["gen"]).args(self.lattices.split(' '))).output,
        };
        std::fs::write(&path, diagrams).unwrap();
        path
    }

    /// The first two cells of its row.
    pub fn cells(&self) -> String {
        format!("| {} | {}", self.law, self.lattices)
    }
}
