//! Public keys, hashes and RLP as programs call them, and the source of the `Crypto` contract.

use mosso_syntax::Edition;
use mosso_types::TypeId;

use super::algorithms::{CryptoError, HashAlgorithm, SignatureAlgorithm};
use super::arguments::{self, Arguments, required};
use super::{rlp, structure};
use crate::{Abort, Context, Value, meter};

const KEY_PRICE: u64 = 200;
const VERIFY_PRICE: u64 = 10_000;
const HASH_PRICE: u64 = 50;
const HASHED_BYTES_PER_UNIT: usize = 4;

impl From<CryptoError> for Abort {
    fn from(error: CryptoError) -> Self {
        let code = match error {
            CryptoError::InvalidKey => "invalid-public-key",
            CryptoError::LongTag | CryptoError::UnsuitableHash => "invalid-hash-input",
            CryptoError::Bls => "unsupported",
        };
        Abort::new(code, error.to_string())
    }
}

/// The contract that `import Crypto` names. Only edition 1 lets the caller choose the tag of a key
/// list's signatures.
pub fn crypto_source(edition: Edition) -> String {
    let (parameter, argument) = match edition {
        Edition::Classic => ("", "\"FLOW-V0.0-user\""),
        Edition::V1 => (", domainSeparationTag: String", "domainSeparationTag"),
    };
    include_str!("crypto.cdc")
        .replace("$TAG_PARAMETER", parameter)
        .replace("$TAG_ARGUMENT", argument)
}

/// A `PublicKey`, after a check that `bytes` is a key of the `SignatureAlgorithm` whose case has
/// the index `algorithm`.
pub fn public_key(cx: &mut Context<'_>, bytes: &[u8], algorithm: u64) -> Result<Value, Abort> {
    let algorithm = case(&SignatureAlgorithm::ALL, Some(algorithm))?;
    cx.charge(KEY_PRICE)?;
    algorithm.key(bytes)?;
    unchecked_public_key(cx, bytes, algorithm)
}

pub(super) fn unchecked_public_key(
    cx: &mut Context<'_>,
    bytes: &[u8],
    algorithm: SignatureAlgorithm,
) -> Result<Value, Abort> {
    let algorithm = Value::enum_case(TypeId::SIGNATURE_ALGORITHM, algorithm as u64);
    let fields = [arguments::byte_array(cx, bytes)?, algorithm];
    Ok(structure(TypeId::PUBLIC_KEY, fields))
}

pub(super) fn public_key_parts(
    cx: &mut Context<'_>,
    key: &Value,
) -> Result<(Vec<u8>, SignatureAlgorithm), Abort> {
    let key = required(key.as_composite(), "a public key")?;
    let algorithm = case(&SignatureAlgorithm::ALL, case_index(&key.field(1)))?;
    Ok((arguments::bytes(cx, &key.field(0))?, algorithm))
}

pub(super) fn hash_algorithm(value: &Value) -> Result<HashAlgorithm, Abort> {
    case(&HashAlgorithm::ALL, case_index(value))
}

fn case_index(value: &Value) -> Option<u64> {
    value.as_enum_case().map(|(_, index)| index)
}

fn case<T: Copy>(cases: &[T], index: Option<u64>) -> Result<T, Abort> {
    let case = index.and_then(|index| cases.get(usize::try_from(index).ok()?));
    required(case.copied(), "an algorithm")
}

fn charge_hash(cx: &mut Context<'_>, data: &[u8], tag: &str) -> Result<(), Abort> {
    let units = (data.len() + tag.len()) / HASHED_BYTES_PER_UNIT;
    Ok(cx.charge(HASH_PRICE + units as u64)?)
}

pub(super) fn new_public_key(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let bytes = call.bytes(cx, 0)?;
    public_key(
        cx,
        &bytes,
        required(case_index(call.value(1)?), "an algorithm")?,
    )
}

/// Only a key that classic's `addPublicKey` stored can be invalid.
pub(super) fn is_valid(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (key, algorithm) = public_key_parts(cx, call.value(0)?)?;
    cx.charge(KEY_PRICE)?;
    Ok(Value::bool(algorithm.key(&key).is_ok()))
}

pub(super) fn verify(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (key, algorithm) = public_key_parts(cx, call.value(0)?)?;
    let (signature, data, tag) = (call.bytes(cx, 1)?, call.bytes(cx, 2)?, call.text(3)?);
    charge_hash(cx, &data, tag)?;
    cx.charge(VERIFY_PRICE)?;
    let hash = hash_algorithm(call.value(4)?)?;
    let is_valid = algorithm.key(&key)?.verify(&signature, &data, tag, hash)?;
    Ok(Value::bool(is_valid))
}

pub(super) fn hash(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let data = call.bytes(cx, 1)?;
    let tag = call.optional(2).and_then(Value::as_str).unwrap_or_default();
    charge_hash(cx, &data, tag)?;
    let digest = hash_algorithm(call.value(0)?)?.hash(&data, tag)?;
    arguments::byte_array(cx, &digest)
}

fn rlp_failure(what: &str, error: rlp::RlpError) -> Abort {
    Abort::new(
        "invalid-rlp",
        format!("failed to RLP-decode {what}: {error}"),
    )
}

pub(super) fn decode_rlp_string(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let input = call.bytes(cx, 0)?;
    let bytes = rlp::decode_string(&input).map_err(|error| rlp_failure("string", error))?;
    arguments::byte_array(cx, bytes)
}

pub(super) fn decode_rlp_list(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let input = call.bytes(cx, 0)?;
    cx.charge(meter::elements(input.len()))?;
    let items = rlp::decode_list(&input).map_err(|error| rlp_failure("list", error))?;
    let items = items
        .into_iter()
        .map(|item| arguments::byte_array(cx, item));
    let items = items.collect::<Result<_, _>>()?;
    arguments::array(cx, call.result(), items)
}
