//! The built-ins that have a shortcut for arrays and plain text.

use cranelift::prelude::Value;
use mosso_ir::{Inst, ObjectKind, Repr, ValueId};
use mosso_types::{Builtin, TypeId, TypeKind};

use super::arrays::Elements;
use super::{Translator, Words};
use crate::boundary::Helper;

impl Translator<'_> {
    pub(super) fn sequence_builtin(&mut self, builtin: Builtin, inst: &Inst) -> Option<Words> {
        let (&receiver, others) = inst.operands.split_first()?;
        let own = self.function.ty(receiver);
        let is_text = own.repr == Repr::Object(ObjectKind::String);
        let is_array = own.repr == Repr::Object(ObjectKind::Array);
        let is_like_result = is_array && own == inst.ty && self.needs_no_conversion(own.id);
        let (helper, arguments) = match (builtin, others) {
            (Builtin::ArraySlice, _) if is_like_result => {
                (Helper::SliceArray, self.indices(others)?)
            }
            (Builtin::ArrayConcat, &[second])
                if is_like_result && self.repr(second) == own.repr =>
            {
                (Helper::ConcatArrays, vec![self.word(second)])
            }
            (Builtin::ArrayContains, &[needle])
                if own.id == self.types.array(TypeId::STRING)
                    && self.function.ty(needle).id == TypeId::STRING =>
            {
                (Helper::ContainsText, vec![self.word(needle)])
            }
            (Builtin::StringUtf8, []) if is_text => {
                (Helper::Utf8, vec![self.int(inst.ty.id.index().into())])
            }
            (Builtin::StringSlice, _) if is_text => (Helper::SliceText, self.indices(others)?),
            (Builtin::StringCharacterAt, _) if is_text => {
                (Helper::CharacterAt, self.indices(others)?)
            }
            _ => return None,
        };
        let receiver = match is_array {
            true => self.exactly_typed(receiver),
            false => self.word(receiver),
        };
        Some(self.yielding_shortcut(
            helper,
            &[&[receiver], &arguments[..]].concat(),
            inst.ty.repr,
        ))
    }

    /// Whether every element of an array of this type has exactly the element type.
    fn needs_no_conversion(&self, array: TypeId) -> bool {
        let TypeKind::Array { element, .. } = *self.types.kind(array) else {
            return false;
        };
        matches!(self.elements(array), Some(Elements::Packed { .. }))
            || element == TypeId::STRING
            || (self.environment.world.class(element).is_some() && !self.types.is_resource(element))
    }

    fn indices(&mut self, indices: &[ValueId]) -> Option<Vec<Value>> {
        indices.iter().map(|&index| self.index(index)).collect()
    }
}
