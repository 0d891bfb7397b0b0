//! The heap: scopes, the limit, and walks over values far deeper than any stack.

use std::sync::Arc;

use mosso_check::FuncId;
use mosso_runtime::value::{CopyError, OutOfMemory};
use mosso_runtime::{Value, heap};
use mosso_types::{NumberType, TypeId};

use crate::{STRUCT, array_of, without_leaks};

/// Wraps a value in each kind of container in turn.
fn chain(length: usize) -> Value {
    (0..length).fold(Value::string("end"), |inner, level| match level % 3 {
        0 => Value::composite(STRUCT, [Value::optional(Some(inner))]),
        1 => array_of(STRUCT, [inner]),
        _ => {
            let dictionary = Value::dictionary(STRUCT);
            dictionary
                .as_dictionary()
                .unwrap()
                .insert(Value::int(0), inner)
                .unwrap();
            dictionary
        }
    })
}

#[test]
fn a_deep_value_is_copied_measured_and_freed() {
    without_leaks(|| {
        let length = 150_000;
        let value = chain(length);
        let blocks = heap::live_blocks();
        let (_copy, size) = value.deep_copy().unwrap();
        assert_eq!(
            heap::live_blocks(),
            2 * blocks - 1,
            "only the string is shared"
        );
        assert_eq!(size as usize, length / 3 * 7);
        assert_eq!(value.copy_size(), Ok(size));
    });
}

#[test]
fn a_deep_chain_of_closures_cells_and_references_is_freed() {
    without_leaks(|| {
        let last = (0..100_000).fold(Value::NIL, |inner, _| {
            let reference = Value::reference(TypeId::ANY, inner);
            Value::closure(TypeId::ANY, FuncId(7), [Value::cell(reference)])
        });
        assert_eq!(last.as_closure().unwrap().function(), FuncId(7));
    });
}

#[test]
fn a_copy_shares_only_what_cannot_change() {
    without_leaks(|| {
        let shared = Value::composite(STRUCT.shared(), [Value::int(1)]);
        let inner = Value::optional(Some(array_of(STRUCT, [Value::int(2)])));
        let original = Value::composite(STRUCT, [shared.clone(), inner.clone()]);
        let attachments = array_of(STRUCT, [Value::blank_composite(STRUCT, 0)]);
        original
            .as_composite()
            .unwrap()
            .set_attachments(Some(attachments.clone()));

        let copy = original.deep_copy().unwrap().0;
        let copy = copy.as_composite().unwrap();
        inner.as_array().unwrap().pop();
        attachments.as_array().unwrap().pop();
        assert!(copy.field(0).is_identical(&shared));
        assert_eq!(copy.field(1).wraps(), 1);
        assert_eq!(copy.field(1).as_array().unwrap().len(), 1);
        assert_eq!(copy.attachments().unwrap().as_array().unwrap().len(), 1);
    });
}

#[test]
fn a_paged_collection_is_not_copied() {
    without_leaks(|| {
        let paged = Value::array(STRUCT);
        paged
            .as_array()
            .unwrap()
            .set_backing(Some(Value::native(5_u8)));
        let outer = array_of(STRUCT, [chain(3), paged, chain(3)]);
        assert_eq!(outer.deep_copy().err(), Some(CopyError::Paged));
        assert_eq!(outer.copy_size(), Err(CopyError::Paged));
    });
}

#[test]
fn leaving_a_scope_drops_cycles_and_what_they_own() {
    let witness = Arc::new(());
    heap::scope(usize::MAX, || {
        let cycle = array_of(STRUCT, (0..100).map(Value::int));
        let array = cycle.as_array().unwrap();
        array
            .push(Value::native((witness.clone(), cycle.clone())))
            .unwrap();
        array
            .push(Value::from_i128(NumberType::Int, i128::MAX).unwrap())
            .unwrap();
        drop(cycle);
        assert_eq!(Arc::strong_count(&witness), 2);
    });
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn a_nested_scope_leaves_the_outer_one_alone() {
    heap::scope(usize::MAX, || {
        let outer = Value::string("outer");
        heap::scope(usize::MAX, || {
            assert_eq!(heap::live_blocks(), 0);
            std::mem::forget(chain(30));
        });
        let panicked =
            std::panic::catch_unwind(|| heap::scope(0, || std::panic::resume_unwind(Box::new(()))));
        assert!(panicked.is_err());
        assert_eq!(heap::live_blocks(), 1);
        assert_eq!(outer.as_str(), Some("outer"));
    });
}

#[test]
fn whatever_doubles_meets_the_limit() {
    const LIMIT: usize = 1 << 14;
    let doublings: [fn(Value) -> Option<Value>; 3] = [
        |string| {
            let seed = Value::string(string.as_str().unwrap_or("x"));
            seed.clone().concat(seed.as_text()?).ok()
        },
        |array| match array.as_array() {
            Some(it) => it.extend_from(it, 0..it.len()).ok().map(|()| array.clone()),
            None => Value::array_of(STRUCT, [Value::NIL]).ok(),
        },
        |tree| Some(Value::composite(STRUCT, [tree.deep_copy().ok()?.0, tree])),
    ];
    for double in doublings {
        heap::scope(LIMIT, || {
            assert!(
                (0..20)
                    .try_fold(Value::NIL, |value, _| double(value))
                    .is_none()
            );
            assert!(heap::used() < 2 * LIMIT);
        });
    }
}

#[test]
fn an_impossible_size_is_refused_without_a_limit() {
    without_leaks(|| {
        let array = Value::array(STRUCT);
        for count in [usize::MAX, usize::MAX / 16, usize::MAX / 32] {
            assert_eq!(array.as_array().unwrap().reserve(count), Err(OutOfMemory));
        }
    });
}

#[test]
fn a_queue_and_short_lived_objects_run_in_flat_memory() {
    heap::scope(1 << 14, || {
        let queue = array_of(STRUCT, (0..10).map(|_| chain(3)));
        let queue = queue.as_array().unwrap();
        for _ in 0..50_000 {
            queue.push(chain(3)).unwrap();
            queue.remove(0);
        }
        assert_eq!(heap::check(), Ok(()));
    });
}
