//! A smaller diagram with the same verdicts.
//!
//! A descent removes blocks while the verdicts stay, until no single block can go. Where it ends
//! depends on the order, so there are several: blocks that the witnesses touch least go first,
//! and a seeded shuffle breaks ties in a new way each time.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rustc_hash::FxHashMap;

use super::criteria::{Criteria, Witnesses};
use super::desk::{Desk, Halt, Pace};
use super::{Mark, trace};
use crate::diagram::Diagram;
use crate::lattice::Lattice;

/// A diagram's lattice, its witnesses, and whether no single block can go.
pub(super) struct Shrunk {
    pub(super) lattice: Lattice,
    pub(super) witnesses: Witnesses,
    /// Undecided if the timeout left some removal open.
    pub(super) minimal: Mark,
}

pub(super) struct Shrinker<'a, 'b> {
    desk: &'a mut Desk<'b>,
    criteria: &'a mut Criteria,
    pace: Pace<'a>,
    whole: &'a Diagram,
    /// The answer for each set of blocks so far, with its witnesses.
    known: FxHashMap<Vec<usize>, (Mark, Witnesses)>,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub(super) fn new(
        desk: &'a mut Desk<'b>,
        criteria: &'a mut Criteria,
        pace: Pace<'a>,
        whole: &'a Diagram,
    ) -> Self {
        Self { desk, criteria, pace, whole, known: FxHashMap::default() }
    }

    /// The best of so many descents, or else the mark of the whole diagram.
    pub(super) fn shrink(mut self, tries: u32) -> Result<Result<Shrunk, Mark>, Halt> {
        let all: Vec<usize> = (0..self.whole.block_count()).collect();
        match self.judge(&all)? {
            Mark::Holds => {}
            mark => return Ok(Err(mark)),
        }
        let mut best = self.descend(all.clone(), 0)?;
        for seed in 1..tries {
            let next = self.descend(all.clone(), seed)?;
            let size = |shrunk: &Shrunk| {
                let blocks = shrunk.lattice.diagram().map(Diagram::block_count);
                (blocks, shrunk.lattice.node_count(), shrunk.minimal)
            };
            best = std::cmp::min_by_key(best, next, size);
        }
        Ok(Ok(best))
    }

    fn descend(&mut self, mut blocks: Vec<usize>, seed: u32) -> Result<Shrunk, Halt> {
        let mut random = Pcg64::seed_from_u64(seed.into());
        loop {
            let (lattice, witnesses) = (self.lattice(&blocks), self.known[&blocks].1.clone());
            let mut touches = vec![0; blocks.len()];
            for (law, witness) in &witnesses {
                let mut nodes =
                    trace::values(self.desk.context.checkers[*law].law(), &lattice, witness);
                nodes.sort_unstable();
                nodes.dedup();
                for node in nodes.into_iter().flatten() {
                    trace::blocks_with(&lattice, node).for_each(|block| touches[block] += 1);
                }
            }
            let mut order: Vec<(usize, u32)> = blocks.iter().copied().zip(touches).collect();
            order.shuffle(&mut random);
            // Every other descent ignores the witnesses, which would lead all to the same end.
            if seed.is_multiple_of(2) {
                order.sort_by_key(|&(_, touches)| touches);
            }
            let (before, mut minimal) = (blocks.len(), Mark::Holds);
            for (block, _) in order {
                let fewer: Vec<usize> = blocks.iter().copied().filter(|&b| b != block).collect();
                match self.judge(&fewer)? {
                    Mark::Holds => blocks = fewer,
                    Mark::Undecided => minimal = Mark::Undecided,
                    _ => {}
                }
            }
            // A removal may free a block that had to stay before it.
            if blocks.len() == before {
                return Ok(Shrunk { lattice, witnesses, minimal });
            }
        }
    }

    fn lattice(&self, blocks: &[usize]) -> Lattice {
        Lattice::from_diagram(&self.whole.with_blocks(blocks.iter().copied()))
            .expect("removing blocks adds neither loops nor nodes")
    }

    fn judge(&mut self, blocks: &[usize]) -> Result<Mark, Halt> {
        if blocks.is_empty() {
            return Ok(Mark::Fails);
        }
        if let Some((mark, _)) = self.known.get(blocks) {
            return Ok(*mark);
        }
        let lattice = self.lattice(blocks);
        let variant = lattice.diagram().map(Diagram::to_string).unwrap_or_default();
        let mark = self.criteria.judge(self.desk, self.pace, &lattice, &variant)?;
        self.known.insert(blocks.to_vec(), (mark, self.criteria.witnesses.clone()));
        Ok(mark)
    }
}
