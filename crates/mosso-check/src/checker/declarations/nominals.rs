//! The first pass: the names of types, and what may be nested in what.

use mosso_syntax::ast::{self, CompositeDeclaration, Declaration, Identifier, MappingElement};
use mosso_types::{
    Access, CompositeKind, Enumeration, Nominal, NominalDeclaration, NominalId, NominalKind, TypeId,
};

use super::access::Declared;
use super::{Item, Syntax, describe_kind, is_abstract, is_kind};
use crate::checker::Checker;

/// When a declaration's name comes into scope, among those beside it. What a composite conforms
/// to, and what an attachment is for, must be declared by then.
fn rank(declaration: &Declaration<'_>) -> Option<u8> {
    Some(match declaration {
        Declaration::Entitlement(_) => 0,
        Declaration::EntitlementMapping(_) => 1,
        Declaration::Composite(composite) if composite.is_interface => 2,
        Declaration::Composite(composite) if composite.kind == ast::CompositeKind::Attachment => 4,
        Declaration::Composite(_) | Declaration::Event(_) => 3,
        _ => return None,
    })
}

fn composite_kind(written: ast::CompositeKind) -> CompositeKind {
    match written {
        ast::CompositeKind::Struct => CompositeKind::Struct,
        ast::CompositeKind::Resource => CompositeKind::Resource,
        ast::CompositeKind::Contract => CompositeKind::Contract,
        ast::CompositeKind::Enum => CompositeKind::Enum,
        ast::CompositeKind::Attachment => CompositeKind::Attachment,
    }
}

impl<'a> Checker<'a> {
    /// Declares the types among `declarations` in the current scope, and those nested in them.
    pub(super) fn declare_types(
        &mut self,
        mut declarations: Vec<&'a Declaration<'a>>,
        container: Option<&'a Nominal>,
    ) -> Vec<NominalId> {
        declarations.retain(|declaration| rank(declaration).is_some());
        declarations.sort_by_key(|declaration| rank(declaration));
        let declarations = declarations.into_iter();
        declarations
            .filter_map(|it| self.declare_type(it, container))
            .collect()
    }

    fn declare_type(
        &mut self,
        declaration: &'a Declaration<'a>,
        container: Option<&'a Nominal>,
    ) -> Option<NominalId> {
        let concrete = |kind| match container.is_some_and(is_abstract)
            && self.edition.has_type_requirements()
        {
            true => NominalKind::Requirement(kind),
            false => NominalKind::Composite(kind),
        };
        let (access, kind, syntax) = match declaration {
            Declaration::Composite(written) => {
                let kind = match written.is_interface {
                    true => NominalKind::Interface(composite_kind(written.kind)),
                    false => concrete(composite_kind(written.kind)),
                };
                (&written.access, kind, Syntax::Composite(written))
            }
            Declaration::Event(it) => (
                &it.access,
                concrete(CompositeKind::Event),
                Syntax::Event(it),
            ),
            Declaration::Entitlement(it) => {
                (&it.access, NominalKind::Entitlement, Syntax::Entitlement)
            }
            Declaration::EntitlementMapping(it) => (
                &it.access,
                NominalKind::EntitlementMapping,
                Syntax::Mapping(it),
            ),
            _ => return None,
        };
        let name = declaration.name()?;
        self.declared_access(access, name, Declared::Type, None);
        let nominal = self.add_item(name, kind, syntax, container);
        self.declare_type_name(name, nominal.ty);
        match syntax {
            Syntax::Composite(written) => self.declare_composite(nominal, written),
            Syntax::Mapping(written) => {
                let relations = written.elements.iter().filter_map(|element| match element {
                    MappingElement::Relation { input, output } => {
                        self.entitlement(input).zip(self.entitlement(output))
                    }
                    MappingElement::Include(_) => None,
                });
                let relations = relations.collect();
                self.item_mut(nominal.id).relations = relations;
            }
            _ => {}
        }
        Some(nominal.id)
    }

    pub(super) fn add_item(
        &mut self,
        name: Identifier<'a>,
        kind: NominalKind,
        syntax: Syntax<'a>,
        container: Option<&Nominal>,
    ) -> &'a Nominal {
        let id = self.types.declare(NominalDeclaration {
            name: name.name,
            kind,
            location: self.location.clone(),
            container: container.map(|container| container.id),
            access: Access::Public,
            span: Some(name.span),
        });
        let nominal = self.types.nominal(id);
        if nominal.ty == TypeId::ERROR {
            self.explain_invalid_type(name.span);
        }
        self.item_indices.insert(id, self.items.len());
        self.items.push(Item {
            nominal,
            name,
            syntax,
            links: Vec::new(),
            relations: Vec::new(),
        });
        nominal
    }

    fn declare_composite(&mut self, nominal: &'a Nominal, written: &'a CompositeDeclaration<'a>) {
        match written.kind {
            ast::CompositeKind::Enum | ast::CompositeKind::Attachment if written.is_interface => {
                let message = format!("there is no such thing as an {}", describe_kind(nominal));
                self.error("misplaced-declaration", written.name.span, message);
            }
            ast::CompositeKind::Enum => self.declare_enumeration(nominal, written),
            ast::CompositeKind::Attachment => self.declare_attachment_base(nominal, written),
            // An interface may name one that is declared after it.
            _ if written.is_interface => {}
            _ => self.resolve_conformances(nominal, written),
        }
        self.type_names.enter();
        let nested = self.declare_types(written.members.iter().collect(), Some(nominal));
        self.type_names.leave();
        nominal.set_nested(nested);
    }

    fn declare_enumeration(&mut self, nominal: &Nominal, written: &CompositeDeclaration<'a>) {
        let mut raw_type = TypeId::ERROR;
        if let Some(path) = written.conformances.first() {
            let ty = self.named_type(path);
            if ty != TypeId::NEVER && self.fits(ty, TypeId::INTEGER) {
                raw_type = ty;
            } else {
                let message = format!(
                    "an enum's raw type must be an integer, not {}",
                    self.show(ty)
                );
                self.error("invalid-enum", path.span(), message);
            }
        } else {
            let help = format!("write `enum {}: UInt8`", nominal.name());
            self.error_with_help(
                "invalid-enum",
                written.name.span,
                "an enum needs a raw type",
                help,
            );
        }
        if let Some(extra) = written.conformances.get(1) {
            self.error(
                "invalid-enum",
                extra.span(),
                "an enum cannot conform to interfaces",
            );
        }
        let mut cases = Vec::with_capacity(written.members.len());
        for member in written.members {
            let Declaration::EnumCase(case) = member else {
                self.error(
                    "invalid-enum",
                    member.span(),
                    "an enum can declare only cases",
                );
                continue;
            };
            self.declared_access(&case.access, case.name, Declared::Type, None);
            cases.push(case.name.name.into());
        }
        if let Some(number) = raw_type.as_number()
            && !number.contains(&cases.len().saturating_sub(1).into())
        {
            let message = format!("`{}` cannot number {} cases", number.name(), cases.len());
            self.error("invalid-enum", written.name.span, message);
        }
        let cases = cases.into();
        nominal.set_enumeration(Enumeration { raw_type, cases });
    }

    fn declare_attachment_base(&mut self, nominal: &Nominal, written: &CompositeDeclaration<'a>) {
        if let Some(first) = written.conformances.first() {
            let message = "an attachment cannot conform to interfaces";
            self.error("invalid-conformance", first.span(), message);
        }
        let Some(path) = &written.base else {
            return;
        };
        let mut base = self.named_type(path);
        let is_valid = match self.types.as_nominal(base) {
            Some(found) => {
                (is_kind(found, CompositeKind::Struct) || is_kind(found, CompositeKind::Resource))
                    && (found.is_interface() || !found.is_builtin())
            }
            None => matches!(base, TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE),
        };
        if !is_valid {
            self.type_error("invalid-attachment-base", path.span(), base, |ty| {
                format!("an attachment is for a declared structure or resource, not for {ty}")
            });
            base = TypeId::ERROR;
        }
        nominal.set_attachment_base(base);
    }

    /// The type of the values that an attachment can be attached to.
    pub(in crate::checker) fn base_type(&self, attachment: &Nominal) -> TypeId {
        let base = attachment.attachment_base().unwrap_or(TypeId::ERROR);
        match self.types.as_nominal(base) {
            Some(interface) if interface.is_interface() => self.types.intersection(&[interface.id]),
            _ => base,
        }
    }

    /// Checks that a nested type may stand in its container, whose conformances are known.
    pub(super) fn check_nesting(&mut self, nested: &Nominal, container: &Nominal) {
        use CompositeKind::{Contract, Event};
        let in_contract = is_kind(container, Contract);
        let is_allowed = match nested.kind {
            _ if is_kind(nested, Contract) => false,
            NominalKind::Entitlement | NominalKind::EntitlementMapping => in_contract,
            NominalKind::Interface(_) => in_contract || self.rules.nests_interfaces_anywhere(),
            NominalKind::Requirement(kind) => in_contract || kind != Event,
            NominalKind::Composite(Event) => {
                in_contract || self.is_destruction_event(nested.name())
            }
            NominalKind::Composite(_) if container.is_interface() => false,
            NominalKind::Composite(_) => {
                let mut fulfilled = nested.direct_conformances().iter();
                in_contract || fulfilled.any(|&id| self.types.nominal(id).is_requirement())
            }
        };
        if !is_allowed && !is_kind(container, CompositeKind::Enum) {
            let message = format!(
                "the {} `{}` cannot be declared inside the {} `{}`",
                describe_kind(nested),
                nested.name(),
                describe_kind(container),
                container.name(),
            );
            self.error(
                "misplaced-declaration",
                self.item(nested.id).name.span,
                message,
            );
        }
    }
}
