//! The checker's entry point.

use std::sync::Arc;

use mosso_syntax::ast::Program;
use mosso_syntax::{Diagnostic, Source};
use mosso_types::Location;

use crate::checker::Checker;
use crate::world::{ModuleId, World};

/// A program to check, parsed without errors.
pub struct Input<'a> {
    pub program: &'a Program<'a>,
    pub source: Arc<Source>,
    pub location: Location,
    pub imports: &'a [ResolvedImport],
    /// Modules whose declarations are all in scope without an import and may be shadowed, oldest
    /// first: the earlier inputs of a REPL session, for one.
    pub prelude: &'a [ModuleId],
    pub options: Options,
}

/// A module that an import declaration draws on. A declaration may have several, and one that has
/// none is reported as unresolved.
#[derive(Clone, Copy, Debug)]
pub struct ResolvedImport {
    /// The position of the declaration in [`Program::imports`].
    pub declaration: usize,
    pub module: ModuleId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub kind: ProgramKind,
    /// A declaration without an access modifier is open to all, and statements and events may
    /// stand at top level.
    pub lenient: bool,
    /// The classic rules that Flow never enforced only warn.
    pub flow_compat: bool,
    /// Programs that are not deployed count as one account for `access(account)`.
    pub files_share_account: bool,
}

/// What a program is used as, which decides what it may declare at top level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ProgramKind {
    /// A script or a file: it may declare anything, and has `getAuthAccount`.
    #[default]
    Script,
    /// Declares only functions and a transaction.
    Transaction,
    /// The code of an account: it declares only contracts and contract interfaces.
    Contract,
}

/// The verdict on a program.
pub struct Checked {
    /// Absent if any diagnostic is an error.
    pub module: Option<ModuleId>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks a program and, if it is valid, adds it to `world` as a new module.
pub fn check(world: &World, input: &Input<'_>) -> Checked {
    Checker::new(world, input).run(input)
}
