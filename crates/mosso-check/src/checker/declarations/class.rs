//! Classes: the tables of members that the run time needs, and the functions made to fill them.

use mosso_syntax::Span;
use mosso_types::{Builtin, CompositeKind, Member, Nominal, Purity, TypeId};
use rustc_hash::FxHashMap;

use super::{is_abstract, is_kind};
use crate::checker::Checker;
use crate::checker::build::{self, around, assign, call, evaluate, give_back, node, read};
use crate::definition::{Initializer, MemberDefinition};
use crate::flow::Role;
use crate::tree::{Callee, ExprKind, Field, LocalId, Place};
use crate::world::{Class, ClassMember, FuncId, StoredField};

impl<'a> Checker<'a> {
    pub(super) fn add_class(&mut self, nominal: &'a Nominal) {
        let definition = self.definition(nominal);
        let is_resource = self.types.is_resource(nominal.ty);
        let stored = nominal
            .members()
            .stored_fields()
            .map(|field| (&*field.name, field.ty));
        let fields = (is_resource
            .then_some(("uuid", TypeId::UINT64))
            .into_iter()
            .chain(stored))
        .map(|(name, ty)| StoredField {
            name: name.into(),
            ty,
        })
        .collect();
        let own = nominal.members().all().iter().zip(&definition.members);
        let mut members: FxHashMap<_, _> = own
            .map(
                |(
                    member,
                    &MemberDefinition {
                        body,
                        getter,
                        setter,
                        ..
                    },
                )| {
                    let field = ClassMember::Field {
                        slot: member.slot,
                        getter,
                        setter,
                    };
                    (member.selector, body.map_or(field, ClassMember::Method))
                },
            )
            .collect();
        for interface in self.requirements_of(nominal) {
            for member in interface.members().all() {
                if let Some(default) = self.member_definition(member).body
                    && !members.contains_key(&member.selector)
                {
                    let method = self.adopt_default(nominal, member, default);
                    members.insert(member.selector, ClassMember::Method(method));
                }
            }
        }
        let destructor = match definition.destructor {
            None if is_resource => self.implicit_destructor(nominal),
            declared => declared,
        };
        self.classes.push(Class {
            is_exposed_early: false,
            ty: nominal.ty,
            module: self.module,
            fields,
            members,
            initializers: definition
                .initializers
                .iter()
                .filter_map(|it| it.function)
                .collect(),
            destructor,
            global: definition.instance,
        });
    }

    /// What a composite must satisfy, in the order in which their conditions run.
    fn requirements_of(&self, nominal: &Nominal) -> impl Iterator<Item = &'a Nominal> + use<'a> {
        let types = self.types;
        let all = if is_abstract(nominal) {
            &[]
        } else {
            types.nominal(nominal.id).conformances()
        };
        let all = all.iter().map(|&id| types.nominal(id));
        let type_requirements = all.clone().filter(|it| it.is_requirement());
        type_requirements.chain(all.filter(|it| it.is_interface()))
    }

    /// The conditions that the requirements on `nominal` put on one part of a member.
    pub(super) fn inherited_conditions(
        &self,
        nominal: &Nominal,
        member: &Member,
        part: fn(MemberDefinition) -> Option<FuncId>,
    ) -> Vec<FuncId> {
        self.requirements_of(nominal)
            .flat_map(|interface| interface.members().named(&member.name))
            .filter(|required| required.selector == member.selector)
            .filter_map(|required| part(self.member_definition(required)))
            .collect()
    }

    pub(super) fn inherited_initializer_conditions(
        &self,
        nominal: &Nominal,
        initializer: &Initializer,
    ) -> Vec<FuncId> {
        self.requirements_of(nominal)
            .flat_map(|interface| self.initializers(interface))
            .filter(|required| {
                let found = self.initializer_meeting(nominal, required);
                found.is_some_and(|found| found.selector == initializer.selector)
            })
            .filter_map(|required| required.function)
            .collect()
    }

    pub(super) fn inherited_destructor_conditions(&self, nominal: &Nominal) -> Vec<FuncId> {
        let definitions = self
            .requirements_of(nominal)
            .filter_map(|it| self.world.definition(it.id));
        definitions
            .filter_map(|definition| definition.destructor)
            .collect()
    }

    /// A default function as `nominal` has it: under the conditions of all its interfaces.
    fn adopt_default(&mut self, nominal: &Nominal, member: &Member, default: FuncId) -> FuncId {
        let inherited = self.inherited_conditions(nominal, member, |it| it.conditions);
        let Some(signature) = self.signature(member.ty).filter(|_| !inherited.is_empty()) else {
            return default;
        };
        let span = self.item(nominal.id).name.span;
        let receiver = self.begin_member(nominal, &member.name, span, member.ty, Role::Function);
        let receiver = self.read_local(receiver, span);
        let interface = self.receiver_type(self.types.nominal(member.owner));
        let mut arguments = vec![self.widen(receiver, interface)];
        arguments.extend(self.forwarded_parameters(signature, span));
        let result = call(Callee::Function(default), arguments, signature.result, span);
        let body = vec![give_back(self.copy_or_move(result))];
        self.finish_generated(body, inherited)
    }

    fn finish_generated(&mut self, body: crate::tree::Block, inherited: Vec<FuncId>) -> FuncId {
        let mut function = self.end_function().function;
        (function.body, function.inherited) = (body, inherited);
        let id = self.world.reserve_function();
        self.add_function(id, function, Role::Generated);
        id
    }

    fn slot_of(&self, receiver: LocalId, field: &Member, span: Span) -> Place {
        Place::Field {
            object: Box::new(self.read_local(receiver, span)),
            field: Field::Slot(field.slot.expect("the field is stored")),
        }
    }

    /// The body of an accessor that exists only to bear inherited conditions.
    pub(super) fn plain_accessor(&mut self, receiver: LocalId, field: &Member, is_setter: bool) {
        let (ty, span) = (field.ty, field.span);
        let place = self.slot_of(receiver, field, span);
        let statement = if is_setter {
            let value = self.temporary(ty);
            self.frame_mut().function.parameters.push(value);
            assign(place, self.copy_or_move(self.read_local(value, span)), span)
        } else {
            give_back(self.copy_or_move(read(place, ty, span)))
        };
        let frame = self.frame_mut();
        frame.role = Role::Generated;
        frame.function.body.push(statement);
    }

    /// The destructor of a resource that declares none, if anything is to be done.
    fn implicit_destructor(&mut self, nominal: &'a Nominal) -> Option<FuncId> {
        let stored = nominal.members().stored_fields();
        let held: Vec<&Member> = stored
            .filter(|field| self.types.is_resource(field.ty))
            .collect();
        if let Some(field) = held.first().filter(|_| self.edition.has_destructors()) {
            let message = format!(
                "`{}` holds a resource, and so needs a destructor",
                nominal.name()
            );
            let help = format!("add `destroy() {{ destroy self.{} }}`", field.name);
            self.error_with_help("missing-destructor", field.span, message, help);
        }
        let mut inherited = self.inherited_destructor_conditions(nominal);
        // Exit conditions run backwards, so the events of interfaces come first, in order.
        let sources = [nominal.id]
            .into_iter()
            .chain(nominal.conformances().iter().rev().copied());
        inherited.extend(sources.filter_map(|id| self.world.definition(id)?.destruction_event));
        if held.is_empty() && inherited.is_empty() {
            return None;
        }
        let span = self.item(nominal.id).name.span;
        let ty = self.types.function(Purity::Impure, &[], TypeId::VOID);
        let receiver = self.begin_member(nominal, "destroy", span, ty, Role::Destructor);
        let mut body = Vec::with_capacity(held.len() + 1);
        if self.edition.has_attachments() && !is_kind(nominal, CompositeKind::Attachment) {
            let callee = build::builtin(Builtin::DestroyAttachments);
            let arguments = vec![self.read_local(receiver, span)];
            body.push(evaluate(call(callee, arguments, TypeId::VOID, span)));
        }
        for field in held {
            let place = self.slot_of(receiver, field, field.span);
            let taken = node(ExprKind::Take(place), field.ty, field.span);
            body.push(evaluate(around(ExprKind::Destroy, taken, TypeId::VOID)));
        }
        Some(self.finish_generated(body, inherited))
    }
}
