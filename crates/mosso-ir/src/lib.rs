//! Mosso's typed SSA form: lowering from the typed tree, passes, a verifier and a text form.
//!
//! The IR keeps Cadence's types and operations, so that passes can do what only Cadence's rules
//! permit. Register allocation and instruction selection are left to a code generator, of which
//! this crate knows nothing.

#![forbid(unsafe_code)]

mod analysis;
mod display;
mod effects;
mod function;
mod lower;
mod op;
mod passes;
mod repr;
mod verify;

use mosso_check::World;

pub use analysis::Cfg;
pub use effects::Provenance;
pub use function::{
    Block, BlockId, Facts, Function, Inst, Operands, Site, SiteId, Terminator, Unit, ValueId,
};
pub use op::{Op, Slot};
use passes::Pass;
pub use repr::{ObjectKind, Repr, Type};
pub use verify::VerifyError;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Inline, devirtualize and run the optimizing passes.
    pub optimize: bool,
    /// Verify the function after lowering and after each pass.
    pub verify: bool,
}

/// Lowers a unit and runs the passes on it. It recurses as deeply as the source nests.
pub fn build(world: &World, unit: Unit, options: Options) -> Result<Function, VerifyError> {
    let mut function = lower::lower(world, unit, options.optimize);
    if options.verify {
        verify::verify(world, &function, None)?;
    }
    let passes = if options.optimize {
        Pass::OPTIMIZED
    } else {
        Pass::UNOPTIMIZED
    };
    for &pass in passes {
        pass.run(&mut function);
        if options.verify {
            verify::verify(world, &function, Some(pass))?;
        }
    }
    Ok(function)
}
