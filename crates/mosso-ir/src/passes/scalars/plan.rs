//! Follows one new object through the blocks that need it, and works out how to do without it.
//!
//! Planning only defines values that are in no block, so a plan can be dropped at any point.

use mosso_check::tree::Constant;
use mosso_types::TypeId;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::Cfg;
use crate::{BlockId, Function, Op, Operands, Slot, Terminator, Type, ValueId};

/// How many blocks all plans together may visit, for each value of the function.
const VISITS_PER_VALUE: usize = 32;
/// How many instructions a plan may add, and all of them together.
const MAX_GROWTH: usize = 120;
const MAX_TOTAL_GROWTH: usize = 1500;

/// A new object, its block, and its uses in the order of the blocks.
pub(super) struct Life {
    pub(super) object: ValueId,
    pub(super) block: BlockId,
    pub(super) uses: Vec<(BlockId, Use)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Use {
    Inst(ValueId),
    Terminator(BlockId),
}

impl Use {
    pub(super) fn operands(self, function: &Function) -> &[ValueId] {
        match self {
            Self::Inst(user) => &function.inst(user).operands,
            Self::Terminator(block) => function.block(block).terminator.operands(),
        }
    }
}

pub(super) enum Edit {
    Remove(ValueId),
    /// By an instruction without operands.
    Replace {
        value: ValueId,
        op: Op,
    },
    Forward {
        load: ValueId,
        held: ValueId,
    },
    Insert {
        before: Use,
        inst: ValueId,
    },
    Rename {
        used: Use,
        old: ValueId,
        new: ValueId,
    },
    AddParameter {
        block: BlockId,
        parameter: ValueId,
    },
    AddArgument {
        from: BlockId,
        argument: ValueId,
    },
}

/// Keeps the time and the growth of the pass in proportion to the function.
pub(super) struct Budget {
    visits: usize,
    growth: usize,
}

impl Budget {
    pub(super) fn new(function: &Function) -> Self {
        Self {
            visits: function.value_count() * VISITS_PER_VALUE,
            growth: MAX_TOTAL_GROWTH,
        }
    }
}

#[derive(Clone, PartialEq)]
enum State {
    Virtual(Contents),
    Made(ValueId),
}

#[derive(Clone, Default, PartialEq)]
struct Contents {
    /// The slots that hold something, in the order of their first stores. The elements of an array
    /// count as its fields.
    slots: SmallVec<[(Slot, ValueId); 6]>,
    is_destroyed: bool,
    locks: u32,
}

impl Contents {
    fn get(&self, slot: Slot) -> Option<ValueId> {
        self.slots.iter().find(|it| it.0 == slot).map(|it| it.1)
    }

    /// Returns whether the slot held something.
    fn set(&mut self, slot: Slot, value: ValueId) -> bool {
        let Some(held) = self.slots.iter_mut().find(|it| it.0 == slot) else {
            self.slots.push((slot, value));
            return false;
        };
        held.1 = value;
        true
    }
}

/// The edits that make the object virtual, if that is possible and saves something.
pub(super) fn plan(
    function: &mut Function,
    cfg: &Cfg,
    life: &Life,
    budget: &mut Budget,
) -> Option<Vec<Edit>> {
    let needed_in = blocks_that_need(life, cfg, budget)?;
    let mut planner = Planner {
        function,
        cfg,
        life,
        needed_in: &needed_in,
        edits: vec![Edit::Remove(life.object)],
        at_exit: FxHashMap::default(),
        merges: Vec::new(),
        growth: 0,
        saves_work: false,
    };
    planner.follow()?;
    let is_worthwhile = planner.growth == 0 || (planner.saves_work && planner.growth <= MAX_GROWTH);
    budget.growth = (budget.growth.checked_sub(planner.growth)).filter(|_| is_worthwhile)?;
    Some(planner.edits)
}

/// The blocks at whose start the object is still to be used.
fn blocks_that_need(life: &Life, cfg: &Cfg, budget: &mut Budget) -> Option<FxHashSet<BlockId>> {
    let mut blocks = FxHashSet::default();
    let mut pending: Vec<BlockId> = life.uses.iter().map(|&(block, _)| block).collect();
    while let Some(block) = pending.pop() {
        if block != life.block && blocks.insert(block) {
            budget.visits = budget.visits.checked_sub(1)?;
            pending.extend(cfg.predecessors(block));
        }
    }
    Some(blocks)
}

/// A block with several ways in, and what each of those has to agree with.
struct Merge {
    block: BlockId,
    state: State,
    /// The slots that have got a parameter, in the order of those.
    passed: Vec<Slot>,
}

struct Planner<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    life: &'a Life,
    needed_in: &'a FxHashSet<BlockId>,
    edits: Vec<Edit>,
    at_exit: FxHashMap<BlockId, State>,
    merges: Vec<Merge>,
    growth: usize,
    saves_work: bool,
}

impl Planner<'_> {
    fn follow(&mut self) -> Option<()> {
        let mut blocks: Vec<BlockId> = self.needed_in.iter().copied().collect();
        blocks.push(self.life.block);
        blocks.sort_by_key(|&block| self.cfg.position(block));
        let mut uses = self.life.uses.iter().peekable();
        for block in blocks {
            let mut state = self.at_entry(block);
            while let Some(&(_, used)) = uses.next_if(|it| it.0 == block) {
                self.visit(used, &mut state)?;
            }
            self.saves_work |= matches!(state, State::Virtual(_)) && self.usually_ends_in(block);
            self.at_exit.insert(block, state);
        }
        let merges = std::mem::take(&mut self.merges);
        merges.iter().try_for_each(|merge| self.connect(merge))
    }

    fn usually_ends_in(&self, block: BlockId) -> bool {
        let is_usual = |block: BlockId| !self.function.block(block).is_cold;
        let successors = self.function.block(block).terminator.successors();
        let does_without = |&next: &BlockId| is_usual(next) && !self.needed_in.contains(&next);
        is_usual(block) && (successors.is_empty() || successors.iter().any(does_without))
    }

    fn at_entry(&mut self, block: BlockId) -> State {
        if block == self.life.block {
            let made = self.function.inst(self.life.object);
            let slot = |index| match made.op {
                Op::NewCell => Slot::Cell,
                _ => Slot::Field(index),
            };
            return State::Virtual(Contents {
                slots: (0..).map(slot).zip(made.operands.iter().copied()).collect(),
                ..Contents::default()
            });
        }
        let sources = self.cfg.predecessors(block);
        let mut state = self.at_exit[&sources[0]].clone();
        if sources.len() == 1 {
            return state;
        }
        let mut passed = Vec::new();
        if let State::Virtual(contents) = &mut state {
            for (slot, value) in &mut contents.slots {
                if sources.iter().any(|&it| self.may_differ(it, *slot, *value)) {
                    let inst = self.function.inst(*value);
                    let (ty, site) = (inst.ty, inst.site);
                    let parameter = self.function.add_inst(Op::Parameter, &[], ty, site);
                    self.edits.push(Edit::AddParameter { block, parameter });
                    passed.push(*slot);
                    *value = parameter;
                }
            }
        }
        self.merges.push(Merge {
            block,
            state: state.clone(),
            passed,
        });
        state
    }

    /// Whether the slot may hold another value at the end of the block.
    fn may_differ(&self, block: BlockId, slot: Slot, value: ValueId) -> bool {
        match self.at_exit.get(&block) {
            Some(State::Virtual(contents)) => contents.get(slot) != Some(value),
            Some(State::Made(_)) => false,
            // The block closes a loop, and has not been visited yet.
            None => self.life.uses.iter().any(|&(block, used)| {
                !self.at_exit.contains_key(&block)
                    && matches!(used, Use::Inst(user) if self.overwritten_slot(user) == Some(slot))
            }),
        }
    }

    fn overwritten_slot(&self, user: ValueId) -> Option<Slot> {
        match self.function.inst(user).op {
            Op::Store { slot, .. } => Some(slot),
            Op::SetElement(seen_as) => self.element_slot(user, seen_as),
            _ => None,
        }
    }

    /// An array that is seen as one of a supertype may have to widen or check its elements.
    fn element_slot(&self, access: ValueId, seen_as: TypeId) -> Option<Slot> {
        let index = self.function.inst(self.function.inst(access).operands[1]);
        let array = self.function.inst(self.life.object);
        let Op::Constant(Constant::Number(index)) = &index.op else {
            return None;
        };
        let exists = |&index: &u32| (index as usize) < array.operands.len();
        let index = index.to_u32().filter(exists)?;
        (seen_as == array.ty.id).then_some(Slot::Field(index))
    }

    /// Passes the arguments of a merge, and fails unless all ways into it agree on the rest.
    fn connect(&mut self, merge: &Merge) -> Option<()> {
        for &from in self.cfg.predecessors(merge.block) {
            let mut arriving = self.at_exit[&from].clone();
            if let (State::Virtual(own), State::Virtual(merged)) = (&mut arriving, &merge.state) {
                for &slot in &merge.passed {
                    let (argument, parameter) = (own.get(slot)?, merged.get(slot)?);
                    if self.function.ty(argument) != self.function.ty(parameter) {
                        return None;
                    }
                    self.edits.push(Edit::AddArgument { from, argument });
                    own.set(slot, parameter);
                }
            }
            if arriving != merge.state {
                return None;
            }
        }
        Some(())
    }

    fn visit(&mut self, used: Use, state: &mut State) -> Option<()> {
        if let State::Virtual(contents) = state {
            if let Use::Inst(user) = used
                && let Some(edit) = self.simulate(user, contents)
            {
                self.edits.push(edit);
                return Some(());
            }
            if contents.is_destroyed || contents.locks > 0 {
                return None;
            }
            self.saves_work |= self.is_later_jump(used);
            *state = State::Made(self.make(contents, used));
        }
        if let State::Made(new) = *state {
            let old = self.life.object;
            self.edits.push(Edit::Rename { used, old, new });
        }
        Some(())
    }

    /// Only an object that is made beside a jump can be passed in parts.
    fn is_later_jump(&self, used: Use) -> bool {
        let Use::Terminator(block) = used else {
            return false;
        };
        let terminator = &self.function.block(block).terminator;
        block != self.life.block && matches!(terminator, Terminator::Jump { .. })
    }

    /// What becomes of an instruction that can do without the object.
    fn simulate(&mut self, user: ValueId, contents: &mut Contents) -> Option<Edit> {
        let inst = self.function.inst(user);
        if inst.operands[1..].contains(&self.life.object) {
            return None;
        }
        let replace = |op| Some(Edit::Replace { value: user, op });
        match inst.op {
            Op::Load(slot, _) => self.forward(user, contents.get(slot)?),
            Op::GetElement(seen_as) => {
                self.forward(user, contents.get(self.element_slot(user, seen_as)?)?)
            }
            Op::SetElement(seen_as) if contents.locks == 0 => {
                contents.set(self.element_slot(user, seen_as)?, inst.operands[2]);
                self.saves_work = true;
                Some(Edit::Remove(user))
            }
            Op::Length => replace(Op::Constant(Constant::Number(contents.slots.len().into()))),
            Op::Lock => {
                contents.locks += 1;
                Some(Edit::Remove(user))
            }
            Op::Unlock => {
                contents.locks = contents.locks.checked_sub(1)?;
                Some(Edit::Remove(user))
            }
            Op::HasAttachments => replace(Op::Constant(Constant::Bool(false))),
            _ if contents.is_destroyed => None,
            Op::Initialize { slot, is_resource } | Op::Store { slot, is_resource }
                if !is_resource =>
            {
                self.saves_work |= contents.set(slot, inst.operands[1]);
                Some(Edit::Remove(user))
            }
            Op::Move | Op::CheckAlive(_) => Some(Edit::Remove(user)),
            Op::DestroyPlain => {
                contents.is_destroyed = true;
                replace(Op::CountDestruction)
            }
            _ => None,
        }
    }

    fn forward(&mut self, load: ValueId, held: ValueId) -> Option<Edit> {
        let is_possible = self.function.can_forward(load, held);
        self.saves_work |= is_possible;
        is_possible.then_some(Edit::Forward { load, held })
    }

    fn make(&mut self, contents: &Contents, before: Use) -> ValueId {
        let original = self.function.inst(self.life.object).clone();
        let mut insert = |op, operands: &[ValueId], ty| {
            let inst = self.function.add_inst(op, operands, ty, original.site);
            self.edits.push(Edit::Insert { before, inst });
            self.growth += operands.len().max(2) - 1;
            inst
        };
        if original.op != Op::New {
            let operands: Operands = contents.slots.iter().map(|&(_, value)| value).collect();
            return insert(original.op.clone(), &operands, original.ty);
        }
        let object = insert(Op::New, &[], original.ty);
        for &(slot, value) in &contents.slots {
            let is_resource = false;
            let initialize = Op::Initialize { slot, is_resource };
            insert(initialize, &[object, value], Type::VOID);
        }
        object
    }
}
