//! Writes values as `log` does.

use std::fmt::{self, Display, Formatter, Write};

use super::{Capability, Composite, Value};

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("()"),
            Self::Optional(None) => f.write_str("nil"),
            Self::Optional(Some(inner)) => inner.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::String(text) | Self::Character(text) => write_quoted(f, text),
            Self::Address(address) => address.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Array(elements) => write_list(f, ['[', ']'], elements, |f, value| value.fmt(f)),
            Self::Dictionary(entries) => write_list(f, ['{', '}'], entries, |f, (key, value)| {
                write!(f, "{key}: {value}")
            }),
            Self::Composite(composite) => composite.fmt(f),
            Self::Path(path) => path.fmt(f),
            Self::Type(None) => f.write_str("Type()"),
            Self::Type(Some(ty)) => write!(f, "Type<{ty}>()"),
            Self::Capability(capability) => capability.fmt(f),
            Self::Range(range) => {
                let [start, end, step] = &**range;
                let ty = start.type_name();
                write!(
                    f,
                    "InclusiveRange<{ty}>(start: {start}, end: {end}, step: {step})"
                )
            }
            Self::Function(ty) => ty.fmt(f),
        }
    }
}

impl Display for Composite {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.type_id())?;
        write_list(f, ['(', ')'], self.fields(), |f, (name, value)| {
            write!(f, "{name}: {value}")
        })
    }
}

impl Display for Capability {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Capability")?;
        if let Some(ty) = &self.borrow_type {
            write!(f, "<{ty}>")?;
        }
        write!(f, "(address: {}", self.address)?;
        if let Some(path) = &self.path {
            write!(f, ", path: {path}")?;
        }
        if let Some(id) = self.id {
            write!(f, ", id: {id}")?;
        }
        f.write_char(')')
    }
}

fn write_list<Item>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = Item>,
    write_item: impl Fn(&mut Formatter<'_>, Item) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            f.write_str(", ")?;
        }
        write_item(f, item)?;
    }
    f.write_char(close)
}

fn write_quoted(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    let mut quoted = String::new();
    mosso_runtime::format::write_quoted(&mut quoted, text);
    f.write_str(&quoted)
}
