//! Replaces all uses of some values by others.

use crate::{Function, ValueId};

pub(super) struct Substitution {
    replacements: Vec<Option<ValueId>>,
}

impl Substitution {
    pub(super) fn new(function: &Function) -> Self {
        Self {
            replacements: vec![None; function.value_count()],
        }
    }

    pub(super) fn replace(&mut self, old: ValueId, new: ValueId) {
        if self.replacements.len() <= old.index() {
            self.replacements.resize(old.index() + 1, None);
        }
        self.replacements[old.index()] = Some(self.resolve(new));
    }

    pub(super) fn resolve(&self, mut value: ValueId) -> ValueId {
        while let Some(&Some(replacement)) = self.replacements.get(value.index()) {
            value = replacement;
        }
        value
    }

    pub(super) fn apply_to(&self, operands: &mut [ValueId]) {
        for operand in operands {
            *operand = self.resolve(*operand);
        }
    }

    pub(super) fn apply(&self, function: &mut Function) {
        for block in &mut function.blocks {
            for value in &block.insts {
                self.apply_to(&mut function.values[value.index()].operands);
            }
            self.apply_to(block.terminator.operands_mut());
        }
    }
}
