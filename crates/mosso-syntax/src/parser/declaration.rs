//! Modifiers, and the declarations that have no members.

use super::function::{Body, Defaults};
use super::{Parse, Parser};
use crate::ast::{
    Access, AccessKind, Declaration, EntitlementDeclaration, EntitlementMappingDeclaration,
    EventDeclaration, ImportDeclaration, ImportLocation, ImportedName, MappingElement,
    PragmaDeclaration, VariableDeclaration,
};
use crate::token::Kind;
use crate::{Diagnostic, Span};

/// What may stand before a declaration's keyword.
pub(super) struct Modifiers<'src> {
    /// The declaration's first token.
    pub(super) start: Span,
    pub(super) access: Access<'src>,
    pub(super) view: Option<Span>,
    pub(super) native: Option<Span>,
}

impl<'src> Parser<'src> {
    /// Whether a statement that starts here is a declaration. Most keywords can also name a
    /// variable, in the classic edition above all, so the next token has a say.
    pub(super) fn at_declaration(&self) -> bool {
        let next = self.peek(1);
        let continues_expression = matches!(
            next.kind,
            Kind::Dot
                | Kind::QuestionDot
                | Kind::OpenBracket
                | Kind::Bang
                | Kind::Equal
                | Kind::Move
                | Kind::ForceMove
                | Kind::Swap
        );
        match self.kind() {
            Kind::Hash | Kind::Let | Kind::Var => true,
            Kind::Fun => next.kind != Kind::OpenParen,
            Kind::View => match next.kind {
                Kind::Fun => self.peek(2).kind != Kind::OpenParen,
                _ => self.at_function_modifier(),
            },
            Kind::Native => self.at_function_modifier(),
            Kind::Pub | Kind::Priv | Kind::Access | Kind::Transaction => !continues_expression,
            Kind::Import
            | Kind::Event
            | Kind::Struct
            | Kind::Resource
            | Kind::Contract
            | Kind::Enum => !continues_expression && next.kind != Kind::OpenParen,
            Kind::Entitlement | Kind::Attachment => {
                next.kind.is_word() && (self.edition.has_hard_keywords() || !next.starts_line())
            }
            _ => false,
        }
    }

    /// Whether the current `view` or `native` modifies what follows, and is not itself a name.
    fn at_function_modifier(&self) -> bool {
        let next = self.peek(1);
        next.kind.is_word()
            && next.kind != Kind::As
            && (next.kind == Kind::Fun || !next.starts_line())
    }

    /// A declaration at top level or in a function.
    pub(super) fn declaration(&mut self) -> Parse<Declaration<'src>> {
        let modifiers = self.modifiers()?;
        match self.kind() {
            Kind::Fun => self
                .function_declaration(modifiers, Body::Required)
                .map(Declaration::Function),
            Kind::Let | Kind::Var => {
                let access = self.only_access(modifiers);
                self.variable(access).map(Declaration::Variable)
            }
            Kind::Import => {
                self.only_access(modifiers);
                self.import()
                    .map(|import| Declaration::Import(self.arena.alloc(import)))
            }
            Kind::Transaction => {
                self.refuse_modifiers(modifiers);
                self.transaction().map(Declaration::Transaction)
            }
            _ => self.shared_declaration(modifiers, "a declaration"),
        }
    }

    /// A declaration that reads the same as a member and elsewhere.
    pub(super) fn shared_declaration(
        &mut self,
        modifiers: Modifiers<'src>,
        expected: &str,
    ) -> Parse<Declaration<'src>> {
        let rule = match self.kind() {
            Kind::Hash => {
                self.refuse_modifiers(modifiers);
                return self.pragma();
            }
            Kind::Event => Self::event,
            Kind::Entitlement => Self::entitlement,
            Kind::Struct | Kind::Resource | Kind::Contract | Kind::Enum | Kind::Attachment => {
                Self::composite
            }
            _ => return Err(self.unexpected(expected)),
        };
        let access = self.only_access(modifiers);
        rule(self, access)
    }

    pub(super) fn no_access(&self) -> Access<'src> {
        Access {
            kind: AccessKind::NotSpecified,
            span: Span::at(self.token.span.start),
        }
    }

    pub(super) fn modifiers(&mut self) -> Parse<Modifiers<'src>> {
        let start = self.token.span;
        let mut modifiers = Modifiers {
            start,
            access: self.no_access(),
            view: None,
            native: None,
        };
        loop {
            let span = self.token.span;
            let is_repeated = match self.kind() {
                Kind::Pub | Kind::Priv | Kind::Access => {
                    let earlier = std::mem::replace(&mut modifiers.access, self.access()?);
                    !matches!(earlier.kind, AccessKind::NotSpecified)
                }
                Kind::View if self.peek(1).kind.is_word() => {
                    modifiers.view.replace(self.view_modifier()).is_some()
                }
                Kind::Native if self.peek(1).kind.is_word() => {
                    if !self.allows_native {
                        let message = "only the engine's own contracts can have `native` functions";
                        self.report(Diagnostic::error("syntax-invalid-modifier", span, message));
                    }
                    modifiers.native.replace(self.bump()).is_some()
                }
                _ => return Ok(modifiers),
            };
            if is_repeated {
                let message = "the declaration already has a modifier of this kind";
                self.report(Diagnostic::error(
                    "syntax-invalid-modifier",
                    self.span_from(span),
                    message,
                ));
            }
        }
    }

    /// Refuses the modifiers that are for functions.
    pub(super) fn only_access(&mut self, modifiers: Modifiers<'src>) -> Access<'src> {
        for span in [modifiers.view, modifiers.native].into_iter().flatten() {
            let message = format!("only a function can be `{}`", self.slice(span));
            self.report(Diagnostic::error("syntax-invalid-modifier", span, message));
        }
        modifiers.access
    }

    pub(super) fn refuse_modifiers(&mut self, modifiers: Modifiers<'src>) {
        let access = self.only_access(modifiers);
        if !matches!(access.kind, AccessKind::NotSpecified) {
            let message = "this declaration takes no access modifier";
            self.report(Diagnostic::error(
                "syntax-invalid-modifier",
                access.span,
                message,
            ));
        }
    }

    fn access(&mut self) -> Parse<Access<'src>> {
        let keyword = self.kind();
        let start = self.bump();
        let (kind, advice) = match keyword {
            Kind::Access => (self.access_level()?, None),
            Kind::Priv => (AccessKind::Private, Some("write `access(self)`")),
            _ if self.eat(Kind::OpenParen) => {
                if !self.at_word("set") {
                    return Err(self.unexpected("`set`"));
                }
                self.bump();
                self.expect(Kind::CloseParen, "`)` after `set`")?;
                let advice = "write `access(all)`, and add a function that sets the field";
                (AccessKind::AllSettable, Some(advice))
            }
            _ => (AccessKind::All, Some("write `access(all)`")),
        };
        let span = self.span_from(start);
        if let Some(advice) = advice
            && !self.edition.has_pub_access()
        {
            let what = if kind == AccessKind::AllSettable {
                "pub(set)"
            } else {
                self.slice(start)
            };
            self.wrong_edition(span, &format!("`{what}`"), advice);
        }
        Ok(Access { kind, span })
    }

    /// The parenthesized part of `access(...)`.
    fn access_level(&mut self) -> Parse<AccessKind<'src>> {
        self.expect(Kind::OpenParen, "`(` after `access`")?;
        let start = self.token.span;
        let level = match self.kind() {
            Kind::All => Some(AccessKind::All),
            Kind::Account => Some(AccessKind::Account),
            Kind::Contract => Some(AccessKind::Contract),
            Kind::SelfValue => Some(AccessKind::Private),
            _ => None,
        };
        let kind = if let Some(level) = level {
            self.bump();
            level
        } else {
            let kind = if self.eat(Kind::Mapping) {
                AccessKind::Mapping(self.nominal_type("a mapping's name")?)
            } else {
                AccessKind::Entitlements(self.entitlement_set()?)
            };
            if !self.edition.has_entitlements() {
                let help = "write `all`, `account`, `contract` or `self`, or select `--edition 1`";
                self.wrong_edition(self.span_from(start), "entitlements", help);
            }
            kind
        };
        self.expect(Kind::CloseParen, "`)` after the access level")?;
        Ok(kind)
    }

    pub(super) fn variable(
        &mut self,
        access: Access<'src>,
    ) -> Parse<&'src VariableDeclaration<'src>> {
        let is_constant = self.at(Kind::Let);
        self.bump();
        let name = self.name("the variable's name")?;
        let annotation = self.optional_annotation()?;
        let Some(transfer) = self.transfer() else {
            return Err(self.unexpected("`=` or `<-` and the initial value"));
        };
        let value = self.expression()?;
        let second = match self.transfer() {
            Some(transfer) => Some((transfer, self.boxed_expression()?)),
            None => None,
        };
        let span = self.span_from(access.span);
        Ok(self.arena.alloc(VariableDeclaration {
            access,
            is_constant,
            name,
            annotation,
            transfer,
            value,
            second,
            span,
        }))
    }

    fn pragma(&mut self) -> Parse<Declaration<'src>> {
        let start = self.bump();
        let expression = self.expression()?;
        let span = self.span_from(start);
        Ok(Declaration::Pragma(
            self.arena.alloc(PragmaDeclaration { expression, span }),
        ))
    }

    pub(super) fn import(&mut self) -> Parse<ImportDeclaration<'src>> {
        let start = self.bump();
        let mut names = self.new_list();
        if self.kind().is_word() && matches!(self.peek(1).kind, Kind::Comma | Kind::From | Kind::As)
        {
            names.push(self.imported_name()?);
            while self.eat(Kind::Comma) {
                names.push(self.imported_name()?);
            }
            self.expect(Kind::From, "`from` and a location")?;
        }
        let location_span = self.token.span;
        let location = match self.kind() {
            Kind::String => ImportLocation::String(self.string()),
            Kind::Integer => ImportLocation::Address(self.address()),
            _ => ImportLocation::Identifier(
                self.word("a string, an address or a name to import")?.name,
            ),
        };
        Ok(ImportDeclaration {
            names: names.into_bump_slice(),
            location,
            location_span,
            span: self.span_from(start),
        })
    }

    fn imported_name(&mut self) -> Parse<ImportedName<'src>> {
        let name = self.word("a name to import")?;
        let mut alias = None;
        if self.at(Kind::As) {
            let keyword = self.bump();
            if !self.edition.has_import_aliases() {
                self.needs_edition_1(keyword, "import aliases");
            }
            alias = Some(self.word("a name after `as`")?);
        }
        Ok(ImportedName { name, alias })
    }

    fn address(&mut self) -> u64 {
        let span = self.token.span;
        let literal = self.integer();
        if literal.radix != 16 || literal.digits > 16 {
            let message = "an address is `0x` and at most 16 hexadecimal digits";
            self.report(Diagnostic::error("syntax-invalid-address", span, message));
        }
        u64::try_from(literal.value.to_bigint()).unwrap_or(0)
    }

    fn event(&mut self, access: Access<'src>) -> Parse<Declaration<'src>> {
        self.bump();
        let name = self.name("the event's name")?;
        let has_defaults =
            name.name == "ResourceDestroyed" && self.edition.has_destruction_events();
        let parameters = self.parameters(if has_defaults {
            Defaults::Required
        } else {
            Defaults::Refused
        })?;
        let span = self.span_from(access.span);
        Ok(Declaration::Event(self.arena.alloc(EventDeclaration {
            access,
            name,
            parameters,
            span,
        })))
    }

    fn entitlement(&mut self, access: Access<'src>) -> Parse<Declaration<'src>> {
        let keyword = self.bump();
        if !self.edition.has_entitlements() {
            self.needs_edition_1(keyword, "entitlements");
        }
        if !self.eat(Kind::Mapping) {
            let name = self.name("the entitlement's name")?;
            let span = self.span_from(access.span);
            return Ok(Declaration::Entitlement(
                self.arena
                    .alloc(EntitlementDeclaration { access, name, span }),
            ));
        }
        let name = self.name("the mapping's name")?;
        let open = self.expect(Kind::OpenBrace, "`{` and the mapping's rules")?;
        let mut elements = self.new_list();
        while !matches!(self.kind(), Kind::CloseBrace | Kind::End) {
            elements.push(self.mapping_element()?);
        }
        self.close_brace(open)?;
        let span = self.span_from(access.span);
        let mapping = EntitlementMappingDeclaration {
            access,
            name,
            elements: elements.into_bump_slice(),
            span,
        };
        Ok(Declaration::EntitlementMapping(self.arena.alloc(mapping)))
    }

    fn mapping_element(&mut self) -> Parse<MappingElement<'src>> {
        if self.eat(Kind::Include) {
            return self
                .nominal_type("a mapping's name")
                .map(MappingElement::Include);
        }
        let input = self.nominal_type("an entitlement's name or `include`")?;
        self.expect(Kind::Arrow, "`->` after the entitlement")?;
        let output = self.nominal_type("an entitlement's name")?;
        Ok(MappingElement::Relation { input, output })
    }
}
