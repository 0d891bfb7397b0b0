//! The analyses that follow the flow of control and data through a module's typed tree.
//!
//! They run once the module is known to be well typed, and before its functions are published.
//! [`ownership`] and [`conditions`] refuse programs. The others prepare one to run: [`validity`]
//! adds run-time checks, and [`weights`] and [`elision`] fix in the tree what a run costs, so that
//! both engines charge the same. Each takes time about linear in the size of the module.

mod conditions;
mod elision;
mod ownership;
mod validity;
mod weights;

use mosso_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::elision::Summary;
use self::ownership::Exposure;
use crate::Input;
use crate::tree::Function;
use crate::world::{Class, FuncId, World};

/// A function that is not published yet.
pub(crate) struct Unit {
    pub(crate) id: FuncId,
    pub(crate) function: Box<Function>,
    pub(crate) role: Role,
}

/// What a function is for, which decides the rules that it must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Function,
    /// An initializer or a transaction's `prepare`: it must initialize every field.
    Initializer,
    /// A declared destructor: it must move or destroy every resource field.
    Destructor,
    /// A transaction's `execute`: it must move or destroy every resource field.
    Execute,
    /// The conditions of a requirement, without a body.
    Requirement,
    /// The initializers of a module's globals, and its top-level statements.
    TopLevel,
    /// Made by desugaring, and so right by construction.
    Generated,
}

/// Checks the functions of one module.
pub(crate) fn check(
    world: &World,
    input: &Input<'_>,
    units: &[Unit],
    classes: &mut [Class],
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut exposed = FxHashSet::default();
    for unit in units.iter().filter(|unit| unit.role != Role::Generated) {
        if ownership::check(world, &input.source, unit, &mut diagnostics) == Exposure::Early {
            exposed.insert(unit.function.return_type);
        }
    }
    for class in classes {
        class.is_exposed_early = exposed.contains(&class.ty);
    }
    if !world.edition().has_view_functions() {
        conditions::check(world, input, units, &mut diagnostics);
    }
    diagnostics
}

/// Completes the functions of a valid module, whose imports are complete.
pub(crate) fn complete(world: &World, units: &mut [Unit]) {
    for unit in units.iter_mut() {
        if world.edition().moves_invalidate_references() {
            validity::add_checks(&world.types, &mut unit.function);
        }
        weights::assign(&mut unit.function);
    }
    elision::mark(world, units, &positions(units));
}

/// Where each function of the module is among its units. Any other function is in the world.
type Positions = FxHashMap<FuncId, usize>;

fn positions(units: &[Unit]) -> Positions {
    units.iter().map(|unit| unit.id).zip(0..).collect()
}
