//! The loops of a nest, with their candidate sets, guards, memos and polls.

use greechie_jit::{Expr, Filter, Loop, Memo, MemoId, Reg, SetRow, Stmt};

use super::vector::LoopBody;
use super::{Content, Emitter};
use crate::plan::cost::Traffic;
use crate::plan::hypotheses::Search;
use crate::plan::model::rate_at;
use crate::plan::order::{self, Nest};
use crate::plan::strategy::Strategy;
use crate::plan::terms::Ref;
use crate::plan::vars::{Variable, Vars};
use crate::plan::{Settings, WINDOWS, absorb, memo, suprema};

/// The most bytes that one memo takes; a larger one would miss the cache at every step.
const LARGEST_MEMO: usize = 1 << 26;
/// With fewer turns on a lattice, the innermost loop and an outer one are not worth the time to
/// compile vector code.
const FEW_TURNS: f64 = 1e4;
const MANY_TURNS: f64 = 2e4;

/// What was done for one loop.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct LoopNotes {
    /// The conditions that became candidate sets.
    pub(in crate::plan) candidates: Vec<Ref>,
    /// The derived conditions whose tables had room.
    pub(in crate::plan) derived: Vec<Ref>,
    /// The remembered state, and whether it is forgotten when the first variable moves on.
    pub(in crate::plan) state: Option<(Vec<Ref>, bool)>,
    /// When one value is enough.
    pub(in crate::plan) once: Option<Ref>,
    /// The conditions that vector code tests.
    pub(in crate::plan) filter: Option<Vec<Ref>>,
}

/// How many outer loops the caller steers: enough for millions of small tasks, and none of the
/// two innermost if that can be helped.
pub(super) fn windows(loops: usize, settings: &Settings) -> usize {
    let wanted =
        if settings.tables { 24_usize.div_ceil(settings.size.ilog2() as usize).max(4) } else { 1 };
    loops.saturating_sub(2).max(2).min(wanted).min(loops)
}

/// A nest while it is being written.
struct OpenNest<'a> {
    search: &'a Search,
    nest: &'a Nest,
    traffic: Vec<Traffic>,
    notes: Vec<LoopNotes>,
    windows: usize,
    /// What to report, or `None` in a quantifier's search.
    witness: Option<Vec<Ref>>,
}

/// What a loop goes over.
#[derive(Default)]
pub(super) struct Domain {
    pub(super) from: Option<Reg>,
    pub(super) sets: Vec<SetRow>,
    pub(super) once: Option<Reg>,
    /// The variable's register, if a filter has needed it already.
    pub(super) filter: Option<(Reg, Filter)>,
}

impl Emitter<'_> {
    /// Writes the search for a counterexample, whose first variable is already bound.
    pub(super) fn outermost(
        &mut self,
        search: &Search,
        nest: &Nest,
        reported: &[Variable],
        windows: usize,
    ) -> Vec<LoopNotes> {
        let witness = Some(reported.iter().map(|&var| search.value(self.terms, var)).collect());
        let mut open = self.begin(search, nest, 1.0, windows, witness);
        if nest.stages.is_empty() {
            self.stage(&mut open, 0);
        } else {
            // These come first, as the values that they skip may have no tables.
            self.guard(&open.notes[0].derived);
            self.guard(&nest.stages[0].required);
            self.stage(&mut open, 1);
        }
        open.notes
    }

    /// Whether some value of `var` makes `body` true.
    pub(super) fn nested(&mut self, var: Variable, body: Ref) -> Reg {
        let search = Search::new(self.terms, Vars::default().with(var), body);
        let (fixed, runs) = (self.fixed(), self.runs());
        let nest = order::choose(
            self.terms,
            self.model,
            self.policy,
            &search,
            (fixed, &[]),
            Strategy { width: 1, ..self.settings.strategy() },
        );
        // The first loop's own memo keeps the states where nothing is found. This keeps the others.
        let found_before = self.memo(
            &[body],
            runs * nest.cycles,
            2 * nest.stages.len() + 1,
            &mut LoopNotes::default(),
        );
        let found = self.search(|this| {
            if let Some((memo, key)) = found_before.clone() {
                let known = this.place_at(this.depth(), Expr::Recall(memo, key));
                this.when(known, true, Stmt::Found);
            }
            let mut open = this.begin(&search, &nest, runs, 0, None);
            this.stage(&mut open, 0);
        });
        if let Some((memo, key)) = found_before {
            self.when(found, true, Stmt::Remember(memo, key));
        }
        found
    }

    /// Tests what needs no loop, and settles which derived stages are kept.
    fn begin<'a>(
        &mut self,
        search: &'a Search,
        nest: &'a Nest,
        runs: f64,
        windows: usize,
        witness: Option<Vec<Ref>>,
    ) -> OpenNest<'a> {
        self.guard(&nest.required);
        let derived = self.with_room(&nest.derived);
        self.guard(&derived);
        let notes = nest
            .stages
            .iter()
            .map(|stage| LoopNotes {
                derived: self.with_room(&stage.derived),
                ..LoopNotes::default()
            })
            .collect();
        OpenNest {
            search,
            nest,
            traffic: nest.traffic(runs, self.settings.n),
            notes,
            windows,
            witness,
        }
    }

    /// The derived conditions whose tables have room, which is set aside for them.
    fn with_room(&mut self, derived: &[Ref]) -> Vec<Ref> {
        let fits = |&condition: &Ref| {
            let (relations, tables): (Vec<u32>, Vec<u32>) =
                suprema::tables_in(self.terms, &[condition])
                    .into_iter()
                    .filter(|&index| {
                        !self.relations.contains(&index)
                            && !self.tables.contains(&Content::Supremum(index))
                    })
                    .partition(|&index| self.terms.suprema[index as usize].is_relation());
            // A relation may be needed both ways round.
            let size = self.settings.size;
            let bytes = 2 * relations.len() * greechie_jit::set_bytes(size)
                + tables.len() * greechie_jit::table_bytes(size);
            let fits = self.take_room(bytes);
            if fits {
                self.relations.extend(relations);
                self.tables.extend(tables.into_iter().map(Content::Supremum));
            }
            fits
        };
        derived.iter().copied().filter(fits).collect()
    }

    fn stage(&mut self, open: &mut OpenNest<'_>, index: usize) {
        let (nest, conditions) = (open.nest, &open.search.conditions);
        let Some(stage) = nest.stages.get(index) else {
            return self.succeed(open.witness.as_deref());
        };
        let (var, traffic, below) = (stage.var, open.traffic[index], nest.stages.len() - index - 1);
        let per_entry = open.traffic[index..].iter().map(|traffic| traffic.cycles).sum::<f64>()
            / traffic.entries;
        let steered = index < open.windows;
        let notes = &mut open.notes[index];

        // The caller's second loop never covers all values, because of symmetry.
        let memo = if steered && index == 1 {
            None
        } else {
            self.memo(conditions, traffic.arrivals * per_entry, below + 1, notes)
        };
        if let Some((memo, key)) = memo.clone() {
            let known = self.place_at(self.depth(), Expr::Recall(memo, key));
            self.push(Stmt::Guard(known, false));
        }
        let depth = self.depth();
        self.scopes[depth].runs = traffic.entries;

        let all = [stage.required.as_slice(), &notes.derived].concat();
        let (mut domain, tested) = self.domain(var, &all);
        notes.candidates =
            all.into_iter().filter(|condition| !tested.contains(condition)).collect();
        if steered {
            domain.sets.push(SetRow::new(WINDOWS, self.constant(index as u16)));
        }
        let unlisted: Vec<Ref> = conditions
            .iter()
            .copied()
            .filter(|condition| !notes.candidates.contains(condition))
            .collect();
        if below > 0 || !tested.is_empty() {
            notes.once = self.once(&unlisted, var, per_entry);
        }
        domain.once = notes.once.map(|once| self.term(once));
        // In an outer loop, vector code pays only where few values get through.
        let sifts = traffic.turns > MANY_TURNS && traffic.passed < 0.1 * traffic.turns;
        let pays = if below == 0 { traffic.turns > FEW_TURNS } else { sifts };
        if !tested.is_empty() && self.policy.applies(pays) {
            let body = if below == 0 { LoopBody::Report } else { LoopBody::Test };
            let values = traffic.turns / traffic.entries;
            (notes.filter, domain.filter) = self.filter(var, &tested, values, body).unzip();
        }

        let searches = conditions.iter().any(|&condition| self.terms[condition].loops);
        self.each(var, domain, traffic.turns, |this, reg| {
            if steered {
                this.position.push(reg);
            }
            // A test with a quantifier can take long by itself.
            if searches {
                this.poll();
            }
            this.guard(&tested);
            // An attempt may have a budget of a few turns of this loop.
            let often = this.settings.size > 256 || !this.settings.tables;
            if (below >= 2 || below == 1 && often) && !searches {
                this.poll();
            }
            this.stage(open, index + 1);
        });
        match memo {
            Some((memo, key)) if steered => {
                let whole = self.place_at(depth, Expr::Param(index as u32));
                self.when(whole, true, Stmt::Remember(memo, key));
            }
            Some((memo, key)) => self.push(Stmt::Remember(memo, key)),
            None => {}
        }
    }

    fn succeed(&mut self, witness: Option<&[Ref]>) {
        let Some(witness) = witness else { return self.push(Stmt::Found) };
        // Defined variables are computed here only, and not in the loops that fix them.
        let report = self.scoped(1.0, |this| {
            this.floor = this.depth();
            let mut values: Vec<Reg> = witness.iter().map(|&value| this.term(value)).collect();
            values.extend(&this.position);
            this.push(Stmt::Report(values));
            this.floor = 0;
        });
        self.push(Stmt::Block(report));
    }

    pub(super) fn poll(&mut self) {
        let position =
            self.position.iter().copied().take_while(|&reg| self.is_visible(reg)).collect();
        self.push(Stmt::Poll(position));
    }

    /// Writes a loop whose body runs `turns` times on a lattice.
    pub(super) fn each(
        &mut self,
        var: Variable,
        domain: Domain,
        turns: f64,
        write: impl FnOnce(&mut Self, Reg),
    ) {
        let Domain { from, sets, once, filter } = domain;
        let (mut reg, filter) = filter.unzip();
        let body = self.scoped(turns, |this| {
            let fresh = this.new_reg(this.depth());
            let reg = *reg.get_or_insert(fresh);
            this.homes[reg.0 as usize] = this.homes[fresh.0 as usize];
            this.bind(var, reg);
            write(this, reg);
        });
        if let Some(var) = reg {
            self.push(Stmt::For(Loop { var, from, sets, once, filter, body }));
        }
    }

    /// The condition under which one value of `var` is enough, if testing it pays.
    fn once(&mut self, conditions: &[Ref], var: Variable, cycles: f64) -> Option<Ref> {
        if !self.settings.absorb {
            return None;
        }
        let once = absorb::irrelevant_when(self.terms, conditions, &self.fixed(), var);
        let mut tests = 2.0;
        self.terms.walk([once], |_, term| {
            tests += f64::from(u8::from(term.truth));
            term.truth
        });
        let saved = cycles * rate_at(self.model.rate(self.terms, &[once]), self.settings.n);
        (once != Ref::ZERO && self.policy.applies(saved > 2.0 * tests)).then_some(once)
    }

    /// A memo and its key for the state here, if fewer states than assignments are likely.
    /// `cycles` is what the loops below take without it; `sharing` memos may yet want room.
    fn memo(
        &mut self,
        conditions: &[Ref],
        cycles: f64,
        sharing: usize,
        notes: &mut LoopNotes,
    ) -> Option<(MemoId, Vec<Reg>)> {
        if !self.strategy.memo {
            return None;
        }
        let (fixed, size, n) = (self.fixed(), self.settings.size, self.settings.n);
        let live = memo::live_values(self.terms, conditions, &fixed);
        let [lasting, passing] =
            [None, self.first].map(|known| memo::state(self.terms, &live, known));
        let outer = passing.len() < lasting.len() || lasting.len() >= fixed.len();
        let state = if outer { passing } else { lasting };
        let nodes = state.iter().filter(|&&value| !self.terms[value].truth).count();
        let fewer = nodes < fixed.without(self.first.filter(|_| outer)).len();
        let pair = |known| Some((memo::pair(self.terms, &live, known)?, known.is_some(), true));
        let pair = (!fewer).then(|| [None, self.first].into_iter().find_map(pair)).flatten();
        let (state, outer, fewer) = pair.unwrap_or((state, outer, fewer));
        // After a split, hypotheses leave so few assignments that a large state seldom comes again.
        if !self.policy.applies(fewer && (self.strategy.point.is_none() || nodes <= 3)) {
            return None;
        }

        let limits = self.policy.memo_limits();
        let affordable = if outer { cycles / n } else { cycles } * limits.bytes_a_cycle;
        let bytes = (affordable as usize).min(self.room / sharing).min(LARGEST_MEMO);
        let dense = Memo { key_len: state.len(), slot_bits: None };
        let slot_bits = Some((bytes / 8).checked_ilog2()?.min(limits.slot_bits));
        let hashed = Memo { slot_bits, ..dense };
        let fitting = |memo: Memo| {
            Some((memo, greechie_jit::memo_bytes(size, memo).filter(|&needed| needed <= bytes)?))
        };
        let dense = fitting(dense)
            .filter(|&(_, bytes)| self.policy.applies(true) && bytes <= limits.dense_bytes);
        let (shape, bytes) = dense.or_else(|| fitting(hashed))?;
        self.take_room(bytes);
        self.memos.push((shape, outer));
        let memo = MemoId(self.memos.len() as u32 - 1);

        let key = state.iter().map(|&value| self.binary(value)).collect::<Vec<_>>();
        notes.state = Some((state, outer));
        Some((memo, key.into_iter().map(|value| self.operand(value).0).collect()))
    }
}
