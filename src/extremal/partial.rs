//! A partial incidence graph for a diagram whose atoms all have rank 3.
//!
//! Such a graph is bipartite and cubic with girth 10, so within distance 4 of any edge it is a
//! tree, with 16 atoms and 16 blocks as its leaves. What remains is to join the leaves and the
//! spare vertices outside the tree. Only these open vertices are stored. On each side the leaves
//! are numbered from 0, such that those of a subtree are a run, and the spare ones follow.

/// The leaves on each side.
pub(super) const LEAVES: usize = 16;

/// The vertices of the tree on each side.
pub(super) const TREE: usize = 2 * LEAVES - 1;

/// The most leaves and spare vertices on each side.
pub(super) const WIDTH: usize = Vertices::BITS as usize;

/// Some vertices of one side.
type Vertices = u32;

/// An atom and a block. Side 0 has the atoms, and side 1 the blocks.
pub(super) type Edge = [usize; 2];

/// An edge between vertices this close would make a cycle of length 8.
const TOO_NEAR: usize = 7;

#[derive(Clone)]
pub(super) struct Partial {
    sides: [Side; 2],
}

#[derive(Clone)]
struct Side {
    /// For each vertex and distance, the vertices within it: of this side if it is even, and of
    /// the other if it is odd. Those that the search has ruled out count as too near.
    balls: [[Vertices; TOO_NEAR + 1]; WIDTH],
    /// The vertices that lack at least one, two and three edges.
    lacking: [Vertices; 3],
    /// The vertices that have an edge outside the tree.
    touched: Vertices,
}

fn members(mut set: Vertices) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least % WIDTH)
    })
}

/// The leaves of the subtree of this height that has `leaf`.
fn subtree(leaf: usize, height: usize) -> Vertices {
    ((1 << (1 << height)) - 1) << (leaf >> height << height)
}

const ALL_LEAVES: Vertices = (1 << LEAVES) - 1;

impl Side {
    fn open(&self) -> Vertices {
        self.lacking[0]
    }

    fn lack(&self, vertex: usize) -> u32 {
        self.lacking.iter().map(|set| set >> vertex & 1).sum()
    }

    /// Vertices that an automorphism maps this one to while it fixes the other side: the leaves
    /// of an untouched subtree, or the untouched spare vertices.
    fn alike(&self, vertex: usize) -> Vertices {
        let wider = |height| match vertex {
            ..LEAVES => subtree(vertex, height),
            _ => self.lacking[2] | 1 << vertex,
        };
        (1..=4).map(wider).take_while(|set| set & self.touched == 0).last().unwrap_or(1 << vertex)
    }

    /// The first vertex of each set of [`Self::alike`] ones.
    fn distinct(&self) -> Vertices {
        let (mut untouched, mut repeats) = (!self.touched, 0);
        for (half, firsts) in [(1, 0x5555), (2, 0x1111), (4, 0x0101), (8, 0x0001)] {
            untouched &= untouched >> half & firsts;
            repeats |= untouched << half;
        }
        !(repeats | self.lacking[2] & self.lacking[2].wrapping_sub(1))
    }
}

impl Partial {
    /// The tree, and this many spare vertices on each side.
    pub(super) fn new(spare: usize) -> Self {
        let all = Vertices::MAX >> (WIDTH - LEAVES - spare);
        let ball = |vertex, distance: usize| match vertex {
            _ if distance % 2 == 1 => 0,
            ..LEAVES => subtree(vertex, distance / 2),
            _ => 1 << vertex,
        };
        let side = Side {
            balls: std::array::from_fn(|vertex| std::array::from_fn(|far| ball(vertex, far))),
            lacking: [all, all, all & !ALL_LEAVES],
            touched: 0,
        };
        Self { sides: [side.clone(), side] }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.sides[0].open() == 0
    }

    /// Becomes `parent` with one more edge.
    pub(super) fn extend(&mut self, parent: &Self, edge: Edge) {
        self.clone_from(parent);
        for (side, end) in self.sides.iter_mut().zip(edge) {
            side.lacking[side.lack(end) as usize - 1] &= !(1 << end);
            side.touched |= 1 << end;
        }
        for (near, far) in [(0, 1), (1, 0)] {
            let around = &parent.sides[near].balls[edge[near]];
            let mut beyond = [0; 2 * TOO_NEAR + 2];
            beyond[TOO_NEAR + 1..].copy_from_slice(&parent.sides[far].balls[edge[far]]);
            for distance in 0..TOO_NEAR {
                let side = &mut self.sides[near ^ (distance % 2)];
                let inner = distance.checked_sub(2).map_or(0, |less| around[less]);
                for vertex in members(around[distance] & !inner & side.open()) {
                    let through_edge = &beyond[TOO_NEAR - distance..][..=TOO_NEAR];
                    side.balls[vertex]
                        .iter_mut()
                        .zip(through_edge)
                        .for_each(|(to, new)| *to |= new);
                }
            }
        }
    }

    /// Rules out an edge and its images, once every graph with that edge has been found.
    pub(super) fn rule_out(&mut self, [atom, block]: Edge) {
        self.part(0, self.sides[0].alike(atom), self.sides[1].alike(block));
    }

    fn part(&mut self, side: usize, own: Vertices, others: Vertices) {
        members(own).for_each(|at| self.sides[side].balls[at][TOO_NEAR] |= others);
        members(others).for_each(|at| self.sides[1 - side].balls[at][TOO_NEAR] |= own);
    }

    fn options(&self, side: usize, vertex: usize) -> Vertices {
        self.sides[1 - side].open() & !self.sides[side].balls[vertex][TOO_NEAR]
    }

    /// An edge at the vertex with the fewest choices, unless the graph can't be completed.
    pub(super) fn next_edge(&mut self) -> Option<Edge> {
        for side in 0..2 {
            self.drop_lone_options(side)?;
        }
        // The least score is in the upper bits, and its side and vertex in the lower.
        let mut best = u32::MAX;
        for (side, own) in self.sides.iter().enumerate() {
            let distinct = self.sides[1 - side].distinct();
            // Leaves of one half of the tree are too near to share a neighbour.
            let (mut wanted, mut offered) = ([0; WIDTH / 8], [0; WIDTH / 8]);
            for vertex in members(own.open()) {
                let (options, lack) = (self.options(side, vertex), own.lack(vertex));
                wanted[vertex / 8] += lack;
                offered[vertex / 8] |= options;
                let choices = (options & distinct).count_ones();
                // Spare vertices go first unless a leaf is clearly tighter. The weights are measured.
                let score = 4 * choices + lack + 6 * u32::from(vertex < LEAVES);
                let forced = (0..lack).fold(options, |rest, _| rest & rest.wrapping_sub(1)) == 0;
                best = best
                    .min((if forced { 0 } else { score }) << 8 | (side * WIDTH + vertex) as u32);
                if options == 0 {
                    return None;
                }
            }
            if (0..2).any(|half| offered[half].count_ones() < wanted[half]) {
                return None;
            }
        }
        let (side, vertex) = (usize::from(best as u8) / WIDTH, best as usize % WIDTH);
        let other = members(self.options(side, vertex)).next()?;
        Some(if side == 0 { [vertex, other] } else { [other, vertex] })
    }

    /// Two new neighbours of a vertex must be at distance 8 or more. So where it lacks two, an
    /// option that is nearer than that to all the others is none.
    fn drop_lone_options(&mut self, side: usize) -> Option<()> {
        for vertex in members(self.sides[side].lacking[1]) {
            let options = self.options(side, vertex);
            let near = |option: usize| self.sides[1 - side].balls[option][TOO_NEAR - 1];
            let lone = members(options).fold(options, |lone, option| lone & near(option));
            if lone == options {
                return None;
            }
            if lone != 0 {
                self.part(side, 1 << vertex, lone);
            }
        }
        Some(())
    }
}
