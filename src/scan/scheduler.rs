//! Worker threads that examine batches, and whose results come out in the stream's order.
//!
//! A lattice takes anything from a microsecond to days, and nobody knows which beforehand. So a
//! worker takes only as much of a batch as it expects to do in a moment, and hands back what it
//! hasn't reached by then. Workers get only a second's work ahead of the reader of the results,
//! which keeps memory flat and bounds the work that a crash loses.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::checks::{Allowance, CheckState, Context, Halt};
use super::question::{Examiner, Key};
use super::tally::Cost;
use super::{Question, Record};
use crate::diagram::Diagram;
use crate::property::Mark;
use crate::stream::{Batch, Position, Stream, Unit, UnitId};
use crate::threads::lock;

/// A worker hands in its results about this often.
const MOMENT: Duration = Duration::from_millis(4);

/// While the workers are busy, they wake the reader no more often than this, as on a virtual
/// machine that can take a tenth of a moment. The reader also looks by itself when its patience ends.
const READER_REST: Duration = Duration::from_millis(20);
/// They also wake it for this much weight, or it would have many records to print after they end.
const READER_BACKLOG: Duration = Duration::from_millis(100);

/// A lattice that takes a worker longer goes to the coordinator.
const SLICE: Duration = Duration::from_secs(1);

/// How much finished work each worker may have waiting for the reader. Chunks and records take
/// memory however quick they were, so each adds a weight of its own to its time.
const AHEAD: Duration = Duration::from_secs(1);
const CHUNK_WEIGHT: Duration = Duration::from_millis(1);
const RECORD_WEIGHT: Duration = Duration::from_micros(250);

/// A lattice with more records than this goes to the coordinator, which need not store them.
const MOST_RECORDS: usize = 4096;

/// The results of lattices that follow each other.
#[derive(Default)]
pub(super) struct Chunk {
    /// Each lattice's marks, one row after another.
    pub(super) marks: Vec<Mark>,
    /// The index of a generated diagram's record counts from the chunk's start.
    pub(super) records: Vec<Record>,
    pub(super) costs: Vec<Cost>,
    /// The position after these lattices, and the share of the stream before it.
    pub(super) after: (Option<Position>, Option<f64>),
    pub(super) unit: UnitId,
    /// A further lattice, which the worker could not answer.
    pub(super) unanswered: Option<Unanswered>,
    /// Where the chunk after this one starts.
    next: Key,
    /// What it counts against [`AHEAD`].
    weight: Duration,
}

pub(super) struct Unanswered {
    pub(super) batch: Arc<Batch>,
    pub(super) key: Key,
    pub(super) halt: Halt,
    pub(super) checks: Vec<CheckState>,
}

/// What the reader of the results gets.
pub(super) enum Next {
    Chunk(Box<Chunk>),
    NotYet,
    End,
}

pub(super) struct Scheduler<'a> {
    context: &'a Context<'a>,
    threads: usize,
    stream: Mutex<Box<dyn Stream>>,
    queues: Mutex<Queues>,
    for_workers: Condvar,
    for_reader: Condvar,
}

#[derive(Default)]
struct Queues {
    /// Pieces of batches that no worker has taken, by their start, each with its end.
    waiting: BTreeMap<Key, (Arc<Batch>, usize)>,
    done: BTreeMap<Key, Box<Chunk>>,
    /// What the reader takes next.
    due: Key,
    /// The weight of the chunks that are done.
    ahead: Duration,
    /// The batches begun, whether a worker is fetching one more, and whether none is left.
    batches: u64,
    fetching: bool,
    exhausted: bool,
    /// How many lattices take about a moment.
    grain: usize,
    busy: usize,
    /// When a worker last woke the reader.
    woken: Option<Instant>,
    idle: usize,
}

impl<'a> Scheduler<'a> {
    /// `first` is what the stream has given already.
    pub(super) fn new(
        context: &'a Context<'a>,
        threads: usize,
        stream: Box<dyn Stream>,
        first: Option<Batch>,
    ) -> Self {
        let mut queues = Queues { grain: 1, ..Queues::default() };
        if let Some(batch) = first {
            (queues.batches, queues.exhausted) = (1, batch.is_last);
            let end = batch.len();
            queues.waiting.insert((0, 0), (Arc::new(batch), end));
        }
        Self {
            context,
            threads,
            stream: Mutex::new(stream),
            queues: Mutex::new(queues),
            for_workers: Condvar::new(),
            for_reader: Condvar::new(),
        }
    }

    fn queues(&self) -> MutexGuard<'_, Queues> {
        lock(&self.queues)
    }

    fn wake_workers(&self, queues: &Queues) {
        if queues.idle > 0 {
            self.for_workers.notify_all();
        }
    }

    fn wake_reader(&self, queues: &mut Queues) {
        if queues.done.contains_key(&queues.due) {
            queues.woken = Some(Instant::now());
            self.for_reader.notify_one();
        }
    }

    /// Ends all work when it is dropped, also by a panic.
    pub(super) fn guard(&self) -> impl Drop {
        struct Guard<'a, 'b>(&'a Scheduler<'b>);
        impl Drop for Guard<'_, '_> {
            fn drop(&mut self) {
                let _queues = self.0.queues();
                self.0.context.stop.store(true, Relaxed);
                self.0.for_workers.notify_all();
                self.0.for_reader.notify_all();
            }
        }
        Guard(self)
    }

    /// The next chunk in order, if it comes within `patience`.
    pub(super) fn next(&self, patience: Duration) -> Next {
        let ended = |queues: &Queues| queues.exhausted && queues.due.0 == queues.batches;
        let not_yet =
            |queues: &mut Queues| !queues.done.contains_key(&queues.due) && !ended(queues);
        let waited = self.for_reader.wait_timeout_while(self.queues(), patience, not_yet);
        let queues = &mut *waited.unwrap_or_else(PoisonError::into_inner).0;
        let Some(chunk) = queues.done.remove(&queues.due) else {
            return if ended(queues) { Next::End } else { Next::NotYet };
        };
        queues.due = chunk.next;
        queues.ahead -= chunk.weight;
        self.wake_workers(queues);
        Next::Chunk(chunk)
    }

    /// A worker's life, until the run ends.
    pub(super) fn work(&self) {
        let (_guard, stop) = (self.guard(), self.context.stop);
        let mut examiner = Examiner::new(self.context);
        let prunes =
            matches!(self.context.job.question, Question::Search { skip_descendants: true, .. });
        let mut queues = self.queues();
        while !stop.load(Relaxed) {
            // Without room, a worker may still do the one piece that the reader is waiting for.
            let has_room = queues.ahead < AHEAD * self.threads as u32;
            let due = queues.due;
            if let Some(first) =
                queues.waiting.first_entry().filter(|w| has_room || *w.key() == due)
            {
                let ((number, start), (batch, end)) = first.remove_entry();
                let taken = start..end.min(start + queues.grain);
                self.offer(&mut queues, number, &batch, taken.end..end);
                queues.busy += 1;
                // Threads that have nothing to take, now or soon, may help with these lattices.
                let spare_threads = queues.busy + queues.unclaimed(self.threads) < self.threads;
                let may_recruit = spare_threads && (queues.exhausted || queues.fetching);
                drop(queues);
                let (chunk, reached) =
                    self.examine(&mut examiner, number, &batch, taken.clone(), may_recruit);
                queues = self.queues();
                queues.busy -= 1;
                self.offer(&mut queues, number, &batch, reached..taken.end);
                self.hand_in(&mut queues, (number, start), chunk, reached - start);
            } else if (has_room || due.0 == queues.batches) && !queues.fetching && !queues.exhausted
            {
                queues.fetching = true;
                drop(queues);
                let Some((number, unit)) = self.fetch() else {
                    queues = self.queues();
                    continue;
                };
                let mut violates = |diagram: &Diagram| examiner.violates(diagram);
                let batch = match unit {
                    Unit::Ready(batch) => batch,
                    Unit::ToMake(make) => make(prunes.then_some(&mut violates)),
                };
                queues = self.queues();
                let end = batch.len();
                queues.waiting.insert((number, 0), (Arc::new(batch), end));
            } else {
                self.wake_reader(&mut queues);
                queues.idle += 1;
                queues = self.for_workers.wait(queues).unwrap_or_else(PoisonError::into_inner);
                queues.idle -= 1;
            }
        }
    }

    fn fetch(&self) -> Option<(u64, Unit)> {
        let mut stream = lock(&self.stream);
        let unit = stream.next_unit(self.context.stop);
        let queues = &mut *self.queues();
        queues.fetching = false;
        self.wake_workers(queues);
        // A pipe gives no unit either when the run is stopped, but then its input has not ended.
        if unit.is_none() && !self.context.stop.load(Relaxed) {
            queues.exhausted = true;
            self.for_reader.notify_one();
        }
        let unit = unit?;
        queues.exhausted = matches!(&unit, Unit::Ready(batch) if batch.is_last);
        queues.batches += 1;
        Some((queues.batches - 1, unit))
    }

    /// Leaves some of a batch to whoever is free first.
    fn offer(&self, queues: &mut Queues, number: u64, batch: &Arc<Batch>, rest: Range<usize>) {
        if !rest.is_empty() {
            queues.waiting.insert((number, rest.start), (batch.clone(), rest.end));
            self.wake_workers(queues);
        }
    }

    fn hand_in(&self, queues: &mut Queues, key: Key, mut chunk: Box<Chunk>, lattices: usize) {
        if lattices > 0 {
            let in_a_moment = lattices as f64 * MOMENT.div_duration_f64(chunk.weight) / 2.0;
            queues.grain =
                (in_a_moment as usize).clamp(1, queues.grain.saturating_mul(4).min(1 << 16));
        }
        chunk.weight += CHUNK_WEIGHT + RECORD_WEIGHT * chunk.records.len() as u32;
        queues.ahead += chunk.weight;
        let is_urgent = chunk.unanswered.is_some()
            || self.context.job.limit().is_some()
            || queues.ahead > READER_BACKLOG;
        queues.done.insert(key, chunk);
        if is_urgent || queues.woken.is_none_or(|woken| woken.elapsed() >= READER_REST) {
            self.wake_reader(queues);
        }
    }

    /// Examines lattices for a moment, and says how far it came.
    fn examine(
        &self,
        examiner: &mut Examiner<'_>,
        number: u64,
        batch: &Arc<Batch>,
        taken: Range<usize>,
        may_recruit: bool,
    ) -> (Box<Chunk>, usize) {
        let (mut chunk, started) = (Box::<Chunk>::default(), Instant::now());
        let allowance = Allowance::Slice { deadline: Some(started + SLICE), may_recruit };
        let limited = self.context.job.limit().is_some();
        chunk.marks.reserve(taken.len() * self.context.job.width());
        let mut at = taken.start;
        while at < taken.end {
            let index = batch.index(at).unwrap_or((at - taken.start) as u64 + 1);
            let (records, earlier) = (&mut chunk.records, chunk.marks.len());
            let before = records.len();
            let mut emit = |record| {
                records.push(Record { index, ..record });
                if records.len() - before > MOST_RECORDS { Err(Halt::Heavy) } else { Ok(()) }
            };
            match examiner.examine((batch, (number, at)), allowance, &[], &mut emit) {
                Ok(marks) => chunk.marks.extend_from_slice(marks),
                Err(halt) => {
                    chunk.records.truncate(before);
                    let checks = examiner.check_states().to_vec();
                    chunk.unanswered =
                        Some(Unanswered { batch: batch.clone(), key: (number, at), halt, checks });
                    break;
                }
            }
            at += 1;
            // A search must be able to stop right after any find.
            if limited && chunk.marks[earlier] == Mark::Holds || started.elapsed() > MOMENT {
                break;
            }
        }
        let reached = at + usize::from(chunk.unanswered.is_some());
        chunk.costs = examiner.take_costs();
        chunk.after = batch.after(at);
        chunk.unit = batch.end.unit;
        chunk.next = if reached == batch.len() { (number + 1, 0) } else { (number, reached) };
        chunk.weight = started.elapsed();
        (chunk, reached)
    }
}

impl Queues {
    /// The lattices that no worker has taken, counted up to `enough` pieces.
    fn unclaimed(&self, enough: usize) -> usize {
        self.waiting.iter().take(enough).map(|(key, (_, end))| end - key.1).sum()
    }
}
