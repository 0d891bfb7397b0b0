//! Translation from Mosso's IR to Cranelift's.
//!
//! Every register is 64 bits wide. A unit takes the context, its fuel and the call depth that is
//! left, then the words of its parameters; it returns its fuel, then the words of its result.
//!
//! An instruction's inline code may *bail*, as long as it has changed nothing yet. The instruction
//! is then run by a request, in a cold block, and both ways meet again.

mod arrays;
mod calls;
mod casts;
mod control;
mod conversions;
mod counting;
mod dictionaries;
mod division;
mod exits;
mod fixed_point;
mod folding;
mod freeing;
mod fuel;
mod ints;
mod machine;
mod objects;
mod parents;
mod requests;
mod resources;
mod selection;
mod sequences;
mod settings;
mod shortcuts;
mod speculation;
mod strings;
pub(crate) mod stubs;
mod values;
mod wide;
mod words;

use std::sync::Weak;

use cranelift::codegen::ir::{self, FuncRef, SigRef, StackSlot};
use cranelift::codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift::prelude::types::I64;
use cranelift::prelude::{
    AbiParam, Block, FunctionBuilder, FunctionBuilderContext, Signature, Value, Variable,
};
use mosso_check::World;
use mosso_ir::{BlockId, Cfg, Function, Inst, Loops, Op, Repr, Terminator, Type, ValueId};
use mosso_types::{TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::Jit;
use crate::boundary::{Debt, Resources};
use crate::table::Table;
pub(crate) use settings::{Effort, isa};

/// The registers of one value.
type Words = SmallVec<[Value; 4]>;

/// The context, the fuel and the call depth.
const LEADING_PARAMETERS: usize = 3;

pub(crate) struct Environment<'a> {
    pub(crate) world: &'a World,
    pub(crate) table: &'a Table,
    pub(crate) jit: &'a Weak<Jit>,
    /// The unit itself, for recursion.
    pub(crate) own: FuncRef,
    pub(crate) target: TargetFrontendConfig,
    /// The address of the stub from `stubs::preserving_call`.
    pub(crate) preserving_call: usize,
    pub(crate) detail: Detail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Inline,
    /// Prefer a request to inline code that has branches.
    Compact,
}

pub(crate) fn unit_signature(function: &Function) -> Signature {
    let word_count = |&parameter| function.repr(parameter).word_count();
    let parameters: usize = function.parameters().iter().map(word_count).sum();
    let results = function.result.repr.word_count();
    signature(CallConv::Tail, LEADING_PARAMETERS + parameters, 1 + results)
}

fn signature(convention: CallConv, parameters: usize, results: usize) -> Signature {
    Signature {
        params: vec![AbiParam::new(I64); parameters],
        returns: vec![AbiParam::new(I64); results],
        call_conv: convention,
    }
}

/// Fills `target`, which has the unit's signature, and returns what its code points to.
pub(crate) fn translate(
    environment: Environment<'_>,
    function: &Function,
    target: &mut ir::Function,
    builder_context: &mut FunctionBuilderContext,
) -> Resources {
    let mut builder = FunctionBuilder::new(target, builder_context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.seal_block(entry);
    let arguments = builder.block_params(entry).to_vec();
    let fuel = builder.declare_var(I64);
    builder.def_var(fuel, arguments[1]);

    let cfg = Cfg::new(function);
    let mut translator = Translator {
        loops: Loops::new(function, &cfg),
        guard: None,
        trial_results: FxHashMap::default(),
        types: &environment.world.types,
        environment,
        function,
        builder,
        context: arguments[0],
        fuel,
        debt: Debt::default(),
        debts: vec![Debt::default(); function.block_count()],
        depth_left: arguments[2],
        values: vec![Words::new(); function.value_count()],
        use_counts: function.use_counts(),
        appended_to: appended_to(function),
        blocks: vec![None; function.block_count()],
        tested_classes: vec![None; function.block_count()],
        tested: None,
        current: None,
        following: &[],
        is_cold: false,
        is_in_loop: false,
        bailout: None,
        exits: exits::Exits::default(),
        buffer: None,
        signatures: FxHashMap::default(),
        resources: Resources::default(),
    };
    translator.define_parameters(Function::ENTRY, &arguments[LEADING_PARAMETERS..]);
    for &block in cfg.order() {
        translator.block(&cfg, block);
    }
    translator.fill_exits();
    translator.builder.seal_all_blocks();
    translator.builder.finalize(translator.environment.target);
    translator.resources
}

/// The arrays that are appended to as what they are.
fn appended_to(function: &Function) -> FxHashSet<ValueId> {
    let receiver = |inst: &Inst| match inst.op {
        Op::Append(ty) if ty == function.ty(inst.operands[0]).id => Some(inst.operands[0]),
        _ => None,
    };
    function.insts().filter_map(receiver).collect()
}

struct Translator<'a> {
    environment: Environment<'a>,
    types: &'a Types,
    function: &'a Function,
    loops: Loops,
    builder: FunctionBuilder<'a>,
    context: Value,
    /// What is left but for the debt.
    fuel: Variable,
    debt: Debt,
    /// By block, the debt on the way into it.
    debts: Vec<Debt>,
    depth_left: Value,
    values: Vec<Words>,
    use_counts: Vec<u32>,
    appended_to: FxHashSet<ValueId>,
    /// By block, the object whose class a branch on the way there has last found out.
    tested_classes: Vec<Option<(ValueId, TypeId)>>,
    /// That of the current block.
    tested: Option<(ValueId, TypeId)>,
    /// The condition of the branch that leads to the current block.
    guard: Option<ValueId>,
    /// What each `outgrows` had to compute, which the arithmetic behind it need not repeat.
    trial_results: FxHashMap<ValueId, Value>,
    blocks: Vec<Option<Block>>,
    /// The instruction that is being translated.
    current: Option<ValueId>,
    /// The rest of its block.
    following: &'a [ValueId],
    /// Whether new blocks are cold.
    is_cold: bool,
    is_in_loop: bool,
    /// Where the current instruction goes if it bails.
    bailout: Option<requests::Bailout>,
    exits: exits::Exits,
    /// Holds requests and whatever else is passed through memory.
    buffer: Option<StackSlot>,
    signatures: FxHashMap<(CallConv, usize, usize), SigRef>,
    resources: Resources,
}

impl<'a> Translator<'a> {
    fn block(&mut self, cfg: &Cfg, id: BlockId) {
        let block = self.function.block(id);
        self.is_cold = block.is_cold;
        self.is_in_loop = self.loops.around(id).next().is_some();
        self.debt = std::mem::take(&mut self.debts[id.index()]);
        self.tested_classes[id.index()] = self.tested_class(cfg, id);
        self.tested = self.tested_classes[id.index()];
        self.guard = self.function.branch_taken(cfg, id).map(|taken| taken.0);
        if id != Function::ENTRY {
            let native = self.native_block(id);
            self.builder.switch_to_block(native);
            if !cfg.is_loop_header(id) {
                self.builder.seal_block(native);
            }
            let arguments = self.builder.block_params(native).to_vec();
            self.define_parameters(id, &arguments);
        }
        for (position, &value) in block.insts.iter().enumerate() {
            self.current = Some(value);
            self.following = &block.insts[position + 1..];
            if !self.may_run_in_debt(value) {
                self.pay_debt();
            }
            let inst = self.function.inst(value);
            self.refresh_constants(&inst.operands);
            if let Op::Resume(point) = inst.op {
                return self.resume(point, inst);
            }
            let inline = self.inline(inst);
            if let (Some(words), Some(targets)) = (&inline, self.decided_branch(id, value)) {
                return self.complete_with_branch(words[0], targets);
            }
            self.values[value.index()] = self.complete(inline);
        }
        self.terminator(&block.terminator);
    }

    /// The targets of the block's branch, if `value` comes just before it and serves only as its
    /// condition. Each way of computing it can then branch by itself, and none needs a `Bool`.
    fn decided_branch(&self, id: BlockId, value: ValueId) -> Option<[BlockId; 2]> {
        let block = self.function.block(id);
        match block.terminator {
            Terminator::Branch {
                condition,
                then,
                otherwise,
            } if condition == value
                && block.insts.last() == Some(&value)
                && self.use_counts[value.index()] == 1 =>
            {
                Some([then, otherwise])
            }
            _ => None,
        }
    }

    fn tested_class(&self, cfg: &Cfg, block: BlockId) -> Option<(ValueId, TypeId)> {
        let &[from] = cfg.predecessors(block) else {
            return None;
        };
        let taken = self.function.branch_taken(cfg, block);
        match taken.map(|(condition, truth)| (self.function.inst(condition), truth)) {
            Some((
                Inst {
                    op: Op::HasType(ty),
                    operands,
                    ..
                },
                true,
            )) => Some((operands[0], *ty)),
            _ => self.tested_classes[from.index()],
        }
    }

    fn define_parameters(&mut self, block: BlockId, mut words: &[Value]) {
        for &parameter in &self.function.block(block).parameters {
            let (own, others) = words.split_at(self.function.repr(parameter).word_count());
            self.values[parameter.index()] = Words::from_slice(own);
            words = others;
        }
    }

    fn inst(&self) -> &'a Inst {
        self.function
            .inst(self.current.expect("an instruction is being translated"))
    }

    fn words(&self, value: ValueId) -> Words {
        self.values[value.index()].clone()
    }

    /// The only word of a value, or its tag.
    fn word(&self, value: ValueId) -> Value {
        self.values[value.index()][0]
    }

    fn flatten(&self, values: &[ValueId]) -> Vec<Value> {
        values
            .iter()
            .flat_map(|value| &self.values[value.index()])
            .copied()
            .collect()
    }

    fn repr(&self, value: ValueId) -> Repr {
        self.function.repr(value)
    }

    fn ty(&self, id: TypeId) -> Type {
        Type::of(self.types, id)
    }
}
