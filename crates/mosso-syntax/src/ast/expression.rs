//! Expressions and literals. Parentheses leave no node.

use num_bigint::{BigInt, Sign};

use super::{Function, Identifier, TypeAnnotation};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expression<'src> {
    pub kind: ExpressionKind<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExpressionKind<'src> {
    /// `()`
    Void,
    Nil,
    Bool(bool),
    /// A minus sign before a number literal is part of the literal.
    Integer(IntegerLiteral<'src>),
    Fixed(&'src FixedLiteral<'src>),
    /// With its escapes resolved.
    String(&'src str),
    /// A string with at least one `\(...)`. No text part is empty.
    Template(&'src [TemplatePart<'src>]),
    Array(&'src [Expression<'src>]),
    Dictionary(&'src [(Expression<'src>, Expression<'src>)]),
    /// `/domain/name`. The checker judges the domain.
    Path(&'src PathLiteral<'src>),
    /// Any name, `self`, `base`, `result` and `before` included.
    Identifier(&'src str),
    /// `base.name`, or `base?.name`.
    Member {
        base: &'src Expression<'src>,
        name: Identifier<'src>,
        is_optional: bool,
    },
    /// `base[index]`. An attachment's type is an index too.
    Index {
        base: &'src Expression<'src>,
        index: &'src Expression<'src>,
    },
    Invocation(&'src Invocation<'src>),
    /// `operand!`
    Force(&'src Expression<'src>),
    Unary {
        operator: UnaryOperator,
        operand: &'src Expression<'src>,
    },
    Binary {
        operator: BinaryOperator,
        left: &'src Expression<'src>,
        right: &'src Expression<'src>,
    },
    Conditional {
        test: &'src Expression<'src>,
        then: &'src Expression<'src>,
        otherwise: &'src Expression<'src>,
    },
    Cast {
        kind: CastKind,
        operand: &'src Expression<'src>,
        annotation: &'src TypeAnnotation<'src>,
    },
    /// `&operand`. In both editions, `&x as T` is a static [`Cast`](Self::Cast) of this, and the
    /// reference takes its type from the type expected of it. Classic always has that cast.
    Reference(&'src Expression<'src>),
    /// `create R(...)`. The callee is a name or a chain of members.
    Create(&'src Invocation<'src>),
    Destroy(&'src Expression<'src>),
    /// `attach A(...) to base`.
    Attach {
        attachment: &'src Invocation<'src>,
        base: &'src Expression<'src>,
    },
    /// Always has a body.
    Function(&'src Function<'src>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IntegerLiteral<'src> {
    pub value: IntegerValue<'src>,
    /// 2, 8, 10 or 16.
    pub radix: u8,
    /// How many digits are written, without prefix and underscores.
    pub digits: u32,
}

/// An integer that is `Small` whenever it fits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IntegerValue<'src> {
    Small(i64),
    Big {
        is_negative: bool,
        /// In base 2^32, least significant first.
        magnitude: &'src [u32],
    },
}

impl IntegerValue<'_> {
    pub fn to_bigint(self) -> BigInt {
        match self {
            IntegerValue::Small(value) => BigInt::from(value),
            IntegerValue::Big {
                is_negative,
                magnitude,
            } => {
                let sign = if is_negative { Sign::Minus } else { Sign::Plus };
                BigInt::from_slice(sign, magnitude)
            }
        }
    }
}

/// The number `mantissa / 10^scale`, where `scale` counts the digits written after the point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FixedLiteral<'src> {
    pub mantissa: IntegerValue<'src>,
    pub scale: u32,
    /// Whether a minus sign is written, which makes even `-0.0` a signed number.
    pub is_negative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TemplatePart<'src> {
    Text(&'src str),
    Value(Expression<'src>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathLiteral<'src> {
    pub domain: Identifier<'src>,
    pub name: Identifier<'src>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Invocation<'src> {
    pub callee: Expression<'src>,
    pub type_arguments: &'src [TypeAnnotation<'src>],
    pub arguments: &'src [Argument<'src>],
    /// From the callee to the closing parenthesis.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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
