//! Finite ortholattices as tables: a diagram or a list of covers goes in, joins and meets come out.
//!
//! Nodes are numbered so that 0 and 1 are the bounds and `x ^ 1` is the complement of `x`.
//! Complement and order therefore need no tables of their own.

mod covers;
mod lettered;
mod named;
mod order;
mod pasting;
mod ring;
mod table;

use crate::diagram::Diagram;
pub(crate) use covers::{is_name_character, is_node_name};
pub(crate) use lettered::write_lettered;
pub(crate) use named::{Named, Subject};
pub use order::CoversError;
pub(crate) use pasting::node_count_of;
pub(crate) use table::{Cells, Table};

/// The most nodes that a lattice may have.
pub(crate) const MAX_NODES: usize = 8192;

/// An element of a [`Lattice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub(crate) u16);

impl Node {
    /// The least node of every lattice.
    pub const ZERO: Self = Self(0);
    /// The greatest node of every lattice.
    pub const ONE: Self = Self(1);

    /// The orthocomplement.
    #[must_use]
    pub fn complement(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// Why something is no lattice that can be checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LatticeError {
    /// The diagram has a loop of order 4, so some joins don't exist.
    #[error("blocks {} form a loop of order 4, so the diagram is a poset but no lattice", blocks.join(", "))]
    #[non_exhaustive]
    LoopOfOrder4 {
        /// The loop's blocks, in the diagram's notation.
        blocks: Vec<String>,
    },
    /// The lattice would have more nodes than the tables can hold.
    #[error("the lattice would have more than {MAX_NODES} nodes, which is the limit")]
    TooLarge,
    /// No lattice has this name.
    #[error("no lattice is named {name}")]
    #[non_exhaustive]
    UnknownName {
        /// The name that was asked for.
        name: String,
    },
}

/// A finite ortholattice.
#[derive(Clone, Debug)]
pub struct Lattice {
    node_count: usize,
    join: Table,
    meet: Table,
    /// Where the nodes come from. Without blocks, `names` names them.
    pasting: pasting::Pasting,
    names: Vec<String>,
}

impl Lattice {
    /// The lattice of a diagram.
    ///
    /// # Errors
    ///
    /// If the diagram has a loop of order 4, or more than 8,192 nodes.
    pub fn from_diagram(diagram: &Diagram) -> Result<Self, LatticeError> {
        let mut lattice = Self::two();
        lattice.rebuild(diagram)?;
        Ok(lattice)
    }

    /// The lattice of two nodes, also a starting point for [`Self::rebuild`].
    pub(crate) fn two() -> Self {
        Self::from_joins(vec!["0".into(), "1".into()], |a, b| a.max(b))
    }

    /// A lattice from its node names and joins, which the caller has checked: at most
    /// [`MAX_NODES`] nodes, numbered as this module requires, that form an ortholattice.
    pub(crate) fn from_joins(names: Vec<String>, join: impl Fn(Node, Node) -> Node) -> Self {
        let mut lattice = Self {
            node_count: names.len(),
            join: Table::default(),
            meet: Table::default(),
            pasting: pasting::Pasting::default(),
            names,
        };
        lattice.join.reset(lattice.node_count, Node::ONE);
        for a in lattice.nodes() {
            for b in lattice.nodes() {
                lattice.join.set(a, b, join(a, b));
            }
        }
        lattice.meet.become_dual_of(&lattice.join);
        lattice
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// Every node, starting with 0 and 1.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.node_count as u16).map(Node)
    }

    /// The least upper bound of two nodes of this lattice.
    pub fn join(&self, a: Node, b: Node) -> Node {
        self.join.get(a, b)
    }

    /// The greatest lower bound of two nodes of this lattice.
    pub fn meet(&self, a: Node, b: Node) -> Node {
        self.meet.get(a, b)
    }

    /// Whether `a ≤ b`.
    pub fn le(&self, a: Node, b: Node) -> bool {
        self.join(a, b) == b
    }

    /// The diagram that the lattice was built from, if it was.
    pub fn diagram(&self) -> Option<&Diagram> {
        self.names.is_empty().then_some(&self.pasting.diagram)
    }

    /// The name of a node of this lattice, such as `0`, `[6]`, `[6]'` or `[12]`.
    pub fn node_name(&self, node: Node) -> String {
        match self.names.get(node.index()) {
            Some(name) => name.clone(),
            None => self.pasting.name(node),
        }
    }

    pub(crate) fn join_of(&self, nodes: impl Iterator<Item = Node>) -> Node {
        nodes.fold(Node::ZERO, |all, node| self.join(all, node))
    }

    /// The join-irreducible nodes, of which every node is a join. In a diagram they are the atoms.
    pub(crate) fn irreducibles(&self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|&node| {
            if self.diagram().is_some() {
                return self.pasting.has_atom(node);
            }
            self.join_of(self.nodes().filter(|&other| other != node && self.le(other, node)))
                != node
        })
    }

    pub(crate) fn join_table(&self) -> &Table {
        &self.join
    }

    pub(crate) fn meet_table(&self) -> &Table {
        &self.meet
    }
}

#[cfg(test)]
pub(crate) mod tests;
