//! What a check finds.

use crate::formula::{Law, Var};
use crate::lattice::Node;

/// Whether a law holds in a lattice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every assignment satisfies the law.
    Holds,
    /// This assignment violates the law, as the reference evaluator has confirmed.
    Fails(Witness),
    /// The check was stopped before it had an answer.
    Undecided,
}

impl Verdict {
    /// Whether the law is known to hold.
    pub fn holds(&self) -> bool {
        *self == Self::Holds
    }
}

/// Values of a law's free and leading universal variables that make it false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    values: Vec<Node>,
    /// Until it is confirmed, values that the search found for inner quantifiers.
    pub(super) hints: Vec<(Var, Node)>,
}

impl Witness {
    pub(crate) fn new(values: Vec<Node>) -> Self {
        Self { values, hints: Vec::new() }
    }

    /// The values, in the order of the law's outer variables.
    pub(crate) fn values(&self) -> &[Node] {
        &self.values
    }

    /// Each variable of the law that was checked, with its value.
    pub fn assignments<'a>(&'a self, law: &'a Law) -> impl Iterator<Item = (&'a str, Node)> {
        let names = law.outer_vars().iter().map(|&var| law.var_name(var));
        names.zip(self.values.iter().copied())
    }
}

/// A verdict and what it took.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    /// How many values the loops tried.
    pub(crate) assignments: u64,
    /// The task that found the failure. Of several failing parts, the one with the least
    /// task has the witness of the whole check.
    pub(crate) task: u64,
}

/// Why a law could not be checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The law could not be compiled or run on this machine.
    #[error("cannot compile the law: {0}")]
    Compile(String),
    /// The reference evaluator rejected a witness, which is a fault in this crate.
    #[error(
        "internal fault: the reference evaluator rejects the witness {0}; please report the law and the lattice"
    )]
    WrongWitness(String),
}
