//! Types. What extends a type (`?`, `<`, `{`, `.`) must touch it: that is how `x as? T ?? y`,
//! `x as T < y` and `fun f(): T {` are told from longer types.

use super::{Parse, Parser};
use crate::ast::{
    Authorization, EntitlementSet, FunctionType, NominalType, Type, TypeAnnotation, TypeKind,
};
use crate::token::{Gap, Kind};
use crate::{Diagnostic, Span};

/// Whether a `?` belongs to the type being parsed. `&T?` is an optional reference.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Optionals {
    Take,
    Leave,
}

impl<'src> Parser<'src> {
    pub(super) fn type_annotation(&mut self) -> Parse<TypeAnnotation<'src>> {
        let start = self.token.span;
        let is_resource = self.eat(Kind::At);
        let ty = self.ty(Optionals::Take)?;
        Ok(TypeAnnotation {
            is_resource,
            ty,
            span: self.span_from(start),
        })
    }

    fn ty(&mut self, optionals: Optionals) -> Parse<Type<'src>> {
        self.nested(|parser| {
            let start = parser.token.span;
            let kind = parser.simple_type()?;
            let ty = Type {
                kind,
                span: parser.span_from(start),
            };
            parser.type_suffixes(ty, optionals)
        })
    }

    fn boxed_type(&mut self) -> Parse<&'src Type<'src>> {
        self.ty(Optionals::Take)
            .map(|node| &*self.arena.alloc(node))
    }

    fn simple_type(&mut self) -> Parse<TypeKind<'src>> {
        match self.kind() {
            Kind::OpenBracket => self.array_type(),
            Kind::OpenBrace => self.braced_type(),
            Kind::OpenParen => self.parenthesized_type(),
            Kind::Ampersand | Kind::Auth => self.reference_type(),
            Kind::Fun => self.fun_type(),
            Kind::View if self.peek(1).kind == Kind::Fun => self.fun_type(),
            Kind::At if !self.is_speculating => {
                let message = "`@` stands once, before the whole type";
                Err(self.fail(
                    Diagnostic::error(
                        "syntax-misplaced-resource-annotation",
                        self.token.span,
                        message,
                    )
                    .with_help("write `@[R]`, `@{String: R}` or `&R`"),
                ))
            }
            _ => self.nominal_type("a type").map(TypeKind::Nominal),
        }
    }

    fn type_suffixes(&mut self, mut ty: Type<'src>, optionals: Optionals) -> Parse<Type<'src>> {
        let start = ty.span;
        while self.token.gap == Gap::None {
            let kind = match self.kind() {
                Kind::Question | Kind::QuestionQuestion if optionals == Optionals::Take => {
                    if self.at(Kind::QuestionQuestion) {
                        self.sink()?;
                        let span = Span::new(start.start, self.token.span.start + 1);
                        ty = Type {
                            kind: TypeKind::Optional(self.arena.alloc(ty)),
                            span,
                        };
                    }
                    self.sink()?;
                    self.bump();
                    TypeKind::Optional(self.arena.alloc(ty))
                }
                Kind::Less => {
                    self.sink()?;
                    let arguments = self.type_arguments()?;
                    TypeKind::Instantiation {
                        base: self.arena.alloc(ty),
                        arguments,
                    }
                }
                Kind::OpenBrace if self.at_restrictions() => {
                    self.sink()?;
                    self.restricted_type(ty)?
                }
                _ => break,
            };
            ty = Type {
                kind,
                span: self.span_from(start),
            };
        }
        Ok(ty)
    }

    /// `<A, B>`. Notes on the `<` if no call can follow, so that no look ahead is ever repeated.
    pub(super) fn type_arguments(&mut self) -> Parse<&'src [TypeAnnotation<'src>]> {
        let position = self.position;
        self.bump();
        // Most often this is `a < b`; find that out without building a list.
        let is_lone_word = self.is_speculating
            && self.at(Kind::Identifier)
            && !matches!(
                self.peek(1).kind,
                Kind::Greater
                    | Kind::Comma
                    | Kind::Dot
                    | Kind::Less
                    | Kind::OpenBrace
                    | Kind::Question
                    | Kind::QuestionQuestion
            );
        let arguments = if is_lone_word {
            Err(super::Stop)
        } else {
            self.strict_list(
                Kind::Greater,
                "`,` or `>` after the type",
                Self::type_annotation,
            )
        };
        self.tokens[position].is_comparison = arguments.is_err() || !self.at(Kind::OpenParen);
        arguments
    }

    pub(super) fn nominal_type(&mut self, expected: &str) -> Parse<NominalType<'src>> {
        let name = self.word(expected)?;
        let mut nested = self.new_list();
        while self.token.is_adjacent(Kind::Dot) && self.peek(1).gap == Gap::None {
            self.bump();
            if nested.is_empty() {
                nested.reserve_exact(1);
            }
            nested.push(self.word("a nested type's name")?);
        }
        Ok(NominalType {
            name,
            nested: nested.into_bump_slice(),
        })
    }

    fn array_type(&mut self) -> Parse<TypeKind<'src>> {
        self.bump();
        let element = self.boxed_type()?;
        let mut length = None;
        if self.eat(Kind::Semicolon) {
            if !self.at(Kind::Integer) {
                return Err(self.unexpected("the array's length, as an integer literal"));
            }
            let span = self.token.span;
            length = Some(&*self.arena.alloc((self.integer(), span)));
        }
        self.expect(Kind::CloseBracket, "`]` after the element type")?;
        Ok(TypeKind::Array { element, length })
    }

    /// `{Key: Value}` or `{Interface, ...}`.
    fn braced_type(&mut self) -> Parse<TypeKind<'src>> {
        if self.at_name_list() {
            let interfaces = self.interface_list()?;
            return Ok(TypeKind::Intersection {
                base: None,
                interfaces,
            });
        }
        self.bump();
        let key = self.boxed_type()?;
        self.expect(Kind::Colon, "`:` after the key type")?;
        let value = self.boxed_type()?;
        self.expect(Kind::CloseBrace, "`}` after the value type")?;
        Ok(TypeKind::Dictionary { key, value })
    }

    /// At a `{`: whether it is empty, or a lone name or a name and a comma follow.
    fn at_name_list(&self) -> bool {
        let mut distance = 1;
        while self.peek(distance).kind.is_word() && self.peek(distance + 1).kind == Kind::Dot {
            distance += 2;
        }
        if self.peek(distance).kind.is_word() {
            distance += 1;
        }
        matches!(self.peek(distance).kind, Kind::CloseBrace | Kind::Comma)
    }

    fn interface_list(&mut self) -> Parse<&'src [NominalType<'src>]> {
        self.bump();
        self.strict_list(
            Kind::CloseBrace,
            "`,` or `}` after the interface",
            |parser| parser.nominal_type("an interface's name"),
        )
    }

    /// At a `{` that touches a type: whether it opens restrictions, not a block.
    fn at_restrictions(&mut self) -> bool {
        if self.peek(1).gap != Gap::None {
            return false;
        }
        let is_list = self.at_name_list();
        if !is_list && !self.edition.has_restricted_types() {
            let message = "a `{` that touches a type needs a space before or after it";
            self.report(Diagnostic::error(
                "syntax-brace-after-type",
                self.token.span,
                message,
            ));
        }
        is_list
    }

    fn restricted_type(&mut self, base: Type<'src>) -> Parse<TypeKind<'src>> {
        let open = self.token.span;
        let interfaces = self.interface_list()?;
        if !self.edition.has_restricted_types() {
            let (name, list) = (self.slice(base.span), self.slice(self.span_from(open)));
            let help = match name {
                _ if interfaces.is_empty() => "put a space before the `{` of a block".to_owned(),
                "AnyStruct" | "AnyResource" => format!("write the intersection type `{list}`"),
                _ => format!("write `{name}`, or the intersection type `{list}`"),
            };
            self.wrong_edition(self.span_from(base.span), "restricted types", &help);
        }
        Ok(TypeKind::Intersection {
            base: Some(self.arena.alloc(base)),
            interfaces,
        })
    }

    /// `(T)`, or the classic function type `((A, B): R)`.
    fn parenthesized_type(&mut self) -> Parse<TypeKind<'src>> {
        let open = self.bump();
        let inner = if self.at(Kind::OpenParen) {
            let start = self.token.span;
            let parameters = self.parameter_types()?;
            let is_type = matches!(parameters, [only] if !only.is_resource);
            if self.at(Kind::Colon) || !is_type {
                return self.classic_function_type(open, parameters, self.span_from(start));
            }
            let ty = Type {
                kind: parameters[0].ty.kind,
                span: self.span_from(start),
            };
            self.type_suffixes(ty, Optionals::Take)?
        } else {
            self.ty(Optionals::Take)?
        };
        self.expect(Kind::CloseParen, "`)` after the type")?;
        if !self.edition.has_parenthesized_types() {
            let help = "leave them out, or write a function type as `((Int): Int)`";
            self.wrong_edition(self.span_from(open), "parentheses around types", help);
        }
        Ok(inner.kind)
    }

    fn parameter_types(&mut self) -> Parse<&'src [TypeAnnotation<'src>]> {
        self.expect(Kind::OpenParen, "`(` and the parameter types")?;
        let expected = "`,` or `)` after the parameter type";
        self.literal_list(Kind::CloseParen, expected, Self::type_annotation)
    }

    fn classic_function_type(
        &mut self,
        open: Span,
        parameters: &'src [TypeAnnotation<'src>],
        parameters_span: Span,
    ) -> Parse<TypeKind<'src>> {
        self.expect(Kind::Colon, "`:` and the return type")?;
        let result = self.type_annotation()?;
        self.expect(Kind::CloseParen, "`)` after the return type")?;
        if self.edition.has_fun_types() {
            let (parameters, result) = (self.slice(parameters_span), self.slice(result.span));
            let help = format!("write `fun{parameters:.200}: {result:.200}`");
            self.wrong_edition(self.span_from(open), "function types without `fun`", &help);
        }
        let function = FunctionType {
            is_view: false,
            parameters,
            return_type: Some(result),
        };
        Ok(TypeKind::Function(self.arena.alloc(function)))
    }

    fn fun_type(&mut self) -> Parse<TypeKind<'src>> {
        let is_view = self.eat(Kind::View);
        let keyword = self.bump();
        if !self.edition.has_fun_types() {
            let help = "write a function type as `((Int): Int)`, or select `--edition 1`";
            self.wrong_edition(keyword, "`fun` types", help);
        }
        let parameters = self.parameter_types()?;
        let return_type = self.optional_annotation()?;
        Ok(TypeKind::Function(self.arena.alloc(FunctionType {
            is_view,
            parameters,
            return_type,
        })))
    }

    /// `: Type`, if it is there.
    pub(super) fn optional_annotation(&mut self) -> Parse<Option<TypeAnnotation<'src>>> {
        if self.eat(Kind::Colon) {
            self.type_annotation().map(Some)
        } else {
            Ok(None)
        }
    }

    fn reference_type(&mut self) -> Parse<TypeKind<'src>> {
        let authorization = self.authorization()?;
        self.expect(Kind::Ampersand, "`&` and the referenced type")?;
        let target = self.arena.alloc(self.ty(Optionals::Leave)?);
        Ok(TypeKind::Reference {
            authorization,
            target,
        })
    }

    fn authorization(&mut self) -> Parse<Authorization<'src>> {
        let keyword = self.token.span;
        if !self.eat(Kind::Auth) {
            return Ok(Authorization::None);
        }
        if !self.eat(Kind::OpenParen) {
            if self.edition.has_entitlements() {
                let help =
                    "write `auth(Entitlement) &T`, or just `&T`: any reference can be downcast";
                self.wrong_edition(keyword, "`auth` without entitlements", help);
            }
            return Ok(Authorization::Auth);
        }
        let authorization = if self.eat(Kind::Mapping) {
            Authorization::Mapping(self.arena.alloc(self.nominal_type("a mapping's name")?))
        } else {
            Authorization::Entitlements(self.arena.alloc(self.entitlement_set()?))
        };
        self.expect(Kind::CloseParen, "`)` after the entitlements")?;
        if !self.edition.has_entitlements() {
            self.needs_edition_1(self.span_from(keyword), "entitlements");
        }
        Ok(authorization)
    }

    pub(super) fn entitlement_set(&mut self) -> Parse<EntitlementSet<'src>> {
        let mut entitlements = self.new_list();
        entitlements.push(self.entitlement_name()?);
        let is_disjunction = self.at(Kind::Pipe);
        while matches!(self.kind(), Kind::Comma | Kind::Pipe) {
            if self.at(Kind::Pipe) != is_disjunction {
                let message = "a list of entitlements uses either `,` or `|`, not both";
                self.report(Diagnostic::error(
                    "syntax-mixed-entitlements",
                    self.token.span,
                    message,
                ));
            }
            self.bump();
            entitlements.push(self.entitlement_name()?);
        }
        Ok(EntitlementSet {
            is_disjunction,
            entitlements: entitlements.into_bump_slice(),
        })
    }

    fn entitlement_name(&mut self) -> Parse<NominalType<'src>> {
        const EXPECTED: &str = "an entitlement's name";
        if matches!(
            self.kind(),
            Kind::All | Kind::Access | Kind::Account | Kind::SelfValue
        ) {
            return Err(self.unexpected(EXPECTED));
        }
        self.nominal_type(EXPECTED)
    }
}
