//! Loops as Cranelift blocks: a counter for all values, or else a walk over the bits of a mask.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::host_has_vectors;
use super::scalar::{Address, Translator};
use crate::{Loop, layout};

impl Translator<'_> {
    pub(super) fn each(&mut self, each: &Loop) {
        if each.sets.is_empty() && each.once.is_none() && each.filter.is_none() {
            let size = self.load(self.header(layout::SIZE));
            self.count(size);
            self.counted(None, 1, |this, value| {
                this.define(each.var, value);
                this.block(&each.body);
            });
        } else if self.layout.stride == 64 {
            self.masked(each, None);
        } else {
            self.counted(None, 64, |this, first| this.masked(each, Some(first)));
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

    /// The word of a set that holds the 64 values from `first` on.
    fn set_word(&mut self, (mut base, offset): Address, first: Option<Value>) -> Value {
        if let Some(first) = first {
            let byte = self.builder.ins().ushr_imm_u(first, 3);
            base = self.builder.ins().iadd(base, byte);
        }
        self.load((base, offset))
    }

    /// Runs the loop for the 64 values from `first` on; `None` stands for 0.
    fn masked(&mut self, each: &Loop, first: Option<Value>) {
        let mut mask = self.set_word(self.header(layout::ALL_VALUES), first);
        for &(set, row) in &each.sets {
            let row = self.set_row(set, row);
            let word = self.set_word(row, first);
            mask = self.builder.ins().band(mask, word);
        }
        let once = each.once.map(|once| self.truth(once));
        if let Some(once) = once {
            let negated = self.builder.ins().ineg(mask);
            let lowest = self.builder.ins().band(mask, negated);
            mask = self.builder.ins().select(once, lowest, mask);
        }
        let values = self.builder.ins().popcnt(mask);
        self.count(values);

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

        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        let left = self.builder.append_block_param(head, I64);
        self.builder.ins().brif(mask, head, &[mask.into()], after, &[]);
        self.builder.switch_to_block(head);
        let mut value = self.builder.ins().ctz(left);
        if let Some(first) = first {
            value = self.builder.ins().iadd(value, first);
        }
        self.define(each.var, value);
        self.block(&each.body);
        let one = self.constant(1);
        let less = self.builder.ins().isub(left, one);
        let left = self.builder.ins().band(left, less);
        self.builder.ins().brif(left, head, &[left.into()], after, &[]);
        self.builder.switch_to_block(after);
    }
}
