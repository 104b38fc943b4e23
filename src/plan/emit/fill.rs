//! The routines that fill tables: each before the first that reads it, and only those in use.

use greechie_jit::{Expr, Reg, SetId, Stmt, TableId};

use super::loops::Domain;
use super::vector::LoopBody;
use super::{Content, Emitter};
use crate::plan::bounds::Bounder;
use crate::plan::strategy::Strength;
use crate::plan::terms::{Mirrors, Op, Ref, Supremum};
use crate::plan::vars::Variable;
use crate::plan::{JOIN, suprema};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Table(TableId),
    Set(SetId),
}

#[derive(Default)]
pub(super) struct Filling {
    /// For each lattice, and for each value of the first variable.
    pub(super) set_up: Vec<Stmt>,
    pub(super) enter: Vec<Stmt>,
    pub(super) tables: Vec<Content>,
    pub(super) sets: Vec<Content>,
    started: Vec<Target>,
}

impl Emitter<'_> {
    /// Writes the filling of everything that `routine` reads. That tests `conditions` on the first
    /// variable before anything else, so a value that they skip for being 0 or 1 gets no tables.
    pub(super) fn fill_for(
        &mut self,
        routine: &[Stmt],
        first: Option<Variable>,
        conditions: &[Ref],
    ) -> Filling {
        let mut filled = Filling::default();
        self.fill_inputs(routine, first, &mut filled);
        if let Some(first) = first.filter(|_| !filled.enter.is_empty()) {
            let value = self.terms.var(first);
            let mut tests = [Ref::ZERO, Ref::ONE].map(|end| !self.terms.equal(value, end)).to_vec();
            tests.retain(|test| conditions.contains(test));
            filled.enter.splice(..0, self.routine(Some(first), |this| this.guard(&tests)));
        }
        filled
    }

    fn fill_inputs(&mut self, stmts: &[Stmt], first: Option<Variable>, filled: &mut Filling) {
        for target in reads(stmts) {
            let content = match target {
                Target::Table(table) => self.tables[table.0 as usize],
                Target::Set(set) => self.sets[set.0 as usize],
            };
            let body = match content {
                _ if filled.started.contains(&target) => continue,
                Content::Input => continue,
                Content::Term(body) => body,
                Content::Supremum(sup) => self.terms.suprema[sup as usize].body,
            };
            filled.started.push(target);
            self.unfinished.push(content);
            let scope = match content {
                Content::Supremum(sup) => self.terms.suprema[sup as usize].scope,
                _ => first.filter(|&first| self.terms.has(body, first)),
            };

            let block = self.routine(scope, |this| match (content, target) {
                (Content::Supremum(sup), Target::Table(table)) => this.fill_supremum(sup, table),
                (_, Target::Table(table)) => {
                    this.fill_term(body, table, this.terms.has(body, Variable::ROW))
                }
                (_, Target::Set(set)) => this.fill_set(body, set),
            });
            crate::stack::deeper(|| self.fill_inputs(&block, first, filled));
            self.unfinished.pop();
            if scope.is_some() { &mut filled.enter } else { &mut filled.set_up }
                .push(Stmt::Block(block));
            if matches!(target, Target::Set(_)) { &mut filled.sets } else { &mut filled.tables }
                .push(content);
        }
    }

    /// Loops over a slot, or with `all` false takes only node 0.
    pub(super) fn slot(
        &mut self,
        var: Variable,
        all: bool,
        domain: Domain,
        write: impl FnOnce(&mut Self, Reg),
    ) {
        if all {
            self.each(var, domain, self.runs() * self.settings.n, write);
        } else {
            let zero = self.constant(0);
            write(self, zero);
        }
    }

    pub(super) fn all(&mut self, var: Variable, write: impl FnOnce(&mut Self, Reg)) {
        self.slot(var, true, Domain::default(), write);
    }

    /// Writes a term of the column, and perhaps the row, into all `rows` of a table or into row 0.
    fn fill_term(&mut self, body: Ref, table: TableId, rows: bool) {
        let mut by_vectors = false;
        let block = self.scoped(self.runs(), |this| {
            this.slot(Variable::ROW, rows, Domain::default(), |this, row| {
                let store = rows.then(|| this.row_store(table, row, body)).flatten();
                by_vectors = store.map(|store| this.push(store)).is_some();
            });
        });
        if by_vectors {
            return self.push(Stmt::Block(block));
        }
        let mirrors =
            if rows { suprema::mirrors(self.terms, &[body], 2) } else { Mirrors::default() };
        self.own_rows(rows, mirrors, |this, row| {
            this.poll();
            let filter = rows.then(|| this.store_sparse_join(table, mirrors, row, body)).flatten();
            // A row that vectors write loses what earlier rows have put into it.
            let mirrors = Mirrors { symmetric: mirrors.symmetric && filter.is_none(), ..mirrors };
            let from = mirrors.symmetric.then_some(row);
            let columns = Domain { from, filter, ..Domain::default() };
            this.slot(Variable::COLUMN, true, columns, |this, column| {
                let value = this.term(body);
                this.store_mirrored(table, mirrors, [row, column], value);
            });
        });
    }

    /// Writes an entry, and those that repeat it.
    pub(super) fn store_mirrored(
        &mut self,
        table: TableId,
        mirrors: Mirrors,
        place: [Reg; 2],
        value: Reg,
    ) {
        let flipped = mirrors.even.then(|| place.map(|reg| self.place(Expr::Flip(reg))));
        for [row, column] in flipped.into_iter().chain([place]) {
            self.push(Stmt::Store(table, row, column, value));
            if mirrors.symmetric {
                self.push(Stmt::Store(table, column, row, value));
            }
        }
    }

    fn fill_supremum(&mut self, index: u32, table: TableId) {
        let supremum = self.terms.suprema[index as usize];
        let product = self.as_product(supremum);
        self.fill_term(supremum.base, table, supremum.arity > 1);
        if let Some(product) = product {
            return self.fill_product(supremum, product, table);
        }
        let even = supremum.mirrors.even && supremum.arity > 1;
        self.own_rows(supremum.arity > 1, supremum.mirrors, |this, row| {
            this.join_into_row(index, table, row)
        });
        if even {
            self.rows(true, |this, row| {
                this.all(Variable::COLUMN, |this, column| {
                    let [other_row, other_column] =
                        [row, column].map(|reg| this.place(Expr::Flip(reg)));
                    let value =
                        this.place(Expr::Lookup { table, row: other_row, column: other_column });
                    this.push(Stmt::Store(table, row, column, value));
                });
            });
        }
    }

    /// Loops over the rows that are computed, of all `rows` or of row 0. In an even table, a
    /// complement's row repeats the row before it with the columns complemented.
    pub(super) fn own_rows(
        &mut self,
        rows: bool,
        mirrors: Mirrors,
        write: impl FnOnce(&mut Self, Reg),
    ) {
        if mirrors.even && rows {
            self.rows(false, write);
        } else {
            self.slot(Variable::ROW, rows, Domain::default(), write);
        }
    }

    fn rows(&mut self, odd: bool, write: impl FnOnce(&mut Self, Reg)) {
        self.all(Variable::ROW, |this, row| {
            let one = this.constant(1);
            let lowest = this.place(Expr::And(row, one));
            this.push(Stmt::Guard(lowest, odd));
            write(this, row);
        });
    }

    /// Loops over the values of the range that meet a guard, but for those where `most` is 0, which
    /// adds nothing to a join.
    fn range(&mut self, most: Ref, guard: &[Ref], write: impl FnOnce(&mut Self, Reg)) {
        self.poll();
        let nothing = if self.settings.absorb { self.terms.le(most, Ref::ZERO) } else { Ref::ZERO };
        self.each_meeting(Variable::RANGE, guard, &self.terms.factors(!nothing), write);
    }

    /// The column's loop is the innermost, so that it can be skipped or run on vectors.
    fn join_into_row(&mut self, index: u32, table: TableId, row: Reg) {
        let Supremum { body, guard, arity, .. } = self.terms.suprema[index as usize];
        let slots = self.terms.slots(arity);
        let so_far = self.terms.intern(Op::SupremumSoFar(index), slots);
        let most = Bounder::new(Strength::Cheap).upper(self.terms, body, Variable::COLUMN);
        let (right, left): (Vec<Ref>, Vec<Ref>) = self
            .terms
            .factors(guard)
            .into_iter()
            .partition(|&part| self.terms.has(part, Variable::COLUMN));
        self.range(if arity > 0 { most } else { Ref::ONE }, &left, |this, _| {
            let (mut columns, tested) = this.domain(Variable::COLUMN, &right);
            if arity > 0 && columns.sets.is_empty() {
                let adds = [!this.terms.le(body, so_far)];
                let filter = this.filter(Variable::COLUMN, &adds, this.settings.n, LoopBody::Store);
                columns.filter = filter.map(|(_, filter)| filter);
            }
            this.slot(Variable::COLUMN, arity > 0, columns, |this, column| {
                this.guard(&tested);
                let more = this.term(body);
                let old = this.place_at(this.depth(), Expr::Lookup { table, row, column });
                let new = this.place(Expr::Lookup { table: JOIN, row: more, column: old });
                this.push(Stmt::Store(table, row, column, new));
            });
        });
    }
}

/// The tables and tables of sets that statements read, with repeats.
fn reads(stmts: &[Stmt]) -> Vec<Target> {
    let table = |expr: &Expr| match *expr {
        Expr::Lookup { table, .. } => Some(Target::Table(table)),
        Expr::Member(set, ..) => Some(Target::Set(set)),
        _ => None,
    };
    let mut found = Vec::new();
    let mut pending: Vec<&Stmt> = stmts.iter().collect();
    while let Some(stmt) = pending.pop() {
        match stmt {
            Stmt::Let(_, expr) => found.extend(table(expr)),
            Stmt::Block(body) | Stmt::Search(_, body) => pending.extend(body),
            Stmt::StoreRow { steps, .. } => {
                found.extend(steps.iter().filter_map(|step| table(&step.1)))
            }
            Stmt::Overlay { rows, .. } => found.extend(rows.iter().map(|set| Target::Set(set.set))),
            Stmt::Transpose(_, source) => found.push(Target::Set(*source)),
            Stmt::Encode { values: (table, _), .. } => found.push(Target::Table(*table)),
            Stmt::For(each) | Stmt::Include(_, _, each) => {
                found.extend(each.sets.iter().map(|set| Target::Set(set.set)));
                found.extend(
                    each.filter
                        .iter()
                        .flat_map(|filter| &filter.steps)
                        .filter_map(|step| table(&step.1)),
                );
                pending.extend(&each.body);
            }
            _ => {}
        }
    }
    found
}
