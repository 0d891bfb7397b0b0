//! Statements and blocks.

use super::{Declaration, Expression, Identifier, Invocation, NominalType, VariableDeclaration};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block<'src> {
    pub statements: &'src [Statement<'src>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statement<'src> {
    pub kind: StatementKind<'src>,
    pub span: Span,
}

impl<'src> Statement<'src> {
    pub fn as_declaration(&self) -> Option<&Declaration<'src>> {
        match &self.kind {
            StatementKind::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatementKind<'src> {
    /// Any declaration that is not a member, whether or not it is allowed here.
    Declaration(Declaration<'src>),
    Expression(Expression<'src>),
    /// The target is any expression; the checker decides what can be assigned to.
    Assignment {
        target: &'src Expression<'src>,
        transfer: Transfer,
        value: &'src Expression<'src>,
    },
    Swap {
        left: &'src Expression<'src>,
        right: &'src Expression<'src>,
    },
    Return(Option<Expression<'src>>),
    Break,
    Continue,
    /// `if` with all its `else if`s, in order. There is at least one branch.
    If {
        branches: &'src [Branch<'src>],
        otherwise: Option<&'src Block<'src>>,
    },
    /// `guard test else { ... }`.
    Guard {
        test: &'src Test<'src>,
        otherwise: Block<'src>,
    },
    While {
        test: &'src Expression<'src>,
        body: Block<'src>,
    },
    For(&'src ForStatement<'src>),
    Switch {
        value: &'src Expression<'src>,
        cases: &'src [SwitchCase<'src>],
    },
    /// The callee is a name or a chain of members.
    Emit(&'src Invocation<'src>),
    /// `remove Attachment from base`.
    Remove {
        attachment: &'src NominalType<'src>,
        base: &'src Expression<'src>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branch<'src> {
    pub test: Test<'src>,
    pub body: Block<'src>,
}

/// What an `if` or a `guard` asks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test<'src> {
    Expression(Expression<'src>),
    /// `let name = optional`.
    Binding(&'src VariableDeclaration<'src>),
}

/// `for index, element in sequence { ... }`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ForStatement<'src> {
    pub index: Option<Identifier<'src>>,
    pub element: Identifier<'src>,
    pub sequence: Expression<'src>,
    pub body: Block<'src>,
}

/// The checker refuses an empty case, and a `default` that is not last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SwitchCase<'src> {
    /// Nothing for `default`.
    pub value: Option<Expression<'src>>,
    pub statements: &'src [Statement<'src>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub kind: TransferKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TransferKind {
    /// `=`
    Copy,
    /// `<-`
    Move,
    /// `<-!`
    ForceMove,
}
