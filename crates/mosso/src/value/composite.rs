//! Values with named fields.

use std::sync::Arc;

use super::Value;

/// A structure, resource, event, contract, enum case or attachment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Composite {
    pub(crate) shape: Arc<Shape>,
    /// One for each of the shape's names.
    pub(crate) values: Vec<Value>,
}

/// What all values of one type share, so that exporting an event copies no name.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) kind: CompositeKind,
    pub(crate) type_id: String,
    pub(crate) names: Vec<String>,
}

/// What a composite was declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CompositeKind {
    /// A `struct`.
    Struct,
    /// A `resource`.
    Resource,
    /// An `event`.
    Event,
    /// A `contract`.
    Contract,
    /// A case of an `enum`, whose one field is `rawValue`.
    Enum,
    /// An `attachment`.
    Attachment,
}

impl CompositeKind {
    const ALL: [Self; 6] = [
        Self::Struct,
        Self::Resource,
        Self::Event,
        Self::Contract,
        Self::Enum,
        Self::Attachment,
    ];

    /// Its name in JSON-Cadence.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Struct => "Struct",
            Self::Resource => "Resource",
            Self::Event => "Event",
            Self::Contract => "Contract",
            Self::Enum => "Enum",
            Self::Attachment => "Attachment",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

impl Composite {
    /// A composite whose type is named as in `A.0000000000000001.Shop.Order`.
    pub fn new<Name: Into<String>>(
        kind: CompositeKind,
        type_id: impl Into<String>,
        fields: impl IntoIterator<Item = (Name, Value)>,
    ) -> Self {
        let (names, values) = fields
            .into_iter()
            .map(|(name, value)| (name.into(), value))
            .unzip();
        let shape = Arc::new(Shape {
            kind,
            type_id: type_id.into(),
            names,
        });
        Self { shape, values }
    }

    /// What its type was declared as.
    pub fn kind(&self) -> CompositeKind {
        self.shape.kind
    }

    /// The identifier of its type.
    pub fn type_id(&self) -> &str {
        &self.shape.type_id
    }

    /// Its fields, in the order of their declaration.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        let names = self.shape.names.iter().map(String::as_str);
        names.zip(&self.values)
    }

    /// The field of this name.
    pub fn field(&self, name: &str) -> Option<&Value> {
        let mut fields = self.fields();
        fields.find_map(|(field, value)| (field == name).then_some(value))
    }
}
