//! Assumes the usual case of what cannot be proved, and leaves the function where that is wrong.
//!
//! - Every `Int` and `UInt` fits a word. Each that comes in is tested once, and each result before
//!   it is computed. All others then need neither tests nor reference counts.
//! - An element is in memory, and may be written. The tests for that are instructions of their own,
//!   so that those which repeat can go.
//! - A loop takes no detour through a cold block, so nothing that one might do concerns the loop.
//!
//! A failed test leads to a `resume`, which hands all that is still needed to the general version
//! of the function (see [`crate::resume`]) and returns what that returns.

use std::sync::Arc;

use mosso_check::tree::Arithmetic;
use mosso_types::{TypeId, Types};

use super::substitution::Substitution;
use crate::analysis::{Cfg, Loops};
use crate::resume::{Needed, Point};
use crate::{BlockId, Function, Inst, Op, Operands, Repr, Terminator, Type, ValueId};

/// Each way out lists the values that it needs, so a large function would grow quadratically.
const MAX_INSTRUCTIONS: usize = 4000;
const MAX_HANDED_OVER: usize = 40_000;

pub(super) fn run(types: &Types, function: &mut Function) {
    if function.insts().count() > MAX_INSTRUCTIONS {
        return;
    }
    let cfg = Cfg::new(function);
    let detours = find_detours(function, &cfg);
    if detours.is_empty() && !function.insts().any(|inst| would_gain(function, inst)) {
        return;
    }
    let general = function.clone();
    let mut builder = Builder {
        types,
        general: &general,
        needed: Needed::new(&general, &cfg),
        substitution: Substitution::new(&general),
        handed_over: 0,
        block: Function::ENTRY,
        function,
    };
    for &block in cfg.order() {
        match general.branch_taken(&cfg, block) {
            Some((condition, _)) if detours.contains(&block) => builder.abandon(block, condition),
            _ => builder.rebuild(block),
        }
    }
    if builder.handed_over > MAX_HANDED_OVER {
        *function = general;
    } else {
        function.general = Some(Arc::new(general));
    }
}

fn would_gain(function: &Function, inst: &Inst) -> bool {
    match inst.op {
        Op::Arithmetic(..) => inst.ty.repr == Repr::Int && !inst.facts.small_result,
        Op::GetElement(_) | Op::SetElement(_) => has_plain_index(function, inst),
        _ => false,
    }
}

fn has_plain_index(function: &Function, access: &Inst) -> bool {
    matches!(function.repr(access.operands[1]), Repr::Word | Repr::Int)
}

/// The cold blocks that the usual way branches to and that lead back to it, if a loop has any.
/// Those outside loops then count too, since a peeled iteration has the same ones as its loop.
fn find_detours(function: &Function, cfg: &Cfg) -> Vec<BlockId> {
    let is_cold = |block: BlockId| function.block(block).is_cold;
    let mut leads_back = vec![false; function.block_count()];
    for &block in cfg.order().iter().rev() {
        let successors = function.block(block).terminator.successors();
        leads_back[block.index()] = successors
            .iter()
            .any(|&next| !is_cold(next) || leads_back[next.index()]);
    }
    let is_detour = |&block: &BlockId| {
        is_cold(block)
            && leads_back[block.index()]
            && function.branch_taken(cfg, block).is_some()
            && !is_cold(cfg.predecessors(block)[0])
    };
    let mut detours: Vec<BlockId> = cfg.order().iter().copied().filter(is_detour).collect();
    let loops = Loops::new(function, cfg);
    if detours.iter().all(|&it| loops.around(it).next().is_none()) {
        detours.clear();
    }
    detours
}

struct Builder<'a> {
    types: &'a Types,
    general: &'a Function,
    needed: Needed,
    /// From each number that has passed its test to the value that says so.
    substitution: Substitution,
    handed_over: usize,
    block: BlockId,
    function: &'a mut Function,
}

impl Builder<'_> {
    fn rebuild(&mut self, id: BlockId) {
        let original = self.general.block(id);
        self.block = id;
        self.function.block_mut(id).insts.clear();
        for &parameter in &original.parameters {
            if id == Function::ENTRY {
                self.test_definition(parameter, Point::new(id, 0));
            } else {
                self.function.inst_mut(parameter).is_speculated = true;
            }
        }
        for (position, &value) in original.insts.iter().enumerate() {
            let inst = self.function.inst_mut(value);
            self.substitution.apply_to(&mut inst.operands);
            self.test_operands(value, Point::new(id, position));
            self.function.block_mut(self.block).insts.push(value);
            self.test_definition(value, Point::new(id, position + 1));
        }
        let mut terminator = original.terminator.clone();
        self.substitution.apply_to(terminator.operands_mut());
        self.function.block_mut(self.block).terminator = terminator;
    }

    fn abandon(&mut self, block: BlockId, condition: ValueId) {
        self.block = block;
        self.function.block_mut(block).insts.clear();
        self.leave(Point::new(block, 0), condition);
    }

    fn test_operands(&mut self, value: ValueId, before: Point) {
        let inst = self.general.inst(value);
        match inst.op {
            Op::Arithmetic(operator, _) if inst.ty.repr == Repr::Int => {
                self.test_result(value, operator, before)
            }
            Op::GetElement(array) if has_plain_index(self.general, inst) => {
                // An array of a subtype may pack its elements, or hold them in fewer optionals.
                if inst.ty.repr.is_tagged() {
                    self.test_type(value, array, before);
                }
                self.test_bounds(value, Op::LoadElement(array), before);
            }
            Op::SetElement(array)
                if has_plain_index(self.general, inst) && !self.types.is_resource(array) =>
            {
                let is_locked = self.emit(Op::IsLocked, &[self.array_of(value)], Type::BOOL, value);
                self.leave_if(is_locked, before);
                // The value may not fit an array of a subtype.
                let element = self.general.ty(inst.operands[2]);
                if element.number().is_none() && element != Type::BOOL {
                    self.test_type(value, array, before);
                }
                self.test_bounds(value, Op::StoreElement(array), before);
            }
            _ => {}
        }
    }

    fn array_of(&self, access: ValueId) -> ValueId {
        self.function.inst(access).operands[0]
    }

    fn test_type(&mut self, access: ValueId, ty: TypeId, before: Point) {
        let has_type = self.emit(
            Op::HasType(ty),
            &[self.array_of(access)],
            Type::BOOL,
            access,
        );
        let has_other = self.emit(Op::Not, &[has_type], Type::BOOL, access);
        self.leave_if(has_other, before);
    }

    /// Turns the access into its `unchecked` form.
    fn test_bounds(&mut self, access: ValueId, unchecked: Op, before: Point) {
        let (array, index) = (
            self.array_of(access),
            self.function.inst(access).operands[1],
        );
        let length = self.emit(Op::LoadedLength, &[array], Type::INT, access);
        let is_outside = self.emit(Op::IsOutside, &[index, length], Type::BOOL, access);
        self.leave_if(is_outside, before);
        let elements = self.emit(Op::Elements, &[array], Type::UINT64, access);
        let inst = self.function.inst_mut(access);
        inst.op = unchecked;
        inst.operands.insert(1, elements);
    }

    fn test_definition(&mut self, value: ValueId, after: Point) {
        let inst = self.function.inst(value);
        if inst.ty.repr == Repr::Int && !inst.facts.small_result && !inst.is_speculated {
            let ty = inst.ty;
            let is_big = self.emit(Op::IsBig, &[value], Type::BOOL, value);
            self.leave_if(is_big, after);
            let small = self.emit(Op::AssumeSmall, &[value], ty, value);
            self.function.inst_mut(small).is_speculated = true;
            self.substitution.replace(value, small);
        }
    }

    fn test_result(&mut self, value: ValueId, operator: Arithmetic, before: Point) {
        use Arithmetic::{BitAnd, BitOr, BitXor};
        let inst = self.function.inst_mut(value);
        inst.is_speculated = true;
        if !inst.facts.fits && !matches!(operator, BitAnd | BitOr | BitXor) {
            let operands = inst.operands.clone();
            let is_unusual = self.emit(Op::Outgrows(operator), &operands, Type::BOOL, value);
            self.leave_if(is_unusual, before);
        }
    }

    fn leave_if(&mut self, condition: ValueId, point: Point) {
        let (exit, next) = (self.function.add_block(), self.function.add_block());
        self.function.block_mut(exit).is_cold = true;
        self.function.block_mut(next).is_cold = self.function.block(self.block).is_cold;
        self.function.block_mut(self.block).terminator = Terminator::Branch {
            condition,
            then: exit,
            otherwise: next,
        };

        self.block = exit;
        self.leave(point, condition);
        self.block = next;
    }

    fn leave(&mut self, point: Point, beside: ValueId) {
        let mut state = Operands::from_vec(self.needed.at(self.general, point));
        self.substitution.apply_to(&mut state);
        self.handed_over += state.len();
        let result = self.emit(Op::Resume(point), &state, self.function.result, beside);
        self.function.block_mut(self.block).terminator = Terminator::Return(result);
    }

    fn emit(&mut self, op: Op, operands: &[ValueId], ty: Type, beside: ValueId) -> ValueId {
        let site = self.function.inst(beside).site;
        let value = self.function.add_inst(op, operands, ty, site);
        self.function.block_mut(self.block).insts.push(value);
        value
    }
}
