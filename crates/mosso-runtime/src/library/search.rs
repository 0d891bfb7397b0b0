//! Searching in strings. A match starts and ends between characters, and matches do not overlap.
//!
//! Only edition 1 has these members, and its strings are in normal form, so bytes can be compared.

use unicode_segmentation::UnicodeSegmentation;

use super::Call;
use super::elements::NewArray;
use super::strings::{buffer, explode, settle};
use crate::value::{Text, heap};
use crate::{Abort, Context, Value, meter};

pub(super) fn contains(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    Ok(Value::bool(Matches::new(cx, call)?.next(cx)?.is_some()))
}

pub(super) fn index_of(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let mut matches = Matches::new(cx, call)?;
    Ok(match matches.next(cx)? {
        Some(offset) => Value::count(matches.characters_before(offset)),
        None => Value::int(-1),
    })
}

pub(super) fn count(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    Ok(Value::count(Matches::new(cx, call)?.count(cx)?))
}

pub(super) fn split(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    if call.text(1)?.is_empty() {
        return explode(cx, call, Value::string);
    }
    let mut matches = Matches::new(cx, call)?;
    let text = matches.haystack.as_str();
    let parts = NewArray::new(cx, call.result)?;
    let mut start = 0;
    while let Some(offset) = matches.next(cx)? {
        parts.array().push(Value::string(&text[start..offset]))?;
        start = offset + matches.needle.len();
    }
    parts.array().push(Value::string(&text[start..]))?;
    Ok(parts.finish())
}

pub(super) fn replace_all(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let mut matches = Matches::new(cx, call)?;
    let (text, replacement) = (matches.haystack.as_str(), call.text(2)?.as_str());
    let count = matches.count(cx)?;
    let kept = text.len() - count * matches.needle.len();
    let added = count.saturating_mul(replacement.len());
    let mut replaced = buffer(cx, kept.saturating_add(added))?;
    let mut start = 0;
    matches.offset = 0;
    while let Some(offset) = matches.next(cx)? {
        replaced.extend([&text[start..offset], replacement]);
        start = offset + matches.needle.len();
    }
    replaced.push_str(&text[start..]);
    settle(cx, Value::string(&replaced))
}

/// The matches of the first argument in the receiver. The empty string matches between all
/// characters and at both ends.
struct Matches<'a> {
    haystack: Text<'a>,
    needle: &'a str,
    /// For each offset, whether a character starts there or the text ends. Empty for plain text.
    boundaries: Vec<bool>,
    /// Where the search goes on.
    offset: usize,
}

impl<'a> Matches<'a> {
    fn new(cx: &mut Context<'_>, call: &Call<'a>) -> Result<Self, Abort> {
        let (haystack, needle) = (call.text(0)?, call.text(1)?.as_str());
        cx.charge(meter::text(haystack))?;
        let mut boundaries = Vec::new();
        if !haystack.is_plain() {
            heap::check_room(haystack.len())?;
            boundaries.resize(haystack.len(), false);
            for (offset, _) in haystack.as_str().grapheme_indices(true) {
                boundaries[offset] = true;
            }
        }
        Ok(Self {
            haystack,
            needle,
            boundaries,
            offset: 0,
        })
    }

    /// The byte offset of the next match.
    fn next(&mut self, cx: &mut Context<'_>) -> Result<Option<usize>, Abort> {
        let text = self.haystack.as_str();
        while let Some(rest) = text.get(self.offset..)
            && rest.len() >= self.needle.len()
        {
            cx.charge(meter::elements(1) + meter::bytes(4 * self.needle.len()))?;
            let Some(start) = rest.find(self.needle).map(|found| self.offset + found) else {
                break;
            };
            let end = start + self.needle.len();
            let step = text[start..].chars().next().map_or(1, char::len_utf8);
            self.offset = start + step;
            if self.is_boundary(start) && self.is_boundary(end) {
                self.offset = self.offset.max(end);
                return Ok(Some(start));
            }
        }
        Ok(None)
    }

    fn count(&mut self, cx: &mut Context<'_>) -> Result<usize, Abort> {
        let mut count = 0;
        while self.next(cx)?.is_some() {
            count += 1;
        }
        Ok(count)
    }

    fn is_boundary(&self, offset: usize) -> bool {
        self.boundaries.get(offset).is_none_or(|&is| is)
    }

    fn characters_before(&self, offset: usize) -> usize {
        (0..offset).filter(|&at| self.is_boundary(at)).count()
    }
}
