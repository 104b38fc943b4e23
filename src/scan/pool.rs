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

use super::desk::{Context, Halt, Note, Pace};
use super::examiner::Examiner;
use super::feed::{Batch, Maker, Position, Supplier, Supply};
use super::tally::Cost;
use super::{Mark, Question, Record};
use crate::diagram::Diagram;
use crate::threads::lock;

/// A worker hands in its results about this often.
const MOMENT: Duration = Duration::from_millis(4);

/// A lattice that takes a worker longer goes to the lead.
const SLICE: Duration = Duration::from_secs(1);

/// How far each worker may get ahead. A chunk and a record count as time too, for their memory.
const AHEAD: Duration = Duration::from_secs(1);
const CHUNK_WEIGHT: Duration = Duration::from_millis(1);
const RECORD_WEIGHT: Duration = Duration::from_micros(250);

/// A lattice with more records than this goes to the lead, which need not store them.
const MOST_RECORDS: usize = 4096;

/// A batch's number, and a place in the batch.
type Key = (u64, usize);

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
    /// The pass and unit of the generator, or zeros.
    pub(super) unit: (usize, u64),
    /// A further lattice, which the worker could not answer.
    pub(super) open: Option<Open>,
    next: Key,
    weight: Duration,
}

pub(super) struct Open {
    pub(super) batch: Arc<Batch>,
    pub(super) key: Key,
    pub(super) halt: Halt,
    pub(super) notes: Vec<Note>,
}

/// What the reader of the results gets.
pub(super) enum Next {
    Chunk(Box<Chunk>),
    NotYet,
    End,
}

pub(super) struct Pool<'a> {
    context: &'a Context<'a>,
    threads: usize,
    supplier: Mutex<Supplier>,
    board: Mutex<Board>,
    for_workers: Condvar,
    for_reader: Condvar,
}

#[derive(Default)]
struct Board {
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
    idle: usize,
}

impl<'a> Pool<'a> {
    /// `first` is what the supplier has given already.
    pub(super) fn new(
        context: &'a Context<'a>,
        threads: usize,
        supplier: Supplier,
        first: Option<Batch>,
    ) -> Self {
        let mut board = Board { grain: 1, ..Board::default() };
        if let Some(batch) = first {
            (board.batches, board.exhausted) = (1, batch.is_last);
            let end = batch.len();
            board.waiting.insert((0, 0), (Arc::new(batch), end));
        }
        Self {
            context,
            threads,
            supplier: Mutex::new(supplier),
            board: Mutex::new(board),
            for_workers: Condvar::new(),
            for_reader: Condvar::new(),
        }
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        lock(&self.board)
    }

    fn wake_workers(&self, board: &Board) {
        if board.idle > 0 {
            self.for_workers.notify_all();
        }
    }

    /// Ends all work when it is dropped, also by a panic.
    pub(super) fn guard(&self) -> impl Drop {
        struct Guard<'a, 'b>(&'a Pool<'b>);
        impl Drop for Guard<'_, '_> {
            fn drop(&mut self) {
                let _board = self.0.board();
                self.0.context.stop.store(true, Relaxed);
                self.0.for_workers.notify_all();
                self.0.for_reader.notify_all();
            }
        }
        Guard(self)
    }

    /// The next chunk in order, if it comes within `patience`.
    pub(super) fn next(&self, patience: Duration) -> Next {
        let ended = |board: &Board| board.exhausted && board.due.0 == board.batches;
        let not_yet = |board: &mut Board| !board.done.contains_key(&board.due) && !ended(board);
        let waited = self.for_reader.wait_timeout_while(self.board(), patience, not_yet);
        let board = &mut *waited.unwrap_or_else(PoisonError::into_inner).0;
        let Some(chunk) = board.done.remove(&board.due) else {
            return if ended(board) { Next::End } else { Next::NotYet };
        };
        board.due = chunk.next;
        board.ahead -= chunk.weight;
        self.wake_workers(board);
        Next::Chunk(chunk)
    }

    /// A worker's life, until the run ends.
    pub(super) fn work(&self) {
        let (_guard, stop) = (self.guard(), self.context.stop);
        let (mut examiner, mut maker) = (Examiner::new(self.context), Maker::default());
        let prunes =
            matches!(self.context.job.question, Question::Search { skip_descendants: true, .. });
        let mut board = self.board();
        while !stop.load(Relaxed) {
            let has_room = board.ahead < AHEAD * self.threads as u32;
            let due = board.due;
            if let Some(first) = board.waiting.first_entry().filter(|w| has_room || *w.key() == due)
            {
                let ((number, start), (batch, end)) = first.remove_entry();
                let taken = start..end.min(start + board.grain);
                self.offer(&mut board, number, &batch, taken.end..end);
                board.busy += 1;
                let spare_threads = board.busy + board.unclaimed(self.threads) < self.threads;
                let alone = spare_threads && (board.exhausted || board.fetching);
                drop(board);
                let (chunk, reached) =
                    self.examine(&mut examiner, number, &batch, taken.clone(), alone);
                board = self.board();
                board.busy -= 1;
                self.offer(&mut board, number, &batch, reached..taken.end);
                self.hand_in(&mut board, (number, start), chunk, reached - start);
                Arc::into_inner(batch).into_iter().for_each(|batch| maker.recycle(batch));
            } else if (has_room || due.0 == board.batches) && !board.fetching && !board.exhausted {
                board.fetching = true;
                drop(board);
                let Some((number, supply)) = self.fetch() else {
                    board = self.board();
                    continue;
                };
                let violates = prunes.then_some(|diagram: &Diagram| examiner.violates(diagram));
                let batch = maker.make(supply, violates);
                board = self.board();
                let end = batch.len();
                board.waiting.insert((number, 0), (Arc::new(batch), end));
            } else {
                board.idle += 1;
                board = self.for_workers.wait(board).unwrap_or_else(PoisonError::into_inner);
                board.idle -= 1;
            }
        }
    }

    fn fetch(&self) -> Option<(u64, Supply)> {
        let mut supplier = lock(&self.supplier);
        let supply = supplier.next(self.context.stop);
        let board = &mut *self.board();
        board.fetching = false;
        self.wake_workers(board);
        // A pipe that was given up on has not ended.
        if supply.is_none() && !self.context.stop.load(Relaxed) {
            board.exhausted = true;
            self.for_reader.notify_one();
        }
        let supply = supply?;
        board.exhausted = matches!(&supply, Supply::Ready(batch) if batch.is_last);
        board.batches += 1;
        Some((board.batches - 1, supply))
    }

    /// Leaves some of a batch to whoever is free first.
    fn offer(&self, board: &mut Board, number: u64, batch: &Arc<Batch>, rest: Range<usize>) {
        if !rest.is_empty() {
            board.waiting.insert((number, rest.start), (batch.clone(), rest.end));
            self.wake_workers(board);
        }
    }

    fn hand_in(&self, board: &mut Board, key: Key, mut chunk: Box<Chunk>, lattices: usize) {
        if lattices > 0 {
            let in_a_moment = lattices as f64 * MOMENT.div_duration_f64(chunk.weight) / 2.0;
            board.grain =
                (in_a_moment as usize).clamp(1, board.grain.saturating_mul(4).min(1 << 16));
        }
        chunk.weight += CHUNK_WEIGHT + RECORD_WEIGHT * chunk.records.len() as u32;
        board.ahead += chunk.weight;
        board.done.insert(key, chunk);
        if key == board.due {
            self.for_reader.notify_one();
        }
    }

    /// Examines lattices for a moment, and says how far it came.
    fn examine(
        &self,
        examiner: &mut Examiner<'_>,
        number: u64,
        batch: &Arc<Batch>,
        taken: Range<usize>,
        alone: bool,
    ) -> (Box<Chunk>, usize) {
        let (mut chunk, started) = (Box::<Chunk>::default(), Instant::now());
        let pace = Pace::Worker { deadline: Some(started + SLICE), alone };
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
            match examiner.examine(batch.item(at), (number, at), (pace, &[]), &mut emit) {
                Ok(marks) => chunk.marks.extend_from_slice(marks),
                Err(halt) => {
                    chunk.records.truncate(before);
                    let notes = examiner.notes().to_vec();
                    chunk.open =
                        Some(Open { batch: batch.clone(), key: (number, at), halt, notes });
                    break;
                }
            }
            at += 1;
            // A search must be able to stop right after any find.
            if limited && chunk.marks[earlier] == Mark::Holds || started.elapsed() > MOMENT {
                break;
            }
        }
        let reached = at + usize::from(chunk.open.is_some());
        chunk.costs = examiner.take_costs();
        chunk.after = batch.after(at);
        chunk.unit = batch.unit();
        chunk.next = if reached == batch.len() { (number + 1, 0) } else { (number, reached) };
        chunk.weight = started.elapsed();
        (chunk, reached)
    }
}

impl Board {
    /// The lattices that no worker has taken, counted up to `enough` pieces.
    fn unclaimed(&self, enough: usize) -> usize {
        self.waiting.iter().take(enough).map(|(key, (_, end))| end - key.1).sum()
    }
}
