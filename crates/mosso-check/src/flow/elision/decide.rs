//! Settles each copy of one function, and sums the function up.
//!
//! The trace is read backwards, so that at each copy the next change to its source is known, and
//! so is all that becomes of the value afterwards.

use super::follow::follow;
use super::parts::Parts;
use super::summary::{Summary, Usage};
use super::trace::{Borrower, Event, Facts, Time, Trace, Transfer};
use super::{Elided, Summaries};
use crate::tree::{Function, LocalId, ReceiverKind};

pub(super) fn decide(module: &Summaries<'_>, function: &Function) -> (Summary, Elided) {
    let trace = follow(module, function);
    let mut decider = Decider {
        trace: &trace,
        futures: trace
            .locals
            .iter()
            .map(|it| Future::of(it, &trace))
            .collect(),
        next_shared_change: NEVER,
        moves: Vec::new(),
        elided: Elided(trace.needless.iter().copied().collect()),
    };
    let mut summary = Summary::best(function);
    let receiver = function.receiver.map(|receiver| receiver.local);
    for (time, event) in trace.events.iter().enumerate().rev() {
        match *event {
            Event::Copy(ref transfer) => decider.settle(transfer, time),
            Event::Change(Some(local), parts) if decider.is_private(local) => {
                record(&mut decider.futures[local.index()].next_change, parts, time);
            }
            Event::Change(target, parts) => {
                record(&mut decider.next_shared_change, parts, time);
                if target.is_none() || target != receiver {
                    summary.changes |= parts;
                }
            }
        }
    }

    for (usage, &parameter) in summary.parameters.iter_mut().zip(&function.parameters) {
        let future = &mut decider.futures[parameter.index()];
        *usage = Usage {
            // To save the copy of a part, it is not worth making callers copy the whole.
            is_moved: future.is_moved_whole,
            is_mutable: !Parts::of(&module.world.types, function.local(parameter).ty).is_empty(),
            ..trace.locals[parameter.index()].usage
        };
        future.is_on_loan = usage.accepts_loan();
    }
    summary.result = trace.result;
    if let Some(result) = function.conditions.result {
        summary.result.absorb(trace.locals[result.index()].usage);
    }
    if let Some(receiver) = function.receiver {
        summary.receiver = trace.locals[receiver.local.index()].usage;
        if receiver.kind == ReceiverKind::Created {
            summary.result.absorb(summary.receiver);
        }
    }
    (summary, decider.finish())
}

/// For each kind of object, when one is next changed.
type NextChange = [Time; Parts::KINDS];

const NEVER: NextChange = [Time::MAX; Parts::KINDS];

fn record(next_change: &mut NextChange, parts: Parts, time: Time) {
    for kind in parts.kinds() {
        next_change[kind] = time;
    }
}

/// What happens to a local after the event being read.
struct Future {
    next_change: NextChange,
    /// When the local, and all that it lends its value to, is done with that value.
    needed_until: Time,
    is_moved_from: bool,
    is_moved_whole: bool,
    is_on_loan: bool,
}

impl Future {
    fn of(facts: &Facts, trace: &Trace) -> Future {
        let loop_end = facts.last_loop.map_or(0, |index| trace.loop_ends[index]);
        Future {
            next_change: NEVER,
            needed_until: facts.last_use.max(loop_end),
            is_moved_from: false,
            is_moved_whole: false,
            is_on_loan: false,
        }
    }
}

struct Decider<'a> {
    trace: &'a Trace,
    futures: Vec<Future>,
    next_shared_change: NextChange,
    /// These stand unless their source turns out to be on loan itself.
    moves: Vec<&'a Transfer>,
    elided: Elided,
}

impl<'a> Decider<'a> {
    fn is_private(&self, local: LocalId) -> bool {
        self.trace.locals[local.index()].is_private()
    }

    /// Postconditions run after every `return`, and an interface's run around another's body.
    fn is_confined(&self, local: LocalId) -> bool {
        self.is_private(local) && !self.trace.locals[local.index()].usage.is_used_on_exit
    }

    fn settle(&mut self, transfer: &'a Transfer, time: Time) {
        let can_move = self.can_move(transfer);
        let wants_ownership = match transfer.borrower {
            Some(Borrower::Local(local)) => self.futures[local.index()].is_moved_from,
            _ => false,
        };
        match self.loan_end(transfer) {
            Some(end) if !(can_move && wants_ownership) => {
                if let Some(Borrower::Local(local)) = transfer.borrower {
                    self.futures[local.index()].is_on_loan = true;
                }
                for local in &transfer.source.locals {
                    let needed_until = &mut self.futures[local.index()].needed_until;
                    *needed_until = end.max(*needed_until);
                }
                self.elided.0.insert(transfer.node);
            }
            _ if can_move => {
                for local in &transfer.source.locals {
                    let future = &mut self.futures[local.index()];
                    // The new owner may change the value at any time from here on.
                    record(&mut future.next_change, Parts::ALL, time);
                    future.is_moved_from = true;
                    future.is_moved_whole |= !transfer.source.is_part;
                }
                self.moves.push(transfer);
            }
            _ => {}
        }
    }

    fn can_move(&self, transfer: &Transfer) -> bool {
        let (source, last_uses) = (&transfer.source, &self.trace.last_uses);
        let claims = transfer.claims.as_ref();
        !source.is_shared
            && source.locals.iter().all(|&local| self.is_confined(local))
            && claims.is_some_and(|claims| claims.iter().all(|&claim| last_uses.holds(claim)))
    }

    /// When a loan would end, if the source cannot change before then.
    fn loan_end(&self, transfer: &Transfer) -> Option<Time> {
        let end = match transfer.borrower? {
            Borrower::Call(end) => end,
            Borrower::Local(local) => {
                let facts = &self.trace.locals[local.index()];
                if !self.is_confined(local) || !facts.usage.is_read_only() || facts.is_assigned {
                    return None;
                }
                self.futures[local.index()].needed_until
            }
        };
        let lasts = |next: &NextChange| transfer.parts.kinds().all(|kind| next[kind] >= end);
        let source = &transfer.source;
        let locals_last = source.locals.iter().all(|&local| {
            if self.is_private(local) {
                lasts(&self.futures[local.index()].next_change)
            } else {
                lasts(&self.next_shared_change)
            }
        });
        (locals_last && (!source.is_shared || lasts(&self.next_shared_change))).then_some(end)
    }

    fn finish(mut self) -> Elided {
        for transfer in self.moves {
            let mut locals = transfer.source.locals.iter();
            if locals.all(|local| !self.futures[local.index()].is_on_loan) {
                self.elided.0.insert(transfer.node);
            }
        }
        self.elided
    }
}
