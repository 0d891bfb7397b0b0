//! `as`, `as?` and `as!`.

use mosso_syntax::Span;
use mosso_syntax::ast::{self, Expression, TypeAnnotation};
use mosso_types::{Authorization, TypeId, TypeKind};

use crate::checker::Checker;
use crate::checker::build::{around, invalid, node};
use crate::tree::{CastKind, Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn cast(
        &mut self,
        kind: ast::CastKind,
        written: &Expression<'a>,
        annotation: &TypeAnnotation<'a>,
        span: Span,
    ) -> Expr {
        let target = self.annotation(annotation);
        if kind == ast::CastKind::Static {
            let value = self.expect(written, target);
            let value = self.consume(written, value);
            let value = match value.ty {
                TypeId::NEVER => around(ExprKind::Widen, value, target),
                _ => self.widen(value, target),
            };
            return Expr { span, ..value };
        }
        let value = self.downcast_operand(written, target, span);
        if kind == ast::CastKind::Force {
            let value = self.consume(written, value);
            return self.dynamic_cast(CastKind::Forced, value, target, span);
        }
        if self.types.is_resource(value.ty) {
            let message = "a resource would be lost if this cast failed";
            let help = "cast a variable in `if let`, or use `as!`";
            self.error_with_help("failable-resource-cast", span, message, help);
            return invalid(span);
        }
        self.dynamic_cast(CastKind::Optional, value, target, span)
    }

    /// Checks the operand of `as?` or `as!`, and that the cast may succeed.
    pub(in crate::checker) fn downcast_operand(
        &mut self,
        written: &Expression<'a>,
        target: TypeId,
        span: Span,
    ) -> Expr {
        let value = self.infer(written);
        if self.types.contains_error(value.ty) || self.types.contains_error(target) {
            return invalid(written.span);
        }
        let obstacle = if self.types.is_resource(value.ty) != self.types.is_resource(target) {
            Some("one is a resource and the other is not")
        } else {
            self.obstacle_to_downcast(value.ty, target)
        };
        let Some(reason) = obstacle else {
            return value;
        };
        let (from, to) = (self.show(value.ty), self.show(target));
        let message = format!("a cast from {from} to {to} can never succeed");
        self.error_with_help("impossible-cast", span, message, reason);
        invalid(written.span)
    }

    fn obstacle_to_downcast(&self, from: TypeId, to: TypeId) -> Option<&'static str> {
        let references = self.as_reference(from).zip(self.as_reference(to));
        if self.rules.downcasts_need_auth() {
            let ((authorization, _), _) = references?;
            let is_barred = *authorization == Authorization::Unauthorized && !self.fits(from, to);
            return is_barred.then_some("only an `auth` reference can be cast down");
        }
        if let Some(((_, from), (_, to))) = references {
            return self.obstacle_to_downcast(from, to);
        }
        match (self.types.kind(from), self.types.kind(to)) {
            (TypeKind::Composite(_), TypeKind::Intersection(_)) if !self.fits(from, to) => {
                Some("the type does not conform to these interfaces")
            }
            (_, TypeKind::AnyStruct | TypeKind::AnyResource) if !self.fits(from, to) => {
                Some("one is a resource and the other is not")
            }
            _ => None,
        }
    }

    pub(in crate::checker) fn dynamic_cast(
        &mut self,
        kind: CastKind,
        value: Expr,
        target: TypeId,
        span: Span,
    ) -> Expr {
        let ty = match kind {
            CastKind::Optional => self.types.optional(target),
            CastKind::Forced => target,
            CastKind::Test => TypeId::BOOL,
        };
        let value = Box::new(value);
        self.settle(node(
            ExprKind::Cast {
                kind,
                value,
                target,
            },
            ty,
            span,
        ))
    }

    /// Converts a value that may be of a subtype at run time, so that it grants no more than its
    /// static type says and, in a container, takes any element of that type.
    pub(super) fn settle(&mut self, value: Expr) -> Expr {
        let ty = value.ty;
        match self.changes_when_converted(ty) {
            true => around(ExprKind::Convert, self.copy_or_move(value), ty),
            false => value,
        }
    }
}
