//! Any text is accepted or refused with errors that can be shown. What is accepted runs alike on
//! both engines, so a program that the checker should have refused cannot go unnoticed for long.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mosso::{Config, Edition, Engine, Mode, Request, Source, Status, Style};

fuzz_target!(|text: &str| {
    let source = Source::new("input.cdc", text);
    let request = Request::new().compute_limit(2_000);
    for edition in Edition::ALL {
        let engine = Engine::new(Config::new().edition(edition).mode(Mode::Diff));
        let outcome = engine.run(&source, &request);
        for diagnostic in outcome.diagnostics() {
            let shown = diagnostic.render(Style::Plain);
            assert_ne!(diagnostic.code(), "internal", "{shown}");
            assert_ne!(outcome.status(), Status::Diverged, "{shown}");
        }
    }
});
