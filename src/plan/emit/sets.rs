//! Conditions as bit sets: the candidates of a loop, and the filling of their tables.
//!
//! A relation "some p has f(x, p) and g(p, y)" is filled row by row: for each p in f's set for x,
//! g's set for p is added, 64 values of y at a time.

use greechie_jit::{Expr, Loop, Reg, SetId, SetRow, Stmt};

use super::loops::Domain;
use super::vector::LoopBody;
use super::{Content, Emitter};
use crate::plan::terms::{Op, Ref, Refs};
use crate::plan::vars::Variable;
use crate::plan::{admitted, cost};
use crate::stack::deeper;

impl Emitter<'_> {
    /// Splits the conditions of a loop into the sets that it goes over, and those left to test.
    pub(super) fn domain(&mut self, var: Variable, conditions: &[Ref]) -> (Domain, Vec<Ref>) {
        self.levels[var.index()] = self.scopes.len();
        let (mut domain, mut tested) = (Domain::default(), Vec::new());
        for &condition in conditions {
            match self.candidates(condition, var) {
                Some(set) => domain.sets.push(set),
                None => tested.push(condition),
            }
        }
        (domain, tested)
    }

    /// The set of the values of `var` that meet a condition, if that can be looked up and pays.
    fn candidates(&mut self, condition: Ref, var: Variable) -> Option<SetRow> {
        let column = self.terms.var(var);
        if let Op::Admitted(index) = self.terms[condition].op {
            let ((set, row), inverted) = (admitted(index as usize), condition.is_negated());
            return (self.terms[condition].args[0] == column).then(|| SetRow {
                set,
                row: self.constant(row as u16),
                inverted,
            });
        }
        if !self.settings.tables && !cost::gives_candidates(self.terms, condition, var, None) {
            return None;
        }
        let binary = self.binary(condition);
        let mut cuts = self.cuts(binary, false);
        if self.first.is_some() && self.settings.tables {
            cuts.insert_many(0, self.cuts(binary, true));
        }
        let other = |cut: [Ref; 2]| {
            cut.contains(&column).then(|| if cut[0] == column { cut[1] } else { cut[0] })
        };
        let row =
            cuts.into_iter().rev().filter_map(other).find(|&row| !self.terms.has(row, var))?;
        let (body, row) = self.abstracted(binary, row, column);
        let content = Content::Term(body.plain());
        let scoped = self.first.is_some_and(|first| self.terms.has(body, first));
        let rows = self.settings.n.powi(i32::from(row != Ref::ZERO) + i32::from(scoped));
        // A relation has no other way to be tested, so it needs a table either way.
        let needed = self.terms.is_relation(body) && self.transposed_set(body.plain()).is_none();
        // After a split, sets are also how the outer loops come to be tested by vector code.
        let reads = if self.strategy.point.is_some() { 0.2 } else { 2.0 };
        let pays = self.runs() > reads * rows || self.sets.contains(&content) || needed;
        // Forced sets for the filling of sets would never end.
        let chosen = if self.unfinished.len() < 3 { self.policy.applies(pays) } else { pays };
        let set =
            (chosen && !self.unfinished.contains(&content)).then(|| self.set(body.plain()))??;
        Some(SetRow { set, row: self.value(row), inverted: body.is_negated() })
    }

    /// The table of sets for a condition on the row and column, unless it is new and there is no
    /// room. A relation always gets one: its room was set aside with its stage.
    fn set(&mut self, condition: Ref) -> Option<SetId> {
        let content = Content::Term(condition);
        if let Some(known) = self.sets.iter().position(|known| *known == content) {
            return Some(SetId(known as u32));
        }
        let relation = self.terms.is_relation(condition);
        if !relation && !self.take_room(greechie_jit::set_bytes(self.settings.size)) {
            return None;
        }
        self.sets.push(content);
        let set = SetId(self.sets.len() as u32 - 1);
        if relation {
            // What its filling will read is listed now, so that the search can read the same.
            let [row, column, range] =
                [Variable::ROW, Variable::COLUMN, Variable::RANGE].map(|var| self.terms.var(var));
            for part in self.parts_of_relation(condition) {
                let has = [Variable::ROW, Variable::COLUMN].map(|var| self.terms.has(part, var));
                let renamed = match has {
                    [true, true] => continue,
                    [_, true] => self.terms.replace(part, &[(range, row)]),
                    [_, false] => self.terms.replace(part, &[(range, column)]),
                };
                if self.terms.is_relation(renamed) {
                    deeper(|| self.set(renamed.plain()));
                }
            }
        }
        Some(set)
    }

    /// The conditions that some value of the range must meet for a relation to hold.
    fn parts_of_relation(&mut self, relation: Ref) -> Refs {
        let Op::Supremum(index) = self.terms[relation].op else { return Refs::new() };
        let (guard, args) =
            (self.terms.suprema[index as usize].guard, self.terms[relation].args.clone());
        let slots = self.terms.slots(args.len());
        let guard = self.terms.replace(guard, &slots.into_iter().zip(args).collect::<Vec<_>>());
        self.terms.factors(guard)
    }

    /// The table that has a condition with its row and column exchanged, if there is one.
    fn transposed_set(&mut self, condition: Ref) -> Option<SetId> {
        let [row, column] = [Variable::ROW, Variable::COLUMN].map(|var| self.terms.var(var));
        let transposed =
            Content::Term(self.terms.replace(condition, &[(row, column), (column, row)]));
        let usable =
            self.terms.has(condition, Variable::ROW) && !self.unfinished.contains(&transposed);
        self.sets
            .iter()
            .position(|known| usable && *known == transposed)
            .map(|set| SetId(set as u32))
    }

    /// The table that another can be made from by exchanging rows and columns. Of two such tables,
    /// the one that takes less work is filled in full.
    fn source_to_transpose(&mut self, condition: Ref, set: SetId) -> Option<SetId> {
        let possible = self.has_vectors() && self.terms.has(condition, Variable::COLUMN);
        let source = self.transposed_set(condition).filter(|&source| possible && source != set)?;
        let Content::Term(other) = self.sets[source.0 as usize] else { return None };
        let work = |condition: Ref| {
            let mut terms = 0;
            self.terms.walk([condition], |_, term| {
                let varies = |arg: &&Ref| self.terms.has(**arg, Variable::COLUMN);
                terms += term.args.iter().filter(varies).count();
                true
            });
            terms
        };
        ((work(other), source.0) < (work(condition), set.0)).then_some(source)
    }

    /// Whether a relation holds between these values.
    pub(super) fn related(&mut self, index: u32, args: &[Ref]) -> Reg {
        let slots = self.terms.slots(args.len());
        let relation = self.terms.apply(Op::Supremum(index), slots);
        let mut places = [&[Ref::ZERO; 2][args.len()..], args].concat();
        let known = self.sets.contains(&Content::Term(relation));
        let set = match self.transposed_set(relation).filter(|_| !known) {
            Some(set) => {
                places.reverse();
                set
            }
            None => self.set(relation).expect("a relation always gets a table"),
        };
        let (row, member) = (self.value(places[0]), self.value(places[1]));
        self.place(Expr::Member(set, row, member))
    }

    /// Writes a loop over the values of `var` that meet some conditions, and that are `worthwhile`.
    pub(super) fn each_meeting(
        &mut self,
        var: Variable,
        conditions: &[Ref],
        worthwhile: &[Ref],
        write: impl FnOnce(&mut Self, Reg),
    ) {
        let (mut domain, mut tested) = self.domain(var, conditions);
        let values = self.settings.n / if domain.sets.is_empty() { 1.0 } else { 4.0 };
        tested.extend(worthwhile);
        domain.filter =
            self.filter(var, &tested, values, LoopBody::Branch).map(|(_, filter)| filter);
        // Vector code that tests all the conditions is only a hint, so they are tested again.
        self.each(var, domain, self.runs() * values, |this, reg| {
            this.guard(&tested);
            write(this, reg);
        });
    }

    pub(super) fn fill_set(&mut self, condition: Ref, set: SetId) {
        let rows = self.terms.has(condition, Variable::ROW);
        if let Some(source) = self.source_to_transpose(condition, set) {
            return self.push(Stmt::Transpose(set, source));
        }
        self.slot(Variable::ROW, rows, Domain::default(), |this, row| {
            if !this.terms.is_relation(condition) {
                this.push(Stmt::Clear(set, row));
                return this.include(set, row, &[condition]);
            }
            let parts = this.parts_of_relation(condition);
            let (right, left): (Vec<Ref>, Vec<Ref>) =
                parts.into_iter().partition(|&part| this.terms.has(part, Variable::COLUMN));
            this.poll();
            this.push(Stmt::Clear(set, row));
            this.each_meeting(Variable::RANGE, &left, &[], |this, _| {
                this.include(set, row, &right)
            });
        });
    }

    /// Adds the columns that meet some conditions to a row of sets.
    fn include(&mut self, set: SetId, row: Reg, conditions: &[Ref]) {
        let (domain, tested) = self.domain(Variable::COLUMN, conditions);
        let filter = self.exact_filter(Variable::COLUMN, &tested);
        if filter.is_some() || tested.is_empty() {
            let (var, filter) = filter.unzip();
            let var = var.unwrap_or_else(|| self.new_reg(self.depth()));
            let values = Loop { sets: domain.sets, filter, ..Loop::new(var, Vec::new()) };
            return self.push(Stmt::Include(set, row, values));
        }
        self.each(Variable::COLUMN, domain, self.runs() * self.settings.n, |this, column| {
            this.guard(&tested);
            let yes = this.constant(1);
            this.push(Stmt::Mark(set, row, column, yes));
        });
    }
}
