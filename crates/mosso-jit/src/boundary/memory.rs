//! Memory that generated code lives in or reads.

use std::mem::ManuallyDrop;
use std::sync::atomic::AtomicUsize;

use cranelift::codegen::isa::OwnedTargetIsa;
use cranelift_jit::{JITBuilder, JITModule};

/// A Cranelift module that frees its code when it is dropped.
///
/// Units call each other and the runtime by absolute address, so the code may lie anywhere.
pub(crate) struct CodeMemory(ManuallyDrop<JITModule>);

impl CodeMemory {
    pub(crate) fn new(isa: OwnedTargetIsa) -> Self {
        let builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
        Self(ManuallyDrop::new(JITModule::new(builder)))
    }

    pub(crate) fn module(&mut self) -> &mut JITModule {
        &mut self.0
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        // SAFETY: the module is not used again. Its code runs only through a `Code` that is
        // borrowed from the `Jit` which owns this, so none is running or will run.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

/// A table whose pages cost nothing until they are written.
pub(crate) fn zeroed_words(count: usize) -> Box<[AtomicUsize]> {
    // SAFETY: an atomic integer of zero bits is valid.
    unsafe { Box::new_zeroed_slice(count).assume_init() }
}
