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

/// The set in one row of a table of sets, or all other values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetRow {
    /// The table of sets.
    pub set: SetId,
    /// The row.
    pub row: Reg,
    /// Whether the values outside the set are meant.
    pub inverted: bool,
}

impl SetRow {
    /// The members of a row.
    pub fn new(set: SetId, row: Reg) -> Self {
        Self { set, row, inverted: false }
    }
}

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
    /// A hint: the values below this one may be left out.
    pub from: Option<Reg>,
    /// Only the values that are in each of these sets.
    pub sets: Vec<SetRow>,
    /// If this is true, only the first of each run of 64 values, unfiltered.
    pub once: Option<Reg>,
    /// The values that are worth running the body for.
    pub filter: Option<Filter>,
    /// Runs for each value.
    pub body: Vec<Stmt>,
}

impl Loop {
    /// A loop over all values.
    pub fn new(var: Reg, body: Vec<Stmt>) -> Self {
        Self { var, from: None, sets: Vec::new(), once: None, filter: None, body }
    }
}

/// A step of a routine.
///
/// Those that write a whole row may also write its columns past the run's size.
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
    /// Writes a whole row of a table, 16 columns at a time. It counts as a loop, and needs a size
    /// of at most 256.
    StoreRow {
        /// The table, which `steps` must not read.
        table: TableId,
        /// The row.
        row: Reg,
        /// Takes each column in turn.
        column: Reg,
        /// A computation like a filter's.
        steps: Vec<(Reg, Expr)>,
        /// The entry for the column.
        value: Reg,
    },
    /// Empties a row of sets.
    Clear(SetId, Reg),
    /// Adds to a row of sets all values that a loop would run for, 64 at a time. The loop has no
    /// body, start or `once`. Its filter is no hint here, but exact.
    Include(SetId, Reg, Loop),
    /// Writes the first table of sets with the second, its rows and columns exchanged. It counts as
    /// a loop.
    Transpose(SetId, SetId),
    /// Writes a row of masks with the mask of each value in a table's row.
    Encode {
        /// The row that is written.
        target: MaskRow,
        /// The table and row with the values.
        values: (TableId, Reg),
        /// Each value's mask.
        masks: MaskRow,
        /// Whether to write each mask again with the lowest bits of its row and column flipped.
        twice: bool,
    },
    /// Writes the first row of masks with the second.
    CopyMasks(MaskRow, MaskRow),
    /// Writes a row of sets with the columns where two rows of masks differ.
    Differences(SetId, Reg, [MaskRow; 2]),
    /// One row of a product of matrices, with "and" for times and "or" for plus: adds each of some
    /// rows of masks to a row, after an "and" with that row's weight. It counts as a loop.
    Overlay {
        /// The row that grows, which is none of those that are read.
        target: MaskRow,
        /// The table whose rows are added.
        source: MaskId,
        /// The weight of each of those, in the column of its number.
        weights: MaskRow,
        /// Only the rows that are in each of these sets.
        rows: Vec<SetRow>,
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
