//! Decodes one level of Ethereum's recursive length prefix encoding, canonical forms only.

/// The longest payload whose length fits in the first byte.
const MAX_SHORT_LENGTH: usize = 55;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum RlpError {
    #[error("input data is empty")]
    Empty,
    #[error("incomplete input! not enough bytes to read")]
    Incomplete,
    #[error("non-canonical encoded input")]
    NonCanonical,
    #[error("type extracted from input doesn't match the function")]
    WrongType,
    #[error(
        "input data is expected to be RLP-encoded of a single string or a single list but it seems it contains extra trailing bytes."
    )]
    TrailingBytes,
}

struct Item<'a> {
    is_list: bool,
    payload: &'a [u8],
    /// The header and the payload.
    encoded: &'a [u8],
}

/// The bytes of the one string that `input` encodes.
pub(super) fn decode_string(input: &[u8]) -> Result<&[u8], RlpError> {
    let item = only_item(input)?;
    match item.payload {
        _ if item.is_list => Err(RlpError::WrongType),
        [0..0x80] if item.encoded.len() > 1 => Err(RlpError::NonCanonical),
        payload => Ok(payload),
    }
}

/// The items, still encoded, of the one list that `input` encodes.
pub(super) fn decode_list(input: &[u8]) -> Result<Vec<&[u8]>, RlpError> {
    let list = only_item(input)?;
    if !list.is_list {
        return Err(RlpError::WrongType);
    }
    let mut items = Vec::new();
    let mut rest = list.payload;
    while !rest.is_empty() {
        let encoded = first_item(rest)?.encoded;
        items.push(encoded);
        rest = &rest[encoded.len()..];
    }
    Ok(items)
}

fn only_item(input: &[u8]) -> Result<Item<'_>, RlpError> {
    let item = first_item(input)?;
    if item.encoded.len() < input.len() {
        return Err(RlpError::TrailingBytes);
    }
    Ok(item)
}

fn first_item(input: &[u8]) -> Result<Item<'_>, RlpError> {
    let (&first, rest) = input.split_first().ok_or(RlpError::Empty)?;
    let size_code = usize::from(first & 0x3f);
    let (header, length) = match first {
        0..0x80 => (0, 1),
        _ if size_code <= MAX_SHORT_LENGTH => (1, size_code),
        _ => {
            let digits = rest.get(..size_code - MAX_SHORT_LENGTH);
            let digits = digits.ok_or(RlpError::Incomplete)?;
            (1 + digits.len(), long_length(digits)?)
        }
    };
    let end = header.checked_add(length).ok_or(RlpError::Incomplete)?;
    let encoded = input.get(..end).ok_or(RlpError::Incomplete)?;
    Ok(Item {
        is_list: first >= 0xc0,
        payload: &encoded[header..],
        encoded,
    })
}

/// Reads one to eight big-endian bytes.
fn long_length(digits: &[u8]) -> Result<usize, RlpError> {
    let length = digits.iter().fold(0, |n, &digit| n << 8 | u64::from(digit));
    if digits[0] == 0 || length <= MAX_SHORT_LENGTH as u64 {
        return Err(RlpError::NonCanonical);
    }
    usize::try_from(length).map_err(|_| RlpError::Incomplete)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_of_each_length_class_decode() {
        assert_eq!(decode_string(&[0x41]), Ok(&b"A"[..]));
        assert_eq!(decode_string(&[0x80]), Ok(&[][..]));
        assert_eq!(decode_string(&[0x81, 0x80]), Ok(&[0x80][..]));
        assert_eq!(decode_string(b"\x84moss"), Ok(&b"moss"[..]));
        let long = [&[0xb9, 1, 0][..], &[7; 256]].concat();
        assert_eq!(decode_string(&long), Ok(&[7; 256][..]));
    }

    #[test]
    fn lists_keep_their_items_encoded() {
        assert_eq!(decode_list(&[0xc0]), Ok(vec![]));
        let items = vec![&[1][..], &[0x82, 2, 3], &[0xc1, 4]];
        assert_eq!(decode_list(&[0xc6, 1, 0x82, 2, 3, 0xc1, 4]), Ok(items));
    }

    #[test]
    fn malformed_input_is_refused() {
        assert_eq!(decode_string(&[]), Err(RlpError::Empty));
        assert_eq!(decode_string(&[0x81]), Err(RlpError::Incomplete));
        assert_eq!(decode_string(&[0x81, 5]), Err(RlpError::NonCanonical));
        assert_eq!(decode_string(&[0xb8, 1, 0x90]), Err(RlpError::NonCanonical));
        assert_eq!(decode_string(&[0xb9, 0, 60]), Err(RlpError::NonCanonical));
        assert_eq!(decode_string(&[1, 2]), Err(RlpError::TrailingBytes));
        assert_eq!(decode_string(&[0xc0]), Err(RlpError::WrongType));
        assert_eq!(decode_list(&[0x80]), Err(RlpError::WrongType));
        assert_eq!(decode_list(&[0xc1, 0x82]), Err(RlpError::Incomplete));
        assert_eq!(decode_list(&[0xff; 9]), Err(RlpError::Incomplete));
    }
}
