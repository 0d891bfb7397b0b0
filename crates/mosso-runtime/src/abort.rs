//! Run-time errors. Messages keep the wording of Flow's, since users' tests match on it.

use std::any::Any;
use std::fmt;

use mosso_check::FuncId;
use mosso_check::tree::ConditionKind;
use mosso_syntax::Span;

use crate::value::OutOfMemory;

/// Why an execution stopped. One word wide, so that results stay small.
pub struct Abort(Box<Details>);

struct Details {
    code: &'static str,
    message: String,
    trace: Vec<Frame>,
    cause: Option<Box<dyn Any + Send>>,
}

/// Where one activation was when the execution aborted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub function: FuncId,
    pub span: Span,
}

impl Abort {
    /// `code` is a stable kebab-case name, listed in the docs.
    #[cold]
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            code,
            message: message.into(),
            trace: Vec::new(),
            cause: None,
        }))
    }

    /// A broken invariant of the engine, which is never the program's fault.
    #[cold]
    pub fn internal(what: impl fmt::Display) -> Self {
        Self::new("internal", format!("internal error: {what}"))
    }

    /// A failed pre- or postcondition.
    #[cold]
    pub fn condition(kind: ConditionKind, message: Option<&str>) -> Self {
        match kind {
            ConditionKind::Pre => Self::failed("precondition", "pre-condition", message),
            ConditionKind::Post => Self::failed("postcondition", "post-condition", message),
        }
    }

    #[cold]
    pub fn assertion(message: Option<&str>) -> Self {
        Self::failed("assertion", "assertion", message)
    }

    #[cold]
    pub fn panic(message: &str) -> Self {
        Self::new("panic", format!("panic: {message}"))
    }

    fn failed(code: &'static str, what: &str, message: Option<&str>) -> Self {
        match message {
            None | Some("") => Self::new(code, format!("{what} failed")),
            Some(message) => Self::new(code, format!("{what} failed: {message}")),
        }
    }

    /// Adds the activation that the abort is leaving.
    #[cold]
    #[must_use]
    pub fn at(mut self, function: FuncId, span: Span) -> Self {
        self.0.trace.push(Frame { function, span });
        self
    }

    /// Attaches what the host wants back, such as the diagnostics of a contract that was refused.
    #[must_use]
    pub fn with_cause(mut self, cause: impl Any + Send) -> Self {
        self.0.cause = Some(Box::new(cause));
        self
    }

    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// May hold a program's own text, control characters and all.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The innermost activation comes first.
    pub fn trace(&self) -> &[Frame] {
        &self.0.trace
    }

    pub fn cause<T: Any>(&self) -> Option<&T> {
        self.0.cause.as_ref()?.downcast_ref()
    }
}

impl fmt::Debug for Abort {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.code(), self.message())
    }
}

impl fmt::Display for Abort {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.message())
    }
}

impl std::error::Error for Abort {}

macro_rules! faults {
    ($($name:ident $code:literal $message:literal;)*) => {
        /// An abort whose message is always the same.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Fault { $($name),* }

        impl Fault {
            /// Every fault, indexed by its discriminant.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            pub const fn code(self) -> &'static str {
                match self { $(Self::$name => $code),* }
            }

            pub const fn message(self) -> &'static str {
                match self { $(Self::$name => $message),* }
            }
        }
    };
}

faults! {
    Overflow "overflow" "overflow";
    Underflow "underflow" "underflow";
    DivisionByZero "division-by-zero" "division by zero";
    NegativeShift "negative-shift" "negative shift";
    ForceNil "force-nil" "unexpectedly found nil while forcing an Optional value";
    Uninitialized "uninitialized"
        "value is used before it has been initialized, or after it has been moved";
    ResourceLoss "resource-loss"
        "resource loss: attempting to assign to non-nil resource-typed value";
    RecursiveTransfer "recursive-transfer" "recursive transfer of value: a resource cannot hold itself";
    DestroyedResource "destroyed-resource" "resource was destroyed and cannot be used anymore";
    MovedResource "moved-resource" "resource is invalidated and cannot be used anymore";
    InvalidatedReference "invalid-reference"
        "referenced resource has been moved or destroyed after taking the reference";
    ReferenceToNil "reference-to-nil" "dereference failed: cannot create a reference to nil";
    NestedReference "nested-reference" "cannot create a nested reference";
    DuplicateKey "duplicate-key" "duplicate key in resource dictionary";
    MutatedDuringIteration "mutated-during-iteration"
        "resource container modified during iteration";
    ComputationLimit "computation-limit" "computation exceeds limit";
    MemoryLimit "memory-limit" "memory exceeds limit";
    CallDepth "call-depth" "call stack limit exceeded";
    StackLimit "stack-limit" "native stack limit exceeded";
    NumberLimit "number-limit" "number exceeds the size limit";
    ValueDepth "value-depth" "value is nested too deeply";
    TypeLimit "type-limit" "type is nested too deeply or is too large";
}

impl From<Fault> for Abort {
    #[cold]
    fn from(fault: Fault) -> Self {
        Self::new(fault.code(), fault.message())
    }
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::MemoryLimit
    }
}

impl From<OutOfMemory> for Abort {
    #[cold]
    fn from(_: OutOfMemory) -> Self {
        Fault::MemoryLimit.into()
    }
}
