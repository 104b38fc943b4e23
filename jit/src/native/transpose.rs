//! Exchanging the rows and columns of a table of sets, in tiles of 16 rows and 64 columns.
//!
//! Interleaving a tile's rows leaves one vector for each of their 8 bytes. The top bits of such
//! a vector are 16 members of a new row, and doubling its lanes brings up the next row's.

use cranelift_codegen::ir::types::{I8X16, I32, I64X2};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::scalar::{Translator, flags};
use crate::{SetId, layout};

impl Translator<'_> {
    pub(super) fn transpose(&mut self, target: SetId, source: SetId) {
        let size = self.load(self.header(layout::SIZE));
        self.count(size);
        let row_bytes = self.layout.stride / 8;
        // The byte that has a row's member, for a member whose number is a multiple of 8.
        let place = |this: &mut Self, set: SetId, row: Value, member: Value| {
            let (row, byte) = (
                this.scaled(this.memory, row, row_bytes),
                this.builder.ins().ushr_imm_u(member, 3),
            );
            let at = this.builder.ins().iadd(row, byte);
            this.address(at, this.layout.set(set))
        };
        self.counted(None, 16, |this, row| {
            this.counted(None, 64, |this, column| {
                let (from, to) =
                    (place(this, source, row, column), place(this, target, column, row));
                let rows = (0..16).map(|row| {
                    let word = this.load((from.0, from.1 + (row * row_bytes) as i32));
                    let lanes = this.builder.ins().scalar_to_vector(I64X2, word);
                    this.reinterpret(I8X16, lanes)
                });
                let rows: Vec<Value> = rows.collect();
                let bytes = this.byte_columns(&rows).into_iter();
                for (byte, mut lanes) in bytes.enumerate().take(this.layout.size / 8) {
                    for bit in (0..8).rev() {
                        let members = this.builder.ins().vhigh_bits(I32, lanes);
                        let offset = to.1 + ((8 * byte + bit) * row_bytes) as i32;
                        this.builder.ins().istore16(flags(), members, to.0, offset);
                        lanes = this.builder.ins().iadd(lanes, lanes);
                    }
                }
            });
        });
    }

    /// From rows of 8 bytes, vectors with the first byte of each row, then the second, and so on.
    fn byte_columns(&mut self, rows: &[Value]) -> Vec<Value> {
        if rows.len() == 1 {
            return rows.to_vec();
        }
        // Each half of the rows has its bytes in runs of this length.
        let run = rows.len() / 2;
        let [upper, lower] = [&rows[..run], &rows[run..]].map(|half| self.byte_columns(half));
        let mut columns = Vec::new();
        for (one, other) in upper.into_iter().zip(lower) {
            for start in [0, 8].into_iter().take(run) {
                let source = |lane: usize| {
                    let (pair, side) = (lane / (2 * run), lane / run % 2);
                    16 * side + start + pair * run + lane % run
                };
                columns.push(self.permute(one, other, source));
            }
        }
        columns
    }
}
