//! Named constants, which a compiler works out by itself.

use super::Generator;
use super::numbers::Number;
use super::scope::Binding;
use super::types::Ty;

impl Generator {
    /// Declares a few numbers, each of which may be made from the one before.
    pub(super) fn named_constants(&mut self, bindings: &[Binding]) -> String {
        let mut lines = Vec::new();
        let mut last: Option<(String, Number)> = None;
        for _ in 0..self.choices.between(1, 3) {
            let number = self.integer_type();
            let mut value = match last.filter(|_| self.choices.chance(60)) {
                Some((name, own)) if own == number => name,
                Some((name, _)) if number.never_overflows() || self.is_risky() => {
                    format!("{}({name})", number.name)
                }
                _ => number.typed_literal(&self.cautious_constant(number)),
            };
            if self.choices.chance(60) {
                value = format!("{value} {}", self.constant_operation(number));
            }
            let binding = self.choices.pick(bindings);
            let name = self.declare(&Ty::Number(number), binding);
            let keyword = if binding == Binding::Var {
                "var"
            } else {
                "let"
            };
            lines.push(format!("{keyword} {name}: {} = {value}", number.name));
            last = Some((name, number));
        }
        lines.join("\n")
    }

    fn constant_operation(&mut self, number: Number) -> String {
        let operators: &[&str] = match number.never_overflows() || self.is_risky() {
            true => &["+", "-", "*", "/", "<<"],
            false => &["+", "/"],
        };
        let operator = self.choices.pick(operators);
        let operand = match operator {
            "/" | "<<" => self.choices.pick(&[1, 2, 3, 7]).into(),
            _ => self.cautious_constant(number),
        };
        format!("{operator} {}", number.typed_literal(&operand))
    }
}
