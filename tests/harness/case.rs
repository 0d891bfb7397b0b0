//! Reads a test file into cases, steps and expectations.

use mosso::{Address, Edition, Request, Value};

pub struct Case {
    pub file: String,
    pub name: String,
    /// `None` leaves the edition to be detected.
    pub editions: Vec<Option<Edition>>,
    pub steps: Vec<Step>,
}

impl Case {
    pub fn title(&self, edition: Option<Edition>) -> String {
        let edition = edition.map_or("detected", Edition::name);
        format!("{} [{edition}]", self.name).trim_start().to_owned()
    }
}

#[derive(Clone, Default)]
pub struct Step {
    pub action: Action,
    pub line: u32,
    /// Every line stands where it does in the file, so that positions are the file's own.
    pub source: String,
    /// How many lines the source has.
    lines: u32,
    has_code: bool,
    is_check_only: bool,
    pub request: Request,
    pub is_lenient: bool,
    pub is_flow_compatible: bool,
    pub output: Vec<String>,
    pub events: Vec<String>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Action {
    /// Not a step: the settings or shared declarations of those that follow.
    #[default]
    Unnamed,
    Run,
    Check,
    Deploy(Address),
    Update(Address),
    Transaction(Vec<Address>),
    Script,
    File(String),
}

/// An expected diagnostic. What is `None` or empty matches anything.
#[derive(Clone, Debug)]
pub struct Mark {
    pub kind: MarkKind,
    pub line: Option<u32>,
    pub code: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkKind {
    Error,
    Warning,
    Abort,
    Invalid,
}

/// A case under way: the finished steps, and the one that lines are added to.
#[derive(Clone)]
struct Draft {
    name: String,
    editions: Vec<Option<Edition>>,
    steps: Vec<Step>,
    /// The settings that stand before the first step, and hold for all.
    defaults: Step,
    current: Step,
}

pub fn parse(file: &str, text: &str, editions: &[Option<Edition>]) -> Result<Vec<Case>, String> {
    let mut draft = Draft {
        name: String::new(),
        editions: editions.to_vec(),
        steps: Vec::new(),
        defaults: Step::default(),
        current: Step::default(),
    };
    let mut prelude: Option<Draft> = None;
    let mut cases = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let Some(name) = line.strip_prefix("//===") else {
            let added = draft.add_line(number, line);
            added.map_err(|error| format!("{file}:{number}: {error}"))?;
            continue;
        };
        match &prelude {
            Some(prelude) => cases.push(std::mem::replace(&mut draft, prelude.clone()).end(file)),
            None => {
                draft.end_named_step();
                prelude = Some(draft.clone());
            }
        }
        name.trim().clone_into(&mut draft.name);
        draft.current.line = number;
    }
    cases.push(draft.end(file));
    Ok(cases)
}

impl Draft {
    fn add_line(&mut self, number: u32, line: &str) -> Result<(), String> {
        if let Some(header) = line.strip_prefix("//--- ") {
            return self.start_step(number, header);
        }
        if let Some(setting) = line.trim_start().strip_prefix("//@") {
            return self.apply_setting(setting.trim());
        }
        let step = &mut self.current;
        let code = step.read_expectations(number, line)?;
        step.has_code |= !code.trim().is_empty() && !code.trim_start().starts_with("//");
        let skipped = number - 1 - step.lines;
        step.source += &"\n".repeat(skipped as usize);
        step.source += code;
        step.source.push('\n');
        step.lines = number;
        Ok(())
    }

    fn start_step(&mut self, number: u32, header: &str) -> Result<(), String> {
        self.end_named_step();
        if self.current.has_code {
            return Err("code stands before this step and belongs to none".into());
        }
        self.defaults = self.current.clone();
        let (verb, rest) = split_word(header);
        let address = |text: &str| text.parse::<Address>().map_err(|error| error.to_string());
        self.current.line = number;
        self.current.action = match verb {
            "run" => Action::Run,
            "check" => Action::Check,
            "script" => Action::Script,
            "deploy" => Action::Deploy(address(rest)?),
            "update" => Action::Update(address(rest)?),
            "file" => Action::File(rest.to_owned()),
            "tx" => {
                let signers = rest.split_whitespace().map(address);
                Action::Transaction(signers.collect::<Result<_, _>>()?)
            }
            _ => return Err(format!("unknown step `{verb}`")),
        };
        Ok(())
    }

    fn end_named_step(&mut self) {
        if self.current.action != Action::Unnamed {
            let next = self.defaults.clone();
            self.steps.push(std::mem::replace(&mut self.current, next));
        }
    }

    fn apply_setting(&mut self, setting: &str) -> Result<(), String> {
        let step = &mut self.current;
        let request = step.request.clone();
        match split_word(setting) {
            ("edition", "both") => self.editions = Edition::ALL.map(Some).into(),
            ("edition", "detect") => self.editions = vec![None],
            ("edition", name) => self.editions = vec![Some(name.parse().map_err(describe)?)],
            ("check", "") => step.is_check_only = true,
            ("lenient", "") => step.is_lenient = true,
            ("flow-compat", "") => step.is_flow_compatible = true,
            ("entry", name) => step.request = request.entry(name),
            ("arg", literal) => step.request = request.literal(literal),
            ("args-json", json) => {
                step.request = request.arguments(Value::from_json_array(json).map_err(describe)?);
            }
            ("compute-limit", units) => {
                step.request = request.compute_limit(units.parse().map_err(describe)?);
            }
            _ => step.marks.push(parse_mark(setting, None)?),
        }
        Ok(())
    }

    fn end(mut self, file: &str) -> Case {
        if self.current.action == Action::Unnamed {
            self.current.action = if self.current.is_check_only {
                Action::Check
            } else {
                Action::Run
            };
        }
        self.steps.push(self.current);
        Case {
            file: file.to_owned(),
            name: self.name,
            editions: self.editions,
            steps: self.steps,
        }
    }
}

impl Step {
    /// Returns the line without them, so that a snapshot shows only the program.
    fn read_expectations<'a>(&mut self, number: u32, line: &'a str) -> Result<&'a str, String> {
        let next_marker = |text: &str| {
            let markers = ["//>", "//~", "//* "].into_iter();
            markers.filter_map(|marker| text.find(marker)).min()
        };
        let Some(start) = next_marker(line) else {
            return Ok(line);
        };
        let mut rest = &line[start..];
        while let Some((marker, after)) = rest.split_at_checked(3) {
            let text;
            (text, rest) = after.split_at(next_marker(after).unwrap_or(after.len()));
            match marker {
                "//>" => self.output.push(text.trim().to_owned()),
                "//*" => self.events.push(text.trim().to_owned()),
                _ => {
                    let mark = text.trim_start_matches('^');
                    let above = (text.len() - mark.len()) as u32;
                    let line = Some(number.saturating_sub(above));
                    self.marks.push(parse_mark(mark, line)?);
                }
            }
        }
        Ok(line[..start].trim_end())
    }
}

fn parse_mark(mark: &str, line: Option<u32>) -> Result<Mark, String> {
    let (kind, rest) = split_word(mark);
    let kind = match kind {
        "error" => MarkKind::Error,
        "warning" => MarkKind::Warning,
        "abort" => MarkKind::Abort,
        "invalid" => MarkKind::Invalid,
        _ => return Err(format!("unknown setting or expectation `{}`", mark.trim())),
    };
    let (code, text) = split_word(rest);
    Ok(Mark {
        kind,
        line,
        code: code.to_owned(),
        text: text.to_owned(),
    })
}

fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn describe(error: impl std::error::Error) -> String {
    error.to_string()
}
