//! The tokens of both editions.

use logos::Logos;

use crate::Span;

/// What a token is. There is no `>>`: it may close two lists of type arguments, so the parser joins
/// adjacent `>`s itself, as it does the halves of `&+`.
///
/// The order matters: words come last, and among them the hard keywords.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    End,
    /// Text that the lexer has already reported.
    Invalid,
    /// Matches the first digit; the lexer takes the rest.
    #[regex("[0-9]")]
    Integer,
    Fixed,
    /// Matches the opening quote; the lexer takes the rest.
    #[token("\"")]
    String,
    /// `"text\(`
    TemplateHead,
    /// `)text\(`
    TemplateMiddle,
    /// `)text"`
    TemplateTail,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("@")]
    At,
    #[token("#")]
    Hash,
    #[token("=")]
    Equal,
    #[token("->")]
    Arrow,
    #[token("<-")]
    Move,
    #[token("<-!")]
    ForceMove,
    #[token("<->")]
    Swap,
    #[token("?")]
    Question,
    #[token("?.")]
    QuestionDot,
    #[token("??")]
    QuestionQuestion,
    #[token("!")]
    Bang,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("&")]
    Ampersand,
    #[token("|")]
    Pipe,
    #[token("^")]
    Caret,
    #[token("&&")]
    AndAnd,
    #[token("||")]
    OrOr,
    #[token("==")]
    EqualEqual,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token("<<")]
    ShiftLeft,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("as?")]
    AsQuestion,
    #[token("as!")]
    AsBang,

    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Identifier,
    #[token("account")]
    Account,
    #[token("all")]
    All,
    #[token("attach")]
    Attach,
    #[token("from")]
    From,
    #[token("remove")]
    Remove,
    #[token("to")]
    To,
    #[token("view")]
    View,

    /// A keyword that has no use yet.
    #[token("catch")]
    #[token("const")]
    #[token("export")]
    #[token("final")]
    #[token("finally")]
    #[token("goto")]
    #[token("internal")]
    #[token("is")]
    #[token("repeat")]
    #[token("require")]
    #[token("requires")]
    #[token("static")]
    #[token("throw")]
    #[token("throws")]
    #[token("try")]
    #[token("typealias")]
    #[token("where")]
    Reserved,
    #[token("access")]
    Access,
    #[token("as")]
    As,
    #[token("attachment")]
    Attachment,
    #[token("auth")]
    Auth,
    #[token("break")]
    Break,
    #[token("case")]
    Case,
    #[token("continue")]
    Continue,
    #[token("contract")]
    Contract,
    #[token("create")]
    Create,
    #[token("default")]
    Default,
    #[token("destroy")]
    Destroy,
    #[token("else")]
    Else,
    #[token("emit")]
    Emit,
    #[token("entitlement")]
    Entitlement,
    #[token("enum")]
    Enum,
    #[token("event")]
    Event,
    #[token("execute")]
    Execute,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("fun")]
    Fun,
    #[token("guard")]
    Guard,
    #[token("if")]
    If,
    #[token("import")]
    Import,
    #[token("in")]
    In,
    #[token("include")]
    Include,
    #[token("init")]
    Init,
    #[token("interface")]
    Interface,
    #[token("let")]
    Let,
    #[token("mapping")]
    Mapping,
    #[token("native")]
    Native,
    #[token("nil")]
    Nil,
    #[token("post")]
    Post,
    #[token("pre")]
    Pre,
    #[token("prepare")]
    Prepare,
    #[token("priv")]
    Priv,
    #[token("pub")]
    Pub,
    #[token("resource")]
    Resource,
    #[token("return")]
    Return,
    #[token("self")]
    SelfValue,
    #[token("struct")]
    Struct,
    #[token("switch")]
    Switch,
    #[token("transaction")]
    Transaction,
    #[token("true")]
    True,
    #[token("var")]
    Var,
    #[token("while")]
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
