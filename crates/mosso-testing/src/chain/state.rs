//! The ledger with its history of blocks. A clone is a snapshot, and a cheap one.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use mosso::ledger::{Change, Ledger, LedgerError, MemoryLedger};
use mosso::{Address, Composite, Value};

use super::clock::Clock;
use crate::standard::INITIAL_HEIGHT;

/// A transaction that waits for its turn.
#[derive(Clone)]
pub(crate) struct Transaction {
    pub(crate) code: String,
    pub(crate) authorizers: Vec<Address>,
    pub(crate) signers: Vec<Address>,
    pub(crate) arguments: Vec<Value>,
}

/// A key, and what it held before a write.
type Overwritten = (Box<[u8]>, Option<Box<[u8]>>);

#[derive(Clone, Default)]
struct Block {
    events: Vec<Composite>,
    overwritten: Vec<Overwritten>,
}

#[derive(Clone)]
pub(crate) struct State {
    pub(super) ledger: MemoryLedger,
    /// The first is at [`INITIAL_HEIGHT`]; there is always one.
    blocks: Vec<Arc<Block>>,
    /// What has happened since the last block.
    open: Block,
    pub(super) clock: Clock,
    /// How many transactions have run since the last block.
    pub(super) open_transactions: u32,
    pub(super) queue: VecDeque<Transaction>,
    /// How many transactions have run. It gives each its own random numbers.
    pub(super) transaction_count: u64,
}

impl State {
    pub(super) fn new(unix_time: u64) -> State {
        State {
            ledger: MemoryLedger::new(),
            blocks: vec![Arc::default()],
            open: Block::default(),
            clock: Clock::new(unix_time),
            open_transactions: 0,
            queue: VecDeque::new(),
            transaction_count: 0,
        }
    }

    /// Makes all that has happened so far part of the first block, which no reset undoes.
    pub(crate) fn settle(&mut self) {
        self.open.overwritten.clear();
    }

    pub(crate) fn height(&self) -> u64 {
        INITIAL_HEIGHT + self.blocks.len() as u64 - 1
    }

    pub(crate) fn events(&self) -> impl Iterator<Item = &Composite> {
        self.blocks
            .iter()
            .flat_map(|block| &block.events)
            .chain(&self.open.events)
    }

    pub(super) fn record(&mut self, events: &[Composite]) {
        self.open.events.extend_from_slice(events);
    }

    pub(super) fn seal_block(&mut self) {
        self.blocks.push(Arc::new(std::mem::take(&mut self.open)));
        self.open_transactions = 0;
    }

    /// Gives a change that is no transaction a block of its own, unless it falls between two.
    pub(super) fn seal_unless_busy(&mut self) {
        if self.open_transactions == 0 {
            self.seal_block();
        }
    }

    /// Undoes all that came after the block at `height`, the clock's moves included.
    pub(super) fn reset(&mut self, height: u64) -> Result<(), LedgerError> {
        self.seal_block();
        self.queue.clear();
        let kept = height.saturating_sub(INITIAL_HEIGHT) as usize + 1;
        for block in self.blocks.drain(kept..).rev() {
            for (key, value) in block.overwritten.iter().rev() {
                self.ledger.commit(&[(key, value.as_deref())])?;
            }
        }
        self.clock.rewind(self.height());
        Ok(())
    }
}

impl Ledger for State {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        self.ledger.read(key)
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        for &(key, _) in changes {
            let before = self.ledger.read(key)?.map(|value| Box::from(&*value));
            self.open.overwritten.push((key.into(), before));
        }
        self.ledger.commit(changes)
    }
}
