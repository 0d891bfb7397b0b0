//! Embeds Mosso: deploys a contract, runs transactions, and reads the result from two threads.
//!
//! Run it with `cargo run --example embedding`, or as the `main.rs` of a crate that depends on
//! `mosso`.

use std::error::Error;
use std::thread;

use mosso::ledger::MemoryLedger;
use mosso::{Address, Config, Engine, Request, Source, Status, Value};

const CONTRACT: &str = r#"
access(all) contract Tips {
    access(all) event Tipped(to: String, amount: UFix64)
    access(all) let totals: {String: UFix64}

    access(all) fun tip(_ name: String, amount: UFix64) {
        pre { amount > 0.0: "a tip must be more than nothing" }
        self.totals[name] = (self.totals[name] ?? 0.0) + amount
        emit Tipped(to: name, amount: amount)
    }

    init() { self.totals = {} }
}"#;

const TIP: &str = r#"
import "Tips"
transaction(name: String, amount: UFix64) {
    execute { Tips.tip(name, amount: amount) }
}"#;

const TOTAL: &str = r#"
import "Tips"
access(all) fun main(name: String): UFix64 { return Tips.totals[name] ?? 0.0 }"#;

fn main() -> Result<(), Box<dyn Error>> {
    let engine = Engine::new(Config::new());
    let mut ledger = MemoryLedger::new();

    let contract = Source::new("Tips.cdc", CONTRACT);
    engine
        .deploy(&mut ledger, &contract, Address(1), &Request::new())
        .into_result()?;

    // The first run checks the transaction. Later ones find it in the engine's cache.
    let tip = Source::new("tip.cdc", TIP);
    for (name, amount) in [("Ada", "1.5"), ("Grace", "2.0"), ("Ada", "0.25")] {
        let request = Request::new()
            .argument(name)
            .argument(Value::number("UFix64", amount)?)
            .compute_limit(10_000);
        let outcome = engine.transact(&mut ledger, &tip, &request).into_result()?;
        println!("{}", outcome.events()[0]);
    }

    // A transaction that aborts changes nothing, and says where it stopped.
    let nothing = Request::new().argument("Ada").literal("0.0");
    let refused = engine.transact(&mut ledger, &tip, &nothing);
    assert_eq!(refused.status(), Status::Aborted);
    println!("{}", refused.diagnostics()[0]);

    // Scripts only read, so threads can share both the engine and the ledger.
    let total = Source::new("total.cdc", TOTAL);
    let total_of = |name| engine.script(&ledger, &total, &Request::new().argument(name));
    let (ada, grace) = thread::scope(|scope| {
        let ada = scope.spawn(|| total_of("Ada"));
        let grace = total_of("Grace");
        (ada.join().expect("a script does not panic"), grace)
    });
    assert_eq!(ada.value(), Some(&Value::number("UFix64", "1.75")?));
    assert_eq!(grace.value(), Some(&Value::number("UFix64", "2.0")?));
    println!("{}", ada.to_json());
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
