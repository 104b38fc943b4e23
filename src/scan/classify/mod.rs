//! The least n at which n-Go and nOA fail: a lattice goes in, two numbers come out.
//!
//! Both are explicit algorithms for one family each, and share nothing with the engine.

mod godowski;
mod orthoarguesian;

use crate::formula::reference::Stopped;
use crate::lattice::{Lattice, Node};

pub(super) use godowski::Godowski;
pub(super) use orthoarguesian::Orthoarguesian;

/// The least n at which a family's law fails, or `None` if every n holds.
pub(super) type Least = Result<Option<usize>, Stopped>;

/// `a →₁ b`.
fn arrow(lattice: &Lattice, a: Node, b: Node) -> Node {
    lattice.join(a.complement(), lattice.meet(a, b))
}

fn go_on(stop: &dyn Fn() -> bool) -> Result<(), Stopped> {
    if stop() { Err(Stopped) } else { Ok(()) }
}
