//! `check`: a record for each property, or for each failing assignment.

use super::{Case, Emit, Halt, Tools};
use crate::engine::Witness;
use crate::property::trace::trace;
use crate::property::{Asked, Evidence, Mark};
use crate::scan::{Failure, Record};

impl Tools<'_> {
    pub(super) fn check(
        &mut self,
        case: &Case<'_>,
        traced: bool,
        all_witnesses: bool,
        emit: Emit<'_>,
    ) -> Result<(), Halt> {
        let (context, lattice) = (self.checks.context, case.item.lattice);
        for (position, Asked { property, .. }) in context.asked.iter().enumerate() {
            let decision = self.checks.decide(case.allowance, position, lattice, "")?;
            let mark = decision.mark.verdict();
            self.marks.push(mark);
            if !context.job.keeps(&[mark]) {
                continue;
            }
            let share = self.checks.share(position, lattice, &decision)?;
            let mut record = |mark, evidence: &Evidence| {
                let mut record =
                    Record { property: Some(position), share, ..Record::new(case.item, &[mark]) };
                if mark == Mark::Fails {
                    let mut failure = Failure::new(position, evidence, lattice);
                    if let (true, Some(law), Some(at)) =
                        (traced, property.law(), evidence.witness())
                    {
                        failure.trace = trace(law, lattice, at);
                    }
                    record.failures = vec![failure];
                } else {
                    record.evidence = evidence.written(lattice);
                }
                emit(record)
            };
            match property.checker().filter(|_| all_witnesses && mark == Mark::Fails) {
                Some(checker) => {
                    let each =
                        |witness: &Witness| record(mark, &Evidence::Witness(witness.clone()));
                    if !self.checks.list_witnesses(case.allowance, checker, lattice, each)? {
                        record(Mark::Undecided, &Evidence::None)?;
                    }
                }
                None => record(mark, &decision.evidence)?,
            }
        }
        Ok(())
    }
}
