//! Declarations: at top level, as members, and inside functions.

use super::{
    Block, EntitlementSet, Expression, Identifier, Invocation, NominalType, Transfer,
    TypeAnnotation,
};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Declaration<'src> {
    Import(&'src ImportDeclaration<'src>),
    Pragma(&'src PragmaDeclaration<'src>),
    /// Never a member.
    Variable(&'src VariableDeclaration<'src>),
    Function(&'src FunctionDeclaration<'src>),
    /// A structure, resource, contract, enumeration or attachment, or an interface.
    Composite(&'src CompositeDeclaration<'src>),
    Event(&'src EventDeclaration<'src>),
    Entitlement(&'src EntitlementDeclaration<'src>),
    EntitlementMapping(&'src EntitlementMappingDeclaration<'src>),
    /// Never a member.
    Transaction(&'src TransactionDeclaration<'src>),
    /// Only a member.
    Field(&'src FieldDeclaration<'src>),
    /// Only a member: a function without `fun`. That is `init`, classic's `destroy`, or any other
    /// name, which the checker refuses. It has no return type.
    SpecialFunction(&'src FunctionDeclaration<'src>),
    /// Only a member.
    EnumCase(&'src EnumCaseDeclaration<'src>),
}

impl<'src> Declaration<'src> {
    pub fn span(&self) -> Span {
        match self {
            Declaration::Import(import) => import.span,
            Declaration::Pragma(pragma) => pragma.span,
            Declaration::Variable(variable) => variable.span,
            Declaration::Function(function) | Declaration::SpecialFunction(function) => {
                function.span
            }
            Declaration::Composite(composite) => composite.span,
            Declaration::Event(event) => event.span,
            Declaration::Entitlement(entitlement) => entitlement.span,
            Declaration::EntitlementMapping(mapping) => mapping.span,
            Declaration::Transaction(transaction) => transaction.span,
            Declaration::Field(field) => field.span,
            Declaration::EnumCase(case) => case.span,
        }
    }

    /// The declared name. Imports, pragmas and transactions have none.
    pub fn name(&self) -> Option<Identifier<'src>> {
        match self {
            Declaration::Import(_) | Declaration::Pragma(_) | Declaration::Transaction(_) => None,
            Declaration::Variable(variable) => Some(variable.name),
            Declaration::Function(function) | Declaration::SpecialFunction(function) => {
                Some(function.name)
            }
            Declaration::Composite(composite) => Some(composite.name),
            Declaration::Event(event) => Some(event.name),
            Declaration::Entitlement(entitlement) => Some(entitlement.name),
            Declaration::EntitlementMapping(mapping) => Some(mapping.name),
            Declaration::Field(field) => Some(field.name),
            Declaration::EnumCase(case) => Some(case.name),
        }
    }
}

/// An access modifier. If none is written, the span is empty, at the declaration's start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access<'src> {
    pub kind: AccessKind<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AccessKind<'src> {
    NotSpecified,
    /// `priv` or `access(self)`.
    Private,
    Contract,
    Account,
    /// `pub` or `access(all)`.
    All,
    /// `pub(set)`.
    AllSettable,
    /// `access(E, F)` or `access(E | F)`.
    Entitlements(EntitlementSet<'src>),
    /// `access(mapping M)`.
    Mapping(NominalType<'src>),
}

/// `import A, B as C from location`, or `import location`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImportDeclaration<'src> {
    /// Empty when everything at the location is imported.
    pub names: &'src [ImportedName<'src>],
    pub location: ImportLocation<'src>,
    pub location_span: Span,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImportedName<'src> {
    pub name: Identifier<'src>,
    pub alias: Option<Identifier<'src>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImportLocation<'src> {
    Address(u64),
    String(&'src str),
    /// `import Crypto`.
    Identifier(&'src str),
}

/// `#expression`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PragmaDeclaration<'src> {
    pub expression: Expression<'src>,
    pub span: Span,
}

/// `let name: Type <- value <- second`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VariableDeclaration<'src> {
    pub access: Access<'src>,
    pub is_constant: bool,
    pub name: Identifier<'src>,
    pub annotation: Option<TypeAnnotation<'src>>,
    pub transfer: Transfer,
    pub value: Expression<'src>,
    /// What takes the place of `value`.
    pub second: Option<(Transfer, &'src Expression<'src>)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FunctionDeclaration<'src> {
    pub access: Access<'src>,
    /// Implemented by the host. Only under [`ParseOptions::native`](crate::ParseOptions).
    pub is_native: bool,
    pub name: Identifier<'src>,
    pub function: Function<'src>,
    pub span: Span,
}

/// What function declarations and function expressions have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function<'src> {
    pub is_view: bool,
    pub parameters: &'src [Parameter<'src>],
    /// The parameter list with its parentheses.
    pub parameters_span: Span,
    pub return_type: Option<TypeAnnotation<'src>>,
    /// Only members and native functions may lack a body.
    pub body: Option<FunctionBody<'src>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter<'src> {
    /// The label as written before the name, `_` included.
    pub label: Option<Identifier<'src>>,
    pub name: Identifier<'src>,
    pub annotation: TypeAnnotation<'src>,
    /// Present in every parameter of a `ResourceDestroyed` event, and nowhere else.
    pub default: Option<&'src Expression<'src>>,
    pub span: Span,
}

impl<'src> Parameter<'src> {
    /// The label that a call must write, if any.
    pub fn effective_label(&self) -> Option<&'src str> {
        let label = self.label.unwrap_or(self.name).name;
        (label != "_").then_some(label)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FunctionBody<'src> {
    pub preconditions: &'src [Condition<'src>],
    pub postconditions: &'src [Condition<'src>],
    /// The statements after the conditions. Its span covers the whole body.
    pub block: Block<'src>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition<'src> {
    Test {
        test: Expression<'src>,
        message: Option<Expression<'src>>,
    },
    Emit {
        invocation: Invocation<'src>,
        span: Span,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompositeKind {
    Struct,
    Resource,
    Contract,
    Enum,
    Attachment,
}

impl CompositeKind {
    pub fn keyword(self) -> &'static str {
        match self {
            CompositeKind::Struct => "struct",
            CompositeKind::Resource => "resource",
            CompositeKind::Contract => "contract",
            CompositeKind::Enum => "enum",
            CompositeKind::Attachment => "attachment",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CompositeDeclaration<'src> {
    pub access: Access<'src>,
    pub kind: CompositeKind,
    /// `enum interface` parses too; the checker refuses it.
    pub is_interface: bool,
    pub name: Identifier<'src>,
    /// The type after an attachment's `for`.
    pub base: Option<NominalType<'src>>,
    /// The types after the colon. An enumeration's first one is its raw type.
    pub conformances: &'src [NominalType<'src>],
    pub members: &'src [Declaration<'src>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EventDeclaration<'src> {
    pub access: Access<'src>,
    pub name: Identifier<'src>,
    pub parameters: &'src [Parameter<'src>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldKind {
    Let,
    Var,
    Synthetic,
    /// Neither `let` nor `var`, as in a requirement that either satisfies.
    NotSpecified,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FieldDeclaration<'src> {
    pub access: Access<'src>,
    pub kind: FieldKind,
    pub name: Identifier<'src>,
    pub annotation: TypeAnnotation<'src>,
    pub getter: Option<&'src Accessor<'src>>,
    pub setter: Option<&'src Accessor<'src>>,
    pub span: Span,
}

/// `get { ... }` or `set(value) { ... }`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accessor<'src> {
    /// A setter's name for the new value. Only a setter without a body may lack it.
    pub parameter: Option<Identifier<'src>>,
    /// A requirement may have none: `{ get set }`.
    pub body: Option<FunctionBody<'src>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnumCaseDeclaration<'src> {
    pub access: Access<'src>,
    pub name: Identifier<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntitlementDeclaration<'src> {
    pub access: Access<'src>,
    pub name: Identifier<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntitlementMappingDeclaration<'src> {
    pub access: Access<'src>,
    pub name: Identifier<'src>,
    pub elements: &'src [MappingElement<'src>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MappingElement<'src> {
    /// `input -> output`.
    Relation {
        input: NominalType<'src>,
        output: NominalType<'src>,
    },
    /// `include Mapping`.
    Include(NominalType<'src>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransactionDeclaration<'src> {
    pub parameters: &'src [Parameter<'src>],
    pub fields: &'src [FieldDeclaration<'src>],
    /// Its body may be missing, which the checker refuses.
    pub prepare: Option<FunctionDeclaration<'src>>,
    pub preconditions: &'src [Condition<'src>],
    pub execute: Option<Block<'src>>,
    pub postconditions: &'src [Condition<'src>],
    pub span: Span,
}
