//! The canonical order and the automorphisms of a coloured graph, by McKay's search.
//!
//! A node of the search is an ordered partition of the vertices, refined by their neighbours'
//! cells. Its children each single out one vertex of a cell, and a leaf is an order. The canonical
//! leaf is the least by the traces on its path, then by its edges. Hashes only guide the search:
//! orders are equivalent when their edges are equal.

use std::cmp::Ordering;

use crate::stack::deeper;

/// What refinement did at a node: the number of cells, and a hash that relabelling keeps.
type Trace = (usize, u64);

/// A leaf and the way to it.
#[derive(Default)]
struct Leaf {
    traces: Vec<Trace>,
    path: Vec<u32>,
    /// The vertex at each place. It is empty until the leaf is reached.
    order: Vec<u32>,
    /// The edges as pairs of places, sorted.
    edges: Vec<u64>,
}

/// Labels one graph after another in the same buffers.
#[derive(Default)]
pub(crate) struct Labeller {
    edges: Vec<(u32, u32)>,
    /// The vertices, cell after cell.
    order: Vec<u32>,
    /// For each vertex, the place where its cell starts.
    cell: Vec<u32>,
    /// `cell` at each node above the current one.
    saved: Vec<u32>,
    /// The vertices singled out so far.
    path: Vec<u32>,
    first: Leaf,
    best: Leaf,
    generators: Vec<u32>,
    order_factors: Vec<u32>,
    keys: Vec<u64>,
    places: Vec<u32>,
    placed_edges: Vec<u64>,
    orbit: Vec<u32>,
}

/// How a node's path compares with those of the two leaves.
#[derive(Clone, Copy)]
struct Standing {
    like_first: bool,
    like_best: bool,
}

fn mix(value: u64) -> u64 {
    let value = (value ^ 0x2545_F491_4F6C_DD1D).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (value ^ (value >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

impl Labeller {
    /// Labels the graph with these edges, each given once, on at least one vertex.
    /// Automorphisms keep colours, and the canonical order has them ascending.
    pub(crate) fn run<Colour: Ord>(
        &mut self,
        colours: &[Colour],
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) {
        self.edges.clear();
        self.edges.extend(edges.into_iter().map(|(one, other)| (one as u32, other as u32)));
        let colour = |vertex: &u32| &colours[*vertex as usize];
        self.order.clear();
        self.order.extend(0..colours.len() as u32);
        self.order.sort_unstable_by_key(colour);
        self.cell.resize(colours.len(), 0);
        let (mut start, mut cells) = (0, 0);
        for members in self.order.chunk_by(|one, other| colour(one) == colour(other)) {
            members.iter().for_each(|&vertex| self.cell[vertex as usize] = start);
            start += members.len() as u32;
            cells += 1;
        }
        for leaf in [&mut self.first, &mut self.best] {
            leaf.traces.clear();
            leaf.order.clear();
        }
        self.generators.clear();
        self.order_factors.clear();
        self.search(cells, Standing { like_first: true, like_best: true });
    }

    /// The vertices in canonical order.
    pub(crate) fn order(&self) -> impl Iterator<Item = usize> {
        self.best.order.iter().map(|&vertex| vertex as usize)
    }

    /// The edges between places of the canonical order, sorted.
    pub(crate) fn canonical_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.best.edges.iter().map(|&edge| [(edge >> 32) as u32, edge as u32])
    }

    /// Permutations that generate the group, each as the images of the vertices.
    pub(crate) fn generators(&self) -> impl Iterator<Item = &[u32]> {
        self.generators.chunks_exact(self.order.len())
    }

    /// The orbit of a vertex.
    pub(crate) fn orbit(&mut self, vertex: usize) -> impl Iterator<Item = usize> {
        self.find_orbit(vertex as u32, 0, 0);
        self.orbit.iter().map(|&vertex| vertex as usize)
    }

    /// Numbers whose product is the order of the group.
    pub(super) fn order_factors(&self) -> &[u32] {
        &self.order_factors
    }

    /// Searches below the current node, and returns the depth at which the search goes on.
    fn search(&mut self, cells: usize, mut standing: Standing) -> usize {
        let (depth, vertices) = (self.path.len(), self.order.len());
        let trace @ (cells, _) = self.refine(cells);
        let on_first_path = self.first.order.is_empty();
        if on_first_path {
            self.first.traces.push(trace);
        }
        standing.like_first &= self.first.traces.get(depth) == Some(&trace);
        if standing.like_best {
            match self.best.traces.get(depth).map_or(Ordering::Less, |best| trace.cmp(best)) {
                Ordering::Less => {
                    self.best.traces.truncate(depth);
                    self.best.traces.push(trace);
                    self.best.order.clear();
                }
                Ordering::Equal => {}
                Ordering::Greater => standing.like_best = false,
            }
        }
        if !on_first_path && standing.like_first && self.mirrors_first() {
            return self.note_automorphism(true);
        }
        if cells == vertices {
            return if standing.like_best { self.leaf() } else { depth };
        }
        if !standing.like_first && !standing.like_best {
            return depth;
        }

        let target = (1..vertices).find(|&at| self.cell[self.order[at] as usize] as usize != at);
        let target = target.map_or(0, |second| second - 1);
        self.saved.truncate(depth * vertices);
        self.saved.extend_from_slice(&self.cell);
        let saved = depth * vertices..(depth + 1) * vertices;
        // On the first path, every generator found so far fixes the path.
        let to_fix = if on_first_path { 0 } else { depth };
        for vertex in 0..vertices as u32 {
            let in_target = self.saved[saved.start + vertex as usize] as usize == target;
            if !in_target || !self.find_orbit(vertex, to_fix, vertex) {
                continue;
            }
            self.cell.copy_from_slice(&self.saved[saved.clone()]);
            self.single_out(vertex, target);
            self.path.push(vertex);
            let resume = deeper(|| self.search(cells + 1, standing));
            self.path.pop();
            if resume < depth {
                return resume;
            }
        }
        if on_first_path {
            self.find_orbit(self.first.path[depth], 0, 0);
            self.order_factors.push(self.orbit.len() as u32);
        }
        depth
    }

    /// Where the cell that starts at `start` ends.
    fn cell_end(&self, start: usize) -> usize {
        let in_cell = |vertex: &&u32| self.cell[**vertex as usize] as usize == start;
        start + self.order[start..].iter().take_while(in_cell).count()
    }

    fn single_out(&mut self, vertex: u32, start: usize) {
        for place in start..self.cell_end(start) {
            if self.order[place] == vertex {
                self.order.swap(start, place);
            } else {
                self.cell[self.order[place] as usize] += 1;
            }
        }
    }

    /// Splits cells by their vertices' neighbours until none splits.
    fn refine(&mut self, mut cells: usize) -> Trace {
        let (vertices, mut hash, mut before) = (self.order.len(), 0, 0);
        while before < cells && cells < vertices {
            before = cells;
            self.keys.clear();
            self.keys.resize(vertices, 0);
            for &(one, other) in &self.edges {
                for (to, from) in [(one, other), (other, one)] {
                    let key = &mut self.keys[to as usize];
                    *key = key.wrapping_add(mix(self.cell[from as usize].into()) >> 20);
                }
            }
            let mut start = 0;
            while start < vertices {
                let end = self.cell_end(start);
                let key = |vertex: &u32| self.keys[*vertex as usize];
                let members = &mut self.order[start..end];
                if members.len() > 1 {
                    members.sort_unstable_by_key(key);
                    cells -= 1;
                    for part in members.chunk_by(|one, other| key(one) == key(other)) {
                        part.iter().for_each(|&vertex| self.cell[vertex as usize] = start as u32);
                        hash = mix(hash ^ key(&part[0])).wrapping_add(start as u64);
                        start += part.len();
                        cells += 1;
                    }
                }
                start = end;
            }
        }
        (cells, hash)
    }

    /// Whether this node has a leaf equivalent to the first, with the vertices of larger cells in
    /// the same places as there. Most automorphisms move few vertices, and are found so at once.
    fn mirrors_first(&mut self) -> bool {
        self.places.clone_from(&self.cell);
        let mut start = 0;
        while start < self.order.len() {
            let end = self.cell_end(start);
            if end - start > 1 {
                for (place, &vertex) in (start as u32..).zip(&self.first.order[start..end]) {
                    if self.cell[vertex as usize] as usize != start {
                        return false;
                    }
                    self.places[vertex as usize] = place;
                }
            }
            start = end;
        }
        self.place_edges();
        self.placed_edges == self.first.edges
    }

    fn place_edges(&mut self) {
        let place = |vertex: u32| u64::from(self.places[vertex as usize]);
        self.placed_edges.clear();
        self.placed_edges.extend(self.edges.iter().map(|&(one, other)| {
            place(one).min(place(other)) << 32 | place(one).max(place(other))
        }));
        self.placed_edges.sort_unstable();
    }

    fn leaf(&mut self) -> usize {
        self.places.clone_from(&self.cell);
        self.place_edges();
        if !self.best.order.is_empty() {
            match self.placed_edges.cmp(&self.best.edges) {
                Ordering::Less => self.best.order.clear(),
                Ordering::Equal => return self.note_automorphism(false),
                Ordering::Greater => {}
            }
        }
        for leaf in [&mut self.first, &mut self.best] {
            if leaf.order.is_empty() {
                leaf.order.clone_from(&self.order);
                leaf.path.clone_from(&self.path);
                leaf.edges.clone_from(&self.placed_edges);
            }
        }
        self.path.len()
    }

    /// Keeps the map from `places` to a leaf. The branch where the two paths part is then an
    /// image of one that is done, so the search goes on at that depth.
    fn note_automorphism(&mut self, to_first: bool) -> usize {
        let leaf = if to_first { &self.first } else { &self.best };
        self.generators.extend(self.places.iter().map(|&place| leaf.order[place as usize]));
        self.path.iter().zip(&leaf.path).take_while(|(own, other)| own == other).count()
    }

    /// Finds a vertex's orbit under the generators that fix the first `to_fix` vertices of the
    /// path. It gives up, with `false`, at a vertex below `floor`.
    fn find_orbit(&mut self, vertex: u32, to_fix: usize, floor: u32) -> bool {
        self.orbit.clear();
        self.orbit.push(vertex);
        let fixed = &self.path[..to_fix];
        let mut next = 0;
        while let Some(&member) = self.orbit.get(next) {
            next += 1;
            for images in self.generators.chunks_exact(self.order.len()) {
                let image = images[member as usize];
                if image != member
                    && !self.orbit.contains(&image)
                    && fixed.iter().all(|&at| images[at as usize] == at)
                {
                    if image < floor {
                        return false;
                    }
                    self.orbit.push(image);
                }
            }
        }
        true
    }
}
