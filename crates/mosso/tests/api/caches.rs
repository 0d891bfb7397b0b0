//! One engine with many ledgers, threads and programs gives the answers of a fresh one.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};
use std::thread;

use mosso::ledger::{Change, Ledger, LedgerError, MemoryLedger};
use mosso::{
    Address, Diagnostic, Edition, Engine, Import, Request, Resolved, Resolver, Source, Status,
};

use crate::{config, shown};

fn source(text: impl Into<String>) -> Source {
    Source::new("test", text)
}

fn engine() -> Engine {
    Engine::new(config().edition(Edition::V1))
}

fn base(answer: u32) -> Source {
    source(format!(
        "contract Base {{ fun answer(): Int {{ return {answer} }} }}"
    ))
}

/// `Base`, and a contract that depends on it.
fn ledger_with(engine: &Engine, answer: u32) -> MemoryLedger {
    let mut ledger = MemoryLedger::new();
    let user = "import \"Base\"\ncontract User { fun ask(): Int { return Base.answer() } }";
    for contract in [base(answer), source(user)] {
        shown(engine.deploy(&mut ledger, &contract, Address(1), &Request::new()));
    }
    ledger
}

fn ask(engine: &Engine, ledger: &dyn Ledger) -> String {
    let script = source("import User from 0x01\nfun main(): Int { return User.ask() }");
    shown(engine.script(ledger, &script, &Request::new()))
}

#[test]
fn an_update_reaches_dependents_and_spares_snapshots() {
    let engine = engine();
    let mut ledger = ledger_with(&engine, 1);
    assert_eq!(ask(&engine, &ledger), "1");
    let snapshot = ledger.clone();
    shown(engine.update(&mut ledger, &base(2), Address(1), &Request::new()));
    assert_eq!(ask(&engine, &ledger), "2");
    assert_eq!(ask(&engine, &snapshot), "1");
}

#[test]
fn an_update_by_another_engine_is_seen() {
    let (engine, other) = (engine(), engine());
    let mut ledger = ledger_with(&engine, 1);
    assert_eq!(ask(&engine, &ledger), "1");
    shown(other.update(&mut ledger, &base(2), Address(1), &Request::new()));
    assert_eq!(ask(&engine, &ledger), "2");
}

#[test]
fn ledgers_with_different_code_take_turns() {
    let engine = engine();
    let ledgers: Vec<_> = (0..12).map(|answer| ledger_with(&engine, answer)).collect();
    for (answer, ledger) in ledgers.iter().enumerate().cycle().take(30) {
        assert_eq!(ask(&engine, ledger), answer.to_string());
    }
}

#[test]
fn a_deployment_that_aborts_leaves_no_trace() {
    let engine = engine();
    let mut ledger = ledger_with(&engine, 1);
    let transaction = source(
        r#"transaction(answer: String, fails: Bool) {
            prepare(signer: auth(Contracts) &Account) {
                let code = "contract Late { let n: Int; init() { self.n = \(answer) } }"
                signer.contracts.add(name: "Late", code: code.utf8)
                assert(CompositeType("A.0000000000000001.Late") != nil)
                assert(!fails)
            }
        }"#,
    );
    let script = source("import Late from 0x01\nfun main(): Int { return Late.n }");
    let request = |answer, fails| {
        Request::new()
            .signer(Address(1))
            .argument(answer)
            .argument(fails)
    };

    let aborted = engine.transact(&mut ledger, &transaction, &request("5", true));
    assert_eq!(aborted.status(), Status::Aborted);
    assert_eq!(
        engine.script(&ledger, &script, &Request::new()).status(),
        Status::Rejected
    );
    shown(engine.transact(&mut ledger, &transaction, &request("6", false)));
    assert_eq!(shown(engine.script(&ledger, &script, &Request::new())), "6");
}

#[test]
fn threads_agree_while_the_cache_is_dropped_under_them() {
    let engine = Engine::new(config().edition(Edition::V1).cache_budget(100_000));
    let ledger = ledger_with(&engine, 7);
    let work = |first: u32| {
        for n in first..first + 25 {
            let text = format!("import \"User\"\nfun main(): Int {{ return User.ask() + {n} }}");
            let outcome = engine.script(&ledger, &source(text), &Request::new());
            assert_eq!(shown(outcome), (7 + n).to_string());
        }
    };
    thread::scope(|scope| {
        for first in [0, 10, 20] {
            scope.spawn(move || work(first));
        }
    });
}

#[test]
fn a_changed_import_is_read_again() {
    struct Editable(Arc<Mutex<u32>>);

    impl Resolver for Editable {
        fn resolve(&self, _: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
            let text = format!("let answer = {}", self.0.lock().unwrap());
            Ok(Some(Resolved::new(Source::new("answer", text))))
        }
    }

    let answer = Arc::new(Mutex::new(1));
    let engine = Engine::new(config().resolver(Editable(Arc::clone(&answer))));
    let program = source("import \"answer\"\nfun main(): Int { return answer }");
    assert_eq!(shown(engine.run(&program, &Request::new())), "1");
    *answer.lock().unwrap() = 2;
    assert_eq!(shown(engine.run(&program, &Request::new())), "2");
}

#[test]
fn a_lenient_run_does_not_make_a_strict_check_pass() {
    let engine = Engine::new(config().lenient(false));
    let program = source("fun main() {}");
    assert!(engine.run(&program, &Request::new()).is_ok());
    assert_eq!(engine.check(&program).status(), Status::Rejected);
}

#[test]
fn every_failure_of_a_ledger_is_reported_and_forgotten() {
    struct Flaky {
        records: MemoryLedger,
        uses_left: Mutex<u32>,
    }

    impl Flaky {
        fn take_use(&self) -> Result<(), LedgerError> {
            let mut left = self.uses_left.lock().unwrap();
            *left = left.checked_sub(1).ok_or(LedgerError::other("unplugged"))?;
            Ok(())
        }
    }

    impl Ledger for Flaky {
        fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
            self.take_use().and_then(|()| self.records.read(key))
        }

        fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
            self.take_use().and_then(|()| self.records.commit(changes))
        }
    }

    let records = ledger_with(&engine(), 3);
    let engine = engine();
    let transaction = source(
        "import \"User\"
        transaction { prepare(a: auth(Storage) &Account) { a.storage.save(User.ask(), to: /storage/n) } }",
    );
    for uses in 0.. {
        let mut flaky = Flaky {
            records: records.clone(),
            uses_left: Mutex::new(uses),
        };
        let outcome = engine.transact(&mut flaky, &transaction, &Request::new().signer(Address(1)));
        let Some(error) = outcome.error() else {
            return assert_ne!(flaky.records.records(), records.records());
        };
        assert_eq!(
            (outcome.status(), error.code()),
            (Status::Invalid, "ledger"),
            "{error}"
        );
        assert_eq!(flaky.records.records(), records.records());
    }
}

#[test]
fn what_was_only_checked_runs_like_what_was_not() {
    struct Library;
    impl Resolver for Library {
        fn resolve(&self, _: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
            let text = "struct Pair { var all: [Int]; init() { self.all = [1, 2] } }
                fun length(_ pair: Pair): Int { return pair.all.length }";
            Ok(Some(Resolved::new(Source::new("library", text))))
        }
    }
    let script = source(
        "import \"library\"
        fun main(): Int { pre { length(Pair()) > 0 } return length(Pair()) }",
    );
    let engine = || Engine::new(config().edition(Edition::Classic).resolver(Library));
    let run = |engine: &Engine| {
        let outcome = engine.script(&MemoryLedger::new(), &script, &Request::new());
        (outcome.computation(), shown(outcome))
    };
    let expected = run(&engine());
    assert_eq!(expected.1, "2");

    let checked = engine();
    shown(checked.check(&script));
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(run(&checked), expected));
        }
    });
}
