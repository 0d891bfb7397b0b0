//! One program, cut short at every unit of computation.
//!
//! Compiled code pays several charges at once, and must still abort at the very one that fails.

use mosso::{Config, Diagnostic, Edition, Engine, Mode, Request, Source, Status};

/// Between its charges lie inlined calls, a number that leaves the machine word, a dictionary that
/// grows, a log and, in the end, an overflow.
const PROGRAM: &str = r#"
struct Step {
    let size: Int
    init(_ size: Int) { self.size = size }
    fun twice(): Step { return Step(self.size * 2) }
}

fun scaled(_ n: Int, _ step: Step): Int { return n * step.twice().twice().size }
fun lessened(_ n: UInt8): UInt8 { return n - 1 }

fun main() {
    let seen: {Int: String} = {}
    var product = 1
    var turns: UInt8 = 5
    while true {
        product = scaled(scaled(product, Step(1000)), Step(1000))
        turns = lessened(turns)
        seen[product] = (seen[scaled(1, Step(1))] ?? "n").concat(turns.toString())
        log(scaled(seen.length, Step(3)))
    }
}
"#;

#[test]
fn the_engines_stop_at_the_same_charge() {
    let source = Source::new("cutoffs.cdc", PROGRAM);
    for edition in [Edition::Classic, Edition::V1] {
        let engine = Engine::new(Config::new().edition(edition).mode(Mode::Diff));
        let run = |limit| engine.run(&source, &Request::new().compute_limit(limit));
        let whole = run(100_000);
        assert_eq!(whole.error().map(Diagnostic::code), Some("underflow"));
        for limit in 0..whole.computation() {
            let outcome = run(limit);
            let error = outcome.error();
            assert_eq!(outcome.status(), Status::Aborted, "{limit}: {error:?}");
            assert_eq!(error.map(Diagnostic::code), Some("computation-limit"));
        }
    }
}
