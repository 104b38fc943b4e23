//! The original's order and names for the nodes of a diagram's lattice.

use crate::diagram::{Atom, Diagram};
use crate::lattice::{Lattice, Node};

/// The letters of variables and of nodes.
pub(super) const LETTERS: &str = "abcdefghjklmnpqrstuwxyz";

/// The nodes of one lattice, in buffers that serve the next one too.
#[derive(Default)]
pub(super) struct Nodes {
    order: Vec<Node>,
    /// Each node's place in `names`.
    places: Vec<usize>,
    /// 0 and 1, then a name and that of its complement, as far as any lattice has needed them.
    names: Vec<String>,
}

impl Nodes {
    /// The order is 1, the atoms, 0, the coatoms, and then for each 4-atom block the joins of its
    /// first atom with the others, and their complements.
    pub(super) fn rebuild(&mut self, lattice: &Lattice, diagram: &Diagram) {
        self.order.clear();
        self.places.clear();
        self.places.resize(lattice.node_count(), 0);
        self.places[Node::ONE.index()] = 1;
        let atoms = (0..diagram.atom_count()).map(|atom| lattice.atom_node(Atom(atom as u16)));
        let mut place = 2;
        let mut add = |run: &mut dyn Iterator<Item = Node>| {
            let start = self.order.len();
            for node in run {
                self.order.push(node);
                if node != Node::ONE {
                    self.places[node.index()] = place;
                    self.places[node.complement().index()] = place + 1;
                    place += 2;
                }
            }
            for index in start..self.order.len() {
                self.order.push(self.order[index].complement());
            }
        };
        add(&mut [Node::ONE].into_iter().chain(atoms));
        for block in (0..diagram.block_count()).filter(|&block| diagram.block(block).len() == 4) {
            add(&mut [0b0011, 0b0101, 0b1001].iter().map(|&mask| lattice.block_nodes(block)[mask]));
        }
        self.names.extend((self.names.len()..lattice.node_count()).map(name));
    }

    pub(super) fn order(&self) -> &[Node] {
        &self.order
    }

    pub(super) fn last(&self) -> Node {
        self.order[self.order.len() - 1]
    }

    pub(super) fn name(&self, node: Node) -> &str {
        &self.names[self.places[node.index()]]
    }

    pub(super) fn names(&self, nodes: &[Node]) -> Vec<&str> {
        nodes.iter().map(|&node| self.name(node)).collect()
    }
}

fn name(place: usize) -> String {
    let Some(place) = place.checked_sub(2) else { return place.to_string() };
    match LETTERS.get(place / 2..place / 2 + 1) {
        Some(letter) if place % 2 == 0 => letter.into(),
        Some(letter) => letter.to_uppercase(),
        None => format!("#{};", place - 2 * LETTERS.len()),
    }
}
