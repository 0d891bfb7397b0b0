//! Lends each thread a session, and replaces a universe that has outgrown its budget.
//!
//! A thread finds its sessions in a slot of its own, so a warm execution takes no lock and changes
//! no count that another thread uses. The engine owns the slots, so an idle thread keeps no old
//! universe alive.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::session::Session;
use crate::universe::Universe;
use crate::{Config, Edition};

const SLOTS: usize = 64;

static THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static SLOT: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SLOTS;
}

pub(crate) struct Pool {
    /// At most one for each edition.
    universes: Mutex<Vec<Arc<Universe>>>,
    slots: Box<[Slot]>,
}

/// Aligned so that no two share a cache line, nor a pair that is fetched together.
#[derive(Default)]
#[repr(align(128))]
struct Slot(Mutex<Vec<Session>>);

impl Pool {
    pub(crate) fn new() -> Self {
        Self {
            universes: Mutex::default(),
            slots: (0..SLOTS).map(|_| Slot::default()).collect(),
        }
    }

    /// Runs `work` with a session and without a lock, so that it may use the engine again.
    ///
    /// `is_known` says whether the session can do the work without growing its universe. Then a
    /// full one is good enough, and a program larger than the budget is not built anew each time.
    pub(crate) fn with_session<R>(
        &self,
        config: &Config,
        edition: Edition,
        is_known: impl FnOnce(&Session) -> bool,
        work: impl FnOnce(&mut Session) -> R,
    ) -> R {
        let slot = &self.slots[SLOT.with(|slot| *slot)].0;
        let idle = take(&mut lock(slot), |idle| idle.edition() == edition);
        let mut session = idle.unwrap_or_else(|| self.new_session(config, edition));
        let universe = &session.universe;
        if universe.is_full() && (universe.has_too_many_types() || !is_known(&session)) {
            self.retire(session);
            session = self.new_session(config, edition);
        }
        let result = work(&mut session);
        // Under the lock, so that `retire` either finds the session or has been seen.
        let mut idle = lock(slot);
        if !session.universe.is_retired() {
            idle.push(session);
        }
        result
    }

    fn new_session(&self, config: &Config, edition: Edition) -> Session {
        let mut universes = lock(&self.universes);
        let current = take(&mut universes, |one| one.world.edition() == edition);
        let universe = current.unwrap_or_else(|| Arc::new(Universe::new(edition, config)));
        universes.push(Arc::clone(&universe));
        Session::new(universe)
    }

    fn retire(&self, session: Session) {
        let mut universes = lock(&self.universes);
        session.universe.retire();
        universes.retain(|universe| !universe.is_retired());
        for slot in &self.slots {
            lock(&slot.0).retain(|idle| !idle.universe.is_retired());
        }
    }
}

fn take<T>(items: &mut Vec<T>, is_wanted: impl Fn(&T) -> bool) -> Option<T> {
    let index = items.iter().rposition(is_wanted)?;
    Some(items.swap_remove(index))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
