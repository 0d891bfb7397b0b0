//! Shows each file's results as they come, and sums them up.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use mosso::{Diagnostic, Outcome, Status, Style, printable};
use mosso_testing::{Coverage, FileReport, Profile, TestReport};
use serde_json::{Value as Json, json};

use crate::output::{self, Format};

/// The status of a run is the first of these that any file has.
const WORST_FIRST: [Status; 4] = [
    Status::Diverged,
    Status::Invalid,
    Status::Rejected,
    Status::Aborted,
];

pub struct Summary {
    format: Format,
    start: Instant,
    files: Vec<FileReport>,
    pub seed: u64,
    pub coverage: Coverage,
    pub profile: Profile,
    pub inputs: BTreeSet<PathBuf>,
}

impl Summary {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            start: Instant::now(),
            files: Vec::new(),
            seed: 0,
            coverage: Coverage::default(),
            profile: Profile::default(),
            inputs: BTreeSet::new(),
        }
    }

    pub fn add(&mut self, mut file: FileReport) {
        self.coverage.merge(std::mem::take(&mut file.coverage));
        self.profile.merge(std::mem::take(&mut file.profile));
        self.inputs.append(&mut file.inputs);
        if !self.format.json && (!file.tests.is_empty() || file.status != Status::Ok) {
            self.print_file(&file);
        }
        self.files.push(file);
    }

    /// Whether no test ran, though every file could have.
    pub fn is_empty(&self) -> bool {
        self.tests().next().is_none() && self.status() == Status::Ok
    }

    fn tests(&self) -> impl Iterator<Item = &TestReport> {
        self.files.iter().flat_map(|file| &file.tests)
    }

    fn status(&self) -> Status {
        let has = |status: &Status| self.files.iter().any(|file| file.status == *status);
        WORST_FIRST.into_iter().find(has).unwrap_or(Status::Ok)
    }

    fn print_file(&self, file: &FileReport) {
        output::print_line(printable(&file.path.to_string_lossy()));
        print_logs(&file.setup_logs);
        for test in &file.tests {
            let verdict = match (test.passed, test.errors.is_empty()) {
                (true, _) => paint("PASS", GREEN),
                (false, true) => paint("SKIP", YELLOW),
                (false, false) => paint("FAIL", RED),
            };
            let cases = test
                .cases
                .filter(|_| test.passed)
                .map(|cases| format!(" ({cases} cases)"));
            output::print_line(format_args!(
                "  {verdict} {}{}",
                test.name,
                cases.unwrap_or_default()
            ));
            print_logs(&test.logs);
            if let Some(arguments) = &test.counterexample {
                output::print_line(format_args!("       with {}", printable(arguments)));
                output::print_line(format_args!(
                    "       repeat it with --name {} --seed {}",
                    test.name, self.seed
                ));
            }
            output::print_diagnostics(&test.errors);
        }
        print_logs(&file.teardown_logs);
        output::print_diagnostics(&file.diagnostics);
        output::print_line("");
    }

    pub fn finish(&self) -> ExitCode {
        output::print_line(if self.format.json {
            self.to_json().to_string()
        } else {
            self.totals()
        });
        output::finish(output::exit_code(self.status()))
    }

    fn totals(&self) -> String {
        let passed = self.tests().filter(|test| test.passed).count();
        let failed = self.tests().filter(|test| !test.errors.is_empty()).count();
        let skipped = self.tests().count() - passed - failed;
        let broken = self
            .files
            .iter()
            .filter(|file| file.diagnostics.iter().any(Diagnostic::is_error))
            .count();
        let mut totals = format!("{passed} passed, {failed} failed");
        if skipped > 0 {
            totals += &format!(", {skipped} skipped");
        }
        if broken > 0 {
            let files = if broken == 1 { "file" } else { "files" };
            totals += &format!(", {broken} {files} with errors outside the tests");
        }
        let color = if self.status() == Status::Ok {
            GREEN
        } else {
            RED
        };
        format!(
            "{} in {:.2} s",
            paint(&totals, color),
            self.start.elapsed().as_secs_f64()
        )
    }

    fn to_json(&self) -> Json {
        let (mut diagnostics, mut logs, mut tests) = (Vec::new(), Vec::new(), Vec::new());
        for file in &self.files {
            logs.extend(&file.setup_logs);
            for test in &file.tests {
                logs.extend(&test.logs);
                diagnostics.extend_from_slice(&test.errors);
                tests.push(json!({
                    "file": file.path.to_string_lossy(),
                    "name": test.name,
                    "passed": test.passed,
                    "error": test.errors.first().map(Diagnostic::message),
                    "computation": test.computation,
                    "cases": test.cases,
                    "counterexample": test.counterexample,
                }));
            }
            logs.extend(&file.teardown_logs);
            diagnostics.extend_from_slice(&file.diagnostics);
        }
        let outcome = Outcome::new(self.status(), diagnostics).to_json();
        let mut object: Json =
            serde_json::from_str(&outcome).expect("an outcome writes valid JSON");
        object["logs"] = json!(logs);
        object["computation"] = json!(
            self.tests()
                .map(|test| test.computation)
                .fold(0, u64::saturating_add)
        );
        object["tests"] = json!(tests);
        object["seed"] = json!(self.seed);
        object
    }
}

fn print_logs(logs: &[String]) {
    for log in logs {
        output::print_line(format_args!("       log: {}", printable(log)));
    }
}

const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;

fn paint(text: &str, color: u8) -> String {
    match output::style_of(&io::stdout()) {
        Style::Colored => format!("\x1b[1;{color}m{text}\x1b[0m"),
        _ => text.to_owned(),
    }
}
