//! How a law is to be checked.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// What evaluates a law.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The plan, compiled to native code.
    #[default]
    Jit,
    /// The same plan, interpreted.
    Interpreter,
    /// The syntax tree, walked over every assignment.
    Reference,
}

impl Engine {
    /// Why this engine can't run in this process, if it can't. Checks then use the interpreter,
    /// which gives the same verdicts and witnesses more slowly.
    pub fn obstacle(self) -> Option<String> {
        let obstacle = (self == Self::Jit).then(greechie_jit::Kernel::native_obstacle)??;
        Some(format!("{obstacle}, so laws are interpreted, which takes some 20 times as long"))
    }
}

/// A speed-up that can be switched off. None changes a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Stages derived from bounds.
    Bounds,
    /// Remembered states.
    Memo,
    /// One assignment from each orbit of the lattice's automorphisms.
    Symmetry,
    /// Skipping on absorbing values.
    Absorb,
    /// The vector innermost loop.
    Simd,
    /// Splitting the conclusion at a join-irreducible node, which is fixed first.
    Split,
    /// After a split, bounds that use the hypotheses, and tables of relations.
    Groups,
    /// After a split, only counterexamples in which no variable can be smaller.
    Minimal,
    /// Checking first a smaller law that this one is an instance of.
    Instances,
    /// Checking quantified parts without a free variable as laws of their own.
    Closed,
    /// A bound that loops over the few values of a meet, and not over a variable.
    Values,
}

impl Pass {
    /// Every pass.
    pub const ALL: &[Self] = &[
        Self::Bounds,
        Self::Memo,
        Self::Symmetry,
        Self::Absorb,
        Self::Simd,
        Self::Split,
        Self::Groups,
        Self::Minimal,
        Self::Instances,
        Self::Closed,
        Self::Values,
    ];

    /// The name that `--disable` and `explain` use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bounds => "bounds",
            Self::Memo => "memo",
            Self::Symmetry => "symmetry",
            Self::Absorb => "absorb",
            Self::Simd => "simd",
            Self::Split => "split",
            Self::Groups => "groups",
            Self::Minimal => "minimal",
            Self::Instances => "instances",
            Self::Closed => "closed",
            Self::Values => "values",
        }
    }
}

/// How a [`Checker`](super::Checker) works.
///
/// ```
/// use greechie::{Checker, Lattice, Law, Options, Pass};
///
/// let mut options = Options::default();
/// options.threads = 1;
/// options.disabled.push(Pass::Symmetry);
/// let checker = Checker::with_options(&Law::named("5oa")?, options);
/// assert!(checker.check(&Lattice::named("l42")?)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What evaluates the law.
    pub engine: Engine,
    /// The passes to leave out.
    pub disabled: Vec<Pass>,
    /// The bytes that bound tables and remembered states may take, over all threads.
    pub memory: usize,
    /// The threads that one heavy check may use; 0 for all cores.
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { engine: Engine::default(), disabled: Vec::new(), memory: 1 << 30, threads: 0 }
    }
}

/// How far a heavy check has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    /// Every task of this part below this number is finished, and found no failure.
    pub(crate) done: u64,
    pub(crate) total: u64,
}

/// The limits of one check.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    /// Keeps a heavy check on the calling thread, for when all cores have lattices of their own.
    pub(crate) single_thread: bool,
    /// The caller needs the verdict and not a particular witness. Those of the workspace's last
    /// lattices are then tried first, so the witness and the count of assignments depend on them.
    pub(crate) any_witness: bool,
    /// The check is undecided after this long.
    pub(crate) timeout: Option<Duration>,
    /// The check stays on this thread, and is undecided once one value of its first variable has
    /// taken about this many assignments. Unlike a timeout, that gives the same result in every run.
    pub(crate) effort: Option<u64>,
    /// The check is undecided soon after this is set.
    pub(crate) cancel: Option<&'a AtomicBool>,
    /// `(r, m)`: only the r-th of m parts of the outer assignments.
    pub(crate) part: Option<(u64, u64)>,
    /// A [`Progress::done`] from an earlier run of the same check and part, to go on from.
    pub(crate) resume: u64,
    /// Called several times a second during a check that takes long.
    pub(crate) progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

/// When a check that has begun must stop.
#[derive(Clone, Copy)]
pub(super) struct Limit<'a> {
    deadline: Option<Instant>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Limit<'a> {
    pub(super) fn starting_now(request: &Request<'a>) -> Self {
        let deadline = request.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { deadline, cancel: request.cancel }
    }

    pub(super) fn is_none(&self) -> bool {
        self.deadline.is_none() && self.cancel.is_none()
    }

    pub(super) fn cancelled(&self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(super) fn reached(&self) -> bool {
        self.cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
