//! Transactions: their fields, then their phases.

use super::function::{Body, Defaults};
use super::{List, Parse, Parser};
use crate::Diagnostic;
use crate::ast::{FieldDeclaration, TransactionDeclaration};
use crate::token::Kind;

/// The parts of a transaction, in the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Field,
    Prepare,
    Pre,
    Execute,
    Post,
}

impl<'src> Parser<'src> {
    pub(super) fn transaction(&mut self) -> Parse<&'src TransactionDeclaration<'src>> {
        let start = self.bump();
        let has_parameters = self.at(Kind::OpenParen);
        let parameters = if has_parameters {
            self.parameters(Defaults::Refused)?
        } else {
            &[]
        };
        let open = self.expect(Kind::OpenBrace, "`{` and the transaction's phases")?;
        let transaction = self.arena.alloc(TransactionDeclaration {
            parameters,
            fields: &[],
            prepare: None,
            preconditions: &[],
            execute: None,
            postconditions: &[],
            span: start,
        });
        let (mut fields, mut phases) = (self.new_list(), Vec::new());
        let close = self.items(open, |parser| {
            parser.transaction_part(transaction, &mut fields, &mut phases)
        })?;
        transaction.fields = fields.into_bump_slice();
        transaction.span = start.to(close);
        Ok(transaction)
    }

    fn transaction_part(
        &mut self,
        transaction: &mut TransactionDeclaration<'src>,
        fields: &mut List<'src, FieldDeclaration<'src>>,
        phases: &mut Vec<Part>,
    ) -> Parse<()> {
        let modifiers = self.modifiers()?;
        self.refuse_modifiers(modifiers);
        let opens_block = self.peek(1).kind == Kind::OpenBrace;
        let part = match self.kind() {
            Kind::Let | Kind::Var => Part::Field,
            Kind::Prepare => Part::Prepare,
            Kind::Pre if opens_block => Part::Pre,
            Kind::Execute => Part::Execute,
            Kind::Post if opens_block => Part::Post,
            _ => return Err(self.unexpected("a field, `prepare`, `pre {`, `execute` or `post {`")),
        };
        self.check_order(part, phases);
        if part != Part::Field && !phases.contains(&part) {
            phases.push(part);
        }
        match part {
            Part::Field => fields.push(self.field(self.no_access())?),
            Part::Prepare => {
                let modifiers = self.modifiers()?;
                transaction.prepare = Some(self.special_function(modifiers, Body::Required)?);
            }
            Part::Pre => transaction.preconditions = self.conditions(Kind::Pre)?,
            Part::Execute => {
                self.bump();
                transaction.execute = Some(self.block()?);
            }
            Part::Post => transaction.postconditions = self.conditions(Kind::Post)?,
        }
        Ok(())
    }

    fn check_order(&mut self, part: Part, earlier: &[Part]) {
        let is_strict = self.edition.has_strict_phase_order();
        let may_follow = |other: Part| other < part || (!is_strict && part == Part::Execute);
        let message = if earlier.contains(&part) {
            "the transaction already has this phase"
        } else if !earlier.iter().copied().all(may_follow) {
            "the order in a transaction is: fields, `prepare`, `pre`, `execute`, `post`"
        } else if !is_strict && earlier.is_empty() && matches!(part, Part::Pre | Part::Post) {
            "a transaction's first phase is `prepare` or `execute`"
        } else {
            return;
        };
        self.report(Diagnostic::error(
            "syntax-transaction-order",
            self.token.span,
            message,
        ));
    }
}
