//! The file from which `perf` learns the names of compiled functions.
//!
//! Under `perf record`, Cranelift adds lines of its own for the same addresses, with the names that
//! functions were declared by. So a function is declared by the name that it has here.

use std::fs::OpenOptions;
use std::io::Write;

use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use mosso_check::World;
use mosso_ir::{Function, Unit};

/// A name that no other function of the module has.
pub(crate) fn name(module: &JITModule, world: &World, function: &Function) -> String {
    let suffix = match function.unit {
        _ if function.is_resumed => " (general)",
        Unit::Loop(..) => " (loop)",
        Unit::Function(_) => "",
    };
    let name = format!("{}{suffix}", world.function(function.unit.function()).name);
    match module.get_name(&name) {
        None => name,
        Some(_) => format!("{name} #{}", module.declarations().get_functions().count()),
    }
}

/// The map is an aid to profiling, so a program runs on if it cannot be written.
pub(crate) fn record(module: &JITModule, id: FuncId, size: usize) {
    let address = module.get_finalized_function(id).addr();
    let name = module.declarations().get_function_decl(id).linkage_name(id);
    let path = format!("/tmp/perf-{}.map", std::process::id());
    if let Ok(mut map) = OpenOptions::new().create(true).append(true).open(path) {
        let _ = map.write_all(format!("{address:x} {size:x} {name}\n").as_bytes());
    }
}
