//! Adding, updating, removing and reading the contracts of an account.
//!
//! A contract that is added can be used at once. After an update or a removal, the code that the
//! execution already has stays in force until it ends.

use mosso_check::{FuncId, ModuleId};
use mosso_syntax::ast::{
    CompositeDeclaration, CompositeKind, Declaration, ExpressionKind, Program,
};
use mosso_syntax::{Arena, ParseOptions};
use mosso_types::{Authorization, Location, Nominal, TypeId, TypeKind};

use super::arguments::{self, Arguments, required, some};
use super::layout::Layout;
use super::records::{self, Place, damaged};
use super::{algorithms, structure};
use crate::storage::{self, Space};
use crate::{Abort, Context, Value, meter, ops};

/// The code of the abort for a contract that does not check.
pub const INVALID_CONTRACT: &str = "invalid-contract";
const INVALID_UPDATE: &str = "invalid-update";
/// The code of every other refusal to add, update or remove a contract.
const REFUSED: &str = "invalid-deployment";

/// What becomes of new code.
pub enum Deployment {
    /// A new contract, with the arguments of its initializer.
    Add(Vec<Value>),
    Update,
}

/// Deploys `code` as the contract or contract interface `name`, and emits the core event.
pub fn deploy(
    cx: &mut Context<'_>,
    address: u64,
    name: &str,
    code: &str,
    deployment: Deployment,
) -> Result<(), Abort> {
    cx.charge(meter::elements(code.len()))?;
    let contract = Contract { address, name };
    contract.check_vacancy(cx, &deployment)?;
    let module = cx.host.check_contract(address, name, code)?;
    let arena = Arena::new();
    let program = mosso_syntax::parse(&arena, code, ParseOptions::new(cx.edition())).program;
    let declaration = sole_contract(&program)?;
    if declaration.name.name != name {
        return Err(refused(format!(
            "invalid contract: the name argument must match the name of the declaration: \
             got {name:?}, expected {:?}",
            declaration.name.name
        )));
    }
    let root = required(root_of(cx, module, name), "the declared contract")?;
    let layout = Layout::of(cx.world, root, &removed_types(declaration)?);
    if matches!(deployment, Deployment::Update) {
        let objections = contract.layout(cx)?.objections_to(&layout).join("; ");
        if !objections.is_empty() {
            let message = format!("cannot update contract `{name}`: {objections}");
            return Err(Abort::new(INVALID_UPDATE, message));
        }
    }
    storage::set_code(cx, address, name, Some(code.as_bytes()))?;
    contract.set_layout(cx, Some(&layout))?;
    let Deployment::Add(arguments) = deployment else {
        cx.host.contract_changed(address, name, None);
        return contract.emit(cx, TypeId::CONTRACT_UPDATED, code.as_bytes());
    };
    cx.host.contract_changed(address, name, Some(module));
    contract.instantiate(cx, root, arguments)?;
    contract.emit(cx, TypeId::CONTRACT_ADDED, code.as_bytes())
}

fn refused(message: impl Into<String>) -> Abort {
    Abort::new(REFUSED, message)
}

#[derive(Clone, Copy)]
struct Contract<'a> {
    address: u64,
    name: &'a str,
}

impl<'a> Contract<'a> {
    fn named_by(call: Arguments<'a>) -> Result<Self, Abort> {
        Ok(Self {
            address: call.address(0)?,
            name: call.text(1)?,
        })
    }

    fn code(self, cx: &mut Context<'_>) -> Result<Option<Vec<u8>>, Abort> {
        let code = storage::code(cx, self.address, self.name)?;
        let size = self.name.len() + code.as_ref().map_or(0, Vec::len);
        cx.charge(records::WRITE_PRICE + meter::bytes(size))?;
        Ok(code)
    }

    fn check_vacancy(self, cx: &mut Context<'_>, deployment: &Deployment) -> Result<(), Abort> {
        let Self { address, name } = self;
        let exists = self.code(cx)?.is_some();
        let mut removed = cx.accounts.removed_contracts.iter();
        let was_removed = removed.any(|other| (other.0, &*other.1) == (address, name));
        let problem = match deployment {
            Deployment::Add(_) if exists || was_removed => "cannot overwrite existing contract",
            Deployment::Update if !exists => "cannot update non-existing contract",
            _ => return Ok(()),
        };
        Err(refused(format!(
            "{problem} with name {name:?} in account {address:#x}"
        )))
    }

    fn instance(self) -> Place<'a> {
        Place::new(self.address, Space::Contract, self.name)
    }

    fn layout_name(self) -> String {
        format!("layout {}", self.name)
    }

    fn layout(self, cx: &mut Context<'_>) -> Result<Layout, Abort> {
        let text = Place::new(self.address, Space::Counter, &self.layout_name()).get(cx)?;
        let layout = text
            .as_ref()
            .and_then(Value::as_str)
            .and_then(Layout::parse);
        layout.ok_or_else(|| damaged("the layout of a contract"))
    }

    fn set_layout(self, cx: &mut Context<'_>, layout: Option<&Layout>) -> Result<(), Abort> {
        let text = layout.map(|layout| Value::string(&layout.to_string()));
        Place::new(self.address, Space::Counter, &self.layout_name()).replace(cx, text)?;
        Ok(())
    }

    fn instantiate(
        self,
        cx: &mut Context<'_>,
        root: &Nominal,
        mut arguments: Vec<Value>,
    ) -> Result<(), Abort> {
        let Some(class) = cx.world.class(root.ty) else {
            if arguments.is_empty() {
                return Ok(());
            }
            return Err(refused("a contract interface takes no arguments"));
        };
        let initializer = choose_initializer(cx, &class.initializers, &arguments)?;
        for (argument, &ty) in arguments.iter_mut().zip(parameter_types(cx, initializer)) {
            *argument = ops::convert(cx, argument.take(), ty)?;
        }
        let instance = cx.call(initializer, &mut arguments)?;
        self.instance().replace(cx, Some(instance))?;
        Ok(())
    }

    fn remove(self, cx: &mut Context<'_>) -> Result<Option<Vec<u8>>, Abort> {
        let Self { address, name } = self;
        let Some(code) = self.code(cx)? else {
            return Ok(None);
        };
        if self.layout(cx)?.has_enum() {
            return Err(refused(format!(
                "cannot remove contract `{name}`: it declares an enum"
            )));
        }
        self.instance().discard(cx)?;
        self.set_layout(cx, None)?;
        storage::set_code(cx, address, name, None)?;
        cx.host.contract_changed(address, name, None);
        cx.accounts.removed_contracts.push((address, name.into()));
        self.emit(cx, TypeId::CONTRACT_REMOVED, &code)?;
        Ok(Some(code))
    }

    fn emit(self, cx: &mut Context<'_>, event: TypeId, code: &[u8]) -> Result<(), Abort> {
        let hash = arguments::digest_array(cx, &algorithms::sha3_256(code))?;
        ops::emit(
            cx,
            event,
            [Value::address(self.address), hash, Value::string(self.name)],
        )
    }

    /// The `DeployedContract`.
    fn to_value(self, cx: &mut Context<'_>, code: &[u8]) -> Result<Value, Abort> {
        let code = arguments::byte_array(cx, code)?;
        let fields = [Value::address(self.address), Value::string(self.name), code];
        Ok(structure(TypeId::DEPLOYED_CONTRACT, fields))
    }

    /// The declaration of the contract as this execution sees it.
    fn root<'w>(self, cx: &mut Context<'w>) -> Result<Option<&'w Nominal>, Abort> {
        if self.code(cx)?.is_none() {
            return Ok(None);
        }
        let module = cx.host.find_module(&Location::Address {
            address: self.address,
            name: self.name.into(),
        })?;
        Ok(module.and_then(|module| root_of(cx, module, self.name)))
    }
}

fn root_of<'w>(cx: &Context<'w>, module: ModuleId, name: &str) -> Option<&'w Nominal> {
    let types = cx.types();
    let declared = cx.world.module(module).types.iter();
    declared
        .map(|&id| types.nominal(id))
        .find(|nominal| nominal.qualified_name() == name)
}

fn sole_contract<'p>(program: &'p Program<'p>) -> Result<&'p CompositeDeclaration<'p>, Abort> {
    let mut contracts = program
        .declarations()
        .filter_map(|declaration| match declaration {
            Declaration::Composite(composite) => Some(&**composite),
            _ => None,
        });
    match (contracts.next(), contracts.next()) {
        (Some(contract), None) if contract.kind == CompositeKind::Contract => Ok(contract),
        _ => Err(refused(
            "invalid contract: the code must declare exactly one contract or contract interface",
        )),
    }
}

/// The names in the contract's `#removedType(Name)` pragmas.
fn removed_types(contract: &CompositeDeclaration<'_>) -> Result<Vec<String>, Abort> {
    let mut names = Vec::new();
    for member in contract.members {
        if let Declaration::Pragma(pragma) = member
            && let ExpressionKind::Invocation(call) = &pragma.expression.kind
            && matches!(call.callee.kind, ExpressionKind::Identifier("removedType"))
        {
            match call.arguments {
                [only] if let ExpressionKind::Identifier(name) = only.value.kind => {
                    names.push(name.into())
                }
                _ => {
                    return Err(refused(
                        "invalid `#removedType` pragma: it takes one type name",
                    ));
                }
            }
        }
    }
    Ok(names)
}

fn parameter_types<'w>(cx: &Context<'w>, function: FuncId) -> &'w [TypeId] {
    let ty = cx.types().as_function(cx.world.function(function).ty);
    ty.map_or(&[], |function| &function.parameters)
}

/// The first initializer that the arguments fit. No checker has seen this call, and compiled code
/// trusts its parameters' types.
fn choose_initializer(
    cx: &mut Context<'_>,
    initializers: &[FuncId],
    arguments: &[Value],
) -> Result<FuncId, Abort> {
    let mut first_problem = None;
    for &initializer in initializers {
        match mismatch(cx, parameter_types(cx, initializer), arguments)? {
            None => return Ok(initializer),
            Some(problem) => first_problem = first_problem.or(Some(problem)),
        }
    }
    Err(refused(required(first_problem, "an initializer")?))
}

fn mismatch(
    cx: &mut Context<'_>,
    parameters: &[TypeId],
    arguments: &[Value],
) -> Result<Option<String>, Abort> {
    if parameters.len() != arguments.len() {
        let (expected, found) = (parameters.len(), arguments.len());
        let how = if found < expected { "few" } else { "many" };
        return Ok(Some(format!(
            "invalid argument count, too {how} arguments: expected {expected}, got {found}"
        )));
    }
    for (index, (argument, &ty)) in arguments.iter().zip(parameters).enumerate() {
        // The value's own type must fit: a cast would follow a reference to what it hides.
        let own = match argument.as_reference() {
            Some(reference) => reference.ty(),
            None => ops::type_of(cx, argument)?,
        };
        if !(cx.types().is_subtype(own, ty) && ops::is_instance(cx, argument, ty)?) {
            let (expected, found) = (cx.types().display(ty), cx.types().display(own));
            return Ok(Some(format!(
                "invalid argument at index {index}: expected type `{expected}`, got `{found}`"
            )));
        }
    }
    Ok(None)
}

fn source_text(code: &[u8]) -> Result<&str, Abort> {
    str::from_utf8(code).map_err(|_| refused("invalid contract: the code is not UTF-8"))
}

fn change(
    cx: &mut Context<'_>,
    call: Arguments<'_>,
    deployment: Deployment,
) -> Result<Value, Abort> {
    let (contract, code) = (Contract::named_by(call)?, call.bytes(cx, 2)?);
    deploy(
        cx,
        contract.address,
        contract.name,
        source_text(&code)?,
        deployment,
    )?;
    contract.to_value(cx, &code)
}

pub(super) fn add(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    change(cx, call, Deployment::Add(call.rest(3)))
}

pub(super) fn update(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    change(cx, call, Deployment::Update)
}

/// An update is refused before it writes anything, so there is nothing to undo.
pub(super) fn try_update(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let deployed = match update(cx, call) {
        Ok(deployed) => Some(deployed),
        Err(abort) if matches!(abort.code(), REFUSED | INVALID_UPDATE | INVALID_CONTRACT) => None,
        Err(abort) => return Err(abort),
    };
    Ok(structure(
        TypeId::DEPLOYMENT_RESULT,
        [Value::optional(deployed)],
    ))
}

pub(super) fn remove(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let contract = Contract::named_by(call)?;
    let removed = contract
        .remove(cx)?
        .map(|code| contract.to_value(cx, &code));
    removed.transpose().map(Value::optional)
}

pub(super) fn get(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let contract = Contract::named_by(call)?;
    let found = contract.code(cx)?.map(|code| contract.to_value(cx, &code));
    found.transpose().map(Value::optional)
}

pub(super) fn names(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let names = records::names(cx, call.address(0)?, Space::Code)?;
    let names = names.iter().map(|name| Value::string(name)).collect();
    arguments::array(cx, cx.types().array(TypeId::STRING), names)
}

pub(super) fn borrow(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let ty = call.type_argument()?;
    let TypeKind::Reference {
        authorization,
        target,
    } = cx.types().kind(ty)
    else {
        return Ok(Value::NIL);
    };
    if *authorization != Authorization::Unauthorized {
        let message = "cannot borrow a reference with an authorization";
        return Err(Abort::new("invalid-borrow-type", message));
    }
    let root = Contract::named_by(call)?.root(cx)?;
    let root = root.filter(|root| cx.types().is_subtype(root.ty, *target));
    match root.and_then(|root| cx.world.class(root.ty)?.global) {
        Some(global) => some(Value::reference(ty, ops::global(cx, global)?)),
        None => Ok(Value::NIL),
    }
}

pub(super) fn public_types(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let name = call.composite(0)?.field(1);
    let contract = Contract {
        address: call.address(0)?,
        name: required(name.as_str(), "a name")?,
    };
    let nested = contract.root(cx)?.map_or(&[][..], Nominal::nested).iter();
    let types = nested.map(|&id| Value::meta_type(cx.types().nominal(id).ty));
    let types = types.collect();
    arguments::array(cx, call.result(), types)
}

pub(super) fn set_code(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let code = call.bytes(cx, 1)?;
    replace_code(cx, call.address(0)?, &code, call.rest(2))?;
    Ok(Value::VOID)
}

/// Classic's `setCode`: adds or updates the contract that `code` declares, and for empty code
/// removes all contracts of the account.
pub(super) fn replace_code(
    cx: &mut Context<'_>,
    address: u64,
    code: &[u8],
    arguments: Vec<Value>,
) -> Result<(), Abort> {
    let needs_no_arguments = |what| match arguments.is_empty() {
        true => Ok(()),
        false => Err(refused(format!(
            "{what} runs no initializer, so it takes no arguments"
        ))),
    };
    if code.is_empty() {
        needs_no_arguments("empty code")?;
        for name in &records::names(cx, address, Space::Code)? {
            Contract { address, name }.remove(cx)?;
        }
        return Ok(());
    }
    cx.charge(meter::elements(code.len()))?;
    let code = source_text(code)?;
    let arena = Arena::new();
    let parsed = mosso_syntax::parse(&arena, code, ParseOptions::new(cx.edition()));
    // With a syntax error the name does not matter: the host reports the error.
    let name = match sole_contract(&parsed.program) {
        Ok(declaration) => declaration.name.name,
        Err(abort) if parsed.diagnostics.is_empty() => return Err(abort),
        Err(_) => "Unnamed",
    };
    if (Contract { address, name }).code(cx)?.is_none() {
        return deploy(cx, address, name, code, Deployment::Add(arguments));
    }
    needs_no_arguments("an update")?;
    deploy(cx, address, name, code, Deployment::Update)
}
