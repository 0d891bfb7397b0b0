//! Methods, constructors and overloaded functions that are used as values.

use mosso_syntax::Span;
use mosso_types::{Builtin, CompositeKind, Nominal, Purity, TypeId};

use super::FoundMembers;
use crate::checker::Checker;
use crate::checker::build::{self, call, constant, invalid};
use crate::flow::Role;
use crate::tree::{Callee, Constant, Expr};

impl<'a> Checker<'a> {
    pub(super) fn bound_method(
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
    pub(super) fn overload_for(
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

    pub(super) fn constructor_value(
        &mut self,
        nominal: &'a Nominal,
        is_qualified: bool,
        span: Span,
    ) -> Expr {
        let unusable = || {
            let message = Constant::String("this constructor cannot be called as a value".into());
            let arguments = vec![constant(message, TypeId::STRING, span)];
            call(
                build::builtin(Builtin::Panic),
                arguments,
                TypeId::NEVER,
                span,
            )
        };
        let (ty, callee) = match (nominal.enumeration(), self.initializers(nominal)) {
            (Some(enumeration), _) => {
                let result = self.types.optional(nominal.ty);
                let ty = self
                    .types
                    .function(Purity::View, &[enumeration.raw_type], result);
                (ty, Some(build::builtin(Builtin::EnumFromRawValue)))
            }
            (None, [only]) => {
                self.check_initializer_access(nominal, &only.access, is_qualified, span);
                let function = only.function.filter(|_| is_callable_as_value(nominal));
                (only.ty, function.map(Callee::Function))
            }
            (None, overloads) => {
                let types: Vec<TypeId> = overloads.iter().map(|it| it.ty).collect();
                self.overload_for(&types, None, span);
                return invalid(span);
            }
        };
        let Some(signature) = self.signature(ty) else {
            return invalid(span);
        };
        let ty = self.types.constructor(signature);
        self.forwarder(
            nominal.name(),
            ty,
            None,
            span,
            |_, _, arguments| match callee {
                Some(callee) => call(callee, arguments, signature.result, span),
                None => unusable(),
            },
        )
    }

    /// What a constructor makes, given its type as a value.
    pub(super) fn constructed_by(&self, ty: TypeId) -> Option<&'a Nominal> {
        let signature = self.signature(ty).filter(|it| it.is_constructor)?;
        self.types.as_nominal(signature.result)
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

/// An event or an attachment is made only by its name, after its keyword.
pub(super) fn is_callable_as_value(nominal: &Nominal) -> bool {
    !matches!(
        nominal.composite_kind(),
        Some(CompositeKind::Event | CompositeKind::Attachment)
    )
}
