//! The general way: handing one instruction to the runtime.

use std::mem::offset_of;

use cranelift::prelude::{Block, Value};
use mosso_ir::{BlockId, Provenance, Repr};

use super::machine::WORD;
use super::{Translator, Words};
use crate::boundary::{Cause, Helper, Operation, Request};
use crate::form::Form;
use crate::operation;

pub(super) const OPERANDS: i32 = size_of::<Request>() as i32;
pub(super) const FUEL: i32 = offset_of!(Request, fuel) as i32;

pub(super) struct Bailout {
    block: Block,
    /// Whether the instruction may succeed after bailing, so that the two ways must meet.
    may_succeed: bool,
}

#[derive(Clone, Copy)]
enum Registers {
    Clobbered,
    Preserved,
}

impl Translator<'_> {
    pub(super) fn bail_if(&mut self, condition: Value) {
        self.bail(condition).may_succeed = true;
    }

    pub(super) fn bail_unless(&mut self, condition: Value) {
        let is_zero = self.is_zero(condition);
        self.bail_if(is_zero);
    }

    /// Bails where the instruction is certain to abort, and leaves the error to the runtime.
    pub(super) fn bail_to_abort_if(&mut self, condition: Value) {
        self.bail(condition);
    }

    fn bail(&mut self, condition: Value) -> &mut Bailout {
        let bailout = self.bailout.take().unwrap_or_else(|| Bailout {
            block: self.new_cold_block(),
            may_succeed: false,
        });
        self.leave_for(condition, bailout.block);
        self.bailout.insert(bailout)
    }

    /// Adds what the current instruction's inline code leaves to a request, and yields its result.
    pub(super) fn complete(&mut self, inline: Option<Words>) -> Words {
        let Some(words) = inline else {
            debug_assert!(
                self.bailout.is_none(),
                "inline code was begun and not finished"
            );
            return self.request(Registers::Clobbered);
        };
        match self.bailout.take() {
            None => words,
            Some(Bailout {
                block,
                may_succeed: true,
            }) => self.rejoin(&words, |this| {
                this.in_cold_block(block, |this| this.request(Registers::Preserved))
            }),
            Some(Bailout { block, .. }) => {
                let next = self.new_block();
                self.jump(next, &[]);
                self.in_cold_block(block, |this| {
                    this.request(Registers::Clobbered);
                    this.fail(Cause::Unreachable);
                });
                self.enter(next);
                words
            }
        }
    }

    /// As [`Self::complete`], for a condition: each way ends in its own branch.
    pub(super) fn complete_with_branch(&mut self, inline: Value, targets: [BlockId; 2]) {
        self.branch(inline, targets);
        if let Some(bailout) = self.bailout.take() {
            self.in_cold_block(bailout.block, |this| {
                let condition = this.request(Registers::Preserved)[0];
                this.branch(condition, targets);
            });
        }
    }

    fn request(&mut self, registers: Registers) -> Words {
        self.refresh_constants(&self.inst().operands);
        let operands = self.inst().operands.iter();
        let operands: Vec<Value> = operands.flat_map(|&operand| self.tagged(operand)).collect();
        let buffer = self.request_buffer(operands.len());
        let operation = Box::new(self.operation());
        let address = self.address((&raw const *operation).expose_provenance());
        self.resources.operations.push(operation);
        let (fuel, depth_left) = (self.builder.use_var(self.fuel), self.depth_left_here());
        self.store_request_head(buffer, address, depth_left);
        self.store(buffer, FUEL, fuel);
        self.store_words(buffer, OPERANDS, &operands);

        match registers {
            Registers::Clobbered => drop(self.call_helper(Helper::Serve, &[self.context, buffer])),
            Registers::Preserved => self.call_preserving(Helper::Serve, &[self.context, buffer]),
        }

        let fuel = self.load(buffer, FUEL);
        let has_aborted = self.is_negative(fuel);
        let leave = self.leave_block();
        self.leave_for(has_aborted, leave);
        // Leaving the fuel where it is spares the usual way a merge.
        if !self
            .function
            .is_free_of_charge(self.current.expect("there is an instruction"))
        {
            self.builder.def_var(self.fuel, fuel);
        }
        self.load_words(buffer, OPERANDS, self.inst().ty.repr.word_count())
    }

    pub(super) fn request_buffer(&mut self, operand_words: usize) -> Value {
        let words = operand_words.max(Request::RESULT_WORDS);
        self.buffer(size_of::<Request>() + words * WORD as usize)
    }

    pub(super) fn store_request_head(&mut self, buffer: Value, subject: Value, depth_left: Value) {
        self.store(buffer, offset_of!(Request, subject) as i32, subject);
        self.store(buffer, offset_of!(Request, depth_left) as i32, depth_left);
    }

    fn operation(&self) -> Operation {
        let (value, inst) = (self.current.expect("there is an instruction"), self.inst());
        // A wide number has just been boxed for the occasion.
        let is_given = |(position, &operand)| {
            self.function.consumes(value, position)
                || inst.facts.releases.get(position) == Some(&true)
                || matches!(self.repr(operand), Repr::Wide(_))
        };
        let wraps = self.types.strip_optionals(inst.ty.id).1;
        Operation {
            op: inst.op.clone(),
            is_given: inst.operands.iter().enumerate().map(is_given).collect(),
            result_type: inst.ty.id,
            result_form: Form::of(inst.ty),
            result_wraps: if operation::needs_widening(&inst.op) {
                wraps
            } else {
                0
            },
            gives_result: self.function.provenance(value) == Provenance::New,
            frames: self.frames(),
            debt: self.debt.clone(),
        }
    }
}
