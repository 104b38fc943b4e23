//! What a scan is asked, as far as its results depend on it. A run folder stores this.

use std::time::Duration;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Mark;
use crate::formula::Law;
use crate::generate::Part;

/// The question put to each lattice.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "lowercase")]
pub(crate) enum Question {
    /// A mark and a record for each law.
    Check { trace: bool, all_witnesses: bool, split: Split },
    /// One mark: whether every law has the verdict that it must.
    Search { limit: Option<u64>, order: Option<Order>, skip_descendants: bool },
    /// A mark for each law. Without `each`, records are kept only of candidates for the
    /// smallest lattice with those marks.
    Compare { each: bool },
    /// Two marks, for n-Go and for nOA.
    Classify,
    /// One mark: whether the smaller diagram is known to be minimal.
    Shrink { tries: u32 },
}

/// What `--part` deals out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Split {
    /// Each part checks some of the lattices
    Lattices,
    /// Each part checks some of the assignments of every lattice
    Assignments,
}

/// Which lattices a search tries first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Order {
    /// Fewest nodes first
    Smallest,
    /// Highest ratio of blocks to atoms first
    Densest,
}

/// A law, as records need it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct LawInfo {
    /// Its name, or else its formula.
    pub(crate) name: String,
    pub(crate) formula: String,
    /// The variables that a witness assigns.
    pub(crate) variables: Vec<String>,
    /// The verdict that `search` and `shrink` ask of it.
    pub(crate) must: Option<Mark>,
}

impl LawInfo {
    pub(crate) fn new(law: &Law, must: Option<Mark>) -> Self {
        let formula = law.to_string();
        let variables = law.outer_vars().iter().map(|&var| law.var_name(var).into()).collect();
        Self { name: law.name().unwrap_or(&formula).into(), formula, variables, must }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    /// The version of the generator's order, to which positions in its stream belong.
    pub(crate) generator_version: u32,
    #[serde(flatten)]
    pub(crate) question: Question,
    pub(crate) laws: Vec<LawInfo>,
    /// The SOURCE arguments, or none.
    pub(crate) sources: Vec<String>,
    /// The generator's flags but for `--part`, or none.
    pub(crate) generator: Option<String>,
    pub(crate) no_feet: bool,
    pub(crate) skip_invalid: bool,
    pub(crate) part: Part,
    /// The verdicts whose records are kept.
    pub(crate) records: Vec<Mark>,
    /// The timeout that undecided records had. Without one, the journal stops before the first
    /// of them, so that a later run can decide it.
    pub(crate) timeout: Option<Duration>,
}

impl Job {
    /// The part of each check's assignments, if those are dealt out.
    pub(crate) fn assignment_part(&self) -> Option<Part> {
        let split = matches!(self.question, Question::Check { split: Split::Assignments, .. });
        (split && self.part != Part::WHOLE).then_some(self.part)
    }

    pub(crate) fn is_search(&self) -> bool {
        matches!(self.question, Question::Search { .. })
    }

    pub(crate) fn limit(&self) -> Option<u64> {
        match self.question {
            Question::Search { limit, .. } => limit,
            _ => None,
        }
    }

    /// How many marks each lattice gets.
    pub(crate) fn width(&self) -> usize {
        match self.question {
            Question::Check { .. } | Question::Compare { .. } => self.laws.len(),
            Question::Search { .. } | Question::Shrink { .. } => 1,
            Question::Classify => 2,
        }
    }

    pub(super) fn keeps(&self, marks: &[Mark]) -> bool {
        self.records.contains(&Mark::of_all(marks))
    }
}
