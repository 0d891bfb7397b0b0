//! Composites, interfaces, enums, events, attachments and globals.
//!
//! A composite's fields have only types that were chosen before it, so every value is finite.

use super::Generator;
use super::literals::ENUM_CASES;
use super::numbers::Number;
use super::profile::{Feature, Shape, when};
use super::scope::Binding;
use super::types::{Kind, Ty};

pub(super) struct Composite {
    pub(super) kind: Kind,
    fields: Vec<Field>,
    /// Whether it implements the interface of its kind.
    pub(super) conforms: bool,
    pub(super) is_hashable: bool,
    pub(super) has_attachment: bool,
    /// Whether a field may hold a reference or a closure.
    pub(super) has_pointer: bool,
    pub(super) methods: Vec<String>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) ty: Ty,
    pub(super) storage: Storage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    /// Any code may assign it.
    Open,
    Constant,
    /// Only the composite's own code may assign it.
    Guarded,
    /// Guarded, and a reference to it has the entitlements of one to the composite.
    Mapped,
    Accessors,
    /// Computed from the field before it.
    Synthetic,
}

pub(super) struct Interface {
    pub(super) kind: Kind,
    /// The one field that it requires.
    pub(super) field: Field,
    pub(super) requirements: Vec<String>,
}

impl Composite {
    pub(super) fn initializer_parameters(&self) -> Vec<Ty> {
        self.stored_fields().map(|field| field.ty.clone()).collect()
    }

    fn stored_fields(&self) -> impl Iterator<Item = &Field> {
        let fields = self.fields.iter();
        fields.filter(|field| field.storage != Storage::Synthetic)
    }
}

impl Generator {
    pub(super) fn public(&self) -> &'static str {
        if self.edition.has_pub_access() {
            "pub"
        } else {
            "access(all)"
        }
    }

    pub(super) fn conformers(&self, kind: Kind) -> Vec<usize> {
        let conforms = |index: &usize| {
            let composite = &self.composites[*index];
            composite.kind == kind && composite.conforms
        };
        (0..self.composites.len()).filter(conforms).collect()
    }

    pub(super) fn interface(&self, kind: Kind) -> Option<&Interface> {
        self.interfaces.iter().find(|it| it.kind == kind)
    }

    pub(super) fn fields_of(&self, ty: &Ty) -> &[Field] {
        match ty {
            Ty::Composite(_, index) => &self.composites[*index].fields,
            Ty::Interface(kind) => match self.interface(*kind) {
                Some(interface) => std::slice::from_ref(&interface.field),
                None => &[],
            },
            _ => &[],
        }
    }

    /// Chooses all the types that the case will use.
    pub(super) fn choose_types(&mut self) {
        self.choose_simple_types();
        self.derive_types(2);
        for (kind, feature) in [
            (Kind::Structure, Feature::Structures),
            (Kind::Resource, Feature::Resources),
        ] {
            if self.profile.has(feature) {
                self.choose_composites(kind);
            }
        }
        self.derive_types(self.profile.size);
        self.close_types();
        if self.profile.has(Feature::Casts) && self.profile.has(Feature::Resources) {
            self.palette.push(Ty::Any(Kind::Resource));
        }
    }

    fn derive_types(&mut self, count: usize) {
        for _ in 0..count {
            let inner = self.choices.pick(&self.palette);
            self.derive_type(&inner);
        }
    }

    /// Lists the types whose values can be built without building one of a top type.
    fn close_types(&mut self) {
        fn is_closed(this: &Generator, ty: &Ty) -> bool {
            match ty.core() {
                Ty::Any(_) | Ty::Interface(_) => false,
                Ty::Reference(_, inner) | Ty::Function(_, inner) => is_closed(this, inner),
                core => this
                    .fields_of(core)
                    .iter()
                    .all(|it| is_closed(this, &it.ty)),
            }
        }
        let closed = self.palette.iter().filter(|ty| is_closed(self, ty));
        self.closed_types = closed.cloned().collect();
    }

    fn choose_composites(&mut self, kind: Kind) {
        let required = self.profile.has(Feature::Interfaces).then(|| Field {
            name: "key".to_owned(),
            ty: self.plain_type(),
            storage: Storage::Guarded,
        });
        for position in 0..self.choices.between(1, 2) {
            let composite = self.choose_composite(kind, position, required.as_ref());
            let ty = Ty::Composite(kind, self.composites.len());
            self.composites.push(composite);
            self.palette.push(ty.clone());
            self.derive_type(&ty);
        }
        if let Some(field) = required.filter(|_| !self.conformers(kind).is_empty()) {
            self.interfaces.push(Interface {
                kind,
                field,
                requirements: Vec::new(),
            });
            self.palette.push(Ty::Interface(kind));
            self.derive_type(&Ty::Interface(kind));
        }
    }

    fn choose_composite(&mut self, kind: Kind, position: usize, key: Option<&Field>) -> Composite {
        let has_extras = self.profile.has(Feature::Extras);
        let has_accessors = has_extras && self.edition.has_accessors();
        let is_hashable =
            has_accessors && kind == Kind::Structure && position == 0 && self.choices.chance(40);
        let mut fields = Vec::new();
        for _ in 0..self.choices.between(1, 2) {
            let ty = match (kind, position) {
                _ if is_hashable => Some(Ty::INT).filter(|_| fields.is_empty()),
                // `AnyResource` needs one resource that is simple to make.
                (Kind::Resource, 0) => Some(self.plain_type()),
                (Kind::Resource, _) if self.choices.chance(70) => self.resource_type(),
                _ if self.choices.chance(50) => {
                    self.type_where(|it| it.has_parts() && !it.is_resource())
                }
                _ => Some(self.data_type()),
            };
            if let Some(ty) = ty.or_else(|| fields.is_empty().then_some(Ty::INT)) {
                self.add_field(&mut fields, ty, has_accessors && !is_hashable);
            }
        }
        // The compiler treats a composite with very many fields differently.
        if !is_hashable && self.profile.size > 1 && self.choices.chance(6) {
            for _ in 0..self.choices.pick(&[24, 64]) {
                self.add_field(&mut fields, Ty::INT, false);
            }
        }
        let key = key.filter(|_| !is_hashable);
        if let Some(key) = key {
            let slot = self.choices.pick(&[0, fields.len()]);
            fields.insert(slot, key.clone());
        }
        Composite {
            kind,
            conforms: key.is_some(),
            is_hashable,
            has_attachment: has_extras && self.edition.has_attachments(),
            has_pointer: fields.iter().any(|field| self.may_point(&field.ty)),
            fields,
            methods: Vec::new(),
        }
    }

    fn add_field(&mut self, fields: &mut Vec<Field>, ty: Ty, has_accessors: bool) {
        let has_accessors = has_accessors && matches!(ty, Ty::Number(_));
        let can_map = self.edition.has_entitlements() && ty.has_parts();
        let storage = self.choices.weighted(&[
            (6, Storage::Open),
            (1, Storage::Constant),
            (1, Storage::Guarded),
            (
                when(can_map && !ty.is_optional() && !matches!(ty, Ty::Any(_)), 4),
                Storage::Mapped,
            ),
            (when(has_accessors, 6), Storage::Accessors),
        ]);
        let is_followed = has_accessors && storage == Storage::Open && self.choices.chance(60);
        for storage in [Some(storage), is_followed.then_some(Storage::Synthetic)] {
            fields.extend(storage.map(|storage| Field {
                name: self.fresh_name("f"),
                ty: ty.clone(),
                storage,
            }));
        }
    }

    /// Declares global variables or fields of the contract, and returns their names, types and
    /// initial values.
    pub(super) fn choose_globals(&mut self) -> Vec<(String, Ty, String)> {
        let count = self
            .profile
            .weight(Feature::Globals, self.choices.between(1, 2));
        let mut globals = Vec::new();
        for _ in 0..count {
            // Only a contract can hold a resource that functions may reach.
            let holds_resource = self.profile.shape == Shape::Ledger && self.choices.chance(50);
            let ty = match holds_resource.then(|| self.resource_type()).flatten() {
                Some(ty @ (Ty::Optional(_) | Ty::Array(_, None) | Ty::Dictionary(..))) => ty,
                Some(ty) => ty.array(),
                None if self.choices.chance(50) => self.data_type(),
                None => {
                    let has_parts = |ty: &Ty| ty.has_parts() && !ty.is_resource();
                    self.type_where(has_parts).unwrap_or(Ty::INT)
                }
            };
            let value = self.bare_literal(&ty, 0);
            globals.push((self.fresh_name("g"), ty, value));
        }
        for (name, ty, _) in &globals {
            self.declare_as(&self.qualified(name), ty, Binding::Global);
        }
        globals
    }

    /// The text of all type declarations. It is written last, when their methods are known.
    pub(super) fn type_declarations(&mut self) -> String {
        let public = self.public();
        let mut text = String::new();
        if self.edition.has_entitlements() && self.profile.shape != Shape::Arithmetic {
            text += "access(all) entitlement E\n";
        }
        if self.profile.has(Feature::Enums) {
            let cases = ENUM_CASES.map(|name| format!("{public} case {name}\n"));
            text += &format!("{public} enum Color: UInt8 {{\n{}}}\n", cases.concat());
        }
        if let Some(ty) = &self.event_payload {
            text += &format!("{public} event Noted(value: {})\n", self.spell(ty));
        }
        if self.profile.has(Feature::Resources) && self.edition.has_destructors() {
            text += "pub event Destroyed(id: UInt64)\n";
        }
        for interface in &self.interfaces {
            let (keyword, name) = (interface.kind.keyword(), interface.kind.interface_name());
            let field = self.spell(&interface.field.ty);
            let body = format!(
                "{public} var key: {field}\n{}",
                interface.requirements.concat()
            );
            // The requirements of one of the two interfaces are inherited from a further one.
            text += &match interface.kind {
                Kind::Structure => format!("{public} struct interface {name} {{\n{body}}}\n"),
                Kind::Resource => format!(
                    "{public} {keyword} interface Base {{\n{body}}}\n\
                     {public} {keyword} interface {name}: Base {{}}\n"
                ),
            };
        }
        for index in 0..self.composites.len() {
            text += &self.composite_declaration(index);
        }
        text
    }

    fn composite_declaration(&mut self, index: usize) -> String {
        let composite = &self.composites[index];
        let (kind, fields) = (composite.kind, composite.fields.clone());
        let conformance = match (composite.conforms, composite.is_hashable) {
            (true, _) => format!(": {}", kind.interface_name()),
            (_, true) => ": Hashable".to_owned(),
            _ => String::new(),
        };
        let name = kind.composite_name(index);
        let mut text = format!(
            "{} {} {name}{conformance} {{\n",
            self.public(),
            kind.keyword()
        );
        for position in 0..fields.len() {
            text += &self.field_declaration(&fields[..=position]);
        }
        text += &self.initializer(index);
        if kind == Kind::Resource {
            text += &self.destruction(index);
        }
        if self.composites[index].is_hashable {
            text += &self.hashable_members(index);
        }
        text += &self.composites[index].methods.concat();
        text += "}\n";
        if self.composites[index].has_attachment {
            text += &self.attachment_declaration(index);
        }
        if kind == Kind::Resource && self.profile.shape == Shape::Ledger {
            text += &self.factory(index);
        }
        text
    }

    /// Declares the last of `fields`.
    fn field_declaration(&mut self, fields: &[Field]) -> String {
        let Field { name, ty, storage } = &fields[fields.len() - 1];
        let declared = format!("{name}: {}", self.annotation(ty));
        let public = self.public();
        let (prefix, stored) = match storage {
            // The programs are lenient: without a modifier, any code may assign a field.
            Storage::Open => return format!("var {declared}\n"),
            Storage::Constant => return format!("{public} let {declared}\n"),
            Storage::Guarded => return format!("{public} var {declared}\n"),
            Storage::Mapped => return format!("access(mapping Identity) var {declared}\n"),
            Storage::Accessors => ("var", name),
            Storage::Synthetic => ("synthetic", &fields[fields.len() - 2].name),
        };
        let operand = self.usual_key(ty);
        let getter = self.choices.pick(&["", " + ", " / "]);
        let getter = if getter.is_empty() {
            String::new()
        } else {
            format!("{getter}{operand}")
        };
        let extra = self
            .choices
            .pick(&["", "log(next)\n", "pre { next != self.STORED }\n"]);
        let extra = if extra.starts_with("pre") && !self.is_risky() {
            ""
        } else {
            extra
        };
        format!(
            "pub(set) {prefix} {declared} {{\nget {{ return self.{stored}{getter} }}\n\
             set(next) {{\n{}self.{stored} = next\n}}\n}}\n",
            extra.replace("STORED", stored)
        )
    }

    fn parameter_list(&self, index: usize) -> String {
        let fields = self.composites[index].stored_fields();
        let parameters = fields.map(|it| format!("_ {}: {}", it.name, self.annotation(&it.ty)));
        parameters.collect::<Vec<_>>().join(", ")
    }

    fn initializer(&mut self, index: usize) -> String {
        let mut text = format!("init({}) {{\n", self.parameter_list(index));
        for Field { name, ty, .. } in self.composites[index].stored_fields() {
            text += &format!("self.{name} {} {name}\n", ty.transfer());
        }
        // A field that is written twice cannot simply stand for its first value.
        let mut fields = self.composites[index].fields.iter();
        let rewritten = fields.find(|it| it.storage == Storage::Open && it.ty.is_plain());
        if let Some(Field { name, ty, .. }) = rewritten.cloned().filter(|_| self.choices.chance(20))
        {
            let value = self.closed_value(&ty);
            text += &format!(
                "if {name} == {value} {{\nlog({name})\n}} else {{\nself.{name} = {value}\n}}\n"
            );
        }
        text + "}\n"
    }

    /// A value that needs no variable, since a global may not be initialized yet.
    fn closed_value(&mut self, ty: &Ty) -> String {
        let in_scope = std::mem::take(&mut self.variables);
        let value = self.purely(|this| this.construct(ty, 0));
        self.variables = in_scope;
        value
    }

    /// The function by which a transaction creates a resource of the contract.
    fn factory(&self, index: usize) -> String {
        let fields = self.composites[index].stored_fields();
        let arguments = fields.map(|field| match field.ty.is_resource() {
            true => format!("<-{}", field.name),
            false => field.name.clone(),
        });
        format!(
            "{} fun makeR{index}({}): @R{index} {{\nreturn <-create R{index}({})\n}}\n",
            self.public(),
            self.parameter_list(index),
            arguments.collect::<Vec<_>>().join(", ")
        )
    }

    fn destruction(&mut self, index: usize) -> String {
        // A resource that reports nothing takes the compiler's shortest paths.
        let is_tracked = self.choices.chance(60);
        let fields = self.composites[index].fields.clone();
        let is_shown = |field: &&Field| matches!(field.ty, Ty::Number(_) | Ty::String | Ty::Bool);
        let shown = fields.iter().find(is_shown);
        if !self.edition.has_destructors() {
            let extra = shown.map(|it| format!(", f: {} = self.{}", self.spell(&it.ty), it.name));
            let extra = extra.unwrap_or_default();
            return match is_tracked {
                true => {
                    format!("access(all) event ResourceDestroyed(id: UInt64 = self.uuid{extra})\n")
                }
                false => String::new(),
            };
        }
        let mut body = String::new();
        if is_tracked {
            body += "emit Destroyed(id: self.uuid)\n";
            body.extend(shown.map(|field| format!("log(self.{})\n", field.name)));
            // An effect that the code around a `destroy` has to expect.
            if self.choices.chance(50)
                && let Some(place) =
                    self.place_where(|_, place| place.is_assignable && place.ty.is_plain())
            {
                let value = self.purely(|this| this.value(&place.ty, 1));
                let target = self.purely(|this| this.render(&place, 0));
                body += &format!("{target} = {value}\n");
            }
        }
        for field in fields.iter().filter(|field| field.ty.is_resource()) {
            body += &format!("destroy self.{}\n", field.name);
        }
        if body.is_empty() {
            body
        } else {
            format!("destroy() {{\n{body}}}\n")
        }
    }

    fn hashable_members(&mut self, index: usize) -> String {
        let field = &self.composites[index].fields[0].name;
        let buckets = self.choices.pick(&[2, 1, 1000]);
        format!(
            "pub fun equals(_ other: {{Equatable}}): Bool {{\n\
             return (other as? S{index})?.{field} == self.{field}\n}}\n\
             pub synthetic hashValue: Int {{\nget {{ return self.{field} % {buckets} }}\n}}\n"
        )
    }

    fn attachment_declaration(&self, index: usize) -> String {
        let composite = &self.composites[index];
        let base = composite.kind.composite_name(index);
        let field = &composite.fields[0].name;
        format!(
            "access(all) attachment A{index} for {base} {{\n\
             access(all) let counts: [Int]\n\
             init(_ count: Int) {{\nself.counts = [count]\n}}\n\
             access(all) fun note(_ count: Int): Int {{\n\
             log(base.{field})\nself.counts.append(count)\nreturn self.counts.length\n}}\n}}\n"
        )
    }

    pub(super) fn attach(&mut self, kind: Kind, index: usize, base: &str) -> String {
        let name = self.qualified(&format!("A{index}"));
        let arrow = if kind == Kind::Resource { "<-" } else { "" };
        let count = self.small_number(Number::INT);
        format!("(attach {name}({count}) to {arrow}{base})")
    }

    pub(super) fn attachment_statement(&mut self) -> Option<String> {
        let place = self.place_where(|this, place| {
            matches!(place.target(), Ty::Composite(_, index) if this.composites[*index].has_attachment)
        })?;
        let Ty::Composite(kind, index) = *place.target() else {
            return None;
        };
        let name = self.qualified(&format!("A{index}"));
        let base = self.render(&place, 0);
        Some(match self.choices.below(6) {
            0 if !place.is_reference() => format!("remove {name} from {base}"),
            1 => {
                let top = if kind == Kind::Resource {
                    "Resource"
                } else {
                    "Struct"
                };
                format!(
                    "{base}.forEachAttachment(fun (it: &Any{top}Attachment) {{ log(it.getType()) }})"
                )
            }
            2 => format!("log({base}[{name}]?.counts)"),
            _ => format!(
                "log({base}[{name}]?.note({}))",
                self.expression(&Ty::INT, 1)
            ),
        })
    }
}
