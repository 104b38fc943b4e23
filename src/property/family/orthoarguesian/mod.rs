//! nOA: `(a₁→a₃) ∧ (a₁ ≡⁽ⁿ⁾ a₂) ≤ a₂→a₃`.
//!
//! For a fixed a₃, let M(x,y) be `x ≡⁽³⁾ y`. Each further variable p maps M to
//! `M(x,y) ∨ (M(x,p) ∧ M(y,p))`. That is monotone and only grows, so some sequence of variables
//! reaches the common fixed point and none passes it: all nOA hold exactly when the law holds for
//! the fixed point. Where it doesn't, a search over sequences of rising length finds the least n.
//! It is pruned by upper bounds that join the step over all p at once, and `needed` spares most
//! of it where n is large.

mod needed;

use super::{Least, arrow, go_on};
use crate::formula::reference::Stopped;
use crate::lattice::{Lattice, Node};

/// From so many further variables on, finding the needed values takes less time than it saves.
const MANY_STEPS: usize = 3;

/// One thread's buffers.
#[derive(Debug, Default)]
pub(super) struct Orthoarguesian {
    /// `x→a₃` and `x'→a₃`. The law sees no more of x, so each such pair stands here once, and
    /// the rows of the matrices are numbered by these entries.
    arrows: Vec<[Node; 2]>,
    /// `bounds[k]` is a symmetric matrix above every M that k further variables reach.
    bounds: Vec<Vec<Node>>,
    /// The entries of one row that aren't 0.
    row: Vec<(usize, Node)>,
    /// a₁, a₂, then aₙ, aₙ₋₁ and so on, as far as they are chosen.
    chosen: Vec<usize>,
    /// A matrix on the chosen nodes alone.
    small: Vec<Node>,
}

impl Orthoarguesian {
    pub(super) fn least(&mut self, lattice: &Lattice, stop: &dyn Fn() -> bool) -> Least {
        for a3 in lattice.nodes() {
            go_on(stop)?;
            self.start(lattice, a3);
            if self.fails_after(lattice, 0, stop)? {
                return Ok(Some(3));
            }
        }
        let mut suspects = Vec::new();
        for a3 in lattice.nodes() {
            self.start(lattice, a3);
            if self.fails_in_the_end(lattice, stop)? {
                suspects.push((a3, Vec::new()));
            }
        }
        let mut steps = 0;
        while !suspects.is_empty() {
            steps += 1;
            self.bounds.resize(self.bounds.len().max(steps + 1), Vec::new());
            for (a3, needed) in &mut suspects {
                if steps == MANY_STEPS {
                    *needed = self.needed(lattice, *a3, stop)?;
                }
                if needed.len() > 2 + steps {
                    continue;
                }
                self.start(lattice, *a3);
                if needed.len() == 2 + steps && self.fails_with(lattice, needed, stop)? {
                    return Ok(Some(3 + steps));
                }
                for k in 0..steps {
                    self.bounds[k + 1] = self.bounds[k].clone();
                    self.step(lattice, k, k + 1, stop)?;
                }
                if self.fails_after(lattice, steps, stop)? {
                    return Ok(Some(3 + steps));
                }
            }
        }
        Ok(None)
    }

    /// Takes `bounds[0]` to its fixed point, and says whether that violates the law.
    fn fails_in_the_end(
        &mut self,
        lattice: &Lattice,
        stop: &dyn Fn() -> bool,
    ) -> Result<bool, Stopped> {
        while self.step(lattice, 0, 0, stop)? {}
        self.fails_after(lattice, 0, stop)
    }

    /// Makes `bounds[0]` the matrix of `≡⁽³⁾`.
    fn start(&mut self, lattice: &Lattice, a3: Node) {
        self.arrows.clear();
        self.arrows.extend(lattice.nodes().step_by(2).map(|x| {
            let (one, other) = (arrow(lattice, x, a3), arrow(lattice, x.complement(), a3));
            [one.min(other), one.max(other)]
        }));
        self.arrows.sort_unstable();
        self.arrows.dedup();
        let n = 2 * self.arrows.len();
        self.bounds.resize(self.bounds.len().max(1), Vec::new());
        let (matrix, arrows) = (&mut self.bounds[0], self.arrows.as_flattened());
        matrix.resize(n * n, Node::ZERO);
        for x in (0..n).step_by(2) {
            for y in x..n {
                let same = lattice.meet(arrows[x], arrows[y]);
                let other = lattice.meet(arrows[x ^ 1], arrows[y ^ 1]);
                set(matrix, n, (x, y), lattice.join(same, other));
            }
        }
    }

    /// Joins `M(x,p) ∧ M(y,p)` of `bounds[from]` into `bounds[to]`, for all p.
    /// Returns whether anything grew.
    fn step(
        &mut self,
        lattice: &Lattice,
        from: usize,
        to: usize,
        stop: &dyn Fn() -> bool,
    ) -> Result<bool, Stopped> {
        let n = 2 * self.arrows.len();
        let mut grew = false;
        go_on(stop)?;
        // `set` does for p' what is done for p.
        for p in (0..n).step_by(2) {
            let entries = self.bounds[from][p * n..][..n].iter().copied().enumerate();
            self.row.clear();
            self.row.extend(entries.filter(|&(x, value)| value != Node::ZERO && x != p));
            let matrix = &mut self.bounds[to];
            for (position, &(x, x_to_p)) in self.row.iter().enumerate() {
                // The diagonal is 1 from the start.
                for &(y, y_to_p) in &self.row[..position] {
                    let old = matrix[x * n + y];
                    let new = lattice.join(old, lattice.meet(x_to_p, y_to_p));
                    if new != old {
                        set(matrix, n, (x, y), new);
                        grew = true;
                    }
                }
            }
        }
        Ok(grew)
    }

    /// Whether some a₁, a₂ and this many further variables violate the law.
    fn fails_after(
        &mut self,
        lattice: &Lattice,
        steps: usize,
        stop: &dyn Fn() -> bool,
    ) -> Result<bool, Stopped> {
        let n = 2 * self.arrows.len();
        for a1 in 0..n {
            for a2 in 0..n {
                if self.violated(lattice, (a1, a2), self.bounds[steps][a1 * n + a2]) {
                    self.chosen.clear();
                    self.chosen.extend([a1, a2]);
                    if self.completes(lattice, steps, stop)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn violated(&self, lattice: &Lattice, (a1, a2): (usize, usize), equivalence: Node) -> bool {
        let arrows = self.arrows.as_flattened();
        !lattice.le(lattice.meet(arrows[a1], equivalence), arrows[a2])
    }

    /// Whether `open` more variables make a violation of the chosen ones, whose bound is one.
    fn completes(
        &mut self,
        lattice: &Lattice,
        open: usize,
        stop: &dyn Fn() -> bool,
    ) -> Result<bool, Stopped> {
        let Some(open) = open.checked_sub(1) else { return Ok(true) };
        go_on(stop)?;
        for p in 0..2 * self.arrows.len() {
            self.chosen.push(p);
            let bound = self.bound(lattice, open);
            if self.violated(lattice, (self.chosen[0], self.chosen[1]), bound)
                && self.completes(lattice, open, stop)?
            {
                return Ok(true);
            }
            self.chosen.pop();
        }
        Ok(false)
    }

    /// An upper bound of `a₁ ≡⁽ⁿ⁾ a₂` with `open` variables unchosen, and its value with none.
    fn bound(&mut self, lattice: &Lattice, open: usize) -> Node {
        let (n, size) = (2 * self.arrows.len(), self.chosen.len());
        self.small.clear();
        for &x in &self.chosen {
            self.small.extend(self.chosen.iter().map(|&y| self.bounds[open][x * n + y]));
        }
        let small = &mut self.small;
        for p in (2..size).rev() {
            for x in 1..p {
                for y in 0..x {
                    let through = lattice.meet(small[p * size + x], small[p * size + y]);
                    small[x * size + y] = lattice.join(small[x * size + y], through);
                }
            }
        }
        small[size]
    }
}

/// Every matrix here has `M(x,y) = M(y,x) = M(x',y')`.
fn set(matrix: &mut [Node], n: usize, (x, y): (usize, usize), value: Node) {
    for (x, y) in [(x, y), (y, x), (x ^ 1, y ^ 1), (y ^ 1, x ^ 1)] {
        matrix[x * n + y] = value;
    }
}
