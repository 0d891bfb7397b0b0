//! Values as text, the way Cadence writes them.
//!
//! Strings inside a value are quoted, with everything but printable ASCII escaped, so what is
//! written here is safe to show on a terminal.

use std::fmt::Write;

use mosso_types::{NumberType, TypeId};
use rustc_hash::FxHashSet;

use crate::value::{Composite, Referent, heap};
use crate::{Abort, Context, Kind, Value, limits, meter, ops};

/// The most that one byte of a string takes when it is escaped, as in `\u{1b}`.
const MAX_ESCAPE_LENGTH: usize = 6;

/// The value as `log` writes it, charged by the length of the text.
pub fn display(cx: &mut Context<'_>, value: &Value) -> Result<String, Abort> {
    let mut printer = Printer {
        cx,
        text: String::new(),
        followed: FxHashSet::default(),
    };
    printer.value(value, 0)?;
    Ok(printer.text)
}

/// The string that `toString()` or a template makes of a value. Text is not quoted.
#[inline]
pub fn to_string(cx: &mut Context<'_>, value: &Value) -> Result<Value, Abort> {
    if let Some(string) = word_to_string(value) {
        return Ok(string);
    }
    if value.kind() == Kind::String {
        return Ok(value.clone().with_wraps(0));
    }
    match value.as_str() {
        Some(character) => {
            cx.charge(meter::bytes(character.len()))?;
            Ok(Value::string(character))
        }
        None => Ok(Value::string(&display(cx, value)?)),
    }
}

/// The digits of an integer that is not on the heap, which cost nothing.
#[inline]
pub fn word_to_string(value: &Value) -> Option<Value> {
    if value.kind().is_heap() || matches!(value.kind(), Kind::Fix64 | Kind::UFix64) {
        return None;
    }
    let number = value.to_i128()?;
    Some(match u64::try_from(number) {
        Ok(number) => Value::decimal_string(number),
        Err(_) => Value::decimal_string(number as i64),
    })
}

/// Appends `text` as a string literal.
pub fn write_quoted(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match character {
            '\0' => out.push_str("\\0"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '"' | '\\' => out.extend(['\\', character]),
            ' '..='~' => out.push(character),
            _ => out.extend(character.escape_unicode()),
        }
    }
    out.push('"');
}

/// An integer for an error message, where thousands of digits would help nobody.
pub(crate) fn brief_integer(value: &Value) -> String {
    match value.to_big_int() {
        Some(number) if number.bits() <= 256 => number.to_string(),
        number => format!("a number of {} bits", number.map_or(0, |it| it.bits())),
    }
}

struct Printer<'a, 'w> {
    cx: &'a mut Context<'w>,
    text: String,
    /// The targets of the references that are being printed, to stop at a cycle.
    followed: FxHashSet<usize>,
}

impl Printer<'_, '_> {
    fn value(&mut self, value: &Value, depth: usize) -> Result<(), Abort> {
        self.cx.charge(meter::elements(1))?;
        heap::check_room(self.text.len())?;
        match value.kind() {
            Kind::Composite | Kind::Array | Kind::Dictionary | Kind::Reference => {
                self.object(value, limits::descend(depth)?)
            }
            _ => {
                let start = self.text.len();
                self.leaf(value)?;
                Ok(self.cx.charge(meter::bytes(self.text.len() - start))?)
            }
        }
    }

    fn leaf(&mut self, value: &Value) -> Result<(), Abort> {
        let types = self.cx.types();
        if let Some(ty) = value.number_type() {
            return self.number(value, ty);
        }
        if let Some(text) = value.as_str() {
            self.cx.charge(meter::unicode(text.len()))?;
            let unprintable = text.bytes().filter(|byte| !(b' '..=b'~').contains(byte));
            let most_added = 2 * text.len() + MAX_ESCAPE_LENGTH * unprintable.count();
            heap::check_room(self.text.len() + most_added)?;
            write_quoted(&mut self.text, text);
        } else if let Some((domain, identifier)) = value.as_path() {
            self.write(format_args!("/{}/", domain.name()));
            self.name(identifier);
        } else if let Some(address) = value.as_address() {
            self.write(format_args!("0x{address:016x}"));
        } else if let Some(truth) = value.as_bool() {
            self.write(format_args!("{truth}"));
        } else if let Some(ty) = value.as_meta_type() {
            self.text.push_str("Type<");
            self.type_name(ty);
            self.text.push_str(">()");
        } else if let Some((ty, index)) = value.as_enum_case() {
            let first = types.as_nominal(ty).map_or(0, |it| it.first_raw_value());
            self.type_name(ty);
            self.write(format_args!("(rawValue: {})", index + u64::from(first)));
        } else if let Some(closure) = value.as_closure() {
            let ty = types.display(closure.visible_type());
            if self.cx.edition().has_fun_types() {
                self.write(format_args!("{ty}"));
            } else {
                self.write(format_args!("Function{ty}"));
            }
        } else {
            self.text.push_str(match value.kind() {
                Kind::Void => "()",
                _ => "nil",
            });
        }
        Ok(())
    }

    fn number(&mut self, value: &Value, ty: NumberType) -> Result<(), Abort> {
        let digits = match value.to_i128() {
            Some(number) => number.to_string(),
            None => {
                let number = value.to_big_int().unwrap_or_default();
                self.cx.charge(meter::digits(number.bits()))?;
                number.to_string()
            }
        };
        let scale = ty.scale() as usize;
        if scale == 0 {
            self.text.push_str(&digits);
            return Ok(());
        }
        let magnitude = digits.trim_start_matches('-');
        let sign = &digits[..digits.len() - magnitude.len()];
        let padded = format!("{magnitude:0>width$}", width = scale + 1);
        let (whole, fraction) = padded.split_at(padded.len() - scale);
        self.write(format_args!("{sign}{whole}.{fraction}"));
        Ok(())
    }

    fn object(&mut self, value: &Value, depth: usize) -> Result<(), Abort> {
        if let Some(composite) = value.as_composite() {
            return self.composite(composite, depth);
        }
        if let Some(collection) = value.as_collection() {
            ops::load(self.cx, collection)?;
        }
        if let Some(array) = value.as_array() {
            self.text.push('[');
            for (index, element) in array.iter().enumerate() {
                self.separate(index);
                self.value(&element, depth)?;
            }
            self.text.push(']');
        } else if let Some(dictionary) = value.as_dictionary() {
            self.text.push('{');
            for (index, (key, value)) in dictionary.iter().enumerate() {
                self.separate(index);
                self.value(&key, depth)?;
                self.text.push_str(": ");
                self.value(&value, depth)?;
            }
            self.text.push('}');
        } else {
            self.reference(value, depth)?;
        }
        Ok(())
    }

    fn composite(&mut self, composite: Composite<'_>, depth: usize) -> Result<(), Abort> {
        let (world, ty) = (self.cx.world, composite.ty());
        if world
            .types
            .as_nominal(ty)
            .is_some_and(|it| world.types.is_account_part(it.id))
        {
            self.type_name(ty);
            self.text.push('(');
            self.value(&composite.field(0), depth)?;
            self.text.push(')');
            return Ok(());
        }
        let names: Vec<&str> = match world.class(ty) {
            Some(class) => class.fields.iter().map(|field| &*field.name).collect(),
            None => (world.types.builtin_fields(ty).iter().map(|field| field.0)).collect(),
        };
        let start = self.text.len();
        self.type_name(ty);
        self.text.push('(');
        let name_bytes = self.text.len() - start + names.iter().map(|it| it.len()).sum::<usize>();
        self.cx.charge(meter::bytes(name_bytes))?;
        let fields = names.into_iter().zip(composite.fields());
        for (index, (name, field)) in fields.filter(|it| !it.1.is_invalid()).enumerate() {
            self.separate(index);
            self.write(format_args!("{name}: "));
            self.value(&field, depth)?;
        }
        self.text.push(')');
        Ok(())
    }

    fn reference(&mut self, value: &Value, depth: usize) -> Result<(), Abort> {
        if let Some(Referent::Located(_)) = value.as_reference().map(|it| it.referent()) {
            self.text.push_str("StorageReference()");
            return Ok(());
        }
        let target = ops::dereference(self.cx, value)?;
        let Some(identity) = target.as_object().map(|object| object.identity()) else {
            return self.value(&target, depth);
        };
        if !self.followed.insert(identity) {
            self.text.push_str("...");
            return Ok(());
        }
        self.value(&target, depth)?;
        self.followed.remove(&identity);
        Ok(())
    }

    fn type_name(&mut self, ty: TypeId) {
        self.name(&self.cx.types().display_logged(ty).to_string());
    }

    /// Paths and the names of files may hold any character.
    fn name(&mut self, name: &str) {
        for character in name.chars() {
            if character.is_control() {
                self.text.extend(character.escape_unicode());
            } else {
                self.text.push(character);
            }
        }
    }

    fn separate(&mut self, index: usize) {
        if index > 0 {
            self.text.push_str(", ");
        }
    }

    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        self.text.write_fmt(text).expect("a string takes any text");
    }
}
