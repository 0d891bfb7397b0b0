//! Drives one function of the IR through Cranelift.

use std::sync::Arc;

use cranelift::codegen::Context;
use cranelift::codegen::control::ControlPlane;
use cranelift::codegen::isa::OwnedTargetIsa;
use cranelift::frontend::FunctionBuilderContext;
use cranelift_module::{Linkage, Module};

use mosso_ir::{Function, Unit};
use mosso_runtime::Abort;

use crate::boundary::{CodeMemory, Entry, Resources};
use crate::codegen::{self, Detail, Effort, Environment, stubs};
use crate::form::Form;

use crate::{Code, Jit, Options, Stage, coverage, perf_map};

/// A function with more instructions is compiled for speed of compilation, in linear time.
const MAX_DETAILED_SIZE: usize = 20_000;

pub(crate) struct Compiler {
    options: Options,
    /// By effort, made on first use.
    memories: [Option<CodeMemory>; 2],
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl Compiler {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            options,
            memories: [None, None],
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
        }
    }

    pub(crate) fn compile(&mut self, jit: &Jit, function: &Function) -> Result<Code, Abort> {
        let (world, unit) = (&jit.world, function.unit);
        let (effort, id, resources) = self.translate(jit, function)?;
        let module = memory(&mut self.memories, effort, self.options)?.module();
        module
            .define_function(id, &mut self.context)
            .map_err(internal)?;
        module.finalize_definitions().map_err(internal)?;
        let address = module.get_finalized_function(id).addr();

        if self.options.perf_map {
            let code = self.context.compiled_code();
            let size = code.map_or(0, |code| code.code_buffer().len());
            perf_map::record(module, id, size);
        }

        let tree = world.function(unit.function());
        let form = |&parameter| Form::of(function.ty(parameter));
        let parameters: Box<[Form]> = function.parameters().iter().map(form).collect();
        let result = Form::of(function.result);
        let words = parameters.iter().map(|form| form.word_count()).sum();
        let entry = Entry {
            world: Arc::clone(world),
            address,
            adapter: stubs::adapter(words, result.word_count())?,
            capture_count: tree.captures.len(),
            local_count: matches!(unit, Unit::Loop(..)).then_some(tree.locals.len()),
            borrows_receiver: function.borrows_receiver,
            parameters,
            result,
        };
        Ok(Code::new(entry, resources))
    }

    pub(crate) fn emit(
        &mut self,
        jit: &Jit,
        function: &Function,
        stage: Stage,
    ) -> Result<String, Abort> {
        let world = &jit.world;
        if stage == Stage::Ir {
            return Ok(function.display(world).to_string());
        }
        let (effort, ..) = self.translate(jit, function)?;
        let name = &world.function(function.unit.function()).name;
        if stage == Stage::Clif {
            return Ok(format!("; {name}\n{}", self.context.func.display()));
        }
        let isa: OwnedTargetIsa = codegen::isa(effort, self.options.verify)?;
        self.context.set_disasm(true);
        let compiled = self.context.compile(&*isa, &mut ControlPlane::default());
        let listing = compiled
            .map_err(|error| internal(error.inner))?
            .vcode
            .as_deref();
        Ok(format!("; {name}\n{}", listing.unwrap_or_default()))
    }

    /// Leaves the function's Cranelift IR in the context.
    fn translate(
        &mut self,
        jit: &Jit,
        function: &Function,
    ) -> Result<(Effort, cranelift_module::FuncId, Resources), Abort> {
        if self.options.verify {
            coverage::record(function);
        }
        let is_huge = self.options.compact || function.insts().count() > MAX_DETAILED_SIZE;
        let effort = if self.options.optimize && !is_huge {
            Effort::Full
        } else {
            Effort::Least
        };
        let module = memory(&mut self.memories, effort, self.options)?.module();
        self.context.clear();
        self.context.func.signature = codegen::unit_signature(function);
        let signature = &self.context.func.signature;
        let declared = if self.options.perf_map {
            let name = perf_map::name(module, &jit.world, function);
            module.declare_function(&name, Linkage::Local, signature)
        } else {
            module.declare_anonymous_function(signature)
        };
        let id = declared.map_err(internal)?;
        let environment = Environment {
            world: &jit.world,
            table: &jit.table,
            jit: &jit.this,
            own: module.declare_func_in_func(id, &mut self.context.func),
            target: module.target_config(),
            preserving_call: stubs::preserving_call()?,
            detail: if is_huge {
                Detail::Compact
            } else {
                Detail::Inline
            },
        };
        let resources = codegen::translate(
            environment,
            function,
            &mut self.context.func,
            &mut self.builder_context,
        );
        Ok((effort, id, resources))
    }
}

fn memory(
    memories: &mut [Option<CodeMemory>; 2],
    effort: Effort,
    options: Options,
) -> Result<&mut CodeMemory, Abort> {
    Ok(match &mut memories[effort as usize] {
        Some(memory) => memory,
        empty => empty.insert(CodeMemory::new(codegen::isa(effort, options.verify)?)),
    })
}

pub(crate) fn internal(error: impl std::fmt::Debug) -> Abort {
    Abort::internal(format_args!("code generation failed: {error:?}"))
}
