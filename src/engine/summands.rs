//! A horizontal sum of many summands that are alike, such as MO4095, cut down to a few.
//!
//! Nodes of different summands have 1 as their join and 0 as their meet. So a formula with v
//! variables sees at most v summands at a time, and can't tell v of one kind from more.

use super::automorphisms::Automorphisms;
use super::{Checker, Pass, Witness};
use crate::lattice::{Lattice, Node};

/// In a lattice with no more nodes than this, the orbits of pairs do nearly as well.
pub(super) const FEW_NODES: usize = 128;

/// A subalgebra in which a law has the same verdict as in the whole.
pub(super) struct Subalgebra {
    pub(super) lattice: Lattice,
    /// Each of its nodes in the whole.
    nodes: Vec<Node>,
}

impl Checker {
    pub(super) fn subalgebra(&self, whole: &Lattice) -> Option<Subalgebra> {
        let large = whole.node_count() > FEW_NODES || self.kernels.forced.is_some();
        let automorphisms =
            (large && self.kernels.uses(Pass::Symmetry)).then(|| Automorphisms::of(whole))?;
        // Two summands are kept at the least, as a single one is no horizontal sum.
        let nodes = automorphisms.with_few_summands(self.law().var_count().max(2))?;
        let place = |node: Node| Node(nodes.partition_point(|&other| other < node) as u16);
        let names = nodes.iter().map(|&node| whole.node_name(node)).collect();
        let lattice = Lattice::from_joins(names, |a, b| {
            place(whole.join(nodes[a.index()], nodes[b.index()]))
        });
        Some(Subalgebra { lattice, nodes })
    }
}

impl Subalgebra {
    /// The same assignment in the whole lattice.
    pub(super) fn lift(&self, witness: &Witness) -> Witness {
        let mut lifted =
            Witness::new(witness.values().iter().map(|node| self.nodes[node.index()]).collect());
        lifted.hints =
            witness.hints.iter().map(|&(var, node)| (var, self.nodes[node.index()])).collect();
        lifted
    }
}
