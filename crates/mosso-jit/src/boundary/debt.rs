//! The charges that generated code has passed without taking them from its fuel.

use std::sync::Arc;

use mosso_runtime::{Context, Fault, Frame};

use super::failure;

#[derive(Clone, Default)]
pub(crate) struct Debt {
    /// In order, each with the activations that it is in.
    charges: Vec<(u32, Arc<[Frame]>)>,
    total: i64,
}

impl Debt {
    pub(crate) fn add(&mut self, units: u32, frames: Arc<[Frame]>) {
        self.charges.push((units, frames));
        self.total += i64::from(units);
    }

    pub(crate) fn charge_count(&self) -> usize {
        self.charges.len()
    }

    pub(crate) fn total(&self) -> i64 {
        self.total
    }

    /// Gives the context what is left of `fuel`, and returns whether that was enough. If not, the
    /// abort of the first charge that fails is pending.
    #[inline]
    pub(super) fn pay(&self, cx: &mut Context<'_>, fuel: i64) -> bool {
        cx.set_fuel(fuel - self.total);
        let is_enough = self.total == 0 || fuel >= self.total;
        if !is_enough {
            self.fail(fuel);
        }
        is_enough
    }

    #[cold]
    fn fail(&self, mut fuel: i64) {
        let failing = self.charges.iter().find(|&&(units, _)| {
            fuel -= i64::from(units);
            fuel < 0
        });
        let frames = failing.map_or(&[][..], |(_, frames)| frames);
        failure::set_pending(Fault::ComputationLimit.into(), frames);
    }
}
