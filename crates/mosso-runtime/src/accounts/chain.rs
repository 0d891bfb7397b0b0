//! Blocks and randomness, which both come from the host.

use mosso_types::TypeId;
use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::arguments::{self, Arguments, required};
use super::records::stored_number;
use super::structure;
use crate::{Abort, Context, Kind, Value};

const BLOCK_PRICE: u64 = 20;
const RANDOM_PRICE: u64 = 20;

/// What a program can learn about a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockInfo {
    pub height: u64,
    pub view: u64,
    pub id: [u8; 32],
    /// Seconds since the Unix epoch, in the units of `UFix64`.
    pub timestamp: u64,
}

pub(super) fn transaction_index(cx: &mut Context<'_>, _: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Value::word(
        Kind::UInt32,
        cx.host.transaction_index().into(),
    ))
}

/// `getCurrentBlock()` and `getBlock(at:)`.
pub(super) fn block(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    cx.charge(BLOCK_PRICE)?;
    let height = call.optional(0).map(stored_number).transpose()?;
    let Some(block) = cx.host.block(height) else {
        let missing = || Abort::new("unsupported", "there is no current block");
        return height.map(|_| Value::NIL).ok_or_else(missing);
    };
    let fields = [
        Value::uint64(block.height),
        Value::uint64(block.view),
        arguments::digest_array(cx, &block.id)?,
        Value::ufix64(block.timestamp),
    ];
    Ok(structure(TypeId::BLOCK, fields).with_wraps(height.is_some().into()))
}

/// A uniform number of the result type, below the modulus if the call gives one.
pub(super) fn random(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    cx.charge(RANDOM_PRICE)?;
    let ty = required(call.result().as_number(), "a number type")?;
    let greatest = match call.optional(0) {
        Some(modulus) => modulus.to_big_int().map(|modulus| modulus - 1),
        None => ty.max(),
    };
    let greatest = required(greatest, "a bounded number")?.to_biguint();
    let greatest =
        greatest.ok_or_else(|| Abort::new("zero-modulo", "modulo argument cannot be zero"))?;
    let generator = (cx.accounts.random)
        .get_or_insert_with(|| Box::new(ChaCha20Rng::from_seed(cx.host.random_seed())));
    let number = Value::from_big_int(ty, sample(generator, &greatest).into());
    required(number, "a number in range")
}

/// Draws just enough bits and rejects what is too large, since a remainder would be biased.
fn sample(generator: &mut ChaCha20Rng, greatest: &BigUint) -> BigUint {
    let bits = greatest.bits();
    let mut bytes = vec![0; bits.div_ceil(8) as usize];
    loop {
        generator.fill_bytes(&mut bytes);
        let number = BigUint::from_bytes_be(&bytes) >> (bits.next_multiple_of(8) - bits);
        if number <= *greatest {
            return number;
        }
    }
}
