//! How badly the properties that must hold fail in a diagram.
//!
//! Counting a law's counterexamples would take too long, so two cheaper signs of their number stand
//! in for it. The stronger is how many variables a counterexample can spare, by giving them a
//! constant or another variable's value: each spare one multiplies the counterexamples. The weaker
//! is how many values of the law's weightiest variable have a counterexample.

use std::sync::Arc;

use super::assess::{Assessor, Faults, Interruption, Tools};
use super::screens::{MOST_VARIABLES, Pattern};
use crate::diagram::Diagram;
use crate::engine::{Checker, Witness};
use crate::lattice::Node;
use crate::property::{Evidence, Mark, trace};

/// The most values of the weightiest variable whose counterexamples are looked at.
const MOST_VALUES: usize = 16;

impl Assessor<'_> {
    /// The faults of a canonical diagram, unless their total is above `most`.
    pub(super) fn faults(
        &self,
        tools: &mut Tools,
        diagram: &Diagram,
        most: usize,
    ) -> Result<Option<Arc<Faults>>, Interruption> {
        let serves = |known: &Faults| !known.is_partial || known.total > most;
        let faults = self.caches.faults.get(diagram, serves, || {
            tools.build(diagram)?;
            let mut faults =
                Faults { touches: vec![0; diagram.block_count()], ..Faults::default() };
            for (position, property) in self.that_must(Mark::Holds) {
                let Some(mut evidence) = self.failure(tools, property)? else { continue };
                faults.total += 1;
                if let Some((checker, first)) = property.checker().zip(evidence.witness()) {
                    let weights = &self.weights[position];
                    let simplest =
                        self.survey(tools, (checker, weights), first.clone(), most, &mut faults)?;
                    faults.patterns.extend(Pattern::of(position, simplest.values()));
                    evidence = Evidence::Witness(simplest);
                }
                faults.is_partial = faults.total > most;
                if faults.is_partial {
                    break;
                }
                let nodes = evidence.nodes(property, &tools.lattice);
                trace::count_touches(&mut faults.touches, &tools.lattice, &nodes);
            }
            Ok::<_, Interruption>(faults)
        })?;
        Ok((faults.total <= most).then_some(faults))
    }

    /// Goes through a law's counterexamples, one for each value of its weightiest variable, and adds
    /// them to the faults. Gives the one that can spare the most.
    fn survey(
        &self,
        tools: &mut Tools,
        (checker, weights): (&Checker, &[usize]),
        mut witness: Witness,
        most: usize,
        faults: &mut Faults,
    ) -> Result<Witness, Interruption> {
        let Some(&weightiest) = weights.first() else { return Ok(witness) };
        let all: Vec<Node> = tools.lattice.nodes().collect();
        let (before, mut untried, mut best) = (faults.total, all.clone(), witness.clone());
        for _ in 0..MOST_VALUES {
            untried.retain(|&node| node != witness.values()[weightiest]);
            let (spare, simplest) =
                self.simplify(tools, (checker, weights), witness, most.saturating_sub(before))?;
            faults.spread += 1;
            if before + spare > faults.total {
                (faults.total, best) = (before + spare, simplest);
            }
            // Other counterexamples would hardly spare more, and such a diagram has very many.
            let is_crude = spare > 0 && weights.len() - spare <= MOST_VARIABLES;
            if faults.total > most || is_crude || untried.is_empty() {
                break;
            }
            let mut domains = vec![&all[..]; weights.len()];
            domains[weightiest] = &untried;
            match self.witness_among(tools, checker, &domains)? {
                Some(next) => witness = next,
                None => break,
            }
        }
        Ok(best)
    }

    /// Fixes one variable after another, each at a constant or an earlier one's value or its
    /// complement if the later ones can still make a counterexample. Counts those for which they can,
    /// until they are more than `most`.
    fn simplify(
        &self,
        tools: &mut Tools,
        (checker, weights): (&Checker, &[usize]),
        mut witness: Witness,
        most: usize,
    ) -> Result<(usize, Witness), Interruption> {
        let all: Vec<Node> = tools.lattice.nodes().collect();
        let (mut used, mut domains) = (vec![Node::ZERO, Node::ONE], vec![&all[..]; weights.len()]);
        let mut spare = 0;
        for (place, &variable) in weights.iter().enumerate() {
            if place > 0 && !used.contains(&witness.values()[variable]) {
                let mut narrowed = domains.clone();
                narrowed[variable] = &used;
                witness = self.witness_among(tools, checker, &narrowed)?.unwrap_or(witness);
            }
            let value = witness.values()[variable];
            domains[variable] = &all[value.index()..][..1];
            match used.binary_search(&value) {
                Ok(_) if spare == most => return Ok((spare + 1, witness)),
                Ok(_) => spare += 1,
                Err(_) => {
                    used.extend([value, value.complement()]);
                    used.sort_unstable();
                }
            }
        }
        Ok((spare, witness))
    }
}
