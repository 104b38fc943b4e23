//! The routines that fill tables: each before the first that reads it, and only those in use.

use greechie_jit::{Expr, Reg, SetId, Stmt, TableId};

use super::loops::Domain;
use super::vector::Work;
use super::{Content, Emitter, prune};
use crate::plan::JOIN;
use crate::plan::bounds::{Bounder, Strength};

use crate::plan::terms::{Op, Ref, Refs, Sup};
use crate::plan::vars::V;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Table(TableId),
    Set(SetId),
}

#[derive(Default)]
pub(super) struct Filled {
    /// For each lattice, and for each value of the first variable.
    pub(super) set_up: Vec<Stmt>,
    pub(super) enter: Vec<Stmt>,
    pub(super) tables: Vec<Content>,
    pub(super) sets: Vec<Content>,
    started: Vec<Target>,
}

impl Emitter<'_> {
    /// Writes the filling of everything that `routine` reads.
    pub(super) fn fill_for(&mut self, routine: &[Stmt], first: Option<V>) -> Filled {
        let mut filled = Filled::default();
        self.fill_inputs(routine, first, &mut filled);
        filled
    }

    fn fill_inputs(&mut self, stmts: &[Stmt], first: Option<V>, filled: &mut Filled) {
        for target in prune::reads(stmts) {
            let content = match target {
                Target::Table(table) => self.tables[table.0 as usize],
                Target::Set(set) => self.sets[set.0 as usize],
            };
            let body = match content {
                _ if filled.started.contains(&target) => continue,
                Content::Input => continue,
                Content::Term(body) => body,
                Content::Sup(sup) => self.terms.sups[sup as usize].body,
            };
            filled.started.push(target);
            self.unfinished.push(content);
            let scope = match content {
                Content::Sup(sup) => self.terms.sups[sup as usize].scope,
                _ => first.filter(|&first| self.terms.has(body, first)),
            };
            // Slots lie at other depths in each filling.
            self.regrouped.clear();
            let block = self.routine(scope, |this| match (content, target) {
                (Content::Sup(sup), Target::Table(table)) => this.fill_sup(sup, table),
                _ => this.fill_term(body, target),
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
    fn slot(&mut self, var: V, all: bool, domain: Domain, write: impl FnOnce(&mut Self, Reg)) {
        if all {
            self.each(var, domain, self.runs() * self.settings.n, write);
        } else {
            let zero = self.constant(0);
            write(self, zero);
        }
    }

    fn fill_term(&mut self, body: Ref, target: Target) {
        let rows = self.terms.has(body, V::ROW);
        self.slot(V::ROW, rows, Domain::default(), |this, row| {
            this.slot(V::COLUMN, true, Domain::default(), |this, column| {
                let body = this.binary(body);
                let value = this.value(body);
                this.push(match target {
                    Target::Table(table) => Stmt::Store(table, row, column, value),
                    Target::Set(set) => Stmt::Mark(set, row, column, value),
                });
            });
        });
    }

    fn fill_sup(&mut self, index: u32, table: TableId) {
        let sup = self.terms.sups[index as usize];
        self.slot(V::ROW, sup.arity > 1, Domain::default(), |this, row| {
            this.poll();
            if sup.even && sup.arity > 1 {
                // A complement's row repeats the row before it, with the columns complemented.
                let one = this.constant(1);
                let odd = this.place(Expr::And(row, one));
                let copy = this.scoped(this.runs(), |this| {
                    this.push(Stmt::Guard(odd, true));
                    this.slot(V::COLUMN, true, Domain::default(), |this, column| {
                        let [other_row, other_column] =
                            [row, column].map(|reg| this.place(Expr::Flip(reg)));
                        let value = this.place(Expr::Lookup {
                            table,
                            row: other_row,
                            column: other_column,
                        });
                        this.push(Stmt::Store(table, row, column, value));
                    });
                });
                this.push(Stmt::Block(copy));
                this.push(Stmt::Guard(odd, false));
            }
            this.slot(V::COLUMN, sup.arity > 0, Domain::default(), |this, column| {
                let zero = this.constant(0);
                this.push(Stmt::Store(table, row, column, zero));
            });
            this.join_into_row(index, table, row);
        });
    }

    /// The column's loop is the innermost, so that it can be skipped or run on vectors.
    fn join_into_row(&mut self, index: u32, table: TableId, row: Reg) {
        let (Sup { body, arity, .. }, n) = (self.terms.sups[index as usize], self.settings.n);
        let slots: Refs =
            [V::ROW, V::COLUMN][2 - arity..].iter().map(|&slot| self.terms.var(slot)).collect();
        let so_far = self.terms.intern(Op::SupSoFar(index), slots);
        let (mut range, mut worthwhile) = (Domain::default(), Vec::new());
        if arity > 0 && self.settings.absorb {
            // A 0 adds nothing to a join.
            let most = Bounder::new(Strength::Cheap).upper(self.terms, body, V::COLUMN);
            let nothing = self.terms.le(most, Ref::ZERO);
            worthwhile = self.terms.factors(!nothing).to_vec();
            range.filter =
                self.filter(V::RANGE, &worthwhile, n, Work::Branch).map(|(_, filter)| filter);
        }
        self.slot(V::RANGE, true, range, |this, _| {
            this.guard(&worthwhile);
            let mut columns = Domain::default();
            if arity > 0 {
                let adds = !this.terms.le(body, so_far);
                columns.filter =
                    this.filter(V::COLUMN, &[adds], n, Work::Store).map(|(_, filter)| filter);
            }
            this.slot(V::COLUMN, arity > 0, columns, |this, column| {
                let body = this.binary(body);
                let more = this.value(body);
                let old = this.place_at(this.depth(), Expr::Lookup { table, row, column });
                let new = this.place(Expr::Lookup { table: JOIN, row: more, column: old });
                this.push(Stmt::Store(table, row, column, new));
            });
        });
    }
}
