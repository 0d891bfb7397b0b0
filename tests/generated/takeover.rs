//! Loops that run long enough for compiled code to take them over from the interpreter.

use mosso::{Config, Engine, Mode, Request, Source};

fn assert_result(body: &str, expected: &str) {
    let source = Source::new("takeover.cdc", format!("fun main(): [Int] {{\n{body}\n}}"));
    for mode in [Mode::Diff, Mode::Auto] {
        let outcome = Engine::new(Config::new().mode(mode)).run(&source, &Request::new());
        let outcome = outcome.into_result().unwrap();
        assert_eq!(outcome.value().unwrap().to_string(), expected);
    }
}

#[test]
fn constants_from_before_the_loop_keep_their_values() {
    let body = "
        let count = 50_000
        let modulus = count / 1000 - 43
        let most: Word8 = 255
        let wrapped = most + 3
        var remainders = 0
        var steps = 0
        var i = 0
        while i < count {
            remainders = remainders + i % modulus
            steps = steps + Int(wrapped)
            i = i + 1
        }
        return [remainders, steps]";
    assert_result(body, "[149997, 100000]");
}

#[test]
fn a_variable_that_changes_outside_the_loop_is_no_constant() {
    let body = "
        var assigned = 1
        var swapped = 2
        var other = 20
        var captured = 3
        let change = fun () { captured = 30 }
        assigned = 10
        swapped <-> other
        change()
        let derived = assigned * 4
        let sums = [0, 0, 0, 0]
        while sums[0] < 500_000 {
            sums[0] = sums[0] + assigned
            sums[1] = sums[1] + swapped
            sums[2] = sums[2] + captured
            sums[3] = sums[3] + derived
        }
        return sums";
    assert_result(body, "[500000, 1000000, 1500000, 2000000]");
}
