//! Generators of a lattice's automorphisms, as maps of its nodes.
//!
//! An ortholattice is determined by which of its join-irreducible nodes, here *points*, are
//! orthogonal, so its automorphisms are those of that graph. Each generator is checked against the
//! lattice's order, so a fault in finding them can only cost time.
//!
//! A large graph is first taken apart into its components, or those of its complement. Two
//! generators then serve any number of parts that are alike, as the 4,095 of MO4095 are, where the
//! labeller would find one for each.

use std::cell::RefCell;

use smallvec::SmallVec;

use crate::canon::Labeller;
use crate::lattice::{Lattice, Node};

/// Up to this many points, the labeller is quicker than taking the graph apart.
const FEW_POINTS: usize = 64;
/// Above this many points, the labeller gets only graphs whose degrees are at most [`FEW_POINTS`].
/// Its time is cubic in the number of points that can be exchanged.
const MANY_POINTS: usize = 1024;
const DEEPEST_PARTS: usize = 8;

thread_local! {
    /// On a stream of small lattices, new buffers would take longer than the labelling does.
    static LABELLER: RefCell<Labeller> = RefCell::default();
}

/// The points that are orthogonal to one, by their places in a part.
type Neighbours = SmallVec<[u16; 8]>;

pub(super) struct Automorphisms<'a> {
    lattice: &'a Lattice,
    points: Vec<Node>,
    /// The points below each node in turn, by their places in `points`, and where each node's start.
    below: Vec<u16>,
    starts: Vec<usize>,
}

/// A part of the graph.
#[derive(Default)]
struct Part {
    /// Its points in canonical order.
    order: Vec<u16>,
    /// Equal exactly for parts that are alike.
    form: Vec<u32>,
    /// Each as the points that it moves, with their images.
    generators: Vec<Vec<(u16, u16)>>,
    /// Its components, if it has several.
    classes: Vec<Class>,
}

/// Components that are alike, and follow each other in a part's order.
struct Class {
    points: usize,
    count: usize,
}

impl<'a> Automorphisms<'a> {
    pub(super) fn of(lattice: &'a Lattice) -> Self {
        let points: Vec<Node> = lattice.irreducibles().collect();
        let mut starts = vec![0; lattice.node_count() + 1];
        let (mut below, mut found) = (Vec::with_capacity(8 * starts.len()), vec![0; points.len()]);
        for node in lattice.nodes() {
            // This reads along one row of the table, and has no branch to mispredict.
            let mut count = 0;
            for (place, &point) in points.iter().enumerate() {
                found[count] = place as u16;
                count += usize::from(lattice.join(node, point) == node);
            }
            below.extend_from_slice(&found[..count]);
            starts[node.index() + 1] = below.len();
        }
        Self { lattice, points, below, starts }
    }

    /// Generators of the automorphisms that keep a node in its place, or of most of them.
    pub(super) fn fixing(&self, node: Node) -> Vec<Vec<u16>> {
        let depth = if self.points.len() > FEW_POINTS { DEEPEST_PARTS } else { 0 };
        let whole = self.whole(node, depth);
        let maps = whole.generators.iter().filter_map(|moves| self.extended(moves));
        maps.filter(|map| map[node.index()] == node.0).collect()
    }

    /// If the lattice is a horizontal sum with more than `most` summands alike, the nodes that are
    /// left when only `most` of each kind are kept.
    pub(super) fn with_few_summands(&self, most: usize) -> Option<Vec<Node>> {
        let whole = self.whole(Node::ZERO, DEEPEST_PARTS);
        let (mut kept, mut rest) = (vec![true; self.points.len()], whole.order.as_slice());
        for &Class { points, count } in &whole.classes {
            let class = rest.split_off(..points * count)?;
            if count > most {
                // The summands are alike if moving each to the next is an automorphism.
                let next = class.iter().copied().cycle().skip(points);
                self.extended(&class.iter().copied().zip(next).collect::<Vec<_>>())?;
                class[points * most..].iter().for_each(|&point| kept[usize::from(point)] = false);
            }
        }
        let is_kept = |&node: &Node| {
            node == Node::ONE || self.below(node).iter().all(|&point| kept[usize::from(point)])
        };
        kept.contains(&false).then(|| self.lattice.nodes().filter(is_kept).collect())
    }

    /// The graph with the points below a node marked, taken apart to this depth.
    fn whole(&self, node: Node, depth: usize) -> Part {
        let mut marked = vec![false; self.points.len()];
        self.below(node).iter().for_each(|&point| marked[usize::from(point)] = true);
        self.part((0..marked.len() as u16).collect(), &marked, depth, &mut vec![None; marked.len()])
    }

    fn below(&self, node: Node) -> &[u16] {
        &self.below[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    fn orthogonal(&self, point: u16) -> &[u16] {
        self.below(self.points[usize::from(point)].complement())
    }

    /// The map of the nodes that a map of the points gives, if that is an automorphism.
    ///
    /// A node's image is the join of its points' images. If no further point is below that, and no
    /// two nodes share an image, the map keeps the order both ways.
    fn extended(&self, moves: &[(u16, u16)]) -> Option<Vec<u16>> {
        let mut images: Vec<u16> = (0..self.points.len() as u16).collect();
        moves.iter().for_each(|&(from, to)| images[usize::from(from)] = to);
        let (lattice, image) =
            (self.lattice, |&point: &u16| self.points[usize::from(images[usize::from(point)])]);
        let map: Vec<Node> = lattice
            .nodes()
            .map(|node| lattice.join_of(self.below(node).iter().map(image)))
            .collect();
        let mut hit = vec![false; map.len()];
        let keeps_nodes = lattice.nodes().zip(&map).all(|(node, &to)| {
            !std::mem::replace(&mut hit[to.index()], true)
                && map[node.complement().index()] == to.complement()
                && self.below(to).len() == self.below(node).len()
        });
        let keeps_points =
            (0..).zip(&self.points).all(|(place, point)| map[point.index()] == image(&place));
        (keeps_nodes && keeps_points).then(|| map.into_iter().map(|node| node.0).collect())
    }

    /// `places` is `None` throughout, and serves to look up the members of a part.
    fn part(
        &self,
        members: Vec<u16>,
        marked: &[bool],
        depth: usize,
        places: &mut [Option<u16>],
    ) -> Part {
        if let [only] = members[..] {
            return Part {
                form: vec![marked[usize::from(only)].into()],
                order: members,
                ..Part::default()
            };
        }
        (0..).zip(&members).for_each(|(place, &point)| places[usize::from(point)] = Some(place));
        let neighbours = |&point: &u16| {
            self.orthogonal(point).iter().filter_map(|&other| places[usize::from(other)]).collect()
        };
        let graph: Vec<Neighbours> = members.iter().map(neighbours).collect();
        members.iter().for_each(|&point| places[usize::from(point)] = None);

        for complemented in [false, true].into_iter().filter(|_| depth > 0) {
            let components = components(&graph, complemented);
            if components.len() > 1 {
                let part = |component: Vec<u16>| {
                    let members =
                        component.into_iter().map(|place| members[usize::from(place)]).collect();
                    self.part(members, marked, depth - 1, places)
                };
                return Part::of_parts(components.into_iter().map(part).collect(), complemented);
            }
        }
        LABELLER.with_borrow_mut(|labeller| Part::labelled(members, &graph, marked, labeller))
    }
}

/// The connected components of a graph, or of its complement.
fn components(graph: &[Neighbours], complemented: bool) -> Vec<Vec<u16>> {
    let (mut unseen, mut seen): (Vec<u16>, _) =
        ((0..graph.len() as u16).collect(), vec![false; graph.len()]);
    let (mut components, mut adjacent) = (Vec::new(), vec![false; graph.len()]);
    while let Some(start) = unseen.pop() {
        if std::mem::replace(&mut seen[usize::from(start)], true) {
            continue;
        }
        let (mut component, mut next) = (vec![start], 0);
        while let Some(neighbours) = component.get(next).map(|&vertex| &graph[usize::from(vertex)])
        {
            next += 1;
            let mut is_new =
                |vertex: &u16| !std::mem::replace(&mut seen[usize::from(*vertex)], true);
            if complemented {
                neighbours.iter().for_each(|&vertex| adjacent[usize::from(vertex)] = true);
                component.extend(
                    unseen
                        .extract_if(.., |vertex| !adjacent[usize::from(*vertex)])
                        .filter(&mut is_new),
                );
                neighbours.iter().for_each(|&vertex| adjacent[usize::from(vertex)] = false);
            } else {
                component.extend(neighbours.iter().copied().filter(&mut is_new));
            }
        }
        components.push(component);
    }
    components
}

impl Part {
    /// The part that has these, with no edge between them, or if `joined` with all edges.
    fn of_parts(mut parts: Vec<Self>, joined: bool) -> Self {
        parts.sort_by(|a, b| a.form.cmp(&b.form));
        let mut whole = Self { form: vec![2 + u32::from(joined)], ..Self::default() };
        for alike in parts.chunk_by_mut(|a, b| a.form == b.form) {
            // Exchanging two parts and rotating all give every order of them.
            for count in [2, alike.len()].into_iter().take(alike.len() - 1) {
                let next = |at: usize| {
                    alike[at]
                        .order
                        .iter()
                        .copied()
                        .zip(alike[(at + 1) % count].order.iter().copied())
                };
                whole.generators.push((0..count).flat_map(next).collect());
            }
            whole.generators.append(&mut alike[0].generators);
            if !joined {
                whole.classes.push(Class { points: alike[0].order.len(), count: alike.len() });
            }
            whole.form.extend([alike.len() as u32, alike[0].form.len() as u32]);
            whole.form.extend(&alike[0].form);
            whole.order.extend(alike.iter().flat_map(|part| &part.order));
        }
        whole
    }

    fn labelled(
        members: Vec<u16>,
        graph: &[Neighbours],
        marked: &[bool],
        labeller: &mut Labeller,
    ) -> Self {
        if members.len() > MANY_POINTS
            && graph.iter().any(|neighbours| neighbours.len() > FEW_POINTS)
        {
            return Self { form: vec![4, members[0].into()], order: members, ..Self::default() };
        }
        let colours: Vec<bool> = members.iter().map(|&point| marked[usize::from(point)]).collect();
        let edges = graph.iter().enumerate().flat_map(|(from, neighbours)| {
            neighbours.iter().map(move |&to| (from, usize::from(to))).filter(|(from, to)| from < to)
        });
        labeller.run(&colours, edges);
        let counts = [5, members.len(), colours.iter().filter(|&&marked| marked).count()];
        let moves = |images: &[u32]| {
            let pairs = members.iter().copied().zip(images.iter().map(|&to| members[to as usize]));
            pairs.filter(|(from, to)| from != to).collect()
        };
        Self {
            order: labeller.order().map(|place| members[place]).collect(),
            form: counts
                .map(|count| count as u32)
                .into_iter()
                .chain(labeller.canonical_edges().flatten())
                .collect(),
            generators: labeller.generators().map(moves).collect(),
            classes: Vec::new(),
        }
    }
}
