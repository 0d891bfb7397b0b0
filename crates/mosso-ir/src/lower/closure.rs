//! Calls of function values.
//!
//! A closure that was made in sight is called directly. In a loop, any other is tested for being
//! one of the few functions that the program uses as a value of its type, which is then inlined.

use mosso_check::FuncId;

use super::{Flow, Lowerer};
use crate::{Op, Operands, Slot, Type, ValueId};

/// With more functions of one type, a chain of tests is no faster than a call.
const MAX_CANDIDATES: usize = 6;

impl Lowerer<'_> {
    pub(super) fn call_value(
        &mut self,
        function: ValueId,
        arguments: &[ValueId],
        ty: Type,
    ) -> Flow<ValueId> {
        let static_type = self.function.ty(function).id;
        let made = self.function.inst(self.function.origin(function));
        if let Op::NewClosure(callee) = made.op
            && made.ty.id == static_type
            && self.optimize
        {
            let inputs: Operands = made.operands.iter().chain(arguments).copied().collect();
            if inputs.len() == arguments.len() {
                return self.call_direct(callee, arguments);
            }
            if self.decides_to_inline(callee) {
                return self.inline(callee, &inputs);
            }
            return Ok(self.call_unknown(function, arguments, ty));
        }

        let candidates = self.closure_candidates(function);
        let mut is_any_other_unlikely = !candidates.is_empty();
        let mut end = self.join(Vec::new()).with_value(ty);
        for callee in candidates {
            if !self.decides_to_inline(callee) {
                is_any_other_unlikely = false;
                continue;
            }
            let mut other = end.sibling();
            let is_callee = self.emit(Op::HasFunction(callee), &[function], Type::BOOL);
            self.branch(is_callee, &mut other);
            let mut inputs = self.captures(function, callee);
            inputs.extend_from_slice(arguments);
            let result = self.inline(callee, &inputs);
            self.finish_with(&mut end, result);
            self.resume(other)?;
        }
        if is_any_other_unlikely {
            self.mark_cold();
        }
        let result = self.call_unknown(function, arguments, ty);
        self.jump_with(&mut end, result);
        self.resume_with_value(end)
    }

    fn call_unknown(&mut self, function: ValueId, arguments: &[ValueId], ty: Type) -> ValueId {
        let operands: Operands = [function].iter().chain(arguments).copied().collect();
        self.emit(Op::CallValue(self.function.ty(function).id), &operands, ty)
    }

    /// Those of the unit's module and of the one that the call is written in.
    fn closure_candidates(&self, function: ValueId) -> Vec<FuncId> {
        if !self.optimize || self.loop_depth == 0 || self.is_cold() {
            return Vec::new();
        }
        let ty = self.function.ty(function).id;
        let own = self.world.function(self.function.unit.function()).module;
        let mut modules = vec![own, self.frame.tree.module];
        modules.dedup();
        let values = modules
            .iter()
            .map(|&it| self.world.module(it).function_values(ty));
        let mut candidates: Vec<FuncId> = values.flatten().take(MAX_CANDIDATES + 1).collect();
        if candidates.len() > MAX_CANDIDATES {
            candidates.clear();
        }
        candidates.retain(|&callee| self.world.function(callee).ty == ty);
        candidates
    }

    fn captures(&mut self, closure: ValueId, callee: FuncId) -> Operands {
        let tree = self.world.function(callee);
        let load = |(index, &local)| {
            let ty = self.type_of_home_in(tree, local);
            self.emit(Op::Load(Slot::Capture(index), None), &[closure], ty)
        };
        (0..).zip(&tree.captures).map(load).collect()
    }
}
