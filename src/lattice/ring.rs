//! The family `ringN`: a ring of blocks around one atom, in which nOA fails at n = N.
//!
//! `docs/results.md` explains the construction in the same letters, and says for which N the law
//! before that one is known to hold.

use crate::diagram::{Atom, Diagram};

/// The first member. A smaller ring would have a loop of order 3.
pub(super) const FIRST: usize = 4;

pub(super) fn atom_count(n: usize) -> usize {
    12 * n - 16
}

pub(super) fn diagram(n: usize) -> Diagram {
    let (mut diagram, mut atoms) = (Diagram::default(), (0..).map(Atom));
    let mut new = || atoms.next().expect("the range has no end");
    let (z, first_x, mut w) = (new(), new(), new());
    let mut x = first_x;
    for rung in 1..n {
        let [r, s, next_w] = [(); 3].map(|()| new());
        for block in [[x, r, s], [z, s, new()], [w, r, next_w]] {
            diagram.push_block(block);
        }
        w = next_w;
        if rung < n - 1 {
            let [v, t, next_x] = [(); 3].map(|()| new());
            for [one, other] in [[x, v], [v, next_x], [t, v], [t, w], [t, z]] {
                diagram.push_block([one, other, new()]);
            }
            x = next_x;
        }
    }
    diagram.push_block([x, first_x, new()]);
    diagram
}
