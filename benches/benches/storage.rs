//! What it costs to change one entry of 300,000, against one of 1,000.

use std::path::Path;
use std::time::{Duration, Instant};

use mosso::ledger::{DurableLedger, Ledger, MemoryLedger};
use mosso::{Address, Config, Engine, Request, Source};
use tempfile::TempDir;

const SIZES: [u64; 2] = [1_000, 300_000];
const OWNER: Address = Address(1);
const MEMORY_RUNS: u64 = 20_000;
const FILE_RUNS: u64 = 300;

const CONTRACT: &str = "
    access(all) contract Store {
        access(all) resource Card {
            access(all) let id: UInt64
            init(id: UInt64) { self.id = id }
        }
        access(all) resource Album {
            access(all) let cards: @{UInt64: Card}
            init() { self.cards <- {} }
            access(all) fun add(_ card: @Card) { self.cards[card.id] <-! card }
            access(all) fun take(_ id: UInt64): @Card { return <-self.cards.remove(key: id)! }
        }
        access(all) let scores: {UInt64: UInt64}
        access(all) let history: [UInt64]
        access(all) fun score(_ id: UInt64) { self.scores[id] = self.scores[id]! + 1 }
        access(all) fun amend(_ index: UInt64) { self.history[index] = self.history[index] + 1 }
        access(all) fun rotate() { self.history.append(self.history.removeFirst()) }
        access(all) fun reorder(_ id: UInt64) {
            let album = self.account.storage.borrow<&Album>(from: /storage/album)!
            album.add(<-album.take(id))
        }
        init(size: UInt64) {
            self.scores = {}
            self.history = []
            let album <- create Album()
            for id in InclusiveRange<UInt64>(0, size - 1) {
                self.scores[id] = 0
                self.history.append(id)
                album.add(<-create Card(id: id))
            }
            self.account.storage.save(<-album, to: /storage/album)
        }
    }";

const WORKLOADS: [(&str, &str); 4] = [
    ("change a dictionary's entry", "Store.score(id)"),
    ("change an array's element", "Store.amend(id)"),
    ("remove first and append", "Store.rotate()"),
    ("withdraw and deposit an NFT", "Store.reorder(id)"),
];

fn main() {
    let engine = Engine::new(Config::new());
    let folder = TempDir::new().expect("a temporary folder");
    let paths = SIZES.map(|size| folder.path().join(size.to_string()));
    let mut in_memory = SIZES.map(|_| MemoryLedger::new());
    for (index, size) in SIZES.into_iter().enumerate() {
        deploy(&engine, &mut in_memory[index], size);
        deploy(&engine, &mut open(&paths[index]), size);
    }

    println!("| transaction | ledger | 1,000 | 300,000 | ratio |\n|---|---|---|---|---|");
    for (name, call) in WORKLOADS {
        let text =
            format!("import Store from 0x01\ntransaction(id: UInt64) {{ execute {{ {call} }} }}");
        let source = Source::new("change.cdc", text);
        let transact = |ledger: &mut dyn Ledger, request: &Request| {
            engine
                .transact(ledger, &source, request)
                .into_result()
                .expect("the transaction succeeds");
        };
        compare(name, "memory", MEMORY_RUNS, |index, request| {
            transact(&mut in_memory[index], request)
        });
        compare(name, "file", FILE_RUNS, |index, request| {
            transact(&mut open(&paths[index]), request)
        });
    }
}

fn open(path: &Path) -> DurableLedger {
    DurableLedger::open(path).expect("the ledger opens")
}

fn deploy(engine: &Engine, ledger: &mut dyn Ledger, size: u64) {
    let (source, request) = (
        Source::new("Store.cdc", CONTRACT),
        Request::new().argument(size),
    );
    engine
        .deploy(ledger, &source, OWNER, &request)
        .into_result()
        .expect("the contract deploys");
}

/// Takes turns between the sizes, so that both meet the same noise, and prints the medians.
fn compare(name: &str, ledger: &str, runs: u64, mut run: impl FnMut(usize, &Request)) {
    let mut times: [Vec<Duration>; 2] = Default::default();
    for round in 0..runs {
        for (index, size) in SIZES.into_iter().enumerate() {
            // A large prime scatters the entries, so that no cache holds the next one.
            let request = Request::new().argument(round * 104_729 % size);
            let start = Instant::now();
            run(index, &request);
            times[index].push(start.elapsed());
        }
    }
    let [small, large] = times.map(|mut times| {
        times.sort_unstable();
        times[times.len() / 2].as_secs_f64() * 1e6
    });
    println!(
        "| {name} | {ledger} | {small:.1} µs | {large:.1} µs | {:.2} |",
        large / small
    );
}
