//! From values to records.
//!
//! A heavy container gets records of its own, under an id. A container of resources keeps its id
//! wherever it moves. Any other has no identity, since an engine may or may not have copied it, so
//! its id is a hash of its [`Place`].

use std::fmt::Display;
use std::rc::Rc;

use mosso_types::{NumberType, TypeId};
use sha2::{Digest, Sha256};
use smallvec::SmallVec;

use super::bytes::WriteBytes;
use super::chain::Name;
use super::commit::{Commit, Mode};
use super::format::{self, ContainerId, DOMAINS, MAX_INLINE_WEIGHT, deeper, tag};
use super::paged::{self, Backing};
use super::schema::{self, Layout, Role, Usage};
use super::writes;
use crate::value::{Array, Collection, Composite, Dictionary, Kind, Life, Value};
use crate::{Abort, Context};

/// What a composite or container weighs beside its type and its parts.
const CONTAINER_WEIGHT: u64 = 4;
/// A key whose encoding is longer is filed under its hash.
const MAX_NAME_LENGTH: usize = 32;
/// Enough for most records.
const FIRST_CAPACITY: usize = 256;
const HASHED_NAME: u8 = 0xff;

#[cold]
pub(super) fn not_storable(what: impl Display) -> Abort {
    Abort::new(
        "not-storable",
        format!("cannot store non-storable value: {what}"),
    )
}

/// Where a value is, as a path from the nearest resource or record.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Record(&'a [u8]),
    Resource {
        uuid: u64,
    },
    Field(&'a Place<'a>, &'a str),
    Attachment(&'a Place<'a>, usize),
    /// An element or an entry of a container that is not paged.
    Position(&'a Place<'a>, usize),
}

impl Place<'_> {
    pub(super) fn container_id(&self) -> ContainerId {
        let mut hasher = Sha256::new();
        let mut next = Some(self);
        while let Some(place) = next {
            let (kind, number, name, outer): (u8, u64, &[u8], _) = match *place {
                Self::Record(key) => (0, key.len() as u64, key, None),
                Self::Resource { uuid } => (1, uuid, &[], None),
                Self::Field(outer, name) => (2, name.len() as u64, name.as_bytes(), Some(outer)),
                Self::Attachment(outer, index) => (3, index as u64, &[], Some(outer)),
                Self::Position(outer, index) => (4, index as u64, &[], Some(outer)),
            };
            hasher.update([kind]);
            hasher.update(number.to_le_bytes());
            hasher.update(name);
            next = outer;
        }
        let hash = hasher.finalize();
        ContainerId(std::array::from_fn(|index| hash[index]))
    }
}

/// Why encoding stopped.
enum Stop {
    /// A container that was tried inline must be paged.
    TooHeavy,
    Abort(Abort),
}

impl From<Abort> for Stop {
    fn from(abort: Abort) -> Self {
        Self::Abort(abort)
    }
}

/// The values of one record, so far.
struct Output {
    bytes: Vec<u8>,
    weight: u64,
    types: SmallVec<[Rc<Layout>; 4]>,
    transient_type: Option<TypeId>,
}

impl Output {
    #[inline]
    fn new() -> Self {
        Self {
            bytes: Vec::with_capacity(FIRST_CAPACITY),
            weight: 0,
            types: SmallVec::new(),
            transient_type: None,
        }
    }

    #[inline]
    fn put_type(&mut self, layout: &Rc<Layout>) {
        self.weight += layout.descriptor.len() as u64;
        if layout.is_transient {
            self.transient_type = Some(layout.shape.ty());
        }
        match self
            .types
            .iter()
            .position(|known| known.descriptor == layout.descriptor)
        {
            Some(index) => self.bytes.put_varint(index as u64 + 1),
            None => {
                self.bytes.push(0);
                self.bytes.put_blob(&layout.descriptor);
                self.types.push(Rc::clone(layout));
            }
        }
    }

    #[inline]
    fn put_wraps(&mut self, value: &Value) {
        if value.wraps() > 0 {
            self.bytes.put(&[tag::SOME, value.wraps()]);
            self.weight += 2;
        }
    }

    /// Writes a value that has no parts, or returns `None` for any other.
    #[inline]
    fn put_leaf(&mut self, cx: &Context<'_>, value: &Value) -> Option<()> {
        let (tag, ty) = match value.kind() {
            Kind::Nil => (tag::NIL, None),
            Kind::Void => (tag::VOID, None),
            Kind::Bool => (tag::BOOL, None),
            Kind::Address => (tag::ADDRESS, None),
            Kind::String => (tag::STRING, None),
            Kind::Character => (tag::CHARACTER, None),
            Kind::Path => (tag::PATH, None),
            Kind::Type => (tag::TYPE, value.as_meta_type()),
            Kind::Enum => (tag::ENUM, schema::stored_type(value)),
            kind => (format::number_tag(kind.number_type()?), None),
        };
        self.bytes.push(tag);
        self.weight += 1;
        if let Some(ty) = ty {
            self.put_type(&schema::layout(cx, ty, Usage::Mention));
        }
        self.put_contents(value);
        Some(())
    }

    /// What follows the tag and the type of a leaf.
    #[inline]
    fn put_contents(&mut self, value: &Value) {
        let start = self.bytes.len();
        if let Some(ty) = value.number_type() {
            self.put_number(ty, value);
        } else if let Some((domain, identifier)) = value.as_path() {
            self.bytes.extend(
                (0..)
                    .zip(DOMAINS)
                    .filter(|&(_, it)| it == domain)
                    .map(|(byte, _)| byte),
            );
            self.bytes.put_blob(identifier.as_bytes());
        } else if let Some(text) = value.as_str() {
            self.bytes.put_blob(text.as_bytes());
        } else {
            match value.kind() {
                Kind::Bool => self.bytes.push(value.payload() as u8),
                Kind::Address => self.bytes.put(&value.payload().to_le_bytes()),
                Kind::Enum => self.bytes.put_varint(value.payload()),
                _ => {}
            }
        }
        self.weight += (self.bytes.len() - start) as u64;
    }

    #[inline]
    fn put_number(&mut self, ty: NumberType, value: &Value) {
        if let Some(width) = format::fixed_width(ty) {
            self.bytes.put(&value.payload().to_le_bytes()[..width]);
        } else if let Some(number) = value.to_i128() {
            let redundant_bits = (number ^ (number >> 127)).leading_zeros() - 1;
            self.bytes
                .put_blob(&number.to_le_bytes()[..16 - redundant_bits as usize / 8]);
        } else if let Some(number) = value.to_big_int() {
            self.bytes.put_blob(&number.to_signed_bytes_le());
        }
    }
}

/// The name under which a paged dictionary files a key, which equal keys share. `None` for a value
/// that cannot be such a key.
pub(super) fn entry_name(cx: &Context<'_>, key: &Value) -> Option<Name> {
    let normal = key
        .as_text()
        .filter(|text| !text.is_plain())
        .map(|text| match key.as_path() {
            Some((domain, _)) => Value::path(domain, &text.normalized()),
            None if key.kind() == Kind::Character => Value::character(&text.normalized()),
            None => Value::string(&text.normalized()),
        });
    let mut output = Output::new();
    output.put_wraps(key);
    output.put_leaf(cx, normal.as_ref().unwrap_or(key))?;
    if output.bytes.len() <= MAX_NAME_LENGTH {
        return Some(Name::from_slice(&output.bytes));
    }
    Some(
        [HASHED_NAME]
            .into_iter()
            .chain(Sha256::digest(&output.bytes))
            .collect(),
    )
}

/// The body of a slot, page or entry.
pub(super) struct Encoded {
    pub(super) body: Vec<u8>,
    pub(super) weight: u64,
}

pub(super) struct Encoder<'a, 'commit, 'cx> {
    commit: &'a mut Commit<'commit, 'cx>,
    output: Output,
    /// While a container is tried inline, the weight at which that fails.
    weight_limit: Option<u64>,
    /// What the outermost value must be, if it is a composite.
    role: Role,
}

impl<'a, 'commit, 'cx> Encoder<'a, 'commit, 'cx> {
    #[inline]
    pub(super) fn new(commit: &'a mut Commit<'commit, 'cx>, role: Role) -> Self {
        Self {
            commit,
            output: Output::new(),
            weight_limit: None,
            role,
        }
    }

    /// Encodes the record under `key`, which holds these values of these declared types.
    #[inline]
    pub(super) fn record(
        &mut self,
        key: &[u8],
        element_tag: u8,
        values: impl IntoIterator<Item = (Value, TypeId)>,
        depth: u32,
    ) -> Result<Encoded, Abort> {
        let mut count = 0;
        for (value, expected) in values {
            count += 1;
            if element_tag != tag::MIXED {
                self.output.put_contents(&value);
            } else if let Err(Stop::Abort(abort)) =
                self.value(&value, expected, &Place::Record(key), depth)
            {
                return Err(abort);
            }
        }
        if let Some(ty) = self.output.transient_type {
            let name = self.commit.cx.types().display(ty);
            self.refuse(format_args!(
                "type `{name}` is not declared in a deployed contract"
            ))?;
        }
        // The weight and the count come first, but are known only now.
        let mut body = std::mem::take(&mut self.output.bytes);
        let length = body.len();
        body.put_varint(self.output.weight);
        body.push(element_tag);
        body.put_varint(count);
        let head_length = body.len() - length;
        body.rotate_right(head_length);
        Ok(Encoded {
            body,
            weight: self.output.weight,
        })
    }

    /// A value that could not be committed may yet be mended, so a measurement lets it pass.
    #[cold]
    fn refuse(&self, what: impl Display) -> Result<(), Abort> {
        match self.commit.mode {
            Mode::Write => Err(not_storable(what)),
            Mode::Measure => Ok(()),
        }
    }

    fn value(
        &mut self,
        value: &Value,
        expected: TypeId,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        let types = self.commit.cx.types();
        self.output.put_wraps(value);
        if let Some(composite) = value.as_composite() {
            self.composite(composite, place, deeper(depth)?)?;
        } else if let Some(collection) = value.as_collection() {
            self.collection(collection, place, deeper(depth)?)?;
        } else if self.output.put_leaf(self.commit.cx, value).is_none() {
            return Ok(self.refuse(match value.kind() {
                Kind::Reference => "a reference",
                Kind::Closure => "a function",
                _ => "a field that has no value",
            })?);
        }
        // What is written must be readable, or the account would lose all of the record.
        if !schema::fits(types, value, expected) {
            self.refuse(format_args!(
                "one that is not of its declared type `{}`",
                types.display(expected)
            ))?;
        }
        self.check_weight(0)
    }

    #[inline]
    fn check_weight(&self, more: u64) -> Result<(), Stop> {
        writes::check_size(self.output.bytes.len())?;
        match self.weight_limit {
            Some(limit) if self.output.weight + more > limit => Err(Stop::TooHeavy),
            _ => Ok(()),
        }
    }

    fn composite(
        &mut self,
        composite: Composite<'_>,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        let layout = schema::layout(self.commit.cx, composite.ty(), Usage::Instance);
        let role = std::mem::replace(&mut self.role, Role::Data);
        if layout.role != role || layout.fields.len() != composite.field_count() {
            let name = self.commit.cx.types().display(composite.ty());
            return Ok(self.refuse(format_args!("a value of type `{name}`"))?);
        }
        if composite.life() != Life::Alive {
            self.refuse("a destroyed resource")?;
        }
        let attachments = composite.attachments();
        let attachments = attachments
            .as_ref()
            .and_then(Value::as_array)
            .filter(|all| !all.is_empty());
        self.output.bytes.push(if attachments.is_some() {
            tag::ATTACHED_COMPOSITE
        } else {
            tag::COMPOSITE
        });
        self.output.weight += CONTAINER_WEIGHT;
        self.output.put_type(&layout);
        self.check_weight(0)?;

        let place = &if layout.has_uuid {
            Place::Resource {
                uuid: composite.field(0).payload(),
            }
        } else {
            *place
        };
        for (field, value) in layout.fields.iter().zip(composite.fields()) {
            self.value(&value, field.ty, &Place::Field(place, &field.name), depth)?;
        }
        if let Some(attachments) = attachments {
            self.output.bytes.put_varint(attachments.len() as u64);
            for (index, attachment) in attachments.iter().enumerate() {
                let attachment = attachment
                    .as_composite()
                    .expect("an attachment is a composite");
                self.role = Role::Attachment;
                self.composite(attachment, &Place::Attachment(place, index), deeper(depth)?)?;
            }
        }
        Ok(())
    }

    fn collection(
        &mut self,
        collection: Collection<'_>,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        let is_array = collection.kind() == Kind::Array;
        let types = self.commit.cx.types();
        let layout = schema::layout(self.commit.cx, collection.ty(), Usage::Mention);
        let start = self.output.bytes.len();
        self.output.bytes.push(if is_array {
            tag::ARRAY
        } else {
            tag::DICTIONARY
        });
        self.output.weight += CONTAINER_WEIGHT;
        self.output.put_type(&layout);
        if self.weight_limit.is_some()
            || !(is_array || paged::has_plain_keys(types, collection.ty()))
        {
            return self.inline(collection, place, depth);
        }

        let (length, weight, type_count) = (
            self.output.bytes.len(),
            self.output.weight,
            self.output.types.len(),
        );
        self.weight_limit = Some(weight + MAX_INLINE_WEIGHT);
        let attempt = self.inline(collection, place, depth);
        self.weight_limit = None;
        let Err(Stop::TooHeavy) = attempt else {
            return attempt;
        };
        self.output.bytes.truncate(length);
        self.output.types.truncate(type_count);
        self.output.bytes[start] = if is_array {
            tag::PAGED_ARRAY
        } else {
            tag::PAGED_DICTIONARY
        };
        let stub = self.commit.container(collection, place, depth)?;
        stub.write(&mut self.output.bytes);
        self.output.weight = writes::checked_weight(weight + stub.weight)?;
        Ok(())
    }

    fn inline(
        &mut self,
        collection: Collection<'_>,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        // Every element weighs something.
        self.check_weight(collection.total_len() as u64)?;
        if let Some(backing) = Backing::of(collection) {
            self.check_weight(backing.paging().borrow().unloaded_weight)?;
        }
        match (collection.as_array(), collection.as_dictionary()) {
            (Some(array), _) => self.elements(array, place, depth),
            (_, Some(dictionary)) => self.entries(dictionary, place, depth),
            _ => unreachable!("a collection is an array or a dictionary"),
        }
    }

    fn elements(&mut self, array: Array<'_>, place: &Place<'_>, depth: u32) -> Result<(), Stop> {
        paged::load_array(self.commit.cx, array)?;
        let element_tag = format::element_tag(array.packing());
        self.output.bytes.push(element_tag);
        self.output.bytes.put_varint(array.len() as u64);
        let expected = paged::element_type(self.commit.cx.types(), array.ty());
        for (index, element) in array.iter().enumerate() {
            if element_tag == tag::MIXED {
                self.value(&element, expected, &Place::Position(place, index), depth)?;
            } else {
                self.output.put_contents(&element);
                self.check_weight(0)?;
            }
        }
        Ok(())
    }

    fn entries(
        &mut self,
        dictionary: Dictionary<'_>,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        paged::load_dictionary(self.commit.cx, dictionary)?;
        self.output.bytes.put_varint(dictionary.len() as u64);
        let (key_type, value_type) = paged::entry_types(self.commit.cx.types(), dictionary.ty());
        for (index, (key, value)) in dictionary.iter().enumerate() {
            self.value(&key, key_type, &Place::Position(place, 2 * index), depth)?;
            self.value(
                &value,
                value_type,
                &Place::Position(place, 2 * index + 1),
                depth,
            )?;
        }
        Ok(())
    }
}
