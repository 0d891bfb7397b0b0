//! Entering a function in the middle.
//!
//! Code that has assumed the usual case goes on in the general version of its function when it
//! meets another. That version is the function as it was before the assumption, made to start at
//! the point in question, with the values that are still needed there as its parameters.

use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Liveness};
use crate::{BlockId, Function, Op, Terminator, ValueId};

/// The place before an instruction, or before the terminator, in a function's general version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    block: BlockId,
    position: u32,
}

impl Point {
    pub(crate) fn new(block: BlockId, position: usize) -> Self {
        Self {
            block,
            position: position as u32,
        }
    }
}

/// The values that have to be handed over. Constants are made again instead.
pub(crate) struct Needed(Liveness);

fn unless_constant(function: &Function, value: ValueId) -> Option<ValueId> {
    (!function.inst(value).op.is_constant()).then_some(value)
}

impl Needed {
    pub(crate) fn new(function: &Function, cfg: &Cfg) -> Self {
        Self(Liveness::new(function, cfg, |value| {
            unless_constant(function, value)
        }))
    }

    /// Sorted.
    pub(crate) fn at(&self, function: &Function, point: Point) -> Vec<ValueId> {
        let block = function.block(point.block);
        let rest = &block.insts[point.position as usize..];
        let operands = rest
            .iter()
            .flat_map(|&value| &function.inst(value).operands);
        let used = operands.chain(block.terminator.operands());
        let mut needed = self.0.live_out(function, point.block);
        needed.extend(used.filter_map(|&value| unless_constant(function, value)));
        needed.sort_unstable();
        needed.dedup();
        let mut defined = rest.to_vec();
        defined.sort_unstable();
        needed.retain(|value| defined.binary_search(value).is_err());
        needed
    }
}

/// The function from `start` on.
///
/// The start may be inside a loop, so that a value can come from either a parameter or its own
/// instruction. Each block therefore takes as parameters all that it needs.
pub(crate) fn entered_at(general: &Function, start: Point) -> Function {
    let needed = Needed::new(general, &Cfg::new(general));
    let mut copier = Copier {
        general,
        needed: &needed,
        function: Function::new(general.unit, general.result),
        copies: FxHashMap::default(),
        pending: Vec::new(),
    };
    copier.function.sites.clone_from(&general.sites);
    copier.function.is_resumed = true;
    copier.copy(Function::ENTRY, start, &needed.at(general, start));
    while let Some((copy, original)) = copier.pending.pop() {
        copier.copy(copy, Point::new(original, 0), &copier.inputs(original));
    }
    copier.function
}

struct Copier<'a> {
    general: &'a Function,
    needed: &'a Needed,
    function: Function,
    copies: FxHashMap<BlockId, BlockId>,
    /// The copies that are yet to be filled, with their originals.
    pending: Vec<(BlockId, BlockId)>,
}

/// The copy of each value within one block.
type Names = FxHashMap<ValueId, ValueId>;

impl Copier<'_> {
    fn inputs(&self, block: BlockId) -> Vec<ValueId> {
        [
            &self.general.block(block).parameters,
            self.needed.0.live_in(block),
        ]
        .concat()
    }

    fn copy(&mut self, copy: BlockId, start: Point, inputs: &[ValueId]) {
        let mut names = Names::default();
        for &input in inputs {
            let inst = self.general.inst(input);
            let parameter = self
                .function
                .add_inst(Op::Parameter, &[], inst.ty, inst.site);
            self.function.block_mut(copy).parameters.push(parameter);
            names.insert(input, parameter);
        }
        let original = self.general.block(start.block);
        for &value in &original.insts[start.position as usize..] {
            self.copy_inst(copy, value, &mut names);
        }
        self.function.block_mut(copy).terminator = match original.terminator {
            Terminator::Jump {
                target,
                ref arguments,
            } => self.jump(copy, target, arguments, &mut names),
            Terminator::Branch {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.name(copy, condition, &mut names);
                let [then, otherwise] = [then, otherwise].map(|target| {
                    let edge = self.function.add_block();
                    self.function.block_mut(edge).terminator =
                        self.jump(copy, target, &[], &mut names);
                    edge
                });
                Terminator::Branch {
                    condition,
                    then,
                    otherwise,
                }
            }
            Terminator::Return(result) => Terminator::Return(self.name(copy, result, &mut names)),
            Terminator::Unreachable => Terminator::Unreachable,
        };
    }

    fn jump(
        &mut self,
        from: BlockId,
        target: BlockId,
        arguments: &[ValueId],
        names: &mut Names,
    ) -> Terminator {
        let passed = arguments.iter().chain(self.needed.0.live_in(target));
        let arguments = passed.map(|&value| self.name(from, value, names)).collect();
        let target = *self.copies.entry(target).or_insert_with(|| {
            let copy = self.function.add_block();
            self.function.block_mut(copy).is_cold = self.general.block(target).is_cold;
            self.pending.push((copy, target));
            copy
        });
        Terminator::Jump { target, arguments }
    }

    /// A value that has no copy in this block yet is a constant.
    fn name(&mut self, block: BlockId, value: ValueId, names: &mut Names) -> ValueId {
        match names.get(&value) {
            Some(&name) => name,
            None => self.copy_inst(block, value, names),
        }
    }

    fn copy_inst(&mut self, block: BlockId, value: ValueId, names: &mut Names) -> ValueId {
        let inst = self.general.inst(value);
        let operands: Vec<ValueId> = inst
            .operands
            .iter()
            .map(|&it| self.name(block, it, names))
            .collect();
        let copy = self
            .function
            .add_inst(inst.op.clone(), &operands, inst.ty, inst.site);
        self.function.block_mut(block).insts.push(copy);
        names.insert(value, copy);
        copy
    }
}
