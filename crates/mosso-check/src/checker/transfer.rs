//! Transfers: the copies, moves and conversions of values, and the local rules on resources.

use mosso_syntax::ast::{Expression, ExpressionKind, Transfer, TransferKind, UnaryOperator};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{Builtin, CompositeKind, TypeId, TypeKind};

use super::Checker;
use super::build::{around, constant, node, through};
use crate::flow::Role;
use crate::tree::{Constant, Expr, ExprKind, Place};

impl<'a> Checker<'a> {
    /// Copies or moves `value` into a position of type `target`, which it fits.
    pub(super) fn transfer(&mut self, value: Expr, target: TypeId) -> Expr {
        if is_nil(&value) && self.types.as_optional(target).is_some() {
            return constant(Constant::Nil, target, value.span);
        }
        if self.rules.looks_at_contracts()
            && matches!(
                value.kind,
                ExprKind::Read(Place::Local(_) | Place::Global(_))
            )
        {
            self.check_movable(&value);
        }
        let ty = value.ty;
        let mut transferred = self.copy_or_move(value);
        // As on Flow, an optional that holds `nil` becomes `nil` when it is transferred.
        if self.types.strip_optionals(ty).1 > 1 && self.types.strip_optionals(target).1 > 1 {
            transferred = through(Builtin::OptionalFlattenNil, transferred, ty);
        }
        if ty == target || ty == TypeId::NEVER {
            return transferred;
        }
        around(ExprKind::Convert, transferred, target)
    }

    pub(super) fn copy_or_move(&self, value: Expr) -> Expr {
        let (ty, span) = (value.ty, value.span);
        if self.types.is_resource(ty) {
            return around(ExprKind::Move, value, ty);
        }
        if !self.has_mutable_parts(ty) {
            return value;
        }
        let value = Box::new(value);
        let elided = false;
        node(ExprKind::Copy { value, elided }, ty, span)
    }

    /// `value` as one of its supertype `target`, where the language asks for no transfer.
    pub(super) fn widen(&mut self, value: Expr, target: TypeId) -> Expr {
        if value.ty == target || value.ty == TypeId::NEVER {
            return value;
        }
        let only_wraps = self.innermost(value.ty) == self.innermost(target);
        // A later transfer sees only the wider type, and so would not convert.
        if is_nil(&value) || !only_wraps && self.changes_when_converted(value.ty) {
            return self.transfer(value, target);
        }
        around(ExprKind::Widen, value, target)
    }

    /// Whether a conversion does more to a value of this type than wrap it.
    pub(super) fn changes_when_converted(&self, ty: TypeId) -> bool {
        match self.types.kind(self.innermost(ty)) {
            TypeKind::Array { .. } | TypeKind::Dictionary { .. } => {
                self.rules.retypes_containers() || self.types.contains_reference(ty)
            }
            TypeKind::Reference { .. } | TypeKind::Capability(_) => true,
            _ => false,
        }
    }

    /// The type under all optionals.
    pub(super) fn innermost(&self, ty: TypeId) -> TypeId {
        self.types.strip_optionals(ty).0
    }

    fn has_mutable_parts(&self, ty: TypeId) -> bool {
        match *self.types.kind(ty) {
            TypeKind::Optional(inner) => self.has_mutable_parts(inner),
            TypeKind::Composite(id) | TypeKind::Interface(id) => {
                self.types.nominal(id).composite_kind() != Some(CompositeKind::Enum)
            }
            TypeKind::Any
            | TypeKind::AnyStruct
            | TypeKind::AnyStructAttachment
            | TypeKind::Storable
            | TypeKind::Array { .. }
            | TypeKind::Dictionary { .. }
            | TypeKind::Intersection(_) => true,
            _ => false,
        }
    }

    /// Takes a resource out of the variable that `written` names. Other values stay as they are.
    pub(super) fn consume(&mut self, written: &Expression<'a>, value: Expr) -> Expr {
        if !self.types.is_resource(value.ty) {
            return value;
        }
        let frame = self.frame();
        let (role, receiver) = (frame.role, frame.receiver());
        if frame.is_in_condition && frame.holds_requirement {
            let message = "a condition in an interface cannot move or destroy a resource";
            self.error("move-in-condition", written.span, message);
            return value;
        }
        match (&written.kind, &value.kind) {
            (ExpressionKind::Identifier(_), ExprKind::Read(Place::Local(local)))
                if Some(*local) == receiver =>
            {
                self.error(
                    "self-moved",
                    written.span,
                    "`self` cannot be moved or destroyed",
                );
                return value;
            }
            (ExpressionKind::Identifier(_), _) => {}
            (ExpressionKind::Member { base, .. }, ExprKind::Read(_))
                if matches!(role, Role::Destructor | Role::Execute)
                    && !self.frame().is_in_condition
                    && self.is_own_receiver(base) => {}
            (ExpressionKind::Member { .. } | ExpressionKind::Index { .. }, _) => {
                self.nested_move(written);
                return value;
            }
            _ => return value,
        }
        match value.kind {
            ExprKind::Read(place) => node(ExprKind::Take(place), value.ty, value.span),
            _ => value,
        }
    }

    #[cold]
    fn nested_move(&mut self, written: &Expression<'a>) {
        let (holder, help) = match written.kind {
            ExpressionKind::Member { .. } => ("a field", "put another in its place with `<->`"),
            _ => (
                "an array or dictionary by indexing",
                "use `remove`, or put another in its place with `<->`",
            ),
        };
        let message = format!("a resource cannot be moved out of {holder}");
        self.error_with_help("nested-move", written.span, message, help);
    }

    /// Transfers an argument, a returned value or an element, which needs `<-` if it is a resource.
    pub(super) fn pass(&mut self, written: &Expression<'a>, value: Expr, target: TypeId) -> Expr {
        self.require_move_operator(written, value.ty);
        self.transfer(value, target)
    }

    pub(super) fn require_move_operator(&mut self, written: &Expression<'a>, ty: TypeId) {
        let has_operator = matches!(
            written.kind,
            ExpressionKind::Unary {
                operator: UnaryOperator::Move,
                ..
            }
        );
        if !has_operator && self.types.is_resource(ty) {
            let diagnostic = Diagnostic::error(
                "missing-move",
                written.span,
                "a resource must be moved here",
            )
            .with_label(format!("this has type {}", self.show(ty)))
            .with_help("write `<-` before it");
            self.report(diagnostic);
        }
    }

    /// Checks that `=` or `<-` suits the type of what is declared or assigned.
    pub(super) fn check_transfer_operator(&mut self, transfer: Transfer, ty: TypeId) {
        let is_move = transfer.kind != TransferKind::Copy;
        if is_move == self.types.is_resource(ty) || self.types.contains_error(ty) {
            return;
        }
        let (message, help) = match is_move {
            true => ("is not a resource and cannot be moved", "write `=`"),
            false => ("is a resource and cannot be copied", "write `<-`"),
        };
        let message = format!("{} {message}", self.show(ty));
        self.error_with_help("wrong-transfer", transfer.span, message, help);
    }

    /// Refuses a resource that is only looked at, unless a variable keeps it.
    pub(super) fn check_not_lost(&mut self, written: &Expression<'a>, ty: TypeId) {
        if self.types.is_resource(ty)
            && !matches!(root(written).kind, ExpressionKind::Identifier(_))
        {
            self.resource_lost(written.span, ty);
        }
    }

    #[cold]
    pub(super) fn resource_lost(&mut self, span: Span, ty: TypeId) {
        let diagnostic = Diagnostic::error("resource-loss", span, "this resource would be lost")
            .with_label(format!("nothing keeps this {}", self.show(ty)))
            .with_help("move it into a variable, or destroy it");
        self.report(diagnostic);
    }
}

/// The expression at the start of a chain of members and indices.
pub(super) fn root<'e, 'a>(mut written: &'e Expression<'a>) -> &'e Expression<'a> {
    while let ExpressionKind::Member { base, .. } | ExpressionKind::Index { base, .. } =
        &written.kind
    {
        written = base;
    }
    written
}

fn is_nil(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::Constant(Constant::Nil))
}
