//! The value core against plain models. Both engines share it, so comparing them cannot show a
//! bug here.

mod arrays;
mod dictionaries;
mod memory;
mod numbers;
mod resources;
mod text;

use mosso_runtime::value::Shape;
use mosso_runtime::{Value, heap};
use mosso_types::TypeId;
use proptest::test_runner::{Config, RngSeed};

const STRUCT: Shape = Shape::new(TypeId::ANY_STRUCT, None, false);
const RESOURCE: Shape = Shape::new(TypeId::ANY_RESOURCE, None, true);

fn config() -> Config {
    Config {
        cases: 256,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Runs `test` on a checked heap and on a fast one, and expects it to leave nothing behind.
fn without_leaks(test: impl Fn() + Sync) {
    let balanced = || {
        let before = heap::live_blocks();
        test();
        assert_eq!(heap::live_blocks(), before, "blocks have leaked");
    };
    // The heap outside any scope is checked.
    balanced();
    assert_eq!(heap::used(), 0);
    heap::scope(usize::MAX, balanced);
}

fn array_of(shape: Shape, elements: impl IntoIterator<Item = Value>) -> Value {
    Value::array_of(shape, elements).unwrap()
}
