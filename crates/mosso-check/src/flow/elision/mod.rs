//! Copy elision: finds the copies that no program could tell from sharing.
//!
//! Every variable, field and element owns its structure, array or dictionary alone. Other ways to
//! reach such a value are lasting (a reference, a closure's capture) or bounded (`self`, an
//! operand that waits for the others). A local with no lasting alias is *private*: only its own
//! function can change or see it. A copy is elided in four cases.
//!
//! | case | why nobody can tell |
//! |---|---|
//! | The type has nothing mutable. | There is nothing to copy. |
//! | The value is fresh: a literal, or the result of a call that keeps no alias. | Nothing else reaches it. |
//! | A *move*: it is all or part of a private local that is not used again. | Nothing else will reach it. |
//! | A *loan*: its new owner only reads it, and is done before anything can change it. | Both see the same value throughout. |
//!
//! [`follow`] lists what a function copies and changes, [`decide`] settles each copy from that
//! list, and a [`Summary`] tells callers what the function may do. Functions that call each other
//! start from the best summaries and are decided again until those stop getting worse.
//!
//! The outcome is part of a program's price, so it depends on nothing but the sources.

mod builtins;
mod calls;
mod decide;
mod follow;
mod last_use;
mod parts;
mod summary;
mod trace;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

pub(crate) use self::summary::Summary;
use super::{Positions, Unit};
use crate::tree::{Callee, Expr, ExprKind, Visit, VisitMut};
use crate::world::{FuncId, World};

/// After this many passes a recursive function gets the worst summary, which bounds the work.
const MAX_PASSES: u32 = 8;

pub(super) fn mark(world: &World, units: &mut [Unit], positions: &Positions) {
    let mut module = Summaries {
        world,
        positions,
        own: units.iter().map(|it| Summary::best(&it.function)).collect(),
    };
    let elided = settle(&mut module, units);
    for ((unit, summary), mut elided) in units.iter_mut().zip(module.own).zip(elided) {
        if !elided.0.is_empty() {
            unit.function.walk_mut(&mut elided);
        }
        let function = &mut unit.function;
        for (parameter, usage) in function.parameters.iter().zip(&summary.parameters) {
            function.locals[parameter.index()].is_borrowed |= usage.is_lent();
        }
        world.define_summary(unit.id, summary);
    }
}

/// The summaries of the module so far, and the final ones of the modules before it.
struct Summaries<'a> {
    world: &'a World,
    positions: &'a Positions,
    own: Vec<Summary>,
}

impl Summaries<'_> {
    fn get(&self, id: FuncId) -> &Summary {
        match self.positions.get(&id) {
            Some(&position) => &self.own[position],
            None => self.world.summary(id),
        }
    }
}

/// Decides every function under the final summaries of its callees.
fn settle(module: &mut Summaries<'_>, units: &[Unit]) -> Vec<Elided> {
    let graph = CallGraph::new(units, module.positions);
    let mut elided: Vec<Elided> = units.iter().map(|_| Elided::default()).collect();
    let mut passes = vec![0; units.len()];
    let mut pending: BTreeSet<usize> = (0..units.len()).collect();
    let mut postponed = BTreeSet::new();
    while let Some(rank) = pending.pop_first() {
        let position = graph.callees_first[rank];
        let function = &units[position].function;
        passes[position] += 1;
        let summary = if passes[position] > MAX_PASSES {
            postponed.insert(position);
            Summary::worst(function)
        } else {
            let summary;
            (summary, elided[position]) = decide::decide(module, function);
            summary
        };
        if module.own[position].absorb(&summary) {
            pending.extend(graph.callers[position].iter().map(|&it| graph.ranks[it]));
        }
    }
    for position in postponed {
        (_, elided[position]) = decide::decide(module, &units[position].function);
    }
    elided
}

/// The direct calls among a module's functions, which it names by their positions.
struct CallGraph {
    callers: Vec<Vec<usize>>,
    /// An order in which a function follows its callees, but for recursion.
    callees_first: Vec<usize>,
    /// Where each function is in that order.
    ranks: Vec<usize>,
}

impl CallGraph {
    fn new(units: &[Unit], positions: &Positions) -> CallGraph {
        let mut callers = vec![Vec::new(); units.len()];
        let mut callees: Vec<Vec<usize>> = Vec::with_capacity(units.len());
        for (position, unit) in units.iter().enumerate() {
            let mut called = Callees(unit.function.inherited.clone());
            unit.function.walk(&mut called);
            let own = called.0.iter().filter_map(|id| positions.get(id).copied());
            callees.push(own.collect());
            for &callee in &callees[position] {
                callers[callee].push(position);
            }
        }
        let mut callees_first = Vec::with_capacity(units.len());
        let mut ranks = vec![0; units.len()];
        let mut is_seen = vec![false; units.len()];
        let mut path = Vec::new();
        for start in 0..units.len() {
            if !std::mem::replace(&mut is_seen[start], true) {
                path.push(start);
            }
            while let Some(&position) = path.last() {
                match callees[position].pop() {
                    Some(callee) if is_seen[callee] => {}
                    Some(callee) => {
                        is_seen[callee] = true;
                        path.push(callee);
                    }
                    None => {
                        ranks[position] = callees_first.len();
                        callees_first.extend(path.pop());
                    }
                }
            }
        }
        CallGraph {
            callers,
            callees_first,
            ranks,
        }
    }
}

struct Callees(Vec<FuncId>);

impl Visit for Callees {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::Call {
            callee: Callee::Function(id),
            ..
        } = expr.kind
        {
            self.0.push(id);
        }
        expr.walk(self);
    }
}

/// Names a node by its address, which holds still while the module is analyzed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeId(usize);

impl NodeId {
    fn of(expr: &Expr) -> NodeId {
        NodeId(std::ptr::from_ref(expr).addr())
    }
}

/// The `Copy` nodes of one function that are elided.
#[derive(Default)]
struct Elided(FxHashSet<NodeId>);

impl VisitMut for Elided {
    fn visit_expr(&mut self, expr: &mut Expr) {
        let node = NodeId::of(expr);
        if let ExprKind::Copy { elided, .. } = &mut expr.kind {
            *elided = self.0.contains(&node);
        }
        expr.walk_mut(self);
    }
}
