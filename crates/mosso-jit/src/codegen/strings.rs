//! Strings.

use cranelift::prelude::Value;
use mosso_ir::{Inst, Repr};
use mosso_runtime::Context;
use mosso_runtime::value::layout::{self, flag};

use super::Translator;
use crate::boundary::{Cause, Helper};

impl Translator<'_> {
    pub(super) fn string_length(&mut self, inst: &Inst) -> Value {
        let text = self.word(inst.operands[0]);
        let is_plain = self.has_flags(text, flag::PLAIN);
        self.bail_unless(is_plain);
        let length = self.load(text, layout::TEXT_LEN);
        self.tag_int(length)
    }

    /// The runtime extends the first string in place if it gets the only count of it.
    pub(super) fn concat(&mut self, inst: &Inst) -> Value {
        let [left, right] = [0, 1].map(|position| self.word(inst.operands[position]));
        if !inst.facts.releases[0] {
            self.retain_unless_immortal(left);
        }
        let fuel = self.fuel_left();
        self.store(self.context, Context::FUEL, fuel);
        let joined = self.call_helper(Helper::Concat, &[self.context, left, right])[0];
        let has_aborted = self.is_zero(joined);
        self.fail_if(has_aborted, Cause::Callee);
        let fuel = self.load(self.context, Context::FUEL);
        self.builder.def_var(self.fuel, fuel);
        if inst.facts.releases[1] {
            self.release(inst.operands[1]);
        }
        joined
    }

    pub(super) fn integer_to_string(&mut self, inst: &Inst) -> Option<Value> {
        let number = inst.operands[0];
        self.function
            .ty(number)
            .number()
            .filter(|number| number.is_integer())?;
        match self.repr(number) {
            Repr::Word => {}
            Repr::Int => self.bail_unless_small(&[number], inst.facts.small_operands),
            _ => return None,
        }
        let tagged = self.tagged(number);
        Some(self.call_helper(Helper::WordToString, &tagged)[0])
    }
}
