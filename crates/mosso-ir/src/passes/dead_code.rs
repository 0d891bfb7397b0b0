//! Removes the instructions and block parameters that nothing observable depends on.

use crate::analysis::Cfg;
use crate::{BlockId, Function, Terminator, ValueId};

pub(super) fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let is_needed = mark(function, &cfg);

    for &block in cfg.order() {
        let parameters = &function.block(block).parameters;
        let is_kept: Vec<bool> = parameters.iter().map(|p| is_needed[p.index()]).collect();
        function.retain_parameters(block, cfg.predecessors(block), &is_kept);
        let insts = &mut function.block_mut(block).insts;
        insts.retain(|value| is_needed[value.index()]);
    }
}

fn mark(function: &Function, cfg: &Cfg) -> Vec<bool> {
    let mut pending: Vec<ValueId> = function.parameters().to_vec();
    let mut parameter_of: Vec<Option<(BlockId, usize)>> = vec![None; function.value_count()];
    for &id in cfg.order() {
        let block = function.block(id);
        for (position, parameter) in block.parameters.iter().enumerate() {
            parameter_of[parameter.index()] = Some((id, position));
        }
        let has_effect = |value: &&ValueId| !function.effects(**value).is_removable;
        pending.extend(block.insts.iter().filter(has_effect));
        if !matches!(block.terminator, Terminator::Jump { .. }) {
            pending.extend(block.terminator.operands());
        }
    }

    let mut is_needed = vec![false; function.value_count()];
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut is_needed[value.index()], true) {
            continue;
        }
        pending.extend(&function.inst(value).operands);
        if let Some((block, position)) = parameter_of[value.index()] {
            let argument = |&from: &BlockId| function.block(from).terminator.operands()[position];
            pending.extend(cfg.predecessors(block).iter().map(argument));
        }
    }
    is_needed
}
