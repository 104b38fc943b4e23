//! Statements and expressions as Cranelift instructions. Every value is a 64-bit integer.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, Function, InstBuilder, MemFlagsData, SigRef, Signature, Value,
};
use cranelift_codegen::isa::TargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::masks::Overlay;
use super::{FINISHED, REPORTED, STOPPED, answer_poll};
use crate::layout::{self, Layout};
use crate::{Expr, MemoId, Reg, SetId, Stmt, TableId, deeper};

/// A pointer and a displacement.
pub(super) type Address = (Value, i32);

#[derive(Clone, Copy)]
enum Operand {
    /// Made anew at each use, so that it takes no register.
    Const(u16),
    /// A comparison, which a branch can use as it is.
    Flag(Value),
    /// The second is the address of the value's row, less the table's offset. It is computed
    /// where the value is, and serves all tables; Cranelift drops it if nothing uses it.
    Number(Value, Value),
}

pub(super) struct Translator<'a> {
    pub(super) builder: FunctionBuilder<'a>,
    pub(super) layout: &'a Layout,
    pub(super) memory: Value,
    hook: Value,
    poll_signature: SigRef,
    regs: Vec<Operand>,
    /// The block after each open search.
    searches: Vec<Block>,
}

/// Accesses can't trap, and need no alignment.
pub(super) fn flags() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}

pub(super) fn translate(
    body: &[Stmt],
    layout: &Layout,
    regs: usize,
    isa: &dyn TargetIsa,
    function: &mut Function,
    context: &mut FunctionBuilderContext,
) {
    // Routines and `answer_poll` both take two words and return one.
    let mut signature = Signature::new(isa.default_call_conv());
    signature.params.extend([AbiParam::new(I64); 2]);
    signature.returns.push(AbiParam::new(I64));
    function.signature = signature.clone();
    let mut builder = FunctionBuilder::new(function, context);
    let poll_signature = builder.import_signature(signature);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let (memory, hook) = (builder.block_params(entry)[0], builder.block_params(entry)[1]);
    let regs = vec![Operand::Const(0); regs];
    let mut translator =
        Translator { builder, layout, memory, hook, poll_signature, regs, searches: Vec::new() };
    translator.block(body);
    translator.exit(FINISHED);
    translator.builder.seal_all_blocks();
    translator.builder.finalize(isa.frontend_config());
}

impl Translator<'_> {
    pub(super) fn constant(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    pub(super) fn value(&mut self, reg: Reg) -> Value {
        match self.regs[reg.0 as usize] {
            Operand::Const(value) => self.constant(value.into()),
            Operand::Flag(flag) => self.builder.ins().uextend(I64, flag),
            Operand::Number(value, _) => value,
        }
    }

    /// The register's value, if it is a constant.
    pub(super) fn known(&self, reg: Reg) -> Option<u16> {
        match self.regs[reg.0 as usize] {
            Operand::Const(value) => Some(value),
            Operand::Flag(_) | Operand::Number(..) => None,
        }
    }

    /// Something that is zero exactly when the register is.
    pub(super) fn truth(&mut self, reg: Reg) -> Value {
        match self.regs[reg.0 as usize] {
            Operand::Flag(flag) => flag,
            _ => self.value(reg),
        }
    }

    pub(super) fn define(&mut self, reg: Reg, value: Value) {
        let row = self.scaled(self.memory, value, self.layout.row_bytes());
        self.regs[reg.0 as usize] = Operand::Number(value, row);
    }

    /// `base + index * scale`, for a scale that is a power of two.
    pub(super) fn scaled(&mut self, base: Value, mut index: Value, scale: usize) -> Value {
        if scale > 1 {
            index = self.builder.ins().ishl_imm_u(index, i64::from(scale.ilog2()));
        }
        self.builder.ins().iadd(base, index)
    }

    pub(super) fn address(&mut self, base: Value, offset: usize) -> Address {
        // Callers add small displacements of their own.
        if offset < 1 << 30 {
            (base, offset as i32)
        } else {
            (self.builder.ins().iadd_imm_u(base, offset as i64), 0)
        }
    }

    pub(super) fn row(&mut self, table: TableId, row: Reg) -> Address {
        let (offset, row_bytes) = (self.layout.table(table), self.layout.row_bytes());
        match self.regs[row.0 as usize] {
            Operand::Number(_, row) => self.address(row, offset),
            Operand::Const(_) | Operand::Flag(_) => self.row_of(offset, row, row_bytes),
        }
    }

    fn entry(&mut self, table: TableId, row: Reg, column: Reg) -> Address {
        let (row, offset) = self.row(table, row);
        let column = self.value(column);
        (self.scaled(row, column, self.layout.entry_bytes), offset)
    }

    pub(super) fn set_row(&mut self, set: SetId, row: Reg) -> Address {
        self.row_of(self.layout.set(set), row, self.layout.stride / 8)
    }

    /// A row of `row_bytes` in the table at `offset`.
    pub(super) fn row_of(&mut self, offset: usize, row: Reg, row_bytes: usize) -> Address {
        if let Some(row) = self.known(row) {
            return self.address(self.memory, offset + usize::from(row) * row_bytes);
        }
        let row = self.value(row);
        let row = self.scaled(self.memory, row, row_bytes);
        self.address(row, offset)
    }

    pub(super) fn load(&mut self, (base, offset): Address) -> Value {
        self.builder.ins().load(I64, flags(), base, offset)
    }

    pub(super) fn store(&mut self, (base, offset): Address, word: Value) {
        self.builder.ins().store(flags(), word, base, offset);
    }

    pub(super) fn header(&self, offset: usize) -> Address {
        (self.memory, offset as i32)
    }

    /// The word that holds a bit. Shifts by the bit's number wrap at 64 by themselves.
    fn word_of(&mut self, (base, offset): Address, bit: Value) -> Address {
        let word = self.builder.ins().ushr_imm_u(bit, 6);
        (self.scaled(base, word, 8), offset)
    }

    fn bit(&mut self, bits: Address, bit: Value) -> Value {
        let at = self.word_of(bits, bit);
        let word = self.load(at);
        let shifted = self.builder.ins().ushr(word, bit);
        self.builder.ins().band_imm_u(shifted, 1)
    }

    /// Writes a bit, as `value` (0 or 1) or else as 1.
    fn set_bit(&mut self, bits: Address, bit: Value, value: Option<Value>) {
        let at = self.word_of(bits, bit);
        let mut word = self.load(at);
        let one = self.constant(1);
        let mut set = self.builder.ins().ishl(one, bit);
        if let Some(value) = value {
            word = self.builder.ins().band_not(word, set);
            set = self.builder.ins().ishl(value, bit);
        }
        let word = self.builder.ins().bor(word, set);
        self.store(at, word);
    }

    /// For a memo of bits, their start and the key's bit; else the key's slot and its tag.
    fn slot(&mut self, memo: MemoId, key: &[Reg]) -> (bool, Address, Value) {
        let (shape, range) = self.layout.memo(memo);
        let mut digits = key.iter();
        let mut key = match digits.next() {
            Some(&first) => self.value(first),
            None => self.constant(0),
        };
        for &digit in digits {
            let (shifted, digit) =
                (self.builder.ins().imul_imm_u(key, self.layout.size as i64), self.value(digit));
            key = self.builder.ins().iadd(shifted, digit);
        }
        let Some(bits) = shape.slot_bits else {
            let bit = self.builder.ins().band_imm_u(key, 8 * range.len() as i64 - 1);
            return (true, self.address(self.memory, range.start), bit);
        };
        let tag = self.builder.ins().iadd_imm_u(key, 1);
        let hash = self.builder.ins().imul_imm_s(tag, layout::HASH as i64);
        let slot = self.builder.ins().ushr_imm_u(hash, i64::from(64 - bits));
        let slot = self.scaled(self.memory, slot, 8);
        (false, self.address(slot, range.start), tag)
    }

    fn equal(&mut self, reg: Reg, a: Value, b: Value) {
        self.regs[reg.0 as usize] = Operand::Flag(self.builder.ins().icmp(IntCC::Equal, a, b));
    }

    fn assign(&mut self, reg: Reg, expr: &Expr) {
        let value = match *expr {
            Expr::Const(value) => return self.regs[reg.0 as usize] = Operand::Const(value),
            Expr::Param(index) => self.load(self.header(layout::FIRST_PARAM + 8 * index as usize)),
            Expr::Flip(a) => {
                let a = self.value(a);
                self.builder.ins().bxor_imm_u(a, 1)
            }
            Expr::Equal(a, b) | Expr::And(a, b) | Expr::Or(a, b) => {
                let (a, b) = (self.value(a), self.value(b));
                match expr {
                    Expr::And(..) => self.builder.ins().band(a, b),
                    Expr::Or(..) => self.builder.ins().bor(a, b),
                    _ => return self.equal(reg, a, b),
                }
            }
            Expr::Lookup { table, row, column } => {
                match (self.entry(table, row, column), self.layout.entry_bytes) {
                    ((base, offset), 1) => self.builder.ins().uload8(I64, flags(), base, offset),
                    ((base, offset), _) => self.builder.ins().uload16(I64, flags(), base, offset),
                }
            }
            Expr::Member(set, row, member) => {
                let (bits, member) = (self.set_row(set, row), self.value(member));
                self.bit(bits, member)
            }
            Expr::Piece(row, column, piece) => self.piece(row, column, piece),
            Expr::Recall(memo, ref key) => match self.slot(memo, key) {
                (true, bits, bit) => self.bit(bits, bit),
                (false, slot, tag) => {
                    let stored = self.load(slot);
                    return self.equal(reg, stored, tag);
                }
            },
        };
        self.define(reg, value);
    }

    /// Goes on in a new block if `condition` has the truth value `wanted`, and else to `otherwise`.
    pub(super) fn proceed_if(&mut self, condition: Value, wanted: bool, otherwise: Block) {
        let next = self.builder.create_block();
        let (yes, no) = if wanted { (next, otherwise) } else { (otherwise, next) };
        self.builder.ins().brif(condition, yes, &[], no, &[]);
        self.builder.switch_to_block(next);
    }

    /// Jumps to a block and goes on there.
    pub(super) fn enter(&mut self, block: Block, arguments: &[BlockArg]) {
        self.builder.ins().jump(block, arguments);
        self.builder.switch_to_block(block);
    }

    fn exit(&mut self, code: i64) {
        let code = self.constant(code);
        self.builder.ins().return_(&[code]);
    }

    /// After a jump or return, takes whatever follows into a block that nothing reaches.
    fn unreachable(&mut self) {
        let block = self.builder.create_block();
        self.builder.switch_to_block(block);
    }

    fn cold(&mut self) {
        if let Some(block) = self.builder.current_block() {
            self.builder.set_cold_block(block);
        }
    }

    fn write_outputs(&mut self, regs: &[Reg]) {
        for (index, &reg) in regs.iter().enumerate() {
            let value = self.value(reg);
            let (base, offset) = self.address(self.memory, self.layout.outputs + 2 * index);
            self.builder.ins().istore16(flags(), value, base, offset);
        }
    }

    fn poll(&mut self, regs: &[Reg]) {
        let after = self.builder.create_block();
        let (count, next) =
            (self.load(self.header(layout::COUNT)), self.load(self.header(layout::NEXT_POLL)));
        let due = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, count, next);
        self.proceed_if(due, true, after);
        self.cold();
        self.write_outputs(regs);
        let callee = self.constant((answer_poll as *const ()).expose_provenance() as i64);
        let len = self.constant(regs.len() as i64);
        let call = self.builder.ins().call_indirect(self.poll_signature, callee, &[self.hook, len]);
        self.proceed_if(self.builder.inst_results(call)[0], true, after);
        self.cold();
        self.exit(STOPPED);
        self.builder.switch_to_block(after);
    }

    fn search(&mut self, reg: Reg, body: &[Stmt]) {
        let after = self.builder.create_block();
        let found = self.builder.append_block_param(after, I64);
        self.searches.push(after);
        self.block(body);
        self.searches.pop();
        let no = self.constant(0);
        self.enter(after, &[no.into()]);
        self.define(reg, found);
    }

    /// Translates a body. Its guards lead to where the builder stands afterwards.
    pub(super) fn block(&mut self, body: &[Stmt]) {
        let end = self.builder.create_block();
        deeper(|| body.iter().for_each(|stmt| self.stmt(stmt, end)));
        self.enter(end, &[]);
    }

    fn stmt(&mut self, stmt: &Stmt, end: Block) {
        match *stmt {
            Stmt::Let(reg, ref expr) => self.assign(reg, expr),
            Stmt::Guard(reg, wanted) => {
                let condition = self.truth(reg);
                self.proceed_if(condition, wanted, end);
            }
            Stmt::Block(ref body) => self.block(body),
            Stmt::For(ref each) => self.each(each),
            Stmt::Search(reg, ref body) => self.search(reg, body),
            Stmt::Found => {
                let yes = self.constant(1);
                let after = *self.searches.last().expect("validated: inside a search");
                self.builder.ins().jump(after, &[yes.into()]);
                self.unreachable();
            }
            Stmt::Report(ref regs) => {
                let report = self.builder.create_block();
                self.enter(report, &[]);
                self.cold();
                self.write_outputs(regs);
                self.exit(REPORTED + regs.len() as i64);
                self.unreachable();
            }
            Stmt::Store(table, row, column, value) => {
                let ((base, offset), value) = (self.entry(table, row, column), self.value(value));
                match self.layout.entry_bytes {
                    1 => self.builder.ins().istore8(flags(), value, base, offset),
                    _ => self.builder.ins().istore16(flags(), value, base, offset),
                };
            }
            Stmt::Mark(set, row, member, value) => {
                let (bits, member, value) =
                    (self.set_row(set, row), self.value(member), self.truth(value));
                let value = self.builder.ins().icmp_imm_u(IntCC::NotEqual, value, 0);
                let value = self.builder.ins().uextend(I64, value);
                self.set_bit(bits, member, Some(value));
            }
            Stmt::StoreRow { table, row, column, ref steps, value } => {
                self.store_row((table, row), column, steps, value)
            }
            Stmt::Clear(set, row) => self.clear(set, row),
            Stmt::Transpose(target, source) => self.transpose(target, source),
            Stmt::Include(set, row, ref values) => self.include(set, row, values),
            Stmt::Encode { target, values, masks, twice } => {
                self.encode(target, values, masks, twice)
            }
            Stmt::CopyMasks(target, source) => self.copy_masks(target, source),
            Stmt::Differences(set, row, rows) => self.differences(set, row, rows),
            Stmt::Overlay { target, source, weights, ref rows, from } => {
                self.overlay(Overlay { target, source, weights, rows }, from)
            }
            Stmt::Remember(memo, ref key) => match self.slot(memo, key) {
                (true, bits, bit) => self.set_bit(bits, bit, None),
                (false, slot, tag) => self.store(slot, tag),
            },
            Stmt::Poll(ref regs) => self.poll(regs),
        }
    }
}
