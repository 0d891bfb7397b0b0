//! Functions under construction: their parameters, locals, captures and bodies.

use mosso_syntax::Span;
use mosso_syntax::ast::{self, FunctionDeclaration, Identifier, Parameter};
use mosso_types::{Builtin, FunctionType, Purity, Selector, TypeId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Checker;
use super::annotations::purity;
use super::build::{self, around, bind, call, node, read};
use super::conditions::Postconditions;
use super::names::Shadowing;
use super::scope::{Binding, Source, Variable, VariableKind};
use crate::flow::{Role, Unit};
use crate::tree::{Block, Conditions, Expr, ExprKind, Function, Local, LocalId, Place};
use crate::world::FuncId;

/// How many fields a composite can have, and how many captures a closure.
pub(super) const MAX_PARTS: usize = u16::MAX as usize;

pub(super) struct Frame {
    pub function: Function,
    pub role: Role,
    /// What `return` must give, which for an initializer is not what a call yields.
    pub result_type: TypeId,
    /// The code being checked may not change state.
    pub is_view: bool,
    pub is_in_condition: bool,
    /// The function's conditions are inherited by the implementations of an interface.
    pub holds_requirement: bool,
    /// The field whose getter or setter this is.
    pub accessed_field: Option<Selector>,
    /// The code is a default argument of `ResourceDestroyed`.
    pub is_destruction_argument: bool,
    /// Present while the postconditions are checked.
    pub postconditions: Option<Postconditions>,
    pub loop_depth: u32,
    pub switch_depth: u32,
    pub loop_count: u32,
    /// The local that holds each captured variable, by that variable's frame and source.
    captured: FxHashMap<(usize, Source), LocalId>,
    /// The locals of the enclosing function that supply the captures.
    capture_sources: Vec<LocalId>,
    /// Statements of the enclosing function that compute captures which are no locals there.
    capture_setup: Block,
}

impl Frame {
    pub fn receiver(&self) -> Option<LocalId> {
        self.function.receiver.map(|receiver| receiver.local)
    }

    fn add_local(&mut self, span: Span, ty: TypeId, is_borrowed: bool) -> LocalId {
        let locals = &mut self.function.locals;
        locals.push(Local {
            span,
            ty,
            in_cell: false,
            is_borrowed,
        });
        LocalId(locals.len() as u32 - 1)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn frame(&self) -> &Frame {
        self.frames.last().expect("code is inside a function")
    }

    pub(super) fn frame_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("code is inside a function")
    }

    pub(super) fn frame_index(&self) -> usize {
        self.frames.len() - 1
    }

    /// Starts a function of type `ty`, whose names go into the current scope.
    pub(super) fn push_frame(&mut self, name: String, span: Span, ty: TypeId, role: Role) {
        let signature = self.types.as_function(ty);
        let result_type = signature.map_or(TypeId::ERROR, |signature| signature.result);
        self.frames.push(Frame {
            function: Function {
                name,
                module: self.module,
                span,
                ty,
                return_type: result_type,
                locals: Vec::new(),
                captures: Vec::new(),
                receiver: None,
                parameters: Vec::new(),
                conditions: Conditions::default(),
                inherited: Vec::new(),
                body: Vec::new(),
                weight: 0,
            },
            role,
            result_type,
            is_view: signature.is_some_and(|signature| signature.purity == Purity::View),
            is_in_condition: false,
            holds_requirement: false,
            accessed_field: None,
            is_destruction_argument: false,
            postconditions: None,
            loop_depth: 0,
            switch_depth: 0,
            loop_count: 0,
            captured: FxHashMap::default(),
            capture_sources: Vec::new(),
            capture_setup: Vec::new(),
        });
    }

    /// Starts a function of type `ty`, with a scope for its receiver and parameters.
    pub(super) fn begin_function(&mut self, name: String, span: Span, ty: TypeId, role: Role) {
        self.push_frame(name, span, ty, role);
        self.values.enter();
    }

    pub(super) fn end_function(&mut self) -> Frame {
        self.values.leave();
        self.frames.pop().expect("a function was begun")
    }

    /// Ends the current function and makes it the one that `id` names.
    pub(super) fn finish_function(&mut self, id: FuncId) {
        let frame = self.end_function();
        self.add_function(id, frame.function, frame.role);
    }

    pub(super) fn add_function(&mut self, id: FuncId, mut function: Function, role: Role) {
        if role == Role::Requirement {
            for parameter in &function.parameters {
                function.locals[parameter.index()].is_borrowed = true;
            }
        }
        let function = Box::new(function);
        self.units.push(Unit { id, function, role });
    }

    /// Ends the current function and yields it as a value in the enclosing one.
    pub(super) fn finish_closure(&mut self, span: Span) -> Expr {
        let frame = self.end_function();
        if frame.capture_sources.len() > MAX_PARTS {
            let message = format!("a function can capture at most {MAX_PARTS} variables");
            self.error("too-many-parts", span, message);
        }
        let (function, ty) = (self.world.reserve_function(), frame.function.ty);
        self.add_function(function, frame.function, frame.role);
        self.function_values.push((ty, function));
        let captures = frame.capture_sources;
        let closure = node(ExprKind::Closure { function, captures }, ty, span);
        build::sequence(frame.capture_setup, closure)
    }

    pub(super) fn new_local(&mut self, span: Span, ty: TypeId) -> LocalId {
        self.frame_mut().add_local(span, ty, false)
    }

    pub(super) fn temporary(&mut self, ty: TypeId) -> LocalId {
        self.new_local(Span::default(), ty)
    }

    /// A local for a value that something else owns.
    pub(super) fn borrowed_local(&mut self, span: Span, ty: TypeId) -> LocalId {
        self.frame_mut().add_local(span, ty, true)
    }

    pub(super) fn read_local(&self, local: LocalId, span: Span) -> Expr {
        let ty = self.frame().function.local(local).ty;
        read(Place::Local(local), ty, span)
    }

    /// The value of a local that is not needed again.
    pub(super) fn release_local(&self, local: LocalId, span: Span) -> Expr {
        let value = self.read_local(local, span);
        if !self.types.is_resource(value.ty) {
            return value;
        }
        node(ExprKind::Take(Place::Local(local)), value.ty, span)
    }

    pub(super) fn variable(&self, source: Source, ty: TypeId, kind: VariableKind) -> Variable {
        Variable {
            frame: self.frame_index(),
            source,
            ty,
            kind,
            selector: None,
        }
    }

    pub(super) fn declare_local(
        &mut self,
        name: Identifier<'a>,
        ty: TypeId,
        kind: VariableKind,
        shadowing: Shadowing,
    ) -> LocalId {
        let local = self.new_local(name.span, ty);
        let variable = self.variable(Source::Local(local), ty, kind);
        self.declare_value(name, Binding::Variable(variable), shadowing);
        local
    }

    pub(super) fn declare_parameter(&mut self, name: Identifier<'a>, ty: TypeId) -> LocalId {
        let local = self.declare_local(name, ty, VariableKind::Constant, Shadowing::Unrestricted);
        self.frame_mut().function.parameters.push(local);
        local
    }

    /// Declares the parameters of a function of type `ty`.
    pub(super) fn declare_parameters(&mut self, parameters: &[Parameter<'a>], ty: TypeId) {
        let signature = self.types.as_function(ty);
        for (index, parameter) in parameters.iter().enumerate() {
            let ty = signature.map_or(TypeId::ERROR, |signature| signature.parameters[index]);
            self.declare_parameter(parameter.name, ty);
        }
    }

    /// Gives a generated function its parameters, and yields them as the arguments of a call.
    pub(super) fn forwarded_parameters(
        &mut self,
        signature: &FunctionType,
        span: Span,
    ) -> Vec<Expr> {
        let forward = |&ty: &TypeId| {
            let local = self.temporary(ty);
            self.frame_mut().function.parameters.push(local);
            self.copy_or_move(self.release_local(local, span))
        };
        signature.parameters.iter().map(forward).collect()
    }

    /// The value of `variable` in the current function, which captures it if need be.
    pub(super) fn read_variable(&mut self, variable: Variable, span: Span) -> Expr {
        self.variable_in(self.frame_index(), variable, span)
    }

    fn variable_in(&mut self, frame: usize, variable: Variable, span: Span) -> Expr {
        let ty = variable.ty;
        if variable.frame != frame {
            return read(Place::Local(self.capture(frame, variable, span)), ty, span);
        }
        let function = &self.frames[frame].function;
        let held = |local| read(Place::Local(local), function.local(local).ty, span);
        match variable.source {
            Source::Local(local) => read(Place::Local(local), ty, span),
            Source::ReferenceTo(local) => around(ExprKind::Reference, held(local), ty),
            Source::BaseOf(local) => {
                let base_type = self
                    .as_reference(ty)
                    .map_or(TypeId::ERROR, |(_, base)| base);
                let callee = build::builtin(Builtin::AttachmentBase);
                let base = call(callee, vec![held(local)], base_type, span);
                around(ExprKind::Reference, base, ty)
            }
            Source::OwnClosure => node(ExprKind::CurrentClosure, ty, span),
        }
    }

    fn capture(&mut self, frame: usize, variable: Variable, span: Span) -> LocalId {
        let key = (variable.frame, variable.source);
        if let Some(&local) = self.frames[frame].captured.get(&key) {
            return local;
        }
        let outer = self.variable_in(frame - 1, variable, span);
        let local = match outer.kind {
            ExprKind::Read(Place::Local(source)) => {
                let in_cell = variable.kind == VariableKind::Mutable;
                self.frames[frame - 1].function.locals[source.index()].in_cell = in_cell;
                self.capture_local(frame, source)
            }
            _ => self.capture_computed(frame, outer),
        };
        self.frames[frame].captured.insert(key, local);
        local
    }

    /// Makes the function in `frame` capture `value`, an expression of the enclosing function.
    pub(super) fn capture_computed(&mut self, frame: usize, value: Expr) -> LocalId {
        let source = self.frames[frame - 1].add_local(Span::default(), value.ty, true);
        self.frames[frame].capture_setup.push(bind(source, value));
        self.capture_local(frame, source)
    }

    fn capture_local(&mut self, frame: usize, source: LocalId) -> LocalId {
        let outer = self.frames[frame - 1].function.local(source).clone();
        let inner = &mut self.frames[frame];
        let local = inner.add_local(outer.span, outer.ty, true);
        inner.function.locals[local.index()].in_cell = outer.in_cell;
        inner.function.captures.push(local);
        inner.capture_sources.push(source);
        local
    }

    pub(super) fn parameter_types(
        &mut self,
        parameters: &[Parameter<'a>],
    ) -> SmallVec<[TypeId; 8]> {
        let mut labels = FxHashMap::default();
        let written = parameters.iter().filter_map(|parameter| parameter.label);
        for label in written.filter(|label| label.name != "_") {
            if let Some(previous) = labels.insert(label.name, label.span) {
                self.redeclaration(label, previous);
            }
        }
        let annotations = parameters.iter().map(|parameter| &parameter.annotation);
        annotations
            .map(|annotation| self.annotation(annotation))
            .collect()
    }

    pub(super) fn function_type(&mut self, function: &ast::Function<'a>) -> TypeId {
        let parameters = self.parameter_types(function.parameters);
        let result = self.return_annotation(function.return_type.as_ref());
        let ty = self
            .types
            .function(purity(function.is_view), &parameters, result);
        if ty == TypeId::ERROR {
            self.explain_invalid_type(function.parameters_span);
        }
        ty
    }

    pub(super) fn signature(&self, ty: TypeId) -> Option<&'a FunctionType> {
        self.types.as_function(ty)
    }

    pub(super) fn selector_for(&self, name: &str, parameters: &[Parameter<'a>]) -> Selector {
        let labels: SmallVec<[_; 8]> = parameters.iter().map(Parameter::effective_label).collect();
        self.types.selector(name, &labels)
    }

    /// Checks the parameters and body of a declared function, which has been begun.
    pub(super) fn declared_function(&mut self, declaration: &FunctionDeclaration<'a>, ty: TypeId) {
        self.declare_parameters(declaration.function.parameters, ty);
        match &declaration.function.body {
            _ if declaration.is_native => self.native_body(declaration.name),
            Some(body) => self.function_body(body),
            None if self.frame().holds_requirement => {}
            None => {
                let message = format!("`{}` needs a body", declaration.name.name);
                self.error("missing-body", declaration.name.span, message);
            }
        }
    }

    /// A body that hands the function's name and arguments to the host.
    fn native_body(&mut self, name: Identifier<'a>) {
        let function = &self.frame().function;
        let label = crate::tree::Constant::String(name.name.into());
        let mut arguments = vec![build::constant(label, TypeId::STRING, name.span)];
        let parameters = function.parameters.iter();
        arguments.extend(parameters.map(|&local| self.release_local(local, name.span)));
        let callee = build::builtin(Builtin::Native);
        let result = call(callee, arguments, function.return_type, name.span);
        self.frame_mut()
            .function
            .body
            .push(build::give_back(result));
    }

    pub(super) fn function_body(&mut self, body: &ast::FunctionBody<'a>) {
        let statements = &body.block.statements;
        self.body_with_conditions(body.preconditions, statements, body.postconditions);
    }

    pub(super) fn function_expression(&mut self, function: &ast::Function<'a>, span: Span) -> Expr {
        if self.frame().is_in_condition {
            let message = "a condition cannot contain a function expression";
            self.error("function-in-condition", span, message);
        }
        let ty = self.function_type(function);
        let name = self.nested_function_name("closure");
        self.begin_function(
            name,
            Span::new(span.start, function.parameters_span.end),
            ty,
            Role::Function,
        );
        self.declare_parameters(function.parameters, ty);
        if let Some(body) = &function.body {
            self.function_body(body);
        }
        self.finish_closure(span)
    }

    pub(super) fn local_function(
        &mut self,
        declaration: &FunctionDeclaration<'a>,
        out: &mut Block,
    ) {
        self.refuse_local_access(&declaration.access);
        let name = declaration.name;
        let ty = self.function_type(&declaration.function);
        let selector = Some(self.selector_for(name.name, declaration.function.parameters));
        let local = self.new_local(name.span, ty);
        let variable = Variable {
            selector,
            ..self.variable(Source::Local(local), ty, VariableKind::Constant)
        };
        self.declare_value(name, Binding::Variable(variable), self.edition_shadowing());

        self.values.enter();
        let itself = Variable {
            frame: self.frames.len(),
            source: Source::OwnClosure,
            ..variable
        };
        self.values
            .insert(name.name, name.span, Binding::Variable(itself));
        self.begin_function(
            self.nested_function_name(name.name),
            name.span,
            ty,
            Role::Function,
        );
        self.declared_function(declaration, ty);
        let closure = self.finish_closure(declaration.span);
        self.values.leave();
        out.push(bind(local, closure));
    }

    pub(super) fn nested_function_name(&self, name: &str) -> String {
        match self.frames.get(1) {
            Some(outermost) => [&outermost.function.name, ".", name].concat(),
            None => name.to_owned(),
        }
    }
}
