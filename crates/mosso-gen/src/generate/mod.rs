//! Writes programs that are well-typed by construction.
//!
//! The generator writes text, and knows nothing of the parser or the checker, so it tests them
//! too. It works from the type that it needs back to an expression that has it.

mod arithmetic;
mod breaches;
mod constants;
mod control;
mod declarations;
mod escapes;
mod expressions;
mod functions;
mod interference;
mod ledger;
mod library;
mod literals;
mod numbers;
mod profile;
mod resources;
mod scope;
mod statements;
mod types;

use mosso::Edition;
use num_bigint::BigInt;

pub(crate) use self::breaches::BREACH;
use self::declarations::{Composite, Interface};
use self::functions::Function;
use self::numbers::Number;
use self::profile::{Feature, Profile, Shape};
use self::resources::Donor;
use self::scope::{Binding, Frame, Variable};
use self::types::Ty;
use crate::case::{Case, Run, Step, StepKind, indent};
use crate::choices::Choices;

impl Case {
    /// The case with this seed, which is the same on every machine.
    pub fn from_seed(edition: Edition, seed: u64) -> Case {
        Generator::new(edition, Choices::from_seed(seed)).case()
    }

    /// The case that a fuzzer's bytes describe. Any bytes describe one.
    pub fn from_bytes(edition: Edition, bytes: &[u8]) -> Case {
        Generator::new(edition, Choices::from_bytes(bytes)).case()
    }
}

struct Generator {
    choices: Choices,
    edition: Edition,
    profile: Profile,
    /// The few types from which the case draws.
    palette: Vec<Ty>,
    /// The types of the palette that may stand in for `AnyStruct` and `AnyResource`.
    closed_types: Vec<Ty>,
    composites: Vec<Composite>,
    interfaces: Vec<Interface>,
    functions: Vec<Function>,
    /// The type of the field of the event `Noted`, if the case declares it.
    event_payload: Option<Ty>,
    /// The type of the value at each storage path.
    stored_types: Vec<Ty>,
    /// The numbers that the text holds so far.
    constants: Vec<(Number, BigInt)>,
    variables: Vec<Variable>,
    frame: Frame,
    donor: Option<Donor>,
    is_in_transaction: bool,
    may_form_cycles: bool,
    /// How many names have been handed out.
    names: usize,
}

impl Generator {
    fn new(edition: Edition, mut choices: Choices) -> Generator {
        Generator {
            profile: Profile::choose(&mut choices),
            choices,
            edition,
            palette: Vec::new(),
            closed_types: Vec::new(),
            composites: Vec::new(),
            interfaces: Vec::new(),
            functions: Vec::new(),
            event_payload: None,
            stored_types: Vec::new(),
            constants: Vec::new(),
            variables: Vec::new(),
            frame: Frame::default(),
            donor: None,
            is_in_transaction: false,
            may_form_cycles: false,
            names: 0,
        }
    }

    fn case(mut self) -> Case {
        let steps = match self.profile.shape {
            Shape::Arithmetic => vec![self.script(24)],
            Shape::Script => vec![self.script(4)],
            Shape::Ledger => self.ledger_steps(),
            Shape::Breach => self.breach_steps(),
        };
        Case {
            edition: self.edition,
            may_form_cycles: self.may_form_cycles,
            ends_empty: self.profile.shape != Shape::Breach,
            tier_seed: self.choices.below(10_000) as u64,
            steps,
        }
    }

    /// Whether to write the next operation in a way that may abort.
    fn is_risky(&mut self) -> bool {
        self.choices.chance(self.profile.risk_percent)
    }

    fn script(&mut self, run_count: usize) -> Step {
        self.choose_types();
        let mut source = String::new();
        for (name, ty, value) in self.choose_globals() {
            source += &format!("var {name}: {} = {value}\n", self.spell(&ty));
        }
        if self.choices.chance(30) {
            source += &(self.named_constants(&[Binding::Let]) + "\n");
        }
        let functions = self.declare_functions();

        let outer = self.enter_function(false);
        let (inputs, parameters) = self.declare_inputs();
        let mut body = String::new();
        if let Some(ty) = self.type_where(Ty::has_parts) {
            body += &(self.declaration_of(&ty) + "\n");
        }
        let count = self.choices.between(2, 4) * self.profile.size;
        body += &(self.statements(count) + &self.remaining_calls());
        for global in 0..self.frame.first_variable {
            body += &self.observation(global);
        }
        let result = if self.choices.chance(25) {
            self.plain_type()
        } else {
            Ty::Void
        };
        body += &self.exit_with(&result);
        self.leave_function(outer);

        source += &(self.type_declarations() + &functions);
        source += &format!(
            "fun main({parameters}): {} {{\n{body}}}",
            self.spell(&result)
        );
        Step {
            kind: StepKind::Script,
            source: finish(&source),
            runs: self.runs(&inputs, run_count),
        }
    }

    /// Writes the case's functions and methods, and returns those of the top level.
    fn declare_functions(&mut self) -> String {
        if self.profile.has(Feature::Events) {
            self.event_payload = self.type_where(|ty| ty.is_plain() && !ty.mentions(&Ty::Enum));
        }
        let fewest = usize::from(!self.interfaces.is_empty());
        let count = self.choices.pick(&[0, 1, 1, 2]).max(fewest) * self.profile.size;
        (0..count).map(|_| self.declare_function()).collect()
    }

    /// Declares the parameters of `main` or of a transaction, whose values the compiler cannot see.
    fn declare_inputs(&mut self) -> (Vec<Ty>, String) {
        let numbers = self.palette.iter().filter(|ty| matches!(ty, Ty::Number(_)));
        let mut types: Vec<Ty> = numbers.cloned().collect();
        types.extend((0..self.choices.between(1, 2)).map(|_| self.input_type()));
        let parameters = types.iter().map(|ty| {
            let name = self.declare_parameter(ty);
            format!("{name}: {}", self.spell(ty))
        });
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        (types, parameters)
    }

    fn declare_parameter(&mut self, ty: &Ty) -> String {
        let index = self.variables.len();
        let name = self.declare(ty, Binding::Let);
        self.variables[index].is_parameter = true;
        name
    }

    /// A run on small inputs, one that is cut short, and more on inputs at the boundaries.
    fn runs(&mut self, inputs: &[Ty], count: usize) -> Vec<Run> {
        let runs = (0..=count).map(|position| {
            let is_cut_short = position == 1;
            let most = self.choices.pick(&[8, 30, 120]);
            Run {
                arguments: inputs
                    .iter()
                    .map(|ty| self.input(ty, position > 1))
                    .collect(),
                limit: is_cut_short.then(|| self.choices.between(1, most) as u64),
            }
        });
        runs.collect()
    }
}

/// Adds the import that a program's calls need, and indents it.
fn finish(source: &str) -> String {
    let compares = ["min(", "max(", "clamp("]
        .iter()
        .any(|call| source.contains(call));
    let import = if compares { "import Comparison\n" } else { "" };
    indent(&format!("{import}{source}"))
}
