//! `mosso repl`, fed through a pipe.

use crate::{fixture, mosso_with_input};

#[track_caller]
fn check(options: &str, input: &str, output: &str, errors: usize) {
    for engine in ["interp", "jit"] {
        let run = mosso_with_input(
            &fixture(),
            &format!("repl --engine {engine} {options}"),
            input,
        )
        .exits_with(0);
        assert_eq!(run.stdout, output, "{}", run.stderr);
        assert_eq!(
            run.stderr.matches("error[").count(),
            errors,
            "{}",
            run.stderr
        );
    }
}

#[test]
fn entries_build_on_each_other() {
    let input = "var total: UInt8 = 1\nfun add(_ n: UInt8): UInt8? {\n  total = total + n\n  return total\n}\n\
                 add(2)\nlog(\"hi\"); total = 9\n[total]\nlet total = \"shadowed\"\ntotal\nadd(1)\n.exit\n1";
    check(
        "",
        input,
        "3: UInt8?\n\"hi\"\n[9]: [UInt8]\n\"shadowed\": String\n10: UInt8?\n",
        0,
    );
}

#[test]
fn errors_end_only_their_entry() {
    let input = "let a = 1\nlet b = a / 0\nb\na +* 2\nwhile true {}\na\nfun f() {";
    check("--compute-limit 1000", input, "1: Int\n", 5);
}

#[test]
fn resources_and_imports_last_between_entries() {
    let input = "import \"Burner\"\nresource R { let n: Int; init() { self.n = 2 } }\nlet r <- create R()\nr.n\n\
                 Burner.burn(<-create R())\nevent Done(n: Int)\nemit Done(n: r.n)\nr\ncreate R()\ndestroy r\nr.n";
    check(
        "",
        input,
        "2: Int\nevent REPL.Done(n: 2)\nREPL.R(uuid: 1, n: 2): R\n",
        2,
    );
}

#[test]
fn the_classic_edition_has_a_prompt_too() {
    check(
        "--edition classic",
        "pub let a: UInt8 = 255\na &+ 2",
        "1: UInt8\n",
        0,
    );
}
