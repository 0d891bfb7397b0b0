//! Follows every path through a function, to prove that each resource is used exactly once, that
//! each field is initialized before its use, that each statement can be reached, and that no path
//! ends without the result that it owes.
//!
//! Resource variables and the fields that the function must fill or empty are [`Slot`]s. One pass
//! is enough for a loop, since an iteration may not leave a slot from outside the loop emptied.

mod control;
mod errors;
mod paths;
mod references;

use mosso_syntax::{Diagnostic, Source, Span};
use mosso_types::{Builtin, MemberKind, TypeId, VariableKind};
use rustc_hash::FxHashMap;

use self::control::Target;
use self::paths::{ChangeKind, Duty, ExitKind, Paths, Slot, State};
use self::references::Referents;
use super::{Role, Unit};
use crate::tree::{Callee, Expr, ExprKind, Field, Function, LocalId, Place, Stmt, StmtKind, Visit};
use crate::world::{GlobalId, World};

/// When an initializer lets its instance be used, in the ways that Flow tolerates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exposure {
    /// Perhaps while a field has no value, so reading one needs a check at run time.
    Early,
    Complete,
}

pub(super) fn check(
    world: &World,
    source: &Source,
    unit: &Unit,
    errors: &mut Vec<Diagnostic>,
) -> Exposure {
    let mut tracker = Tracker {
        world,
        source,
        function: &unit.function,
        role: unit.role,
        paths: Paths::default(),
        subjects: Vec::new(),
        variables: FxHashMap::default(),
        fields: FxHashMap::default(),
        field_slots: Vec::new(),
        assigned_field: None,
        exposure: Exposure::Complete,
        owned: Vec::new(),
        targets: Vec::new(),
        referents: FxHashMap::default(),
        errors,
    };
    tracker.declare_fields();
    tracker.follow_function();
    tracker.exposure
}

struct Tracker<'a> {
    world: &'a World,
    source: &'a Source,
    function: &'a Function,
    role: Role,
    paths: Paths,
    /// What each slot stands for.
    subjects: Vec<Subject>,
    variables: FxHashMap<Variable, Slot>,
    fields: FxHashMap<Field, Slot>,
    /// The slots in `fields`, in the order of their declarations.
    field_slots: Vec<Slot>,
    /// The field that the statement being followed initializes.
    assigned_field: Option<Slot>,
    exposure: Exposure,
    /// The resource variables in scope that can be lost, oldest first.
    owned: Vec<Slot>,
    /// Where jumps go: the function's end, then the enclosing loops and switches.
    targets: Vec<Target>,
    referents: FxHashMap<Variable, Referents>,
    errors: &'a mut Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

impl Variable {
    fn of(place: &Place) -> Option<Variable> {
        match *place {
            Place::Local(local) => Some(Variable::Local(local)),
            Place::Global(global) => Some(Variable::Global(global)),
            _ => None,
        }
    }
}

struct Subject {
    /// The name, where it is declared or else where it is first used.
    name: Span,
    /// A field that an initializer may assign only once.
    is_assigned_once: bool,
    /// One mistake should give one error.
    is_reported: bool,
}

impl Tracker<'_> {
    fn declare(&mut self, name: Span, state: State, duty: Duty) -> Slot {
        self.subjects.push(Subject {
            name,
            is_assigned_once: false,
            is_reported: false,
        });
        self.paths.declare(state, duty)
    }

    fn declare_fields(&mut self) {
        let (state, duty) = match self.role {
            Role::Initializer => (State::EMPTY, Duty::Fill),
            Role::Destructor | Role::Execute => (State::FULL, Duty::Empty),
            _ => return,
        };
        let types = &self.world.types;
        let receiver = self.function.receiver;
        let receiver_type = receiver.map(|receiver| self.function.local(receiver.local).ty);
        let Some(composite) = receiver_type.and_then(|ty| types.as_nominal(ty)) else {
            return;
        };
        for member in composite.members().stored_fields() {
            let Some(position) = member.slot else {
                continue;
            };
            let is_resource = types.is_resource(member.ty);
            let is_uuid =
                position == 0 && &*member.name == "uuid" && types.is_resource(composite.ty);
            if is_uuid || (state.may_be_full && !is_resource) {
                continue;
            }
            let slot = self.declare(member.span, state, duty);
            self.subjects[slot.index()].is_assigned_once =
                is_resource || member.kind == MemberKind::Field(VariableKind::Let);
            self.field_slots.push(slot);
            self.fields.insert(Field::Slot(position), slot);
            self.fields.insert(Field::Named(member.selector), slot);
        }
    }

    /// Brings a local into scope. Desugaring accounts for its own temporaries.
    fn declare_local(&mut self, id: LocalId) {
        let local = self.function.local(id);
        if !self.world.types.is_resource(local.ty) || local.is_temporary() {
            return;
        }
        let is_owned = !local.is_borrowed && self.role != Role::Requirement;
        let duty = if is_owned { Duty::Empty } else { Duty::None };
        let slot = self.declare(local.span, State::FULL, duty);
        self.variables.insert(Variable::Local(id), slot);
        if is_owned {
            self.owned.push(slot);
        }
    }

    fn bind(&mut self, local: LocalId, value: &Expr) {
        self.declare_local(local);
        if !self.function.local(local).is_temporary() {
            self.record_referents(Variable::Local(local), self.function.local(local).ty, value);
        }
    }

    fn is_receiver(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Read(Place::Local(local)) => {
                self.function.receiver.is_some_and(|it| it.local == *local)
            }
            // An attachment's `self` is a reference to its receiver.
            ExprKind::Dereference(reference) => {
                matches!(&reference.kind, ExprKind::Reference(target) if self.is_receiver(target))
            }
            _ => false,
        }
    }

    fn slot(&self, place: &Place) -> Option<Slot> {
        match place {
            Place::Field { object, field } if self.is_receiver(object) => {
                self.fields.get(field).copied()
            }
            _ => self.variables.get(&Variable::of(place)?).copied(),
        }
    }

    /// The slot that holds the resource in which `place` lies.
    fn enclosing_slot(&self, place: &Place) -> Option<Slot> {
        self.slot(place)
            .or_else(|| self.enclosing_slot(read_place(place.container()?)?))
    }

    /// Checks that an operand, which was read in place, was not moved by the operands after it.
    fn check_still_present(&mut self, operand: &Expr) {
        if self.world.types.is_resource(operand.ty)
            && let Some(slot) = read_place(operand).and_then(|place| self.enclosing_slot(place))
        {
            self.check_full(slot, operand.span);
        }
    }

    fn check_full(&mut self, slot: Slot, span: Span) {
        if !self.paths.state(slot).may_be_empty {
            return;
        }
        let edition = self.world.edition();
        if Some(slot) == self.assigned_field && !edition.refuses_fields_in_their_own_value() {
            self.expose();
        } else {
            self.report_use_of_empty(slot, span);
        }
    }

    /// Checks a use of `self` as a whole.
    fn check_initialized(&mut self, span: Span) {
        self.expose();
        let missing = self
            .uninitialized()
            .find(|&it| Some(it) != self.assigned_field);
        if let Some(slot) = missing {
            self.report_early_use_of_self(slot, span);
        }
    }

    fn expose(&mut self) {
        if self.uninitialized().next().is_some() {
            self.exposure = Exposure::Early;
        }
    }

    /// The fields that an initializer may not have given a value yet.
    fn uninitialized(&self) -> impl Iterator<Item = Slot> {
        let fields = match self.paths.has_open(Duty::Fill) {
            true => &self.field_slots[..],
            false => &[],
        };
        fields.iter().copied().filter(|&it| self.paths.is_open(it))
    }

    /// Checks a use of what `place` holds, once its operands have been evaluated.
    fn access(&mut self, place: &Place, span: Span) {
        if let Some(slot) = self.slot(place) {
            self.check_full(slot, span);
        }
        if let Some(variable) = Variable::of(place) {
            self.check_referents(variable, span);
        }
        match place {
            Place::Field {
                object,
                field: Field::Named(_),
            } if self.is_receiver(object) => self.check_initialized(span),
            Place::Element { array: whole, .. }
            | Place::Entry {
                dictionary: whole, ..
            } => self.check_still_present(whole),
            _ => {}
        }
    }

    fn take(&mut self, place: &Place, span: Span, kind: ChangeKind) {
        self.visit_place(place);
        self.access(place, span);
        if let Some(slot) = self.slot(place) {
            self.paths.set(slot, State::after(kind, span));
        }
    }

    fn replace(&mut self, place: &Place, value: &Expr, span: Span) {
        self.visit_place(place);
        self.access(place, span);
        let empties_first = self.world.edition().shifts_empty_their_target_first();
        match self.slot(place).filter(|_| empties_first) {
            Some(slot) if Variable::of(place).is_some() || self.role != Role::Initializer => {
                let before = self.paths.state(slot);
                self.paths.set(slot, State::after(ChangeKind::Moved, span));
                self.visit_expr(value);
                self.paths.set(slot, before);
            }
            _ => self.visit_expr(value),
        }
        if let Some(slot) = self.enclosing_slot(place) {
            self.check_full(slot, span);
        }
    }

    fn assign(&mut self, place: &Place, value: &Expr, span: Span) {
        self.visit_place(place);
        // A contract's initializer starts by making the new instance reachable by its name.
        if matches!(place, Place::Global(_)) && self.is_receiver(value) {
            return;
        }
        // As on Flow, the field counts as initialized in its own value: `self.size = self.count()`.
        self.assigned_field = self
            .slot(place)
            .filter(|_| place.container().is_some() && self.role == Role::Initializer);
        self.visit_expr(value);
        self.assigned_field = None;
        if let Some(variable) = Variable::of(place) {
            self.record_referents(variable, value.ty, value);
        }
        match (place, self.slot(place)) {
            (Place::Field { .. }, Some(slot)) if self.role == Role::Initializer => {
                self.initialize(slot, span);
            }
            (_, Some(slot)) => self.check_full(slot, span),
            (&Place::Global(global), None) => {
                if self.role == Role::TopLevel && self.world.types.is_resource(value.ty) {
                    let slot = self.declare(span, State::FULL, Duty::None);
                    self.variables.insert(Variable::Global(global), slot);
                }
            }
            (Place::Field { object, field }, None) if self.is_receiver(object) => {
                if matches!(field, Field::Named(_)) {
                    self.check_initialized(span);
                }
            }
            _ => {
                if let Some(whole) = place.container() {
                    self.check_still_present(whole);
                }
            }
        }
    }

    fn initialize(&mut self, slot: Slot, span: Span) {
        let state = self.paths.state(slot);
        if let Some(earlier_return) = self.paths.earlier_return().filter(|_| state.may_be_empty) {
            self.report_initialization_after_return(slot, earlier_return, span);
        }
        let counts =
            !state.may_be_empty || self.world.edition().refuses_possible_reinitialization();
        if state.may_be_full && counts && self.subjects[slot.index()].is_assigned_once {
            self.report_reinitialization(slot, span);
        }
        self.paths
            .set(slot, State::after(ChangeKind::Initialized, span));
    }

    fn call(&mut self, call: &Expr, callee: &Callee, arguments: &[Expr]) {
        match (callee, arguments) {
            (&Callee::Builtin { builtin, .. }, [receiver, rest @ ..])
                if needs_no_fields(builtin) && self.is_receiver(receiver) =>
            {
                rest.iter().for_each(|argument| self.visit_expr(argument));
            }
            _ => call.walk(self),
        }
        if let [receiver, _, ..] = arguments {
            self.check_still_present(receiver);
        }
        if call.ty == TypeId::NEVER {
            self.paths.stop(ExitKind::Halt, call.span);
        }
    }

    fn destroy(&mut self, value: &Expr) {
        match &value.kind {
            ExprKind::Take(place) => self.take(place, value.span, ChangeKind::Destroyed),
            ExprKind::Move(inner) | ExprKind::Force(inner) => self.destroy(inner),
            _ => self.visit_expr(value),
        }
    }
}

impl Visit for Tracker<'_> {
    fn visit_block(&mut self, block: &[Stmt]) {
        self.in_scope(|tracker| tracker.follow_statements(block));
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Let { local, value } => {
                self.visit_expr(value);
                self.bind(*local, value);
            }
            StmtKind::Assign { place, value } => self.assign(place, value, statement.span),
            StmtKind::Swap { left, right } => {
                statement.walk(self);
                self.check_still_present(left);
                self.check_still_present(right);
            }
            _ => self.follow_control(statement),
        }
    }

    fn visit_place(&mut self, place: &Place) {
        // Using one field of `self` does not need the others to be initialized.
        if !matches!(place, Place::Field { object, .. } if self.is_receiver(object)) {
            place.walk(self);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Read(Place::Local(_)) if self.is_receiver(expr) => {
                self.check_initialized(expr.span);
            }
            ExprKind::Read(place) => {
                self.visit_place(place);
                self.access(place, expr.span);
            }
            ExprKind::Take(place) => self.take(place, expr.span, ChangeKind::Moved),
            ExprKind::Replace { place, value } => self.replace(place, value, expr.span),
            ExprKind::Destroy(value) => self.destroy(value),
            ExprKind::Call { callee, arguments } => self.call(expr, callee, arguments),
            ExprKind::Closure { captures, .. } => {
                for &capture in captures {
                    self.check_referents(Variable::Local(capture), expr.span);
                    if self.function.receiver.is_some_and(|it| it.local == capture) {
                        self.expose();
                    }
                }
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.visit_expr(left);
                self.either(|tracker| tracker.visit_expr(right), |_| {});
            }
            ExprKind::Conditional {
                test: value,
                then,
                otherwise,
            }
            | ExprKind::IfSome {
                value,
                then,
                otherwise,
                ..
            } => {
                self.visit_expr(value);
                self.either(
                    |tracker| tracker.visit_expr(then),
                    |tracker| tracker.visit_expr(otherwise),
                );
            }
            ExprKind::Sequence { statements, value } => self.in_scope(|tracker| {
                statements.iter().for_each(|it| tracker.visit_stmt(it));
                tracker.visit_expr(value);
            }),
            _ => expr.walk(self),
        }
    }
}

/// The place whose value `expr` yields, where it leaves that value in the place.
fn read_place(expr: &Expr) -> Option<&Place> {
    match &expr.kind {
        ExprKind::Read(place) => Some(place),
        ExprKind::Force(value) | ExprKind::Widen(value) => read_place(value),
        _ => None,
    }
}

/// Whether the built-in works on a receiver whose fields are not initialized yet.
fn needs_no_fields(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::GetType
            | Builtin::IsInstance
            | Builtin::ResourceUuid
            | Builtin::ResourceOwner
            | Builtin::ContractAccount
            | Builtin::AttachmentBase
            | Builtin::SetAttachmentBase
    )
}
