//! Which values are still needed at the start of each block.

use smallvec::SmallVec;

use super::Cfg;
use crate::{BlockId, Function, ValueId};

pub(crate) struct Liveness {
    /// Sorted, and without the block's own parameters.
    live_in: Vec<Vec<ValueId>>,
}

impl Liveness {
    /// `keeps_alive` names the values to follow that a use of a given value needs.
    pub(crate) fn new<I: IntoIterator<Item = ValueId>>(
        function: &Function,
        cfg: &Cfg,
        keeps_alive: impl Fn(ValueId) -> I,
    ) -> Self {
        let mut home = vec![Function::ENTRY; function.value_count()];
        let mut used_in = vec![SmallVec::<[BlockId; 2]>::new(); function.value_count()];
        for &id in cfg.order() {
            let block = function.block(id);
            for &value in block.parameters.iter().chain(&block.insts) {
                home[value.index()] = id;
            }
            let operands = block.insts.iter().flat_map(|&v| &function.inst(v).operands);
            for &operand in operands.chain(block.terminator.operands()) {
                for needed in keeps_alive(operand) {
                    if home[needed.index()] != id && used_in[needed.index()].last() != Some(&id) {
                        used_in[needed.index()].push(id);
                    }
                }
            }
        }

        // Following one value at a time leaves each list sorted, with that value last.
        let mut live_in = vec![Vec::new(); function.block_count()];
        for (index, mut pending) in used_in.into_iter().enumerate() {
            let value = ValueId::new(index);
            while let Some(block) = pending.pop() {
                let live = &mut live_in[block.index()];
                if block != home[index] && live.last() != Some(&value) {
                    live.push(value);
                    pending.extend_from_slice(cfg.predecessors(block));
                }
            }
        }
        Self { live_in }
    }

    pub(crate) fn live_in(&self, block: BlockId) -> &[ValueId] {
        &self.live_in[block.index()]
    }

    /// What some successor needs, apart from the arguments of a jump. Sorted.
    pub(crate) fn live_out(&self, function: &Function, block: BlockId) -> Vec<ValueId> {
        let successors = function.block(block).terminator.successors();
        let mut live: Vec<ValueId> = successors
            .iter()
            .flat_map(|&successor| self.live_in(successor))
            .copied()
            .collect();
        live.sort();
        live.dedup();
        live
    }
}
