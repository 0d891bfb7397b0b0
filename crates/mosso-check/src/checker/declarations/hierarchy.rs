//! The second pass: what each type conforms to, and what each mapping includes.

use mosso_syntax::Span;
use mosso_syntax::ast::{CompositeDeclaration, MappingElement};
use mosso_types::{EntitlementMapping, Nominal, NominalId, NominalKind};
use rustc_hash::FxHashSet;

use super::{Syntax, describe_kind};
use crate::checker::Checker;

impl<'a> Checker<'a> {
    pub(super) fn resolve_hierarchy(&mut self, top_level: &[NominalId]) {
        self.resolve_links(top_level);
        // Interfaces come first, since a container's decide what the types inside it fulfil.
        let (mut ids, concrete): (Vec<_>, Vec<_>) = (self.items.iter().map(|item| item.nominal))
            .partition(|nominal| nominal.is_interface());
        ids.extend(concrete);
        let mut started = FxHashSet::default();
        for nominal in ids {
            self.complete_in_order(nominal, &mut started);
        }
    }

    fn resolve_links(&mut self, ids: &[NominalId]) {
        for &id in ids {
            let nominal = self.item(id).nominal;
            match self.item(id).syntax {
                Syntax::Composite(written) => {
                    if nominal.is_interface() {
                        self.resolve_conformances(nominal, written);
                    }
                    self.with_nested_types(nominal, |this| this.resolve_links(nominal.nested()));
                }
                Syntax::Mapping(written) => {
                    for element in written.elements {
                        if let MappingElement::Include(path) = element
                            && let Some(included) = self.entitlement_mapping(path)
                        {
                            self.add_link(id, included, path.span());
                        }
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn resolve_conformances(
        &mut self,
        nominal: &Nominal,
        written: &CompositeDeclaration<'a>,
    ) {
        for path in written.conformances {
            let ty = self.named_type(path);
            match self
                .types
                .as_nominal(ty)
                .filter(|found| found.is_interface())
            {
                Some(interface) if interface.composite_kind() == nominal.composite_kind() => {
                    self.add_link(nominal.id, interface.id, path.span());
                }
                Some(interface) => {
                    let (own, other) = (describe_kind(nominal), describe_kind(interface));
                    let message = format!("a {own} cannot conform to the {other} `{path}`");
                    self.error("invalid-conformance", path.span(), message);
                }
                None => self.type_error("invalid-conformance", path.span(), ty, |ty| {
                    format!("{ty} is not an interface")
                }),
            }
        }
    }

    fn add_link(&mut self, from: NominalId, to: NominalId, span: Span) {
        if self.item(from).links.iter().any(|link| link.0 == to) {
            let message = format!(
                "`{}` is listed twice",
                self.types.nominal(to).qualified_name()
            );
            return self.error("duplicate-entry", span, message);
        }
        self.item_mut(from).links.push((to, span));
    }

    /// Completes `root` after all that it links to. Chains have no bound, so this keeps its own
    /// stack.
    fn complete_in_order(&mut self, root: &'a Nominal, started: &mut FxHashSet<NominalId>) {
        if !started.insert(root.id) {
            return;
        }
        let mut stack = vec![(root, 0)];
        while let Some((nominal, position)) = stack.pop() {
            let Some(&(next, span)) = self.item(nominal.id).links.get(position) else {
                self.complete(nominal);
                continue;
            };
            let next = self.types.nominal(next);
            if !self.item_indices.contains_key(&next.id) || is_complete(next) {
                stack.push((nominal, position + 1));
            } else if started.insert(next.id) {
                stack.extend([(nominal, position + 1), (next, 0)]);
            } else {
                let message = format!("`{}` depends on itself", next.qualified_name());
                self.error("cyclic-declaration", span, message);
                self.item_mut(nominal.id).links.remove(position);
                stack.push((nominal, position));
            }
        }
    }

    fn complete(&mut self, nominal: &'a Nominal) {
        let types = self.types;
        let item = self.item(nominal.id);
        let links = item.links.iter().map(|link| link.0);
        if nominal.kind == NominalKind::EntitlementMapping {
            let included = links.filter_map(|id| types.nominal(id).mapping());
            let mut mapping = EntitlementMapping::default();
            let mut seen = FxHashSet::default();
            let relations = included.clone().flat_map(|other| &other.relations);
            let relations = item.relations.iter().chain(relations);
            mapping
                .relations
                .extend(relations.filter(|&relation| seen.insert(relation)));
            mapping.includes_identity = included.into_iter().any(|other| other.includes_identity);
            return nominal.set_mapping(mapping);
        }
        let mut direct: Vec<NominalId> = links.collect();
        if let (NominalKind::Composite(kind), Some(container)) = (nominal.kind, nominal.container) {
            let demanding = types.nominal(container).conformances().iter();
            let required = demanding.filter_map(|&id| types.nested_type(id, nominal.name()));
            direct.extend(
                required.filter(|&id| types.nominal(id).kind == NominalKind::Requirement(kind)),
            );
        }
        types.set_conformances(nominal.id, direct);
    }
}

fn is_complete(nominal: &Nominal) -> bool {
    nominal.has_conformances() || nominal.mapping().is_some()
}
