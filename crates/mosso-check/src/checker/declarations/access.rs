//! The access modifiers of declarations.

use mosso_syntax::ast::{self, AccessKind, Identifier};
use mosso_types::{Access, CompositeKind, Nominal, TypeId};

use super::is_abstract;
use crate::checker::Checker;

/// What an access modifier stands before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Declared {
    /// A type or an enum's case, which can only be public.
    Type,
    Function,
    Constant,
    Variable,
}

impl<'a> Checker<'a> {
    /// The access of a declaration at top level, or of a member of `container`.
    pub(super) fn declared_access(
        &mut self,
        written: &ast::Access<'a>,
        name: Identifier<'a>,
        declared: Declared,
        container: Option<&Nominal>,
    ) -> Access {
        use CompositeKind::{Attachment, Resource, Struct};
        let kind = container.and_then(Nominal::composite_kind);
        let refusal = match &written.kind {
            AccessKind::All => return Access::Public,
            AccessKind::NotSpecified => {
                self.check_omitted_access(name);
                return Access::Public;
            }
            _ if declared == Declared::Type => "this kind of declaration must be public",
            AccessKind::AllSettable if declared == Declared::Variable => {
                return Access::PublicSettable;
            }
            AccessKind::AllSettable => "only a variable can be `pub(set)`",
            AccessKind::Private if container.is_some_and(is_abstract) => {
                "a requirement cannot be private, since nothing could use it"
            }
            AccessKind::Private => return Access::Private,
            AccessKind::Contract | AccessKind::Account => {
                if container.is_some_and(is_abstract) && self.rules.requirements_are_public() {
                    let message = format!("the requirement `{}` must be public", name.name);
                    let code = "invalid-access-modifier";
                    self.report_unenforced(mosso_syntax::Diagnostic::error(
                        code,
                        written.span,
                        message,
                    ));
                }
                let is_contract = written.kind == AccessKind::Contract;
                return if is_contract {
                    Access::Contract
                } else {
                    Access::Account
                };
            }
            AccessKind::Entitlements(set)
                if matches!(kind, Some(Struct | Resource | Attachment)) =>
            {
                return self
                    .entitlement_set(set)
                    .map_or(Access::Public, Access::Entitlements);
            }
            AccessKind::Entitlements(_) => {
                "entitlements guard only members of structures, resources and attachments"
            }
            AccessKind::Mapping(path)
                if matches!(kind, Some(Struct | Resource)) && declared != Declared::Function =>
            {
                return self
                    .entitlement_mapping(path)
                    .map_or(Access::Public, Access::Mapping);
            }
            AccessKind::Mapping(_) => "a mapping guards only fields of structures and resources",
        };
        self.error("invalid-access-modifier", written.span, refusal);
        Access::Public
    }

    fn check_omitted_access(&mut self, name: Identifier<'a>) {
        if !self.options.lenient {
            let public = if self.edition.has_pub_access() {
                "pub"
            } else {
                "access(all)"
            };
            let message = format!("`{}` needs an access modifier", name.name);
            let help = format!("write `{public}` before it to make it public");
            self.error_with_help("missing-access-modifier", name.span, message, help);
        }
    }

    /// A mapping decides the entitlements of a reference to the field, which so cannot hold one.
    pub(super) fn check_mapped_field(
        &mut self,
        written: &ast::Access<'a>,
        access: &Access,
        ty: TypeId,
    ) {
        let core = self.innermost(ty);
        if matches!(access, Access::Mapping(_))
            && (core == TypeId::ANY_STRUCT || self.as_reference(core).is_some())
        {
            let message = format!("a field of type {} cannot have a mapping", self.show(ty));
            self.error("invalid-mapping-use", written.span, message);
        }
    }

    /// Who may call an initializer of a type whose own modifier is `outer`.
    pub(super) fn initializer_access(
        &mut self,
        written: &ast::Access<'a>,
        outer: &ast::Access<'a>,
    ) -> Access {
        let access = match &written.kind {
            AccessKind::NotSpecified | AccessKind::All | AccessKind::AllSettable => Access::Public,
            AccessKind::Private => Access::Private,
            AccessKind::Contract => Access::Contract,
            AccessKind::Account => Access::Account,
            AccessKind::Entitlements(set) => {
                self.entitlement_set(set);
                Access::Private
            }
            AccessKind::Mapping(_) => {
                let message = "an initializer cannot have a mapping";
                self.error("invalid-access-modifier", written.span, message);
                Access::Public
            }
        };
        match self.rules.initializers_have_access() && outer.kind == AccessKind::All {
            true => access,
            false => Access::Public,
        }
    }
}
