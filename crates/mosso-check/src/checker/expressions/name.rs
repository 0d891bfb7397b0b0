//! What a name or a member stands for, and how that becomes a value when it is not called.

use mosso_syntax::ast::{
    Expression, ExpressionKind, Identifier, TransferKind, VariableDeclaration,
};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{Authorization, BuiltinKind, BuiltinMember, CompositeKind, Nominal, TypeId};

use super::FoundMembers;
use crate::checker::Checker;
use crate::checker::build::{self, around, constant, invalid, node, read};
use crate::checker::names::Shadowing;
use crate::checker::scope::{Binding, VariableKind};
use crate::definition::TopLevelValue;
use crate::entry::ProgramKind;
use crate::tree::{Block, Constant, Expr, ExprKind, LocalId, Place};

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

    /// A built-in function with a type parameter is no value, but a constant may be another name
    /// for it. Declares that name, if the declaration is of this kind.
    pub(in crate::checker) fn declare_alias(
        &mut self,
        declaration: &VariableDeclaration<'a>,
    ) -> bool {
        let is_plain = declaration.is_constant
            && declaration.annotation.is_none()
            && declaration.second.is_none()
            && declaration.transfer.kind == TransferKind::Copy;
        let member = identifier(&declaration.value)
            .filter(|name| is_plain && self.values.find(name.name).is_none())
            .and_then(|name| self.builtin_global(name.name));
        let Some(BuiltinMember {
            name,
            kind: BuiltinKind::Function(signature),
            ..
        }) = member
        else {
            return false;
        };
        if signature.type_parameter.is_some() {
            let alias = Binding::TopLevel(TopLevelValue::Library(name));
            self.declare_value(declaration.name, alias, Shadowing::Allowed);
        }
        signature.type_parameter.is_some()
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
            Binding::TopLevel(TopLevelValue::Library(original)) => {
                let mut imported = self.types.comparison_functions().into_iter();
                let member = imported.find(|member| member.name == original);
                let member = member.or_else(|| self.types.builtin_global(original));
                let member = member.expect("the binding was made from a built-in");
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
                self.function_values.push((ty, function));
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
            Meaning::Constructor {
                nominal,
                is_qualified,
            } => self.constructor_value(nominal, is_qualified, span),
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
}
