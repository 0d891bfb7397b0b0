//! The bodies of composites and interfaces: methods, accessors, initializers and destructors.

use mosso_syntax::Span;
use mosso_syntax::ast::{
    Accessor, CompositeDeclaration, Declaration, FieldDeclaration, FunctionBody,
    FunctionDeclaration,
};
use mosso_types::{
    Access, Authorization, Builtin, CompositeKind, Member, Nominal, NominalId, Purity, TypeId,
};

use super::members::has_conditions;
use super::{Syntax, describe_kind, is_abstract, is_kind};
use crate::checker::Checker;
use crate::checker::build::{self, assign, call, evaluate};
use crate::checker::scope::{Binding, Source, VariableKind};
use crate::definition::{Definition, Initializer};
use crate::flow::Role;
use crate::tree::{LocalId, Place, Receiver, ReceiverKind, Stmt};
use crate::world::FuncId;

impl<'a> Checker<'a> {
    pub(super) fn check_item(&mut self, id: NominalId) {
        let nominal = self.item(id).nominal;
        if let Some(container) = nominal.container {
            self.check_nesting(nominal, self.types.nominal(container));
        }
        match self.item(id).syntax {
            Syntax::Composite(written) if !is_kind(nominal, CompositeKind::Enum) => {
                self.containers.push(id);
                self.values.enter();
                self.with_nested_types(nominal, |this| this.check_composite(nominal, written));
                self.values.leave();
                self.containers.pop();
            }
            Syntax::Event(written) => self.check_event(nominal, written),
            _ => {}
        }
    }

    pub(super) fn definition(&self, nominal: &Nominal) -> &'a Definition {
        self.world
            .definition(nominal.id)
            .expect("the members are declared")
    }

    fn check_composite(&mut self, nominal: &'a Nominal, written: &'a CompositeDeclaration<'a>) {
        for &id in nominal.nested() {
            self.declare_type_value(id, self.edition_shadowing());
        }
        self.check_conformances(nominal);
        self.check_attachment_entitlements(nominal);
        let definition = self.definition(nominal);
        let mut members = nominal.members().all().iter();
        let mut next_member = || members.next().expect("each field and function is a member");
        let mut initializers = definition.initializers.iter();
        let mut destructor = definition.destructor;
        for declaration in written.members {
            match declaration {
                Declaration::Field(field) => self.check_field(nominal, next_member(), field),
                Declaration::Function(function) => {
                    self.check_method(nominal, next_member(), function)
                }
                Declaration::SpecialFunction(function) if function.name.name == "init" => {
                    let initializer = initializers.next().expect("each initializer is declared");
                    self.check_initializer(nominal, initializer, Some(function));
                }
                Declaration::SpecialFunction(function) if function.name.name == "destroy" => {
                    self.check_destructor(nominal, destructor.take(), function);
                }
                Declaration::Event(event) if self.is_destruction_event(event.name.name) => {
                    self.check_destruction_event(nominal, event);
                }
                _ => {}
            }
        }
        if let Some(implicit) = initializers.next() {
            self.check_initializer(nominal, implicit, None);
        }
        for &id in nominal.nested() {
            self.check_item(id);
        }
        if !is_abstract(nominal) {
            self.add_class(nominal);
        }
    }

    /// The type of `self`, or for an attachment of what `self` refers to.
    pub(super) fn receiver_type(&self, nominal: &Nominal) -> TypeId {
        let stays_bare =
            self.rules.has_bare_interface_types() && is_kind(nominal, CompositeKind::Contract);
        match nominal.is_interface() && !stays_bare {
            true => self.types.intersection(&[nominal.id]),
            false => nominal.ty,
        }
    }

    /// Begins a function that has a value of type `nominal` as its receiver.
    pub(super) fn begin_member(
        &mut self,
        nominal: &Nominal,
        name: &str,
        span: Span,
        ty: TypeId,
        role: Role,
    ) -> LocalId {
        self.begin_function(
            [nominal.qualified_name(), ".", name].concat(),
            span,
            ty,
            role,
        );
        let local = self.borrowed_local(Span::default(), self.receiver_type(nominal));
        let kind = match role {
            Role::Initializer => ReceiverKind::Created,
            Role::Function if self.types.is_resource(nominal.ty) => ReceiverKind::Watched,
            _ => ReceiverKind::Passed,
        };
        let frame = self.frame_mut();
        frame.function.receiver = Some(Receiver { local, kind });
        frame.holds_requirement = is_abstract(nominal);
        local
    }

    /// Declares `self`. In an attachment, it and `base` are references with these authorizations.
    pub(super) fn declare_self(
        &mut self,
        nominal: &Nominal,
        own: Authorization,
        base: Authorization,
    ) {
        let local = self.frame().receiver().expect("a member has a receiver");
        let ty = self.frame().function.local(local).ty;
        let (types, base_type) = (self.types, self.base_type(nominal));
        let mut declare = |name, source, ty, kind| {
            let variable = self.variable(source, ty, kind);
            self.values
                .insert(name, Span::default(), Binding::Variable(variable));
        };
        if !is_kind(nominal, CompositeKind::Attachment) {
            return declare("self", Source::Local(local), ty, VariableKind::Receiver);
        }
        declare(
            "self",
            Source::ReferenceTo(local),
            types.reference(own, ty),
            VariableKind::Receiver,
        );
        declare(
            "base",
            Source::BaseOf(local),
            types.reference(base, base_type),
            VariableKind::Constant,
        );
    }

    pub(super) fn declare_plain_self(&mut self, nominal: &Nominal) {
        self.declare_self(
            nominal,
            Authorization::Unauthorized,
            Authorization::Unauthorized,
        );
    }

    /// The role of a member's function, which in an interface holds only conditions.
    fn role_in(nominal: &Nominal, role: Role) -> Role {
        if is_abstract(nominal) {
            Role::Requirement
        } else {
            role
        }
    }

    /// Ends the current function. Without an id it is a requirement that has no conditions.
    fn finish_member(&mut self, id: Option<FuncId>, inherited: Vec<FuncId>) {
        let mut frame = self.end_function();
        frame.function.inherited = inherited;
        if let Some(id) = id {
            self.add_function(id, frame.function, frame.role);
        }
    }

    /// Refuses the block of a requirement if it has statements, or nothing at all.
    fn check_requirement_block(
        &mut self,
        nominal: &Nominal,
        body: Option<&FunctionBody<'a>>,
        empty: Empty,
    ) {
        let Some(body) = body.filter(|_| is_abstract(nominal)) else {
            return;
        };
        if let Some(first) = body.block.statements.first() {
            let message = format!(
                "the {} `{}` can state only conditions here",
                describe_kind(nominal),
                nominal.name()
            );
            self.error("invalid-requirement", first.span, message);
        } else if empty == Empty::Refused && !has_conditions(Some(body)) {
            let message = "the block of a requirement must not be empty";
            self.error_with_help(
                "invalid-requirement",
                body.block.span,
                message,
                "remove the braces",
            );
        }
    }

    fn check_method(
        &mut self,
        nominal: &Nominal,
        member: &Member,
        written: &FunctionDeclaration<'a>,
    ) {
        let definition = self.member_definition(member);
        let role = if definition.body.is_some() {
            Role::Function
        } else {
            Role::Requirement
        };
        if role == Role::Requirement {
            self.check_requirement_block(nominal, written.function.body.as_ref(), Empty::Refused);
        }
        self.begin_member(nominal, &member.name, member.span, member.ty, role);
        let authorization = match &member.access {
            Access::Entitlements(set) => Authorization::Entitlements(set.clone()),
            _ => Authorization::Unauthorized,
        };
        self.declare_self(nominal, authorization.clone(), authorization);
        self.declared_function(written, member.ty);
        if let (Some(_), Some(id)) = (definition.body, definition.conditions) {
            // The conditions of a default function also bind the functions that replace it.
            let function = &mut self.frame_mut().function;
            let body = std::mem::take(&mut function.body);
            let mut requirement = function.clone();
            (function.body, function.conditions) = (body, Default::default());
            requirement
                .receiver
                .iter_mut()
                .for_each(|it| it.kind = ReceiverKind::Passed);
            self.add_function(id, requirement, Role::Requirement);
        }
        let inherited = self.inherited_conditions(nominal, member, |it| it.conditions);
        self.finish_member(definition.body.or(definition.conditions), inherited);
    }

    fn check_field(
        &mut self,
        nominal: &'a Nominal,
        member: &Member,
        written: &FieldDeclaration<'a>,
    ) {
        let holds_resources =
            self.types.is_resource(nominal.ty) || is_kind(nominal, CompositeKind::Contract);
        if self.types.is_resource(member.ty) && !holds_resources {
            let message = format!(
                "the {} `{}` cannot hold a resource",
                describe_kind(nominal),
                nominal.name()
            );
            self.error("resource-in-struct", member.span, message);
        }
        let is_stored = member.slot.is_some() || is_abstract(nominal);
        if is_kind(nominal, CompositeKind::Contract)
            && is_stored
            && !self.types.is_storable(member.ty)
        {
            self.type_error("not-storable", written.annotation.span, member.ty, |ty| {
                format!("a contract's fields are stored, and values of type {ty} cannot be")
            });
        }
        let definition = self.member_definition(member);
        if written.getter.is_some() || definition.getter.is_some() {
            let ty = self.types.function(Purity::Impure, &[], member.ty);
            self.check_accessor(nominal, member, written.getter, ty);
            let inherited = self.inherited_conditions(nominal, member, |it| it.getter);
            self.finish_member(definition.getter, inherited);
        }
        if written.setter.is_some() || definition.setter.is_some() {
            let ty = self
                .types
                .function(Purity::Impure, &[member.ty], TypeId::VOID);
            self.check_accessor(nominal, member, written.setter, ty);
            let inherited = self.inherited_conditions(nominal, member, |it| it.setter);
            self.finish_member(definition.setter, inherited);
        }
    }

    /// Begins a getter or setter of type `ty`. One that is not written only reaches the slot.
    fn check_accessor(
        &mut self,
        nominal: &Nominal,
        field: &Member,
        written: Option<&Accessor<'a>>,
        ty: TypeId,
    ) {
        let is_setter = self
            .signature(ty)
            .is_some_and(|it| !it.parameters.is_empty());
        let name = [&*field.name, if is_setter { ".set" } else { ".get" }].concat();
        let span = written.map_or(field.span, |accessor| accessor.span);
        let receiver = self.begin_member(
            nominal,
            &name,
            span,
            ty,
            Self::role_in(nominal, Role::Function),
        );
        self.frame_mut().accessed_field = Some(field.selector);
        self.declare_plain_self(nominal);
        let Some(written) = written else {
            return self.plain_accessor(receiver, field, is_setter);
        };
        if let Some(parameter) = written.parameter {
            self.declare_parameter(parameter, field.ty);
        }
        self.check_requirement_block(nominal, written.body.as_ref(), Empty::Allowed);
        match &written.body {
            Some(body) => self.function_body(body),
            None if is_abstract(nominal) => {}
            None => self.error("missing-body", span, "this accessor needs a body"),
        }
    }

    fn check_initializer(
        &mut self,
        nominal: &'a Nominal,
        initializer: &Initializer,
        written: Option<&FunctionDeclaration<'a>>,
    ) {
        let span = written.map_or(self.item(nominal.id).name.span, |it| it.name.span);
        let role = Self::role_in(nominal, Role::Initializer);
        let receiver = self.begin_member(nominal, "init", span, initializer.ty, role);
        self.frame_mut().result_type = TypeId::VOID;
        let mut own = Authorization::Unauthorized;
        let mut prologue = (self.definition(nominal).instance)
            .map(|global| assign(Place::Global(global), self.read_local(receiver, span), span));
        if is_kind(nominal, CompositeKind::Attachment) {
            own = self.types.supported_authorization(nominal.ty);
            prologue = Some(self.take_base(nominal, receiver, span));
        }
        self.declare_self(nominal, own, Authorization::Unauthorized);
        match written {
            Some(written) => {
                let empty = if self.rules.has_default_functions() {
                    Empty::Allowed
                } else {
                    Empty::Refused
                };
                self.check_requirement_block(nominal, written.function.body.as_ref(), empty);
                self.declared_function(written, initializer.ty);
            }
            None => self.require_no_fields(nominal, "an initializer"),
        }
        self.frame_mut()
            .function
            .conditions
            .entry
            .splice(0..0, prologue);
        let inherited = self.inherited_initializer_conditions(nominal, initializer);
        self.finish_member(initializer.function, inherited);
    }

    /// Gives an attachment's initializer its base as a first, hidden parameter.
    fn take_base(&mut self, attachment: &Nominal, receiver: LocalId, span: Span) -> Stmt {
        let base = self.borrowed_local(Span::default(), self.base_type(attachment));
        let arguments = vec![self.read_local(receiver, span), self.read_local(base, span)];
        let link = call(
            build::builtin(Builtin::SetAttachmentBase),
            arguments,
            TypeId::VOID,
            span,
        );
        self.frame_mut().function.parameters.push(base);
        evaluate(link)
    }

    /// Refuses a type that stores fields although nothing would initialize them.
    pub(super) fn require_no_fields(&mut self, nominal: &Nominal, initializer: &str) {
        if let Some(field) = nominal.members().stored_fields().next() {
            let message = format!("`{}` needs {initializer} to give it a value", field.name);
            self.error("missing-initializer", field.span, message);
        }
    }

    fn check_destructor(
        &mut self,
        nominal: &Nominal,
        id: Option<FuncId>,
        written: &FunctionDeclaration<'a>,
    ) {
        if !written.function.parameters.is_empty() || !self.types.is_resource(nominal.ty) {
            return;
        }
        self.check_requirement_block(nominal, written.function.body.as_ref(), Empty::Refused);
        let ty = self.types.function(Purity::Impure, &[], TypeId::VOID);
        self.begin_member(
            nominal,
            "destroy",
            written.name.span,
            ty,
            Self::role_in(nominal, Role::Destructor),
        );
        self.declare_plain_self(nominal);
        self.declared_function(written, ty);
        self.finish_member(id, self.inherited_destructor_conditions(nominal));
    }

    /// An attachment's members may ask only for entitlements that its base knows.
    fn check_attachment_entitlements(&mut self, nominal: &Nominal) {
        let Some(base) = nominal
            .attachment_base()
            .filter(|&base| base != TypeId::ERROR)
        else {
            return;
        };
        let supported = self.types.supported_authorization(base);
        for member in nominal.members().all() {
            let Access::Entitlements(wanted) = &member.access else {
                continue;
            };
            let mut wanted = wanted.entitlements().iter();
            if let Some(&foreign) = wanted.find(|id| !supported.entitlements().contains(id)) {
                let entitlement = self.types.nominal(foreign).qualified_name();
                let message = format!(
                    "no member of the base {} asks for `{entitlement}`",
                    self.show(base)
                );
                self.error("invalid-attachment-entitlement", member.span, message);
            }
        }
    }
}

/// Whether a requirement may have a block with nothing in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Empty {
    Allowed,
    Refused,
}
