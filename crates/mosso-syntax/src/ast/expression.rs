//! Expressions and literals. Parentheses leave no node.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::{Function, Identifier, TypeAnnotation};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Expression<'src> {
    pub kind: ExpressionKind<'src>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpressionKind<'src> {
    /// `()`
    Void,
    Nil,
    Bool(bool),
    /// A minus sign before a number literal is part of the literal.
    Integer(IntegerLiteral),
    Fixed(Box<FixedLiteral>),
    /// With its escapes resolved.
    String(Cow<'src, str>),
    /// A string with at least one `\(...)`. No text part is empty.
    Template(Vec<TemplatePart<'src>>),
    Array(Vec<Expression<'src>>),
    Dictionary(Vec<(Expression<'src>, Expression<'src>)>),
    /// `/domain/name`. The checker judges the domain.
    Path(Box<PathLiteral<'src>>),
    /// Any name, `self`, `base`, `result` and `before` included.
    Identifier(&'src str),
    /// `base.name`, or `base?.name`.
    Member {
        base: Box<Expression<'src>>,
        name: Identifier<'src>,
        is_optional: bool,
    },
    /// `base[index]`. An attachment's type is an index too.
    Index {
        base: Box<Expression<'src>>,
        index: Box<Expression<'src>>,
    },
    Invocation(Box<Invocation<'src>>),
    /// `operand!`
    Force(Box<Expression<'src>>),
    Unary {
        operator: UnaryOperator,
        operand: Box<Expression<'src>>,
    },
    Binary {
        operator: BinaryOperator,
        left: Box<Expression<'src>>,
        right: Box<Expression<'src>>,
    },
    Conditional {
        test: Box<Expression<'src>>,
        then: Box<Expression<'src>>,
        otherwise: Box<Expression<'src>>,
    },
    Cast {
        kind: CastKind,
        operand: Box<Expression<'src>>,
        annotation: Box<TypeAnnotation<'src>>,
    },
    /// `&operand`. In both editions, `&x as T` is a static [`Cast`](Self::Cast) of this, and the
    /// reference takes its type from the type expected of it. Classic always has that cast.
    Reference(Box<Expression<'src>>),
    /// `create R(...)`. The callee is a name or a chain of members.
    Create(Box<Invocation<'src>>),
    Destroy(Box<Expression<'src>>),
    /// `attach A(...) to base`.
    Attach {
        attachment: Box<Invocation<'src>>,
        base: Box<Expression<'src>>,
    },
    /// Always has a body.
    Function(Box<Function<'src>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct IntegerLiteral {
    pub value: IntegerValue,
    /// 2, 8, 10 or 16.
    pub radix: u8,
    /// How many digits are written, without prefix and underscores.
    pub digits: u32,
}

/// An integer that is `Small` whenever it fits.
#[derive(Clone, Debug, PartialEq)]
pub enum IntegerValue {
    Small(i64),
    Big(Box<BigInt>),
}

impl IntegerLiteral {
    pub fn to_bigint(&self) -> BigInt {
        match &self.value {
            IntegerValue::Small(value) => BigInt::from(*value),
            IntegerValue::Big(value) => (**value).clone(),
        }
    }
}

/// The number `mantissa / 10^scale`, where `scale` counts the digits written after the point.
#[derive(Clone, Debug, PartialEq)]
pub struct FixedLiteral {
    pub mantissa: BigInt,
    pub scale: u32,
    /// Whether a minus sign is written, which makes even `-0.0` a signed number.
    pub is_negative: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TemplatePart<'src> {
    Text(Cow<'src, str>),
    Value(Expression<'src>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathLiteral<'src> {
    pub domain: Identifier<'src>,
    pub name: Identifier<'src>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Invocation<'src> {
    pub callee: Expression<'src>,
    pub type_arguments: Vec<TypeAnnotation<'src>>,
    pub arguments: Vec<Argument<'src>>,
    /// From the callee to the closing parenthesis.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Argument<'src> {
    pub label: Option<Identifier<'src>>,
    pub value: Expression<'src>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CastKind {
    /// `as`
    Static,
    /// `as?`
    Failable,
    /// `as!`
    Force,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Negate,
    Not,
    /// `<-`
    Move,
    /// `*`
    Dereference,
}

impl UnaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOperator::Negate => "-",
            UnaryOperator::Not => "!",
            UnaryOperator::Move => "<-",
            UnaryOperator::Dereference => "*",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Coalesce,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    WrappingAdd,
    WrappingSubtract,
    WrappingMultiply,
}

impl BinaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOperator::Or => "||",
            BinaryOperator::And => "&&",
            BinaryOperator::Equal => "==",
            BinaryOperator::NotEqual => "!=",
            BinaryOperator::Less => "<",
            BinaryOperator::LessEqual => "<=",
            BinaryOperator::Greater => ">",
            BinaryOperator::GreaterEqual => ">=",
            BinaryOperator::Coalesce => "??",
            BinaryOperator::BitOr => "|",
            BinaryOperator::BitXor => "^",
            BinaryOperator::BitAnd => "&",
            BinaryOperator::ShiftLeft => "<<",
            BinaryOperator::ShiftRight => ">>",
            BinaryOperator::Add => "+",
            BinaryOperator::Subtract => "-",
            BinaryOperator::Multiply => "*",
            BinaryOperator::Divide => "/",
            BinaryOperator::Remainder => "%",
            BinaryOperator::WrappingAdd => "&+",
            BinaryOperator::WrappingSubtract => "&-",
            BinaryOperator::WrappingMultiply => "&*",
        }
    }
}
