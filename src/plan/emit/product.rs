//! Vector code for bounds of the form "the join over all p of f(x, p) ∧ g(p, y)".
//!
//! A node is the join of the join-irreducible nodes below it, and those below a meet are the ones
//! below both factors. So the table's entry is the join of the union, over all p, of two sets'
//! intersection. With the sets as bit masks, the innermost loop is an "and" and an "or" on
//! vectors, with no lookup and no branch.
//!
//! Bounds often *square* a table again and again: h is g joined with the product of g and g, and
//! the next is made from h in the same way. Where h has g's row and column for p,
//! `h(x, p) ∧ h(p, y)` is below `h(x, y)` already. So only the other values of p are taken again.

use greechie_jit::{
    Expr, Filter, Loop, MaskId, PIECE_BITS, PIECES, Reg, SetId, SetRow, Stmt, TableId,
};

use super::loops::Domain;
use super::{Content, Emitter};
use crate::plan::terms::{Mirrors, Op, Ref, Supremum};
use crate::plan::vars::Variable;
use crate::plan::{Encoding, JOIN, suprema};

/// The caller's masks, those of g, and for the row being filled the unions in row 0 and
/// the masks of f in row 1.
const OF_NODES: MaskId = MaskId(0);
const OF_RIGHT: MaskId = MaskId(1);
const UNIONS: MaskId = MaskId(2);
pub(super) const MASKS: usize = 3;

/// The rows of [`Encoding::scratch`]: the columns that a product changes, the rows that it adds, and
/// the values whose row or column grew in the last square.
const CHANGED: u16 = 0;
const ADDED: u16 = 1;
const GROWN: u16 = 2;

#[derive(Clone, Copy)]
pub(super) struct Product {
    encoding: Encoding,
    /// The tables of f and g.
    tables: [TableId; 2],
    right_mirrors: Mirrors,
    /// Whether the base of the table is g too.
    starts_as_right: bool,
    /// If this squares g and g is a square too, the table that g was made from.
    root: Option<TableId>,
}

impl Emitter<'_> {
    fn encoding(&mut self) -> Option<Encoding> {
        let size = self.settings.size;
        let bytes = MASKS * greechie_jit::mask_bytes(size)
            + greechie_jit::table_bytes(size)
            + 2 * greechie_jit::set_bytes(size);
        if self.encoding.is_none() && self.take_room(bytes) {
            let (pages, joins) = (SetId(self.sets.len() as u32), TableId(self.tables.len() as u32));
            self.sets.extend([Content::Input; 2]);
            self.tables.push(Content::Input);
            // A diagram has fewer atoms than half its nodes.
            let pieces = (size / 2).div_ceil(PIECE_BITS).min(PIECES);
            self.encoding = Some(Encoding {
                pieces,
                scratch: SetId(pages.0 + 1),
                pages,
                masks: OF_NODES,
                joins,
            });
        }
        self.encoding
    }

    /// What it takes to fill a table as a product, if it has that form.
    pub(super) fn as_product(&mut self, supremum: Supremum) -> Option<Product> {
        let size = self.settings.size;
        let possible = self.settings.simd
            && size <= 256
            && supremum.arity == 2
            && !self.terms.has(supremum.guard, Variable::COLUMN);
        let right = suprema::right_factor(self.terms, supremum.body)
            .filter(|_| possible && self.policy.applies(size > 16))?;
        let mut left = self.terms.factors(supremum.body);
        left.retain(|factor| !self.terms.has(*factor, Variable::COLUMN));
        let (left, pair) = (
            self.terms.meet(left),
            [Variable::RANGE, Variable::COLUMN].map(|var| self.terms.var(var)),
        );
        let left = self.terms.replace(left, &[pair.into()]);
        let tables = [self.table_of(left)?, self.table_of(right)?];
        let right_mirrors = suprema::mirrors(self.terms, &[right], 2);
        let mut product = Product {
            right_mirrors,
            encoding: self.encoding()?,
            tables,
            starts_as_right: supremum.base == right,
            root: None,
        };
        if let Content::Supremum(index) = self.tables[tables[1].0 as usize]
            && let before = self.terms.suprema[index as usize]
            && product.starts_as_right
            && before.guard == supremum.guard
            && [before, supremum].into_iter().all(|table| self.is_square(table))
        {
            product.root = self.table_of(before.base);
        }
        Some(product)
    }

    /// Whether a table is its base g, joined with `g(x, p) ∧ g(p, y)` for the values p of its guard.
    fn is_square(&mut self, table: Supremum) -> bool {
        let [row, column, range] =
            [Variable::ROW, Variable::COLUMN, Variable::RANGE].map(|var| self.terms.var(var));
        let factors = [column, row].map(|slot| self.terms.replace(table.base, &[(slot, range)]));
        table.arity == 2 && self.terms.meet(factors) == table.body
    }

    /// The table that has a term of the row and column in all its rows.
    fn table_of(&mut self, term: Ref) -> Option<TableId> {
        let (op, slots) = (self.terms[term].op, self.terms.slots(2));
        let content = match op {
            Op::Supremum(index)
                if self.terms[term].args.len() == 2 && self.terms.apply(op, slots) == term =>
            {
                Content::Supremum(index)
            }
            _ => Content::Term(term),
        };
        (self.terms.has(term, Variable::ROW) && !self.unfinished.contains(&content))
            .then(|| self.table(content))?
    }

    /// A loop without a body, over the columns where a table's row differs from another's or from 0.
    fn columns_that_differ(&mut self, row: Reg, table: TableId, other: Option<TableId>) -> Loop {
        let [column, entry, second, same] = [(); 4].map(|()| self.new_reg(self.depth()));
        let lookup = |table| Expr::Lookup { table, row, column };
        let steps = vec![
            (entry, lookup(table)),
            (second, other.map_or(Expr::Const(0), lookup)),
            (same, Expr::Equal(entry, second)),
        ];
        let filter = Some(Filter { steps, wanted: vec![(same, false)], rare: false });
        Loop { filter, ..Loop::new(column, Vec::new()) }
    }

    /// The values in whose row or column a square differs from its root. The filling ends here if
    /// there are none.
    fn grown(&mut self, scratch: SetId, [square, root]: [TableId; 2]) -> SetRow {
        let [grown, yes] = [GROWN, 1].map(|value| self.constant(value));
        self.push(Stmt::Clear(scratch, grown));
        self.all(Variable::ROW, |this, row| {
            let columns = this.columns_that_differ(row, square, Some(root));
            let body =
                [row, columns.var].map(|value| Stmt::Mark(scratch, grown, value, yes)).into();
            this.push(Stmt::For(Loop { body, ..columns }));
        });
        let grown = SetRow::new(scratch, grown);
        let any = self.search(|this| {
            let first = Loop::new(this.new_reg(this.depth()), vec![Stmt::Found]);
            this.push(Stmt::For(Loop { sets: vec![grown], ..first }));
        });
        self.push(Stmt::Guard(any, true));
        grown
    }

    /// Joins the product into a table that holds its base.
    pub(super) fn fill_product(&mut self, supremum: Supremum, product: Product, table: TableId) {
        let Product { encoding, tables: [left, right], right_mirrors, starts_as_right, root } =
            product;
        let scratch = encoding.scratch;
        let [changed, added] = [CHANGED, ADDED].map(|row| self.constant(row));
        let grown = root.map(|root| self.grown(scratch, [right, root]));
        let guard = self.terms.factors(supremum.guard);
        let [zero, one, zeros] = [0, 1, Encoding::ZEROS as u16].map(|value| self.constant(value));
        let mut page = zero;
        let body = self.scoped(self.runs(), |this| {
            page = this.new_reg(this.depth());
            let (masks, unions) = ((OF_NODES, page), (UNIONS, zero));
            this.own_rows(true, right_mirrors, |this, p| {
                let twice = right_mirrors.even;
                this.push(Stmt::Encode { target: (OF_RIGHT, p), values: (right, p), masks, twice });
            });
            this.own_rows(true, supremum.mirrors, |this, row| {
                this.poll();
                // Only the entries that get more than their base has are looked at again.
                let known = if starts_as_right { (OF_RIGHT, row) } else { (OF_NODES, zeros) };
                this.push(Stmt::CopyMasks(unions, known));
                // Of a symmetric table only the half from the diagonal on is computed.
                let from = if supremum.mirrors.symmetric { row } else { zero };
                let weights = if left == right { (OF_RIGHT, row) } else { (UNIONS, one) };
                if left != right {
                    this.push(Stmt::Encode {
                        target: weights,
                        values: (left, row),
                        masks,
                        twice: false,
                    });
                }
                if this.settings.size <= 64 {
                    // These nodes seldom need a second page, so their bytes tell as much as their masks.
                    this.push(Stmt::Clear(scratch, added));
                    let columns = this.columns_that_differ(row, left, None);
                    this.push(Stmt::Include(scratch, added, columns));
                } else {
                    this.push(Stmt::Differences(scratch, added, [weights, (OF_NODES, zeros)]));
                }
                // A part of the guard that gets no set is left out, which only loosens the bound.
                let mut rows = this.domain(Variable::RANGE, &guard).0.sets;
                rows.push(SetRow::new(scratch, added));
                rows.extend(grown);
                this.push(Stmt::Overlay { target: unions, source: OF_RIGHT, weights, rows, from });
                this.push(Stmt::Differences(scratch, changed, [unions, known]));
                let columns = Domain {
                    from: Some(from),
                    sets: vec![SetRow::new(scratch, changed)],
                    ..Domain::default()
                };
                this.slot(Variable::COLUMN, true, columns, |this, column| {
                    let mut joined = this.place(Expr::Lookup { table, row, column });
                    for piece in 0..encoding.pieces {
                        let offset = this.constant(piece as u16);
                        let joins = this.place(Expr::Or(page, offset));
                        let bits = this.place(Expr::Piece(unions, column, piece));
                        let more = this.place(Expr::Lookup {
                            table: encoding.joins,
                            row: joins,
                            column: bits,
                        });
                        joined =
                            this.place(Expr::Lookup { table: JOIN, row: more, column: joined });
                    }
                    this.store_mirrored(table, supremum.mirrors, [row, column], joined);
                });
            });
        });
        self.push(Stmt::For(Loop {
            sets: vec![SetRow::new(encoding.pages, zero)],
            ..Loop::new(page, body)
        }));
    }
}
