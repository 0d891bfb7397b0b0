//! One record of a ledger is damaged or replaced. A transaction that then uses every stored value
//! may fail, but only with a clear error, and alike on both engines.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use mosso::ledger::{Ledger, MemoryLedger};
use mosso::{Address, Config, Edition, Engine, Mode, Outcome, Request, Source, Status};

const CONTRACT: &str = r#"
    access(all) contract Store {
        access(all) enum Color: UInt8 {
            access(all) case red
            access(all) case green
        }
        access(all) struct Note {
            access(all) let text: String
            access(all) let color: Color?
            access(all) let sizes: [UInt16; 2]
            init(_ text: String) {
                self.text = text
                self.color = Color.green
                self.sizes = [1, 2]
            }
        }
        access(all) resource Coin {
            access(all) var worth: UFix64
            access(all) let note: Note
            init() {
                self.worth = 1.5
                self.note = Note("coin")
            }
        }
        access(all) var coins: @{UInt64: Coin}
        access(all) var counts: [Int]
        access(all) var names: {String: Int128}
        access(all) var anything: [AnyStruct]
        access(all) fun visit() {
            for id in self.coins.keys {
                log((self.coins[id]?.worth ?? 0.0) * 2.0)
                log((self.coins[id]?.note)!.sizes[1] + 1)
            }
            destroy self.coins.remove(key: 1)
            log(self.counts.removeLast() + self.counts[150] + self.counts.removeFirst())
            self.counts.append(self.counts.length)
            log(self.names.insert(key: "7", (self.names["150"] ?? 0) + 1))
            log(self.names.values.length)
            log(self.anything)
        }
        init() {
            self.coins <- {1: <-create Coin(), 2: <-create Coin()}
            self.counts = []
            self.names = {}
            while self.counts.length < 300 {
                self.names[self.counts.length.toString()] = -5
                self.counts.append(1 << self.counts.length)
            }
            let address: Address = 0x01
            self.anything = [address, /storage/a, Type<Note?>(), Note("u\u{308}"), nil, true]
        }
    }"#;

const TRANSACTION: &str = "import Store from 0x01\ntransaction { execute { Store.visit() } }";

/// An engine, and a sound ledger of its edition.
struct Fixture {
    engine: Engine,
    ledger: MemoryLedger,
}

static FIXTURES: LazyLock<[Fixture; 2]> = LazyLock::new(|| Edition::ALL.map(Fixture::new));

impl Fixture {
    fn new(edition: Edition) -> Fixture {
        let engine = Engine::new(Config::new().edition(edition).mode(Mode::Diff));
        let mut ledger = MemoryLedger::new();
        let source = Source::new("Store.cdc", CONTRACT);
        let deployed = engine.deploy(&mut ledger, &source, Address(1), &Request::new());
        assert_eq!(deployed.error(), None);
        let fixture = Fixture { engine, ledger };
        assert_eq!(fixture.visit(&mut fixture.ledger.clone()).error(), None);
        fixture
    }

    fn visit(&self, ledger: &mut MemoryLedger) -> Outcome {
        let request = Request::new().compute_limit(100_000);
        let source = Source::new("visit.cdc", TRANSACTION);
        self.engine.transact(ledger, &source, &request)
    }
}

fuzz_target!(|bytes: &[u8]| {
    let [edition, record, high, low, removed, patch @ ..] = bytes else {
        return;
    };
    let fixture = &FIXTURES[usize::from(edition % 2)];
    let records = fixture.ledger.records();
    let (key, sound) = records[usize::from(*record) % records.len()];
    let start = usize::from(u16::from_be_bytes([*high, *low])) % (sound.len() + 1);
    let end = sound.len().min(start + usize::from(*removed));
    let damaged = [&sound[..start], patch, &sound[end..]].concat();

    let mut ledger = fixture.ledger.clone();
    let replacement = (!damaged.is_empty()).then_some(damaged.as_slice());
    ledger
        .commit(&[(key, replacement)])
        .expect("memory takes any record");
    // The second visit reads what the first one wrote.
    for _ in 0..2 {
        let outcome = fixture.visit(&mut ledger);
        let is_sound = outcome.status() != Status::Diverged
            && outcome.error().is_none_or(|it| it.code() != "internal");
        assert!(is_sound, "{:?}", outcome.error());
    }
});
