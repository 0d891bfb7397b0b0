//! Composites, interfaces and their members.

use super::function::Body;
use super::{Parse, Parser};
use crate::ast::{
    Access, Accessor, CompositeDeclaration, CompositeKind, Declaration, EnumCaseDeclaration,
    FieldDeclaration, FieldKind,
};
use crate::token::Kind;
use crate::{Diagnostic, Span};

impl<'src> Parser<'src> {
    pub(super) fn composite(&mut self, access: Access<'src>) -> Parse<Declaration<'src>> {
        let kind = match self.kind() {
            Kind::Struct => CompositeKind::Struct,
            Kind::Resource => CompositeKind::Resource,
            Kind::Contract => CompositeKind::Contract,
            Kind::Enum => CompositeKind::Enum,
            _ => CompositeKind::Attachment,
        };
        let keyword = self.bump();
        let mut is_interface = false;
        let mut base = None;
        let name;
        if kind == CompositeKind::Attachment {
            if !self.edition.has_attachments() {
                self.needs_edition_1(keyword, "attachments");
            }
            name = self.word("the attachment's name")?;
            self.expect(Kind::For, "`for` and the type that it attaches to")?;
            base = Some(self.nominal_type("the name of a type")?);
        } else {
            is_interface = self.eat(Kind::Interface);
            if self.at(Kind::Interface) {
                return Err(self.unexpected("the interface's name"));
            }
            name = self.name("the type's name")?;
        }

        let mut conformances = self.new_list();
        let mut separator = Kind::Colon;
        while self.eat(separator) {
            conformances.push(self.nominal_type("the name of a type")?);
            separator = Kind::Comma;
        }

        let open = self.expect(Kind::OpenBrace, "`{` and the members")?;
        let mut members = self.new_list();
        self.items(open, |parser| {
            members.push(parser.nested(Self::member)?);
            Ok(())
        })?;
        let span = self.span_from(access.span);
        Ok(Declaration::Composite(self.arena.alloc(
            CompositeDeclaration {
                access,
                kind,
                is_interface,
                name,
                base,
                conformances: conformances.into_bump_slice(),
                members: members.into_bump_slice(),
                span,
            },
        )))
    }

    /// Items that need no separators, up to and including the `}` that matches `open`. Goes on
    /// after one that fails.
    pub(super) fn items(
        &mut self,
        open: Span,
        mut item: impl FnMut(&mut Self) -> Parse<()>,
    ) -> Parse<Span> {
        loop {
            while self.eat(Kind::Semicolon) {}
            if matches!(self.kind(), Kind::CloseBrace | Kind::End) {
                return self.close_brace(open);
            }
            let start = self.position;
            if item(self).is_err() {
                self.recover(start);
            }
        }
    }

    fn member(&mut self) -> Parse<Declaration<'src>> {
        let modifiers = self.modifiers()?;
        let next = self.peek(1).kind;
        let is_field = match self.kind() {
            Kind::Fun => {
                return self
                    .function_declaration(modifiers, Body::Optional)
                    .map(Declaration::Function);
            }
            Kind::Case => {
                let access = self.only_access(modifiers);
                return self.enum_case(access);
            }
            Kind::Let | Kind::Var => true,
            kind if kind.is_word() && next == Kind::OpenParen => {
                let function = self.special_function(modifiers, Body::Optional)?;
                return Ok(Declaration::SpecialFunction(self.arena.alloc(function)));
            }
            kind => kind.is_word() && next == Kind::Colon || self.at_word("synthetic"),
        };
        if is_field {
            let access = self.only_access(modifiers);
            let field = self.arena.alloc(self.field(access)?);
            if self.at(Kind::OpenBrace) {
                self.accessors(field)?;
            }
            return Ok(Declaration::Field(field));
        }
        if self.at(Kind::Hash) && !self.edition.has_member_pragmas() {
            self.needs_edition_1(self.token.span, "pragmas among members");
        }
        self.shared_declaration(modifiers, "a member")
    }

    fn enum_case(&mut self, access: Access<'src>) -> Parse<Declaration<'src>> {
        self.bump();
        let name = self.word("the case's name")?;
        let span = self.span_from(access.span);
        Ok(Declaration::EnumCase(
            self.arena.alloc(EnumCaseDeclaration { access, name, span }),
        ))
    }

    /// A field up to the end of its type.
    pub(super) fn field(&mut self, access: Access<'src>) -> Parse<FieldDeclaration<'src>> {
        let kind = match self.kind() {
            Kind::Let => FieldKind::Let,
            Kind::Var => FieldKind::Var,
            _ if self.peek(1).kind == Kind::Colon => FieldKind::NotSpecified,
            _ => FieldKind::Synthetic,
        };
        if kind == FieldKind::Synthetic && !self.edition.has_accessors() {
            let help = "write a `view fun` that computes the value";
            self.wrong_edition(self.token.span, "synthetic fields", help);
        }
        if kind != FieldKind::NotSpecified {
            self.bump();
        }
        let name = self.word("the field's name")?;
        self.expect(Kind::Colon, "`:` and the field's type")?;
        let annotation = self.type_annotation()?;
        if let Some(transfer) = self.transfer() {
            let message = "a field cannot have an initial value here";
            return Err(self.fail(
                Diagnostic::error("syntax-field-initializer", transfer.span, message)
                    .with_help("assign it in `init`, or for a transaction in `prepare`"),
            ));
        }
        let span = self.span_from(access.span);
        Ok(FieldDeclaration {
            access,
            kind,
            name,
            annotation,
            getter: None,
            setter: None,
            span,
        })
    }

    fn accessors(&mut self, field: &mut FieldDeclaration<'src>) -> Parse<()> {
        let open = self.bump();
        if !self.edition.has_accessors() && field.kind != FieldKind::Synthetic {
            let help = "write functions that read and set the field";
            self.wrong_edition(open, "getters or setters", help);
        }
        let close = self.items(open, |parser| {
            let is_setter = parser.at_word("set");
            if !is_setter && !parser.at_word("get") {
                return Err(parser.unexpected("`get` or `set`"));
            }
            let keyword = parser.bump();
            let slot = if is_setter {
                &mut field.setter
            } else {
                &mut field.getter
            };
            let mut parameter = None;
            if is_setter && matches!(parser.kind(), Kind::OpenParen | Kind::OpenBrace) {
                parser.expect(Kind::OpenParen, "`(` and a name for the new value")?;
                parameter = Some(parser.name("a name for the new value")?);
                parser.expect(Kind::CloseParen, "`)` after the name")?;
            }
            let body = if parser.at(Kind::OpenBrace) {
                Some(parser.function_body()?)
            } else {
                None
            };
            let accessor = Accessor {
                parameter,
                body,
                span: parser.span_from(keyword),
            };
            if slot.replace(parser.arena.alloc(accessor)).is_some() {
                let message = format!("the field already has `{}`", parser.slice(keyword));
                parser.report(Diagnostic::error(
                    "syntax-duplicate-accessor",
                    keyword,
                    message,
                ));
            }
            Ok(())
        })?;
        field.span = field.span.to(close);
        Ok(())
    }
}
