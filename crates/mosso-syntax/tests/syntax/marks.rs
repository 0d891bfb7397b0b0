//! Telling the edition from a program's text.

use mosso_syntax::Edition::{self, Classic, V1};
use mosso_syntax::Marks;

use crate::grammar::COMMON;

#[track_caller]
fn check(expected: Option<Edition>, texts: &[&str]) {
    for text in texts {
        assert_eq!(Marks::scan(text).edition(), Ok(expected), "{text}");
    }
}

#[test]
fn classic_marks() {
    check(
        Some(Classic),
        &[
            "pub fun main() {}",
            "struct S { pub(set) var a: Int }",
            "access(all) resource R { destroy() {} }",
            "transaction { prepare(signer: AuthAccount) {} }",
            "let a: auth &R = b",
            "let a: &R{A.I} = b",
            "let a: ((Int): Int) = b",
            "let a = b &* c",
            "struct S { var a: Int { get { return 1 } } }",
            "getAccount(a).getCapability<&R>(/public/r)",
        ],
    );
}

#[test]
fn edition_1_marks() {
    check(
        Some(V1),
        &[
            "view fun f() {}",
            "access(all) entitlement E",
            "access(A.E | F) fun f() {}",
            "transaction { prepare(signer: &Account) {} }",
            "let a: auth(E) &R = b",
            "let a: fun(Int): Int = b",
            "log(\"\\(a)\")",
            "attachment A for R {}",
            "remove A.B from r",
            "getAccount(a).capabilities.borrow<&R>(/public/r)",
            "for i in InclusiveRange(1, 2) {}",
        ],
    );
}

#[test]
fn look_alikes_are_no_marks() {
    check(None, COMMON);
    check(
        None,
        &[
            "// pub fun f() {}\nlet a = \"view fun\"",
            "struct S { let pub: Int }\nf(pub: s.pub)",
            "struct AuthAccount {}\nlet a: AuthAccount = b",
            "resource Account {}\nlet a: &Account = b",
            "fun f(entitlement name: Int, remove x: Int, guard g: Int, synthetic s: Int) {}",
            "fun access(a: Int) {}\naccess(b)\nauth(c)",
            "f(callback: fun (a: Int) {})",
            "let a = b &-c",
            "if a{b()}",
            "self.storage.save(a)",
        ],
    );
}

#[test]
fn access_only_suggests() {
    assert!(Marks::scan("access(all) fun main() {}").writes_access);
    assert!(!Marks::scan("fun main() {}").writes_access);
}

#[test]
fn marks_of_both_editions_are_an_error_that_shows_one_of_each() {
    let text = "view fun f() {}\npub fun g() {}\npub fun h() {}";
    let error = Marks::scan(text).edition().unwrap_err();
    assert_eq!(error.code, "syntax-mixed-editions");
    assert_eq!(error.span.range(), 16..19);
    assert_eq!(error.secondary[0].span.range(), 0..4);
}
