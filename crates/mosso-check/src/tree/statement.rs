//! Statements.

use mosso_syntax::Span;

use super::{Expr, LocalId, Place};

/// Statements in order. The locals that they declare go out of scope at its end.
pub type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Let {
        local: LocalId,
        value: Expr,
    },
    /// Evaluates the operands of `place`, then `value`, then stores it. If `value` has a resource
    /// type, the store aborts unless the place holds `nil` or nothing.
    ///
    /// The first assignment to a field in an initializer, or to a global, is an `Assign` too.
    Assign {
        place: Box<Place>,
        value: Expr,
    },
    /// Evaluates the operands of both places, reads left and right, then writes left and right.
    /// Resources count as moved, and nothing is copied. Both operands are `Read` nodes.
    ///
    /// Each value is converted to the type of the place that it goes to. Where only one of the
    /// types is optional, that aborts for `nil`. Swapping a place with itself changes nothing.
    Swap {
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Evaluates the expression and discards its value.
    Expr(Expr),
    /// A nested scope.
    Block(Block),
    /// Runs the body of the first arm whose test holds, or else `otherwise`.
    If {
        arms: Vec<SwitchArm>,
        otherwise: Block,
    },
    /// As `If`, but `Break` leaves it. The subject is in a local that the tests compare.
    Switch {
        arms: Vec<SwitchArm>,
        otherwise: Option<Block>,
    },
    /// Declares `local` with what the optional `value` holds and runs `then`, or for `nil` runs
    /// `otherwise`.
    IfSome {
        local: LocalId,
        value: Box<Expr>,
        then: Block,
        otherwise: Block,
    },
    Loop(Box<Loop>),
    /// Runs `body` while the array or dictionary in `container` refuses to be changed. The lock
    /// is lifted however the body is left.
    Locked {
        container: LocalId,
        body: Block,
    },
    /// Leaves the innermost `Loop` or `Switch`.
    Break,
    /// Goes to the test of the innermost `Loop`.
    Continue,
    Return(Option<Expr>),
    /// Aborts unless `test` holds. The message, a `String`, is evaluated only then.
    Require {
        kind: ConditionKind,
        test: Expr,
        message: Option<Box<Expr>>,
    },
}

#[derive(Clone, Debug)]
pub struct SwitchArm {
    pub test: Expr,
    pub body: Block,
}

/// The only loop. Each iteration evaluates `test`, charges `weight` at the span of the statement,
/// and runs `body`.
///
/// A `for` loop keeps its sequence and position in temporaries, and its body starts by binding
/// the element and advancing the position. All of a loop's state is thus in locals, which lets
/// compiled code take over from the interpreter between two iterations.
#[derive(Clone, Debug)]
pub struct Loop {
    pub id: LoopId,
    pub test: Expr,
    pub body: Block,
    pub weight: u32,
}

/// Tells a loop from the others of its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LoopId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConditionKind {
    Pre,
    Post,
}
