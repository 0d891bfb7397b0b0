//! Errors and warnings, from a syntax error to a run-time abort. Text and JSON come from one value.

mod render;

use std::fmt::{self, Write};

use mosso_check::World;
use mosso_runtime::Abort;
use mosso_syntax::Span;

use crate::json::write_string;

/// How many errors of refused code an abort shows.
const MAX_CAUSES: usize = 5;

/// One problem. It displays as a compiler shows it: with the source line, a fix if one is known,
/// and for an abort, the Cadence call stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(crate) Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) severity: Severity,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    pub(crate) position: Option<Position>,
    /// What to write under the position.
    pub(crate) label: Option<String>,
    /// Other places that explain the problem.
    pub(crate) remarks: Vec<(Position, String)>,
    pub(crate) help: Option<String>,
    pub(crate) stack: Vec<Frame>,
}

/// Whether a problem stops a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// Whether rendered text may hold the escape sequences of a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Text only.
    Plain,
    /// Text in colour.
    Colored,
}

impl Diagnostic {
    /// An error without a position. `code` is a stable name in kebab case.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message: message.into(),
            position: None,
            label: None,
            remarks: Vec::new(),
            help: None,
            stack: Vec::new(),
        }))
    }

    /// Adds advice on how to fix the problem.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn at(mut self, source: &mosso_syntax::Source, span: Span) -> Self {
        self.0.position = Some(Position::new(source, span));
        self
    }

    pub(crate) fn found_in(source: &mosso_syntax::Source, found: mosso_syntax::Diagnostic) -> Self {
        let mut diagnostic = Self::error(found.code, found.message.clone()).at(source, found.span);
        if !found.is_error() {
            diagnostic.0.severity = Severity::Warning;
        }
        diagnostic.0.label = found.label;
        diagnostic.0.help = found.help;
        diagnostic.0.remarks = (found.secondary.into_iter())
            .map(|label| (Position::new(source, label.span), label.message))
            .collect();
        diagnostic
    }

    /// The diagnostic of an abort, at the innermost place that it passed.
    pub(crate) fn from_abort(world: &World, abort: &Abort) -> Self {
        let frames = abort.trace().iter().map(|frame| {
            let function = world.function(frame.function);
            Frame {
                function: function.name.clone(),
                position: Position::new(&world.module(function.module).source, frame.span),
            }
        });
        let mut diagnostic = Self::error(abort.code(), abort.message());
        diagnostic.0.stack = frames.collect();
        diagnostic.0.position = diagnostic.stack().first().map(|at| at.position.clone());
        // The code that a program tried to deploy has errors of its own.
        let causes = abort.cause::<Vec<Self>>().into_iter().flatten();
        let remark = |cause: &Self| Some((cause.position()?.clone(), cause.message().to_owned()));
        diagnostic.0.remarks = causes.filter_map(remark).take(MAX_CAUSES).collect();
        diagnostic
    }

    pub(crate) fn rename_source(&mut self, old: &str, new: &str) {
        let details = &mut *self.0;
        let positions = (details.position.iter_mut())
            .chain(details.remarks.iter_mut().map(|remark| &mut remark.0))
            .chain(details.stack.iter_mut().map(|frame| &mut frame.position));
        let mut renamed = None;
        for position in positions.filter(|position| position.file() == old) {
            let copy = || mosso_syntax::Source::new(new, position.source.text());
            position.source = renamed.get_or_insert_with(copy).clone();
        }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it is an error.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// A stable name for the kind of problem, such as `type-mismatch`. That of every error from
    /// the lexer or parser starts with `syntax`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// What is wrong. For an abort, it holds the text of the `panic`, assertion or condition.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the problem is, if it is in a source.
    pub fn position(&self) -> Option<&Position> {
        self.0.position.as_ref()
    }

    /// How to fix it, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// For an abort, the calls that were under way, innermost first.
    pub fn stack(&self) -> &[Frame] {
        &self.0.stack
    }

    /// The text for a person to read. Control characters in the source or a message are escaped.
    pub fn render(&self, style: Style) -> String {
        render::render(&self.0, style)
    }

    /// A JSON object with the keys `severity`, `code`, `message`, `file`, `line` and `column`, and
    /// where there are any, `help` and `stack`.
    pub fn to_json(&self) -> String {
        let severity = if self.is_error() { "error" } else { "warning" };
        let mut json = format!(r#"{{"severity":"{severity}","code":"#);
        write_string(&mut json, self.code());
        json.push_str(r#","message":"#);
        write_string(&mut json, self.message());
        match self.position() {
            Some(position) => position.write_json(&mut json),
            None => json.push_str(r#","file":null,"line":null,"column":null"#),
        }
        if let Some(help) = self.help() {
            json.push_str(r#","help":"#);
            write_string(&mut json, help);
        }
        for (index, frame) in self.stack().iter().enumerate() {
            json.push_str(if index == 0 { r#","stack":["# } else { "," });
            json.push_str(r#"{"function":"#);
            write_string(&mut json, frame.function());
            frame.position.write_json(&mut json);
            json.push('}');
        }
        json + if self.stack().is_empty() { "}" } else { "]}" }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Style::Plain))
    }
}

impl std::error::Error for Diagnostic {}

/// A place in a source. It displays as `file:line:column`.
#[derive(Clone)]
pub struct Position {
    source: mosso_syntax::Source,
    span: Span,
}

impl Position {
    pub(crate) fn new(source: &mosso_syntax::Source, span: Span) -> Self {
        let source = source.clone();
        Self { source, span }
    }

    /// The name of the source. A deployed contract is named as in `0000000000000001.Token`.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.source.line(self.span.start)
    }

    /// The column, counted from 1 in Unicode scalar values.
    pub fn column(&self) -> u32 {
        self.source.position(self.span.start).column
    }

    fn write_json(&self, json: &mut String) {
        json.push_str(r#","file":"#);
        write_string(json, self.file());
        let (line, column) = (self.line(), self.column());
        write!(json, r#","line":{line},"column":{column}"#).expect("a string takes any text");
    }
}

impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.file() == other.file()
    }
}

impl Eq for Position {}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} (bytes {:?})", self.span.range())
    }
}

/// A call that was under way when a program aborted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) function: String,
    pub(crate) position: Position,
}

impl Frame {
    /// The name of the function.
    pub fn function(&self) -> &str {
        &self.function
    }

    /// How far the function had come.
    pub fn position(&self) -> &Position {
        &self.position
    }
}
