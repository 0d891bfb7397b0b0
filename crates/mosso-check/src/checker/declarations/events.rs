//! Events, and the `ResourceDestroyed` that destroying a resource emits.

use mosso_syntax::Span;
use mosso_syntax::ast::{EventDeclaration, Expression, ExpressionKind};
use mosso_types::{Access, CompositeKind, Nominal, Purity, TypeId, VariableKind};

use super::{is_abstract, is_kind};
use crate::checker::Checker;
use crate::checker::build::{bind, evaluate, node};
use crate::definition::MemberDefinition;
use crate::flow::Role;
use crate::tree::{Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(in crate::checker) fn is_destruction_event(&self, name: &str) -> bool {
        name == "ResourceDestroyed" && self.edition.has_destruction_events()
    }

    pub(super) fn declare_event(&mut self, nominal: &'a Nominal, written: &EventDeclaration<'a>) {
        let mut list = self.member_list(nominal);
        let is_view = self.edition.has_view_functions();
        self.add_initializer(&mut list, None, written.parameters, is_view, Access::Public);
        let signature = self.signature(list.definition.initializers[0].ty);
        let types = signature
            .into_iter()
            .flat_map(|signature| &signature.parameters);
        for (parameter, &ty) in written.parameters.iter().zip(types) {
            let is_stored = !is_abstract(nominal);
            let field = self.new_field(&mut list, parameter.name, VariableKind::Let, ty, is_stored);
            list.add(field, MemberDefinition::default());
        }
        self.finish_members(list);
    }

    pub(super) fn check_event(&mut self, nominal: &'a Nominal, written: &EventDeclaration<'a>) {
        for (field, parameter) in nominal.members().all().iter().zip(written.parameters) {
            if let Some(first) = nominal
                .members()
                .get(&field.name)
                .filter(|it| it.span != field.span)
            {
                self.redeclaration(parameter.name, first.span);
            }
            if !self.types.is_valid_event_parameter(field.ty) {
                self.type_error("invalid-event-parameter", parameter.span, field.ty, |ty| {
                    format!("an event cannot carry a value of type {ty}")
                });
            }
        }
        self.check_conformances(nominal);
        if !is_abstract(nominal) {
            self.add_class(nominal);
        }
    }

    /// Makes the function that computes the event's arguments before a resource is destroyed, and
    /// emits it afterwards.
    pub(super) fn check_destruction_event(
        &mut self,
        owner: &Nominal,
        written: &EventDeclaration<'a>,
    ) {
        let span = written.name.span;
        if !self.types.is_resource(owner.ty) {
            let message = "only a resource can declare `ResourceDestroyed`";
            return self.error("misplaced-declaration", span, message);
        }
        let mut nested = owner.nested().iter().map(|&id| self.item(id));
        let event = nested
            .find(|item| item.name.span == span)
            .expect("the event is declared")
            .nominal;
        let ty = self.types.function(Purity::Impure, &[], TypeId::VOID);
        self.begin_member(owner, written.name.name, span, ty, Role::Requirement);
        self.frame_mut().is_destruction_argument = true;
        let authorization = self.types.supported_authorization(owner.ty);
        self.declare_self(owner, authorization.clone(), authorization);
        let (mut entry, mut arguments) = (Vec::new(), Vec::new());
        for (field, parameter) in event.members().all().iter().zip(written.parameters) {
            if !self.types.is_primitive(field.ty) {
                self.type_error("invalid-event-parameter", parameter.span, field.ty, |ty| {
                    format!("`ResourceDestroyed` carries only simple values, not {ty}")
                });
            }
            let Some(default) = &parameter.default else {
                continue;
            };
            self.check_destruction_form(owner, default);
            let value = self.expect(default, field.ty);
            let local = self.temporary(field.ty);
            entry.push(bind(local, self.transfer(value, field.ty)));
            arguments.push(self.read_local(local, default.span));
        }
        let event = event.ty;
        let emission = node(ExprKind::Emit { event, arguments }, TypeId::VOID, span);
        let conditions = &mut self.frame_mut().function.conditions;
        (conditions.entry, conditions.exit) = (entry, vec![evaluate(emission)]);
        let id = self.definition(owner).destruction_event;
        self.finish_function(id.expect("the function is reserved"));
    }

    /// Destruction must not fail, so a default argument only reads what is certainly there.
    fn check_destruction_form(&mut self, owner: &Nominal, written: &Expression<'a>) {
        match &written.kind {
            ExpressionKind::String(_)
            | ExpressionKind::Bool(_)
            | ExpressionKind::Nil
            | ExpressionKind::Integer(_)
            | ExpressionKind::Fixed(_)
            | ExpressionKind::Path(_)
            | ExpressionKind::Identifier("self") => {}
            ExpressionKind::Identifier("base") if is_kind(owner, CompositeKind::Attachment) => {}
            ExpressionKind::Identifier(name)
                if self
                    .type_names
                    .find(name)
                    .is_some_and(|it| self.types.is_attachment(it.item)) => {}
            ExpressionKind::Member { base, .. } => self.check_destruction_form(owner, base),
            ExpressionKind::Index { base, index } => {
                self.check_destruction_form(owner, base);
                self.check_destruction_form(owner, index);
            }
            _ => {
                let reason = "it may only be a literal, or a field or entry of `self`";
                self.invalid_destruction_argument(written.span, reason);
            }
        }
    }

    /// Checks a field or entry that a default argument reads, perhaps through a reference.
    pub(in crate::checker) fn check_destruction_read(
        &mut self,
        value: &Expr,
        is_behind_reference: bool,
    ) {
        if self.as_reference(self.innermost(value.ty)).is_some()
            || is_behind_reference && self.types.is_read_by_reference(value.ty)
        {
            self.invalid_destruction_argument(value.span, "a reference may no longer be valid");
        }
    }

    #[cold]
    pub(in crate::checker) fn invalid_destruction_argument(&mut self, span: Span, reason: &str) {
        let message = "an argument of `ResourceDestroyed` must not be able to fail";
        self.error_with_help("invalid-destruction-argument", span, message, reason);
    }
}
