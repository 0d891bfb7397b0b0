//! The record of what one function copies and changes, in the order of evaluation.

use smallvec::SmallVec;

use super::NodeId;
use super::last_use::{ClaimId, LastUses};
use super::parts::Parts;
use super::summary::Usage;
use crate::tree::{Function, LocalId};

/// An index into [`Trace::events`]. What happens at a time comes before the event of that index.
pub(super) type Time = usize;

pub(super) struct Trace {
    pub(super) events: Vec<Event>,
    pub(super) locals: Vec<Facts>,
    pub(super) last_uses: LastUses,
    /// The copies of fresh values, and of values that have no parts.
    pub(super) needless: Vec<NodeId>,
    /// When each loop ends, in the order in which they start.
    pub(super) loop_ends: Vec<Time>,
    /// What becomes of the result, other than in the function's own postconditions.
    pub(super) result: Usage,
}

pub(super) enum Event {
    /// A write to an object inside a local, or with `None`, inside anything that is not private.
    Change(Option<LocalId>, Parts),
    Copy(Transfer),
}

/// A copy of a value that something else may still reach.
pub(super) struct Transfer {
    pub(super) node: NodeId,
    pub(super) parts: Parts,
    pub(super) source: Origin,
    /// What must hold for a move: that these are last uses. `None` rules a move out.
    pub(super) claims: Option<SmallVec<[ClaimId; 2]>>,
    pub(super) borrower: Option<Borrower>,
}

/// The new owner of a copy, where it might do with a loan.
#[derive(Clone, Copy)]
pub(super) enum Borrower {
    Local(LocalId),
    /// A parameter of the call that ends at this time.
    Call(Time),
}

/// Where a value may lie. With no local and nothing shared, it is fresh or has no parts.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub(super) locals: SmallVec<[LocalId; 2]>,
    /// It may lie in a global, in a resource, or behind a reference.
    pub(super) is_shared: bool,
    /// It is only a field or element of what the locals hold.
    pub(super) is_part: bool,
    /// It has been removed from what the locals hold.
    pub(super) is_extracted: bool,
}

impl Origin {
    pub(super) fn shared() -> Origin {
        Origin {
            is_shared: true,
            ..Origin::default()
        }
    }

    pub(super) fn is_fresh(&self) -> bool {
        self.locals.is_empty() && !self.is_shared
    }
}

/// What is known of one local.
#[derive(Clone, Default)]
pub(super) struct Facts {
    pub(super) usage: Usage,
    /// The value belongs to a caller or an enclosing function.
    pub(super) is_foreign: bool,
    pub(super) is_assigned: bool,
    pub(super) last_use: Time,
    /// The last loop that uses the local and does not declare it.
    pub(super) last_loop: Option<usize>,
    /// How many loops enclose the declaration.
    pub(super) loop_depth: usize,
    /// How many bounded aliases of the value there are at present.
    pub(super) holds: u32,
}

impl Facts {
    pub(super) fn is_private(&self) -> bool {
        !self.is_foreign && !self.usage.escapes
    }
}

impl Trace {
    pub(super) fn new(function: &Function) -> Trace {
        let mut locals = vec![Facts::default(); function.locals.len()];
        let parameters = function.parameters.iter();
        let borrowed = parameters.filter(|&&it| function.local(it).is_borrowed);
        let receiver = function.receiver.iter().map(|receiver| &receiver.local);
        for local in borrowed.chain(receiver).chain(&function.captures) {
            locals[local.index()].is_foreign = true;
        }
        Trace {
            events: Vec::new(),
            locals,
            last_uses: LastUses::default(),
            needless: Vec::new(),
            loop_ends: Vec::new(),
            result: Usage::default(),
        }
    }

    pub(super) fn now(&self) -> Time {
        self.events.len()
    }

    pub(super) fn change(&mut self, origin: &Origin, parts: Parts) {
        if parts.is_empty() {
            return;
        }
        for &local in &origin.locals {
            self.locals[local.index()].usage.changes |= parts;
            self.events.push(Event::Change(Some(local), parts));
        }
        if origin.is_shared {
            self.events.push(Event::Change(None, parts));
        }
    }

    pub(super) fn escape(&mut self, origin: &Origin) {
        for local in &origin.locals {
            self.locals[local.index()].usage.escapes = true;
        }
    }

    /// Records that a function is given the value itself and does this with it.
    pub(super) fn apply(&mut self, origin: &Origin, usage: Usage) {
        self.change(origin, usage.changes);
        if usage.escapes {
            self.escape(origin);
        }
    }

    /// Records that code runs of which nothing is known.
    pub(super) fn run_unknown_code(&mut self) {
        self.change(&Origin::shared(), Parts::ALL);
    }

    /// The origin of a value that is one of two.
    pub(super) fn merge(&mut self, mut first: Origin, second: Origin) -> Origin {
        // More locals than this are given up on, so that origins stay small.
        const MAX_LOCALS: usize = 4;
        if first.is_fresh() || second.is_fresh() {
            return if first.is_fresh() { second } else { first };
        }
        for local in second.locals {
            if !first.locals.contains(&local) {
                first.locals.push(local);
            }
        }
        first.is_shared |= second.is_shared;
        first.is_part &= second.is_part;
        first.is_extracted &= second.is_extracted;
        if first.locals.len() > MAX_LOCALS {
            self.escape(&first);
            return Origin::shared();
        }
        first
    }
}
