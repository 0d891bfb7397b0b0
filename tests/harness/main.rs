//! Finds the Cadence files below `tests/` and makes a test of each case. `README.md` has their format.

#![forbid(unsafe_code)]

mod case;
mod judge;
mod run;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use expect_test::expect_file;
use libtest_mimic::{Arguments, Failed, Trial};
use mosso::{Config, Edition, Engine, Source, Stage};

use crate::case::Case;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for file in TestFile::all_in("language") {
        match file.cases() {
            Ok(cases) => trials.extend(cases.into_iter().flat_map(|case| file.trials(case))),
            Err(error) => trials.push(Trial::test(&file.name, || Err(error))),
        }
    }
    for file in TestFile::all_in("diagnostics") {
        trials.push(Trial::test(file.name.clone(), move || file.snapshot()));
    }
    for file in TestFile::all_in("ir") {
        trials.push(Trial::test(file.name.clone(), move || file.golden_ir()));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

struct TestFile {
    path: PathBuf,
    /// The path from `tests/`.
    name: String,
}

impl TestFile {
    fn all_in(folder: &str) -> Vec<Self> {
        let entries = fs::read_dir(Path::new(ROOT).join(folder)).into_iter();
        let mut names: Vec<_> = entries.flatten().flatten().map(|e| e.file_name()).collect();
        names.sort();
        let mut files = Vec::new();
        for name in names {
            let name = format!("{folder}/{}", name.to_string_lossy());
            let path = Path::new(ROOT).join(&name);
            if path.is_dir() {
                files.extend(Self::all_in(&name));
            } else if name.ends_with(".cdc") {
                files.push(Self { path, name });
            }
        }
        files
    }

    fn editions(&self) -> Vec<Option<Edition>> {
        let fixed = self.name.split('/').find_map(|folder| match folder {
            "classic" => Some(Edition::Classic),
            "v1" => Some(Edition::V1),
            _ => None,
        });
        let editions = Edition::ALL.into_iter();
        let allowed = editions.filter(|edition| fixed.is_none_or(|fixed| fixed == *edition));
        allowed.map(Some).collect()
    }

    fn cases(&self) -> Result<Vec<Case>, Failed> {
        let text = fs::read_to_string(&self.path)?;
        Ok(case::parse(&self.name, &text, &self.editions())?)
    }

    fn trials(&self, case: Case) -> Vec<Trial> {
        let case = Arc::new(case);
        let trial = |&edition: &Option<Edition>| {
            let case = Arc::clone(&case);
            let name = format!("{}::{}", self.name, case.title(edition));
            Trial::test(name, move || Ok(run::run(&case, edition).map(drop)?))
        };
        case.editions.iter().map(trial).collect()
    }

    /// Runs every case, and shows each diagnostic as a user would read it.
    fn snapshot(&self) -> Result<(), Failed> {
        let mut snapshot = String::new();
        for case in self.cases()? {
            let mut previous = None;
            for &edition in &case.editions {
                let title = case.title(edition);
                let found = run::run(&case, edition).map_err(|why| format!("{title}: {why}"))?;
                let rendered: String = found.iter().map(|found| format!("{found}\n\n")).collect();
                if previous.as_ref() != Some(&rendered) {
                    snapshot += &format!("=== {title}\n{rendered}");
                }
                previous = Some(rendered);
            }
        }
        expect_file![self.path.with_extension("txt")].assert_eq(&snapshot);
        Ok(())
    }

    fn golden_ir(&self) -> Result<(), Failed> {
        let mut config = Config::new().verify(true);
        if let [Some(edition)] = self.editions()[..] {
            config = config.edition(edition);
        }
        let source = Source::new(&self.name, fs::read_to_string(&self.path)?);
        let outcome = Engine::new(config).emit(&source, Stage::Ir).into_result()?;
        let text = outcome.value().and_then(|text| text.as_str());
        expect_file![self.path.with_extension("ir")].assert_eq(text.ok_or("no IR")?);
        Ok(())
    }
}
