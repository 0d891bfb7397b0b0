//! Conversions and casts. What the static types settle is done here, and the rest at run time.

use mosso_check::tree::{CastKind, Constant};
use mosso_types::{TypeId, TypeKind};

use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Repr, Type, ValueId};

/// More wraps than this are left to the runtime, which knows the limit.
const MAX_INLINE_WRAPS: u32 = 8;

impl Lowerer<'_> {
    pub(super) fn convert(&mut self, value: ValueId, from: TypeId, to: TypeId) -> ValueId {
        if self.conversion_keeps_type(from) {
            self.widen(value, from, to)
        } else {
            self.emit(Op::Convert, &[value], self.ty(to))
        }
    }

    pub(super) fn widen(&mut self, value: ValueId, from: TypeId, to: TypeId) -> ValueId {
        let ty = self.ty(to);
        let wraps = self.types.strip_optionals(to).1;
        let is_nil = self.types.strip_optionals(from).0 == TypeId::NEVER;
        if from == to || wraps == 0 || is_nil {
            return self.retype(value, ty);
        }
        if self.may_be_optional(from) || wraps > MAX_INLINE_WRAPS {
            return self.emit(Op::Widen, &[value], ty);
        }
        let tagged = self.retype(value, ty);
        (0..wraps).fold(tagged, |held, _| self.emit(Op::Wrap, &[held], ty))
    }

    /// Whether converting from one type to the other does nothing but wrap the value once.
    pub(super) fn is_single_wrap(&self, from: TypeId, to: TypeId) -> bool {
        self.types.strip_optionals(to).1 == 1
            && !self.may_be_optional(from)
            && self.conversion_keeps_type(from)
    }

    pub(super) fn may_be_optional(&self, ty: TypeId) -> bool {
        matches!(
            self.types.kind(ty),
            TypeKind::Optional(_)
                | TypeKind::Any
                | TypeKind::AnyStruct
                | TypeKind::AnyResource
                | TypeKind::Storable
        )
    }

    /// Containers, references, functions and capabilities may get another type.
    fn conversion_keeps_type(&self, from: TypeId) -> bool {
        let held = self.types.strip_optionals(from).0;
        let repr = self.ty(held).repr;
        repr.is_leaf()
            || repr == Repr::Object(ObjectKind::Composite)
            || matches!(
                self.types.kind(held),
                TypeKind::Path(_) | TypeKind::AbstractNumber(_)
            )
    }

    /// A cast from one composite to a class is a comparison of types.
    pub(super) fn cast(
        &mut self,
        kind: CastKind,
        value: ValueId,
        target: TypeId,
        ty: Type,
    ) -> Flow<ValueId> {
        let cast = Op::Cast { kind, target };
        let is_composite = self.function.repr(value) == Repr::Object(ObjectKind::Composite);
        if !self.optimize || !is_composite || self.world.class(target).is_none() {
            return Ok(self.emit(cast, &[value], ty));
        }
        let passes = match self.known_class(value) {
            Some(class) => self.truth(class.ty == target),
            None => self.emit(Op::HasType(target), &[value], Type::BOOL),
        };
        if kind == CastKind::Test {
            return Ok(passes);
        }

        let mut end = self.join(Vec::new()).with_value(ty);
        let mut fails = end.sibling();
        self.branch(passes, &mut fails);
        let passed = self.retype(value, self.ty(target));
        let passed = self.widen(passed, target, ty.id);
        self.jump_with(&mut end, passed);
        self.resume(fails)?;
        if kind == CastKind::Optional {
            let nil = self.constant(Constant::Nil, ty);
            self.jump_with(&mut end, nil);
        } else {
            self.emit(cast, &[value], ty);
            self.unreachable();
        }
        self.resume_with_value(end)
    }
}
