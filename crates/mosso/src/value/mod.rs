//! Cadence values as plain Rust data: arguments, results and events.
//!
//! A [`Value`] owns all of its parts and belongs to no execution, so it can be kept, compared and
//! sent between threads.

mod composite;
mod display;
mod number;
mod ty;

use std::fmt;
use std::str::FromStr;

pub(crate) use composite::Shape;
pub use composite::{Composite, CompositeKind};
pub use number::Number;
pub(crate) use number::Units;
pub use ty::Type;

/// How deeply a value may nest on its way into or out of a program. It keeps every recursion over
/// a [`Value`] well within the stack of an ordinary thread.
pub(crate) const MAX_DEPTH: usize = 256;

/// A Cadence value. It displays as Cadence writes it.
///
/// ```
/// use mosso::Value;
///
/// let list = Value::from(vec![Some(1_u8), None]);
/// assert_eq!(list.to_string(), "[1, nil]");
/// assert_eq!(Value::from_json(&list.to_json())?, list);
/// # Ok::<(), mosso::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// The value of a function that returns nothing.
    Void,
    /// `nil`, or a wrapped value.
    Optional(Option<Box<Value>>),
    /// `true` or `false`.
    Bool(bool),
    /// A string.
    String(String),
    /// One grapheme cluster.
    Character(String),
    /// The address of an account.
    Address(Address),
    /// A number of any integer or fixed-point type.
    Number(Number),
    /// An array, of fixed or variable size.
    Array(Vec<Value>),
    /// Keys and values, in insertion order.
    Dictionary(Vec<(Value, Value)>),
    /// A structure, resource, event, contract, enum case or attachment.
    Composite(Composite),
    /// A path in an account.
    Path(Path),
    /// A run-time type, or `None` for one that is no longer known.
    Type(Option<Type>),
    /// A capability. It is never accepted as an argument.
    Capability(Box<Capability>),
    /// An `InclusiveRange`: its start, end and step.
    Range(Box<[Number; 3]>),
    /// A function, of which only the type leaves a program.
    Function(Type),
}

impl Value {
    /// A number of the named Cadence type.
    ///
    /// ```
    /// let amount = mosso::Value::number("UFix64", "1.5")?;
    /// assert_eq!(amount.to_string(), "1.50000000");
    /// assert!(mosso::Value::number("UInt8", "256").is_err());
    /// # Ok::<(), mosso::ValueError>(())
    /// ```
    pub fn number(type_name: &str, decimal: &str) -> Result<Self, ValueError> {
        Number::parse(type_name, decimal).map(Self::Number)
    }

    /// The value without its optional wrappers, or `None` if it is `nil`.
    pub fn unwrapped(&self) -> Option<&Self> {
        let mut value = self;
        while let Self::Optional(inner) = value {
            value = inner.as_deref()?;
        }
        Some(value)
    }

    /// The value, if it is a `Bool`.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The text of a `String` or `Character`.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) | Self::Character(text) => Some(text),
            _ => None,
        }
    }

    /// The value, if it is an `Address`.
    pub fn as_address(&self) -> Option<Address> {
        match self {
            Self::Address(address) => Some(*address),
            _ => None,
        }
    }

    /// The value, if it is a number.
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The elements, if it is an array.
    pub fn as_array(&self) -> Option<&[Self]> {
        match self {
            Self::Array(elements) => Some(elements),
            _ => None,
        }
    }

    /// The value, if it is a composite.
    pub fn as_composite(&self) -> Option<&Composite> {
        match self {
            Self::Composite(composite) => Some(composite),
            _ => None,
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl From<Address> for Value {
    fn from(address: Address) -> Self {
        Self::Address(address)
    }
}

impl From<Composite> for Value {
    fn from(composite: Composite) -> Self {
        Self::Composite(composite)
    }
}

impl From<Path> for Value {
    fn from(path: Path) -> Self {
        Self::Path(path)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        Self::Optional(value.map(|inner| Box::new(inner.into())))
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self::Array(elements.into_iter().map(Into::into).collect())
    }
}

/// Why some text is not the value that it should spell.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ValueError(pub(crate) String);

/// The 64-bit address of an account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u64);

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#018x}", self.0)
    }
}

impl FromStr for Address {
    type Err = ValueError;

    /// Reads up to sixteen hexadecimal digits, with or without `0x` before them.
    fn from_str(text: &str) -> Result<Self, ValueError> {
        let digits = text.strip_prefix("0x").unwrap_or(text);
        let is_plain = digits.len() <= 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        match u64::from_str_radix(digits, 16) {
            Ok(address) if is_plain => Ok(Self(address)),
            _ => Err(ValueError(format!(
                "`{}` is not an address: write up to 16 hexadecimal digits, as in 0x01",
                crate::text::abbreviate(text)
            ))),
        }
    }
}

/// A path in an account, such as `/storage/vault`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    pub(crate) domain: &'static str,
    pub(crate) identifier: String,
}

impl Path {
    /// A path in the domain `storage`, `private` or `public`.
    pub fn new(domain: &str, identifier: impl Into<String>) -> Result<Self, ValueError> {
        let known = ["storage", "private", "public"];
        let Some(domain) = known.into_iter().find(|name| *name == domain) else {
            return Err(ValueError(format!(
                "`{}` is not a path domain: write storage, private or public",
                crate::text::abbreviate(domain)
            )));
        };
        let identifier = identifier.into();
        Ok(Self { domain, identifier })
    }

    /// `storage`, `private` or `public`.
    pub fn domain(&self) -> &str {
        self.domain
    }

    /// What follows the domain.
    pub fn identifier(&self) -> &str {
        &self.identifier
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{}/{}", self.domain, self.identifier)
    }
}

/// The description of a capability.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Capability {
    /// The account that it leads into.
    pub address: Address,
    /// In edition 1, the ID of its controller.
    pub id: Option<u64>,
    /// In the classic edition, the path of its link.
    pub path: Option<Path>,
    /// The type that it is borrowed as, if it has one.
    pub borrow_type: Option<Type>,
}
