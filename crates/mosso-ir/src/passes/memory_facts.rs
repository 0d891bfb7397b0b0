//! What is known of memory at one point of a function.

use crate::analysis::{Cfg, Loops};
use crate::effects::Memory;
use crate::{BlockId, Function, Op, Operands, Slot, Type, ValueId};

/// Bounds the cost of each lookup and of each edge.
const MAX_MEMORY_FACTS: usize = 48;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) op: Op,
    pub(super) operands: Operands,
    pub(super) ty: Type,
}

#[derive(Clone, PartialEq)]
pub(super) enum Fact {
    /// The instruction has run, and yielded the value.
    Yields(Key, ValueId),
    Holds(ValueId, Slot, ValueId),
    /// The resource has this generation, and is observed.
    Generation(ValueId, ValueId),
    /// The object is new, and no pointer to it has gone anywhere. The bits are its empty fields.
    Private(ValueId, u64),
    /// The object is private, and holds no resource.
    Untouched(ValueId),
}

#[derive(Clone, Default)]
pub(super) struct MemoryFacts(Vec<(Fact, Memory)>);

impl MemoryFacts {
    /// `loop_writes` is what the loop writes that the block is the header of, if any.
    pub(super) fn at_entry(
        cfg: &Cfg,
        block: BlockId,
        at_exit: &[Self],
        loop_writes: Memory,
    ) -> Self {
        let mut sources = cfg
            .predecessors(block)
            .iter()
            .filter(|&&from| !cfg.is_back_edge(from, block));
        let Some(first) = sources.next() else {
            return Self::default();
        };
        let mut facts = at_exit[first.index()].clone();
        if cfg.is_loop_header(block) {
            // An iteration may let a pointer to a private object out.
            facts.0.retain(|(fact, reads)| {
                !reads.meets(loop_writes) && !matches!(fact, Fact::Private(..) | Fact::Untouched(_))
            });
        }
        for other in sources {
            facts
                .0
                .retain(|fact| at_exit[other.index()].0.contains(fact));
        }
        facts
    }

    pub(super) fn add(&mut self, fact: Fact, reads: Memory) {
        if self.0.len() == MAX_MEMORY_FACTS {
            self.0.remove(0);
        }
        self.0.push((fact, reads));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &(Fact, Memory)> {
        self.0.iter()
    }

    pub(super) fn find<T>(&self, select: impl Fn(&Fact) -> Option<T>) -> Option<T> {
        self.0.iter().find_map(|(fact, _)| select(fact))
    }

    pub(super) fn empty_fields(&self, object: ValueId) -> Option<u64> {
        self.find(|fact| match *fact {
            Fact::Private(private, empty) if private == object => Some(empty),
            _ => None,
        })
    }

    /// Whether nothing can watch the object or have destroyed it.
    pub(super) fn is_untouched(&self, object: ValueId) -> bool {
        self.0
            .iter()
            .any(|(fact, _)| *fact == Fact::Untouched(object))
    }

    /// Forgets what a write may change. Only a write through `through` reaches a private object.
    pub(super) fn forget(&mut self, writes: Memory, through: Option<ValueId>) {
        if writes == Memory::NONE {
            return;
        }
        let before = self.clone();
        let is_private = |object| before.empty_fields(object).is_some();
        self.0.retain(|(fact, reads)| match *fact {
            _ if !reads.meets(writes) => true,
            Fact::Holds(object, ..) if Some(object) == through => false,
            Fact::Holds(object, ..) if is_private(object) => true,
            _ => through.is_some_and(is_private),
        });
    }

    pub(super) fn replace(&mut self, old: &Fact, new: Option<Fact>) {
        self.0.retain(|(fact, _)| fact != old);
        self.0.extend(new.map(|fact| (fact, Memory::NONE)));
    }

    pub(super) fn publish(&mut self, object: ValueId) {
        self.0.retain(|(fact, _)| match *fact {
            Fact::Private(private, _) | Fact::Untouched(private) => private != object,
            _ => true,
        });
    }
}

/// By header, what its loop may write.
pub(super) fn writes_of_loops(function: &Function, cfg: &Cfg) -> Vec<Memory> {
    let loops = Loops::new(function, cfg);
    let mut writes = vec![Memory::NONE; function.block_count()];
    for &block in cfg.order() {
        let insts = function.block(block).insts.iter();
        let own = insts.fold(Memory::NONE, |all, &it| all | function.effects(it).writes);
        for header in loops.around(block) {
            writes[header.index()] = writes[header.index()] | own;
        }
    }
    writes
}
