//! Conversions and casts. What the static types settle is done here, and the rest at run time.

use mosso_check::tree::{Arithmetic, CastKind, Constant, Overflow};
use mosso_types::{TypeId, TypeKind};

use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Operands, Repr, Type, ValueId};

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
    pub(super) fn conversion_keeps_type(&self, from: TypeId) -> bool {
        let held = self.types.strip_optionals(from).0;
        let repr = self.ty(held).repr;
        repr.is_leaf()
            || repr == Repr::Object(ObjectKind::Composite)
            || matches!(
                self.types.kind(held),
                TypeKind::Path(_) | TypeKind::AbstractNumber(_)
            )
    }

    /// The bytes of an unsigned word as a literal, which a loop over them never has to make.
    pub(super) fn big_endian_bytes(&mut self, word: ValueId, array: Type) -> Option<ValueId> {
        let ty = self.function.ty(word);
        let number = ty
            .number()
            .filter(|it| it.is_integer() && !it.is_signed())?;
        let bits = number
            .bits()
            .filter(|_| self.optimize && ty.repr == Repr::Word)?;
        let byte = |position: u32| {
            let count = self.known_number((8 * position).into(), ty);
            let mask = self.known_number(0xff, ty);
            let [shift, and] = [Arithmetic::ShiftRight, Arithmetic::BitAnd]
                .map(|operator| Op::Arithmetic(operator, Overflow::Wrap));
            let shifted = self.emit(shift, &[word, count], ty);
            let masked = self.emit(and, &[shifted, mask], ty);
            self.emit(Op::ConvertNumber, &[masked], self.ty(TypeId::UINT8))
        };
        let bytes: Operands = (0..bits / 8).rev().map(byte).collect();
        Some(self.emit(Op::NewArray, &bytes, array))
    }

    /// A cast to a type that has no subtypes is a comparison of types.
    pub(super) fn cast(
        &mut self,
        kind: CastKind,
        value: ValueId,
        target: TypeId,
        ty: Type,
    ) -> Flow<ValueId> {
        let cast = Op::Cast { kind, target };
        let is_class = self.world.class(target).is_some();
        let is_comparison = match self.function.repr(value) {
            Repr::Object(ObjectKind::Composite) => is_class,
            Repr::Tagged { .. } => is_class || is_simple(target),
            _ => false,
        };
        if !self.optimize || !is_comparison {
            return Ok(self.emit(cast, &[value], ty));
        }
        let tested = self.tested_by_cast(value);
        let passes = match self.known_class(tested) {
            Some(class) => self.truth(class.ty == target),
            None => self.emit(Op::HasType(target), &[tested], Type::BOOL),
        };
        if kind == CastKind::Test {
            return Ok(passes);
        }

        let mut end = self.join(Vec::new()).with_value(ty);
        let mut fails = end.sibling();
        self.branch(passes, &mut fails);
        let passed = self.retype(tested, self.ty(target));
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

    fn tested_by_cast(&mut self, value: ValueId) -> ValueId {
        let ty = self.function.ty(value);
        if self.world.edition().casts_unwrap_optionals() && self.may_be_optional(ty.id) {
            return self.emit(Op::UnwrapAll, &[value], ty);
        }
        value
    }
}

/// Whether a value's kind says that it has this type.
fn is_simple(ty: TypeId) -> bool {
    ty.as_number().is_some()
        || matches!(
            ty,
            TypeId::BOOL | TypeId::ADDRESS | TypeId::STRING | TypeId::CHARACTER
        )
}
