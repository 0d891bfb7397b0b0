//! Expressions and the places that they read and write.

use mosso_syntax::Span;
use mosso_types::{Builtin, PathDomain, Selector, TypeId};
use num_bigint::BigInt;

use super::{Block, LocalId};
use crate::world::{FuncId, GlobalId};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(Constant),

    /// The value in a place, neither copied nor moved. Aborts if the place holds nothing.
    Read(Place),
    /// Moves the resource out of a local, a global, or a field of `self` in a destructor or
    /// transaction, and leaves nothing there. Aborts if the place holds nothing.
    Take(Place),
    /// Evaluates the operands of `place`, then `value`, stores it, and yields what the place held.
    /// Both resources count as moved.
    Replace {
        place: Place,
        value: Box<Expr>,
    },
    /// The transfer of a value that is not a resource: a deep copy, charged by its size.
    ///
    /// An `elided` copy is one that no program could observe. It is free, and an engine may skip
    /// it. A value whose type has nothing mutable needs no `Copy` node.
    Copy {
        value: Box<Expr>,
        elided: bool,
    },
    /// The transfer of a resource, which ends the validity of whatever watches it or a resource
    /// inside it.
    Move(Box<Expr>),
    /// The value as one of the node's type, a supertype: wrapped in optionals, with containers
    /// retyped and references narrowed as the edition has it. Containers are retyped in place, so
    /// the operand has just been transferred.
    Convert(Box<Expr>),
    /// The value as one of the node's type, a supertype, with optional wraps added and nothing
    /// else changed. For operands that are not transferred, such as the arms of `? :`.
    Widen(Box<Expr>),

    /// Both operands have the node's type, a concrete number type.
    Arithmetic {
        operator: Arithmetic,
        overflow: Overflow,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Checked negation. The type may be a number supertype.
    Negate(Box<Expr>),
    /// A call such as `UInt8(x)` or `Address(x)`. The operand's type may be a number supertype.
    ConvertNumber(Box<Expr>),
    /// Operands of an ordering have one type. Those of an equality may have different types.
    Compare {
        operator: Comparison,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// Both arms have the node's type.
    Conditional {
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },

    /// Declares `local` with what the optional `value` holds and yields `then`, or for `nil`
    /// yields `otherwise`. Both arms have the node's type. This is `??` and `?.`.
    IfSome {
        local: LocalId,
        value: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// What an optional holds. Aborts for `nil`.
    Force(Box<Expr>),
    /// A cast decided at run time. It does not change or copy its operand, except that it yields
    /// a retyped copy of a container which passes by its elements alone.
    Cast {
        kind: CastKind,
        value: Box<Expr>,
        target: TypeId,
    },

    /// A reference of the node's type to the value. If that type is optional, then `nil` yields
    /// `nil`, and an optional that holds a value yields a reference to that value.
    Reference(Box<Expr>),
    /// The target of a reference, not copied. Aborts if the reference is no longer valid.
    ///
    /// As the first argument of a call or as the container of a place, only its operand is
    /// evaluated in turn. The reference is followed after all other operands (for an assignment,
    /// the value too), since these may invalidate it.
    Dereference(Box<Expr>),

    /// A new array of the node's type.
    Array(Vec<Expr>),
    /// A new dictionary of the node's type. All keys and values are evaluated, then inserted in
    /// order. A repeated key replaces the earlier value, or aborts if that is a resource.
    Dictionary(Vec<(Expr, Expr)>),
    /// A function value of the node's type. `captures` supplies the function's captures.
    ///
    /// A method or built-in that is used as a value becomes a closure that calls it.
    Closure {
        function: FuncId,
        captures: Vec<LocalId>,
    },
    /// The running function as a value, with the captures that it was given. This is how a local
    /// function names itself without forming a cycle.
    CurrentClosure,

    /// The arguments have been transferred, and converted to the types of the parameters. A
    /// receiver comes first and is not transferred.
    Call {
        callee: Callee,
        arguments: Vec<Expr>,
    },
    /// Destroys a resource, or those in an optional, array or dictionary.
    Destroy(Box<Expr>),
    /// Emits an event. The arguments are its fields, in order.
    Emit {
        event: TypeId,
        arguments: Vec<Expr>,
    },
    /// Runs `statements`, which do not jump out, then yields `value`. Desugaring uses it to hold
    /// temporaries.
    Sequence {
        statements: Block,
        value: Box<Expr>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Void,
    Nil,
    Bool(bool),
    /// A number of the node's type, a concrete one. A fixed-point number is in its smallest units.
    Number(BigInt),
    Address(u64),
    String(Box<str>),
    Character(Box<str>),
    Path(PathDomain, Box<str>),
    /// `Type<T>()`.
    Type(TypeId),
    /// The case of the node's enum type that has this index.
    EnumCase(u32),
}

/// Something that holds a value. Containers are arrays, dictionaries and composites themselves,
/// never references to them. Indices are checked when the place is accessed, after all operands
/// have been evaluated.
#[derive(Clone, Debug)]
pub enum Place {
    Local(LocalId),
    Global(GlobalId),
    Field {
        object: Box<Expr>,
        field: Field,
    },
    /// The index may be of any integer type.
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// A place of optional type: it reads as `nil` for an absent key, and `nil` removes the key.
    Entry {
        dictionary: Box<Expr>,
        key: Box<Expr>,
    },
}

impl Place {
    /// The composite, array or dictionary that the place is a part of.
    #[inline]
    pub fn container(&self) -> Option<&Expr> {
        match self {
            Place::Local(_) | Place::Global(_) => None,
            Place::Field { object, .. } => Some(object),
            Place::Element { array, .. } => Some(array),
            Place::Entry { dictionary, .. } => Some(dictionary),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// The stored value in this slot of a composite whose type is the object's static type.
    Slot(u32),
    /// The field that the object's class has under this selector, reached through its getter and
    /// setter if it has them. For fields of interfaces, and for fields with accessors.
    Named(Selector),
}

#[derive(Clone, Debug)]
pub enum Callee {
    /// A function without captures, a method of a known composite, or an initializer. The node's
    /// type is its return type.
    Function(FuncId),
    /// The method that the first argument's class has under this selector. Its result is widened
    /// to the node's type.
    Method(Selector),
    /// A function value, evaluated before the arguments. Where its own type differs from its
    /// static type, arguments and result are converted.
    Value(Box<Expr>),
    Builtin {
        builtin: Builtin,
        type_argument: Option<TypeId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

/// What becomes of a sum, difference, product or quotient that does not fit its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overflow {
    Abort,
    /// For `&+`, `&-` and `&*`, and for all arithmetic on the `Word` types.
    Wrap,
    /// For `saturatingAdd` and its kin.
    Saturate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CastKind {
    /// `as?`: the value as the target type, wrapped once more, or `nil`.
    Optional,
    /// `as!`: the value as the target type, or an abort.
    Forced,
    /// Whether the cast would succeed. `if let x <- r as? @T` tests a `Read` of `r` and then
    /// forces a `Take` of it, so that `r` keeps the resource when the cast fails.
    Test,
}
