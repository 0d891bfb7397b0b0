//! The front of the engine: source texts, diagnostics, and one parser for both editions of Cadence.
//!
//! Nothing here touches files. Every diagnostic from this crate has a code that starts with
//! `syntax`.

#![forbid(unsafe_code)]

pub mod ast;
mod decode;
mod diagnostic;
mod edition;
mod lexer;
mod marks;
mod parser;
mod source;
mod span;
mod token;
mod words;

pub use decode::{DecodeError, decode};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use edition::{Edition, UnknownEdition};
pub use marks::Marks;
/// The memory of syntax trees, which go with it at once.
pub type Arena = bumpalo::Bump;

pub use parser::{ParseOptions, Parsed, imports, parse, parse_expression};
pub use source::{Position, Source};
pub use span::Span;

/// How deep a syntax tree may be. Each link of a chain such as `a + b + c` counts as a level.
pub const MAX_NESTING: u32 = 1_000;

/// The size of the largest source text, in bytes.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// The most digits in a number literal. Reading one takes time quadratic in their number.
pub const MAX_LITERAL_DIGITS: u32 = 10_000;

/// The most syntax errors reported for one source.
pub const MAX_ERRORS: usize = 100;
