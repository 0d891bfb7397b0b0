//! Calls, and the choice of which to inline.

use mosso_check::tree::{Callee, Expr, ExprKind, ReceiverKind};
use mosso_check::{ClassMember, FuncId};
use mosso_types::{Builtin, Selector, TypeId, TypeKind};

use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Operands, Repr, Slot, Type, ValueId};

/// A callee of up to this many nodes is about as large as a call.
const SMALL_CALLEE: usize = 40;
/// The limit for a call that is in a loop or a recursion.
const HOT_CALLEE: usize = 200;
/// How many nodes one unit may take in.
const INLINING_BUDGET: usize = 1000;
const MAX_INLINING_DEPTH: usize = 6;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: &Callee, arguments: &[Expr], ty: Type) -> Flow<ValueId> {
        let function = match callee {
            Callee::Value(function) => Some(self.expression(function)?),
            _ => None,
        };
        let values = self.arguments(arguments)?;
        match (callee, function) {
            (&Callee::Function(callee), _) => self.call_direct(callee, &values),
            (&Callee::Method(selector), _) => self.call_method(selector, &values, ty),
            (
                &Callee::Builtin {
                    builtin,
                    type_argument,
                },
                _,
            ) => self.call_builtin(builtin, type_argument, &values, ty),
            (Callee::Value(_), function) => {
                self.call_value(function.expect("it was evaluated"), &values, ty)
            }
        }
    }

    /// A reference that is the first argument is followed last.
    fn arguments(&mut self, arguments: &[Expr]) -> Flow<Operands> {
        let Some((first, others)) = arguments.split_first() else {
            return Ok(Operands::new());
        };
        let pending = self.begin_container(first)?;
        let mut values = self.expressions(others)?;
        values.insert(0, self.finish_container(first, pending));
        Ok(values)
    }

    /// Evaluates a receiver or the container of a place, short of following a reference.
    pub(super) fn begin_container(&mut self, container: &Expr) -> Flow<ValueId> {
        match &container.kind {
            ExprKind::Dereference(reference) => self.expression(reference),
            _ => self.expression(container),
        }
    }

    pub(super) fn finish_container(&mut self, container: &Expr, begun: ValueId) -> ValueId {
        match container.kind {
            ExprKind::Dereference(_) => self.at(container.span, |it| {
                it.dereference(begun, it.ty(container.ty))
            }),
            _ => begun,
        }
    }

    pub(super) fn call_direct(&mut self, callee: FuncId, inputs: &[ValueId]) -> Flow<ValueId> {
        if self.decides_to_inline(callee) {
            return self.inline(callee, inputs);
        }
        self.call_out_of_line(callee, inputs)
    }

    fn call_out_of_line(&mut self, callee: FuncId, inputs: &[ValueId]) -> Flow<ValueId> {
        let tree = self.world.function(callee);
        let has_receiver = tree
            .receiver
            .is_some_and(|it| it.kind != ReceiverKind::Created);
        let inputs: Operands = (tree.inputs().zip(inputs))
            .map(|(local, &input)| self.retype(input, self.ty(tree.local(local).ty)))
            .collect();
        let call = Op::Call {
            callee,
            has_receiver,
        };
        let result = self.emit(call, &inputs, self.ty(tree.return_type));
        if tree.return_type == TypeId::NEVER {
            return Err(self.unreachable());
        }
        Ok(result)
    }

    pub(super) fn decides_to_inline(&mut self, callee: FuncId) -> bool {
        let activations = self.callers.iter().chain([&self.frame.id]);
        let recursions = activations.filter(|&&caller| caller == callee).count();
        if !self.optimize || self.is_cold() || recursions > 1 {
            return false;
        }
        let guards = &self.world.function(callee).inherited;
        let size: usize = guards
            .iter()
            .chain([&callee])
            .map(|&it| self.summary(it).size)
            .sum();
        let limit = if self.loop_depth > 0 {
            HOT_CALLEE
        } else {
            SMALL_CALLEE
        };
        let is_affordable = size <= limit
            && self.inlined_size + size <= INLINING_BUDGET
            && self.callers.len() < MAX_INLINING_DEPTH;
        if is_affordable {
            self.inlined_size += size + 1;
        }
        is_affordable
    }

    fn call_method(&mut self, selector: Selector, inputs: &[ValueId], ty: Type) -> Flow<ValueId> {
        let general = |this: &mut Self| this.emit(Op::CallMethod(selector), inputs, ty);
        let is_polymorphic = self.known_class(inputs[0]).is_none();
        self.dispatch(
            inputs[0],
            ty,
            |this, class, receiver| {
                let Some(&ClassMember::Method(method)) = class.members.get(&selector) else {
                    return Ok(general(this));
                };
                let mut inputs = Operands::from_slice(inputs);
                inputs[0] = receiver;
                // Each level of such a recursion would multiply the code by the number of classes.
                let result = if is_polymorphic && this.summary(method).selectors.contains(&selector)
                {
                    this.call_out_of_line(method, &inputs)?
                } else {
                    this.call_direct(method, &inputs)?
                };
                Ok(this.widen(result, this.world.function(method).return_type, ty.id))
            },
            general,
        )
    }

    fn call_builtin(
        &mut self,
        builtin: Builtin,
        type_argument: Option<TypeId>,
        arguments: &[ValueId],
        ty: Type,
    ) -> Flow<ValueId> {
        let general = Op::Builtin(builtin, type_argument);
        if let Some(traversal) = self.as_traversal(builtin, arguments, ty) {
            return self.traverse(traversal, ty);
        }
        if let Some(part) = self.range_part(builtin, arguments) {
            return Ok(part);
        }
        if let Some(answer) = self.reflect(builtin, arguments, ty) {
            return Ok(answer);
        }
        if builtin == Builtin::NumberToBigEndianBytes
            && let Some(bytes) = self.big_endian_bytes(arguments[0], ty)
        {
            return Ok(bytes);
        }
        if builtin == Builtin::RangeNew
            && let Some(number) = self.range_numbers(arguments)
        {
            return self.new_range(number, general, arguments, ty);
        }
        if builtin == Builtin::CheckReference
            && matches!(self.types.kind(ty.id), TypeKind::Reference { .. })
        {
            self.check_reference(arguments[0]);
            return Ok(arguments[0]);
        }
        let receiver = arguments.first().map(|&first| self.function.ty(first).id);
        if builtin == Builtin::ArrayLength
            && let Some(length) = receiver.and_then(|array| self.fixed_length(array))
        {
            return Ok(self.known_number(length, ty));
        }
        let is_container = |&ty: &TypeId| {
            matches!(
                self.types.kind(ty),
                TypeKind::Array { .. } | TypeKind::Dictionary { .. }
            )
        };
        let op = match (builtin, receiver.filter(is_container)) {
            (Builtin::ArrayLength | Builtin::DictionaryLength, Some(_)) => Op::Length,
            (Builtin::ArrayAppend, Some(array)) => Op::Append(array),
            // Through a reference, the references among the elements come out narrowed.
            (Builtin::ArrayRemoveLast, Some(array)) if !self.types.contains_reference(ty.id) => {
                Op::RemoveLast(array)
            }
            (Builtin::ResourceUuid, _) if self.known_class(arguments[0]).is_some() => {
                Op::Load(Slot::Field(0), None)
            }
            (Builtin::Field(slot), _) if self.is_word_field(arguments[0], slot.into(), ty) => {
                Op::Load(Slot::Field(slot.into()), None)
            }
            _ => general,
        };
        Ok(self.emit(op, arguments, ty))
    }

    /// Whether a built-in structure holds a word of this type in the slot, which takes no copy.
    fn is_word_field(&self, holder: ValueId, slot: usize, ty: Type) -> bool {
        let holder = self.function.ty(holder);
        let fields = self.types.builtin_fields(holder.id);
        (holder.repr, ty.repr) == (Repr::Object(ObjectKind::Composite), Repr::Word)
            && fields.get(slot).is_some_and(|field| field.1 == ty.id)
    }
}
