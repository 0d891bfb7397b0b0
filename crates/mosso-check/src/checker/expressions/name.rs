//! What a name or a member stands for, and how that becomes a value when it is not called.

use mosso_syntax::ast::{Expression, ExpressionKind, Identifier};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{
    Authorization, BuiltinMember, CompositeKind, Nominal, NominalKind, NumberType, TypeId,
};

use super::FoundMembers;
use crate::checker::Checker;
use crate::checker::build::{self, around, call, constant, invalid, node, read};
use crate::checker::scope::{Binding, VariableKind};
use crate::definition::TopLevelValue;
use crate::entry::ProgramKind;
use crate::flow::Role;
use crate::tree::{Block, Callee, Constant, Expr, ExprKind, LocalId, Place};

pub(super) enum Meaning<'a> {
    Value(Expr),
    /// A declared function, which may have overloads.
    Function(Identifier<'a>),
    Constructor {
        nominal: &'a Nominal,
        /// The type is named as a member of its container.
        is_qualified: bool,
    },
    Method {
        receiver: Expr,
        overloads: FoundMembers<'a>,
    },
    Builtin {
        receiver: Option<Expr>,
        member: Box<BuiltinMember>,
    },
    /// The name of a built-in type, such as `UInt8` or `RLP`.
    BuiltinType(TypeId, Identifier<'a>),
    Before,
}

pub(super) struct Resolved<'a> {
    pub meaning: Meaning<'a>,
    /// For `?.`, the optional and the local that holds its value.
    pub chained: Option<(LocalId, Box<Expr>)>,
    /// What must be evaluated although the meaning does not need its value.
    pub effects: Block,
}

impl<'a> From<Meaning<'a>> for Resolved<'a> {
    fn from(meaning: Meaning<'a>) -> Self {
        Self {
            meaning,
            chained: None,
            effects: Vec::new(),
        }
    }
}

pub(in crate::checker) fn identifier<'a>(written: &Expression<'a>) -> Option<Identifier<'a>> {
    let span = written.span;
    match written.kind {
        ExpressionKind::Identifier(name) => Some(Identifier { name, span }),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn resolve(&mut self, written: &Expression<'a>) -> Resolved<'a> {
        let span = written.span;
        match &written.kind {
            &ExpressionKind::Identifier(name) => {
                self.resolve_name(Identifier { name, span }).into()
            }
            ExpressionKind::Member {
                base,
                name,
                is_optional,
            } => self.resolve_member(base, *name, *is_optional, span),
            _ => Meaning::Value(self.infer(written)).into(),
        }
    }

    /// A name or a member as a value that may be transferred.
    pub(super) fn named_value(
        &mut self,
        written: &Expression<'a>,
        expected: Option<TypeId>,
    ) -> Expr {
        let resolved = self.resolve(written);
        let value = self.resolved_value(resolved, expected, written.span);
        if identifier(written).is_some() && !self.rules.looks_at_contracts() {
            self.check_movable(&value);
        }
        value
    }

    /// An expression that is only looked into, and so may name a contract or a transaction.
    pub(in crate::checker) fn unmoved_value(
        &mut self,
        written: &Expression<'a>,
        expected: Option<TypeId>,
    ) -> Expr {
        match identifier(written).map(|name| self.resolve_name(name)) {
            Some(meaning) => self.meaning_as_value(meaning, expected, written.span),
            None => self.expression(written, expected),
        }
    }

    /// Whether an expression statement only names a type, which does nothing.
    pub(in crate::checker) fn names_constructor(&self, written: &Expression<'a>) -> bool {
        let entry = identifier(written).and_then(|name| self.values.find(name.name));
        entry.is_some_and(|it| matches!(it.item, Binding::TopLevel(TopLevelValue::Constructor(_))))
    }

    /// Refuses a contract or a transaction as a value.
    pub(in crate::checker) fn check_movable(&mut self, value: &Expr) {
        let kind = match self.types.as_nominal(value.ty) {
            Some(nominal) if self.is_transaction(nominal) => "transaction",
            Some(nominal) if nominal.composite_kind() == Some(CompositeKind::Contract) => {
                "contract"
            }
            _ => return,
        };
        let message = format!("a {kind} cannot be used as a value");
        self.error("immovable-value", value.span, message);
    }

    fn resolve_name(&mut self, name: Identifier<'a>) -> Meaning<'a> {
        if name.name == "before" && self.frame().postconditions.is_some() {
            return Meaning::Before;
        }
        let Some(entry) = self.values.find(name.name) else {
            return self.resolve_builtin_name(name);
        };
        let (binding, index) = (entry.item, entry.index);
        match binding {
            Binding::Variable(variable) if self.is_body_local(index) => {
                Meaning::Value(self.read_body_local(name, variable))
            }
            Binding::TopLevel(TopLevelValue::Constructor(id)) => Meaning::Constructor {
                nominal: self.types.nominal(id),
                is_qualified: false,
            },
            Binding::TopLevel(TopLevelValue::Library(builtin)) => {
                let mut functions = self.types.comparison_functions().into_iter();
                let member = functions.find(|member| member.builtin == builtin);
                let member = member.expect("the binding was made from this list");
                self.builtin_member(None, member, name.span)
            }
            _ if binding.selector().is_some() => Meaning::Function(name),
            _ => Meaning::Value(self.read_binding(name, binding)),
        }
    }

    fn resolve_builtin_name(&mut self, name: Identifier<'a>) -> Meaning<'a> {
        let has_statics = |&ty: &TypeId| {
            ty.as_number().is_some() || !self.types.builtin_static_names(ty).is_empty()
        };
        if let Some(ty) = self.types.builtin_type(name.name).filter(has_statics) {
            return Meaning::BuiltinType(ty, name);
        }
        if let Some(member) = self.builtin_global(name.name) {
            return self.builtin_member(None, member, name.span);
        }
        self.unknown_name(name);
        Meaning::Value(invalid(name.span))
    }

    pub(in crate::checker) fn builtin_global(&self, name: &str) -> Option<BuiltinMember> {
        let is_withheld = name == "getAuthAccount" && self.options.kind != ProgramKind::Script;
        self.types.builtin_global(name).filter(|_| !is_withheld)
    }

    /// The built-in types that are worth suggesting.
    pub(in crate::checker) fn builtin_type_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let common = "Account Address AnyResource AnyStruct AuthAccount Bool Capability Character \
                      Path PublicAccount PublicKey PublicPath StoragePath String Type Void";
        let numbers = NumberType::ALL.iter().map(|number| number.name());
        let types = self.types;
        let names = numbers.chain(common.split_whitespace());
        names.filter(move |name| types.builtin_type(name).is_some())
    }

    #[cold]
    pub(in crate::checker) fn unknown_name(&mut self, name: Identifier<'a>) {
        let message = format!("cannot find `{}`", name.name);
        let mut diagnostic = Diagnostic::error("undeclared-name", name.span, message)
            .with_label("not declared in this scope");
        let own_type = self.containers.last().map(|&id| self.types.nominal(id));
        diagnostic.help = if own_type.is_some_and(|it| it.members().get(name.name).is_some()) {
            Some(format!(
                "a member is reached through `self`: `self.{}`",
                name.name
            ))
        } else if self.types.builtin_global(name.name).is_some() {
            Some("only scripts have this function".to_owned())
        } else if self.type_names.find(name.name).is_some() {
            Some("it is the name of a type, and no value here".to_owned())
        } else {
            let declared = self.values.entries().iter().map(|entry| entry.name);
            let candidates = declared.chain(self.types.builtin_global_names());
            self.renamed_global(name.name)
                .or_else(|| self.suggestion(name.name, candidates))
        };
        self.report(diagnostic);
    }

    pub(in crate::checker) fn read_binding(
        &mut self,
        name: Identifier<'a>,
        binding: Binding,
    ) -> Expr {
        let span = name.span;
        let (value, owner) = match binding {
            Binding::Variable(variable) => (self.read_variable(variable, span), variable.frame),
            Binding::TopLevel(TopLevelValue::Variable { id, ty, .. }) => {
                (read(Place::Global(id), ty, span), 0)
            }
            Binding::TopLevel(TopLevelValue::Contract {
                id,
                ty,
                is_imported,
            }) => {
                let contract = read(Place::Global(id), ty, span);
                if !is_imported || !self.rules.imports_contracts_by_reference() {
                    return contract;
                }
                let reference = self.types.reference(Authorization::Unauthorized, ty);
                return around(ExprKind::Reference, contract, reference);
            }
            Binding::TopLevel(TopLevelValue::Function {
                id: function, ty, ..
            }) => {
                let captures = Vec::new();
                return node(ExprKind::Closure { function, captures }, ty, span);
            }
            _ => return invalid(span),
        };
        if owner != self.frame_index() && self.types.is_resource(value.ty) {
            self.resource_captured(name);
            return invalid(span);
        }
        value
    }

    #[cold]
    pub(super) fn resource_captured(&mut self, name: Identifier<'a>) {
        let message = format!(
            "the resource `{}` cannot be used by another function",
            name.name
        );
        let help = "pass it as an argument, or use a reference to it";
        self.error_with_help("resource-captured", name.span, message, help);
    }

    /// The index of the function whose receiver `written` names, if it is `self`.
    pub(in crate::checker) fn receiver_frame(&self, written: &Expression<'a>) -> Option<usize> {
        if !matches!(written.kind, ExpressionKind::Identifier("self")) {
            return None;
        }
        match self.values.find("self")?.item {
            Binding::Variable(it) if it.kind == VariableKind::Receiver => Some(it.frame),
            _ => None,
        }
    }

    /// Whether `written` is the `self` of the current function, rather than of one around it.
    pub(in crate::checker) fn is_own_receiver(&self, written: &Expression<'a>) -> bool {
        self.receiver_frame(written) == Some(self.frame_index())
    }

    pub(super) fn resolved_value(
        &mut self,
        resolved: Resolved<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let value = self.meaning_as_value(resolved.meaning, expected, span);
        let value = build::sequence(resolved.effects, value);
        let Some((local, optional)) = resolved.chained else {
            return value;
        };
        let ty = match self.types.as_optional(value.ty) {
            Some(_) => value.ty,
            None => self.types.optional(value.ty),
        };
        self.chain(local, *optional, value, ty)
    }

    /// `then` if `optional` holds a value for `local`, or else `nil`.
    pub(super) fn chain(&mut self, local: LocalId, optional: Expr, then: Expr, ty: TypeId) -> Expr {
        let span = then.span.to(optional.span);
        if then.ty == TypeId::ERROR {
            return invalid(span);
        }
        let kind = ExprKind::IfSome {
            local,
            value: Box::new(optional),
            then: Box::new(self.widen(then, ty)),
            otherwise: Box::new(constant(Constant::Nil, ty, span)),
        };
        node(kind, ty, span)
    }

    pub(super) fn meaning_as_value(
        &mut self,
        meaning: Meaning<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        match meaning {
            Meaning::Value(value) => value,
            Meaning::Function(name) => {
                let overloads = self.function_overloads(name.name);
                let types: Vec<TypeId> = overloads.iter().map(|it| it.1).collect();
                match self.overload_for(&types, expected, span) {
                    Some(index) => self.read_binding(name, overloads[index].0),
                    None => invalid(span),
                }
            }
            Meaning::Constructor { nominal, .. } => self.constructor_value(nominal, expected, span),
            Meaning::Method {
                receiver,
                overloads,
            } => self.bound_method(receiver, &overloads, expected, span),
            Meaning::Builtin { receiver, member } => self.builtin_value(receiver, &member, span),
            Meaning::BuiltinType(_, name) => match self.types.builtin_global(name.name) {
                Some(member) => self.builtin_value(None, &member, span),
                None => {
                    let message = format!("`{}` is not a value; use its members", name.name);
                    self.error("immovable-value", span, message);
                    invalid(span)
                }
            },
            Meaning::Before => {
                self.error("not-a-value", span, "`before` must be called");
                invalid(span)
            }
        }
    }

    fn bound_method(
        &mut self,
        receiver: Expr,
        overloads: &FoundMembers<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let types: Vec<TypeId> = overloads.iter().map(|member| member.ty).collect();
        let Some(index) = self.overload_for(&types, expected, span) else {
            return invalid(span);
        };
        let member = overloads[index];
        self.check_member_access(member, self.holder(receiver.ty), span);
        let body = |this: &mut Self, receiver: Option<Expr>, arguments| {
            let receiver = receiver.expect("the receiver was captured");
            this.method_call(receiver, member, arguments, span)
        };
        self.forwarder(&member.name, member.ty, Some(receiver), span, body)
    }

    /// The one overload that can be meant where a function is used as a value.
    fn overload_for(
        &mut self,
        types: &[TypeId],
        expected: Option<TypeId>,
        span: Span,
    ) -> Option<usize> {
        let fits = |&index: &usize| {
            types.len() == 1 || expected.is_some_and(|wanted| self.fits(types[index], wanted))
        };
        let fitting: Vec<usize> = (0..types.len()).filter(fits).collect();
        if let [only] = *fitting {
            return Some(only);
        }
        let message = "cannot tell which overload of this function is meant";
        let help = "call it in a function expression, with the labels of the one you mean";
        self.error_with_help("ambiguous-overload", span, message, help);
        None
    }

    fn constructor_value(
        &mut self,
        nominal: &'a Nominal,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        if expected.is_some_and(|ty| self.signature(self.innermost(ty)).is_some()) {
            let message = format!(
                "the constructor `{}` is no ordinary function",
                nominal.name()
            );
            let help = "call it in a function expression";
            self.error_with_help("type-mismatch", span, message, help);
            return invalid(span);
        }
        if nominal.enumeration().is_some() {
            let member = self.enum_lookup(nominal);
            return self.builtin_value(None, &member, span);
        }
        let initializers = self.initializers(nominal);
        let (NominalKind::Composite(CompositeKind::Struct), [only]) = (nominal.kind, initializers)
        else {
            let message = format!("the constructor `{}` can only be called", nominal.name());
            self.error("not-a-value", span, message);
            return invalid(span);
        };
        self.check_initializer_access(nominal, &only.access, false, span);
        let function = only.function.expect("a structure has an initializer");
        self.forwarder(nominal.name(), only.ty, None, span, |_, _, arguments| {
            call(Callee::Function(function), arguments, nominal.ty, span)
        })
    }

    /// A closure of type `ty` that hands its receiver, if any, and its arguments to `body`.
    pub(super) fn forwarder(
        &mut self,
        name: &str,
        ty: TypeId,
        receiver: Option<Expr>,
        span: Span,
        body: impl FnOnce(&mut Self, Option<Expr>, Vec<Expr>) -> Expr,
    ) -> Expr {
        let Some(signature) = self.signature(ty) else {
            return invalid(span);
        };
        if receiver
            .as_ref()
            .is_some_and(|it| self.types.is_resource(it.ty))
        {
            let message = format!("`{name}` is a function of a resource, and can only be called");
            self.error("resource-method-bound", span, message);
            return invalid(span);
        }
        self.begin_function(name.to_owned(), span, ty, Role::Generated);
        let receiver = receiver.map(|value| {
            let local = self.capture_computed(self.frame_index(), value);
            self.read_local(local, span)
        });
        let arguments = self.forwarded_parameters(signature, span);
        let result = body(self, receiver, arguments);
        let result = self.copy_or_move(result);
        self.frame_mut()
            .function
            .body
            .push(build::give_back(result));
        self.finish_closure(span)
    }
}
