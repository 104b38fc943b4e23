//! One kernel on one lattice on one thread: loading its tables, and running it on tasks.
//!
//! A task is one assignment of the loops that the caller steers. Its number has a digit for each
//! of them, to the base of the node count; the first digit is a place in [`OuterValues::firsts`].

use std::ops::Range;
use std::time::Instant;

use greechie_jit::{Exit, Memory, Run};

use super::irreducibles::load_encoding;
use super::kernels::{Compiled, cannot_compile};
use super::symmetry::OuterValues;
use super::{CheckError, Outcome, Query, Verdict, Witness};
use crate::lattice::{Cells, Node};
use crate::plan::{self, ENTER, SEARCH, SET_UP, WINDOWS};

/// Reading the clock takes about as long as a hundred assignments.
const UNTIMED_ASSIGNMENTS: u64 = 1 << 14;

/// How a range of tasks ended.
pub(super) enum End {
    /// None of them has a counterexample.
    Clear,
    /// The first counterexample from the range's start on, and its task.
    Failed(u64, Witness),
    Stopped,
}

/// Told now and then that all tasks before a number are clear, answers where to end, or `None`
/// to stop. The flag says whether the range can be shared at this point.
pub(super) type Steer<'a> = dyn FnMut(u64, bool) -> Option<u64> + 'a;

pub(super) struct Driver<'a> {
    compiled: &'a Compiled,
    query: &'a Query<'a>,
    run: Run<'a>,
    set_up: bool,
    /// The value of the first variable that tables and memos are ready for.
    entered: Option<u16>,
    /// The loops from this one on are known to have every node in their window.
    whole_from: usize,
    /// Whether the same is known of the second loop.
    second_is_whole: bool,
}

/// The number of tasks that share their first `digits` digits.
pub(super) fn span(compiled: &Compiled, node_count: usize, digits: usize) -> u64 {
    (node_count as u64).pow(compiled.plan.windows.saturating_sub(digits) as u32)
}

impl<'a> Driver<'a> {
    pub(super) fn new(
        compiled: &'a Compiled,
        query: &'a Query<'a>,
        memory: &'a mut Memory,
    ) -> Result<Self, CheckError> {
        let lattice = query.lattice;
        let mut run =
            compiled.kernel.start(memory, lattice.node_count()).map_err(cannot_compile)?;
        for (id, table) in [(plan::JOIN, lattice.join_table()), (plan::MEET, lattice.meet_table())]
        {
            match table.cells() {
                Cells::Bytes(cells) => run.load_table(id, cells),
                Cells::Words(cells) => run.load_table(id, cells),
            }
        }
        for (index, domain) in query.domains.unwrap_or_default().iter().enumerate() {
            let (set, row) = plan::admitted(index);
            run.load_set(set, row, domain.iter().map(|node| node.index()));
        }
        if let Some(encoding) = compiled.plan.encoding {
            load_encoding(lattice, encoding, &mut run);
        }
        if let Some(effort) = query.request.effort {
            run.poll_every(effort / 4);
        }
        compiled.plan.lattice_memos.iter().for_each(|&memo| run.forget(memo));
        Ok(Self {
            compiled,
            query,
            run,
            set_up: false,
            entered: None,
            whole_from: compiled.plan.windows,
            second_is_whole: false,
        })
    }

    pub(super) fn assignments(&self) -> u64 {
        self.run.count()
    }

    /// Lets even a small check be split among threads.
    pub(super) fn poll_often(&mut self) {
        self.run.poll_every(100);
    }

    /// The witness in a report, and the digits of its task after the first.
    fn read<'r>(&self, report: &'r [u16]) -> (Witness, &'r [u16]) {
        let (outer, rest) = report.split_at(self.compiled.outer_vars);
        let (inner, digits) = rest.split_at(self.compiled.plan.inner.len());
        let mut witness = Witness::new(outer.iter().copied().map(Node).collect());
        witness.hints =
            self.compiled.plan.inner.iter().copied().zip(inner.iter().copied().map(Node)).collect();
        (witness, digits)
    }

    /// Runs a plan of the light tier, and gives up after about `budget` assignments.
    pub(super) fn attempt(mut self, budget: u64) -> Outcome {
        self.run.call(SET_UP, &mut |_, _| false);
        let end = self.run.count() + budget;
        self.run.poll_every(budget);
        let mut verdict = Verdict::Holds;
        for first in self.compiled.first_values(self.query.lattice, self.query.domains) {
            self.run.set_param(0, first);
            let exit = if self.run.count() < end {
                self.run.call(SEARCH, &mut |_, _| true)
            } else {
                Exit::Stopped
            };
            verdict = match exit {
                Exit::Finished => continue,
                Exit::Reported(report) => Verdict::Fails(self.read(&report).0),
                Exit::Stopped => Verdict::Undecided,
            };
            break;
        }
        Outcome { verdict, assignments: self.run.count(), task: 0 }
    }

    /// Fills the tables for a value of the first variable. False if it was stopped.
    fn enter(&mut self, first: u16, stop: &mut dyn FnMut() -> bool) -> bool {
        self.set_up = self.set_up || self.run.call(SET_UP, &mut |_, _| stop()) == Exit::Finished;
        if self.set_up && self.entered != Some(first) {
            self.run.set_param(0, first);
            self.compiled.plan.outer_memos.iter().for_each(|&memo| self.run.forget(memo));
            self.entered =
                (self.run.call(ENTER, &mut |_, _| stop()) == Exit::Finished).then_some(first);
        }
        self.entered.is_some()
    }

    /// Runs tasks in their order, without the locks that sharing them takes. If time runs out first,
    /// the number is that of the first task that is not known to be clear.
    pub(super) fn alone(
        &mut self,
        outer: &OuterValues,
        tasks: Range<u64>,
        until: Option<Instant>,
    ) -> (u64, End) {
        let (limit, span) =
            (self.query.limit, span(self.compiled, self.query.lattice.node_count(), 1));
        let is_late = || until.is_some_and(|until| Instant::now() >= until);
        let (mut start, mut timed_at) = (tasks.start, 0);
        while start < tasks.end {
            if self.assignments() - timed_at > UNTIMED_ASSIGNMENTS {
                timed_at = self.assignments();
                if is_late() || limit.reached() {
                    return (start, End::Stopped);
                }
            }
            let (end, mut clear) = ((start / span + 1) * span, start);
            let ended = self.tasks(outer, start, end, &mut |reached, divisible| {
                clear = reached;
                (!(limit.reached() || divisible && is_late())).then_some(end)
            });
            if !matches!(ended, End::Clear) {
                return (clear, ended);
            }
            start = end;
        }
        (start, End::Clear)
    }

    /// Runs tasks that share their first digit, from `start` to `end` or where `steer` moves that.
    pub(super) fn tasks(
        &mut self,
        outer: &OuterValues,
        start: u64,
        mut end: u64,
        steer: &mut Steer<'_>,
    ) -> End {
        let (compiled, n) = (self.compiled, self.query.lattice.node_count());
        let span = |digits| span(compiled, n, digits);
        let place = (start / span(1)) as usize;
        let task = |digits: &[u16]| {
            let later =
                digits.iter().zip(2..).map(|(&digit, digits)| u64::from(digit) * span(digits));
            place as u64 * span(1) + later.sum::<u64>()
        };
        if outer.is_idle(place) {
            return End::Clear;
        }
        if !self.enter(outer.firsts[place], &mut || steer(start, false).is_none()) {
            return End::Stopped;
        }
        let effort = self.query.request.effort;
        let (mut next, spent) = (start, effort.map_or(u64::MAX, |more| self.run.count() + more));
        while next < end {
            let from = next;
            next += self.open_windows(outer, place, from, end);
            let mut stopped = false;
            let exit = self.run.call(SEARCH, &mut |digits, count| {
                stopped = count > spent;
                let reached = task(digits).max(from);
                if reached < end {
                    steer(reached, true).map_or_else(|| stopped = true, |moved| end = moved);
                }
                stopped || reached >= end
            });
            match exit {
                Exit::Finished => {}
                Exit::Reported(report) => {
                    let (witness, digits) = self.read(&report);
                    return End::Failed(task(digits), witness);
                }
                Exit::Stopped if stopped => return End::Stopped,
                Exit::Stopped => break,
            }
        }
        End::Clear
    }

    /// Restricts the steered loops to the most tasks from `start` on that one call can run, and
    /// returns their number: some digits fixed, one in a range, and the rest free.
    fn open_windows(&mut self, outer: &OuterValues, place: usize, start: u64, end: u64) -> u64 {
        let (windows, n) = (self.compiled.plan.windows, self.query.lattice.node_count());
        let span = |depth: usize| span(self.compiled, n, depth + 1);
        let fits = |&depth: &usize| start.is_multiple_of(span(depth)) && start + span(depth) <= end;
        let Some(ranging) = (1..windows).find(fits) else { return 1 };
        let digit = |depth: usize| (start / span(depth)) as usize % n;
        let count = (n - digit(ranging)).min(((end - start) / span(ranging)) as usize);
        let whole = ranging == 1 && count == n && outer.has_all_seconds();
        let from = if std::mem::replace(&mut self.second_is_whole, whole) && whole { 2 } else { 1 };
        for depth in from..self.whole_from.max(ranging + 1) {
            let values = match depth.cmp(&ranging) {
                std::cmp::Ordering::Less => digit(depth)..digit(depth) + 1,
                std::cmp::Ordering::Equal => digit(depth)..digit(depth) + count,
                std::cmp::Ordering::Greater => 0..n,
            };
            self.run.load_set(
                WINDOWS,
                depth,
                values.filter(|&value| depth > 1 || outer.has_second(place, value)),
            );
            self.run.set_param(depth, u16::from(depth > ranging));
        }
        self.whole_from = ranging + 1;
        count as u64 * span(ranging)
    }
}
