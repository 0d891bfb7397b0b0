//! The evaluator behind `mosso repl`. Entries share one heap and one account storage.

use std::sync::{Arc, Mutex};

use mosso::internals::{Live, LiveChain, for_live};
use mosso::ledger::{Change, Ledger, LedgerError, MemoryLedger};
use mosso::{Composite, Config, Diagnostic, Edition, Engine, Source};
use mosso_check::ModuleId;
use mosso_runtime::{Abort, format, stack};
use mosso_types::TypeId;

/// What came of one entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// What it logged, then the events that it emitted, as Cadence writes values.
    pub output: Vec<String>,
    /// The value of its last expression and that expression's type, unless it is `Void`.
    pub value: Option<(String, String)>,
    /// Its errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The units of computation that it used.
    pub computation: u64,
}

/// Evaluates entries, each of which sees what the earlier ones declared and may shadow it.
pub struct Repl<'a, 'live, 'cx> {
    live: &'a mut Live<'live, 'cx>,
    chain: &'a Mutex<PromptChain>,
    compute_limit: Option<u64>,
    /// The entries that ran to their end.
    accepted: Vec<ModuleId>,
    count: usize,
}

impl Repl<'_, '_, '_> {
    /// Keeps an evaluator for as long as `work` takes. `compute_limit` applies to each entry.
    pub fn open<R: Send>(
        config: Config,
        edition: Edition,
        compute_limit: Option<u64>,
        work: impl FnOnce(&mut Repl<'_, '_, '_>) -> R + Send,
    ) -> R {
        let engine = Engine::new(for_live(config).edition(edition));
        let chain = &Arc::new(Mutex::new(PromptChain::default()));
        Live::run(&engine, edition, chain.clone(), None, |live| {
            work(&mut Repl {
                live,
                chain,
                compute_limit,
                accepted: Vec::new(),
                count: 0,
            })
        })
    }

    /// Whether `text` stops in the middle of something, so that the prompt should read on.
    pub fn is_incomplete(&self, text: &str) -> bool {
        let edition = self.live.cx.edition();
        stack::run(|| {
            mosso_syntax::parse(&mosso_syntax::Arena::new(), text, edition).is_incomplete()
        })
    }

    /// An entry that fails declares nothing, but what it changed before that stays changed.
    pub fn evaluate(&mut self, text: &str) -> Answer {
        self.count += 1;
        let source = Source::new(format!("<entry {}>", self.count), text);
        let loaded = match self.live.load_entry(&source, &self.accepted) {
            Ok(loaded) => loaded,
            Err(diagnostics) => {
                return Answer {
                    diagnostics,
                    ..Answer::default()
                };
            }
        };
        let world = self.live.cx.world;
        let initializer = world.module(loaded.module).initializer;
        let ty = initializer.map_or(TypeId::VOID, |function| {
            world.function(function).return_type
        });
        let mut events = Vec::new();
        let (result, computation) = self.live.isolate(self.compute_limit, |live| {
            let value = live.initialize(&loaded);
            for event in live.cx.take_events() {
                events.push(format!("event {}", format::display(live.cx, &event)?));
            }
            let value = value?;
            if ty == TypeId::VOID {
                return Ok::<_, Abort>(None);
            }
            Ok(Some((
                format::display(live.cx, &value)?,
                world.types.display(ty).to_string(),
            )))
        });
        let logs = self
            .chain
            .lock()
            .map(|mut chain| std::mem::take(&mut chain.logs));
        let output = [logs.unwrap_or_default(), events].concat();
        let mut answer = Answer {
            output,
            value: None,
            diagnostics: loaded.warnings,
            computation,
        };
        match result {
            Ok(value) => {
                answer.value = value;
                self.accepted.push(loaded.module);
            }
            Err(abort) => answer.diagnostics.push(self.live.diagnose(&abort)),
        }
        answer
    }
}

/// A chain of one empty block.
#[derive(Default)]
struct PromptChain {
    ledger: MemoryLedger,
    logs: Vec<String>,
}

impl LiveChain for PromptChain {
    fn ledger(&self) -> &dyn Ledger {
        &self.ledger
    }

    fn block(&self, height: Option<u64>) -> Option<(u64, u64)> {
        (height.unwrap_or(0) == 0).then_some((0, 0))
    }

    fn log(&mut self, line: String) {
        self.logs.push(line);
    }

    fn absorb(&mut self, changes: &[Change<'_>], _: &[Composite]) -> Result<(), LedgerError> {
        self.ledger.commit(changes)
    }
}
