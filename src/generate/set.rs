//! Small sets of atoms or of blocks.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

type Word = u128;

/// A set of numbers below [`Set::CAPACITY`]. As an iterator it gives them up in ascending order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Set(Word);

impl Set {
    pub(crate) const CAPACITY: usize = Word::BITS as usize;
    pub(crate) const EMPTY: Self = Self(0);

    pub(crate) fn of(member: usize) -> Self {
        // A lookup is quicker than a shift across two machine words.
        static SINGLES: [Word; Set::CAPACITY] = {
            let mut singles = [1; Set::CAPACITY];
            let mut member = 0;
            while member < Set::CAPACITY {
                singles[member] <<= member;
                member += 1;
            }
            singles
        };
        Self(SINGLES[member])
    }

    pub(crate) fn below(end: usize) -> Self {
        Self(if end < Self::CAPACITY { Self::of(end).0 - 1 } else { Word::MAX })
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn contains(self, member: usize) -> bool {
        self.meets(Self::of(member))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The set of the least member alone, or the empty set.
    pub(crate) fn least(self) -> Self {
        Self(self.0 & self.0.wrapping_neg())
    }

    pub(crate) fn filtered(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        self.union_of(|member| if keep(member) { Self::of(member) } else { Self::EMPTY })
    }

    /// The union of a set for each member.
    pub(crate) fn union_of(self, mut set: impl FnMut(usize) -> Self) -> Self {
        self.fold(Self::EMPTY, |union, member| union | set(member))
    }
}

impl Iterator for Set {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let least = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(least)
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<Members: IntoIterator<Item = usize>>(members: Members) -> Self {
        members.into_iter().fold(Self::EMPTY, |set, member| set | Self::of(member))
    }
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident $word:expr;)*) => {$(
        impl $op for Set {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self($word(self.0, other.0))
            }
        }
        impl $assign for Set {
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    )*};
}

operators! {
    BitAnd bitand BitAndAssign bitand_assign Word::bitand;
    BitOr bitor BitOrAssign bitor_assign Word::bitor;
    Sub sub SubAssign sub_assign |kept: Word, dropped: Word| kept & !dropped;
}
