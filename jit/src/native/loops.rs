//! Loops as Cranelift blocks: a counter for all values, or else a walk over the bits of a mask.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value};

use super::host_has_vectors;
use super::scalar::{Address, Translator};
use super::union::Union;
use crate::{Loop, Reg, SetId, SetRow, layout};

impl Translator<'_> {
    pub(super) fn each(&mut self, each: &Loop) {
        if each.sets.is_empty() && each.once.is_none() && each.filter.is_none() {
            let size = self.load(self.header(layout::SIZE));
            self.count(size);
            let from = each.from.map(|from| {
                // The loop runs at least once, and must not leave the run's values.
                let (from, last) = (self.value(from), self.builder.ins().iadd_imm_s(size, -1));
                self.builder.ins().umin(from, last)
            });
            self.counted(from, 1, |this, value| {
                this.define(each.var, value);
                this.block(&each.body);
            });
        } else {
            self.words(|this, first| this.masked(each, first));
        }
    }

    pub(super) fn count(&mut self, values: Value) {
        let count = self.load(self.header(layout::COUNT));
        let count = self.builder.ins().iadd(count, values);
        self.store(self.header(layout::COUNT), count);
    }

    /// Runs `body` for `start` or 0, and then for each `step` more that is below the size.
    pub(super) fn counted(
        &mut self,
        start: Option<Value>,
        step: i64,
        body: impl FnOnce(&mut Self, Value),
    ) {
        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        let value = self.builder.append_block_param(head, I64);
        let start = start.unwrap_or_else(|| self.constant(0));
        self.enter(head, &[start.into()]);
        body(self, value);
        let next = self.builder.ins().iadd_imm_u(value, step);
        let size = self.load(self.header(layout::SIZE));
        let more = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, size);
        self.builder.ins().brif(more, head, &[next.into()], after, &[]);
        self.builder.switch_to_block(after);
    }

    /// Where a set has the 64 values from `first` on; `None` stands for 0.
    fn word_from(&mut self, (mut base, offset): Address, first: Option<Value>) -> Address {
        if let Some(first) = first {
            let byte = self.builder.ins().ushr_imm_u(first, 3);
            base = self.builder.ins().iadd(base, byte);
        }
        (base, offset)
    }

    /// Those of the 64 values from `first` on that are in all these sets.
    pub(super) fn members(&mut self, sets: &[SetRow], first: Option<Value>) -> Value {
        let all = self.word_from(self.header(layout::ALL_VALUES), first);
        let all = self.load(all);
        self.common(Some(all), sets, first).unwrap_or(all)
    }

    /// The same within a mask, and not within the run's values. `None` stands for a full mask.
    pub(super) fn common(
        &mut self,
        mut mask: Option<Value>,
        sets: &[SetRow],
        first: Option<Value>,
    ) -> Option<Value> {
        for set in sets {
            let row = self.set_row(set.set, set.row);
            let at = self.word_from(row, first);
            let word = self.load(at);
            let ins = self.builder.ins();
            mask = Some(match (mask, set.inverted) {
                (None, false) => word,
                (None, true) => ins.bnot(word),
                (Some(mask), false) => ins.band(mask, word),
                (Some(mask), true) => ins.band_not(mask, word),
            });
        }
        mask
    }

    pub(super) fn add_members(&mut self, word: Address, more: Value) {
        let old = self.load(word);
        let new = self.builder.ins().bor(old, more);
        self.store(word, new);
    }

    pub(super) fn without_lowest(&mut self, mask: Value) -> Value {
        let one = self.constant(1);
        let less = self.builder.ins().isub(mask, one);
        self.builder.ins().band(mask, less)
    }

    /// Runs `body` for the first value of each word of a set.
    pub(super) fn words(&mut self, body: impl FnOnce(&mut Self, Option<Value>)) {
        if self.layout.stride == 64 {
            body(self, None);
        } else {
            self.counted(None, 64, |this, first| body(this, Some(first)));
        }
    }

    pub(super) fn clear(&mut self, set: SetId, row: Reg) {
        let row = self.set_row(set, row);
        self.words(|this, first| {
            let (at, empty) = (this.word_from(row, first), this.constant(0));
            this.store(at, empty);
        });
    }

    pub(super) fn include(&mut self, set: SetId, row: Reg, values: &Loop) {
        let row = self.set_row(set, row);
        self.words(|this, first| {
            let mut more = this.members(&values.sets, first);
            if let Some(filter) = &values.filter {
                let passed = this.filter(values.var, filter, first);
                more = this.builder.ins().band(more, passed);
            }
            let at = this.word_from(row, first);
            this.add_members(at, more);
        });
    }

    /// Runs the loop for the 64 values from `first` on.
    fn masked(&mut self, each: &Loop, first: Option<Value>) {
        let mut mask = self.members(&each.sets, first);
        if let (Some(from), None) = (each.from, first) {
            let (all, from) = (self.constant(-1), self.value(from));
            let onward = self.builder.ins().ishl(all, from);
            mask = self.builder.ins().band(mask, onward);
        }
        let once = each.once.map(|once| self.truth(once));
        if let Some(once) = once {
            let negated = self.builder.ins().ineg(mask);
            let lowest = self.builder.ins().band(mask, negated);
            mask = self.builder.ins().select(once, lowest, mask);
        }
        let after = self.builder.create_block();
        // Many inner loops are empty, and counting would be most of their work.
        self.proceed_if(mask, true, after);
        let values = self.builder.ins().popcnt(mask);
        self.count(values);
        if let Some(union) = Union::of(each).filter(|_| first.is_none()) {
            self.unite(&union, mask);
            return self.enter(after, &[]);
        }

        if let Some(filter) = each.filter.as_ref().filter(|_| host_has_vectors()) {
            let filtered = self.builder.create_block();
            let result = self.builder.append_block_param(filtered, I64);
            if let Some(once) = once {
                let test = self.builder.create_block();
                self.builder.ins().brif(once, filtered, &[mask.into()], test, &[]);
                self.builder.switch_to_block(test);
            }
            let passed = self.filter(each.var, filter, first);
            let passed = self.builder.ins().band(mask, passed);
            self.enter(filtered, &[passed.into()]);
            mask = result;
        }

        self.each_bit(mask, first, &[], |this, value, _| {
            this.define(each.var, value);
            this.block(&each.body);
            Vec::new()
        });
        self.enter(after, &[]);
    }

    /// Runs `body` for each value of a mask that starts at `first`. It takes and gives the values
    /// that are `carried` from turn to turn, and the last ones are returned.
    ///
    /// The test stands at the loop's head, so that what a turn computes has a single use. Only then
    /// does Cranelift fold loads into the instructions that read them.
    pub(super) fn each_bit(
        &mut self,
        mask: Value,
        first: Option<Value>,
        carried: &[Value],
        body: impl FnOnce(&mut Self, Value, &[Value]) -> Vec<Value>,
    ) -> Vec<Value> {
        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        let arguments = |left: Value, carried: &[Value]| -> Vec<BlockArg> {
            [left].iter().chain(carried).map(|&value| value.into()).collect()
        };
        let left = self.builder.append_block_param(head, I64);
        let parameter = |&value: &Value| {
            let kind = self.builder.func.dfg.value_type(value);
            self.builder.append_block_param(head, kind)
        };
        let current: Vec<Value> = carried.iter().map(parameter).collect();
        self.enter(head, &arguments(mask, carried));
        // Cranelift lays out a branch's second target first, which here must be the body.
        let done = self.builder.ins().icmp_imm_u(IntCC::Equal, left, 0);
        self.proceed_if(done, false, after);
        let bit = self.builder.ins().ctz(left);
        let value = first.map_or(bit, |first| self.builder.ins().iadd(bit, first));
        let next = body(self, value, &current);
        let left = self.without_lowest(left);
        self.builder.ins().jump(head, &arguments(left, &next));
        self.builder.switch_to_block(after);
        current
    }
}
