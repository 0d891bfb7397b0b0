//! Strings against `String` and the Unicode algorithms applied directly.

use mosso_runtime::Value;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::{config, without_leaks};

/// Pieces that combine with their neighbours in every way that the fast paths must notice.
const PIECES: &[&str] = &[
    "",
    "a",
    "e",
    "K",
    "\r",
    "\n",
    "\u{301}",
    "\u{323}",
    "\u{e9}",
    "\u{212a}",
    "\u{1f1e8}",
    "\u{200d}",
    "\u{1f469}",
    "\u{1100}",
    "\u{1161}",
    "a longer run of plain text",
];

fn pieces() -> impl Strategy<Value = Vec<&'static str>> {
    prop_oneof![vec(select(PIECES), 0..4), vec(select(PIECES), 0..30)]
}

/// Joins the pieces one by one, using each result so that its caches are filled.
fn joined(pieces: &[&str], keeps_prefixes: bool) -> Value {
    let (mut string, mut model) = (Value::string(""), String::new());
    let mut prefixes = Vec::new();
    for piece in pieces {
        if keeps_prefixes {
            prefixes.push((string.clone(), model.clone()));
        }
        string = string
            .concat(Value::string(piece).as_text().unwrap())
            .unwrap();
        model.push_str(piece);
        let text = string.as_text().unwrap();
        assert_eq!(text.as_str(), model);
        assert_eq!(text.character_count(), model.graphemes(true).count());
        assert_eq!(position_of(&string, &model), Some(9));
    }
    for (prefix, model) in prefixes {
        assert_eq!(prefix.as_str(), Some(&*model));
    }
    string
}

/// Looks `key` up in an indexed dictionary whose last key is `stored`.
fn position_of(key: &Value, stored: &str) -> Option<usize> {
    let value = Value::dictionary(crate::STRUCT);
    let dictionary = value.as_dictionary().unwrap();
    for key in (0..9).map(Value::int).chain([Value::string(stored)]) {
        dictionary.insert(key, Value::NIL).unwrap();
    }
    dictionary.find(key)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn concatenation_never_changes_a_shared_string(pieces in pieces(), is_shared: bool) {
        without_leaks(|| drop(joined(&pieces, is_shared)));
    }

    #[test]
    fn strings_compare_by_their_normal_form(left in pieces(), right in pieces()) {
        let (left, right) = (left.concat(), right.concat());
        let normal = |text: &str| text.nfc().collect::<String>();
        without_leaks(|| {
            let ours = Value::string(&left);
            for other in [right.clone(), normal(&left), left.nfd().collect()] {
                let expected = normal(&left).cmp(&normal(&other));
                let theirs = Value::string(&other);
                let (a, b) = (ours.as_text().unwrap(), theirs.as_text().unwrap());
                assert_eq!(a.compare(b), expected);
                assert_eq!(a.equals(b), expected.is_eq());
                assert_eq!(position_of(&ours, &other).is_some(), expected.is_eq());
            }
            assert_eq!(ours.into_normal_form().as_str(), Some(&*normal(&left)));
        });
    }
}
