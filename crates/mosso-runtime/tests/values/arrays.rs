//! Arrays of every packing against `Vec`.

use mosso_runtime::value::Shape;
use mosso_runtime::{Kind, Value};
use mosso_types::{NumberType, TypeId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{STRUCT, array_of, config, without_leaks};

#[derive(Clone, Debug)]
enum Step {
    Push(i128),
    Pop,
    Insert(Index, i128),
    Remove(Index),
    RemoveFirst,
    Replace(Index, i128),
    ExtendFromItself(Index),
    Copy,
}

fn step() -> impl Strategy<Value = Step> {
    let number = || (any::<i128>(), 0..128_u32).prop_map(|(number, shift)| number >> shift);
    prop_oneof![
        5 => number().prop_map(Step::Push),
        1 => Just(Step::Pop),
        1 => (any::<Index>(), number()).prop_map(|(at, number)| Step::Insert(at, number)),
        1 => any::<Index>().prop_map(Step::Remove),
        3 => Just(Step::RemoveFirst),
        1 => (any::<Index>(), number()).prop_map(|(at, number)| Step::Replace(at, number)),
        1 => any::<Index>().prop_map(Step::ExtendFromItself),
        1 => Just(Step::Copy),
    ]
}

/// The number, halved until it fits the type.
fn fitted(ty: NumberType, number: i128) -> (i128, Value) {
    let mut number = if ty.is_signed() {
        number
    } else {
        number.max(!number)
    };
    loop {
        match Value::from_i128(ty, number) {
            Some(value) => return (number, value),
            None => number /= 2,
        }
    }
}

fn follow(ty: NumberType, steps: &[Step]) {
    let mut value = Value::array(Shape::new(TypeId::ANY, Some(Kind::of_number(ty)), false));
    let mut model = Vec::new();
    for step in steps {
        let array = value.as_array().unwrap();
        match step {
            Step::Push(number) => {
                let (number, element) = fitted(ty, *number);
                model.push(number);
                array.push(element).unwrap();
            }
            Step::Pop => assert_eq!(array.pop().and_then(|it| it.to_i128()), model.pop()),
            Step::Insert(at, number) => {
                let (at, (number, element)) = (at.index(model.len() + 1), fitted(ty, *number));
                model.insert(at, number);
                array.insert(at, element).unwrap();
            }
            Step::Copy => value = value.deep_copy().unwrap().0,
            _ if model.is_empty() => {}
            Step::Remove(at) => {
                let at = at.index(model.len());
                assert_eq!(array.remove(at).to_i128(), Some(model.remove(at)));
            }
            Step::RemoveFirst => assert_eq!(array.remove(0).to_i128(), Some(model.remove(0))),
            Step::Replace(at, number) => {
                let (at, (number, element)) = (at.index(model.len()), fitted(ty, *number));
                assert_eq!(array.replace(at, element).to_i128(), Some(model[at]));
                model[at] = number;
            }
            Step::ExtendFromItself(from) => {
                let from = from.index(model.len());
                let range = from..model.len().min(from + 12);
                model.extend_from_within(range.clone());
                array.extend_from(array, range).unwrap();
            }
        }
        let array = value.as_array().unwrap();
        assert!(array.iter().all(|it| it.number_type() == Some(ty)));
        assert!(
            array
                .iter()
                .map(|it| it.to_i128().unwrap())
                .eq(model.iter().copied())
        );
        assert!(array.get(model.len()).is_none());
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn arrays_behave_as_vectors(ty in select(NumberType::ALL), steps in vec(step(), 0..90)) {
        without_leaks(|| follow(ty, &steps));
    }

    #[test]
    fn bytes_come_back(bytes in vec(any::<u8>(), 0..700)) {
        without_leaks(|| {
            let packed = Value::byte_array(TypeId::ANY, &bytes).unwrap();
            assert_eq!(packed.as_array().unwrap().to_bytes().unwrap(), bytes);
            let unpacked = array_of(STRUCT, bytes.iter().map(|&byte| Value::uint8(byte)));
            assert_eq!(unpacked.as_array().unwrap().to_bytes().unwrap(), bytes);
        });
    }
}

#[test]
fn big_numbers_in_a_packed_array_are_counted() {
    let pushes = [Step::Push(1), Step::Push(i128::MAX), Step::Push(i128::MIN)];
    let steps = [&pushes[..], &[Step::Copy, Step::RemoveFirst, Step::Pop]].concat();
    without_leaks(|| follow(NumberType::Int, &steps));
}

#[test]
#[should_panic(expected = "is no UInt8")]
fn a_packed_array_refuses_another_kind() {
    let bytes = Value::byte_array(TypeId::ANY, &[]).unwrap();
    bytes.as_array().unwrap().push(Value::string("a")).unwrap();
}
