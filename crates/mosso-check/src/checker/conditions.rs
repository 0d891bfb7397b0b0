//! Function bodies with their pre- and postconditions, `before` and `result`.

use mosso_syntax::ast::{Condition, Identifier, Invocation, Statement};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{Authorization, TypeId};
use rustc_hash::FxHashMap;

use super::Checker;
use super::build::{self, around, assign, bind, constant, invalid, read};
use super::scope::{Binding, MODULE_DEPTH, Source, Variable, VariableKind};
use crate::flow::Role;
use crate::tree::{
    Block, ConditionKind, Constant, Expr, ExprKind, LocalId, Place, Stmt, StmtKind, VisitMut,
};

/// What is gathered while the postconditions of a function are checked.
pub(super) struct Postconditions {
    /// The index in the value scopes from which on names belong to the body.
    body_start: u32,
    /// The index past the body's own names.
    body_end: u32,
    /// Statements that run on entry and compute the values of `before`.
    snapshots: Block,
    /// The locals of the body that a postcondition reads, each with its mirror: an optional that
    /// outlives the body, and is `nil` if the function returned before the declaration.
    mirrors: FxHashMap<LocalId, LocalId>,
}

impl<'a> Checker<'a> {
    pub(super) fn body_with_conditions(
        &mut self,
        preconditions: &[Condition<'a>],
        statements: &[Statement<'a>],
        postconditions: &[Condition<'a>],
    ) {
        self.values.enter();
        let preconditions = self.conditions(preconditions, ConditionKind::Pre);
        let body_start = self.values.next_index();
        let mut body = Vec::new();
        match self.frame().role {
            // A transaction's postconditions stand outside of `execute`.
            Role::Execute => body = self.block(statements),
            _ => self.statements(statements, &mut body),
        }
        let mut entry = Vec::new();
        if let Some(first) = postconditions.first() {
            self.frame_mut().postconditions = Some(Postconditions {
                body_start,
                body_end: self.values.next_index(),
                snapshots: Vec::new(),
                mirrors: FxHashMap::default(),
            });
            self.declare_result(condition_span(first));
            let mut exit = self.conditions(postconditions, ConditionKind::Post);
            if self.frame().holds_requirement && self.edition.moves_invalidate_references() {
                self.watch_resource_parameters(&mut exit);
            }
            let frame = self.frame_mut();
            frame.function.conditions.exit = exit;
            let gathered = frame.postconditions.take().expect("set above");
            entry = gathered.snapshots;
            if !gathered.mirrors.is_empty() {
                self.update_mirrors(&mut body, &gathered.mirrors);
            }
        }
        self.values.leave();
        entry.extend(preconditions);
        let function = &mut self.frame_mut().function;
        function.conditions.entry = entry;
        function.body = body;
    }

    /// An implementation moves its resource arguments, after which an inherited postcondition
    /// cannot use them. A reference that is taken on entry tells whether it has.
    fn watch_resource_parameters(&mut self, exit: &mut Block) {
        let function = &self.frame().function;
        let is_resource = |id: &LocalId| self.types.is_resource(function.local(*id).ty);
        let parameters = function.parameters.iter().copied().filter(is_resource);
        let references = parameters.map(|parameter| (parameter, None)).collect();
        ParameterWatch {
            checker: self,
            references,
        }
        .visit_block(exit);
    }

    fn conditions(&mut self, conditions: &[Condition<'a>], kind: ConditionKind) -> Block {
        if conditions.is_empty() {
            return Vec::new();
        }
        let must_be_view = self.edition.has_view_functions();
        let frame = self.frame_mut();
        let was_view = std::mem::replace(&mut frame.is_view, must_be_view);
        frame.is_in_condition = true;
        let checked = conditions
            .iter()
            .map(|it| self.condition(it, kind))
            .collect();
        let frame = self.frame_mut();
        frame.is_view = was_view;
        frame.is_in_condition = false;
        checked
    }

    fn condition(&mut self, condition: &Condition<'a>, kind: ConditionKind) -> Stmt {
        match condition {
            Condition::Test { test, message } => {
                let test = self.expect(test, TypeId::BOOL);
                let span = test.span;
                let message = (message.as_ref())
                    .map(|message| Box::new(self.expect(message, TypeId::STRING)));
                let require = StmtKind::Require {
                    kind,
                    test,
                    message,
                };
                build::statement(require, span)
            }
            Condition::Emit { invocation, span } => build::evaluate(self.emit(invocation, *span)),
        }
    }

    fn declare_result(&mut self, span: Span) {
        let ty = self.frame().result_type;
        // The function's parameters are one scope out from its body.
        let outermost = match self.rules.shadows_freely() {
            true => self.values.depth() - 1,
            false => MODULE_DEPTH,
        };
        let special = ["before"].into_iter();
        for name in special.chain((ty != TypeId::VOID).then_some("result")) {
            if let Some(other) = self.values.find(name).filter(|it| it.depth >= outermost) {
                let message = format!("`{name}` has a meaning of its own in postconditions");
                let diagnostic = Diagnostic::error("redeclaration", other.span, message)
                    .with_secondary(span, "the function has this postcondition")
                    .with_help("choose another name");
                self.report(diagnostic);
            }
        }
        if ty == TypeId::VOID {
            return;
        }
        let local = self.borrowed_local(Span::default(), ty);
        self.frame_mut().function.conditions.result = Some(local);
        let variable = if self.types.is_resource(ty) {
            let reference = self.owner_reference(ty);
            self.variable(
                Source::ReferenceTo(local),
                reference,
                VariableKind::Constant,
            )
        } else {
            self.variable(Source::Local(local), ty, VariableKind::Constant)
        };
        self.values
            .insert("result", span, Binding::Variable(variable));
    }

    /// `before(value)` in a postcondition.
    pub(super) fn before(&mut self, invocation: &Invocation<'a>) -> Expr {
        let span = invocation.span;
        let [argument] = invocation.arguments else {
            self.error("argument-count", span, "`before` takes 1 argument");
            return invalid(span);
        };
        let body = self.postconditions().body_start..self.values.next_index();
        let outer = std::mem::replace(&mut self.values.hidden, body);
        let value = self.infer(&argument.value);
        self.values.hidden = outer;
        let ty = value.ty;
        if self.types.is_resource(ty) {
            let message = "`before` copies its argument, which therefore cannot be a resource";
            self.error("resource-snapshot", value.span, message);
            return invalid(span);
        }
        let snapshot = self.copy_or_move(value);
        let local = self.temporary(ty);
        self.postconditions().snapshots.push(bind(local, snapshot));
        self.read_local(local, span)
    }

    fn postconditions(&mut self) -> &mut Postconditions {
        let gathered = self.frame_mut().postconditions.as_mut();
        gathered.expect("postconditions are being checked")
    }

    /// Whether a postcondition is being checked and the name at `index` is one of the body's.
    pub(super) fn is_body_local(&self, index: u32) -> bool {
        let gathered = self.frame().postconditions.as_ref();
        gathered.is_some_and(|it| (it.body_start..it.body_end).contains(&index))
    }

    /// The last value of a local of the body, as a postcondition reads it.
    pub(super) fn read_body_local(&mut self, name: Identifier<'a>, variable: Variable) -> Expr {
        let (Source::Local(local), span) = (variable.source, name.span) else {
            return invalid(name.span);
        };
        let is_resource = self.types.is_resource(variable.ty);
        let frame = self.frame_mut();
        let declared = &mut frame.function.locals[local.index()];
        if frame.holds_requirement || declared.in_cell || is_resource {
            let message = format!("`{}` is gone when the postconditions run", name.name);
            self.error("undeclared-name", span, message);
            return invalid(span);
        }
        declared.is_borrowed = true;
        // Wrapping does not tell an absent value from `nil`, which is then what is read.
        let is_optional = self.types.as_optional(variable.ty).is_some();
        let ty = match is_optional {
            true => variable.ty,
            false => self.types.optional(variable.ty),
        };
        let known = self.postconditions().mirrors.get(&local).copied();
        let mirror = known.unwrap_or_else(|| {
            let mirror = self.borrowed_local(Span::default(), ty);
            let gathered = self.postconditions();
            let nil = constant(Constant::Nil, ty, span);
            gathered.snapshots.push(bind(mirror, nil));
            gathered.mirrors.insert(local, mirror);
            mirror
        });
        let value = read(Place::Local(mirror), ty, span);
        match is_optional {
            true => value,
            false => around(ExprKind::Force, value, variable.ty),
        }
    }

    /// Follows each statement that gives a mirrored local a value with one that passes it on.
    fn update_mirrors(&self, block: &mut Block, mirrors: &FxHashMap<LocalId, LocalId>) {
        let local_of = |place: &Place| match *place {
            Place::Local(local) => Some(local),
            _ => None,
        };
        for mut statement in std::mem::take(block) {
            let span = statement.span;
            let update = |local: LocalId| {
                let &mirror = mirrors.get(&local)?;
                let ty = self.frame().function.local(mirror).ty;
                let value = around(ExprKind::Widen, self.read_local(local, span), ty);
                Some(assign(Place::Local(mirror), value, span))
            };
            let nested = |inner: &mut Block| self.update_mirrors(inner, mirrors);
            let mut written = [None; 2];
            match &mut statement.kind {
                StmtKind::Let { value, .. } | StmtKind::Assign { value, .. }
                    if value.ty == TypeId::NEVER => {}
                StmtKind::Let { local, .. } => written[0] = Some(*local),
                StmtKind::Assign { place, .. } => written[0] = local_of(place),
                StmtKind::Swap { left, right } => {
                    written = [left, right].map(|side| match &side.kind {
                        ExprKind::Read(place) => local_of(place),
                        _ => None,
                    });
                }
                StmtKind::Block(body) | StmtKind::Locked { body, .. } => nested(body),
                StmtKind::Loop(repeated) => nested(&mut repeated.body),
                StmtKind::If { arms, otherwise } => {
                    arms.iter_mut().for_each(|arm| nested(&mut arm.body));
                    nested(otherwise);
                }
                StmtKind::Switch { arms, otherwise } => {
                    arms.iter_mut().for_each(|arm| nested(&mut arm.body));
                    otherwise.iter_mut().for_each(nested);
                }
                StmtKind::IfSome {
                    local,
                    then,
                    otherwise,
                    ..
                } => {
                    nested(then);
                    nested(otherwise);
                    then.splice(0..0, update(*local));
                }
                _ => {}
            }
            block.push(statement);
            block.extend(written.into_iter().flatten().filter_map(update));
        }
    }
}

struct ParameterWatch<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// The resource parameters, each with its reference once it needs one.
    references: FxHashMap<LocalId, Option<LocalId>>,
}

impl VisitMut for ParameterWatch<'_, '_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        let ExprKind::Read(Place::Local(parameter)) = expr.kind else {
            return expr.walk_mut(self);
        };
        let Some(known) = self.references.get_mut(&parameter) else {
            return;
        };
        let (checker, span) = (&mut *self.checker, expr.span);
        let target = checker.innermost(expr.ty);
        let reference_type = checker.types.reference(Authorization::Unauthorized, target);
        let optional = checker.types.optional(reference_type);
        let reference = *known.get_or_insert_with(|| {
            let local = checker.temporary(optional);
            let taken = around(ExprKind::Reference, expr.clone(), optional);
            checker.postconditions().snapshots.push(bind(local, taken));
            local
        });
        let local = checker.temporary(reference_type);
        let followed = around(
            ExprKind::Dereference,
            checker.read_local(local, span),
            target,
        );
        let check = StmtKind::IfSome {
            local,
            value: Box::new(checker.read_local(reference, span)),
            then: vec![build::evaluate(followed)],
            otherwise: Vec::new(),
        };
        *expr = build::sequence(vec![build::statement(check, span)], expr.clone());
    }
}

fn condition_span(condition: &Condition<'_>) -> Span {
    match condition {
        Condition::Test { test, .. } => test.span,
        Condition::Emit { span, .. } => *span,
    }
}
