//! The checker proper, which turns a syntax tree into the typed tree.
//!
//! Declarations are gathered in passes: imports, the names of types, their conformances, their
//! members, and top-level functions. Then every body is checked, in source order. Each expression
//! is visited once, with the type that its context expects, and is desugared as it is checked.
//! An expression that is refused has [`TypeId::ERROR`], about which nothing more is reported.

mod annotations;
mod build;
mod conditions;
mod declarations;
mod expressions;
mod function;
mod migration;
mod names;

mod report;
mod rules;
mod scope;
mod statements;
mod transfer;

use std::sync::Mutex;

use mosso_syntax::ast::StatementKind;
use mosso_syntax::{Diagnostic, Edition, Span};
use mosso_types::{Authorization, Location, NominalId, TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use self::declarations::Item;
use self::function::Frame;
use self::rules::Rules;
use self::scope::{Binding, Scopes};
use crate::entry::{Checked, Input, Options};
use crate::flow::{self, Unit};
use crate::preparation::Unprepared;
use crate::world::{Class, FuncId, Global, GlobalId, Module, ModuleId, Transaction, World};

pub(crate) struct Checker<'a> {
    world: &'a World,
    types: &'a Types,
    edition: Edition,
    rules: Rules,
    options: Options,
    location: &'a Location,
    module: ModuleId,

    diagnostics: Vec<Diagnostic>,
    error_count: usize,

    values: Scopes<'a, Binding>,
    type_names: Scopes<'a, TypeId>,
    /// The top-level names that other modules may not import.
    private_names: FxHashSet<&'a str>,
    /// The types that the module declares, containers before their contents.
    items: Vec<Item<'a>>,
    item_indices: FxHashMap<NominalId, usize>,
    /// The declarations around the code being checked, outermost first.
    containers: Vec<NominalId>,
    /// The functions around the code being checked. The first holds the top-level statements.
    frames: Vec<Frame>,
    /// The intersection types written so far, whose members are compared once all are known.
    intersections: FxHashMap<TypeId, Span>,
    /// The last field that was read and that the code being checked may not assign.
    last_foreign_field: Option<Span>,
    /// The fully entitled reference to each type that has needed one.
    owner_references: FxHashMap<TypeId, TypeId>,
    /// What each mapping has made of each authorization so far.
    images: FxHashMap<(NominalId, Authorization), Option<Authorization>>,
    /// How many optional bindings enclose the code in the tree, though not in the source.
    open_bindings: usize,

    units: Vec<Unit>,
    globals: Vec<(GlobalId, Global)>,
    classes: Vec<Class>,
    entry_points: Vec<(Box<str>, FuncId)>,
    function_values: Vec<(TypeId, FuncId)>,
    transaction: Option<Transaction>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(world: &'a World, input: &'a Input<'a>) -> Self {
        Self {
            world,
            types: &world.types,
            edition: world.edition(),
            rules: Rules(world.edition()),
            options: input.options,
            location: &input.location,
            module: world.reserve_module(),
            diagnostics: Vec::new(),
            error_count: 0,
            values: Scopes::new(),
            type_names: Scopes::new(),
            private_names: FxHashSet::default(),
            items: Vec::new(),
            item_indices: FxHashMap::default(),
            containers: Vec::new(),
            frames: Vec::new(),
            intersections: FxHashMap::default(),
            last_foreign_field: None,
            owner_references: FxHashMap::default(),
            images: FxHashMap::default(),
            open_bindings: 0,
            units: Vec::new(),
            globals: Vec::new(),
            classes: Vec::new(),
            entry_points: Vec::new(),
            function_values: Vec::new(),
            transaction: None,
        }
    }

    pub(crate) fn run(mut self, input: &'a Input<'a>) -> Checked {
        let imported = self.declare_imports(input);
        let initializer = self.check_program(input.program);
        if self.error_count == 0 {
            let found = flow::check(self.world, input, &self.units, &mut self.classes);
            found.into_iter().for_each(|found| self.report(found));
        }
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        diagnostics.dedup();
        if self.error_count > 0 {
            return Checked {
                module: None,
                diagnostics,
            };
        }

        let mut imports: Vec<ModuleId> = input.imports.iter().map(|i| i.module).collect();
        let mut seen = FxHashSet::default();
        imports.retain(|&module| seen.insert(module));
        self.function_values.sort_unstable();
        self.function_values.dedup();
        let module = Module {
            location: input.location.clone(),
            source: input.source.clone(),
            imports,
            exports: self.exports(imported),
            types: self.top_level_types(),
            composites: self.composite_types(),
            functions: self.units.iter().map(|unit| unit.id).collect(),
            entry_points: std::mem::take(&mut self.entry_points),
            function_values: std::mem::take(&mut self.function_values),
            initializer,
            transaction: self.transaction,
            unprepared: Mutex::new(Some(Unprepared {
                units: self.units,
                classes: self.classes,
                shows_value: initializer.filter(|_| shows_last_value(input)),
            })),
        };
        for (id, global) in self.globals {
            self.world.define_global(id, global);
        }
        self.world.define_module(self.module, module);

        Checked {
            module: Some(self.module),
            diagnostics,
        }
    }

    /// Whether a value of type `found` may stand where `expected` is wanted.
    #[inline]
    fn fits(&self, found: TypeId, expected: TypeId) -> bool {
        found == expected
            || self.types.is_subtype(found, expected)
            || self.types.contains_error(found)
            || self.types.contains_error(expected)
    }

    /// Whether two types are equal, or one of them is already known to be wrong.
    fn is_same(&self, left: TypeId, right: TypeId) -> bool {
        left == right || self.types.contains_error(left) || self.types.contains_error(right)
    }
}

/// Whether the program is an entry at a prompt that ends in an expression.
fn shows_last_value(input: &Input<'_>) -> bool {
    let last = input
        .program
        .statements
        .last()
        .map(|statement| &statement.kind);
    input.location == Location::Repl && matches!(last, Some(StatementKind::Expression(_)))
}
