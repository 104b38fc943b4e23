//! Loops that only unite rows of sets, as in a product of relations.
//!
//! Such a loop has a few turns, and the branch at its end would be mispredicted. So it takes a fixed
//! number of rows at a time. A row that is taken twice changes nothing, so the last one fills up.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::scalar::Translator;
use crate::{Loop, Reg, SetId, SetRow, Stmt};

const ROWS_AT_A_TIME: usize = 8;

pub(super) struct Union {
    var: Reg,
    target: (SetId, Reg),
    /// The included values are in all of these. The first have the loop's variable as their row.
    varying: Vec<SetRow>,
    fixed: Vec<SetRow>,
}

impl Union {
    pub(super) fn of(each: &Loop) -> Option<Self> {
        let [Stmt::Include(set, row, ref values)] = each.body[..] else { return None };
        let (varying, fixed) = values.sets.iter().partition(|source| source.row == each.var);
        let plain = each.filter.is_none() && values.filter.is_none();
        let apart = row != each.var && values.sets.iter().all(|source| source.set != set);
        (plain && apart).then_some(Self { var: each.var, target: (set, row), varying, fixed })
    }
}

impl Translator<'_> {
    /// Runs the loop for the values of a mask that isn't empty. A set must be one word.
    pub(super) fn unite(&mut self, union: &Union, rows: Value) {
        let (top, zeros) = (self.constant(i64::MIN), self.builder.ins().clz(rows));
        let last = self.builder.ins().ushr(top, zeros);
        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        let [mut left, mut sum] = [(); 2].map(|()| self.builder.append_block_param(head, I64));
        let empty = self.constant(0);
        self.enter(head, &[rows.into(), empty.into()]);
        for _ in 0..ROWS_AT_A_TIME {
            let next = self.builder.ins().bor(left, last);
            let row = self.builder.ins().ctz(next);
            self.define(union.var, row);
            let more = self.common(None, &union.varying, None);
            let more = more.unwrap_or_else(|| self.constant(-1));
            sum = self.builder.ins().bor(sum, more);
            left = self.without_lowest(left);
        }
        self.builder.ins().brif(left, head, &[left.into(), sum.into()], after, &[]);
        self.builder.switch_to_block(after);
        let allowed = self.members(&union.fixed, None);
        let (more, row) =
            (self.builder.ins().band(sum, allowed), self.set_row(union.target.0, union.target.1));
        self.add_members(row, more);
    }
}
