//! What lowering needs to know of a tree before it starts on it.

use mosso_check::FuncId;
use mosso_check::tree::{
    Callee, Expr, ExprKind, Function, LocalId, LoopId, Place, Stmt, StmtKind, Visit,
};
use mosso_types::Selector;

pub(super) struct Summary {
    /// The number of statements and expressions.
    pub(super) size: usize,
    pub(super) has_loop: bool,
    /// The methods that the body calls through an interface.
    pub(super) selectors: Vec<Selector>,
    /// Sorted: the locals that something moves out of, and those of the body that an exit
    /// condition may find undeclared.
    may_be_empty: Vec<LocalId>,
    /// The locals of the body that the exit conditions use.
    pub(super) seen_at_exit: Vec<LocalId>,
}

impl Summary {
    pub(super) fn of(function: &Function) -> Self {
        let entry = Uses::of(|uses| uses.visit_block(&function.conditions.entry));
        let body = Uses::of(|uses| uses.visit_block(&function.body));
        let exit = Uses::of(|uses| uses.visit_block(&function.conditions.exit));
        let mut seen_at_exit = exit.free();
        seen_at_exit.retain(|local| body.declared.binary_search(local).is_ok());
        let may_be_empty = [&entry.taken, &body.taken, &exit.taken, &seen_at_exit];
        Self {
            has_loop: body.has_loop,
            size: entry.size + body.size + exit.size,
            may_be_empty: sorted(may_be_empty.into_iter().flatten().copied().collect()),
            seen_at_exit,
            selectors: body.selectors,
        }
    }

    pub(super) fn may_be_empty(&self, local: LocalId) -> bool {
        self.may_be_empty.binary_search(&local).is_ok()
    }
}

/// What a piece of the tree touches. Each list of locals is sorted.
#[derive(Default)]
pub(super) struct Uses {
    pub(super) size: usize,
    pub(super) has_loop: bool,
    /// One for each direct call, in no order.
    pub(super) callees: Vec<FuncId>,
    selectors: Vec<Selector>,
    used: Vec<LocalId>,
    taken: Vec<LocalId>,
    pub(super) declared: Vec<LocalId>,
    /// Those that it assigns or moves out of.
    pub(super) changed: Vec<LocalId>,
    pub(super) names_current_closure: bool,
}

impl Uses {
    pub(super) fn of(visit: impl FnOnce(&mut Self)) -> Self {
        let mut uses = Self::default();
        visit(&mut uses);
        Self {
            used: sorted(uses.used),
            declared: sorted(uses.declared),
            changed: sorted(uses.changed),
            ..uses
        }
    }

    /// Those that it uses and does not declare.
    pub(super) fn free(&self) -> Vec<LocalId> {
        let is_outer = |local: &LocalId| self.declared.binary_search(local).is_err();
        self.used.iter().copied().filter(is_outer).collect()
    }

    fn change(&mut self, place: &Place) {
        if let Place::Local(local) = place {
            self.changed.push(*local);
        }
    }
}

impl Visit for Uses {
    fn visit_stmt(&mut self, statement: &Stmt) {
        self.size += 1;
        match &statement.kind {
            StmtKind::Let { local, .. } | StmtKind::IfSome { local, .. } => {
                self.declared.push(*local);
            }
            StmtKind::Assign { place, .. } => self.change(place),
            StmtKind::Swap { left, right } => {
                for side in [left, right] {
                    if let ExprKind::Read(place) = &side.kind {
                        self.change(place);
                    }
                }
            }
            StmtKind::Loop(_) => self.has_loop = true,
            StmtKind::Locked { container, .. } => self.used.push(*container),
            _ => {}
        }
        statement.walk(self);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.size += 1;
        match &expr.kind {
            ExprKind::Take(Place::Local(local)) => {
                self.taken.push(*local);
                self.changed.push(*local);
            }
            ExprKind::Replace { place, .. } => self.change(place),
            ExprKind::IfSome { local, .. } => self.declared.push(*local),
            ExprKind::Closure { captures, .. } => self.used.extend(captures),
            ExprKind::Call {
                callee: Callee::Function(callee),
                ..
            } => self.callees.push(*callee),
            ExprKind::Call {
                callee: Callee::Method(selector),
                ..
            } => self.selectors.push(*selector),
            ExprKind::CurrentClosure => self.names_current_closure = true,
            _ => {}
        }
        expr.walk(self);
    }

    fn visit_place(&mut self, place: &Place) {
        if let Place::Local(local) = place {
            self.used.push(*local);
        }
        place.walk(self);
    }
}

pub(super) fn changed_by_stmt(statement: &Stmt) -> Vec<LocalId> {
    Uses::of(|uses| uses.visit_stmt(statement)).changed
}

pub(super) fn changed_by_expr(expr: &Expr) -> Vec<LocalId> {
    Uses::of(|uses| uses.visit_expr(expr)).changed
}

/// Calls `found` with the statement of a function's loop.
pub(super) fn with_loop(function: &Function, id: LoopId, found: impl FnMut(&Stmt)) {
    struct Search<F>(LoopId, F);

    impl<F: FnMut(&Stmt)> Visit for Search<F> {
        fn visit_stmt(&mut self, statement: &Stmt) {
            match &statement.kind {
                StmtKind::Loop(candidate) if candidate.id == self.0 => self.1(statement),
                _ => statement.walk(self),
            }
        }
    }

    function.walk(&mut Search(id, found));
}

fn sorted(mut locals: Vec<LocalId>) -> Vec<LocalId> {
    locals.sort_unstable();
    locals.dedup();
    locals
}
