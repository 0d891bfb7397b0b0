//! Whether a type meets what its interfaces and type requirements ask of it.

use mosso_syntax::{Diagnostic, Span};
use mosso_types::{
    Access, Member, MemberKind, Nominal, NominalKind, Purity, Selector, VariableKind,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{describe_kind, is_abstract};
use crate::checker::Checker;
use crate::definition::Initializer;

/// How two members of one name are related.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    /// The first is declared by a type that conforms to the owner of the second.
    Implements,
    /// One type inherits both.
    Siblings,
}

/// What tells a member from the others of its type.
type Key<'a> = (&'a str, Option<Selector>);

impl<'a> Checker<'a> {
    pub(super) fn check_conformances(&mut self, nominal: &'a Nominal) {
        let types = self.types;
        let all = nominal.conformances().iter().map(|&id| types.nominal(id));
        let defaults: FxHashSet<&str> = (all.clone().flat_map(|it| it.members().all()))
            .filter(|member| self.rules.has_default_functions() && self.has_default(member))
            .map(|member| &*member.name)
            .collect();
        let mut inherited = FxHashMap::<Key<'a>, SmallVec<[&'a Member; 2]>>::default();
        for interface in all {
            let mut missing = Vec::new();
            for required in interface.members().all() {
                let own = self.own_member(nominal, required);
                match own {
                    Some(own) => self.check_implementation(nominal, own, required),
                    None if is_abstract(nominal) || defaults.contains(&*required.name) => {}
                    None => missing.push(format!("`{}`", required.name)),
                }
                if nominal.is_interface() || self.rules.has_default_functions() {
                    let overload = self.edition.has_overloading().then_some(required.selector);
                    let siblings = inherited.entry((&required.name, overload)).or_default();
                    self.check_siblings(nominal, own.is_some(), required, siblings);
                    siblings.push(required);
                }
            }
            if !is_abstract(nominal) {
                self.check_required_initializers(nominal, interface);
                self.check_required_types(nominal, interface, &mut missing);
            }
            if !missing.is_empty() {
                let reason = format!("it lacks {}", missing.join(", "));
                self.nonconformance(nominal, interface, None, &reason);
            }
        }
    }

    fn has_default(&self, member: &Member) -> bool {
        self.member_definition(member).body.is_some()
    }

    /// The member of `nominal` that is meant to meet a requirement.
    fn own_member(&self, nominal: &'a Nominal, required: &Member) -> Option<&'a Member> {
        let named = || nominal.members().named(&required.name);
        let is_new_overload =
            self.edition.has_overloading() && nominal.is_interface() && !required.is_field();
        let exact = named().find(|own| own.selector == required.selector);
        exact.or_else(|| named().find(|own| own.is_field() || !is_new_overload))
    }

    fn check_implementation(&mut self, nominal: &Nominal, own: &Member, required: &Member) {
        let mut reason = self.obstacle_to_meeting(own, required, Relation::Implements);
        if nominal.is_interface() && self.has_default(required) {
            let definition = self.member_definition(own);
            if definition.body.is_some() || definition.conditions.is_none() {
                reason.get_or_insert("may only add conditions to the default function".to_owned());
            }
        }
        if let Some(reason) = reason {
            let interface = self.types.nominal(required.owner);
            let reason = format!("`{}` {reason}", own.name);
            self.nonconformance(nominal, interface, Some(own.span), &reason);
        }
    }

    fn check_siblings(
        &mut self,
        nominal: &Nominal,
        is_declared: bool,
        member: &Member,
        earlier: &[&Member],
    ) {
        let is_settled = is_declared && !nominal.is_interface();
        let conflict = earlier.iter().find_map(|other| {
            let reason = match self.obstacle_to_meeting(member, other, Relation::Siblings) {
                Some(_) => "declare it in ways that nothing can meet",
                None if !is_settled && self.has_default(member) && self.has_default(other) => {
                    "both give it a default"
                }
                None => return None,
            };
            Some((other.owner, reason))
        });
        if let Some((other, reason)) = conflict {
            let [first, second] =
                [other, member.owner].map(|id| self.types.nominal(id).qualified_name());
            let message = format!(
                "`{}` inherits `{}` from `{first}` and `{second}`, which {reason}",
                nominal.name(),
                member.name,
            );
            self.error(
                "conflicting-requirements",
                self.item(nominal.id).name.span,
                message,
            );
        }
    }

    /// Why `own` does not meet `required`, to follow the member's name in a sentence.
    fn obstacle_to_meeting(
        &self,
        own: &Member,
        required: &Member,
        relation: Relation,
    ) -> Option<String> {
        match (own.kind, required.kind) {
            (MemberKind::Function, MemberKind::Function) => {
                if own.selector != required.selector {
                    let labels = self.types.selector_name(required.selector).labels();
                    let labels = labels.flat_map(|label| [label.unwrap_or("_"), ":"]);
                    return Some(format!(
                        "must have the labels `({})`",
                        labels.collect::<String>()
                    ));
                }
                if !self.signature_meets(own, required, relation) {
                    return Some(format!("must have the type {}", self.show(required.ty)));
                }
            }
            (MemberKind::Field(kind), MemberKind::Field(wanted)) => {
                if !self.is_same(own.ty, required.ty) {
                    return Some(format!("must have the type {}", self.show(required.ty)));
                }
                match wanted {
                    VariableKind::Let if kind != wanted => return Some("must be `let`".to_owned()),
                    VariableKind::Var if kind != wanted => return Some("must be `var`".to_owned()),
                    _ => {}
                }
            }
            (_, MemberKind::Function) => return Some("must be a function".to_owned()),
            (_, MemberKind::Field(_)) => return Some("must be a field".to_owned()),
        }
        if !self.rules.requirements_are_public() {
            return (own.access != required.access).then(|| "must have the same access".to_owned());
        }
        let is_narrower = openness(&own.access) < openness(&required.access);
        (is_narrower && relation == Relation::Implements)
            .then(|| "must be at least as accessible".to_owned())
    }

    fn signature_meets(&self, own: &Member, required: &Member, relation: Relation) -> bool {
        let (Some(first), Some(second)) = (self.signature(own.ty), self.signature(required.ty))
        else {
            return true;
        };
        let mut parameters = first.parameters.iter().zip(&second.parameters);
        if !parameters.all(|(&a, &b)| self.is_same(a, b)) {
            return false;
        }
        let results = [
            self.fits(first.result, second.result),
            self.fits(second.result, first.result),
        ];
        let purities = [(first, second), (second, first)]
            .map(|(sub, sup)| sub.purity == Purity::View || sup.purity == Purity::Impure);
        let meets = |direction: usize| results[direction] && purities[direction];
        if relation == Relation::Implements {
            return meets(0);
        }
        // A default must meet the other requirement. Without one, some function must meet both.
        (results[0] || results[1])
            && (!self.has_default(own) || meets(0))
            && (!self.has_default(required) || meets(1))
    }

    /// The initializer of `nominal` that takes what `required` takes, under its labels if any does.
    pub(super) fn initializer_meeting(
        &self,
        nominal: &Nominal,
        required: &Initializer,
    ) -> Option<&'a Initializer> {
        let wanted = self.signature(required.ty)?;
        let labels =
            |initializer: &Initializer| &self.types.selector_name(initializer.selector).labels;
        let matching = self.initializers(nominal).iter().filter(|own| {
            self.signature(own.ty).is_none_or(|own| {
                own.purity == wanted.purity
                    && own.parameters.len() == wanted.parameters.len()
                    && (own.parameters.iter().zip(&wanted.parameters))
                        .all(|(&a, &b)| self.is_same(a, b))
            })
        });
        matching.min_by_key(|own| labels(own) != labels(required))
    }

    pub(super) fn check_required_initializers(&mut self, nominal: &Nominal, interface: &Nominal) {
        for required in self.initializers(interface) {
            if let (None, Some(wanted)) = (
                self.initializer_meeting(nominal, required),
                self.signature(required.ty),
            ) {
                let parameters = wanted
                    .parameters
                    .iter()
                    .map(|&ty| self.types.display(ty).to_string());
                let parameters = parameters.collect::<Vec<_>>().join(", ");
                let view = if wanted.purity == Purity::View {
                    "view "
                } else {
                    ""
                };
                let reason = format!("it must be made by `{view}init({parameters})`");
                self.nonconformance(nominal, interface, None, &reason);
            }
        }
    }

    fn check_required_types(
        &mut self,
        nominal: &Nominal,
        interface: &Nominal,
        missing: &mut Vec<String>,
    ) {
        let types = self.types;
        for required in interface.nested().iter().map(|&id| types.nominal(id)) {
            let NominalKind::Requirement(kind) = required.kind else {
                continue;
            };
            let Some(own) = types
                .nested_type(nominal.id, required.name())
                .map(|id| types.nominal(id))
            else {
                missing.push(format!(
                    "the {} `{}`",
                    describe_kind(required),
                    required.name()
                ));
                continue;
            };
            let item = self.item(own.id);
            let is_named = |wanted| {
                item.links
                    .iter()
                    .any(|link| types.nominal(link.0).conforms_to(wanted))
            };
            let reason = if own.kind != NominalKind::Composite(kind) {
                format!(
                    "`{}` must be declared with `{}`",
                    own.name(),
                    kind.keyword()
                )
            } else if let Some(&unnamed) = required
                .direct_conformances()
                .iter()
                .find(|&&id| !is_named(id))
            {
                format!(
                    "`{}` must conform to `{}`",
                    own.name(),
                    types.nominal(unnamed).qualified_name()
                )
            } else if own.enumeration().map(|it| it.raw_type)
                != required.enumeration().map(|it| it.raw_type)
            {
                format!("`{}` must have the required raw type", own.name())
            } else {
                continue;
            };
            self.nonconformance(nominal, interface, Some(item.name.span), &reason);
        }
    }

    #[cold]
    fn nonconformance(
        &mut self,
        nominal: &Nominal,
        interface: &Nominal,
        culprit: Option<Span>,
        reason: &str,
    ) {
        let (name, wanted) = (nominal.qualified_name(), interface.qualified_name());
        let message = format!("`{name}` does not conform to `{wanted}`: {reason}");
        let mut diagnostic =
            Diagnostic::error("nonconformance", self.item(nominal.id).name.span, message);
        if let Some(span) = culprit {
            diagnostic = diagnostic.with_secondary(span, "this does not meet the requirement");
        }
        self.report(diagnostic);
    }
}

/// How widely a classic access level opens a member.
fn openness(access: &Access) -> u8 {
    match access {
        Access::Private => 0,
        Access::Contract => 1,
        Access::Account => 2,
        Access::Public | Access::Entitlements(_) | Access::Mapping(_) => 3,
        Access::PublicSettable => 4,
    }
}
