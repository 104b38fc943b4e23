//! One law on one lattice: a law and a lattice go in, a verdict comes out.
//!
//! A short attempt without tables comes first, as most lattices fail at once. Next come the smaller
//! laws of `reduction`, if there are any. Then `symmetry`
//! thins out the outer assignments, and `heavy` shares them among threads, each of which drives
//! a kernel from `kernels`. The reference evaluator confirms every witness.

mod automorphisms;
mod driver;
mod explain;
mod heavy;
mod irreducibles;
mod kernels;
mod pool;
mod recent;
mod reduction;
mod request;
mod summands;
mod symmetry;
mod tasks;
#[cfg(test)]
mod tests;
mod verdict;
mod witnesses;

use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use smallvec::SmallVec;

pub use request::{Engine, Options, Pass};
pub(crate) use request::{Progress, Request};
pub(crate) use verdict::Outcome;
pub use verdict::{CheckError, Verdict, Witness};

use crate::formula::Law;
use crate::formula::reference::{Evaluator, Stopped};
use crate::lattice::{Cells, Lattice, Node};
use driver::Driver;
use heavy::TaskNumbers;
use kernels::{Compiled, Kernels, Tier};
use recent::Recent;
use reduction::Reduction;
use request::Limit;
use symmetry::OuterValues;

/// One thread's buffers. They serve any number of checkers and lattices.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    memory: greechie_jit::Memory,
    recent: Recent,
}

/// A law, ready to be checked on any number of lattices, from any number of threads.
///
/// It is compiled once for each class of lattice sizes, when the first such lattice comes.
#[derive(Debug)]
pub struct Checker {
    kernels: Arc<Kernels>,
    reduction: OnceLock<Reduction>,
    /// Tells it from all other checkers of the process.
    number: u64,
}

/// One search for a counterexample.
#[derive(Clone, Copy)]
struct Query<'a> {
    lattice: &'a Lattice,
    request: &'a Request<'a>,
    limit: Limit<'a>,
    /// For each of the law's outer variables, the only values to try.
    domains: Option<&'a [&'a [Node]]>,
}

impl Checker {
    /// Prepares a law with the default options.
    pub fn new(law: &Law) -> Self {
        Self::with_options(law, Options::default())
    }

    /// Prepares a law.
    pub fn with_options(law: &Law, options: Options) -> Self {
        Self::with_policy(law, options, None)
    }

    /// See [`Kernels::forced`].
    fn with_policy(law: &Law, options: Options, forced: Option<u64>) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let kernels = Arc::new(Kernels::new(law.clone(), options, forced));
        Self { kernels, reduction: OnceLock::new(), number: MADE.fetch_add(1, Ordering::Relaxed) }
    }

    /// The law that this checks.
    pub fn law(&self) -> &Law {
        &self.kernels.law
    }

    pub(crate) fn options(&self) -> &Options {
        &self.kernels.options
    }

    /// Decides the law on a lattice, on all cores if that is heavy.
    ///
    /// # Errors
    ///
    /// If the law can't be compiled for this machine.
    pub fn check(&self, lattice: &Lattice) -> Result<Verdict, CheckError> {
        self.check_with(lattice, &Request::default())
    }

    /// The same, but [`Verdict::Undecided`] if there is no answer in time.
    ///
    /// # Errors
    ///
    /// If the law can't be compiled for this machine.
    pub fn check_within(
        &self,
        lattice: &Lattice,
        timeout: Duration,
    ) -> Result<Verdict, CheckError> {
        self.check_with(lattice, &Request { timeout: Some(timeout), ..Request::default() })
    }

    fn check_with(&self, lattice: &Lattice, request: &Request<'_>) -> Result<Verdict, CheckError> {
        Ok(self.run(lattice, &mut Workspace::default(), request)?.verdict)
    }

    /// Decides the law on a lattice, or on one part of its assignments.
    pub(crate) fn run(
        &self,
        lattice: &Lattice,
        workspace: &mut Workspace,
        request: &Request<'_>,
    ) -> Result<Outcome, CheckError> {
        if !request.any_witness || request.part.is_some() {
            return self.run_within(lattice, workspace, request, Limit::starting_now(request));
        }
        if let Some(witness) = workspace.recent.find(self.number, self.law(), lattice) {
            return Ok(Outcome { verdict: Verdict::Fails(witness), assignments: 0, task: 0 });
        }
        let outcome = self.run_within(lattice, workspace, request, Limit::starting_now(request))?;
        if let Verdict::Fails(witness) = &outcome.verdict {
            workspace.recent.keep(self.number, self.law(), witness);
        }
        Ok(outcome)
    }

    fn run_within(
        &self,
        lattice: &Lattice,
        workspace: &mut Workspace,
        request: &Request<'_>,
        limit: Limit<'_>,
    ) -> Result<Outcome, CheckError> {
        let (query, mut assignments) = (Query { lattice, request, limit, domains: None }, 0);
        let Some(checker) = self.without_closed_parts(&query, workspace, &mut assignments)? else {
            return Ok(Outcome { verdict: Verdict::Undecided, assignments, task: 0 });
        };
        let mut outcome = checker.search(&query, workspace)?;
        outcome.assignments += assignments;
        if let Verdict::Fails(witness) = &mut outcome.verdict
            && checker.confirm(&query, witness)?.is_err()
        {
            outcome.verdict = Verdict::Undecided;
        }
        Ok(outcome)
    }

    /// Has the reference evaluator check a witness, which takes loops if the law has quantifiers.
    fn confirm(
        &self,
        query: &Query<'_>,
        witness: &mut Witness,
    ) -> Result<Result<(), Stopped>, CheckError> {
        let stop = || query.limit.reached();
        let mut evaluator = Evaluator::new(self.law(), query.lattice, &stop);
        evaluator.assign(witness.values());
        evaluator.hint(std::mem::take(&mut witness.hints));
        match evaluator.prop(self.law().body()) {
            Ok(true) => {
                let values = witness
                    .assignments(self.law())
                    .map(|(name, node)| format!("{name} = {}", query.lattice.node_name(node)));
                Err(CheckError::WrongWitness(values.collect::<Vec<_>>().join(", ")))
            }
            confirmed => Ok(confirmed.map(|_| ())),
        }
    }

    /// Like `run`, with the witness not yet confirmed.
    fn search(&self, query: &Query<'_>, workspace: &mut Workspace) -> Result<Outcome, CheckError> {
        if self.kernels.options.engine == Engine::Reference {
            return Ok(witnesses::by_reference(self.law(), query));
        }
        let (restricted, mut assignments) = (query.domains.is_some(), 0);
        // For each case, whether the attempt showed that it has no counterexample.
        let mut clear = SmallVec::<[bool; 8]>::new();
        // The length of an attempt varies from run to run, which a limit on the effort would show.
        if self.kernels.forced.is_none() && query.request.effort.is_none() {
            let Some((cases, budget)) = self.kernels.attempt(query)? else {
                return Ok(Outcome { verdict: Verdict::Undecided, assignments, task: 0 });
            };
            for case in cases {
                let attempt = Driver::new(case, query, &mut workspace.memory)?.attempt(budget);
                assignments += attempt.assignments;
                match attempt.verdict {
                    Verdict::Fails(_) => return Ok(Outcome { assignments, ..attempt }),
                    verdict => clear.push(verdict.holds()),
                }
            }
        }
        let mut outcome = Outcome { verdict: Verdict::Holds, assignments, task: 0 };
        let settled = !clear.is_empty() && !clear.contains(&false)
            || !restricted
                && self.follows_from_general(query, workspace, &mut outcome.assignments)?;
        if settled {
            return Ok(outcome);
        }
        let Some(few) = (!restricted).then(|| self.subalgebra(query.lattice)).flatten() else {
            return self.search_in_full(query, workspace, &clear, outcome);
        };
        outcome = self.search_in_full(
            &Query { lattice: &few.lattice, ..*query },
            workspace,
            &clear,
            outcome,
        )?;
        if let Verdict::Fails(witness) = &mut outcome.verdict {
            *witness = few.lift(witness);
        }
        Ok(outcome)
    }

    /// Searches the cases that aren't `clear`, in their order, and adds what it finds to `outcome`.
    fn search_in_full(
        &self,
        query: &Query<'_>,
        workspace: &mut Workspace,
        clear: &[bool],
        mut outcome: Outcome,
    ) -> Result<Outcome, CheckError> {
        let node_count = query.lattice.node_count();
        let restricted = query.domains.is_some();
        let Some(cases) =
            self.kernels.get_within(Tier::Full, node_count, restricted, query.limit)?
        else {
            return Ok(Outcome { verdict: Verdict::Undecided, ..outcome });
        };
        let with_tasks = |case| {
            let mut outer = self.outer(case, query.lattice, query.domains);
            if let Some((part, parts)) = query.request.part {
                outer.keep_part(part, parts, node_count, case.plan.windows);
            }
            (case, driver::span(case, node_count, 1) * outer.firsts.len() as u64, outer)
        };
        let cases: Vec<_> = cases.iter().map(with_tasks).collect();
        let mut numbers = TaskNumbers { own: 0..0, total: cases.iter().map(|case| case.1).sum() };
        for (case, tasks, outer) in &cases {
            numbers.own = numbers.own.end..numbers.own.end + tasks;
            if outcome.verdict.holds() && clear.get(case.plan.origin) != Some(&true) {
                let found = heavy::search(
                    &self.kernels,
                    case,
                    query,
                    outer,
                    &numbers,
                    &mut workspace.memory,
                )?;
                outcome = Outcome { assignments: outcome.assignments + found.assignments, ..found };
            }
        }
        Ok(outcome)
    }

    fn outer(
        &self,
        full: &Compiled,
        lattice: &Lattice,
        domains: Option<&[&[Node]]>,
    ) -> OuterValues {
        let all = OuterValues::all(full.first_values(lattice, domains));
        // Chosen values aren't symmetric.
        if domains.is_some() || !self.kernels.uses(Pass::Symmetry) || full.plan.windows == 0 {
            return all;
        }
        match self.kernels.forced {
            Some(_) => all.up_to_symmetry(lattice, f64::INFINITY, 1.0),
            None => all.up_to_symmetry(
                lattice,
                full.plan.cycles(lattice.node_count()),
                full.plan.in_loops,
            ),
        }
    }

    /// A fingerprint of what the tasks of this check mean: the lattice's numbering, the plan's
    /// loops and conditions, and the orbits. Parts and resumed runs fit together only if theirs
    /// are equal. It is the same for any threads and memory. `None` if the request's time ran out
    /// before the law was compiled.
    pub(crate) fn task_layout(
        &self,
        lattice: &Lattice,
        request: &Request<'_>,
    ) -> Result<Option<u64>, CheckError> {
        self.task_layout_within(lattice, Limit::starting_now(request))
    }

    fn task_layout_within(
        &self,
        lattice: &Lattice,
        limit: Limit<'_>,
    ) -> Result<Option<u64>, CheckError> {
        /// Keeps these fingerprints apart from version 1's, which went up to 2³².
        const VERSION: u64 = 2 << 32;
        let mut hasher = crc32fast::Hasher::new();
        lattice.node_count().hash(&mut hasher);
        match lattice.join_table().cells() {
            Cells::Bytes(cells) => cells.hash(&mut hasher),
            Cells::Words(cells) => cells.hash(&mut hasher),
        }
        if self.kernels.options.engine == Engine::Reference {
            self.law().to_string().hash(&mut hasher);
        } else if let Reduction::Closed { parts, rests } = self.reduction() {
            for checker in parts.iter().chain(rests) {
                let Some(layout) = checker.task_layout_within(lattice, limit)? else {
                    return Ok(None);
                };
                layout.hash(&mut hasher);
            }
        } else {
            let few = self.subalgebra(lattice);
            let lattice = few.as_ref().map_or(lattice, |few| &few.lattice);
            let cases = self.kernels.get_within(Tier::Full, lattice.node_count(), false, limit)?;
            let Some(cases) = cases else { return Ok(None) };
            for case in cases {
                let outer = self.outer(case, lattice, None);
                (case.plan.fingerprint, case.plan.windows, outer).hash(&mut hasher);
            }
        }
        Ok(Some(VERSION + u64::from(hasher.finalize())))
    }

    /// The estimated work of a check that holds, for ranking laws on one lattice.
    pub(crate) fn estimated_cost(&self, node_count: usize) -> f64 {
        let cost = |checker: &Self| checker.estimated_cost(node_count);
        let assignments =
            |most: usize| (node_count as f64).powi(self.law().var_count().min(most) as i32);
        match self.reduction() {
            _ if self.kernels.options.engine == Engine::Reference => assignments(usize::MAX),
            Reduction::Closed { parts, rests } => parts.iter().chain(rests.last()).map(cost).sum(),
            Reduction::Instance { general, .. } => cost(general),
            // This has no time limit, so it mustn't start what may take seconds.
            _ if self.kernels.is_slow_to_get(Tier::Full, node_count, false) => assignments(6),
            _ => self
                .kernels
                .get(Tier::Full, node_count, false)
                .map_or(0.0, |cases| kernels::cycles(cases, node_count)),
        }
    }

    /// The time spent on planning and compiling so far.
    pub(crate) fn compile_time(&self) -> Duration {
        self.helpers().into_iter().map(Self::compile_time).sum::<Duration>()
            + self.kernels.compile_time()
    }
}
