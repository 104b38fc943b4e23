//! Loops that can be the polygon of a piece, found by random walks.
//!
//! Hardly any loop of a large piece is symmetric, so most walks follow an automorphism: a path
//! from an atom to its image repeats to a loop, and so does, with its mirror image, a path
//! between two things that are fixed.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg32;

use super::piece::Piece;
use super::symmetry::Permutation;
use crate::draw::geometry::Point;

/// A loop whose blocks meet only at its corners. Side i runs from corner i to the next.
#[derive(Clone, Debug)]
pub(super) struct Rim {
    pub(super) corners: Vec<usize>,
    pub(super) sides: Vec<usize>,
    /// The order of the automorphism that was followed to find it.
    pub(super) symmetry: usize,
    /// Whether another block has three atoms on it, so that its curve has to brush a side.
    pub(super) is_brushed: bool,
}

impl Rim {
    /// The rim of a closed walk through atoms and blocks in turn, if it is one.
    fn of_walk(piece: &Piece, walk: &[usize], symmetry: usize) -> Option<Self> {
        let atoms = piece.atoms.len();
        let turned = walk.iter().cycle().skip(usize::from(walk[0] >= atoms)).take(walk.len());
        let (corners, sides): (Vec<usize>, Vec<usize>) =
            turned.partition(|&&vertex| vertex < atoms);
        let sides: Vec<usize> = sides.into_iter().map(|vertex| vertex - atoms).collect();
        let mut seen = vec![false; atoms];
        let is_simple = sides.iter().zip(&corners).all(|(&side, corner)| {
            let mut others = piece.blocks[side].iter().filter(|&atom| atom != corner);
            others.all(|&atom| !std::mem::replace(&mut seen[atom], true))
        });
        let mut others = (0..piece.blocks.len()).filter(|block| !sides.contains(block));
        let is_brushed =
            others.any(|block| piece.blocks[block].iter().filter(|&&atom| seen[atom]).count() > 2);
        (is_simple && sides.len() > 2).then_some(Self { corners, sides, symmetry, is_brushed })
    }

    /// The places of the rim's atoms on a regular polygon that stands on a side.
    pub(super) fn places(
        &self,
        piece: &Piece,
        radius: f64,
        random: &mut Pcg32,
    ) -> Vec<Option<Point>> {
        let count = self.sides.len();
        let first = if count % 2 == 1 { FRAC_PI_2 } else { FRAC_PI_2 + PI / count as f64 };
        let corner = |at: usize| Point::at_angle(first - TAU * at as f64 / count as f64) * radius;
        let mut places = vec![None; piece.atoms.len()];
        for (at, &side) in self.sides.iter().enumerate() {
            let mut atoms = piece.blocks[side].clone();
            atoms.retain(|atom| !self.corners.contains(atom));
            if atoms.iter().any(|&atom| piece.is_shared(atom)) {
                atoms.shuffle(random);
            }
            atoms.insert(0, self.corners[at]);
            for (step, &atom) in atoms.iter().enumerate() {
                places[atom] =
                    Some(corner(at).towards(corner(at + 1), step as f64 / atoms.len() as f64));
            }
        }
        places
    }
}

/// A vertex, its image, the image of that and so on, until they repeat.
fn orbit(images: &[usize], vertex: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(vertex), move |&at| Some(images[at]).filter(|&next| next != vertex))
}

struct Walker<'a> {
    piece: &'a Piece,
    neighbours: Vec<Vec<usize>>,
    /// The rims so far, by their sets of blocks.
    found: BTreeMap<Vec<usize>, Rim>,
}

impl Walker<'_> {
    fn keep(&mut self, walk: &[usize], symmetry: usize) {
        if let Some(rim) = Rim::of_walk(self.piece, walk, symmetry) {
            let mut key = rim.sides.clone();
            key.sort_unstable();
            let kept = self.found.entry(key).or_insert(rim);
            kept.symmetry = kept.symmetry.max(symmetry);
        }
    }

    /// Walks on from `start` for as long as the path and its images keep clear of each other.
    fn walk(&mut self, images: &[usize], start: usize, random: &mut Pcg32) {
        let atoms = self.piece.atoms.len();
        let turns = orbit(images, start).count();
        let is_identity = (0..).zip(images).all(|(at, &to)| at == to);
        let is_mirror = turns == 1 && !is_identity;
        let (mut visited, mut covered) = (vec![false; images.len()], vec![false; atoms]);
        let mut path = vec![start];
        while let Some(&last) = path.last() {
            for image in orbit(images, last) {
                visited[image] = true;
                let block =
                    image.checked_sub(atoms).map_or(&[][..], |block| &self.piece.blocks[block]);
                block.iter().for_each(|&atom| covered[atom] = true);
            }
            let mut ways = Vec::new();
            for next in self.neighbours[last].clone() {
                if is_mirror && images[next] == next {
                    let back = path[1..].iter().rev().map(|&vertex| images[vertex]);
                    let walk: Vec<usize> = path.iter().copied().chain([next]).chain(back).collect();
                    if !visited[next] && path.iter().all(|&vertex| images[images[vertex]] == vertex)
                    {
                        self.keep(&walk, 2);
                    }
                } else if !is_mirror && next == images[start] {
                    let mut walk = path.clone();
                    for at in 0..path.len() * (turns - 1) {
                        walk.push(images[walk[at]]);
                    }
                    self.keep(&walk, turns);
                } else if !visited[next] {
                    let is_free =
                        |&atom: &usize| atom == last || atom == images[start] || !covered[atom];
                    if next < atoms || self.piece.blocks[next - atoms].iter().all(is_free) {
                        ways.push(next);
                    }
                }
            }
            match ways.choose(random) {
                Some(&next) => path.push(next),
                None => return,
            }
        }
    }
}

/// Rims of a piece with loops, the longest first. There is at least one.
pub(super) fn rims(piece: &Piece, group: &[Permutation], random: &mut Pcg32) -> Vec<Rim> {
    let atoms = piece.atoms.len();
    let blocks =
        piece.holders.iter().map(|blocks| blocks.iter().map(|block| atoms + block).collect());
    let shared =
        |block: &Vec<usize>| block.iter().copied().filter(|&atom| piece.is_shared(atom)).collect();
    let neighbours: Vec<Vec<usize>> = blocks.chain(piece.blocks.iter().map(shared)).collect();
    let mut walker = Walker { piece, neighbours, found: BTreeMap::new() };
    // A shortest loop has no chord, so it is a rim.
    let shortest = &piece.shortest_loop;
    let corner = |at: usize| {
        let before = &piece.blocks[shortest[(at + shortest.len() - 1) % shortest.len()]];
        piece.blocks[shortest[at]].iter().copied().find(|atom| before.contains(atom))
    };
    let walk =
        (0..shortest.len()).flat_map(|at| corner(at).into_iter().chain([atoms + shortest[at]]));
    walker.keep(&walk.collect::<Vec<_>>(), 1);
    for turn in 0..(15 * piece.loop_count().pow(2)).min(12_000) {
        let images = &group[if turn % 4 == 0 { 0 } else { random.random_range(0..group.len()) }];
        let is_start = |&vertex: &usize| match vertex < atoms {
            _ if turn % 2 == 1 && images != &group[0] => images[vertex] == vertex,
            is_atom => is_atom && piece.is_shared(vertex),
        };
        let starts: Vec<usize> = (0..images.len()).filter(is_start).collect();
        if let Some(&start) = starts.choose(random) {
            walker.walk(images, start, random);
        }
    }
    let mut rims: Vec<Rim> = walker.found.into_values().collect();
    rims.shuffle(random);
    rims.sort_by_key(|rim| std::cmp::Reverse(rim.sides.len()));
    rims
}
