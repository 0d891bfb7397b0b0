//! Running statements.

use mosso_check::tree::{ConditionKind, Expr, LocalId, Loop, Stmt, StmtKind, SwitchArm};
use mosso_runtime::{Abort, Value, ops};
use mosso_syntax::Span;

use crate::activation::Activation;
use crate::{LoopOutcome, LoopState};

/// Where control goes after a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    Next,
    Break,
    Continue,
    /// The value is in [`Activation::result`].
    Return,
}

impl Activation<'_, '_> {
    #[inline]
    pub(crate) fn block(&mut self, block: &[Stmt]) -> Result<Flow, Abort> {
        for statement in block {
            let flow = self.statement(statement)?;
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, statement: &Stmt) -> Result<Flow, Abort> {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Let { local, value } => {
                let value = self.evaluate(value)?;
                self.declare(*local, value);
            }
            StmtKind::Assign { place, value } => self.assign(place, value, span)?,
            StmtKind::Swap { left, right } => self.swap(left, right, span)?,
            StmtKind::Expr(expr) => drop(self.evaluate(expr)?),
            StmtKind::Block(block) => return self.block(block),
            StmtKind::If { arms, otherwise } => return self.choose(arms, otherwise),
            StmtKind::Switch { arms, otherwise } => {
                let flow = self.choose(arms, otherwise.as_deref().unwrap_or_default())?;
                return Ok(if flow == Flow::Break {
                    Flow::Next
                } else {
                    flow
                });
            }
            StmtKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => {
                let is_some = self.declare_if_some(*local, value)?;
                return self.block(if is_some { then } else { otherwise });
            }
            StmtKind::Loop(repetition) => return self.repeat(repetition, span),
            StmtKind::Locked { container, body } => return self.locked(*container, body, span),
            StmtKind::Break => return Ok(Flow::Break),
            StmtKind::Continue => return Ok(Flow::Continue),
            StmtKind::Return(value) => {
                if let Some(value) = value {
                    self.result = self.evaluate(value)?;
                }
                return Ok(Flow::Return);
            }
            StmtKind::Require {
                kind,
                test,
                message,
            } => self.require(*kind, test, message.as_deref(), span)?,
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn choose(&mut self, arms: &[SwitchArm], otherwise: &[Stmt]) -> Result<Flow, Abort> {
        for arm in arms {
            if self.test(&arm.test)? {
                return self.block(&arm.body);
            }
        }
        self.block(otherwise)
    }

    #[inline(never)]
    fn repeat(&mut self, repetition: &Loop, span: Span) -> Result<Flow, Abort> {
        loop {
            match self.offer(repetition)? {
                LoopOutcome::Declined => {}
                LoopOutcome::Finished => return Ok(Flow::Next),
                LoopOutcome::Returned(value) => {
                    self.result = value;
                    return Ok(Flow::Return);
                }
            }
            if !self.test(&repetition.test)? {
                return Ok(Flow::Next);
            }
            self.charge(span, repetition.weight.into())?;
            match self.block(&repetition.body)? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => return Ok(Flow::Next),
                Flow::Return => return Ok(Flow::Return),
            }
        }
    }

    #[inline]
    fn offer(&mut self, repetition: &Loop) -> Result<LoopOutcome, Abort> {
        let Some(hook) = self.hook else {
            return Ok(LoopOutcome::Declined);
        };
        self.iterations += 1;
        if self.iterations < hook.iterations_per_offer() {
            return Ok(LoopOutcome::Declined);
        }
        let state = LoopState {
            function: self.id,
            id: repetition.id,
            locals: self.locals,
            generation: self.generation,
        };
        let outcome = hook.offer(self.cx, state)?;
        // After a loop that was taken over, an enclosing one is offered at once.
        if matches!(outcome, LoopOutcome::Declined) {
            self.iterations = 0;
        }
        Ok(outcome)
    }

    #[inline(never)]
    fn locked(&mut self, container: LocalId, body: &[Stmt], span: Span) -> Result<Flow, Abort> {
        let container = self.local(container);
        self.at(span, ops::lock(&container))?;
        let flow = self.block(body);
        ops::unlock(&container);
        flow
    }

    #[inline(never)]
    fn require(
        &mut self,
        kind: ConditionKind,
        test: &Expr,
        message: Option<&Expr>,
        span: Span,
    ) -> Result<(), Abort> {
        if self.test(test)? {
            return Ok(());
        }
        let message = message.map(|it| self.evaluate(it)).transpose()?;
        let text = message.as_ref().and_then(Value::as_text);
        let abort = Abort::condition(kind, text.as_ref().map(|text| text.as_str()));
        Err(self.abort(span, abort))
    }
}
