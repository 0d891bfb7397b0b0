//! Scopes, branches, loops and jumps.

use mosso_syntax::Span;
use mosso_types::TypeId;

use super::Tracker;
use super::errors::Loss;
use super::paths::{Duty, ExitKind, Junction, Slot};
use crate::flow::Role;
use crate::tree::{Loop, Stmt, StmtKind, SwitchArm, Visit};

/// A point that a `return` or `break` goes to.
pub(super) struct Target {
    kind: TargetKind,
    junction: Junction,
    /// How many of the variables in scope outlive a jump to here.
    outer_variables: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TargetKind {
    Function,
    Loop,
    Switch,
}

impl Tracker<'_> {
    pub(super) fn follow_function(&mut self) {
        let function = self.function;
        for &parameter in &function.parameters {
            self.declare_local(parameter);
        }
        self.follow_statements(&function.conditions.entry);
        self.open_target(TargetKind::Function);
        if self.role == Role::TopLevel {
            // Declarations are never unreachable, whatever an earlier initializer does.
            for statement in &function.body {
                self.visit_stmt(statement);
                self.paths.resume();
            }
        } else {
            self.follow_statements(&function.body);
        }
        match self.paths.exit() {
            None => {
                let owes_result = function.return_type != TypeId::VOID;
                if owes_result && self.role == Role::Function {
                    self.report_missing_return();
                }
                self.check_nothing_lost(0, Loss::EndOfScope);
                self.check_fields(None);
            }
            // Flow holds a function to its fields even if it ends by aborting.
            Some(exit) if exit.kind == ExitKind::Halt => {
                let is_excused = exit.is_in_branches
                    && (self.role == Role::Initializer
                        || self.world.edition().halting_branches_spend_fields());
                if !is_excused {
                    self.check_fields(None);
                }
            }
            Some(_) => {}
        }
        self.close_target();
        if self.paths.is_reachable() {
            self.follow_statements(&function.conditions.exit);
        }
    }

    pub(super) fn in_scope(&mut self, follow: impl FnOnce(&mut Self)) {
        let outer_variables = self.owned.len();
        follow(self);
        self.check_nothing_lost(outer_variables, Loss::EndOfScope);
        for slot in self.owned.drain(outer_variables..) {
            self.paths.discharge(slot);
        }
    }

    pub(super) fn follow_statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            if let Some(exit) = self.paths.exit() {
                let refuses_mixed = self.world.edition().refuses_code_after_mixed_exits();
                // One statement of the source may have become several.
                let is_next_in_source = statement.span.start >= exit.span.end;
                if is_next_in_source && (refuses_mixed || exit.kind != ExitKind::Mixed) {
                    return self.report_unreachable(statement.span, exit);
                }
            }
            self.visit_stmt(statement);
        }
    }

    pub(super) fn follow_control(&mut self, statement: &Stmt) {
        let span = statement.span;
        match &statement.kind {
            StmtKind::If { arms, otherwise } => {
                let mut junction = self.paths.open();
                for arm in arms {
                    self.visit_expr(&arm.test);
                    self.branch(&mut junction, |tracker| tracker.visit_block(&arm.body));
                }
                self.branch(&mut junction, |tracker| tracker.visit_block(otherwise));
                self.paths.close(junction);
            }
            StmtKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => {
                self.visit_expr(value);
                let follow_then = |tracker: &mut Self| {
                    tracker.bind(*local, value);
                    tracker.follow_statements(then);
                };
                self.either(
                    |tracker| tracker.in_scope(follow_then),
                    |tracker| tracker.visit_block(otherwise),
                );
            }
            StmtKind::Switch { arms, otherwise } => {
                self.follow_switch(arms, otherwise.as_deref().unwrap_or_default());
            }
            StmtKind::Loop(repetition) => self.follow_loop(repetition),
            StmtKind::Break => {
                self.jump(self.targets.len() - 1, Loss::Break(span));
                self.paths.stop(ExitKind::Jump, span);
            }
            StmtKind::Continue => {
                let mut targets = self.targets.iter();
                if let Some(index) = targets.rposition(|it| it.kind == TargetKind::Loop) {
                    let outer_variables = self.targets[index].outer_variables;
                    self.check_nothing_lost(outer_variables, Loss::Continue(span));
                    self.check_repeatable(index);
                }
                self.paths.stop(ExitKind::Jump, span);
            }
            StmtKind::Return(_) => {
                statement.walk(self);
                if self.paths.is_reachable() {
                    self.check_fields(Some(span));
                }
                self.jump(0, Loss::Return(span));
                self.paths.stop(ExitKind::Return, span);
            }
            StmtKind::Require { test, message, .. } => {
                self.visit_expr(test);
                if let Some(message) = message {
                    let fork = self.paths.fork();
                    self.visit_expr(message);
                    self.paths.back_to(fork);
                }
            }
            _ => statement.walk(self),
        }
    }

    /// Follows two branches of which exactly one is taken.
    pub(super) fn either(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        let mut junction = self.paths.open();
        self.branch(&mut junction, first);
        self.branch(&mut junction, second);
        self.paths.close(junction);
    }

    fn branch(&mut self, junction: &mut Junction, follow: impl FnOnce(&mut Self)) {
        let fork = self.paths.fork();
        follow(self);
        self.paths.arrive(junction);
        self.paths.back_to(fork);
    }

    fn follow_switch(&mut self, arms: &[SwitchArm], otherwise: &[Stmt]) {
        let target = self.open_target(TargetKind::Switch);
        for arm in arms {
            self.visit_expr(&arm.test);
            let fork = self.paths.fork();
            self.visit_block(&arm.body);
            self.paths.arrive(&mut self.targets[target].junction);
            self.paths.back_to(fork);
        }
        self.visit_block(otherwise);
        self.close_target();
    }

    /// Any loop may end by its test, even `while true`.
    fn follow_loop(&mut self, repetition: &Loop) {
        let target = self.open_target(TargetKind::Loop);
        self.visit_expr(&repetition.test);
        let fork = self.paths.fork();
        self.visit_block(&repetition.body);
        self.check_repeatable(target);
        // A field that an iteration initializes may be initialized when the loop ends.
        self.paths.arrive(&mut self.targets[target].junction);
        self.paths.back_to(fork);
        self.close_target();
    }

    fn open_target(&mut self, kind: TargetKind) -> usize {
        let outer_variables = match kind {
            TargetKind::Function => 0,
            TargetKind::Loop | TargetKind::Switch => self.owned.len(),
        };
        self.targets.push(Target {
            kind,
            junction: self.paths.open(),
            outer_variables,
        });
        self.targets.len() - 1
    }

    fn close_target(&mut self) {
        if let Some(mut target) = self.targets.pop() {
            self.paths.arrive(&mut target.junction);
            self.paths.close(target.junction);
        }
    }

    fn jump(&mut self, target: usize, loss: Loss) {
        self.check_nothing_lost(self.targets[target].outer_variables, loss);
        // Nothing follows the end of a function but its postconditions.
        let matters = target > 0 || !self.function.conditions.exit.is_empty();
        if self.paths.is_reachable() && matters {
            self.paths.arrive(&mut self.targets[target].junction);
        }
    }

    /// Checks that a loop's next iteration will find every resource that this one found.
    fn check_repeatable(&mut self, target: usize) {
        if !self.paths.is_reachable() {
            return;
        }
        let changes = self.paths.changes_since(&self.targets[target].junction);
        let emptied: Vec<Slot> = changes
            .filter(|&(slot, old)| !old.may_be_empty && self.paths.state(slot).may_be_empty)
            .map(|(slot, _)| slot)
            .collect();
        for slot in emptied {
            self.report_move_in_loop(slot);
        }
    }

    /// Checks the variables in scope, but for the first `outer_variables`, as they leave it.
    fn check_nothing_lost(&mut self, outer_variables: usize, loss: Loss) {
        if !self.paths.is_reachable() || !self.paths.has_open(Duty::Empty) {
            return;
        }
        for index in outer_variables..self.owned.len() {
            let slot = self.owned[index];
            if self.paths.is_open(slot) {
                self.report_loss(slot, loss);
            }
        }
    }

    /// Checks that the function has filled or emptied its receiver's fields as it must.
    fn check_fields(&mut self, return_span: Option<Span>) {
        if !self.paths.has_open(Duty::Fill) && !self.paths.has_open(Duty::Empty) {
            return;
        }
        for index in 0..self.field_slots.len() {
            let slot = self.field_slots[index];
            match self.role {
                _ if !self.paths.is_open(slot) => {}
                Role::Initializer => self.report_uninitialized_field(slot, return_span),
                _ => self.report_remaining_field(slot, return_span),
            }
        }
    }
}
