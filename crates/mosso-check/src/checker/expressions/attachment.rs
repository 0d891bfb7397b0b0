//! Using attachments: `attach`, `remove` and `base[Attachment]`.

use mosso_syntax::Span;
use mosso_syntax::ast::{Expression, ExpressionKind, Invocation, NominalType};
use mosso_types::{Builtin, CompositeKind, NominalKind, TypeId, TypeKind};

use super::{Construction, Timing, identifier};
use crate::checker::Checker;
use crate::checker::build::{around, bind, builtin_for, call, evaluate, invalid, sequence};
use crate::tree::{Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn takes_attachments(&self, ty: TypeId) -> bool {
        use CompositeKind::{Resource, Struct};
        self.edition.has_attachments()
            && match *self.types.kind(ty) {
                TypeKind::Composite(id) => {
                    let nominal = self.types.nominal(id);
                    matches!(nominal.kind, NominalKind::Composite(Struct | Resource))
                        && !nominal.is_builtin()
                }
                TypeKind::Intersection(_) => true,
                _ => false,
            }
    }

    pub(super) fn attach(
        &mut self,
        invocation: &Invocation<'a>,
        written: &Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let base = self.expression(written, expected);
        let ty = base.ty;
        let local = self.temporary(ty);
        let attachment = self.invoke(invocation, Construction::Attach(local));
        if !self.check_attachable(attachment.ty, ty, written.span) {
            return invalid(span);
        }
        let base = self.pass(written, base, ty);
        let callee = builtin_for(Builtin::Attach, attachment.ty);
        let arguments = vec![self.read_local(local, span), self.copy_or_move(attachment)];
        let attached = evaluate(call(callee, arguments, TypeId::VOID, span));
        sequence(
            vec![bind(local, base), attached],
            self.release_local(local, span),
        )
    }

    pub(in crate::checker) fn remove_attachment(
        &mut self,
        path: &NominalType<'a>,
        written: &Expression<'a>,
        span: Span,
    ) -> Expr {
        let attachment = self.named_type(path);
        let base = self.infer(written);
        self.check_not_lost(written, base.ty);
        if !self.check_attachable(attachment, base.ty, span) {
            return invalid(span);
        }
        self.check_view_write(written, &base);
        let callee = builtin_for(Builtin::RemoveAttachment, attachment);
        call(callee, vec![base], TypeId::VOID, span)
    }

    /// `base[index]`, where the index names an attachment.
    pub(super) fn attachment_of(&mut self, base: Expr, index: &Expression<'a>, span: Span) -> Expr {
        let Some(attachment) = self.expression_as_type(index) else {
            self.type_error("not-indexable", index.span, base.ty, |ty| {
                format!("a value of type {ty} can only be indexed by the name of an attachment")
            });
            return invalid(span);
        };
        let holder = self.holder(base.ty);
        if !self.check_attachable(attachment, holder.target, index.span) {
            return invalid(span);
        }
        let reference = match holder.through {
            Some(outer) => self.types.reference(outer.clone(), attachment),
            None => self.owner_reference(attachment),
        };
        let callee = builtin_for(Builtin::GetAttachment, attachment);
        let arguments = vec![self.follow(base, Timing::AtOnce)];
        let found = call(callee, arguments, self.types.optional(attachment), span);
        around(ExprKind::Reference, found, self.types.optional(reference))
    }

    fn expression_as_type(&mut self, mut written: &Expression<'a>) -> Option<TypeId> {
        let mut nested = Vec::new();
        while let ExpressionKind::Member {
            base,
            name,
            is_optional: false,
        } = &written.kind
        {
            nested.push(*name);
            written = base;
        }
        nested.reverse();
        Some(self.type_at(identifier(written)?, &nested))
    }

    fn check_attachable(&mut self, attachment: TypeId, base: TypeId, span: Span) -> bool {
        let nominal = self.types.as_nominal(attachment);
        let Some(declared) = nominal.and_then(|nominal| nominal.attachment_base()) else {
            self.type_error("not-an-attachment", span, attachment, |ty| {
                format!("{ty} is not an attachment")
            });
            return false;
        };
        if self.takes_attachments(base) && self.fits(base, declared) {
            return true;
        }
        let (attachment, declared) = (self.show(attachment), self.show(declared));
        self.type_error("invalid-attachment-base", span, base, |ty| {
            format!("{attachment} is for a structure or resource of type {declared}, not for {ty}")
        });
        false
    }
}
