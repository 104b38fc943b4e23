//! Symmetry: one assignment of the first two variables from each orbit.
//!
//! An automorphism maps counterexamples to counterexamples. The assignment kept from each orbit
//! is the first in the order of trial, so the witness is the same with and without this pass.

use super::automorphisms::Automorphisms;
use crate::lattice::{Lattice, Node};

/// Above this size the orbits of pairs take too much memory.
const MOST_NODES_FOR_PAIRS: usize = 1024;
const MOST_STABILISERS: usize = 16;
/// The cycles that a check must take, for each pair of nodes, to be worth the orbits of its first
/// variable, and those of its first two. Most diagrams of a stream have few automorphisms.
const WORTH_ORBITS: f64 = 250.0;
const WORTH_ORBITS_OF_PAIRS: f64 = 400.0;

/// The assignments of the first two variables that are tried.
#[derive(Debug, Hash)]
pub(super) struct OuterValues {
    pub(super) firsts: Vec<u16>,
    /// For each of those, which values the second variable takes. Empty for all.
    seconds: Vec<Vec<bool>>,
}

impl OuterValues {
    pub(super) fn all(firsts: Vec<u16>) -> Self {
        Self { firsts, seconds: Vec::new() }
    }

    /// Whether this value of the first variable is left to other parts altogether.
    pub(super) fn is_idle(&self, place: usize) -> bool {
        self.seconds.get(place).is_some_and(|seconds| !seconds.contains(&true))
    }

    pub(super) fn has_all_seconds(&self) -> bool {
        self.seconds.is_empty()
    }

    pub(super) fn has_second(&self, place: usize, value: usize) -> bool {
        self.seconds.get(place).is_none_or(|seconds| seconds[value])
    }

    /// Drops what the lattice's automorphisms repeat, if a check of `cycles` is worth finding them.
    /// The share `in_loops` of those is spent after the second variable has its value.
    pub(super) fn up_to_symmetry(mut self, lattice: &Lattice, cycles: f64, in_loops: f64) -> Self {
        let n = lattice.node_count();
        let worth =
            |cycles: f64, cycles_a_pair: f64| cycles > cycles_a_pair * (n * n).max(2000) as f64;
        if !worth(cycles, WORTH_ORBITS) {
            return self;
        }
        let automorphisms = Automorphisms::of(lattice);
        let generators = automorphisms.fixing(Node::ZERO);
        let node_image = |map: &[u16], node: usize| usize::from(map[node]);
        let mut seen = vec![false; n];
        self.firsts.retain(|&first| mark_orbit(&mut seen, first.into(), &generators, node_image));
        if generators.is_empty() || !worth(cycles * in_loops, WORTH_ORBITS_OF_PAIRS) {
            return self;
        }
        // Marking the orbits of all pairs is quicker in a small lattice, and finding the stabiliser
        // of each first value in a large one.
        if n <= 128 || n <= MOST_NODES_FOR_PAIRS && self.firsts.len() > MOST_STABILISERS {
            let mut seen = vec![false; n * n];
            let image = |map: &[u16], pair: usize| {
                node_image(map, pair / n) * n + node_image(map, pair % n)
            };
            let mut is_new = |first: u16, second| {
                mark_orbit(&mut seen, usize::from(first) * n + second, &generators, image)
            };
            self.seconds = self
                .firsts
                .iter()
                .map(|&first| (0..n).map(|second| is_new(first, second)).collect())
                .collect();
        } else if self.firsts.len() <= MOST_STABILISERS {
            let seconds = |&first: &u16| {
                let (generators, mut seen) = (automorphisms.fixing(Node(first)), vec![false; n]);
                (0..n)
                    .map(|second| mark_orbit(&mut seen, second, &generators, node_image))
                    .collect()
            };
            self.seconds = self.firsts.iter().map(seconds).collect();
        }
        self
    }

    /// Keeps every `parts`-th assignment of the steered loops' first two, from the `part`-th on.
    pub(super) fn keep_part(&mut self, part: u64, parts: u64, node_count: usize, windows: usize) {
        let mut turns = (0..parts).cycle().map(|turn| turn == part);

        self.seconds
            .resize(self.firsts.len(), vec![true; if windows < 2 { 1 } else { node_count }]);
        self.seconds
            .iter_mut()
            .flatten()
            .for_each(|kept| *kept = *kept && turns.next() == Some(true));
    }

    pub(super) fn describe(&self, node_count: usize) -> Option<String> {
        let pairs = self.seconds.iter().flatten().filter(|&&kept| kept).count();
        let mut text =
            format!("the first variable takes {} of {node_count} values", self.firsts.len());
        if pairs > 0 {
            text +=
                &format!(", and the first two take {pairs} of {} pairs", node_count * node_count);
        }
        (2..node_count).contains(&self.firsts.len()).then_some(text)
    }
}

/// Marks the orbit of a point. False if it was marked already.
fn mark_orbit(
    seen: &mut [bool],
    point: usize,
    generators: &[Vec<u16>],
    image: impl Fn(&[u16], usize) -> usize,
) -> bool {
    if std::mem::replace(&mut seen[point], true) {
        return false;
    }
    let mut pending = smallvec::SmallVec::<[usize; 32]>::from_slice(&[point]);
    while let Some(point) = pending.pop() {
        let images = generators.iter().map(|map| image(map, point));
        pending.extend(images.filter(|&next| !std::mem::replace(&mut seen[next], true)));
    }
    true
}
