//! A linked program, and how a request fits its entry function.

use mosso_check::{FuncId, ModuleId, Options, ProgramKind, World};
use mosso_types::TypeId;

use crate::convert::{INVALID_ARGUMENT, read_literal};
use crate::link::Linker;
use crate::request::Argument;
use crate::{Config, Diagnostic, Outcome, Request, Source, Status, Value};

/// What a source is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A program on its own, which is always checked leniently.
    Standalone,
    Script,
    Transaction,
    Contract,
}

impl Role {
    pub(crate) const COUNT: usize = 4;

    pub(crate) fn options(self, config: &Config) -> Options {
        Options {
            kind: match self {
                Self::Standalone | Self::Script => ProgramKind::Script,
                Self::Transaction => ProgramKind::Transaction,
                Self::Contract => ProgramKind::Contract,
            },
            lenient: config.is_lenient || self == Self::Standalone,
            flow_compat: config.is_flow_compatible,
            files_share_account: false,
        }
    }
}

pub(crate) struct Program {
    pub(crate) module: ModuleId,
    /// The modules that each execution initializes, in order.
    pub(crate) transient: Vec<ModuleId>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// By parameter, the literal that was last read for it.
    literals: Vec<Option<Literal>>,
}

struct Literal {
    text: String,
    ty: TypeId,
    value: Value,
}

/// A function that a request calls.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) function: FuncId,
    /// How many of its last parameters are accounts.
    pub(crate) signer_count: usize,
}

impl Program {
    pub(crate) fn new(module: ModuleId, linker: Linker<'_>) -> Self {
        Self {
            module,
            transient: linker.transient,
            warnings: linker.diagnostics,
            literals: Vec::new(),
        }
    }

    /// The function to call, if there is one to call.
    pub(crate) fn entry(
        &self,
        world: &World,
        role: Role,
        request: &Request,
    ) -> Result<Option<Entry>, Diagnostic> {
        let module = world.module(self.module);
        let plain = |function| Entry {
            function,
            signer_count: 0,
        };
        let transaction = module.transaction.map(|transaction| Entry {
            function: transaction.function,
            signer_count: transaction.signer_count,
        });
        let name = request.entry.as_deref().unwrap_or("main");
        let missing = |what: &str| {
            let message = format!("{} has no {what}", module.source.name());
            Diagnostic::error("missing-entry", message)
        };
        match role {
            Role::Transaction => transaction.map(Some).ok_or_else(|| missing("transaction")),
            Role::Contract => Ok(contract_initializers(world, self.module).next().map(plain)),
            Role::Standalone | Role::Script => {
                let mut functions = module.entry_points.iter();
                match functions.find(|(function, _)| **function == *name) {
                    Some(&(_, function)) => Ok(Some(plain(function))),
                    None if role == Role::Standalone && request.entry.is_none() => Ok(transaction),
                    None => Err(missing(&format!("function `{name}`"))),
                }
            }
        }
    }

    /// Checks the number of arguments and signers, and reads the arguments that are literals.
    pub(crate) fn prepare(
        &mut self,
        world: &World,
        entry: Option<Entry>,
        request: &Request,
    ) -> Result<(), Diagnostic> {
        let Some(entry) = entry else {
            if request.arguments.is_empty() {
                return Ok(());
            }
            let message = "there are arguments, but nothing runs that could take them";
            return Err(Diagnostic::error("argument-count", message));
        };
        entry.check_counts(world, request)?;
        self.literals.resize_with(request.arguments.len(), || None);
        let parameters = entry.parameter_types(world).zip(&mut self.literals);
        for (index, (argument, (ty, known))) in request.arguments.iter().zip(parameters).enumerate()
        {
            let Argument::Literal(text) = argument else {
                continue;
            };
            if !matches!(known, Some(known) if known.ty == ty && known.text == *text) {
                let value = read_literal(&world.types, text, ty);
                let value = value.map_err(|reason| entry.refuse(world, index, &reason))?;
                let text = text.clone();
                *known = Some(Literal { text, ty, value });
            }
        }
        Ok(())
    }

    /// The arguments of a request that has been through [`Self::prepare`].
    pub(crate) fn arguments<'a>(&'a self, request: &'a Request) -> impl Iterator<Item = &'a Value> {
        let arguments = request.arguments.iter().zip(&self.literals);
        arguments.map(|(argument, literal)| match (argument, literal) {
            (Argument::Value(value), _) | (_, Some(Literal { value, .. })) => value,
            (Argument::Literal(_), None) => unreachable!("every literal has been read"),
        })
    }
}

impl Entry {
    /// The types of the arguments, then of the signers.
    pub(crate) fn parameter_types(self, world: &World) -> impl Iterator<Item = TypeId> {
        let function = world.function(self.function);
        (function.parameters.iter()).map(|&local| function.local(local).ty)
    }

    /// The error for an argument that does not fit its parameter.
    pub(crate) fn refuse(self, world: &World, index: usize, reason: &str) -> Diagnostic {
        let function = world.function(self.function);
        let source = &world.module(function.module).source;
        let span = function.local(function.parameters[index]).span;
        let message = format!("invalid argument for `{}`: {reason}", source.slice(span));
        Diagnostic::error(INVALID_ARGUMENT, message).at(source, span)
    }

    fn check_counts(self, world: &World, request: &Request) -> Result<(), Diagnostic> {
        let function = world.function(self.function);
        let argument_count = function.parameters.len() - self.signer_count;
        let counts = [
            (
                "argument-count",
                "argument",
                argument_count,
                request.arguments.len(),
            ),
            (
                "signer-count",
                "signer",
                self.signer_count,
                request.signers.len(),
            ),
        ];
        let Some((code, what, expected, found)) = counts.into_iter().find(|one| one.2 != one.3)
        else {
            return Ok(());
        };
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!("expected {expected} {what}{plural}, got {found}");
        let source = &world.module(function.module).source;
        Err(Diagnostic::error(code, message).at(source, function.span))
    }
}

/// The initializer of each contract that a module declares.
pub(crate) fn contract_initializers(
    world: &World,
    module: ModuleId,
) -> impl Iterator<Item = FuncId> {
    let composites = world.module(module).composites.iter();
    let contracts =
        composites.filter_map(|&ty| world.class(ty).filter(|class| class.global.is_some()));
    contracts.filter_map(|class| class.initializers.first().copied())
}

/// The outcome of a program that could not be linked.
pub(crate) fn rejected(linker: Linker<'_>) -> Outcome {
    let is_about_input = |error: &Diagnostic| crate::host::is_input_failure(error.code());
    let status = match linker.diagnostics.iter().any(is_about_input) {
        true => Status::Invalid,
        false => Status::Rejected,
    };
    Outcome::new(status, linker.diagnostics)
}

/// Shows the positions in a contract that is being deployed under the name of its file.
pub(crate) fn relabel(outcome: &mut Outcome, deployed_name: &str, file: &Source) {
    for diagnostic in &mut outcome.diagnostics {
        diagnostic.rename_source(deployed_name, file.name());
    }
}
