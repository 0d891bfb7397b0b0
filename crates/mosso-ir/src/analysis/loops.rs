//! Which loops each block is in. A loop is named by its header.

use super::Cfg;
use crate::{BlockId, Function};

/// A block that only leads out of a loop, as one that aborts does, is not in that loop.
pub struct Loops {
    /// By block. A header is in its own loop.
    innermost: Vec<Option<BlockId>>,
    /// By header, the loop around its own.
    outer: Vec<Option<BlockId>>,
}

impl Loops {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        let mut loops = Self {
            innermost: vec![None; function.block_count()],
            outer: vec![None; function.block_count()],
        };
        // An inner header comes later in the order, so its loop is complete when the outer is
        // found.
        for &block in cfg.order().iter().rev() {
            if cfg.is_loop_header(block) {
                loops.collect(cfg, block);
            }
        }
        loops
    }

    /// Walks back from the edges that close the loop, stepping over the loops inside it.
    fn collect(&mut self, cfg: &Cfg, header: BlockId) {
        self.innermost[header.index()] = Some(header);
        let mut pending = cfg.predecessors(header).to_vec();
        while let Some(block) = pending.pop() {
            if !cfg.is_back_edge(block, header) {
                continue;
            }
            match self.around(block).last() {
                Some(outermost) if outermost == header => {}
                Some(inner) => {
                    self.outer[inner.index()] = Some(header);
                    pending.extend(cfg.predecessors(inner));
                }
                None => {
                    self.innermost[block.index()] = Some(header);
                    pending.extend(cfg.predecessors(block));
                }
            }
        }
    }

    /// The loops that the block is in, innermost first.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost[block.index()], |it| self.outer[it.index()])
    }
}
