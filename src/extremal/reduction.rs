//! The pieces that can be taken from a diagram, and which of them every diagram of a type has.

use super::Type;
use crate::generate::{Draft, Set};

/// A few atoms with all their blocks. The other atoms of those blocks are the piece's ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// An atom of rank 1.
    RankOne,
    /// An atom of rank 2, where none has rank 1.
    RankTwo,
    /// Two atoms of rank 2 in one block, where none has rank 1.
    Pair,
    /// An atom of rank 3 and one of rank 2 from each of two of its blocks, where there is neither
    /// an atom of rank 1 nor a pair.
    Fork,
    /// A block, where all atoms have rank 3 or more.
    Block,
}

/// A piece's blocks. Its atoms are numbered with the ports first.
pub(super) struct Pattern {
    pub(super) blocks: &'static [[usize; 3]],
    /// The least rank of each port in the whole diagram.
    pub(super) port_ranks: &'static [usize],
    pub(super) inner_atoms: usize,
    /// The least rank of any atom in the whole diagram.
    pub(super) min_rank: usize,
    /// Pairs of ports that a symmetry of the piece lets us take in ascending order.
    pub(super) ascending: &'static [(usize, usize)],
}

impl Piece {
    pub(super) fn pattern(self) -> Pattern {
        const SIDES: &[(usize, usize)] = &[(0, 1), (2, 3), (0, 2)];
        let pattern = |blocks, port_ranks, inner_atoms, min_rank, ascending| Pattern {
            blocks,
            port_ranks,
            inner_atoms,
            min_rank,
            ascending,
        };
        match self {
            Self::RankOne => pattern(&[[0, 1, 2]], &[1; 2], 1, 1, &[(0, 1)]),
            Self::RankTwo => pattern(&[[0, 1, 4], [2, 3, 4]], &[2; 4], 1, 2, SIDES),
            Self::Pair => pattern(&[[0, 1, 5], [2, 3, 6], [4, 5, 6]], &[2; 5], 2, 2, SIDES),
            Self::Fork => pattern(
                &[[0, 1, 8], [2, 3, 9], [4, 5, 10], [6, 8, 10], [7, 9, 10]],
                &[3, 3, 3, 3, 2, 2, 3, 3],
                3,
                2,
                &[(0, 1), (2, 3), (0, 2), (4, 5)],
            ),
            Self::Block => pattern(&[[0, 1, 2]], &[3; 3], 0, 3, &[(0, 1), (1, 2)]),
        }
    }

    /// The types that are left when this piece is taken from a diagram of type `whole`.
    ///
    /// A port is in one block of the piece, so it vanishes with it only if its rank is 1.
    pub(super) fn remainders(self, whole: Type) -> impl Iterator<Item = Type> {
        let pattern = self.pattern();
        let may_vanish = pattern.port_ranks.iter().filter(|&&rank| rank == 1).count();
        (0..=may_vanish).filter_map(move |vanished| {
            let atoms = whole.atoms.checked_sub(pattern.inner_atoms + vanished)?;
            Some(Type { atoms, blocks: whole.blocks.checked_sub(pattern.blocks.len())? })
        })
    }

    /// Lists the blocks of each piece of this kind in a diagram with the pattern's least rank.
    pub(super) fn find(self, draft: &Draft, found: &mut Vec<Set>) {
        found.clear();
        let of_rank = |rank| draft.atoms().filtered(|atom| draft.rank(atom) == rank);
        // Each two of `ends` that share a block with `middle`, with all their blocks.
        let pairs = |ends: Set, middle: Set, found: &mut Vec<Set>| {
            let mut ends = ends;
            while let Some(one) = ends.next() {
                found.extend(ends.map(|other| draft.holders(one) | draft.holders(other) | middle));
            }
        };
        match self {
            Self::RankOne => found.extend(draft.holders_of(draft.free_atoms()).map(Set::of)),
            Self::RankTwo => found.extend(of_rank(2).map(|atom| draft.holders(atom))),
            Self::Block => found.extend(draft.blocks().map(Set::of)),
            Self::Pair => {
                let twos = of_rank(2);
                draft.blocks().for_each(|at| pairs(draft.members(at) & twos, Set::EMPTY, found));
            }
            Self::Fork => {
                Self::Pair.find(draft, found);
                if !found.is_empty() {
                    return found.clear();
                }
                let twos = of_rank(2);
                for atom in of_rank(3) {
                    pairs(draft.ball(Set::of(atom), 1) & twos, draft.holders(atom), found);
                }
            }
        }
    }
}

/// The ways to reduce a type: each diagram of the type has exactly one kind of piece from each.
///
/// The inequalities come from counting the pairs of an atom and a block that holds it, as in
/// Section 2 of the paper.
pub(super) fn ways(Type { atoms, blocks }: Type) -> Vec<&'static [Piece]> {
    use Piece::{Block, Fork, Pair, RankOne, RankTwo};
    let ways: [(bool, &[Piece]); 5] = [
        (2 * atoms > 3 * blocks, &[RankOne]),
        (6 * atoms > 7 * blocks, &[RankOne, Pair]),
        (14 * atoms > 15 * blocks, &[RankOne, Pair, Fork]),
        (atoms > blocks, &[RankOne, RankTwo]),
        (true, &[RankOne, RankTwo, Block]),
    ];
    ways.into_iter().filter(|way| way.0).map(|way| way.1).collect()
}
