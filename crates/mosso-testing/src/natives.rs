//! The `native` functions of `Test` and `BlockchainHelpers`.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mosso::internals::{Live, LiveNatives, abort_with};
use mosso::{Address, Diagnostic};
use mosso_runtime::library::Call;
use mosso_runtime::{Abort, Context, Value, format, ops};
use mosso_types::TypeId;

use crate::chain::{Chain, Transaction};
use crate::sources::Sources;
use crate::standard::PUBLIC_KEY;

type Called = Result<Value, Abort>;

/// The chain, which test code reaches both directly and through `Test`.
#[derive(Clone)]
pub(crate) struct SharedChain(pub(crate) Arc<Mutex<Chain>>);

impl SharedChain {
    /// The guard must be gone before test code runs or its values are touched, as they read the
    /// ledger.
    pub(crate) fn lock(&self) -> MutexGuard<'_, Chain> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct TestNatives {
    pub(crate) chain: SharedChain,
    pub(crate) sources: Arc<Sources>,
    pub(crate) compute_limit: u64,
}

impl LiveNatives for TestNatives {
    fn call(&self, live: &mut Live<'_, '_>, name: &str, call: &Call<'_>) -> Called {
        let text = |index: usize| call.text(index).map(|text| text.as_str());
        let cx = &mut *live.cx;
        match name {
            "describe" => Ok(Value::string(&format::display(cx, call.value(0)?)?)),
            "areEqual" => ops::equal(cx, call.value(0)?, call.value(1)?).map(Value::bool),
            "isLess" => is_less(cx, call.value(0)?, call.value(1)?),
            "elementCount" => element_count(cx, call.value(0)?),
            "hasElement" => has_element(cx, call.value(0)?, call.value(1)?),
            "includes" => Ok(Value::bool(text(0)?.contains(text(1)?))),
            "satisfies" => satisfies(cx, call.value(0)?, call.value(1)?),
            "attempt" => self.attempt(cx, call.value(0)?),
            "readFile" => {
                let file = self.sources.read_for_test(text(0)?).map_err(abort_with)?;
                Ok(ops::string(cx.edition(), file.text()))
            }
            "logs" => self.logs(live, call.result),
            "lastError" => {
                let text = self
                    .chain
                    .lock()
                    .last_error
                    .as_ref()
                    .map(|error| error.text.clone());
                live.import(&text.into(), call.result)
            }
            "publicKeyOf" => {
                let address = Address(call.value(0)?.payload());
                self.read(live, |chain| chain.require_account(address))?;
                Ok(Value::string(PUBLIC_KEY))
            }
            "getCurrentBlockHeight" => {
                let height = self.read(live, |chain| Ok(chain.state.height()))?;
                live.import(&height.into(), call.result)
            }
            "events" => self.events(live, None),
            "eventsOfType" => self.events(live, Some(call.meta_type(0)?)),
            "runScript" => {
                let (code, arguments) = (text(0)?, arguments(live, call.value(1)?)?);
                match self.read(live, |chain| chain.run_script(code, arguments))? {
                    (script, Some(result)) => live.import_result(&script, &result, call.result),
                    (_, None) => Ok(Value::NIL),
                }
            }
            "runNext" => {
                let computation = self.write(live, Chain::run_next)?;
                live.import(&computation.into(), call.result)
            }
            "openAccount" => Ok(Value::address(self.write(live, Chain::open_account)?.0)),
            _ => self.command(live, name, call).map(|()| Value::VOID),
        }
    }
}

impl TestNatives {
    /// The functions that return nothing.
    fn command(&self, live: &mut Live<'_, '_>, name: &str, call: &Call<'_>) -> Result<(), Abort> {
        let text = |index: usize| call.text(index).map(|text| text.as_str());
        match name {
            "enqueue" => {
                let addresses = |index: usize| {
                    let addresses = call.array(index)?.iter();
                    Ok::<_, Abort>(
                        addresses
                            .map(|address| Address(address.payload()))
                            .collect(),
                    )
                };
                let transaction = Transaction {
                    code: text(0)?.to_owned(),
                    authorizers: addresses(1)?,
                    signers: addresses(2)?,
                    arguments: arguments(live, call.value(3)?)?,
                };
                self.read(live, |chain| {
                    chain.enqueue(transaction);
                    Ok(())
                })
            }
            "deploy" => {
                let (name, path, arguments) =
                    (text(0)?, text(1)?, arguments(live, call.value(2)?)?);
                self.write(live, |chain| chain.deploy(name, path, arguments))
            }
            "commitBlock" => self.read(live, Chain::commit_block),
            "moveTime" => {
                let delta = call.value(0)?.payload().cast_signed();
                self.read(live, |chain| chain.move_time(delta))
            }
            "reset" => {
                let height = call.value(0)?.payload();
                self.write(live, |chain| chain.reset(height))
            }
            "createSnapshot" => {
                let name = text(0)?;
                self.read(live, |chain| {
                    chain.create_snapshot(name);
                    Ok(())
                })
            }
            "loadSnapshot" => {
                let name = text(0)?;
                self.write(live, |chain| chain.load_snapshot(name))
            }
            _ => Err(Abort::internal(format_args!(
                "there is no native function `{name}`"
            ))),
        }
    }

    /// Does something that leaves the stored values alone, once the chain has all that test code
    /// has changed.
    fn read<T>(
        &self,
        live: &mut Live<'_, '_>,
        action: impl FnOnce(&mut Chain) -> Result<T, Diagnostic>,
    ) -> Result<T, Abort> {
        live.publish()?;
        let result = action(&mut self.chain.lock());
        // Even a script may have brought a standard contract with it.
        live.relink()?;
        result.map_err(abort_with)
    }

    fn write<T>(
        &self,
        live: &mut Live<'_, '_>,
        action: impl FnOnce(&mut Chain) -> Result<T, Diagnostic>,
    ) -> Result<T, Abort> {
        live.publish()?;
        live.detach()?;
        let result = action(&mut self.chain.lock());
        live.relink()?;
        result.map_err(abort_with)
    }

    fn events(&self, live: &mut Live<'_, '_>, ty: Option<TypeId>) -> Called {
        let types = live.cx.types();
        let wanted = ty.map(|ty| types.identifier(ty));
        let events: Vec<mosso::Value> = self.read(live, |chain| {
            let events = chain.state.events();
            let events =
                events.filter(|event| wanted.as_ref().is_none_or(|id| event.type_id() == id));
            Ok(events.cloned().map(Into::into).collect())
        })?;
        live.import(&events.into(), types.array(TypeId::ANY_STRUCT))
    }

    /// A logged string comes back without its quotes.
    fn logs(&self, live: &mut Live<'_, '_>, ty: TypeId) -> Called {
        let unquote = |log: &String| {
            let inside = log
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            inside.unwrap_or(log).to_owned()
        };
        let logs: Vec<String> = self.chain.lock().logs.iter().map(unquote).collect();
        live.import(&logs.into(), ty)
    }

    fn attempt(&self, cx: &mut Context<'_>, function: &Value) -> Called {
        let limit = Some(self.compute_limit);
        match cx.isolate(limit, |cx| ops::call_function(cx, function, &mut [])) {
            Ok(_) => Ok(Value::NIL),
            // These say that Mosso or the project is at fault, not the function.
            Err(abort) if matches!(abort.code(), "internal" | "test-environment") => Err(abort),
            Err(abort) => Ok(Value::optional(Some(ops::string(
                cx.edition(),
                abort.message(),
            )))),
        }
    }
}

fn arguments(live: &mut Live<'_, '_>, array: &Value) -> Result<Vec<mosso::Value>, Abort> {
    match live.export(array)? {
        mosso::Value::Array(arguments) => Ok(arguments),
        _ => Err(Abort::internal("arguments are not an array")),
    }
}

fn misused(cx: &mut Context<'_>, expected: &str, value: &Value) -> Abort {
    match ops::type_of(cx, value) {
        Ok(ty) => Abort::new(
            "matcher",
            format!("expected {expected}, got `{}`", cx.types().display(ty)),
        ),
        Err(abort) => abort,
    }
}

fn is_less(cx: &mut Context<'_>, left: &Value, right: &Value) -> Called {
    let (ours, theirs) = (ops::type_of(cx, left)?, ops::type_of(cx, right)?);
    if ours != theirs {
        let (ours, theirs) = (cx.types().display(ours), cx.types().display(theirs));
        return Err(Abort::new(
            "matcher",
            format!("cannot compare `{ours}` and `{theirs}`"),
        ));
    }
    Ok(Value::bool(
        ops::compare(cx, left, right)? == Ordering::Less,
    ))
}

/// What a reference points to, or else the value itself.
fn target(cx: &mut Context<'_>, value: &Value) -> Called {
    match value.as_reference() {
        Some(_) => ops::dereference(cx, &value.clone().with_wraps(0)),
        None => Ok(value.clone()),
    }
}

fn element_count(cx: &mut Context<'_>, container: &Value) -> Called {
    match target(cx, container)?.as_collection() {
        Some(collection) => Ok(Value::count(collection.total_len())),
        None => Err(misused(cx, "Array or Dictionary argument", container)),
    }
}

fn has_element(cx: &mut Context<'_>, container: &Value, wanted: &Value) -> Called {
    let target = target(cx, container)?;
    let Some(collection) = target.as_collection() else {
        return Err(misused(cx, "Array or Dictionary argument", container));
    };
    ops::load(cx, collection)?;
    let elements = target.as_array().into_iter().flat_map(|array| array.iter());
    let entries = target
        .as_dictionary()
        .into_iter()
        .flat_map(|dictionary| dictionary.iter());
    for candidate in elements.chain(entries.map(|(key, _)| key)) {
        if ops::equal(cx, &candidate, wanted)? {
            return Ok(Value::bool(true));
        }
    }
    Ok(Value::bool(false))
}

fn satisfies(cx: &mut Context<'_>, value: &Value, predicate: &Value) -> Called {
    let function = predicate
        .as_closure()
        .and_then(|closure| cx.types().as_function(closure.ty()));
    let Some(&[parameter]) = function.map(|function| &*function.parameters) else {
        return Err(Abort::internal("a predicate takes one argument"));
    };
    let ty = ops::type_of(cx, value)?;
    if !cx.types().is_subtype(ty, parameter) {
        let expected = format!("a value of type `{}`", cx.types().display(parameter));
        return Err(misused(cx, &expected, value));
    }
    ops::call_function(cx, predicate, &mut [value.clone()])
}
