//! The code of contracts, where each name is deployed, and a fingerprint of all code.

use mosso_check::GlobalId;
use sha2::{Digest, Sha256};

use super::bytes::{Reader, malformed};
use super::chain::Chain;
use super::encode::not_storable;
use super::format::{Body, tag};
use super::keys::{self, Slot, Space};
use super::{Records, schema, slots};
use crate::value::Value;
use crate::{Abort, Context, Fault};

/// The source of a contract, with this execution's changes.
pub fn code(cx: &mut Context<'_>, address: u64, name: &str) -> Result<Option<Vec<u8>>, Abort> {
    let code = slots::get(cx, code_slot(address, name))?;
    let bytes = code.map(|code| code.as_str().map(Vec::from).ok_or_else(not_text));
    bytes.transpose()
}

/// The source of a contract, for the ledger as it stands.
pub fn stored_code(
    records: &dyn Records,
    address: u64,
    name: &str,
) -> Result<Option<String>, Abort> {
    let Some(record) = records.read_record(&code_slot(address, name).key())? else {
        return Ok(None);
    };
    let mut reader = Body::open(&record)?.reader;
    if reader.byte()? != tag::STRING {
        return Err(not_text());
    }
    let code = reader.text()?;
    reader.finish()?;
    Ok(Some(code.into()))
}

/// Sets or removes the source of a contract. Its instance has a slot of its own.
pub fn set_code(
    cx: &mut Context<'_>,
    address: u64,
    name: &str,
    code: Option<&[u8]>,
) -> Result<(), Abort> {
    let text = code.map(str::from_utf8).transpose();
    let text = text.map_err(|_| not_storable("code that is not UTF-8"))?;
    slots::replace(cx, code_slot(address, name), text.map(Value::string))?;

    let previous = match cx.storage.fingerprint {
        Some(fingerprint) => fingerprint,
        None => code_fingerprint(cx.host)?,
    };
    let hash = Sha256::new()
        .chain_update(previous)
        .chain_update(address.to_be_bytes())
        .chain_update(Sha256::digest(name))
        .chain_update(code.unwrap_or_default())
        .finalize();
    cx.storage.fingerprint = Some(std::array::from_fn(|index| hash[index]));
    cx.storage.code_epoch = schema::private_epoch();
    Ok(())
}

/// A hash of the ledger's history of code. Ledgers with the same one have the same contracts.
pub fn code_fingerprint(records: &dyn Records) -> Result<[u8; 16], Abort> {
    match records.read_record(keys::CODE_FINGERPRINT)? {
        Some(record) => Reader::new(&record).array(),
        None => Ok([0; 16]),
    }
}

/// The accounts that have a contract of this name, oldest deployment first.
pub fn contract_addresses(records: &dyn Records, name: &str) -> Result<Vec<u64>, Abort> {
    let deployments = Chain::new(keys::deployments(name.as_bytes()));
    let addresses = deployments
        .iter(records)
        .map(|entry| Reader::new(&entry?.0).array());
    addresses
        .map(|address| address.map(u64::from_be_bytes))
        .collect()
}

/// The instance of a deployed contract. Any other contract is initialized on its first use.
pub(crate) fn load_contract(cx: &mut Context<'_>, id: GlobalId) -> Result<Value, Abort> {
    let global = cx.world.global(id);
    let location = &cx.world.module(global.module).location;
    let Some(address) = location.address() else {
        let class = cx.world.class(global.ty);
        let mut initializers = class.iter().flat_map(|class| &class.initializers);
        let plain = initializers.find(|&&id| cx.world.function(id).parameters.is_empty());
        return cx.call(*plain.ok_or(Fault::Uninitialized)?, &mut []);
    };
    let name = &*global.name;
    match slots::get(cx, Slot::new(address, Space::Contract, name.as_bytes()))? {
        Some(instance)
            if schema::stored_type(&instance) == Some(global.ty) && instance.wraps() == 0 =>
        {
            Ok(instance)
        }
        _ => Err(Abort::new(
            "missing-contract",
            format!("failed to load contract: {location}"),
        )),
    }
}

fn code_slot(address: u64, name: &str) -> Slot<'_> {
    Slot::new(address, Space::Code, name.as_bytes())
}

fn not_text() -> Abort {
    malformed("a contract's code is not text")
}
