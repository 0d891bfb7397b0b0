//! Aborts, and the limits that lead to them.

use cranelift::prelude::types::I64;
use cranelift::prelude::{Block, InstBuilder, IntCC, Value};
use mosso_ir::Op;
use mosso_runtime::{Context, Fault, Frame};

use super::Translator;
use crate::boundary::{ABORTED, Cause, Failure, Helper};

/// The blocks that a function's aborts and resumptions go through, made on first use.
///
/// The fuel gets there through memory. As a parameter, it would tie all of its values in the
/// function to one register, and lose that in every loop.
#[derive(Default)]
pub(super) struct Exits {
    /// Takes a failure, and records the abort.
    fail: Option<Block>,
    /// Takes a resumption, and returns what comes of it.
    resume: Option<Block>,
    /// Returns, with the abort recorded.
    leave: Option<Block>,
}

impl Translator<'_> {
    pub(super) fn abort_if(&mut self, condition: Value, fault: Fault) {
        self.fail_if(condition, Cause::Fault(fault));
    }

    pub(super) fn abort_unless(&mut self, condition: Value, fault: Fault) {
        let is_zero = self.is_zero(condition);
        self.abort_if(is_zero, fault);
    }

    pub(super) fn fail_if(&mut self, condition: Value, cause: Cause) {
        let failing = self.new_cold_block();
        let next = self.fork(condition, failing);
        self.enter(failing);
        self.fail(cause);
        self.enter(next);
    }

    /// Ends the block with an abort at the current instruction.
    pub(super) fn fail(&mut self, cause: Cause) {
        let (frames, debt) = (self.frames(), self.debt.clone());
        let failure = Box::new(Failure {
            cause,
            debt,
            frames,
        });
        let address = self.address((&raw const *failure).expose_provenance());
        self.resources.failures.push(failure);
        // A callee that aborts has left the fuel there itself.
        if !matches!(cause, Cause::Callee) {
            let fuel = self.builder.use_var(self.fuel);
            self.store(self.context, Context::FUEL, fuel);
        }
        let block = self.exits.fail.unwrap_or_else(|| self.new_exit());
        self.exits.fail = Some(block);
        self.jump(block, &[address]);
    }

    pub(super) fn resume_block(&mut self) -> Block {
        let block = self.exits.resume.unwrap_or_else(|| self.new_exit());
        *self.exits.resume.insert(block)
    }

    fn new_exit(&mut self) -> Block {
        let block = self.new_cold_block();
        self.builder.append_block_param(block, I64);
        block
    }

    /// The block that returns once an abort has been recorded.
    pub(super) fn leave_block(&mut self) -> Block {
        self.exits.leave.unwrap_or_else(|| {
            let block = self.new_cold_block();
            *self.exits.leave.insert(block)
        })
    }

    pub(super) fn fill_exits(&mut self) {
        if let Some(block) = self.exits.resume {
            self.enter(block);
            let parameters = self.builder.block_params(block);
            self.call_resumption(parameters[0]);
        }
        if let Some(block) = self.exits.fail {
            self.enter(block);
            let parameters = self.builder.block_params(block);
            self.call_helper(Helper::Fail, &[self.context, parameters[0]]);
            let leave = self.leave_block();
            self.jump(leave, &[]);
        }
        if let Some(block) = self.exits.leave {
            self.enter(block);
            let aborted = self.int(ABORTED);
            let results = vec![aborted; 1 + self.function.result.repr.word_count()];
            self.ins().return_(&results);
        }
    }

    /// The activations that the current instruction is in, innermost first.
    pub(super) fn frames(&self) -> Box<[Frame]> {
        let site = self.current.map(|value| self.function.inst(value).site);
        let sites = std::iter::successors(site, |&site| self.function.site(site).caller);
        let sites = sites.map(|site| self.function.site(site));
        sites
            .map(|site| Frame {
                function: site.function,
                span: site.span,
            })
            .collect()
    }

    pub(super) fn check_depth(&mut self) {
        let site = *self.function.site(self.inst().site);
        let is_too_deep = self.test(IntCC::UnsignedLessThan, self.depth_left, site.depth.into());
        self.abort_if(is_too_deep, Fault::CallDepth);
        if site.caller.is_none() && self.calls_natively() {
            let pointer = self.ins().get_stack_pointer(I64);
            let limit = self.load(self.context, Context::STACK_LIMIT);
            let is_exhausted = self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
            self.abort_if(is_exhausted, Fault::StackLimit);
        }
    }

    /// The call depth that is left for what the current instruction calls.
    pub(super) fn depth_left_here(&mut self) -> Value {
        let (depth_left, depth) = (self.depth_left, self.function.site(self.inst().site).depth);
        self.add_constant(depth_left, -i64::from(depth))
    }

    /// Any other way into a function passes through Rust, which looks at the stack itself.
    fn calls_natively(&self) -> bool {
        self.function
            .insts()
            .any(|inst| matches!(inst.op, Op::Call { .. } | Op::CallValue(_)))
    }
}
