//! Refuses the use of a reference whose resource has visibly moved, where moves invalidate them.
//!
//! This goes exactly as far as Flow does: a variable of reference type refers into the resource
//! variables at the root of the value that the source last gave it. All else is caught at run time.

use mosso_syntax::Span;
use mosso_types::{Builtin, TypeId, TypeKind};
use smallvec::SmallVec;

use super::paths::Slot;
use super::{Tracker, Variable};
use crate::tree::{Callee, Expr, ExprKind, Place};

/// The resource variables that a reference may point into.
pub(super) type Referents = SmallVec<[Slot; 2]>;

/// Keeps a chain of `? :` over references linear. The run-time check covers those left out.
const MAX_REFERENTS: usize = 16;

impl Tracker<'_> {
    pub(super) fn record_referents(&mut self, variable: Variable, ty: TypeId, value: &Expr) {
        let types = &self.world.types;
        if !self.world.edition().moves_invalidate_references()
            || !matches!(
                types.kind(types.strip_optionals(ty).0),
                TypeKind::Reference { .. }
            )
        {
            return;
        }
        let mut referents = Referents::new();
        self.collect_referents(value, &mut referents);
        if referents.is_empty() {
            self.referents.remove(&variable);
        } else {
            self.referents.insert(variable, referents);
        }
    }

    pub(super) fn check_referents(&mut self, variable: Variable, span: Span) {
        let mut referents = self.referents.get(&variable).into_iter().flatten();
        if let Some(&slot) = referents.find(|&&slot| self.paths.state(slot).may_be_empty) {
            self.report_invalidated_reference(slot, span);
        }
    }

    fn collect_referents(&self, reference: &Expr, referents: &mut Referents) {
        match &reference.kind {
            ExprKind::Force(value)
            | ExprKind::Convert(value)
            | ExprKind::Widen(value)
            | ExprKind::Copy { value, .. }
            | ExprKind::Cast { value, .. } => self.collect_referents(value, referents),
            ExprKind::Conditional {
                then: first,
                otherwise: second,
                ..
            }
            | ExprKind::IfSome {
                value: first,
                otherwise: second,
                ..
            } => {
                self.collect_referents(first, referents);
                self.collect_referents(second, referents);
            }
            _ => self.collect_root(reference, referents),
        }
    }

    /// Adds what the variable at the root of a chain of members and elements holds or refers to.
    fn collect_root(&self, chain: &Expr, referents: &mut Referents) {
        match &chain.kind {
            ExprKind::Reference(whole) | ExprKind::Dereference(whole) => {
                self.collect_root(whole, referents);
            }
            ExprKind::Call {
                callee:
                    Callee::Builtin {
                        builtin: Builtin::GetAttachment,
                        ..
                    },
                arguments,
            } => self.collect_root(&arguments[0], referents),
            ExprKind::Read(Place::Local(local)) if self.function.local(*local).is_temporary() => {}
            ExprKind::Read(place) => match (Variable::of(place), place.container()) {
                (Some(variable), _) => {
                    let indirect = self.referents.get(&variable).into_iter().flatten();
                    for &slot in indirect.chain(self.variables.get(&variable)) {
                        if referents.len() < MAX_REFERENTS && !referents.contains(&slot) {
                            referents.push(slot);
                        }
                    }
                }
                (None, Some(whole)) => self.collect_root(whole, referents),
                (None, None) => {}
            },
            _ => {}
        }
    }
}
