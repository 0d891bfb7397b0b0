//! Tells a program's edition from the syntax and built-ins that only one edition has.
//!
//! The patterns are matched on tokens, without parsing, and err on the side of silence: a missed
//! mark costs an `--edition`, while a false one would refuse a valid program.

use rustc_hash::FxHashSet;

use crate::lexer::lex;
use crate::token::{Gap, Kind, Token};
use crate::{Diagnostic, Edition, Span};

/// What one source text shows of its edition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// The first thing that only the classic edition has.
    pub classic: Option<Span>,
    /// The first thing that only edition 1 has.
    pub v1: Option<Span>,
    /// Whether it writes `access(...)`, imports `Test`, or calls a member by a name that only
    /// edition 1 has built in. Each suggests edition 1 if no source of the program has a mark.
    pub writes_access: bool,
}

impl Marks {
    pub fn scan(text: &str) -> Marks {
        let tokens = lex(text).tokens;
        Scanner {
            text,
            tokens: &tokens,
        }
        .scan()
    }

    /// The edition that the marks prove, if any, or an error if there are marks of both.
    pub fn edition(&self) -> Result<Option<Edition>, Box<Diagnostic>> {
        match (self.classic, self.v1) {
            (Some(classic), Some(v1)) => Err(Box::new(
                Diagnostic::error(
                    "syntax-mixed-editions",
                    classic,
                    "the program mixes two editions",
                )
                .with_label("only the classic edition has this")
                .with_secondary(v1, "only edition 1 has this")
                .with_help("pass `--edition 1` or `--edition classic` to see what to change"),
            )),
            (Some(_), None) => Ok(Some(Edition::Classic)),
            (None, Some(_)) => Ok(Some(Edition::V1)),
            (None, None) => Ok(None),
        }
    }
}

/// What a token says about the edition.
#[derive(Clone, Copy)]
enum Evidence {
    Classic,
    V1,
    SuggestsV1,
}

struct Scanner<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

impl<'a> Scanner<'a> {
    fn scan(&self) -> Marks {
        let mut marks = Marks::default();
        let mut declared = None;
        // For each open parenthesis, whether it directly follows another.
        let mut parentheses = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            let evidence = match token.kind {
                Kind::OpenParen => {
                    parentheses.push(self.before(index) == Kind::OpenParen);
                    None
                }
                // The parameters of a classic function type: `((...):`.
                Kind::CloseParen => (parentheses.pop() == Some(true)
                    && self.kind(index + 1) == Kind::Colon)
                    .then_some(Evidence::Classic),
                Kind::Identifier => self.built_in(index).filter(|_| {
                    !declared
                        .get_or_insert_with(|| self.declared_names())
                        .contains(self.word(index))
                }),
                _ => self.syntax(index),
            };
            match evidence {
                Some(Evidence::Classic) => marks.classic = marks.classic.or(Some(token.span)),
                Some(Evidence::V1) => marks.v1 = marks.v1.or(Some(token.span)),
                Some(Evidence::SuggestsV1) => marks.writes_access = true,
                None => {}
            }
        }
        marks
    }

    fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn kind(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    fn before(&self, index: usize) -> Kind {
        index
            .checked_sub(1)
            .map_or(Kind::End, |index| self.kind(index))
    }

    fn word(&self, index: usize) -> &'a str {
        &self.text[self.token(index).span.range()]
    }

    fn follows(&self, index: usize, kinds: &[Kind]) -> bool {
        (index + 1..)
            .zip(kinds)
            .all(|(index, &kind)| self.kind(index) == kind)
    }

    /// The index after `Name.Nested` at `index`, or after a list of such names.
    fn after_names(&self, mut index: usize) -> Option<usize> {
        // The bound keeps the scan linear; no real list comes near it.
        for _ in 0..64 {
            if !self.kind(index).is_word() {
                return None;
            }
            if !matches!(self.kind(index + 1), Kind::Dot | Kind::Comma | Kind::Pipe) {
                return Some(index + 1);
            }
            index += 2;
        }
        None
    }

    /// The index after `(E, F)` or `(mapping M)` at `index`.
    fn after_entitlements(&self, index: usize) -> Option<usize> {
        if self.kind(index) != Kind::OpenParen {
            return None;
        }
        let end =
            self.after_names(index + 1 + usize::from(self.kind(index + 1) == Kind::Mapping))?;
        (self.kind(end) == Kind::CloseParen).then_some(end + 1)
    }

    fn syntax(&self, index: usize) -> Option<Evidence> {
        use Kind::*;
        let kind = self.kind(index);
        let is_relevant = kind.is_word() || matches!(kind, TemplateHead | Ampersand | OpenBrace);
        if !is_relevant || matches!(self.before(index), Dot | QuestionDot) {
            return None;
        }
        let next = self.token(index + 1);
        let is_name_next = next.kind == Identifier && !next.starts_line();
        let is_classic = match kind {
            Pub | Priv => {
                next.kind.is_word() && !next.starts_line()
                    || next.kind == OpenParen && self.word(index + 2) == "set"
            }
            Destroy => self.follows(index, &[OpenParen, CloseParen, OpenBrace]),
            Auth => next.kind == Ampersand,
            Ampersand => {
                let is_spaced = self.token(index + 2).gap != Gap::None;
                next.is_adjacent(Plus)
                    || is_spaced && (next.is_adjacent(Minus) || next.is_adjacent(Star))
            }
            OpenBrace => self.opens_restrictions(index) || self.opens_accessors(index),
            _ => false,
        };
        if is_classic {
            return Some(Evidence::Classic);
        }
        let is_v1 = match kind {
            TemplateHead => true,
            View => matches!(next.kind, Fun | Init) && !next.starts_line(),
            Entitlement => (is_name_next || next.kind == Mapping) && self.kind(index + 2) != Colon,
            Attachment => self.follows(index, &[Identifier, For]) && is_name_next,
            Attach => is_name_next && matches!(self.kind(index + 2), OpenParen | Dot),
            Remove => {
                is_name_next
                    && self
                        .after_names(index + 1)
                        .is_some_and(|end| self.kind(end) == From)
            }
            Guard => {
                matches!(next.kind, Let | Var | Identifier | SelfValue)
                    && !next.starts_line()
                    && self.kind(index + 2) != Colon
            }
            Auth => self
                .after_entitlements(index + 1)
                .is_some_and(|end| self.kind(end) == Ampersand),
            Import if self.word(index + 1) == "Test" && self.token(index + 2).starts_line() => {
                return Some(Evidence::SuggestsV1);
            }
            Import => self.follows(index, &[Identifier, As]),
            Pre | Post => self.follows(index, &[OpenBrace, Emit]),
            Event => {
                self.word(index + 1) == "ResourceDestroyed" && self.has_default_argument(index + 2)
            }
            Fun => next.kind == OpenParen && self.starts_parameter_type(index + 2),
            Access => return self.access(index),
            _ => false,
        };
        is_v1.then_some(Evidence::V1)
    }

    fn access(&self, index: usize) -> Option<Evidence> {
        use Kind::*;
        let after = self.token(self.after_entitlements(index + 1)?);
        if matches!(self.kind(index + 2), All | Account | Contract | SelfValue) {
            return Some(Evidence::SuggestsV1);
        }
        (after.kind.is_word() && after.kind != As && !after.starts_line()).then_some(Evidence::V1)
    }

    /// `Type{Interface}`, without spaces.
    fn opens_restrictions(&self, index: usize) -> bool {
        self.token(index).gap == Gap::None
            && self.token(index + 1).is_adjacent(Kind::Identifier)
            && self.before(index) == Kind::Identifier
            && self
                .after_names(index + 1)
                .is_some_and(|end| self.kind(end) == Kind::CloseBrace)
    }

    fn opens_accessors(&self, index: usize) -> bool {
        use Kind::*;
        self.follows(index, &[Identifier, OpenBrace]) && self.word(index + 1) == "get"
            || self.follows(
                index,
                &[Identifier, OpenParen, Identifier, CloseParen, OpenBrace],
            ) && self.word(index + 1) == "set"
    }

    /// Whether the first parameter in the list at `index` has a `=`.
    fn has_default_argument(&self, index: usize) -> bool {
        (index..index + 16)
            .map(|index| self.kind(index))
            .take_while(|&kind| kind != Kind::CloseParen)
            .any(|kind| kind == Kind::Equal)
    }

    /// Whether a type, and not a parameter's name, follows `fun(`.
    fn starts_parameter_type(&self, index: usize) -> bool {
        use Kind::*;
        match self.kind(index) {
            At | Ampersand | OpenBracket | OpenBrace => true,
            Identifier => matches!(
                self.kind(index + 1),
                Comma | CloseParen | Question | Dot | Less
            ),
            _ => false,
        }
    }

    /// What an identifier shows, unless the program declares that name itself.
    fn built_in(&self, index: usize) -> Option<Evidence> {
        use Kind::*;
        let next = self.kind(index + 1);
        if matches!(self.before(index), Dot | QuestionDot) {
            return self.built_in_member(index);
        }
        match self.word(index) {
            "AuthAccount" | "PublicAccount" => Some(Evidence::Classic),
            "unsafeRandom" if next == OpenParen => Some(Evidence::Classic),
            "synthetic"
                if self.follows(index, &[Identifier, Colon]) && self.token(index).starts_line() =>
            {
                (!matches!(self.before(index), OpenParen | Comma)).then_some(Evidence::Classic)
            }
            "Account" if self.before(index) == Ampersand => Some(Evidence::V1),
            "getAuthAccount" if next == Less => Some(Evidence::V1),
            "revertibleRandom"
            | "InclusiveRange"
            | "HashableStruct"
            | "Word128"
            | "Word256"
            | "Fix128"
            | "UFix128"
            | "FixedSizeUnsignedInteger"
            | "StorageCapabilityController"
            | "AccountCapabilityController" => Some(Evidence::V1),
            _ => None,
        }
    }

    fn built_in_member(&self, index: usize) -> Option<Evidence> {
        use Kind::*;
        // Only built-ins take type arguments, so no member of the user's looks like this.
        let is_generic = |index: usize| {
            self.kind(index + 1) == Less && matches!(self.kind(index + 2), Ampersand | Auth | At)
        };
        let next = self.kind(index + 1);
        match self.word(index) {
            "link" | "getCapability" if is_generic(index) => Some(Evidence::Classic),
            "issue" if is_generic(index) => Some(Evidence::V1),
            "storage" | "capabilities" if next == Dot && is_generic(index + 2) => {
                Some(Evidence::V1)
            }
            "storage" | "capabilities" | "inbox" if next == Dot => Some(Evidence::SuggestsV1),
            "filter" | "reverse" | "split" | "replaceAll" | "join" | "forEachKey"
            | "fromString" | "fromUTF8" | "fromCharacters" | "fromBigEndianBytes"
            | "toVariableSized" | "toConstantSized"
                if matches!(next, OpenParen | Less) =>
            {
                Some(Evidence::SuggestsV1)
            }
            _ => None,
        }
    }

    fn declared_names(&self) -> FxHashSet<&'a str> {
        use Kind::*;
        (0..self.tokens.len())
            .filter(|&index| self.kind(index) == Identifier)
            .filter(|&index| {
                matches!(
                    self.before(index),
                    Let | Var
                        | Fun
                        | Struct
                        | Resource
                        | Contract
                        | Interface
                        | Enum
                        | Event
                        | Case
                        | Import
                )
            })
            .map(|index| self.word(index))
            .collect()
    }
}
