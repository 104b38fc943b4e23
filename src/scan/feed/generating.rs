//! Batches from the generator: one for each of its units, made by the worker that asks for it.

use std::sync::Arc;

use super::{Batch, Position, Supply, denser};
use crate::diagram::Diagram;
use crate::generate::{Flow, GeneratorError, Role, Span, Spec, Stream, Unit, Units, Worker};
use crate::lattice::node_count_of;
use crate::scan::Order;

/// One run of the generator.
struct Pass {
    number: usize,
    stream: Stream,
    /// The number of nodes that its diagrams must have.
    nodes: Option<u64>,
}

/// What a worker needs to make a batch.
pub(in crate::scan) struct Recipe {
    pass: Arc<Pass>,
    unit: Unit,
    /// The diagrams of the unit that an earlier run has done.
    skip: u64,
    fractions: (f64, f64),
}

/// One thread's generator.
#[derive(Default)]
pub(in crate::scan) struct Maker {
    worker: Option<(usize, Worker)>,
    spare: Vec<Diagram>,
}

impl Maker {
    /// Makes a batch, without the descendants of diagrams that `violates` picks.
    pub(in crate::scan) fn make(
        &mut self,
        supply: Supply,
        violates: Option<impl FnMut(&Diagram) -> bool>,
    ) -> Batch {
        let Recipe { pass, unit, skip, fractions } = match supply {
            Supply::Ready(batch) => return batch,
            Supply::Unit(recipe) => recipe,
        };
        self.worker.take_if(|(number, _)| *number != pass.number);
        let (_, worker) = self.worker.get_or_insert_with(|| (pass.number, pass.stream.worker()));
        let end = Position { pass: pass.number, unit: unit.number, ..Position::default() };
        let diagrams = std::mem::take(&mut self.spare);
        let mut batch = Batch { diagrams, end, fractions: Some(fractions), ..Batch::default() };
        let mut pruner = violates.map(|violates| Pruner { violates, lineage: Vec::new() });
        worker.run_pruned(&unit, |diagram, role| {
            if pruner.as_mut().is_some_and(|pruner| pruner.skips(diagram, role)) {
                return Flow::SkipDescendants;
            }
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
            Flow::Continue
        });
        batch
    }

    /// Keeps a finished batch's buffers.
    pub(in crate::scan) fn recycle(&mut self, batch: Batch) {
        if batch.diagrams.len() > self.spare.len() {
            self.spare = batch.diagrams;
        }
    }
}

/// Finds the descendants of violating diagrams in one unit. Most inner diagrams lead to no wanted
/// one, so none is checked before a wanted descendant turns up.
struct Pruner<F> {
    violates: F,
    /// The way from the unit's root to the current diagram, with the answers so far.
    lineage: Vec<(Diagram, Option<bool>)>,
}

impl<F: FnMut(&Diagram) -> bool> Pruner<F> {
    fn skips(&mut self, diagram: &Diagram, role: Role) -> bool {
        if role == Role::Ancestor {
            return (self.violates)(diagram);
        }
        self.lineage.retain(|(earlier, _)| earlier.block_count() < diagram.block_count());
        let skips = self.lineage.iter_mut().any(|(ancestor, answer)| match role {
            Role::Wanted => *answer.get_or_insert_with(|| (self.violates)(ancestor)),
            _ => *answer == Some(true),
        });
        self.lineage.push((diagram.clone(), None));
        skips
    }
}

pub(in crate::scan) struct Generating {
    passes: Vec<(Spec, Option<u64>)>,
    /// Where the next pass starts.
    start: Position,
    current: Option<(Arc<Pass>, Units)>,
    fraction: Option<f64>,
}

impl Generating {
    pub(super) fn new(
        spec: Spec,
        order: Option<Order>,
        start: Position,
    ) -> Result<Self, GeneratorError> {
        let cells = Stream::new(&spec)?.cells();
        let passes = passes(spec, cells, order);
        Ok(Self { passes, start, current: None, fraction: None })
    }

    pub(super) fn next(&mut self) -> Option<Supply> {
        loop {
            if let Some((pass, units)) = &mut self.current {
                if let Some(unit) = units.next() {
                    let resumed = (self.start.pass, self.start.unit) == (pass.number, unit.number);
                    let skip = if resumed { self.start.offset } else { 0 };
                    let after =
                        (pass.number as f64 + unit.fraction_done) / self.passes.len() as f64;
                    let fractions = (self.fraction.replace(after).unwrap_or(after), after);
                    return Some(Supply::Unit(Recipe {
                        pass: pass.clone(),
                        unit,
                        skip,
                        fractions,
                    }));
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
