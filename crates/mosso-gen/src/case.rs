//! A test case, and its text form: Cadence source with `//#` lines that say how to run it.
//!
//! ```text
//! //# edition classic
//! //# script
//! //# run 1 | "a"
//! //# run-within 20 2 | "b"
//! fun main(n: Int, s: String) { log(s.length / n) }
//! ```

use std::fmt;
use std::str::FromStr;

use mosso::Edition;

/// Programs to run in order against one ledger, which starts empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub(crate) edition: Edition,
    /// Whether the programs may build a cycle of references, which outlives its last use.
    pub(crate) may_form_cycles: bool,
    /// Whether the programs destroy every resource that they create.
    pub(crate) ends_empty: bool,
    /// Chooses the points at which execution switches between the tiers.
    pub(crate) tier_seed: u64,
    pub(crate) steps: Vec<Step>,
}

/// One program, and the inputs on which it runs. Compiling costs far more than running, so a
/// program runs several times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) kind: StepKind,
    pub(crate) source: String,
    pub(crate) runs: Vec<Run>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// A program that runs by itself, as under `mosso run`.
    Script,
    /// A contract that is deployed to account `0x1`.
    Contract,
    /// A transaction that the accounts `0x1` and `0x2` sign.
    Transaction,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Run {
    /// Cadence literals.
    pub(crate) arguments: Vec<String>,
    /// A computation limit that is meant to be reached.
    pub(crate) limit: Option<u64>,
}

impl Case {
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// The source of each program.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().map(|step| step.source.as_str())
    }
}

impl StepKind {
    const ALL: [StepKind; 3] = [StepKind::Script, StepKind::Contract, StepKind::Transaction];

    fn name(self) -> &'static str {
        match self {
            StepKind::Script => "script",
            StepKind::Contract => "contract",
            StepKind::Transaction => "transaction",
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "//# edition {}", self.edition)?;
        writeln!(formatter, "//# tiers {}", self.tier_seed)?;
        if self.ends_empty {
            writeln!(formatter, "//# ends-empty")?;
        }
        if self.may_form_cycles {
            writeln!(formatter, "//# cycles")?;
        }
        for step in &self.steps {
            writeln!(formatter, "//# {}", step.kind.name())?;
            for run in &step.runs {
                let arguments = run.arguments.join(" | ");
                let line = match run.limit {
                    Some(limit) => format!("//# run-within {limit} {arguments}"),
                    None => format!("//# run {arguments}"),
                };
                writeln!(formatter, "{}", line.trim_end())?;
            }
            formatter.write_str(&step.source)?;
        }
        Ok(())
    }
}

/// Why a text is not a case.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {problem}")]
pub struct ParseCaseError {
    line: usize,
    problem: &'static str,
}

impl FromStr for Case {
    type Err = ParseCaseError;

    /// Comments before the first step are dropped. A step that lists no run runs once.
    fn from_str(text: &str) -> Result<Case, ParseCaseError> {
        let mut case = Case {
            edition: Edition::Classic,
            may_form_cycles: false,
            ends_empty: false,
            tier_seed: 0,
            steps: Vec::new(),
        };
        for (line, content) in (1..).zip(text.lines()) {
            case.read_line(content)
                .map_err(|problem| ParseCaseError { line, problem })?;
        }
        if case.steps.is_empty() {
            let problem = "the file holds no program";
            return Err(ParseCaseError { line: 1, problem });
        }
        for step in case.steps.iter_mut().filter(|step| step.runs.is_empty()) {
            step.runs.push(Run::default());
        }
        Ok(case)
    }
}

impl Case {
    fn read_line(&mut self, line: &str) -> Result<(), &'static str> {
        const NO_STEP: &str = "expected `//# script`, `//# contract` or `//# transaction` first";
        let Some(directive) = line.strip_prefix("//#") else {
            match self.steps.last_mut() {
                Some(step) => step.source.extend([line, "\n"]),
                None if line.trim().is_empty() || line.starts_with("//") => {}
                None => return Err(NO_STEP),
            }
            return Ok(());
        };
        let (limit, arguments) = match first_word(directive) {
            ("run", arguments) => (None, arguments),
            ("run-within", rest) => {
                let (limit, arguments) = first_word(rest);
                let limit = limit.parse().map_err(|_| "expected a computation limit")?;
                (Some(limit), arguments)
            }
            ("edition", name) => {
                self.edition = name.parse().map_err(|_| "expected `classic` or `1`")?;
                return Ok(());
            }
            ("tiers", seed) => {
                self.tier_seed = seed.parse().map_err(|_| "expected a seed")?;
                return Ok(());
            }
            ("ends-empty", _) => {
                self.ends_empty = true;
                return Ok(());
            }
            ("cycles", _) => {
                self.may_form_cycles = true;
                return Ok(());
            }
            (name, _) => {
                let kind = StepKind::ALL.into_iter().find(|kind| kind.name() == name);
                self.steps.push(Step {
                    kind: kind.ok_or("unknown `//#` directive")?,
                    source: String::new(),
                    runs: Vec::new(),
                });
                return Ok(());
            }
        };
        let arguments = arguments.split(" | ").filter(|text| !text.is_empty());
        self.steps.last_mut().ok_or(NO_STEP)?.runs.push(Run {
            arguments: arguments.map(str::to_owned).collect(),
            limit,
        });
        Ok(())
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(' ').unwrap_or((text, ""))
}

/// Indents source in which each block opens at the end of a line and closes at the start of one.
pub(crate) fn indent(source: &str) -> String {
    let mut indented = String::new();
    let mut depth = 0usize;
    for line in source.lines().map(str::trim) {
        if line.is_empty() {
            continue;
        }
        if line.starts_with('}') {
            depth = depth.saturating_sub(1);
        }
        indented.extend([&"    ".repeat(depth), line, "\n"]);
        if line.ends_with('{') {
            depth += 1;
        }
    }
    indented
}
