//! What each edition accepts.

use mosso_syntax::Edition::{self, Classic, V1};
use mosso_syntax::ast::{Declaration, FieldKind, ImportLocation};
use mosso_syntax::{Arena, ParseOptions, imports, parse};

use crate::codes;

pub(crate) const COMMON: &[&str] = &[
    "",
    "#tag #other(\"a\")",
    "import A, B from 0x1\nimport from from \"a.cdc\"\nimport \"C\"\nimport Crypto\nlet a = 1",
    "access(all) contract interface C: A, B.C { access(account) n: Int; fun f(_ a: Int,): @R? }",
    "struct S { let if: Int init(a b: Int) { pre { b > 0: \"m\"; true } post { } self.if = b } }",
    "enum E: UInt8 { case a case b } event Sent(to: Address?)",
    "fun f() { let a <- b[0] <- c; d <-! e; f <-> g; destroy a; emit A.B(c: 1,) }",
    "fun f() { if let a = b { return } else if c { return 1 } else { while d { break } } }",
    "fun f() { for i, x in xs { continue }\n switch a { case 1: f(); g() case 2: default: h() } }",
    "let f = fun (a: [Int; 3]): {String: Int} { return {\"a\": 1} }\nfun () {}()",
    "transaction(a: Int) { let b: Int prepare() {} pre { a > 1 } execute {} post { true } }",
    "let view = /storage/a\nview.from(to: create A.R(), all: account)",
];

pub(crate) const CLASSIC_ONLY: &[&str] = &[
    "pub struct S { pub(set) var a: Int priv let b: Int pub init() {} init(c: Int) {} }",
    "resource R { destroy() {} }",
    "struct S { synthetic a: Int { get { return 1 } set(b) { pre { b > 0 } } } }",
    "struct interface I { a: Int { get set } }",
    "let a: auth &AnyResource{I} = b",
    "let a: ((Int): Void) = b",
    "let a = b &+ c",
    "let a = [1,]",
    "let resource = 1\nresource = 2\nfun f(for event: Int) {}",
    "let attach = 1\nlet remove = attach\nremove = 2",
    "transaction { post { true } }",
    "fun f(): Int{return 1}",
];

pub(crate) const V1_ONLY: &[&str] = &[
    "entitlement E entitlement mapping M { include Identity E -> A.F }",
    "struct S { access(E | F) let a: Int access(mapping M) let b: auth(mapping M) &T }",
    "struct S { view init() {} access(all) view fun f() { post { emit E() } } }",
    "attachment A for R: I {}\nlet r <- attach A() to <-s\nremove A from r",
    "let a: view fun(Int): auth(E, F) &T = view fun () {}",
    "import A as B, C from 0x1",
    "resource R { event ResourceDestroyed(id: UInt64 = self.uuid) }",
    "fun f() { guard let a = b else { return } }",
    "let a: &T = &b",
    "let a = *b",
    "let a = ()",
    "let a = \"\\(b)\"",
    "contract C { #removedType(R) }",
    "transaction { prepare() {} post { true } execute {} }",
    "let a = 1;; let b = 2",
    "let a = 1 let b = 2",
];

#[test]
fn both_editions_accept_the_common_grammar() {
    for text in COMMON {
        for edition in Edition::ALL {
            assert_eq!(
                parse(&Arena::new(), text, edition).diagnostics,
                [],
                "{text}"
            );
        }
    }
}

#[test]
fn each_edition_refuses_the_syntax_of_the_other() {
    for (texts, own, other) in [(CLASSIC_ONLY, Classic, V1), (V1_ONLY, V1, Classic)] {
        for text in texts {
            assert_eq!(parse(&Arena::new(), text, own).diagnostics, [], "{text}");
            assert!(!codes(text, other).is_empty(), "{text}");
        }
    }
}

#[test]
fn native_functions_need_the_option() {
    let text = "contract C { access(all) native view fun f(): Int }\nnative fun g()";
    assert_eq!(
        parse(&Arena::new(), text, ParseOptions::new(V1).with_native()).diagnostics,
        []
    );
    assert_eq!(codes(text, V1), ["syntax-invalid-modifier"; 2]);
}

#[test]
fn fields_know_their_kind_and_accessors() {
    let text = "struct S { synthetic: Int synthetic a: Int { set(b) {} } var c: Int{get {}} }";
    let arena = Arena::new();
    let program = parse(&arena, text, Classic).program;
    let Some(Declaration::Composite(composite)) = program.declarations().next() else {
        panic!("{program:?}");
    };
    let fields = composite.members.iter().map(|member| match member {
        Declaration::Field(field) => (field.kind, field.getter.is_some(), field.setter.is_some()),
        other => panic!("{other:?}"),
    });
    assert_eq!(
        fields.collect::<Vec<_>>(),
        [
            (FieldKind::NotSpecified, false, false),
            (FieldKind::Synthetic, false, true),
            (FieldKind::Var, true, false),
        ]
    );
}

#[test]
fn a_contract_is_named_without_a_parse() {
    for (text, name) in [
        (
            "import A from 0x1\n// contract B\npub contract C: A { ! }",
            Some("C"),
        ),
        ("access(contract) contract interface I{}", Some("I")),
        ("fun main() { contract C {} }", None),
    ] {
        let source = mosso_syntax::Source::new("test", text);
        assert_eq!(source.contract_name(), name, "{text}");
    }
}

#[test]
fn imports_are_listed_without_a_parse() {
    let text = "// import No\nimport A from 0x0a\npub fun f() { a.import(\"import\") }\n\
                import \"B\"\nstruct S { ! }";
    let arena = Arena::new();
    let locations: Vec<_> = imports(&arena, text)
        .into_iter()
        .map(|import| import.location)
        .collect();
    assert_eq!(
        locations,
        [ImportLocation::Address(10), ImportLocation::String("B")]
    );
}

#[test]
fn a_prompt_can_tell_unfinished_text() {
    for text in ["fun f() {", "f(1,", "let a =", "/* a"] {
        assert!(parse(&Arena::new(), text, V1).is_incomplete(), "{text}");
    }
    for text in ["f()", "f(,", "\"a", "fun f() { )"] {
        assert!(!parse(&Arena::new(), text, V1).is_incomplete(), "{text}");
    }
}
