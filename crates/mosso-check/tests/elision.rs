//! Which copies are elided. That none is elided wrongly is shown by the language tests, which run
//! on both engines; these show that the copies which speed depends on do go away.

use std::sync::Arc;

use mosso_check::tree::{Expr, ExprKind, Visit};
use mosso_check::{Input, Options, World, check};
use mosso_syntax::{Arena, Edition, ParseOptions, Source, Span, parse};
use mosso_types::Location;

const PRELUDE: &str = "
    struct Box {
        var items: [Int]
        init(_ items: [Int]) { self.items = items }
        fun push(_ n: Int) { self.items.append(n) }
        fun size(): Int { return count(self.items) }
    }
    fun count(_ items: [Int]): Int { return items.length }
    fun longer(_ items: [Int]): [Int] { items.append(0); return items }
";

struct RealCopies(Vec<Span>);

impl Visit for RealCopies {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::Copy { elided: false, .. } = expr.kind {
            self.0.push(expr.span);
        }
        expr.walk(self);
    }
}

/// Asserts which operands are really copied, in both editions.
#[track_caller]
fn assert_copies(program: &str, expected: &[&str]) {
    let source = Arc::new(Source::new("test.cdc", format!("{PRELUDE}{program}")));
    for edition in Edition::ALL {
        let world = World::new(edition);
        let arena = Arena::new();
        let parsed = parse(&arena, source.text(), ParseOptions::new(edition));
        assert_eq!(parsed.diagnostics, []);
        let input = Input {
            program: &parsed.program,
            source: source.clone(),
            location: Location::Builtin,
            imports: &[],
            prelude: &[],
            options: Options {
                lenient: true,
                ..Options::default()
            },
        };
        let checked = check(&world, &input);
        let module = checked.module.ok_or(checked.diagnostics).unwrap();
        world.prepare(module);
        let mut copies = RealCopies(Vec::new());
        for &function in &world.module(module).functions {
            world.function(function).walk(&mut copies);
        }
        copies.0.sort();
        let found: Vec<&str> = copies.0.iter().map(|&span| source.slice(span)).collect();
        assert_eq!(found, expected, "in edition {edition}");
    }
}

#[test]
fn fresh_values_are_not_copied() {
    assert_copies("fun f(): [Box] { return [Box(longer([1]))] }", &[]);
}

#[test]
fn only_the_last_use_is_a_move() {
    assert_copies(
        "fun f(_ a: [Int]): [[Int]] { return [longer(a), a] }",
        &["a"],
    );
}

#[test]
fn each_branch_has_its_own_last_use() {
    assert_copies(
        "fun f(_ a: [Int], _ n: Int): Box {
            if n == 0 { return Box(a) }
            var box = Box([])
            if n == 1 { box = Box(a) } else { box = Box(longer(a)) }
            return box
        }",
        &[],
    );
}

#[test]
fn a_variable_that_is_assigned_anew_moves_in_a_loop() {
    assert_copies(
        "fun f(): [Int] {
            var a = [1]
            while a.length < 9 { a = longer(a) }
            return a
        }",
        &[],
    );
}

#[test]
fn a_variable_that_the_next_iteration_needs_is_copied() {
    assert_copies("fun f(_ a: [Int]) { while true { longer(a) } }", &["a"]);
}

#[test]
fn a_method_that_keeps_no_alias_leaves_its_receiver_private() {
    assert_copies(
        "fun f(): [Int] { let box = Box([]); box.push(box.size()); return box.items }",
        &[],
    );
}

#[test]
fn arguments_are_lent_through_recursion() {
    assert_copies(
        "fun sum(_ a: [Int], _ n: Int): Int { return n < 0 ? 0 : sum(a, n - 1) + a[n] }
        let shared = [1]
        fun f(): Int { return sum(shared, 0) + count(shared) }",
        &[],
    );
}

#[test]
fn loops_borrow_their_array_and_its_elements() {
    assert_copies(
        "let boxes = [Box([])]
        fun f(): Int {
            var total = 0
            for box in boxes { for item in box.items { total = total + item + box.size() } }
            return total
        }",
        &[],
    );
}

#[test]
fn a_write_to_another_kind_of_object_does_not_end_a_loan() {
    assert_copies(
        "let ids = [1]
        let seen: {Int: Bool} = {}
        fun f() { for id in ids { seen[id] = true } }",
        &[],
    );
}

#[test]
fn a_binding_borrows_until_its_last_use() {
    assert_copies(
        "let boxes = {1: Box([])}
        fun f() {
            let box = boxes[1] ?? Box([])
            let size = box.size()
            boxes[size] = Box([])
        }",
        &[],
    );
}

#[test]
fn a_binding_is_copied_if_its_source_changes_first() {
    assert_copies(
        "fun f(_ box: Box): Int { let seen = box.items; box.push(1); return seen.length }",
        &["box.items"],
    );
}

#[test]
fn an_element_removed_from_a_private_array_moves() {
    assert_copies(
        "fun f(_ boxes: [Box]) {
            while boxes.length > 0 { let box = boxes.removeLast(); box.push(1) }
        }",
        &[],
    );
}
