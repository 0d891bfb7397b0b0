//! What a call and an iteration are charged.
//!
//! A weight is one unit, one more for each statement, and one for every 16 expressions. It counts
//! all branches, taken or not, so one charge bounds the time until the next. The body of a loop
//! counts only towards that loop.

use crate::tree::{Expr, Function, Stmt, StmtKind, VisitMut};

const EXPRESSIONS_PER_UNIT: u32 = 16;

pub(super) fn assign(function: &mut Function) {
    let mut size = Size::default();
    function.walk_mut(&mut size);
    function.weight = size.weight();
}

#[derive(Default)]
struct Size {
    statements: u32,
    expressions: u32,
}

impl Size {
    fn weight(&self) -> u32 {
        1 + self.statements + self.expressions / EXPRESSIONS_PER_UNIT
    }
}

impl VisitMut for Size {
    fn visit_stmt(&mut self, statement: &mut Stmt) {
        self.statements += 1;
        let StmtKind::Loop(repetition) = &mut statement.kind else {
            return statement.walk_mut(self);
        };
        // The test runs once more than the body.
        let mut iteration = Size::default();
        iteration.visit_expr(&mut repetition.test);
        self.statements += iteration.statements;
        self.expressions += iteration.expressions;
        iteration.visit_block(&mut repetition.body);
        repetition.weight = iteration.weight();
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        self.expressions += 1;
        expr.walk_mut(self);
    }
}
