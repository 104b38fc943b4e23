//! The tasks of one heavy check, as ranges that threads take, split and finish.
//!
//! The lowest range is always taken first. So the tasks known to be clear are nearly all below
//! one number, which a run can resume from, and the lowest failure is the same on any threads.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Witness;

pub(super) struct Tasks {
    /// A range never crosses a multiple of this, where the first variable changes.
    span: u64,
    total: u64,
    /// The end of each range that nobody has, by its start.
    waiting: BTreeMap<u64, u64>,
    /// What is left of each range in work, by its first start.
    running: BTreeMap<u64, Range<u64>>,
    pub(super) failure: Option<(u64, Witness)>,
}

impl Tasks {
    pub(super) fn new(span: u64, tasks: Range<u64>) -> Self {
        let mut all = Self {
            span,
            total: tasks.end,
            waiting: BTreeMap::new(),
            running: BTreeMap::new(),
            failure: None,
        };
        all.put_back(tasks);
        all
    }

    fn put_back(&mut self, range: Range<u64>) {
        if !range.is_empty() && range.start < self.horizon() {
            self.waiting.insert(range.start, range.end);
        }
    }

    /// Tasks from here on don't matter.
    fn horizon(&self) -> u64 {
        self.failure.as_ref().map_or(self.total, |failure| failure.0)
    }

    /// Every task below this is clear.
    pub(super) fn done(&self) -> u64 {
        let running = self.running.values().map(|range| range.start);
        running.chain(self.waiting.keys().next().copied()).fold(self.horizon(), u64::min)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.done() == self.horizon()
    }

    pub(super) fn has_waiting(&self) -> bool {
        self.waiting.keys().next().is_some_and(|&start| start < self.horizon())
    }

    /// The lowest waiting range. Its start names it until it is released.
    pub(super) fn take(&mut self) -> Option<Range<u64>> {
        let (start, end) = self.has_waiting().then(|| self.waiting.pop_first())??;
        let cut = end.min((start / self.span + 1) * self.span);
        self.put_back(cut..end);
        self.running.insert(start, start..cut);
        Some(start..cut)
    }

    /// Notes that a range is clear below `reached`. Its worker keeps at most as many more tasks as
    /// `keep` says, given how many are left, and learns where they end.
    pub(super) fn advance(
        &mut self,
        name: u64,
        reached: u64,
        keep: impl FnOnce(u64) -> u64,
    ) -> u64 {
        let end = self
            .running
            .get(&name)
            .map_or(reached, |range| range.end.min(self.horizon()))
            .max(reached);
        let kept = end.min(reached.saturating_add(keep(end - reached).max(1)));
        self.running.insert(name, reached..kept);
        self.put_back(kept..end);
        kept
    }

    /// Ends the work on a range, which is now clear unless it is `unfinished`.
    pub(super) fn release(&mut self, name: u64, unfinished: bool) {
        if let Some(left) = self.running.remove(&name).filter(|_| unfinished) {
            self.put_back(left);
        }
    }

    pub(super) fn fail(&mut self, task: u64, witness: Witness) {
        if task < self.horizon() {
            self.failure = Some((task, witness));
        }
    }
}
