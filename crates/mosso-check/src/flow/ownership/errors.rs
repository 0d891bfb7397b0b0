//! The errors about resources, fields and paths.

use mosso_syntax::{Diagnostic, Span};

use super::Tracker;
use super::paths::{Change, ChangeKind, Exit, ExitKind, Slot};
use crate::flow::Role;

/// How a variable leaves its scope.
#[derive(Clone, Copy)]
pub(super) enum Loss {
    EndOfScope,
    Return(Span),
    Break(Span),
    Continue(Span),
}

impl Tracker<'_> {
    pub(super) fn report_use_of_empty(&mut self, slot: Slot, span: Span) {
        if !self.paths.is_reachable() {
            return;
        }
        self.report_once(slot, |tracker| match tracker.emptying(slot) {
            Some(change) => {
                let name = tracker.source.slice(change.span);
                let verb = participle(change.kind);
                let message = format!("resource `{name}` is used after it was {verb}");
                let error = Diagnostic::error("use-after-move", span, message);
                tracker.with_change(slot, error.with_label("used here"))
            }
            None => {
                let name = tracker.name(slot);
                let message = format!("field `{name}` is used before it is initialized");
                let error = Diagnostic::error("uninitialized-use", span, message);
                tracker.with_change(slot, error.with_label("used here"))
            }
        });
    }

    pub(super) fn report_early_use_of_self(&mut self, slot: Slot, span: Span) {
        if !self.paths.is_reachable() {
            return;
        }
        self.report_once(slot, |tracker| {
            let name = tracker.name(slot);
            let message = "`self` is used before all of its fields are initialized";
            let error = Diagnostic::error("uninitialized-use", span, message)
                .with_label(format!("`{name}` may have no value here"));
            tracker.with_change(slot, error)
        });
    }

    pub(super) fn report_invalidated_reference(&mut self, slot: Slot, span: Span) {
        let Some(change) = self.emptying(slot).filter(|_| self.paths.is_reachable()) else {
            return;
        };
        let verb = participle(change.kind);
        let message = format!("this reference is invalid, since its resource was {verb}");
        let error = Diagnostic::error("invalidated-reference", span, message)
            .with_label("used here")
            .with_help("take a new reference to the resource in its new place");
        self.errors.push(self.with_change(slot, error));
    }

    pub(super) fn report_move_in_loop(&mut self, slot: Slot) {
        let Some(Change { kind, span }) = self.emptying(slot) else {
            return;
        };
        self.report_once(slot, |tracker| {
            let name = tracker.source.slice(span);
            let verb = participle(kind);
            let message = format!("resource `{name}` is {verb} in a loop");
            Diagnostic::error("use-after-move", span, message)
                .with_label(format!("an earlier iteration may already have {verb} it"))
                .with_secondary(tracker.name_span(slot), "declared outside the loop")
        });
    }

    pub(super) fn report_loss(&mut self, slot: Slot, loss: Loss) {
        self.report_once(slot, |tracker| {
            let name = tracker.name(slot);
            let label = if tracker.paths.state(slot).is_uncertain() {
                "not moved or destroyed on every path"
            } else {
                "still holds its resource when it goes out of scope"
            };
            let message = format!("resource `{name}` is lost");
            let error = Diagnostic::error("resource-loss", tracker.name_span(slot), message)
                .with_label(label)
                .with_help(format!("move it with `<-`, or write `destroy {name}`"));
            let error = tracker.with_change(slot, error);
            match loss {
                Loss::EndOfScope => error,
                Loss::Return(span) => error.with_secondary(span, "lost at this `return`"),
                Loss::Break(span) => error.with_secondary(span, "lost at this `break`"),
                Loss::Continue(span) => error.with_secondary(span, "lost at this `continue`"),
            }
        });
    }

    pub(super) fn report_uninitialized_field(&mut self, slot: Slot, return_span: Option<Span>) {
        self.report_once(slot, |tracker| {
            let name = tracker.name(slot);
            let message = format!("field `{name}` is not initialized");
            let error = Diagnostic::error("uninitialized-field", tracker.name_span(slot), message);
            let span = return_span.unwrap_or(tracker.function.span);
            let error = error.with_secondary(span, "this can finish without initializing it");
            tracker.with_change(slot, error)
        });
    }

    /// Flow counts no initialization that a `return` comes before.
    pub(super) fn report_initialization_after_return(
        &mut self,
        slot: Slot,
        earlier: Span,
        span: Span,
    ) {
        self.report_once(slot, |tracker| {
            let message = format!("field `{}` is initialized too late", tracker.name(slot));
            Diagnostic::error("uninitialized-field", tracker.name_span(slot), message)
                .with_secondary(earlier, "the initializer may return here")
                .with_secondary(span, "so this does not count")
                .with_help("initialize the field before the `return`, or in an `else` branch")
        });
    }

    pub(super) fn report_reinitialization(&mut self, slot: Slot, span: Span) {
        self.report_once(slot, |tracker| {
            let message = format!("field `{}` is initialized twice", tracker.name(slot));
            let error = Diagnostic::error("field-reinitialization", span, message)
                .with_label("initialized again here")
                .with_help("a constant field or a resource field is assigned exactly once");
            tracker.with_change(slot, error)
        });
    }

    pub(super) fn report_remaining_field(&mut self, slot: Slot, return_span: Option<Span>) {
        self.report_once(slot, |tracker| {
            let name = tracker.name(slot);
            let place = match tracker.role {
                Role::Execute => "`execute`",
                _ => "the destructor",
            };
            let message = format!("the resource in field `{name}` is lost");
            let error = Diagnostic::error("resource-loss", tracker.name_span(slot), message)
                .with_help(format!("move or destroy `self.{name}` in {place}"))
                .with_secondary(
                    return_span.unwrap_or(tracker.function.span),
                    "this can finish without moving or destroying it",
                );
            tracker.with_change(slot, error)
        });
    }

    pub(super) fn report_unreachable(&mut self, span: Span, exit: Exit) {
        let reason = match exit.kind {
            ExitKind::Return => "the function has returned here",
            ExitKind::Halt => "this call never returns",
            ExitKind::Jump => "control has jumped away here",
            ExitKind::Mixed => "every branch has ended, the last one here",
        };
        let error = Diagnostic::error("unreachable-code", span, "this statement can never run");
        self.errors.push(error.with_secondary(exit.span, reason));
    }

    pub(super) fn report_missing_return(&mut self) {
        let result = self.world.types.display(self.function.return_type);
        let message = format!("this function can end without returning a value of type `{result}`");
        let error = Diagnostic::error("missing-return", self.function.span, message)
            .with_help("end every path with `return` or `panic`; a loop may run zero times");
        self.errors.push(error);
    }

    fn report_once(&mut self, slot: Slot, describe: impl FnOnce(&Self) -> Diagnostic) {
        if !std::mem::replace(&mut self.subjects[slot.index()].is_reported, true) {
            self.errors.push(describe(self));
        }
        self.paths.discharge(slot);
    }

    fn name_span(&self, slot: Slot) -> Span {
        self.subjects[slot.index()].name
    }

    fn name(&self, slot: Slot) -> &str {
        self.source.slice(self.name_span(slot))
    }

    /// The move or destruction that may have emptied the slot.
    fn emptying(&self, slot: Slot) -> Option<Change> {
        let change = self.paths.state(slot).change;
        change.filter(|change| change.kind != ChangeKind::Initialized)
    }

    /// Adds the place where the slot was filled or emptied, if there is one.
    fn with_change(&self, slot: Slot, error: Diagnostic) -> Diagnostic {
        let state = self.paths.state(slot);
        let Some(Change { kind, span }) = state.change else {
            return error;
        };
        let extent = if state.is_uncertain() {
            ", on some paths"
        } else {
            ""
        };
        error.with_secondary(span, format!("{} here{extent}", participle(kind)))
    }
}

fn participle(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Initialized => "initialized",
        ChangeKind::Moved => "moved",
        ChangeKind::Destroyed => "destroyed",
    }
}
