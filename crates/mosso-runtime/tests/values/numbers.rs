//! The representations of numbers against `BigInt`.

use mosso_runtime::Value;
use mosso_runtime::value::Immortal;
use mosso_types::NumberType;
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{config, without_leaks};

/// The sizes at which some type or representation ends.
const EDGES: &[u32] = &[0, 7, 8, 15, 16, 31, 32, 62, 63, 64, 127, 128, 255, 256];

fn check(ty: NumberType, number: &BigInt) {
    let value = Value::from_big_int(ty, number.clone());
    assert_eq!(value.is_some(), ty.contains(number), "{ty:?} {number}");
    let Some(value) = value else { return };
    assert_eq!(value.number_type(), Some(ty));
    assert_eq!(value.to_big_int().as_ref(), Some(number));
    assert_eq!(value.to_i128(), number.try_into().ok());
    assert_eq!(value.to_index(), number.try_into().ok());
    assert!(value.is_same_key(&Value::from_big_int(ty, number.clone()).unwrap()));
    assert_eq!(Immortal::new(&value).is_some(), value.kind().is_heap());
    if ty.bits().is_none() {
        let is_small = (BigInt::from(-1) << 62..BigInt::from(1) << 62).contains(number);
        assert_eq!(value.as_big().is_none(), is_small, "{ty:?} {number}");
    }
}

#[test]
fn numbers_at_every_edge_come_back() {
    let types = NumberType::ALL.iter();
    for (&ty, &bits) in types.flat_map(|ty| EDGES.iter().map(move |bits| (ty, bits))) {
        without_leaks(|| {
            for offset in -1..=1 {
                let number = (BigInt::from(1) << bits) + offset;
                check(ty, &number);
                check(ty, &-number);
            }
        });
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_number_comes_back(ty in select(NumberType::ALL), bytes in vec(any::<u8>(), 0..40)) {
        without_leaks(|| check(ty, &BigInt::from_signed_bytes_le(&bytes)));
    }
}
