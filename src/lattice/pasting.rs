//! The lattice of a Greechie diagram: one Boolean algebra a block, pasted at shared atoms.
//!
//! Two nodes of one block join as sets of its atoms. Otherwise their only possible common
//! upper bound below 1 is the complement of an atom that is orthogonal to both, and without
//! loops of order 3 or 4 there is at most one such atom.

use super::{Cells, Lattice, LatticeError, MAX_NODES, Node};
use crate::diagram::{Atom, Diagram};

/// Which node each set of a block's atoms is.
#[derive(Clone, Debug, Default)]
pub(super) struct Pasting {
    pub(super) diagram: Diagram,
    /// For each block in turn, the node of every subset of its atoms, by bit mask.
    subsets: Vec<Node>,
    /// Where each block starts in `subsets`.
    starts: Vec<usize>,
    atom_nodes: Vec<Node>,
    /// For each node, whether it is among those.
    is_atom: Vec<bool>,
    /// A linked list for each atom, of the blocks that hold it.
    last_place: Vec<Option<u32>>,
    places: Vec<Place>,
}

/// An atom's place in one block.
#[derive(Clone, Copy, Debug)]
struct Place {
    block: u32,
    bit: u32,
    previous: Option<u32>,
}

/// The number of nodes of a diagram's lattice or poset, or `None` if it overflows.
pub(crate) fn node_count_of(diagram: &Diagram) -> Option<u64> {
    let mut count = 2 + 2 * diagram.atom_count() as u64;
    for block in diagram.blocks() {
        let size = u32::try_from(block.len()).ok()?;
        // Blocks of 1 or 2 atoms have fewer nodes than atoms and coatoms, hence the order.
        count = count.checked_add(1u64.checked_shl(size)?)? - 2 - 2 * u64::from(size);
    }
    Some(count)
}

impl Pasting {
    /// Numbers the nodes: the bounds, each atom with its complement, then the rest.
    fn number(&mut self, diagram: &Diagram) {
        self.diagram.copy_from(diagram);
        self.atom_nodes.clear();
        self.atom_nodes.resize(diagram.atom_count(), Node::ZERO);
        self.subsets.clear();
        self.starts.clear();
        let mut next = 2;
        let mut fresh = || {
            next += 2;
            Node(next - 2)
        };
        for block in diagram.blocks().filter(|block| block.len() < 3) {
            let first = if block.len() == 1 { Node::ONE } else { fresh() };
            for (atom, node) in block.iter().zip([first, first.complement()]) {
                self.atom_nodes[atom.index()] = node;
            }
        }
        for node in self.atom_nodes.iter_mut().filter(|node| **node == Node::ZERO) {
            *node = fresh();
        }
        for block in diagram.blocks() {
            let start = self.subsets.len();
            let full = (1usize << block.len()) - 1;
            self.starts.push(start);
            self.subsets.resize(start + full + 1, Node::ZERO);
            let subsets = &mut self.subsets[start..];
            subsets[full] = Node::ONE;
            for (position, atom) in block.iter().enumerate() {
                subsets[1 << position] = self.atom_nodes[atom.index()];
                subsets[full ^ (1 << position)] = self.atom_nodes[atom.index()].complement();
            }
            for mask in 1..full {
                if subsets[mask] == Node::ZERO {
                    subsets[mask] = fresh();
                    subsets[full ^ mask] = subsets[mask].complement();
                }
            }
        }
        self.is_atom.clear();
        self.is_atom.resize(next.into(), false);
        self.atom_nodes.iter().for_each(|atom| self.is_atom[atom.index()] = true);
    }

    pub(super) fn has_atom(&self, node: Node) -> bool {
        self.is_atom[node.index()]
    }

    fn block_nodes(&self, block: usize) -> &[Node] {
        &self.subsets[self.starts[block]..][..1 << self.diagram.block(block).len()]
    }

    /// Writes every join that isn't 1. Returns whether the joins are unique.
    fn fill<C: Copy + Into<u16>>(
        &mut self,
        join: &mut [C],
        stride: usize,
        cell: impl Fn(u16) -> C,
    ) -> bool {
        let mut set = |a: Node, b: Node, both: Node| {
            join[b.index() * stride + a.index()] = cell(both.0);
            let old = std::mem::replace(&mut join[a.index() * stride + b.index()], cell(both.0));
            Node(old.into())
        };
        self.places.clear();
        self.last_place.clear();
        self.last_place.resize(self.diagram.atom_count(), None);
        let mut unique = true;
        for block in 0..self.diagram.block_count() {
            for (position, atom) in self.diagram.block(block).iter().enumerate() {
                let previous = self.last_place[atom.index()].replace(self.places.len() as u32);
                let here = Place { block: block as u32, bit: 1 << position, previous };
                self.places.push(here);
                let coatom = self.atom_nodes[atom.index()].complement();
                let mut earlier = previous;
                while let Some(there) = earlier.map(|place| self.places[place as usize]) {
                    self.strictly_below(here, |a| {
                        self.strictly_below(there, |b| {
                            unique &= set(a, b, coatom) == Node::ONE;
                        });
                    });
                    earlier = there.previous;
                }
            }
        }
        for block in 0..self.diagram.block_count() {
            let nodes = self.block_nodes(block);
            for a_mask in 2..nodes.len() - 1 {
                for b_mask in 1..a_mask {
                    set(nodes[a_mask], nodes[b_mask], nodes[a_mask | b_mask]);
                }
            }
        }
        for node in (0..self.is_atom.len() as u16).map(Node) {
            set(node, node, node);
            set(node, Node::ZERO, node);
        }
        unique
    }

    /// Visits the block's nodes that lie strictly between 0 and the complement of the atom.
    fn strictly_below(&self, place: Place, mut visit: impl FnMut(Node)) {
        let nodes = self.block_nodes(place.block as usize);
        let others = (nodes.len() - 1) ^ place.bit as usize;
        let mut mask = (others - 1) & others;
        while mask != 0 {
            visit(nodes[mask]);
            mask = (mask - 1) & others;
        }
    }

    /// The atoms whose join is `node`, within the first block that holds it.
    fn atoms_of(&self, node: Node) -> Vec<Atom> {
        let within = |(index, block): (usize, &[Atom])| {
            let mask = self.block_nodes(index).iter().position(|&other| other == node)?;
            let chosen = (0..block.len()).filter(|position| mask >> position & 1 == 1);
            Some(chosen.map(|position| block[position]).collect())
        };
        self.diagram.blocks().enumerate().find_map(within).unwrap_or_default()
    }

    pub(super) fn name(&self, node: Node) -> String {
        let label = |node: Node| {
            let atom = self.atom_nodes.iter().position(|&other| other == node)?;
            Some(self.diagram.label(Atom(atom as u16)))
        };
        if node.0 < 2 {
            node.0.to_string()
        } else if let Some(label) = label(node) {
            format!("[{label}]")
        } else if let Some(label) = label(node.complement()) {
            format!("[{label}]'")
        } else {
            let mut atoms = self.atoms_of(node);
            atoms.sort_unstable();
            let labels = atoms.iter().map(|&atom| self.diagram.label(atom).to_string());
            format!("[{}]", labels.collect::<String>())
        }
    }
}

impl Lattice {
    /// Makes this the lattice of `diagram`, in the buffers that it already has.
    /// After an error it is the lattice of two nodes.
    pub(crate) fn rebuild(&mut self, diagram: &Diagram) -> Result<(), LatticeError> {
        let built = self.paste(diagram);
        if built.is_err() {
            *self = Self::two();
        }
        built
    }

    fn paste(&mut self, diagram: &Diagram) -> Result<(), LatticeError> {
        let count = node_count_of(diagram).filter(|&count| count <= MAX_NODES as u64);
        self.node_count = count.ok_or(LatticeError::TooLarge)? as usize;
        self.names.clear();
        self.pasting.number(diagram);
        self.join.reset(self.node_count, Node::ONE);
        let stride = self.join.stride;
        let unique = match &mut self.join.cells {
            Cells::Bytes(join) => self.pasting.fill(join, stride, |node| node as u8),
            Cells::Words(join) => self.pasting.fill(join, stride, |node| node),
        };
        self.meet.become_dual_of(&self.join);
        if unique {
            Ok(())
        } else {
            Err(LatticeError::LoopOfOrder4 { blocks: loop_of_order_4(diagram) })
        }
    }

    /// The node of an atom of [`Self::diagram`].
    pub(crate) fn atom_node(&self, atom: Atom) -> Node {
        self.pasting.atom_nodes[atom.index()]
    }

    /// The nodes of a block of [`Self::diagram`]. Bit i of the index stands for its i-th atom.
    pub(crate) fn block_nodes(&self, block: usize) -> &[Node] {
        self.pasting.block_nodes(block)
    }
}

fn loop_of_order_4(diagram: &Diagram) -> Vec<String> {
    let blocks = diagram.shortest_loop().unwrap_or_default();
    blocks.into_iter().map(|block| diagram.block_text(block)).collect()
}
