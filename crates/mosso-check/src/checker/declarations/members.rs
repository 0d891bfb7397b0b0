//! The third pass: the members of each type, and the ids of the functions behind them.

use mosso_syntax::Span;
use mosso_syntax::ast::{
    self, AccessKind, Accessor, CompositeDeclaration, Declaration, FieldDeclaration, FieldKind,
    FunctionBody, FunctionDeclaration, Identifier, Parameter,
};
use mosso_types::{
    Access, CompositeKind, Location, Member, MemberKind, Members, Nominal, NominalId, Selector,
    TypeId, VariableKind,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::access::Declared;
use super::{Syntax, is_abstract, is_kind};
use crate::checker::Checker;
use crate::checker::annotations::purity;
use crate::checker::function::MAX_PARTS;
use crate::definition::{Definition, Initializer, MemberDefinition};
use crate::world::{FuncId, GlobalKind};

/// The members of one type so far. Each field and function gets an entry, in source order, even
/// if it is refused.
pub(super) struct MemberList<'a> {
    nominal: &'a Nominal,
    members: Vec<Member>,
    pub definition: Definition,
    next_slot: u32,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_all_members(&mut self, top_level: &[NominalId]) {
        // A field needs accessors if one of its requirements has conditions on them.
        self.declare_members_where(top_level, is_abstract);
        self.declare_members_where(top_level, |nominal| !is_abstract(nominal));
    }

    fn declare_members_where(&mut self, ids: &[NominalId], is_due: fn(&Nominal) -> bool) {
        for &id in ids {
            let nominal = self.item(id).nominal;
            match self.item(id).syntax {
                Syntax::Composite(written) => self.with_nested_types(nominal, |this| {
                    if is_due(nominal) {
                        this.declare_members(nominal, written);
                    }
                    this.declare_members_where(nominal.nested(), is_due);
                }),
                Syntax::Event(written) if is_due(nominal) => self.declare_event(nominal, written),
                _ => {}
            }
        }
    }

    pub(super) fn member_list(&self, nominal: &'a Nominal) -> MemberList<'a> {
        MemberList {
            nominal,
            members: Vec::new(),
            definition: Definition::default(),
            // The first slot of a resource holds its `uuid`.
            next_slot: u32::from(self.types.is_resource(nominal.ty)),
        }
    }

    pub(super) fn finish_members(&mut self, list: MemberList<'a>) {
        if list.next_slot as usize > MAX_PARTS {
            let message = format!("a type can have at most {MAX_PARTS} fields");
            self.error(
                "too-many-parts",
                self.item(list.nominal.id).name.span,
                message,
            );
        }
        list.nominal.set_members(Members::new(list.members));
        self.world.define_nominal(list.nominal.id, list.definition);
    }

    fn declare_members(&mut self, nominal: &'a Nominal, written: &'a CompositeDeclaration<'a>) {
        let mut list = self.member_list(nominal);
        if is_kind(nominal, CompositeKind::Enum) {
            self.check_member_names(nominal, written.members, &[]);
            let cases = nominal.enumeration().into_iter().flat_map(|it| &it.cases);
            list.definition.cases = cases.cloned().zip(0..).collect();
            return self.finish_members(list);
        }
        list.members.reserve(written.members.len());
        list.definition.members.reserve(written.members.len());
        let mut first_destructor = None;
        for member in written.members {
            match member {
                Declaration::Field(field) => {
                    let declared = match field.kind {
                        FieldKind::Let => Declared::Constant,
                        FieldKind::Synthetic if field.setter.is_none() => Declared::Constant,
                        _ => Declared::Variable,
                    };
                    let access =
                        self.declared_access(&field.access, field.name, declared, Some(nominal));
                    self.declare_field(&mut list, field, access);
                }
                Declaration::Function(function) => self.declare_method(&mut list, function),
                Declaration::SpecialFunction(function) if function.name.name == "init" => {
                    self.declare_initializer(&mut list, function, written);
                }
                Declaration::SpecialFunction(function) => {
                    self.declare_destructor(&mut list, function, &mut first_destructor);
                }
                Declaration::Event(event) if self.is_destruction_event(event.name.name) => {
                    list.definition.destruction_event = Some(self.world.reserve_function());
                }
                Declaration::EnumCase(case) => {
                    self.error(
                        "misplaced-declaration",
                        case.name.span,
                        "only an enum has cases",
                    );
                }
                _ => {}
            }
        }
        self.check_member_names(nominal, written.members, &list.members);
        if !is_abstract(nominal) && list.definition.initializers.is_empty() {
            let function = Some(self.world.reserve_function());
            let is_view = self.edition.has_view_functions();
            self.add_initializer(&mut list, function, &[], is_view, Access::Public);
        }
        if is_kind(nominal, CompositeKind::Contract) && !is_abstract(nominal) {
            let instance = self.add_global(written.name, nominal.ty, GlobalKind::Contract, None);
            list.definition.instance = Some(instance);
        }
        self.finish_members(list);
    }

    /// Refuses two members of one name, unless they are overloads, and the reserved names.
    fn check_member_names(
        &mut self,
        nominal: &Nominal,
        written: &[Declaration<'a>],
        members: &[Member],
    ) {
        let may_overload = self.allows_overloads();
        let mut selectors = members
            .iter()
            .filter(|it| !it.is_field())
            .map(|it| it.selector);
        let mut seen = FxHashMap::<&str, SmallVec<[(Option<Selector>, Span); 1]>>::default();
        seen.reserve(written.len());
        for declaration in written {
            let (name, selector) = match declaration {
                Declaration::SpecialFunction(_) => continue,
                Declaration::Function(function) => (function.name, selectors.next()),
                _ => match declaration.name() {
                    Some(name) => (name, None),
                    None => continue,
                },
            };
            self.check_member_name(nominal, name);
            let selector = selector.filter(|_| may_overload);
            let earlier = seen.entry(name.name).or_default();
            let clashes = |other: Option<Selector>| other.zip(selector).is_none_or(|(a, b)| a == b);
            if let Some(&(_, previous)) = earlier.iter().find(|(other, _)| clashes(*other)) {
                self.redeclaration(name, previous);
            }
            earlier.push((selector, name.span));
        }
    }

    pub(super) fn check_member_name(&mut self, nominal: &Nominal, name: Identifier<'a>) {
        let is_reserved = name.name == "init"
            || name.name == "destroy" && self.edition.has_destructors()
            || !is_kind(nominal, CompositeKind::Enum)
                && self.types.builtin_member(nominal.ty, name.name).is_some();
        if is_reserved {
            let message = format!("`{}` is reserved and cannot name a member here", name.name);
            self.error("reserved-name", name.span, message);
        }
    }

    pub(super) fn declare_field(
        &mut self,
        list: &mut MemberList<'a>,
        field: &FieldDeclaration<'a>,
        access: Access,
    ) {
        let nominal = list.nominal;
        let ty = self.annotation(&field.annotation);
        self.check_mapped_field(&field.access, &access, ty);
        self.check_field_form(nominal, field, ty);
        let kind = match field.kind {
            FieldKind::Let => VariableKind::Let,
            FieldKind::Var => VariableKind::Var,
            FieldKind::Synthetic | FieldKind::NotSpecified => VariableKind::Unspecified,
        };
        let is_stored = !is_abstract(nominal) && field.kind != FieldKind::Synthetic;
        let mut member = self.new_field(list, field.name, kind, ty, is_stored);
        member.access = access;
        let accessor = |written: Option<&Accessor<'a>>,
                        part: fn(MemberDefinition) -> Option<FuncId>| {
            let is_needed = match written {
                Some(accessor) => !is_abstract(nominal) || has_conditions(accessor.body.as_ref()),
                None => is_stored && !self.inherited_conditions(nominal, &member, part).is_empty(),
            };
            is_needed.then(|| self.world.reserve_function())
        };
        let mut definition = MemberDefinition {
            is_open: field.access.kind == AccessKind::NotSpecified && !self.is_transaction(nominal),
            ..MemberDefinition::default()
        };
        if self.edition.has_accessors() {
            definition.getter = accessor(field.getter, |it| it.getter);
            definition.setter = accessor(field.setter, |it| it.setter);
        }
        list.add(member, definition);
    }

    fn check_field_form(&mut self, nominal: &Nominal, field: &FieldDeclaration<'a>, ty: TypeId) {
        let has_accessor = field.getter.is_some() || field.setter.is_some();
        let message = match field.kind {
            FieldKind::NotSpecified if !is_abstract(nominal) => "a field must be `let` or `var`",
            _ if has_accessor && self.is_transaction(nominal) => {
                "a transaction's field cannot have a getter or setter"
            }
            _ if has_accessor && self.types.is_resource(ty) => {
                "a field that holds a resource cannot have a getter or setter"
            }
            FieldKind::Let if field.setter.is_some() => "a constant field cannot have a setter",
            FieldKind::Synthetic if is_abstract(nominal) => {
                "a requirement cannot be `synthetic`; without a keyword, any field meets it"
            }
            FieldKind::Synthetic if field.getter.is_none() => "a synthetic field needs a getter",
            _ => return,
        };
        self.error("invalid-field", field.name.span, message);
    }

    /// A public field, which takes the next slot if it is stored.
    pub(super) fn new_field(
        &self,
        list: &mut MemberList<'a>,
        name: Identifier<'a>,
        kind: VariableKind,
        ty: TypeId,
        is_stored: bool,
    ) -> Member {
        let slot = is_stored.then_some(list.next_slot);
        list.next_slot += u32::from(is_stored);
        Member {
            name: name.name.into(),
            selector: self.types.selector(name.name, &[]),
            kind: MemberKind::Field(kind),
            access: Access::Public,
            ty,
            span: name.span,
            owner: list.nominal.id,
            slot,
            declaration: list.members.len() as u32,
        }
    }

    fn declare_method(&mut self, list: &mut MemberList<'a>, written: &FunctionDeclaration<'a>) {
        let (nominal, name) = (list.nominal, written.name);
        let selector = self.selector_for(name.name, written.function.parameters);
        let member = Member {
            name: name.name.into(),
            selector,
            kind: MemberKind::Function,
            access: self.declared_access(&written.access, name, Declared::Function, Some(nominal)),
            ty: self.function_type(&written.function),
            span: name.span,
            owner: nominal.id,
            slot: None,
            declaration: list.members.len() as u32,
        };
        let body = written.function.body.as_ref();
        let has_default = self.rules.has_default_functions()
            && body.is_some_and(|body| !body.block.statements.is_empty());
        let reserve = || self.world.reserve_function();
        let definition = MemberDefinition {
            body: (!is_abstract(nominal) || has_default).then(reserve),
            conditions: (is_abstract(nominal) && has_conditions(body)).then(reserve),
            ..MemberDefinition::default()
        };
        list.add(member, definition);
    }

    fn declare_initializer(
        &mut self,
        list: &mut MemberList<'a>,
        written: &FunctionDeclaration<'a>,
        outer: &CompositeDeclaration<'a>,
    ) {
        let access = self.initializer_access(&written.access, &outer.access);
        let ast::Function {
            is_view,
            parameters,
            body,
            ..
        } = &written.function;
        let is_needed = !is_abstract(list.nominal) || has_conditions(body.as_ref());
        let function = is_needed.then(|| self.world.reserve_function());
        self.add_initializer(list, function, parameters, *is_view, access);
        let (last, earlier) = list
            .definition
            .initializers
            .split_last()
            .expect("just added");
        let may_overload =
            self.allows_overloads() && !is_kind(list.nominal, CompositeKind::Contract);
        if earlier
            .iter()
            .any(|other| !may_overload || other.selector == last.selector)
        {
            self.redeclaration(written.name, Span::default());
        }
    }

    /// The engine's own contracts use overloads for optional arguments, in any edition.
    fn allows_overloads(&self) -> bool {
        self.edition.has_overloading() || matches!(self.location, Location::Identifier(_))
    }

    pub(super) fn add_initializer(
        &mut self,
        list: &mut MemberList<'a>,
        function: Option<FuncId>,
        parameters: &[Parameter<'a>],
        is_view: bool,
        access: Access,
    ) {
        let types = self.parameter_types(parameters);
        let ty = self
            .types
            .function(purity(is_view), &types, list.nominal.ty);
        if ty == TypeId::ERROR {
            self.explain_invalid_type(self.item(list.nominal.id).name.span);
        }
        let selector = self.selector_for(list.nominal.name(), parameters);
        let initializer = Initializer {
            function,
            ty,
            selector,
            access,
        };
        list.definition.initializers.push(initializer);
    }

    fn declare_destructor(
        &mut self,
        list: &mut MemberList<'a>,
        written: &FunctionDeclaration<'a>,
        first: &mut Option<Span>,
    ) {
        let name = written.name;
        if name.name != "destroy" || !self.edition.has_destructors() {
            let message = format!("`{}` is not a special function", name.name);
            self.error_with_help(
                "unknown-special-function",
                name.span,
                message,
                "write `fun` before it",
            );
        } else if !self.types.is_resource(list.nominal.ty) {
            self.error(
                "invalid-destructor",
                name.span,
                "only a resource can have a destructor",
            );
        } else if let Some(previous) = first.replace(name.span) {
            self.redeclaration(name, previous);
        } else if !written.function.parameters.is_empty() {
            let span = written.function.parameters_span;
            self.error(
                "invalid-destructor",
                span,
                "a destructor takes no parameters",
            );
        } else if !is_abstract(list.nominal) || has_conditions(written.function.body.as_ref()) {
            list.definition.destructor = Some(self.world.reserve_function());
        }
    }
}

impl MemberList<'_> {
    pub fn add(&mut self, member: Member, definition: MemberDefinition) {
        self.members.push(member);
        self.definition.members.push(definition);
    }
}

pub(super) fn has_conditions(body: Option<&FunctionBody<'_>>) -> bool {
    body.is_some_and(|body| !body.preconditions.is_empty() || !body.postconditions.is_empty())
}
