//! Whole checks of a canonical diagram: which properties fail, and how far it is from a find.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::cache::Cache;
use super::class::Class;
use super::screens::Pattern;
use crate::Error;
use crate::canon::Labeller;
use crate::diagram::Diagram;
use crate::engine::{Checker, Request, Verdict, Witness};
use crate::formula::{Law, Term};
use crate::lattice::{Lattice, Node};
use crate::property::{Asked, Buffers, Evidence, Failures, Mark, Property};
use crate::threads::lock;

/// The [`Request::effort`] of a search for a further counterexample, for each pair of nodes.
const EFFORT: u64 = 32;

/// Why some work has no result.
#[derive(Debug)]
pub(super) enum Interruption {
    /// A check of this diagram timed out or was refused, so the diagram is dropped.
    Undecided,
    /// The hunt is ending.
    Stopped,
    Failed(Error),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        match error {
            Error::Refused(_) | Error::Lattice(_) => Self::Undecided,
            error => Self::Failed(error),
        }
    }
}

/// How far a diagram is from being a find. Earlier fields weigh more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    /// How many of the properties that must fail hold. While any do, the rest is not worked out.
    pub(super) unbroken: usize,
    /// See [`Faults::total`].
    pub(super) faults: usize,
    pub(super) outside_class: bool,
}

impl Distance {
    pub(super) fn is_find(self) -> bool {
        self == Self::default()
    }
}

/// How the properties that must hold fail in a diagram.
#[derive(Default)]
pub(super) struct Faults {
    /// For each property that fails, 1 and the most variables that a counterexample can spare.
    pub(super) total: usize,
    /// How many values of the weightiest variables have counterexamples.
    pub(super) spread: usize,
    /// For each block, how many nodes of the counterexamples lie in it.
    pub(super) touches: Vec<u16>,
    /// The patterns of those counterexamples that have very few values.
    pub(super) patterns: Vec<Pattern>,
    /// Whether the work was broken off, since the total was too great to be of interest.
    pub(super) is_partial: bool,
}

#[derive(Default)]
pub(super) struct Caches {
    failures: Cache<Failures>,
    pub(super) faults: Cache<Faults>,
}

/// One thread's tables and buffers.
pub(super) struct Tools {
    pub(super) lattice: Lattice,
    pub(super) buffers: Buffers,
    pub(super) labeller: Labeller,
}

impl Default for Tools {
    fn default() -> Self {
        Self { lattice: Lattice::two(), buffers: Buffers::default(), labeller: Labeller::default() }
    }
}

impl Tools {
    pub(super) fn build(&mut self, diagram: &Diagram) -> Result<(), Interruption> {
        Ok(self.lattice.rebuild(diagram).map_err(Error::from)?)
    }
}

/// What all threads of a hunt share.
pub(super) struct Assessor<'a> {
    pub(super) asked: &'a [Asked],
    pub(super) class: Class,
    /// For each property, its [`variables_by_weight`].
    pub(super) weights: Vec<Vec<usize>>,
    pub(super) caches: Caches,
    pub(super) timeout: Option<Duration>,
    pub(super) deadline: Option<Instant>,
    pub(super) stop: &'a AtomicBool,
    pub(super) spare_tools: Mutex<Vec<Tools>>,
}

impl Assessor<'_> {
    /// Does some work with a set of tools that no other thread has meanwhile.
    pub(super) fn with_tools<T>(&self, work: impl FnOnce(&mut Tools) -> T) -> T {
        let spare = lock(&self.spare_tools).pop();
        let mut tools = spare.unwrap_or_default();
        let result = work(&mut tools);
        lock(&self.spare_tools).push(tools);
        result
    }

    /// The properties that must have a verdict, with their positions.
    pub(super) fn that_must(&self, mark: Mark) -> impl Iterator<Item = (usize, &Property)> {
        let wanted =
            self.asked.iter().enumerate().filter(move |(_, asked)| asked.must == Some(mark));
        wanted.map(|(position, asked)| (position, &asked.property))
    }

    pub(super) fn is_ending(&self) -> bool {
        self.stop.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn request(&self) -> Request<'_> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let timeout = self.timeout.into_iter().chain(left).min();
        Request { single_thread: true, timeout, cancel: Some(self.stop), ..Request::default() }
    }

    fn undecided(&self) -> Interruption {
        if self.is_ending() { Interruption::Stopped } else { Interruption::Undecided }
    }

    /// The evidence if a property fails in the tools' lattice.
    pub(super) fn failure(
        &self,
        tools: &mut Tools,
        property: &Property,
    ) -> Result<Option<Evidence>, Interruption> {
        let decision = property.decide(&tools.lattice, &mut tools.buffers, &self.request())?;
        match decision.mark.holds() {
            Some(holds) => Ok((!holds).then_some(decision.evidence)),
            None => Err(self.undecided()),
        }
    }

    /// Whether a property holds in the tools' lattice, which may be quicker to know than where it fails.
    pub(super) fn holds(
        &self,
        tools: &mut Tools,
        property: &Property,
    ) -> Result<bool, Interruption> {
        let request = Request { any_witness: true, ..self.request() };
        let decision = property.decide(&tools.lattice, &mut tools.buffers, &request)?;
        decision.mark.holds().ok_or_else(|| self.undecided())
    }

    /// A counterexample in the tools' lattice whose variables have values from their domains, if
    /// one is soon found. Showing that there is none can take far longer than a whole check.
    pub(super) fn witness_among(
        &self,
        tools: &mut Tools,
        checker: &Checker,
        domains: &[&[Node]],
    ) -> Result<Option<Witness>, Interruption> {
        let effort = Some(EFFORT * tools.lattice.node_count().pow(2) as u64);
        let request = Request { effort, ..self.request() };
        let verdict = checker.run_among(&tools.lattice, tools.buffers.get(), &request, domains);
        match verdict.map_err(Error::from)? {
            Verdict::Fails(witness) => Ok(Some(witness)),
            Verdict::Undecided if self.is_ending() => Err(Interruption::Stopped),
            Verdict::Holds | Verdict::Undecided => Ok(None),
        }
    }

    /// Those of the properties that must fail which do.
    pub(super) fn failures(
        &self,
        tools: &mut Tools,
        diagram: &Diagram,
    ) -> Result<Arc<Failures>, Interruption> {
        self.caches.failures.get(
            diagram,
            |_| true,
            || {
                tools.build(diagram)?;
                let mut failures = Failures::new();
                for (position, property) in self.that_must(Mark::Fails) {
                    failures.extend(
                        self.failure(tools, property)?.map(|evidence| (position, evidence)),
                    );
                }
                Ok(failures)
            },
        )
    }

    /// Checks a find again in full, with none of the hunt's screens or caches.
    pub(super) fn confirm(
        &self,
        tools: &mut Tools,
        diagram: &Diagram,
    ) -> Result<(Lattice, Failures), Interruption> {
        // Reading the diagram's notation back checks the five conditions, which edits don't.
        let fault = |cause| Error::Fault(format!("the hunt's find {diagram} {cause}"));
        let reread =
            diagram.to_string().parse().map_err(|cause| fault(format!("is bad: {cause}")))?;
        tools.build(&reread)?;
        let mut failures = Failures::new();
        for (position, Asked { property, must }) in self.asked.iter().enumerate() {
            let failure = self.failure(tools, property)?;
            if failure.is_some() != (*must == Some(Mark::Fails)) {
                return Err(fault(format!("has the other verdict for {property}")).into());
            }
            failures.extend(failure.map(|evidence| (position, evidence)));
        }
        Ok((tools.lattice.clone(), failures))
    }
}

/// The positions of a law's outer variables, those that most subterms depend on first. Fixing the
/// first saves the most work, and an edit is the least likely to move its part of the witness.
pub(super) fn variables_by_weight(law: &Law) -> Vec<usize> {
    let weight = |var| {
        let mut depends: Vec<bool> = Vec::with_capacity(law.terms().len());
        for &term in law.terms() {
            depends.push(match term {
                Term::Zero | Term::One => false,
                Term::Var(other) => other == var,
                Term::Complement(a) => depends[a.0 as usize],
                Term::Op(_, a, b) => depends[a.0 as usize] || depends[b.0 as usize],
            });
        }
        depends.into_iter().filter(|&depends| depends).count()
    };
    let mut positions: Vec<usize> = (0..law.outer_vars().len()).collect();
    positions.sort_by_cached_key(|&position| std::cmp::Reverse(weight(law.outer_vars()[position])));
    positions
}
