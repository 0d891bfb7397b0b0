//! `run`, `check` and `emit`.

use serde_json::json;

use crate::folder::Folder;

const DIVIDE: &str = "
fun divide(_ a: Int, _ b: Int): Int { return a / b }
fun main(a: Int, b: Int): Int {
    log(\"dividing\")
    return divide(a, b)
}";

#[test]
fn prints_logs_and_then_the_result_on_every_engine() {
    let folder = Folder::with(&[("a.cdc", DIVIDE)]);
    for engine in ["auto", "jit", "interp", "diff"] {
        let printed = folder.run(&format!("run a.cdc -12 4 --engine {engine}"));
        assert_eq!(printed.ok(), "\"dividing\"\n-3\n");
    }
}

#[test]
fn json_has_every_key() {
    let folder = Folder::with(&[("a.cdc", DIVIDE)]);
    let mut json = folder.run("run a.cdc 12 4 --json --engine diff").json();
    assert!(json["computation"].take().as_u64().unwrap() > 0);
    let expected = json!({
        "status": "ok", "value": {"type": "Int", "value": "3"}, "logs": ["\"dividing\""],
        "events": [], "computation": null, "diagnostics": [],
    });
    assert_eq!(json, expected);
}

#[test]
fn an_abort_keeps_the_logs_and_shows_the_stack() {
    let folder = Folder::with(&[("a.cdc", DIVIDE)]);
    let finished = folder.run("run a.cdc 1 0 --engine diff");
    finished.fails(1, "main at a.cdc:5:12");
    assert_eq!(finished.stdout, "\"dividing\"\n");

    let json = folder.run("run a.cdc 1 0 --json").json();
    let error = &json["diagnostics"][0];
    assert_eq!(json["status"], "aborted");
    assert_eq!(json["value"], json!(null));
    assert_eq!(error["code"], "division-by-zero");
    assert_eq!(
        (&error["file"], &error["line"]),
        (&json!("a.cdc"), &json!(2))
    );
    assert_eq!(error["stack"][1]["function"], "main");
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::with(&[("a.cdc", DIVIDE)]);
    for (line, message) in [
        ("run missing.cdc", "cannot read missing.cdc"),
        ("run a.cdc 1", "expected 2 arguments, got 1"),
        ("run a.cdc 1 x", "invalid argument for `b`"),
        ("run a.cdc --entry other", "no function `other`"),
        ("run a.cdc --args-json [", "invalid JSON"),
        ("run a.cdc 1 --args-json []", "cannot be used with"),
        ("run a.cdc --edition 2", "unknown edition"),
        ("tx a.cdc --signer 0xzz", "not an address"),
        ("tx a.cdc --repeat 0", "--repeat"),
        ("launch", "unrecognized subcommand"),
    ] {
        folder.run(line).fails(2, message);
    }
}

#[test]
fn arguments_may_be_json_inline_or_in_a_file() {
    let json = r#"[{"type":"Int","value":"9"},{"type":"Int","value":"3"}]"#;
    let folder = Folder::with(&[("a.cdc", DIVIDE), ("a.json", json)]);
    for option in [json, "@a.json"] {
        let printed = folder.run(&format!("run a.cdc --args-json {option}")).ok();
        assert!(printed.ends_with("\n3\n"));
    }
}

#[test]
fn limits_abort() {
    let grow = "fun main() { var s = \"x\"; while true { s = s.concat(s) } }";
    let folder = Folder::with(&[("spin.cdc", "while true {}"), ("grow.cdc", grow)]);
    let json = folder
        .run("run spin.cdc --compute-limit 500 --engine diff --json")
        .json();
    assert_eq!(json["diagnostics"][0]["code"], "computation-limit");
    assert_eq!(json["computation"], 500);
    let finished = folder.run("run grow.cdc --memory-limit 4 --engine diff");
    finished.fails(1, "memory-limit");
}

#[test]
fn the_seed_decides_random_numbers() {
    let folder = Folder::with(&[("a.cdc", "log(revertibleRandom<UInt64>())")]);
    let draw = |seed| {
        folder
            .run(&format!("run a.cdc --seed {seed} --engine diff"))
            .ok()
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn check_is_strict_runs_nothing_and_reports_every_file() {
    let folder = Folder::with(&[
        ("loud.cdc", "pub fun main() { panic(\"ran\") }"),
        ("bare.cdc", "fun main() {}"),
        ("broken.cdc", "pub fun main( {"),
    ]);
    assert_eq!(folder.run("check loud.cdc").ok(), "");
    assert_eq!(folder.run("check bare.cdc --lenient").ok(), "");
    let finished = folder.run("check bare.cdc loud.cdc broken.cdc --json");
    assert_eq!(finished.code, 3);
    let found = &finished.json()["diagnostics"];
    assert_eq!(found[0]["file"], "bare.cdc");
    assert_eq!(found[1]["file"], "broken.cdc");
    assert!(found[1]["code"].as_str().unwrap().starts_with("syntax"));
}

#[test]
fn a_file_is_one_module_however_it_is_reached() {
    let folder = Folder::with(&[
        ("lib/point.cdc", "struct Point {}"),
        (
            "lib/origin.cdc",
            "import \"./point.cdc\"\nfun origin(): Point { return Point() }",
        ),
        (
            "a.cdc",
            "import \"lib/../lib/point.cdc\"\nimport origin from \"lib/origin.cdc\"\nlet p: Point = origin()\nlog(1)",
        ),
    ]);
    assert_eq!(folder.run("run a.cdc --engine diff").ok(), "1\n");
}

#[test]
fn included_contracts_are_found_by_name_and_share_an_account() {
    let folder = Folder::with(&[
        (
            "lib/Safe.cdc",
            "pub contract Safe { access(account) fun open() {}\n pub fun size(): Int { return 3 } }",
        ),
        (
            "Owner.cdc",
            "import Safe from 0x07\npub contract Owner { init() { Safe.open() } }",
        ),
        (
            "thief.cdc",
            "import \"Safe\"\npub fun main() { Safe.open() }",
        ),
        (
            "size.cdc",
            "import \"Safe\"\npub fun main(): Int { return Safe.size() }",
        ),
    ]);
    folder.run("check Owner.cdc").fails(3, "unresolved-import");
    folder.run("check Owner.cdc -I nowhere -I lib").ok();
    folder.run("check thief.cdc -I lib").fails(3, "open");
    assert_eq!(folder.run("run size.cdc -I lib --engine diff").ok(), "3\n");
}

#[test]
fn emit_prints_each_stage() {
    let folder = Folder::with(&[("a.cdc", DIVIDE), ("bad.cdc", "let x: Int = true")]);
    for stage in ["ast", "ir", "clif", "asm"] {
        let text = folder.run(&format!("emit a.cdc --stage {stage}")).ok();
        assert!(text.contains("divide"), "{stage}: {text}");
    }
    folder
        .run("emit bad.cdc --stage ir")
        .fails(3, "bad.cdc:1:14");
}

#[test]
#[cfg(target_os = "linux")]
fn a_perf_map_gives_each_compiled_function_one_name() {
    let program = "
        fun main() {
            let steps = [fun (n: Int): Int { return n + 1 }, fun (n: Int): Int { return n * 2 }]
            steps[0](steps[1](1))
        }";
    let folder = Folder::with(&[("a.cdc", program)]);
    let mut command = folder.command(&["run", "a.cdc", "--engine", "jit", "--perf-map"]);
    // `perf record` sets this, and Cranelift then writes to the same file.
    let mut process = command.env("PERF_BUILDID_DIR", ".").spawn().unwrap();
    assert!(process.wait().unwrap().success());
    let path = format!("/tmp/perf-{}.map", process.id());
    let map = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();

    let lines: Vec<&str> = map.lines().collect();
    let named = lines.iter().filter(|line| line.contains(" main"));
    let distinct: std::collections::HashSet<_> = named.clone().collect();
    assert_eq!((named.count(), distinct.len()), (6, 3), "{map}");
}
