//! Tests of the lexer and the parser, through the crate's public interface.

mod errors;
mod files;
mod grammar;
mod grouping;
mod limits;
mod marks;

use mosso_syntax::{Arena, Edition, parse};

/// The codes of the errors in `text`.
fn codes(text: &str, edition: Edition) -> Vec<&'static str> {
    let arena = Arena::new();
    let diagnostics = parse(&arena, text, edition).diagnostics;
    diagnostics.iter().map(|error| error.code).collect()
}
