//! Tables of masks as Cranelift instructions. An overlay takes four columns a vector.

use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::scalar::{Address, Translator, flags};
use crate::{MaskRow, PIECE_BITS, Reg, layout};

impl Translator<'_> {
    fn mask_row(&mut self, (masks, row): MaskRow) -> Address {
        self.row_of(self.layout.masks(masks), row, 4 * self.layout.stride)
    }

    fn mask_at(&mut self, (row, column): (MaskRow, Reg)) -> Address {
        let ((row, offset), column) = (self.mask_row(row), self.value(column));
        (self.scaled(row, column, 4), offset)
    }

    fn mask(&mut self, cell: (MaskRow, Reg)) -> Value {
        let (base, offset) = self.mask_at(cell);
        self.builder.ins().load(I32, flags(), base, offset)
    }

    pub(super) fn piece(&mut self, row: MaskRow, column: Reg, piece: usize) -> Value {
        let mask = self.mask((row, column));
        let shifted = self.builder.ins().ushr_imm_u(mask, (PIECE_BITS * piece) as i64);
        let bits = self.builder.ins().band_imm_u(shifted, (1 << PIECE_BITS) - 1);
        self.builder.ins().uextend(I64, bits)
    }

    pub(super) fn copy_mask(&mut self, to: (MaskRow, Reg), from: (MaskRow, Reg)) {
        let (mask, (base, offset)) = (self.mask(from), self.mask_at(to));
        self.builder.ins().store(flags(), mask, base, offset);
    }

    pub(super) fn overlay(
        &mut self,
        target: MaskRow,
        source: MaskRow,
        with: (MaskRow, Reg),
        from: Reg,
    ) {
        let size = self.load(self.header(layout::SIZE));
        self.count(size);
        let with = self.mask(with);
        let with = self.builder.ins().splat(I32X4, with);
        let rows = [self.mask_row(target), self.mask_row(source)];
        let from = self.value(from);
        let from = self.builder.ins().band_imm_s(from, -16);
        self.counted(Some(from), 16, |this, column| {
            let [target, source] = rows.map(|(row, offset)| (this.scaled(row, column, 4), offset));
            for at in (0..64).step_by(16) {
                let more = this.builder.ins().load(I32X4, flags(), source.0, source.1 + at);
                let more = this.builder.ins().band(with, more);
                let old = this.builder.ins().load(I32X4, flags(), target.0, target.1 + at);
                let new = this.builder.ins().bor(more, old);
                this.builder.ins().store(flags(), new, target.0, target.1 + at);
            }
        });
    }
}
