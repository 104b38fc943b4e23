//! The threads that help with heavy checks. All checks of a process share them, so that a
//! stream of heavy checks doesn't put more threads to work than were asked for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use crate::threads::lock;

pub(super) struct Pool {
    threads: usize,
    /// The threads at work on a check, be it their own or another's.
    busy: AtomicUsize,
    helpers: OnceLock<Option<rayon::ThreadPool>>,
}

/// One thread's share of a pool, until it is dropped.
pub(super) struct Seat(&'static Pool);

impl Pool {
    pub(super) fn of(threads: usize) -> &'static Self {
        static POOLS: Mutex<Vec<&Pool>> = Mutex::new(Vec::new());
        let mut pools = lock(&POOLS);
        pools.iter().copied().find(|pool| pool.threads == threads).unwrap_or_else(|| {
            let pool = Box::leak(Box::new(Self {
                threads,
                busy: AtomicUsize::new(0),
                helpers: OnceLock::new(),
            }));
            pools.push(pool);
            pool
        })
    }

    /// Starts the helpers on first use. Without them a check goes on alone.
    pub(super) fn helpers(&self) -> Option<&rayon::ThreadPool> {
        let start = || rayon::ThreadPoolBuilder::new().num_threads(self.threads - 1).build().ok();
        self.helpers.get_or_init(|| (self.threads > 1).then(start).flatten()).as_ref()
    }

    /// A seat for a thread that works whether or not there is room.
    pub(super) fn seat(&'static self) -> Seat {
        self.busy.fetch_add(1, Ordering::Relaxed);
        Seat(self)
    }

    pub(super) fn free_seat(&'static self) -> Option<Seat> {
        let take = |busy: usize| (busy < self.threads).then_some(busy + 1);
        self.busy.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).ok().map(|_| Seat(self))
    }

    pub(super) fn is_crowded(&self) -> bool {
        self.busy.load(Ordering::Relaxed) > self.threads
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.0.busy.fetch_sub(1, Ordering::Relaxed);
    }
}
