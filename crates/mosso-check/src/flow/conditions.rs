//! The classic rule on calls in conditions: a call is refused if it is seen to change state.
//!
//! The search follows calls whose callee is known. A call through an interface or a function
//! value is given the benefit of the doubt.

use mosso_syntax::{Diagnostic, Severity, Span};
use mosso_types::Builtin;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Positions, Role, Unit};
use crate::Input;
use crate::tree::{
    Callee, Expr, ExprKind, Function, LocalId, Place, ReceiverKind, Stmt, StmtKind, Visit,
};
use crate::world::{FuncId, ModuleId, World};

pub(super) fn check(
    world: &World,
    input: &Input<'_>,
    units: &[Unit],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut search = Search {
        world,
        imports: input.imports.iter().map(|import| import.module).collect(),
        units,
        positions: super::positions(units),
        verdicts: FxHashMap::default(),
    };
    for unit in units.iter().filter(|unit| unit.role != Role::Generated) {
        let mut scan = Scan::new(&unit.function, Scope::Condition);
        // A contract's initializer starts by assigning its global, which no condition does.
        let entry = unit.function.conditions.entry.iter();
        entry
            .filter(|statement| !matches!(statement.kind, StmtKind::Assign { .. }))
            .for_each(|statement| scan.visit_stmt(statement));
        scan.visit_block(&unit.function.conditions.exit);
        let calls = scan.calls.into_iter();
        let changing_calls = calls.filter(|&(call, _)| search.changes_state(call));
        let spans = changing_calls.map(|(_, span)| span).chain(scan.changes);
        diagnostics.extend(spans.map(|span| impure_condition(span, input.options.flow_compat)));
    }
}

fn impure_condition(span: Span, flow_compat: bool) -> Diagnostic {
    let diagnostic = Diagnostic::error("impure-condition", span, "a condition cannot change state")
        .with_label("this changes state");
    if flow_compat {
        return diagnostic.with_severity(Severity::Warning);
    }
    diagnostic.with_help(
        "do this in the function's body; Flow never enforced the rule, \
         and `--flow-compat` turns it into a warning",
    )
}

/// Which variables of a function count as state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    /// All of them, since the function's body sees them too.
    Condition,
    /// The receiver and the captures.
    SharedReceiver,
    /// Only the captures.
    TemporaryReceiver,
}

type Call = (FuncId, Scope);

struct Search<'a> {
    world: &'a World,
    units: &'a [Unit],
    imports: Vec<ModuleId>,
    positions: Positions,
    verdicts: FxHashMap<Call, bool>,
}

impl Search<'_> {
    fn changes_state(&mut self, start: Call) -> bool {
        let mut seen = FxHashSet::from_iter([start]);
        let mut pending = vec![start];
        while let Some(call @ (id, scope)) = pending.pop() {
            let changes_state = self.verdicts.get(&call).copied().unwrap_or_else(|| {
                let mut scan_body = |function: &Function| {
                    let mut scan = Scan::new(function, scope);
                    scan.visit_block(&function.body);
                    let callees = scan.calls.iter().map(|&(callee, _)| callee);
                    pending.extend(callees.filter(|&callee| seen.insert(callee)));
                    !scan.changes.is_empty()
                };
                match self.positions.get(&id) {
                    Some(&position) => scan_body(&self.units[position].function),
                    None => self
                        .world
                        .with_imported_function(&self.imports, id, scan_body),
                }
            });
            if changes_state {
                self.verdicts.extend([(start, true), (call, true)]);
                return true;
            }
        }
        self.verdicts
            .extend(seen.into_iter().map(|call| (call, false)));
        false
    }
}

/// Finds the changes that one function makes itself, and the functions that it calls.
struct Scan<'a> {
    function: &'a Function,
    /// The locals that hold state, or stand for a part of it.
    shared: FxHashSet<LocalId>,
    changes: Vec<Span>,
    calls: Vec<(Call, Span)>,
}

impl<'a> Scan<'a> {
    fn new(function: &'a Function, scope: Scope) -> Scan<'a> {
        let mut shared: FxHashSet<LocalId> = function.captures.iter().copied().collect();
        if let Some(receiver) = function.receiver {
            let is_passed = receiver.kind != ReceiverKind::Created;
            if scope == Scope::Condition || (scope == Scope::SharedReceiver && is_passed) {
                shared.insert(receiver.local);
            }
        }
        if scope == Scope::Condition {
            shared.extend(
                function
                    .parameters
                    .iter()
                    .chain(&function.conditions.result),
            );
        }
        Scan {
            function,
            shared,
            changes: Vec::new(),
            calls: Vec::new(),
        }
    }

    fn is_shared_place(&self, place: &Place) -> bool {
        match place {
            Place::Local(local) => self.shared.contains(local),
            Place::Global(_) => true,
            _ => place.container().is_some_and(|it| self.is_shared(it)),
        }
    }

    fn is_shared(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Read(place) => self.is_shared_place(place),
            ExprKind::Dereference(_) => true,
            ExprKind::Force(value) | ExprKind::Widen(value) | ExprKind::Cast { value, .. } => {
                self.is_shared(value)
            }
            _ => false,
        }
    }

    fn bind(&mut self, local: LocalId, value: &Expr) {
        if self.function.local(local).is_borrowed && self.is_shared(value) {
            self.shared.insert(local);
        }
    }

    fn write(&mut self, place: &Place, span: Span) {
        if self.is_shared_place(place) {
            self.changes.push(span);
        }
    }

    fn call(&mut self, callee: &Callee, arguments: &[Expr], span: Span) {
        let shares_receiver = arguments.first().is_some_and(|first| self.is_shared(first));
        match *callee {
            Callee::Function(id) if shares_receiver => {
                self.calls.push(((id, Scope::SharedReceiver), span));
            }
            Callee::Function(id) => self.calls.push(((id, Scope::TemporaryReceiver), span)),
            Callee::Builtin { builtin, .. } => {
                if changes_account(builtin) || (shares_receiver && changes_container(builtin)) {
                    self.changes.push(span);
                }
            }
            Callee::Method(_) | Callee::Value(_) => {}
        }
    }
}

impl Visit for Scan<'_> {
    fn visit_stmt(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Let { local, value } => self.bind(*local, value),
            StmtKind::Assign { place, .. } => self.write(place, statement.span),
            StmtKind::Swap { left, right } if self.is_shared(left) || self.is_shared(right) => {
                self.changes.push(statement.span);
            }
            _ => {}
        }
        statement.walk(self);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::IfSome { local, value, .. } => self.bind(*local, value),
            ExprKind::Take(place) | ExprKind::Replace { place, .. } => self.write(place, expr.span),
            ExprKind::Emit { .. } => self.changes.push(expr.span),
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, expr.span),
            _ => {}
        }
        expr.walk(self);
    }
}

fn changes_container(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        ArrayAppend
            | ArrayAppendAll
            | ArrayInsert
            | ArrayRemove
            | ArrayRemoveFirst
            | ArrayRemoveLast
            | DictionaryInsert
            | DictionaryRemove
    )
}

fn changes_account(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        CreateAccount
            | CreateAccountWithCode
            | AccountSetCode
            | AccountAddPublicKey
            | AccountRemovePublicKey
            | StorageSave
            | StorageLoad
            | Link
            | Unlink
            | KeysAdd
            | KeysRevoke
            | ContractsAdd
            | ContractsUpdate
            | ContractsRemove
    )
}
