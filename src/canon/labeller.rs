//! The canonical order and the automorphisms of a coloured graph, from `canonaut`.

use std::cell::RefCell;

use canonaut::refine::GraphContext;
use canonaut::structs::{CanonautOptions, Statistics};

/// A graph's automorphism group.
#[derive(Default)]
struct Group {
    /// Permutations that generate it, one after another.
    generators: Vec<u32>,
    /// The indices in a chain of stabilisers. Their product is its order.
    indices: Vec<u32>,
}

thread_local! {
    /// `canonaut` reports to plain functions, which can capture nothing.
    static REPORTED: RefCell<Group> = RefCell::default();
    /// Its own buffers, which can't move between threads.
    static WORKSPACE: RefCell<(CanonautOptions, GraphContext)> =
        RefCell::new((options(), GraphContext::new(0)));
}

fn options() -> CanonautOptions {
    CanonautOptions {
        default_partition: false,
        // Needed for the group too: without it, version 1.0 can miss generators.
        get_canonical: true,
        user_automorphism_procedure: Some(|_, permutation, _, _, _, vertices| {
            let images = &permutation[..vertices as usize];
            REPORTED.with_borrow_mut(|group| group.generators.extend_from_slice(images));
        }),
        user_level_procedure: Some(|_, _, _, _, _, _, index, _, _, _, _| {
            REPORTED.with_borrow_mut(|group| group.indices.push(index));
        }),
        ..CanonautOptions::default()
    }
}

/// Labels one graph after another in the same buffers.
#[derive(Default)]
pub(crate) struct Labeller {
    vertices: usize,
    /// The adjacency matrix, with vertex 0 in the highest bit of a row's first word.
    matrix: Vec<usize>,
    relabelled: Vec<usize>,
    order: Vec<u32>,
    cell_goes_on: Vec<u32>,
    orbits: Vec<u32>,
    group: Group,
}

const WORD: usize = usize::BITS as usize;

impl Labeller {
    /// Labels the graph with these edges, on at least one vertex. Automorphisms keep colours,
    /// and the canonical order has them ascending.
    pub(crate) fn run<Colour: Ord>(
        &mut self,

        colours: &[Colour],
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) {
        let vertices = colours.len();
        let words = vertices.div_ceil(WORD);
        self.vertices = vertices;
        self.matrix.clear();
        self.matrix.resize(vertices * words, 0);
        for (one, other) in edges {
            self.matrix[one * words + other / WORD] |= 1 << (WORD - 1 - other % WORD);
            self.matrix[other * words + one / WORD] |= 1 << (WORD - 1 - one % WORD);
        }
        let colour = |vertex: u32| &colours[vertex as usize];
        self.order.clear();
        self.order.extend(0..vertices as u32);
        self.order.sort_by_key(|&vertex| colour(vertex));
        self.cell_goes_on.clear();
        let pairs = self.order.windows(2);
        self.cell_goes_on.extend(pairs.map(|pair| u32::from(colour(pair[0]) == colour(pair[1]))));
        self.cell_goes_on.push(0);
        self.orbits.resize(vertices, 0);
        self.relabelled.resize(self.matrix.len(), 0);

        let search = |(options, context): &mut (CanonautOptions, GraphContext)| {
            canonaut::search::canonicalize(
                &self.matrix,
                &mut self.order,
                &mut self.cell_goes_on,
                None,
                &mut self.orbits,
                options,
                &mut Statistics::new(),
                &mut [],
                words as u32,
                vertices as u32,
                Some(&mut self.relabelled),
                context,
            );
        };
        // The search recurses once for each vertex that it fixes.
        let stack = (32 + vertices) << 10;
        stacker::maybe_grow(stack, stack, || WORKSPACE.with_borrow_mut(search));
        self.group.generators.clear();
        self.group.indices.clear();
        REPORTED.with_borrow_mut(|group| std::mem::swap(group, &mut self.group));
    }

    /// The vertices in canonical order.
    pub(crate) fn order(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&vertex| vertex as usize)
    }

    /// The least vertex of a vertex's orbit.
    pub(crate) fn orbit(&self, vertex: usize) -> usize {
        self.orbits[vertex] as usize
    }

    /// Permutations that generate the group, each as the images of the vertices.
    pub(crate) fn generators(&self) -> impl Iterator<Item = &[u32]> {
        self.group.generators.chunks_exact(self.vertices)
    }

    /// Numbers whose product is the order of the group.
    pub(super) fn order_factors(&self) -> &[u32] {
        &self.group.indices
    }
}
