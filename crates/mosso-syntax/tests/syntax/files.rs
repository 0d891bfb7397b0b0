//! Decoding, and positions in sources.

use mosso_syntax::{Arena, DecodeError, Edition, Position, Source, decode, parse};

const CLEAN: &str = "let a = \"é\u{1F600}\"\n\tlet b = 1";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn saved_files_decode_to_the_clean_text() {
    let saved = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
    assert_eq!(parse(&Arena::new(), &saved, Edition::V1).diagnostics, []);
    for bytes in [
        utf16(&saved, u16::to_le_bytes),
        utf16(&saved, u16::to_be_bytes),
        saved.into_bytes(),
    ] {
        assert_eq!(decode(bytes).as_deref(), Ok(CLEAN));
    }
}

#[test]
fn other_encodings_are_named() {
    assert_eq!(
        decode(b"a\n\xE9".to_vec()),
        Err(DecodeError::NotUtf8 {
            line: 2,
            byte: 0xE9
        })
    );
    assert_eq!(
        decode(utf16(CLEAN, u16::to_le_bytes)),
        Err(DecodeError::UnmarkedUtf16)
    );
    assert_eq!(
        decode(b"\xFF\xFEa\0b".to_vec()),
        Err(DecodeError::BrokenUtf16)
    );
    assert_eq!(
        decode(b"\xFF\xFE\0\0a\0\0\0".to_vec()),
        Err(DecodeError::Utf32)
    );
}

#[test]
fn positions_count_characters() {
    let source = Source::new("a.cdc", "é = 1\r\n\nb");
    assert_eq!(source.position(3), Position { line: 1, column: 3 });
    assert_eq!(source.position(9), Position { line: 3, column: 1 });
    assert_eq!(source.position(99), Position { line: 3, column: 2 });
    assert_eq!(source.slice(source.line_span(1).unwrap()), "é = 1");
    assert_eq!(source.line_span(4), None);
}
