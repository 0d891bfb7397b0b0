//! What sets an entry at a prompt apart from a program.

use mosso_syntax::ast::{Program, StatementKind};
use mosso_types::{Purity, TypeId, Types};

use crate::tree::{Function, StmtKind};

/// Makes an entry's top-level code return the value of its last statement, if that is an
/// expression. This follows the flow analyses, since showing a resource does not move it.
pub(super) fn yield_last_value(types: &Types, program: &Program<'_>, top_level: &mut Function) {
    let written = program.statements.last().map(|statement| &statement.kind);
    if let Some(StatementKind::Expression(_)) = written
        && let Some(last) = top_level.body.last_mut()
        && let StmtKind::Expr(value) = &last.kind
        && ![TypeId::VOID, TypeId::NEVER].contains(&value.ty)
    {
        top_level.return_type = value.ty;
        top_level.ty = types.function(Purity::Impure, &[], value.ty);
        last.kind = StmtKind::Return(Some(value.clone()));
    }
}
