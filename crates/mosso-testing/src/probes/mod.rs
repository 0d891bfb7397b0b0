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
    is_paused: bool,
}

impl Measurements {
    fn active_recorder(&mut self) -> Option<&mut Recorder> {
        self.recorder.as_mut().filter(|_| !self.is_paused)
    }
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
            is_paused: false,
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

    /// Runs whole executions that the profile is not to show.
    pub(crate) fn unprofiled<T>(probes: Option<&Probes>, run: impl FnOnce() -> T) -> T {
        let Some(probes) = probes else {
            return run();
        };
        probes.lock().is_paused = true;
        let result = run();
        probes.lock().is_paused = false;
        result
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
        let measurements = &mut *self.lock();
        match (
            measurements.probes[probe as usize],
            measurements.active_recorder(),
        ) {
            (Probe::Count(counter), _) => {
                if let Some(counters) = &mut measurements.counters {
                    counters.count(counter);
                }
            }
            (Probe::Enter { function, weight }, Some(recorder)) => {
                recorder.call(function, weight, computation)
            }
            (Probe::Resume { function }, Some(recorder)) => recorder.resume(function, computation),
            (Probe::Leave, Some(recorder)) => recorder.leave(computation),
            (_, None) => {}
        }
    }

    fn begin(&self) {
        if let Some(recorder) = self.lock().active_recorder() {
            recorder.begin();
        }
    }

    fn end(&self, computation: u64) {
        if let Some(recorder) = self.lock().active_recorder() {
            recorder.end(computation);
        }
    }
}
