//! Where moves invalidate references, Flow aborts as soon as an invalid one is read, even if it is
//! only passed on or compared. This adds that check to each read of a reference to a resource that
//! is not about to be followed anyway.

use mosso_types::{Builtin, TypeKind, Types};

use crate::tree::{Callee, Constant, Expr, ExprKind, Function, Local, Place, VisitMut};

pub(super) fn add_checks(types: &Types, function: &mut Function) {
    let locals = std::mem::take(&mut function.locals);
    function.walk_mut(&mut Reads {
        types,
        locals: &locals,
    });
    function.locals = locals;
}

struct Reads<'a> {
    types: &'a Types,
    locals: &'a [Local],
}

impl Reads<'_> {
    fn needs_check(&self, read: &Expr) -> bool {
        let is_written = match read.kind {
            ExprKind::Read(Place::Local(local)) => !self.locals[local.index()].is_temporary(),
            ExprKind::Read(_) => true,
            _ => false,
        };
        is_written
            && self.types.contains_reference(read.ty)
            && matches!(
                *self.types.kind(self.types.strip_optionals(read.ty).0),
                TypeKind::Reference { target, .. } if self.types.is_resource(target)
            )
    }

    fn visit_followed(&mut self, reference: &mut Expr) {
        match &mut reference.kind {
            ExprKind::Force(optional) => self.visit_followed(optional),
            _ => reference.walk_mut(self),
        }
    }
}

impl VisitMut for Reads<'_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Dereference(reference) => return self.visit_followed(reference),
            _ => expr.walk_mut(self),
        }
        if self.needs_check(expr) {
            let kind = std::mem::replace(&mut expr.kind, ExprKind::Constant(Constant::Void));
            expr.kind = ExprKind::Call {
                callee: Callee::Builtin {
                    builtin: Builtin::CheckReference,
                    type_argument: None,
                },
                arguments: vec![Expr { kind, ..*expr }],
            };
        }
    }
}
