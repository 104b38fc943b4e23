//! From a law to a loop nest that searches for a counterexample.
//!
//! The law becomes a graph of shared terms (`translate`, `terms`) and then a list of conditions
//! (`hypotheses`), which `split`, `groups` and `minimal` may recast. `order` makes a nest of them,
//! with stages from `bounds` and `values` and states from `memo`, and `draft` picks among the nests
//! by the estimates of `cost`, `model` and `sampling`.
//! `emit` writes it as a program for `greechie_jit`.
//! Before all that, `closed` and `instances` may find other laws that settle this one.
//! No step looks at a law's name or knows a family of laws.

mod absorb;
mod below;
mod bounds;
mod closed;
mod cost;
mod draft;
mod emit;
mod explain;
mod forms;
mod groups;
mod hypotheses;
mod instances;
mod memo;
mod minimal;
mod model;
mod order;
mod policy;
mod print;
mod rewrite;
mod sampling;
mod split;
mod strategy;
mod suprema;
mod terms;
mod translate;
mod values;
mod vars;

use greechie_jit::{MaskId, MemoId, Program, SetId, TableId};

use crate::formula::{Law, Var};
pub(crate) use closed::closed_parts;
use draft::Draft;
pub(crate) use explain::{Section, explain};
pub(crate) use instances::generalise;
use strategy::{Strategy, Strength};

/// The routine that fills the tables of a lattice.
pub(crate) const SET_UP: usize = 0;
/// The routine that fills the tables of one value of the first variable.
pub(crate) const ENTER: usize = 1;
/// The routine that runs the other loops. It reports the law's outer variables, then
/// [`Plan::inner`], then the values that a poll would show.
pub(crate) const SEARCH: usize = 2;

/// The tables that the caller loads.
pub(crate) const JOIN: TableId = TableId(0);
pub(crate) const MEET: TableId = TableId(1);

/// Row d holds the values for loop d, from 1 up to [`Plan::windows`]. Parameter 0 is the value of
/// the first variable, and parameter d says that the rows from d on hold every node.
pub(crate) const WINDOWS: SetId = SetId(0);

/// The set and row with the values that a restricted plan admits for an outer variable.
pub(crate) fn admitted(index: usize) -> (SetId, usize) {
    // A row's number must be a value even in the smallest class.
    (SetId(1 + index as u32 / 16), index % 16)
}

/// Where the caller puts the nodes as sets of the join-irreducible nodes below them.
///
/// The irreducibles are cut into pages of one mask each, numbered 0, [`Self::PAGE_STEP`] and so on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    /// The pieces of a mask that a page uses.
    pub(crate) pieces: usize,
    /// The kernel's own sets.
    scratch: SetId,
    /// Row 0 holds the pages.
    pub(crate) pages: SetId,
    /// A page's row has each node's mask, and the row [`Self::ZEROS`] has zeros.
    pub(crate) masks: MaskId,
    /// The row of a page plus i has, for each value of a mask's i-th piece, the join of its nodes.
    pub(crate) joins: TableId,
}

impl Encoding {
    pub(crate) const ZEROS: usize = 1;
    pub(crate) const PAGE_STEP: usize = greechie_jit::PIECES.next_power_of_two();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it has more than {0} variables")]
pub(crate) struct TooManyVariables(usize);

/// What a plan is made for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// The most nodes, a multiple of 16, and the typical number.
    pub(crate) size: usize,
    pub(crate) n: f64,
    /// Without it, the plan needs next to no work on a lattice before its first assignment.
    pub(crate) tables: bool,
    pub(crate) bounds: bool,
    pub(crate) memo: bool,
    pub(crate) absorb: bool,
    pub(crate) simd: bool,
    pub(crate) split: bool,
    pub(crate) groups: bool,
    pub(crate) minimal: bool,
    pub(crate) values: bool,
    /// The bytes for tables and memos. Neither this nor `simd` changes the order of the loops.
    pub(crate) memory: usize,
    /// The caller admits a set of values for each outer variable.
    pub(crate) restricted: bool,
    /// For tests: the seed of a [`policy::Policy`] that chooses at random.
    pub(crate) forced: Option<u64>,
}

/// How to drive a plan's program.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    order: Vec<vars::Variable>,
    /// Tells plans apart whose loops or conditions differ. Memory and vectors play no part in it.
    pub(crate) fingerprint: u32,
    /// Which of the cases of a plan without tables this is, or is a part of.
    pub(crate) origin: usize,
    /// For a plan without tables: whether the one with them has exact ones, which make it quick.
    pub(crate) has_exact_tables: bool,
    /// Whether the first variable needs to take only the join-irreducible nodes.
    pub(crate) irreducible_first: bool,
    /// How many of the outer loops the caller steers, the first included. Polls show the others' values.
    pub(crate) windows: usize,
    /// The variables of the inner quantifiers that are searched like outer ones.
    pub(crate) inner: Vec<Var>,
    pub(crate) encoding: Option<Encoding>,
    /// The memos to empty for each lattice, and those for each value of the first variable.
    pub(crate) lattice_memos: Vec<MemoId>,
    pub(crate) outer_memos: Vec<MemoId>,
    /// The estimated cycles of a check that holds, and the size that they are for.
    cycles: f64,
    /// The share of them that the loops take, and not the filling of tables.
    pub(crate) in_loops: f64,
    n: f64,
}

impl Plan {
    /// A plan for each case. The law holds if none of them finds a counterexample.
    pub(crate) fn all(
        law: &Law,
        settings: &Settings,
    ) -> Result<Vec<(Self, Program)>, TooManyVariables> {
        let emit = |mut draft| emit::emit(&mut draft, settings);
        Ok(Draft::all(law, settings)?
            .into_iter()
            .map(emit)
            .map(|emitted| (emitted.plan, emitted.program))
            .collect())
    }

    /// The loop variables from the outermost in, each as its place among the law's outer
    /// variables. Those of inner quantifiers have places past them.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|var| var.index() - vars::Variable::FIRST)
    }

    /// Whether both plans find the same witness, which is the first in the order of their loops.
    pub(crate) fn has_witnesses_of(&self, other: &Self) -> bool {
        self.order == other.order && !self.irreducible_first && !other.irreducible_first
    }

    /// The estimated cycles on a lattice of this size.
    pub(crate) fn cycles(&self, node_count: usize) -> f64 {
        self.cycles * (node_count as f64 / self.n).powi(self.order.len().min(6) as i32)
    }
}

impl Settings {
    fn strategy(&self) -> Strategy {
        Strategy {
            n: self.n,
            strength: if self.bounds { Strength::Cheap } else { Strength::None },
            memo: self.memo && self.tables,
            vectors: self.tables,
            first: None,
            point: None,
            width: if self.tables { 3 } else { 1 },
        }
    }
}
