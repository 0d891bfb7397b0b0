//! What leaves a program, and whether it can come back in.

use mosso::{Edition, Engine, Request, Source, Status, Value};
use serde_json::{Value as Json, json};

use crate::{config, run, shown};

const DECLARATIONS: &str = "
    struct interface Named {}
    struct Node: Named { let next: [Node]; init() { self.next = [] } }
    enum Side: UInt8 { case left; case right }";

fn exported(edition: Edition, body: &str) -> Json {
    let program = format!("{DECLARATIONS}\nfun main(): AnyStruct {{ {body} }}");
    let outcome = run(edition, &program).into_result().unwrap();
    serde_json::from_str(&outcome.value().unwrap().to_json()).unwrap()
}

fn described(edition: Edition, ty: &str) -> Json {
    exported(edition, &format!("return Type<{ty}>()"))["value"]["staticType"].take()
}

#[test]
fn each_edition_describes_types_its_own_way() {
    let int = json!({"kind": "Int"});
    assert_eq!(
        described(Edition::Classic, "auth &Int"),
        json!({"kind": "Reference", "authorized": true, "type": int})
    );
    let entitlements = [json!({"kind": "Entitlement", "typeID": "Mutate"})];
    let authorization = json!({"kind": "EntitlementConjunctionSet", "entitlements": entitlements});
    assert_eq!(
        described(Edition::V1, "auth(Mutate) &Int"),
        json!({"kind": "Reference", "authorization": authorization, "type": int})
    );
    assert_eq!(
        described(Edition::Classic, "{Named}")["kind"],
        "Restriction"
    );
    assert_eq!(
        described(Edition::V1, "{Named}")["types"][0]["kind"],
        "StructInterface"
    );
}

#[test]
fn a_recursive_type_names_itself() {
    let next = json!({"id": "next", "type": {"kind": "VariableSizedArray", "type": "S.test.Node"}});
    assert_eq!(
        described(Edition::V1, "Node"),
        json!({"kind": "Struct", "type": "", "typeID": "S.test.Node", "fields": [next], "initializers": []})
    );
}

#[test]
fn results_come_back_as_arguments_and_print_as_logs_do() {
    let shared = [
        "[1, 2]",
        "{\"a\": [Node()]}",
        "Side.right",
        "[1 as Int?, nil]",
        "-1.5",
        "/storage/a",
        "UInt256(1) << 255",
        "HashAlgorithm.SHA3_256",
        "Type<{String: [Node; 2]}>()",
        "Type<Capability<&{Named}>>()",
        "\"caf\\u{e9}\"",
    ];
    let classic = ["Type<((Int): Bool)>()", "Type<auth &Node{Named}>()"];
    let v1 = [
        "InclusiveRange(9, 1, step: -2)",
        "Type<view fun(Int): Bool>()",
        "Type<auth(Insert | Remove) &[Int]>()",
    ];
    for (edition, own) in [(Edition::Classic, &classic[..]), (Edition::V1, &v1)] {
        let engine = Engine::new(config().edition(edition));
        for expression in shared.iter().chain(own) {
            let text = format!(
                "{DECLARATIONS}
                fun main(): AnyStruct {{ let value = {expression}; log(value); return value }}
                fun back(value: AnyStruct): AnyStruct {{ assert(value.getType() == main().getType()); return value }}"
            );
            let source = Source::new("test", text);
            let first = engine.run(&source, &Request::new()).into_result().unwrap();
            let value = first.value().unwrap();
            assert_eq!(first.logs(), [value.to_string()]);
            let argument = Value::from_json(&value.to_json()).unwrap();
            let second = engine.run(&source, &Request::new().entry("back").argument(argument));
            assert_eq!(
                second.value(),
                Some(value),
                "{expression}: {:?}",
                second.error()
            );
        }
    }
}

#[test]
fn a_reference_leaves_as_its_target_and_a_cycle_ends_in_nil() {
    let program = "fun main(): AnyStruct {
        let items: [AnyStruct] = [1]
        items.append(&items as &[AnyStruct])
        return &items as &[AnyStruct]
    }";
    for edition in Edition::ALL {
        assert_eq!(shown(run(edition, program)), "[1, nil]");
    }
}

#[test]
fn a_result_that_is_too_deep_aborts() {
    let program = "fun main(): AnyStruct {
        var value: AnyStruct = 0
        var depth = 0
        while depth < 300 { value = [value] as [AnyStruct]; depth = depth + 1 }
        return value
    }";
    assert_eq!(
        run(Edition::V1, program).error().unwrap().code(),
        "value-depth"
    );
}

#[test]
fn references_cannot_inflate_a_result_past_the_memory_limit() {
    let program = "fun main(): AnyStruct {
        var value: AnyStruct = 0
        for _ in InclusiveRange(1, 60) {
            let pair: [AnyStruct] = [value, value]
            value = &pair as &[AnyStruct]
        }
        return value
    }";
    let request = Request::new().memory_limit(4 << 20);
    let outcome = Engine::new(config()).run(&Source::new("test", program), &request);
    assert_eq!(outcome.error().unwrap().code(), "memory-limit");
}

#[test]
fn an_argument_that_is_too_deep_is_refused() {
    let deep = (0..300).fold(Value::Void, |inner, _| Value::Array(vec![inner]));
    let source = Source::new("test", "fun main(value: AnyStruct) {}");
    let outcome = Engine::new(config()).run(&source, &Request::new().argument(deep));
    assert_eq!(outcome.status(), Status::Invalid);
}

#[test]
fn the_request_sets_the_block() {
    let program = "fun main(): [AnyStruct] {
        return [getCurrentBlock().height, getBlock(at: 4)!.timestamp, getBlock(at: 8) == nil]
    }";
    let request = Request::new().block(7, 1000);
    let outcome = Engine::new(config()).run(&Source::new("test", program), &request);
    assert_eq!(shown(outcome), "[7, 997.00000000, true]");
}
