//! Statements and blocks.

mod assignment;
mod branches;
mod loops;
mod variable;

use mosso_syntax::Span;
use mosso_syntax::ast::{self, Declaration, Expression, Statement, StatementKind};
use mosso_types::{Location, TypeId};

use super::Checker;
use super::build::{self, evaluate};
use crate::flow::Role;
use crate::tree::{Block, StmtKind};

impl<'a> Checker<'a> {
    /// Checks statements in a scope of their own.
    pub(super) fn block(&mut self, statements: &[Statement<'a>]) -> Block {
        let mut out = Vec::new();
        self.values.enter();
        self.statements(statements, &mut out);
        self.values.leave();
        out
    }

    /// Checks statements in the current scope, and appends them to `out`.
    pub(super) fn statements(&mut self, statements: &[Statement<'a>], out: &mut Block) {
        out.reserve_exact(statements.len());
        let open_bindings = self.open_bindings;
        let mut guards = Vec::new();
        for statement in statements {
            match &statement.kind {
                StatementKind::Guard { test, otherwise } => {
                    guards.extend(self.guard(test, otherwise, statement.span, out));
                }
                _ => self.statement(statement, out),
            }
        }
        self.open_bindings = open_bindings;
        for guard in guards.into_iter().rev() {
            guard.enclose_rest(out);
        }
    }

    pub(super) fn statement(&mut self, statement: &Statement<'a>, out: &mut Block) {
        let span = statement.span;
        let kind = match &statement.kind {
            StatementKind::Declaration(declaration) => {
                return self.local_declaration(declaration, out);
            }
            StatementKind::Expression(written) => return self.expression_statement(written, out),
            StatementKind::Assignment {
                target,
                transfer,
                value,
            } => self.assignment(target, *transfer, value),
            StatementKind::Swap { left, right } => self.swap(left, right),
            StatementKind::Return(value) => self.return_statement(value.as_ref(), span),
            StatementKind::Break => {
                let frame = self.frame();
                if frame.loop_depth + frame.switch_depth == 0 {
                    let message = "`break` must be inside a loop or `switch`";
                    self.error("misplaced-jump", span, message);
                }
                StmtKind::Break
            }
            StatementKind::Continue => {
                if self.frame().loop_depth == 0 {
                    self.error("misplaced-jump", span, "`continue` must be inside a loop");
                }
                StmtKind::Continue
            }
            StatementKind::If {
                branches,
                otherwise,
            } => self.if_statement(branches, otherwise.as_deref(), span),
            StatementKind::Guard { .. } => {
                return self.error("misplaced-jump", span, "`guard` must be inside a block");
            }
            StatementKind::While { test, body } => self.while_loop(test, body),
            StatementKind::For(written) => self.for_loop(written, span),
            StatementKind::Switch { value, cases } => self.switch(value, cases, span),
            StatementKind::Emit(invocation) => StmtKind::Expr(self.emit(invocation, span)),
            StatementKind::Remove { attachment, base } => {
                StmtKind::Expr(self.remove_attachment(attachment, base, span))
            }
        };
        out.push(build::statement(kind, span));
    }

    fn local_declaration(&mut self, declaration: &Declaration<'a>, out: &mut Block) {
        match declaration {
            Declaration::Variable(variable) => self.local_variable(variable, out),
            Declaration::Function(function) => self.local_function(function, out),
            _ => {
                let span = declaration
                    .name()
                    .map_or(declaration.span(), |name| name.span);
                let message = "only variables and functions can be declared inside a block";
                self.error("misplaced-declaration", span, message);
            }
        }
    }

    pub(super) fn refuse_local_access(&mut self, access: &ast::Access<'a>) {
        if access.kind != ast::AccessKind::NotSpecified {
            let message = "a local declaration cannot have an access modifier";
            self.error("invalid-access-modifier", access.span, message);
        }
    }

    fn expression_statement(&mut self, written: &Expression<'a>, out: &mut Block) {
        let value = self.infer(written);
        if *self.location == Location::Repl {
            // A prompt shows the value, and leaves a variable's resource where it is.
            self.check_not_lost(written, value.ty);
        } else if self.types.is_resource(value.ty) {
            self.resource_lost(written.span, value.ty);
        }
        out.push(evaluate(value));
    }

    fn return_statement(&mut self, written: Option<&Expression<'a>>, span: Span) -> StmtKind {
        let frame = self.frame();
        let ty = frame.result_type;
        if frame.role == Role::TopLevel {
            self.error("misplaced-jump", span, "`return` must be inside a function");
            return StmtKind::Return(None);
        }
        let Some(written) = written else {
            if ty != TypeId::VOID {
                self.type_error("missing-return-value", span, ty, |ty| {
                    format!("this function must return a value of type {ty}")
                });
            }
            return StmtKind::Return(None);
        };
        let value = self.expect(written, ty);
        StmtKind::Return(Some(self.pass(written, value, ty)))
    }
}
