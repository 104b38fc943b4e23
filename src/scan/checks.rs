//! Decides the properties of one lattice, and keeps the progress of each so that it can go on.
//!
//! A worker gives a lattice a slice of time. If that runs out, the progress goes to the
//! coordinator, which goes on with all cores and saves it in the run folder as it does.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::job::{Job, Question};
use super::record::Share;
use crate::Error;
use crate::engine::{CheckError, Checker, Progress, Request, Witness};
use crate::format::InputError;
use crate::lattice::Lattice;
use crate::property::{Asked, Buffers, Decision, Mark, Property};

/// What all threads of a run share.
pub(super) struct Context<'a> {
    pub(super) job: &'a Job,
    /// The job's properties.
    pub(super) asked: &'a [Asked],
    pub(super) timeout: Option<Duration>,
    /// Set when the run ends. A check that it cuts short has no verdict, not even "undecided".
    pub(super) stop: &'a AtomicBool,
}

/// Why a lattice has no answer.
#[derive(Debug)]
pub(super) enum Halt {
    /// It needs more than a worker's slice, or the run is ending.
    Heavy,
    Invalid(InputError),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<CheckError> for Halt {
    fn from(error: CheckError) -> Self {
        Self::Failed(error.into())
    }
}

/// How far one check of the current lattice has come.
#[derive(Clone, Debug)]
pub(super) struct CheckState {
    pub(super) property: usize,
    /// The smaller diagram that `shrink` checked, or nothing for the lattice itself.
    pub(super) variant: String,
    /// A fingerprint of the plan and its tasks. Progress is saved only with one, since task
    /// numbers and node numbers mean nothing without it. Within one process none is needed.
    pub(super) layout: Option<u64>,
    /// Undecided until the check has ended.
    pub(super) decision: Decision,
    /// The tasks below this number have no failure.
    pub(super) tasks_done: u64,
    /// Counts against the timeout, which each process has anew.
    pub(super) spent: Duration,
}

/// Hears of the earlier checks of a lattice, and of the current one with its progress.
pub(super) type Watch<'a> = &'a (dyn Fn(&[CheckState], Option<(CheckState, Progress)>) + Sync);

/// How much of the machine a lattice gets.
#[derive(Clone, Copy)]
pub(super) enum Allowance<'a> {
    /// A worker's time until the deadline, if there is one. With `may_recruit`, other threads have
    /// nothing to do and may help.
    Slice { deadline: Option<Instant>, may_recruit: bool },
    /// All cores, to the end. With `is_saved`, the progress outlives the process.
    Whole { watch: Watch<'a>, is_saved: bool },
}

/// One thread's checks of the lattice in hand.
pub(super) struct Checks<'a> {
    pub(super) context: &'a Context<'a>,
    buffers: Buffers,
    states: Vec<CheckState>,
    /// How many of the states came with the lattice and have not been taken up yet.
    inherited: usize,
}

impl<'a> Checks<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self { context, buffers: Buffers::default(), states: Vec::new(), inherited: 0 }
    }

    /// Turns to a lattice, with the progress that was made on it elsewhere.
    pub(super) fn begin(&mut self, states: &[CheckState]) {
        states.clone_into(&mut self.states);
        self.inherited = states.len();
    }

    pub(super) fn states(&self) -> &[CheckState] {
        &self.states
    }

    /// The time that the next piece of work may take, and whether running out of it is final.
    fn time_left(&self, deadline: Option<Instant>, spent: Duration) -> (Option<Duration>, bool) {
        let timeout = self.context.timeout.map(|timeout| timeout.saturating_sub(spent));
        let Some(deadline) = deadline else { return (timeout, true) };
        let slice = deadline.saturating_duration_since(Instant::now());
        match timeout {
            Some(timeout) if timeout <= slice => (Some(timeout), true),
            _ => (Some(slice), false),
        }
    }

    /// Lets work that was cut short stand as undecided, or else has it taken up again.
    fn give_up(&self, is_final: bool) -> Result<(), Halt> {
        if is_final && !self.context.stop.load(Relaxed) { Ok(()) } else { Err(Halt::Heavy) }
    }

    fn request(&self, allowance: Allowance<'_>, timeout: Option<Duration>) -> Request<'a> {
        Request {
            single_thread: matches!(allowance, Allowance::Slice { may_recruit: false, .. }),
            timeout,
            cancel: Some(self.context.stop),
            part: self.context.job.assignment_part().map(|part| (part.index, part.count)),
            ..Request::default()
        }
    }

    /// Whether a record may come to show where this property fails.
    fn needs_witness(&self, position: usize) -> bool {
        let job = self.context.job;
        job.keeps(&[Mark::Fails])
            || match job.question {
                Question::Check { .. } => false,
                Question::Search { .. } => self.context.asked[position].must != Some(Mark::Holds),
                _ => true,
            }
    }

    /// Decides one property, unless the inherited progress has the answer.
    pub(super) fn decide(
        &mut self,
        allowance: Allowance<'_>,
        position: usize,
        lattice: &Lattice,
        variant: &str,
    ) -> Result<Decision, Halt> {
        let property = &self.context.asked[position].property;
        let is_saved = matches!(allowance, Allowance::Whole { is_saved: true, .. });
        let checker = property.checker();
        let (mut layout, mut waited) = (None, Duration::ZERO);
        if let Some(law) = checker.filter(|_| is_saved) {
            // Half of the time is kept for a first attempt, which needs no compiled plan.
            let (started, half) = (Instant::now(), self.context.timeout.map(|timeout| timeout / 2));
            layout = law.task_layout(lattice, &self.request(allowance, half))?;
            waited = started.elapsed();
            if layout.is_none() {
                return self.decide_unsaved(allowance, property, lattice, waited);
            }
        }
        let mut state = self.take_state(position, variant, layout);
        state.spent += waited;
        if state.decision.mark != Mark::Undecided {
            self.states.push(state.clone());
            return Ok(state.decision);
        }
        // Only a law can go on where it stopped and use more cores, so nothing else is handed on.
        let deadline = allowance.deadline().filter(|_| checker.is_some());
        let (timeout, is_final) = self.time_left(deadline, state.spent);
        let done = AtomicU64::new(state.tasks_done);
        let progress = |progress: Progress| {
            let tasks_done = done.fetch_max(progress.done, Relaxed).max(progress.done);
            if let Allowance::Whole { watch, .. } = allowance {
                watch(&self.states, Some((CheckState { tasks_done, ..state.clone() }, progress)));
            }
        };
        let request = Request {
            any_witness: !self.needs_witness(position),
            resume: state.tasks_done,
            progress: Some(&progress),
            ..self.request(allowance, timeout)
        };
        let mut decision = property.decide(lattice, &mut self.buffers, &request)?;
        // When the slice ends, it stops the helping threads. One of them may have been about to
        // find an earlier witness, and the record must have the first.
        if !is_final
            && !request.single_thread
            && decision.mark == Mark::Fails
            && deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            decision = Decision { assignments: decision.assignments, ..Decision::undecided() };
        }
        decision.assignments = decision.assignments.saturating_add(state.decision.assignments);
        if decision.mark == Mark::Undecided {
            state.spent += timeout.unwrap_or_default();
            state.tasks_done = done.into_inner();
        } else if self.context.asked.len() == 1 && variant.is_empty() {
            // No other check follows that could be handed on, so nobody will ask for this again.
            return Ok(decision);
        }
        self.states.push(CheckState { decision: decision.clone(), ..state });
        if let Allowance::Whole { watch, .. } = allowance {
            watch(&self.states, None);
        }
        if decision.mark == Mark::Undecided {
            self.give_up(is_final)?;
        }
        Ok(decision)
    }

    /// Decides a law whose plan is not known yet, and leaves its inherited progress as it is.
    fn decide_unsaved(
        &mut self,
        allowance: Allowance<'_>,
        property: &Property,
        lattice: &Lattice,
        spent: Duration,
    ) -> Result<Decision, Halt> {
        let request = self.request(allowance, self.time_left(None, spent).0);
        let decision = property.decide(lattice, &mut self.buffers, &request)?;
        if decision.mark == Mark::Undecided {
            self.give_up(true)?;
        }
        Ok(decision)
    }

    /// The inherited progress of a check, unless that had another plan, or else a fresh start.
    fn take_state(&mut self, property: usize, variant: &str, layout: Option<u64>) -> CheckState {
        let is_wanted = |state: &CheckState| state.property == property && state.variant == variant;
        let state = self.states[..self.inherited].iter().position(is_wanted).map(|position| {
            self.inherited -= 1;
            self.states.remove(position)
        });
        match state.filter(|state| state.layout.is_none() || state.layout == layout) {
            Some(state) => CheckState { layout, ..state },
            None => CheckState {
                property,
                variant: variant.into(),
                layout,
                decision: Decision::undecided(),
                tasks_done: 0,
                spent: Duration::ZERO,
            },
        }
    }

    /// What `merge` needs to know of a check, if it covers only some of the assignments.
    pub(super) fn share(
        &self,
        position: usize,
        lattice: &Lattice,
        decision: &Decision,
    ) -> Result<Option<Share>, CheckError> {
        let checker = self.context.asked[position].property.checker();
        let Some(law) = checker.filter(|_| self.context.job.assignment_part().is_some()) else {
            return Ok(None);
        };
        // Only "holds" rests on which tasks were this part's, so under a timeout no other verdict
        // waits for the compiler.
        let is_hurried = self.context.timeout.is_some() && decision.mark != Mark::Holds;
        let request =
            Request { timeout: is_hurried.then_some(Duration::ZERO), ..Request::default() };
        let layout = law.task_layout(lattice, &request)?;
        Ok(layout.map(|layout| Share { layout, task: decision.task }))
    }

    /// Visits every failing assignment of a law. Returns false if the timeout cut the list short.
    pub(super) fn list_witnesses(
        &mut self,
        allowance: Allowance<'_>,
        checker: &Checker,
        lattice: &Lattice,
        mut visit: impl FnMut(&Witness) -> Result<(), Halt>,
    ) -> Result<bool, Halt> {
        let domains = vec![lattice.nodes().collect(); checker.law().outer_vars().len()];
        let (timeout, is_final) = self.time_left(allowance.deadline(), Duration::ZERO);
        let request = self.request(allowance, timeout);
        let mut visited = Ok(());
        let mut each = |witness: &Witness| {
            visited = visit(witness);
            if visited.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let whole =
            checker.for_each_witness(lattice, self.buffers.get(), &request, &domains, &mut each)?;
        visited?;
        if !whole {
            self.give_up(is_final)?;
        }
        Ok(whole)
    }
}

impl Allowance<'_> {
    fn deadline(self) -> Option<Instant> {
        if let Self::Slice { deadline, .. } = self { deadline } else { None }
    }
}
