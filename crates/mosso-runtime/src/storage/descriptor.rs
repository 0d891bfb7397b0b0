//! Types as bytes. A declared type is named by its location and qualified name, which outlast
//! worlds and contract updates.
//!
//! A descriptor lists the fields of a composite value (none for any other use), then the type.

use mosso_types::{
    Authorization, CompositeKind, Location, Nominal, NominalId, NominalKind, Purity, SetKind,
    TypeId, TypeKind, Types,
};

use super::bytes::{Reader, RecordBytes, WriteBytes, malformed};
use super::schema;
use crate::{Abort, Context, stack};

mod tag {
    pub const BUILTIN: u8 = 0;
    pub const DEPLOYED: u8 = 1;
    pub const SUPPLIED: u8 = 2;
    /// Declared by a script or a file. It can be looked up as a key, but is never committed.
    pub const TRANSIENT: u8 = 3;
    pub const OPTIONAL: u8 = 4;
    pub const ARRAY: u8 = 5;
    pub const SIZED_ARRAY: u8 = 6;
    pub const DICTIONARY: u8 = 7;
    pub const FUNCTION: u8 = 8;
    pub const VIEW_FUNCTION: u8 = 9;
    pub const REFERENCE: u8 = 10;
    pub const AUTH_REFERENCE: u8 = 11;
    pub const CONJUNCTION_REFERENCE: u8 = 12;
    pub const DISJUNCTION_REFERENCE: u8 = 13;
    pub const INTERSECTION: u8 = 14;
    pub const CAPABILITY: u8 = 15;
    pub const RANGE: u8 = 16;
}

/// The kinds of declared types, by the byte that stands for them.
const KINDS: [NominalKind; 16] = [
    NominalKind::Composite(CompositeKind::Struct),
    NominalKind::Composite(CompositeKind::Resource),
    NominalKind::Composite(CompositeKind::Contract),
    NominalKind::Composite(CompositeKind::Enum),
    NominalKind::Composite(CompositeKind::Event),
    NominalKind::Composite(CompositeKind::Attachment),
    NominalKind::Interface(CompositeKind::Struct),
    NominalKind::Interface(CompositeKind::Resource),
    NominalKind::Interface(CompositeKind::Contract),
    NominalKind::Requirement(CompositeKind::Struct),
    NominalKind::Requirement(CompositeKind::Resource),
    NominalKind::Requirement(CompositeKind::Contract),
    NominalKind::Requirement(CompositeKind::Enum),
    NominalKind::Requirement(CompositeKind::Event),
    NominalKind::Entitlement,
    NominalKind::EntitlementMapping,
];

pub(super) struct TypeWriter<'a> {
    types: &'a Types,
    pub(super) bytes: RecordBytes,
    /// Whether the bytes name a type that a later execution could not find.
    pub(super) is_transient: bool,
}

impl<'a> TypeWriter<'a> {
    pub(super) fn new(types: &'a Types) -> Self {
        Self {
            types,
            bytes: RecordBytes::new(),
            is_transient: false,
        }
    }

    /// Recurses no deeper than [`Types::MAX_DEPTH`].
    pub(super) fn write(&mut self, ty: TypeId) {
        match *self.types.kind(ty) {
            TypeKind::Optional(inner) => self.compound(tag::OPTIONAL, &[inner]),
            TypeKind::Array {
                element,
                length: None,
            } => self.compound(tag::ARRAY, &[element]),
            TypeKind::Array {
                element,
                length: Some(length),
            } => {
                self.compound(tag::SIZED_ARRAY, &[element]);
                self.bytes.put(&length.to_le_bytes());
            }
            TypeKind::Dictionary { key, value } => self.compound(tag::DICTIONARY, &[key, value]),
            TypeKind::Function(ref function) => {
                let tag = match function.purity {
                    Purity::Impure => tag::FUNCTION,
                    Purity::View => tag::VIEW_FUNCTION,
                };
                self.compound(tag, &[function.result]);
                self.bytes.put_varint(function.parameters.len() as u64);
                function
                    .parameters
                    .iter()
                    .for_each(|&parameter| self.write(parameter));
            }
            TypeKind::Reference {
                ref authorization,
                target,
            } => self.reference(authorization, target),
            TypeKind::Intersection(ref intersection) => {
                self.compound(tag::INTERSECTION, &[intersection.base]);
                self.nominals(&intersection.interfaces);
            }
            TypeKind::Capability(Some(borrowed)) => self.compound(tag::CAPABILITY, &[borrowed]),
            TypeKind::InclusiveRange(Some(element)) => self.compound(tag::RANGE, &[element]),
            _ => match self.types.as_nominal(ty) {
                Some(nominal) => self.nominal(nominal),
                None => self.named(tag::BUILTIN, &self.types.identifier(ty)),
            },
        }
    }

    fn compound(&mut self, tag: u8, parts: &[TypeId]) {
        self.bytes.push(tag);
        parts.iter().for_each(|&part| self.write(part));
    }

    fn reference(&mut self, authorization: &Authorization, target: TypeId) {
        match authorization {
            Authorization::Unauthorized => self.compound(tag::REFERENCE, &[target]),
            Authorization::Auth => self.compound(tag::AUTH_REFERENCE, &[target]),
            Authorization::Entitlements(set) => {
                let tag = match set.kind() {
                    SetKind::Conjunction => tag::CONJUNCTION_REFERENCE,
                    SetKind::Disjunction => tag::DISJUNCTION_REFERENCE,
                };
                self.compound(tag, &[target]);
                self.nominals(set.entitlements());
            }
        }
    }

    fn nominals(&mut self, ids: &[NominalId]) {
        self.bytes.put_varint(ids.len() as u64);
        ids.iter()
            .for_each(|&id| self.nominal(self.types.nominal(id)));
    }

    fn nominal(&mut self, nominal: &Nominal) {
        match nominal.location {
            Location::Builtin | Location::Flow => {
                return self.named(tag::BUILTIN, nominal.identifier());
            }
            Location::Address { address, .. } => {
                self.bytes.push(tag::DEPLOYED);
                self.bytes.put(&address.to_be_bytes());
            }
            Location::Identifier(ref name) => self.named(tag::SUPPLIED, name),
            _ => {
                self.is_transient = true;
                return self.named(tag::TRANSIENT, nominal.identifier());
            }
        }
        let kind = KINDS.iter().position(|&kind| kind == nominal.kind);
        self.named(kind.unwrap_or_default() as u8, nominal.qualified_name());
    }

    fn named(&mut self, tag: u8, name: &str) {
        self.bytes.push(tag);
        self.bytes.put_blob(name.as_bytes());
    }
}

/// Reads what [`TypeWriter`] wrote, loading the contracts that it names.
pub(super) fn read_type(cx: &mut Context<'_>, reader: &mut Reader<'_>) -> Result<TypeId, Abort> {
    TypeReader { cx, reader }.read(0)
}

struct TypeReader<'a, 'cx, 'bytes> {
    cx: &'a mut Context<'cx>,
    reader: &'a mut Reader<'bytes>,
}

impl TypeReader<'_, '_, '_> {
    fn read(&mut self, depth: u32) -> Result<TypeId, Abort> {
        if depth > Types::MAX_DEPTH || stack::is_exhausted() {
            return Err(malformed("a type nests too deeply"));
        }
        let ty = match self.reader.byte()? {
            tag::BUILTIN => self.builtin()?,
            tag @ (tag::DEPLOYED | tag::SUPPLIED) => self.declared(tag)?,
            tag => {
                let first = self.read(depth + 1)?;
                self.compound(tag, first, depth + 1)?
            }
        };
        if ty == TypeId::ERROR {
            return Err(malformed("a type is too large"));
        }
        Ok(ty)
    }

    fn compound(&mut self, tag: u8, first: TypeId, depth: u32) -> Result<TypeId, Abort> {
        let types = self.cx.types();
        Ok(match tag {
            tag::OPTIONAL => types.optional(first),
            tag::ARRAY => types.array(first),
            tag::SIZED_ARRAY => {
                let length = u64::from_le_bytes(self.reader.array()?);
                types.array_with_length(first, Some(length))
            }
            tag::DICTIONARY => types.dictionary(first, self.read(depth)?),
            tag::FUNCTION => types.function(Purity::Impure, &self.list(depth)?, first),
            tag::VIEW_FUNCTION => types.function(Purity::View, &self.list(depth)?, first),
            tag::REFERENCE => types.reference(Authorization::Unauthorized, first),
            tag::AUTH_REFERENCE => types.reference(Authorization::Auth, first),
            tag::CONJUNCTION_REFERENCE | tag::DISJUNCTION_REFERENCE => {
                let is_conjunction = tag == tag::CONJUNCTION_REFERENCE;
                let kind = if is_conjunction {
                    SetKind::Conjunction
                } else {
                    SetKind::Disjunction
                };
                types.reference(types.authorization(kind, self.nominals(depth)?), first)
            }
            tag::INTERSECTION => types.restricted(first, &self.nominals(depth)?),
            tag::CAPABILITY => types.capability(Some(first)),
            tag::RANGE => types.inclusive_range(Some(first)),
            _ => return Err(malformed(format_args!("{tag} is not the tag of a type"))),
        })
    }

    fn list(&mut self, depth: u32) -> Result<Vec<TypeId>, Abort> {
        (0..self.reader.count()?)
            .map(|_| self.read(depth))
            .collect()
    }

    fn nominals(&mut self, depth: u32) -> Result<Vec<NominalId>, Abort> {
        let types = self.cx.types();
        let nominal = |ty| types.as_nominal(ty).map(|nominal| nominal.id);
        let ids: Option<_> = self.list(depth)?.into_iter().map(nominal).collect();
        ids.ok_or_else(|| malformed("a type is restricted by one that is not declared"))
    }

    fn builtin(&mut self) -> Result<TypeId, Abort> {
        let name = self.reader.text()?;
        let ty = self.cx.types().builtin_by_identifier(name);
        ty.ok_or_else(|| malformed(format_args!("this edition has no type {name:?}")))
    }

    fn declared(&mut self, tag: u8) -> Result<TypeId, Abort> {
        let (location, kind, name);
        if tag == tag::DEPLOYED {
            let address = u64::from_be_bytes(self.reader.array()?);
            (kind, name) = (self.reader.byte()?, self.reader.text()?);
            let contract = name.split('.').next().unwrap_or(name);
            location = Location::Address {
                address,
                name: contract.into(),
            };
        } else {
            location = Location::Identifier(self.reader.text()?.into());
            (kind, name) = (self.reader.byte()?, self.reader.text()?);
        }
        let kind = KINDS
            .get(usize::from(kind))
            .ok_or_else(|| malformed("a type is of no known kind"))?;
        schema::declared_type(self.cx, location, name, *kind)
    }
}
