//! Filters as 128-bit vector code: 16 values of the loop's variable at a time.
//!
//! A lookup whose row is fixed is a plain load if its column is the variable or its complement, and
//! else a byte shuffle of each 16 entries of the row. A lookup whose row varies is gathered lane by
//! lane.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I32, I64};
use cranelift_codegen::ir::{
    Endianness, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Type, Value,
};
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;

use super::host_has_vectors;
use super::scalar::{Address, Translator, flags};
use crate::{Expr, Filter, Reg, TableId, layout};

const LANES: usize = 16;

/// Up to this many instructions, the vectors of a small size are tested without a loop.
const UNROLLED_INSTRUCTIONS: usize = 400;

#[derive(Clone, Copy)]
enum Lanes {
    Numbers(Value),
    /// The loop's variable with its lowest bit flipped.
    Neighbours,
    /// Truth values as all zeros or all ones, or with the flag their opposites.
    Mask(Value, bool),
}

/// The code for one vector of values.
struct Chunk<'a, 'b> {
    scalar: &'a mut Translator<'b>,
    var: Reg,
    /// The value of the first lane: a number known at run time, plus a constant.
    first: (Option<Value>, usize),
    varying: FxHashMap<Reg, Lanes>,
    fixed: &'a mut Fixed,
}

/// The vectors that are the same for all values.
#[derive(Default)]
struct Fixed {
    /// Registers, copied to every lane.
    splats: FxHashMap<Reg, Value>,
    /// Rows of tables, as [`Chunk::shuffle`] needs them.
    rows: FxHashMap<(TableId, Reg), Vec<Value>>,
}

impl Translator<'_> {
    /// The mask of those of the 64 values from `first` on that pass. Bits past the size are arbitrary.
    pub(super) fn filter(&mut self, var: Reg, filter: &Filter, first: Option<Value>) -> Value {
        let mut fixed = Fixed::default();
        let mut chunk = |this: &mut Self, first| {
            Chunk { scalar: this, var, first, varying: FxHashMap::default(), fixed: &mut fixed }
                .mask(filter)
        };
        if first.is_none() && self.is_unrolled(&filter.steps) {
            let mut mask = chunk(self, (None, 0));
            for offset in (LANES..self.layout.size).step_by(LANES) {
                let bits = chunk(self, (None, offset));
                let bits = self.builder.ins().ishl_imm_u(bits, offset as i64);
                mask = self.builder.ins().bor(mask, bits);
            }
            return mask;
        }

        let zero = self.constant(0);
        let first = first.unwrap_or(zero);
        let size = self.load(self.header(layout::SIZE));
        let end = self.builder.ins().iadd_imm_u(first, 64);
        let end = self.builder.ins().umin(end, size);
        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        let [at, mask] = [(); 2].map(|()| self.builder.append_block_param(head, I64));
        self.enter(head, &[first.into(), zero.into()]);
        let bits = chunk(self, (Some(at), 0));
        let bits = self.builder.ins().ishl(bits, at);
        let mask = self.builder.ins().bor(mask, bits);
        let next = self.builder.ins().iadd_imm_u(at, LANES as i64);
        let more = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
        self.builder.ins().brif(more, head, &[next.into(), mask.into()], after, &[]);
        self.builder.switch_to_block(after);
        mask
    }

    pub(super) fn store_row(
        &mut self,
        (table, row): (TableId, Reg),
        var: Reg,
        steps: &[(Reg, Expr)],
        value: Reg,
    ) {
        let size = self.load(self.header(layout::SIZE));
        self.count(size);
        let (row, offset) = self.row(table, row);
        let fixed = &mut Fixed::default();
        let mut store = |this: &mut Self, first: (Option<Value>, usize)| {
            let mut chunk =
                Chunk { scalar: this, var, first, varying: FxHashMap::default(), fixed };
            for (reg, expr) in steps {
                let lanes = chunk.expr(expr);
                chunk.varying.insert(*reg, lanes);
            }
            let entries = chunk.numbers(value);
            let at = first.0.map_or(row, |first| this.builder.ins().iadd(row, first));
            this.builder.ins().store(flags(), entries, at, offset + first.1 as i32);
        };
        if self.layout.stride == 64 && self.is_unrolled(steps) {
            (0..self.layout.size).step_by(LANES).for_each(|start| store(self, (None, start)));
        } else {
            self.counted(None, LANES as i64, |this, first| store(this, (Some(first), 0)));
        }
    }

    fn is_unrolled(&self, steps: &[(Reg, Expr)]) -> bool {
        steps.len() * 5 * (self.layout.size / LANES).pow(2) <= UNROLLED_INSTRUCTIONS
    }

    fn bytes(&mut self, bytes: [u8; LANES]) -> Value {
        let constant = self.builder.func.dfg.constants.insert(bytes.as_slice().into());
        self.builder.ins().vconst(I8X16, constant)
    }

    /// The same bytes as a vector of another type.
    pub(super) fn reinterpret(&mut self, kind: Type, vector: Value) -> Value {
        let order = MemFlagsData::new().with_endianness(Endianness::Little);
        self.builder.ins().bitcast(kind, order, vector)
    }

    /// The bytes of two vectors, each lane taking the one of their 32 that `source` says.
    pub(super) fn permute(
        &mut self,
        one: Value,
        other: Value,
        source: impl Fn(usize) -> usize,
    ) -> Value {
        let lanes: [u8; LANES] = std::array::from_fn(|lane| source(lane) as u8);
        let lanes = self.builder.func.dfg.immediates.push(lanes.as_slice().into());
        self.builder.ins().shuffle(one, other, lanes)
    }

    /// Exchanges each even one of a vector's parts of so many bytes with the next.
    pub(super) fn exchange_neighbours(&mut self, vector: Value, bytes: usize) -> Value {
        self.permute(vector, vector, |lane| lane ^ bytes)
    }

    fn splat(&mut self, value: Value) -> Value {
        let byte = self.builder.ins().ireduce(I8, value);
        self.builder.ins().splat(I8X16, byte)
    }
}

impl Chunk<'_, '_> {
    fn mask(mut self, filter: &Filter) -> Value {
        for (index, (reg, expr)) in filter.steps.iter().enumerate() {
            if let (&Expr::Lookup { table, row, column }, &[(tested, wanted)]) =
                (expr, &filter.wanted[..])
                && filter.rare
                && tested == *reg
                && index + 1 == filter.steps.len()
                && self.varies(row)
            {
                return self.any_entry(table, row, column, wanted);
            }
            let lanes = self.expr(expr);
            self.varying.insert(*reg, lanes);
        }
        let mut passed = None;
        for &(reg, wanted) in &filter.wanted {
            let (mask, opposite) = self.truth(reg);
            let test = (mask, opposite == wanted);
            passed = Some(passed.map_or(test, |so_far| self.both(so_far, test)));
        }
        let Some((mask, opposite)) = passed else { return self.scalar.constant(0xFFFF) };
        let bits = self.scalar.builder.ins().vhigh_bits(I64, mask);
        if opposite { self.scalar.builder.ins().bxor_imm_u(bits, 0xFFFF) } else { bits }
    }

    fn varies(&self, reg: Reg) -> bool {
        reg == self.var || self.varying.contains_key(&reg)
    }

    fn numbers(&mut self, reg: Reg) -> Value {
        let scalar = &mut *self.scalar;
        match self.varying.get(&reg) {
            Some(&Lanes::Numbers(numbers)) => numbers,
            Some(Lanes::Neighbours) => {
                let values = self.numbers(self.var);
                self.scalar.exchange_neighbours(values, 1)
            }
            Some(&Lanes::Mask(mask, opposite)) => {
                let ones = scalar.bytes([1; LANES]);
                if opposite {
                    scalar.builder.ins().band_not(ones, mask)
                } else {
                    scalar.builder.ins().band(ones, mask)
                }
            }
            None if reg == self.var => {
                let steps = scalar.bytes(std::array::from_fn(|lane| (self.first.1 + lane) as u8));
                let Some(first) = self.first.0 else { return steps };
                let first = scalar.splat(first);
                scalar.builder.ins().iadd(first, steps)
            }
            None => *self.fixed.splats.entry(reg).or_insert_with(|| match scalar.known(reg) {
                Some(value) => scalar.bytes([value as u8; LANES]),
                None => {
                    let value = scalar.value(reg);
                    scalar.splat(value)
                }
            }),
        }
    }

    /// A mask, and whether it marks the lanes where the register is false.
    fn truth(&mut self, reg: Reg) -> (Value, bool) {
        if let Some(&Lanes::Mask(mask, opposite)) = self.varying.get(&reg) {
            return (mask, opposite);
        }
        let (numbers, zero) = (self.numbers(reg), self.scalar.bytes([0; LANES]));
        (self.scalar.builder.ins().icmp(IntCC::Equal, numbers, zero), true)
    }

    /// The conjunction of two truth values, each a mask and whether that is its opposite.
    fn both(&mut self, a: (Value, bool), b: (Value, bool)) -> (Value, bool) {
        let ins = self.scalar.builder.ins();
        match (a.1, b.1) {
            (false, false) => (ins.band(a.0, b.0), false),
            (false, true) => (ins.band_not(a.0, b.0), false),
            (true, false) => (ins.band_not(b.0, a.0), false),
            (true, true) => (ins.bor(a.0, b.0), true),
        }
    }

    fn expr(&mut self, expr: &Expr) -> Lanes {
        let mask = |reg: &Reg| match self.varying.get(reg) {
            Some(&Lanes::Mask(mask, opposite)) => Some((mask, opposite)),
            _ => None,
        };
        match *expr {
            Expr::Const(value) => Lanes::Numbers(self.scalar.bytes([value as u8; LANES])),
            Expr::Flip(a) if a == self.var => Lanes::Neighbours,
            Expr::Flip(a) => match mask(&a) {
                Some((mask, opposite)) => Lanes::Mask(mask, !opposite),
                None => {
                    let (a, ones) = (self.numbers(a), self.scalar.bytes([1; LANES]));
                    Lanes::Numbers(self.scalar.builder.ins().bxor(a, ones))
                }
            },
            Expr::Equal(a, b) => {
                let (a, b) = (self.numbers(a), self.numbers(b));
                Lanes::Mask(self.scalar.builder.ins().icmp(IntCC::Equal, a, b), false)
            }
            Expr::And(a, b) | Expr::Or(a, b) => {
                let or = matches!(expr, Expr::Or(..));
                if let (Some(a), Some(b)) = (mask(&a), mask(&b)) {
                    let (mask, opposite) = self.both((a.0, a.1 != or), (b.0, b.1 != or));
                    return Lanes::Mask(mask, opposite != or);
                }
                let (a, b) = (self.numbers(a), self.numbers(b));
                let ins = self.scalar.builder.ins();
                Lanes::Numbers(if or { ins.bor(a, b) } else { ins.band(a, b) })
            }
            Expr::Lookup { table, row, column } => Lanes::Numbers(if self.varies(row) {
                self.gather(table, row, column)
            } else if column == self.var {
                self.load_row(table, row)
            } else if let Some(Lanes::Neighbours) = self.varying.get(&column) {
                let entries = self.load_row(table, row);
                self.scalar.exchange_neighbours(entries, 1)
            } else {
                self.shuffle(table, row, column)
            }),
            Expr::Param(_) | Expr::Member(..) | Expr::Piece(..) | Expr::Recall(..) => {
                unreachable!("validated: not in a filter")
            }
        }
    }

    fn load_row(&mut self, table: TableId, row: Reg) -> Value {
        let (mut base, offset) = self.scalar.row(table, row);
        if let Some(first) = self.first.0 {
            base = self.scalar.builder.ins().iadd(base, first);
        }
        self.scalar.builder.ins().load(I8X16, flags(), base, offset + self.first.1 as i32)
    }

    /// Looks up each piece of 16 entries by itself. A swizzle gives 0 for a column outside the piece.
    ///
    /// The instruction of x86 gives 0 only for a negative column, and is quicker without the code
    /// that mends this. There each piece is first xored with the one before, so that the results of
    /// all pieces up to a column's own cancel but for the last.
    fn shuffle(&mut self, table: TableId, row: Reg, column: Reg) -> Value {
        let columns = self.numbers(column);
        let scalar = &mut *self.scalar;
        let cancels =
            cfg!(target_arch = "x86_64") && host_has_vectors() && scalar.layout.stride <= 128;
        let pieces = self.fixed.rows.entry((table, row)).or_insert_with(|| {
            let (base, offset) = scalar.row(table, row);
            let load = |start| scalar.builder.ins().load(I8X16, flags(), base, offset + start);
            let mut pieces: Vec<Value> =
                (0..scalar.layout.size as i32).step_by(LANES).map(load).collect();
            for piece in (1..pieces.len()).rev().filter(|_| cancels) {
                pieces[piece] = scalar.builder.ins().bxor(pieces[piece], pieces[piece - 1]);
            }
            pieces
        });
        let (mut within, mut result) = (columns, None);
        let step = scalar.bytes([LANES as u8; LANES]);
        for &piece in &*pieces {
            if result.is_some() {
                within = scalar.builder.ins().isub(within, step);
            }
            let ins = scalar.builder.ins();
            let part =
                if cancels { ins.x86_pshufb(piece, within) } else { ins.swizzle(piece, within) };
            result = Some(result.map_or(part, |so_far| scalar.builder.ins().bxor(so_far, part)));
        }
        result.unwrap_or(columns)
    }

    /// The address of each lane's entry. The indices go through the stack, as loads are cheaper
    /// than extracting lanes.
    fn entries(
        &mut self,
        table: TableId,
        rows: Value,
        columns: Value,
        mut visit: impl FnMut(&mut FunctionBuilder<'_>, u8, Address),
    ) {
        let scalar = &mut *self.scalar;
        let (base, offset) = scalar.address(scalar.memory, scalar.layout.table(table));
        let builder = &mut scalar.builder;
        let slot =
            builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 32, 4));
        let halves = [
            (builder.ins().uwiden_low(rows), builder.ins().uwiden_low(columns)),
            (builder.ins().uwiden_high(rows), builder.ins().uwiden_high(columns)),
        ];
        let indices = builder.ins().stack_addr(I64, slot, 0);
        for ((rows, columns), at) in halves.into_iter().zip([0, 16]) {
            let starts = builder.ins().ishl_imm_u(rows, i64::from(scalar.layout.stride.ilog2()));
            let half = builder.ins().bor(starts, columns);
            builder.ins().store(flags(), half, indices, at);
        }
        for lane in 0..LANES as u8 {
            let index = builder.ins().uload16(I64, flags(), indices, 2 * i32::from(lane));
            let at = builder.ins().iadd(base, index);
            visit(builder, lane, (at, offset));
        }
    }

    fn gather(&mut self, table: TableId, row: Reg, column: Reg) -> Value {
        let (rows, columns) = (self.numbers(row), self.numbers(column));
        let mut result = rows;
        self.entries(table, rows, columns, |builder, lane, (at, offset)| {
            let entry = builder.ins().load(I8, flags(), at, offset);
            result = builder.ins().insertlane(result, entry, lane);
        });
        result
    }

    /// The mask of all lanes if one's entry may have the truth value `wanted`, and else of none.
    /// That spares putting the entries back into a vector.
    fn any_entry(&mut self, table: TableId, row: Reg, column: Reg, wanted: bool) -> Value {
        let (mut rows, mut columns) = (self.numbers(row), self.numbers(column));
        if self.first.0.is_some() || self.first.1 + LANES == self.scalar.layout.size {
            // Lanes past the size repeat the last one, lest they raise false alarms.
            let scalar = &mut *self.scalar;
            let size = scalar.load(scalar.header(layout::SIZE));
            let mut last = scalar.builder.ins().iadd_imm_s(size, -1 - self.first.1 as i64);
            if let Some(first) = self.first.0 {
                last = scalar.builder.ins().isub(last, first);
            }
            let (last, lanes) =
                (scalar.splat(last), scalar.bytes(std::array::from_fn(|lane| lane as u8)));
            let lanes = scalar.builder.ins().umin(lanes, last);
            [rows, columns] =
                [rows, columns].map(|numbers| scalar.builder.ins().swizzle(numbers, lanes));
        }
        let mut all = self.scalar.builder.ins().iconst(I32, if wanted { 0 } else { 0xFF });
        // A word is loaded and combined in one instruction. Tables have spare bytes at their end.
        self.entries(table, rows, columns, |builder, _, (at, offset)| {
            let word = builder.ins().load(I32, flags(), at, offset);
            all = if wanted { builder.ins().bor(all, word) } else { builder.ins().band(all, word) };
        });
        let (every, none) = (self.scalar.constant(0xFFFF), self.scalar.constant(0));
        let builder = &mut self.scalar.builder;
        let low = builder.ins().ireduce(I8, all);
        if wanted {
            builder.ins().select(low, every, none)
        } else {
            builder.ins().select(low, none, every)
        }
    }
}
