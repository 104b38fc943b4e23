//! The five conditions on a Greechie diagram.
//!
//! 1. Every atom is in a block. The notation can't say otherwise.
//! 2. Unless there is only one atom, every block has two or more.
//! 3. A block that meets another has three atoms or more.
//! 4. Two blocks share one atom at most.
//! 5. There is no loop of order 3.

use smallvec::SmallVec;

use super::error::Cause;
use super::{Atom, Diagram};

/// The word and the bit of an atom in a set.
fn bit(atom: Atom) -> (usize, u64) {
    (atom.index() / 64, 1 << (atom.index() % 64))
}

impl Diagram {
    /// Finds a block that breaks a condition.
    ///
    /// A new block keeps conditions 4 and 5 exactly when it and the earlier neighbours of each
    /// of its atoms are pairwise disjoint sets.
    pub(super) fn check_conditions(&self) -> Result<(), (usize, Cause)> {
        let words = self.atom_count.div_ceil(64);
        let mut sets = SmallVec::<[u64; 64]>::from_elem(0, (self.atom_count + 2) * words);
        let (members, sets) = sets.split_at_mut(words);
        let (near, neighbours) = sets.split_at_mut(words);
        for (index, block) in self.blocks().enumerate() {
            members.fill(0);
            for &atom in block {
                let (word, bit) = bit(atom);
                if members[word] & bit != 0 {
                    let (block, atom) = (self.block_text(index), self.label(atom));
                    return Err((index, Cause::RepeatedAtom { block, atom }));
                }
                members[word] |= bit;
            }
            near.copy_from_slice(members);
            for &atom in block {
                let own = &mut neighbours[atom.index() * words..][..words];
                for word in 0..words {
                    let both = near[word] & own[word];
                    if both != 0 {
                        let other = Atom((word * 64) as u16 + both.trailing_zeros() as u16);
                        return Err((index, self.short_loop(index, atom, other)));
                    }
                    near[word] |= own[word];
                    own[word] |= members[word];
                }
                let (word, bit) = bit(atom);
                own[word] &= !bit;
            }
        }
        for (index, block) in self.blocks().enumerate().filter(|(_, block)| block.len() < 3) {
            if block.len() == 1 && self.block_count() > 1 {
                return Err((index, Cause::LoneAtom(self.block_text(index))));
            }
            let degree = |atom: &Atom| -> u32 {
                let own = &neighbours[atom.index() * words..][..words];
                own.iter().map(|word| word.count_ones()).sum()
            };
            let other = block.iter().find(|atom| degree(atom) > 1).and_then(|atom| {
                (0..self.block_count()).find(|&at| at != index && self.block(at).contains(atom))
            });
            if let Some(other) = other {
                let cause = Cause::ShortBlock(self.block_text(index), self.block_text(other));
                return Err((index, cause));
            }
        }
        Ok(())
    }

    /// Names the loop that block `last` closes, given that its `atom` has a neighbour `other`
    /// that is in the block too, or next to another of its atoms.
    fn short_loop(&self, last: usize, atom: Atom, other: Atom) -> Cause {
        let shared = |index: usize| {
            self.block(index).iter().filter(|&atom| self.block(last).contains(atom)).count()
        };
        if let Some(twin) = (0..last).find(|&index| shared(index) > 1) {
            return Cause::SharedAtoms(self.block_text(twin), self.block_text(last));
        }
        let spokes = (0..last).filter(|&at| self.block(at).contains(&other) && shared(at) == 1);
        let (here, there): (Vec<_>, Vec<_>) =
            spokes.partition(|&at| self.block(at).contains(&atom));
        let mut blocks: Vec<usize> =
            here.first().into_iter().chain(there.first()).copied().collect();
        blocks.sort_unstable();
        blocks.push(last);
        Cause::LoopOfOrder3(blocks.into_iter().map(|index| self.block_text(index)).collect())
    }
}
