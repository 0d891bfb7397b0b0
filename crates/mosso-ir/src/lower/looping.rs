//! Loops, and the choice of which to peel.
//!
//! A peeled loop has a copy of its first iteration in front of it. Whatever that copy has loaded or
//! checked and the loop does not change is then redundant in the loop. Unlike hoisting, this leaves
//! each abort where it was.

use mosso_check::tree::{Loop, Visit};

use super::join::Join;
use super::summary::Uses;
use super::{Flow, Lowerer};

/// The most nodes that a peeled loop may have, with those of the functions that it calls.
const MAX_PEELED_SIZE: usize = 250;
/// A unit that has this many values already is long enough.
const MAX_VALUES_BEFORE_PEELING: usize = 3000;

impl Lowerer<'_> {
    pub(super) fn run_loop(&mut self, looped: &Loop, mut end: Join) -> Flow<()> {
        self.loop_depth += 1;
        // Whether or not an iteration can end, only the paths that leave the loop go on.
        let _ = match self.peeling(looped) {
            Some(uses) => self.peeled_loop(looped, &uses, &mut end),
            None => self.plain_loop(looped, &mut end),
        };
        self.loop_depth -= 1;
        self.resume(end)
    }

    /// What the loop uses, if it is a short innermost one.
    fn peeling(&mut self, looped: &Loop) -> Option<Uses> {
        let may_grow = self.optimize
            && !self.is_cold()
            && !self.is_in_peeled_loop
            && self.frame.spilled.is_none()
            && self.function.value_count() < MAX_VALUES_BEFORE_PEELING;
        if !may_grow {
            return None;
        }
        let uses = Uses::of(|uses| {
            uses.visit_expr(&looped.test);
            uses.visit_block(&looped.body);
        });
        let (mut size, mut has_loop) = (uses.size, uses.has_loop);
        for &callee in &uses.callees {
            let summary = self.summary(callee);
            size += summary.size;
            has_loop |= summary.has_loop;
        }
        (size <= MAX_PEELED_SIZE && !has_loop).then_some(uses)
    }

    fn peeled_loop(&mut self, looped: &Loop, uses: &Uses, end: &mut Join) -> Flow<()> {
        let mut own_locals = uses.declared.clone();
        own_locals.retain(|local| self.frame.variables[local.index()].is_none());
        let inlined_size = self.inlined_size;
        self.is_in_peeled_loop = true;
        let repeated = self.iteration(looped, end).and_then(|()| {
            // The loop declares its locals anew, and inlines what its copy did.
            for local in own_locals {
                self.frame.variables[local.index()] = None;
            }
            self.inlined_size = inlined_size;
            self.plain_loop(looped, end)
        });
        self.is_in_peeled_loop = false;
        repeated
    }

    fn plain_loop(&mut self, looped: &Loop, end: &mut Join) -> Flow<()> {
        let header = self.open_loop(end);
        self.iteration(looped, end)?;
        Err(self.close_loop(end, header))
    }

    /// Goes on where the next iteration would start.
    fn iteration(&mut self, looped: &Loop, end: &mut Join) -> Flow<()> {
        self.test(&looped.test, end)?;
        self.charge(looped.weight);
        let (breaks, next) = (std::mem::replace(end, end.sibling()), end.sibling());
        let (ended, target) = self.in_target(breaks, Some(next), |it| it.block(&looped.body));
        *end = target.end;
        let mut next = target.next_iteration.expect("a loop has a next iteration");
        self.finish(&mut next, ended);
        self.resume(next)
    }
}
