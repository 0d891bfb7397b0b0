//! Local folding and control-flow clean-up.
//!
//! Lowering boxes, wraps and checks without looking at where a value comes from. Most of that
//! cancels out once calls are inlined and block parameters with a single source are gone.

use mosso_check::tree::Constant;

use super::substitution::Substitution;
use crate::analysis::Cfg;
use crate::{BlockId, Function, Op, Operands, Terminator, Type, ValueId};

/// A later round sees what a loop's back edge or a removed branch hid from the one before.
const MAX_ROUNDS: usize = 4;

pub(super) fn run(function: &mut Function) {
    for _ in 0..MAX_ROUNDS {
        let mut simplifier = Simplifier {
            substitution: Substitution::new(function),
            needs_another_round: false,
            function,
        };
        simplifier.sweep();
        if !simplifier.needs_another_round {
            break;
        }
    }
    merge_blocks(function);
}

struct Simplifier<'a> {
    function: &'a mut Function,
    substitution: Substitution,
    needs_another_round: bool,
}

enum Folded {
    Keep,
    Remove,
    Into(ValueId),
}

impl Simplifier<'_> {
    fn sweep(&mut self) {
        let cfg = Cfg::new(self.function);
        for &block in cfg.order() {
            self.remove_trivial_parameters(&cfg, block);
            let mut insts = std::mem::take(&mut self.function.block_mut(block).insts);
            insts.retain(|&value| {
                let operands = &mut self.function.inst_mut(value).operands;
                self.substitution.apply_to(operands);
                match self.fold(value) {
                    Folded::Keep => return true,
                    Folded::Remove => {}
                    Folded::Into(other) => self.substitution.replace(value, other),
                }
                false
            });
            self.function.block_mut(block).insts = insts;
            self.fold_terminator(block);
        }
        // An inner loop passes on what an outer one does not change, so it has to go first.
        for &block in cfg.order().iter().rev() {
            if cfg.is_loop_header(block) {
                self.needs_another_round |= self.remove_trivial_parameters(&cfg, block);
            }
        }
        self.substitution.apply(self.function);
    }

    /// Removes the parameters that only ever receive one value, and returns whether there were any.
    fn remove_trivial_parameters(&mut self, cfg: &Cfg, block: BlockId) -> bool {
        let sources = cfg.predecessors(block);
        let parameters = self.function.block(block).parameters.clone();
        let mut is_kept = Vec::with_capacity(parameters.len());
        for (position, &parameter) in parameters.iter().enumerate() {
            let mut arguments = sources
                .iter()
                .map(|&from| self.function.block(from).terminator.operands()[position])
                .map(|argument| self.substitution.resolve(argument))
                .filter(|&argument| argument != parameter);
            let only = arguments.next();
            let only = only.filter(|&first| arguments.all(|other| other == first));
            if let Some(only) = only {
                self.substitution.replace(parameter, only);
            }
            is_kept.push(only.is_none());
        }
        if !is_kept.contains(&false) {
            return false;
        }
        self.function.retain_parameters(block, sources, &is_kept);
        true
    }

    fn fold(&mut self, value: ValueId) -> Folded {
        let inst = self.function.inst(value);
        let Some(&operand) = inst.operands.first() else {
            return Folded::Keep;
        };
        let source = self.function.inst(operand);
        let inner = source.operands.first().copied();
        match (&inst.op, &source.op, inner) {
            (Op::Retype, ..) if source.ty.repr == inst.ty.repr => Folded::Into(operand),
            (Op::Retype, Op::Retype, Some(inner)) => {
                let (from, to) = (self.function.repr(inner), inst.ty.repr);
                // Two unrelated representations meet only in code that a failed test skips.
                if from != to && !from.is_tagged() && !to.is_tagged() {
                    return Folded::Keep;
                }
                self.function.inst_mut(value).operands[0] = inner;
                self.fold(value)
            }
            (Op::Unwrap, Op::Wrap, Some(inner)) => self.rewrite(value, Op::Retype, &[inner]),
            (Op::IsNil, Op::Retype, Some(inner)) if self.function.repr(inner).is_tagged() => {
                self.rewrite(value, Op::IsNil, &[inner])
            }
            (Op::IsNil, Op::Constant(Constant::Nil), _) => self.decide(value, true),
            (Op::IsNil, Op::Wrap | Op::Retype, _) => self.decide(value, false),
            (Op::Not, &Op::Constant(Constant::Bool(truth)), _) => self.decide(value, !truth),
            (Op::Not, Op::Not, Some(inner)) => Folded::Into(inner),
            (Op::AbortIf(_), Op::Constant(Constant::Bool(false)), _) => Folded::Remove,
            (Op::CheckPresent(_), ..) if is_present(self.function, operand) => Folded::Remove,
            (Op::CheckVacant, Op::Nothing | Op::Constant(Constant::Nil), _) => Folded::Remove,
            (Op::IsBig, ..) if source.facts.small_result => self.decide(value, false),
            (Op::AssumeSmall, ..) if source.facts.small_result => Folded::Into(operand),
            (Op::HasFunction(tested), Op::NewClosure(made), _) => {
                self.decide(value, tested == made)
            }
            (&Op::HasType(ty), Op::New | Op::NewArray, _) => self.decide(value, source.ty.id == ty),
            (Op::Move, Op::Constant(_), _) => Folded::Remove,
            (Op::Move, Op::Retype | Op::Wrap, Some(inner)) => {
                self.rewrite(value, Op::Move, &[inner])
            }
            _ => Folded::Keep,
        }
    }

    fn decide(&mut self, value: ValueId, truth: bool) -> Folded {
        self.function
            .turn_into_constant(value, Constant::Bool(truth));
        Folded::Keep
    }

    fn rewrite(&mut self, value: ValueId, op: Op, operands: &[ValueId]) -> Folded {
        let inst = self.function.inst_mut(value);
        inst.op = op;
        inst.operands = Operands::from_slice(operands);
        self.fold(value)
    }

    fn fold_terminator(&mut self, block: BlockId) {
        let mut terminator = self.function.block(block).terminator.clone();
        self.substitution.apply_to(terminator.operands_mut());
        while let Terminator::Branch {
            condition,
            then,
            otherwise,
        } = terminator
        {
            let condition = self.function.inst(condition);
            terminator = match condition.op {
                Op::Not => Terminator::Branch {
                    condition: condition.operands[0],
                    then: otherwise,
                    otherwise: then,
                },
                Op::Constant(Constant::Bool(truth)) => {
                    self.needs_another_round = true;
                    Terminator::Jump {
                        target: if truth { then } else { otherwise },
                        arguments: Operands::new(),
                    }
                }
                _ => break,
            };
        }
        self.function.block_mut(block).terminator = terminator;
    }
}

/// Whether the value cannot be nothing. Only variables that may be empty have the type `Any`.
fn is_present(function: &Function, value: ValueId) -> bool {
    function.ty(function.origin(value)) != Type::ANY
}

/// Appends each block that has one way in to the block that jumps to it.
fn merge_blocks(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut substitution = Substitution::new(function);
    for &block in cfg.order() {
        while let Terminator::Jump { target, arguments } = function.block(block).terminator.clone()
            && cfg.predecessors(target).len() == 1
        {
            let merged = function.block_mut(target);
            let terminator = std::mem::replace(&mut merged.terminator, Terminator::Unreachable);
            let insts = std::mem::take(&mut merged.insts);
            for (parameter, argument) in merged.parameters.drain(..).zip(arguments) {
                substitution.replace(parameter, argument);
            }
            function.block_mut(block).insts.extend(insts);
            function.block_mut(block).terminator = terminator;
        }
    }
    substitution.apply(function);
}
