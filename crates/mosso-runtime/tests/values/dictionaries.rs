//! Dictionaries against a vector of pairs in insertion order.

use mosso_runtime::Value;
use mosso_runtime::value::Dictionary;
use mosso_types::{NumberType, PathDomain};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{STRUCT, config, without_leaks};

#[derive(Clone, Copy, Debug)]
enum Step {
    Insert(u8, i64),
    Remove(u8),
    Find(u8),
    Copy,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    // Few keys keep a dictionary unindexed, and many removals close its gaps.
    (prop_oneof![Just(6_u8), Just(24), Just(120)], 1..6_u32).prop_flat_map(|(keys, removals)| {
        let step = prop_oneof![
            4 => (0..keys, any::<i64>()).prop_map(|(key, value)| Step::Insert(key, value)),
            removals => (0..keys).prop_map(Step::Remove),
            2 => (0..keys).prop_map(Step::Find),
            1 => Just(Step::Copy),
        ];
        vec(step, 0..250)
    })
}

/// A different key for each id. Where there are two ways to spell it, `turn` picks one.
fn key(id: u8, turn: usize) -> Value {
    let n = id / 9;
    match id % 9 {
        0 => Value::int(n.into()),
        1 => Value::uint64(u64::from(n) * 2),
        2 => Value::string(&format!("{}{n}", ["K", "\u{212a}"][turn % 2])),
        3 => Value::string(&format!("{}{n}", ["\u{e9}", "e\u{301}"][turn % 2])),
        4 => Value::from_i128(NumberType::Int, i128::MAX - i128::from(n)).unwrap(),
        5 => Value::from_i128(NumberType::UInt256, n.into()).unwrap(),
        6 => Value::path(PathDomain::Public, &format!("K{n}")),
        7 => Value::path(PathDomain::Storage, &format!("K{n}")),
        _ => Value::composite(STRUCT, [Value::uint8(id)]),
    }
}

/// Collides often, as a program's own hash may.
fn digest(id: u8) -> u32 {
    u32::from(id % 4)
}

fn is_key(candidate: &Value, id: u8) -> bool {
    match candidate.as_composite() {
        Some(composite) => composite.field(0).payload() == u64::from(id),
        None => candidate.is_same_key(&key(id, 0)),
    }
}

fn find(dictionary: Dictionary<'_>, id: u8, key: &Value) -> Option<usize> {
    if key.is_plain_key() {
        return dictionary.find(key);
    }
    let candidates = dictionary.candidates(digest(id));
    assert!(candidates.is_sorted());
    (candidates.into_iter()).find(|&at| is_key(&dictionary.key_at(at), id))
}

fn insert(dictionary: Dictionary<'_>, id: u8, key: Value, value: Value) -> Option<Value> {
    if key.is_plain_key() {
        return dictionary.insert(key, value).unwrap();
    }
    match find(dictionary, id, &key) {
        Some(at) => Some(dictionary.replace_at(at, value)),
        None => dictionary
            .push_digested(digest(id), key, value)
            .map(|()| None)
            .unwrap(),
    }
}

fn remove(dictionary: Dictionary<'_>, id: u8, key: &Value) -> Option<Value> {
    if key.is_plain_key() {
        return dictionary.remove(key);
    }
    find(dictionary, id, key).map(|at| dictionary.remove_at(at))
}

fn follow(steps: &[Step]) {
    let mut value = Value::dictionary(STRUCT);
    let mut model: Vec<(u8, i64)> = Vec::new();
    let number = |value: Value| value.to_i128().unwrap() as i64;
    for (turn, &step) in steps.iter().enumerate() {
        let dictionary = value.as_dictionary().unwrap();
        let position = |model: &[(u8, i64)], id| model.iter().position(|entry| entry.0 == id);
        match step {
            Step::Insert(id, new) => {
                let old = insert(dictionary, id, key(id, turn), Value::int(new)).map(number);
                match position(&model, id) {
                    Some(at) => assert_eq!(old, Some(std::mem::replace(&mut model[at].1, new))),
                    None => {
                        assert_eq!(old, None);
                        model.push((id, new));
                    }
                }
            }
            Step::Remove(id) => {
                let old = remove(dictionary, id, &key(id, turn)).map(number);
                assert_eq!(old, position(&model, id).map(|at| model.remove(at).1));
            }
            Step::Find(id) => {
                let found = find(dictionary, id, &key(id, turn));
                let found = found.map(|at| number(dictionary.value_at(at)));
                assert_eq!(found, position(&model, id).map(|at| model[at].1));
            }
            Step::Copy => value = value.deep_copy().unwrap().0,
        }
        assert_eq!(value.as_dictionary().unwrap().len(), model.len());
    }
    let entries: Vec<_> = value.as_dictionary().unwrap().iter().collect();
    assert_eq!(entries.len(), model.len());
    for ((key, value), (id, expected)) in entries.into_iter().zip(model) {
        assert!(is_key(&key, id));
        assert_eq!(number(value), expected);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn dictionaries_behave_as_ordered_maps(steps in steps()) {
        without_leaks(|| follow(&steps));
    }
}

#[test]
fn a_dictionary_that_churns_stays_small() {
    mosso_runtime::heap::scope(1 << 16, || {
        let value = Value::dictionary(STRUCT);
        let dictionary = value.as_dictionary().unwrap();
        for key in 0..100_000 {
            dictionary.insert(Value::uint64(key), Value::NIL).unwrap();
            dictionary.remove(&Value::uint64(key.wrapping_sub(20)));
        }
        assert_eq!(dictionary.len(), 20);
    });
}

#[test]
fn keys_with_a_common_stride_are_all_found() {
    without_leaks(|| {
        for stride in [1, 1 << 16, 1 << 48, 100_000_000, 832_040] {
            let value = Value::dictionary(STRUCT);
            let dictionary = value.as_dictionary().unwrap();
            for n in 0..3000 {
                dictionary
                    .push(Value::uint64(n * stride), Value::NIL)
                    .unwrap();
            }
            let found = (0..6000).filter_map(|n| dictionary.find(&Value::uint64(n * stride)));
            assert!(found.eq(0..3000));
        }
    });
}
