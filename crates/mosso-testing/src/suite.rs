//! Finds test files, runs them in parallel, and compares the engines on them.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use mosso::{Diagnostic, Mode, Source, Status};

use crate::file::{FileRun, run_file};
use crate::project::Project;
use crate::{FileReport, Options};

/// Folders that hold other people's code, or none.
const SKIPPED_FOLDERS: [&str; 3] = ["imports", "node_modules", "target"];

/// What [`run`] tells while it works.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// A test of this name has started, in any file.
    Started(String),
    /// A file is done. Files are reported in the order in which they were given.
    Finished(Box<FileReport>),
}

/// The test files that `paths` mean: a file itself, and for a folder every `*_test.cdc` below it.
/// No paths at all mean the project that the working folder is in, or else that folder.
pub fn find_test_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut paths = paths.to_vec();
    if paths.is_empty() {
        let project = Project::find(Path::new("."))?;
        paths.push(project.map_or_else(|| ".".into(), |project| project.root().to_owned()));
    }
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        collect(&path, &mut files).map_err(|error| {
            Diagnostic::error(
                "unreadable-file",
                format!("cannot search {}: {error}", path.display()),
            )
        })?;
    }
    Ok(files)
}

/// Follows no link to a folder, so that it cannot go round in circles.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name) {
            continue;
        }
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), files)?;
        } else if name.ends_with("_test.cdc") && may_have_tests(&entry.path()) {
            files.push(mosso::internals::canonical_name(&entry.path()));
        }
    }
    Ok(())
}

/// A transaction's name may end in `_test` too. A file that cannot be read is left to be reported.
fn may_have_tests(path: &Path) -> bool {
    Source::read(path).map_or(true, |source| {
        let words = || source.text().split_whitespace();
        (words().zip(words().skip(1)))
            .any(|(first, next)| first.ends_with("fun") && next.starts_with("test"))
    })
}

/// Runs each file against a chain of its own. `observe` is called on the calling thread.
pub fn run(files: &[PathBuf], options: &Options, mut observe: impl FnMut(Progress)) {
    enum Message {
        Started(String),
        Finished(usize, Box<FileReport>),
    }

    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        for _ in 0..options.jobs.get().min(files.len()) {
            let (sender, next) = (sender.clone(), &next);
            scope.spawn(move || {
                // Sending fails only if the observer has panicked, and then nobody is listening.
                let started = |name: &str| drop(sender.send(Message::Started(name.to_owned())));
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for index in indices.take_while(|&index| index < files.len()) {
                    let report = run_in_mode(&files[index], options, &started);
                    drop(sender.send(Message::Finished(index, Box::new(report))));
                }
            });
        }
        drop(sender);
        let mut waiting = BTreeMap::new();
        let mut reported = 0;
        for message in receiver {
            match message {
                Message::Started(name) => observe(Progress::Started(name)),
                Message::Finished(index, report) => drop(waiting.insert(index, report)),
            }
            while let Some(report) = waiting.remove(&reported) {
                observe(Progress::Finished(report));
                reported += 1;
            }
        }
    });
}

fn run_in_mode(path: &Path, options: &Options, started: &(dyn Fn(&str) + Sync)) -> FileReport {
    if options.mode != Mode::Diff {
        return run_file(path, options, options.mode, started).report;
    }
    let interpreted = run_file(path, options, Mode::Interpreter, started);
    let mut compiled = run_file(path, options, Mode::Jit, &|_| {});
    if let Some(found) = difference(&interpreted, &compiled) {
        let message = format!(
            "in {}, the interpreter and the compiled code disagree on {found}",
            path.display()
        );
        let error = Diagnostic::error("diverged", message)
            .with_help("this is a bug in Mosso: please report it, with the project");
        compiled.report.fail(Status::Diverged, [error]);
    }
    compiled.report
}

/// The first way in which two runs of one file differ.
fn difference(first: &FileRun, second: &FileRun) -> Option<String> {
    let mut outcomes = first.transcript.iter().zip(&second.transcript).enumerate();
    let on_chain = outcomes.find_map(|(index, (first, second))| {
        let found = mosso::internals::difference(first, second)?;
        Some(format!("program {} on the chain, in {found}", index + 1))
    });
    let (ours, theirs) = (&first.report, &second.report);
    let in_test = ours
        .tests
        .iter()
        .zip(&theirs.tests)
        .find_map(|(ours, theirs)| {
            let aspects = [
                ("errors", ours.errors == theirs.errors),
                ("logs", ours.logs == theirs.logs),
                ("computation", ours.computation == theirs.computation),
                ("cases", ours == theirs),
            ];
            let (aspect, _) = aspects.into_iter().find(|&(_, agree)| !agree)?;
            Some(format!("the {aspect} of `{}`", ours.name))
        });
    let overall = [
        (
            "the errors outside the tests",
            ours.diagnostics == theirs.diagnostics,
        ),
        ("the logs of `setup`", ours.setup_logs == theirs.setup_logs),
        (
            "the logs of `tearDown`",
            ours.teardown_logs == theirs.teardown_logs,
        ),
        (
            "how many programs ran",
            first.transcript.len() == second.transcript.len(),
        ),
        (
            "what the ledger holds in the end",
            first.records == second.records,
        ),
        ("the coverage", ours.coverage == theirs.coverage),
        ("the profile", ours.profile == theirs.profile),
    ];
    let overall = overall.into_iter().find(|&(_, agree)| !agree);
    on_chain
        .or(in_test)
        .or(overall.map(|(aspect, _)| aspect.to_owned()))
}
