//! Metering.
//!
//! Charges are run up as a *debt*, which is paid in one step where paths meet and before anything
//! that could be seen after an abort. Each way out in between pays it first, so an execution that
//! has run out meanwhile still ends at the very charge that it could not afford.

use cranelift::prelude::{InstBuilder, Value};
use mosso_ir::{Op, ValueId};
use mosso_runtime::Fault;

use super::{Detail, Translator};
use crate::boundary::{Cause, Debt};

/// Each way out keeps a list of them.
const MAX_UNPAID_CHARGES: usize = 12;

impl Translator<'_> {
    pub(super) fn charge(&mut self, units: u32) {
        self.debt.add(units, self.frames().into());
        let may_wait = self.environment.detail == Detail::Inline
            && !self.environment.world.outlives_aborts
            && self.debt.charge_count() < MAX_UNPAID_CHARGES;
        if !may_wait {
            self.pay_debt();
        }
    }

    /// Charges what has been computed at run time.
    pub(super) fn charge_price(&mut self, price: Value) {
        let fuel = self.fuel_left();
        let is_spent = self.subtract_fuel(fuel, price);
        self.abort_if(is_spent, Fault::ComputationLimit);
    }

    /// For an instruction before which the debt is paid.
    pub(super) fn fuel_left(&mut self) -> Value {
        assert_eq!(self.debt.charge_count(), 0, "the fuel is not up to date");
        self.builder.use_var(self.fuel)
    }

    pub(super) fn pay_debt(&mut self) {
        if self.debt.charge_count() == 0 {
            return;
        }
        // A chain of sums would be folded into address arithmetic, which takes more registers.
        let (fuel, total) = (self.builder.use_var(self.fuel), self.int(self.debt.total()));
        let is_spent = self.subtract_fuel(fuel, total);
        self.fail_if(is_spent, Cause::Overdrawn);
        self.debt = Debt::default();
    }

    /// Whether the instruction changes nothing but the heap, which an abort drops, and its inline
    /// code needs no fuel.
    pub(super) fn may_run_in_debt(&self, value: ValueId) -> bool {
        match self.function.inst(value).op {
            Op::Charge(_)
            | Op::Resume(_)
            | Op::CheckDepth
            | Op::AbortIf(_)
            | Op::CheckPresent(_)
            | Op::CheckVacant
            | Op::CheckGeneration(_)
            | Op::CheckAlive(_)
            | Op::CheckReference
            | Op::FailCondition(_)
            | Op::Arithmetic(..)
            | Op::Negate
            | Op::ConvertNumber
            | Op::Compare(_)
            | Op::Global(_)
            | Op::Contract(_)
            | Op::Dereference
            | Op::Load(..)
            | Op::Initialize { .. }
            | Op::Store { .. }
            | Op::GetElement(_)
            | Op::SetElement(_)
            | Op::StoreElement(_)
            | Op::Append(_)
            | Op::GetEntry(_)
            | Op::Move
            | Op::Retain
            | Op::Release => true,
            _ => self.function.is_free_of_charge(value),
        }
    }

    /// Returns whether the fuel has run out.
    fn subtract_fuel(&mut self, fuel: Value, units: Value) -> Value {
        let left = self.ins().isub(fuel, units);
        self.builder.def_var(self.fuel, left);
        self.is_negative(left)
    }
}
