//! What one thread remembers of a universe between executions.
//!
//! What an import means depends on the ledger's code and on nothing else there. A ledger keeps a
//! fingerprint of all its code, so one read tells whether what was linked before still holds:
//! across ledgers, contract updates, and deployments that were rolled back.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;

use crate::convert::Names;
use crate::link::Contracts;
use crate::program::{Program, Role};
use crate::universe::Universe;
use crate::{Edition, Source};

/// How many states of a ledger's code a session remembers.
const MAX_VIEWS: usize = 8;

static NEXT_EPOCH: AtomicU64 = AtomicU64::new(1);

pub(crate) type Fingerprint = [u8; 16];

pub(crate) struct Session {
    pub(crate) universe: Arc<Universe>,
    pub(crate) views: Views,
    pub(crate) names: Names,
}

impl Session {
    pub(crate) fn new(universe: Arc<Universe>) -> Self {
        Self {
            universe,
            views: Views::default(),
            names: Names::default(),
        }
    }

    pub(crate) fn edition(&self) -> Edition {
        self.universe.world.edition()
    }

    pub(crate) fn knows(&self, fingerprint: Fingerprint, role: Role, source: &Source) -> bool {
        self.views.0.iter().any(|view| {
            view.fingerprint == fingerprint && view.programs[role as usize].contains_key(source)
        })
    }
}

/// The most recently used comes first.
#[derive(Default)]
pub(crate) struct Views(Vec<View>);

/// What is linked against one state of a ledger's code.
pub(crate) struct View {
    fingerprint: Fingerprint,
    /// No other view in the process has this number.
    pub(crate) epoch: u64,
    pub(crate) contracts: Contracts,
    pub(crate) programs: [HashMap<Source, Program>; Role::COUNT],
}

impl Views {
    pub(crate) fn of(&mut self, fingerprint: Fingerprint) -> &mut View {
        let views = &mut self.0;
        match (views.iter()).position(|view| view.fingerprint == fingerprint) {
            Some(0) => {}
            Some(index) => views[..=index].rotate_right(1),
            None => {
                views.truncate(MAX_VIEWS - 1);
                let view = View {
                    fingerprint,
                    epoch: new_epoch(),
                    contracts: Contracts::default(),
                    programs: Default::default(),
                };
                views.insert(0, view);
            }
        }
        &mut views[0]
    }
}

pub(crate) fn new_epoch() -> u64 {
    NEXT_EPOCH.fetch_add(1, Ordering::Relaxed)
}
