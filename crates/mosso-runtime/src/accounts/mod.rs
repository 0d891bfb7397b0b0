//! Accounts, and the built-ins that reach them.

use mosso_types::Builtin;

use crate::library::Call;
use crate::{Abort, Context, Value};

#[derive(Default)]
pub(crate) struct State {}

pub(crate) fn call(_: &mut Context<'_>, builtin: Builtin, _: &Call<'_>) -> Result<Value, Abort> {
    Err(Abort::internal(format_args!("{builtin:?} is missing")))
}
