//! Calls: choosing an overload, labels and arguments, and constructors.

use mosso_syntax::ast::{Argument, ExpressionKind, Identifier, Invocation};
use mosso_syntax::{Diagnostic, Severity, Span};
use mosso_types::{
    Access, CompositeKind, Location, Member, Nominal, NominalKind, Purity, Selector, TypeId,
    TypeKind,
};
use smallvec::SmallVec;

use super::function_value::is_callable_as_value;
use super::name::Meaning;
use super::{FoundMembers, Timing};
use crate::checker::Checker;
use crate::checker::build::{self, call, invalid, node};
use crate::checker::report::count;
use crate::checker::scope::Binding;
use crate::definition::{Initializer, TopLevelValue};
use crate::tree::{Callee, Expr, ExprKind, LocalId};

/// The keyword before a call, which says what kind of constructor it must call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Construction {
    Plain,
    Create,
    Emit,
    /// The local holds the base.
    Attach(LocalId),
}

impl<'a> Checker<'a> {
    pub(super) fn invoke(&mut self, invocation: &Invocation<'a>, keyword: Construction) -> Expr {
        let resolved = self.resolve(&invocation.callee);
        let result = match resolved.meaning {
            Meaning::Constructor {
                nominal,
                is_qualified,
            } if nominal.enumeration().is_none() => {
                self.construct(invocation, nominal, is_qualified, keyword)
            }
            Meaning::Value(callee) if let Some(nominal) = self.constructed_by(callee.ty) => {
                self.construct_by_value(invocation, nominal, callee, keyword)
            }
            meaning => {
                let result = self.call_meaning(invocation, meaning);
                self.check_keyword(keyword, result)
            }
        };
        let result = build::sequence(resolved.effects, result);
        match resolved.chained {
            Some((local, optional)) => {
                let ty = self.types.optional(result.ty);
                // A call that yields `nil` is told from one that is not made.
                let result = match self.types.as_optional(result.ty) {
                    Some(_) => build::through(mosso_types::Builtin::OptionalSome, result, ty),
                    None => result,
                };
                self.chain(local, *optional, result, ty)
            }
            None => result,
        }
    }

    pub(in crate::checker) fn emit(&mut self, invocation: &Invocation<'a>, span: Span) -> Expr {
        let emission = self.invoke(invocation, Construction::Emit);
        Expr { span, ..emission }
    }

    /// Checks the keyword before a call of anything but a constructor.
    fn check_keyword(&mut self, keyword: Construction, result: Expr) -> Expr {
        match (keyword, self.types.as_nominal(result.ty)) {
            (Construction::Plain, _) => return result,
            (Construction::Create, Some(nominal))
                if nominal.kind == NominalKind::Composite(CompositeKind::Resource) =>
            {
                self.check_creation(nominal, result.span);
                return result;
            }
            _ if result.ty == TypeId::ERROR => {}
            _ => self.wrong_keyword(keyword, result.span),
        }
        invalid(result.span)
    }

    #[cold]
    fn wrong_keyword(&mut self, keyword: Construction, span: Span) {
        let (code, message) = match keyword {
            Construction::Plain | Construction::Create => (
                "invalid-create",
                "`create` takes the constructor of a resource",
            ),
            Construction::Emit => ("invalid-emit", "`emit` takes an event"),
            Construction::Attach(_) => ("not-an-attachment", "`attach` takes an attachment"),
        };
        self.error(code, span, message);
    }

    fn call_meaning(&mut self, invocation: &Invocation<'a>, meaning: Meaning<'a>) -> Expr {
        match meaning {
            Meaning::Function(name) => self.call_function(invocation, name),
            Meaning::Method {
                receiver,
                overloads,
            } => self.call_method(invocation, receiver, &overloads),
            Meaning::Builtin { receiver, member } => {
                self.call_builtin(invocation, receiver, &member)
            }
            Meaning::Constructor { nominal, .. } => {
                let lookup = self.enum_lookup(nominal);
                self.call_builtin(invocation, None, &lookup)
            }
            Meaning::BuiltinType(_, name) if let Some(member) = self.builtin_global(name.name) => {
                self.call_builtin(invocation, None, &member)
            }
            Meaning::Before => self.before(invocation),
            Meaning::Value(_) | Meaning::BuiltinType(..) => {
                let callee = self.meaning_as_value(meaning, None, invocation.callee.span);
                self.call_value(invocation, callee)
            }
        }
    }

    fn call_value(&mut self, invocation: &Invocation<'a>, callee: Expr) -> Expr {
        let Some(signature) = self.signature(callee.ty) else {
            self.type_error("not-callable", callee.span, callee.ty, |ty| {
                format!("a value of type {ty} cannot be called")
            });
            return self.abandon_call(invocation);
        };
        let mut labels = invocation
            .arguments
            .iter()
            .filter_map(|argument| argument.label);
        if let Some(label) = labels
            .next()
            .filter(|_| self.rules.function_values_refuse_labels())
        {
            let message = "a function value takes no labels";
            self.report_unenforced(Diagnostic::error("wrong-label", label.span, message));
        }
        self.refuse_type_arguments(invocation);
        let arguments = self.arguments(invocation, callee.ty);
        call(
            Callee::Value(Box::new(callee)),
            arguments,
            signature.result,
            invocation.span,
        )
    }

    /// Checks the arguments of a call that was refused, for errors of their own.
    pub(super) fn abandon_call(&mut self, invocation: &Invocation<'a>) -> Expr {
        for argument in invocation.arguments {
            self.expression(&argument.value, Some(TypeId::ERROR));
        }
        invalid(invocation.span)
    }

    /// The declared functions that `name` may stand for, innermost first, each with its type.
    pub(super) fn function_overloads(&self, name: &str) -> SmallVec<[(Binding, TypeId); 2]> {
        let mut overloads = SmallVec::<[(Binding, TypeId); 2]>::new();
        for entry in self.values.named(name) {
            let ty = match entry.item {
                Binding::Variable(variable) if variable.selector.is_some() => variable.ty,
                Binding::TopLevel(TopLevelValue::Function { ty, .. }) => ty,
                _ => break,
            };
            let selector = entry.item.selector();
            if overloads
                .iter()
                .all(|(inner, _)| inner.selector() != selector)
            {
                overloads.push((entry.item, ty));
            }
            if !self.edition.has_overloading() {
                break;
            }
        }
        overloads
    }

    fn call_function(&mut self, invocation: &Invocation<'a>, name: Identifier<'a>) -> Expr {
        let overloads = self.function_overloads(name.name);
        let selectors = overloads
            .iter()
            .filter_map(|(binding, _)| binding.selector());
        let Some(index) = self.choose_overload(invocation, selectors, Severity::Error) else {
            return self.abandon_call(invocation);
        };
        let (binding, ty) = overloads[index];
        let callee = match binding {
            Binding::TopLevel(TopLevelValue::Function { id, .. }) => Callee::Function(id),
            _ => Callee::Value(Box::new(self.read_binding(name, binding))),
        };
        self.refuse_type_arguments(invocation);
        let arguments = self.arguments(invocation, ty);
        call(callee, arguments, self.result_type(ty), invocation.span)
    }

    fn result_type(&self, function: TypeId) -> TypeId {
        self.signature(function)
            .map_or(TypeId::ERROR, |signature| signature.result)
    }

    fn call_method(
        &mut self,
        invocation: &Invocation<'a>,
        receiver: Expr,
        overloads: &FoundMembers<'a>,
    ) -> Expr {
        let selectors = overloads.iter().map(|member| member.selector);
        let Some(index) = self.choose_overload(invocation, selectors, Severity::Error) else {
            return self.abandon_call(invocation);
        };
        let member = overloads[index];
        let name_span = match &invocation.callee.kind {
            ExpressionKind::Member { name, .. } => name.span,
            _ => invocation.callee.span,
        };
        self.check_member_access(member, self.holder(receiver.ty), name_span);
        match (
            invocation.type_arguments,
            &self.types.nominal(member.owner).location,
        ) {
            // The engine's own contracts stand for ones with generic functions, as in `Test.equal`.
            ([written], Location::Identifier(_)) => {
                self.annotation(written);
            }
            _ => self.refuse_type_arguments(invocation),
        }
        let arguments = self.arguments(invocation, member.ty);
        self.method_call(receiver, member, arguments, invocation.span)
    }

    pub(super) fn method_call(
        &mut self,
        receiver: Expr,
        member: &Member,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let receiver = self.follow(receiver, Timing::after(&arguments));
        let is_static = *self.types.kind(receiver.ty) == TypeKind::Composite(member.owner);
        arguments.insert(0, receiver);
        let ty = self.result_type(member.ty);
        if let Some(function) = self.member_definition(member).body.filter(|_| is_static) {
            return call(Callee::Function(function), arguments, ty, span);
        }
        // The implementation may return a subtype, such as a reference with more entitlements.
        self.settle(call(Callee::Method(member.selector), arguments, ty, span))
    }

    pub(in crate::checker) fn initializers(&self, nominal: &Nominal) -> &'a [Initializer] {
        let definition = self.world.definition(nominal.id);
        definition.map_or(&[], |definition| &definition.initializers)
    }

    fn construct(
        &mut self,
        invocation: &Invocation<'a>,
        nominal: &'a Nominal,
        is_qualified: bool,
        keyword: Construction,
    ) -> Expr {
        let span = invocation.span;
        if !self.check_construction(nominal, keyword, span) {
            return self.abandon_call(invocation);
        }
        let initializers = self.initializers(nominal);
        let selectors = initializers.iter().map(|initializer| initializer.selector);
        let severity = match is_qualified && self.rules.warns_of_unchecked_labels() {
            true => Severity::Warning,
            false => Severity::Error,
        };
        let Some(index) = self.choose_overload(invocation, selectors, severity) else {
            return self.abandon_call(invocation);
        };
        let initializer = &initializers[index];
        let name_span = invocation.callee.span;
        self.check_initializer_access(nominal, &initializer.access, is_qualified, name_span);
        self.refuse_type_arguments(invocation);
        let mut arguments = self.arguments(invocation, initializer.ty);
        if let Construction::Attach(base) = keyword {
            let base = self.read_local(base, span);
            arguments.insert(0, self.widen(base, self.base_type(nominal)));
        }
        match initializer.function {
            Some(function) => call(Callee::Function(function), arguments, nominal.ty, span),
            None => {
                let event = nominal.ty;
                node(ExprKind::Emit { event, arguments }, TypeId::VOID, span)
            }
        }
    }

    fn construct_by_value(
        &mut self,
        invocation: &Invocation<'a>,
        nominal: &Nominal,
        callee: Expr,
        keyword: Construction,
    ) -> Expr {
        if !is_callable_as_value(nominal) {
            let message = format!("`{}` can only be called by its own name", nominal.name());
            self.error("not-callable", callee.span, message);
        } else if self.check_construction(nominal, keyword, invocation.span) {
            return self.call_value(invocation, callee);
        }
        self.abandon_call(invocation)
    }

    pub(super) fn check_initializer_access(
        &mut self,
        nominal: &Nominal,
        access: &Access,
        is_qualified: bool,
        span: Span,
    ) {
        let owner = nominal
            .container
            .filter(|_| is_qualified)
            .unwrap_or(nominal.id);
        self.check_access(nominal.name(), access, Some(owner), None, span);
    }

    /// Checks that a constructor follows the keyword of its kind, in a place that may use it.
    fn check_construction(&mut self, nominal: &Nominal, keyword: Construction, span: Span) -> bool {
        use CompositeKind::{Attachment, Event, Resource};
        let name = nominal.qualified_name();
        match (nominal.composite_kind(), keyword) {
            (Some(Resource), Construction::Create) => self.check_creation(nominal, span),
            (Some(Event), Construction::Emit) => self.check_emission(nominal, span),
            (Some(Attachment), Construction::Attach(_)) => {}
            (Some(Resource), Construction::Plain) => {
                let message = format!("the resource `{name}` must be created with `create`");
                self.error_with_help("missing-create", span, message, "write `create` before it");
            }
            (Some(Event), Construction::Plain) => {
                let message = format!("the event `{name}` can only be emitted");
                self.error_with_help("invalid-emit", span, message, "write `emit` before it");
                return false;
            }
            (Some(Attachment), Construction::Plain) => {
                let message = format!("the attachment `{name}` can only be made by `attach`");
                self.error("invalid-attachment-use", span, message);
                return false;
            }
            (_, Construction::Plain) => {}
            _ => {
                self.wrong_keyword(keyword, span);
                return false;
            }
        }
        true
    }

    fn check_creation(&mut self, resource: &Nominal, span: Span) {
        let (is_allowed, scope) = match self.contract_of(resource.id) {
            Some(contract) => (self.containers.contains(&contract), "contract"),
            None => (resource.location == *self.location, "program"),
        };
        if !is_allowed {
            let name = resource.qualified_name();
            let message = format!("`{name}` can only be created in the {scope} that declares it");
            self.error("foreign-create", span, message);
        }
    }

    fn check_emission(&mut self, event: &Nominal, span: Span) {
        let name = event.qualified_name();
        if self.is_destruction_event(event.name()) {
            let message = format!("`{name}` is emitted by `destroy`, never by `emit`");
            self.error("invalid-emit", span, message);
        } else if event.location != *self.location {
            let message = format!("`{name}` can only be emitted by the program that declares it");
            self.error("foreign-emit", span, message);
        }
    }

    /// The overload whose labels the call has. If there is only one, it is that one, and each
    /// wrong label is reported with `severity`.
    fn choose_overload(
        &mut self,
        invocation: &Invocation<'a>,
        selectors: impl Iterator<Item = Selector> + Clone,
        severity: Severity,
    ) -> Option<usize> {
        let types = self.types;
        let labels = |selector| types.selector_name(selector).labels();
        let written = || {
            invocation
                .arguments
                .iter()
                .map(|it| it.label.map(|label| label.name))
        };
        if let Some(index) = selectors.clone().position(|it| labels(it).eq(written())) {
            return Some(index);
        }
        let selectors: Vec<Selector> = selectors.collect();
        if let [only] = *selectors {
            if labels(only).len() == invocation.arguments.len() {
                for (argument, label) in invocation.arguments.iter().zip(labels(only)) {
                    self.check_label(argument, label, severity);
                }
            }
            return Some(0);
        }
        let spellings = selectors.iter().map(|&selector| {
            let labels: String = labels(selector)
                .flat_map(|it| [it.unwrap_or("_"), ":"])
                .collect();
            format!("`{}({labels})`", types.selector_name(selector).name)
        });
        let help = format!("there are {}", spellings.collect::<Vec<_>>().join(", "));
        let message = "no overload has these argument labels";
        self.error_with_help("no-matching-overload", invocation.span, message, help);
        None
    }

    pub(super) fn check_label(
        &mut self,
        argument: &Argument<'a>,
        wanted: Option<&str>,
        severity: Severity,
    ) {
        let diagnostic = match (argument.label, wanted) {
            (None, None) => return,
            (Some(label), Some(wanted)) if label.name == wanted => return,
            (None, Some(wanted)) => {
                let message = format!("this argument needs the label `{wanted}`");
                Diagnostic::error("missing-label", argument.value.span, message)
                    .with_help(format!("write `{wanted}:` before it"))
            }
            (Some(label), Some(wanted)) => {
                let message = format!("expected the label `{wanted}`, found `{}`", label.name);
                Diagnostic::error("wrong-label", label.span, message)
            }
            (Some(label), None) => {
                Diagnostic::error("wrong-label", label.span, "this argument takes no label")
                    .with_help(format!("remove `{}:`", label.name))
            }
        };
        self.report(diagnostic.with_severity(severity));
    }

    pub(super) fn refuse_type_arguments(&mut self, invocation: &Invocation<'a>) {
        if let Some(first) = invocation.type_arguments.first() {
            let message = "this function takes no type arguments";
            self.error("type-argument-count", first.span, message);
        }
    }

    /// Checks and transfers the arguments for a function of type `ty`.
    fn arguments(&mut self, invocation: &Invocation<'a>, ty: TypeId) -> Vec<Expr> {
        let Some(signature) = self.signature(ty) else {
            self.abandon_call(invocation);
            return Vec::new();
        };
        self.check_purity(signature.purity, invocation.span);
        let expected = signature.parameters.len();
        if expected != invocation.arguments.len() {
            self.wrong_argument_count(invocation, &count(expected, "argument"));
            return Vec::new();
        }
        // A receiver may be put in front.
        let mut arguments = Vec::with_capacity(expected + 1);
        for (argument, &parameter) in invocation.arguments.iter().zip(&signature.parameters) {
            let value = self.expect_explicit(&argument.value, parameter);
            arguments.push(self.pass(&argument.value, value, parameter));
        }
        arguments
    }

    #[cold]
    pub(super) fn wrong_argument_count(&mut self, invocation: &Invocation<'a>, expected: &str) {
        let message = format!("expected {expected}, found {}", invocation.arguments.len());
        self.error("argument-count", invocation.span, message);
        self.abandon_call(invocation);
    }

    pub(super) fn check_purity(&mut self, purity: Purity, span: Span) {
        if purity == Purity::Impure {
            self.impure_operation(span, "call a function that is not `view`");
        }
    }
}
