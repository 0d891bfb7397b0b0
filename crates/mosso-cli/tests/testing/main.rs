//! `mosso test`, `mosso repl`, projects, coverage and profiles, as a user runs them.
//!
//! The framework's own behaviour is tested in Cadence, by the files in `project/tests`.

mod failures;
mod measuring;
mod projects;
mod prompt;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value as Json;
use tempfile::TempDir;

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).expect(&self.stderr)
    }

    #[track_caller]
    fn exits_with(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mosso"));
    command
        .current_dir(folder)
        .args(arguments.split_whitespace());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn mosso_with_input(folder: &Path, arguments: &str, input: &str) -> Run {
    let mut child = command(folder, arguments).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn mosso(folder: &Path, arguments: &str) -> Run {
    mosso_with_input(folder, arguments, "")
}

fn fixture() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/testing/project")
}

/// A copy of the fixture's counter and helpers, with `test` as its only test file.
fn project_with(test: &str) -> TempDir {
    let project = TempDir::new().unwrap();
    for file in [
        "flow.json",
        "contracts/Counter.cdc",
        "programs/add.cdc",
        "tests/helpers.cdc",
    ] {
        let copy = project.path().join(file);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(fixture().join(file), copy).unwrap();
    }
    let text = format!("import Test\nimport \"helpers.cdc\"\n{test}");
    fs::write(project.path().join("tests/a_test.cdc"), text).unwrap();
    project
}

#[track_caller]
fn assert_all_pass(folder: &Path, arguments: &str, count: usize) {
    let json = mosso(folder, arguments).exits_with(0).json();
    let tests = json["tests"].as_array().unwrap();
    assert_eq!(
        tests.iter().filter(|test| test["passed"] == true).count(),
        count
    );
}

#[test]
fn the_framework_works_on_both_engines() {
    assert_all_pass(
        &fixture(),
        "test -I standard --engine diff --seed 1 --cases 20 --json",
        28,
    );
}

#[test]
fn the_example_passes_from_any_of_its_folders() {
    let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/vesting/scripts");
    for engine in ["auto", "diff"] {
        assert_all_pass(
            &scripts,
            &format!("test --engine {engine} --seed 1 --json"),
            4,
        );
    }
}
