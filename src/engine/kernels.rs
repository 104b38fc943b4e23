//! A law's compiled kernels: one for each tier and class of lattice sizes, made on first use.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use greechie_jit::{Backend, Kernel};

use super::request::Limit;
use super::summands::FEW_NODES;
use super::{CheckError, Engine, Options, Pass, Query};
use crate::formula::Law;
use crate::lattice::{Lattice, MAX_NODES, Node, Table};
use crate::plan::{Plan, Settings};
use crate::threads::{cores, lock};

/// The greatest size of each class. Vector code is made for a number of 16-byte pieces of a row.
const SIZES: [usize; 15] =
    [16, 32, 48, 64, 80, 96, 112, 128, 192, 256, 512, 1024, 2048, 4096, MAX_NODES];

/// A check estimated below this many cycles is left to the attempt.
const EASY_CYCLES: f64 = 6e4;
/// With more cycles than this for each pair of nodes, an attempt sees so little of the search that
/// it finds only counterexamples that abound, and a shorter one does that too.
const HOPELESS_CYCLES: f64 = 1e3;
/// With fewer than this, the full plan has so little to prepare that it needs no attempt before it.
const QUICK_START: f64 = 250.0;
/// The most assignments that an attempt at a harder check tries, unless the lattice is tiny or huge.
const SHORT_ATTEMPT: u64 = 1 << 14;

/// A plan whose memory doesn't depend on the threads gets one of so many shares.
const SMALL_SHARES: usize = 512;

/// A law with more variables or terms than these may take seconds to plan and compile.
const MANY_VARIABLES: usize = 16;
const MANY_TERMS: usize = 1000;
/// How often a check looks whether its kernels are ready.
const WAIT: Duration = Duration::from_micros(200);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    /// For the first attempt: no tables beyond the lattice's own and short candidate sets.
    Light,
    /// The same plan, interpreted. One short attempt takes less time than compiling it would.
    Trial,
    Full,
}

#[derive(Debug)]
pub(super) struct Compiled {
    pub(super) plan: Plan,
    pub(super) kernel: Kernel,
    /// The number of the law's outer variables, with which a report starts.
    pub(super) outer_vars: usize,
}

impl Compiled {
    /// The values of the first variable in the order of trial: the bounds last, as they seldom
    /// violate a law. A plan without loops is called once.
    pub(super) fn first_values(&self, lattice: &Lattice, domains: Option<&[&[Node]]>) -> Vec<u16> {
        if self.plan.irreducible_first {
            return lattice.irreducibles().map(|node| node.0).collect();
        }
        let first = self.plan.variables().next();
        let domain = domains.zip(first).and_then(|(domains, first)| domains.get(first));
        let count = if first.is_some() { lattice.node_count() } else { 1 };
        let mut values: Vec<u16> = (2..lattice.node_count() as u16).chain(0..2).collect();
        values.truncate(count);
        if let Some(domain) = domain {
            values.retain(|&value| domain.contains(&Node(value)));
        }
        values
    }
}

/// The kernels of the law's cases.
type Slot = OnceLock<Result<Vec<Compiled>, CheckError>>;

#[derive(Debug)]
pub(super) struct Kernels {
    pub(super) law: Law,
    pub(super) options: Options,
    /// See [`Settings::forced`]. It also leaves out the attempt, and cuts tasks finely.
    pub(super) forced: Option<u64>,
    /// By restriction, tier and size.
    slots: [[[Slot; SIZES.len()]; 3]; 2],
    compile_nanos: AtomicU64,
    /// Whether any attempt was made yet.
    tried: AtomicBool,
    /// The thread that plans and compiles for a check that can't wait for it.
    background: Mutex<Option<JoinHandle<()>>>,
}

pub(super) fn cannot_compile(cause: impl std::fmt::Display) -> CheckError {
    CheckError::Compile(cause.to_string())
}

/// The estimated cycles of all cases.
pub(super) fn cycles(cases: &[Compiled], node_count: usize) -> f64 {
    cases.iter().map(|case| case.plan.cycles(node_count)).sum()
}

fn class(tier: Tier, node_count: usize) -> usize {
    let size = if tier == Tier::Full { node_count } else { Table::stride_for(node_count) };
    SIZES.partition_point(|&most| most < size)
}

impl Kernels {
    pub(super) fn new(law: Law, mut options: Options, forced: Option<u64>) -> Self {
        if options.engine.obstacle().is_some() {
            options.engine = Engine::Interpreter;
        }
        Self {
            law,
            options,
            forced,
            slots: Default::default(),
            compile_nanos: AtomicU64::new(0),
            tried: AtomicBool::new(false),
            background: Mutex::new(None),
        }
    }

    pub(super) fn uses(&self, pass: Pass) -> bool {
        !self.options.disabled.contains(&pass)
    }

    pub(super) fn threads(&self) -> usize {
        match self.options.threads {
            0 => cores(),
            threads => threads,
        }
    }

    pub(super) fn compile_time(&self) -> Duration {
        Duration::from_nanos(self.compile_nanos.load(Ordering::Relaxed))
    }

    pub(super) fn settings(&self, tier: Tier, node_count: usize, restricted: bool) -> Settings {
        let size = SIZES[class(tier, node_count)];
        let full = tier == Tier::Full;
        // Every thread may have a lattice of its own while all but one still help with another.
        let working = self.threads().saturating_mul(2) - 1;
        // The threads must not change the witness of an attempt, nor how far an effort reaches.
        let shares = match (full, restricted && size <= 256) {
            (false, _) => SMALL_SHARES,
            (true, true) => SMALL_SHARES.max(working),
            (true, false) => working,
        };
        Settings {
            size,
            n: if full && size <= 128 { size as f64 - 6.0 } else { 0.7 * size as f64 },
            tables: full,
            bounds: self.uses(Pass::Bounds),
            memo: self.uses(Pass::Memo),
            split: self.uses(Pass::Split),
            groups: self.uses(Pass::Groups),
            minimal: self.uses(Pass::Minimal),
            values: self.uses(Pass::Values),
            absorb: self.uses(Pass::Absorb),
            simd: self.uses(Pass::Simd)
                && (self.forced.is_some()
                    || self.options.engine == Engine::Jit && Kernel::host_has_vectors()),
            memory: self.options.memory / shares,
            restricted,
            forced: self.forced,
        }
    }

    /// The kernel for a first attempt, and the assignments that it may try. They are counted and
    /// not timed, so that the witness is the same in every run.
    /// `None` if the limit was reached first.
    pub(super) fn attempt(
        self: &Arc<Self>,
        query: &Query<'_>,
    ) -> Result<Option<(&[Compiled], u64)>, CheckError> {
        let (node_count, restricted, limit) =
            (query.lattice.node_count(), query.domains.is_some(), query.limit);
        let Some(trial) = self.get_within(Tier::Trial, node_count, restricted, limit)? else {
            return Ok(None);
        };
        let pairs = node_count.pow(2) as u64;
        let estimate = cycles(trial, node_count);
        let budget = if estimate < EASY_CYCLES {
            8 * SHORT_ATTEMPT
        } else if node_count <= 256
            && !restricted
            && trial.iter().all(|case| case.plan.has_exact_tables)
        {
            // The whole check takes hardly longer than an attempt would.
            return Ok(Some((&[], 0)));
        } else if let Some(full) = self.successor(trial, query) {
            if cycles(full, node_count) < QUICK_START * pairs as f64 {
                return Ok(Some((&[], 0)));
            }
            2 * node_count as u64
        } else {
            let share = if estimate > HOPELESS_CYCLES * pairs as f64 { 4 } else { 1 };
            (pairs / share).min(SHORT_ATTEMPT).max(pairs / 16)
        };
        let first =
            !self.tried.load(Ordering::Relaxed) && !self.tried.swap(true, Ordering::Relaxed);
        let compiled = if first && budget <= SHORT_ATTEMPT {
            Some(trial)
        } else {
            self.get_within(Tier::Light, node_count, restricted, limit)?
        };
        Ok(compiled.map(|compiled| (compiled, budget)))
    }

    /// The full plan, if it is compiled and would find a witness that serves like the attempt's.
    /// In a large lattice it may search a subalgebra, and has much to do before it starts.
    fn successor(&self, trial: &[Compiled], query: &Query<'_>) -> Option<&[Compiled]> {
        let node_count = query.lattice.node_count();
        let full = self.slot(Tier::Full, node_count, query.domains.is_some()).get();
        let (true, Some(Ok(full))) = (node_count <= FEW_NODES, full) else { return None };
        let serves = match (trial, &full[..]) {
            _ if query.request.part.is_some() || query.request.resume > 0 => false,
            _ if query.request.any_witness => true,
            ([trial], [full]) => full.plan.has_witnesses_of(&trial.plan),
            _ => false,
        };
        serves.then_some(full)
    }

    fn slot(&self, tier: Tier, node_count: usize, restricted: bool) -> &Slot {
        &self.slots[usize::from(restricted)][tier as usize][class(tier, node_count)]
    }

    /// Whether [`Self::get`] may take seconds.
    pub(super) fn is_slow_to_get(&self, tier: Tier, node_count: usize, restricted: bool) -> bool {
        let large = self.law.var_count() > MANY_VARIABLES || self.law.terms().len() > MANY_TERMS;
        large && self.slot(tier, node_count, restricted).get().is_none()
    }

    /// Like [`Self::get`], but `None` if the limit is reached first. Cranelift can't be interrupted,
    /// so another thread does the work, and finishes it for a later check.
    pub(super) fn get_within(
        self: &Arc<Self>,
        tier: Tier,
        node_count: usize,
        restricted: bool,
        limit: Limit<'_>,
    ) -> Result<Option<&[Compiled]>, CheckError> {
        while !limit.is_none() && self.is_slow_to_get(tier, node_count, restricted) {
            if limit.reached() {
                return Ok(None);
            }
            let mut background = lock(&self.background);
            if let Some(Err(panic)) =
                background.take_if(|thread| thread.is_finished()).map(JoinHandle::join)
            {
                std::panic::resume_unwind(panic);
            }
            if background.is_none() {
                let kernels = Arc::clone(self);
                let work = move || _ = kernels.get(tier, node_count, restricted);
                // Without a thread, this one does the work and is late.
                let Ok(thread) = std::thread::Builder::new().spawn(work) else { break };
                *background = Some(thread);
            }
            drop(background);
            std::thread::sleep(WAIT);
        }
        self.get(tier, node_count, restricted).map(Some)
    }

    pub(super) fn get(
        &self,
        tier: Tier,
        node_count: usize,
        restricted: bool,
    ) -> Result<&[Compiled], CheckError> {
        let slot = self.slot(tier, node_count, restricted);
        let compiled = slot.get_or_init(|| {
            let started = Instant::now();
            let compiled = self.compile(tier, &self.settings(tier, node_count, restricted));
            self.compile_nanos.fetch_add(started.elapsed().as_nanos() as u64, Ordering::Relaxed);
            compiled
        });
        compiled.as_deref().map_err(Clone::clone)
    }

    fn compile(&self, tier: Tier, settings: &Settings) -> Result<Vec<Compiled>, CheckError> {
        let native = self.options.engine == Engine::Jit && tier != Tier::Trial;
        let backend = if native { Backend::Native } else { Backend::Interpreter };
        let compile = |(plan, program)| {
            let kernel = Kernel::new(program, backend).map_err(cannot_compile)?;
            Ok(Compiled { plan, kernel, outer_vars: self.law.outer_vars().len() })
        };
        Plan::all(&self.law, settings).map_err(cannot_compile)?.into_iter().map(compile).collect()
    }
}
