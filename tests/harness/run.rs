//! Runs the steps of a case, on both engines.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use mosso::ledger::MemoryLedger;
use mosso::{
    Config, Diagnostic, Edition, Engine, Import, Mode, Outcome, Request, Resolved, Resolver, Source,
};

use crate::case::{Action, Case, Step};
use crate::judge::judge;

/// Returns all diagnostics of the case, or how a step missed its expectations.
pub fn run(case: &Case, edition: Option<Edition>) -> Result<Vec<Diagnostic>, String> {
    let files = Files::default();
    let mut ledger = MemoryLedger::new();
    // Steps with the same settings share an engine, so that its caches are under test too.
    let mut engines = HashMap::new();
    let mut diagnostics = Vec::new();
    for step in &case.steps {
        if let Action::File(name) = &step.action {
            files.add(Source::new(name, &step.source));
            continue;
        }
        let engine = engines
            .entry((step.is_lenient, step.is_flow_compatible))
            .or_insert_with(|| engine_for(step, edition, &files));
        let source = Source::new(&case.file, &step.source);
        let outcome = run_step(engine, &mut ledger, step, &source);
        judge(step, &outcome).map_err(|problem| {
            let found = outcome.diagnostics().iter();
            let found: String = found.map(|found| format!("\n{found}")).collect();
            format!("{}:{}: {problem}{found}", case.file, step.line.max(1))
        })?;
        diagnostics.extend_from_slice(outcome.diagnostics());
    }
    Ok(diagnostics)
}

fn engine_for(step: &Step, edition: Option<Edition>, files: &Files) -> Engine {
    let config = Config::new()
        .mode(Mode::Diff)
        .verify(true)
        .lenient(step.is_lenient)
        .flow_compat(step.is_flow_compatible)
        .resolver(files.clone());
    Engine::new(edition.into_iter().fold(config, Config::edition))
}

fn run_step(engine: &Engine, ledger: &mut MemoryLedger, step: &Step, source: &Source) -> Outcome {
    let request = &step.request;
    match &step.action {
        Action::Check => engine.check(source),
        Action::Deploy(address) => engine.deploy(ledger, source, *address, request),
        Action::Update(address) => engine.update(ledger, source, *address, request),
        Action::Script => engine.script(ledger, source, request),
        Action::Transaction(signers) => {
            let signers = signers.iter().copied();
            let request = signers.fold(request.clone(), Request::signer);
            engine.transact(ledger, source, &request)
        }
        Action::Run | Action::Unnamed | Action::File(_) => engine.run(source, request),
    }
}

/// The files that the steps so far have declared.
#[derive(Clone, Default)]
struct Files(Arc<Mutex<HashMap<String, Source>>>);

impl Files {
    fn add(&self, source: Source) {
        let mut files = self.0.lock().unwrap();
        files.insert(source.name().to_owned(), source);
    }
}

impl Resolver for Files {
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
        let files = self.0.lock().unwrap();
        let source = import.path.and_then(|path| files.get(path));
        Ok(source.cloned().map(Resolved::new))
    }
}
