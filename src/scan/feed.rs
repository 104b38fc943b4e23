//! A stream of lattices, cut into batches, that can start again at any position.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Job, Order, Question, ScanError};
use crate::diagram::Diagram;
use crate::generate::{Flow, Part, Role, Span, Spec, Stream, Unit, Units, Worker};
use crate::input::{Entry, InputError, Place, Subject};
use crate::lattice::node_count_of;

/// The most entries in a batch that is read.
const BATCH: usize = 128;

/// How long a pipe gets to fill a batch, which spares a wake-up of each thread for each line.
const GATHER: Duration = Duration::from_millis(1);

/// How often a thread that waits for a pipe looks whether the run has ended.
const PATIENCE: Duration = Duration::from_millis(50);

type Entries = Box<dyn Iterator<Item = Result<Entry, InputError>> + Send>;

/// Where a scan's lattices come from.
pub(crate) enum Feed {
    Generator(Spec),
    Sources {
        entries: Entries,
        /// Whether the next entry may be long in coming.
        may_block: bool,
        /// Roughly how many entries there are.
        estimate: Option<u64>,
    },
}

/// A place between two lattices of a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Position {
    /// The generator makes one pass for each size that an order asks for.
    pub(super) pass: usize,
    pub(super) unit: u64,
    /// The diagrams of the unit before this place, or the entries read, of every part.
    pub(super) offset: u64,
    /// A checksum of the entries read, which shows a changed input.
    pub(super) digest: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Generated(&'a Diagram),
    Read(&'a Entry),
    Invalid(&'a InputError),
}

impl Item<'_> {
    /// An error about a generated diagram.
    pub(super) fn fault_of(diagram: &Diagram, cause: impl std::fmt::Display) -> InputError {
        let place = Place { file: "<generator>".into(), line: None };
        InputError::Invalid { place, column: 1, cause: format!("{diagram} {cause}") }
    }
}

/// Lattices that follow each other in the stream.
#[derive(Default)]
pub(super) struct Batch {
    /// Spare buffers follow the first `generated` of these.
    diagrams: Vec<Diagram>,
    generated: usize,
    entries: Vec<(Position, Result<Entry, InputError>)>,
    /// The position after the batch.
    end: Position,
    /// Roughly how much of the stream is done before and after the batch.
    fractions: Option<(f64, f64)>,
    /// Whether the stream is known to end here.
    pub(super) is_last: bool,
}

impl Batch {
    pub(super) fn len(&self) -> usize {
        self.generated + self.entries.len()
    }

    pub(super) fn item(&self, at: usize) -> Item<'_> {
        match self.entries.get(at) {
            Some((_, Ok(entry))) => Item::Read(entry),
            Some((_, Err(error))) => Item::Invalid(error),
            None => Item::Generated(&self.diagrams[at]),
        }
    }

    /// The generator's pass and unit.
    pub(super) fn unit(&self) -> (usize, u64) {
        (self.end.pass, self.end.unit)
    }

    /// The index of an entry that was read. Generated diagrams are counted as they come.
    pub(super) fn index(&self, at: usize) -> Option<u64> {
        self.entries.get(at).map(|(after, _)| after.offset)
    }

    /// The position and the finished share of the stream after so many of the lattices.
    pub(super) fn after(&self, count: usize) -> (Option<Position>, Option<f64>) {
        let left = self.len() - count;
        let position = match count.checked_sub(1) {
            _ if left == 0 => Some(self.end),
            None => None,
            Some(last) => Some(match self.entries.get(last) {
                Some((after, _)) => *after,
                None => Position { offset: self.end.offset - left as u64, ..self.end },
            }),
        };
        let undone = left as f64 / self.len().max(1) as f64;
        (position, self.fractions.map(|(before, after)| after - (after - before) * undone))
    }
}

/// One run of the generator.
pub(super) struct Pass {
    number: usize,
    stream: Stream,
    /// The number of nodes that its diagrams must have.
    nodes: Option<u64>,
}

/// A batch, or the order to generate one.
pub(super) enum Supply {
    Ready(Batch),
    Unit { pass: Arc<Pass>, unit: Unit, skip: u64, fractions: (f64, f64) },
}

/// One thread's generator.
#[derive(Default)]
pub(super) struct Maker {
    worker: Option<(usize, Worker)>,
    spare: Vec<Diagram>,
}

impl Maker {
    /// Makes a batch, without the descendants of the diagrams that `prune` picks.
    pub(super) fn make(
        &mut self,
        supply: Supply,
        mut prune: impl FnMut(&Diagram) -> bool,
    ) -> Batch {
        let (pass, unit, skip, fractions) = match supply {
            Supply::Ready(batch) => return batch,
            Supply::Unit { pass, unit, skip, fractions } => (pass, unit, skip, Some(fractions)),
        };
        self.worker.take_if(|(number, _)| *number != pass.number);
        let (_, worker) = self.worker.get_or_insert_with(|| (pass.number, pass.stream.worker()));
        let end = Position { pass: pass.number, unit: unit.number, ..Position::default() };
        let diagrams = std::mem::take(&mut self.spare);
        let mut batch = Batch { diagrams, end, fractions, ..Batch::default() };
        worker.run_pruned(&unit, |diagram, role| {
            if role == Role::Wanted && pass.nodes.is_none_or(|n| node_count_of(diagram) == Some(n))
            {
                batch.end.offset += 1;
                if batch.end.offset > skip {
                    match batch.diagrams.get_mut(batch.generated) {
                        Some(buffer) => buffer.copy_from(diagram),
                        None => batch.diagrams.push(diagram.clone()),
                    }
                    batch.generated += 1;
                }
            }
            if prune(diagram) { Flow::SkipDescendants } else { Flow::Continue }
        });
        batch
    }

    /// Keeps a finished batch's buffers.
    pub(super) fn recycle(&mut self, batch: Batch) {
        if batch.diagrams.len() > self.spare.len() {
            self.spare = batch.diagrams;
        }
    }
}

/// The batches of a stream, in order.
pub(super) enum Supplier {
    Generator(Box<Generating>),
    Reader(Reading),
}

pub(super) struct Generating {
    passes: Vec<(Spec, Option<u64>)>,
    /// Where the next pass starts.
    start: Position,
    current: Option<(Arc<Pass>, Units)>,
    fraction: Option<f64>,
    /// The most blocks of a diagram.
    most_blocks: usize,
}

pub(super) struct Reading {
    inlet: Option<Inlet>,
    position: Position,
    part: Part,
    estimate: Option<u64>,
    digests: bool,
}

enum Inlet {
    Direct(Entries),
    /// A thread of its own reads, which the run need not wait for when it ends early.
    Piped(Receiver<Result<Entry, InputError>>),
}

impl Supplier {
    /// Opens the stream at `start`. With `digests`, positions get checksums.
    pub(super) fn new(
        feed: Feed,
        job: &Job,
        start: Position,
        digests: bool,
    ) -> Result<Self, ScanError> {
        let order = match job.question {
            Question::Search { order, .. } => order,
            _ => None,
        };
        let part = if job.assignment_part().is_some() { Part::WHOLE } else { job.part };
        let (mut entries, may_block, estimate) = match feed {
            Feed::Sources { entries, may_block, estimate } => (entries, may_block, estimate),
            Feed::Generator(spec) => {
                let spec = Spec { part, ..spec };
                let cells = Stream::new(&spec)?.cells();
                let most_blocks = cells.last().map_or(0, |cell| cell.1);
                let passes = passes(spec, cells, order);
                let generating =
                    Generating { passes, start, current: None, fraction: None, most_blocks };
                return Ok(Self::Generator(Box::new(generating)));
            }
        };
        if let Some(order) = order {
            let mut all: Vec<_> = entries.collect();
            all.sort_by(|a, b| compare(order, a.as_ref().ok(), b.as_ref().ok()));
            entries = Box::new(all.into_iter());
        }
        let mut reading =
            Reading { inlet: None, position: Position::default(), part, estimate, digests };
        for entry in entries.by_ref().take(start.offset as usize) {
            reading.count(&entry);
        }
        if reading.position != start {
            return Err(ScanError::OtherInput);
        }
        reading.inlet = Some(if may_block && order.is_none() {
            let (sender, receiver) = mpsc::sync_channel(16 * BATCH);
            std::thread::Builder::new()
                .spawn(move || entries.try_for_each(|entry| sender.send(entry).ok()))?;
            Inlet::Piped(receiver)
        } else {
            Inlet::Direct(entries)
        });
        Ok(Self::Reader(reading))
    }

    /// The most blocks of a generated diagram.
    pub(super) fn most_blocks(&self) -> usize {
        match self {
            Self::Generator(generating) => generating.most_blocks,
            Self::Reader(_) => 0,
        }
    }

    /// The first batch of entries, which shows whether threads are worth starting.
    pub(super) fn first(&mut self, stop: &AtomicBool) -> Option<Batch> {
        match self {
            Self::Generator(_) => None,
            Self::Reader(reading) => reading.next(stop),
        }
    }

    /// Waits for the next batch, unless `stop` is set meanwhile.
    pub(super) fn next(&mut self, stop: &AtomicBool) -> Option<Supply> {
        match self {
            Self::Generator(generating) => generating.next(),
            Self::Reader(reading) => reading.next(stop).map(Supply::Ready),
        }
    }
}

impl Generating {
    fn next(&mut self) -> Option<Supply> {
        loop {
            if let Some((pass, units)) = &mut self.current {
                if let Some(unit) = units.next() {
                    let resumed = (self.start.pass, self.start.unit) == (pass.number, unit.number);
                    let skip = if resumed { self.start.offset } else { 0 };
                    let after =
                        (pass.number as f64 + unit.fraction_done) / self.passes.len() as f64;
                    let fractions = (self.fraction.replace(after).unwrap_or(after), after);
                    return Some(Supply::Unit { pass: pass.clone(), unit, skip, fractions });
                }
                self.start = Position { pass: pass.number + 1, ..Position::default() };
                self.current = None;
            }
            let (spec, nodes) = self.passes.get(self.start.pass)?;
            let stream = Stream::new(spec).expect("a pass narrows a spec that was accepted");
            let units = stream.units(self.start.unit);
            self.current =
                Some((Arc::new(Pass { number: self.start.pass, stream, nodes: *nodes }), units));
        }
    }
}

/// The runs of the generator that give its diagrams in an order, with no need to store them.
fn passes(
    spec: Spec,
    mut cells: Vec<(usize, usize)>,
    order: Option<Order>,
) -> Vec<(Spec, Option<u64>)> {
    match order {
        None => vec![(spec, None)],
        Some(Order::Densest) => {
            cells.sort_by(|&a, &b| denser(a, b));
            cells.into_iter().map(|(atoms, blocks)| (spec.cell(atoms, blocks), None)).collect()
        }
        Some(Order::Smallest) => {
            // A block of s atoms has 2^s - 2s - 2 nodes that are no bound, atom or coatom.
            let middle = |&size: &usize| (1u64 << size.min(32)) - 2 * size as u64 - 2;
            let mut middles = std::collections::BTreeSet::from([0]);
            let (mut blocks_so_far, mut sizes) = (0, Vec::new());
            for (atoms, blocks) in cells {
                for _ in std::mem::replace(&mut blocks_so_far, blocks)..blocks {
                    let more = |sum| spec.block_sizes.iter().map(move |size| sum + middle(size));
                    middles = middles.into_iter().flat_map(more).collect();
                }
                sizes.extend(middles.iter().map(|middle| (2 + 2 * atoms as u64 + middle, atoms)));
            }
            sizes.sort_unstable();
            sizes.dedup();
            let pass = |(nodes, atoms)| {
                (Spec { atoms: Span::exactly(atoms), ..spec.clone() }, Some(nodes))
            };
            sizes.into_iter().map(pass).collect()
        }
    }
}

/// Orders pairs (atoms, blocks) by falling ratio of blocks to atoms, then by size.
fn denser(a: (usize, usize), b: (usize, usize)) -> Ordering {
    (b.1 * a.0).cmp(&(a.1 * b.0)).then(a.cmp(&b))
}

/// Bad entries come last, after all results. So do lattices without blocks among the dense.
fn compare(order: Order, a: Option<&Entry>, b: Option<&Entry>) -> Ordering {
    let (Some(a), Some(b)) = (a, b) else { return a.is_none().cmp(&b.is_none()) };
    let size = |entry: &Entry| match &entry.subject {
        Subject::Diagram(diagram) => (
            node_count_of(diagram).unwrap_or(u64::MAX),
            (diagram.atom_count(), diagram.block_count()),
        ),
        Subject::Lattice(lattice) => (lattice.node_count() as u64, (lattice.node_count(), 0)),
    };
    match order {
        Order::Smallest => size(a).0.cmp(&size(b).0),
        Order::Densest => denser(size(a).1, size(b).1),
    }
}

impl Reading {
    fn count(&mut self, entry: &Result<Entry, InputError>) {
        self.position.offset += 1;
        if !self.digests {
            return;
        }
        let mut text = Vec::new();
        if let Ok(entry) = entry {
            text.extend(entry.label.iter().flat_map(|label| label.bytes()));
            match &entry.subject {
                Subject::Diagram(diagram) => diagram.write(&mut text),
                Subject::Lattice(lattice) => text.extend(lattice.covers_text().bytes()),
            }
        }
        text.push(b'\n');
        let mut hasher = crc32fast::Hasher::new_with_initial(self.position.digest);
        hasher.update(&text);
        self.position.digest = hasher.finalize();
    }

    fn next(&mut self, stop: &AtomicBool) -> Option<Batch> {
        let mut inlet = self.inlet.take()?;
        let (read, is_last) = inlet.read(stop)?;
        self.inlet = (!is_last).then_some(inlet);
        let (before, mut entries) = (self.position.offset, Vec::with_capacity(read.len()));
        for entry in read {
            // A source that breaks off leaves every part short.
            let fatal = entry.as_ref().is_err_and(|error| !error.is_skippable());
            let mine = self.part.owns(self.position.offset) || fatal;
            self.count(&entry);
            if mine {
                entries.push((self.position, entry));
            }
        }
        let total = if is_last { Some(self.position.offset) } else { self.estimate };
        let share = |offset| Some(f64::min(offset as f64 / total? as f64, 1.0));
        let fractions = share(before).zip(share(self.position.offset));
        Some(Batch { entries, end: self.position, fractions, is_last, ..Batch::default() })
    }
}

impl Inlet {
    /// Some entries, and whether they are the last.
    fn read(&mut self, stop: &AtomicBool) -> Option<(Vec<Result<Entry, InputError>>, bool)> {
        let mut read = Vec::with_capacity(BATCH);
        let receiver = match self {
            Self::Direct(entries) => {
                read.extend(entries.take(BATCH));
                let is_last = read.len() < BATCH;
                return Some((read, is_last));
            }
            Self::Piped(receiver) => receiver,
        };
        let mut gathered = false;
        while read.len() < BATCH {
            match receiver.recv_timeout(if read.is_empty() { PATIENCE } else { Duration::ZERO }) {
                Ok(entry) => read.push(entry),
                Err(RecvTimeoutError::Disconnected) => return Some((read, true)),
                Err(_) if stop.load(Relaxed) => return None,
                Err(_) if read.is_empty() => {}
                Err(_) if std::mem::replace(&mut gathered, true) => break,
                Err(_) => std::thread::sleep(GATHER),
            }
        }
        Some((read, false))
    }
}
