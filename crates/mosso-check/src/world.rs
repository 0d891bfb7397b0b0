//! Everything that has been checked together.
//!
//! A world only grows, so ids and references into it stay valid for as long as it lives, and
//! threads read it without locks. An id is reserved before what it names is defined, since
//! declarations refer to each other. Once a module is [prepared](World::prepare), all that it
//! reaches is defined. The ids of a module that was refused stay undefined and unreachable.

use std::sync::{Arc, Mutex, OnceLock};

use mosso_syntax::{Edition, Source, Span};
use mosso_types::{Location, NominalId, Selector, TypeId, Types};
use rustc_hash::FxHashMap;

use crate::Instrumentation;
use crate::definition::{Definition, Export};
use crate::flow::Summary;
use crate::preparation::Unprepared;
use crate::tree::Function;

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

define_id!(
    /// Names a [`Module`] of a world.
    ModuleId
);
define_id!(
    /// Names a [`Function`] of a world.
    FuncId
);
define_id!(
    /// Names a [`Global`] of a world.
    GlobalId
);

pub struct World {
    edition: Edition,
    pub types: Types,
    modules: Table<Module>,
    functions: Table<Box<Function>>,
    /// Indexed by function.
    summaries: Table<Summary>,
    globals: Table<Global>,
    /// Indexed by type, and only as long as the last composite type needs.
    classes: Table<Box<Class>>,
    composites: boxcar::Vec<TypeId>,
    /// Whether an execution may go on after an abort, as a test or a prompt does.
    pub outlives_aborts: bool,
    pub instrumentation: Option<Arc<dyn Instrumentation>>,
    /// Indexed by declaration.
    definitions: Table<Box<Definition>>,
}

impl World {
    pub fn new(edition: Edition) -> Self {
        Self {
            edition,
            types: Types::new(edition),
            modules: Table::default(),
            functions: Table::default(),
            summaries: Table::default(),
            globals: Table::default(),
            classes: Table::default(),
            composites: boxcar::Vec::new(),
            outlives_aborts: false,
            instrumentation: None,
            definitions: Table::default(),
        }
    }

    #[inline]
    pub fn edition(&self) -> Edition {
        self.edition
    }

    pub fn module(&self, id: ModuleId) -> &Module {
        self.modules.get(id.0).expect("the module is defined")
    }

    #[inline]
    pub fn function(&self, id: FuncId) -> &Function {
        self.functions.get(id.0).expect("the function is defined")
    }

    pub(crate) fn summary(&self, id: FuncId) -> &Summary {
        self.summaries.get(id.0).expect("the function is analyzed")
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        self.globals.get(id.0).expect("the global is defined")
    }

    /// The class of a composite type that a program declares.
    pub fn class(&self, ty: TypeId) -> Option<&Class> {
        self.classes.get(ty.index()).map(Box::as_ref)
    }

    /// Absent for a built-in type, an entitlement and a mapping.
    pub(crate) fn definition(&self, id: NominalId) -> Option<&Definition> {
        self.definitions.get(id.index()).map(Box::as_ref)
    }

    pub(crate) fn define_nominal(&self, id: NominalId, definition: Definition) {
        self.definitions.reserve_through(id.index());
        self.definitions.define(id.index(), Box::new(definition));
    }

    /// All classes so far, oldest first.
    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.composites.iter().filter_map(|(_, &ty)| self.class(ty))
    }

    /// All globals of accepted modules so far.
    pub fn globals(&self) -> impl Iterator<Item = (GlobalId, &Global)> {
        (0..self.global_count() as u32).filter_map(|id| Some((GlobalId(id), self.globals.get(id)?)))
    }

    pub fn module_count(&self) -> usize {
        self.modules.0.count()
    }

    pub fn function_count(&self) -> usize {
        self.functions.0.count()
    }

    pub fn global_count(&self) -> usize {
        self.globals.0.count()
    }

    pub(crate) fn reserve_module(&self) -> ModuleId {
        ModuleId(self.modules.reserve())
    }

    pub(crate) fn reserve_function(&self) -> FuncId {
        FuncId(self.functions.reserve())
    }

    pub(crate) fn reserve_global(&self) -> GlobalId {
        GlobalId(self.globals.reserve())
    }

    pub(crate) fn define_module(&self, id: ModuleId, module: Module) {
        self.modules.define(id.0, module);
    }

    pub(crate) fn define_function(&self, id: FuncId, function: Box<Function>) {
        self.functions.define(id.0, function);
    }

    pub(crate) fn define_summary(&self, id: FuncId, summary: Summary) {
        self.summaries.reserve_through(id.0);
        self.summaries.define(id.0, summary);
    }

    pub(crate) fn define_global(&self, id: GlobalId, global: Global) {
        self.globals.define(id.0, global);
    }

    /// Other threads see a class at once, so all that it reaches must be defined before it.
    pub(crate) fn define_class(&self, class: Class) {
        let ty = class.ty;
        self.classes.reserve_through(ty.index());
        self.classes.define(ty.index(), Box::new(class));
        self.composites.push(ty);
    }
}

/// One checked source.
pub struct Module {
    pub location: Location,
    pub source: Arc<Source>,
    /// The modules that it imports directly.
    pub imports: Vec<ModuleId>,
    /// All of its functions, including methods, closures and those that desugaring made.
    pub functions: Vec<FuncId>,
    /// Its top-level functions by name.
    pub entry_points: Vec<(Box<str>, FuncId)>,
    /// The composite types that it declares, at any depth.
    pub composites: Vec<TypeId>,
    /// Its top-level types of every kind.
    pub types: Vec<NominalId>,
    /// Runs the initializers of its globals and its top-level statements, in order.
    pub initializer: Option<FuncId>,
    pub transaction: Option<Transaction>,
    pub(crate) exports: Vec<Export>,
    pub(crate) unprepared: Mutex<Option<Unprepared>>,
    /// Sorted.
    pub(crate) function_values: Vec<(TypeId, FuncId)>,
}

impl Module {
    /// The functions that it uses as values of this type.
    pub fn function_values(&self, ty: TypeId) -> impl Iterator<Item = FuncId> {
        let first = self.function_values.partition_point(|value| value.0 < ty);
        let from_first = self.function_values[first..].iter();
        from_first.map_while(move |&(own, function)| (own == ty).then_some(function))
    }
}

/// A transaction, as one function that runs all of its phases.
#[derive(Clone, Copy, Debug)]
pub struct Transaction {
    /// Takes the transaction's arguments, then one account for each signer.
    pub function: FuncId,
    pub signer_count: usize,
}

/// A top-level variable or constant, or the instance of a contract. Each execution has its own
/// value for it.
pub struct Global {
    pub name: Box<str>,
    pub module: ModuleId,
    pub span: Span,
    pub ty: TypeId,
    pub kind: GlobalKind,
    /// What a constant holds once it is initialized, if [`Expr::number`](crate::tree::Expr::number)
    /// can tell.
    pub number: Option<i128>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlobalKind {
    /// Holds nothing until the module's initializer assigns it.
    Variable,
    /// Set as soon as the contract is instantiated, or else loaded from its account on first use.
    Contract,
}

/// What is needed at run time of a structure, resource, contract, attachment, event or
/// transaction.
pub struct Class {
    pub ty: TypeId,
    pub module: ModuleId,
    /// The stored fields, by slot. A resource has its `uuid` in slot 0.
    pub fields: Vec<StoredField>,
    /// Every field and method, for access through an interface.
    pub members: FxHashMap<Selector, ClassMember>,
    pub initializers: Vec<FuncId>,
    /// Runs when the resource is destroyed, with the resource as its receiver. It is the declared
    /// destructor, or in an edition without those, a function that emits the `ResourceDestroyed`
    /// events and destroys the resource fields. `None` if there is nothing to do.
    pub destructor: Option<FuncId>,
    /// An initializer may let code see the instance while a field has no value yet.
    pub is_exposed_early: bool,
    /// Where a contract's instance is kept.
    pub global: Option<GlobalId>,
}

impl Class {
    pub fn has_accessors(&self) -> bool {
        self.members.values().any(|member| match member {
            ClassMember::Field { getter, setter, .. } => getter.is_some() || setter.is_some(),
            ClassMember::Method(_) => false,
        })
    }
}

#[derive(Clone, Debug)]
pub struct StoredField {
    pub name: Box<str>,
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassMember {
    Field {
        /// `None` for a synthetic field.
        slot: Option<u32>,
        getter: Option<FuncId>,
        setter: Option<FuncId>,
    },
    Method(FuncId),
}

/// An append-only table whose entries are reserved first and defined later.
struct Table<T>(boxcar::Vec<OnceLock<T>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(boxcar::Vec::new())
    }
}

impl<T> Table<T> {
    fn reserve(&self) -> u32 {
        u32::try_from(self.0.push(OnceLock::new())).expect("a world is replaced long before this")
    }

    /// For a table that is indexed by the ids of another.
    fn reserve_through(&self, index: u32) {
        while self.0.get(index as usize).is_none() {
            self.reserve();
        }
    }

    fn define(&self, index: u32, entry: T) {
        let is_first = self.0[index as usize].set(entry).is_ok();
        assert!(is_first, "an id is defined once");
    }

    fn get(&self, index: u32) -> Option<&T> {
        self.0.get(index as usize)?.get()
    }
}
