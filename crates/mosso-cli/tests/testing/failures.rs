//! What a failing test shows, and how the command ends.

use expect_test::expect;

use crate::{mosso, project_with};

#[test]
fn a_failure_shows_both_values_and_the_stack_inside_the_contract() {
    let project = project_with(
        r#"access(all) fun setup() { deployCounter() }
access(all) fun testValues() { Test.assertEqual(4, countOnChain()) }
access(all) fun testTransaction() { Test.expect(add(5000), Test.beSucceeded()) }
access(all) fun testLater() {}"#,
    );
    let run = mosso(project.path(), "test --engine diff").exits_with(1);
    expect![[r#"
        tests/a_test.cdc
          FAIL testValues
          FAIL testTransaction
               log: "adding"
          PASS testLater

        1 passed, 2 failed"#]]
    .assert_eq(run.stdout.split(" in ").next().unwrap());
    expect![[r#"
        error[assertion]: assertion failed: not equal: expected: 4, actual: 5
         --> tests/a_test.cdc:4:32
          |
        4 | access(all) fun testValues() { Test.assertEqual(4, countOnChain()) }
          |                                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

        error[assertion]: assertion failed: expected a success, but got a failure: panic: too much
         --> tests/a_test.cdc:5:37
          |
        5 | access(all) fun testTransaction() { Test.expect(add(5000), Test.beSucceeded()) }
          |                                     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

        error[panic]: panic: too much
          --> contracts/Counter.cdc:20:9
           |
        20 |         panic("too much")
           |         ^^^^^^^^^^^^^^^^^
           |
           = note: call stack, innermost first:
                   Counter.refuse at contracts/Counter.cdc:20:9
                   Counter.add at contracts/Counter.cdc:12:13
                   prepare at programs/add.cdc:6:9
                   transaction at programs/add.cdc:3:1

    "#]]
    .assert_eq(&run.stderr);
}

#[test]
fn a_property_is_shrunk_and_its_seed_repeats_it() {
    let project = project_with(
        "access(all) fun testLimit(a: UInt64, unused: [String], b: Int) {
            pre { b <= 0 }
            Test.assert(a < 1000 || b > -3)
        }",
    );
    let [first, second] = [0, 1].map(|_| {
        mosso(project.path(), "test --engine diff --seed 7 --json")
            .exits_with(1)
            .json()
    });
    assert_eq!(
        first["tests"][0]["counterexample"],
        "a: 1000, unused: [], b: -3"
    );
    assert_eq!(first["tests"], second["tests"]);
    assert!(
        mosso(project.path(), "test --seed 7")
            .stdout
            .contains("--name testLimit --seed 7")
    );
}

#[test]
fn each_kind_of_fault_has_its_code() {
    let cases = [
        (
            "access(all) fun testA() { let a: Int = true }",
            3,
            "type-mismatch",
        ),
        ("access(all) fun testA() {", 3, "syntax-unexpected-end"),
        ("import \"FlowToken\"", 3, "missing-contract"),
        ("import \"Gone\"", 3, "invalid-project"),
        (
            "access(all) fun testA() { while true {} }",
            1,
            "computation-limit",
        ),
        ("access(all) fun testA(a: &Int) {}", 1, "property-parameter"),
        (
            "access(all) fun testA(a: Int) { pre { false } }",
            1,
            "property-cases",
        ),
        (
            "access(all) fun setup() { panic(\"\") } access(all) fun testA() {}",
            1,
            "panic",
        ),
        (
            "access(all) fun tearDown() { panic(\"\") } access(all) fun testA() {}",
            1,
            "panic",
        ),
        (
            "access(all) fun setup(a: Int) {} access(all) fun testA() {}",
            1,
            "argument-count",
        ),
        (
            r#"access(all) fun testA() { Test.expect(Test.executeScript("import \"Burner\"", []), Test.beFailed()) }"#,
            1,
            "missing-contract",
        ),
    ];
    for (test, exit, code) in cases {
        let project = project_with(test);
        let run = mosso(
            project.path(),
            "test tests/a_test.cdc --engine diff --compute-limit 10000 --cases 2 --json",
        );
        assert_eq!(
            run.exits_with(exit).json()["diagnostics"][0]["code"],
            code,
            "{test}"
        );
    }
}

#[test]
fn a_missing_standard_contract_says_how_to_supply_it() {
    let project = project_with("import \"FlowToken\"");
    let run = mosso(project.path(), "test tests/a_test.cdc").exits_with(3);
    assert!(
        run.stderr
            .contains("`-I DIR` where DIR holds FlowToken.cdc"),
        "{}",
        run.stderr
    );
}

#[test]
fn finding_nothing_to_run_is_bad_usage() {
    let project =
        project_with("access(all) fun testOne() {} access(all) fun testTwo() { Test.fail() }");
    mosso(project.path(), "test --name One").exits_with(0);
    for arguments in [
        "test --name Three",
        "test contracts",
        "test absent.cdc",
        "test --edition classic",
    ] {
        mosso(project.path(), arguments).exits_with(2);
    }
}
