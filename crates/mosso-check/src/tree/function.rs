//! Functions and their variables.

use mosso_syntax::Span;
use mosso_types::TypeId;

use super::Block;
use crate::world::{FuncId, ModuleId};

/// A function, method, initializer, accessor, destructor, closure or phase of a program.
///
/// Its inputs are the captures, then a [`ReceiverKind::Passed`] or [`ReceiverKind::Watched`]
/// receiver, then the parameters. A call proceeds so:
///
/// 1. The call depth is counted and checked, then `weight` is charged.
/// 2. The receiver is created or watched, as its kind says.
/// 3. For each of `inherited` in order, its weight is charged and its entry conditions run. Then
///    the function's own entry conditions run.
/// 4. The body runs.
/// 5. The function's own exit conditions run, then those of `inherited` in reverse order.
///
/// An abort in the first two steps is reported at `span`.
#[derive(Clone, Debug)]
pub struct Function {
    /// As a call stack shows it, such as `Token.Vault.withdraw`.
    pub name: String,
    /// The module whose source the spans refer to.
    pub module: ModuleId,
    /// The function's name in the source.
    pub span: Span,
    /// The function's type as a value, which leaves out captures and receiver.
    pub ty: TypeId,
    /// The composite's type, for a function that creates its receiver.
    pub return_type: TypeId,
    pub locals: Vec<Local>,
    pub captures: Vec<LocalId>,
    pub receiver: Option<Receiver>,
    pub parameters: Vec<LocalId>,
    pub conditions: Conditions,
    /// Bodiless functions that hold the conditions of the requirements which this one meets.
    ///
    /// Each has locals of its own, and shares the receiver, the arguments and the result without
    /// a copy. It does not count towards the call depth and does not watch the receiver. In a
    /// call stack it has a frame, followed by one for this function at `span`.
    pub inherited: Vec<FuncId>,
    pub body: Block,
    /// The computation charged on entry.
    pub weight: u32,
}

impl Function {
    #[inline]
    pub fn local(&self, id: LocalId) -> &Local {
        &self.locals[id.index()]
    }

    /// The locals that a call binds, in the order of its arguments.
    #[inline]
    pub fn inputs(&self) -> impl Iterator<Item = LocalId> {
        let passed_receiver = self
            .receiver
            .filter(|receiver| receiver.kind != ReceiverKind::Created)
            .map(|receiver| receiver.local);
        let captures = self.captures.iter().copied();
        captures
            .chain(passed_receiver)
            .chain(self.parameters.iter().copied())
    }
}

/// An index into [`Function::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub u32);

impl LocalId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable, constant, parameter, capture or temporary. Each has exactly one declaration.
#[derive(Clone, Debug)]
pub struct Local {
    /// Where the name is declared; empty for a temporary that desugaring made.
    pub span: Span,
    pub ty: TypeId,
    /// The local is a `var` that a closure captures. Its value lives in a cell that each run of
    /// the declaration makes anew, and closures capture that cell. Other locals are captured by
    /// sharing their value, without a copy. Receivers and parameters are never in a cell.
    pub in_cell: bool,
    /// The local names a value that something else owns (`self`, a capture, the operand of `?.`,
    /// a lent parameter), so it can neither be lost nor give up its value at its last use.
    pub is_borrowed: bool,
}

impl Local {
    pub fn is_temporary(&self) -> bool {
        self.span.range().is_empty()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Receiver {
    pub local: LocalId,
    pub kind: ReceiverKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReceiverKind {
    /// An input like any other: that of a structure, contract or transaction, or of a destructor.
    Passed,
    /// The input of a resource's method. The call aborts if the resource is already destroyed,
    /// and so does each read of the local once the resource has been moved or destroyed.
    Watched,
    /// The function is an initializer. It starts with a new instance of the local's type whose
    /// fields are all uninitialized, and returns that instance whatever its body returns.
    Created,
}

#[derive(Clone, Debug, Default)]
pub struct Conditions {
    /// The snapshots for `before`, then the preconditions.
    pub entry: Block,
    /// The postconditions.
    pub exit: Block,
    /// A borrowed local that holds the returned value during `exit`, wrapped in as many
    /// optionals as its own type needs.
    pub result: Option<LocalId>,
}
