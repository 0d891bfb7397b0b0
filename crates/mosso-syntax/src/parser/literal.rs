//! Number and string literals.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Parse, Parser};
use crate::ast::{ExpressionKind, FixedLiteral, IntegerLiteral, IntegerValue, TemplatePart};
use crate::token::Kind;
use crate::{Arena, Diagnostic, MAX_LITERAL_DIGITS, Span};

impl<'src> Parser<'src> {
    /// Takes the current token, an integer.
    pub(super) fn integer(&mut self) -> IntegerLiteral<'src> {
        let span = self.bump();
        read_integer(self.arena, self.slice(span)).unwrap_or_else(|message| {
            let mut error = Diagnostic::error("syntax-invalid-number", span, message);
            let is_placeholder =
                |name: &str| name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_uppercase());
            if self
                .slice(span)
                .strip_prefix("0x")
                .is_some_and(is_placeholder)
            {
                error = error.with_help("if this is a placeholder, replace it with an address");
            }
            self.report(error);
            IntegerLiteral {
                value: IntegerValue::Small(0),
                radix: 10,
                digits: 1,
            }
        })
    }

    /// Takes the current token, a fixed-point number.
    pub(super) fn fixed(&mut self) -> FixedLiteral<'src> {
        let span = self.bump();
        let text = self.slice(span);
        let fraction = text.split_once('.').map_or("", |(_, fraction)| fraction);
        let scale = fraction.bytes().filter(u8::is_ascii_digit).count() as u32;
        let mantissa = match read_digits(self.arena, text, 10) {
            Ok((value, _)) => value,
            Err(message) => {
                self.report(Diagnostic::error("syntax-invalid-number", span, message));
                IntegerValue::Small(0)
            }
        };
        FixedLiteral {
            mantissa,
            scale,
            is_negative: false,
        }
    }

    /// Takes the current token, a string or a piece of a template, and resolves its escapes.
    pub(super) fn string(&mut self) -> &'src str {
        let ends_in_quote = matches!(self.kind(), Kind::String | Kind::TemplateTail);
        let token = self.bump();
        let span = Span::new(
            token.start + 1,
            token.end - if ends_in_quote { 1 } else { 2 },
        );
        let mut rest = self.slice(span);
        if !rest.contains('\\') {
            return rest;
        }
        let mut text = String::with_capacity(rest.len());
        while let Some((plain, escape)) = rest.split_once('\\') {
            text.push_str(plain);
            let length = self.escape(escape, &mut text).unwrap_or_else(|help| {
                let start = span.end - escape.len() as u32 - 1;
                let length = escape.chars().next().map_or(0, char::len_utf8);
                let span = Span::new(start, start + 1 + length as u32);
                let message = "invalid escape sequence";
                self.report(
                    Diagnostic::error("syntax-invalid-escape", span, message).with_help(help),
                );
                length
            });
            rest = &escape[length..];
        }
        text.push_str(rest);
        self.arena.alloc_str(&text)
    }

    /// Appends what the escape at the start of `escape` stands for, and returns its length.
    fn escape(&self, escape: &str, text: &mut String) -> Result<usize, &'static str> {
        text.push(match escape.as_bytes().first() {
            Some(b'0') => '\0',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(&byte @ (b'"' | b'\'' | b'\\')) => char::from(byte),
            Some(b'u') => return self.unicode_escape(escape, text),
            _ => return Err(r#"the escapes are \0, \\, \t, \n, \r, \", \' and \u{...}"#),
        });
        Ok(1)
    }

    fn unicode_escape(&self, escape: &str, text: &mut String) -> Result<usize, &'static str> {
        const FORM: &str = r"write one to eight hexadecimal digits in braces, as in \u{1F600}";
        let inside = escape.strip_prefix("u{").ok_or(FORM)?;
        let length = inside
            .bytes()
            .take(8)
            .take_while(u8::is_ascii_hexdigit)
            .count();
        if !inside[length..].starts_with('}') {
            return Err(FORM);
        }
        let is_strict = self.edition.has_strict_unicode_escapes();
        match u32::from_str_radix(&inside[..length], 16).map(char::from_u32) {
            Ok(Some(character)) => text.push(character),
            Ok(None) if is_strict => return Err("this number is not a Unicode scalar value"),
            Ok(None) => text.push(char::REPLACEMENT_CHARACTER),
            Err(_) if is_strict => return Err(FORM),
            Err(_) => {}
        }
        Ok("u{}".len() + length)
    }

    /// The number literal that a minus sign before this one makes, if it makes one.
    pub(super) fn negated(&self, literal: ExpressionKind<'src>) -> Option<ExpressionKind<'src>> {
        match literal {
            ExpressionKind::Integer(integer) => Some(ExpressionKind::Integer(IntegerLiteral {
                value: opposite_of_positive(integer.value)?,
                ..integer
            })),
            ExpressionKind::Fixed(&fixed) if !fixed.is_negative => {
                Some(ExpressionKind::Fixed(self.arena.alloc(FixedLiteral {
                    mantissa: opposite_of_positive(fixed.mantissa).unwrap_or(fixed.mantissa),
                    is_negative: true,
                    ..fixed
                })))
            }
            _ => None,
        }
    }

    pub(super) fn template(&mut self) -> Parse<ExpressionKind<'src>> {
        if !self.edition.has_string_templates() {
            let end = self.token.span.end;
            let help = "join the parts with `concat`, or select `--edition 1`";
            self.wrong_edition(Span::new(end - 2, end), "string templates", help);
        }
        let mut parts = self.new_list();
        loop {
            let is_last = self.at(Kind::TemplateTail);
            let text = self.string();
            if !text.is_empty() {
                parts.push(TemplatePart::Text(text));
            }
            if is_last {
                return Ok(ExpressionKind::Template(parts.into_bump_slice()));
            }
            parts.push(TemplatePart::Value(self.expression()?));
            if !matches!(self.kind(), Kind::TemplateMiddle | Kind::TemplateTail) {
                return Err(self.unexpected("`)` after the inserted value"));
            }
        }
    }
}

fn opposite_of_positive(value: IntegerValue<'_>) -> Option<IntegerValue<'_>> {
    match value {
        IntegerValue::Small(small @ 1..) => Some(IntegerValue::Small(-small)),
        IntegerValue::Big {
            is_negative: false,
            magnitude,
        } => {
            let big = IntegerValue::Big {
                is_negative: true,
                magnitude,
            };
            Some(big.to_bigint().to_i64().map_or(big, IntegerValue::Small))
        }
        _ => None,
    }
}

fn read_integer<'src>(arena: &'src Arena, text: &str) -> Result<IntegerLiteral<'src>, String> {
    let (radix, body) = match text.as_bytes() {
        [b'0', b'b', ..] => (2, &text[2..]),
        [b'0', b'o', ..] => (8, &text[2..]),
        [b'0', b'x', ..] => (16, &text[2..]),
        [b'0', letter, ..] if letter.is_ascii_alphabetic() => {
            let prefix = &text[..2];
            return Err(format!(
                "unknown prefix `{prefix}`: the prefixes are `0b`, `0o` and `0x`"
            ));
        }
        _ => (10, text),
    };
    if body.is_empty() {
        return Err(format!("digits must follow `{text}`"));
    }
    if body.starts_with('_') || body.ends_with('_') {
        return Err("an underscore may only stand between digits".to_owned());
    }
    let (value, digits) = read_digits(arena, body, radix)?;
    Ok(IntegerLiteral {
        value,
        radix,
        digits,
    })
}

/// The value and the number of the digits in `text`, ignoring underscores and a point.
fn read_digits<'src>(
    arena: &'src Arena,
    text: &str,
    radix: u8,
) -> Result<(IntegerValue<'src>, u32), String> {
    let characters = text
        .chars()
        .filter(|character| !matches!(character, '_' | '.'));
    let mut small = Some(0i64);
    let mut count = 0;
    for character in characters.clone() {
        let digit = character
            .to_digit(radix.into())
            .ok_or_else(|| format!("`{character}` is not a digit in base {radix}"))?;
        small = small.and_then(|value| value.checked_mul(radix.into())?.checked_add(digit.into()));
        count += 1;
    }
    if count > MAX_LITERAL_DIGITS {
        return Err(format!(
            "a number may have at most {MAX_LITERAL_DIGITS} digits"
        ));
    }
    let value = small.map_or_else(
        || {
            let digits: String = characters.collect();
            let value = BigUint::parse_bytes(digits.as_bytes(), radix.into());
            IntegerValue::Big {
                is_negative: false,
                magnitude: arena.alloc_slice_copy(&value.unwrap_or_default().to_u32_digits()),
            }
        },
        IntegerValue::Small,
    );
    Ok((value, count))
}
