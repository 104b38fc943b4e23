//! The atoms inside a polygon, placed by simulated annealing under a group of symmetries.

use std::f64::consts::{PI, TAU};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use smallvec::SmallVec;

use super::block::{Shape, crowding, lack};
use super::piece::Piece;
use super::rim::Rim;
use super::symmetry::Symmetry;
use crate::draw::geometry::Point;

/// The moves that an atom tries in a round.
const MOVES: usize = 5;

type Few<T> = SmallVec<[T; 16]>;

/// A piece on one polygon.
#[derive(Clone)]
pub(super) struct Layout<'a> {
    piece: &'a Piece,
    pub(super) places: Vec<Point>,
    pub(super) group: Vec<Symmetry>,
    shapes: Vec<Shape>,
    is_inner: Vec<bool>,
    is_side: Vec<bool>,
    /// One inner atom of each orbit.
    movers: Vec<usize>,
    /// The outward direction of each side, and their distance from the centre.
    normals: Vec<Point>,
    inradius: f64,
    random: Pcg32,
}

impl<'a> Layout<'a> {
    /// Starts with each inner atom near the mean of its neighbours.
    pub(super) fn new(
        piece: &'a Piece,
        rim: &Rim,
        fixed: &[Option<Point>],
        group: Vec<Symmetry>,
        random: Pcg32,
    ) -> Self {
        let mut places: Vec<Point> = fixed.iter().map(|place| place.unwrap_or_default()).collect();
        let inner = || (0..fixed.len()).filter(|&atom| fixed[atom].is_none());
        for atom in (0..20).flat_map(|_| inner()) {
            let near = piece.holders[atom].iter().flat_map(|&block| &piece.blocks[block]);
            let sum = near.clone().fold(Point::default(), |sum, &other| sum + places[other]);
            places[atom] = sum * (1.0 / near.count() as f64);
        }
        let next = rim.corners.iter().cycle().skip(1);
        let mut layout = Self {
            piece,
            movers: inner().filter(|&atom| group.iter().all(|g| g.images[atom] >= atom)).collect(),
            is_inner: fixed.iter().map(Option::is_none).collect(),
            normals: rim
                .corners
                .iter()
                .zip(next)
                .map(|(&a, &b)| (places[a] + places[b]).unit())
                .collect(),
            inradius: places[rim.corners[0]].length() * (PI / rim.corners.len() as f64).cos(),
            is_side: (0..piece.blocks.len()).map(|block| rim.sides.contains(&block)).collect(),
            shapes: Vec::new(),
            places,
            group,
            random,
        };
        for atom in layout.movers.clone() {
            let place = layout.places[atom] + layout.offset(2.0);
            layout.put(atom, place);
        }
        for block in 0..piece.blocks.len() {
            layout.spaced(block).into_iter().for_each(|(atom, place)| layout.put(atom, place));
        }
        layout.reshape();
        layout
    }

    /// A copy whose random moves will differ.
    pub(super) fn with_other_luck(&self, random: &mut Pcg32) -> Self {
        Self { random: Pcg32::from_rng(random), ..self.clone() }
    }

    fn reshape(&mut self) {
        self.shapes =
            self.piece.blocks.iter().map(|block| Shape::new(block, &self.places)).collect();
    }

    fn offset(&mut self, reach: f64) -> Point {
        Point::at_angle(self.random.random_range(0.0..TAU)) * (reach * self.random.random::<f64>())
    }

    /// Moves an inner atom and its orbit, as near to `place` as the polygon and symmetry allow.
    fn put(&mut self, atom: usize, place: Point) {
        let place = place * (1.0_f64).min((self.inradius - 1.0) / self.height(place).max(1e-9));
        let stabiliser = self.group.iter().filter(|symmetry| symmetry.images[atom] == atom);
        let sum =
            stabiliser.clone().fold(Point::default(), |sum, symmetry| sum + symmetry.apply(place));
        let place = sum * (1.0 / stabiliser.count() as f64);
        for symmetry in &self.group {
            self.places[symmetry.images[atom]] = symmetry.apply(place);
        }
    }

    /// The inradius of the smallest polygon like ours that holds the point.
    fn height(&self, point: Point) -> f64 {
        self.normals.iter().map(|normal| normal.dot(point)).fold(0.0, f64::max)
    }

    fn own_cost(&self, shape: &Shape) -> f64 {
        let span = |pair: &[usize]| {
            (self.places[pair[0]].distance(self.places[pair[1]]) / self.inradius).powi(2)
        };
        let mut cost = 0.5 * shape.atoms.windows(2).map(span).sum::<f64>();
        let is_tail = |&&atom: &&usize| !self.piece.is_shared(atom);
        cost += 2.0
            * [shape.atoms.first(), shape.atoms.last()]
                .iter()
                .flatten()
                .filter(|end| is_tail(end))
                .count() as f64;
        let unevenness = |three: &[usize]| {
            let (one, other) = (span(&three[..2]).sqrt(), span(&three[1..]).sqrt());
            ((one - other) / (one + other + 1e-9)).powi(2)
        };
        cost += 1.5 * shape.atoms.windows(3).map(unevenness).sum::<f64>();
        if !shape.is_straight {
            let bend = shape.bend(&self.places);
            cost += 2.1 + 1.2 * bend * bend + 25.0 * lack(1.8, bend);
            let far = shape.outline.points.iter().filter(|point| point.length() > self.inradius);
            cost += far.map(|&point| (self.height(point) - self.inradius).max(0.0)).sum::<f64>();
        }
        cost
    }

    /// The sum of the costs in which one of these atoms or blocks has a part. The blocks
    /// include all that hold one of the atoms. The sum may stop once it is past `limit`.
    fn cost_of(&self, atoms: &[usize], blocks: &[usize], limit: f64) -> f64 {
        let mut cost: f64 = blocks.iter().map(|&block| self.own_cost(&self.shapes[block])).sum();
        for (at, &atom) in atoms.iter().enumerate() {
            let place = self.places[atom];
            let crowd = |other: &Point| crowding(other.distance(place));
            cost += self.places.iter().map(crowd).sum::<f64>();
            cost -= atoms[..=at].iter().map(|&other| crowd(&self.places[other])).sum::<f64>();
            let shapes =
                self.shapes.iter().enumerate().filter(|(block, _)| !blocks.contains(block));
            cost += shapes.map(|(_, shape)| shape.grazing(atom, place)).sum::<f64>();
        }
        for (at, &block) in blocks.iter().enumerate() {
            if cost > limit {
                break;
            }
            let shape = &self.shapes[block];
            cost += (0..)
                .zip(&self.places)
                .map(|(atom, &place)| shape.grazing(atom, place))
                .sum::<f64>();
            let counts = |other: usize| {
                !(self.is_side[block] && self.is_side[other] || blocks[..=at].contains(&other))
            };
            let others = self.shapes.iter().enumerate().filter(|(other, _)| counts(*other));
            cost += others.map(|(_, other)| shape.tangle(other, &self.places)).sum::<f64>();
        }
        cost
    }

    pub(super) fn cost(&self) -> f64 {
        let all = |count| (0..count).collect::<Vec<usize>>();
        self.cost_of(&all(self.places.len()), &all(self.shapes.len()), f64::INFINITY)
    }

    /// A factor on the cost, for having curves at all, and for a block with two ways to be
    /// drawn, which spoils the symmetry that made them equal.
    pub(super) fn blemish(&self) -> f64 {
        let distance = |one: usize, other: usize| self.places[one].distance(self.places[other]);
        let has_tie = self.shapes.iter().any(|Shape { atoms, .. }| {
            let whole = distance(atoms[0], atoms[atoms.len() - 1]);
            atoms.windows(2).any(|pair| distance(pair[0], pair[1]) > whole - 1e-6)
        });
        let for_curves = if self.shapes.iter().all(|shape| shape.is_straight) { 1.0 } else { 1.12 };
        for_curves * if has_tie { 1.0 + 250.0 / self.shapes.len().pow(2) as f64 } else { 1.0 }
    }

    /// The two shared atoms of a block inside that has no more than these.
    fn chord(&self, block: usize) -> Option<[usize; 2]> {
        let atoms = &self.piece.blocks[block];
        let shared: Few<usize> =
            atoms.iter().copied().filter(|&atom| self.piece.is_shared(atom)).collect();
        let is_inside =
            atoms.iter().any(|&atom| self.is_inner[atom] && !self.piece.is_shared(atom));
        shared[..].try_into().ok().filter(|_| is_inside)
    }

    /// Even places along a chord for its atoms of rank 1.
    fn spaced(&self, block: usize) -> Few<(usize, Point)> {
        let Some([start, end]) = self.chord(block) else { return Few::new() };
        let atoms = &self.piece.blocks[block];
        let free = atoms.iter().filter(|&&atom| atom != start && atom != end);
        let place = |step: f64| {
            self.places[start].towards(self.places[end], step / (atoms.len() - 1) as f64)
        };
        free.zip(1..).map(|(&atom, step)| (atom, place(f64::from(step)))).collect()
    }

    /// Two other atoms of one of the atom's blocks.
    fn line_of(&mut self, atom: usize) -> Option<(Point, Point)> {
        let block = &self.piece.blocks[*self.piece.holders[atom].choose(&mut self.random)?];
        let mut others =
            block.iter().filter(|&&other| other != atom).map(|&other| self.places[other]);
        Some((others.next()?, others.next_back()?))
    }

    /// New places for an atom and for those of rank 1 that follow it.
    fn propose(&mut self, atom: usize, reach: f64) -> Few<(usize, Point)> {
        let old = self.places[atom];
        let near = old + self.offset(reach);
        let new = match (self.random.random_range(0..10), self.line_of(atom), self.line_of(atom)) {
            (0, ..) => self.offset(self.inradius),
            (1, Some((a, b)), _) => {
                a.towards(b, *[0.5, 0.5, -1.0, 2.0].choose(&mut self.random).unwrap_or(&0.5))
            }
            (2 | 3, Some((a, b)), _) => a.towards(b, near.share_of(a, b)),
            (4, Some((a, b)), Some((c, d))) if (b - a).cross(d - c).abs() > 1.0 => {
                a.towards(b, (c - a).cross(d - c) / (b - a).cross(d - c))
            }
            _ => near,
        };
        let mut moves: Few<_> = [(atom, new)].into_iter().collect();
        for &block in &self.piece.holders[atom] {
            let Some(ends) = self.chord(block).filter(|ends| ends.contains(&atom)) else {
                continue;
            };
            let other = self.places[ends[0] + ends[1] - atom];
            for &free in self.piece.blocks[block].iter().filter(|free| !ends.contains(free)) {
                let share = self.places[free].share_of(other, old);
                moves.push((free, self.places[free] + (new - old) * share));
            }
        }
        moves
    }

    /// Tries a few moves of one atom, and takes back each that costs more than the heat allows.
    fn shake(&mut self, atom: usize, heat: f64) {
        let set = |mut members: Few<usize>| {
            members.sort_unstable();
            members.dedup();
            members
        };
        let reach = self.inradius * 0.6 * heat.min(1.0).powf(0.7);
        let moved = self.propose(atom, reach).into_iter();
        let atoms = set(moved
            .flat_map(|(atom, _)| self.group.iter().map(move |g| g.images[atom]))
            .collect());
        let blocks =
            set(atoms.iter().flat_map(|&atom| &self.piece.holders[atom]).copied().collect());
        let mut cost = self.cost_of(&atoms, &blocks, f64::INFINITY);
        for _ in 0..MOVES {
            let places: Few<Point> = atoms.iter().map(|&atom| self.places[atom]).collect();
            self.propose(atom, reach).into_iter().for_each(|(atom, place)| self.put(atom, place));
            let reshaped = blocks.iter().map(|&block| {
                let shape = Shape::new(&self.piece.blocks[block], &self.places);
                std::mem::replace(&mut self.shapes[block], shape)
            });
            let shapes: Vec<Shape> = reshaped.collect();
            let luck = -(1.0 - self.random.random::<f64>()).ln();
            let limit = cost + heat * luck * self.group.len() as f64;
            let new = self.cost_of(&atoms, &blocks, limit);
            if new <= limit {
                cost = new;
            } else {
                atoms.iter().zip(places).for_each(|(&atom, place)| self.places[atom] = place);
                blocks.iter().zip(shapes).for_each(|(&block, shape)| self.shapes[block] = shape);
            }
        }
    }

    /// Cools from `heat` to nearly nothing, in so many rounds over the atoms.
    pub(super) fn anneal(&mut self, rounds: usize, heat: f64) {
        // The fewer atoms are free, the more rugged is their cost.
        let rounds = rounds * self.group.len().div_ceil(2);
        for round in 0..rounds {
            for at in 0..self.movers.len() {
                self.shake(
                    self.movers[at],
                    heat * (0.04 / heat).powf(round as f64 / rounds as f64),
                );
            }
        }
    }

    /// Moves inner atoms as little as it can until these blocks are straight, if they can be.
    fn align(&mut self, blocks: &[usize]) {
        for _ in 0..200 {
            let mut worst = 0.0_f64;
            for atoms in blocks.iter().map(|&block| &self.shapes[block].atoms) {
                let (first, last) = (atoms[0], atoms[atoms.len() - 1]);
                for &middle in &atoms[1..atoms.len() - 1] {
                    let [a, m, b] = [first, middle, last].map(|atom| self.places[atom]);
                    let share = m.share_of(a, b);
                    let off = m - a.towards(b, share);
                    let pulls = [(first, 1.0 - share), (middle, -1.0), (last, share)];
                    let pulls = pulls.into_iter().filter(|pull| self.is_inner[pull.0]);
                    let total = pulls.clone().map(|pull| pull.1 * pull.1).sum::<f64>().max(1e-3);
                    for (atom, pull) in pulls {
                        self.places[atom] = self.places[atom] + off * (pull / total);
                    }
                    worst = worst.max(off.length());
                }
            }
            if worst < 1e-3 {
                break;
            }
        }
        for at in 0..self.movers.len() {
            self.put(self.movers[at], self.places[self.movers[at]]);
        }
        self.reshape();
    }

    /// Moves of one atom can't straighten a block without bending others, so the last moves
    /// shift all atoms at once, and keep straight what is straight.
    pub(super) fn polish(&mut self, rounds: usize) {
        let mut cost = self.cost();
        let first_block = self.places.len();
        for round in 0..if self.movers.is_empty() { 0 } else { rounds } {
            let (places, shapes) = (self.places.clone(), self.shapes.clone());
            let mut straight: Vec<usize> =
                (0..shapes.len()).filter(|&at| shapes[at].is_straight).collect();
            let block = self.random.random_range(0..shapes.len());
            if round % 2 == 0 && !shapes[block].is_straight && shapes[block].bend(&places) < 1.0 {
                straight
                    .extend(self.group.iter().map(|g| g.images[first_block + block] - first_block));
            } else {
                let atom = self.movers[round % self.movers.len()];
                let place =
                    places[atom] + self.offset(3.0 * 0.1_f64.powf(round as f64 / rounds as f64));
                self.put(atom, place);
            }
            self.align(&straight);
            let new = self.cost();
            if new < cost {
                cost = new;
            } else {
                (self.places, self.shapes) = (places, shapes);
            }
        }
    }
}
