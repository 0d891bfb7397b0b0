//! Members: finding them on a type, access control, and reading fields.

use mosso_syntax::ast::{Expression, Identifier};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{
    Access, Authorization, CompositeKind, Location, Member, Nominal, NominalId, NominalKind,
    TypeId, TypeKind,
};
use smallvec::SmallVec;

use super::Timing;
use super::name::{Meaning, Resolved};
use crate::checker::Checker;
use crate::checker::build::{constant, evaluate, invalid, read};
use crate::definition::MemberDefinition;
use crate::tree::{Constant, Expr, ExprKind, Field, Place};

/// The declared members of one name: a field, or the overloads of a function.
pub(in crate::checker) type FoundMembers<'a> = SmallVec<[&'a Member; 2]>;

/// The value whose members or elements are reached.
#[derive(Clone, Copy)]
pub(in crate::checker) struct Holder<'a> {
    pub target: TypeId,
    /// The authorization of the reference through which it is reached.
    pub through: Option<&'a Authorization>,
}

impl<'a> Checker<'a> {
    pub(in crate::checker) fn holder(&self, ty: TypeId) -> Holder<'a> {
        let mut holder = Holder {
            target: ty,
            through: None,
        };
        while let Some((authorization, target)) = self.as_reference(holder.target) {
            holder.target = target;
            holder.through.get_or_insert(authorization);
        }
        holder
    }

    pub(super) fn resolve_member(
        &mut self,
        base: &Expression<'a>,
        name: Identifier<'a>,
        is_optional: bool,
        span: Span,
    ) -> Resolved<'a> {
        let mut resolved = self.resolve(base);
        if !is_optional
            && resolved.chained.is_none()
            && let Some(meaning) = self.static_member(&resolved.meaning, name, span)
        {
            resolved.meaning = meaning;
            return resolved;
        }
        let mut object = self.resolved_value(resolved, None, base.span);
        self.check_not_lost(base, object.ty);
        let mut chained = None;
        if is_optional {
            object = self.tolerate_capability(object);
            if let Some(inner) = self.types.as_optional(object.ty) {
                let local = self.borrowed_local(Span::default(), inner);
                let held = self.read_local(local, base.span);
                chained = Some((local, Box::new(std::mem::replace(&mut object, held))));
            } else {
                self.type_error("not-optional", base.span, object.ty, |ty| {
                    format!("`?.` takes an optional, not {ty}")
                });
            }
        }
        let receiver_frame = self.receiver_frame(base);
        let resolved = self.member_of(object, receiver_frame, name, span);
        Resolved {
            chained,
            ..resolved
        }
    }

    /// A member of a type's name: a case, a nested type, or a built-in such as `UInt8.max`.
    fn static_member(
        &mut self,
        base: &Meaning<'a>,
        name: Identifier<'a>,
        span: Span,
    ) -> Option<Meaning<'a>> {
        let (ty, candidates) = match *base {
            Meaning::BuiltinType(ty, _) => match self.types.builtin_static(ty, name.name) {
                Some(member) => return Some(self.builtin_member(None, member, span)),
                None => (ty, self.types.builtin_static_names(ty)),
            },
            Meaning::Constructor { nominal, .. } => {
                let cases = &self.world.definition(nominal.id)?.cases;
                if let Some(&index) = cases.get(name.name) {
                    let case = Constant::EnumCase(index);
                    return Some(Meaning::Value(constant(case, nominal.ty, span)));
                }
                match self.nested_constructor(nominal, name.name) {
                    None => (nominal.ty, cases.keys().map(|case| &**case).collect()),
                    found => return found,
                }
            }
            _ => return None,
        };
        if self.types.builtin_member(TypeId::VOID, name.name).is_some() {
            return None;
        }
        let message = format!("{} has no member `{}`", self.show(ty), name.name);
        let mut diagnostic = Diagnostic::error("undeclared-member", name.span, message);
        diagnostic.help = self.suggestion(name.name, candidates);
        self.report(diagnostic);
        Some(Meaning::Value(invalid(span)))
    }

    fn nested_constructor(&self, container: &Nominal, name: &str) -> Option<Meaning<'a>> {
        let nominal = self
            .types
            .nominal(self.types.nested_type(container.id, name)?);
        let is_constructor = matches!(nominal.kind, NominalKind::Composite(_))
            && matches!(container.kind, NominalKind::Composite(_))
            && !container.is_builtin();
        is_constructor.then_some(Meaning::Constructor {
            nominal,
            is_qualified: true,
        })
    }

    fn member_of(
        &mut self,
        object: Expr,
        receiver_frame: Option<usize>,
        name: Identifier<'a>,
        span: Span,
    ) -> Resolved<'a> {
        let holder = self.holder(object.ty);
        let overloads = self.find_members(holder.target, name.name);
        if let Some(&field) = overloads.first().filter(|member| member.is_field()) {
            let value = self.read_field(object, field, receiver_frame, name, span);
            return Meaning::Value(value).into();
        }
        if !overloads.is_empty() {
            let receiver = object;
            return Meaning::Method {
                receiver,
                overloads,
            }
            .into();
        }
        if let Some(member) = self.types.builtin_member(object.ty, name.name)
            && holder.target != TypeId::ERROR
        {
            self.check_builtin_use(&member, holder, &object, name.span);
            return self.builtin_member(Some(object), member, span).into();
        }
        let container = self.types.as_nominal(holder.target);
        let Some(meaning) = container.and_then(|it| self.nested_constructor(it, name.name)) else {
            self.unknown_member(object.ty, name);
            return Meaning::Value(invalid(span)).into();
        };
        let mut resolved = Resolved::from(meaning);
        let object = self.follow(object, Timing::AtOnce);
        if !matches!(
            object.kind,
            ExprKind::Read(Place::Global(_) | Place::Local(_))
        ) {
            resolved.effects.push(evaluate(object));
        }
        resolved
    }

    fn read_field(
        &mut self,
        object: Expr,
        field: &'a Member,
        receiver_frame: Option<usize>,
        name: Identifier<'a>,
        span: Span,
    ) -> Expr {
        let holder = self.holder(object.ty);
        self.check_member_access(field, holder, name.span);
        self.check_transaction_capture(field, receiver_frame, name);
        if self.rules.warns_of_external_mutation() && !self.may_assign(field) {
            self.last_foreign_field = Some(span);
        }
        let has_getter =
            self.edition.has_accessors() && self.member_definition(field).getter.is_some();
        let place = Place::Field {
            field: self.field_route(field, holder, has_getter, receiver_frame),
            object: Box::new(self.follow(object, Timing::AtOnce)),
        };
        // An attachment's `self` is a reference, but reaches its fields as their owner does.
        let through = holder.through.filter(|_| receiver_frame.is_none());
        self.read_through(read(place, field.ty, span), &field.access, through)
    }

    /// Refuses a transaction's resource in a closure, as a resource variable would be.
    pub(in crate::checker) fn check_transaction_capture(
        &mut self,
        field: &Member,
        receiver_frame: Option<usize>,
        name: Identifier<'a>,
    ) {
        if receiver_frame.is_some_and(|frame| frame != self.frame_index())
            && self.types.is_resource(field.ty)
            && self.is_transaction(self.types.nominal(field.owner))
        {
            self.resource_captured(name);
        }
    }

    /// Whether a field is reached in its slot or through its class.
    pub(in crate::checker) fn field_route(
        &self,
        field: &Member,
        holder: Holder<'a>,
        has_accessor: bool,
        receiver_frame: Option<usize>,
    ) -> Field {
        let accessed = receiver_frame.and_then(|frame| self.frames[frame].accessed_field);
        let is_direct = !has_accessor || accessed == Some(field.selector);
        match field.slot {
            Some(slot) if is_direct && self.types.nominal(field.owner).ty == holder.target => {
                Field::Slot(slot)
            }
            _ => Field::Named(field.selector),
        }
    }

    pub(in crate::checker) fn member_definition(&self, member: &Member) -> MemberDefinition {
        match self.world.definition(member.owner) {
            Some(definition) => definition.members[member.declaration as usize],
            None => MemberDefinition::default(),
        }
    }

    /// The declarations whose members a value of type `ty` has, the most specific first.
    fn member_sources(&self, ty: TypeId) -> impl Iterator<Item = &'a Nominal> + use<'a> {
        let types = self.types;
        let listed: &[NominalId] = match types.kind(ty) {
            TypeKind::Composite(id) | TypeKind::Interface(id) => std::slice::from_ref(id),
            TypeKind::Intersection(intersection) => &intersection.interfaces,
            _ => &[],
        };
        let inherited = listed
            .iter()
            .flat_map(|&id| types.nominal(id).conformances());
        listed.iter().chain(inherited).map(|&id| types.nominal(id))
    }

    pub(in crate::checker) fn find_members(&self, ty: TypeId, name: &str) -> FoundMembers<'a> {
        let mut found = FoundMembers::new();
        let is_composite = matches!(self.types.kind(ty), TypeKind::Composite(_));
        for source in self.member_sources(ty) {
            for member in source.members().named(name) {
                match found
                    .iter_mut()
                    .find(|known| known.selector == member.selector)
                {
                    None => found.push(member),
                    // Of two requirements that one function meets, the stronger says more.
                    Some(known) if known.ty != member.ty && self.fits(member.ty, known.ty) => {
                        *known = member;
                    }
                    Some(_) => {}
                }
            }
            if is_composite && source.ty == ty && !found.is_empty() {
                break;
            }
        }
        found
    }

    #[cold]
    pub(in crate::checker) fn unknown_member(&mut self, ty: TypeId, name: Identifier<'a>) {
        if self.types.contains_error(ty) {
            return;
        }
        let target = self.holder(ty).target;
        let has_member = |other: TypeId| {
            !self
                .find_members(self.holder(other).target, name.name)
                .is_empty()
                || self.types.builtin_member(other, name.name).is_some()
        };
        let help = match self.types.kind(target) {
            TypeKind::Optional(inner) if has_member(*inner) => Some(format!(
                "the value is optional: write `?.{0}` or `!.{0}`",
                name.name
            )),
            TypeKind::Intersection(restricted) if has_member(restricted.base) => {
                let base = self.show(restricted.base);
                Some(format!("{base} has it, but the restrictions hide it"))
            }
            _ => self.renamed_member(target, name.name).or_else(|| {
                let declared = self
                    .member_sources(target)
                    .flat_map(|it| it.members().all());
                let nested = self
                    .types
                    .as_nominal(target)
                    .map_or(&[][..], Nominal::nested);
                let candidates = (declared.map(|member| &*member.name))
                    .chain(nested.iter().map(|&id| self.types.nominal(id).name()))
                    .chain(self.types.builtin_member_names(ty));
                self.suggestion(name.name, candidates)
            }),
        };
        let message = format!("{} has no member `{}`", self.show(ty), name.name);
        let mut diagnostic = Diagnostic::error("undeclared-member", name.span, message);
        diagnostic.help = help;
        self.report(diagnostic);
    }

    pub(in crate::checker) fn check_member_access(
        &mut self,
        member: &Member,
        holder: Holder<'a>,
        span: Span,
    ) {
        self.check_access(
            &member.name,
            &member.access,
            Some(member.owner),
            holder.through,
            span,
        );
    }

    /// Checks that the current code may use a member of `owner`, perhaps through a reference.
    pub(super) fn check_access(
        &mut self,
        name: &str,
        access: &Access,
        owner: Option<NominalId>,
        through: Option<&Authorization>,
        span: Span,
    ) {
        let (level, scope) = match access {
            Access::Public | Access::PublicSettable | Access::Mapping(_) => return,
            Access::Entitlements(wanted) => {
                if through.is_some_and(|held| !held.grants(access)) {
                    let wanted = self.types.display_entitlements(wanted);
                    let message = format!("`{name}` needs a reference with `auth({wanted})`");
                    self.error("missing-entitlement", span, message);
                }
                return;
            }
            _ if owner.is_some_and(|owner| self.is_within(access, owner)) => return,
            Access::Private => ("access(self)", "the type"),
            Access::Contract => ("access(contract)", "the contract"),
            Access::Account => ("access(account)", "the account"),
        };
        let message = format!("cannot use `{name}` here, since it is `{level}`");
        let help = format!("it is only visible inside {scope} that declares it");
        self.error_with_help("access-denied", span, message, help);
    }

    fn is_within(&self, access: &Access, owner: NominalId) -> bool {
        self.containers.contains(&owner)
            || match access {
                Access::Contract => self
                    .contract_of(owner)
                    .is_some_and(|it| self.containers.contains(&it)),
                Access::Account => self.shares_account_with(&self.types.nominal(owner).location),
                _ => false,
            }
    }

    /// The contract or contract interface that a declaration is, or is nested in.
    pub(super) fn contract_of(&self, id: NominalId) -> Option<NominalId> {
        std::iter::successors(Some(id), |&id| self.types.nominal(id).container)
            .find(|&id| self.types.nominal(id).composite_kind() == Some(CompositeKind::Contract))
    }

    fn shares_account_with(&self, other: &Location) -> bool {
        match (self.location.address(), other.address()) {
            (None, None) => {
                other == self.location
                    || self.options.files_share_account && matches!(other, Location::File(_))
            }
            (own, other) => own == other,
        }
    }

    /// Whether access control lets the current code assign a field.
    pub(in crate::checker) fn may_assign(&self, field: &Member) -> bool {
        field.access == Access::PublicSettable
            || self.containers.contains(&field.owner)
            || self.member_definition(field).is_open
    }

    /// Warns if `container` is a field that the current code could not assign.
    pub(in crate::checker) fn check_external_mutation(&mut self, container: &Expr) {
        if self.last_foreign_field == Some(container.span) {
            let message = "this changes the contents of a field from outside its type";
            let help = "make the field `pub(set)`, or change it in a function of the type";
            let warning = Diagnostic::warning("external-mutation", container.span, message);
            self.report(warning.with_help(help));
        }
    }
}
