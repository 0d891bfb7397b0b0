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
mod resume;
mod verify;

use mosso_check::World;

pub use analysis::{Cfg, Loops};
pub use effects::Provenance;
pub use function::{
    Block, BlockId, Facts, Function, Inst, Operands, Site, SiteId, Terminator, Unit, ValueId,
};
pub use op::{Op, Slot};
use passes::Pass;
pub use repr::{ObjectKind, Repr, Type};
pub use resume::Point;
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
    let passes = if options.optimize {
        Pass::OPTIMIZED
    } else {
        Pass::UNOPTIMIZED
    };
    run_passes(
        world,
        lower::lower(world, unit, options.optimize),
        passes,
        options,
    )
}

/// The function that a `resume` calls. `general` is the [`Function::general`] of the one it is in.
pub fn build_resumed(
    world: &World,
    general: &Function,
    start: Point,
    options: Options,
) -> Result<Function, VerifyError> {
    run_passes(
        world,
        resume::entered_at(general, start),
        Pass::RESUMED,
        options,
    )
}

fn run_passes(
    world: &World,
    mut function: Function,
    passes: &[Pass],
    options: Options,
) -> Result<Function, VerifyError> {
    if options.verify {
        verify::verify(world, &function, None)?;
    }
    for &pass in passes {
        pass.run(&world.types, &mut function);
        if options.verify {
            verify::verify(world, &function, Some(pass))?;
        }
    }
    Ok(function)
}
