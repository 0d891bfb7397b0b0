//! The keys of an account. Mosso keeps them for programs to read; it checks no signer against them.
//!
//! A key is the record `[bytes, signature algorithm, hash algorithm, weight, is revoked]` under
//! its index, with each algorithm as the index of its case.

use mosso_types::TypeId;

use super::algorithms::{HashAlgorithm, SignatureAlgorithm};
use super::arguments::{self, Arguments};
use super::records::{Place, damaged, stored_number};
use super::{crypto, rlp, structure};
use crate::storage::Space;
use crate::{Abort, Context, Value, ops};

/// The weight 1.0 in the units of `UFix64`.
const UNIT_WEIGHT: u64 = 100_000_000;
/// The weight that lets one key sign alone.
const FULL_WEIGHT: u64 = 1_000 * UNIT_WEIGHT;

struct Key {
    bytes: Vec<u8>,
    signature: SignatureAlgorithm,
    hash: HashAlgorithm,
    weight: u64,
    is_revoked: bool,
}

fn counter(address: u64) -> Place<'static> {
    Place::new(address, Space::Counter, "keys")
}

impl Key {
    fn find(cx: &mut Context<'_>, address: u64, index: u64) -> Result<Option<Key>, Abort> {
        let name = index.to_be_bytes();
        let record = Place::new(address, Space::Key, &name).record(cx)?;
        let Some([bytes, signature, hash, weight, is_revoked]) = record else {
            return Ok(None);
        };
        let signature = signature
            .to_index()
            .and_then(|case| SignatureAlgorithm::ALL.get(case));
        let hash = hash
            .to_index()
            .and_then(|case| HashAlgorithm::ALL.get(case));
        let (Some(_), Some(&signature), Some(&hash), Some(is_revoked)) =
            (bytes.as_array(), signature, hash, is_revoked.as_bool())
        else {
            return Err(damaged("a key"));
        };
        Ok(Some(Key {
            bytes: arguments::bytes(cx, &bytes)?,
            signature,
            hash,
            weight: stored_number(&weight)?,
            is_revoked,
        }))
    }

    /// Reads Flow's encoding of an account key: the RLP list of its bytes, the codes of its two
    /// algorithms, and its whole weight.
    fn decode(encoded: &[u8]) -> Option<Key> {
        let items = rlp::decode_list(encoded).ok()?.into_iter();
        let items: Vec<_> = items
            .map(rlp::decode_string)
            .collect::<Result<_, _>>()
            .ok()?;
        let [bytes, signature, hash, weight @ ([] | [_] | [_, _])] = items[..] else {
            return None;
        };
        Some(Key {
            bytes: bytes.to_vec(),
            signature: match signature {
                [2] => SignatureAlgorithm::P256,
                [3] => SignatureAlgorithm::Secp256k1,
                _ => return None,
            },
            hash: match hash {
                [1] => HashAlgorithm::Sha2_256,
                [3] => HashAlgorithm::Sha3_256,
                _ => return None,
            },
            weight: weight.iter().fold(0, |n, &byte| n << 8 | u64::from(byte)) * UNIT_WEIGHT,
            is_revoked: false,
        })
    }

    fn store(&self, cx: &mut Context<'_>, address: u64, index: u64) -> Result<(), Abort> {
        let fields = [
            arguments::byte_array(cx, &self.bytes)?,
            Value::uint8(self.signature as u8),
            Value::uint8(self.hash as u8),
            Value::ufix64(self.weight),
            Value::bool(self.is_revoked),
        ];
        Place::new(address, Space::Key, &index.to_be_bytes()).set_record(cx, fields)
    }

    /// The fields of the `AccountKey`.
    fn fields(&self, cx: &mut Context<'_>, index: u64) -> Result<[Value; 5], Abort> {
        Ok([
            Value::count(index as usize),
            crypto::unchecked_public_key(cx, &self.bytes, self.signature)?,
            Value::enum_case(TypeId::HASH_ALGORITHM, self.hash as u64),
            Value::ufix64(self.weight),
            Value::bool(self.is_revoked),
        ])
    }

    fn to_value(&self, cx: &mut Context<'_>, index: u64) -> Result<Value, Abort> {
        Ok(structure(TypeId::ACCOUNT_KEY, self.fields(cx, index)?))
    }

    /// Gives the key the account's next index, which it returns.
    fn append(&self, cx: &mut Context<'_>, address: u64) -> Result<u64, Abort> {
        let index = counter(address).increment(cx)? - 1;
        self.store(cx, address, index)?;
        let mut fields = vec![Value::address(address)];
        if cx.edition().has_links() {
            fields.push(arguments::byte_array(cx, &self.bytes)?);
        } else {
            let [index, key, hash, weight, _] = self.fields(cx, index)?;
            fields.extend([key, weight, hash, index]);
        }
        ops::emit(cx, TypeId::KEY_ADDED, fields)?;
        Ok(index)
    }
}

pub(super) fn add(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (bytes, signature) = crypto::public_key_parts(cx, call.value(1)?)?;
    let key = Key {
        bytes,
        signature,
        hash: crypto::hash_algorithm(call.value(2)?)?,
        weight: stored_number(call.value(3)?)?,
        is_revoked: false,
    };
    let index = key.append(cx, call.address(0)?)?;
    key.to_value(cx, index)
}

/// Classic's `addPublicKey`.
pub(super) fn add_encoded(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let bytes = call.bytes(cx, 1)?;
    add_bytes(cx, call.address(0)?, &bytes)?;
    Ok(Value::VOID)
}

/// Adds an encoded account key. Other bytes are taken for a bare key with Flow's usual settings.
pub(super) fn add_bytes(cx: &mut Context<'_>, address: u64, bytes: &[u8]) -> Result<(), Abort> {
    let key = Key::decode(bytes).unwrap_or_else(|| Key {
        bytes: bytes.to_vec(),
        signature: SignatureAlgorithm::P256,
        hash: HashAlgorithm::Sha3_256,
        weight: FULL_WEIGHT,
        is_revoked: false,
    });
    key.append(cx, address).map(drop)
}

/// The key at the index that the call gives.
fn chosen(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Option<(u64, Key)>, Abort> {
    let Some(index) = call.value(1)?.to_index().map(|index| index as u64) else {
        return Ok(None);
    };
    Ok(Key::find(cx, call.address(0)?, index)?.map(|key| (index, key)))
}

pub(super) fn get(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let key = chosen(cx, call)?.map(|(index, key)| key.to_value(cx, index));
    key.transpose().map(Value::optional)
}

pub(super) fn revoke(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let Some((index, mut key)) = chosen(cx, call)? else {
        return Ok(Value::NIL);
    };
    let address = call.address(0)?;
    key.is_revoked = true;
    key.store(cx, address, index)?;
    let which = if cx.edition().has_links() {
        arguments::byte_array(cx, &key.bytes)?
    } else {
        call.value(1)?.clone()
    };
    ops::emit(cx, TypeId::KEY_REMOVED, [Value::address(address), which])?;
    arguments::some(key.to_value(cx, index)?)
}

/// Classic's `removePublicKey`, which has no result to tell of a wrong index.
pub(super) fn remove(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    if revoke(cx, call)?.is_nil() {
        let message = "cannot remove public key: the account has no key at this index";
        return Err(Abort::new("missing-key", message));
    }
    Ok(Value::VOID)
}

pub(super) fn count(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    counter(call.address(0)?).counter(cx).map(Value::uint64)
}

pub(super) fn for_each(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let address = call.address(0)?;
    for index in 0..counter(address).counter(cx)? {
        let key = Key::find(cx, address, index)?.ok_or_else(|| damaged("a list of keys"))?;
        let key = key.to_value(cx, index)?;
        if !arguments::visit(cx, call.value(1)?, &mut [key])? {
            break;
        }
    }
    Ok(Value::VOID)
}
