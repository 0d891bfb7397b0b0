//! Statements and control flow.

use mosso_check::tree::{ConditionKind, Expr, LocalId, Stmt, StmtKind, SwitchArm};

use super::join::Join;
use super::summary::changed_by_stmt;
use super::{Diverged, Flow, Lowerer};
use crate::Op;

/// A loop or switch that `break` can leave.
pub(super) struct Target {
    pub(super) end: Join,
    /// Where `continue` goes, for a loop.
    pub(super) next_iteration: Option<Join>,
    /// How many containers were locked outside it.
    locks: usize,
}

impl Lowerer<'_> {
    pub(super) fn block(&mut self, statements: &[Stmt]) -> Flow<()> {
        statements.iter().try_for_each(|it| self.statement(it))
    }

    pub(super) fn statement(&mut self, statement: &Stmt) -> Flow<()> {
        self.at(statement.span, |this| this.statement_here(statement))
    }

    fn statement_here(&mut self, statement: &Stmt) -> Flow<()> {
        let end = |this: &Self| this.join(changed_by_stmt(statement));
        match &statement.kind {
            StmtKind::Let { local, value } => {
                let value = self.expression(value)?;
                self.declare(*local, value);
                Ok(())
            }
            StmtKind::Assign { place, value } => self.assign(place, value),
            StmtKind::Swap { left, right } => self.swap(left, right),
            StmtKind::Expr(expr) => self.expression(expr).map(drop),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If { arms, otherwise } => self.arms(arms, otherwise, end(self)),
            StmtKind::Switch { arms, otherwise } => {
                self.switch(arms, otherwise.as_deref().unwrap_or(&[]), end(self))
            }
            StmtKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => self.if_some(*local, value, [then, otherwise], end(self)),
            StmtKind::Loop(looped) => self.run_loop(looped, end(self)),
            StmtKind::Locked { container, body } => self.locked(*container, body),
            StmtKind::Break => Err(self.leave_target(|target| Some(&mut target.end))),
            StmtKind::Continue => Err(self.leave_target(|target| target.next_iteration.as_mut())),
            StmtKind::Return(value) => self.leave_function(value.as_ref()),
            StmtKind::Require {
                kind,
                test,
                message,
            } => self.require(*kind, test, message.as_deref(), end(self)),
        }
    }

    fn arms(&mut self, arms: &[SwitchArm], otherwise: &[Stmt], mut end: Join) -> Flow<()> {
        let mut rest = Ok(());
        for arm in arms {
            let mut next = end.sibling();
            let taken = self
                .test(&arm.test, &mut next)
                .and_then(|()| self.block(&arm.body));
            self.finish(&mut end, taken);
            rest = self.resume(next);
            if rest.is_err() {
                break;
            }
        }
        let rest = rest.and_then(|()| self.block(otherwise));
        self.finish(&mut end, rest);
        self.resume(end)
    }

    fn switch(&mut self, arms: &[SwitchArm], otherwise: &[Stmt], end: Join) -> Flow<()> {
        let arms_end = end.sibling();
        let (ended, mut target) =
            self.in_target(end, None, |it| it.arms(arms, otherwise, arms_end));
        self.finish(&mut target.end, ended);
        self.resume(target.end)
    }

    fn if_some(
        &mut self,
        local: LocalId,
        value: &Expr,
        [then, otherwise]: [&[Stmt]; 2],
        mut end: Join,
    ) -> Flow<()> {
        let mut is_nil = end.sibling();
        let taken = self.unwrap(value, &mut is_nil).and_then(|held| {
            self.declare(local, held);
            self.block(then)
        });
        self.finish(&mut end, taken);
        let skipped = self.resume(is_nil).and_then(|()| self.block(otherwise));
        self.finish(&mut end, skipped);
        self.resume(end)
    }

    pub(super) fn in_target(
        &mut self,
        end: Join,
        next_iteration: Option<Join>,
        lower: impl FnOnce(&mut Self) -> Flow<()>,
    ) -> (Flow<()>, Target) {
        self.frame.targets.push(Target {
            end,
            next_iteration,
            locks: self.frame.locks.len(),
        });
        let ended = lower(self);
        (ended, self.frame.targets.pop().expect("it was pushed"))
    }

    /// Jumps to the join that `select` finds in the innermost target that has one.
    fn leave_target(&mut self, select: fn(&mut Target) -> Option<&mut Join>) -> Diverged {
        let mut targets = std::mem::take(&mut self.frame.targets);
        let (locks, join) = (targets.iter_mut().rev())
            .find_map(|target| Some((target.locks, select(target)?)))
            .expect("the checker refuses a jump that has no target");
        self.unlock_from(locks);
        self.jump(join);
        self.frame.targets = targets;
        Diverged
    }

    fn leave_function(&mut self, value: Option<&Expr>) -> Flow<()> {
        let value = match value {
            Some(value) => self.expression(value)?,
            None => self.void(),
        };
        self.unlock_from(0);
        let mut exit = self.frame.exit.take().expect("only a body returns");
        self.jump_with(&mut exit, value);
        self.frame.exit = Some(exit);
        Err(Diverged)
    }

    fn locked(&mut self, container: LocalId, body: &[Stmt]) -> Flow<()> {
        let container = self.home(container);
        self.perform(Op::Lock, &[container]);
        self.frame.locks.push(container);
        let ended = self.block(body);
        self.frame.locks.pop();
        ended?;
        self.perform(Op::Unlock, &[container]);
        Ok(())
    }

    fn unlock_from(&mut self, first: usize) {
        for index in first..self.frame.locks.len() {
            self.perform(Op::Unlock, &[self.frame.locks[index]]);
        }
    }

    fn require(
        &mut self,
        kind: ConditionKind,
        test: &Expr,
        message: Option<&Expr>,
        mut end: Join,
    ) -> Flow<()> {
        let mut failed = end.sibling();
        let passed = self.test(test, &mut failed);
        self.finish(&mut end, passed);
        if self.resume(failed).is_ok() {
            self.mark_cold();
            if let Ok(message) = message.map(|it| self.expression(it)).transpose() {
                self.perform(Op::FailCondition(kind), message.as_slice());
                self.unreachable();
            }
        }
        self.resume(end)
    }
}
