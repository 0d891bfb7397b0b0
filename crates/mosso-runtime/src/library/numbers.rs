//! Numbers, addresses and enums, to and from text, bytes and raw values.

use mosso_types::{NumberType, TypeId};
use num_bigint::{BigInt, Sign};

use super::Call;
use crate::ops::mistyped;
use crate::{Abort, Context, Fault, Value, limits, meter};

pub(super) fn min(call: &Call<'_>) -> Result<Value, Abort> {
    bound(call, NumberType::min)
}

pub(super) fn max(call: &Call<'_>) -> Result<Value, Abort> {
    bound(call, NumberType::max)
}

fn bound(call: &Call<'_>, of: fn(NumberType) -> Option<BigInt>) -> Result<Value, Abort> {
    let ty = number_type(call.result)?;
    (of(ty).and_then(|bound| Value::from_big_int(ty, bound)))
        .ok_or_else(|| Abort::internal("a number type has no such bound"))
}

pub(super) fn from_string(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (ty, text) = (number_type(call.inner_result(cx))?, call.text(0)?);
    cx.charge(meter::unicode(text.len()))?;
    let Some((sign, digits)) = split_number(text.as_str(), ty) else {
        return Ok(Value::NIL);
    };
    // Each digit after the first adds more than three bits.
    let digits = digits.trim_start_matches('0');
    let least_bits = 3 * (digits.len() as u64).saturating_sub(1);
    match ty.bits() {
        Some(bits) if least_bits > bits.into() => return Ok(Value::NIL),
        None if least_bits > limits::MAX_NUMBER_BITS => return Err(Fault::NumberLimit.into()),
        _ => cx.charge(meter::digits(least_bits))?,
    }
    let magnitude = digits.parse().unwrap_or_default();
    let number = BigInt::from_biguint(sign, magnitude);
    limits::check_number(&number)?;
    Ok(Value::optional(Value::from_big_int(ty, number)))
}

/// The sign of a well-formed number, and its decimal digits in units of the type's last place.
fn split_number(text: &str, ty: NumberType) -> Option<(Sign, String)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_negative = text.starts_with('-');
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let digits = if ty.is_integer() {
        // Flow takes a sign for the unsigned types only if they are wider than a word.
        let takes_sign = ty.is_signed() || ty.bits().is_none_or(|bits| bits > 64);
        let is_valid = is_digits(unsigned) && (takes_sign || unsigned.len() == text.len());
        is_valid.then(|| unsigned.to_owned())?
    } else {
        let (whole, fraction) = unsigned.split_once('.')?;
        let scale = ty.scale() as usize;
        let is_valid = is_digits(whole) && is_digits(fraction) && fraction.len() <= scale;
        (is_valid && (ty.is_signed() || !is_negative))
            .then(|| format!("{whole}{fraction:0<scale$}"))?
    };
    Some((if is_negative { Sign::Minus } else { Sign::Plus }, digits))
}

pub(super) fn from_bytes(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (ty, bytes) = (number_type(call.inner_result(cx))?, call.bytes(cx, 0)?);
    let width = ty.bits().map(|bits| bits as usize / 8);
    if width.is_some_and(|width| bytes.len() > width) {
        return Ok(Value::NIL);
    }
    // As on Flow, bytes that are left out are zeros, except in the integers beyond a word, which
    // take their sign from the first byte that is given.
    let is_padded = width.is_some_and(|width| width <= 8 || ty.is_fixed_point());
    let number = if ty.is_signed() && (!is_padded || width == Some(bytes.len())) {
        BigInt::from_signed_bytes_be(&bytes)
    } else {
        BigInt::from_bytes_be(Sign::Plus, &bytes)
    };
    limits::check_number(&number)?;
    Ok(Value::optional(Value::from_big_int(ty, number)))
}

pub(super) fn to_bytes(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let value = call.value(0)?;
    if let Some(bits @ ..=64) = value.number_type().and_then(NumberType::bits) {
        let bytes = value.payload().to_be_bytes();
        return Ok(Value::byte_array(
            call.result,
            &bytes[bytes.len() - bits as usize / 8..],
        )?);
    }
    let (Some(ty), Some(number)) = (value.number_type(), value.to_big_int()) else {
        return Err(mistyped("a number", value));
    };
    cx.charge(meter::unary(value))?;
    let mut bytes = if ty.is_signed() {
        number.to_signed_bytes_le()
    } else {
        number.magnitude().to_bytes_le()
    };
    if let Some(bits) = ty.bits()
        && cx.edition().pads_wide_integers()
    {
        let padding = if number.sign() == Sign::Minus {
            0xff
        } else {
            0
        };
        bytes.resize(bits as usize / 8, padding);
    }
    bytes.reverse();
    Ok(Value::byte_array(call.result, &bytes)?)
}

pub(super) fn address_from_bytes(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let bytes = call.bytes(cx, 0)?;
    if bytes.len() > size_of::<u64>() {
        return Err(Abort::new("overflow", "address too large"));
    }
    let address = (bytes.iter()).fold(0, |address, &byte| (address << 8) | u64::from(byte));
    Ok(Value::address(address))
}

pub(super) fn address_from_string(call: &Call<'_>) -> Result<Value, Abort> {
    let digits = call.text(0)?.as_str().strip_prefix("0x");
    let address = digits
        .filter(|digits| digits.len() <= 16)
        .and_then(|digits| {
            (digits.chars()).try_fold(0, |sum, it| Some((sum << 4) | u64::from(it.to_digit(16)?)))
        });
    Ok(Value::optional(address.map(Value::address)))
}

pub(super) fn address_to_bytes(call: &Call<'_>) -> Result<Value, Abort> {
    let address = call.expect(0, "an address", Value::as_address)?;
    Ok(Value::byte_array(call.result, &address.to_be_bytes())?)
}

pub(super) fn raw_value(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (ty, index) = call.expect(0, "an enum", Value::as_enum_case)?;
    let first = cx.types().as_nominal(ty).map(|it| it.first_raw_value());
    let raw = i128::from(index) + i128::from(first.unwrap_or(0));
    // An enum may name an abstract raw type, whose values are then those of `Int`.
    let raw_type = call.result.as_number().unwrap_or(NumberType::Int);
    Ok(Value::from_i128(raw_type, raw).ok_or(Fault::Overflow)?)
}

pub(super) fn enum_case(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (ty, raw) = (call.inner_result(cx), call.value(0)?.to_index());
    let index = cx.types().as_nominal(ty).and_then(|nominal| {
        let index = raw?.checked_sub(nominal.first_raw_value() as usize)?;
        (index < nominal.enumeration()?.cases.len()).then_some(index)
    });
    let case = index.map(|index| Value::enum_case(ty, index as u64));
    Ok(Value::optional(case))
}

fn number_type(ty: TypeId) -> Result<NumberType, Abort> {
    (ty.as_number()).ok_or_else(|| Abort::internal("a built-in's result is no number"))
}
