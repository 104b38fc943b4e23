//! The run folders of a job's parts go in, and the records of the whole job come out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::path::{Path, PathBuf};

use super::stored::{Line, State, job_from_json, job_to_json};
use super::{Job, Record, Sink, Tally, hunt};
use crate::Error;
use crate::generate::Part;
use crate::property::Mark;
use crate::run::{Folder, FolderError};
use crate::stream::UnitId;

/// The most missing parts that an error names.
const MOST_NAMED: usize = 50;

/// Every part of one job, each finished.
pub(crate) struct Parts {
    /// The job as a whole.
    job: Job,
    by_assignments: bool,
    parts: Vec<(Folder, State)>,
}

impl Parts {
    /// Refuses parts that are missing, unfinished, repeated or of another job, and names them all.
    pub(crate) fn open(paths: &[PathBuf]) -> Result<Self, Error> {
        let mut faults = Vec::new();
        let mut opened = Vec::new();
        for path in paths {
            match open(path) {
                Ok(part) => opened.push(part),
                Err(error) => faults.push(error.to_string()),
            }
        }
        let kind = |job: &Job| Job { part: Part { index: 0, ..job.part }, ..job.clone() };
        // The job that most folders have is taken for the right one, so that the error names the
        // stray folder even if that was given first.
        let mut votes: Vec<(Job, usize)> = Vec::new();
        for (_, job, _) in &opened {
            let kind = kind(job);
            match votes.iter_mut().find(|vote| vote.0 == kind) {
                Some(vote) => vote.1 += 1,
                None => votes.push((kind, 1)),
            }
        }
        let Some((job, _)) = votes.into_iter().min_by_key(|vote| Reverse(vote.1)) else {
            return Err(refusal(&faults));
        };
        let mut parts: BTreeMap<u64, (Folder, State)> = BTreeMap::new();
        for (folder, own, state) in opened {
            let (path, part) = (folder.path().display(), own.part);
            if let Err(error) = folder.same_job(&job_to_json(&kind(&own)), &job_to_json(&job)) {
                faults.push(error.to_string());
            } else if let Some((first, _)) = parts.get(&part.index) {
                faults.push(format!(
                    "part {part} is repeated: {} and {path}",
                    first.path().display()
                ));
            } else {
                if !state.finished {
                    faults
                        .push(format!("part {part} is unfinished: {path}; run its command again"));
                }
                parts.insert(part.index, (folder, state));
            }
        }
        let count = job.part.count;
        let missing = (0..count).filter(|index| !parts.contains_key(index)).take(MOST_NAMED);
        faults.extend(missing.map(|index| format!("part {} is missing", Part { index, count })));
        if let Some(more @ 1..) = (count - parts.len() as u64).checked_sub(MOST_NAMED as u64) {
            faults.push(format!("{more} more parts are missing"));
        }
        let parts: Vec<_> = parts.into_values().collect();
        if faults.is_empty() && !job.is_generated() {
            faults.extend(other_inputs(&job, &parts));
        }
        if !faults.is_empty() {
            return Err(refusal(&faults));
        }
        let by_assignments = job.assignment_part().is_some();
        Ok(Self { job: Job { part: Part::WHOLE, ..job }, by_assignments, parts })
    }

    pub(crate) fn job(&self) -> &Job {
        &self.job
    }

    /// Gives the sink the records of a run that wasn't split, in that run's order.
    pub(crate) fn merge(&self, sink: &mut dyn Sink) -> Result<Tally, Error> {
        if self.job.is_hunt() {
            let results =
                self.parts.iter().filter_map(|(folder, _)| hunt::read_results(folder).transpose());
            return hunt::merge(&results.collect::<Result<Vec<_>, _>>()?, sink);
        }
        if self.by_assignments {
            return self.combine(sink);
        }
        self.interleave(sink)?;
        let mut tally = Tally::default();
        self.parts.iter().for_each(|(_, state)| tally.absorb(&state.tally));
        Ok(tally)
    }

    fn interleave(&self, sink: &mut dyn Sink) -> Result<(), Error> {
        let generated = self.job.is_generated();
        let mut cursors: Vec<_> = (self.parts.iter())
            .map(|(folder, state)| (state.lines(folder), UnitId::default(), None, 0))
            .collect();
        let mut heap = BinaryHeap::new();
        let mut moved: Vec<usize> = (0..cursors.len()).collect();
        // A generated record's index counts only its own part's lattices. This is the number of
        // lattices of all parts before the current unit, from which the whole index follows.
        let mut behind = 0;
        let mut wanted = self.job.limit().unwrap_or(u64::MAX);
        while wanted > 0 {
            for part in moved.drain(..) {
                let (lines, unit, head, passed) = &mut cursors[part];
                let tally = &self.parts[part].1.tally;
                let mut pass = |after| behind += after - std::mem::replace(passed, after);
                match lines.next().transpose()? {
                    Some(Line::Record(record)) => {
                        heap.push(Reverse((*unit, record.index, part)));
                        *head = Some(record);
                    }
                    Some(Line::Jump { unit: next, after }) => {
                        pass(after);
                        *unit = next;
                        heap.push(Reverse((next, 0, part)));
                    }
                    None => pass(tally.checked + tally.skipped),
                }
            }
            let Some(Reverse((_, _, part))) = heap.pop() else { break };
            moved.push(part);
            let (_, _, head, passed) = &mut cursors[part];
            if let Some(mut record) = head.take() {
                if generated {
                    record.index += behind - *passed;
                }
                wanted -= u64::from(record.verdict() == Mark::Holds);
                sink.record(record)?;
            }
        }
        Ok(())
    }

    /// Joins the parts' verdicts on each check: it holds only if it holds in all.
    fn combine(&self, sink: &mut dyn Sink) -> Result<Tally, Error> {
        let records = |(folder, state): &(Folder, State)| {
            state.lines(folder).filter_map(|line| match line {
                Ok(Line::Jump { .. }) => None,
                Ok(Line::Record(record)) => Some(Ok(record)),
                Err(error) => Some(Err(error)),
            })
        };
        let mut parts: Vec<_> = self.parts.iter().map(records).collect();
        let (mut tally, mut marks) = (Tally::default(), Vec::new());
        tally.skipped = self.parts[0].1.tally.skipped;
        while let Some(mut whole) = parts[0].next().transpose()? {
            // A check that timed out before it was planned has no layout, and fits any.
            let mut layout = whole.share.map(|share| share.layout);
            let identity = (whole.index, whole.property);
            let mut fits = |r: &Record| {
                (r.index, r.property) == identity
                    && r.share
                        .is_none_or(|share| *layout.get_or_insert(share.layout) == share.layout)
            };
            let precedence = |r: &Record| {
                let verdict = r.verdict();
                (verdict != Mark::Fails, verdict == Mark::Holds, r.share.map(|share| share.task))
            };
            for (part, (folder, _)) in parts.iter_mut().zip(&self.parts).skip(1) {
                let Some(record) = part.next().transpose()?.filter(&mut fits) else {
                    return Err(refusal(&[format!(
                        "{} cut the check into other tasks than {}, or planned it otherwise; run all parts with the same engine flags and the same build of greechie",
                        folder.path().display(),
                        self.parts[0].0.path().display(),
                    )]));
                };
                whole = std::cmp::min_by_key(whole, record, precedence);
            }
            marks.push(whole.verdict());
            if marks.len() == self.job.width() {
                tally.add(&std::mem::take(&mut marks), 1);
            }
            sink.record(Record { share: None, ..whole })?;
        }
        Ok(tally)
    }
}

fn refusal(faults: &[String]) -> Error {
    Error::Folder(format!("cannot merge:\n  {}", faults.join("\n  ")))
}

fn open(path: &Path) -> Result<(Folder, Job, State), FolderError> {
    let (folder, job) = Folder::inspect(path)?;
    let job = job_from_json(job)
        .map_err(|cause| FolderError::Damaged { path: path.to_owned(), cause })?
        .ok_or_else(|| FolderError::NoScan(path.to_owned()))?;
    let state = match job.is_hunt() {
        // A hunt has no end, so it counts as finished once it has saved anything.
        true => State { finished: hunt::read_results(&folder)?.is_some(), ..State::default() },
        false => State::read(&folder, &job)?,
    };
    Ok((folder, job, state))
}

/// Names the parts that read other entries than the first that read them all.
fn other_inputs(job: &Job, parts: &[(Folder, State)]) -> Vec<String> {
    let read_all = |state: &State| job.limit().is_none_or(|n| state.tally.counts(None).holds < n);
    let mut whole = parts.iter().filter(|(_, state)| read_all(state));
    let Some((first, expected)) = whole.next() else { return Vec::new() };
    let other = whole.filter(|(_, state)| state.position != expected.position);
    let fault = |(folder, _): &(Folder, State)| {
        let (path, first) = (folder.path().display(), first.path().display());
        format!("{path} belongs to another job: it has read other input than {first}")
    };
    other.map(fault).collect()
}
