//! Built-in functions and members: their one type parameter, and those that become tree nodes.

use mosso_syntax::ast::{Expression, ExpressionKind, Invocation};
use mosso_syntax::{Severity, Span};
use mosso_types::{
    Access, Builtin, BuiltinKind, BuiltinMember, Nominal, NumberType, Obstacle, Parameter, Purity,
    Shape, Signature, TypeId, TypeKind,
};
use num_bigint::BigInt;
use smallvec::smallvec;

use super::literal::scaled;
use super::name::Meaning;
use super::{Holder, Timing};
use crate::checker::Checker;
use crate::checker::build::{self, call, constant, invalid, node, read};
use crate::checker::report::count;
use crate::tree::{Arithmetic, Callee, Constant, Expr, ExprKind, Field, Overflow, Place};

impl<'a> Checker<'a> {
    pub(super) fn check_builtin_use(
        &mut self,
        member: &BuiltinMember,
        holder: Holder<'a>,
        object: &Expr,
        span: Span,
    ) {
        let owner = match self.types.kind(holder.target) {
            TypeKind::Composite(id) | TypeKind::Interface(id) => Some(*id),
            TypeKind::Intersection(intersection) => intersection.interfaces.first().copied(),
            _ => None,
        };
        let name = member.name;
        self.check_access(name, &member.access, owner, holder.through, span);
        match member.obstacle {
            Some(Obstacle::HoldsResources) => {
                let ty = self.show(holder.target);
                let message = format!("`{name}` is not available on {ty}, which holds resources");
                self.error("unavailable-member", span, message);
            }
            Some(Obstacle::NotEquatable(ty)) => self.type_error("not-equatable", span, ty, |ty| {
                format!("`{name}` compares elements, and values of type {ty} have no equality")
            }),
            None => {}
        }
        if member.mutates {
            self.check_external_mutation(object);
        }
    }

    /// The value of a built-in field, or a built-in function that is yet to be called.
    pub(super) fn builtin_member(
        &mut self,
        receiver: Option<Expr>,
        member: BuiltinMember,
        span: Span,
    ) -> Meaning<'a> {
        let BuiltinKind::Field(ty) = member.kind else {
            let member = Box::new(member);
            return Meaning::Builtin { receiver, member };
        };
        if member.obstacle.is_some() {
            return Meaning::Value(invalid(span));
        }
        let through = receiver.as_ref().and_then(|it| self.holder(it.ty).through);
        let object = receiver.map(|receiver| self.follow(receiver, Timing::AtOnce));
        let bound = |bound: Option<BigInt>| {
            let bound = bound.expect("only a bounded type has this member");
            constant(Constant::Number(bound), ty, span)
        };
        let value = match (member.builtin, object, ty.as_number()) {
            (Builtin::EnumCase(index), ..) => constant(Constant::EnumCase(index.into()), ty, span),
            (Builtin::NumberMin, _, Some(number)) => bound(number.min()),
            (Builtin::NumberMax, _, Some(number)) => bound(number.max()),
            (Builtin::ResourceUuid, Some(object), _)
                if matches!(self.types.kind(object.ty), TypeKind::Composite(_)) =>
            {
                let (object, field) = (Box::new(object), Field::Slot(0));
                read(Place::Field { object, field }, ty, span)
            }
            (builtin, object, _) => call(build::builtin(builtin), Vec::from_iter(object), ty, span),
        };
        Meaning::Value(self.read_through(value, &member.access, through))
    }

    /// `E(rawValue:)`.
    pub(super) fn enum_lookup(&self, enumeration: &Nominal) -> BuiltinMember {
        let raw_type = enumeration
            .enumeration()
            .map_or(TypeId::ERROR, |it| it.raw_type);
        BuiltinMember {
            builtin: Builtin::EnumFromRawValue,
            name: "rawValue",
            access: Access::Public,
            mutates: false,
            obstacle: None,
            kind: BuiltinKind::Function(Signature {
                purity: Purity::View,
                type_parameter: None,
                parameters: smallvec![Parameter {
                    label: Some("rawValue"),
                    shape: Shape::Known(raw_type),
                }],
                required: 1,
                is_variadic: false,
                result: Shape::Known(self.types.optional(enumeration.ty)),
            }),
        }
    }

    /// A built-in function as a value.
    pub(super) fn builtin_value(
        &mut self,
        receiver: Option<Expr>,
        member: &BuiltinMember,
        span: Span,
    ) -> Expr {
        let BuiltinKind::Function(signature) = &member.kind else {
            return invalid(span);
        };
        let mut signature = signature.clone();
        if !self.edition.has_view_functions() {
            signature.purity = Purity::Impure;
        }
        signature
            .type_parameter
            .take_if(|parameter| parameter.is_optional);
        let Some(ty) = self.types.signature_type(&signature) else {
            let message = format!(
                "`{}` has a type parameter, and can only be called",
                member.name
            );
            self.error("not-a-value", span, message);
            return invalid(span);
        };
        let result = self.signature(ty).map_or(TypeId::ERROR, |it| it.result);
        let body = |this: &mut Self, receiver: Option<Expr>, mut arguments: Vec<Expr>| {
            if let Some(receiver) = receiver {
                arguments.insert(0, this.follow(receiver, Timing::Later));
            }
            lower(member.builtin, arguments, None, result, span)
        };
        self.forwarder(member.name, ty, receiver, span, body)
    }

    pub(super) fn call_builtin(
        &mut self,
        invocation: &Invocation<'a>,
        receiver: Option<Expr>,
        member: &BuiltinMember,
    ) -> Expr {
        let span = invocation.span;
        let (BuiltinKind::Function(signature), None) = (&member.kind, member.obstacle) else {
            return self.abandon_call(invocation);
        };
        self.check_purity(signature.purity, span);
        let errors = self.error_count;
        let mut type_argument = self.written_type_argument(invocation, signature);
        if !self.check_builtin_arity(invocation, signature) {
            return invalid(span);
        }
        if member.builtin == Builtin::ConvertNumber {
            return self.conversion(invocation, signature);
        }
        let mut arguments = Vec::with_capacity(invocation.arguments.len() + 1);
        let mut first_type = None;
        for (index, argument) in invocation.arguments.iter().enumerate() {
            let written = &argument.value;
            let (value, target) = match signature.parameters.get(index) {
                Some(parameter) => {
                    self.check_label(argument, parameter.label, Severity::Error);
                    self.builtin_argument(written, parameter.shape, signature, &mut type_argument)
                }
                None => {
                    let value = self.initializer_argument(written);
                    let ty = value.ty;
                    (value, ty)
                }
            };
            first_type.get_or_insert(value.ty);
            arguments.push(self.pass(written, value, target));
        }
        let is_undetermined =
            type_argument.is_none() && signature.type_parameter.is_some_and(|it| !it.is_optional);
        let result = self.types.call_result(signature, type_argument, first_type);
        let Some(result) = result.filter(|_| !is_undetermined) else {
            if self.error_count == errors && first_type != Some(TypeId::ERROR) {
                let message = format!("`{}` needs a type argument", member.name);
                let help = format!("write `{}<T>(...)`", member.name);
                self.error_with_help("missing-type-argument", span, message, help);
            }
            return invalid(span);
        };
        if let Some(receiver) = receiver {
            let receiver = self.follow(receiver, Timing::after(&arguments));
            arguments.insert(0, receiver);
        }
        lower(member.builtin, arguments, type_argument, result, span)
    }

    /// An argument for the initializer of a contract, whose parameters are not known yet.
    fn initializer_argument(&mut self, written: &Expression<'a>) -> Expr {
        let empty = match &written.kind {
            _ if !self.rules.passes_empty_literals_to_contracts() => None,
            ExpressionKind::Array([]) => Some(self.types.array(TypeId::NEVER)),
            ExpressionKind::Dictionary([]) => {
                Some(self.types.dictionary(TypeId::NEVER, TypeId::NEVER))
            }
            _ => None,
        };
        self.expression(written, empty)
    }

    fn check_builtin_arity(&mut self, invocation: &Invocation<'a>, signature: &Signature) -> bool {
        let (least, most) = (signature.required, signature.parameters.len());
        let found = invocation.arguments.len();
        if found >= least && (found <= most || signature.is_variadic) {
            return true;
        }
        let expected = match signature.is_variadic {
            true => format!("at least {}", count(least, "argument")),
            false if least == most => count(least, "argument"),
            false => format!("{least} or {most} arguments"),
        };
        self.wrong_argument_count(invocation, &expected);
        false
    }

    fn written_type_argument(
        &mut self,
        invocation: &Invocation<'a>,
        signature: &Signature,
    ) -> Option<TypeId> {
        if signature.type_parameter.is_none() {
            self.refuse_type_arguments(invocation);
            return None;
        }
        if let Some(excess) = invocation.type_arguments.get(1) {
            let message = "this function takes only one type argument";
            self.error("type-argument-count", excess.span, message);
        }
        let written = invocation.type_arguments.first()?;
        let ty = self.annotation(written);
        Some(self.bounded(ty, signature, written.span))
    }

    /// `ty`, if it is within the bound of the function's type parameter.
    fn bounded(&mut self, ty: TypeId, signature: &Signature, span: Span) -> TypeId {
        let bound = signature.type_parameter.map(|parameter| parameter.bound);
        let Some(bound) = bound.filter(|&bound| !self.types.satisfies_bound(ty, bound)) else {
            return ty;
        };
        let wanted = self.types.describe_bound(bound);
        let message = format!("expected {wanted}, found {}", self.show(ty));
        self.error("invalid-type-argument", span, message);
        TypeId::ERROR
    }

    /// An argument and the type to which it is converted. It may determine the type argument.
    fn builtin_argument(
        &mut self,
        written: &Expression<'a>,
        shape: Shape,
        signature: &Signature,
        type_argument: &mut Option<TypeId>,
    ) -> (Expr, TypeId) {
        let expected = self.types.instantiate(shape, *type_argument);
        let hint = expected.and_then(|ty| self.argument_hint(written, ty));
        let value = self.expression(written, hint);
        if type_argument.is_none()
            && let Some(ty) = self.types.infer_type_argument(shape, value.ty)
        {
            *type_argument = Some(self.bounded(ty, signature, written.span));
        }
        if let Some(target) = self.types.accept_argument(shape, *type_argument, value.ty) {
            return (value, target);
        }
        let wanted = self
            .types
            .instantiate(shape, type_argument.or(Some(TypeId::ANY_STRUCT)));
        (
            self.require_fit(value, wanted.unwrap_or(TypeId::ERROR)),
            TypeId::ERROR,
        )
    }

    /// `UInt8(x)` and its kin, and `Address(x)`. A literal must fit the type that it is given.
    fn conversion(&mut self, invocation: &Invocation<'a>, signature: &Signature) -> Expr {
        let (argument, span) = (&invocation.arguments[0], invocation.span);
        self.check_label(argument, None, Severity::Error);
        let known = |shape| self.types.instantiate(shape, None).unwrap_or(TypeId::ERROR);
        let (accepted, ty) = (
            known(signature.parameters[0].shape),
            known(signature.result),
        );
        let written = &argument.value;
        let converted = match (&written.kind, ty.as_number()) {
            (ExpressionKind::Integer(literal), None) => self.address_literal(literal, written.span),
            (ExpressionKind::Integer(literal), Some(number)) => {
                let value = scaled(&literal.value.to_bigint(), number.scale());
                self.number_constant(value, number, written.span)
            }
            (ExpressionKind::Fixed(literal), Some(number)) if number.is_fixed_point() => {
                self.fixed_literal(literal, Some(ty), written.span)
            }
            (kind, number) => {
                if let (ExpressionKind::Fixed(literal), Some(number)) = (kind, number)
                    && literal.scale <= NumberType::Fix64.scale()
                {
                    let whole = literal.mantissa.to_bigint() / 10u64.pow(literal.scale);
                    self.number_constant(whole, number, written.span);
                }
                let value = self.expect(written, accepted);
                lower(Builtin::ConvertNumber, vec![value], None, ty, span)
            }
        };
        Expr { span, ..converted }
    }
}

/// The node for a call whose arguments are checked and start with the receiver.
fn lower(
    builtin: Builtin,
    arguments: Vec<Expr>,
    type_argument: Option<TypeId>,
    ty: TypeId,
    span: Span,
) -> Expr {
    let saturating = match builtin {
        Builtin::SaturatingAdd => Some(Arithmetic::Add),
        Builtin::SaturatingSubtract => Some(Arithmetic::Subtract),
        Builtin::SaturatingMultiply => Some(Arithmetic::Multiply),
        Builtin::SaturatingDivide => Some(Arithmetic::Divide),
        Builtin::ConvertNumber => None,
        Builtin::TypeOf => {
            let named = type_argument.unwrap_or(TypeId::ERROR);
            return constant(Constant::Type(named), ty, span);
        }
        _ => {
            let type_argument = match builtin {
                Builtin::ArrayFilter | Builtin::ArrayMap => arguments.get(1).map(|it| it.ty),
                _ => type_argument,
            };
            return call(
                Callee::Builtin {
                    builtin,
                    type_argument,
                },
                arguments,
                ty,
                span,
            );
        }
    };
    let mut operands = arguments.into_iter().map(Box::new);
    let mut operand = || operands.next().expect("the arguments were counted");
    let kind = match saturating {
        Some(operator) => ExprKind::Arithmetic {
            operator,
            overflow: Overflow::Saturate,
            left: operand(),
            right: operand(),
        },
        None => ExprKind::ConvertNumber(operand()),
    };
    node(kind, ty, span)
}
