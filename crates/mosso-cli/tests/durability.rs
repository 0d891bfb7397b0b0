//! The ledger's promises, kept by a real process that is killed or runs out of disk.

#![cfg(unix)]

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use mosso::ledger::DurableLedger;
use tempfile::TempDir;

/// Every entry always holds the number of the round, so half a commit would show.
const CONTRACT: &str = "
    access(all) contract Tally {
        access(all) var round: Int
        access(all) let entries: {Int: Int}
        access(all) fun advance(size: Int) {
            self.round = self.round + 1
            for key in InclusiveRange(1, size) { self.entries[key] = self.round }
        }
        init() {
            self.round = 0
            self.entries = {}
        }
    }";

const ADVANCE: &str = "
    import Tally from 0x01
    transaction(size: Int) {
        execute {
            Tally.advance(size: size)
            assert(size != 13)
        }
    }";

const AUDIT: &str = "
    import Tally from 0x01
    access(all) fun main(): Int {
        for value in Tally.entries.values { assert(value == Tally.round) }
        return Tally.round
    }";

const ADVANCE_ALL: &[&str] = &["tx", "advance.cdc", "1500"];

struct Project(TempDir);

impl Project {
    fn empty() -> Self {
        let project = Self(TempDir::new().unwrap());
        for (name, text) in [
            ("Tally.cdc", CONTRACT),
            ("advance.cdc", ADVANCE),
            ("audit.cdc", AUDIT),
        ] {
            fs::write(project.0.path().join(name), text).unwrap();
        }
        project
    }

    /// After round 1.
    fn new() -> Self {
        let project = Self::empty();
        project.succeed(&["deploy", "Tally.cdc", "--to", "0x01"]);
        project.succeed(ADVANCE_ALL);
        project
    }

    fn ledger(&self) -> PathBuf {
        self.0.path().join("ledger")
    }

    fn command(&self, arguments: &[&str]) -> Command {
        self.complete(Command::new(env!("CARGO_BIN_EXE_mosso")), arguments)
    }

    /// A process that may write no file beyond this many bytes.
    fn cramped(&self, bytes: u64, arguments: &[&str]) -> Command {
        let mut shell = Command::new("sh");
        let script = format!("ulimit -f {} && exec \"$0\" \"$@\"", bytes / 512);
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_mosso")]);
        self.complete(shell, arguments)
    }

    fn complete(&self, mut command: Command, arguments: &[&str]) -> Command {
        command
            .args(arguments)
            .args(["--state", "ledger"])
            .current_dir(self.0.path());
        command
    }

    fn succeed(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn round(&self) -> u32 {
        self.succeed(&["script", "audit.cdc"])
            .trim()
            .parse()
            .unwrap()
    }

    /// Expects a transaction to end with this code and message, and to leave every byte as it is.
    fn refuse(&self, arguments: &[&str], code: i32, message: &str) {
        let bytes = fs::read(self.ledger()).unwrap();
        assert_fails(&self.command(arguments).output().unwrap(), code, message);
        assert!(fs::read(self.ledger()).unwrap() == bytes);
    }
}

fn assert_fails(output: &Output, code: i32, message: &str) {
    assert_eq!(output.status.code(), Some(code), "{output:?}");
    assert!(
        String::from_utf8_lossy(&output.stderr).contains(message),
        "{output:?}"
    );
}

#[test]
fn a_kill_while_writing_keeps_all_or_nothing() {
    let project = Project::new();
    let modified = || fs::metadata(project.ledger()).unwrap().modified().unwrap();
    let (mut round, mut kills) = (1, 0);
    for attempt in 0..16 {
        let before = modified();
        let mut child = project
            .command(ADVANCE_ALL)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        // The first write starts the commit. Each attempt lets it get a little further.
        while modified() == before && child.try_wait().unwrap().is_none() {}
        std::thread::sleep(std::time::Duration::from_micros(20 * attempt * attempt));
        child.kill().unwrap();
        let is_acknowledged = child.wait().unwrap().success();
        kills += u32::from(!is_acknowledged);
        let next = project.round();
        assert!(next == round + 1 || (next == round && !is_acknowledged));
        round = next;
    }
    assert!(kills > 0);
    project.succeed(ADVANCE_ALL);
    assert_eq!(project.round(), round + 1);
}

#[test]
fn a_full_disk_keeps_the_last_commit() {
    let project = Project::new();
    let length = fs::metadata(project.ledger()).unwrap().len();
    for limit in [0, length / 2, length, length + 9000] {
        let output = project
            .cramped(limit, &["tx", "advance.cdc", "12000"])
            .output();
        assert_fails(&output.unwrap(), 2, "cannot be read or written");
        assert_eq!(project.round(), 1);
    }
    project.succeed(&["tx", "advance.cdc", "12000"]);
    assert_eq!(project.round(), 2);
}

#[test]
fn a_first_commit_that_fails_leaves_an_empty_ledger() {
    for limit in [0, 512, 9000] {
        let project = Project::empty();
        let deploy = ["deploy", "Tally.cdc", "--to", "0x01"];
        let output = project.cramped(limit, &deploy).output();
        assert_fails(&output.unwrap(), 2, "cannot be read or written");
        project.succeed(&deploy);
        assert_eq!(project.round(), 0);
    }
}

#[test]
fn an_abort_or_a_limit_writes_nothing() {
    let project = Project::new();
    project.refuse(&["tx", "advance.cdc", "13"], 1, "assertion failed");
    project.refuse(
        &["tx", "advance.cdc", "1500", "--compute-limit", "900"],
        1,
        "limit",
    );
}

#[test]
fn a_ledger_that_another_process_holds_is_left_alone() {
    let project = Project::new();
    let held = DurableLedger::open(project.ledger()).unwrap();
    project.refuse(ADVANCE_ALL, 2, "in use");
    project.refuse(&["script", "audit.cdc"], 2, "in use");
    drop(held);
    assert_eq!(project.round(), 1);
}

#[test]
fn a_damaged_newer_or_foreign_file_is_left_alone() {
    let project = Project::new();
    let original = fs::read(project.ledger()).unwrap();
    let (mut scratched, mut newer) = (original.clone(), original.clone());
    let middle = scratched.len() / 2;
    scratched[600..]
        .iter_mut()
        .step_by(1000)
        .for_each(|byte| *byte ^= 1);
    newer[12] += 1;
    for (bytes, message) in [
        (&scratched[..], "damaged"),
        (&original[..middle], "cut short"),
        (&newer[..], "newer"),
        (CONTRACT.as_bytes(), "not a Mosso ledger"),
    ] {
        fs::write(project.ledger(), bytes).unwrap();
        project.refuse(ADVANCE_ALL, 2, message);
    }
}
