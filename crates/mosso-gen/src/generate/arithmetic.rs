//! Operations on numbers.
//!
//! Operands are a mix of constants and values that the compiler cannot see. Masks, remainders,
//! shifts and comparisons with constants give it range facts to act on.

use num_bigint::BigInt;

use super::Generator;
use super::numbers::{Family, Number};
use super::profile::{Shape, when};
use super::types::Ty;

type Operation = fn(&mut Generator, Number, usize) -> String;

impl Generator {
    pub(super) fn arithmetic(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let Ty::Number(number) = *ty else {
            return None;
        };
        let is_integer = number.is_integer();
        let saturates = !number.saturating_functions().is_empty();
        let wraps = self.edition.has_wrapping_operators() && is_integer && number.bits.is_some();
        let operations: [(usize, Operation); 12] = [
            (7, |this, number, depth| this.checked(number, "+", depth)),
            (5, Self::difference),
            (5, |this, number, depth| this.checked(number, "*", depth)),
            (6, Self::division),
            (when(is_integer, 4), |this, number, depth| {
                let operator = this.choices.pick(&["&", "|", "^", "&"]);
                this.total(number, operator, depth)
            }),
            (when(is_integer, 3), Self::shift),
            (when(wraps, 2), |this, number, depth| {
                let operator = this.choices.pick(&["&+", "&-", "&*"]);
                this.total(number, operator, depth)
            }),
            (when(saturates, 3), Self::saturating),
            (when(number.is_signed(), 1), |this, number, depth| {
                format!("(-{})", this.receiver(&Ty::Number(number), depth))
            }),
            (4, Self::conversion),
            (when(number.bits.is_none(), 6), |this, number, depth| {
                let operand = this.expression(&Ty::Number(number), depth);
                this.excursion(number, &operand)
            }),
            (
                when(is_integer && self.profile.shape == Shape::Arithmetic, 6),
                Self::up_to_edge,
            ),
        ];
        Some(self.choices.weighted(&operations)(self, number, depth))
    }

    pub(super) fn comparison(&mut self, depth: usize) -> String {
        let number = self.number_type();
        let operator = self.choices.pick(&["<", "<=", ">", ">=", "==", "!="]);
        self.total(number, operator, depth)
    }

    /// An operation that may overflow.
    fn checked(&mut self, number: Number, operator: &str, depth: usize) -> String {
        self.binary(&Ty::Number(number), &[operator], depth)
    }

    /// An operation that cannot fail, and so can take any constant.
    fn total(&mut self, number: Number, operator: &str, depth: usize) -> String {
        let mut left = self.expression(&Ty::Number(number), depth);
        let mut right = self.bold_operand(number, depth);
        if self.choices.chance(20) {
            std::mem::swap(&mut left, &mut right);
        }
        format!("({left} {operator} {right})")
    }

    /// Confines a value to a few possibilities, and moves the last of them to or just past an edge.
    fn up_to_edge(&mut self, number: Number, _depth: usize) -> String {
        let operand = self.expression(&Ty::Number(number), 0);
        let literal = |value: i32| number.typed_literal(&value.into());
        let (confined, extreme) = match self.choices.below(4) {
            0 => (format!("({operand} & {})", literal(3)), 3),
            1 => (format!("({operand} % {})", literal(3)), 2),
            2 => (
                format!("(({operand} & {}) >> {})", literal(7), literal(1)),
                3,
            ),
            _ => (format!("(({operand} & {0}) | ({0} + {0}))", literal(1)), 3),
        };
        let reach = extreme - self.choices.pick(&[0, 1, 1]);
        let edge = self.edge(number);
        match self.choices.below(4) {
            0 => {
                let operator = self.choices.pick(&["<", "<=", "==", ">"]);
                format!(
                    "({confined} {operator} {} ? {} : {})",
                    literal(reach),
                    literal(1),
                    literal(0)
                )
            }
            1 => format!("({confined} * {})", number.typed_literal(&(edge / reach))),
            _ if edge > BigInt::ZERO => {
                format!("({confined} + {})", number.typed_literal(&(edge - reach)))
            }
            _ => format!("({} - {confined})", number.typed_literal(&(edge + reach))),
        }
    }

    /// Takes an `Int` or `UInt` past 63 bits once it is above a small bound, and usually back.
    ///
    /// With a loop's counter as the operand, compiled code meets its first big number after some
    /// iterations, in the middle of an expression.
    pub(super) fn excursion(&mut self, number: Number, operand: &str) -> String {
        let word = BigInt::from(1) << 62u32;
        let bound = self.choices.pick(&[2, 1, 3, 4, 8]);
        let (there, back, distance) = match self.choices.below(4) {
            0 | 1 => ("+", "-", word - bound),
            2 => ("*", "/", word / bound),
            _ => ("<<", ">>", BigInt::from(62 - bound.min(3))),
        };
        let distance = number.typed_literal(&distance);
        match self.choices.chance(25) {
            true => format!("({operand} {there} {distance})"),
            false => format!("(({operand} {there} {distance}) {back} {distance})"),
        }
    }

    /// Makes a big number out of an integer that is at hand, whatever else the code is doing.
    pub(super) fn excursion_statement(&mut self) -> Option<String> {
        let place = self.place_where(|_, it| matches!(it.ty, Ty::Number(it) if it.is_integer()))?;
        let operand = self.render(&place, 0);
        if place.ty == Ty::INT && place.is_assignable {
            let value = self.excursion(Number::INT, &format!("({operand} + 1)"));
            return Some(format!("{operand} = {value}"));
        }
        let value = self.excursion(Number::INT, &format!("Int({operand})"));
        Some(self.bind(&Ty::INT, &value))
    }

    fn bold_operand(&mut self, number: Number, depth: usize) -> String {
        if self.choices.chance(50) {
            number.typed_literal(&self.constant(number, 50))
        } else {
            self.expression(&Ty::Number(number), depth)
        }
    }

    fn difference(&mut self, number: Number, depth: usize) -> String {
        if number.family != Family::Unsigned || self.is_risky() {
            return self.checked(number, "-", depth);
        }
        let ty = Ty::Number(number);
        let (left, right) = (self.expression(&ty, 0), self.expression(&ty, 0));
        match self.choices.below(3) {
            0 => format!("({left} >= {right} ? {left} - {right} : {right} - {left})"),
            1 => format!("({left} > {right} ? {left} - {right} : {left})"),
            _ => format!(
                "({} + {left} - {right})",
                number.typed_literal(&(number.one() * 7))
            ),
        }
    }

    fn division(&mut self, number: Number, depth: usize) -> String {
        let ty = Ty::Number(number);
        let operator = self.choices.pick(&["/", "%"]);
        if self.is_risky() {
            return self.checked(number, operator, depth);
        }
        let dividend = self.expression(&ty, depth);
        let zero = number.typed_literal(&BigInt::ZERO);
        let divisor = if self.choices.chance(50) {
            let constant = Some(self.constant(number, 35)).filter(|it| *it != BigInt::ZERO);
            number.typed_literal(&constant.unwrap_or_else(|| number.one() * 8))
        } else {
            let divisor = self.expression(&ty, 0);
            let one = number.typed_literal(&number.one());
            format!("({divisor} == {zero} ? {one} : {divisor})")
        };
        format!("({dividend} {operator} {divisor})")
    }

    fn shift(&mut self, number: Number, depth: usize) -> String {
        let ty = Ty::Number(number);
        let operator = self.choices.pick(&[">>", "<<"]);
        let shifted = self.expression(&ty, depth);
        let width = number.bits.unwrap_or(64);
        let amount = if self.is_risky() {
            self.expression(&ty, 0)
        } else if self.choices.chance(30) {
            let mask = number.typed_literal(&BigInt::from(2 * width - 1));
            format!("({} & {mask})", self.expression(&ty, 0))
        } else {
            let amounts = [
                1,
                0,
                2,
                3,
                width / 2,
                width - 3,
                width - 2,
                width - 1,
                width,
            ];
            number.typed_literal(&BigInt::from(self.choices.pick(&amounts)))
        };
        format!("({shifted} {operator} {amount})")
    }

    fn saturating(&mut self, number: Number, depth: usize) -> String {
        let function = self.choices.pick(number.saturating_functions());
        let left = self.receiver(&Ty::Number(number), depth);
        format!("{left}.{function}({})", self.bold_operand(number, depth))
    }

    fn conversion(&mut self, number: Number, depth: usize) -> String {
        if self.choices.chance(30)
            && let Some(operand) = self.read(&Ty::Integer, depth)
        {
            return format!("{}({operand})", number.name);
        }
        let source = match self.number_where(|other| other != number) {
            Some(source) if self.choices.chance(85) => source,
            _ => self.choices.pick(&Number::all(self.edition)),
        };
        let operand = self.receiver(&Ty::Number(source), depth);
        let may_not_fit = source.never_overflows() && !number.never_overflows();
        if may_not_fit && !self.is_risky() && self.choices.chance(70) {
            let mask = source.clamp(BigInt::from(self.choices.pick(&[7, 127, 127, 255])));
            return format!(
                "{}({operand} & {})",
                number.name,
                source.typed_literal(&mask)
            );
        }
        format!("{}({operand})", number.name)
    }
}
