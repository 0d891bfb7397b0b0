//! Removes objects that never escape and whose fields are each written once.
//!
//! Such a field is just the value that was stored in it, wherever that store dominates.

use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Step};
use crate::{BlockId, Function, Op, Slot, ValueId};

/// The uses of a new object, none of which lets a pointer to it out.
#[derive(Default)]
struct Candidate {
    /// By slot, the only store and its block.
    stores: FxHashMap<Slot, (ValueId, BlockId)>,
    /// Each load, with the store that it reads.
    loads: Vec<(ValueId, ValueId)>,
    moves: Vec<ValueId>,
    /// The checks that it has not been destroyed.
    checks: Vec<ValueId>,
    destructions: Vec<ValueId>,
}

pub(super) fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let dominators = cfg.dominators();
    let mut candidates: FxHashMap<ValueId, Candidate> = FxHashMap::default();
    for &step in dominators.walk() {
        let Step::Enter(block) = step else { continue };
        for &value in &function.block(block).insts {
            let inst = function.inst(value);
            if inst.op == Op::New {
                candidates.insert(value, Candidate::default());
            }
            for (position, operand) in inst.operands.iter().enumerate() {
                let Some(candidate) = candidates.get_mut(operand) else {
                    continue;
                };
                let is_available = |stored_in| dominators.dominates(stored_in, block);
                if position > 0 || !candidate.admit(function, value, block, is_available) {
                    candidates.remove(operand);
                }
            }
        }
        for passed in function.block(block).terminator.operands() {
            candidates.remove(passed);
        }
    }

    let mut is_removed = vec![false; function.value_count()];
    for (object, candidate) in candidates {
        let mut is_forwarded = true;
        for &(load, store) in &candidate.loads {
            let held = function.inst(store).operands[1];
            is_forwarded &= function.forward_load(load, held);
        }
        let may_fail_check = !candidate.destructions.is_empty() && !candidate.checks.is_empty();
        if !is_forwarded || may_fail_check {
            continue;
        }
        let stores = candidate.stores.values().map(|&(store, _)| store);
        for value in stores
            .chain(candidate.moves)
            .chain(candidate.checks)
            .chain([object])
        {
            is_removed[value.index()] = true;
        }
        for destruction in candidate.destructions {
            let inst = function.inst_mut(destruction);
            inst.op = Op::CountDestruction;
            inst.operands.clear();
        }
    }
    for &block in cfg.order() {
        let insts = &mut function.block_mut(block).insts;
        insts.retain(|value| !is_removed[value.index()]);
    }
}

impl Candidate {
    /// Notes a use, and returns whether the object can still do without memory.
    fn admit(
        &mut self,
        function: &Function,
        user: ValueId,
        block: BlockId,
        is_available: impl Fn(BlockId) -> bool,
    ) -> bool {
        let list = match function.inst(user).op {
            Op::Initialize {
                slot,
                is_resource: false,
            } => return self.stores.insert(slot, (user, block)).is_none(),
            Op::Load(slot, _) => {
                let store = self.stores.get(&slot).filter(|it| is_available(it.1));
                self.loads.extend(store.map(|&(store, _)| (user, store)));
                return store.is_some();
            }
            Op::Move => &mut self.moves,
            Op::CheckAlive(_) => &mut self.checks,
            Op::DestroyPlain => &mut self.destructions,
            _ => return false,
        };
        list.push(user);
        true
    }
}
