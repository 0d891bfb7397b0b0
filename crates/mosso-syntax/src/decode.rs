//! Reads text files as people save them, so that they give the same result as clean ones.

/// Why bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error(
        "the file is not UTF-8: line {line} has the byte 0x{byte:02X}, which suggests an encoding \
         such as Windows-1252 or Latin-1; save it as UTF-8"
    )]
    NotUtf8 { line: usize, byte: u8 },
    #[error("the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8")]
    BrokenUtf16,
    #[error("the file looks like UTF-16 without a byte-order mark; save it as UTF-8")]
    UnmarkedUtf16,
    #[error("the file is encoded as UTF-32; save it as UTF-8")]
    Utf32,
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark. Drops the mark, and turns CR LF into LF, as it
/// does CR in a file that has no LF.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, DecodeError> {
    let text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(DecodeError::Utf32),
        [0xFF, 0xFE, ..] => decode_utf16(&bytes[2..], u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => decode_utf16(&bytes[2..], u16::from_be_bytes)?,
        [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => {
            return Err(DecodeError::UnmarkedUtf16);
        }
        [0xEF, 0xBB, 0xBF, ..] => {
            bytes.drain(..3);
            decode_utf8(bytes)?
        }
        _ => decode_utf8(bytes)?,
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        let line_end = if text.contains('\n') { "\r\n" } else { "\r" };
        return Ok(text.replace(line_end, "\n"));
    }
    Ok(text)
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, DecodeError> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        DecodeError::NotUtf8 {
            line: memchr::memchr_iter(b'\n', valid).count() + 1,
            byte: rest[0],
        }
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, []) = bytes.as_chunks::<2>() else {
        return Err(DecodeError::BrokenUtf16);
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .map_err(|_| DecodeError::BrokenUtf16)
}
