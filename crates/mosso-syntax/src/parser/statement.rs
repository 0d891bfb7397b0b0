//! Statements, blocks, and what separates statements.

use super::{List, Parse, Parser};
use crate::ast::{
    Block, Branch, Declaration, ForStatement, Statement, StatementKind, SwitchCase, Test, Transfer,
    TransferKind,
};
use crate::token::Kind;
use crate::{Diagnostic, Span};

/// What a list of statements is part of, which decides where it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    TopLevel,
    Block,
    Case,
}

impl<'src> Parser<'src> {
    /// Statements up to the end of their scope. Goes on after one that fails.
    pub(super) fn statements(&mut self, scope: Scope) -> &'src [Statement<'src>] {
        let mut statements: List<'src, Statement<'src>> = self.new_list();
        let mut follows_statement = false;
        loop {
            let separators = self.position;
            while self.eat(Kind::Semicolon) {}
            match self.kind() {
                Kind::End => return statements.into_bump_slice(),
                Kind::CloseBrace if scope != Scope::TopLevel => {
                    return statements.into_bump_slice();
                }
                Kind::Case | Kind::Default if scope == Scope::Case => {
                    return statements.into_bump_slice();
                }
                _ => {}
            }
            let start = self.position;
            let Ok(statement) = self.nested(Self::statement) else {
                self.recover(start);
                follows_statement = false;
                continue;
            };
            if let Some(previous) = statements.last()
                && follows_statement
                && !self.tokens[start].starts_line()
                && (scope != Scope::TopLevel || self.needs_separator(previous, &statement))
            {
                self.check_separators(separators, start);
            }
            statements.push(statement);
            follows_statement = true;
        }
    }

    /// Top-level declarations may share a line without a semicolon.
    fn needs_separator(&self, first: &Statement<'_>, second: &Statement<'_>) -> bool {
        match (first.as_declaration(), second.as_declaration()) {
            (Some(Declaration::Variable(_)), Some(Declaration::Variable(_))) => {
                self.edition.has_strict_separators()
            }
            (Some(_), Some(_)) => false,
            _ => true,
        }
    }

    /// Judges the semicolons, tokens `first..end`, before a statement that does not start a line.
    fn check_separators(&mut self, first: usize, end: usize) {
        if first == end {
            let span = self.tokens[end].span;
            let message = "statements on one line need a `;` between them";
            self.report(Diagnostic::error("syntax-missing-separator", span, message));
        } else if end - first > 1 && self.edition.has_strict_separators() {
            let span = self.tokens[first + 1].span;
            let message = "statements on one line take exactly one `;` between them";
            self.report(Diagnostic::error("syntax-extra-separator", span, message));
        }
    }

    pub(super) fn block(&mut self) -> Parse<Block<'src>> {
        let open = self.expect(Kind::OpenBrace, "`{`")?;
        self.rest_of_block(open)
    }

    pub(super) fn rest_of_block(&mut self, open: Span) -> Parse<Block<'src>> {
        let statements = self.statements(Scope::Block);
        let span = open.to(self.close_brace(open)?);
        Ok(Block { statements, span })
    }

    fn statement(&mut self) -> Parse<Statement<'src>> {
        let start = self.token.span;
        let kind = match self.kind() {
            Kind::Identifier | Kind::SelfValue => self.simple_statement(),
            Kind::Return => self.return_statement(),
            Kind::Break => Ok(self.jump(StatementKind::Break)),
            Kind::Continue => Ok(self.jump(StatementKind::Continue)),
            Kind::If => self.if_statement(),
            Kind::Guard if self.at_guard() => self.guard_statement(),
            Kind::While => self.while_statement(),
            Kind::For => self.for_statement(),
            Kind::Switch => self.switch_statement(),
            Kind::Emit => self.emit_statement(),
            Kind::Remove if self.at_attachment_operation() => self.remove_statement(),
            Kind::Pre | Kind::Post if self.peek(1).kind == Kind::OpenBrace => {
                Err(self.misplaced_conditions())
            }
            Kind::Else | Kind::CloseBrace | Kind::CloseParen | Kind::CloseBracket => {
                Err(self.unexpected("a statement or a declaration"))
            }
            _ if self.at_declaration() => self.declaration().map(StatementKind::Declaration),
            _ => self.simple_statement(),
        }?;
        Ok(Statement {
            kind,
            span: self.span_from(start),
        })
    }

    fn jump(&mut self, kind: StatementKind<'src>) -> StatementKind<'src> {
        self.bump();
        kind
    }

    /// An expression, an assignment or a swap.
    fn simple_statement(&mut self) -> Parse<StatementKind<'src>> {
        let left = self.expression()?;
        if let Some(transfer) = self.transfer() {
            let value = self.boxed_expression()?;
            return Ok(StatementKind::Assignment {
                target: self.arena.alloc(left),
                transfer,
                value,
            });
        }
        if self.eat(Kind::Swap) {
            let right = self.boxed_expression()?;
            return Ok(StatementKind::Swap {
                left: self.arena.alloc(left),
                right,
            });
        }
        Ok(StatementKind::Expression(left))
    }

    pub(super) fn transfer(&mut self) -> Option<Transfer> {
        let kind = match self.kind() {
            Kind::Equal => TransferKind::Copy,
            Kind::Move => TransferKind::Move,
            Kind::ForceMove => TransferKind::ForceMove,
            _ => return None,
        };
        Some(Transfer {
            kind,
            span: self.bump(),
        })
    }

    fn return_statement(&mut self) -> Parse<StatementKind<'src>> {
        self.bump();
        let has_no_value = self.token.starts_line()
            || matches!(self.kind(), Kind::End | Kind::Semicolon | Kind::CloseBrace);
        let value = if has_no_value {
            None
        } else {
            Some(self.expression()?)
        };
        Ok(StatementKind::Return(value))
    }

    fn if_statement(&mut self) -> Parse<StatementKind<'src>> {
        let mut branches = self.new_list();
        let otherwise = loop {
            self.bump();
            let test = self.test()?;
            branches.push(Branch {
                test,
                body: self.block()?,
            });
            if !self.eat(Kind::Else) {
                break None;
            }
            if !self.at(Kind::If) {
                break Some(&*self.arena.alloc(self.block()?));
            }
        };
        Ok(StatementKind::If {
            branches: branches.into_bump_slice(),
            otherwise,
        })
    }

    fn test(&mut self) -> Parse<Test<'src>> {
        if matches!(self.kind(), Kind::Let | Kind::Var) {
            self.variable(self.no_access()).map(Test::Binding)
        } else {
            self.expression().map(Test::Expression)
        }
    }

    fn at_guard(&self) -> bool {
        let next = self.peek(1);
        self.edition.has_guard_statements()
            || next.kind.is_word() && next.kind != Kind::As && !next.starts_line()
    }

    fn guard_statement(&mut self) -> Parse<StatementKind<'src>> {
        let keyword = self.bump();
        if !self.edition.has_guard_statements() {
            self.needs_edition_1(keyword, "`guard` statement");
        }
        let test = self.arena.alloc(self.test()?);
        self.expect(Kind::Else, "`else` after the guard's test")?;
        Ok(StatementKind::Guard {
            test,
            otherwise: self.block()?,
        })
    }

    fn while_statement(&mut self) -> Parse<StatementKind<'src>> {
        self.bump();
        let test = self.boxed_expression()?;
        Ok(StatementKind::While {
            test,
            body: self.block()?,
        })
    }

    fn for_statement(&mut self) -> Parse<StatementKind<'src>> {
        const EXPECTED: &str = "the loop variable's name";
        self.bump();
        if self.at(Kind::In) {
            return Err(self.unexpected(EXPECTED));
        }
        let mut index = None;
        let mut element = self.word(EXPECTED)?;
        if self.eat(Kind::Comma) {
            index = Some(element);
            element = self.word(EXPECTED)?;
        }
        self.expect(Kind::In, "`in` after the loop variable")?;
        let sequence = self.expression()?;
        let body = self.block()?;
        Ok(StatementKind::For(self.arena.alloc(ForStatement {
            index,
            element,
            sequence,
            body,
        })))
    }

    fn switch_statement(&mut self) -> Parse<StatementKind<'src>> {
        self.bump();
        let value = self.boxed_expression()?;
        let open = self.expect(Kind::OpenBrace, "`{` and the cases")?;
        let mut cases = self.new_list();
        while !matches!(self.kind(), Kind::CloseBrace | Kind::End) {
            let start = self.token.span;
            let value = if self.eat(Kind::Default) {
                None
            } else {
                self.expect(Kind::Case, "`case` or `default`")?;
                Some(self.expression()?)
            };
            self.expect(Kind::Colon, "`:` after the case")?;
            let statements = self.statements(Scope::Case);
            cases.push(SwitchCase {
                value,
                statements,
                span: self.span_from(start),
            });
        }
        self.close_brace(open)?;
        Ok(StatementKind::Switch {
            value,
            cases: cases.into_bump_slice(),
        })
    }

    fn emit_statement(&mut self) -> Parse<StatementKind<'src>> {
        self.bump();
        self.constructor_call("an event's name after `emit`")
            .map(StatementKind::Emit)
    }

    fn remove_statement(&mut self) -> Parse<StatementKind<'src>> {
        let keyword = self.bump();
        if !self.edition.has_attachments() {
            self.needs_edition_1(keyword, "attachments");
        }
        let attachment = self
            .arena
            .alloc(self.nominal_type("an attachment's name after `remove`")?);
        self.expect(Kind::From, "`from` and the value to remove it from")?;
        Ok(StatementKind::Remove {
            attachment,
            base: self.boxed_expression()?,
        })
    }
}
