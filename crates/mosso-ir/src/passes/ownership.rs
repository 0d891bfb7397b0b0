//! Inserts reference counting.
//!
//! Each value that may hold a count is one of three kinds:
//!
//! - *Owned*: it holds a count, which its last use gives away or releases.
//! - *Stable*: something outside the function keeps it alive for the whole call.
//! - *Borrowed*: it was read from an object, which is kept alive for as long as the value is
//!   needed. If anything in that time might overwrite a place on the way to it, the value
//!   is retained at once and becomes owned.
//!
//! An abort releases nothing, since the whole heap goes with it.

use smallvec::SmallVec;

use crate::analysis::{Cfg, Liveness};
use crate::effects::{Frees, Memory, Provenance};
use crate::{BlockId, Function, Op, Terminator, Type, ValueId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holding {
    Stable,
    Owned,
    /// Owned, through a `Retain` that follows its definition.
    Retained,
    Borrowed {
        /// The owned value that has to outlive it, if it is not read from a stable one.
        root: Option<ValueId>,
    },
}

pub(super) fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let at_risk = find_values_at_risk(function, &cfg);
    let holdings = classify(function, &cfg, &at_risk);
    let liveness = Liveness::new(function, &cfg, |value| owner(&holdings, value));
    let mut inserter = Inserter {
        live: LiveSet::new(function),
        holdings: &holdings,
        reversed: Vec::new(),
        function,
    };
    for &block in cfg.order() {
        let live_out = liveness.live_out(inserter.function, block);
        inserter.count_block(block, &live_out);
    }
    for &block in cfg.order() {
        inserter.release_on_branch_edges(block, &liveness);
    }
}

/// The value whose count keeps `value` alive.
fn owner(holdings: &[Holding], value: ValueId) -> Option<ValueId> {
    match holdings[value.index()] {
        Holding::Stable => None,
        Holding::Owned | Holding::Retained => Some(value),
        Holding::Borrowed { root } => root,
    }
}

/// Finds the values that are needed during or after an instruction which might free them if they
/// were merely borrowed.
fn find_values_at_risk(function: &Function, cfg: &Cfg) -> Vec<bool> {
    let may_borrow = |value: ValueId| {
        let is_derived = matches!(
            function.provenance(value),
            Provenance::ReadFromOperand | Provenance::SameAsOperand
        );
        (is_derived && function.is_counted(value)).then_some(value)
    };
    let liveness = Liveness::new(function, cfg, may_borrow);
    let held_in = find_holding_places(function, cfg);
    let mut at_risk = vec![false; function.value_count()];
    for &id in cfg.order() {
        let block = function.block(id);
        let mut live = liveness.live_out(function, id);
        live.extend(
            block
                .terminator
                .operands()
                .iter()
                .filter_map(|&v| may_borrow(v)),
        );
        live.retain(|value| !at_risk[value.index()]);
        for &value in block.insts.iter().rev() {
            live.retain(|&other| other != value);
            // What the instruction consumes is retained before it runs, and is safe from it.
            let operands = function.inst(value).operands.iter().enumerate();
            let (consumed, lent): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) = operands
                .filter(|&(_, &operand)| may_borrow(operand).is_some())
                .partition(|&(index, _)| function.consumes(value, index));
            live.extend(lent.iter().map(|&(_, &operand)| operand));
            let effects = function.effects(value);
            if effects.frees != Frees::Nothing {
                live.retain(|&other| {
                    let is_safe = !held_in[other.index()].meets(effects.writes)
                        || (effects.frees == Frees::Leaves && is_container(function, other));
                    at_risk[other.index()] |= !is_safe;
                    is_safe
                });
            }
            live.extend(consumed.iter().map(|&(_, &operand)| operand));
        }
    }
    at_risk
}

/// By value, the kinds of places on the way to it from a value that is owned or stable.
fn find_holding_places(function: &Function, cfg: &Cfg) -> Vec<Memory> {
    let mut places = vec![Memory::NONE; function.value_count()];
    for &value in cfg.order().iter().flat_map(|&id| &function.block(id).insts) {
        let own = match function.provenance(value) {
            Provenance::ReadFromOperand => function.place_read(value),
            Provenance::SameAsOperand => Memory::NONE,
            Provenance::New | Provenance::Stable => continue,
        };
        places[value.index()] = own | places[function.inst(value).operands[0].index()];
    }
    places
}

fn is_container(function: &Function, value: ValueId) -> bool {
    let repr = function.repr(value);
    !repr.is_leaf() && !repr.is_tagged()
}

fn classify(function: &Function, cfg: &Cfg, at_risk: &[bool]) -> Vec<Holding> {
    let mut holdings = vec![Holding::Stable; function.value_count()];
    let receiver = function.parameters().first().copied();
    let receiver = receiver.filter(|_| function.borrows_receiver);
    for &block in cfg.order() {
        let block = function.block(block);
        for &value in block.parameters.iter().chain(&block.insts) {
            if !function.is_counted(value) || Some(value) == receiver {
                continue;
            }
            let source = || function.inst(value).operands[0];
            let borrowed = |holdings: &[Holding]| match at_risk[value.index()] {
                true => Holding::Retained,
                false => Holding::Borrowed {
                    root: owner(holdings, source()),
                },
            };
            holdings[value.index()] = match function.provenance(value) {
                Provenance::New => Holding::Owned,
                Provenance::Stable => Holding::Stable,
                Provenance::ReadFromOperand => borrowed(&holdings),
                Provenance::SameAsOperand => match holdings[source().index()] {
                    Holding::Stable => Holding::Stable,
                    Holding::Owned | Holding::Retained => Holding::Owned,
                    Holding::Borrowed { .. } => borrowed(&holdings),
                },
            };
        }
    }
    holdings
}

/// Walks each block backwards, so that the first use it meets of a value is the last to run.
struct Inserter<'a> {
    function: &'a mut Function,
    holdings: &'a [Holding],
    live: LiveSet,
    reversed: Vec<ValueId>,
}

impl Inserter<'_> {
    fn count_block(&mut self, id: BlockId, live_out: &[ValueId]) {
        let block = self.function.block(id).clone();
        self.live.reset(live_out);

        // Jumps and returns give their operands away.
        let given: SmallVec<[_; 4]> = block.terminator.operands().into();
        let retained = self.give_away(&given);
        let done_with = self.lend(&retained);
        self.retain_and_release(&retained, &done_with);

        for &value in block.insts.iter().rev() {
            self.count_inst(value);
        }
        for &parameter in &block.parameters {
            self.release_if_unused(parameter);
        }

        let mut insts = std::mem::take(&mut self.reversed);
        insts.reverse();
        self.function.block_mut(id).insts = insts;
    }

    fn count_inst(&mut self, value: ValueId) {
        let holding = self.holdings[value.index()];
        let operands = self.function.inst(value).operands.clone();
        let passes_count_on = holding == Holding::Owned
            && self.function.provenance(value) == Provenance::SameAsOperand;
        let (mut given, mut lent) = (SmallVec::<[_; 4]>::new(), SmallVec::<[_; 4]>::new());
        for (index, &operand) in operands.iter().enumerate() {
            if self.function.consumes(value, index) || (passes_count_on && index == 0) {
                given.push(operand);
            } else {
                lent.push(operand);
            }
        }

        self.release_if_unused(value);
        let dying = self.lend(&lent);
        let retained = self.give_away(&given);
        let done_with = self.lend(&retained);
        for root in dying {
            if !self.release_within(value, root) {
                self.push(Op::Release, root);
            }
        }
        if holding == Holding::Retained {
            self.push(Op::Retain, value);
        }
        self.reversed.push(value);
        self.retain_and_release(&retained, &done_with);
    }

    /// What only kept the retained values alive can go as soon as they have their own counts.
    fn retain_and_release(&mut self, retained: &[ValueId], done_with: &[ValueId]) {
        for &root in done_with {
            self.push(Op::Release, root);
        }
        for &value in retained {
            self.push(Op::Retain, value);
        }
    }

    /// Lets an instruction release an operand itself, which is free if the operand is a small
    /// number, and lets it reuse a string.
    fn release_within(&mut self, value: ValueId, dying: ValueId) -> bool {
        let inst = self.function.inst(value);
        let is_root_of_operand =
            |&operand: &ValueId| operand != dying && owner(self.holdings, operand) == Some(dying);
        let mut positions = (0..inst.operands.len()).filter(|&at| inst.operands[at] == dying);
        match (positions.next(), positions.next()) {
            (Some(position), None)
                if self.function.may_release_operands(value)
                    && !inst.operands.iter().any(is_root_of_operand) =>
            {
                self.function.inst_mut(value).facts.releases[position] = true;
                true
            }
            _ => false,
        }
    }

    /// Notes uses that need a count of their own, and returns those that must be retained for it.
    fn give_away(&mut self, values: &[ValueId]) -> SmallVec<[ValueId; 4]> {
        let mut retained = SmallVec::new();
        for &value in values {
            let is_owned = owner(self.holdings, value) == Some(value);
            let is_last_use = is_owned && self.live.insert(value);
            if !is_last_use && self.function.is_counted(value) {
                retained.push(value);
            }
        }
        retained
    }

    /// Notes uses that only need the values alive, and returns the owners not needed afterwards.
    fn lend(&mut self, values: &[ValueId]) -> SmallVec<[ValueId; 4]> {
        let owners = values.iter().filter_map(|&v| owner(self.holdings, v));
        owners.filter(|&root| self.live.insert(root)).collect()
    }

    fn release_if_unused(&mut self, value: ValueId) {
        if owner(self.holdings, value) == Some(value) && !self.live.contains(value) {
            self.push(Op::Release, value);
        }
    }

    fn release_on_branch_edges(&mut self, block: BlockId, liveness: &Liveness) {
        let terminator = &self.function.block(block).terminator;
        if !matches!(terminator, Terminator::Branch { .. }) {
            return;
        }
        let live_out = liveness.live_out(self.function, block);
        for successor in terminator.successors() {
            if matches!(
                self.function.block(successor).terminator,
                Terminator::Unreachable
            ) {
                continue;
            }
            for &value in &live_out {
                if liveness.live_in(successor).binary_search(&value).is_err() {
                    self.push(Op::Release, value);
                }
            }
            let releases = std::mem::take(&mut self.reversed);
            self.function
                .block_mut(successor)
                .insts
                .splice(0..0, releases);
        }
    }

    fn push(&mut self, op: Op, value: ValueId) {
        let site = self.function.inst(value).site;
        let inst = self.function.add_inst(op, &[value], Type::VOID, site);
        self.reversed.push(inst);
    }
}

/// A set of values that is emptied in constant time.
struct LiveSet {
    stamps: Vec<u32>,
    current: u32,
}

impl LiveSet {
    fn new(function: &Function) -> Self {
        Self {
            stamps: vec![0; function.value_count()],
            current: 0,
        }
    }

    fn reset(&mut self, values: &[ValueId]) {
        self.current += 1;
        for &value in values {
            self.insert(value);
        }
    }

    fn contains(&self, value: ValueId) -> bool {
        self.stamps[value.index()] == self.current
    }

    /// Returns whether the value is new to the set.
    fn insert(&mut self, value: ValueId) -> bool {
        std::mem::replace(&mut self.stamps[value.index()], self.current) != self.current
    }
}
