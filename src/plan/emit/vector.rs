//! Vectors: a loop tests 16 values at a time, and runs its scalar body only
//! for those that pass.
//!
//! The filter is the loop's own conditions, or something weaker from `weaken`. So it never drops a
//! value that matters.

use greechie_jit::{Expr, Filter, Reg, Stmt, TableId};

use super::Emitter;
use super::weaken;
use crate::plan::cost::{LOOKUP, TURN};
use crate::plan::model::rate_at;
use crate::plan::terms::{Op, Ref};
use crate::plan::vars::Variable;

/// Cycles for 16 lanes: a simple operation, a shuffle of 16 entries of a row, and a gather.
const SIMPLE: f64 = 0.4;
const SHUFFLE: f64 = 0.9;
const GATHER: f64 = 22.0;
/// The mispredicted end of the walk over the values that pass.
const WALK: f64 = 15.0;
/// Finding one value that passes, and its rows.
const PASSING: f64 = 3.0;
/// Longer filters take more time to compile than they save.
const MOST_CYCLES: f64 = 150.0;
/// Finding weaker tests takes about as long as this many turns, for each step of a condition.
const TURNS_FOR_WEAKENING: f64 = 1e3;
const MOST_TESTS: usize = 24;

/// What a loop does where its conditions are true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LoopBody {
    /// It ends the search, so this hardly ever happens.
    Report,
    /// It goes on to another loop, which seldom happens.
    Test,
    /// It writes a table, which scalar code does for every value without a test.
    Store,
    /// It goes on to another loop, by a branch that is hard to predict.
    Branch,
}

impl Emitter<'_> {
    /// The best filter for a loop that is given about `values` values, if it beats none.
    pub(super) fn filter(
        &mut self,
        var: Variable,
        conditions: &[Ref],
        values: f64,
        work: LoopBody,
    ) -> Option<(Vec<Ref>, (Reg, Filter))> {
        let mut exact = conditions.to_vec();
        exact.retain(|&condition| self.is_vector_code(condition));
        if !self.has_vectors() || exact.is_empty() {
            return None;
        }
        self.levels[var.index()] = self.scopes.len();
        let (size, n, whole) =
            (self.settings.size, self.settings.n, exact.len() == conditions.len());
        let (reg, mut filter) = self.steps(var, &exact, values);
        filter.rare = whole && work == LoopBody::Report;

        // The cycles of the scalar body, and those that its tests add where they aren't sifted.
        let body = TURN + LOOKUP * filter.steps.len() as f64 + if whole { 0.0 } else { n };
        let (body, unsifted) = match work {
            LoopBody::Report | LoopBody::Test => (body, 0.0),
            LoopBody::Store => (body + LOOKUP, 0.0),
            LoopBody::Branch => (body, WALK / 3.0),
        };
        let cycles = |this: &mut Self, tests: &[Ref], (reg, filter): &(Reg, Filter)| {
            let rate =
                if filter.rare { 0.0 } else { rate_at(this.model.rate(this.terms, tests), n) };
            let (passing, vector) = (values * rate, vector_cycles(*reg, filter, size));
            let cycles =
                (n / 16.0).ceil() * vector + passing.min(1.0) * WALK + passing * (body + PASSING);
            if vector < MOST_CYCLES { this.policy.cost(cycles) } else { f64::INFINITY }
        };
        let gathers = vector_cycles(reg, &filter, size) > GATHER;
        let busy = self.runs() * values > TURNS_FOR_WEAKENING * filter.steps.len() as f64;
        let filter = (reg, filter);
        let mut best = (cycles(self, &exact, &filter), exact.clone(), filter);

        if self.policy.applies(gathers && busy) {
            // Of the weaker tests, each is dropped in turn if it costs more than it saves.
            let binary: Vec<Ref> = exact.iter().map(|&condition| self.binary(condition)).collect();
            let mut tests = weaken::weakened(self, var, &binary);
            tests.truncate(MOST_TESTS);
            let mut least = f64::INFINITY;
            for dropped in [None].into_iter().chain(tests.clone().into_iter().rev().map(Some)) {
                let fewer: Vec<Ref> =
                    tests.iter().copied().filter(|&test| Some(test) != dropped).collect();
                let filter = self.steps(var, &fewer, values);
                let cost = cycles(self, &fewer, &filter);
                if cost <= least && !fewer.is_empty() {
                    (least, tests) = (cost, fewer.clone());
                    if cost < best.0 {
                        best = (cost, fewer, filter);
                    }
                }
            }
        }
        (best.0 < values * (body + unsifted)).then_some((best.1, best.2))
    }

    pub(super) fn has_vectors(&self) -> bool {
        self.settings.simd && self.settings.tables && self.settings.size <= 256
    }

    /// A filter that tests exactly these conditions, if vector code can.
    pub(super) fn exact_filter(
        &mut self,
        var: Variable,
        conditions: &[Ref],
    ) -> Option<(Reg, Filter)> {
        let possible = self.has_vectors()
            && !conditions.is_empty()
            && conditions.iter().all(|&condition| self.is_vector_code(condition));
        let (reg, filter) = possible.then(|| self.steps(var, conditions, self.settings.n))?;
        (vector_cycles(reg, &filter, self.settings.size) < MOST_CYCLES).then_some((reg, filter))
    }

    /// The statement that writes a term of the column into a table's row by vectors, unless that
    /// takes a gather.
    pub(super) fn row_store(&mut self, table: TableId, row: Reg, term: Ref) -> Option<Stmt> {
        self.levels[Variable::COLUMN.index()] = self.scopes.len();
        let (column, filter) = self.exact_filter(Variable::COLUMN, &[term])?;
        let pays = vector_cycles(column, &filter, self.settings.size) < GATHER;
        let Filter { mut steps, wanted, .. } = filter;
        let (mut value, plain) = wanted[0];
        if !plain {
            steps.push((self.new_reg(self.depth()), Expr::Flip(value)));
            value = steps[steps.len() - 1].0;
        }
        self.policy.applies(pays).then_some(Stmt::StoreRow { table, row, column, steps, value })
    }

    fn is_vector_code(&self, condition: Ref) -> bool {
        let mut plain = !self.terms[condition].loops;
        self.terms.walk([condition], |id, term| {
            plain &= !matches!(term.op, Op::Admitted(_)) && !self.terms.is_relation(id);
            term.truth
        });
        plain
    }

    /// Writes conditions as a filter. What they hoist and the loop doesn't use is pruned later.
    fn steps(&mut self, var: Variable, conditions: &[Ref], values: f64) -> (Reg, Filter) {
        let (mut reg, mut wanted) = (Reg(0), Vec::new());
        let stmts = self.scoped(self.runs() * values, |this| {
            reg = this.new_reg(this.depth());
            this.bind(var, reg);
            for &condition in conditions {
                let condition = this.binary(condition);
                let (reg, flipped) = this.operand(condition);
                wanted.push((reg, !flipped));
            }
        });
        let step = |stmt| match stmt {
            Stmt::Let(reg, expr) => (reg, expr),
            _ => unreachable!("a condition without a search only computes values"),
        };
        (reg, Filter { steps: stmts.into_iter().map(step).collect(), wanted, rare: false })
    }
}

/// The cycles of a filter for 16 values.
fn vector_cycles(var: Reg, filter: &Filter, size: usize) -> f64 {
    let varies = |reg: Reg| reg == var || filter.steps.iter().any(|step| step.0 == reg);
    let cycles = |(_, expr): &(Reg, Expr)| match *expr {
        Expr::Lookup { row, .. } if varies(row) => GATHER,
        Expr::Lookup { column, .. } if column != var => SHUFFLE * (size / 16) as f64,
        _ => SIMPLE,
    };
    filter.steps.iter().take(1000).map(cycles).sum::<f64>()
        + 1.0
        + SIMPLE * filter.wanted.len() as f64
}
