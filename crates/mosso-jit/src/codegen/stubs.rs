//! Small pieces of code that all worlds share. They are compiled on first use and kept for the life
//! of the process; there is one for each number of words that a function may take and return.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use cranelift::codegen::isa::CallConv;
use cranelift::prelude::types::I64;
use cranelift::prelude::{
    FunctionBuilder, FunctionBuilderContext, InstBuilder, MemFlagsData, Value,
};
use cranelift_module::Module;
use mosso_runtime::Abort;

use super::{Effort, LEADING_PARAMETERS, isa, signature};
use crate::boundary::CodeMemory;
use crate::compiler::internal;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stub {
    Adapter { parameters: usize, results: usize },
    PreservingCall,
}

/// The address of the adapter through which Rust calls units with these numbers of words.
pub(crate) fn adapter(parameters: usize, results: usize) -> Result<usize, Abort> {
    address(Stub::Adapter {
        parameters,
        results,
    })
}

/// The address of a stub that takes a C function and two arguments for it, and calls it with all
/// registers saved. A cold call through it costs the hot code around it no spills.
pub(crate) fn preserving_call() -> Result<usize, Abort> {
    address(Stub::PreservingCall)
}

fn address(stub: Stub) -> Result<usize, Abort> {
    static STUBS: Mutex<BTreeMap<Stub, (usize, CodeMemory)>> = Mutex::new(BTreeMap::new());
    let mut stubs = STUBS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&(address, _)) = stubs.get(&stub) {
        return Ok(address);
    }
    let mut memory = CodeMemory::new(isa(Effort::Full, false)?);
    let address = compile(memory.module(), stub)?;
    stubs.insert(stub, (address, memory));
    Ok(address)
}

fn compile(module: &mut cranelift_jit::JITModule, stub: Stub) -> Result<usize, Abort> {
    let target = module.target_config();
    let mut context = module.make_context();
    context.func.signature = match stub {
        Stub::Adapter { .. } => signature(target.default_call_conv, LEADING_PARAMETERS + 2, 1),
        Stub::PreservingCall => signature(CallConv::PreserveAll, 3, 0),
    };
    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.seal_block(entry);
    let arguments = builder.block_params(entry).to_vec();
    match stub {
        Stub::Adapter {
            parameters,
            results,
        } => adapt(&mut builder, &arguments, parameters, results),
        Stub::PreservingCall => {
            let callee = builder.import_signature(signature(target.default_call_conv, 2, 0));
            builder
                .ins()
                .call_indirect(callee, arguments[0], &arguments[1..]);
            builder.ins().return_(&[]);
        }
    }
    builder.finalize(target);

    let id = module
        .declare_anonymous_function(&context.func.signature)
        .map_err(internal)?;
    module.define_function(id, &mut context).map_err(internal)?;
    module.finalize_definitions().map_err(internal)?;
    Ok(module.get_finalized_function(id).addr())
}

fn adapt(builder: &mut FunctionBuilder<'_>, own: &[Value], parameters: usize, results: usize) {
    let (function, words) = (own[LEADING_PARAMETERS], own[LEADING_PARAMETERS + 1]);
    let offsets = (0_i32..).step_by(size_of::<u64>());
    let mut arguments = own[..LEADING_PARAMETERS].to_vec();
    for offset in offsets.clone().take(parameters) {
        arguments.push(
            builder
                .ins()
                .load(I64, MemFlagsData::trusted(), words, offset),
        );
    }
    let callee = builder.import_signature(signature(CallConv::Tail, arguments.len(), 1 + results));
    let call = builder.ins().call_indirect(callee, function, &arguments);
    let returned = builder.inst_results(call).to_vec();
    for (offset, &word) in offsets.zip(&returned[1..]) {
        builder
            .ins()
            .store(MemFlagsData::trusted(), word, words, offset);
    }
    builder.ins().return_(&returned[..1]);
}
