//! Assignments and swaps, and the places that they may write.

use mosso_syntax::ast::{Expression, ExpressionKind, Identifier, Transfer, TransferKind};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{
    Builtin, Member, MemberKind, NominalId, NominalKind, SetKind, TypeId, VariableKind as FieldKind,
};

use crate::checker::Checker;
use crate::checker::build::{around, invalid, read, through};
use crate::checker::expressions::{Holder, Timing, identifier};
use crate::checker::scope::{Binding, VariableKind};
use crate::checker::transfer::root;
use crate::definition::TopLevelValue;
use crate::flow::Role;
use crate::tree::{Expr, ExprKind, Place, StmtKind};

/// A place that may be written.
pub(super) struct Target {
    pub place: Place,
    pub ty: TypeId,
    /// The type that reading the place gives, which differs behind a reference.
    pub read_type: TypeId,
    /// The place is a field of `self`.
    is_own_field: bool,
    /// The place is a field of `self` in an initializer.
    is_initialized: bool,
}

impl Target {
    fn new(place: Place, ty: TypeId) -> Self {
        Self {
            place,
            ty,
            read_type: ty,
            is_own_field: false,
            is_initialized: false,
        }
    }
}

/// What becomes of the value that a place held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Replacement {
    DropsOld,
    KeepsOld,
}

impl<'a> Checker<'a> {
    pub(super) fn assignment(
        &mut self,
        written: &Expression<'a>,
        transfer: Transfer,
        value: &Expression<'a>,
    ) -> StmtKind {
        let Some(target) = self.target(written) else {
            return StmtKind::Expr(self.expression(value, Some(TypeId::ERROR)));
        };
        let value = self.assigned_value(&target, transfer, value, Replacement::DropsOld);
        let place = Box::new(target.place);
        StmtKind::Assign { place, value }
    }

    pub(super) fn assigned_value(
        &mut self,
        target: &Target,
        transfer: Transfer,
        written: &Expression<'a>,
        replacement: Replacement,
    ) -> Expr {
        let value = match target.is_own_field {
            true => self.expect(written, target.ty),
            false => self.expect_explicit(written, target.ty),
        };
        self.check_transfer_operator(transfer, target.ty);
        let may_lose = match transfer.kind {
            TransferKind::ForceMove => self.types.as_optional(target.ty).is_none(),
            TransferKind::Move => replacement == Replacement::DropsOld && !target.is_initialized,
            TransferKind::Copy => false,
        };
        if may_lose && self.types.is_resource(target.ty) {
            let message = "this assignment would lose the resource that is there";
            let help = "swap with `<->`, or fill an optional that is `nil` with `<-!`";
            self.error_with_help("resource-overwritten", transfer.span, message, help);
        }
        let value = self.consume(written, value);
        self.transfer(value, target.ty)
    }

    pub(super) fn swap(&mut self, left: &Expression<'a>, right: &Expression<'a>) -> StmtKind {
        let (Some(first), Some(second)) = (self.target(left), self.target(right)) else {
            return StmtKind::Expr(invalid(left.span));
        };
        let sides = [(&second, &first, right), (&first, &second, left)];
        let is_value_of_entry = sides.iter().any(|(entry, other, _)| {
            matches!(entry.place, Place::Entry { .. })
                && self.types.as_optional(entry.ty) == Some(other.ty)
        });
        if !(is_value_of_entry && self.rules.swaps_entries_with_values()) {
            for (from, to, written) in sides {
                let found = match from.place {
                    Place::Field { .. } => from.ty,
                    _ => from.read_type,
                };
                let is_accepted = match self.rules.swaps_need_equal_types() {
                    true => self.is_same(found, to.ty),
                    false => self.fits(found, to.ty) && self.fits(from.ty, to.ty),
                };
                if !is_accepted {
                    self.mismatch(written.span, to.ty, found);
                    break;
                }
            }
        }
        if self.rules.self_swaps_abort()
            && self.types.is_resource(first.ty)
            && is_same_path(left, right)
        {
            let value = read(first.place, first.ty, left.span);
            return StmtKind::Expr(through(Builtin::RefuseSelfSwap, value, TypeId::VOID));
        }
        StmtKind::Swap {
            left: Box::new(read(first.place, first.ty, left.span)),
            right: Box::new(read(second.place, second.ty, right.span)),
        }
    }

    pub(super) fn target(&mut self, written: &Expression<'a>) -> Option<Target> {
        let span = written.span;
        let Some(name) = identifier(root(written)) else {
            let message = "only a variable, or a field or element of one, can be assigned";
            self.error("invalid-assignment-target", span, message);
            return None;
        };
        let target = match &written.kind {
            ExpressionKind::Member {
                is_optional: true, ..
            } => {
                self.error(
                    "invalid-assignment-target",
                    span,
                    "cannot assign through `?.`",
                );
                return None;
            }
            ExpressionKind::Member { base, name, .. } => self.field_target(base, *name)?,
            ExpressionKind::Index { base, index } => self.element_target(base, index)?,
            _ => self.variable_target(name)?,
        };
        if self.frame().is_view {
            self.check_view_write(written, &read(target.place.clone(), target.ty, span));
        }
        Some(target)
    }

    /// A `view` function may only write what it declared itself, or initializes.
    pub(in crate::checker) fn check_view_write(&mut self, written: &Expression<'a>, value: &Expr) {
        let entry = identifier(root(written)).and_then(|name| self.values.find(name.name));
        let is_allowed = match entry.map(|entry| entry.item) {
            Some(Binding::Variable(variable)) if variable.frame == self.frame_index() => {
                match variable.kind {
                    VariableKind::Receiver => self.frame().role == Role::Initializer,
                    _ => self.is_private_copy(value),
                }
            }
            _ => false,
        };
        if !is_allowed {
            self.impure_operation(written.span, "change state that it does not own");
        }
    }

    /// Whether no reference or resource lies on the way from a variable to this value.
    fn is_private_copy(&self, value: &Expr) -> bool {
        if self.types.is_resource(value.ty) || self.as_reference(value.ty).is_some() {
            return false;
        }
        match &value.kind {
            ExprKind::Read(Place::Local(_)) => true,
            ExprKind::Read(place) => place.container().is_some_and(|it| self.is_private_copy(it)),
            _ => false,
        }
    }

    fn variable_target(&mut self, name: Identifier<'a>) -> Option<Target> {
        let Some(entry) = self.values.find(name.name) else {
            match self.builtin_global(name.name) {
                Some(_) => self.constant_assigned(name, Span::default()),
                None => self.unknown_name(name),
            }
            return None;
        };
        let (binding, declared) = (entry.item, entry.span);
        match binding {
            Binding::Variable(variable) if variable.kind == VariableKind::Mutable => {}
            Binding::TopLevel(TopLevelValue::Variable {
                is_constant: false, ..
            }) => {}
            Binding::Invalid => return None,
            _ => {
                self.constant_assigned(name, declared);
                return None;
            }
        }
        let value = self.read_binding(name, binding);
        match value.kind {
            ExprKind::Read(place) => Some(Target::new(place, value.ty)),
            _ => None,
        }
    }

    #[cold]
    fn constant_assigned(&mut self, name: Identifier<'a>, declared: Span) {
        let message = format!("`{}` is constant and cannot be assigned", name.name);
        let mut diagnostic = Diagnostic::error("assignment-to-constant", name.span, message);
        if declared != Span::default() {
            diagnostic = diagnostic.with_secondary(declared, "declared here");
        }
        self.report(diagnostic);
    }

    fn field_target(&mut self, base: &Expression<'a>, name: Identifier<'a>) -> Option<Target> {
        let object = self.unmoved_value(base, None);
        let holder = self.holder(object.ty);
        let Some(&field) = self.find_members(holder.target, name.name).first() else {
            match self.types.builtin_member(object.ty, name.name) {
                Some(_) => self.constant_assigned(name, Span::default()),
                None => self.unknown_member(object.ty, name),
            }
            return None;
        };
        let receiver_frame = self.receiver_frame(base);
        let is_initialized = self.is_own_receiver(base) && self.frame().role == Role::Initializer;
        let has_setter = self.member_definition(field).setter.is_some();
        if !(self.is_variable_field(field, has_setter) || is_initialized && field.slot.is_some()) {
            let is_local = self.item_indices.contains_key(&field.owner);
            self.constant_assigned(
                name,
                if is_local {
                    field.span
                } else {
                    Span::default()
                },
            );
            return None;
        }
        self.check_field_write(field, holder, name);
        self.check_transaction_capture(field, receiver_frame, name);
        let timing = match receiver_frame {
            Some(_) => Timing::AtOnce,
            None => Timing::Later,
        };
        let place = Place::Field {
            field: self.field_route(field, holder, has_setter, receiver_frame),
            object: Box::new(self.follow(object, timing)),
        };
        let through = holder.through.filter(|_| receiver_frame.is_none());
        Some(Target {
            read_type: through.map_or(field.ty, |outer| self.types.read_through(field.ty, outer)),
            is_own_field: receiver_frame.is_some(),
            is_initialized,
            ..Target::new(place, field.ty)
        })
    }

    fn is_variable_field(&self, field: &Member, has_setter: bool) -> bool {
        match field.kind {
            MemberKind::Field(FieldKind::Var) => true,
            MemberKind::Field(FieldKind::Let) | MemberKind::Function => false,
            MemberKind::Field(FieldKind::Unspecified) => {
                let owner = self.types.nominal(field.owner);
                let is_synthetic = matches!(owner.kind, NominalKind::Composite(_));
                self.edition.has_accessors() && (has_setter || !is_synthetic)
            }
        }
    }

    fn check_field_write(&mut self, field: &Member, holder: Holder<'a>, name: Identifier<'a>) {
        if self.may_assign(field) {
            return self.check_member_access(field, holder, name.span);
        }
        let owner = self.types.nominal(field.owner).qualified_name();
        let message = format!("`{}` can only be assigned inside `{owner}`", name.name);
        let help = match self.edition.has_pub_access() {
            true => "add a function that sets it, or make it `pub(set)`",
            false => "add a function that sets it",
        };
        self.error_with_help("access-denied", name.span, message, help);
    }

    fn element_target(&mut self, base: &Expression<'a>, index: &Expression<'a>) -> Option<Target> {
        let mut container = self.unmoved_value(base, None);
        if self.rules.assigns_into_entries()
            && let ExprKind::Read(Place::Entry { .. }) = container.kind
            && let Some(value_type) = self.types.as_optional(container.ty)
        {
            container = around(ExprKind::Force, container, value_type);
        }
        let holder = self.holder(container.ty);
        if holder.target == TypeId::STRING {
            self.error(
                "invalid-assignment-target",
                base.span,
                "a string cannot be changed",
            );
            return None;
        }
        self.check_external_mutation(&container);
        let (place, ty) = self.element_place(container, index, Timing::Later)?;
        let Some(outer) = holder.through.filter(|_| self.edition.has_entitlements()) else {
            return Some(Target::new(place, ty));
        };
        let grants = |needed: &[NominalId]| {
            let needed = needed.iter().copied();
            outer.satisfies(&self.types.authorization(SetKind::Conjunction, needed))
        };
        if !grants(&[NominalId::MUTATE]) && !grants(&[NominalId::INSERT, NominalId::REMOVE]) {
            let message = "assigning an element needs a reference with `auth(Mutate)` or \
                           `auth(Insert, Remove)`";
            self.error("missing-entitlement", base.span, message);
        }
        Some(Target {
            read_type: self.types.read_through(ty, outer),
            ..Target::new(place, ty)
        })
    }
}

/// Whether both name the same variable, or the same chain of its fields.
fn is_same_path(left: &Expression<'_>, right: &Expression<'_>) -> bool {
    match (&left.kind, &right.kind) {
        (
            ExpressionKind::Member { base, name, .. },
            ExpressionKind::Member {
                base: other_base,
                name: other,
                ..
            },
        ) => name.name == other.name && is_same_path(base, other_base),
        _ => identifier(left)
            .zip(identifier(right))
            .is_some_and(|(one, other)| one.name == other.name),
    }
}
