//! A nest goes in, a program of `greechie_jit` comes out.
//!
//! `loops` writes the loops and their guards. `values` computes each term in the outermost loop
//! that fixes it, after `regroup` has made joins binary, and with the tables that `fuse` finds
//! worthwhile. `sets` turns conditions into bit sets. `vector` adds the filter of the innermost loop, `fill` writes the routines that
//! fill the tables, with `sparse` and `product` for the dearest of them, and `prune` drops what ended up unused.

mod fill;
mod fuse;
mod loops;
mod product;
mod prune;
mod regroup;
mod sets;
mod sparse;
mod values;
mod vector;
mod weaken;

use greechie_jit::{Expr, Memo, MemoId, Program, Reg, Stmt, TableId};
use rustc_hash::FxHashMap;

use super::cost::TABLE_CODE;
use super::draft::{Choice, Draft};
use super::model::Model;
use super::policy::Policy;
use super::strategy::Strategy;
use super::terms::{Ref, Terms};
use super::vars::{Variable, Vars};
use super::{Encoding, Plan, Settings, WINDOWS, admitted};
pub(super) use loops::LoopNotes;

/// What a table or a table of sets holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Content {
    /// The caller loads it.
    Input,
    /// A term in [`Variable::ROW`] and [`Variable::COLUMN`], and perhaps the first variable.
    Term(Ref),
    Supremum(u32),
}

/// A body whose statements are still being written.
struct Scope {
    /// Tells it from earlier scopes of the same depth.
    id: usize,
    stmts: Vec<Stmt>,
    /// How often a statement added now runs, on one lattice.
    runs: f64,
    /// The variable of its loop, if it is the body of one.
    var: Option<Variable>,
}

struct Emitter<'a> {
    terms: &'a mut Terms,
    model: &'a mut Model,
    settings: &'a Settings,
    policy: &'a Policy,
    strategy: Strategy,
    /// The relations whose tables have had room set aside.
    relations: Vec<u32>,

    /// The open scopes, the outermost first.
    scopes: Vec<Scope>,
    scope_count: usize,
    /// Nothing is hoisted out of the scope of this depth.
    floor: usize,
    /// The depth and id of the scope that defines each register.
    homes: Vec<(usize, usize)>,
    /// The depth of each variable's loop.
    levels: Vec<usize>,
    values: FxHashMap<Ref, Reg>,
    /// The first variable, while the routine being written has a value for it.
    first: Option<Variable>,
    /// The variables of the loops that polls show.
    position: Vec<Reg>,

    regrouped: FxHashMap<Ref, Ref>,
    cuts: FxHashMap<(Ref, bool), fuse::Cuts>,

    tables: Vec<Content>,
    sets: Vec<Content>,
    /// Each memo, and whether it lasts for one value of the first variable only.
    memos: Vec<(Memo, bool)>,
    /// The tables whose filling is being written, which nothing may read yet.
    unfinished: Vec<Content>,
    /// The inputs that products need, once one is written.
    encoding: Option<Encoding>,
    /// A table for rows that are soon read again, once one is needed.
    scratch: Option<TableId>,
    /// The bytes left for tables and memos.
    room: usize,
}

pub(super) struct Emitted {
    pub(super) plan: Plan,
    pub(super) program: Program,
    /// What was done for each loop of the nest.
    pub(super) notes: Vec<LoopNotes>,
    /// The tables and the tables of sets that the program fills.
    pub(super) tables: Vec<Content>,
    pub(super) sets: Vec<Content>,
}

pub(super) fn emit(draft: &mut Draft, settings: &Settings) -> Emitted {
    let Draft {
        terms,
        policy,
        goal,
        origin,
        has_exact_tables,
        choice: Choice { search, nest, model, strategy },
        ..
    } = draft;
    let fingerprint = nest.fingerprint(terms);
    let last_admitted =
        goal.outer.len().checked_sub(1).filter(|_| settings.restricted).map(admitted);
    let mut emitter = Emitter {
        terms,
        model,
        settings,
        policy,
        strategy: *strategy,
        relations: Vec::new(),
        scopes: Vec::new(),
        scope_count: 0,
        floor: 0,
        homes: Vec::new(),
        levels: vec![0; goal.names.len()],
        values: FxHashMap::default(),
        first: None,
        position: Vec::new(),
        regrouped: FxHashMap::default(),
        cuts: FxHashMap::default(),
        tables: vec![Content::Input; 2],
        sets: vec![Content::Input; 1 + last_admitted.map_or(WINDOWS, |(set, _)| set).0 as usize],
        memos: Vec::new(),
        unfinished: Vec::new(),
        encoding: None,
        scratch: None,
        room: settings.memory,
    };
    let first = nest.stages.first().map(|stage| stage.var);
    let windows = loops::windows(nest.stages.len(), settings);
    let searched = search.vars.iter().chain(search.defined.iter().map(|&(var, _)| var));
    let searched = searched.filter(|&var| Some(var) != search.point());
    let inner: Vec<Variable> =
        searched.filter(|var| var.index() >= Variable::FIRST + goal.outer.len()).collect();
    let reported = [goal.outer.as_slice(), &inner].concat();
    let mut notes = Vec::new();
    let routine = emitter
        .routine(first, |emitter| notes = emitter.outermost(search, nest, &reported, windows));
    let filled =
        emitter.fill_for(&routine, first, notes.first().map_or(&[], |notes| &notes.derived));

    let memos = |outer: bool| {
        (0..emitter.memos.len())
            .filter(|&memo| emitter.memos[memo].1 == outer)
            .map(|memo| MemoId(memo as u32))
            .collect()
    };
    // The code is compiled once, however many lattices come.
    let cycles = (nest.cycles - TABLE_CODE * nest.tables(emitter.terms).len() as f64).max(1.0);
    let plan = Plan {
        order: nest.stages.iter().map(|stage| stage.var).collect(),
        fingerprint,
        origin: *origin,
        has_exact_tables: *has_exact_tables,
        irreducible_first: search.split.is_some(),
        windows,
        inner: inner.iter().map(|var| goal.origins[var.index() - Variable::FIRST]).collect(),
        encoding: emitter.encoding,
        lattice_memos: memos(false),
        outer_memos: memos(true),
        cycles,
        in_loops: nest.traffic(1.0, settings.n).iter().map(|stage| stage.cycles).sum::<f64>()
            / cycles,
        n: settings.n,
    };
    let program = Program {
        size: settings.size,
        tables: emitter.tables.len(),
        sets: emitter.sets.len(),
        masks: if emitter.encoding.is_some() { product::MASKS } else { 0 },
        memos: emitter.memos.iter().map(|&(memo, _)| memo).collect(),
        routines: vec![filled.set_up, filled.enter, routine],
    };
    Emitted { plan, program, notes, tables: filled.tables, sets: filled.sets }
}

impl Emitter<'_> {
    /// Writes the statements of one call, in which `first` is parameter 0.
    fn routine(&mut self, first: Option<Variable>, write: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        self.first = first;
        self.position.clear();
        let runs = if first.is_some() { self.settings.n } else { 1.0 };
        let mut stmts = self.scoped(runs, |this| {
            if let Some(first) = first {
                let reg = this.place(Expr::Param(0));
                this.bind(first, reg);
            }
            write(this);
        });
        prune::prune(&mut stmts, self.homes.len());
        stmts
    }

    /// Collects the statements that `write` puts in a new scope.
    fn scoped(&mut self, runs: f64, write: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        self.scope_count += 1;
        self.scopes.push(Scope { id: self.scope_count, stmts: Vec::new(), runs, var: None });
        crate::stack::deeper(|| write(self));
        self.scopes.pop().map(|scope| scope.stmts).unwrap_or_default()
    }

    fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    fn runs(&self) -> f64 {
        self.scopes[self.depth()].runs
    }

    fn push(&mut self, stmt: Stmt) {
        let depth = self.depth();
        self.scopes[depth].stmts.push(stmt);
    }

    /// Adds a statement that runs only if `reg` has the truth value `wanted`.
    fn when(&mut self, reg: Reg, wanted: bool, stmt: Stmt) {
        self.push(Stmt::Block(vec![Stmt::Guard(reg, wanted), stmt]));
    }

    fn new_reg(&mut self, depth: usize) -> Reg {
        self.homes.push((depth, self.scopes[depth].id));
        Reg(self.homes.len() as u32 - 1)
    }

    fn is_visible(&self, reg: Reg) -> bool {
        let (depth, id) = self.homes[reg.0 as usize];
        self.scopes.get(depth).is_some_and(|scope| scope.id == id)
    }

    /// Computes an expression in the outermost scope that has its operands.
    fn place(&mut self, expr: Expr) -> Reg {
        let mut depth = self.floor;
        expr.operands(|operand| depth = depth.max(self.homes[operand.0 as usize].0));
        self.place_at(depth, expr)
    }

    fn place_at(&mut self, depth: usize, expr: Expr) -> Reg {
        let reg = self.new_reg(depth);
        self.scopes[depth].stmts.push(Stmt::Let(reg, expr));
        reg
    }

    /// Makes the innermost scope the loop of a variable.
    fn bind(&mut self, var: Variable, reg: Reg) {
        let depth = self.depth();
        self.scopes[depth].var = Some(var);
        self.levels[var.index()] = depth;
        let term = self.terms.var(var);
        self.values.insert(term, reg);
    }

    /// The variables of the open loops.
    fn fixed(&self) -> Vars {
        self.scopes.iter().filter_map(|scope| scope.var).collect()
    }

    /// The depth of the loop that fixes a term.
    fn level(&self, term: Ref) -> usize {
        self.terms[term].vars.iter().map(|var| self.levels[var.index()]).max().unwrap_or(0)
    }

    fn take_room(&mut self, bytes: usize) -> bool {
        self.room.checked_sub(bytes).map(|left| self.room = left).is_some()
    }

    /// The table with this content, unless it is new and there is no room.
    fn table(&mut self, content: Content) -> Option<TableId> {
        let bytes = greechie_jit::table_bytes(self.settings.size);
        let index = self.tables.iter().position(|known| *known == content).or_else(|| {
            self.take_room(bytes).then(|| self.tables.push(content)).map(|()| self.tables.len() - 1)
        });
        index.map(|index| TableId(index as u32))
    }
}
