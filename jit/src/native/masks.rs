//! Tables of masks as Cranelift instructions. A vector holds four columns.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F32X4, I8X16, I32, I32X4, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::scalar::{Address, Translator, flags};
use crate::{MaskId, MaskRow, PIECE_BITS, Reg, SetId, SetRow, TableId, layout};

/// See [`crate::Stmt::Overlay`].
#[derive(Clone, Copy)]
pub(super) struct Overlay<'a> {
    pub(super) target: MaskRow,
    pub(super) source: MaskId,
    pub(super) weights: MaskRow,
    pub(super) rows: &'a [SetRow],
}

impl Translator<'_> {
    fn mask_row(&mut self, (masks, row): MaskRow) -> Address {
        self.row_of(self.layout.masks(masks), row, 4 * self.layout.stride)
    }

    fn mask_at(&mut self, row: MaskRow, column: Value) -> Address {
        let (row, offset) = self.mask_row(row);
        (self.scaled(row, column, 4), offset)
    }

    pub(super) fn piece(&mut self, row: MaskRow, column: Reg, piece: usize) -> Value {
        let column = self.value(column);
        let (base, offset) = self.mask_at(row, column);
        let mask = self.builder.ins().load(I32, flags(), base, offset);
        let shifted = self.builder.ins().ushr_imm_u(mask, (PIECE_BITS * piece) as i64);
        let bits = self.builder.ins().band_imm_u(shifted, (1 << PIECE_BITS) - 1);
        self.builder.ins().uextend(I64, bits)
    }

    pub(super) fn encode(
        &mut self,
        target: MaskRow,
        (table, row): (TableId, Reg),
        masks: MaskRow,
        twice: bool,
    ) {
        let (values, masks) = (self.row(table, row), self.mask_row(masks));
        let (number, start) = (self.value(target.1), self.layout.masks(target.0));
        let mut target = |flip: i32| {
            let number = self.builder.ins().bxor_imm_u(number, i64::from(flip));
            let row = self.scaled(self.memory, number, 4 * self.layout.stride);
            self.address(row, start)
        };
        let targets: Vec<Address> = (0..=i32::from(twice)).map(&mut target).collect();
        self.counted(None, 8, |this, first| {
            let from = this.scaled(values.0, first, 1);
            let part = |&(row, offset): &Address| (this.scaled(row, first, 4), offset);
            let targets: Vec<_> = targets.iter().map(part).collect();
            for start in [0, 4] {
                let mut lanes = None;
                for lane in 0..4 {
                    let value =
                        this.builder.ins().uload8(I64, flags(), from, values.1 + start + lane);
                    let at = this.scaled(masks.0, value, 4);
                    let mask = this.builder.ins().load(I32, flags(), at, masks.1);
                    lanes = Some(match lanes {
                        None => this.builder.ins().scalar_to_vector(I32X4, mask),
                        Some(lanes) => this.builder.ins().insertlane(lanes, mask, lane as u8),
                    });
                }
                let (to, offset) = (targets[0].0, targets[0].1 + 4 * start);
                this.builder.ins().store(flags(), lanes.expect("a vector has lanes"), to, offset);
                if let Some(flipped) = targets.get(1) {
                    // It is read back, since a vector with two uses gets no loads folded into it.
                    let lanes = this.builder.ins().load(I8X16, flags(), to, offset);
                    let lanes = this.exchange_neighbours(lanes, 4);
                    this.builder.ins().store(flags(), lanes, flipped.0, flipped.1 + 4 * start);
                }
            }
        });
    }

    pub(super) fn copy_masks(&mut self, target: MaskRow, source: MaskRow) {
        let (target, source) = (self.mask_row(target), self.mask_row(source));
        for at in (0..4 * self.layout.size as i32).step_by(16) {
            let masks = self.builder.ins().load(I32X4, flags(), source.0, source.1 + at);
            self.builder.ins().store(flags(), masks, target.0, target.1 + at);
        }
    }

    pub(super) fn differences(&mut self, set: SetId, row: Reg, rows: [MaskRow; 2]) {
        let (target, rows) = (self.set_row(set, row), rows.map(|row| self.mask_row(row)));
        let size = self.layout.size as i32;
        for first in (0..size).step_by(64) {
            let mut same = self.constant(0);
            for column in (first..size.min(first + 64)).step_by(16) {
                let [a, b, c, d] = [0, 16, 32, 48].map(|at| {
                    let [a, b] = rows.map(|(row, offset)| {
                        self.builder.ins().load(I32X4, flags(), row, offset + 4 * column + at)
                    });
                    self.builder.ins().icmp(IntCC::Equal, a, b)
                });
                let (low, high) =
                    (self.builder.ins().snarrow(a, b), self.builder.ins().snarrow(c, d));
                let lanes = self.builder.ins().snarrow(low, high);
                let bits = self.builder.ins().vhigh_bits(I64, lanes);
                let bits = self.builder.ins().ishl_imm_u(bits, i64::from(column - first));
                same = self.builder.ins().bor(same, bits);
            }
            let different = self.builder.ins().bnot(same);
            self.store((target.0, target.1 + first / 8), different);
        }
    }

    /// Takes the columns in groups of 16, up to three groups at a time: their sums then fill 12 of
    /// the 16 vector registers of x86.
    pub(super) fn overlay(&mut self, overlay: Overlay<'_>, from: Reg) {
        let [head, after] = [(); 2].map(|()| self.builder.create_block());
        let first = self.builder.append_block_param(head, I64);
        // The last group ends with the vector that has the last column, so that few are needed.
        let (from, size) = (self.value(from), self.load(self.header(layout::SIZE)));
        let end = self.builder.ins().iadd_imm_u(size, 3);
        let end = self.builder.ins().band_imm_s(end, -4);
        let back = self.builder.ins().isub(from, end);
        let back = self.builder.ins().band_imm_s(back, -16);
        let (from, zero) = (self.builder.ins().iadd(end, back), self.constant(0));
        let from = self.builder.ins().smax(from, zero);
        self.enter(head, &[from.into()]);
        let left = self.builder.ins().isub(size, first);
        for groups in (1..=(self.layout.size as i64 / 16).min(3)).rev() {
            let fewer = self.builder.create_block();
            let enough =
                self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, left, 16 * (groups - 1));
            self.proceed_if(enough, true, fewer);
            self.overlay_columns(overlay, first, 4 * groups as usize);
            let next = self.builder.ins().iadd_imm_u(first, 16 * groups);
            self.builder.ins().jump(head, &[next.into()]);
            self.builder.switch_to_block(fewer);
        }
        self.enter(after, &[]);
        // The count is what the rows would take if a quarter of them were added.
        let pairs = self.builder.ins().imul(size, size);
        let values = self.builder.ins().ushr_imm_u(pairs, 2);
        self.count(values);
    }

    fn overlay_columns(&mut self, overlay: Overlay<'_>, first: Value, vectors: usize) {
        let (target, weights) =
            (self.mask_at(overlay.target, first), self.mask_row(overlay.weights));
        let source = self.scaled(self.memory, first, 4);
        let source = self.address(source, self.layout.masks(overlay.source));
        let load = |this: &mut Self, (base, offset): Address, vector: usize| {
            this.builder.ins().load(I32X4, flags(), base, offset + 16 * vector as i32)
        };
        self.words(|this, word| {
            let rows = this.members(overlay.rows, word);
            let old: Vec<Value> = (0..vectors).map(|vector| load(this, target, vector)).collect();
            let sums = this.each_bit(rows, word, &old, |this, row, sums| {
                let at = this.scaled(weights.0, row, 4);
                // As a float, the weight goes straight into a vector register.
                let weight = this.builder.ins().load(F32, flags(), at, weights.1);
                let weight = this.builder.ins().splat(F32X4, weight);
                let weight = this.reinterpret(I32X4, weight);
                let added = (this.scaled(source.0, row, 4 * this.layout.stride), source.1);
                let add = |(vector, &sum): (usize, &Value)| {
                    let more = load(this, added, vector);
                    let more = this.builder.ins().band(weight, more);
                    this.builder.ins().bor(sum, more)
                };
                sums.iter().enumerate().map(add).collect()
            });
            for (vector, &sum) in (0..).zip(&sums) {
                this.builder.ins().store(flags(), sum, target.0, target.1 + 16 * vector);
            }
        });
    }
}
