//! Runs a test function with parameters on generated arguments, each time from the same state.

use mosso::Value;
use mosso::internals::{Loaded, SavedGlobals};
use mosso_runtime::Abort;
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::arguments::values_of;
use super::{Errors, Runner, Test};
use crate::TestReport;
use crate::chain::State;

/// How many cases a test's preconditions may turn down, for each that it is to run.
const MAX_DISCARDS_PER_CASE: u64 = 100;

/// How many simpler cases are tried after one has failed.
const MAX_SHRINK_STEPS: u32 = 4096;

/// What every case starts from.
struct Start {
    chain: State,
    globals: SavedGlobals,
    log_count: usize,
}

enum Verdict {
    Passed,
    /// A precondition of the test function does not hold.
    Discarded,
    Failed(Errors),
}

impl Runner<'_, '_, '_> {
    pub(super) fn run_property(
        &mut self,
        test: Test,
        loaded: &Loaded,
        report: &mut TestReport,
    ) -> Result<(), Errors> {
        let strategies = self.strategies(test)?;
        let mut globals = SavedGlobals::default();
        self.guarded(|live| {
            live.publish()?;
            globals = live.save_globals(loaded)?;
            Ok(())
        })?;
        let start = {
            let chain = self.chain.lock();
            Start {
                chain: chain.state.clone(),
                globals,
                log_count: chain.logs.len(),
            }
        };
        let result = self.search(test, &strategies, &start, report);
        if result.is_ok() {
            self.chain.lock().logs.truncate(start.log_count);
        }
        // The tests that follow do not depend on which case came last.
        result.and(self.restore(&start))
    }

    fn strategies(&self, test: Test) -> Result<Vec<BoxedStrategy<Value>>, Errors> {
        let world = self.live.cx.world;
        let function = world.function(test.function);
        let strategy = |&parameter| {
            let local = function.local(parameter);
            values_of(&world.types, local.ty).map_err(|ty| {
                let message = format!("cannot generate values of type `{}`", world.types.display(ty));
                let abort = Abort::new("property-parameter", message).at(test.function, local.span);
                vec![self.live.diagnose(&abort).with_help(
                    "a property test takes numbers, text, booleans, addresses, paths, enumerations, \
                     and optionals, containers and structures of these",
                )]
            })
        };
        function.parameters.iter().map(strategy).collect()
    }

    fn search(
        &mut self,
        test: Test,
        strategies: &Vec<BoxedStrategy<Value>>,
        start: &Start,
        report: &mut TestReport,
    ) -> Result<(), Errors> {
        let mut random = generator(self.options.seed, &report.name);
        let (mut passed, mut discarded) = (0, 0);
        report.cases = Some(0);
        while passed < self.options.cases {
            let mut tree = strategies.new_tree(&mut random).map_err(|reason| {
                self.refuse(test, format!("cannot generate arguments: {reason}"))
            })?;
            match self.try_case(test, &tree.current(), start) {
                Verdict::Passed => passed += 1,
                Verdict::Discarded => discarded += 1,
                Verdict::Failed(errors) => {
                    let (arguments, errors) = self.shrink(test, &mut tree, start, errors);
                    report.counterexample = Some(self.show(test, &arguments));
                    return Err(errors);
                }
            }
            report.cases = Some(passed);
            if discarded > MAX_DISCARDS_PER_CASE * u64::from(self.options.cases) {
                let message = format!(
                    "the preconditions turned down {discarded} cases and let only {passed} through: \
                     derive the values that the test needs from its arguments"
                );
                return Err(self.refuse(test, message));
            }
        }
        Ok(())
    }

    /// The simplest arguments that still fail, and their errors. The logs are left as theirs.
    fn shrink(
        &mut self,
        test: Test,
        tree: &mut impl ValueTree<Value = Vec<Value>>,
        start: &Start,
        errors: Errors,
    ) -> (Vec<Value>, Errors) {
        let mut simplest = (tree.current(), errors, self.logs_since(start.log_count));
        let mut has_candidate = tree.simplify();
        // Each failure of this kind takes as long as the limit allows.
        let is_slow = |errors: &Errors| errors.iter().any(|error| error.code().ends_with("-limit"));
        for _ in 0..MAX_SHRINK_STEPS {
            if !has_candidate || is_slow(&simplest.1) {
                break;
            }
            let arguments = tree.current();
            has_candidate = match self.try_case(test, &arguments, start) {
                Verdict::Failed(errors) => {
                    simplest = (arguments, errors, self.logs_since(start.log_count));
                    tree.simplify()
                }
                Verdict::Passed | Verdict::Discarded => tree.complicate() || tree.simplify(),
            };
        }
        let (arguments, errors, logs) = simplest;
        self.chain.lock().logs.splice(start.log_count.., logs);
        (arguments, errors)
    }

    fn try_case(&mut self, test: Test, arguments: &[Value], start: &Start) -> Verdict {
        self.chain.lock().logs.truncate(start.log_count);
        let Err(errors) = self
            .restore(start)
            .and_then(|()| self.run_case(test, arguments))
        else {
            return Verdict::Passed;
        };
        let name = &self.live.cx.world.function(test.function).name;
        match errors[0].stack() {
            [only] if errors[0].code() == "precondition" && only.function() == name => {
                Verdict::Discarded
            }
            _ => Verdict::Failed(errors),
        }
    }

    fn restore(&mut self, start: &Start) -> Result<(), Errors> {
        let chain = self.chain;
        self.guarded(|live| {
            live.detach()?;
            chain.lock().state = start.chain.clone();
            live.relink()?;
            live.restore_globals(&start.globals)
        })
    }

    fn show(&self, test: Test, arguments: &[Value]) -> String {
        let world = self.live.cx.world;
        let function = world.function(test.function);
        let source = &world.module(function.module).source;
        let names = function
            .parameters
            .iter()
            .map(|&local| source.slice(function.local(local).span));
        let pairs = names
            .zip(arguments)
            .map(|(name, value)| format!("{name}: {value}"));
        pairs.collect::<Vec<_>>().join(", ")
    }

    fn refuse(&self, test: Test, message: String) -> Errors {
        let span = self.live.cx.world.function(test.function).span;
        vec![
            self.live
                .diagnose(&Abort::new("property-cases", message).at(test.function, span)),
        ]
    }
}

/// A test's cases depend on the seed and on its name alone, so `--name` repeats them.
fn generator(seed: u64, name: &str) -> TestRunner {
    let mut key = [0u8; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    for (index, byte) in name.bytes().enumerate() {
        key[8 + index % 24] ^= byte;
    }
    TestRunner::new_with_rng(
        Config::default(),
        TestRng::from_seed(RngAlgorithm::ChaCha, &key),
    )
}
