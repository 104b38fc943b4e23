//! Whether a lattice gives each law the verdict that it must, found in the cheapest order.
//!
//! The first law with the wrong verdict ends the matter, so the best order is by cost for each
//! rejection. The plan's estimates give the first order, and experience corrects it. The answer
//! doesn't depend on the order.

use super::desk::{Desk, Halt, Pace};
use super::{Failure, Mark};
use crate::engine::{Verdict, Witness};
use crate::lattice::Lattice;

/// Roughly the seconds that one unit of the plan's estimate takes.
const SECONDS_PER_UNIT: f64 = 3e-10;

/// Experience is halved after this many tries, since a stream changes as it goes.
const MEMORY: f64 = 1024.0;

/// Each failing law's position in the job, with its witness.
pub(super) type Witnesses = Vec<(usize, Witness)>;

#[derive(Debug)]
struct Experience {
    law: usize,
    tries: f64,
    rejections: f64,
    seconds: f64,
}

impl Experience {
    fn seconds_per_rejection(&self) -> f64 {
        self.seconds / self.rejections
    }

    fn add(&mut self, seconds: f64) {
        // The first measurement replaces the estimate.
        self.seconds = seconds + if self.tries > 0.0 { self.seconds } else { 0.0 };
        self.tries += 1.0;
        if self.tries >= MEMORY {
            self.tries /= 2.0;
            self.rejections /= 2.0;
            self.seconds /= 2.0;
        }
    }
}

/// One thread's order of the laws.
#[derive(Debug, Default)]
pub(super) struct Criteria {
    order: Vec<Experience>,
    /// The witnesses of the last lattice that met all criteria, by law.
    pub(super) witnesses: Witnesses,
}

impl Criteria {
    /// Holds if all verdicts are as they must be, and fails if one is known not to be.
    pub(super) fn judge(
        &mut self,
        desk: &mut Desk<'_>,
        pace: Pace<'_>,
        lattice: &Lattice,
        variant: &str,
    ) -> Result<Mark, Halt> {
        let context = desk.context;
        if self.order.is_empty() {
            self.order.extend(context.checkers.iter().enumerate().map(|(law, checker)| {
                let seconds = checker.estimated_cost(lattice.node_count()) * SECONDS_PER_UNIT;
                Experience { law, tries: 0.0, rejections: 0.5, seconds }
            }));
        }
        self.order.sort_by(|a, b| a.seconds_per_rejection().total_cmp(&b.seconds_per_rejection()));
        self.witnesses.clear();
        let mut answer = Mark::Holds;
        for experience in &mut self.order {
            let law = experience.law;
            let (decided, time) = desk.timed(pace, law, lattice, variant);
            experience.add(time.as_secs_f64());
            match decided?.verdict {
                Verdict::Undecided => answer = Mark::Undecided,
                verdict if context.job.laws[law].must != Some(Mark::of(&verdict)) => {
                    experience.rejections += 1.0;
                    return Ok(Mark::Fails);
                }
                Verdict::Fails(witness) => self.witnesses.push((law, witness)),
                Verdict::Holds => {}
            }
        }
        self.witnesses.sort_by_key(|witness| witness.0);
        Ok(answer)
    }

    pub(super) fn failures(&self, lattice: &Lattice) -> Vec<Failure> {
        self.witnesses.iter().map(|(law, witness)| Failure::new(*law, witness, lattice)).collect()
    }
}
