//! Traversal of the tree, in the order of evaluation.
//!
//! A pass implements [`Visit`] or [`VisitMut`], overrides the methods that it cares about, and
//! calls `walk` or `walk_mut` on a node to go on to its children.

use super::{Callee, Expr, ExprKind, Function, Place, Stmt, StmtKind};

macro_rules! define_visitor {
    ($(#[$doc:meta])* $visit:ident, $walk:ident $(, $mut:tt)?) => {
        $(#[$doc])*
        pub trait $visit: Sized {
            fn visit_block(&mut self, block: &$($mut)? [Stmt]) {
                for statement in block {
                    self.visit_stmt(statement);
                }
            }

            fn visit_stmt(&mut self, statement: &$($mut)? Stmt) {
                statement.$walk(self);
            }

            fn visit_expr(&mut self, expr: &$($mut)? Expr) {
                expr.$walk(self);
            }

            fn visit_place(&mut self, place: &$($mut)? Place) {
                place.$walk(self);
            }
        }

        impl Function {
            /// Visits the entry conditions, the body and the exit conditions.
            pub fn $walk(&$($mut)? self, visitor: &mut impl $visit) {
                visitor.visit_block(&$($mut)? self.conditions.entry);
                visitor.visit_block(&$($mut)? self.body);
                visitor.visit_block(&$($mut)? self.conditions.exit);
            }
        }

        impl Place {
            /// Visits the operands.
            pub fn $walk(&$($mut)? self, visitor: &mut impl $visit) {
                match self {
                    Place::Local(_) | Place::Global(_) => {}
                    Place::Field { object, .. } => visitor.visit_expr(object),
                    Place::Element { array: container, index: key }
                    | Place::Entry { dictionary: container, key } => {
                        visitor.visit_expr(container);
                        visitor.visit_expr(key);
                    }
                }
            }
        }

        impl Stmt {
            /// Visits the places, expressions and blocks directly inside the statement.
            pub fn $walk(&$($mut)? self, visitor: &mut impl $visit) {
                match &$($mut)? self.kind {
                    StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) => {}
                    StmtKind::Let { value, .. }
                    | StmtKind::Expr(value)
                    | StmtKind::Return(Some(value)) => visitor.visit_expr(value),
                    StmtKind::Assign { place, value } => {
                        visitor.visit_place(place);
                        visitor.visit_expr(value);
                    }
                    StmtKind::Swap { left, right } => {
                        visitor.visit_expr(left);
                        visitor.visit_expr(right);
                    }
                    StmtKind::Block(body) | StmtKind::Locked { body, .. } => {
                        visitor.visit_block(body);
                    }
                    StmtKind::If { arms, otherwise } => {
                        for arm in arms {
                            visitor.visit_expr(&$($mut)? arm.test);
                            visitor.visit_block(&$($mut)? arm.body);
                        }
                        visitor.visit_block(otherwise);
                    }
                    StmtKind::Switch { arms, otherwise } => {
                        for arm in arms {
                            visitor.visit_expr(&$($mut)? arm.test);
                            visitor.visit_block(&$($mut)? arm.body);
                        }
                        if let Some(otherwise) = otherwise {
                            visitor.visit_block(otherwise);
                        }
                    }
                    StmtKind::IfSome { value, then, otherwise, .. } => {
                        visitor.visit_expr(value);
                        visitor.visit_block(then);
                        visitor.visit_block(otherwise);
                    }
                    StmtKind::Loop(repetition) => {
                        visitor.visit_expr(&$($mut)? repetition.test);
                        visitor.visit_block(&$($mut)? repetition.body);
                    }
                    StmtKind::Require { test, message, .. } => {
                        visitor.visit_expr(test);
                        if let Some(message) = message {
                            visitor.visit_expr(message);
                        }
                    }
                }
            }
        }

        impl Expr {
            /// Visits the places, expressions and blocks directly inside the expression.
            pub fn $walk(&$($mut)? self, visitor: &mut impl $visit) {
                match &$($mut)? self.kind {
                    ExprKind::Constant(_)
                    | ExprKind::Closure { .. }
                    | ExprKind::CurrentClosure => {}
                    ExprKind::Read(place) | ExprKind::Take(place) => visitor.visit_place(place),
                    ExprKind::Replace { place, value } => {
                        visitor.visit_place(place);
                        visitor.visit_expr(value);
                    }
                    ExprKind::Copy { value, .. }
                    | ExprKind::Move(value)
                    | ExprKind::Convert(value)
                    | ExprKind::Widen(value)
                    | ExprKind::Negate(value)
                    | ExprKind::ConvertNumber(value)
                    | ExprKind::Not(value)
                    | ExprKind::Force(value)
                    | ExprKind::Cast { value, .. }
                    | ExprKind::Reference(value)
                    | ExprKind::Dereference(value)
                    | ExprKind::Destroy(value) => visitor.visit_expr(value),
                    ExprKind::Arithmetic { left, right, .. }
                    | ExprKind::Compare { left, right, .. }
                    | ExprKind::And(left, right)
                    | ExprKind::Or(left, right) => {
                        visitor.visit_expr(left);
                        visitor.visit_expr(right);
                    }
                    ExprKind::Conditional { test: value, then, otherwise }
                    | ExprKind::IfSome { value, then, otherwise, .. } => {
                        visitor.visit_expr(value);
                        visitor.visit_expr(then);
                        visitor.visit_expr(otherwise);
                    }
                    ExprKind::Array(values) | ExprKind::Emit { arguments: values, .. } => {
                        for value in values {
                            visitor.visit_expr(value);
                        }
                    }
                    ExprKind::Dictionary(entries) => {
                        for (key, value) in entries {
                            visitor.visit_expr(key);
                            visitor.visit_expr(value);
                        }
                    }
                    ExprKind::Call { callee, arguments } => {
                        if let Callee::Value(function) = callee {
                            visitor.visit_expr(function);
                        }
                        for argument in arguments {
                            visitor.visit_expr(argument);
                        }
                    }
                    ExprKind::Sequence { statements, value } => {
                        visitor.visit_block(statements);
                        visitor.visit_expr(value);
                    }
                }
            }
        }
    };
}

define_visitor!(
    /// A pass that reads the tree. By default each method goes on to the node's children.
    Visit,
    walk
);
define_visitor!(
    /// A pass that changes the tree. By default each method goes on to the node's children.
    VisitMut,
    walk_mut,
    mut
);
