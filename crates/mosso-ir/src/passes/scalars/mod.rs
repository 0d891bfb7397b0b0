//! Keeps the contents of new composites, cells and short arrays in registers.
//!
//! An object stays *virtual* up to the first use on each path that needs a pointer to it. It is made
//! there, with the contents that it has by then, and on the other paths it is never made. An object
//! that is needed where a path that has made it meets one that has not is left as it is.

mod parameters;
mod plan;

use mosso_types::Types;
use rustc_hash::{FxHashMap, FxHashSet};

use super::substitution::Substitution;
use crate::analysis::Cfg;
use crate::{BlockId, Function, Op, Terminator, ValueId};
use plan::{Budget, Edit, Life, Use};

/// An object that another one holds gets its turn in the round after that one.
const MAX_ROUNDS: usize = 6;
const MAX_ELEMENTS: usize = 16;

pub(super) fn run(types: &Types, function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut budget = Budget::new(function);
    for _ in 0..MAX_ROUNDS {
        let lives = find_lives(types, function, &cfg);
        if lives.is_empty() {
            break;
        }
        let mut rewriter = Rewriter::new(function);
        for life in lives {
            if !rewriter.handed_on.contains(&life.object)
                && let Some(edits) = plan::plan(rewriter.function, &cfg, &life, &mut budget)
            {
                edits.into_iter().for_each(|edit| rewriter.apply(edit));
            }
        }
        if !rewriter.finish(&cfg) && !parameters::split(types, function, &cfg) {
            break;
        }
    }
}

fn is_candidate(types: &Types, function: &Function, value: ValueId) -> bool {
    let inst = function.inst(value);
    match inst.op {
        Op::New | Op::NewCell => true,
        // An array of resources becomes their parent.
        Op::NewArray => inst.operands.len() <= MAX_ELEMENTS && !types.is_resource(inst.ty.id),
        _ => false,
    }
}

fn find_lives(types: &Types, function: &Function, cfg: &Cfg) -> Vec<Life> {
    let mut lives: Vec<Life> = Vec::new();
    let mut life_of: Vec<Option<usize>> = vec![None; function.value_count()];
    for &block in cfg.order() {
        let insts = &function.block(block).insts;
        let uses = insts.iter().map(|&user| Use::Inst(user));
        for used in uses.chain([Use::Terminator(block)]) {
            for operand in used.operands(function) {
                if let Some(index) = life_of[operand.index()]
                    && lives[index].uses.last() != Some(&(block, used))
                {
                    lives[index].uses.push((block, used));
                }
            }
            if let Use::Inst(object) = used
                && is_candidate(types, function, object)
            {
                life_of[object.index()] = Some(lives.len());
                lives.push(Life {
                    object,
                    block,
                    uses: Vec::new(),
                });
            }
        }
    }
    lives
}

/// Carries out the plans of one round.
struct Rewriter<'a> {
    function: &'a mut Function,
    removed: FxHashSet<ValueId>,
    /// The instructions that go in front of each use.
    inserted: FxHashMap<Use, Vec<ValueId>>,
    /// The values that have new uses, which their lives do not list.
    handed_on: FxHashSet<ValueId>,
    substitution: Substitution,
}

impl<'a> Rewriter<'a> {
    fn new(function: &'a mut Function) -> Self {
        Self {
            removed: FxHashSet::default(),
            inserted: FxHashMap::default(),
            handed_on: FxHashSet::default(),
            substitution: Substitution::new(function),
            function,
        }
    }

    fn apply(&mut self, edit: Edit) {
        let function = &mut *self.function;
        match edit {
            Edit::Remove(value) => {
                self.handed_on.extend(&function.inst(value).operands);
                self.removed.insert(value);
            }
            Edit::Replace { value, op } => {
                let inst = function.inst_mut(value);
                inst.op = op;
                inst.operands.clear();
            }
            Edit::Forward { load, held } => {
                function.forward_load(load, held);
                if function.repr(load) == function.repr(held) {
                    self.substitution.replace(load, held);
                }
            }
            Edit::Insert { before, inst } => self.inserted.entry(before).or_default().push(inst),
            Edit::Rename { used, old, new } => {
                let operands = match used {
                    Use::Inst(user) => &mut function.inst_mut(user).operands[..],
                    Use::Terminator(block) => function.block_mut(block).terminator.operands_mut(),
                };
                for operand in operands.iter_mut().filter(|operand| **operand == old) {
                    *operand = new;
                }
            }
            Edit::AddParameter { block, parameter } => {
                function.block_mut(block).parameters.push(parameter);
            }
            Edit::AddArgument { from, argument } => add_argument(function, from, argument),
        }
    }

    /// Returns whether anything has changed.
    fn finish(mut self, cfg: &Cfg) -> bool {
        if self.removed.is_empty() {
            return false;
        }
        for &block in cfg.order() {
            let mut insts = Vec::new();
            for &value in &self.function.block(block).insts {
                insts.extend(self.inserted.remove(&Use::Inst(value)).unwrap_or_default());
                if !self.removed.contains(&value) {
                    insts.push(value);
                }
            }
            let at_end = self.inserted.remove(&Use::Terminator(block));
            insts.extend(at_end.unwrap_or_default());
            self.function.block_mut(block).insts = insts;
        }
        self.substitution.apply(self.function);
        true
    }
}

fn add_argument(function: &mut Function, from: BlockId, argument: ValueId) {
    let Terminator::Jump { arguments, .. } = &mut function.block_mut(from).terminator else {
        unreachable!("no edge is critical");
    };
    arguments.push(argument);
}
