//! Cranelift's settings for this machine.

use std::sync::OnceLock;

use cranelift::codegen::isa::OwnedTargetIsa;
use cranelift::prelude::{Configurable, settings};
use mosso_runtime::Abort;

use crate::compiler::internal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// A register allocator that takes linear time.
    Least,
    Full,
}

pub(crate) fn isa(effort: Effort, verify: bool) -> Result<OwnedTargetIsa, Abort> {
    // Asking the processor what it can do is slow under a hypervisor.
    static KNOWN: [[OnceLock<OwnedTargetIsa>; 2]; 2] =
        [const { [const { OnceLock::new() }; 2] }; 2];
    let known = &KNOWN[effort as usize][usize::from(verify)];
    if let Some(isa) = known.get() {
        return Ok(isa.clone());
    }
    let isa = configure(effort, verify)?;
    Ok(known.get_or_init(|| isa).clone())
}

fn configure(effort: Effort, verify: bool) -> Result<OwnedTargetIsa, Abort> {
    let allocator = match effort {
        Effort::Least => "single_pass",
        Effort::Full => "backtracking",
    };
    let choices = [
        // Its optimizer places each computation anew: it repeats one in every branch that uses it,
        // and either sinks it into a loop or hoists it from cold blocks. The IR has placed them
        // better.
        ("opt_level", "none"),
        ("regalloc_algorithm", allocator),
        ("enable_verifier", if verify { "true" } else { "false" }),
        ("is_pic", "false"),
        ("unwind_info", "false"),
        ("preserve_frame_pointers", "true"),
        // A frame larger than a page must not step over the stack's guard.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ];
    let mut flags = settings::builder();
    for (name, choice) in choices {
        flags.set(name, choice).map_err(internal)?;
    }
    let machine = cranelift_native::builder().map_err(internal)?;
    machine
        .finish(settings::Flags::new(flags))
        .map_err(internal)
}
