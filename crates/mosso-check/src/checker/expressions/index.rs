//! Indexing into arrays, dictionaries and strings.

use mosso_syntax::Span;
use mosso_syntax::ast::Expression;
use mosso_types::{Access, Builtin, TypeId, TypeKind};

use super::Timing;
use crate::checker::Checker;
use crate::checker::build::{self, call, invalid, read};
use crate::tree::{Expr, Place};

impl<'a> Checker<'a> {
    pub(super) fn index(
        &mut self,
        base: &Expression<'a>,
        index: &Expression<'a>,
        span: Span,
    ) -> Expr {
        let container = self.unmoved_value(base, None);
        self.check_not_lost(base, container.ty);
        let holder = self.holder(container.ty);
        if self.frame().is_destruction_argument
            && matches!(
                self.types.kind(holder.target),
                TypeKind::Array { .. } | TypeKind::String
            )
        {
            self.invalid_destruction_argument(span, "an index may be out of bounds");
        }
        if holder.target == TypeId::STRING {
            let position = self.expect(index, TypeId::INTEGER);
            let arguments = vec![self.follow(container, Timing::Later), position];
            let callee = build::builtin(Builtin::StringCharacterAt);
            return call(callee, arguments, TypeId::CHARACTER, span);
        }
        if self.takes_attachments(holder.target) {
            return self.attachment_of(container, index, span);
        }
        let Some((place, ty)) = self.element_place(container, index, Timing::AtOnce) else {
            return invalid(span);
        };
        self.read_through(read(place, ty, span), &Access::Public, holder.through)
    }

    /// The element or entry of `container` at `index`, and its declared type.
    pub(in crate::checker) fn element_place(
        &mut self,
        container: Expr,
        index: &Expression<'a>,
        timing: Timing,
    ) -> Option<(Place, TypeId)> {
        let timing_after = |index: &Expr| match timing {
            Timing::AtOnce => Timing::after(std::slice::from_ref(index)),
            Timing::Later => timing,
        };
        match *self.types.kind(self.holder(container.ty).target) {
            TypeKind::Array { element, .. } => {
                let index = Box::new(self.expect(index, TypeId::INTEGER));
                let array = Box::new(self.follow(container, timing_after(&index)));
                Some((Place::Element { array, index }, element))
            }
            TypeKind::Dictionary {
                key: key_type,
                value,
            } => {
                let key = self.expect(index, key_type);
                let key = Box::new(self.transfer(key, key_type));
                let dictionary = Box::new(self.follow(container, timing_after(&key)));
                Some((Place::Entry { dictionary, key }, self.types.optional(value)))
            }
            _ => {
                self.type_error("not-indexable", container.span, container.ty, |ty| {
                    format!("cannot index into a value of type {ty}")
                });
                None
            }
        }
    }
}
