//! `map` and `filter` as loops, so that their callbacks are called directly or inlined.
//!
//! The runtime keeps the cases in which an element or a result may have to be converted.

use mosso_check::tree::{Arithmetic, Comparison, Constant, Overflow};
use mosso_types::{Builtin, TypeId, TypeKind};

use super::{Flow, Lowerer};
use crate::{Op, Terminator, Type, ValueId};

/// A call of `map` or `filter`, with the types of the callback's parameter and result.
#[derive(Clone, Copy)]
pub(super) struct Traversal {
    builtin: Builtin,
    array: ValueId,
    callback: ValueId,
    element: Type,
    outcome: Type,
}

impl Lowerer<'_> {
    pub(super) fn as_traversal(
        &self,
        builtin: Builtin,
        arguments: &[ValueId],
        result: Type,
    ) -> Option<Traversal> {
        let (Builtin::ArrayMap | Builtin::ArrayFilter, &[array, callback]) = (builtin, arguments)
        else {
            return None;
        };
        let element = self.unconverted_element(self.function.ty(array).id)?;
        let made = self.unconverted_element(result.id)?;
        let (expected, outcome) = match builtin {
            Builtin::ArrayMap => (made, made),
            _ => (element, Type::BOOL),
        };
        let signature = self.types.as_function(self.function.ty(callback).id)?;
        let is_exact = *signature.parameters == [element.id]
            && signature.result == outcome.id
            && made == expected;
        (is_exact && self.optimize && !self.is_cold()).then_some(Traversal {
            builtin,
            array,
            callback,
            element,
            outcome,
        })
    }

    /// The type of an array's elements, if no conversion changes a value of it.
    fn unconverted_element(&self, array: TypeId) -> Option<Type> {
        let TypeKind::Array { element, .. } = *self.types.kind(array) else {
            return None;
        };
        let ty = self.ty(element);
        (!ty.repr.is_tagged() && ty.repr.word_count() > 0 && self.conversion_keeps_type(element))
            .then_some(ty)
    }

    pub(super) fn traverse(&mut self, traversal: Traversal, ty: Type) -> Flow<ValueId> {
        let array = traversal.array;
        let made = self.emit(Op::NewResult(traversal.builtin), &[array], ty);
        self.perform(Op::Lock, &[array]);
        let length = self.emit(Op::Length, &[array], Type::INT);
        self.count_up_to(length, |this, index| {
            this.visit_element(traversal, index, made)
        })?;
        self.perform(Op::Unlock, &[array]);
        Ok(made)
    }

    fn visit_element(&mut self, traversal: Traversal, index: ValueId, made: ValueId) -> Flow<()> {
        let Traversal {
            array, callback, ..
        } = traversal;
        let get = Op::GetElement(self.function.ty(array).id);
        let element = self.emit(get, &[array, index], traversal.element);
        let argument = self.handed_out(element)?;
        let outcome = self.call_value(callback, &[argument], traversal.outcome)?;
        let append = Op::Append(self.function.ty(made).id);
        if traversal.builtin == Builtin::ArrayMap {
            self.perform(append, &[made, outcome]);
            return Ok(());
        }
        let mut next = self.join(Vec::new());
        self.branch(outcome, &mut next);
        let kept = self.handed_out(element).map(|copy| {
            self.perform(append, &[made, copy]);
        });
        self.finish(&mut next, kept);
        self.resume(next)
    }

    fn handed_out(&mut self, element: ValueId) -> Flow<ValueId> {
        if self.function.repr(element).is_leaf() {
            return Ok(element);
        }
        self.copy(element)
    }

    /// A loop that charges nothing and changes no local.
    fn count_up_to(
        &mut self,
        end: ValueId,
        body: impl FnOnce(&mut Self, ValueId) -> Flow<()>,
    ) -> Flow<()> {
        let [zero, one] = [0, 1].map(|it| self.constant(Constant::Number(it.into()), Type::INT));
        let header = self.function.add_block();
        let repeat_from = |index: ValueId| Terminator::Jump {
            target: header,
            arguments: [index].into_iter().collect(),
        };
        self.terminate(repeat_from(zero));
        self.block = header;
        let index = self.add_parameter(header, Type::INT);
        let mut done = self.join(Vec::new());
        let has_more = self.emit(Op::Compare(Comparison::Less), &[index, end], Type::BOOL);
        self.branch(has_more, &mut done);
        self.loop_depth += 1;
        if body(self, index).is_ok() {
            let add = Op::Arithmetic(Arithmetic::Add, Overflow::Abort);
            let next = self.emit(add, &[index, one], Type::INT);
            self.terminate(repeat_from(next));
        }
        self.loop_depth -= 1;
        self.resume(done)
    }
}
