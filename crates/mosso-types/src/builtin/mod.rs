//! Finds built-in functions and members by name. The tables are static, so a store pays only for
//! what a program mentions.

mod accounts;
mod layout;
mod operation;
mod row;
mod signature;
mod values;

use smallvec::{SmallVec, smallvec};

pub use self::operation::Builtin;
use self::row::{Row, Site};
pub use self::signature::{
    Bound, BuiltinKind, BuiltinMember, Obstacle, Parameter, Shape, Signature, TypeParameter,
};
use crate::{Authorization, CompositeKind, NominalId, NumberType, TypeId, TypeKind, Types};

type Tables = SmallVec<[&'static [Row]; 4]>;

const GLOBALS: [&[Row]; 3] = [
    values::LIBRARY_GLOBALS,
    values::CORE_GLOBALS,
    accounts::GLOBALS,
];

impl Types {
    /// The global function called `name`, such as `log`, `UInt8` or `HashAlgorithm`.
    pub fn builtin_global(&self, name: &str) -> Option<BuiltinMember> {
        if let Some(member) = self.site(TypeId::VOID, None).find(&GLOBALS, name) {
            return Some(member);
        }
        let ty = self.builtin_type(name)?;
        let (row, name) = match (ty, ty.as_number()) {
            (_, Some(number)) => (&values::NUMBER_CONVERSION, number.name()),
            (TypeId::HASH_ALGORITHM, _) => (&values::ENUM_CONSTRUCTOR, "HashAlgorithm"),
            (TypeId::SIGNATURE_ALGORITHM, _) => (&values::ENUM_CONSTRUCTOR, "SignatureAlgorithm"),
            _ => return None,
        };
        Some(BuiltinMember {
            name,
            ..self.site(ty, None).member(row)
        })
    }

    /// Whether `name` is a global function of the language itself rather than of its library.
    pub fn is_reserved_global(&self, name: &str) -> bool {
        let mut core = self.rows(&[values::CORE_GLOBALS]);
        core.any(|row| row.name == name)
            || self
                .builtin_type(name)
                .is_some_and(|ty| ty.as_number().is_some())
    }

    /// The names of the global functions other than number conversions.
    pub fn builtin_global_names(&self) -> Vec<&'static str> {
        self.rows(&GLOBALS).map(|row| row.name).collect()
    }

    /// The functions that `import Comparison` declares.
    pub fn comparison_functions(&self) -> Vec<BuiltinMember> {
        let site = self.site(TypeId::VOID, None);
        let rows = self.rows(&[values::COMPARISON]);
        rows.map(|row| site.member(row)).collect()
    }

    /// A member of a built-in type's name, such as `UInt8.max` or `RLP.decodeList`.
    pub fn builtin_static(&self, ty: TypeId, name: &str) -> Option<BuiltinMember> {
        self.site(ty, None).find(&[static_table(ty)], name)
    }

    pub fn builtin_static_names(&self, ty: TypeId) -> Vec<&'static str> {
        self.rows(&[static_table(ty)]).map(|row| row.name).collect()
    }

    /// The built-in member `name` of values of type `receiver`, declared types included (`uuid`,
    /// `getType`, `rawValue`).
    ///
    /// For a reference this is the member of its target. A function's signature then is as seen
    /// through the reference; a field's type is as declared.
    pub fn builtin_member(&self, receiver: TypeId, name: &str) -> Option<BuiltinMember> {
        let site = self.receiver_site(receiver);
        site.find(&self.member_tables(site.receiver), name)
    }

    pub fn builtin_member_names(&self, receiver: TypeId) -> Vec<&'static str> {
        let tables = self.member_tables(self.receiver_site(receiver).receiver);
        self.rows(&tables).map(|row| row.name).collect()
    }

    fn site<'a>(&'a self, receiver: TypeId, through: Option<&'a Authorization>) -> Site<'a> {
        Site {
            types: self,
            receiver,
            through,
        }
    }

    fn receiver_site(&self, receiver: TypeId) -> Site<'_> {
        let mut site = self.site(receiver, None);
        while let TypeKind::Reference {
            authorization,
            target,
        } = self.kind(site.receiver)
        {
            site = self.site(*target, site.through.or(Some(authorization)));
        }
        site
    }

    fn rows<'a>(&self, tables: &'a [&'static [Row]]) -> impl Iterator<Item = &'static Row> + 'a {
        let edition = self.edition();
        let rows = tables.iter().flat_map(|&table| table);
        rows.filter(move |row| row.is_in(edition))
    }

    fn member_tables(&self, receiver: TypeId) -> Tables {
        let mut tables: Tables = match *self.kind(receiver) {
            TypeKind::Number(number) => {
                smallvec![values::PRINTABLE, values::NUMBER, saturating_table(number)]
            }
            TypeKind::AbstractNumber(_) => smallvec![values::PRINTABLE, values::NUMBER],
            TypeKind::Address => smallvec![values::PRINTABLE, values::ADDRESS_MEMBERS],
            TypeKind::Character => smallvec![values::PRINTABLE, values::CHARACTER_MEMBERS],
            TypeKind::Path(_) => smallvec![values::PRINTABLE],
            TypeKind::String => smallvec![values::STRING_MEMBERS],
            TypeKind::MetaType => smallvec![values::META_TYPE],
            TypeKind::Optional(_) => smallvec![values::OPTIONAL],
            TypeKind::Array { length: None, .. } => {
                smallvec![values::ARRAY, values::VARIABLE_SIZED_ARRAY]
            }
            TypeKind::Array { .. } => smallvec![values::ARRAY, values::CONSTANT_SIZED_ARRAY],
            TypeKind::Dictionary { .. } => smallvec![values::DICTIONARY],
            TypeKind::InclusiveRange(_) => smallvec![values::RANGE],
            TypeKind::Capability(Some(_)) => {
                smallvec![accounts::TYPED_CAPABILITY, accounts::CAPABILITY_FIELDS]
            }
            TypeKind::Capability(None) => {
                smallvec![accounts::UNTYPED_CAPABILITY, accounts::CAPABILITY_FIELDS]
            }
            TypeKind::Composite(id) | TypeKind::Interface(id) => self.nominal_tables(id),
            TypeKind::Intersection(ref intersection) => match intersection.interfaces.first() {
                Some(&first) => self.nominal_tables(first),
                None => Tables::new(),
            },
            _ => Tables::new(),
        };
        tables.push(values::EVERY_VALUE);
        tables
    }

    fn nominal_tables(&self, id: NominalId) -> Tables {
        let nominal = self.nominal(id);
        if nominal.is_builtin() {
            return Tables::from_slice(&accounts::members(id));
        }
        match nominal.composite_kind() {
            Some(CompositeKind::Struct) => smallvec![values::STRUCT_BASE],
            Some(CompositeKind::Resource) => smallvec![accounts::RESOURCE, values::RESOURCE_BASE],
            Some(CompositeKind::Contract) => smallvec![accounts::CONTRACT_MEMBERS],
            Some(CompositeKind::Enum) => smallvec![values::ENUM],
            Some(CompositeKind::Event | CompositeKind::Attachment) | None => Tables::new(),
        }
    }
}

impl Site<'_> {
    fn find(&self, tables: &[&'static [Row]], name: &str) -> Option<BuiltinMember> {
        let row = self.types.rows(tables).find(|row| row.name == name)?;
        Some(self.member(row))
    }
}

/// The saturating functions, which exist for the operations that can leave the type's range.
fn saturating_table(number: NumberType) -> &'static [Row] {
    let count = match (number.bits(), number.is_signed()) {
        _ if number.wraps() => 0,
        (None, true) => 0,
        (None, false) => 1,
        (Some(_), false) => 3,
        (Some(_), true) => 4,
    };
    &values::SATURATING[..count]
}

fn static_table(ty: TypeId) -> &'static [Row] {
    match ty {
        TypeId::INT => &values::NUMBER_STATICS[..2],
        TypeId::UINT => &values::NUMBER_STATICS[..3],
        _ if ty.as_number().is_some() => values::NUMBER_STATICS,
        TypeId::ADDRESS => values::ADDRESS_STATICS,
        TypeId::STRING => values::STRING_STATICS,
        TypeId::HASH_ALGORITHM => accounts::HASH_ALGORITHMS,
        TypeId::SIGNATURE_ALGORITHM => accounts::SIGNATURE_ALGORITHMS,
        TypeId::RLP => accounts::RLP,
        TypeId::BLS => accounts::BLS,
        _ => &[],
    }
}

/// The names of a built-in enum's cases.
pub(crate) fn case_names(ty: TypeId) -> impl Iterator<Item = &'static str> {
    static_table(ty).iter().map(|row| row.name)
}
