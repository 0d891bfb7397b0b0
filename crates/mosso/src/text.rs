//! Makes text from programs and users safe to show.

use std::borrow::Cow;

/// Whether a terminal would act on the character: a control, or a change of text direction.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with all that a terminal would act on escaped, except line feeds and tabs.
pub fn printable(text: &str) -> Cow<'_, str> {
    let needs_escape = |character| is_unprintable(character) && !matches!(character, '\n' | '\t');
    if !text.chars().any(needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if needs_escape(character) {
            escaped.extend(character.escape_unicode());
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// The start of a text that may be long, for quoting in a message.
pub(crate) fn abbreviate(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(100) {
        Some((end, _)) => Cow::Owned(format!("{}...", &text[..end])),
        None => Cow::Borrowed(text),
    }
}
