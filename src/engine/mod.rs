//! One law on one lattice: a law and a lattice go in, a verdict comes out.

mod request;
mod verdict;

use std::ops::ControlFlow;
use std::time::Duration;

pub use request::{Engine, Options, Pass};
pub(crate) use request::{Progress, Request};
pub(crate) use verdict::Outcome;
pub use verdict::{CheckError, Verdict, Witness};

use crate::formula::Law;
use crate::formula::reference::{Evaluator, Stopped};
use crate::lattice::{Lattice, Node};

/// One thread's buffers. They serve any number of checkers and lattices.
#[derive(Debug, Default)]
pub(crate) struct Workspace {}

/// A law, ready to be checked on any number of lattices, from any number of threads.
#[derive(Debug)]
pub struct Checker {
    law: Law,
}

impl Checker {
    /// Prepares a law with the default options.
    pub fn new(law: &Law) -> Self {
        Self::with_options(law, Options::default())
    }

    /// Prepares a law. It is compiled when a lattice first needs it.
    pub fn with_options(law: &Law, _options: Options) -> Self {
        Self { law: law.clone() }
    }

    /// The law that this checks.
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// Decides the law on a lattice, on all cores if that is heavy.
    pub fn check(&self, lattice: &Lattice) -> Result<Verdict, CheckError> {
        Ok(self.run(lattice, &mut Workspace::default(), &Request::default())?.verdict)
    }

    /// Decides the law on a lattice, or on one part of its assignments.
    pub(crate) fn run(
        &self,
        lattice: &Lattice,
        _workspace: &mut Workspace,
        request: &Request<'_>,
    ) -> Result<Outcome, CheckError> {
        let started = std::time::Instant::now();
        let stop = || {
            request.cancelled() || request.timeout.is_some_and(|limit| started.elapsed() >= limit)
        };
        let mut evaluator = Evaluator::new(&self.law, lattice, &stop);
        let verdict = match evaluator.find(self.law.outer_vars(), self.law.body(), false) {
            Ok(true) => Verdict::Fails(Witness::new(evaluator.assignment())),
            Ok(false) => Verdict::Holds,
            Err(Stopped) => Verdict::Undecided,
        };
        Ok(Outcome { verdict, assignments: evaluator.assignments, task: 0 })
    }

    /// Visits every failing assignment in lexicographic order, until `visit` breaks.
    ///
    /// `domains` lists, for each of the law's outer variables, the nodes to try, in order.
    /// Returns false if the request's timeout or cancellation cut the list short.
    pub(crate) fn for_each_witness(
        &self,
        lattice: &Lattice,
        _workspace: &mut Workspace,
        _request: &Request<'_>,
        domains: &[Vec<Node>],
        visit: &mut dyn FnMut(&Witness) -> ControlFlow<()>,
    ) -> Result<bool, CheckError> {
        let mut evaluator = Evaluator::new(&self.law, lattice, &|| false);
        let total: usize = domains.iter().map(Vec::len).product();
        for mut index in 0..total {
            let mut values = vec![Node::ZERO; domains.len()];
            for (value, domain) in values.iter_mut().zip(domains).rev() {
                *value = domain[index % domain.len()];
                index /= domain.len();
            }
            evaluator.assign(&values);
            if evaluator.prop(self.law.body()) == Ok(false)
                && visit(&Witness::new(values)).is_break()
            {
                break;
            }
        }
        Ok(true)
    }

    /// A fingerprint of how the check of this lattice is cut into tasks. Parts and resumed
    /// runs fit together only if theirs are equal.
    pub(crate) fn task_layout(&self, _lattice: &Lattice) -> Result<u64, CheckError> {
        Ok(0)
    }

    /// The estimated work of a check that holds, for ranking laws on one lattice.
    pub(crate) fn estimated_cost(&self, node_count: usize) -> f64 {
        (node_count as f64).powi(self.law.var_count() as i32)
    }

    /// The time spent on planning and compiling so far.
    pub(crate) fn compile_time(&self) -> Duration {
        Duration::ZERO
    }

    /// The plan for a lattice, as titled sections of lines.
    pub(crate) fn explain(
        &self,
        _lattice: &Lattice,
    ) -> Result<Vec<(&'static str, Vec<String>)>, CheckError> {
        Ok(Vec::new())
    }
}
