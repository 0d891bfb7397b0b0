//! Array literals that are only read.
//!
//! Their lengths, and their elements at constant indices, are known. One of constants that a loop
//! would make in each iteration is made once in front of it. A literal is not charged for, so
//! nothing tells the difference.

use mosso_check::tree::Constant;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Cfg, Loops};
use crate::{Function, Op, ValueId};

pub(super) fn run(function: &mut Function) {
    if !function.insts().any(|inst| inst.op == Op::NewArray) {
        return;
    }
    let cfg = Cfg::new(function);
    let constants = find_constant_literals(function, &cfg);
    let mut unchanging = find_unshared_literals(function, &cfg);
    unchanging.extend(&constants);
    fold_reads(function, &cfg, &unchanging);
    hoist(function, &cfg, &constants);
}

fn only_reads(op: &Op) -> bool {
    matches!(
        op,
        Op::GetElement(_) | Op::Length | Op::Lock | Op::Unlock | Op::Copy
    )
}

/// The literals that are read, and never changed or handed on.
fn find_unshared_literals(function: &Function, cfg: &Cfg) -> FxHashSet<ValueId> {
    let mut literals = FxHashSet::default();
    for &id in cfg.order() {
        let block = function.block(id);
        let users = block.insts.iter().map(|&value| function.inst(value));
        let operands = users
            .filter(|inst| !only_reads(&inst.op))
            .flat_map(|inst| &inst.operands);
        let is_literal = |value: &&ValueId| function.inst(**value).op == Op::NewArray;
        literals.extend(block.insts.iter().filter(is_literal));
        for exposed in operands.chain(block.terminator.operands()) {
            literals.remove(exposed);
        }
    }
    literals
}

fn fold_reads(function: &mut Function, cfg: &Cfg, literals: &FxHashSet<ValueId>) {
    for &block in cfg.order() {
        let mut insts = std::mem::take(&mut function.block_mut(block).insts);
        insts.retain(|&value| {
            let inst = function.inst(value);
            let array = inst.operands.first().map(|&it| function.origin(it));
            let Some(array) = array.filter(|it| literals.contains(it)) else {
                return true;
            };
            let elements = &function.inst(array).operands;
            match inst.op {
                Op::Lock | Op::Unlock => return false,
                Op::Length => {
                    function.turn_into_constant(value, Constant::Number(elements.len().into()))
                }
                // Seen as an array of a supertype, its elements may need more optionals.
                Op::GetElement(seen_as)
                    if seen_as == function.ty(array).id
                        && let Op::Constant(Constant::Number(index)) =
                            &function.inst(inst.operands[1]).op
                        && let Some(&element) =
                            index.to_usize().and_then(|it| elements.get(it)) =>
                {
                    function.forward_load(value, element);
                }
                _ => {}
            }
            true
        });
        function.block_mut(block).insts = insts;
    }
}

fn hoist(function: &mut Function, cfg: &Cfg, hoisted: &FxHashSet<ValueId>) {
    let loops = Loops::new(function, cfg);
    for &block in cfg.order() {
        let Some(outermost) = loops.around(block).last() else {
            continue;
        };
        let mut insts = std::mem::take(&mut function.block_mut(block).insts);
        let literals: Vec<ValueId> = insts.extract_if(.., |it| hoisted.contains(it)).collect();
        function.block_mut(block).insts = insts;

        let mut in_front = Vec::new();
        for literal in literals {
            copy_constants(function, literal, &mut in_front);
            in_front.push(literal);
        }
        let before_loop = cfg.predecessors(outermost)[0];
        function.block_mut(before_loop).insts.extend(in_front);
    }
}

fn copy_constants(function: &mut Function, literal: ValueId, copies: &mut Vec<ValueId>) {
    for position in 0..function.inst(literal).operands.len() {
        let element = function
            .inst(function.inst(literal).operands[position])
            .clone();
        if element.op.is_constant() {
            let copy = function.add_inst(element.op, &[], element.ty, element.site);
            function.inst_mut(literal).operands[position] = copy;
            copies.push(copy);
        }
    }
}

/// The literals that hold only constants and other such literals, and that nothing can change.
fn find_constant_literals(function: &Function, cfg: &Cfg) -> FxHashSet<ValueId> {
    // From each literal, and each array that is read from one, to a literal that it is or is in.
    let mut within: FxHashMap<ValueId, ValueId> = FxHashMap::default();

    let mut exposed: Vec<ValueId> = Vec::new();
    for &id in cfg.order() {
        let block = function.block(id);
        for &value in &block.insts {
            let inst = function.inst(value);
            let is_fixed = |element: &ValueId| {
                function.inst(*element).op.is_constant() || within.get(element) == Some(element)
            };
            match inst.op {
                Op::NewArray if inst.operands.iter().all(is_fixed) => {
                    for element in &inst.operands {
                        within.entry(*element).and_modify(|outer| *outer = value);
                    }
                    within.insert(value, value);
                }
                Op::GetElement(_)
                    if within.contains_key(&inst.operands[0]) && !inst.ty.repr.is_leaf() =>
                {
                    within.insert(value, inst.operands[0]);
                }
                _ if only_reads(&inst.op) => {}
                _ => exposed.extend(&inst.operands),
            }
        }
        exposed.extend(block.terminator.operands());
    }
    let outermost = |mut value: ValueId| {
        while let Some(&outer) = within.get(&value).filter(|&&outer| outer != value) {
            value = outer;
        }
        value
    };
    let exposed: FxHashSet<ValueId> = exposed.into_iter().map(outermost).collect();
    let is_literal = |&value: &ValueId| function.inst(value).op == Op::NewArray;
    let literals = within.keys().copied().filter(is_literal);
    literals
        .filter(|&it| !exposed.contains(&outermost(it)))
        .collect()
}
