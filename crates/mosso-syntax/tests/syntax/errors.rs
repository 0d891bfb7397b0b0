//! Which error each mistake gets, and recovery after it.

use expect_test::expect;
use mosso_syntax::Edition::{self, Classic, V1};
use mosso_syntax::{Arena, Source, parse};

use crate::codes;

fn report(text: &str, edition: Edition) -> String {
    let source = Source::new("test", text);
    let arena = Arena::new();
    let lines = parse(&arena, text, edition)
        .diagnostics
        .into_iter()
        .map(|error| {
            let position = source.position(error.span.start);
            let help = error
                .help
                .map(|help| format!(" ({help})"))
                .unwrap_or_default();
            format!(
                "{}:{} {}{help}\n",
                position.line, position.column, error.message
            )
        });
    lines.collect()
}

#[test]
fn one_mistake_gets_one_error() {
    let cases = [
        ("let a = \u{201C}b c\u{201D}", "syntax-curly-quote"),
        ("let a = 'b'", "syntax-invalid-character"),
        ("let\u{A0}a = 1", "syntax-invalid-character"),
        ("let a = \"b\nlet c = 1", "syntax-unterminated-string"),
        ("let a = \"b\\", "syntax-unterminated-string"),
        ("fun f() { /* /* */ }", "syntax-unterminated-comment"),
        (r#"let a = "\é""#, "syntax-invalid-escape"),
        (r#"let a = "\u{123456789}""#, "syntax-invalid-escape"),
        ("let a = 0z1", "syntax-invalid-number"),
        ("let a = 0b12", "syntax-invalid-number"),
        ("let a = 1_", "syntax-invalid-number"),
        ("let a = 1.", "syntax-invalid-number"),
        (
            "import A from 0x10000000000000000",
            "syntax-invalid-address",
        ),
        ("let a = b. c", "syntax-space-after-dot"),
        ("let a = /storage/ b", "syntax-space-in-path"),
        ("let a: [@R] = b", "syntax-misplaced-resource-annotation"),
        ("let a: [Int; b] = c", "syntax-unexpected-token"),
        ("fun f() { a() b() }", "syntax-missing-separator"),
        (
            "fun f() { post { a } pre { b } }",
            "syntax-misplaced-conditions",
        ),
        ("fun f(a: Int = 1) {}", "syntax-unexpected-default-argument"),
        ("fun f() { if a {\n}", "syntax-unexpected-end"),
        ("struct S { let a: Int = 1 }", "syntax-field-initializer"),
        (
            "struct S { init(): Int {} }",
            "syntax-unexpected-return-type",
        ),
        (
            "access(all) access(self) let a = 1",
            "syntax-invalid-modifier",
        ),
        (
            "transaction { execute {} prepare() {} }",
            "syntax-transaction-order",
        ),
    ];
    for (text, code) in cases {
        for edition in Edition::ALL {
            assert_eq!(codes(text, edition), [code], "{text}");
        }
    }
    assert_eq!(
        codes("let a = &b", Classic),
        ["syntax-reference-needs-type"]
    );
    assert_eq!(codes("a();; b()", Classic), ["syntax-extra-separator"]);
    assert_eq!(
        codes("struct S { a: Int { get get } }", Classic),
        ["syntax-duplicate-accessor"]
    );
    assert_eq!(codes("let self = 1", V1), ["syntax-keyword-as-name"]);
    assert_eq!(
        codes("access(A, B | C) fun f() {}", V1),
        ["syntax-mixed-entitlements"]
    );
}

#[test]
fn parsing_goes_on_after_an_error() {
    let text = "\
contract C {
    let a Int
    fun f() {
        let b = g(1, 2
        let c = [1 2]
        if c + { d() }
        e(
            label: *,
            other: 2
        )
    }
    fun 1() { nested { } }
    let ok: Int
}
}
let z =";
    expect![[r#"
        2:11 expected `:` and the field's type, found `Int`
        5:9 expected `,` or `)` after the argument, found `let`
        5:20 expected `,` or `]` after the element, found a number
        6:22 expected `:` after the dictionary key, found `}`
        8:21 expected an expression, found `,`
        12:9 expected the function's name, found a number
        15:1 expected a statement or a declaration, found `}`
    "#]]
    .assert_eq(&report(text, V1));
}

#[test]
fn classic_syntax_is_given_its_new_spelling() {
    let text = "\
pub resource R {
    priv let a: auth &R{I, J}
    pub(set) var b: ((Int, @R): @AnyResource{I})
    destroy() {}
}";
    expect![[r#"
        1:1 edition 1 has no `pub` (write `access(all)`)
        2:5 edition 1 has no `priv` (write `access(self)`)
        2:17 edition 1 has no `auth` without entitlements (write `auth(Entitlement) &T`, or just `&T`: any reference can be downcast)
        2:23 edition 1 has no restricted types (write `R`, or the intersection type `{I, J}`)
        3:5 edition 1 has no `pub(set)` (write `access(all)`, and add a function that sets the field)
        3:21 edition 1 has no function types without `fun` (write `fun(Int, @R): @AnyResource{I}`)
        3:34 edition 1 has no restricted types (write the intersection type `{I}`)
        4:5 edition 1 has no destructors (delete it: nested resources are destroyed with their owner, and an `event ResourceDestroyed(...)` can announce that)
    "#]].assert_eq(&report(text, V1));
}
