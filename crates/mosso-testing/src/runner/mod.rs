//! Calls a file's tests and hooks, in source order and on one heap.

mod arguments;
mod property;

use mosso::internals::{Live, Loaded};
use mosso::{Diagnostic, Status, Value};
use mosso_check::{FuncId, Module, World};
use mosso_runtime::Abort;

use crate::natives::SharedChain;
use crate::{FileReport, Options, TestReport};

pub(crate) struct Runner<'a, 'live, 'cx> {
    pub(crate) live: &'a mut Live<'live, 'cx>,
    pub(crate) chain: &'a SharedChain,
    pub(crate) options: &'a Options,
}

/// A failure, then the errors on the chain that led to it.
type Errors = Vec<Diagnostic>;

/// A test function with the hooks that run around it.
#[derive(Clone, Copy)]
struct Test {
    function: FuncId,
    before_each: Option<FuncId>,
    after_each: Option<FuncId>,
}

impl Runner<'_, '_, '_> {
    pub(crate) fn run(&mut self, loaded: &Loaded, report: &mut FileReport, started: &dyn Fn(&str)) {
        let world = self.live.cx.world;
        let module = world.module(loaded.module);
        let hook = |name: &str| {
            let mut functions = module.entry_points.iter();
            functions
                .find(|(own, _)| **own == *name)
                .map(|&(_, function)| function)
        };
        let tests = self.selected_tests(world, module);
        report.diagnostics.extend_from_slice(&loaded.warnings);
        if tests.is_empty() {
            return;
        }

        let prepared = self.guarded(|live| live.initialize(loaded).map(drop));
        let prepared = prepared.and_then(|()| self.call_hook(hook("setup")));
        report.setup_logs = self.logs_since(0);
        if let Err(errors) = prepared {
            let not_run = |(name, _): (&str, _)| TestReport {
                name: name.to_owned(),
                ..TestReport::default()
            };
            report.tests = tests.into_iter().map(not_run).collect();
            return report.fail(Status::Aborted, errors);
        }

        for (name, function) in tests {
            started(name);
            let test = Test {
                function,
                before_each: hook("beforeEach"),
                after_each: hook("afterEach"),
            };
            let result = self.run_test(name, test, loaded);
            if !result.passed {
                report.status = Status::Aborted;
            }
            report.tests.push(result);
        }

        let first_log = self.chain.lock().logs.len();
        let finished = self.call_hook(hook("tearDown"));
        report.teardown_logs = self.logs_since(first_log);
        if let Err(errors) = finished {
            report.fail(Status::Aborted, errors);
        }
    }

    fn selected_tests<'w>(&self, world: &World, module: &'w Module) -> Vec<(&'w str, FuncId)> {
        let filter = self.options.name.as_deref().unwrap_or("");
        let functions = module
            .entry_points
            .iter()
            .map(|(name, function)| (&**name, *function));
        let mut tests: Vec<_> = functions
            .filter(|(name, _)| name.starts_with("test") && name.contains(filter))
            .collect();
        tests.sort_by_key(|&(_, function)| world.function(function).span);
        tests
    }

    fn run_test(&mut self, name: &str, test: Test, loaded: &Loaded) -> TestReport {
        let mut report = TestReport {
            name: name.to_owned(),
            ..TestReport::default()
        };
        let (first_log, spent) = {
            let chain = self.chain.lock();
            (chain.logs.len(), chain.computation)
        };
        let result = if self
            .live
            .cx
            .world
            .function(test.function)
            .parameters
            .is_empty()
        {
            self.run_case(test, &[])
        } else {
            self.run_property(test, loaded, &mut report)
        };
        report.passed = result.is_ok();
        report.errors = result.err().unwrap_or_default();
        report.logs = self.logs_since(first_log);
        report.computation = self.chain.lock().computation - spent;
        report
    }

    /// `afterEach` runs even if the test has failed.
    fn run_case(&mut self, test: Test, arguments: &[Value]) -> Result<(), Errors> {
        self.call_hook(test.before_each)?;
        let result = self.call(test.function, arguments);
        result.and(self.call_hook(test.after_each))
    }

    fn call_hook(&mut self, hook: Option<FuncId>) -> Result<(), Errors> {
        hook.map_or(Ok(()), |function| self.call(function, &[]))
    }

    fn call(&mut self, id: FuncId, arguments: &[Value]) -> Result<(), Errors> {
        let function = self.live.cx.world.function(id);
        self.guarded(|live| {
            if function.parameters.len() != arguments.len() {
                let message = format!("`{}` cannot have parameters", function.name);
                return Err(Abort::new("argument-count", message).at(id, function.span));
            }
            let types = function
                .parameters
                .iter()
                .map(|&local| function.local(local).ty);
            let inputs = arguments
                .iter()
                .zip(types)
                .map(|(argument, ty)| live.import(argument, ty));
            let mut inputs = inputs.collect::<Result<Vec<_>, _>>()?;
            live.cx.call(id, &mut inputs).map(drop)
        })
    }

    /// Runs test code under the limit on computation, and explains its failure.
    fn guarded(
        &mut self,
        work: impl FnOnce(&mut Live<'_, '_>) -> Result<(), Abort>,
    ) -> Result<(), Errors> {
        self.chain.lock().last_error = None;
        let (result, computation) = self.live.isolate(Some(self.options.compute_limit), work);
        let mut chain = self.chain.lock();
        chain.computation = chain.computation.saturating_add(computation);
        result.map_err(|abort| chain.explain(self.live.diagnose(&abort)))
    }

    fn logs_since(&self, first: usize) -> Vec<String> {
        self.chain.lock().logs[first..].to_vec()
    }
}
