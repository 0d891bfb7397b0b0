//! The tokens of both editions.

use crate::Span;

/// What a token is. There is no `>>`: it may close two lists of type arguments, so the parser joins
/// adjacent `>`s itself, as it does the halves of `&+`.
///
/// The order matters: words come last, and among them the hard keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    End,
    /// Text that the lexer has already reported.
    Invalid,
    Integer,
    Fixed,
    String,
    /// `"text\(`
    TemplateHead,
    /// `)text\(`
    TemplateMiddle,
    /// `)text"`
    TemplateTail,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    Semicolon,
    Dot,
    At,
    Hash,
    Equal,
    Arrow,
    Move,
    ForceMove,
    Swap,
    Question,
    QuestionDot,
    QuestionQuestion,
    Bang,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Ampersand,
    Pipe,
    Caret,
    AndAnd,
    OrOr,
    EqualEqual,
    NotEqual,
    Less,
    LessEqual,
    ShiftLeft,
    Greater,
    GreaterEqual,
    AsQuestion,
    AsBang,

    Identifier,
    Account,
    All,
    Attach,
    From,
    Remove,
    To,
    View,

    /// A keyword that has no use yet.
    Reserved,
    Access,
    As,
    Attachment,
    Auth,
    Break,
    Case,
    Continue,
    Contract,
    Create,
    Default,
    Destroy,
    Else,
    Emit,
    Entitlement,
    Enum,
    Event,
    Execute,
    False,
    For,
    Fun,
    Guard,
    If,
    Import,
    In,
    Include,
    Init,
    Interface,
    Let,
    Mapping,
    Native,
    Nil,
    Post,
    Pre,
    Prepare,
    Priv,
    Pub,
    Resource,
    Return,
    SelfValue,
    Struct,
    Switch,
    Transaction,
    True,
    Var,
    While,
}

impl Kind {
    /// Whether this is an identifier or a keyword. Any word can name a member.
    pub(crate) fn is_word(self) -> bool {
        self >= Kind::Identifier
    }

    pub(crate) fn is_hard_keyword(self) -> bool {
        self >= Kind::Reserved
    }
}

/// What separates a token from the one before it. A comment counts as space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    None,
    Space,
    Newline,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) gap: Gap,
    /// On a `<`: a look ahead has shown that no call's type arguments start here.
    pub(crate) is_comparison: bool,
    pub(crate) span: Span,
}

impl Token {
    pub(crate) fn starts_line(self) -> bool {
        self.gap == Gap::Newline
    }

    /// Whether this is a `kind` that touches the token before it.
    pub(crate) fn is_adjacent(self, kind: Kind) -> bool {
        self.kind == kind && self.gap == Gap::None
    }
}
