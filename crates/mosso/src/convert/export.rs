//! Takes a result or an event out of an execution.
//!
//! What is exported counts towards the execution's memory limit, since references let a small
//! value stand for a huge one.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;
use mosso_check::World;
use mosso_runtime::value::{Collection, Composite as InnerComposite};
use mosso_runtime::{Abort, Context, Fault, Kind, Value as Inner, heap, ops};
use mosso_types::{TypeId, TypeKind};

use super::describe::{describe, public_kind, stored_fields};
use crate::value::{
    Address, Capability, Composite, CompositeKind, MAX_DEPTH, Number, Path, Shape, Type, Units,
    Value,
};

type Exported<T> = Result<T, Abort>;

/// What exported values share. Each thread has its own, so that no count is shared between threads.
#[derive(Default)]
pub(crate) struct Names {
    shapes: HashMap<TypeId, Arc<Shape>>,
    /// Each with the length of its JSON.
    types: HashMap<TypeId, (Type, usize)>,
}

impl Names {
    fn shape(&mut self, world: &World, ty: TypeId) -> Arc<Shape> {
        let shape = self.shapes.entry(ty).or_insert_with(|| {
            let nominal = world.types.as_nominal(ty);
            let kind = nominal.and_then(|nominal| nominal.composite_kind());
            let fields = stored_fields(world, ty).into_iter();
            Arc::new(Shape {
                kind: kind.map_or(CompositeKind::Struct, public_kind),
                type_id: world.types.identifier(ty),
                names: fields.map(|(name, _)| name.to_owned()).collect(),
            })
        });
        Arc::clone(shape)
    }

    fn ty(&mut self, world: &World, ty: TypeId) -> Exported<Type> {
        let (described, size) = match self.types.entry(ty) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let described = describe(world, ty)?;
                let size = described.to_json().len();
                unknown.insert((described, size))
            }
        };
        heap::count_outside(*size)?;
        Ok(described.clone())
    }
}

pub(crate) struct Exporter<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    names: &'a mut Names,
    depth: usize,
    /// The targets of the references that are being followed.
    followed: Vec<Inner>,
}

impl<'a, 'cx> Exporter<'a, 'cx> {
    pub(crate) fn new(cx: &'a mut Context<'cx>, names: &'a mut Names) -> Self {
        Self {
            cx,
            names,
            depth: 0,
            followed: Vec::new(),
        }
    }

    pub(crate) fn value(&mut self, value: &Inner) -> Exported<Value> {
        let wraps = usize::from(value.wraps());
        if self.depth + wraps >= MAX_DEPTH {
            let message = format!("a value that leaves a program may nest {MAX_DEPTH} levels deep");
            return Err(Abort::new(Fault::ValueDepth.code(), message));
        }
        self.depth += 1 + wraps;
        let exported = self.unwrapped(value);
        self.depth -= 1 + wraps;
        let mut exported = exported?;
        for _ in 0..wraps {
            heap::count_outside(size_of::<Value>())?;
            exported = Value::Optional(Some(Box::new(exported)));
        }
        Ok(exported)
    }

    /// Every event so far.
    pub(crate) fn events(&mut self) -> Exported<Vec<Composite>> {
        let mut events = Vec::with_capacity(self.cx.events().len());
        while let Some(event) = self.cx.events().get(events.len()).cloned() {
            let event = event.as_composite().ok_or_else(|| unexpected(&event))?;
            events.push(self.composite(event)?);
        }
        Ok(events)
    }

    fn unwrapped(&mut self, value: &Inner) -> Exported<Value> {
        let world = self.cx.world;
        let exported = match value.kind() {
            // A field that was moved out or never set, seen through a reference.
            Kind::Nil | Kind::Invalid => Some(Value::Optional(None)),
            Kind::Void => Some(Value::Void),
            Kind::Bool => value.as_bool().map(Value::Bool),
            Kind::Address => value.as_address().map(|address| Address(address).into()),
            Kind::String => text(value)?.map(Value::String),
            Kind::Character => text(value)?.map(Value::Character),
            Kind::Path => path(value).map(Value::Path),
            Kind::Reference => return self.referent(value),
            _ => number(value)?.map(Value::Number),
        };
        if let Some(exported) = exported {
            Ok(exported)
        } else if let Some(composite) = value.as_composite() {
            self.object(composite)
        } else if let Some(array) = value.as_array() {
            let mut elements = Vec::with_capacity(self.load(*array, 1)?);
            for element in array.iter() {
                elements.push(self.value(&element)?);
            }
            Ok(Value::Array(elements))
        } else if let Some(dictionary) = value.as_dictionary() {
            let mut entries = Vec::with_capacity(self.load(*dictionary, 2)?);
            for (key, entry) in dictionary.iter() {
                entries.push((self.value(&key)?, self.value(&entry)?));
            }
            Ok(Value::Dictionary(entries))
        } else if let Some((ty, index)) = value.as_enum_case() {
            self.enum_case(ty, index).ok_or_else(|| unexpected(value))
        } else if let Some(ty) = value.as_meta_type() {
            let known = (!world.types.contains_error(ty)).then(|| self.names.ty(world, ty));
            Ok(Value::Type(known.transpose()?))
        } else if let Some(closure) = value.as_closure() {
            Ok(Value::Function(
                self.names.ty(world, closure.visible_type())?,
            ))
        } else {
            Err(unexpected(value))
        }
    }

    /// Makes room for the collection's entries, and returns how many it has.
    fn load(&mut self, collection: Collection<'_>, values_per_entry: usize) -> Exported<usize> {
        let count = collection.total_len();
        heap::count_outside(count.saturating_mul(values_per_entry * size_of::<Value>()))?;
        ops::load(self.cx, collection)?;
        Ok(count)
    }

    /// A reference leaves as its target, and one that leads back to itself as `nil`.
    fn referent(&mut self, reference: &Inner) -> Exported<Value> {
        let target = ops::dereference(self.cx, &reference.clone().with_wraps(0))?;
        if self
            .followed
            .iter()
            .any(|outer| outer.is_identical(&target))
        {
            return Ok(Value::Optional(None));
        }
        self.followed.push(target.clone());
        let exported = self.value(&target);
        self.followed.pop();
        exported
    }

    fn object(&mut self, object: InnerComposite<'_>) -> Exported<Value> {
        let world = self.cx.world;
        match *world.types.kind(object.ty()) {
            TypeKind::Capability(borrow_type) => {
                heap::count_outside(size_of::<Capability>())?;
                let target = object.field(1);
                let borrow_type = borrow_type.map(|ty| self.names.ty(world, ty));
                Ok(Value::Capability(Box::new(Capability {
                    address: Address(object.field(0).payload()),
                    id: (target.kind() == Kind::UInt64).then(|| target.payload()),
                    path: path(&target),
                    borrow_type: borrow_type.transpose()?,
                })))
            }
            TypeKind::InclusiveRange(_) => {
                let [start, end, step] = [0, 1, 2].map(|slot| {
                    let bound = object.field(slot);
                    number(&bound)?.ok_or_else(|| unexpected(&bound))
                });
                heap::count_outside(3 * size_of::<Number>())?;
                Ok(Value::Range(Box::new([start?, end?, step?])))
            }
            _ => self.composite(object).map(Value::Composite),
        }
    }

    fn composite(&mut self, object: InnerComposite<'_>) -> Exported<Composite> {
        let shape = self.names.shape(self.cx.world, object.ty());
        let count = shape.names.len().min(object.field_count());
        heap::count_outside(count * size_of::<Value>())?;
        let mut values = Vec::with_capacity(count);
        for slot in 0..count {
            let field = object.field(slot);
            // Most fields of events are numbers, which are spared the general way.
            match small_number(&field).filter(|_| field.wraps() == 0 && self.depth < MAX_DEPTH) {
                Some(number) => values.push(Value::Number(number)),
                None => values.push(self.value(&field)?),
            }
        }
        Ok(Composite { shape, values })
    }

    fn enum_case(&mut self, ty: TypeId, index: u64) -> Option<Value> {
        let nominal = self.cx.types().as_nominal(ty)?;
        let raw_value = Number {
            ty: nominal.enumeration()?.raw_type.as_number()?,
            units: Units::Small(i128::from(index) + i128::from(nominal.first_raw_value())),
        };
        Some(Value::Composite(Composite {
            shape: self.names.shape(self.cx.world, ty),
            values: vec![Value::Number(raw_value)],
        }))
    }
}

fn text(value: &Inner) -> Exported<Option<String>> {
    let text = value.as_str();
    heap::count_outside(text.map_or(0, str::len))?;
    Ok(text.map(str::to_owned))
}

fn path(value: &Inner) -> Option<Path> {
    value.as_path().map(|(domain, identifier)| Path {
        domain: domain.name(),
        identifier: identifier.to_owned(),
    })
}

#[inline]
fn small_number(value: &Inner) -> Option<Number> {
    let (ty, units) = (value.number_type()?, Units::Small(value.to_i128()?));
    Some(Number { ty, units })
}

fn number(value: &Inner) -> Exported<Option<Number>> {
    let Some(ty) = value.number_type() else {
        return Ok(None);
    };
    if let Some(number) = small_number(value) {
        return Ok(Some(number));
    }
    let units = value.to_big_int().ok_or_else(|| unexpected(value))?;
    heap::count_outside(units.bits() as usize / 8)?;
    Ok(Some(Number::from_big(ty, units)))
}

fn unexpected(value: &Inner) -> Abort {
    Abort::internal(format_args!("{value:?} cannot be exported"))
}
