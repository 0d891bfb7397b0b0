//! No input overflows the stack, hangs or panics, and ordinary big input parses.

use mosso_syntax::{Arena, Edition, MAX_ERRORS, MAX_SOURCE_BYTES, Marks, imports, parse};

use crate::codes;
use crate::grammar::{CLASSIC_ONLY, COMMON, V1_ONLY};

/// Unoptimized, the deepest parse needs more than a test thread has.
fn on_large_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(32 << 20).spawn(test);
    thread.unwrap().join().unwrap();
}

#[test]
fn deep_trees_are_refused() {
    on_large_stack(|| {
        let shapes = [
            ("let a = ", "("),
            ("let a = ", "["),
            ("let a = ", "-"),
            ("let a = 1", " + 1"),
            ("let a = b", ".c()"),
            ("let a = b", " ?? c"),
            ("let a = b", " ? c : d"),
            ("let a = b", "!"),
            ("let a = b", "<c"),
            ("let a: ", "["),
            ("let a: T", "?"),
            ("let a: ", "C<"),
            ("let a: ", "(("),
            ("emit A", ".B"),
            ("", "if a {"),
            ("", "struct S {"),
            ("", "fun f() { pre { fun () {"),
        ];
        for (start, piece) in shapes {
            let text = start.to_owned() + &piece.repeat(20_000);
            for edition in Edition::ALL {
                assert_eq!(
                    codes(&text, edition),
                    ["syntax-nesting-too-deep"],
                    "{piece}"
                );
            }
        }
    });
}

#[test]
fn chains_inside_chains_add_up() {
    let sum = " + 1".repeat(400);
    assert!(codes(&format!("((1{sum}){sum})"), Edition::V1).is_empty());
    assert!(codes(&format!("[1{sum}, 1{sum}, 1{sum}]"), Edition::V1).is_empty());
    assert_eq!(
        codes(&format!("((1{sum}){sum}){sum}"), Edition::V1),
        ["syntax-nesting-too-deep"]
    );
}

#[test]
fn long_flat_programs_parse() {
    on_large_stack(|| {
        let texts = [
            format!("if a {{}}{}", " else if b {}".repeat(5_000)),
            format!("a{}", ".b()".repeat(200)),
            format!("fun f() {{{}}}", "a = 1\n".repeat(30_000)),
            format!("[{}1]", "a<b,".repeat(50_000)),
            format!("{}{}", "// a\n".repeat(50_000), "a".repeat(200_000)),
        ];
        for text in texts {
            assert_eq!(parse(&Arena::new(), &text, Edition::V1).diagnostics, []);
        }
    });
}

#[test]
fn sizes_are_limited() {
    assert_eq!(
        codes(&" ".repeat(MAX_SOURCE_BYTES + 1), Edition::V1),
        ["syntax-source-too-large"]
    );
    assert_eq!(
        codes(&"9".repeat(100_000), Edition::V1),
        ["syntax-invalid-number"]
    );
    assert_eq!(
        codes(&"let = 1\n$\n".repeat(10_000), Edition::V1).len(),
        MAX_ERRORS
    );
}

#[test]
fn damaged_programs_get_errors_inside_the_text() {
    let pieces = [
        "", "\"", "\\(", "é", "{", "}", "(", ")", "<", "\n", ",", " fun ", "/*", "&", "0.",
    ];
    for program in [COMMON, CLASSIC_ONLY, V1_ONLY].concat() {
        for cut in 0..program.len() {
            let piece = pieces[(cut + program.len()) % pieces.len()];
            let (head, tail) = (&program[..cut], &program[cut + 1..]);
            for text in [head.to_owned(), format!("{head}{piece}{tail}")] {
                Marks::scan(&text);
                imports(&Arena::new(), &text);
                for error in Edition::ALL
                    .iter()
                    .flat_map(|&edition| parse(&Arena::new(), &text, edition).diagnostics)
                {
                    assert!(error.code.starts_with("syntax-"), "{text}");
                    assert!(text.get(error.span.range()).is_some(), "{text}");
                }
            }
        }
    }
}
