//! Devirtualization: turns an access through an interface into direct ones.
//!
//! If the object's class is not in sight, the access is repeated for each class of the world that
//! conforms to the interface, behind a test of the object's type. A class that is declared later
//! takes the general way.

use mosso_check::Class;

use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Repr, Type, ValueId};

/// Beyond this many classes, only the newest are tested for.
const MAX_CANDIDATES: usize = 8;
/// About how many nodes' worth of code the test and the access for one class take.
const CANDIDATE_SIZE: usize = 4;

impl<'w> Lowerer<'w> {
    /// Lowers `direct` for each class that `object` may have, and `general` for any other.
    pub(super) fn dispatch(
        &mut self,
        object: ValueId,
        ty: Type,
        mut direct: impl FnMut(&mut Self, &'w Class, ValueId) -> Flow<ValueId>,
        general: impl FnOnce(&mut Self) -> ValueId,
    ) -> Flow<ValueId> {
        if !self.optimize {
            return Ok(general(self));
        }
        let mut direct = |this: &mut Self, class: &'w Class| {
            let object = this.retype(object, this.ty(class.ty));
            direct(this, class, object)
        };
        if let Some(class) = self.known_class(object) {
            return direct(self, class);
        }
        let candidates = self.candidates(object);
        if candidates.is_empty() {
            return Ok(general(self));
        }

        self.inlined_size += (candidates.len() - 1) * CANDIDATE_SIZE;
        let mut end = self.join(Vec::new()).with_value(ty);
        for class in candidates {
            let mut other = end.sibling();
            let has_class = self.emit(Op::HasType(class.ty), &[object], Type::BOOL);
            self.branch(has_class, &mut other);
            let result = direct(self, class);
            self.finish_with(&mut end, result);
            self.resume(other)?;
        }
        self.mark_cold();
        let result = general(self);
        self.jump_with(&mut end, result);
        self.resume_with_value(end)
    }

    fn candidates(&self, object: ValueId) -> Vec<&'w Class> {
        let ty = self.function.ty(object);
        if ty.repr != Repr::Object(ObjectKind::Composite) || self.is_cold() {
            return Vec::new();
        }
        let conforms = |class: &&Class| self.types.is_subtype(class.ty, ty.id);
        let mut classes: Vec<&Class> = self.world.classes().filter(conforms).collect();
        classes.drain(..classes.len().saturating_sub(MAX_CANDIDATES));
        classes
    }
}
