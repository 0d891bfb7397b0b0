//! Removes instructions that repeat an earlier one, and loads of what was just stored.
//!
//! What does not depend on memory is known wherever its instruction dominates. What does is carried
//! along the edges until something writes that memory, and into a loop that does not.

use mosso_check::tree::Constant;
use mosso_types::TypeId;
use rustc_hash::FxHashMap;

use super::memory_facts::{Fact, Key, MemoryFacts, writes_of_loops};
use super::substitution::Substitution;
use crate::analysis::{Cfg, Step};
use crate::effects::Memory;
use crate::{BlockId, Function, Op, Slot, Terminator, Type, ValueId};

pub(super) fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut pass = Redundancy {
        substitution: Substitution::new(function),
        known: FxHashMap::default(),
        added: Vec::new(),
        truths: vec![None; function.value_count()],
        checked_depth: 0,
        memory: MemoryFacts::default(),
        function,
    };
    let mut at_exit = vec![MemoryFacts::default(); pass.function.block_count()];
    let loop_writes = writes_of_loops(pass.function, &cfg);
    let mut scopes = Vec::new();
    for &step in cfg.dominators().walk() {
        match step {
            Step::Enter(block) => {
                let taken = pass
                    .function
                    .branch_taken(&cfg, block)
                    .map(|(condition, truth)| {
                        let condition = pass.substitution.resolve(condition);
                        (condition, pass.truths[condition.index()].replace(truth))
                    });
                scopes.push((pass.added.len(), pass.checked_depth, taken));
                pass.memory =
                    MemoryFacts::at_entry(&cfg, block, &at_exit, loop_writes[block.index()]);
                pass.visit_block(block);
                at_exit[block.index()] = std::mem::take(&mut pass.memory);
            }
            Step::Leave(_) => {
                let (length, checked_depth, taken) = scopes.pop().expect("the block was entered");
                if let Some((condition, before)) = taken {
                    pass.truths[condition.index()] = before;
                }
                for key in pass.added.drain(length..) {
                    pass.known.remove(&key);
                }
                pass.checked_depth = checked_depth;
            }
        }
    }
    pass.substitution.apply(pass.function);
}

struct Redundancy<'a> {
    function: &'a mut Function,
    substitution: Substitution,
    known: FxHashMap<Key, ValueId>,
    added: Vec<Key>,
    /// The conditions of the branches that lead here.
    truths: Vec<Option<bool>>,
    /// The greatest call depth that is known to be within the limit.
    checked_depth: u32,
    memory: MemoryFacts,
}

impl Redundancy<'_> {
    fn visit_block(&mut self, block: BlockId) {
        let mut insts = std::mem::take(&mut self.function.block_mut(block).insts);
        insts.retain(|&value| {
            let operands = &mut self.function.inst_mut(value).operands;
            self.substitution.apply_to(operands);
            self.visit(value)
        });
        self.function.block_mut(block).insts = insts;
        for &passed in self.function.block(block).terminator.operands() {
            self.memory.publish(self.substitution.resolve(passed));
        }
        self.decide_branch(block);
    }

    /// Gives a branch a constant condition if an earlier branch has settled it.
    fn decide_branch(&mut self, block: BlockId) {
        let Terminator::Branch { condition, .. } = self.function.block(block).terminator else {
            return;
        };
        if let Some(truth) = self.truths[self.substitution.resolve(condition).index()] {
            let (op, site) = (
                Op::Constant(Constant::Bool(truth)),
                self.function.inst(condition).site,
            );
            let constant = self.function.add_inst(op, &[], Type::BOOL, site);
            self.truths.push(None);
            let block = self.function.block_mut(block);
            block.insts.push(constant);
            block.terminator.operands_mut()[0] = constant;
        }
    }

    /// Returns whether the instruction stays.
    fn visit(&mut self, value: ValueId) -> bool {
        let inst = self.function.inst(value);
        let (op, operands) = (inst.op.clone(), inst.operands.clone());
        match op {
            Op::CheckDepth => {
                let depth = self.function.site(inst.site).depth;
                let is_new = depth > self.checked_depth;
                self.checked_depth = self.checked_depth.max(depth);
                return is_new;
            }
            Op::Load(slot, _) => {
                self.visit_load(value, operands[0], slot);
                return true;
            }
            Op::Store { slot, is_resource } | Op::Initialize { slot, is_resource } => {
                self.visit_store(value, slot, is_resource);
                return true;
            }
            Op::StoreElement(array) => {
                self.visit_element_store(value, array);
                return true;
            }
            Op::Move | Op::CheckAlive(_) if self.memory.is_untouched(operands[0]) => return false,
            Op::HasAttachments if self.memory.empty_fields(operands[0]).is_some() => {
                self.function
                    .turn_into_constant(value, Constant::Bool(false));
                return true;
            }
            Op::CheckGeneration(_) => {
                let fact = Fact::Generation(operands[0], operands[1]);
                if self.memory.iter().any(|(known, _)| *known == fact) {
                    return false;
                }
                self.memory.add(fact, self.function.effects(value).reads);
                return true;
            }
            _ => {}
        }

        for &operand in &operands {
            self.memory.publish(operand);
        }
        let effects = self.function.effects(value);
        self.memory.forget(effects.writes, None);
        if effects.is_repeatable
            && let Some(earlier) = self.find_or_note(value, effects.reads)
        {
            if let Some(truth) = self.truths[earlier.index()] {
                self.function
                    .turn_into_constant(value, Constant::Bool(truth));
                return true;
            }
            self.substitution.replace(value, earlier);
            return false;
        }
        match op {
            Op::New => {
                self.memory
                    .add(Fact::Private(value, u64::MAX), Memory::NONE);
                self.memory.add(Fact::Untouched(value), Memory::NONE);
            }
            Op::Observe => self
                .memory
                .add(Fact::Generation(operands[0], value), effects.reads),
            _ => {}
        }
        true
    }

    fn find_or_note(&mut self, value: ValueId, reads: Memory) -> Option<ValueId> {
        let inst = self.function.inst(value);
        let key = Key {
            op: inst.op.clone(),
            operands: inst.operands.clone(),
            ty: inst.ty,
        };
        if reads == Memory::NONE {
            let earlier = self.known.get(&key).copied();
            if earlier.is_none() {
                self.added.push(key.clone());
                self.known.insert(key, value);
            }
            return earlier;
        }
        let earlier = self.memory.find(|fact| match fact {
            Fact::Yields(known, earlier) if *known == key => Some(*earlier),
            _ => None,
        });
        if earlier.is_none() {
            self.memory.add(Fact::Yields(key, value), reads);
        }
        earlier
    }

    fn visit_load(&mut self, load: ValueId, object: ValueId, slot: Slot) {
        let held = self.memory.find(|fact| match *fact {
            Fact::Holds(holder, at, held) if (holder, at) == (object, slot) => Some(held),
            _ => None,
        });
        let is_forwarded = held.is_some_and(|held| self.function.forward_load(load, held));
        if is_forwarded {
            let held = self.function.inst(load).operands[0];
            if self.function.repr(held) == self.function.repr(load) {
                self.substitution.replace(load, held);
            }
        } else {
            self.memory
                .add(Fact::Holds(object, slot, load), Memory::of(slot));
        }
    }

    /// Two different constant indices name different elements, whatever the arrays.
    fn visit_element_store(&mut self, store: ValueId, array: TypeId) {
        let function = &*self.function;
        let mut operands = function.inst(store).operands.clone();
        let value = operands.pop().expect("a store has a value");
        let constant = |index: ValueId| match &function.inst(index).op {
            Op::Constant(Constant::Number(number)) => Some(number),
            _ => None,
        };
        let writes = function.effects(store).writes;
        let is_elsewhere = |(fact, reads): &&(Fact, Memory)| match fact {
            Fact::Yields(load, _)
                if matches!(load.op, Op::LoadElement(_)) && reads.meets(writes) =>
            {
                let indices = constant(load.operands[2]).zip(constant(operands[2]));
                indices.is_some_and(|(loaded, stored)| loaded != stored)
            }
            _ => false,
        };
        let spared: Vec<(Fact, Memory)> =
            self.memory.iter().filter(is_elsewhere).cloned().collect();
        self.memory.publish(value);
        self.memory.forget(writes, None);
        for (fact, reads) in spared {
            self.memory.add(fact, reads);
        }
        let load = Key {
            op: Op::LoadElement(array),
            operands,
            ty: function.ty(value),
        };
        self.memory.add(Fact::Yields(load, value), writes);
    }

    fn visit_store(&mut self, store: ValueId, slot: Slot, is_resource: bool) {
        let operands = &self.function.inst(store).operands;
        let (object, value) = (operands[0], operands[1]);
        self.memory.publish(value);
        self.memory.forget(Memory::of(slot), Some(object));
        if let Some(empty) = self.memory.empty_fields(object)
            && let Slot::Field(index) = slot
            && let Some(bit) = 1_u64.checked_shl(index).filter(|bit| empty & bit != 0)
        {
            self.function.inst_mut(store).op = Op::Initialize { slot, is_resource };
            self.memory.replace(
                &Fact::Private(object, empty),
                Some(Fact::Private(object, empty & !bit)),
            );
        }
        if is_resource {
            // Whatever observes the stored resource observes the object too.
            self.memory.replace(&Fact::Untouched(object), None);
        }
        self.memory
            .add(Fact::Holds(object, slot, value), Memory::of(slot));
    }
}
