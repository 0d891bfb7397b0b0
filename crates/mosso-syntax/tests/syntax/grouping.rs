//! How tokens group: each expression is printed back with all its parentheses.

use mosso_syntax::Edition::{self, Classic, V1};
use mosso_syntax::ast::{Expression, ExpressionKind, StatementKind, TemplatePart, Type, TypeKind};
use mosso_syntax::{Arena, parse, parse_expression};

fn join<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn show(expression: &Expression<'_>) -> String {
    use ExpressionKind::*;
    match &expression.kind {
        Identifier(name) => name.to_string(),
        Integer(literal) => literal.value.to_bigint().to_string(),
        Fixed(literal) => format!("{}e-{}", literal.mantissa.to_bigint(), literal.scale),
        String(text) => format!("{text:?}"),
        Template(parts) => join(parts, |part| match part {
            TemplatePart::Text(text) => format!("{text:?}"),
            TemplatePart::Value(value) => show(value),
        }),
        Array(elements) => format!("[{}]", join(elements, show)),
        Member { base, name, .. } => format!("{}.{}", show(base), name.name),
        Index { base, index } => format!("{}[{}]", show(base), show(index)),
        Invocation(call) => format!(
            "{}<{}>({})",
            show(&call.callee),
            join(call.type_arguments, |argument| show_type(&argument.ty)),
            join(call.arguments, |argument| show(&argument.value))
        ),
        Force(operand) => format!("({}!)", show(operand)),
        Reference(operand) => format!("(&{})", show(operand)),
        Unary { operator, operand } => format!("({}{})", operator.symbol(), show(operand)),
        Binary {
            operator,
            left,
            right,
        } => {
            format!("({} {} {})", show(left), operator.symbol(), show(right))
        }
        Conditional {
            test,
            then,
            otherwise,
        } => {
            format!("({} ? {} : {})", show(test), show(then), show(otherwise))
        }
        Cast {
            kind,
            operand,
            annotation,
        } => {
            format!("({} {kind:?} {})", show(operand), show_type(&annotation.ty))
        }
        other => format!("{other:?}"),
    }
}

fn show_type(ty: &Type<'_>) -> String {
    match &ty.kind {
        TypeKind::Nominal(name) => name.to_string(),
        TypeKind::Optional(inner) => format!("Optional({})", show_type(inner)),
        TypeKind::Reference { target, .. } => format!("Reference({})", show_type(target)),
        TypeKind::Array { element, .. } => format!("Array({})", show_type(element)),
        TypeKind::Dictionary { key, value } => {
            format!("Map({}, {})", show_type(key), show_type(value))
        }
        TypeKind::Instantiation { base, arguments } => {
            format!(
                "{}<{}>",
                show_type(base),
                join(arguments, |argument| show_type(&argument.ty))
            )
        }
        TypeKind::Intersection { base, interfaces } => {
            let base = base.as_deref().map(show_type).unwrap_or_default();
            format!("{base}{{{}}}", join(interfaces, ToString::to_string))
        }
        TypeKind::Function(function) => format!(
            "Function({}; {})",
            join(function.parameters, |parameter| show_type(&parameter.ty)),
            join(function.return_type.as_slice(), |result| show_type(
                &result.ty
            ))
        ),
    }
}

#[track_caller]
fn check(editions: &[Edition], cases: &[(&str, &str)]) {
    for &edition in editions {
        for (text, expected) in cases {
            let arena = Arena::new();
            let expression = parse_expression(&arena, text, edition).expect(text);
            assert_eq!(show(&expression), *expected, "{text} in edition {edition}");
        }
    }
}

#[test]
fn operators() {
    check(
        &Edition::ALL,
        &[
            ("a - b - c * d % e", "((a - b) - ((c * d) % e))"),
            ("a || b && c || d", "((a || (b && c)) || d)"),
            ("a ?? b ?? c == d", "((a ?? (b ?? c)) == d)"),
            ("a | b ^ c & d << e + f", "(a | (b ^ (c & (d << (e + f)))))"),
            ("a >> b > c >= d", "(((a >> b) > c) >= d)"),
            ("a ? b : c ? d : e", "(a ? b : (c ? d : e))"),
            ("!a.b[c]!", "(!(a.b[c]!))"),
            ("-a as T * b", "(((-a) Static T) * b)"),
            ("a\n  .b\n  ?? c", "(a.b ?? c)"),
        ],
    );
}

#[test]
fn editions_group_differently() {
    check(
        &[Classic],
        &[
            ("a == b < c", "(a == (b < c))"),
            ("<-a as! @T", "((<-a) Force T)"),
            ("a &+ b &* c &-d", "((a &+ (b &* c)) &- d)"),
            ("&a.b as! &T", "((&a.b) Static Reference(T))"),
        ],
    );
    check(
        &[V1],
        &[
            ("a == b < c", "((a == b) < c)"),
            ("<-a as! @T", "(<-(a Force T))"),
            ("a &-d", "(a & (-d))"),
            ("&a.b as! &T", "((&a.b) Force Reference(T))"),
        ],
    );
}

#[test]
fn type_arguments_or_comparisons() {
    check(
        &Edition::ALL,
        &[
            ("f<T>(a)", "f<T>(a)"),
            ("f<A<B>>()", "f<A<B>>()"),
            ("1 + f<[T], {K: V}>()", "(1 + f<Array(T), Map(K, V)>())"),
            ("f(a < b, c > d)", "f<>((a < b), (c > d))"),
            ("f(a<b, c>(d))", "f<>(a<b, c>(d))"),
            ("a<b && c>(d)", "((a < b) && (c > d))"),
            ("a<f<T>(b)", "(a < f<T>(b))"),
            ("a + b < c.d", "((a + b) < c.d)"),
        ],
    );
}

#[test]
fn types() {
    check(
        &Edition::ALL,
        &[
            ("a as? T ?? b", "((a Failable T) ?? b)"),
            ("a as T < b", "((a Static T) < b)"),
            ("a as T??", "(a Static Optional(Optional(T)))"),
            ("a as &A.B?", "(a Static Optional(Reference(A.B)))"),
            ("a as &{I, J.K}", "(a Static Reference({I, J.K}))"),
            ("a as {A.B: {I}}", "(a Static Map(A.B, {I}))"),
        ],
    );
    check(
        &[Classic],
        &[
            ("a as auth &R{I}?", "(a Static Optional(Reference(R{I})))"),
            (
                "a as ((A): ((): B))?",
                "(a Static Optional(Function(A; Function(; B))))",
            ),
        ],
    );
    check(
        &[V1],
        &[
            ("a as &(T?)", "(a Static Reference(Optional(T)))"),
            ("a as ((T)?)", "(a Static Optional(T))"),
            ("a as fun(A): B?", "(a Static Function(A; Optional(B)))"),
            ("a as (view fun())?", "(a Static Optional(Function(; )))"),
        ],
    );
}

#[test]
fn literals() {
    check(
        &Edition::ALL,
        &[
            ("[0b1_01, 0o17, 0xfF, 007]", "[5, 15, 255, 7]"),
            ("[-1, - 2, --3, -0]", "[-1, -2, (--3), (-0)]"),
            ("-9223372036854775808", "-9223372036854775808"),
            ("0x1_0000_0000_0000_0000", "18446744073709551616"),
            ("[1_0.50, -0.001]", "[1050e-2, -1e-3]"),
            (r#""a\\\"\t\u{e9}\0//""#, r#""a\\\"\té\0//""#),
            ("/* a /* b */ c */ 1 // d", "1"),
        ],
    );
    check(
        &[V1],
        &[
            (r#""a\(f(")"))\(b)\n""#, r#""a", f<>(")"), b, "\n""#),
            (r#""\\(a)""#, r#""\\(a)""#),
            (r#""\u{D800}""#, "\"\u{FFFD}\""),
        ],
    );
}

#[test]
fn some_tokens_start_a_statement_on_a_new_line() {
    for edition in Edition::ALL {
        let arena = Arena::new();
        let parsed = parse(&arena, "a\n(b)\n[c] /*\n*/ !d\n- e", edition);
        assert_eq!(parsed.diagnostics, []);
        let shown = join(parsed.program.statements, |statement| {
            match &statement.kind {
                StatementKind::Expression(expression) => show(expression),
                other => panic!("{other:?}"),
            }
        });
        assert_eq!(shown, "a, b, [c], ((!d) - e)");
    }
}

#[test]
fn a_span_covers_the_parentheses_of_its_operands() {
    let text = "(a + b) * (c)";
    assert_eq!(
        parse_expression(&Arena::new(), text, V1)
            .unwrap()
            .span
            .range(),
        0..text.len()
    );
}
