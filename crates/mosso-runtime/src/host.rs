//! What an execution needs from outside: the world around it, and a way to run functions.
//!
//! Values belong to the execution's heap. Neither a host nor an executor may keep one beyond the
//! call that gave it.

use std::sync::Arc;

use mosso_check::{FuncId, ModuleId};
use mosso_types::Location;

use crate::accounts::BlockInfo;
use crate::library::Call;
use crate::storage::Records;
use crate::{Abort, Context, Value};

/// The embedder's side of an execution.
pub trait Host: Records {
    /// The module of a deployed contract, or of one that the engine supplies. `None` if there is no
    /// such contract, or if its code does not check.
    fn find_module(&mut self, location: &Location) -> Result<Option<ModuleId>, Abort>;

    /// Names the world and the code that this execution starts from, uniquely in the process. In
    /// one epoch, `find_module` always gives the same answers.
    fn code_epoch(&self) -> u64;

    /// Checks code that is about to be deployed. Code with errors gives an abort whose code is
    /// [`INVALID_CONTRACT`](crate::accounts::INVALID_CONTRACT).
    fn check_contract(&mut self, address: u64, name: &str, code: &str) -> Result<ModuleId, Abort>;

    /// Notes a change of code. A contract that was `added` resolves to that module from now on;
    /// after an update or a removal, the old code stays in force until the execution ends.
    fn contract_changed(&mut self, address: u64, name: &str, added: Option<ModuleId>);

    /// The block at a height, or else the current one.
    fn block(&self, height: Option<u64>) -> Option<BlockInfo>;

    /// How many transactions came before this one in its block.
    fn transaction_index(&self) -> u32 {
        0
    }

    /// The seed of all random numbers of this execution.
    fn random_seed(&self) -> [u8; 32];

    /// Takes one line of `log`, with control characters already escaped.
    fn log(&mut self, line: String);

    /// The script, transaction or file being run, whose types `CompositeType` can find.
    fn entry_module(&self) -> Option<ModuleId> {
        None
    }

    /// What implements `native` functions. It is apart from the host because it gets the context,
    /// which has borrowed the host.
    fn natives(&self) -> Option<Arc<dyn Natives>> {
        None
    }
}

/// The `native` functions of the modules that the engine supplies.
pub trait Natives {
    /// `call` has the arguments that follow the function's name.
    fn call(&self, cx: &mut Context<'_>, name: &str, call: &Call<'_>) -> Result<Value, Abort>;
}

/// An engine, or something that chooses between engines.
pub trait Executor {
    /// Runs a function. Its inputs (the captures, the receiver, then the parameters) are taken out
    /// of the slice. The callee counts the call depth and charges its own weight.
    fn call(
        &self,
        cx: &mut Context<'_>,
        function: FuncId,
        inputs: &mut [Value],
    ) -> Result<Value, Abort>;
}
