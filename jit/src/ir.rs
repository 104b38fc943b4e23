//! The IR: structured loops over small integers, with lookups and guards.
//!
//! Values run from 0 to the run's size. The truth values are 0 and 1, and any value but 0
//! counts as true.

/// The number of parameters that a [`Run`](crate::Run) has.
pub const PARAMS: usize = 16;

/// A value, defined once in its routine and visible to the end of the enclosing body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reg(pub u32);

/// A square table of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TableId(pub u32);

/// A square table of bits: each row is a set of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(pub u32);

/// A square table of 32-bit masks, for programs of a size up to 256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaskId(pub u32);

/// A row of a table of masks.
pub type MaskRow = (MaskId, Reg);

/// The bits in a piece of a mask: as many as any value can hold.
pub const PIECE_BITS: usize = 6;
/// The pieces of a mask.
pub const PIECES: usize = 32 / PIECE_BITS;

/// A store of remembered keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MemoId(pub u32);

/// The shape of a store of keys, each a tuple of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memo {
    /// The number of values in a key.
    pub key_len: usize,
    /// With `None` there is a bit for every key. With `Some(b)` there are 2^b slots, and a key
    /// evicts the one that hashes to its slot.
    pub slot_bits: Option<u32>,
}

/// A computation without side effects.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A constant.
    Const(u16),
    /// A parameter of the run.
    Param(u32),
    /// The value with its lowest bit flipped.
    Flip(Reg),
    /// Whether two values are equal.
    Equal(Reg, Reg),
    /// Bitwise and.
    And(Reg, Reg),
    /// Bitwise or.
    Or(Reg, Reg),
    /// An entry of a table.
    Lookup {
        /// The table.
        table: TableId,
        /// Best the operand that changes less often: its address is computed once.
        row: Reg,
        /// The other operand.
        column: Reg,
    },
    /// Whether the set in a row holds a value.
    Member(SetId, Reg, Reg),
    /// A piece of the mask in a row and column, counted from the lowest bits.
    Piece(MaskRow, Reg, usize),
    /// Whether a key is remembered.
    Recall(MemoId, Vec<Reg>),
}

impl Expr {
    /// Visits the registers that the expression reads.
    pub fn operands(&self, mut visit: impl FnMut(Reg)) {
        match *self {
            Self::Const(_) | Self::Param(_) => {}
            Self::Flip(a) => visit(a),
            Self::Equal(a, b)
            | Self::And(a, b)
            | Self::Or(a, b)
            | Self::Lookup { row: a, column: b, .. }
            | Self::Piece((_, a), b, _)
            | Self::Member(_, a, b) => [a, b].into_iter().for_each(visit),
            Self::Recall(_, ref key) => key.iter().copied().for_each(visit),
        }
    }
}

/// A test of a loop's values, made for 16 of them at a time.
///
/// It is a hint: the loop may skip the values that fail it, and does where the CPU can. It sees
/// the tables as they are before each run of 64 values, and needs a size of at most 256.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filter {
    /// The computation, without parameters, sets, masks or memos. The loop's body can't see it.
    pub steps: Vec<(Reg, Expr)>,
    /// A value passes if each register has the truth value beside it.
    pub wanted: Vec<(Reg, bool)>,
    /// Values hardly ever pass, so that the loop may as well run for all 16 when one does.
    pub rare: bool,
}

/// A loop over values, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    /// Takes each value in turn.
    pub var: Reg,
    /// Only the values that are in each of these rows.
    pub sets: Vec<(SetId, Reg)>,
    /// If this is true, only the first of each run of 64 values, unfiltered.
    pub once: Option<Reg>,
    /// The values that are worth running the body for.
    pub filter: Option<Filter>,
    /// Runs for each value.
    pub body: Vec<Stmt>,
}

/// A step of a routine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stmt {
    /// Defines a register.
    Let(Reg, Expr),
    /// Leaves the enclosing body unless the register has this truth value.
    Guard(Reg, bool),
    /// A body of its own, which bounds the guards in it.
    Block(Vec<Stmt>),
    /// A loop.
    For(Loop),
    /// Runs a body, and defines the register as whether it reached [`Stmt::Found`].
    Search(Reg, Vec<Stmt>),
    /// Ends the innermost search.
    Found,
    /// Ends the routine with these values.
    Report(Vec<Reg>),
    /// Writes a table's entry: row, column, value.
    Store(TableId, Reg, Reg, Reg),
    /// Writes a set's bit: row, member, truth value.
    Mark(SetId, Reg, Reg, Reg),
    /// Writes the first mask, given by row and column, with the second.
    CopyMask((MaskRow, Reg), (MaskRow, Reg)),
    /// Adds to each mask of a row the bits that the same column of another row shares with one
    /// fixed mask. It counts as a loop, and may also write the columns past the run's size.
    Overlay {
        /// The row that grows.
        target: MaskRow,
        /// The row that is read.
        source: MaskRow,
        /// The fixed mask.
        with: (MaskRow, Reg),
        /// The columns before this may be left out.
        from: Reg,
    },
    /// Remembers a key.
    Remember(MemoId, Vec<Reg>),
    /// If enough values were tried since the last time, shows these to the caller, who may stop
    /// the routine.
    Poll(Vec<Reg>),
}

/// Routines that share tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// The greatest size of a run: a multiple of 16, up to 32,768.
    pub size: usize,
    /// The number of tables.
    pub tables: usize,
    /// The number of tables of sets.
    pub sets: usize,
    /// The number of tables of masks.
    pub masks: usize,
    /// The stores of remembered keys.
    pub memos: Vec<Memo>,
    /// The routines, which are called by their index.
    pub routines: Vec<Vec<Stmt>>,
}
