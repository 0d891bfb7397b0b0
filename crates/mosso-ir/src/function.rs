//! Functions in SSA form: blocks with parameters, and instructions that each define one value.

use std::sync::Arc;

use mosso_check::FuncId;
use mosso_check::tree::{Constant, LoopId};
use mosso_syntax::Span;
use smallvec::SmallVec;

use crate::{Cfg, Op, Repr, Type};

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("source size bounds the size of a function"))
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

define_id!(
    /// An instruction or block parameter, and the value that it defines.
    ValueId
);
define_id!(
    /// A basic block.
    BlockId
);
define_id!(
    /// A [`Site`].
    SiteId
);

/// What is compiled as one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Its parameters are the receiver, if one is passed, and then the declared ones.
    Function(FuncId),
    /// The remaining iterations of a loop that the interpreter began. Its parameters are the
    /// address of the interpreter's locals and the generation of a watched receiver. It yields the
    /// value that the loop returns, or nothing if the loop just ends.
    Loop(FuncId, LoopId),
}

impl Unit {
    pub fn function(self) -> FuncId {
        match self {
            Self::Function(function) | Self::Loop(function, _) => function,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub unit: Unit,
    pub result: Type,
    /// Whether the first parameter is a receiver, which the caller lends. It gives the others.
    pub borrows_receiver: bool,
    /// For a function that assumes the usual case, the version that `resume` goes on in.
    pub general: Option<Arc<Function>>,
    /// Whether this starts in the middle of its unit, and so cannot be called as that.
    pub is_resumed: bool,
    pub(crate) values: Vec<Inst>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) sites: Vec<Site>,
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub operands: Operands,
    pub ty: Type,
    pub site: SiteId,
    pub facts: Facts,
    /// Tests on the way here have made sure that an `Int` or `UInt` result is small, and that
    /// arithmetic needs no check to compute it.
    pub is_speculated: bool,
}

pub type Operands = SmallVec<[ValueId; 4]>;

/// What passes have proved about one instruction. The default assumes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// Which of the first two operands are `Int`s or `UInt`s that fit a word here.
    pub small_operands: [bool; 2],
    /// The result is an `Int` or `UInt` that fits a word, so it needs no reference count.
    pub small_result: bool,
    /// If the operands fit a word, the exact result fits both a word and its type.
    pub fits: bool,
    /// No operand is negative.
    pub non_negative: bool,
    /// The second operand is above zero.
    pub positive_divisor: bool,
    /// Which of the first two operands have their last use here and are released by the
    /// instruction. Only for those that [`Op::may_release_operands`].
    pub releases: [bool; 2],
}

#[derive(Clone, Debug)]
pub struct Block {
    pub parameters: Vec<ValueId>,
    pub insts: Vec<ValueId>,
    pub terminator: Terminator,
    /// Rarely run, and so laid out of line.
    pub is_cold: bool,
}

#[derive(Clone, Debug)]
pub enum Terminator {
    Jump {
        target: BlockId,
        arguments: Operands,
    },
    /// Each target has no parameters and no other predecessor, so no edge is critical.
    Branch {
        condition: ValueId,
        then: BlockId,
        otherwise: BlockId,
    },
    Return(ValueId),
    /// Follows an instruction that always aborts.
    Unreachable,
}

impl Terminator {
    pub fn successors(&self) -> SmallVec<[BlockId; 2]> {
        match *self {
            Self::Jump { target, .. } => SmallVec::from_slice(&[target]),
            Self::Branch {
                then, otherwise, ..
            } => SmallVec::from_slice(&[then, otherwise]),
            Self::Return(_) | Self::Unreachable => SmallVec::new(),
        }
    }

    pub fn operands(&self) -> &[ValueId] {
        match self {
            Self::Jump { arguments, .. } => arguments,
            Self::Branch { condition: one, .. } | Self::Return(one) => std::slice::from_ref(one),
            Self::Unreachable => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [ValueId] {
        match self {
            Self::Jump { arguments, .. } => arguments,
            Self::Branch { condition: one, .. } | Self::Return(one) => std::slice::from_mut(one),
            Self::Unreachable => &mut [],
        }
    }
}

/// Where in the program an instruction comes from: one frame of the Cadence call stack, linked
/// to the frames that it was inlined into.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub function: FuncId,
    pub span: Span,
    pub caller: Option<SiteId>,
    /// How many calls deeper than the unit's caller this is.
    pub depth: u32,
}

impl Function {
    pub const ENTRY: BlockId = BlockId(0);

    pub(crate) fn new(unit: Unit, result: Type) -> Self {
        let mut function = Self {
            unit,
            result,
            borrows_receiver: false,
            general: None,
            is_resumed: false,
            values: Vec::new(),
            blocks: Vec::new(),
            sites: Vec::new(),
        };
        function.add_block();
        function
    }

    pub fn inst(&self, value: ValueId) -> &Inst {
        &self.values[value.index()]
    }

    pub fn block(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }

    pub fn site(&self, site: SiteId) -> &Site {
        &self.sites[site.index()]
    }

    pub fn ty(&self, value: ValueId) -> Type {
        self.inst(value).ty
    }

    pub fn repr(&self, value: ValueId) -> Repr {
        self.ty(value).repr
    }

    /// Whether the value may hold a reference count.
    pub fn is_counted(&self, value: ValueId) -> bool {
        let inst = self.inst(value);
        inst.ty.repr.is_counted() && !inst.facts.small_result && !inst.op.is_constant()
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    /// The instructions that are still in a block, in no particular order.
    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        let values = self.blocks.iter().flat_map(|block| &block.insts);
        values.map(|&value| self.inst(value))
    }

    /// By value, how many instructions and terminators use it.
    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.value_count()];
        let by_insts = self.insts().flat_map(|inst| &inst.operands);
        let by_terminators = self
            .blocks
            .iter()
            .flat_map(|block| block.terminator.operands());
        for used in by_insts.chain(by_terminators) {
            counts[used.index()] += 1;
        }
        counts
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn parameters(&self) -> &[ValueId] {
        &self.block(Self::ENTRY).parameters
    }

    /// If a branch is the way into the block, its condition and the value that this has there.
    pub fn branch_taken(&self, cfg: &Cfg, block: BlockId) -> Option<(ValueId, bool)> {
        match self.block(*cfg.predecessors(block).first()?).terminator {
            Terminator::Branch {
                condition, then, ..
            } => Some((condition, block == then)),
            _ => None,
        }
    }

    /// The value that `value` is a mere retyping of, or itself.
    pub fn origin(&self, mut value: ValueId) -> ValueId {
        while self.inst(value).op == Op::Retype {
            value = self.inst(value).operands[0];
        }
        value
    }

    pub(crate) fn inst_mut(&mut self, value: ValueId) -> &mut Inst {
        &mut self.values[value.index()]
    }

    pub(crate) fn block_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.index()]
    }

    pub(crate) fn add_block(&mut self) -> BlockId {
        self.blocks.push(Block {
            parameters: Vec::new(),
            insts: Vec::new(),
            terminator: Terminator::Unreachable,
            is_cold: false,
        });
        BlockId::new(self.blocks.len() - 1)
    }

    /// Defines an instruction that is in no block yet.
    pub(crate) fn add_inst(
        &mut self,
        op: Op,
        operands: &[ValueId],
        ty: Type,
        site: SiteId,
    ) -> ValueId {
        self.values.push(Inst {
            op,
            operands: Operands::from_slice(operands),
            ty,
            site,
            facts: Facts::default(),
            is_speculated: false,
        });
        ValueId::new(self.values.len() - 1)
    }

    pub(crate) fn turn_into_constant(&mut self, value: ValueId, constant: Constant) {
        let inst = self.inst_mut(value);
        inst.op = Op::Constant(constant);
        inst.operands.clear();
    }

    /// Whether a load can be a retyping of what its slot holds, which must not be nothing.
    pub(crate) fn can_forward(&self, load: ValueId, held: ValueId) -> bool {
        let (from, to) = (self.ty(held), self.ty(load));
        let can_retype = from.repr == to.repr || from.repr.is_tagged() || to.repr.is_tagged();
        can_retype && from != Type::ANY
    }

    /// Turns a load into a retyping of the value that its slot is known to hold, and returns
    /// whether it could.
    pub(crate) fn forward_load(&mut self, load: ValueId, held: ValueId) -> bool {
        if !self.can_forward(load, held) {
            return false;
        }
        let inst = self.inst_mut(load);
        inst.op = Op::Retype;
        inst.operands = Operands::from_slice(&[held]);
        true
    }

    /// Drops the parameters of `block` that are not kept, and their arguments in `predecessors`.
    pub(crate) fn retain_parameters(
        &mut self,
        block: BlockId,
        predecessors: &[BlockId],
        is_kept: &[bool],
    ) {
        let mut flags = is_kept.iter();
        let parameters = &mut self.block_mut(block).parameters;
        parameters.retain(|_| flags.next() == Some(&true));
        for &from in predecessors {
            if let Terminator::Jump { arguments, .. } = &mut self.block_mut(from).terminator {
                let mut flags = is_kept.iter();
                arguments.retain(|_| flags.next() == Some(&true));
            }
        }
    }

    pub(crate) fn add_site(&mut self, site: Site) -> SiteId {
        self.sites.push(site);
        SiteId::new(self.sites.len() - 1)
    }
}
