//! `InclusiveRange`. Its checks are made apart from its object, so that a loop over a range that
//! was made in sight needs only the three numbers.

use mosso_check::tree::{Comparison, Constant};
use mosso_types::{Builtin, NumberType};

use super::join::Join;
use super::{Flow, Lowerer};
use crate::{Op, Repr, Type, ValueId};

impl Lowerer<'_> {
    /// The start, end or step of a range that was made in sight.
    pub(super) fn range_part(&self, builtin: Builtin, arguments: &[ValueId]) -> Option<ValueId> {
        let parts = [Builtin::RangeStart, Builtin::RangeEnd, Builtin::RangeStep];
        let position = parts.iter().position(|&part| part == builtin)?;
        let made = self.function.inst(self.function.origin(arguments[0]));
        (made.op == Op::NewRange).then(|| made.operands[position])
    }

    /// The type of a new range's numbers, if they have one that takes one register.
    pub(super) fn range_numbers(&self, arguments: &[ValueId]) -> Option<NumberType> {
        let ty = self.function.ty(arguments[0]);
        let is_plain = matches!(ty.repr, Repr::Word | Repr::Int)
            && arguments.iter().all(|&it| self.function.ty(it) == ty);
        ty.number().filter(|_| is_plain && self.optimize)
    }

    /// `refusal` is the built-in, which is left only the arguments that it aborts on.
    pub(super) fn new_range(
        &mut self,
        number: NumberType,
        refusal: Op,
        arguments: &[ValueId],
        ty: Type,
    ) -> Flow<ValueId> {
        let (start, end) = (arguments[0], arguments[1]);
        let mut valid = self.join(Vec::new()).with_value(self.function.ty(start));
        let mut invalid = valid.sibling();
        let mut descends = valid.sibling();
        if let Some(&step) = arguments.get(2) {
            let zero = self.number_like(start, 0);
            self.branch_on(Comparison::Greater, [step, zero], &mut descends);
            self.branch_on(Comparison::LessOrEqual, [start, end], &mut invalid);
            self.jump_with(&mut valid, step);
            self.resume(descends)?;
            self.branch_on(Comparison::Less, [step, zero], &mut invalid);
            self.branch_on(Comparison::GreaterOrEqual, [start, end], &mut invalid);
            self.jump_with(&mut valid, step);
        } else {
            self.branch_on(Comparison::LessOrEqual, [start, end], &mut descends);
            let up = self.number_like(start, 1);
            self.jump_with(&mut valid, up);
            self.resume(descends)?;
            if number.is_signed() {
                let down = self.number_like(start, -1);
                self.jump_with(&mut valid, down);
            } else {
                self.jump(&mut invalid);
            }
        }
        if self.resume(invalid).is_ok() {
            self.emit(refusal, arguments, ty);
            self.unreachable();
        }
        let step = self.resume_with_value(valid)?;
        Ok(self.emit(Op::NewRange, &[start, end, step], ty))
    }

    fn branch_on(&mut self, comparison: Comparison, operands: [ValueId; 2], otherwise: &mut Join) {
        let holds = self.emit(Op::Compare(comparison), &operands, Type::BOOL);
        self.branch(holds, otherwise);
    }

    fn number_like(&mut self, other: ValueId, number: i8) -> ValueId {
        self.constant(Constant::Number(number.into()), self.function.ty(other))
    }
}
