//! What callers need to know of a function.

use super::parts::Parts;
use crate::tree::{Function, ReceiverKind};

/// All that a call may do to structures, arrays and dictionaries, its own callees included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    /// Whether the first argument is a receiver.
    pub(super) takes_receiver: bool,
    /// What it changes other than through its receiver and its private locals.
    pub(super) changes: Parts,
    pub(super) receiver: Usage,
    pub(super) parameters: Box<[Usage]>,
    /// The result need not be fresh if this says that it escapes.
    pub(super) result: Usage,
}

/// What a function does with a value that it is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Usage {
    pub(super) changes: Parts,
    /// A lasting alias of the value, or of a part of it, may be made.
    pub(super) escapes: bool,
    /// The function gives the value to a new owner without a copy.
    pub(super) is_moved: bool,
    /// A postcondition reads the value.
    pub(super) is_used_on_exit: bool,
    /// The value has parts at all, so that it matters who owns it.
    pub(super) is_mutable: bool,
}

impl Usage {
    const WORST: Usage = Usage {
        changes: Parts::ALL,
        escapes: true,
        is_moved: true,
        is_used_on_exit: true,
        is_mutable: true,
    };

    pub(super) fn is_read_only(self) -> bool {
        self.changes.is_empty() && !self.escapes
    }

    /// Whether a caller may pass a value of its own, if that stays unchanged during the call.
    pub(super) fn accepts_loan(self) -> bool {
        self.is_read_only() && !self.is_moved
    }

    pub(super) fn is_lent(self) -> bool {
        self.is_mutable && self.accepts_loan()
    }

    pub(super) fn absorb(&mut self, other: Usage) {
        self.changes |= other.changes;
        self.escapes |= other.escapes;
        self.is_moved |= other.is_moved;
        self.is_used_on_exit |= other.is_used_on_exit;
        self.is_mutable |= other.is_mutable;
    }
}

impl Summary {
    pub(super) fn best(function: &Function) -> Summary {
        Summary::uniform(function, Usage::default())
    }

    pub(super) fn worst(function: &Function) -> Summary {
        Summary::uniform(function, Usage::WORST)
    }

    fn uniform(function: &Function, usage: Usage) -> Summary {
        let receiver = function.receiver;
        Summary {
            takes_receiver: receiver.is_some_and(|it| it.kind != ReceiverKind::Created),
            changes: usage.changes,
            receiver: usage,
            parameters: vec![usage; function.parameters.len()].into(),
            result: usage,
        }
    }

    /// Adds all that `other` may do, and tells whether any of it is new.
    pub(super) fn absorb(&mut self, other: &Summary) -> bool {
        let before = self.clone();
        self.changes |= other.changes;
        self.receiver.absorb(other.receiver);
        self.result.absorb(other.result);
        for (usage, &other) in self.parameters.iter_mut().zip(&other.parameters) {
            usage.absorb(other);
        }
        *self != before
    }
}
