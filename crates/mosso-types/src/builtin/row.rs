//! The notation of the static tables of built-ins, and its translation into signatures.

use mosso_syntax::Edition;
use smallvec::SmallVec;

use super::signature::{
    Bound, BuiltinKind, BuiltinMember, Obstacle, Parameter, Shape, Signature, TypeParameter,
};
use crate::{Access, Authorization, Builtin, NominalId, Purity, SetKind, TypeId, TypeKind, Types};

/// A type as a table writes it, before the receiver is known.
#[derive(Clone, Copy)]
pub(super) enum Pattern {
    Is(TypeId),
    Generic(Shape),
    /// The receiver, or the type that has the static member.
    Receiver,
    /// What the receiver holds: an element, a dictionary's value or a capability's borrow type.
    Element,
    Key,
    /// The type as it is read through the reference to the receiver, if there is one.
    Seen(&'static Pattern),
    /// The type as it is taken out through the reference to the receiver, if there is one.
    Taken(&'static Pattern),
    Optional(&'static Pattern),
    Array(&'static Pattern),
    /// An array as long as the receiver.
    Alike(&'static Pattern),
    /// `[T]`, as long as the receiver.
    AlikeOfArgument,
    /// `[UInt8; 32]`
    Digest,
    Reference(SetKind, &'static [NominalId], TypeId),
    Callback(Purity, &'static [Pattern], &'static Pattern),
    Transform(&'static Pattern),
}

/// Which receivers have a use for a member.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    Nothing,
    CopiesElements,
    CopiesKeys,
    ComparesElements,
}

#[derive(Clone, Copy)]
enum Guard {
    Public,
    Private,
    AnyOf(&'static [NominalId]),
    Mapping(NominalId),
}

/// One line of a table. An empty label stands for none.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) builtin: Builtin,
    edition: Option<Edition>,
    parameters: Option<&'static [(&'static str, Pattern)]>,
    pub(super) result: Pattern,
    purity: Purity,
    type_parameter: Option<TypeParameter>,
    optional_count: usize,
    is_variadic: bool,
    guard: Guard,
    mutates: bool,
    demand: Demand,
}

pub(super) const fn field(name: &'static str, builtin: Builtin, ty: Pattern) -> Row {
    Row {
        name,
        builtin,
        edition: None,
        parameters: None,
        result: ty,
        purity: Purity::View,
        type_parameter: None,
        optional_count: 0,
        is_variadic: false,
        guard: Guard::Public,
        mutates: false,
        demand: Demand::Nothing,
    }
}

/// A function that changes no state.
pub(super) const fn view(
    name: &'static str,
    builtin: Builtin,
    parameters: &'static [(&'static str, Pattern)],
    result: Pattern,
) -> Row {
    Row {
        parameters: Some(parameters),
        ..field(name, builtin, result)
    }
}

pub(super) const fn impure(
    name: &'static str,
    builtin: Builtin,
    parameters: &'static [(&'static str, Pattern)],
    result: Pattern,
) -> Row {
    Row {
        purity: Purity::Impure,
        ..view(name, builtin, parameters, result)
    }
}

impl Row {
    pub(super) const fn classic(mut self) -> Row {
        self.edition = Some(Edition::Classic);
        self
    }

    pub(super) const fn v1(mut self) -> Row {
        self.edition = Some(Edition::V1);
        self
    }

    pub(super) const fn generic(mut self, bound: Bound) -> Row {
        self.type_parameter = Some(TypeParameter {
            bound,
            is_optional: false,
        });
        self
    }

    pub(super) const fn optionally_generic(mut self, bound: Bound) -> Row {
        self.type_parameter = Some(TypeParameter {
            bound,
            is_optional: true,
        });
        self
    }

    pub(super) const fn last_is_optional(mut self) -> Row {
        self.optional_count = 1;
        self
    }

    pub(super) const fn variadic(mut self) -> Row {
        self.is_variadic = true;
        self
    }

    pub(super) const fn private(mut self) -> Row {
        self.guard = Guard::Private;
        self
    }

    /// In an edition with entitlements, a reference needs one of these.
    pub(super) const fn needs(mut self, entitlements: &'static [NominalId]) -> Row {
        self.guard = Guard::AnyOf(entitlements);
        self
    }

    pub(super) const fn mapped(mut self, mapping: NominalId) -> Row {
        self.guard = Guard::Mapping(mapping);
        self
    }

    pub(super) const fn mutates(mut self, entitlements: &'static [NominalId]) -> Row {
        self.mutates = true;
        self.needs(entitlements)
    }

    pub(super) const fn demands(mut self, demand: Demand) -> Row {
        self.demand = demand;
        self
    }

    pub(super) fn is_in(&self, edition: Edition) -> bool {
        self.edition.is_none_or(|only| only == edition)
    }
}

/// The receiver for which rows are translated.
pub(super) struct Site<'a> {
    pub(super) types: &'a Types,
    pub(super) receiver: TypeId,
    /// The authorization of the reference through which the receiver is reached.
    pub(super) through: Option<&'a Authorization>,
}

impl Site<'_> {
    pub(super) fn member(&self, row: &Row) -> BuiltinMember {
        let kind = match row.parameters {
            None => BuiltinKind::Field(self.ty(row.result)),
            Some(parameters) => BuiltinKind::Function(self.signature(row, parameters)),
        };
        let access = match row.guard {
            Guard::AnyOf(entitlements) if self.types.edition().has_entitlements() => {
                let entitlements = entitlements.iter().copied();
                Access::Entitlements(
                    self.types
                        .entitlement_set(SetKind::Disjunction, entitlements),
                )
            }
            Guard::Public | Guard::AnyOf(_) => Access::Public,
            Guard::Private => Access::Private,
            Guard::Mapping(mapping) => Access::Mapping(mapping),
        };
        BuiltinMember {
            builtin: row.builtin,
            name: row.name,
            access,
            mutates: row.mutates,
            obstacle: self.obstacle(row.demand),
            kind,
        }
    }

    fn signature(&self, row: &Row, parameters: &[(&'static str, Pattern)]) -> Signature {
        let mut type_parameter = row.type_parameter;
        if let Some(TypeParameter {
            bound: Bound::ConstantSizedArray(element),
            ..
        }) = &mut type_parameter
        {
            *element = self.ty(Pattern::Seen(&Pattern::Element));
        }
        Signature {
            purity: row.purity,
            type_parameter,
            parameters: parameters
                .iter()
                .map(|&(label, pattern)| Parameter {
                    label: (!label.is_empty()).then_some(label),
                    shape: self.shape(pattern),
                })
                .collect(),
            required: parameters.len() - row.optional_count,
            is_variadic: row.is_variadic,
            result: self.shape(row.result),
        }
    }

    fn obstacle(&self, demand: Demand) -> Option<Obstacle> {
        let held = match demand {
            Demand::Nothing => return None,
            Demand::CopiesKeys => self.ty(Pattern::Key),
            Demand::CopiesElements | Demand::ComparesElements => self.ty(Pattern::Element),
        };
        if self.types.is_resource(held) {
            return Some(Obstacle::HoldsResources);
        }
        (matches!(demand, Demand::ComparesElements) && !self.types.is_equatable(held))
            .then_some(Obstacle::NotEquatable(held))
    }

    fn shape(&self, pattern: Pattern) -> Shape {
        match pattern {
            Pattern::Generic(shape) => shape,
            Pattern::AlikeOfArgument => Shape::Array(self.length()),
            Pattern::Transform(parameter) => Shape::Transform(self.ty(*parameter)),
            _ => Shape::Known(self.ty(pattern)),
        }
    }

    fn length(&self) -> Option<u64> {
        match *self.types.kind(self.receiver) {
            TypeKind::Array { length, .. } => length,
            _ => None,
        }
    }

    pub(super) fn ty(&self, pattern: Pattern) -> TypeId {
        let types = self.types;
        match pattern {
            Pattern::Is(ty) => ty,
            Pattern::Receiver => self.receiver,
            Pattern::Element => match *types.kind(self.receiver) {
                TypeKind::Optional(element)
                | TypeKind::Array { element, .. }
                | TypeKind::Dictionary { value: element, .. }
                | TypeKind::Capability(Some(element))
                | TypeKind::InclusiveRange(Some(element)) => element,
                TypeKind::Composite(id) | TypeKind::Interface(id) => {
                    let enumeration = types.nominal(id).enumeration();
                    enumeration.map_or(TypeId::ERROR, |enumeration| enumeration.raw_type)
                }
                TypeKind::InclusiveRange(None) => TypeId::INTEGER,
                _ => TypeId::ERROR,
            },
            Pattern::Key => match *types.kind(self.receiver) {
                TypeKind::Dictionary { key, .. } => key,
                _ => TypeId::ERROR,
            },
            Pattern::Seen(inner) => {
                let inner = self.ty(*inner);
                self.through
                    .map_or(inner, |outer| types.read_through(inner, outer))
            }
            Pattern::Taken(inner) => {
                let inner = self.ty(*inner);
                self.through
                    .map_or(inner, |outer| types.narrow_references(inner, outer))
            }
            Pattern::Optional(inner) => types.optional(self.ty(*inner)),
            Pattern::Array(element) => types.array(self.ty(*element)),
            Pattern::Alike(element) => types.array_with_length(self.ty(*element), self.length()),
            Pattern::Digest => types.array_with_length(TypeId::UINT8, Some(32)),
            Pattern::Reference(kind, entitlements, target) => types.reference(
                types.authorization(kind, entitlements.iter().copied()),
                target,
            ),
            Pattern::Callback(purity, parameters, result) => {
                let parameters: SmallVec<[TypeId; 2]> =
                    parameters.iter().map(|&pattern| self.ty(pattern)).collect();
                types.function(purity, &parameters, self.ty(*result))
            }
            // These mention `T`, so they only stand at the top of a parameter or result.
            Pattern::Generic(_) | Pattern::AlikeOfArgument | Pattern::Transform(_) => TypeId::ERROR,
        }
    }
}

pub(super) const VOID: Pattern = Pattern::Is(TypeId::VOID);
pub(super) const BOOL: Pattern = Pattern::Is(TypeId::BOOL);
pub(super) const INT: Pattern = Pattern::Is(TypeId::INT);
pub(super) const UINT64: Pattern = Pattern::Is(TypeId::UINT64);
pub(super) const UFIX64: Pattern = Pattern::Is(TypeId::UFIX64);
pub(super) const ADDRESS: Pattern = Pattern::Is(TypeId::ADDRESS);
pub(super) const STRING: Pattern = Pattern::Is(TypeId::STRING);
pub(super) const TYPE: Pattern = Pattern::Is(TypeId::META_TYPE);
pub(super) const BYTES: Pattern = Pattern::Array(&Pattern::Is(TypeId::UINT8));
pub(super) const STRINGS: Pattern = Pattern::Array(&STRING);
pub(super) const OPTIONAL_TYPE: Pattern = Pattern::Optional(&TYPE);
pub(super) const T: Pattern = Pattern::Generic(Shape::Argument);
pub(super) const OPTIONAL_T: Pattern = Pattern::Generic(Shape::Optional);

/// `&target`
pub(super) const fn reference(target: TypeId) -> Pattern {
    Pattern::Reference(SetKind::Conjunction, &[], target)
}
