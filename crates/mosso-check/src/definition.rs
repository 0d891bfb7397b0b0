//! What later modules need to know about a module's declarations, beyond their types.

use mosso_types::{Access, NominalId, Selector, TypeId};
use rustc_hash::FxHashMap;

use crate::world::{FuncId, GlobalId};

/// The functions and globals behind a composite, an interface or a type requirement.
///
/// For an interface or a type requirement, `destructor` and the functions of `initializers` hold
/// only conditions.
#[derive(Default)]
pub(crate) struct Definition {
    /// Indexed by [`Member::declaration`](mosso_types::Member::declaration).
    pub members: Vec<MemberDefinition>,
    pub initializers: Vec<Initializer>,
    pub destructor: Option<FuncId>,
    /// A bodiless function whose conditions compute and emit `ResourceDestroyed`.
    pub destruction_event: Option<FuncId>,
    /// The index of each case of an enum.
    pub cases: FxHashMap<Box<str>, u32>,
    /// Where a contract's instance is kept.
    pub instance: Option<GlobalId>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct MemberDefinition {
    /// A method, or an interface's default function without its conditions.
    pub body: Option<FuncId>,
    /// The conditions of a function requirement.
    pub conditions: Option<FuncId>,
    /// A field's getter, or the conditions of a getter requirement.
    pub getter: Option<FuncId>,
    /// A field's setter, or the conditions of a setter requirement.
    pub setter: Option<FuncId>,
    /// The member has no access modifier, which a lenient program takes as writable by all.
    pub is_open: bool,
}

pub(crate) struct Initializer {
    /// Absent for an event, and for a requirement without conditions.
    pub function: Option<FuncId>,
    /// The type of the constructor.
    pub ty: TypeId,
    pub selector: Selector,
    pub access: Access,
}

/// A top-level name of a module.
pub(crate) struct Export {
    pub name: Box<str>,
    pub symbol: Symbol,
    pub visibility: Visibility,
}

#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Value(TopLevelValue),
    Type(TypeId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visibility {
    Public,
    Private,
    /// The module imports the name, and does not pass it on to its own importers.
    Imported,
}

/// A value that belongs to no function.
#[derive(Clone, Copy)]
pub(crate) enum TopLevelValue {
    Variable {
        id: GlobalId,
        ty: TypeId,
        is_constant: bool,
    },
    Contract {
        id: GlobalId,
        ty: TypeId,
        is_imported: bool,
    },
    Function {
        id: FuncId,
        ty: TypeId,
        selector: Selector,
    },
    /// The name of a structure, resource, enum, event or attachment.
    Constructor(NominalId),
    /// The built-in function of this name, imported or under another name.
    Library(&'static str),
}
