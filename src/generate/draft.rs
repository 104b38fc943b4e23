//! A diagram that grows and shrinks by its last block, with what the search asks about it.
//!
//! A diagram has no loop of order 2 or 3, so its shared atoms are exactly the maximal cliques of
//! its block graph, in which two blocks are adjacent when they meet. That graph with the sizes of
//! the blocks therefore fixes the diagram, and it has a third of the incidence graph's vertices.

use super::set::Set;
use crate::canon::Labeller;

/// Room for any byte as an index, which spares the loops their bounds checks.
const ROOM: usize = 256;

/// A diagram as bit sets. An atom of rank 1 is called free, and one of higher rank shared.
pub(crate) struct Draft {
    /// The atoms of each block.
    members: Vec<Set>,
    /// The blocks of each atom.
    holders: [Set; Set::CAPACITY],
    ranks: [u8; Set::CAPACITY],
    /// The other atoms in the blocks of each atom.
    mates: [Set; Set::CAPACITY],
    /// The blocks that meet each block.
    neighbours: [Set; Set::CAPACITY],
    /// The pairs of blocks that meet, in the order of the later block.
    edges: Vec<(u8, u8)>,
    weights: [Weight; Set::CAPACITY],
    free: Set,
    used: Set,
}

/// How firmly a block is tied to the others: by its shared atoms, its neighbours, then its size.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight(u32);

impl Weight {
    const SHARED: u32 = 1 << 16;
    const NEIGHBOUR: u32 = 1 << 8;

    pub(super) fn new(shared: usize, neighbours: usize, size: usize) -> Self {
        Self(shared as u32 * Self::SHARED + neighbours as u32 * Self::NEIGHBOUR + size as u32)
    }

    /// The weight once one more block may have met this one, perhaps at a free atom.
    pub(super) fn after(self, met: bool, at_free_atom: bool) -> Self {
        Self(self.0 + u32::from(met) * Self::NEIGHBOUR + u32::from(at_free_atom) * Self::SHARED)
    }

    pub(super) fn shared(self) -> usize {
        (self.0 / Self::SHARED) as usize
    }
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            members: Vec::new(),
            holders: [Set::EMPTY; Set::CAPACITY],
            ranks: [0; Set::CAPACITY],
            mates: [Set::EMPTY; Set::CAPACITY],
            neighbours: [Set::EMPTY; Set::CAPACITY],
            edges: Vec::new(),
            weights: [Weight::default(); Set::CAPACITY],
            free: Set::EMPTY,
            used: Set::EMPTY,
        }
    }
}

impl Draft {
    pub(crate) fn block_count(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn blocks(&self) -> Set {
        Set::below(self.block_count())
    }

    /// The atoms that are in some block.
    pub(crate) fn atoms(&self) -> Set {
        self.used
    }

    pub(crate) fn free_atoms(&self) -> Set {
        self.free
    }

    pub(crate) fn members(&self, block: usize) -> Set {
        self.members[block]
    }

    pub(crate) fn holders(&self, atom: usize) -> Set {
        self.holders[atom]
    }

    pub(crate) fn rank(&self, atom: usize) -> usize {
        self.ranks[atom].into()
    }

    /// The blocks that hold any of these atoms.
    pub(crate) fn holders_of(&self, atoms: Set) -> Set {
        atoms.union_of(|atom| self.holders[atom])
    }

    pub(super) fn weight(&self, block: usize) -> Weight {
        self.weights[block]
    }

    pub(crate) fn push(&mut self, atoms: Set) {
        let block = self.block_count();
        let (mut weight, mut neighbours) = (0, Set::EMPTY);
        for atom in atoms {
            let was_free = self.free.contains(atom);
            for other in self.holders[atom] {
                self.weights[other] = self.weights[other].after(true, was_free);
                self.neighbours[other] |= Set::of(block);
                self.edges.push((other as u8, block as u8));
                weight += Weight::NEIGHBOUR;
            }
            weight += 1 + u32::from(self.used.contains(atom)) * Weight::SHARED;
            neighbours |= self.holders[atom];
            self.holders[atom] |= Set::of(block);
            self.ranks[atom] += 1;
            self.mates[atom] |= atoms - Set::of(atom);
        }
        self.free = (self.free - atoms) | (atoms - self.used);
        self.used |= atoms;
        self.members.push(atoms);
        self.neighbours[block] = neighbours;
        self.weights[block] = Weight(weight);
    }

    /// Removes all blocks but the first `count`.
    pub(crate) fn truncate(&mut self, count: usize) {
        while self.block_count() > count {
            let block = self.block_count() - 1;
            let atoms = self.members[block];
            self.used -= atoms & self.free;
            self.free -= atoms;
            for atom in atoms {
                self.holders[atom] -= Set::of(block);
                self.mates[atom] -= atoms;
                self.ranks[atom] -= 1;
                let now_free = self.ranks[atom] == 1;
                for other in self.holders[atom] {
                    self.weights[other].0 -= Weight(0).after(true, now_free).0;
                    self.neighbours[other] -= Set::of(block);
                    self.edges.pop();
                    if now_free {
                        self.free |= Set::of(atom);
                    }
                }
            }
            self.members.pop();
        }
    }

    /// The atoms that a chain of at most `radius` blocks leads to from these.
    pub(crate) fn ball(&self, centre: Set, radius: usize) -> Set {
        let (mut ball, mut rim) = (centre, centre);
        for _ in 0..radius {
            rim = rim.union_of(|atom| self.mates[atom]) - ball;
            if rim.is_empty() {
                break;
            }
            ball |= rim;
        }
        ball
    }

    /// Whether a connected diagram stays so without `block`, once a new block meets `joined`.
    pub(super) fn holds_together_without(&self, block: usize, joined: Set) -> bool {
        let rest = self.blocks() - Set::of(block);
        // All is well as soon as the block's neighbours are found to hang together.
        let goal = self.neighbours[block];
        let mut rim = if joined.meets(rest) { joined & rest } else { goal.least() };
        let mut reached = rim;
        while !(goal - reached).is_empty() {
            rim = (rim.union_of(|other| self.neighbours[other]) & rest) - reached;
            if rim.is_empty() {
                return false;
            }
            reached |= rim;
        }
        true
    }

    /// The feet with the size and the shared atom of the foot `block`, itself included.
    pub(super) fn twins(&self, block: usize) -> Set {
        let weight = self.weights[block];
        self.neighbours[block].filtered(|other| self.weights[other] == weight) | Set::of(block)
    }

    /// Runs the labeller on the block graph. Twins are told apart, the last one first.
    pub(crate) fn label(&self, labeller: &mut Labeller) {
        let mut colours = [0; Set::CAPACITY];
        for block in self.blocks() {
            let weight = self.weights[block];
            colours[block] = weight.0 << 8;
            if weight.shared() == 1 {
                colours[block] += (self.twins(block) - Set::below(block + 1)).count() as u32;
            }
        }
        let edges = self.edges.iter().map(|&(one, other)| (one.into(), other.into()));
        labeller.run(&colours[..self.block_count()], edges);
    }
}

/// A hash of each block's surroundings. Blocks in one orbit have the same colour.
pub(crate) struct Colours {
    colours: [u32; ROOM],
    sums: [u32; ROOM],
    count: usize,
    /// The neighbours of one more block, which is not in the draft.
    joined: Set,
}

impl Default for Colours {
    fn default() -> Self {
        Self { colours: [0; ROOM], sums: [0; ROOM], count: 0, joined: Set::EMPTY }
    }
}

fn mix(value: u32) -> u32 {
    let value = value.wrapping_mul(0x9E37_79B1);
    value ^ (value >> 15)
}

impl Colours {
    /// Colours the blocks by their weights.
    pub(crate) fn start(&mut self, draft: &Draft) {
        self.count = draft.block_count();
        self.joined = Set::EMPTY;
        for (colour, weight) in self.colours.iter_mut().zip(&draft.weights[..self.count]) {
            *colour = mix(weight.0);
        }
    }

    /// Starts as if the draft had one more block, which meets the blocks `joined`, and those of
    /// `tied` at a free atom.
    pub(super) fn start_with(&mut self, draft: &Draft, weight: Weight, joined: Set, tied: Set) {
        self.start(draft);
        for block in joined {
            self.colours[block] = mix(draft.weights[block].after(true, tied.contains(block)).0);
        }
        self.colours[self.count] = mix(weight.0);
        self.count += 1;
        self.joined = joined;
    }

    /// Lets each colour take in those of the neighbours.
    pub(crate) fn spread(&mut self, draft: &Draft) {
        let Self { colours, sums, count, joined } = self;
        let mut exchange = |one: u8, other: u8| {
            let (one, other) = (usize::from(one), usize::from(other));
            sums[one] = sums[one].wrapping_add(colours[other]);
            sums[other] = sums[other].wrapping_add(colours[one]);
        };
        draft.edges.iter().for_each(|&(one, other)| exchange(one, other));
        (*joined).for_each(|block| exchange(block as u8, draft.block_count() as u8));
        for (colour, sum) in colours[..*count].iter_mut().zip(sums) {
            *colour = mix(colour.rotate_left(11).wrapping_add(std::mem::take(sum)));
        }
    }

    pub(crate) fn of(&self, block: usize) -> u32 {
        self.colours[block]
    }

    /// A hash of the colours of some blocks.
    pub(crate) fn of_all(&self, blocks: Set) -> u32 {
        blocks.fold(0, |sum, block| sum.wrapping_add(self.colours[block]))
    }
}
