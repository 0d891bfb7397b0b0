//! A ledger in a map, and executions on it that run no Cadence code.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use mosso_check::{FuncId, ModuleId, World};
use mosso_runtime::accounts::BlockInfo;
use mosso_runtime::library::{self, Call};
use mosso_runtime::storage::{self, Records, Slot, Space};
use mosso_runtime::{Abort, Context, Executor, Host, Limits, Value};
use mosso_syntax::Edition;
use mosso_types::{Builtin, Location, TypeId};

static WORLD: LazyLock<World> = LazyLock::new(|| World::new(Edition::V1));

#[derive(Clone, Default)]
pub struct Bench {
    pub records: BTreeMap<Vec<u8>, Vec<u8>>,
    reads: Cell<usize>,
}

/// How many records a transaction read and changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub reads: usize,
    pub writes: usize,
}

impl Bench {
    pub fn try_transact(
        &mut self,
        work: impl FnOnce(&mut Context<'_>) -> Result<(), Abort> + Send,
    ) -> Result<Cost, Abort> {
        self.reads.set(0);
        let writes = Context::execute(&WORLD, self, &NoCode, Limits::default(), |cx| {
            work(cx)?;
            let writes = storage::commit(cx)?;
            assert_eq!(cx.release_and_count_live(), 0);
            Ok::<_, Abort>(writes)
        })?;
        for (key, value) in writes.iter() {
            match value {
                Some(value) => self.records.insert(key.into(), value.into()),
                None => self.records.remove(key),
            };
        }
        Ok(Cost {
            reads: self.reads.get(),
            writes: writes.iter().len(),
        })
    }

    pub fn transact(
        &mut self,
        work: impl FnOnce(&mut Context<'_>) -> Result<(), Abort> + Send,
    ) -> Cost {
        self.try_transact(work).unwrap()
    }
}

pub fn slot(address: u64) -> Slot<'static> {
    Slot::new(address, Space::Storage, b"value")
}

pub fn stored(cx: &mut Context<'_>, address: u64) -> Result<Value, Abort> {
    Ok(storage::get(cx, slot(address))?.unwrap_or(Value::NIL))
}

pub fn store(cx: &mut Context<'_>, address: u64, value: Option<Value>) -> Result<(), Abort> {
    storage::replace(cx, slot(address), value).map(drop)
}

pub fn remove_first(cx: &mut Context<'_>, array: &Value) -> Result<Value, Abort> {
    let call = Call {
        arguments: std::slice::from_ref(array),
        type_argument: None,
        result: TypeId::ANY_STRUCT,
    };
    library::call(cx, Builtin::ArrayRemoveFirst, &call)
}

impl Records for Bench {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort> {
        self.reads.set(self.reads.get() + 1);
        Ok(self.records.get(key).map(Cow::from))
    }
}

impl Host for Bench {
    fn find_module(&mut self, _: &Location) -> Result<Option<ModuleId>, Abort> {
        Ok(None)
    }

    fn code_epoch(&self) -> u64 {
        1
    }

    fn check_contract(&mut self, _: u64, _: &str, _: &str) -> Result<ModuleId, Abort> {
        Err(Abort::internal("there are no contracts"))
    }

    fn contract_changed(&mut self, _: u64, _: &str, _: Option<ModuleId>) {}

    fn block(&self, _: Option<u64>) -> Option<BlockInfo> {
        None
    }

    fn random_seed(&self) -> [u8; 32] {
        [0; 32]
    }

    fn log(&mut self, line: String) {
        panic!("nothing logs, but got {line}");
    }
}

struct NoCode;

impl Executor for NoCode {
    fn call(&self, _: &mut Context<'_>, _: FuncId, _: &mut [Value]) -> Result<Value, Abort> {
        Err(Abort::internal("there are no functions"))
    }
}
