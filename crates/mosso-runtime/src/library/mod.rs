//! The built-in functions and fields of both editions.

use mosso_types::{Builtin, TypeId};

use crate::{Abort, Context, Value, accounts};

/// The operands of a built-in.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    /// A member's receiver comes first. The others have been transferred, so the built-in may keep
    /// them.
    pub arguments: &'a [Value],
    pub type_argument: Option<TypeId>,
    /// The static type of the call.
    pub result: TypeId,
}

pub fn call(cx: &mut Context<'_>, builtin: Builtin, call: &Call<'_>) -> Result<Value, Abort> {
    accounts::call(cx, builtin, call)
}
