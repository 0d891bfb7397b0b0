//! The figures of the engine as a whole: transfers, cold start, the front end, threads and memory.
//!
//! Most are ratios or totals that do not suit Criterion, so this prints its own table. Each time is
//! the best of several. `cargo bench --bench engine -- WORD` measures those whose name has the word.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs, thread};

use mosso::ledger::MemoryLedger;
use mosso::{Address, Config, Edition, Engine, Mode, Outcome, Request, Source};

/// As in the `mosso` command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const OWNER: Address = Address(1);
const USER: Address = Address(2);
const ROUNDS: usize = 7;

fn main() {
    let filter = env::args().skip(1).find(|word| !word.starts_with('-'));
    // Memory comes first, while the process's peak is still its own.
    let figures: [(&str, fn()); 6] = [
        ("memory", distinct_scripts),
        ("transfer", transfers),
        ("cold-start", cold_start),
        ("tiering", deploy_and_transfer),
        ("front-end", front_end),
        ("threads", two_threads),
    ];
    for (name, measure) in figures {
        if filter.as_ref().is_none_or(|word| name.contains(word)) {
            print!("{name:11}");
            measure();
        }
    }
}

fn transfers() {
    const COUNT: u32 = 100_000;
    let microseconds = Edition::ALL.map(|edition| {
        let engine = Engine::new(Config::new().edition(edition));
        let (mut ledger, transfer) = match edition {
            Edition::Classic => (classic_token(&engine), program("token/transfer.cdc")),
            Edition::V1 => (token(&engine), example("transactions/transfer.cdc")),
        };
        let request = Request::new().literal("0.001").argument(USER).signer(OWNER);
        let seconds = best_time(|| {
            (0..COUNT).for_each(|_| succeed(engine.transact(&mut ledger, &transfer, &request)));
        });
        seconds * 1e6 / f64::from(COUNT)
    });
    let [classic, v1] = microseconds;
    println!("{classic:.2} µs in the classic edition, {v1:.2} µs in edition 1");
}

fn cold_start() {
    const COUNT: u32 = 100;
    let binary = mosso_benches::build_command();
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let file = folder.path().join("trivial.cdc");
    fs::write(&file, "fun main(): Int { return 1 }").expect("the file can be written");
    let time = |command: &mut Command| {
        best_time(|| (0..COUNT).for_each(|_| spawn(command))) * 1e3 / f64::from(COUNT)
    };
    let ours = time(Command::new(binary).arg("run").arg(file));
    let native = time(&mut Command::new(build_trivial_program(folder.path())));
    println!("{ours:.2} ms, {:.2}x an empty Rust program", ours / native);
}

fn build_trivial_program(folder: &Path) -> PathBuf {
    let (source, program) = (folder.join("empty.rs"), folder.join("empty"));
    fs::write(&source, "fn main() {}").expect("the file can be written");
    spawn(
        Command::new("rustc")
            .arg("-O")
            .arg(source)
            .arg("-o")
            .arg(&program),
    );
    program
}

fn deploy_and_transfer() {
    let (gallery, give) = (program("gallery/Gallery.cdc"), program("gallery/give.cdc"));
    let [auto, interpreted] = [Mode::Auto, Mode::Interpreter].map(|mode| {
        best_time(|| {
            let engine = Engine::new(Config::new().mode(mode));
            let mut ledger = token(&engine);
            succeed(engine.deploy(&mut ledger, &gallery, OWNER, &Request::new()));
            succeed(engine.transact(
                &mut ledger,
                &give,
                &Request::new().signer(OWNER).signer(USER),
            ));
        })
    });
    let (milliseconds, ratio) = (auto * 1e3, auto / interpreted);
    println!("{milliseconds:.2} ms from nothing to a transfer, {ratio:.2}x the interpreter alone");
}

fn front_end() {
    const COPIES: usize = 200;
    let without_imports = |source: Source| source.text().replace("import \"", "// \"");
    let contracts = [
        example("contracts/Fungible.cdc"),
        example("contracts/Token.cdc"),
        program("gallery/Gallery.cdc"),
    ];
    let text = contracts.map(without_imports).concat();
    let seconds = best_time(|| {
        let engine = Engine::new(Config::new().edition(Edition::V1));
        for copy in 0..COPIES {
            succeed(engine.check(&Source::new(format!("{copy}.cdc"), &text)));
        }
    });
    let lines = COPIES * text.lines().count();
    println!("{:.0} lines a second", lines as f64 / seconds);
}

fn two_threads() {
    const COUNT: usize = 200_000;
    let engine = Engine::new(Config::new());
    let (ledger, script) = (token(&engine), example("scripts/balance.cdc"));
    let request = Request::new().argument(OWNER);
    let work = || (0..COUNT).for_each(|_| succeed(engine.script(&ledger, &script, &request)));
    let [one, two] = [1, 2].map(|threads| {
        let seconds = best_time(|| {
            thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
        });
        (threads * COUNT) as f64 / seconds
    });
    println!("{one:.0} scripts a second on one, {:.2}x on two", two / one);
}

fn distinct_scripts() {
    let engine = Engine::new(Config::new().mode(Mode::Jit));
    let ledger = token(&engine);
    let peaks = [0..25_000, 25_000..50_000, 50_000..100_000].map(|numbers| {
        for n in numbers {
            let text = format!(
                "import Token from 0x01
                access(all) fun main(): UFix64 {{ return Token.supply + {n}.0 }}"
            );
            succeed(engine.script(&ledger, &Source::new("script", text), &Request::new()));
        }
        peak_mebibytes().map_or("unknown".into(), |peak| peak.to_string())
    });
    let peaks = peaks.join(", ");
    println!("a peak of {peaks} MiB after 25,000, 50,000 and 100,000 distinct compiled scripts");
}

/// The token of `examples/`, with a vault for each of the two accounts.
fn token(engine: &Engine) -> MemoryLedger {
    let mut ledger = MemoryLedger::new();
    for contract in ["contracts/Fungible.cdc", "contracts/Token.cdc"] {
        succeed(engine.deploy(&mut ledger, &example(contract), OWNER, &Request::new()));
    }
    let mint = Request::new().literal("1000000.0").signer(OWNER);
    succeed(engine.transact(&mut ledger, &example("transactions/mint.cdc"), &mint));
    let open = Request::new().signer(USER);
    succeed(engine.transact(&mut ledger, &example("transactions/open.cdc"), &open));
    ledger
}

fn classic_token(engine: &Engine) -> MemoryLedger {
    let mut ledger = MemoryLedger::new();
    for contract in ["token/Fungible.cdc", "token/Token.cdc"] {
        succeed(engine.deploy(&mut ledger, &program(contract), Address(3), &Request::new()));
    }
    for signer in [OWNER, USER] {
        let request = Request::new().signer(signer);
        succeed(engine.transact(&mut ledger, &program("token/open.cdc"), &request));
    }
    ledger
}

fn example(name: &str) -> Source {
    program(&format!("../../examples/token/{name}"))
}

fn program(name: &str) -> Source {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs");
    Source::read(folder.join(name)).unwrap_or_else(|error| panic!("{error}"))
}

fn succeed(outcome: Outcome) {
    if let Some(error) = black_box(outcome).error() {
        panic!("{error}");
    }
}

fn spawn(command: &mut Command) {
    let status = command.stdout(Stdio::null()).status();
    assert!(status.is_ok_and(|status| status.success()), "{command:?}");
}

/// In seconds.
fn best_time(mut work: impl FnMut()) -> f64 {
    let times = (0..ROUNDS).map(|_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    });
    times.fold(f64::INFINITY, f64::min)
}

/// Only Linux tells this without a system call of our own.
fn peak_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(peak.parse::<u64>().ok()? >> 10)
}
