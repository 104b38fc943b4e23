//! Whether a lattice gives each property the verdict that it must, found in the cheapest order.
//!
//! The first property with the wrong verdict ends the matter, so the best order is by cost for
//! each rejection. The properties' estimates give the first order, and experience corrects it.
//! A property that the others leave nothing to reject would gain no experience, so now and then it
//! goes first. The answer doesn't depend on the order.

use super::{Decision, Evidence, Mark, Property};

/// Experience is halved after this many tries, since a stream changes as it goes.
const MEMORY: f64 = 1024.0;

/// A property goes first once the others have taken this many times as long as it would.
const PATIENCE: f64 = 100.0;

/// A property that is put to lattices.
#[derive(Clone, Debug)]
pub(crate) struct Asked {
    pub(crate) property: Property,
    /// The verdict that `search`, `shrink` and `hunt` want of it.
    pub(crate) must: Option<Mark>,
}

/// The position of each failing property, with its evidence.
pub(crate) type Failures = Vec<(usize, Evidence)>;

#[derive(Debug)]
struct Experience {
    property: usize,
    tries: f64,
    rejections: f64,
    seconds: f64,
    /// The seconds that the others took since its last try.
    waited: f64,
}

impl Experience {
    /// The seconds for each rejection, or 0 if a try is due.
    fn rank(&self) -> f64 {
        let is_due = self.waited > PATIENCE * self.seconds / self.tries.max(1.0);
        if is_due { 0.0 } else { self.seconds / self.rejections }
    }

    fn add(&mut self, seconds: f64) {
        // The first measurement replaces the estimate.
        self.seconds = seconds + if self.tries > 0.0 { self.seconds } else { 0.0 };
        self.tries += 1.0;
        self.waited = 0.0;
        if self.tries >= MEMORY {
            self.tries /= 2.0;
            self.rejections /= 2.0;
            self.seconds /= 2.0;
        }
    }
}

/// One thread's order of the properties.
#[derive(Debug, Default)]
pub(crate) struct Judge {
    order: Vec<Experience>,
}

impl Judge {
    /// Holds if all verdicts are as they must be, and fails if one is known not to be. `decide`
    /// takes a property's position. The failures come only with "holds", since otherwise they
    /// would depend on this thread's order.
    pub(crate) fn judge<E>(
        &mut self,
        asked: &[Asked],
        node_count: usize,
        mut decide: impl FnMut(usize) -> Result<Decision, E>,
    ) -> Result<(Mark, Failures), E> {
        if self.order.is_empty() {
            self.order.extend(asked.iter().enumerate().map(
                |(position, Asked { property, .. })| {
                    let seconds = property.estimated_seconds(node_count);
                    Experience {
                        property: position,
                        tries: 0.0,
                        rejections: 0.5,
                        seconds,
                        waited: 0.0,
                    }
                },
            ));
        }
        self.order.sort_by(|a, b| a.rank().total_cmp(&b.rank()));
        let (mut is_open, mut failures) = (false, Failures::new());
        let mut waiting = &mut self.order[..];
        while let Some(experience) = waiting.split_off_first_mut() {
            let Asked { property, must } = &asked[experience.property];
            let (decided, time) = property.timed(|| decide(experience.property));
            experience.add(time.as_secs_f64());
            waiting.iter_mut().for_each(|later| later.waited += time.as_secs_f64());
            let decision = decided?;
            match decision.mark.verdict() {
                Mark::Undecided => is_open = true,
                verdict if *must != Some(verdict) => {
                    experience.rejections += 1.0;
                    return Ok((Mark::Fails, Failures::new()));
                }
                Mark::Holds => {}
                _ => failures.push((experience.property, decision.evidence)),
            }
        }
        failures.sort_by_key(|failure| failure.0);
        Ok(if is_open { (Mark::Undecided, Failures::new()) } else { (Mark::Holds, failures) })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::formula::Law;

    #[test]
    fn a_property_that_is_quicker_than_its_estimate_comes_to_be_asked_first() {
        let asked = ["orthomodular", "3oa"].map(|name| Asked {
            property: Law::named(name).unwrap().into(),
            must: Some(Mark::Holds),
        });
        let (mut judge, mut order) = (Judge::default(), Vec::new());
        for _ in 0..200 {
            let rejects = |position| {
                order.push(position);
                std::thread::sleep(Duration::from_millis(if position == 0 { 20 } else { 0 }));
                Ok::<_, ()>(Decision::new(Mark::Fails, Evidence::None))
            };
            assert_eq!(judge.judge(&asked, 42, rejects).unwrap().0, Mark::Fails);
        }
        assert_eq!(order[0], 0);
        assert!(order.iter().filter(|&&position| position == 1).count() > 150, "{order:?}");
    }
}
