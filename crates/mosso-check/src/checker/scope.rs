//! Nested scopes with constant-time lookup, and what a value's name can stand for.

use std::ops::Range;

use mosso_syntax::Span;
use mosso_types::{Selector, TypeId};
use rustc_hash::FxHashMap;

use crate::definition::TopLevelValue;
use crate::tree::LocalId;

/// The depth of names that come from earlier modules of a session. Anything may shadow them.
pub(super) const PRELUDE_DEPTH: u32 = 0;
/// The depth of a module's imports and top-level declarations.
pub(super) const MODULE_DEPTH: u32 = 1;

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Variable(Variable),
    TopLevel(TopLevelValue),
    /// A name whose declaration was refused.
    Invalid,
}

impl Binding {
    /// The name and labels of a declared function.
    pub fn selector(&self) -> Option<Selector> {
        match *self {
            Binding::Variable(variable) => variable.selector,
            Binding::TopLevel(TopLevelValue::Function { selector, .. }) => Some(selector),
            _ => None,
        }
    }
}

/// A name that belongs to a function.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// The index of the function among those being checked.
    pub frame: usize,
    pub source: Source,
    pub ty: TypeId,
    pub kind: VariableKind,
    /// Present for a local function.
    pub selector: Option<Selector>,
}

/// How the function that owns a variable gets at its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Local(LocalId),
    /// A reference to the local, made anew at each use.
    ReferenceTo(LocalId),
    /// A reference to the base of the attachment in the local.
    BaseOf(LocalId),
    /// The function itself.
    OwnClosure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum VariableKind {
    Mutable,
    Constant,
    Receiver,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a, T> {
    pub name: &'a str,
    pub item: T,
    pub span: Span,
    pub depth: u32,
    /// The position among all entries in scope.
    pub index: u32,
    /// The entry of the same name that this one shadows or overloads.
    previous: Option<u32>,
    name_number: u32,
}

pub(super) struct Scopes<'a, T> {
    /// Numbers each name that has been declared, so that leaving a scope need not look any up.
    numbers: FxHashMap<&'a str, u32>,
    /// By the number of a name.
    innermost: Vec<Option<u32>>,
    entries: Vec<Entry<'a, T>>,
    starts: Vec<u32>,
    /// Entries that lookups skip.
    pub hidden: Range<u32>,
}

impl<'a, T: Copy> Scopes<'a, T> {
    pub fn new() -> Self {
        Self {
            numbers: FxHashMap::default(),
            innermost: Vec::new(),
            entries: Vec::new(),
            starts: Vec::new(),
            hidden: 0..0,
        }
    }

    pub fn depth(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The index that the next entry will have.
    pub fn next_index(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn enter(&mut self) {
        self.starts.push(self.next_index());
    }

    pub fn leave(&mut self) {
        let start = self.starts.pop().expect("a scope was entered");
        for entry in self.entries.drain(start as usize..).rev() {
            self.innermost[entry.name_number as usize] = entry.previous;
        }
    }

    pub fn insert(&mut self, name: &'a str, span: Span, item: T) {
        let index = self.next_index();
        let name_number = *self.numbers.entry(name).or_insert_with(|| {
            self.innermost.push(None);
            self.innermost.len() as u32 - 1
        });
        let entry = Entry {
            name,
            item,
            span,
            depth: self.depth(),
            index,
            previous: self.innermost[name_number as usize].replace(index),
            name_number,
        };
        self.entries.push(entry);
    }

    pub fn find(&self, name: &str) -> Option<&Entry<'a, T>> {
        self.named(name).next()
    }

    /// The entries of this name, innermost first.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &Entry<'a, T>> + use<'_, 'a, T> {
        let entry = |index: u32| &self.entries[index as usize];
        let number = self.numbers.get(name);
        let first = number
            .and_then(|&it| self.innermost[it as usize])
            .map(entry);
        std::iter::successors(first, move |inner| inner.previous.map(entry))
            .filter(|entry| !self.hidden.contains(&entry.index))
    }

    /// All entries in scope, outermost first.
    pub fn entries(&self) -> &[Entry<'a, T>] {
        &self.entries
    }
}
