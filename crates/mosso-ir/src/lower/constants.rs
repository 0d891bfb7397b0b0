//! The numbers that are known without running anything: named constants, and how often a loop runs.

use mosso_check::tree::{
    Arithmetic, Callee, Comparison, Constant, Expr, ExprKind, LocalId, Loop, Place, Stmt, StmtKind,
    Visit,
};
use mosso_check::{World, tree};
use mosso_types::{Builtin, TypeId, TypeKind};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::summary::Uses;
use crate::{Inst, Op, Type, ValueId};

/// The locals that hold the same number wherever they are in scope.
pub(super) fn constant_locals(
    world: &World,
    function: &tree::Function,
) -> FxHashMap<LocalId, i128> {
    struct Search<'a> {
        world: &'a World,
        function: &'a tree::Function,
        reassigned: Vec<LocalId>,
        found: FxHashMap<LocalId, i128>,
    }

    impl Visit for Search<'_> {
        fn visit_stmt(&mut self, statement: &Stmt) {
            let StmtKind::Let { local, value } = &statement.kind else {
                return statement.walk(self);
            };
            let declared = self.function.local(*local);
            if declared.in_cell
                || declared.is_temporary()
                || declared.ty != value.ty
                || self.reassigned.binary_search(local).is_ok()
            {
                return;
            }
            let number = value.number(&|place| match *place {
                Place::Local(other) => self.found.get(&other).copied(),
                Place::Global(global) => self.world.global(global).number,
                _ => None,
            });
            self.found.extend(number.map(|number| (*local, number)));
        }
    }

    let mut search = Search {
        world,
        function,
        reassigned: Uses::of(|uses| function.walk(uses)).changed,
        found: FxHashMap::default(),
    };
    function.walk(&mut search);
    search.found
}

impl Lowerer<'_> {
    pub(super) fn known_number(&mut self, number: i128, ty: Type) -> ValueId {
        self.constant(Constant::Number(number.into()), ty)
    }

    /// A guess at how often a loop runs that moves a counter by constant steps to a constant bound.
    pub(super) fn trip_count(&self, looped: &Loop) -> Option<usize> {
        let ExprKind::Compare {
            operator,
            left,
            right,
        } = &looped.test.kind
        else {
            return None;
        };
        let ExprKind::Read(Place::Local(counter)) = left.kind else {
            return None;
        };
        let mut statements = looped.body.iter();
        let step = statements.find_map(|statement| self.step(statement, counter))?;
        let bound =
            (self.current_number(right)).or_else(|| self.fixed_length(measured(right)?.ty))?;
        let distance = bound.checked_sub(self.current_number(left)?)?;
        let beyond = match operator {
            Comparison::LessOrEqual | Comparison::GreaterOrEqual => step,
            _ => step - step.signum(),
        };
        distance.checked_add(beyond)?.checked_div(step)?.to_usize()
    }

    /// What the statement adds to the counter.
    fn step(&self, statement: &Stmt, counter: LocalId) -> Option<i128> {
        let is_counter = |place: &Place| matches!(*place, Place::Local(it) if it == counter);
        if let StmtKind::Assign { place, value } = &statement.kind
            && let ExprKind::Arithmetic {
                operator,
                left,
                right,
                ..
            } = &value.kind
            && matches!(&left.kind, ExprKind::Read(read) if is_counter(read) && is_counter(place))
        {
            return match operator {
                Arithmetic::Add => self.current_number(right),
                Arithmetic::Subtract => self.current_number(right)?.checked_neg(),
                _ => None,
            };
        }
        None
    }

    fn current_number(&self, expr: &Expr) -> Option<i128> {
        expr.number(&|place| match *place {
            Place::Local(local) => match &self.current(local)?.op {
                Op::Constant(Constant::Number(number)) => number.to_i128(),
                _ => None,
            },
            Place::Global(global) => self.world.global(global).number,
            _ => None,
        })
    }

    pub(super) fn fixed_length(&self, array: TypeId) -> Option<i128> {
        match *self.types.kind(array) {
            TypeKind::Array { length, .. } => length.map(i128::from),
            _ => None,
        }
    }

    /// The length of the literal that a `for` loop goes over.
    pub(super) fn literal_length(&self, looped: &Loop) -> Option<usize> {
        if let ExprKind::Compare { right, .. } = &looped.test.kind
            && let ExprKind::Read(Place::Local(array)) = measured(right)?.kind
            && self.frame.tree.local(array).is_temporary()
        {
            let made = self.current(array)?;
            return (made.op == Op::NewArray).then_some(made.operands.len());
        }
        None
    }

    /// The instruction that has made the local's value.
    fn current(&self, local: LocalId) -> Option<&Inst> {
        let value = self.frame.variables[local.index()]?;
        Some(self.function.inst(self.function.origin(value)))
    }
}

/// The array whose length the expression is.
fn measured(length: &Expr) -> Option<&Expr> {
    match &length.kind {
        ExprKind::Call {
            callee:
                Callee::Builtin {
                    builtin: Builtin::ArrayLength,
                    ..
                },
            arguments,
        } => arguments.first(),
        _ => None,
    }
}
