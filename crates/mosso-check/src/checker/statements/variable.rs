//! Declarations of variables and constants.

use mosso_syntax::Diagnostic;
use mosso_syntax::ast::{ExpressionKind, VariableDeclaration};
use mosso_types::TypeId;

use super::assignment::Replacement;
use crate::checker::Checker;
use crate::checker::build::{self, invalid, node};
use crate::checker::names::Shadowing;
use crate::checker::scope::VariableKind;
use crate::tree::{Block, Expr, ExprKind, LocalId, StmtKind};

impl<'a> Checker<'a> {
    pub(super) fn local_variable(
        &mut self,
        declaration: &VariableDeclaration<'a>,
        out: &mut Block,
    ) {
        self.refuse_local_access(&declaration.access);
        if self.declare_alias(declaration) {
            return;
        }
        let (value, ty) = self.initial_value(declaration);
        let local = self.declare_variable(declaration, ty);
        out.push(build::statement(
            StmtKind::Let { local, value },
            declaration.span,
        ));
    }

    pub(super) fn declare_variable(
        &mut self,
        declaration: &VariableDeclaration<'a>,
        ty: TypeId,
    ) -> LocalId {
        let kind = match declaration.is_constant {
            true => VariableKind::Constant,
            false => VariableKind::Mutable,
        };
        self.declare_local(declaration.name, ty, kind, Shadowing::Allowed)
    }

    /// The transferred value of a declaration, and the type of the variable.
    pub(in crate::checker) fn initial_value(
        &mut self,
        declaration: &VariableDeclaration<'a>,
    ) -> (Expr, TypeId) {
        let declared = declaration
            .annotation
            .as_ref()
            .map(|written| self.annotation(written));
        let mut value = self.taken_value(declaration, declared);
        if let Some(declared) = declared {
            value = self.require_fit(value, declared);
        }
        if declared.is_none()
            && declaration.value.kind == ExpressionKind::Nil
            && !self.rules.infers_bare_nil()
        {
            let message = "cannot infer the type of `nil`";
            let diagnostic = Diagnostic::error("annotation-needed", value.span, message);
            self.report_unenforced(diagnostic.with_help("add a type annotation"));
        }
        let ty = declared.unwrap_or(value.ty);
        self.check_transfer_operator(declaration.transfer, ty);
        (self.transfer(value, ty), ty)
    }

    /// The value that a declaration takes, and leaves its second value in place of.
    pub(super) fn taken_value(
        &mut self,
        declaration: &VariableDeclaration<'a>,
        expected: Option<TypeId>,
    ) -> Expr {
        let written = &declaration.value;
        let Some((transfer, second)) = &declaration.second else {
            let value = self.expression(written, expected);
            return self.consume(written, value);
        };
        let span = written.span.to(second.span);
        let Some(target) = self.target(written) else {
            self.expression(second, Some(TypeId::ERROR));
            return invalid(span);
        };
        if !self.types.is_resource(target.read_type) {
            self.type_error("not-a-resource", written.span, target.read_type, |ty| {
                format!("only a resource can be replaced by a second value, not {ty}")
            });
            return invalid(span);
        }
        let value =
            Box::new(self.assigned_value(&target, *transfer, second, Replacement::KeepsOld));
        let place = target.place;
        node(ExprKind::Replace { place, value }, target.ty, span)
    }
}
