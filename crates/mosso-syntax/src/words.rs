//! Finds where a word ends, and whether it is a keyword.
//!
//! Half of all tokens are words. Both steps take eight bytes at a time, since a loop over bytes or
//! a tree of comparisons would cost a mispredicted branch for nearly each word.

use crate::token::Kind;

const KEYWORDS: &[(&str, Kind)] = &[
    ("access", Kind::Access),
    ("account", Kind::Account),
    ("all", Kind::All),
    ("as", Kind::As),
    ("attach", Kind::Attach),
    ("attachment", Kind::Attachment),
    ("auth", Kind::Auth),
    ("break", Kind::Break),
    ("case", Kind::Case),
    ("catch", Kind::Reserved),
    ("const", Kind::Reserved),
    ("continue", Kind::Continue),
    ("contract", Kind::Contract),
    ("create", Kind::Create),
    ("default", Kind::Default),
    ("destroy", Kind::Destroy),
    ("else", Kind::Else),
    ("emit", Kind::Emit),
    ("entitlement", Kind::Entitlement),
    ("enum", Kind::Enum),
    ("event", Kind::Event),
    ("execute", Kind::Execute),
    ("export", Kind::Reserved),
    ("false", Kind::False),
    ("final", Kind::Reserved),
    ("finally", Kind::Reserved),
    ("for", Kind::For),
    ("from", Kind::From),
    ("fun", Kind::Fun),
    ("goto", Kind::Reserved),
    ("guard", Kind::Guard),
    ("if", Kind::If),
    ("import", Kind::Import),
    ("in", Kind::In),
    ("include", Kind::Include),
    ("init", Kind::Init),
    ("interface", Kind::Interface),
    ("internal", Kind::Reserved),
    ("is", Kind::Reserved),
    ("let", Kind::Let),
    ("mapping", Kind::Mapping),
    ("native", Kind::Native),
    ("nil", Kind::Nil),
    ("post", Kind::Post),
    ("pre", Kind::Pre),
    ("prepare", Kind::Prepare),
    ("priv", Kind::Priv),
    ("pub", Kind::Pub),
    ("remove", Kind::Remove),
    ("repeat", Kind::Reserved),
    ("require", Kind::Reserved),
    ("requires", Kind::Reserved),
    ("resource", Kind::Resource),
    ("return", Kind::Return),
    ("self", Kind::SelfValue),
    ("static", Kind::Reserved),
    ("struct", Kind::Struct),
    ("switch", Kind::Switch),
    ("throw", Kind::Reserved),
    ("throws", Kind::Reserved),
    ("to", Kind::To),
    ("transaction", Kind::Transaction),
    ("true", Kind::True),
    ("try", Kind::Reserved),
    ("typealias", Kind::Reserved),
    ("var", Kind::Var),
    ("view", Kind::View),
    ("where", Kind::Reserved),
    ("while", Kind::While),
];

const SLOT_BITS: u32 = 9;
/// Any odd number will do that gives each keyword a slot of its own, which building `SLOTS` checks.
const HASH_FACTOR: u64 = 0x39b2_1c95_0554_55e9;

/// One more than an index into [`KEYWORDS`], or zero.
const SLOTS: [u8; 1 << SLOT_BITS] = {
    let mut slots = [0; 1 << SLOT_BITS];
    let mut index = 0;
    while index < KEYWORDS.len() {
        let keyword = KEYWORDS[index].0.as_bytes();
        let slot = slot(first_bytes(keyword), keyword.len());
        assert!(slots[slot] == 0, "choose another `HASH_FACTOR`");
        index += 1;
        slots[slot] = index as u8;
    }
    slots
};

/// The kind and the length of the word that `text` starts with.
#[inline]
pub(crate) fn word(text: &[u8]) -> (Kind, usize) {
    let first = first_bytes(text);
    let mut last_part = word_bytes(first);
    let head = first & (u64::MAX >> (64 - 8 * last_part));
    let mut length = last_part;
    while last_part == 8 {
        last_part = word_bytes(first_bytes(&text[length..]));
        length += last_part;
    }
    let candidate = usize::from(SLOTS[slot(head, length)]).checked_sub(1);
    match candidate.map(|index| KEYWORDS[index]) {
        Some((keyword, kind)) if keyword.as_bytes() == &text[..length] => (kind, length),
        _ => (Kind::Identifier, length),
    }
}

const fn slot(head: u64, length: usize) -> usize {
    let mixed = head.wrapping_add(length as u64).wrapping_mul(HASH_FACTOR);
    (mixed >> (u64::BITS - SLOT_BITS)) as usize
}

/// Up to eight, with the first in the lowest place and zeros for those that are missing.
const fn first_bytes(text: &[u8]) -> u64 {
    if let Some(&bytes) = text.first_chunk() {
        return u64::from_le_bytes(bytes);
    }
    let mut padded = [0; 8];
    padded.split_at_mut(text.len()).0.copy_from_slice(text);
    u64::from_le_bytes(padded)
}

/// How many of the bytes, from the lowest, are ASCII letters, digits or `_`.
fn word_bytes(bytes: u64) -> usize {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // With its top bit cleared, no byte carries into the next. That bit then takes the answer.
    let low_bits = bytes & each(0x7f);
    let within = |bytes: u64, least: u8, greatest: u8| {
        (bytes + each(0x80 - least)) & !(bytes + each(0x7f - greatest))
    };
    let is_part = within(low_bits | each(0x20), b'a', b'z')
        | within(low_bits, b'0', b'9')
        | within(low_bits, b'_', b'_');
    let ends_word = (!is_part | bytes) & each(0x80);
    ends_word.trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_ends_at_the_first_other_byte() {
        for byte in 0..=u8::MAX {
            for length in 1..20 {
                let text = [&vec![b'x'; length][..], &[byte]].concat();
                let is_part = byte.is_ascii_alphanumeric() || byte == b'_';
                assert_eq!(
                    word(&text),
                    (Kind::Identifier, length + usize::from(is_part))
                );
            }
        }
    }

    #[test]
    fn only_a_whole_word_is_a_keyword() {
        for &(keyword, kind) in KEYWORDS {
            let followed_by = |rest: &str| word(format!("{keyword}{rest}").as_bytes());
            assert_eq!(followed_by(""), (kind, keyword.len()));
            assert_eq!(followed_by(" and more"), (kind, keyword.len()));
            assert_eq!(followed_by("_"), (Kind::Identifier, keyword.len() + 1));
        }
    }
}
