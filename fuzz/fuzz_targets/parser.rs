//! Any bytes decode or are refused, and parse to a tree with errors that point into the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mosso_runtime::stack;
use mosso_syntax::{Arena, Edition, Marks, ParseOptions, decode, imports, parse};

fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.to_vec()) else {
        return;
    };
    stack::run(|| {
        imports(&Arena::new(), &text);
        drop(Marks::scan(&text).edition());
        for edition in Edition::ALL {
            let arena = Arena::new();
            for error in parse(&arena, &text, ParseOptions::new(edition)).diagnostics {
                assert!(error.code.starts_with("syntax"), "{error:?}");
                assert!(text.get(error.span.range()).is_some(), "{error:?}");
            }
        }
    });
});
