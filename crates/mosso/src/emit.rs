//! Shows the stages of the compiler.

use mosso_runtime::stack;
use mosso_syntax::{Arena, ParseOptions};

use crate::program::Role;
use crate::{Diagnostic, Edition, Engine, Outcome, Source, Status, Value};

/// A form that a program takes on its way to machine code. The text of a stage is for people, and
/// may change in any release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The syntax tree.
    Ast,
    /// Mosso's own IR, after its passes.
    Ir,
    /// Cranelift's IR.
    Clif,
    /// Machine code, in assembly language.
    Asm,
}

impl Engine {
    /// Checks a program leniently, and gives the text of a stage as the outcome's value.
    #[must_use = "the program may have failed"]
    pub fn emit(&self, source: &Source, stage: Stage) -> Outcome {
        if stage == Stage::Ast {
            return stack::run(|| match self.edition_of(source) {
                Ok(edition) => syntax_tree(source, edition),
                Err(error) => Outcome::new(Status::Rejected, vec![error]),
            });
        }
        self.inspect(source, Role::Standalone, |universe, module, outcome| {
            universe.world.prepare(module);
            match universe.executors.emit(module, stage) {
                Ok(text) => outcome.value = Some(Value::String(text)),
                Err(error) => *outcome = Outcome::new(Status::Aborted, vec![error]),
            }
        })
    }
}

fn syntax_tree(source: &Source, edition: Edition) -> Outcome {
    let arena = Arena::new();
    let parsed = mosso_syntax::parse(&arena, source.text(), ParseOptions::new(edition));
    let found = parsed.diagnostics.into_iter();
    let found = found.map(|found| Diagnostic::found_in(&source.contents, found));
    let mut outcome = Outcome::new(Status::Ok, found.collect());
    match outcome.error() {
        Some(_) => outcome.status = Status::Rejected,
        None => outcome.value = Some(Value::String(indent(&format!("{:?}", parsed.program)))),
    }
    outcome
}

/// Puts each field on a line of its own. `{:#?}` would take time cubic in the depth of the tree.
fn indent(flat: &str) -> String {
    const MAX_INDENT: usize = 60;
    let mut text = String::new();
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    let mut characters = flat.chars().peekable();
    while let Some(character) = characters.next() {
        let is_break = !is_in_string && character == ' ';
        if is_break && text.ends_with('{') {
            depth += 1;
        } else if is_break && characters.peek() == Some(&'}') {
            depth = depth.saturating_sub(1);
        } else if !(is_break && text.ends_with(',')) {
            is_in_string ^= character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            text.push(character);
            continue;
        }
        text.push('\n');
        text.extend(std::iter::repeat_n("  ", depth.min(MAX_INDENT)));
    }
    text
}
