//! The typed tree: what the checker yields and both engines run.
//!
//! The tree is small and edition-free. Names are resolved to ids, overloads are chosen, and every
//! copy, move, conversion and dereference is a node of its own. The comments on the nodes are the
//! semantics that both engines implement. Unless a comment says otherwise, operands are evaluated
//! once, in the order of their fields, and an abort is reported at the span of its node.
//!
//! Compiled code picks a machine representation by [`Expr::ty`], so wherever a value flows into a
//! position of another type, there is a [`ExprKind::Convert`]. Only an expression of type `Never`
//! may stand anywhere as it is.

mod evaluate;
mod expression;
mod function;
mod statement;
mod walk;

pub use expression::{
    Arithmetic, Callee, CastKind, Comparison, Constant, Expr, ExprKind, Field, Overflow, Place,
};
pub use function::{Conditions, Function, Local, LocalId, Receiver, ReceiverKind};
pub use statement::{Block, ConditionKind, Loop, LoopId, Stmt, StmtKind, SwitchArm};
pub use walk::{Visit, VisitMut};
