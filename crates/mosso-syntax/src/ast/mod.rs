//! The syntax tree of both editions. Its nodes lie in an [`Arena`](crate::Arena), and names
//! are borrowed from the source text. Each node is `Copy`, so that none can own what would leak.
//!
//! The tree is permissive: what stands where (a field in an enumeration, a statement at top level,
//! a function without a body) is for the checker to judge. What only one edition can spell never
//! appears in an error-free tree of the other. No tree is deeper than
//! [`MAX_NESTING`](crate::MAX_NESTING), so passes may recurse over it.

mod declaration;
mod expression;
mod statement;
mod types;

pub use declaration::*;
pub use expression::*;
pub use statement::*;
pub use types::*;

use crate::Span;

/// One source file: declarations and, for lenient programs and the REPL, other statements.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Program<'src> {
    pub statements: &'src [Statement<'src>],
    /// In classic, the parameters that no comma precedes. Flow once ran such code, so the checker
    /// decides.
    pub missing_commas: &'src [Span],
}

impl<'src> Program<'src> {
    /// The top-level declarations, in source order.
    pub fn declarations(&self) -> impl Iterator<Item = &Declaration<'src>> {
        self.statements.iter().filter_map(Statement::as_declaration)
    }

    /// The top-level imports, in source order.
    pub fn imports(&self) -> impl Iterator<Item = &ImportDeclaration<'src>> {
        self.declarations()
            .filter_map(|declaration| match declaration {
                Declaration::Import(import) => Some(*import),
                _ => None,
            })
    }
}

/// A name, where it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identifier<'src> {
    pub name: &'src str,
    pub span: Span,
}

impl std::fmt::Debug for Identifier<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}@{:?}", self.name, self.span)
    }
}
