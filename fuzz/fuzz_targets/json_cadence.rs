//! JSON-Cadence that is read is written back as the same value, and a program that is given it
//! either refuses it or can use all of it.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use mosso::{Config, Edition, Engine, Mode, Request, Source, Status, Value};

const PROGRAM: &str = "
    access(all) enum Color: UInt8 { access(all) case red }
    access(all) struct Pair {
        access(all) let count: UInt8
        access(all) let rest: {String: [Int?]}
        init() {
            self.count = 0
            self.rest = {}
        }
    }
    access(all) fun main(value: AnyStruct): AnyStruct {
        log(value)
        log(value.getType())
        if let pair = value as? Pair {
            for row in pair.rest.values { log((row[0] ?? 0) + Int(pair.count)) }
        }
        return value
    }";

static ENGINES: LazyLock<[Engine; 2]> = LazyLock::new(|| {
    Edition::ALL.map(|edition| Engine::new(Config::new().edition(edition).mode(Mode::Diff)))
});

fuzz_target!(|json: &str| {
    let Ok(value) = Value::from_json(json) else {
        return;
    };
    assert_eq!(Value::from_json(&value.to_json()).as_ref(), Ok(&value));
    let source = Source::new("echo.cdc", PROGRAM);
    let request = Request::new().argument(value).compute_limit(100_000);
    for engine in ENGINES.iter() {
        let outcome = engine.run(&source, &request);
        let is_sound = !matches!(outcome.status(), Status::Rejected | Status::Diverged)
            && outcome.error().is_none_or(|it| it.code() != "internal");
        assert!(is_sound, "{:?}", outcome.error());
    }
});
