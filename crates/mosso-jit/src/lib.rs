//! Compiles Mosso's IR to native code with Cranelift, and runs it.
//!
//! Generated code never traps and never unwinds. It keeps the computation that is left in a
//! register and returns it with each result; a negative amount means that the execution has
//! aborted. What is not worth inline code, and the rare cases of what is, become a *request*: a
//! call that runs one instruction through the runtime's own operations.

mod boundary;
mod codegen;
mod compiler;
mod coverage;
mod form;
mod numbers;
mod operation;
mod perf_map;
mod table;

use std::sync::{Arc, Mutex, PoisonError, Weak};

use mosso_check::tree::LoopId;
use mosso_check::{FuncId, ModuleId, World};
use mosso_ir::{Function, Point, Unit};
use mosso_runtime::{Abort, Context, Executor, Value, heap, stack};

pub use boundary::Code;
use compiler::Compiler;
pub use coverage::instructions_never_compiled;
use table::Table;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Run the optimizing passes, and allocate registers with care.
    pub optimize: bool,
    /// Compile every function as a huge one is compiled, so that small programs can test that way.
    pub compact: bool,
    /// Run both verifiers.
    pub verify: bool,
    /// List compiled functions in `/tmp/perf-PID.map`, where profilers look for their names.
    pub perf_map: bool,
}

/// A form of the program on its way to native code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Ir,
    Clif,
    Asm,
}

/// The compiled code of one world, for all threads. Dropping it frees the code.
///
/// As an [`Executor`], it compiles each function on its first call.
pub struct Jit {
    /// For code that asks for more to be compiled.
    this: Weak<Self>,
    world: Arc<World>,
    options: Options,
    table: Table,
    /// Made on first use, since many runs compile nothing.
    compiler: Mutex<Option<Box<Compiler>>>,
}

impl Jit {
    pub fn new(world: Arc<World>, options: Options) -> Arc<Self> {
        Arc::new_cyclic(|this| Self {
            this: this.clone(),
            world,
            options,
            table: Table::default(),
            compiler: Mutex::new(None),
        })
    }

    /// The function's code, if it has been compiled.
    #[inline]
    pub fn compiled(&self, function: FuncId) -> Option<&Code> {
        self.table.function(function)
    }

    /// The function's code, compiled now if need be.
    #[inline]
    pub fn compile(&self, function: FuncId) -> Result<&Code, Abort> {
        match self.compiled(function) {
            Some(code) => Ok(code),
            None => self.compile_unit(Unit::Function(function)),
        }
    }

    /// The code for the remaining iterations of a loop, compiled now if need be.
    pub fn compile_loop(&self, function: FuncId, id: LoopId) -> Result<&Code, Abort> {
        let unit = Unit::Loop(function, id);
        self.table
            .get(unit)
            .map_or_else(|| self.compile_unit(unit), Ok)
    }

    #[cold]
    fn compile_unit(&self, unit: Unit) -> Result<&Code, Abort> {
        self.with_compiler(|compiler| {
            // Another thread may have compiled it while this one waited.
            if let Some(code) = self.table.get(unit) {
                return Ok(code);
            }
            let code = compiler.compile(self, &self.build(unit)?)?;
            Ok(self.table.insert(unit, code))
        })
    }

    #[cold]
    fn compile_resumed(&self, general: &Function, start: Point) -> Result<Code, Abort> {
        self.with_compiler(|compiler| {
            let function = mosso_ir::build_resumed(&self.world, general, start, self.ir_options());
            compiler.compile(self, &function.map_err(Abort::internal)?)
        })
    }

    fn build(&self, unit: Unit) -> Result<Function, Abort> {
        mosso_ir::build(&self.world, unit, self.ir_options()).map_err(Abort::internal)
    }

    fn ir_options(&self) -> mosso_ir::Options {
        mosso_ir::Options {
            optimize: self.options.optimize,
            verify: self.options.verify,
        }
    }

    /// The text of a stage, for each function of the module.
    pub fn emit(&self, module: ModuleId, stage: Stage) -> Result<String, Abort> {
        self.with_compiler(|compiler| {
            let functions = self.world.module(module).functions.iter();
            let texts =
                functions.map(|&id| compiler.emit(self, &self.build(Unit::Function(id))?, stage));
            Ok(texts.collect::<Result<Vec<String>, Abort>>()?.join("\n"))
        })
    }

    /// Lowering recurses, and constants are built on a heap that is not the execution's.
    fn with_compiler<T: Send>(
        &self,
        work: impl FnOnce(&mut Compiler) -> Result<T, Abort> + Send,
    ) -> Result<T, Abort> {
        let mut guard = self.compiler.lock().unwrap_or_else(PoisonError::into_inner);
        let compiler = guard.get_or_insert_with(|| Box::new(Compiler::new(self.options)));
        stack::run(|| heap::scope(usize::MAX, || work(compiler)))
    }
}

impl Executor for Jit {
    fn call(
        &self,
        cx: &mut Context<'_>,
        function: FuncId,
        inputs: &mut [Value],
    ) -> Result<Value, Abort> {
        self.compile(function)?.call(cx, inputs)
    }
}
