//! Parents, owners and invalidation against a plain forest.

use mosso_runtime::Value;
use mosso_runtime::value::{Object, Referent};
use mosso_types::TypeId;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{RESOURCE, array_of, config, without_leaks};

const NODES: usize = 9;
const ACCOUNT: u64 = 0xacc;

#[derive(Clone, Copy, Debug)]
enum Step {
    /// Moves a resource into another, or out of all others.
    Move(usize, Option<usize>),
    Watch(usize),
}

/// A resource of some kind with a place for each of the others.
fn node(id: usize) -> Value {
    match id % 3 {
        0 => Value::blank_composite(RESOURCE, NODES as u16),
        1 => array_of(RESOURCE, [const { Value::NIL }; NODES]),
        _ => Value::dictionary(RESOURCE),
    }
}

fn store(parent: &Value, place: usize, child: Value) {
    if let Some(composite) = parent.as_composite() {
        composite.set_field(place, child);
    } else if let Some(array) = parent.as_array() {
        array.replace(place, child);
    } else if let Some(child) = child.into_option() {
        parent
            .as_dictionary()
            .unwrap()
            .insert(Value::count(place), child)
            .unwrap();
    } else {
        parent.as_dictionary().unwrap().remove(&Value::count(place));
    }
}

fn object(value: &Value) -> Object<'_> {
    value.as_object().unwrap()
}

fn is_valid(reference: &Value) -> bool {
    let reference = reference.as_reference().unwrap();
    matches!(reference.referent(), Referent::Direct(it) if it.generation() == reference.generation())
}

/// Node 0 stays in storage, and the others move about.
fn follow(steps: &[Step]) {
    let nodes: Vec<_> = (0..NODES).map(node).collect();
    let root = Value::root(ACCOUNT);
    root.as_root().unwrap().replace(nodes[0].clone());
    let mut parents = [None; NODES];
    let is_within = |parents: &[Option<usize>], node, ancestor| {
        std::iter::successors(Some(node), |&node| parents[node]).any(|it| it == ancestor)
    };
    let mut references: Vec<(Value, usize, bool)> = Vec::new();
    for &step in steps {
        match step {
            Step::Move(id, Some(to)) if is_within(&parents, to, id) => {}
            Step::Move(id, to) => {
                if let Some(from) = std::mem::replace(&mut parents[id], to) {
                    store(&nodes[from], id, Value::NIL);
                }
                nodes[id].note_move();
                if let Some(to) = to {
                    store(&nodes[to], id, Value::optional(Some(nodes[id].clone())));
                }
                for (_, target, is_valid) in &mut references {
                    *is_valid &= !is_within(&parents, *target, id);
                }
            }
            Step::Watch(id) => {
                object(&nodes[id]).observe();
                references.push((Value::reference(TypeId::ANY, nodes[id].clone()), id, true));
            }
        }
        assert!(references.iter().all(|it| is_valid(&it.0) == it.2));
        for (id, node) in nodes.iter().enumerate() {
            let owner = is_within(&parents, id, 0).then_some(ACCOUNT);
            assert_eq!(object(node).owner().0, owner);
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_move_invalidates_exactly_what_it_carries(steps in vec(
        prop_oneof![
            (1..NODES, proptest::option::of(0..NODES)).prop_map(|(id, to)| Step::Move(id, to)),
            (0..NODES).prop_map(Step::Watch),
        ],
        0..60,
    )) {
        without_leaks(|| follow(&steps));
    }
}

#[test]
fn a_freed_parent_is_forgotten() {
    without_leaks(|| {
        for kind in 0..3 {
            let (parent, child) = (node(kind), node(0));
            store(&parent, 0, child.clone());
            assert!(object(&child).container().unwrap().is_identical(&parent));
            drop(parent);
            assert!(object(&child).container().is_none());
        }
    });
}

#[test]
fn a_long_chain_is_watched_moved_and_freed() {
    without_leaks(|| {
        let length = 500_000;
        let innermost = Value::blank_composite(RESOURCE, 0);
        let outermost = (0..length).fold(innermost.clone(), |inner, _| {
            Value::composite(RESOURCE, [inner])
        });
        assert_eq!(object(&innermost).owner(), (None, length));
        let generation = object(&innermost).observe();
        outermost.note_move();
        assert_ne!(object(&innermost).generation(), generation);
    });
}

#[test]
fn a_resource_that_holds_itself_has_no_owner() {
    without_leaks(|| {
        let nodes: Vec<_> = (0..6).map(node).collect();
        for (parent, child) in [(1, 0), (2, 1), (3, 2), (4, 3), (5, 4), (2, 5)] {
            store(&nodes[parent], child, nodes[child].clone());
        }
        assert_eq!(object(&nodes[0]).owner().0, None);
        let generation = object(&nodes[0]).observe();
        nodes[4].note_move();
        assert_ne!(object(&nodes[0]).generation(), generation);
        store(&nodes[2], 5, Value::NIL);
    });
}
