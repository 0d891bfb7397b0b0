//! A named source text, and the mapping from its byte offsets to lines and columns.

use std::sync::{Arc, OnceLock};

use crate::Span;

/// A program's text and the name under which diagnostics show it. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Source(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    name: String,
    text: String,
    /// Built on first use, since most programs never have a position reported.
    line_starts: OnceLock<Vec<u32>>,
    /// Kept, since each import of a file asks for it.
    contract_name: OnceLock<Option<Box<str>>>,
}

/// A line and a column, both counted from 1. Columns count Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source(Arc::new(Contents {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),

            contract_name: OnceLock::new(),
        }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The name of a contract or contract interface whose body is the first in the text.
    pub fn contract_name(&self) -> Option<&str> {
        let find = || crate::parser::contract_name(self.text()).map(Box::from);
        self.0.contract_name.get_or_init(find).as_deref()
    }

    /// The text under `span`, or nothing if the span is not from this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or("")
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    /// Where the byte at `offset` stands. An offset past the end counts as the end.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let start = self.line_starts()[line as usize - 1] as usize;
        let end = self.text().floor_char_boundary(offset as usize);
        let column = self.text()[start..end].chars().count() as u32 + 1;
        Position { line, column }
    }

    /// The span of a line, counted from 1, without its line break.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        let start = *self.line_starts().get((line as usize).checked_sub(1)?)?;
        let text = self.text()[start as usize..].lines().next().unwrap_or("");
        Some(Span::new(start, start + text.len() as u32))
    }

    fn line_starts(&self) -> &[u32] {
        self.0.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text().as_bytes())
                .map_while(|index| u32::try_from(index + 1).ok());
            std::iter::once(0).chain(after_breaks).collect()
        })
    }
}
