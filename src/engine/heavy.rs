//! A check in full: alone at first, then with helpers, until its tasks are done or it is stopped.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use greechie_jit::Memory;

use super::driver::{Driver, End, span};
use super::kernels::{Compiled, Kernels};
use super::pool::Pool;
use super::symmetry::OuterValues;
use super::tasks::Tasks;
use super::{CheckError, Outcome, Progress, Query, Verdict};
use crate::threads::lock;

/// A check that ends sooner than this never starts a thread.
const ALONE: Duration = Duration::from_micros(300);
/// The same for a check that gets no threads. Until then it reports no progress.
const UNWATCHED: Duration = Duration::from_millis(10);
/// A range that takes longer is cut, so that little finished work lies beyond the resume point.
const SLICE: Duration = Duration::from_secs(1);
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

/// The numbers of one case's tasks, among those of all cases.
pub(super) struct TaskNumbers {
    pub(super) own: std::ops::Range<u64>,
    pub(super) total: u64,
}

struct State {
    tasks: Tasks,
    stopped: bool,
    /// The workers that wait for a range.
    idle: usize,
    reported: Instant,
    assignments: u64,
}

struct Check<'a> {
    compiled: &'a Compiled,
    query: &'a Query<'a>,
    outer: &'a OuterValues,
    numbers: &'a TaskNumbers,
    pool: &'static Pool,
    slice: Duration,
    state: Mutex<State>,
    changed: Condvar,
}

/// Who works, and what else it does now and then.
enum Role<'a> {
    /// The calling thread, which brings in helpers.
    Owner(&'a dyn Fn()),
    Helper,
}

pub(super) fn search(
    kernels: &Kernels,
    compiled: &Compiled,
    query: &Query<'_>,
    outer: &OuterValues,
    numbers: &TaskNumbers,
    memory: &mut Memory,
) -> Result<Outcome, CheckError> {
    let span = span(compiled, query.lattice.node_count(), 1);
    let total = numbers.own.end - numbers.own.start;
    let (started, forced) = (Instant::now(), kernels.forced.is_some());
    let start = query.request.resume.saturating_sub(numbers.own.start).min(total);
    let mut driver = Driver::new(compiled, query, memory)?;
    let until = started + if query.request.single_thread { UNWATCHED } else { ALONE };
    let until = query.request.effort.is_none().then_some(until);
    let (start, end) = if forced && until.is_some() {
        (start, End::Stopped)
    } else {
        driver.alone(outer, start..total, until)
    };
    let assignments = driver.assignments();
    match end {
        End::Clear => return Ok(Outcome { verdict: Verdict::Holds, assignments, task: 0 }),
        End::Failed(task, witness) => {
            return Ok(Outcome {
                verdict: Verdict::Fails(witness),
                assignments,
                task: numbers.own.start + task,
            });
        }
        End::Stopped if until.is_none() => {
            return Ok(Outcome { verdict: Verdict::Undecided, assignments, task: 0 });
        }
        End::Stopped => {}
    }

    let tasks = Tasks::new(span, start..total);
    let state =
        Mutex::new(State { tasks, stopped: false, idle: 0, reported: started, assignments: 0 });
    let (pool, slice) = (Pool::of(kernels.threads()), if forced { Duration::ZERO } else { SLICE });
    let check =
        Check { compiled, query, outer, numbers, pool, slice, state, changed: Condvar::new() };

    let _seat = pool.seat();
    if forced {
        driver.poll_often();
    }
    if !check.lock().is_over() {
        match (!query.request.single_thread).then(|| pool.helpers()).flatten() {
            Some(helpers) => helpers.in_place_scope(|scope| {
                let check = &check;
                let recruit = || {
                    while let Some(seat) = pool.free_seat() {
                        scope.spawn(move |_| {
                            check.help(forced);
                            drop(seat);
                        });
                        if check.lock().is_over() {
                            break;
                        }
                    }
                };
                check.work(&mut driver, &Role::Owner(&recruit));
            }),
            None => check.work(&mut driver, &Role::Owner(&|| {})),
        }
    }

    let mut state = check.lock();
    let finished = state.tasks.is_finished();
    if !finished {
        check.report(&state.tasks);
    }
    let (task, verdict) = match state.tasks.failure.take() {
        // A cancelled run may be resumed, and must then find the same witness as an unbroken one.
        Some((task, witness)) if finished || !query.limit.cancelled() => {
            (numbers.own.start + task, Verdict::Fails(witness))
        }
        None if finished => (0, Verdict::Holds),
        _ => (0, Verdict::Undecided),
    };
    Ok(Outcome { verdict, assignments: state.assignments + driver.assignments(), task })
}

impl State {
    fn is_over(&self) -> bool {
        self.stopped || self.tasks.is_finished()
    }
}

/// Lets the other workers go if this one panics.
struct StopOnPanic<'a>(&'a Check<'a>);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().stopped = true;
            self.0.changed.notify_all();
        }
    }
}

impl Check<'_> {
    fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    fn report(&self, tasks: &Tasks) {
        if let Some(progress) = self.query.request.progress {
            progress(Progress {
                done: self.numbers.own.start + tasks.done(),
                total: self.numbers.total,
            });
        }
    }

    fn help(&self, poll_often: bool) {
        // A helper without memory leaves the work to the others.
        if let Ok(mut driver) = Driver::new(self.compiled, self.query, &mut Memory::default()) {
            if poll_often {
                driver.poll_often();
            }
            self.work(&mut driver, &Role::Helper);
            self.lock().assignments += driver.assignments();
        }
    }

    /// Does what is due between pieces of work. `None` if this worker is to stop.
    fn attend(&self, role: &Role<'_>, now: Instant) -> Option<MutexGuard<'_, State>> {
        if let Role::Owner(recruit) = role {
            recruit();
        }
        let mut state = self.lock();
        if self.query.limit.reached() {
            state.stopped = true;
        }
        if now.saturating_duration_since(state.reported) >= PROGRESS_EVERY {
            state.reported = now;
            self.report(&state.tasks);
        }
        (!state.stopped).then_some(state)
    }

    fn next_range(&self, role: &Role<'_>) -> Option<std::ops::Range<u64>> {
        let mut state = self.attend(role, Instant::now())?;
        while !(state.is_over() || matches!(role, Role::Helper) && self.pool.is_crowded()) {
            if let Some(range) = state.tasks.take() {
                return Some(range);
            }
            state.idle += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.idle -= 1;
        }
        None
    }

    fn wake(&self, state: &State) {
        if state.idle > 0 {
            self.changed.notify_all();
        }
    }

    fn work(&self, driver: &mut Driver<'_>, role: &Role<'_>) {
        let _guard = StopOnPanic(self);
        while let Some(range) = self.next_range(role) {
            let name = range.start;
            let (mut slice_start, mut slice_task) = (Instant::now(), name);
            let end = driver.tasks(self.outer, name, range.end, &mut |reached, divisible| {
                let now = Instant::now();
                if !divisible {
                    slice_start = now;
                }
                let mut state = self.attend(role, now)?;
                let (wanted, late) =
                    (state.idle > 0 && !state.tasks.has_waiting(), now - slice_start >= self.slice);
                let end =
                    state.tasks.advance(name, reached, |left| match (divisible, wanted, late) {
                        (true, true, _) => left / 2,
                        (true, _, true) => reached - slice_task,
                        _ => left,
                    });
                if late {
                    (slice_start, slice_task) = (now, reached);
                }
                if state.tasks.has_waiting() || state.is_over() {
                    self.wake(&state);
                }
                // Filling tables for tasks that no longer matter is given up as well.
                (divisible || end > reached).then_some(end)
            });
            let mut state = self.lock();
            state.tasks.release(name, matches!(end, End::Stopped));
            if let End::Failed(task, witness) = end {
                state.tasks.fail(task, witness);
            }
            self.wake(&state);
        }
        self.wake(&self.lock());
    }
}
