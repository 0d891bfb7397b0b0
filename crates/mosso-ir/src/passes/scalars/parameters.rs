//! Passes the contents of an object to a block, where every way in would make a new one.
//!
//! The block then makes the object itself, which a later round may find that it need not.

use mosso_types::Types;
use rustc_hash::FxHashSet;

use super::{add_argument, is_candidate};
use crate::analysis::Cfg;
use crate::{BlockId, Function, Op, Operands, Type, ValueId};

/// An object that is made for one jump.
struct Source {
    object: ValueId,
    /// What fills the fields of a composite.
    initializers: Vec<ValueId>,
    contents: Operands,
}

/// Returns whether anything has changed.
pub(super) fn split(types: &Types, function: &mut Function, cfg: &Cfg) -> bool {
    let use_counts = function.use_counts();
    // The objects that this call makes have more uses than were counted.
    let mut made = FxHashSet::default();
    for &block in &cfg.order()[1..] {
        let ways_in = cfg.predecessors(block);
        for position in (0..function.block(block).parameters.len()).rev() {
            let source = |&from: &BlockId| {
                let object = function.block(from).terminator.operands()[position];
                if !is_candidate(types, function, object) || made.contains(&object) {
                    return None;
                }
                let uses = use_counts[object.index()] as usize;
                find_source(function, from, object).filter(|it| uses == 1 + it.initializers.len())
            };
            let sources: Option<Vec<Source>> = ways_in.iter().map(source).collect();
            if let Some(sources) = sources.filter(|it| are_alike(function, it)) {
                made.insert(function.block(block).parameters[position]);
                split_parameter(function, block, position, ways_in, &sources);
            }
        }
    }
    !made.is_empty()
}

fn find_source(function: &Function, block: BlockId, object: ValueId) -> Option<Source> {
    let insts = &function.block(block).insts;
    let made_at = insts.iter().rposition(|&it| it == object)?;
    let fills_object = |&value: &ValueId| {
        let inst = function.inst(value);
        let is_plain = matches!(inst.op, Op::Initialize { is_resource, .. } if !is_resource);
        is_plain && inst.operands[0] == object
    };
    let initializers: Vec<ValueId> = insts[made_at..]
        .iter()
        .copied()
        .filter(fills_object)
        .collect();
    let fields = initializers.iter().map(|&it| function.inst(it).operands[1]);
    let elements = function.inst(object).operands.iter().copied();
    Some(Source {
        object,
        contents: elements.chain(fields).collect(),
        initializers,
    })
}

fn are_alike(function: &Function, sources: &[Source]) -> bool {
    let form = |source: &Source| {
        let made = [&source.object].into_iter().chain(&source.initializers);
        let typed = [&source.object].into_iter().chain(&source.contents);
        let ops: Vec<&Op> = made.map(|&it| &function.inst(it).op).collect();
        let types: Vec<Type> = typed.map(|&it| function.ty(it)).collect();
        (ops, types)
    };
    let first = form(&sources[0]);
    sources[1..].iter().all(|other| form(other) == first)
}

fn split_parameter(
    function: &mut Function,
    block: BlockId,
    position: usize,
    ways_in: &[BlockId],
    sources: &[Source],
) {
    let object = function.block(block).parameters[position];
    let count = function.block(block).parameters.len();
    let is_kept: Vec<bool> = (0..count).map(|it| it != position).collect();
    function.retain_parameters(block, ways_in, &is_kept);
    for (&from, source) in ways_in.iter().zip(sources) {
        let removed: FxHashSet<&ValueId> = source.initializers.iter().collect();
        let insts = &mut function.block_mut(from).insts;
        insts.retain(|it| *it != source.object && !removed.contains(it));
        for &argument in &source.contents {
            add_argument(function, from, argument);
        }
    }

    let model = &sources[0];
    let mut made = function.inst(model.object).clone();
    let site = made.site;
    let parameter = |&it: &ValueId| function.add_inst(Op::Parameter, &[], function.ty(it), site);
    let parameters: Vec<ValueId> = model.contents.iter().map(parameter).collect();
    let (elements, fields) = parameters.split_at(made.operands.len());
    made.operands = Operands::from_slice(elements);
    *function.inst_mut(object) = made;
    let mut insts = vec![object];
    for (&initializer, &field) in model.initializers.iter().zip(fields) {
        let op = function.inst(initializer).op.clone();
        insts.push(function.add_inst(op, &[object, field], Type::VOID, site));
    }
    let block = function.block_mut(block);
    block.parameters.extend(parameters);
    block.insts.splice(0..0, insts);
}
