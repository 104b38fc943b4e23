//! How often a condition is true, estimated on assignments in a small, fixed lattice.
//!
//! The estimates steer the plan and never enter a verdict. They don't come from the lattice
//! being checked, so that a plan serves a whole stream and is the same in every run.

use std::rc::Rc;

use rand::{RngCore, SeedableRng};
use rustc_hash::FxHashMap;

use super::terms::{Op, Ref, Supremum, Terms};
use super::vars::Variable;
use crate::diagram::{Atom, Diagram};
use crate::lattice::{Lattice, Node};
use crate::stack::deeper;

/// The nodes of [`Model::small`].
const SMALL: usize = 16;
const SAMPLES: usize = 512;
/// The distance between the rows of the model's tables.
const STRIDE: usize = 32;

/// A term's value at each point of a [`Space`].
pub(super) type Column = Rc<[u8]>;

/// An operation on two of the model's nodes.
type Square = [u8; STRIDE * STRIDE];

/// The outermost variable, where tables depend on it. It takes only two values in the model.
#[derive(Clone, Copy, Debug)]
pub(super) enum First {
    /// Its values are an atom and a coatom.
    Node(Variable),
    /// Its values are an atom of two blocks and an atom of one.
    Irreducible(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    /// Random assignments.
    Samples,
    /// The assignments of [`Model::assign`].
    Given,
    /// Every value of the first variable, row, column and range, the last changing fastest. The
    /// number is a table's arity: with 1 there is one row, and with 0 also one column.
    Grid(usize),
    /// The same for only these two of the row, column and range.
    Plane(Variable, Variable),
}

#[derive(Clone)]
pub(super) struct Model {
    pub(super) nodes: usize,
    join: Square,
    /// The first variable and its values.
    pub(super) first: Option<(Variable, [u8; 2])>,
    columns: FxHashMap<(Ref, Space), Column>,
    given: FxHashMap<Ref, Column>,
    given_len: usize,
    /// For each table, its entries for each value of the first variable.
    suprema: FxHashMap<u32, Rc<[Square; 2]>>,
}

/// A rate in the small model, carried over to a lattice of `n` nodes. In both, an element is
/// related to only a few others.
pub(super) fn rate_at(rate: f64, n: f64) -> f64 {
    rate.powf(n.log2() / (SMALL as f64).log2())
}

fn at(a: u8, b: u8) -> usize {
    (usize::from(a) * STRIDE + usize::from(b)) % (STRIDE * STRIDE)
}

impl Model {
    /// The rate of a condition that no sample meets.
    pub(super) const NEVER: f64 = 0.5 / SAMPLES as f64;

    /// A chain of three blocks, which is quick enough to rate every step of a search for an order.
    pub(super) fn small(first: Option<First>) -> Self {
        Self::new(3, 7, first)
    }

    /// A loop of seven blocks. Most of its nodes are unrelated, as in the lattices that get checked.
    pub(super) fn large(first: Option<First>) -> Self {
        Self::new(7, 14, first)
    }

    fn new(blocks: u16, atoms: u16, first: Option<First>) -> Self {
        let mut diagram = Diagram::default();
        for block in 0..blocks {
            diagram.push_block((2 * block..2 * block + 3).map(|atom| Atom(atom % atoms)));
        }
        let lattice = Lattice::from_diagram(&diagram).expect("the diagram has no short loop");
        let mut join = [0; STRIDE * STRIDE];
        for (a, b) in lattice.nodes().flat_map(|a| lattice.nodes().map(move |b| (a, b))) {
            join[at(a.0 as u8, b.0 as u8)] = lattice.join(a, b).0 as u8;
        }
        let (shared, lone) = (lattice.atom_node(Atom(2)), lattice.atom_node(Atom(1)));
        let values = |nodes: [Node; 2]| nodes.map(|node| node.0 as u8);
        Self {
            nodes: lattice.node_count(),
            join,
            first: first.map(|first| match first {
                First::Node(var) => (var, values([shared, lone.complement()])),
                First::Irreducible(var) => (var, values([shared, lone])),
            }),
            columns: FxHashMap::default(),
            given: FxHashMap::default(),
            given_len: 0,
            suprema: FxHashMap::default(),
        }
    }

    /// The share of assignments that meet all the conditions, or a little more: never 0.
    pub(super) fn rate(&mut self, terms: &Terms, conditions: &[Ref]) -> f64 {
        let mut met = [1; SAMPLES];
        self.sift_in(terms, conditions, Space::Samples, &mut met);
        let count: u16 = met.iter().map(|&met| u16::from(met)).sum();
        f64::from(count).max(Self::NEVER * SAMPLES as f64) / SAMPLES as f64
    }

    /// Nodes of the model, the same in every run.
    pub(super) fn random_nodes(&self, seed: u64, count: usize) -> Column {
        random(seed, count, self.nodes as u8)
    }

    /// Sets the assignments for [`Self::sift`], as a column for each variable's term.
    pub(super) fn assign(&mut self, variables: impl Iterator<Item = (Ref, Column)>) {
        self.given.clear();
        self.given.extend(variables);
        self.given_len = self.given.values().next().map_or(0, |column| column.len());
    }

    /// Puts 0 in `met` for each of the assignments that misses a condition.
    pub(super) fn sift(&mut self, terms: &Terms, conditions: &[Ref], met: &mut [u8]) {
        self.sift_in(terms, conditions, Space::Given, met);
    }

    /// Whether a term is a table whose entries are all 1.
    pub(super) fn is_always_one(&mut self, terms: &Terms, term: Ref) -> bool {
        let Op::Supremum(index) = terms[term].op else { return false };
        let (tables, nodes) = (self.supremum(terms, index), self.nodes);
        let arity = terms.suprema[index as usize].arity as u32;
        let mut entries = (0..nodes.pow(arity)).map(|entry| entry / nodes * STRIDE + entry % nodes);
        entries.all(|entry| tables.iter().all(|table| table[entry] == 1))
    }

    fn sift_in(&mut self, terms: &Terms, conditions: &[Ref], space: Space, met: &mut [u8]) {
        for &condition in conditions {
            let (values, flip) = self.signed(terms, condition, space);
            met.iter_mut().zip(&*values).for_each(|(met, value)| *met &= value ^ flip);
        }
    }

    fn len(&self, space: Space) -> usize {
        match space {
            Space::Samples => SAMPLES,
            Space::Given => self.given_len,
            Space::Plane(..) => 2 * self.nodes.pow(2),
            Space::Grid(arity) => 2 * self.nodes.pow(1 + arity as u32),
        }
    }

    fn signed(&mut self, terms: &Terms, term: Ref, space: Space) -> (Column, u8) {
        let plain = term.plain();
        let known = match space {
            Space::Given => self.given.get(&plain),
            _ => self.columns.get(&(plain, space)),
        };
        let column = known.cloned().unwrap_or_else(|| {
            let column = deeper(|| self.evaluate(terms, plain, space));
            match space {
                Space::Given => self.given.insert(plain, Rc::clone(&column)),
                _ => self.columns.insert((plain, space), Rc::clone(&column)),
            };
            column
        });
        (column, term.is_negated().into())
    }

    fn combine(
        &mut self,
        terms: &Terms,
        (a, flip_a): (Column, u8),
        b: Ref,
        space: Space,
        op: impl Fn(&Square, u8, u8) -> u8,
    ) -> Column {
        let (b, flip_b) = self.signed(terms, b, space);
        a.iter().zip(&*b).map(|(a, b)| op(&self.join, a ^ flip_a, b ^ flip_b)).collect()
    }

    fn evaluate(&mut self, terms: &Terms, term: Ref, space: Space) -> Column {
        let (op, args, len) = (terms[term].op, &terms[term].args, self.len(space));
        let mut first = || self.signed(terms, args[0], space);
        match op {
            Op::Zero => vec![0; len].into(),
            Op::Admitted(_) => vec![1; len].into(),
            Op::Var(var) => self.variable(var, space),
            Op::Exists(_) => random(term.id() as u64, len, 2),
            Op::Join | Op::Pair => {
                let join = |table: &Square, a, b| table[at(a, b)];
                let first = first();
                args[1..]
                    .iter()
                    .fold(first, |so_far, &arg| (self.combine(terms, so_far, arg, space, join), 0))
                    .0
            }
            Op::Perp => {
                let first = first();
                self.combine(terms, first, !args[1], space, |join, a, b| {
                    u8::from(join[at(a, b)] == b)
                })
            }
            Op::Equal => {
                let first = first();
                self.combine(terms, first, args[1], space, |_, a, b| u8::from(a == b))
            }
            Op::Supremum(index) | Op::SupremumSoFar(index) => {
                let tables = self.supremum(terms, index);
                let padded = [&[Ref::ZERO; 2][args.len()..], args].concat();
                let [(rows, flip_row), (columns, flip_column)] =
                    [0, 1].map(|arg| self.signed(terms, padded[arg], space));
                // In every space, the first variable has its first value in the first half.
                let entry = |(point, (row, column)): (usize, (&u8, &u8))| {
                    tables[usize::from(point >= len / 2)][at(row ^ flip_row, column ^ flip_column)]
                };
                rows.iter().zip(&*columns).enumerate().map(entry).collect()
            }
        }
    }

    fn variable(&self, var: Variable, space: Space) -> Column {
        let (len, nodes) = (self.len(space), self.nodes);
        let runs = |values: &[u8], run: usize| {
            let round: Vec<u8> =
                values.iter().flat_map(|&value| std::iter::repeat_n(value, run)).collect();
            round.repeat(len.div_ceil(round.len()))[..len].into()
        };
        let digit = |place: u32| runs(&(0..nodes as u8).collect::<Vec<_>>(), nodes.pow(place));
        match (var, space, self.first) {
            (_, _, Some((first, values))) if var == first => runs(&values, len / 2),
            (Variable::ROW, Space::Grid(_), _) => digit(2),
            (Variable::COLUMN, Space::Grid(_), _) => digit(1),
            (_, Space::Plane(slow, _), _) if var == slow => digit(1),
            (_, Space::Grid(_) | Space::Plane(..), _) => digit(0),
            _ => self.random_nodes(var.0.into(), len),
        }
    }

    fn supremum(&mut self, terms: &Terms, index: u32) -> Rc<[Square; 2]> {
        if let Some(known) = self.suprema.get(&index) {
            return Rc::clone(known);
        }
        let table = terms.suprema[index as usize];
        let tables = self.product(terms, table).unwrap_or_else(|| self.by_grid(terms, table));
        Rc::clone(self.suprema.entry(index).or_insert(Rc::new(tables)))
    }

    /// A table's entries, if none of its factors has both the row and the column. Each factor is
    /// then evaluated on a plane, and not on the whole grid.
    fn product(&mut self, terms: &Terms, table: Supremum) -> Option<[Square; 2]> {
        let (slots, nodes) = ([Variable::ROW, Variable::COLUMN], self.nodes);
        let factors = [terms.factors(table.body), terms.factors(table.guard)].concat();
        let has_both = |&factor: &Ref| slots.iter().all(|&slot| terms.has(factor, slot));
        if table.arity < 2 || factors.iter().any(has_both) {
            return None;
        }
        // The complements of the two sides, so that joins serve for their meets.
        let mut sides = slots.map(|_| vec![0; 2 * nodes * nodes]);
        for factor in factors {
            let side = usize::from(terms.has(factor, Variable::COLUMN));
            let (values, flip) =
                self.signed(terms, !factor, Space::Plane(slots[side], Variable::RANGE));
            for (so_far, value) in sides[side].iter_mut().zip(&*values) {
                *so_far = self.join[at(*so_far, value ^ flip)];
            }
        }
        let (base, flip) = self.signed(terms, table.base, Space::Plane(slots[0], slots[1]));
        let mut tables = [[0; STRIDE * STRIDE]; 2];
        for (row, left) in sides[0].chunks(nodes).enumerate() {
            let rights = sides[1].chunks(nodes).skip(row / nodes * nodes).take(nodes);
            for (column, right) in rights.enumerate() {
                let meets = left.iter().zip(right).map(|(&a, &b)| self.join[at(a, b)] ^ 1);
                tables[row / nodes][row % nodes * STRIDE + column] = meets
                    .filter(|&meet| meet != 0)
                    .fold(base[row * nodes + column] ^ flip, |so_far, meet| {
                        self.join[at(so_far, meet)]
                    });
            }
        }
        Some(tables)
    }

    fn by_grid(&mut self, terms: &Terms, table: Supremum) -> [Square; 2] {
        let nodes = self.nodes;
        let space = Space::Grid(table.arity);
        let [(body, flip_body), (guard, flip_guard), (base, flip_base)] =
            table.parts().map(|part| self.signed(terms, part, space));
        let (mut tables, entries) = ([[0; STRIDE * STRIDE]; 2], nodes.pow(table.arity as u32));
        for (entry, (body, guard)) in body.chunks(nodes).zip(guard.chunks(nodes)).enumerate() {
            let guarded =
                body.iter().zip(guard).map(|(value, met)| (value ^ flip_body) * (met ^ flip_guard));
            tables[entry / entries]
                [entry % entries / nodes * STRIDE + entry % nodes * usize::from(entries > 1)] =
                guarded
                    .filter(|&value| value != 0)
                    .fold(base[entry * nodes] ^ flip_base, |so_far, value| {
                        self.join[at(so_far, value)]
                    });
        }
        tables
    }
}

fn random(seed: u64, len: usize, values: u8) -> Column {
    let mut bytes = vec![0; len];
    rand_pcg::Pcg64Mcg::seed_from_u64(seed).fill_bytes(&mut bytes);
    bytes.into_iter().map(|byte| byte % values).collect()
}
