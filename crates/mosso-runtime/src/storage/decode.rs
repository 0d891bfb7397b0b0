//! From records to values. Compiled code trusts static types, so every part of a value is checked
//! against the type that today's code declares for it.

use std::rc::Rc;

use mosso_types::{NumberType, TypeId, TypeKind};
use num_bigint::BigInt;
use unicode_segmentation::UnicodeSegmentation;

use super::bytes::{malformed, not_utf8};
use super::format::{self, Body, DOMAINS, Stub, deeper, tag};
use super::paged;
use super::schema::{self, Resolved, Role, Usage};
use crate::value::{Kind, Shape, Value, heap};
use crate::{Abort, Context, ops};

pub(super) struct Decoder<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    pub(super) body: Body<'a>,
    /// What the outermost value must be, if it is a composite.
    role: Role,
    /// Whether every type so far is stored as today's code would store it.
    pub(super) is_current: bool,
}

impl<'a, 'cx> Decoder<'a, 'cx> {
    /// Opens a body that must hold `count` values with this element tag.
    #[inline]
    pub(super) fn open(
        cx: &'a mut Context<'cx>,
        bytes: &'a [u8],
        element_tag: u8,
        count: usize,
    ) -> Result<Self, Abort> {
        let body = Body::open(bytes)?;
        if (body.element_tag, body.count) != (element_tag, count) {
            return Err(malformed("a record does not hold what its place calls for"));
        }
        heap::check_room(bytes.len())?;
        Ok(Self {
            cx,
            body,
            role: Role::Data,
            is_current: true,
        })
    }

    pub(super) fn expect_contract(&mut self) {
        self.role = Role::Contract;
    }

    /// The next of the body's values.
    #[inline]
    pub(super) fn next(&mut self, expected: TypeId) -> Result<Value, Abort> {
        let tag = self.body.next_tag(self.body.element_tag)?;
        self.checked(tag, expected, 0)
    }

    #[inline]
    fn value(&mut self, expected: TypeId, depth: u32) -> Result<Value, Abort> {
        let tag = self.body.reader.byte()?;
        self.checked(tag, expected, depth)
    }

    fn checked(&mut self, mut tag: u8, expected: TypeId, depth: u32) -> Result<Value, Abort> {
        let mut wraps = 0;
        if tag == tag::SOME {
            (wraps, tag) = (self.body.reader.byte()?, self.body.reader.byte()?);
        }
        let value = self.unwrapped(tag, depth)?.with_wraps(wraps);
        let types = self.cx.types();
        if !schema::fits(types, &value, expected) {
            let expected = types.identifier(expected);
            return Err(malformed(format_args!(
                "a value is not of its declared type {expected:?}"
            )));
        }
        Ok(value)
    }

    fn unwrapped(&mut self, tag: u8, depth: u32) -> Result<Value, Abort> {
        let reader = &mut self.body.reader;
        Ok(match tag {
            tag::NIL => Value::NIL,
            tag::VOID => Value::VOID,
            tag::BOOL => match reader.byte()? {
                byte @ (0 | 1) => Value::bool(byte == 1),
                _ => return Err(malformed("a boolean is neither true nor false")),
            },
            tag::ADDRESS => Value::address(u64::from_le_bytes(reader.array()?)),
            tag::STRING => Value::string_from_utf8(reader.blob()?).ok_or_else(not_utf8)?,
            tag::CHARACTER => match reader.text()? {
                text if text.graphemes(true).count() == 1 => Value::character(text),
                _ => return Err(malformed("a character is not one character")),
            },
            tag::PATH => {
                let domain = DOMAINS.get(usize::from(reader.byte()?));
                let domain = *domain.ok_or_else(|| malformed("a path has no domain"))?;
                Value::path_from_utf8(domain, reader.blob()?).ok_or_else(not_utf8)?
            }
            tag::TYPE => Value::meta_type(self.shape()?.ty()),
            tag::ENUM => self.enum_case()?,
            tag::COMPOSITE | tag::ATTACHED_COMPOSITE => self.composite(tag, deeper(depth)?)?,
            tag::ARRAY | tag::PAGED_ARRAY => self.array(tag, deeper(depth)?)?,
            tag::DICTIONARY | tag::PAGED_DICTIONARY => self.dictionary(tag, deeper(depth)?)?,
            _ => {
                self.number(format::number_of_tag(tag).ok_or_else(|| format::unknown_tag(tag))?)?
            }
        })
    }

    fn shape(&mut self) -> Result<Shape, Abort> {
        Ok(self.resolve(Usage::Mention)?.layout.shape)
    }

    #[inline]
    fn resolve(&mut self, usage: Usage) -> Result<Rc<Resolved>, Abort> {
        let resolved = schema::resolve(self.cx, self.body.descriptor()?, usage)?;
        self.is_current &= resolved.is_current;
        Ok(resolved)
    }

    #[inline]
    fn number(&mut self, ty: NumberType) -> Result<Value, Abort> {
        let reader = &mut self.body.reader;
        let number = match format::fixed_width(ty) {
            Some(8) => {
                return Ok(Value::word(
                    Kind::of_number(ty),
                    u64::from_le_bytes(reader.array()?),
                ));
            }
            Some(width) => Value::from_i128(ty, extend(reader.take(width)?, ty.is_signed())),
            None => match reader.blob()? {
                bytes if bytes.len() <= 16 => Value::from_i128(ty, extend(bytes, true)),
                bytes => Value::from_big_int(ty, BigInt::from_signed_bytes_le(bytes)),
            },
        };
        number.ok_or_else(|| {
            malformed(format_args!(
                "a number is out of the range of `{}`",
                ty.name()
            ))
        })
    }

    fn enum_case(&mut self) -> Result<Value, Abort> {
        let (ty, index) = (self.shape()?.ty(), self.body.reader.varint()?);
        let types = self.cx.types();
        let declaration = types
            .as_nominal(ty)
            .filter(|nominal| !nominal.is_requirement());
        match declaration.and_then(|nominal| nominal.enumeration()) {
            Some(enumeration) if index < enumeration.cases.len() as u64 => {
                Ok(Value::enum_case(ty, index))
            }
            _ => Err(malformed(format_args!(
                "{:?} has no case {index}",
                types.identifier(ty)
            ))),
        }
    }

    fn composite(&mut self, tag: u8, depth: u32) -> Result<Value, Abort> {
        let resolved = self.resolve(Usage::Instance)?;
        let layout = &*resolved.layout;
        if layout.role != std::mem::replace(&mut self.role, Role::Data) {
            return Err(malformed("a contract or an attachment is out of its place"));
        }
        heap::check()?;
        let value = Value::blank_composite(layout.shape, layout.fields.len() as u16);
        let composite = value.as_composite().expect("it was just made");
        for &slot in &resolved.slots {
            match slot {
                Some(slot) => composite.set_field(slot, self.value(layout.fields[slot].ty, depth)?),
                None => self.body.skip(tag::MIXED, 1, &mut Vec::new())?,
            }
        }
        if tag == tag::ATTACHED_COMPOSITE {
            let attachments = Value::array(Shape::new(TypeId::VOID, None, composite.is_resource()));
            let array = attachments.as_array().expect("it was just made");
            for _ in 0..self.body.reader.count()? {
                array.push(self.attachment(&value, depth)?)?;
            }
            composite.set_attachments(Some(attachments));
        }
        Ok(value)
    }

    fn attachment(&mut self, base: &Value, depth: u32) -> Result<Value, Abort> {
        if self.body.reader.byte()? != tag::COMPOSITE {
            return Err(malformed("an attachment is not a composite"));
        }
        self.role = Role::Attachment;
        let attachment = self.composite(tag::COMPOSITE, deeper(depth)?)?;
        let types = self.cx.types();
        let declaration = schema::stored_type(&attachment).and_then(|ty| types.as_nominal(ty));
        let declared_base = declaration.and_then(|nominal| nominal.attachment_base());
        if !declared_base.is_some_and(|declared| schema::fits(types, base, declared)) {
            return Err(malformed("an attachment is not declared for its base"));
        }
        Ok(attachment)
    }

    fn array(&mut self, tag: u8, depth: u32) -> Result<Value, Abort> {
        let shape = self.shape()?;
        let TypeKind::Array { element, length } = *self.cx.types().kind(shape.ty()) else {
            return Err(malformed("an array's type is no array type"));
        };
        let element_tag = format::element_tag(shape.packing());
        let check = |stored_tag: Option<u8>, count: u64| {
            let fits =
                stored_tag == Some(element_tag) && length.is_none_or(|length| length == count);
            fits.then_some(())
                .ok_or_else(|| malformed("an array does not match its type"))
        };
        let value = Value::array(shape);
        if tag == tag::PAGED_ARRAY {
            let stub = Stub::read(tag, &mut self.body.reader)?;
            check(stub.pagination.map(|it| it.element_tag), stub.length)?;
            return paged::back(self.cx, value, stub);
        }
        let (stored_tag, count) = (self.body.reader.byte()?, self.body.reader.count()?);
        check(Some(stored_tag), count as u64)?;
        let array = value.as_array().expect("it was just made");
        array.reserve_exact(count)?;
        for _ in 0..count {
            let tag = self.body.next_tag(element_tag)?;
            array.push(self.checked(tag, element, depth)?)?;
        }
        Ok(value)
    }

    fn dictionary(&mut self, tag: u8, depth: u32) -> Result<Value, Abort> {
        let shape = self.shape()?;
        let types = self.cx.types();
        let TypeKind::Dictionary {
            key: key_type,
            value: value_type,
        } = *types.kind(shape.ty())
        else {
            return Err(malformed("a dictionary's type is no dictionary type"));
        };
        let value = Value::dictionary(shape);
        if tag == tag::PAGED_DICTIONARY {
            if !paged::has_plain_keys(types, shape.ty()) {
                return Err(malformed("a dictionary with such keys is never paged"));
            }
            return paged::back(self.cx, value, Stub::read(tag, &mut self.body.reader)?);
        }
        let dictionary = value.as_dictionary().expect("it was just made");
        let count = self.body.reader.count()?;
        dictionary.reserve(count)?;
        for _ in 0..count {
            let (key, value) = (self.value(key_type, depth)?, self.value(value_type, depth)?);
            let replaced = if key.is_plain_key() {
                dictionary.insert(key, value)?
            } else {
                ops::insert_entry(self.cx, dictionary, key, value)?
            };
            if replaced.is_some() {
                return Err(malformed("a dictionary has a key twice"));
            }
        }
        Ok(value)
    }
}

/// A little-endian number of at most 16 bytes.
#[inline]
fn extend(bytes: &[u8], is_signed: bool) -> i128 {
    let is_negative = is_signed && bytes.last().is_some_and(|&byte| byte >= 0x80);
    let mut wide = [if is_negative { 0xff } else { 0 }; 16];
    wide[..bytes.len()].copy_from_slice(bytes);
    i128::from_le_bytes(wide)
}
