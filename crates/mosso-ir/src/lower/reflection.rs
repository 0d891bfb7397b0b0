//! The built-ins that ask about a value's type, where its class answers them.

use mosso_check::tree::Constant;
use mosso_runtime::meter;
use mosso_types::{Builtin, TypeId};

use super::Lowerer;
use crate::{Op, Type, ValueId};

impl Lowerer<'_> {
    pub(super) fn reflect(
        &mut self,
        builtin: Builtin,
        arguments: &[ValueId],
        ty: Type,
    ) -> Option<ValueId> {
        if !self.optimize {
            return None;
        }
        match (builtin, arguments) {
            (Builtin::GetType, &[value]) => {
                let class = self.known_class(value)?;
                Some(self.constant(Constant::Type(class.ty), ty))
            }
            (Builtin::IsInstance, &[value, class]) => self.is_instance(value, self.class(class)?),
            (Builtin::TypeIdentifier, &[class]) => self.identifier(self.class(class)?, ty),
            _ => None,
        }
    }

    /// The class that a value of type `Type` always stands for.
    fn class(&self, value: ValueId) -> Option<TypeId> {
        match self.function.inst(value).op {
            Op::Constant(Constant::Type(ty)) => self.world.class(ty).map(|class| class.ty),
            _ => None,
        }
    }

    fn is_instance(&mut self, value: ValueId, class: TypeId) -> Option<ValueId> {
        if let Some(known) = self.known_class(value) {
            return Some(self.truth(known.ty == class));
        }
        // Anything else might be a reference, which has rules of its own.
        let own = self.function.ty(value);
        (own.repr.is_tagged() && self.types.is_resource(own.id))
            .then(|| self.emit(Op::HasType(class), &[value], Type::BOOL))
    }

    fn identifier(&mut self, class: TypeId, ty: Type) -> Option<ValueId> {
        // The name of a file may have to be normalized.
        let text = Some(self.types.as_nominal(class)?.identifier()).filter(|it| it.is_ascii())?;
        self.charge(meter::identifier(text.len()).try_into().ok()?);
        Some(self.constant(Constant::String(text.into()), ty))
    }
}
