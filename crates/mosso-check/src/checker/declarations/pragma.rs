//! The forms that a pragma may take. The checker gives none of them a meaning.

use mosso_syntax::ast::{Expression, ExpressionKind, Invocation, UnaryOperator};

use crate::checker::Checker;

impl<'a> Checker<'a> {
    pub(super) fn check_pragma(&mut self, written: &Expression<'a>) {
        match &written.kind {
            ExpressionKind::Identifier(_) => {}
            ExpressionKind::Invocation(invocation) => self.check_pragma_call(invocation),
            _ => self.error(
                "invalid-pragma",
                written.span,
                "a pragma is a name or a call",
            ),
        }
    }

    fn check_pragma_call(&mut self, invocation: &Invocation<'a>) {
        let nests = self.rules.has_nested_pragmas();
        if nests && !matches!(invocation.callee.kind, ExpressionKind::Identifier(_)) {
            self.error(
                "invalid-pragma",
                invocation.callee.span,
                "a pragma calls a plain name",
            );
        }
        if let Some(first) = invocation.type_arguments.first() {
            self.error(
                "invalid-pragma",
                first.span,
                "a pragma takes no type arguments",
            );
        }
        for argument in invocation.arguments.iter().map(|argument| &argument.value) {
            match &argument.kind {
                ExpressionKind::String(_) => {}
                _ if !nests => {
                    self.error("invalid-pragma", argument.span, "a pragma takes strings")
                }
                ExpressionKind::Invocation(inner) => self.check_pragma_call(inner),
                ExpressionKind::Nil
                | ExpressionKind::Bool(_)
                | ExpressionKind::Integer(_)
                | ExpressionKind::Fixed(_)
                | ExpressionKind::Array(_)
                | ExpressionKind::Dictionary(_)
                | ExpressionKind::Path(_)
                | ExpressionKind::Unary {
                    operator: UnaryOperator::Negate,
                    ..
                } => {}
                _ => self.error(
                    "invalid-pragma",
                    argument.span,
                    "a pragma takes literals and calls",
                ),
            }
        }
    }
}
