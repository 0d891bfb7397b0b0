//! Loops, and the choice of which to peel.
//!
//! A peeled loop has a copy of its first iteration in front of it. Whatever that copy has loaded or
//! checked and the loop does not change is then redundant in the loop. Unlike hoisting, this leaves
//! each abort where it was. A loop that is expected to run just a few times has all of its
//! iterations peeled, and later passes find that nothing is left of it. A wrong guess costs only space.

use mosso_check::tree::{LocalId, Loop, Visit};

use super::join::Join;
use super::summary::Uses;
use super::{Flow, Lowerer};

/// The most nodes that a peeled loop may have, with those of the functions that it calls.
const MAX_PEELED_SIZE: usize = 250;
/// The most nodes that all peeled iterations may have, with the copies of the loops around.
const MAX_UNROLLED_SIZE: usize = 800;
/// The most iterations of a counted loop that is peeled whole, and of one with a loop in it.
const MAX_TRIPS: usize = 16;
const MAX_OUTER_TRIPS: usize = 8;
/// A unit that has this many values already is long enough.
const MAX_VALUES_BEFORE_PEELING: usize = 3000;

struct Peeling {
    /// How many iterations go in front of the loop.
    count: usize,
    /// The locals that each iteration declares anew.
    own_locals: Vec<LocalId>,
}

impl Lowerer<'_> {
    pub(super) fn run_loop(&mut self, looped: &Loop, mut end: Join) -> Flow<()> {
        self.loop_depth += 1;
        // Whether or not an iteration can end, only the paths that leave the loop go on.
        let _ = match self.peeling(looped) {
            Some(peeling) => self.peeled_loop(looped, &peeling, &mut end),
            None => self.plain_loop(looped, &mut end),
        };
        self.loop_depth -= 1;
        self.resume(end)
    }

    /// Peels a short innermost loop once, and one with few iterations whole.
    fn peeling(&mut self, looped: &Loop) -> Option<Peeling> {
        let may_grow = self.optimize
            && !self.is_cold()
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
        let most = if has_loop { MAX_OUTER_TRIPS } else { MAX_TRIPS };
        let has_room = self.function.value_count() < MAX_VALUES_BEFORE_PEELING / 2;
        let counted = || self.trip_count(looped).filter(|&it| it <= most && has_room);
        let fits = |count: usize| self.copies * count * size <= MAX_UNROLLED_SIZE;
        let count = match self.literal_length(looped).or_else(counted) {
            Some(count) if fits(count) => count,
            _ if size <= MAX_PEELED_SIZE && !has_loop && fits(1) => 1,
            _ => return None,
        };
        let mut own_locals = uses.declared;
        own_locals.retain(|local| self.frame.variables[local.index()].is_none());
        Some(Peeling { count, own_locals })
    }

    fn peeled_loop(&mut self, looped: &Loop, peeling: &Peeling, end: &mut Join) -> Flow<()> {
        let (copies, inlined_size) = (self.copies, self.inlined_size);
        self.copies *= peeling.count + 1;
        let peeled = (0..peeling.count).try_for_each(|_| {
            if self.function.value_count() >= MAX_VALUES_BEFORE_PEELING {
                return Ok(());
            }
            self.iteration(looped, end)?;
            for local in &peeling.own_locals {
                self.frame.variables[local.index()] = None;
            }
            // Every copy inlines the same, and only the last counts.
            self.inlined_size = inlined_size;
            Ok(())
        });
        let repeated = peeled.and_then(|()| self.plain_loop(looped, end));
        self.copies = copies;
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
