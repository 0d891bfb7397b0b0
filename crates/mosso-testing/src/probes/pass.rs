//! Puts probes into a checked function.

use std::mem;

use mosso_check::tree::{
    Block, Callee, Constant, Expr, ExprKind, Function, Stmt, StmtKind, VisitMut,
};
use mosso_syntax::{Source, Span};
use mosso_types::{Builtin, TypeId};

use super::coverage::{Counters, Site};
use super::{Measurements, Probe};

pub(super) fn instrument(
    measurements: &mut Measurements,
    source: &Source,
    function: &mut Function,
) {
    let Measurements {
        probes,
        counters,
        recorder,
        ..
    } = measurements;
    if let Some(counters) = counters {
        counters.start_function(source);
        Coverer {
            probes,
            counters,
            function: function.span,
        }
        .function(function);
    }
    if let Some(recorder) = recorder {
        let id = recorder.declare(&function.name, source, function.span);
        let span = function.span;
        let holds_inherited_conditions = function.body.is_empty();
        let conditions = &mut function.conditions;
        let enter = Probe::Enter {
            function: id,
            weight: function.weight,
        };
        conditions.entry.insert(0, statement(probes, enter, span));
        // Another function's body runs between the two halves of a requirement's conditions.
        if holds_inherited_conditions {
            conditions.entry.push(statement(probes, Probe::Leave, span));
            conditions
                .exit
                .insert(0, statement(probes, Probe::Resume { function: id }, span));
        }
        conditions.exit.push(statement(probes, Probe::Leave, span));
    }
}

fn statement(probes: &mut Vec<Probe>, probe: Probe, span: Span) -> Stmt {
    let number = Expr {
        kind: ExprKind::Constant(Constant::Number(probes.len().into())),
        ty: TypeId::UINT32,
        span,
    };
    probes.push(probe);
    let callee = Callee::Builtin {
        builtin: Builtin::Probe,
        type_argument: None,
    };
    let call = ExprKind::Call {
        callee,
        arguments: vec![number],
    };
    Stmt {
        kind: StmtKind::Expr(Expr {
            kind: call,
            ty: TypeId::VOID,
            span,
        }),
        span,
    }
}

struct Coverer<'a> {
    probes: &'a mut Vec<Probe>,
    counters: &'a mut Counters,
    /// What desugaring adds to a function stands at the function's name.
    function: Span,
}

impl Coverer<'_> {
    fn function(&mut self, function: &mut Function) {
        self.block(&mut function.conditions.entry);
        self.block(&mut function.body);
        self.block(&mut function.conditions.exit);
        if self.counters.has_sites_in_function() {
            let entered = self.count(Site::Function(function.name.clone()), function.span);
            function.conditions.entry.insert(0, entered);
        }
    }

    fn count(&mut self, site: Site, span: Span) -> Stmt {
        let counter = self.counters.add(site, span);
        statement(self.probes, Probe::Count(counter), span)
    }

    fn block(&mut self, block: &mut Block) {
        for mut statement in mem::take(block) {
            let span = statement.span;
            if span == self.function || span.range().is_empty() {
                self.nested(&mut statement);
                block.push(statement);
                continue;
            }
            let is_condition = matches!(statement.kind, StmtKind::Require { .. });
            let site = if is_condition {
                Site::Condition
            } else {
                Site::Statement
            };
            block.push(self.count(site, span));
            let held = is_condition.then(|| self.count(Site::ConditionHeld, span));
            self.nested(&mut statement);
            block.push(statement);
            block.extend(held);
        }
    }

    fn nested(&mut self, statement: &mut Stmt) {
        let span = statement.span;
        // This reaches the statement's expressions; `visit_block` keeps it out of the blocks.
        statement.walk_mut(self);
        match &mut statement.kind {
            StmtKind::Block(body) | StmtKind::Locked { body, .. } => self.block(body),
            StmtKind::Loop(repeated) => self.block(&mut repeated.body),
            StmtKind::IfSome {
                then, otherwise, ..
            } => self.branches([then, otherwise], span),
            StmtKind::If { arms, otherwise } => {
                self.branches(
                    arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]),
                    span,
                );
            }
            StmtKind::Switch { arms, otherwise } => {
                let otherwise = otherwise.get_or_insert_default();
                self.branches(
                    arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]),
                    span,
                );
            }
            _ => {}
        }
    }

    fn branches<'b>(&mut self, bodies: impl IntoIterator<Item = &'b mut Block>, span: Span) {
        for (arm, body) in (0..).zip(bodies) {
            self.block(body);
            if span != self.function {
                body.insert(0, self.count(Site::Branch(arm), span));
            }
        }
    }
}

impl VisitMut for Coverer<'_> {
    fn visit_block(&mut self, _: &mut [Stmt]) {}

    fn visit_expr(&mut self, expr: &mut Expr) {
        expr.walk_mut(self);
        let ExprKind::Conditional {
            then, otherwise, ..
        } = &mut expr.kind
        else {
            return;
        };
        for (arm, value) in [(0, then), (1, otherwise)] {
            let statements = vec![self.count(Site::Branch(arm), expr.span)];
            let kind = mem::replace(&mut value.kind, ExprKind::Constant(Constant::Void));
            let inner = Box::new(Expr { kind, ..**value });
            value.kind = ExprKind::Sequence {
                statements,
                value: inner,
            };
        }
    }
}
