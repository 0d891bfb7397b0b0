//! References: making them, following them, and what is read through them.

use mosso_syntax::Span;
use mosso_syntax::ast::Expression;
use mosso_types::{Access, Authorization, Builtin, TypeId, TypeKind};

use crate::checker::Checker;
use crate::checker::build::{around, invalid, node, through};
use crate::tree::{Expr, ExprKind, Place};

/// When the target of a reference is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::checker) enum Timing {
    /// Before any other code runs.
    AtOnce,
    /// After other operands, which may move the target.
    Later,
}

impl Timing {
    /// When a target is used, given the operands that are evaluated before that.
    pub(super) fn after(operands: &[Expr]) -> Timing {
        let is_inert = |operand: &Expr| {
            matches!(
                operand.kind,
                ExprKind::Constant(_) | ExprKind::Read(Place::Local(_))
            )
        };
        match operands.iter().all(is_inert) {
            true => Timing::AtOnce,
            false => Timing::Later,
        }
    }
}

impl<'a> Checker<'a> {
    pub(in crate::checker) fn as_reference(
        &self,
        ty: TypeId,
    ) -> Option<(&'a Authorization, TypeId)> {
        match self.types.kind(ty) {
            TypeKind::Reference {
                authorization,
                target,
            } => Some((authorization, *target)),
            _ => None,
        }
    }

    /// The type of a reference through which the owner of a `ty` can do all that it could itself.
    pub(in crate::checker) fn owner_reference(&mut self, ty: TypeId) -> TypeId {
        let types = self.types;
        if let Some(inner) = types.as_optional(ty) {
            return types.optional(self.owner_reference(inner));
        }
        let known = self.owner_references.entry(ty);
        *known.or_insert_with(|| match types.edition().has_entitlements() {
            true => types.reference(types.supported_authorization(ty), ty),
            false => types.reference(Authorization::Unauthorized, ty),
        })
    }

    /// `&operand`.
    pub(super) fn reference(
        &mut self,
        written: &Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let Some(expected) = expected else {
            let message = "cannot infer the type of this reference";
            self.error_with_help("annotation-needed", span, message, "write `&value as &T`");
            return invalid(span);
        };
        let (reference_type, optionals) = self.types.strip_optionals(expected);
        let is_too_optional = optionals > 1 && !self.rules.has_strict_references();
        let Some((_, target)) = self
            .as_reference(reference_type)
            .filter(|_| !is_too_optional)
        else {
            self.type_error("type-mismatch", span, expected, |ty| {
                format!("expected {ty}, found a reference")
            });
            self.unmoved_value(written, Some(TypeId::ERROR));
            return invalid(span);
        };
        let wanted = (0..optionals).fold(target, |ty, _| self.types.optional(ty));
        let operand = if self.rules.has_strict_references() {
            let operand = self.expect(written, wanted);
            self.check_strict_target(&operand, wanted);
            let ty = operand.ty;
            match self.innermost(ty) {
                TypeId::ANY_STRUCT => through(Builtin::RefuseReference, operand, ty),
                _ => operand,
            }
        } else {
            self.lenient_target(written, wanted)
        };
        self.check_not_lost(written, operand.ty);
        let has_optionals = self.types.as_optional(operand.ty).is_some();
        let ty = if has_optionals {
            expected
        } else {
            reference_type
        };
        let reference = node(ExprKind::Reference(Box::new(operand)), ty, span);
        self.widen(reference, expected)
    }

    fn check_strict_target(&mut self, operand: &Expr, wanted: TypeId) {
        let (core, optionals) = self.types.strip_optionals(operand.ty);
        if self.as_reference(core).is_some() {
            self.type_error("nested-reference", operand.span, operand.ty, |ty| {
                format!("cannot make a reference to {ty}, which is a reference already")
            });
        } else if optionals != self.types.strip_optionals(wanted).1 && core != TypeId::ERROR {
            self.mismatch(operand.span, wanted, operand.ty);
        }
    }

    /// The operand of a classic `&`, where a dictionary's entry need not count as optional.
    fn lenient_target(&mut self, written: &Expression<'a>, wanted: TypeId) -> Expr {
        let mut operand = self.unmoved_value(written, Some(wanted));
        if matches!(operand.kind, ExprKind::Read(Place::Entry { .. }))
            && self.types.as_optional(wanted).is_none()
            && let Some(value_type) = self.types.as_optional(operand.ty)
        {
            operand = around(ExprKind::Force, operand, value_type);
        }
        self.require_fit(operand, wanted)
    }

    /// `*reference`.
    pub(super) fn copy_of_target(&mut self, operand: Expr, span: Span) -> Expr {
        let inner = self.types.as_optional(operand.ty);
        let reference_type = inner.unwrap_or(operand.ty);
        let Some((_, target)) = self.as_reference(reference_type) else {
            self.type_error("invalid-operand", span, operand.ty, |ty| {
                format!("`*` takes a reference, not {ty}")
            });
            return invalid(span);
        };
        if !self.types.is_dereferenceable(target) {
            self.type_error("invalid-operand", span, target, |ty| {
                format!("`*` copies only simple values and containers of them, not {ty}")
            });
            return invalid(span);
        }
        let follow = |reference| node(ExprKind::Dereference(Box::new(reference)), target, span);
        if inner.is_none() {
            return self.copy_or_move(follow(operand));
        }
        let local = self.borrowed_local(Span::default(), reference_type);
        let copy = self.copy_or_move(follow(self.read_local(local, span)));
        self.chain(local, operand, copy, self.types.optional(target))
    }

    /// What `value` refers to, or `value` itself if it is no reference.
    pub(in crate::checker) fn follow(&self, mut value: Expr, timing: Timing) -> Expr {
        while let Some((_, target)) = self.as_reference(value.ty) {
            let stays_valid = timing == Timing::AtOnce || !self.types.is_resource(target);
            value = match value.kind {
                ExprKind::Reference(operand) if operand.ty == target && stays_valid => *operand,
                _ => around(ExprKind::Dereference, value, target),
            };
        }
        value
    }

    /// A field or element as it is read through a reference with the authorization `outer`.
    pub(in crate::checker) fn read_through(
        &mut self,
        value: Expr,
        access: &Access,
        outer: Option<&Authorization>,
    ) -> Expr {
        if self.frame().is_destruction_argument {
            self.check_destruction_read(&value, outer.is_some());
        }
        let Some(outer) = outer.filter(|_| self.types.is_read_by_reference(value.ty)) else {
            return value;
        };
        let granted = match *access {
            Access::Mapping(mapping) => (self.images.entry((mapping, outer.clone())))
                .or_insert_with(|| self.types.map_authorization(mapping, outer))
                .clone(),
            _ => Some(Authorization::Unauthorized),
        };
        let Some(granted) = granted else {
            let message = "the entitlements that this field's mapping grants cannot be written";
            let help = "one alternative of the reference's entitlements maps to several";
            self.error_with_help("unrepresentable-mapping", value.span, message, help);
            return invalid(value.span);
        };
        let ty = self.types.descendant_reference(value.ty, granted, outer);
        match self.as_reference(self.innermost(value.ty)) {
            Some(_) => around(ExprKind::Convert, value, ty),
            None => around(ExprKind::Reference, value, ty),
        }
    }
}
