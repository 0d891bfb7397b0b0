//! Functions so large that the compiler changes its ways for them.

use mosso::{Config, Engine, Mode, Request, Source};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn assert_result(body: &str, expected: usize) {
    let text = format!("resource Coin {{}}\nfun main(n: Int): Int {{\n{body}\n}}");
    let source = Source::new("large.cdc", text);
    for mode in [Mode::Diff, Mode::Auto] {
        let engine = Engine::new(Config::new().mode(mode));
        let outcome = engine.run(&source, &Request::new().literal("5"));
        let outcome = outcome.into_result().unwrap();
        assert_eq!(outcome.value().unwrap().to_string(), expected.to_string());
    }
}

#[test]
fn thirty_thousand_statements() {
    let steps = lines(30_000, |_| "total = total + 2".to_owned());
    assert_result(&format!("var total = n\n{steps}return total"), 60_005);
}

#[test]
fn more_locals_than_registers_are_worth() {
    const COUNT: usize = 400;
    let declarations = lines(COUNT, |i| {
        format!("var a{i} = n; let s{i} = n.toString(); let c{i} <- create Coin()")
    });
    let uses = lines(COUNT, |i| {
        format!("a{i} = a{i} + s{i}.length; destroy c{i}")
    });
    let sum = lines(COUNT, |i| format!("total = total + a{i}"));
    let body = format!(
        "var total = 0
        let captured = fun (): Int {{ return total }}
        {declarations}{uses}{sum}return captured()"
    );
    assert_result(&body, COUNT * 6);
}

#[test]
fn a_loop_over_very_many_locals_is_taken_over() {
    const COUNT: usize = 1100;
    let declarations = lines(COUNT, |i| format!("var a{i} = 0"));
    let steps = lines(COUNT, |i| format!("a{i} = a{i} + 1"));
    let body = format!(
        "{declarations}var round = 0
        while round < 5000 {{
            round = round + 1
            if round % 100 == 0 {{\n{steps}}}
        }}
        return a0 + a1099"
    );
    assert_result(&body, 100);
}
