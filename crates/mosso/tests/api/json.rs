//! JSON-Cadence, as text.

use mosso::{Address, Value};

#[test]
fn values_read_and_write_back_unchanged() {
    for (json, shown) in [
        (r#"{"type":"Void"}"#, "()"),
        (r#"{"type":"Optional","value":null}"#, "nil"),
        (
            r#"{"type":"Optional","value":{"type":"Bool","value":true}}"#,
            "true",
        ),
        (
            r#"{"type":"String","value":"a\"\n\u001b"}"#,
            r#""a\"\n\u{1b}""#,
        ),
        (r#"{"type":"Character","value":"x"}"#, r#""x""#),
        (
            r#"{"type":"Address","value":"0x00000000000000ff"}"#,
            "0x00000000000000ff",
        ),
        (r#"{"type":"Int8","value":"-128"}"#, "-128"),
        (r#"{"type":"Fix64","value":"-0.00000001"}"#, "-0.00000001"),
        (
            r#"{"type":"Word128","value":"340282366920938463463374607431768211455"}"#,
            "340282366920938463463374607431768211455",
        ),
        (
            r#"{"type":"Array","value":[{"type":"Void"},{"type":"Void"}]}"#,
            "[(), ()]",
        ),
        (
            r#"{"type":"Dictionary","value":[{"key":{"type":"Int","value":"1"},"value":{"type":"Void"}}]}"#,
            "{1: ()}",
        ),
        (
            r#"{"type":"Enum","value":{"id":"S.a.E","fields":[{"name":"rawValue","value":{"type":"UInt8","value":"1"}}]}}"#,
            "S.a.E(rawValue: 1)",
        ),
        (
            r#"{"type":"Path","value":{"domain":"public","identifier":"a"}}"#,
            "/public/a",
        ),
        (r#"{"type":"Type","value":{"staticType":""}}"#, "Type()"),
        (
            r#"{"type":"Type","value":{"staticType":{"kind":"ConstantSizedArray","type":{"kind":"Int"},"size":2}}}"#,
            "Type<[Int;2]>()",
        ),
        (
            r#"{"type":"Capability","value":{"id":"3","address":"0x0000000000000001","borrowType":""}}"#,
            "Capability(address: 0x0000000000000001, id: 3)",
        ),
    ] {
        let value = Value::from_json(json).unwrap();
        assert_eq!((&*value.to_json(), &*value.to_string()), (json, shown));
    }
}

#[test]
fn short_forms_are_read() {
    let read = |json| Value::from_json(json).unwrap();
    assert_eq!(
        read(r#"{"value":"0x1","type":"Address"}"#),
        Address(1).into()
    );
    assert_eq!(
        read(r#"{"type":"UFix64","value":"12.3"}"#).to_string(),
        "12.30000000"
    );
    assert_eq!(
        read(r#"{"type":"Type","value":{"staticType":"Int"}}"#).to_string(),
        "Type<Int>()"
    );
}

#[test]
fn what_the_format_forbids_is_refused() {
    for (json, reason) in [
        ("1", "the key \"type\""),
        (r#"{"type":"Int"}"#, "the key \"value\""),
        (r#"{"type":"Int","value":1}"#, "expected a string"),
        (
            r#"{"type":"Int","value":"1","more":1}"#,
            "unexpected key \"more\"",
        ),
        (r#"{"type":"Int","value":"1.0"}"#, "decimal digits"),
        (r#"{"type":"Int","value":"1_0"}"#, "decimal digits"),
        (r#"{"type":"UInt","value":"-1"}"#, "no less than 0"),
        (r#"{"type":"Word8","value":"256"}"#, "no more than 255"),
        (r#"{"type":"UFix64","value":"1"}"#, "as in 1.0"),
        (
            r#"{"type":"UFix64","value":"0.123456789"}"#,
            "8 decimal places",
        ),
        (
            r#"{"type":"UFix64","value":"184467440737.09551616"}"#,
            "out of range",
        ),
        (r#"{"type":"Address","value":"01"}"#, "starts with 0x"),
        (
            r#"{"type":"Address","value":"0x00000000000000001"}"#,
            "16 hexadecimal",
        ),
        (
            r#"{"type":"Path","value":{"domain":"home","identifier":"a"}}"#,
            "path domain",
        ),
        (r#"{"type":"Float","value":"1"}"#, "the type of a value"),
        (&"[".repeat(200_000), "recursion limit"),
    ] {
        let error = Value::from_json(json).unwrap_err().to_string();
        assert!(error.contains(reason), "{json}: {error}");
    }
}

#[test]
fn numbers_convert_to_rust_when_they_fit() {
    let amount = Value::number("UFix64", "1.5").unwrap();
    let amount = amount.as_number().unwrap();
    assert_eq!(amount.units::<u64>(), Some(150_000_000));
    assert_eq!(amount.units::<u8>(), None);
    assert_eq!(
        Value::from(u128::MAX).as_number().unwrap().units(),
        Some(u128::MAX)
    );
}
