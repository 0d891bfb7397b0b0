//! Lowering from the typed tree.
//!
//! Control flow is structured, so SSA form is built directly: each local has a current value, and
//! a [`Join`](join::Join) merges those that a construct changes. Inlining and devirtualization
//! happen here too, by lowering a callee's tree in a [`Frame`] of its own. Reference counts are
//! left to a later pass.

mod activation;
mod call;
mod closure;
mod condition;
mod constants;
mod conversion;
mod copy;
mod dispatch;
mod expression;
mod join;
mod looping;
mod object;
mod place;
mod range;
mod reflection;
mod statement;
mod summary;
mod traversal;
mod variable;

use std::rc::Rc;

use mosso_check::tree::{self, Constant};
use mosso_check::{FuncId, World};
use mosso_syntax::Span;
use mosso_types::{TypeId, Types};
use rustc_hash::FxHashMap;

use crate::{BlockId, Function, Op, Site, SiteId, Terminator, Type, Unit, ValueId};
use join::Join;
use summary::Summary;

/// Control does not reach the end of what was lowered, and there is no current block.
struct Diverged;

type Flow<T> = Result<T, Diverged>;

pub(crate) fn lower(world: &World, unit: Unit, optimize: bool) -> Function {
    let id = unit.function();
    let tree = world.function(id);
    let summary = Rc::new(Summary::of(tree));
    let (result, depth) = match unit {
        Unit::Function(_) => (Type::of(&world.types, tree.return_type), 1),
        Unit::Loop(..) => (Type::ANY, 0),
    };
    let mut function = Function::new(unit, result);
    let frame = Frame::new(id, tree, Rc::clone(&summary), None, depth);
    let site = function.add_site(frame.site(tree.span));
    let mut lowerer = Lowerer {
        world,
        types: &world.types,
        optimize,
        function,
        block: Function::ENTRY,
        site,
        frame,
        callers: Vec::new(),
        inlined_size: 0,
        loop_depth: 0,
        copies: 1,
        summaries: FxHashMap::from_iter([(id, summary)]),
    };
    let returned = match unit {
        Unit::Function(_) => lowerer.function_unit(),
        Unit::Loop(_, id) => lowerer.loop_unit(id),
    };
    if let Ok(value) = returned {
        lowerer.terminate(Terminator::Return(value));
    }
    lowerer.function
}

struct Lowerer<'w> {
    world: &'w World,
    types: &'w Types,
    optimize: bool,
    function: Function,
    block: BlockId,
    /// The site of the instructions that are being emitted.
    site: SiteId,
    frame: Frame<'w>,
    /// The functions that the current one is being inlined into.
    callers: Vec<FuncId>,
    inlined_size: usize,
    loop_depth: u32,
    /// How many times peeling makes the current code appear.
    copies: usize,
    summaries: FxHashMap<FuncId, Rc<Summary>>,
}

/// One activation of a function of the typed tree.
struct Frame<'w> {
    id: FuncId,
    tree: &'w tree::Function,
    summary: Rc<Summary>,
    caller: Option<SiteId>,
    depth: u32,
    /// The current value of each local that is in scope, or its cell.
    variables: Vec<Option<ValueId>>,
    /// The array that holds the locals instead, if there are very many.
    spilled: Option<ValueId>,
    /// The generation that a watched receiver had on entry.
    generation: Option<ValueId>,
    /// The loops and switches that the current statement is in.
    targets: Vec<statement::Target>,
    /// The containers that the current statement has locked.
    locks: Vec<ValueId>,
    /// Where `return` goes.
    exit: Option<Join>,
}

impl<'w> Frame<'w> {
    fn new(
        id: FuncId,
        tree: &'w tree::Function,
        summary: Rc<Summary>,
        caller: Option<SiteId>,
        depth: u32,
    ) -> Self {
        Self {
            id,
            tree,
            summary,
            caller,
            depth,
            variables: vec![None; tree.locals.len()],
            spilled: None,
            generation: None,
            targets: Vec::new(),
            locks: Vec::new(),
            exit: None,
        }
    }

    fn site(&self, span: Span) -> Site {
        Site {
            function: self.id,
            span,
            caller: self.caller,
            depth: self.depth,
        }
    }
}

impl Lowerer<'_> {
    fn ty(&self, id: TypeId) -> Type {
        Type::of(self.types, id)
    }

    /// Attributes what `lower` emits to `span`.
    fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let site = self.function.add_site(self.frame.site(span));
        let outer = std::mem::replace(&mut self.site, site);
        let lowered = lower(self);
        self.site = outer;
        lowered
    }

    fn emit(&mut self, op: Op, operands: &[ValueId], ty: Type) -> ValueId {
        let value = self.function.add_inst(op, operands, ty, self.site);
        self.function.block_mut(self.block).insts.push(value);
        value
    }

    fn perform(&mut self, op: Op, operands: &[ValueId]) -> ValueId {
        self.emit(op, operands, Type::VOID)
    }

    fn constant(&mut self, constant: Constant, ty: Type) -> ValueId {
        self.emit(Op::Constant(constant), &[], ty)
    }

    fn void(&mut self) -> ValueId {
        self.constant(Constant::Void, Type::VOID)
    }

    fn nothing(&mut self) -> ValueId {
        self.emit(Op::Nothing, &[], Type::ANY)
    }

    fn retype(&mut self, value: ValueId, ty: Type) -> ValueId {
        if self.function.ty(value) == ty {
            return value;
        }
        self.emit(Op::Retype, &[value], ty)
    }

    fn charge(&mut self, units: u32) {
        if units > 0 {
            self.perform(Op::Charge(units), &[]);
        }
    }

    fn add_parameter(&mut self, block: BlockId, ty: Type) -> ValueId {
        let parameter = self.function.add_inst(Op::Parameter, &[], ty, self.site);
        self.function.block_mut(block).parameters.push(parameter);
        parameter
    }

    fn terminate(&mut self, terminator: Terminator) -> Diverged {
        self.function.block_mut(self.block).terminator = terminator;
        Diverged
    }

    /// Ends the block after an instruction that always aborts.
    fn unreachable(&mut self) -> Diverged {
        self.mark_cold();
        self.terminate(Terminator::Unreachable)
    }

    fn mark_cold(&mut self) {
        if self.block != Function::ENTRY {
            self.function.block_mut(self.block).is_cold = true;
        }
    }

    fn is_cold(&self) -> bool {
        self.function.block(self.block).is_cold
    }
}
