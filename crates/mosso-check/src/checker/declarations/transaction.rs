//! Transactions. One becomes a structure for its fields, which `prepare` initializes and `execute`
//! has as its receiver, and a function that calls these two.

use mosso_syntax::Span;
use mosso_syntax::ast::{AccessKind, Identifier, TransactionDeclaration};
use mosso_types::{Access, Authorization, CompositeKind, Nominal, NominalKind, Purity, TypeId};

use super::Syntax;
use crate::checker::Checker;
use crate::checker::build::{bind, call, evaluate};
use crate::flow::Role;
use crate::tree::Callee;
use crate::world::{FuncId, Transaction};

/// The name of a transaction's structure, which no program can write.
pub(super) const TYPE_NAME: &str = "<transaction>";

impl<'a> Checker<'a> {
    pub(super) fn check_transaction(&mut self, written: &'a TransactionDeclaration<'a>) {
        let span = Span::new(
            written.span.start,
            written.span.start + "transaction".len() as u32,
        );
        let nominal = self.declare_transaction(written, span);
        let mut inputs = self.parameter_types(written.parameters);
        for (parameter, &ty) in written.parameters.iter().zip(&inputs) {
            if !self.types.is_importable(ty) {
                self.type_error("invalid-parameter", parameter.annotation.span, ty, |ty| {
                    format!("a transaction cannot be given a value of type {ty}")
                });
            }
        }
        let argument_count = inputs.len();
        inputs.extend(self.signer_types(written));
        self.containers.push(nominal.id);
        let prepare = self.check_prepare(nominal, written, &inputs, span);
        let execute = self.check_execute(nominal, written, &inputs[..argument_count], span);
        self.containers.pop();
        self.add_class(nominal);

        let ty = self.types.function(Purity::Impure, &inputs, TypeId::VOID);
        self.begin_function("transaction".to_owned(), span, ty, Role::Generated);
        let signers = written
            .prepare
            .iter()
            .flat_map(|prepare| prepare.function.parameters);
        let mut arguments = Vec::with_capacity(inputs.len());
        for (parameter, &ty) in written.parameters.iter().chain(signers).zip(&inputs) {
            let local = self.new_local(parameter.name.span, ty);
            self.frame_mut().function.parameters.push(local);
            arguments.push(self.read_local(local, span));
        }
        let state = self.temporary(nominal.ty);
        let mut later_arguments = vec![self.read_local(state, span)];
        later_arguments.extend_from_slice(&arguments[..argument_count]);
        self.frame_mut().function.body = vec![
            bind(
                state,
                call(Callee::Function(prepare), arguments, nominal.ty, span),
            ),
            evaluate(call(
                Callee::Function(execute),
                later_arguments,
                TypeId::VOID,
                span,
            )),
        ];
        let function = self.world.reserve_function();
        self.finish_function(function);
        let signer_count = inputs.len() - argument_count;
        self.transaction.get_or_insert(Transaction {
            function,
            signer_count,
        });
    }

    fn declare_transaction(
        &mut self,
        written: &TransactionDeclaration<'a>,
        span: Span,
    ) -> &'a Nominal {
        let name = Identifier {
            name: TYPE_NAME,
            span,
        };
        let kind = NominalKind::Composite(CompositeKind::Struct);
        let nominal = self.add_item(name, kind, Syntax::Transaction, None);
        self.types.set_conformances(nominal.id, Vec::new());
        let mut list = self.member_list(nominal);
        for field in written.fields {
            if field.access.kind != AccessKind::NotSpecified {
                let message = "a transaction's field cannot have an access modifier";
                self.error("invalid-access-modifier", field.access.span, message);
            }
            self.check_member_name(nominal, field.name);
            self.declare_field(&mut list, field, Access::Public);
        }
        self.finish_members(list);
        for field in written.fields {
            let first = nominal.members().get(field.name.name);
            if let Some(first) = first.filter(|first| first.span != field.name.span) {
                self.redeclaration(field.name, first.span);
            }
        }
        nominal
    }

    fn signer_types(&mut self, written: &TransactionDeclaration<'a>) -> Vec<TypeId> {
        let Some(prepare) = &written.prepare else {
            return Vec::new();
        };
        let parameters = &prepare.function.parameters;
        let account = match self.edition.has_links() {
            true => TypeId::AUTH_ACCOUNT,
            false => self
                .types
                .reference(Authorization::Unauthorized, TypeId::ACCOUNT),
        };
        let types = self.parameter_types(parameters);
        for (parameter, &ty) in parameters.iter().zip(&types) {
            if ty == TypeId::NEVER && self.edition.has_links() || !self.fits(ty, account) {
                let (wanted, found) = (self.show(account), self.show(ty));
                let message = format!("`prepare` takes the signers, each as {wanted}, not {found}");
                self.error("invalid-parameter", parameter.annotation.span, message);
            }
        }
        types.into_vec()
    }

    /// Begins a phase. All phases share the transaction's arguments.
    fn begin_phase(
        &mut self,
        nominal: &Nominal,
        written: &TransactionDeclaration<'a>,
        span: Span,
        ty: TypeId,
        role: Role,
    ) {
        let name = if role == Role::Execute {
            "execute"
        } else {
            "prepare"
        };
        self.begin_member(nominal, name, span, ty, role);
        self.declare_plain_self(nominal);
        self.declare_parameters(written.parameters, ty);
        let function = &mut self.frame_mut().function;
        function.name = name.to_owned();
        for parameter in &function.parameters {
            function.locals[parameter.index()].is_borrowed = true;
        }
    }

    fn check_prepare(
        &mut self,
        nominal: &Nominal,
        written: &TransactionDeclaration<'a>,
        inputs: &[TypeId],
        span: Span,
    ) -> FuncId {
        let ty = self.types.function(Purity::Impure, inputs, nominal.ty);
        let span = written
            .prepare
            .as_ref()
            .map_or(span, |prepare| prepare.name.span);
        self.begin_phase(nominal, written, span, ty, Role::Initializer);
        self.frame_mut().result_type = TypeId::VOID;
        if let Some(prepare) = &written.prepare {
            self.values.enter();
            let signers = prepare
                .function
                .parameters
                .iter()
                .zip(&inputs[written.parameters.len()..]);
            for (signer, &ty) in signers {
                self.declare_parameter(signer.name, ty);
            }
            match &prepare.function.body {
                Some(body) => self.function_body(body),
                None => self.error("missing-body", span, "`prepare` needs a body"),
            }
            self.values.leave();
        } else {
            self.require_no_fields(nominal, "a `prepare` block");
        }
        let id = self.world.reserve_function();
        self.finish_function(id);
        id
    }

    fn check_execute(
        &mut self,
        nominal: &Nominal,
        written: &TransactionDeclaration<'a>,
        arguments: &[TypeId],
        span: Span,
    ) -> FuncId {
        let ty = self.types.function(Purity::Impure, arguments, TypeId::VOID);
        let block = written.execute.as_ref();
        let span = block.map_or(span, |block| {
            Span::new(block.span.start, block.span.start + 1)
        });
        self.begin_phase(nominal, written, span, ty, Role::Execute);
        let statements = block.map_or(&[][..], |block| block.statements);
        self.body_with_conditions(written.preconditions, statements, written.postconditions);
        let id = self.world.reserve_function();
        self.finish_function(id);
        id
    }
}
