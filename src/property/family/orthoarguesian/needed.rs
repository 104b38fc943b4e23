//! The values that every counterexample needs, for a fixed a₃.
//!
//! If the fixed point without some x and x' satisfies the law, then each counterexample has one of
//! the two among its variables. So k such pairs take k variables beside a₃. Often those k suffice,
//! and an order for them is found without a search.

use super::super::go_on;
use super::Orthoarguesian;
use crate::formula::reference::Stopped;
use crate::lattice::{Lattice, Node};

/// A matrix of which only some rows and the same columns are still in use. Its step takes p without
/// p', so it lacks the symmetry that [`Orthoarguesian::step`] relies on.
#[derive(Clone)]
struct Remaining {
    entries: Vec<Node>,
    width: usize,
    rows: Vec<usize>,
}

impl Remaining {
    /// Takes the step for one variable with the value p. Returns whether anything grew.
    fn step(&mut self, lattice: &Lattice, p: usize) -> bool {
        let to_p = self.rows.iter().map(|&x| (x, self.entries[x * self.width + p]));
        let to_p: Vec<_> = to_p.filter(|&(_, value)| value != Node::ZERO).collect();
        let mut grew = false;
        for &(x, x_to_p) in &to_p {
            for &(y, y_to_p) in &to_p {
                let entry = &mut self.entries[x * self.width + y];
                let new = lattice.join(*entry, lattice.meet(x_to_p, y_to_p));
                grew |= std::mem::replace(entry, new) != new;
            }
        }
        grew
    }

    fn fixed_point(mut self, lattice: &Lattice) -> Self {
        let rows = self.rows.clone();
        while rows.iter().fold(false, |grew, &p| self.step(lattice, p) | grew) {}
        self
    }
}

impl Orthoarguesian {
    /// The needed pairs, each as the first of its two rows.
    pub(super) fn needed(
        &mut self,
        lattice: &Lattice,
        a3: Node,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<usize>, Stopped> {
        self.start(lattice, a3);
        let (n, whole, mut needed) = (2 * self.arrows.len(), self.bounds[0].clone(), Vec::new());
        for p in (0..n).step_by(2) {
            // A row of zeros adds nothing to any other, stays as it is, and violates nothing.
            self.bounds[0].clone_from(&whole);
            (0..n).for_each(|x| super::set(&mut self.bounds[0], n, (x, p), Node::ZERO));
            if !self.fails_in_the_end(lattice, stop)? {
                needed.push(p);
            }
        }
        Ok(needed)
    }

    /// Whether a counterexample is found that has one variable for each of these pairs. The next
    /// variable always takes the first value after which the other pairs may still make one.
    pub(super) fn fails_with(
        &self,
        lattice: &Lattice,
        pairs: &[usize],
        stop: &dyn Fn() -> bool,
    ) -> Result<bool, Stopped> {
        let originals: Vec<usize> = pairs.iter().flat_map(|&p| [p, p + 1]).collect();
        let (n, width) = (2 * self.arrows.len(), originals.len());
        let row = |&x: &usize| originals.iter().map(move |&y| self.bounds[0][x * n + y]);
        let entries = originals.iter().flat_map(row).collect();
        let mut matrix = Remaining { entries, width, rows: (0..width).collect() };
        let violates = |Remaining { entries, rows, .. }: &Remaining| {
            let violated = |x: usize, y: usize| {
                self.violated(lattice, (originals[x], originals[y]), entries[x * width + y])
            };
            rows.iter().any(|&x| rows.iter().any(|&y| violated(x, y)))
        };
        for _ in 2..pairs.len() {
            go_on(stop)?;
            let after = |&p: &usize| {
                let mut next = matrix.clone();
                next.step(lattice, p);
                next.rows.retain(|&x| x / 2 != p / 2);
                violates(&next.clone().fixed_point(lattice)).then_some(next)
            };
            let Some(next) = matrix.rows.iter().find_map(after) else { return Ok(false) };
            matrix = next;
        }
        Ok(violates(&matrix))
    }
}
