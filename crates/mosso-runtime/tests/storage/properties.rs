//! Whatever is stored comes back, and the ledger's bytes depend on nothing but what is stored.

use std::collections::VecDeque;

use mosso_runtime::storage;
use mosso_runtime::{Abort, Context, Value, ops};
use mosso_types::TypeId;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::bench::{Bench, remove_first, store, stored};
use crate::model::{self, Model};

fn holding(model: &Model) -> Bench {
    let mut bench = Bench::default();
    bench.transact(|cx| {
        let value = model.to_value(cx);
        store(cx, 1, Some(value))
    });
    bench
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Insert,
    Replace,
    Remove,
    Read,
    Load,
    /// Exchanges two parts, which may be paged.
    Swap,
}

/// An action on the container that `path` leads to.
#[derive(Clone, Debug)]
struct Edit {
    path: Vec<Index>,
    action: Action,
    targets: [Index; 2],
    key: Model,
    value: Model,
}

fn edit() -> impl Strategy<Value = Edit> {
    let action = prop_oneof![
        4 => Just(Action::Insert),
        2 => Just(Action::Replace),
        5 => Just(Action::Remove),
        2 => Just(Action::Read),
        1 => Just(Action::Load),
        2 => Just(Action::Swap),
    ];
    (
        vec(any::<Index>(), 0..3),
        action,
        any::<[Index; 2]>(),
        model::key(),
        model::value(),
    )
        .prop_map(|(path, action, targets, key, value)| Edit {
            path,
            action,
            targets,
            key,
            value,
        })
}

/// The index or key of the part that `index` picks, and that part.
fn pick(model: &mut Model, index: Index) -> Option<(Model, &mut Model)> {
    match model {
        Model::Array(_, elements) if !elements.is_empty() => {
            let index = index.index(elements.len());
            Some((Model::int(index), &mut elements[index]))
        }
        Model::Dictionary(entries) if !entries.is_empty() => {
            let (key, value) = index.get_mut(entries);
            Some((key.clone(), value))
        }
        _ => None,
    }
}

fn part(cx: &mut Context<'_>, container: &Value, key: &Model) -> Result<Value, Abort> {
    let key = key.to_value(cx);
    match container.as_dictionary() {
        Some(dictionary) => Ok(ops::lookup(cx, dictionary, &key)?.unwrap()),
        None => ops::element(cx, container, &key),
    }
}

fn set_part(
    cx: &mut Context<'_>,
    container: &Value,
    key: &Model,
    value: Value,
) -> Result<(), Abort> {
    let key = key.to_value(cx);
    match container.as_dictionary() {
        Some(dictionary) => ops::insert_entry(cx, dictionary, key, value).map(drop),
        None => ops::replace_element(cx, container, &key, value).map(drop),
    }
}

fn apply(
    cx: &mut Context<'_>,
    container: &Value,
    model: &mut Model,
    edit: &Edit,
    path: &[Index],
) -> Result<(), Abort> {
    if let Some((&step, rest)) = path.split_first()
        && let Some((key, inner @ (Model::Array(..) | Model::Dictionary(_)))) = pick(model, step)
    {
        let container = part(cx, container, &key)?;
        return apply(cx, &container, inner, edit, rest);
    }
    let new = match model {
        Model::Array(element, _) if *element != TypeId::ANY_STRUCT => {
            Model::Number(element.as_number().unwrap(), 7.into())
        }
        _ => edit.value.clone(),
    };
    let value = new.to_value(cx);
    let [first, second] = edit
        .targets
        .map(|index| pick(model, index).map(|(key, part)| (key, part.clone())));
    match (edit.action, model, first.zip(second)) {
        (Action::Insert, Model::Array(_, elements), _) => {
            elements.push(new);
            ops::append(cx, container, value)?;
        }
        (Action::Insert, Model::Dictionary(entries), _) => {
            let (dictionary, key) = (container.as_dictionary().unwrap(), edit.key.to_value(cx));
            let position = entries.iter().position(|(key, _)| *key == edit.key);
            assert_eq!(ops::contains_key(cx, dictionary, &key)?, position.is_some());
            match position {
                Some(position) => entries[position].1 = new,
                None => entries.push((edit.key.clone(), new)),
            }
            set_part(cx, container, &edit.key, value)?;
        }
        (Action::Remove, Model::Array(_, elements), Some(_)) => {
            // Enough to empty a page of numbers now and then.
            for _ in 0..elements.len().div_ceil(5) {
                let last = ops::remove_last(cx, container)?;
                assert_eq!(Some(Model::of(cx, &last)?), elements.pop());
            }
        }
        (Action::Remove, Model::Dictionary(entries), Some(((key, _), _))) => {
            entries.retain(|(other, _)| *other != key);
            let key = key.to_value(cx);
            assert!(ops::remove_entry(cx, container.as_dictionary().unwrap(), &key)?.is_some());
        }
        (Action::Replace, model, Some(((key, _), _))) => {
            *pick(model, edit.targets[0]).unwrap().1 = new;
            set_part(cx, container, &key, value)?;
        }
        (Action::Read, _, Some(((key, expected), _))) => {
            let part = part(cx, container, &key)?;
            assert_eq!(Model::of(cx, &part)?, expected);
        }
        (Action::Swap, model, Some(((left_key, left), (right_key, right)))) => {
            *pick(model, edit.targets[0]).unwrap().1 = right;
            *pick(model, edit.targets[1]).unwrap().1 = left;
            let (left, right) = (
                part(cx, container, &left_key)?,
                part(cx, container, &right_key)?,
            );
            set_part(cx, container, &left_key, right)?;
            set_part(cx, container, &right_key, left)?;
        }
        _ => ops::load(cx, container.as_collection().unwrap())?,
    }
    Ok(())
}

fn step_queue(
    cx: &mut Context<'_>,
    array: &Value,
    queue: &mut VecDeque<Model>,
    kind: u8,
    count: usize,
) -> Result<(), Abort> {
    for index in 0..count {
        let (value, expected) = match kind {
            0 if !queue.is_empty() => (remove_first(cx, array)?, queue.pop_front()),
            1 if !queue.is_empty() => (ops::remove_last(cx, array)?, queue.pop_back()),
            2 if index < queue.len() => (
                ops::element(cx, array, &Value::count(index))?,
                queue.get(index).cloned(),
            ),
            _ => {
                queue.push_back(Model::int(index));
                ops::append(cx, array, Value::count(index))?;
                continue;
            }
        };
        assert_eq!(Some(Model::of(cx, &value)?), expected);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_value_comes_back_and_leaves_nothing_behind(model in model::value()) {
        let mut bench = holding(&model);
        let reading = bench.transact(|cx| {
            let value = stored(cx, 1)?;
            assert_eq!(Model::of(cx, &value)?, model);
            Ok(())
        });
        prop_assert_eq!(reading.writes, 0);
        bench.transact(|cx| storage::discard(cx, crate::bench::slot(1)));
        prop_assert!(bench.records.is_empty());
    }

    #[test]
    fn edits_leave_the_bytes_that_storing_afresh_would(
        parts in vec(model::value(), 1..6),
        transactions in vec(vec(edit(), 1..6), 1..8),
    ) {
        let mut model = Model::Array(TypeId::ANY_STRUCT, parts);
        let mut bench = holding(&model);
        for edits in transactions {
            let mut forecast = None;
            bench.transact(|cx| {
                let root = stored(cx, 1)?;
                for edit in &edits {
                    apply(cx, &root, &mut model, edit, &edit.path)?;
                    forecast = matches!(edit.action, Action::Insert).then(|| storage::storage_used(cx, 1).unwrap());
                }
                Ok(())
            });
            prop_assert!(bench.records == holding(&model).records);
            bench.transact(|cx| {
                let used = storage::storage_used(cx, 1)?;
                assert_eq!(forecast.unwrap_or(used), used);
                Ok(())
            });
        }
    }

    #[test]
    fn a_stored_array_serves_as_a_queue(
        is_packed: bool,
        transactions in vec(vec((0..4_u8, 0..200_usize), 1..4), 1..8),
    ) {
        let element = if is_packed { TypeId::INT } else { TypeId::ANY_STRUCT };
        let mut queue: VecDeque<_> = (0..700).map(Model::int).collect();
        let mut bench = holding(&Model::Array(element, queue.clone().into()));
        for steps in transactions {
            bench.transact(|cx| {
                let array = stored(cx, 1)?;
                steps.iter().try_for_each(|&(kind, count)| step_queue(cx, &array, &mut queue, kind, count))
            });
            let reading = bench.transact(|cx| {
                let array = stored(cx, 1)?;
                assert_eq!(Model::of(cx, &array)?, Model::Array(element, queue.clone().into()));
                Ok(())
            });
            prop_assert_eq!(reading.writes, 0);
        }
        bench.transact(|cx| store(cx, 1, None));
        prop_assert!(bench.records.is_empty());
    }

    #[test]
    fn damaged_records_are_refused_or_well_typed(
        model in model::value(),
        damages in vec((any::<[Index; 2]>(), any::<u8>()), 20),
    ) {
        let original = holding(&model);
        for ([record, position], byte) in damages {
            let mut bench = original.clone();
            let record = record.index(bench.records.len());
            let record = bench.records.values_mut().nth(record).unwrap();
            // Tags, types and lengths gather at the start.
            let position = position.index(record.len().min(48));
            match byte % 8 {
                0 => record.truncate(position),
                1..4 => record[position] ^= 1 << (byte / 32),
                _ => record[position] = byte / 4,
            }
            let reading = bench.clone().try_transact(|cx| {
                let value = stored(cx, 1)?;
                Model::of(cx, &value).map(drop)
            });
            let removal = bench.try_transact(|cx| storage::discard(cx, crate::bench::slot(1)));
            for abort in [reading.err(), removal.err()].into_iter().flatten() {
                prop_assert!(abort.message().starts_with("cannot read stored data"), "{}", abort);
            }
        }
    }
}
