//! One safe function for each node of the typed tree that is more than control flow or arithmetic.
//!
//! The interpreter calls them all, and compiled code calls them on its slow paths, so they define
//! what its fast paths must do. Each charges whatever its operands' size costs. Operands are
//! borrowed, except those that are stored or consumed.
//!
//! Operands are expected to have their static types. One that does not gives an internal error.

mod call;
mod cast;
mod compare;
mod convert;
mod destroy;
mod elements;
mod entries;
mod objects;
mod references;
mod transfer;

pub use call::{call_function, call_method, call_value, closure, find_method};
pub use cast::{cast, is_instance, type_of};
pub use compare::{compare, equal};
pub use convert::{convert, force, optional, widen};
pub use destroy::{destroy, finish_destruction, start_destruction};
pub use elements::{
    append, array_literal, element, index_error, lock, remove_last, replace_element, unlock,
};
pub use entries::{
    contains_key, dictionary_literal, entry, insert_entry, lookup, remove_entry, replace_entry,
};
pub use objects::{
    check_initialized, check_vacant, constant, emit, field, global, global_cell, instantiate,
    member, next_uuid, replace_field, replace_global, replace_member, shape_of_class, string,
};
pub use references::{check_reference, check_watched, dereference, reference, watch};
pub use transfer::{charge_copy, check_destination, copy_if_small, copy_priced, load, load_deep};

pub(crate) use destroy::destroy_attachments;
pub(crate) use elements::{check_fit, check_unlocked, element_type};

use crate::{Abort, Value};

/// The error for an operand that does not have its static type.
#[cold]
pub(crate) fn mistyped(expected: &str, found: &Value) -> Abort {
    Abort::internal(format_args!("expected {expected}, found {found:?}"))
}
