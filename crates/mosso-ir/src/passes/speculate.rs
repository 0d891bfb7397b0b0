//! Assumes that every `Int` and `UInt` fits a word, and leaves the function where one does not.
//!
//! Each number that comes in is tested once, and each result before it is computed. All others are
//! then known to be small, and need neither tests nor reference counts. A failed test leads to a
//! `resume`, which hands all that is still needed to the general version of the function (see
//! [`crate::resume`]) and returns what that returns.

use std::sync::Arc;

use mosso_check::tree::Arithmetic;

use super::substitution::Substitution;
use crate::analysis::Cfg;
use crate::resume::{Needed, Point};
use crate::{BlockId, Function, Op, Operands, Repr, Terminator, Type, ValueId};

/// Each way out lists the values that it needs, so a large function would grow quadratically.
const MAX_INSTRUCTIONS: usize = 2000;
const MAX_HANDED_OVER: usize = 20_000;

pub(super) fn run(function: &mut Function) {
    let computes_with_ints = function.insts().any(|inst| {
        let is_int = |&operand: &ValueId| function.repr(operand) == Repr::Int;
        matches!(inst.op, Op::Arithmetic(..))
            && !inst.facts.small_result
            && inst.operands.iter().all(is_int)
    });
    if !computes_with_ints || function.insts().count() > MAX_INSTRUCTIONS {
        return;
    }
    let cfg = Cfg::new(function);
    let general = function.clone();
    let mut builder = Builder {
        general: &general,
        needed: Needed::new(&general, &cfg),
        substitution: Substitution::new(&general),
        handed_over: 0,
        block: Function::ENTRY,
        function,
    };
    for &block in cfg.order() {
        builder.rebuild(block);
    }
    if builder.handed_over > MAX_HANDED_OVER {
        *function = general;
    } else {
        function.general = Some(Arc::new(general));
    }
}

struct Builder<'a> {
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
            if let (&Op::Arithmetic(operator, _), Repr::Int) = (&inst.op, inst.ty.repr) {
                self.test_result(value, operator, Point::new(id, position));
                self.function.block_mut(self.block).insts.push(value);
            } else {
                self.function.block_mut(self.block).insts.push(value);
                self.test_definition(value, Point::new(id, position + 1));
            }
        }
        let mut terminator = original.terminator.clone();
        self.substitution.apply_to(terminator.operands_mut());
        self.function.block_mut(self.block).terminator = terminator;
    }

    fn test_definition(&mut self, value: ValueId, after: Point) {
        let inst = self.general.inst(value);
        if inst.ty.repr == Repr::Int && !inst.facts.small_result {
            let is_big = self.emit(Op::IsBig, &[value], Type::BOOL, value);
            self.leave_if(is_big, after);
            let small = self.emit(Op::AssumeSmall, &[value], inst.ty, value);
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

        let mut state = Operands::from_vec(self.needed.at(self.general, point));
        self.substitution.apply_to(&mut state);
        self.handed_over += state.len();
        self.block = exit;
        let result = self.emit(Op::Resume(point), &state, self.function.result, condition);
        self.function.block_mut(exit).terminator = Terminator::Return(result);
        self.block = next;
    }

    fn emit(&mut self, op: Op, operands: &[ValueId], ty: Type, beside: ValueId) -> ValueId {
        let site = self.function.inst(beside).site;
        let value = self.function.add_inst(op, operands, ty, site);
        self.function.block_mut(self.block).insts.push(value);
        value
    }
}
