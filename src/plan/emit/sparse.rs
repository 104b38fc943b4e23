//! Vector code for a table that is the join of two meets, which would take a gather.
//!
//! Most meets are 0, and the node 0 has the number 0. Where one operand is 0, the bitwise "or" of
//! the two is therefore their join. Vector code writes that for a whole row, and scalar code
//! corrects the few columns where the operands differ and neither is 0.

use greechie_jit::{Expr, Filter, Reg, Stmt, TableId};

use super::{Content, Emitter};
use crate::plan::terms::{Mirrors, Ref};

/// The share of entries with neither operand 0 up to which this pays. It is for the small model,
/// where far fewer meets are 0 than in the lattices that get checked.
const SPARSE_SHARE: f64 = 0.75;

impl Emitter<'_> {
    /// Writes a row of a table but for some columns, and the row of its complement if the table is
    /// even. Returns the filter for the columns that are left, or `None` if nothing was written.
    pub(super) fn store_sparse_join(
        &mut self,
        table: TableId,
        mirrors: Mirrors,
        row: Reg,
        join: Ref,
    ) -> Option<(Reg, Filter)> {
        let operands: [Ref; 2] = self.terms.joined(join)?.try_into().ok()?;
        let present = operands.map(|operand| !self.terms.le(operand, Ref::ZERO));
        let possible = self.has_vectors() && !self.terms[join].truth;
        if !possible || !self.policy.applies(self.model.rate(self.terms, &present) < SPARSE_SHARE) {
            return None;
        }
        let (scratch, rows) = (self.scratch()?, [0, 1].map(|row| self.constant(row)));
        let stores = [0, 1].map(|at| self.row_store(scratch, rows[at], operands[at]));
        let [Some(one), Some(other)] = stores else { return None };
        self.push(one);
        self.push(other);

        let targets = [(row, false), (self.place(Expr::Flip(row)), true)];
        for (row, flipped) in targets.into_iter().take(1 + usize::from(mirrors.even)) {
            let [column, neighbour, a, b, value] = [(); 5].map(|()| self.new_reg(self.depth()));
            let read = if flipped { neighbour } else { column };
            let entry = |at: usize| Expr::Lookup { table: scratch, row: rows[at], column: read };
            let steps = [Expr::Flip(column), entry(0), entry(1), Expr::Or(a, b)];
            let steps = [neighbour, a, b, value].into_iter().zip(steps).collect();
            self.push(Stmt::StoreRow { table, row, column, steps, value });
        }
        let [column, a, b, same] = [(); 4].map(|()| self.new_reg(self.depth()));
        let entry = |at: usize| Expr::Lookup { table: scratch, row: rows[at], column };
        let steps = vec![(a, entry(0)), (b, entry(1)), (same, Expr::Equal(a, b))];
        let wanted = vec![(a, true), (b, true), (same, false)];
        Some((column, Filter { steps, wanted, rare: false }))
    }

    fn scratch(&mut self) -> Option<TableId> {
        if self.scratch.is_none() && self.take_room(greechie_jit::table_bytes(self.settings.size)) {
            self.scratch = Some(TableId(self.tables.len() as u32));
            self.tables.push(Content::Input);
        }
        self.scratch
    }
}
