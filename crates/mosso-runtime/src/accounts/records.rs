//! Metered access to the slots of accounts, and the small records kept in them.
//!
//! Links, controllers, keys and inbox entries are stored as arrays of type `[AnyStruct]`. The
//! order of their elements is part of the ledger's format.

use mosso_types::TypeId;

use super::arguments::Path;
use crate::storage::{self, Slot, Space};
use crate::value::Shape;
use crate::{Abort, Context, Value, meter, ops};

const READ_PRICE: u64 = 10;
pub(super) const WRITE_PRICE: u64 = 20;

/// The place of one value in an account.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) address: u64,
    pub(super) space: Space,
    pub(super) name: &'a [u8],
}

pub(super) fn damaged(what: &str) -> Abort {
    storage::malformed(format_args!("{what} is malformed"))
}

impl<'a> Place<'a> {
    pub(super) fn new(address: u64, space: Space, name: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            address,
            space,
            name: name.as_ref(),
        }
    }

    pub(super) fn at(address: u64, (domain, identifier): Path<'a>) -> Self {
        Self::new(address, Space::of_domain(domain), identifier)
    }

    fn slot(self, cx: &mut Context<'_>, price: u64) -> Result<Slot<'a>, Abort> {
        cx.charge(price + meter::bytes(self.name.len()))?;
        Ok(Slot::new(self.address, self.space, self.name))
    }

    pub(super) fn is_taken(self, cx: &mut Context<'_>) -> Result<bool, Abort> {
        let slot = self.slot(cx, READ_PRICE)?;
        storage::contains(cx, slot)
    }

    /// The stored value itself, not a copy.
    pub(super) fn get(self, cx: &mut Context<'_>) -> Result<Option<Value>, Abort> {
        let slot = self.slot(cx, READ_PRICE)?;
        storage::get(cx, slot)
    }

    /// Returns what was there.
    pub(super) fn replace(
        self,
        cx: &mut Context<'_>,
        value: Option<Value>,
    ) -> Result<Option<Value>, Abort> {
        let slot = self.slot(cx, WRITE_PRICE)?;
        cx.accounts.writes += 1;
        storage::replace(cx, slot, value)
    }

    /// Empties the place without reading its value, whose types may be gone.
    pub(super) fn discard(self, cx: &mut Context<'_>) -> Result<(), Abort> {
        let slot = self.slot(cx, WRITE_PRICE)?;
        cx.accounts.writes += 1;
        storage::discard(cx, slot)
    }

    /// A reference of type `ty` to whatever the place holds when it is used.
    pub(super) fn reference(self, cx: &mut Context<'_>, ty: TypeId) -> Result<Value, Abort> {
        let slot = self.slot(cx, 0)?;
        storage::reference(cx, slot, ty)
    }

    pub(super) fn record<const N: usize>(
        self,
        cx: &mut Context<'_>,
    ) -> Result<Option<[Value; N]>, Abort> {
        let Some(value) = self.get(cx)? else {
            return Ok(None);
        };
        let record = value.as_array().filter(|array| array.total_len() == N);
        let record = record.ok_or_else(|| damaged("a record of an account"))?;
        ops::load(cx, *record)?;
        let field = |index| record.get(index).unwrap_or(Value::NIL);
        Ok(Some(std::array::from_fn(field)))
    }

    pub(super) fn set_record<const N: usize>(
        self,
        cx: &mut Context<'_>,
        fields: [Value; N],
    ) -> Result<(), Abort> {
        let shape = Shape::of(cx.types(), cx.types().array(TypeId::ANY_STRUCT));
        self.replace(cx, Some(Value::array_of(shape, fields)?))?;
        Ok(())
    }

    /// The number in the place, which is zero while it is empty.
    pub(super) fn counter(self, cx: &mut Context<'_>) -> Result<u64, Abort> {
        self.get(cx)?.as_ref().map_or(Ok(0), stored_number)
    }

    /// Adds one to the counter and returns its new value.
    pub(super) fn increment(self, cx: &mut Context<'_>) -> Result<u64, Abort> {
        let next = self.counter(cx)?.checked_add(1);
        let next = next.ok_or_else(|| damaged("a counter"))?;
        self.replace(cx, Some(Value::uint64(next)))?;
        Ok(next)
    }
}

pub(super) fn stored_number(value: &Value) -> Result<u64, Abort> {
    let number = value.to_i128().and_then(|number| number.try_into().ok());
    number.ok_or_else(|| damaged("a number of an account"))
}

/// The names in one space of an account, sorted.
pub(super) fn names(
    cx: &mut Context<'_>,
    address: u64,
    space: Space,
) -> Result<Vec<String>, Abort> {
    let names = storage::names(cx, address, space)?;
    let size: usize = names.iter().map(|name| name.len()).sum();
    cx.charge(READ_PRICE + meter::elements(names.len()) + meter::bytes(size))?;
    let text = |name: Box<[u8]>| String::from_utf8(name.into()).map_err(|_| damaged("a name"));
    names.into_iter().map(text).collect()
}
