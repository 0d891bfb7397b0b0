//! Walks a function and writes its [`Trace`]. Calls are in [`super::calls`].

use mosso_types::{TypeId, TypeKind};
use rustc_hash::FxHashMap;

use super::last_use::ClaimId;
use super::parts::Parts;
use super::trace::{Borrower, Event, Origin, Time, Trace, Transfer};
use super::{NodeId, Summaries};
use crate::tree::{
    Constant, Expr, ExprKind, Field, Function, LocalId, Loop, Place, Stmt, StmtKind, SwitchArm,
    Visit,
};

pub(super) fn follow(module: &Summaries<'_>, function: &Function) -> Trace {
    let mut follower = Follower {
        module,
        function,
        trace: Trace::new(function),
        phase: Phase::Entry,
        aliases: FxHashMap::default(),
        held: Vec::new(),
        loops: Vec::new(),
    };
    follower.inherit_conditions();
    follower.statements(&function.conditions.entry);
    follower.phase = Phase::Body;
    follower.visit_block(&function.body);
    follower.phase = Phase::Exit;
    follower.visit_block(&function.conditions.exit);
    follower.release(0);
    follower.trace
}

pub(super) struct Follower<'a> {
    pub(super) module: &'a Summaries<'a>,
    pub(super) function: &'a Function,
    pub(super) trace: Trace,
    phase: Phase,
    /// The temporaries that were bound without a copy, and what they stand for.
    aliases: FxHashMap<LocalId, Origin>,
    /// The locals that have a bounded alias at present, once for each.
    held: Vec<LocalId>,
    /// The enclosing loops, outermost first.
    loops: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Entry,
    Body,
    Exit,
}

impl Follower<'_> {
    pub(super) fn parts(&self, ty: TypeId) -> Parts {
        Parts::of(&self.module.world.types, ty)
    }

    /// Follows an expression and tells where its value lies.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Origin {
        let origin = match &expr.kind {
            ExprKind::Constant(_) => return Origin::default(),
            ExprKind::Read(Place::Local(_)) if self.parts(expr.ty).is_empty() => Origin::default(),
            ExprKind::Read(place) | ExprKind::Take(place) => self.read(place),
            ExprKind::Copy { value, .. } => self.copy(expr, value),
            ExprKind::Force(value) | ExprKind::Widen(value) => self.evaluate(value),
            ExprKind::Cast { value, target, .. } => self.convert(value, *target),
            ExprKind::Convert(value) => {
                let origin = self.convert(value, expr.ty);
                if !origin.is_fresh() && self.retypes(value.ty, expr.ty) {
                    self.trace.change(&origin, Parts::ALL);
                }
                origin
            }
            ExprKind::Dereference(reference) => {
                self.evaluate(reference);
                Origin::shared()
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, expr.ty),
            ExprKind::Conditional {
                test,
                then,
                otherwise,
            } => {
                self.evaluate(test);
                self.either(|it| it.evaluate(then), |it| it.evaluate(otherwise))
            }
            ExprKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => self.holding(|it| {
                it.bind(*local, value);
                it.either(|it| it.evaluate(then), |it| it.evaluate(otherwise))
            }),
            ExprKind::Sequence { statements, value } => self.holding(|it| {
                it.statements(statements);
                it.evaluate(value)
            }),
            ExprKind::Array(elements) => self.collect(elements.iter()),
            ExprKind::Dictionary(entries) => {
                let origin = self.collect(entries.iter().flat_map(|(key, value)| [key, value]));
                match entries.first() {
                    Some((key, _)) if self.has_own_equality(key.ty) => {
                        self.trace.run_unknown_code();
                        Origin::shared()
                    }
                    _ => origin,
                }
            }
            _ => {
                self.evaluate_for_effect(expr);
                return Origin::default();
            }
        };
        if origin.is_fresh() || self.parts(expr.ty).is_empty() {
            return Origin::default();
        }
        origin
    }

    /// A dictionary that gets a new type hashes its keys again.
    fn convert(&mut self, value: &Expr, target: TypeId) -> Origin {
        let origin = self.evaluate(value);
        let mut part = target;
        loop {
            part = match *self.module.world.types.kind(part) {
                TypeKind::Dictionary { key, .. } if self.has_own_equality(key) => {
                    self.expose(&origin);
                    return origin;
                }
                TypeKind::Optional(inner)
                | TypeKind::Array { element: inner, .. }
                | TypeKind::Dictionary { value: inner, .. } => inner,
                _ => return origin,
            };
        }
    }

    /// Follows an expression whose value has no parts.
    fn evaluate_for_effect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Reference(target) => {
                let origin = self.evaluate(target);
                self.trace.escape(&origin);
            }
            ExprKind::Closure { captures, .. } => {
                for &capture in captures {
                    let origin = self.read(&Place::Local(capture));
                    self.trace.escape(&origin);
                }
            }
            ExprKind::Compare { left, right, .. } => self.holding(|it| {
                let origins = [it.operand(left), it.operand(right)];
                if it.has_own_equality(left.ty) && !is_nil(left) && !is_nil(right) {
                    origins.iter().for_each(|origin| it.expose(origin));
                }
            }),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.evaluate(left);
                self.either(|it| it.evaluate(right), |_| Origin::default());
            }
            ExprKind::Emit { arguments, .. } => {
                self.collect(arguments.iter());
            }
            ExprKind::Destroy(value) => {
                self.evaluate(value);
                if self.module.world.edition().has_destructors() {
                    self.trace.run_unknown_code();
                }
            }
            _ => expr.walk(self),
        }
    }

    /// Follows an expression whose value waits, uncopied, until the enclosing `holding` ends.
    pub(super) fn operand(&mut self, expr: &Expr) -> Origin {
        let origin = self.evaluate(expr);
        self.hold(&origin);
        origin
    }

    pub(super) fn hold(&mut self, origin: &Origin) {
        for &local in &origin.locals {
            self.trace.locals[local.index()].holds += 1;
            self.held.push(local);
        }
    }

    pub(super) fn holding<T>(&mut self, follow: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.held.len();
        let result = follow(self);
        self.release(outer);
        result
    }

    fn release(&mut self, outer: usize) {
        for local in self.held.drain(outer..) {
            let now = self.trace.events.len();
            let facts = &mut self.trace.locals[local.index()];
            facts.holds -= 1;
            facts.last_use = now;
        }
    }

    /// Records that a value is handed to code of which nothing is known.
    pub(super) fn expose(&mut self, origin: &Origin) {
        self.trace.escape(origin);
        self.trace.change(origin, Parts::ALL);
        self.trace.run_unknown_code();
    }

    /// Whether comparing or hashing values of this type may call a structure's own functions.
    pub(super) fn has_own_equality(&self, ty: TypeId) -> bool {
        self.module.world.edition().has_accessors() && self.parts(ty).overlaps(Parts::STRUCTURE)
    }

    fn record_use(&mut self, local: LocalId) {
        let now = self.trace.now();
        let facts = &mut self.trace.locals[local.index()];
        facts.last_use = now;
        facts.usage.is_used_on_exit |= self.phase == Phase::Exit;
        if let Some(&repetition) = self.loops.get(facts.loop_depth) {
            facts.last_loop = Some(repetition);
        }
        self.trace.last_uses.record_use(local);
    }

    fn read(&mut self, place: &Place) -> Origin {
        match *place {
            Place::Local(local) => {
                self.record_use(local);
                self.aliases.get(&local).cloned().unwrap_or_else(|| Origin {
                    locals: [local].into_iter().collect(),
                    ..Origin::default()
                })
            }
            _ => self.holding(|it| it.locate(place).0),
        }
    }

    /// Follows the operands of a place. Gives the origin of its value, and what a write changes.
    fn locate(&mut self, place: &Place) -> (Origin, Parts) {
        let (whole, key, kind) = match place {
            Place::Local(_) => return (self.read(place), Parts::NONE),
            Place::Global(_) => return (Origin::shared(), Parts::NONE),
            Place::Field { object, .. } => (object, None, Parts::STRUCTURE),
            Place::Element { array, index } => (array, Some(index), Parts::ARRAY),
            Place::Entry { dictionary, key } => (dictionary, Some(key), Parts::DICTIONARY),
        };
        let mut origin = self.operand(whole);
        let mut runs_code = match place {
            Place::Field {
                field: Field::Named(_),
                ..
            } => self.module.world.edition().has_accessors(),
            _ => false,
        };
        if let Some(key) = key {
            let key_origin = self.evaluate(key);
            self.trace.escape(&key_origin);
            runs_code |= self.has_own_equality(key.ty);
        }
        if runs_code {
            self.expose(&origin);
            origin.is_shared = true;
        }
        if self.parts(whole.ty).is_empty() {
            return (Origin::shared(), Parts::NONE);
        }
        origin.is_part = true;
        (origin, kind)
    }

    fn copy(&mut self, copy: &Expr, value: &Expr) -> Origin {
        let node = NodeId::of(copy);
        let source = self.evaluate(value);
        if source.is_fresh() {
            self.trace.needless.push(node);
            return source;
        }
        let is_free = |local: &LocalId| self.trace.locals[local.index()].holds == 0;
        let may_move = self.phase == Phase::Body && source.locals.iter().all(is_free);
        let last_uses = &mut self.trace.last_uses;
        let claimed = source.locals.iter().filter(|_| !source.is_extracted);
        let claims = may_move.then(|| claimed.map(|&local| last_uses.claim(local)).collect());
        self.trace.events.push(Event::Copy(Transfer {
            node,
            parts: self.parts(value.ty),
            source,
            claims,
            borrower: None,
        }));
        Origin::default()
    }

    /// The copy that `expr`, just followed, ends with, if a loan could stand in for it.
    pub(super) fn loan_site(&self, expr: &Expr) -> Option<Time> {
        match (&expr.kind, self.trace.events.last()?) {
            (ExprKind::Convert(value), _) if self.retypes(value.ty, expr.ty) => None,
            (ExprKind::Convert(value) | ExprKind::Widen(value), _) => self.loan_site(value),
            (_, Event::Copy(transfer)) if transfer.node == NodeId::of(expr) => {
                Some(self.trace.now() - 1)
            }
            _ => None,
        }
    }

    pub(super) fn offer_loan(&mut self, site: Time, borrower: Borrower) {
        if let Event::Copy(transfer) = &mut self.trace.events[site] {
            transfer.borrower = Some(borrower);
        }
    }

    /// Whether a conversion may change its operand in place.
    fn retypes(&self, from: TypeId, to: TypeId) -> bool {
        let types = &self.module.world.types;
        let from = types.strip_optionals(from).0;
        let is_composite = matches!(
            types.kind(from),
            TypeKind::Composite(_) | TypeKind::Interface(_) | TypeKind::Intersection(_)
        );
        !is_composite && from != types.strip_optionals(to).0
    }

    /// Follows the values that go into a new container, and gives the container's origin.
    fn collect<'e>(&mut self, values: impl Iterator<Item = &'e Expr>) -> Origin {
        let mut container = Origin::default();
        for value in values {
            container.is_shared |= !self.store(value);
        }
        container
    }

    /// Follows a value that gets a new owner, and tells whether that is its only one.
    pub(super) fn store(&mut self, value: &Expr) -> bool {
        let origin = self.evaluate(value);
        self.trace.escape(&origin);
        origin.is_fresh()
    }

    fn bind(&mut self, local: LocalId, value: &Expr) {
        let origin = self.operand(value);
        self.trace.locals[local.index()].loop_depth = self.loops.len();
        if !origin.is_fresh() {
            self.aliases.insert(local, origin);
        } else if let Some(site) = self.loan_site(value) {
            self.offer_loan(site, Borrower::Local(local));
        }
    }

    fn assign(&mut self, place: &Place, value: &Expr) {
        let Place::Local(local) = *place else {
            return self.holding(|it| {
                let (target, kind) = it.locate(place);
                if !it.store(value) {
                    it.trace.escape(&target);
                }
                it.trace.change(&target, kind);
            });
        };
        let is_sole_owner = self.store(value);
        let facts = &mut self.trace.locals[local.index()];
        facts.is_assigned = true;
        facts.usage.escapes |= !is_sole_owner;
        // A temporary may be assigned in the middle of an expression, which not all paths reach.
        if !self.function.local(local).is_temporary() {
            self.trace.last_uses.record_assignment(local);
        }
    }

    /// A swap copies nothing, so aliases travel with the values unless they stay in one local.
    fn swap(&mut self, sides: [&Expr; 2]) {
        let [left, right] = sides.map(|side| match &side.kind {
            ExprKind::Read(place) => {
                let located = self.locate(place);
                self.hold(&located.0);
                located
            }
            _ => (self.operand(side), Parts::ALL),
        });
        let has_parts = sides.iter().any(|side| !self.parts(side.ty).is_empty());
        let stays_in_one_local = left.0.locals.len() == 1
            && left.0.locals == right.0.locals
            && [&left, &right]
                .iter()
                .all(|it| it.0.is_part && !it.0.is_shared)
            && sides[0].ty == sides[1].ty;
        for (origin, kind) in [left, right] {
            if has_parts && !stays_in_one_local {
                self.expose(&origin);
            } else {
                self.trace.change(&origin, kind);
            }
        }
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.visit_stmt(statement);
        }
    }

    fn branch<T>(&mut self, open: &mut Vec<ClaimId>, follow: impl FnOnce(&mut Self) -> T) -> T {
        let branch = self.trace.last_uses.enter_branch();
        let result = follow(self);
        self.trace.last_uses.leave_branch(branch, open);
        result
    }

    fn either(
        &mut self,
        first: impl FnOnce(&mut Self) -> Origin,
        second: impl FnOnce(&mut Self) -> Origin,
    ) -> Origin {
        let mut open = Vec::new();
        let first = self.branch(&mut open, first);
        let second = self.branch(&mut open, second);
        self.trace.last_uses.resume(open);
        self.trace.merge(first, second)
    }

    fn choose(&mut self, arms: &[SwitchArm], otherwise: &[Stmt]) {
        let (mut in_tests, mut open) = (Vec::new(), Vec::new());
        self.branch(&mut in_tests, |it| {
            for arm in arms {
                it.evaluate(&arm.test);
                it.branch(&mut open, |it| it.visit_block(&arm.body));
            }
            it.branch(&mut open, |it| it.visit_block(otherwise));
        });
        open.append(&mut in_tests);
        open.sort_unstable();
        self.trace.last_uses.resume(open);
    }

    fn repeat(&mut self, repetition: &Loop) {
        let index = self.trace.loop_ends.len();
        self.trace.loop_ends.push(0);
        self.loops.push(index);
        let iteration = self.trace.last_uses.enter_branch();
        self.evaluate(&repetition.test);
        let mut open = Vec::new();
        self.branch(&mut open, |it| it.visit_block(&repetition.body));
        self.loops.pop();
        self.trace.loop_ends[index] = self.trace.now();
        let (locals, depth) = (&self.trace.locals, self.loops.len());
        let last_uses = &mut self.trace.last_uses;
        last_uses.resume(open);
        last_uses.leave_loop(iteration, |local| locals[local.index()].loop_depth <= depth);
    }
}

impl Visit for Follower<'_> {
    fn visit_block(&mut self, block: &[Stmt]) {
        self.holding(|it| it.statements(block));
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Let { local, value } => self.bind(*local, value),
            StmtKind::Assign { place, value } => self.assign(place, value),
            StmtKind::Swap { left, right } => self.holding(|it| it.swap([left, right])),
            StmtKind::If { arms, otherwise } => self.choose(arms, otherwise),
            StmtKind::Switch { arms, otherwise } => {
                self.choose(arms, otherwise.as_deref().unwrap_or_default());
            }
            StmtKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => self.holding(|it| {
                it.bind(*local, value);
                let mut open = Vec::new();
                it.branch(&mut open, |it| it.visit_block(then));
                it.branch(&mut open, |it| it.visit_block(otherwise));
                it.trace.last_uses.resume(open);
            }),
            StmtKind::Loop(repetition) => self.repeat(repetition),
            StmtKind::Locked { container, body } => self.holding(|it| {
                let origin = it.read(&Place::Local(*container));
                it.hold(&origin);
                it.statements(body);
            }),
            StmtKind::Break | StmtKind::Continue => self.trace.last_uses.record_jump(),
            StmtKind::Return(value) => {
                if let Some(value) = value {
                    self.trace.result.escapes |= !self.store(value);
                }
                self.trace.last_uses.record_return();
            }
            StmtKind::Expr(_) | StmtKind::Block(_) | StmtKind::Require { .. } => {
                statement.walk(self);
            }
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.evaluate(expr);
    }

    fn visit_place(&mut self, place: &Place) {
        self.read(place);
    }
}

fn is_nil(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Constant(constant) => *constant == Constant::Nil,
        ExprKind::Convert(value) | ExprKind::Widen(value) => is_nil(value),
        _ => false,
    }
}
