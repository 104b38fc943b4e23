//! Canonical forms and automorphisms of diagrams.
//!
//! A diagram has no loop of order 2 or 3, so its shared atoms are exactly the maximal cliques of
//! its block graph, in which two blocks are adjacent when they meet. That graph with the sizes of
//! the blocks therefore fixes the diagram, and it has a third of the incidence graph's vertices.

mod graph6;
mod labeller;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::diagram::{Atom, Diagram};
pub(crate) use labeller::Labeller;

impl Diagram {
    /// A relabelling that is equal for two diagrams exactly when they are isomorphic.
    pub(crate) fn canonical(&self) -> Diagram {
        self.canonical_with(&mut Labeller::default())
    }

    /// [`Self::canonical`], for a stream of diagrams.
    pub(crate) fn canonical_with(&self, labeller: &mut Labeller) -> Diagram {
        let mut whole = Diagram::default();
        for component in components(self, labeller) {
            let first = whole.atom_count() as u16;
            for block in component.form.blocks() {
                whole.push_block(block.iter().map(|atom| Atom(first + atom.0)));
            }
        }
        whole
    }

    /// The order of the automorphism group.
    pub(crate) fn group_order(&self) -> BigUint {
        let components = components(self, &mut Labeller::default());
        let copies = components.chunk_by(|one, other| one.form == other.form);
        let swaps = copies.flat_map(|copies| 2..=copies.len() as u32);
        swaps.chain(components.iter().flat_map(|one| one.order_factors.iter().copied())).product()
    }
}

/// A connected part of a diagram.
struct Component {
    form: Diagram,
    /// Numbers whose product is the order of its group.
    order_factors: Vec<u32>,
}

/// The components in canonical form and order, the largest first.
fn components(diagram: &Diagram, labeller: &mut Labeller) -> Vec<Component> {
    let mut graph = BlockGraph {
        diagram,
        holders: diagram.blocks_by_atom(),
        place: vec![None; diagram.block_count()],
        names: vec![None; diagram.atom_count()],
    };
    let mut found = Vec::new();
    for block in 0..diagram.block_count() {
        if graph.place[block].is_none() {
            let mut blocks = graph.reach(block);
            let order_factors = graph.sort(&mut blocks, labeller);
            found.push(Component { form: graph.spell(&blocks), order_factors });
        }
    }
    found.sort_by(|Component { form: one, .. }, Component { form: other, .. }| {
        other.block_count().cmp(&one.block_count()).then_with(|| one.blocks().cmp(other.blocks()))
    });
    found
}

struct BlockGraph<'a> {
    diagram: &'a Diagram,
    holders: Vec<Vec<usize>>,
    /// Each block's place in the list of its component.
    place: Vec<Option<usize>>,
    /// Each atom's name in the form of its component.
    names: Vec<Option<Atom>>,
}

impl BlockGraph<'_> {
    fn neighbours(&self, block: usize) -> impl Iterator<Item = usize> {
        let atoms = self.diagram.block(block).iter();
        atoms.flat_map(|atom| &self.holders[atom.index()]).copied().filter(move |&at| at != block)
    }

    fn place(&self, block: usize) -> usize {
        self.place[block].expect("the block's component was reached")
    }

    /// The blocks of the component of `start`.
    fn reach(&mut self, start: usize) -> Vec<usize> {
        let mut blocks = vec![start];
        self.place[start] = Some(0);
        let mut next = 0;
        while let Some(&block) = blocks.get(next) {
            next += 1;
            for &other in self.diagram.block(block).iter().flat_map(|a| &self.holders[a.index()]) {
                self.place[other].get_or_insert_with(|| {
                    blocks.push(other);
                    blocks.len() - 1
                });
            }
        }
        blocks
    }

    /// Puts a component's blocks in canonical order, and returns factors of its group's order.
    ///
    /// Atoms of rank 1 in one block can be swapped at will, and so can feet of one size on one
    /// atom. Such feet get different colours, which spares the labeller their factorial.
    fn sort(&mut self, blocks: &mut Vec<usize>, labeller: &mut Labeller) -> Vec<u32> {
        let mut factors = Vec::new();
        let mut twins = FxHashMap::default();
        let mut colours = Vec::with_capacity(blocks.len());
        for &block in blocks.iter() {
            let atoms = self.diagram.block(block);
            let shared = || atoms.iter().filter(|atom| self.holders[atom.index()].len() > 1);
            let shared_count = shared().count();
            factors.extend(2..=(atoms.len() - shared_count) as u32);
            let mut twin = 1;
            if shared_count == 1 {
                let count = twins.entry((shared().next(), atoms.len())).or_insert(0);
                *count += 1;
                twin = *count;
                factors.push(twin);
            }
            colours.push((shared_count, self.neighbours(block).count(), atoms.len(), twin));
        }
        let graph = &*self;
        let edges = blocks.iter().flat_map(|&block| {
            graph.neighbours(block).map(move |other| (graph.place(block), graph.place(other)))
        });
        labeller.run(&colours, edges);
        factors.extend(labeller.order_factors());
        *blocks = labeller.order().map(|place| blocks[place]).collect();
        for (place, &block) in blocks.iter().enumerate() {
            self.place[block] = Some(place);
        }
        factors
    }

    /// Writes a sorted component depth first, so that chains read as `123,345,567`.
    fn spell(&mut self, blocks: &[usize]) -> Diagram {
        let mut form = Diagram::default();
        let mut written = vec![false; blocks.len()];
        let mut pending = vec![0];
        let mut atoms = Vec::new();
        while let Some(place) = pending.pop() {
            if std::mem::replace(&mut written[place], true) {
                continue;
            }
            let block = blocks[place];
            // Named atoms, then those of rank 1, then the one that leads to the next block last.
            let leads_to = |atom: &Atom| {
                let others = self.holders[atom.index()].iter().filter(|&&other| other != block);
                others.map(|&other| std::cmp::Reverse(self.place(other))).max()
            };
            atoms.clear();
            atoms.extend_from_slice(self.diagram.block(block));
            atoms.sort_by_key(|atom| {
                let name = self.names[atom.index()];
                (name.is_none(), name, leads_to(atom))
            });
            let mut named = form.atom_count();
            form.push_block(atoms.iter().map(|atom| {
                *self.names[atom.index()].get_or_insert_with(|| {
                    named += 1;
                    Atom((named - 1) as u16)
                })
            }));
            let before = pending.len();
            let next = self.neighbours(block).map(|other| self.place(other));
            pending.extend(next.filter(|&place| !written[place]));
            pending[before..].sort_unstable_by(|one, other| other.cmp(one));
        }
        form
    }
}
