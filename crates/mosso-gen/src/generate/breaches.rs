//! Attempts to use a reference after its resource has gone, or to regain a dropped authority.
//!
//! Each attempt passes a reference through a few disguises that hide it from the checker, and logs
//! [`BREACH`] if it succeeds. Engines that agree on such a success are both wrong.

use super::Generator;
use crate::case::{Run, Step, StepKind, indent};

/// What a program logs when it has done something that the language forbids.
pub(crate) const BREACH: &str = "\"breach\"";

/// Ways to pass on a value unchanged: statements, and the expression that then yields the value.
/// `X` is the value, `T` its type, and `N` a number that keeps names apart.
#[rustfmt::skip]
const DISGUISES: &[(&str, &str)] = &[
    ("let heldN: [T] = [X]", "heldN[0]"),
    ("let heldN: T? = X", "heldN!"),
    ("let heldN: {Int: T} = {1: X}", "heldN[1]!"),
    ("let heldN: AnyStruct = X", "(heldN as! T)"),
    ("let heldN: [AnyStruct] = [X]", "(heldN[0] as! T)"),
    ("let heldN = Holder(X)", "(heldN.value as! T)"),
    ("let firstN: T = [X][0]\nlet heldN = fun (): T { return firstN }", "heldN()"),
    ("fun passN(_ it: T): T { return it }\nlet heldN = passN(X)", "heldN"),
    ("var heldN: [T] = []\nfor it in [X] { heldN.append(it) }", "heldN.removeLast()"),
    ("let heldN: [[T?]] = [[X]]\nlet copyN = heldN", "copyN[0][0]!"),
];

/// Where the resource is: its declaration, and a reference to it. `r` owns it in each case.
#[rustfmt::skip]
const HOMES: &[(&str, &str)] = &[
    ("var r <- create R()", "&r as &R"),
    ("var r: @R? <- create R()", "(&r as &R?)!"),
    ("var r <- [<-create R()]", "&r[0] as &R"),
    ("var r <- {1: <-create R()}", "(&r[1] as &R?)!"),
    ("var r <- create Outer()", "&r.inner as &R"),
    ("var r <- [<-create Outer()]", "&r[0].inner as &R"),
    ("var r <- create Outer()", "r.lend()"),
    ("var r <- create R()", "r.lend()"),
];

/// Ways to move `r`, and what must follow the attempt. `NEW` makes a value of its type.
#[rustfmt::skip]
const MOVES: &[(&str, &str)] = &[
    ("let moved <- r", "destroy moved"),
    ("let moved <- [<-r]", "destroy moved"),
    ("let moved <- pass(<-r)", "destroy moved"),
    ("let moved: @AnyResource <- r", "destroy moved"),
    ("let moved <- r <- NEW", "destroy moved\ndestroy r"),
    ("var other: TYPE <- NEW\nr <-> other", "destroy other\ndestroy r"),
    ("var other: TYPE <- NEW\nr <-> other\nother <-> r", "destroy other\ndestroy r"),
    ("var n = 0\nwhile n < 2 {\nlet old <- r <- NEW\ndestroy pass(<-old)\nn = n + 1\n}", "destroy r"),
    ("a.storage.save(<-r, to: /storage/r)", ""),
];

const DESTRUCTIONS: &[(&str, &str)] = &[
    ("destroy r", ""),
    ("destroy pass(<-r)", ""),
    ("let old <- r <- NEW\ndestroy old", "destroy r"),
];

/// Uses of the reference `X`.
const USES: &[&str] = &[
    "log(X.count)",
    "log(X.bump())",
    "log(X.uuid)",
    "log(X.items.length)",
];

/// Ways to narrow the authorized reference `strong` to one of type `&S`: statements, and the
/// expression that yields the narrow one.
#[rustfmt::skip]
const NARROWINGS: &[(&str, &str)] = &[
    ("let weak: &S = strong", "weak"),
    ("let weak = strong as &S", "weak"),
    ("fun narrow(_ it: &S): &S { return it }", "narrow(strong)"),
    ("fun narrow(_ it: auth(E) &S): &S { return it }", "narrow(strong)"),
    ("let weak: &S? = strong", "weak!"),
    ("let all = [strong]\nlet weak: [&S] = all", "weak[0]"),
    ("let all = {1: strong}\nlet weak: {Int: &S} = all", "weak[1]!"),
    ("let any: AnyStruct = strong", "(any as! &S)"),
    ("let any: AnyStruct = strong", "(any as? &S)!"),
    ("var weak = &s as &S\nweak = strong", "weak"),
    ("let all = [strong]\nlet outer = &all as &[auth(E) &S]", "outer[0]"),
    ("let all = [s]\nlet outer = &all as auth(E) &[S]", "outer[0]"),
    ("let wrapper = Wrapper()\nlet outer = &wrapper as auth(E) &Wrapper", "outer.plain"),
    ("let wrapper = Wrapper()\nlet outer = &wrapper as &Wrapper", "outer.mapped"),
    ("let wrapper = Wrapper()\nlet outer = &wrapper as auth(F) &Wrapper", "outer.mapped"),
    ("let attached = attach A() to S()\nlet outer = &attached as &S", "outer[A]!.leak()"),
    ("let narrow: fun(): &S = fun (): auth(E) &S { return strong }", "narrow()"),
];

/// Attempts to get from `X`, of type `&S`, to `auth(E) &S`.
#[rustfmt::skip]
const ESCALATIONS: &[&str] = &[
    "if let it = (X as AnyStruct) as? STRONG {\nBREACH\n}",
    "let it = (X as AnyStruct) as! STRONG\nBREACH",
    "if let it = ([X] as AnyStruct) as? [STRONG] {\nBREACH\n}",
    "if let it = ([X] as [AnyStruct]) as? [STRONG] {\nBREACH\n}",
    "if let it = ({1: X} as AnyStruct) as? {Int: STRONG} {\nBREACH\n}",
    "if let it = ((X as &S?) as AnyStruct) as? STRONG {\nBREACH\n}",
    "if let it = Holder(X).value as? STRONG {\nBREACH\n}",
];

const HOLDER: &str = "struct Holder {
    let value: AnyStruct
    init(_ value: AnyStruct) { self.value = value }
}";

const PASS: &str = "fun pass(_ it: @AnyResource): @AnyResource { return <-it }";

const RESOURCE: &str = "resource R {
    var count: Int
    let items: [Int]
    init() {
        self.count = 0
        self.items = []
    }
    fun bump() { self.count = self.count + 1 }
    fun lend(): &R { return &self as &R }
}";

const GUARDED_STRUCTURE: &str = "entitlement E
entitlement F
struct S {
    access(E) fun guarded() {}
}";

const WRAPPER: &str = "struct Wrapper {
    access(all) let plain: S
    access(mapping Identity) let mapped: S
    init() {
        self.plain = S()
        self.mapped = S()
    }
}";

const ATTACHMENT: &str = "access(all) attachment A for S {
    access(all) fun leak(): &S { return base }
}";

impl Generator {
    pub(super) fn breach_steps(&mut self) -> Vec<Step> {
        let body = if self.choices.chance(50) {
            self.escalation()
        } else {
            self.stale_reference()
        };
        let (kind, source) = match body.contains("a.storage") {
            true => return self.breach_in_transaction(&body),
            false => (
                StepKind::Script,
                format!("{}fun main() {{\n{body}\n}}", self.declarations_for(&body)),
            ),
        };
        vec![step(kind, &source)]
    }

    fn breach_in_transaction(&self, body: &str) -> Vec<Step> {
        let factories = "fun makeR(): @R { return <-create R() }\n\
                         fun makeOuter(): @Outer { return <-create Outer() }";
        let contract = format!(
            "contract C {{\n{}{factories}\n}}",
            self.declarations_for("Outer Holder")
        );
        let renamed = [
            ("create R()", "C.makeR()"),
            ("create Outer()", "C.makeOuter()"),
            ("&R", "&C.R"),
            ("@R", "@C.R"),
            ("Holder(", "C.Holder("),
        ];
        let body = renamed
            .iter()
            .fold(body.to_owned(), |body, (old, new)| body.replace(old, new));
        let transaction = format!(
            "import C from 0x1\ntransaction {{\n\
             prepare(a: auth(Storage) &Account, b: &Account) {{\n{body}\n}}\n}}"
        );
        vec![
            step(StepKind::Contract, &contract),
            step(StepKind::Transaction, &transaction),
        ]
    }

    /// The declarations that `body` needs.
    fn declarations_for(&self, body: &str) -> String {
        let destructor = match self.edition.has_destructors() {
            true => "destroy() { destroy self.inner }\n",
            false => "",
        };
        let outer = format!(
            "resource Outer {{\nlet inner: @R\ninit() {{ self.inner <- create R() }}\n\
             fun lend(): &R {{ return &self.inner as &R }}\n{destructor}}}"
        );
        let has_entitlements = self.edition.has_entitlements();
        let declarations = [
            (body.contains("Holder"), HOLDER),
            (body.contains("pass(<-"), PASS),
            (!body.contains("&S"), RESOURCE),
            (body.contains("Outer"), &outer),
            (body.contains("&S") && has_entitlements, GUARDED_STRUCTURE),
            (body.contains("&S") && !has_entitlements, "struct S {}"),
            (body.contains("Wrapper"), WRAPPER),
            (body.contains("attach"), ATTACHMENT),
        ];
        let needed = declarations.into_iter().filter(|(is_needed, _)| *is_needed);
        needed.map(|(_, text)| format!("{text}\n")).collect()
    }

    /// Passes `value` through at least `fewest` disguises, and returns what yields it then.
    fn disguise(&mut self, text: &mut String, value: &str, ty: &str, fewest: usize) -> String {
        let mut value = value.to_owned();
        for layer in 0..self.choices.between(fewest, 2) {
            let (statements, result) = self.choices.pick(DISGUISES);
            let fill = |template: &str| {
                let named = template.replace('N', &layer.to_string());
                named.replace('T', ty).replace('X', &value)
            };
            *text += &(fill(statements) + "\n");
            value = fill(result);
        }
        value
    }

    fn stale_reference(&mut self) -> String {
        let (home, reference) = self.choices.pick(HOMES);
        let mut text = format!("{home}\n");
        let mut stale = self.disguise(&mut text, &format!("({reference})"), "&R", 1);
        let mut usage = self.choices.pick(USES);
        if self.choices.chance(20) {
            text += &format!("let bound = {stale}.bump\n");
            (stale, usage) = ("bound".to_owned(), "log(X())");
        }
        let moves = self.edition.moves_invalidate_references() && self.choices.chance(80);
        let (departure, rest) = self.choices.pick(if moves { MOVES } else { DESTRUCTIONS });
        let (declared, new) = home.split_once(" <- ").unwrap_or_default();
        let annotation = declared.strip_prefix("var r").unwrap_or_default();
        let departure = departure.replace(": TYPE", annotation).replace("NEW", new);
        let usage = usage.replace('X', &stale);
        format!("{text}{departure}\n{usage}\nlog({BREACH})\n{rest}")
    }

    fn escalation(&mut self) -> String {
        let has_entitlements = self.edition.has_entitlements();
        let strong = if has_entitlements {
            "auth(E) &S"
        } else {
            "auth &S"
        };
        // The first four need nothing that only one edition has.
        let narrowings = if has_entitlements {
            NARROWINGS
        } else {
            &NARROWINGS[..4]
        };
        let (statements, weak) = self.choices.pick(narrowings);
        let statements = statements.replace("auth(E) &S", strong);
        let mut text = format!("let s = S()\nlet strong = &s as {strong}\n{statements}\n");
        let weak = self.disguise(&mut text, weak, "&S", 0);
        let attempt = self.choices.pick(ESCALATIONS).replace('X', &weak);
        text + &attempt
            .replace("STRONG", strong)
            .replace("BREACH", &format!("log({BREACH})"))
    }
}

fn step(kind: StepKind, source: &str) -> Step {
    Step {
        kind,
        source: indent(source),
        runs: vec![Run::default()],
    }
}
