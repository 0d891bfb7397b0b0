//! Prepares one test file: its engine, its chain, and all that it imports.

use std::collections::HashSet;
use std::path::Path;
use std::sync::{Arc, Mutex};

use mosso::internals::{self, Live, Loaded};
use mosso::{Diagnostic, Edition, Engine, Mode, Outcome, Request, Source, Status};

use crate::chain::Chain;
use crate::natives::{SharedChain, TestNatives};
use crate::runner::Runner;
use crate::sources::{Addressed, HelperResolver, Importer, Role, Sources, Wanted};
use crate::{CoverageScope, FileReport, Options, Probes};

/// The longest chain of imports that is followed. The engine reports a longer one.
const MAX_IMPORT_DEPTH: usize = 256;

/// A file's report, and what else two runs of it must agree on.
pub(crate) struct FileRun {
    pub(crate) report: FileReport,
    pub(crate) transcript: Vec<Outcome>,
    pub(crate) records: Vec<(Vec<u8>, Vec<u8>)>,
}

/// Lets an engine with these settings `import Test` and `import BlockchainHelpers`, so that it can
/// check test files.
pub fn with_test_contracts(config: mosso::Config) -> mosso::Config {
    let config = internals::supply(config, "Test", include_str!("cadence/Test.cdc"));
    internals::supply(
        config,
        "BlockchainHelpers",
        include_str!("cadence/BlockchainHelpers.cdc"),
    )
}

pub(crate) fn run_file(
    path: &Path,
    options: &Options,
    mode: Mode,
    started: &(dyn Fn(&str) + Sync),
) -> FileRun {
    let mut run = FileRun {
        report: FileReport::new(path.to_owned()),
        transcript: Vec::new(),
        records: Vec::new(),
    };
    let found =
        Sources::new(path, &options.include).and_then(|sources| Ok((sources.read(path)?, sources)));
    let (file, sources) = match found {
        Ok((file, sources)) => (file, Arc::new(sources)),
        Err(error) => {
            run.report.fail(Status::Invalid, [error]);
            return run;
        }
    };

    let probes = Probes::for_tests(options);
    let engine = Arc::new(new_engine(options, mode, &sources, probes.as_ref()));
    let limits = Request::new().compute_limit(options.compute_limit);
    let mut chain = Chain::new(engine.clone(), sources.clone(), limits, options.start_time);
    chain.probes.clone_from(&probes);
    chain.transcript = (options.mode == Mode::Diff).then(Vec::new);
    let chain = SharedChain(Arc::new(Mutex::new(chain)));
    let natives = TestNatives {
        chain: chain.clone(),
        sources: sources.clone(),
        compute_limit: options.compute_limit,
    };

    let report = &mut run.report;
    Live::run(
        &engine,
        Edition::V1,
        chain.0.clone(),
        Some(Arc::new(natives)),
        |live| {
            let mut loader = Loader {
                live,
                chain: &chain,
                sources: &sources,
                seen: HashSet::new(),
                depth: 0,
            };
            match loader.load(&file) {
                Ok(loaded) => Runner {
                    live,
                    chain: &chain,
                    options,
                }
                .run(&loaded, report, started),
                Err(errors) => report.fail(Status::Rejected, errors),
            }
        },
    );

    report.inputs.extend(sources.paths());
    if let Some(probes) = probes {
        report.profile = probes.profile();
        report.coverage = probes.coverage(|name| match sources.role_of(name) {
            Some(Role::Contract) => true,
            Some(Role::Program) => options.coverage == Some(CoverageScope::All),
            Some(Role::StandardContract) | None => false,
        });
    }
    let mut chain = chain.lock();
    if let Some(transcript) = chain.transcript.take() {
        run.transcript = transcript;
        run.records = chain
            .records()
            .into_iter()
            .map(|(key, value)| (key.into(), value.into()))
            .collect();
    }
    run
}

fn new_engine(
    options: &Options,
    mode: Mode,
    sources: &Arc<Sources>,
    probes: Option<&Arc<Probes>>,
) -> Engine {
    let config = internals::for_live(options.config.clone())
        .edition(Edition::V1)
        .mode(mode);
    let config = config
        .verify(options.mode == Mode::Diff)
        .resolver(HelperResolver(sources.clone()));
    let sources = sources.clone();
    let config = internals::name_contracts(with_test_contracts(config), move |code| {
        sources.name_of(code)
    });
    Engine::new(match probes {
        Some(probes) => probes.attach(config),
        None => config,
    })
}

/// Links a test file, whose contracts need not be deployed yet.
struct Loader<'a, 'live, 'cx> {
    live: &'a mut Live<'live, 'cx>,
    chain: &'a SharedChain,
    sources: &'a Sources,
    /// The helper files and contracts that have been prepared.
    seen: HashSet<String>,
    depth: usize,
}

impl Loader<'_, '_, '_> {
    fn load(&mut self, file: &Source) -> Result<Loaded, Vec<Diagnostic>> {
        let opened = self.chain.lock().open_initial_accounts();
        opened.map_err(|error| self.explain(error))?;
        let addressed = self.prepare(file)?;
        self.chain.lock().state.settle();
        self.live.load(&addressed.source)
    }

    /// Makes all that `file` imports ready.
    fn prepare(&mut self, file: &Source) -> Result<Addressed, Vec<Diagnostic>> {
        let addressed = self
            .sources
            .address_imports(file, Importer::Project)
            .map_err(|error| vec![error])?;
        if self.depth == MAX_IMPORT_DEPTH {
            return Ok(addressed);
        }
        let provided = self.chain.lock().provide_standard(&addressed.contracts);
        provided.map_err(|error| self.explain(error))?;
        self.depth += 1;
        for path in &addressed.helpers {
            let helper = self.sources.read(path).map_err(|error| vec![error])?;
            if self.seen.insert(helper.name().to_owned()) {
                self.prepare(&helper)?;
            }
        }
        for wanted in addressed
            .contracts
            .iter()
            .filter(|wanted| !wanted.is_standard())
        {
            if self
                .seen
                .insert(format!("{}.{}", wanted.address, wanted.name))
            {
                self.foresee(wanted)?;
            }
        }
        self.depth -= 1;
        Ok(addressed)
    }

    fn foresee(&mut self, wanted: &Wanted) -> Result<(), Vec<Diagnostic>> {
        let file = self
            .sources
            .read_contract(wanted)
            .map_err(|error| vec![error])?;
        self.sources.set_role(file.name(), Role::Contract);
        let addressed = self.prepare(&file)?;
        self.live
            .foresee(wanted.address, &wanted.name, addressed.source.text())
    }

    fn explain(&self, error: Diagnostic) -> Vec<Diagnostic> {
        self.chain.lock().explain(error)
    }
}
