//! Reporting: errors that many rules share, and suggestions for misspelled names.

use mosso_syntax::ast::Identifier;
use mosso_syntax::{Diagnostic, Severity, Span};
use mosso_types::TypeId;

use super::Checker;

/// A suggestion costs a pass over all names in scope, so only the first errors get one.
const MAX_SUGGESTIONS: usize = 50;
const MAX_SUGGESTED_LENGTH: usize = 100;

impl Checker<'_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.error_count += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(super) fn error(&mut self, code: &'static str, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(code, span, message));
    }

    #[cold]
    pub(super) fn error_with_help(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.report(Diagnostic::error(code, span, message).with_help(help));
    }

    /// Reports the breach of a classic rule that Flow itself never enforced.
    #[cold]
    pub(super) fn report_unenforced(&mut self, diagnostic: Diagnostic) {
        if self.options.flow_compat {
            return self.report(diagnostic.with_severity(Severity::Warning));
        }
        let note = "Flow never enforced this rule, and `--flow-compat` makes it a warning";
        let help = match &diagnostic.help {
            Some(help) => format!("{help}; {note}"),
            None => note.to_owned(),
        };
        self.report(diagnostic.with_help(help));
    }

    /// Reports an error about a value of type `ty`, unless an earlier error explains that type.
    #[cold]
    pub(super) fn type_error(
        &mut self,
        code: &'static str,
        span: Span,
        ty: TypeId,
        message: impl FnOnce(String) -> String,
    ) {
        if !self.types.contains_error(ty) {
            self.error(code, span, message(self.show(ty)));
        }
    }

    #[cold]
    pub(super) fn mismatch(&mut self, span: Span, expected: TypeId, found: TypeId) {
        let message = format!(
            "expected {}, found {}",
            self.show(expected),
            self.show(found)
        );
        let mut diagnostic = Diagnostic::error("type-mismatch", span, message)
            .with_label(format!("this has type {}", self.show(found)));
        diagnostic.help = self.conversion_hint(expected, found);
        self.report(diagnostic);
    }

    fn conversion_hint(&self, expected: TypeId, found: TypeId) -> Option<String> {
        if let (Some(number), Some(_)) = (expected.as_number(), found.as_number()) {
            return Some(format!("convert it with `{}(...)`", number.name()));
        }
        let inner = self.types.as_optional(found)?;
        (inner != TypeId::NEVER && self.fits(inner, expected))
            .then(|| "unwrap the optional with `!`, `??` or `if let`".to_owned())
    }

    #[cold]
    pub(super) fn redeclaration(&mut self, name: Identifier<'_>, previous: Span) {
        let message = format!("`{}` is already declared", name.name);
        let mut diagnostic = Diagnostic::error("redeclaration", name.span, message)
            .with_label("declared again here");
        if previous != Span::default() {
            diagnostic = diagnostic.with_secondary(previous, "the other declaration");
        }
        self.report(diagnostic);
    }

    #[cold]
    pub(super) fn builtin_redeclaration(&mut self, name: Identifier<'_>) {
        let message = format!("`{}` is built in and cannot be declared again", name.name);
        self.error("redeclaration", name.span, message);
    }

    /// A type as a message quotes it.
    pub(super) fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.types.display(ty))
    }

    /// Help that names the candidate closest to a name that was not found.
    pub(super) fn suggestion<'n>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Option<String> {
        if self.error_count >= MAX_SUGGESTIONS || name.len() > MAX_SUGGESTED_LENGTH {
            return None;
        }
        let lowercase = name.to_lowercase();
        let tolerance = name.len().div_ceil(3).min(name.len().saturating_sub(1));
        let (_, closest) = candidates
            .into_iter()
            .filter(|other| *other != name && other.len().abs_diff(name.len()) <= tolerance)
            .map(|other| {
                (
                    strsim::osa_distance(&lowercase, &other.to_lowercase()),
                    other,
                )
            })
            .filter(|&(distance, _)| distance <= tolerance)
            .min()?;
        Some(format!("did you mean `{closest}`?"))
    }
}

/// `1 argument`, `2 arguments`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
