//! Coverage and profiles, measured alike on both engines.
//!
//! A pass puts probes into the typed tree once its weights are fixed, so they change neither
//! results nor computation. Each engine runs them as it runs any built-in.

mod coverage;
mod flame;
mod pass;
mod profile;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mosso::Config;
use mosso_check::Instrumentation;
use mosso_check::tree::Function;
use mosso_syntax::Source;

use coverage::Counters;
pub use coverage::Coverage;
pub use profile::Profile;
use profile::Recorder;

/// What a probe reports when it is reached.
#[derive(Clone, Copy)]
enum Probe {
    /// Adds one to this counter.
    Count(u32),
    /// This function starts, and has been charged `weight` for that.
    Enter {
        function: u32,
        weight: u32,
    },
    /// A function's inherited exit conditions start. That is not another call.
    Resume {
        function: u32,
    },
    Leave,
}

#[derive(Default)]
struct Measurements {
    probes: Vec<Probe>,
    counters: Option<Counters>,
    recorder: Option<Recorder>,
}

/// Measures all that one engine runs, one execution at a time.
pub struct Probes(Mutex<Measurements>);

impl Probes {
    /// Probes that measure computation by function.
    pub fn for_profile() -> Arc<Probes> {
        Self::new(None, Some(Recorder::default()))
    }

    pub(crate) fn for_tests(options: &crate::Options) -> Option<Arc<Probes>> {
        let counters = options.coverage.is_some().then(Counters::default);
        let recorder = options.profiles.then(Recorder::default);
        (counters.is_some() || recorder.is_some()).then(|| Self::new(counters, recorder))
    }

    fn new(counters: Option<Counters>, recorder: Option<Recorder>) -> Arc<Probes> {
        let probes = Vec::new();
        Arc::new(Probes(Mutex::new(Measurements {
            probes,
            counters,
            recorder,
        })))
    }

    /// Makes an engine with these settings put the probes into every program.
    pub fn attach(self: &Arc<Self>, config: Config) -> Config {
        mosso::internals::instrument(config, self.clone())
    }

    /// The computation measured so far.
    pub fn profile(&self) -> Profile {
        self.lock()
            .recorder
            .as_ref()
            .map(Recorder::profile)
            .unwrap_or_default()
    }

    pub(crate) fn coverage(&self, is_wanted: impl Fn(&str) -> bool) -> Coverage {
        let measurements = self.lock();
        let counters = measurements.counters.as_ref();
        counters
            .map(|counters| counters.coverage(is_wanted))
            .unwrap_or_default()
    }

    fn lock(&self) -> MutexGuard<'_, Measurements> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Instrumentation for Probes {
    fn instrument(&self, source: &Source, function: &mut Function) {
        pass::instrument(&mut self.lock(), source, function);
    }

    fn probe(&self, probe: u32, computation: u64) {
        let Measurements {
            probes,
            counters,
            recorder,
        } = &mut *self.lock();
        match (probes[probe as usize], counters, recorder) {
            (Probe::Count(counter), Some(counters), _) => counters.count(counter),
            (Probe::Enter { function, weight }, _, Some(recorder)) => {
                recorder.call(function, weight, computation);
            }
            (Probe::Resume { function }, _, Some(recorder)) => {
                recorder.resume(function, computation)
            }
            (Probe::Leave, _, Some(recorder)) => recorder.leave(computation),
            _ => {}
        }
    }

    fn begin(&self) {
        if let Some(recorder) = &mut self.lock().recorder {
            recorder.begin();
        }
    }

    fn end(&self, computation: u64) {
        if let Some(recorder) = &mut self.lock().recorder {
            recorder.end(computation);
        }
    }
}
