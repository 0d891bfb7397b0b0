//! Short constructors for nodes of the typed tree.

use mosso_syntax::Span;
use mosso_types::{Builtin, TypeId};

use crate::tree::{
    Arithmetic, Block, Callee, Comparison, Constant, Expr, ExprKind, LocalId, Overflow, Place,
    Stmt, StmtKind,
};

pub(super) fn node(kind: ExprKind, ty: TypeId, span: Span) -> Expr {
    Expr { kind, ty, span }
}

/// Stands for an expression that was refused.
pub(super) fn invalid(span: Span) -> Expr {
    constant(Constant::Void, TypeId::ERROR, span)
}

pub(super) fn constant(value: Constant, ty: TypeId, span: Span) -> Expr {
    node(ExprKind::Constant(value), ty, span)
}

pub(super) fn int(value: i64, span: Span) -> Expr {
    constant(Constant::Number(value.into()), TypeId::INT, span)
}

pub(super) fn read(place: Place, ty: TypeId, span: Span) -> Expr {
    node(ExprKind::Read(place), ty, span)
}

/// A node with one operand, at the operand's span.
pub(super) fn around(kind: fn(Box<Expr>) -> ExprKind, operand: Expr, ty: TypeId) -> Expr {
    let span = operand.span;
    node(kind(Box::new(operand)), ty, span)
}

pub(super) fn call(callee: Callee, arguments: Vec<Expr>, ty: TypeId, span: Span) -> Expr {
    node(ExprKind::Call { callee, arguments }, ty, span)
}

pub(super) fn builtin(builtin: Builtin) -> Callee {
    Callee::Builtin {
        builtin,
        type_argument: None,
    }
}

/// A built-in applied to one value.
pub(super) fn through(operation: Builtin, value: Expr, ty: TypeId) -> Expr {
    let span = value.span;
    call(builtin(operation), vec![value], ty, span)
}

pub(super) fn builtin_for(builtin: Builtin, type_argument: TypeId) -> Callee {
    Callee::Builtin {
        builtin,
        type_argument: Some(type_argument),
    }
}

pub(super) fn add(left: Expr, right: Expr) -> Expr {
    let (ty, span) = (left.ty, left.span);
    let kind = ExprKind::Arithmetic {
        operator: Arithmetic::Add,
        overflow: Overflow::Abort,
        left: Box::new(left),
        right: Box::new(right),
    };
    node(kind, ty, span)
}

pub(super) fn compare(operator: Comparison, left: Expr, right: Expr, span: Span) -> Expr {
    let kind = ExprKind::Compare {
        operator,
        left: Box::new(left),
        right: Box::new(right),
    };
    node(kind, TypeId::BOOL, span)
}

pub(super) fn sequence(statements: Block, value: Expr) -> Expr {
    if statements.is_empty() {
        return value;
    }
    let (ty, span) = (value.ty, value.span);
    let value = Box::new(value);
    node(ExprKind::Sequence { statements, value }, ty, span)
}

pub(super) fn statement(kind: StmtKind, span: Span) -> Stmt {
    Stmt { kind, span }
}

pub(super) fn bind(local: LocalId, value: Expr) -> Stmt {
    let span = value.span;
    statement(StmtKind::Let { local, value }, span)
}

pub(super) fn assign(place: Place, value: Expr, span: Span) -> Stmt {
    let place = Box::new(place);
    statement(StmtKind::Assign { place, value }, span)
}

pub(super) fn evaluate(value: Expr) -> Stmt {
    let span = value.span;
    statement(StmtKind::Expr(value), span)
}

pub(super) fn give_back(value: Expr) -> Stmt {
    let span = value.span;
    statement(StmtKind::Return(Some(value)), span)
}
