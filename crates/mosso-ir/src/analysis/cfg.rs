//! Block order, predecessors and dominators. Nothing here recurses, however long the function.

use smallvec::SmallVec;

use crate::{BlockId, Function};

const UNREACHED: u32 = u32::MAX;

/// The reachable blocks of a function and the edges between them.
pub struct Cfg {
    order: Vec<BlockId>,
    position: Vec<u32>,
    predecessors: Vec<SmallVec<[BlockId; 2]>>,
}

/// The dominator tree, as the steps of a walk over it.
pub(crate) struct Dominators {
    walk: Vec<Step>,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Enter(BlockId),
    Leave(BlockId),
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let order = reverse_postorder(function);
        let mut position = vec![UNREACHED; function.block_count()];
        let mut predecessors = vec![SmallVec::new(); function.block_count()];
        for (index, &block) in (0..).zip(&order) {
            position[block.index()] = index;
            for successor in function.block(block).terminator.successors() {
                predecessors[successor.index()].push(block);
            }
        }
        Self {
            order,
            position,
            predecessors,
        }
    }

    /// Each block comes after its predecessors, but for those that close a loop.
    pub fn order(&self) -> &[BlockId] {
        &self.order
    }

    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block.index()]
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        // Predecessors are listed in order, so one that closes a loop is the last.
        let last = self.predecessors(block).last();
        last.is_some_and(|&from| self.is_back_edge(from, block))
    }

    pub(crate) fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position(from) >= self.position(to)
    }

    pub(crate) fn position(&self, block: BlockId) -> u32 {
        self.position[block.index()]
    }

    /// Cadence's control flow is structured, so one sweep over the forward edges is enough.
    pub(crate) fn dominators(&self) -> Dominators {
        let mut parent = vec![Function::ENTRY; self.position.len()];
        let mut children = vec![SmallVec::<[BlockId; 2]>::new(); self.position.len()];
        for &block in &self.order[1..] {
            let forward = self.predecessors(block).iter().rev().copied();
            let dominator = forward
                .filter(|&from| !self.is_back_edge(from, block))
                .reduce(|left, right| self.common_ancestor(&parent, left, right))
                .expect("a reachable block has an earlier predecessor");
            parent[block.index()] = dominator;
            children[dominator.index()].push(block);
        }

        let mut walk = Vec::with_capacity(self.order.len() * 2);
        let mut pending = vec![Step::Enter(Function::ENTRY)];
        while let Some(step) = pending.pop() {
            if let Step::Enter(block) = step {
                pending.push(Step::Leave(block));
                let last_first = children[block.index()].iter().rev();
                pending.extend(last_first.map(|&child| Step::Enter(child)));
            }
            walk.push(step);
        }
        Dominators { walk }
    }

    fn common_ancestor(
        &self,
        parent: &[BlockId],
        mut left: BlockId,
        mut right: BlockId,
    ) -> BlockId {
        while left != right {
            if self.position(left) > self.position(right) {
                left = parent[left.index()];
            } else {
                right = parent[right.index()];
            }
        }
        left
    }
}

impl Dominators {
    /// Enters each block after all of its predecessors, but for those that close a loop.
    pub(crate) fn walk(&self) -> &[Step] {
        &self.walk
    }
}

fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; function.block_count()];
    is_seen[Function::ENTRY.index()] = true;
    let successors = |block| function.block(block).terminator.successors();
    let mut path = vec![(Function::ENTRY, successors(Function::ENTRY))];
    while let Some((block, remaining)) = path.last_mut() {
        match remaining.pop() {
            Some(next) if !is_seen[next.index()] => {
                is_seen[next.index()] = true;
                path.push((next, successors(next)));
            }
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
