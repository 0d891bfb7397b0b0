//! A transaction reads and writes records by what it touches, and refuses what it cannot store.

use mosso_runtime::storage::{self, Slot, Space};
use mosso_runtime::{Abort, Context, Value, ops};
use mosso_types::TypeId;

use crate::bench::{Bench, Cost, remove_first, slot, store, stored};
use crate::model::Model;

type Work = fn(&mut Context<'_>, &Value) -> Result<(), Abort>;

/// The cost of each piece of work on the inner container of `[[container]]`.
fn costs(container: Model, works: &[Work]) -> Vec<Cost> {
    let wrap = |inner| Model::Array(TypeId::ANY_STRUCT, vec![inner]);
    let mut bench = Bench::default();
    bench.transact(|cx| {
        let value = wrap(wrap(container)).to_value(cx);
        store(cx, 1, Some(value))
    });
    let cost = |work: &Work| {
        bench.transact(|cx| {
            let mut value = stored(cx, 1)?;
            for _ in 0..2 {
                value = ops::element(cx, &value, &Value::int(0))?;
            }
            work(cx, &value)
        })
    };
    works.iter().map(cost).collect()
}

#[test]
fn an_entry_costs_the_same_in_any_dictionary() {
    let works: [Work; 3] = [
        |cx, it| ops::replace_entry(cx, it, Value::int(500), Value::bool(true)).map(drop),
        |cx, it| ops::replace_entry(cx, it, Value::int(-1), Value::bool(true)).map(drop),
        |cx, it| ops::replace_entry(cx, it, Value::int(600), Value::NIL).map(drop),
    ];
    let dictionary = |length| {
        Model::Dictionary(
            (0..length)
                .map(|n| (Model::int(n), Model::int(n)))
                .collect(),
        )
    };
    let small = costs(dictionary(1000), &works);
    assert_eq!(small, costs(dictionary(20_000), &works));
    assert!(small.iter().all(|cost| cost.writes <= 7), "{small:?}");
}

#[test]
fn an_element_costs_the_same_in_any_array() {
    let works: [Work; 4] = [
        |cx, it| remove_first(cx, it).map(drop),
        |cx, it| ops::replace_element(cx, it, &Value::int(500), Value::int(1)).map(drop),
        |cx, it| ops::append(cx, it, Value::int(1)),
        |cx, it| ops::remove_last(cx, it).map(drop),
    ];
    for element in [TypeId::INT, TypeId::ANY_STRUCT] {
        let array = |length| Model::Array(element, (0..length).map(Model::int).collect());
        let small = costs(array(1000), &works);
        assert_eq!(small, costs(array(20_000), &works));
        assert!(small.iter().all(|cost| cost.writes <= 5), "{small:?}");
    }
}

/// A resource with no declaration: an array of `depth` arrays inside each other.
fn nested_resource(cx: &mut Context<'_>, depth: usize) -> Result<Value, Abort> {
    let ty = cx.types().array(TypeId::ANY_RESOURCE);
    (0..depth).try_fold(ops::array_literal(cx, ty, [])?, |inner, _| {
        ops::array_literal(cx, ty, [inner])
    })
}

#[test]
fn resources_move_between_accounts_without_being_rewritten() {
    let mut bench = Bench::default();
    let mut used = 0;
    bench.transact(|cx| {
        let all = nested_resource(cx, 0)?;
        for _ in 0..5000 {
            let element = nested_resource(cx, 1)?;
            ops::append(cx, &all, element)?;
        }
        store(cx, 1, Some(all))?;
        used = storage::storage_used(cx, 1)?;
        Ok(())
    });
    for (from, to, loads) in [(1, 2, false), (2, 3, true)] {
        let cost = bench.transact(|cx| {
            let all = storage::replace(cx, slot(from), None)?.unwrap();
            let element = ops::element(cx, &all, &Value::int(9))?;
            if loads {
                ops::load(cx, all.as_collection().unwrap())?;
            }
            store(cx, to, Some(all))?;
            assert_eq!(element.as_object().unwrap().owner().0, Some(to));
            assert_eq!(storage::storage_used(cx, from)?, 0);
            assert_eq!(storage::storage_used(cx, to)?, used);
            Ok(())
        });
        assert!(cost.writes <= 8 && (loads || cost.reads < 50), "{cost:?}");
    }
    bench.transact(|cx| store(cx, 3, None));
    assert_eq!(
        bench.records.len(),
        1,
        "only the counter of containers is left"
    );
}

#[test]
fn a_deep_value_is_stored_or_refused() {
    let mut bench = Bench::default();
    let mut save = |depth| {
        bench.try_transact(|cx| {
            let value = nested_resource(cx, depth)?;
            store(cx, 1, Some(value))
        })
    };
    assert!(save(3000).is_ok());
    assert_eq!(save(100_000).unwrap_err().code(), "storage-limit");
    bench.transact(|cx| {
        let (mut value, mut depth) = (stored(cx, 1)?, 0);
        while let Ok(inner) = ops::element(cx, &value, &Value::int(0)) {
            (value, depth) = (inner, depth + 1);
        }
        assert_eq!(depth, 3000);
        Ok(())
    });
}

#[test]
fn a_reference_is_not_stored() {
    let abort = Bench::default().try_transact(|cx| {
        let list = Model::Array(TypeId::ANY_STRUCT, Vec::new()).to_value(cx);
        let ty = cx
            .types()
            .reference(mosso_types::Authorization::Unauthorized, TypeId::INT);
        ops::append(cx, &list, Value::reference(ty, Value::int(1)))?;
        store(cx, 1, Some(list))
    });
    assert_eq!(abort.unwrap_err().code(), "not-storable");
}

#[test]
fn equivalent_strings_are_one_stored_key() {
    let mut entries: Vec<_> = (0..1000).map(|n| (Model::int(n), Model::Nil)).collect();
    entries.push((Model::Text("e\u{301}".into()), Model::Bool(true)));
    let lookup: Work = |cx, it| {
        assert_eq!(
            ops::entry(cx, it, &Value::string("\u{e9}"))?.as_bool(),
            Some(true)
        );
        Ok(())
    };
    assert_eq!(costs(Model::Dictionary(entries), &[lookup])[0].writes, 0);
}

#[test]
fn names_and_deployments_are_listed() {
    let path = |name: &'static str| Slot::new(1, Space::Public, name.as_bytes());
    let mut bench = Bench::default();
    bench.transact(|cx| {
        for name in ["b", "", "c"] {
            storage::replace(cx, path(name), Some(Value::VOID))?;
        }
        storage::set_code(cx, 9, "Token", Some(b"nine"))
    });
    let fingerprint = storage::code_fingerprint(&bench).unwrap();
    let expected = ["", "a", "c"].map(|name| Box::from(name.as_bytes()));
    bench.transact(|cx| {
        storage::replace(cx, path("b"), None)?;
        storage::replace(cx, path("a"), Some(Value::VOID))?;
        assert_eq!(storage::names(cx, 1, Space::Public)?, expected);
        storage::set_code(cx, 2, "Token", Some(b"two"))
    });
    assert_eq!(
        storage::stored_names(&bench, 1, Space::Public).unwrap(),
        expected
    );
    assert_eq!(
        storage::contract_addresses(&bench, "Token").unwrap(),
        [9, 2]
    );
    assert_eq!(
        storage::stored_code(&bench, 2, "Token").unwrap().as_deref(),
        Some("two")
    );
    assert_ne!(storage::code_fingerprint(&bench).unwrap(), fingerprint);
}
