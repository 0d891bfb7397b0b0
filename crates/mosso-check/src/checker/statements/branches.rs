//! `if`, `guard` and `switch`.

use mosso_syntax::Span;
use mosso_syntax::ast::{
    self, BinaryOperator, Branch, Expression, ExpressionKind, SwitchCase, Test, VariableDeclaration,
};
use mosso_types::TypeId;

use crate::checker::Checker;
use crate::checker::build::{self, around, bind, compare, constant, invalid, read};
use crate::tree::{
    Block, CastKind, Comparison, Constant, Expr, ExprKind, LocalId, Stmt, StmtKind, SwitchArm,
};

/// Each `guard let` and `else if let` makes the tree deeper, and passes recurse over it.
const MAX_OPEN_BINDINGS: usize = 10_000;

/// What decides a branch.
enum Decision {
    /// The statements, if any, start the branch.
    Test(Expr, Block),
    Some(LocalId, Expr),
}

/// A binding whose value is checked but whose name is not yet declared.
struct Binding {
    /// Present if the value is a resource that stays in its variable unless this holds. The value
    /// is then not optional.
    test: Option<Expr>,
    value: Expr,
    ty: TypeId,
}

/// A `guard let`, which takes the rest of its block as its branch.
pub(super) struct OpenGuard {
    decision: Decision,
    otherwise: Block,
    /// Where the rest of the block starts.
    position: usize,
    span: Span,
}

impl OpenGuard {
    pub fn enclose_rest(self, block: &mut Block) {
        let rest = block.split_off(self.position);
        block.push(branch(self.decision, rest, self.otherwise, self.span));
    }
}

fn branch(decision: Decision, then: Block, otherwise: Block, span: Span) -> Stmt {
    let kind = match decision {
        Decision::Test(test, mut body) => {
            body.extend(then);
            let arms = vec![SwitchArm { test, body }];
            StmtKind::If { arms, otherwise }
        }
        Decision::Some(local, value) => StmtKind::IfSome {
            local,
            value: Box::new(value),
            then,
            otherwise,
        },
    };
    build::statement(kind, span)
}

impl<'a> Checker<'a> {
    pub(super) fn if_statement(
        &mut self,
        branches: &[Branch<'a>],
        otherwise: Option<&ast::Block<'a>>,
        span: Span,
    ) -> StmtKind {
        let mut arms = Vec::new();
        // Each optional binding nests, with the plain arms that precede it.
        let mut bindings = Vec::new();
        let open_bindings = self.open_bindings;
        for written in branches {
            match &written.test {
                Test::Expression(test) => {
                    let test = self.expect(test, TypeId::BOOL);
                    let body = self.block(written.body.statements);
                    arms.push(SwitchArm { test, body });
                }
                Test::Binding(declaration) => {
                    let binding = self.binding(declaration);
                    self.values.enter();
                    let decision = self.declare_binding(declaration, binding);
                    let then = self.block(written.body.statements);
                    self.values.leave();
                    if self.open_binding(declaration.span) {
                        bindings.push((std::mem::take(&mut arms), decision, then));
                    }
                }
            }
        }
        let otherwise = otherwise.map_or_else(Vec::new, |block| self.block(block.statements));
        self.open_bindings = open_bindings;
        if bindings.is_empty() {
            return StmtKind::If { arms, otherwise };
        }
        let with_arms = |arms: Vec<SwitchArm>, otherwise: Block| match arms.is_empty() {
            true => otherwise,
            false => vec![build::statement(StmtKind::If { arms, otherwise }, span)],
        };
        let mut chain = with_arms(arms, otherwise);
        for (arms, decision, then) in bindings.into_iter().rev() {
            chain = with_arms(arms, vec![branch(decision, then, chain, span)]);
        }
        chain.pop().expect("there is a binding").kind
    }

    /// Counts a binding that encloses what follows it. Returns whether that is within the limit.
    fn open_binding(&mut self, span: Span) -> bool {
        self.open_bindings += 1;
        if self.open_bindings == MAX_OPEN_BINDINGS + 1 {
            let message =
                format!("at most {MAX_OPEN_BINDINGS} optional bindings can follow each other");
            self.error("too-many-parts", span, message);
        }
        self.open_bindings <= MAX_OPEN_BINDINGS
    }

    fn binding(&mut self, declaration: &VariableDeclaration<'a>) -> Binding {
        self.refuse_local_access(&declaration.access);
        let declared = declaration
            .annotation
            .as_ref()
            .map(|written| self.annotation(written));
        let binding = match (&declaration.value.kind, &declaration.second) {
            (
                ExpressionKind::Cast {
                    kind: ast::CastKind::Failable,
                    operand,
                    annotation,
                },
                None,
            ) => {
                let target = self.annotation(annotation);
                self.cast_binding(operand, target, declared, declaration.value.span)
            }
            _ => {
                let expected = declared.map(|ty| self.types.optional(ty));
                let value = self.taken_value(declaration, expected);
                self.optional_binding(value, declared)
            }
        };
        self.check_transfer_operator(declaration.transfer, binding.ty);
        binding
    }

    fn optional_binding(&mut self, value: Expr, declared: Option<TypeId>) -> Binding {
        let value = self.tolerate_capability(value);
        let (held, span) = (self.types.as_optional(value.ty), value.span);
        let ty = declared.or(held).unwrap_or(TypeId::ERROR);
        if held.is_none() || declared == Some(value.ty) {
            self.type_error("not-optional", span, value.ty, |found| match held {
                Some(_) => format!("the annotation must be the type inside {found}"),
                None => format!("this binding needs an optional, not {found}"),
            });
        }
        let optional = self.types.optional(ty);
        let value = self.require_fit(value, optional);
        if let (ExprKind::Take(place), Some(held)) = (&value.kind, held)
            && self.rules.failed_bindings_keep_nil()
        {
            let nil = constant(Constant::Nil, self.nil_type(), span);
            let test = compare(
                Comparison::NotEqual,
                read(place.clone(), value.ty, span),
                nil,
                span,
            );
            let value = self.transfer(around(ExprKind::Force, value, held), ty);
            return Binding {
                test: Some(test),
                value,
                ty,
            };
        }
        let value = self.transfer(value, optional);
        Binding {
            test: None,
            value,
            ty,
        }
    }

    fn cast_binding(
        &mut self,
        written: &Expression<'a>,
        target: TypeId,
        declared: Option<TypeId>,
        span: Span,
    ) -> Binding {
        let operand = self.downcast_operand(written, target, span);
        if !self.types.is_resource(operand.ty) {
            let value = self.dynamic_cast(CastKind::Optional, operand, target, span);
            return self.optional_binding(value, declared);
        }
        let ty = declared.unwrap_or(target);
        if !matches!(written.kind, ExpressionKind::Identifier(_)) {
            let message = "a resource would be lost if this cast failed";
            let help = "move it into a variable first, and cast that";
            self.error_with_help("failable-resource-cast", span, message, help);
            return Binding {
                test: None,
                value: invalid(span),
                ty,
            };
        }
        let test = Some(self.dynamic_cast(CastKind::Test, operand.clone(), target, span));
        let taken = self.consume(written, operand);
        let value = self.dynamic_cast(CastKind::Forced, taken, target, span);
        let value = self.require_fit(value, ty);
        let value = self.transfer(value, ty);
        Binding { test, value, ty }
    }

    fn declare_binding(
        &mut self,
        declaration: &VariableDeclaration<'a>,
        binding: Binding,
    ) -> Decision {
        let local = self.declare_variable(declaration, binding.ty);
        match binding.test {
            Some(test) => Decision::Test(test, vec![bind(local, binding.value)]),
            None => Decision::Some(local, binding.value),
        }
    }

    pub(super) fn guard(
        &mut self,
        test: &Test<'a>,
        otherwise: &ast::Block<'a>,
        span: Span,
        out: &mut Block,
    ) -> Option<OpenGuard> {
        match test {
            Test::Expression(test) => {
                let test = around(ExprKind::Not, self.expect(test, TypeId::BOOL), TypeId::BOOL);
                let body = self.guard_exit(otherwise);
                out.push(branch(
                    Decision::Test(test, body),
                    Vec::new(),
                    Vec::new(),
                    span,
                ));
                None
            }
            Test::Binding(declaration) => {
                let binding = self.binding(declaration);
                let otherwise = self.guard_exit(otherwise);
                let decision = self.declare_binding(declaration, binding);
                self.open_binding(span).then_some(OpenGuard {
                    decision,
                    otherwise,
                    position: out.len(),
                    span,
                })
            }
        }
    }

    fn guard_exit(&mut self, written: &ast::Block<'a>) -> Block {
        let errors = self.error_count;
        let block = self.block(written.statements);
        if self.error_count == errors && !always_leaves(&block) {
            let message = "the `else` of a `guard` must not reach its end";
            let help = "end it with `return`, `break`, `continue` or `panic`";
            self.error_with_help("guard-falls-through", written.span, message, help);
        }
        block
    }

    pub(super) fn switch(
        &mut self,
        written: &Expression<'a>,
        cases: &[SwitchCase<'a>],
        span: Span,
    ) -> StmtKind {
        let mut subject = self.infer(written);
        if !self.types.is_equatable(subject.ty) {
            self.type_error("not-equatable", written.span, subject.ty, |ty| {
                format!("`switch` compares values, and those of type {ty} have no equality")
            });
            subject = invalid(written.span);
        }
        let local = self.temporary(subject.ty);
        let mut arms = Vec::with_capacity(cases.len());
        let mut otherwise = None;
        for (index, case) in cases.iter().enumerate() {
            let test = case
                .value
                .as_ref()
                .map(|value| self.case_test(local, value));
            if case.statements.is_empty() {
                let message = "a case needs at least one statement";
                self.error_with_help(
                    "empty-case",
                    case.span,
                    message,
                    "write `break` to do nothing",
                );
            }
            self.frame_mut().switch_depth += 1;
            let body = self.block(case.statements);
            self.frame_mut().switch_depth -= 1;
            match test {
                Some(test) => arms.push(SwitchArm { test, body }),
                None if index + 1 == cases.len() => otherwise = Some(body),
                None => self.error("misplaced-default", case.span, "`default` must come last"),
            }
        }
        let switch = build::statement(StmtKind::Switch { arms, otherwise }, span);
        StmtKind::Block(vec![bind(local, self.copy_or_move(subject)), switch])
    }

    fn case_test(&mut self, subject: LocalId, written: &Expression<'a>) -> Expr {
        let span = written.span;
        let subject = self.read_local(subject, span);
        let value = if self.rules.cases_expect_subject_type() {
            self.expect(written, subject.ty)
        } else {
            let value = self.infer(written);
            if let Some(reason) = self.obstacle_to_equality(subject.ty, value.ty) {
                self.invalid_operands(BinaryOperator::Equal, &subject, &value, reason, span);
            }
            value
        };
        compare(Comparison::Equal, subject, value, span)
    }
}

/// Whether no run of the block reaches its end.
fn always_leaves(block: &[Stmt]) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StmtKind::Return(_) | StmtKind::Break | StmtKind::Continue => true,
        StmtKind::Expr(value) | StmtKind::Let { value, .. } | StmtKind::Assign { value, .. } => {
            value.ty == TypeId::NEVER
        }
        StmtKind::Block(inner) => always_leaves(inner),
        StmtKind::If { arms, otherwise } => {
            always_leaves(otherwise) && arms.iter().all(|arm| always_leaves(&arm.body))
        }
        StmtKind::IfSome {
            then, otherwise, ..
        } => always_leaves(then) && always_leaves(otherwise),
        StmtKind::Switch {
            arms,
            otherwise: Some(otherwise),
        } => {
            let mut bodies = arms.iter().map(|arm| &arm.body).chain([otherwise]);
            bodies.all(|body| always_leaves(body) && !may_break(body))
        }
        _ => false,
    })
}

/// Whether the block has a `break` that leaves the statement around it.
fn may_break(block: &[Stmt]) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StmtKind::Break => true,
        StmtKind::Block(inner) => may_break(inner),
        StmtKind::If { arms, otherwise } => {
            may_break(otherwise) || arms.iter().any(|arm| may_break(&arm.body))
        }
        StmtKind::IfSome {
            then, otherwise, ..
        } => may_break(then) || may_break(otherwise),
        _ => false,
    })
}
