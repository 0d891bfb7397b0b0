//! A program's declarations, gathered in passes and then checked in source order.

mod access;
mod class;
mod composite;
mod conformance;
mod events;
mod hierarchy;
mod imports;
mod members;
mod nominals;
mod pragma;
mod transaction;

use mosso_syntax::Diagnostic;
use mosso_syntax::Span;
use mosso_syntax::ast::{
    self, CompositeDeclaration, Declaration, EntitlementMappingDeclaration, EventDeclaration,
    FunctionDeclaration, Identifier, Program, VariableDeclaration,
};
use mosso_types::{Access, CompositeKind, Nominal, NominalId, NominalKind, Purity, TypeId};

use self::access::Declared;
use super::Checker;
use super::build::assign;
use super::names::Shadowing;
use super::scope::Binding;
use crate::definition::TopLevelValue;
use crate::entry::ProgramKind;
use crate::flow::Role;
use crate::tree::{Block, Expr, ExprKind, Place, Stmt, StmtKind};
use crate::world::{FuncId, Global, GlobalId, GlobalKind};

/// A type that the module declares.
pub(super) struct Item<'a> {
    nominal: &'a Nominal,
    name: Identifier<'a>,
    syntax: Syntax<'a>,
    /// The interfaces that it conforms to or the mappings that it includes, and where it says so.
    links: Vec<(NominalId, Span)>,
    /// The pairs of input and output that a mapping lists itself.
    relations: Vec<(NominalId, NominalId)>,
}

#[derive(Clone, Copy)]
enum Syntax<'a> {
    Composite(&'a CompositeDeclaration<'a>),
    Event(&'a EventDeclaration<'a>),
    Entitlement,
    Mapping(&'a EntitlementMappingDeclaration<'a>),
    Transaction,
}

impl<'a> Checker<'a> {
    /// Checks all but the imports, and yields the module's initializer if it needs one.
    pub(super) fn check_program(&mut self, program: &'a Program<'a>) -> Option<FuncId> {
        let ty = self.types.function(Purity::Impure, &[], TypeId::VOID);
        self.push_frame("top level".to_owned(), Span::default(), ty, Role::TopLevel);
        let mut nominals = self.declare_types(program.declarations().collect(), None);
        self.resolve_hierarchy(&nominals);
        self.declare_all_members(&nominals);
        for &id in &nominals {
            self.declare_type_value(id, Shadowing::Forbidden);
        }
        let functions = program
            .declarations()
            .filter_map(|declaration| match declaration {
                Declaration::Function(function) => Some(self.declare_function(function)),
                _ => None,
            });
        let mut functions = functions.collect::<Vec<_>>().into_iter();
        nominals.sort_by_key(|&id| self.item(id).name.span);
        let mut nominals = nominals.into_iter();

        for &span in program.missing_commas {
            let message = "missing comma before this parameter";
            self.report_unenforced(Diagnostic::error("syntax-missing-comma", span, message));
        }

        let mut body = Vec::new();
        for statement in program.statements {
            let Some(declaration) = statement.as_declaration() else {
                if !self.options.lenient {
                    let message = "only declarations may stand at top level";
                    let help = "put the statement in a function";
                    self.error_with_help(
                        "syntax-top-level-statement",
                        statement.span,
                        message,
                        help,
                    );
                }
                self.statement(statement, &mut body);
                continue;
            };
            self.check_top_level_kind(declaration);
            match declaration {
                Declaration::Import(_) => {}
                Declaration::Pragma(pragma) => self.check_pragma(&pragma.expression),
                Declaration::Variable(variable) => self.global_variable(variable, &mut body),
                Declaration::Transaction(transaction) => self.check_transaction(transaction),
                Declaration::Function(function) => {
                    let (id, ty) = functions.next().expect("each function was declared");
                    let name = function.name;
                    self.begin_function(name.name.to_owned(), name.span, ty, Role::Function);
                    self.declared_function(function, ty);
                    self.finish_function(id);
                }
                _ => nominals
                    .next()
                    .into_iter()
                    .for_each(|id| self.check_item(id)),
            }
        }
        self.check_intersection_members();
        let mut frame = self.frames.pop().expect("pushed above");
        frame.function.span = body.first()?.span;
        // A function that an earlier initializer calls may read a global that is declared later.
        body.sort_by_key(|statement| !self.declares_literal(statement));
        frame.function.body = body;
        let id = self.world.reserve_function();
        self.add_function(id, frame.function, frame.role);
        Some(id)
    }

    /// Whether the statement initializes a global, with a value that could be made at any time.
    fn declares_literal(&self, statement: &Stmt) -> bool {
        let StmtKind::Assign { place, value } = &statement.kind else {
            return false;
        };
        let Place::Global(id) = **place else {
            return false;
        };
        let declared = self.globals.binary_search_by_key(&id, |(id, _)| *id);
        declared.is_ok_and(|index| statement.span.contains(self.globals[index].1.span))
            && !self.types.is_resource(value.ty)
            && is_literal(value)
    }

    fn check_top_level_kind(&mut self, declaration: &Declaration<'a>) {
        let message = match (self.options.kind, declaration) {
            (_, Declaration::Event(_))
                if self.rules.events_need_a_contract() && !self.options.lenient =>
            {
                "an event must be declared inside a contract"
            }
            (ProgramKind::Script, _)
            | (_, Declaration::Import(_) | Declaration::Pragma(_))
            | (ProgramKind::Transaction, Declaration::Function(_)) => return,
            (ProgramKind::Transaction, Declaration::Transaction(_)) => match self.transaction {
                Some(_) => "a program can have only one transaction",
                None => return,
            },
            (ProgramKind::Transaction, _) => "only functions may be declared beside a transaction",
            (ProgramKind::Contract, Declaration::Composite(composite))
                if composite.kind == ast::CompositeKind::Contract =>
            {
                return;
            }
            (ProgramKind::Contract, _) => {
                "only contracts and contract interfaces can be deployed; move this into one"
            }
        };
        let span = declaration
            .name()
            .map_or(declaration.span(), |name| name.span);
        self.error("misplaced-declaration", span, message);
    }

    fn declare_function(&mut self, declaration: &FunctionDeclaration<'a>) -> (FuncId, TypeId) {
        let name = declaration.name;
        self.top_level_access(&declaration.access, name, Declared::Function);
        let ty = self.function_type(&declaration.function);
        let selector = self.selector_for(name.name, declaration.function.parameters);
        let id = self.world.reserve_function();
        let function = TopLevelValue::Function { id, ty, selector };
        self.declare_value(name, Binding::TopLevel(function), Shadowing::Forbidden);
        self.entry_points.push((name.name.into(), id));
        (id, ty)
    }

    fn global_variable(&mut self, declaration: &VariableDeclaration<'a>, out: &mut Block) {
        let (name, is_constant) = (declaration.name, declaration.is_constant);
        let declared = if is_constant {
            Declared::Constant
        } else {
            Declared::Variable
        };
        self.top_level_access(&declaration.access, name, declared);
        if self.declare_alias(declaration) {
            return;
        }
        let (value, ty) = self.initial_value(declaration);
        let is_known = is_constant && value.ty == ty;
        let number = is_known.then(|| value.number(&|place| self.constant_number(place)));
        let id = self.add_global(name, ty, GlobalKind::Variable, number.flatten());
        let variable = TopLevelValue::Variable {
            id,
            ty,
            is_constant,
        };
        self.declare_value(name, Binding::TopLevel(variable), Shadowing::Allowed);
        out.push(assign(Place::Global(id), value, declaration.span));
    }

    fn constant_number(&self, place: &Place) -> Option<i128> {
        let Place::Global(id) = place else {
            return None;
        };
        let index = self.globals.binary_search_by_key(id, |(id, _)| *id).ok()?;
        self.globals[index].1.number
    }

    fn top_level_access(
        &mut self,
        written: &ast::Access<'a>,
        name: Identifier<'a>,
        declared: Declared,
    ) {
        let access = self.declared_access(written, name, declared, None);
        if !matches!(access, Access::Public | Access::PublicSettable) {
            self.private_names.insert(name.name);
        }
    }

    fn add_global(
        &mut self,
        name: Identifier<'a>,
        ty: TypeId,
        kind: GlobalKind,
        number: Option<i128>,
    ) -> GlobalId {
        let id = self.world.reserve_global();
        let global = Global {
            name: name.name.into(),
            module: self.module,
            span: name.span,
            ty,
            kind,
            number,
        };
        self.globals.push((id, global));
        id
    }

    /// Declares the value that a composite's name stands for: its constructor, or a contract.
    fn declare_type_value(&mut self, id: NominalId, shadowing: Shadowing) {
        let (nominal, name) = (self.item(id).nominal, self.item(id).name);
        let instance = self.world.definition(id).and_then(|it| it.instance);
        let value = match (nominal.kind, instance) {
            (_, Some(id)) => TopLevelValue::Contract {
                id,
                ty: nominal.ty,
                is_imported: false,
            },
            (NominalKind::Composite(_), None) => TopLevelValue::Constructor(id),
            _ => return,
        };
        self.declare_value(name, Binding::TopLevel(value), shadowing);
    }

    fn item(&self, id: NominalId) -> &Item<'a> {
        &self.items[self.item_indices[&id]]
    }

    fn item_mut(&mut self, id: NominalId) -> &mut Item<'a> {
        &mut self.items[self.item_indices[&id]]
    }

    /// Runs `inside` with the types that are nested in `nominal` in scope.
    fn with_nested_types(&mut self, nominal: &'a Nominal, inside: impl FnOnce(&mut Self)) {
        self.type_names.enter();
        for &id in nominal.nested() {
            let (name, ty) = (self.item(id).name, self.item(id).nominal.ty);
            self.type_names.insert(name.name, name.span, ty);
        }
        inside(self);
        self.type_names.leave();
    }

    pub(super) fn is_transaction(&self, nominal: &Nominal) -> bool {
        nominal.name() == transaction::TYPE_NAME
    }

    /// The composite types that the module declares, at any depth.
    pub(super) fn composite_types(&self) -> Vec<TypeId> {
        let nominals = self.items.iter().map(|item| item.nominal);
        let composites = nominals.filter(|it| matches!(it.kind, NominalKind::Composite(_)));
        composites
            .filter(|it| !self.is_transaction(it))
            .map(|it| it.ty)
            .collect()
    }

    pub(super) fn top_level_types(&self) -> Vec<NominalId> {
        let nominals = self.items.iter().map(|item| item.nominal);
        let top_level = nominals.filter(|it| it.container.is_none() && !self.is_transaction(it));
        top_level.map(|nominal| nominal.id).collect()
    }
}

fn is_literal(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Constant(_) => true,
        ExprKind::Copy { value, .. } | ExprKind::Convert(value) => is_literal(value),
        ExprKind::Array(elements) => elements.iter().all(is_literal),
        ExprKind::Dictionary(entries) => entries
            .iter()
            .all(|(key, value)| is_literal(key) && is_literal(value)),
        _ => false,
    }
}

/// Whether a declaration only states requirements, as an interface does.
fn is_abstract(nominal: &Nominal) -> bool {
    nominal.is_interface() || nominal.is_requirement()
}

/// A declaration's kind as a program spells it, such as `resource interface`.
fn describe_kind(nominal: &Nominal) -> String {
    match nominal.kind {
        NominalKind::Composite(kind) | NominalKind::Requirement(kind) => kind.keyword().to_owned(),
        NominalKind::Interface(kind) => format!("{} interface", kind.keyword()),
        NominalKind::Entitlement => "entitlement".to_owned(),
        NominalKind::EntitlementMapping => "entitlement mapping".to_owned(),
    }
}

fn is_kind(nominal: &Nominal, kind: CompositeKind) -> bool {
    nominal.composite_kind() == Some(kind)
}
