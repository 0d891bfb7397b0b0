//! What the codec knows of types, cached for each thread so that a warm execution resolves no name.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;
use mosso_check::World;
use mosso_types::{
    Access, CompositeKind, Location, NominalDeclaration, NominalKind, TypeId, TypeKind, Types,
};
use rustc_hash::FxHashMap;

use super::bytes::{Reader, WriteBytes, malformed};
use super::descriptor::{TypeWriter, read_type};
use crate::value::{Kind, Shape, Value};
use crate::{Abort, Context};

/// Past this many types the cache starts again.
const MAX_CACHED: usize = 4096;

/// A type that has been asked for as that of a composite value, or for any other use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Usage {
    Instance,
    Mention,
}

/// A type as today's code declares it, and how to write it.
pub(super) struct Layout {
    pub(super) shape: Shape,
    pub(super) descriptor: Box<[u8]>,
    pub(super) is_transient: bool,
    pub(super) role: Role,
    /// By slot. Empty for a mention.
    pub(super) fields: Box<[Field]>,
    pub(super) has_uuid: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Data,
    Contract,
    Attachment,
    NotStorable,
}

pub(super) struct Field {
    pub(super) name: Box<str>,
    pub(super) ty: TypeId,
}

/// A stored descriptor in terms of today's code.
pub(super) struct Resolved {
    pub(super) layout: Rc<Layout>,
    /// For each stored field its slot, or `None` if an update has removed it.
    pub(super) slots: Box<[Option<usize>]>,
    /// Whether today's code has the same descriptor.
    pub(super) is_current: bool,
}

#[derive(Default)]
struct Cache {
    /// The host's epoch, and the execution's own once it has changed code.
    epoch: (u64, u64),
    layouts: FxHashMap<(TypeId, Usage), Rc<Layout>>,
    instances: HashMap<Box<[u8]>, Rc<Resolved>>,
    mentions: HashMap<Box<[u8]>, Rc<Resolved>>,
    /// By identifier.
    stand_ins: HashMap<String, TypeId>,
}

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
}

#[inline]
fn with_cache<T>(cx: &Context<'_>, work: impl FnOnce(&mut Cache) -> T) -> T {
    let epoch = (cx.host.code_epoch(), cx.storage.code_epoch);
    CACHE.with_borrow_mut(|cache| {
        if cache.epoch != epoch {
            *cache = Cache {
                epoch,
                ..Cache::default()
            };
        }
        work(cache)
    })
}

/// A number for an execution that has changed code, whose view of types nobody else shares.
pub(super) fn private_epoch() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[inline]
pub(super) fn layout(cx: &Context<'_>, ty: TypeId, usage: Usage) -> Rc<Layout> {
    with_cache(cx, |cache| {
        if cache.layouts.len() > MAX_CACHED {
            cache.layouts.clear();
        }
        let entry = cache.layouts.entry((ty, usage));
        Rc::clone(entry.or_insert_with(|| Rc::new(Layout::new(cx.world, ty, usage))))
    })
}

#[inline]
pub(super) fn resolve(
    cx: &mut Context<'_>,
    descriptor: &[u8],
    usage: Usage,
) -> Result<Rc<Resolved>, Abort> {
    match with_cache(cx, |cache| cache.resolved(usage).get(descriptor).cloned()) {
        Some(resolved) => Ok(resolved),
        None => resolve_anew(cx, descriptor, usage),
    }
}

#[cold]
fn resolve_anew(
    cx: &mut Context<'_>,
    descriptor: &[u8],
    usage: Usage,
) -> Result<Rc<Resolved>, Abort> {
    let mut reader = Reader::new(descriptor);
    let names: Vec<_> = (0..reader.count()?)
        .map(|_| reader.text())
        .collect::<Result<_, _>>()?;
    let ty = read_type(cx, &mut reader)?;
    reader.finish()?;
    let layout = layout(cx, ty, usage);
    let type_name = cx.types().identifier(ty);
    if usage == Usage::Instance && layout.role == Role::NotStorable {
        let message =
            format!("cannot read stored data: no contract declares a storable type {type_name:?}");
        return Err(Abort::new("missing-type", message));
    }
    let fields = layout.fields.iter().enumerate();
    let mut unfilled: HashMap<_, _> = fields.map(|(slot, field)| (&*field.name, slot)).collect();
    let slots = names.iter().map(|name| unfilled.remove(name)).collect();
    if let Some(name) = unfilled.keys().min() {
        return Err(malformed(format_args!(
            "a `{type_name}` lacks its field `{name}`"
        )));
    }
    let resolved = Rc::new(Resolved {
        is_current: *layout.descriptor == *descriptor,
        layout,
        slots,
    });
    with_cache(cx, |cache| {
        let known = cache.resolved(usage);
        if known.len() > MAX_CACHED {
            known.clear();
        }
        known.insert(descriptor.into(), Rc::clone(&resolved));
    });
    Ok(resolved)
}

impl Cache {
    #[inline]
    fn resolved(&mut self, usage: Usage) -> &mut HashMap<Box<[u8]>, Rc<Resolved>> {
        match usage {
            Usage::Instance => &mut self.instances,
            Usage::Mention => &mut self.mentions,
        }
    }
}

impl Layout {
    #[cold]
    fn new(world: &World, ty: TypeId, usage: Usage) -> Self {
        let types = &world.types;
        let field = |name: &str, ty| Field {
            name: name.into(),
            ty,
        };
        let fields: Box<[Field]> = match (usage, world.class(ty)) {
            (Usage::Mention, _) => Box::default(),
            (_, Some(class)) => class.fields.iter().map(|f| field(&f.name, f.ty)).collect(),
            (_, None) => types
                .builtin_fields(ty)
                .iter()
                .map(|&(name, ty)| field(name, ty))
                .collect(),
        };
        let mut writer = TypeWriter::new(types);
        writer.bytes.put_varint(fields.len() as u64);
        fields
            .iter()
            .for_each(|field| writer.bytes.put_blob(field.name.as_bytes()));
        writer.write(ty);

        let role = Role::of(world, ty);
        let shape = Shape::of(types, ty);
        let is_shared = role == Role::Contract || matches!(types.kind(ty), TypeKind::Capability(_));
        Self {
            shape: if is_shared { shape.shared() } else { shape },
            descriptor: writer.bytes.into_boxed_slice(),
            is_transient: writer.is_transient,
            role,
            has_uuid: types.is_resource(ty)
                && role == Role::Data
                && fields.first().is_some_and(|field| &*field.name == "uuid"),
            fields,
        }
    }
}

impl Role {
    fn of(world: &World, ty: TypeId) -> Self {
        let id = match *world.types.kind(ty) {
            TypeKind::Capability(_) => return Self::Data,
            TypeKind::Composite(_) if ty == TypeId::PUBLIC_KEY => return Self::Data,
            TypeKind::Composite(id) if world.class(ty).is_some() => id,
            _ => return Self::NotStorable,
        };
        match world.types.nominal(id).composite_kind() {
            Some(CompositeKind::Struct | CompositeKind::Resource) => Self::Data,
            Some(CompositeKind::Contract) => Self::Contract,
            Some(CompositeKind::Attachment) => Self::Attachment,
            _ => Self::NotStorable,
        }
    }
}

/// The type that a contract declares under `name`.
///
/// If it is gone, a stand-in takes its place, so that a capability or a `Type` that mentions it
/// does not lock up the record around it. No value is an instance of a stand-in.
pub(super) fn declared_type(
    cx: &mut Context<'_>,
    location: Location,
    name: &str,
    kind: NominalKind,
) -> Result<TypeId, Abort> {
    let types = cx.types();
    let declared = cx.host.find_module(&location)?.and_then(|module| {
        let mut path = name.split('.');
        let first = path.next()?;
        let mut top_level = cx.world.module(module).types.iter().copied();
        let root = top_level.find(|&id| types.nominal(id).name() == first)?;
        path.try_fold(root, |container, name| types.nested_type(container, name))
    });
    if let Some(id) = declared {
        return Ok(types.nominal(id).ty);
    }
    Ok(with_cache(cx, |cache| {
        *cache
            .stand_ins
            .entry(location.type_identifier(name))
            .or_insert_with(|| {
                let (container, access, span) = (None, Access::Public, None);
                let declaration = NominalDeclaration {
                    name,
                    kind,
                    location,
                    container,
                    access,
                    span,
                };
                types.nominal(types.declare(declaration)).ty
            })
    }))
}

/// The run-time type of a value without its optionals, for the kinds that can be stored.
#[inline]
pub(super) fn stored_type(value: &Value) -> Option<TypeId> {
    Some(match value.kind() {
        Kind::Composite | Kind::Array | Kind::Dictionary => value.as_object()?.ty(),
        Kind::Void => TypeId::VOID,
        Kind::Bool => TypeId::BOOL,
        Kind::Address => TypeId::ADDRESS,
        Kind::String => TypeId::STRING,
        Kind::Character => TypeId::CHARACTER,
        Kind::Type => TypeId::META_TYPE,
        Kind::Path => value.as_path()?.0.type_id(),
        Kind::Enum => value.as_enum_case()?.0,
        kind => kind.number_type()?.type_id(),
    })
}

/// Whether a place of type `expected` may hold the value, whose own parts are checked apart.
#[inline]
pub(super) fn fits(types: &Types, value: &Value, expected: TypeId) -> bool {
    let actual = stored_type(value);
    (actual == Some(expected) && value.wraps() == 0)
        || fits_supertype(types, value, actual, expected)
}

fn fits_supertype(types: &Types, value: &Value, actual: Option<TypeId>, expected: TypeId) -> bool {
    let is_leaf = actual.is_some() && !value.kind().is_container();
    if (expected == TypeId::ANY && actual.is_some()) || (expected == TypeId::ANY_STRUCT && is_leaf)
    {
        return true;
    }
    let (base, optionals) = types.strip_optionals(expected);
    let is_top = matches!(
        base,
        TypeId::ANY | TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE
    );
    let wraps = u32::from(value.wraps());
    match actual {
        Some(actual) => (is_top || wraps <= optionals) && types.is_settled_subtype(actual, base),
        None => value.kind() == Kind::Nil && (is_top || wraps < optionals),
    }
}
