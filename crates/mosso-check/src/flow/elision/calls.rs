//! What a call adds to the trace of its caller.

use mosso_types::{Builtin, TypeId, TypeKind};
use smallvec::SmallVec;

use super::builtins::{self, Behaviour};
use super::follow::Follower;
use super::summary::Summary;
use super::trace::{Borrower, Origin, Time};
use crate::tree::{Callee, Expr};

/// The arguments of one call whose copies might become loans.
type Loans = SmallVec<[Time; 4]>;

impl Follower<'_> {
    /// Inherited conditions share the receiver, the arguments and the result.
    pub(super) fn inherit_conditions(&mut self) {
        let function = self.function;
        for &id in &function.inherited {
            let summary = self.module.get(id);
            self.trace.change(&Origin::shared(), summary.changes);
            self.trace.result.absorb(summary.result);
            let parameters = function.parameters.iter().zip(&summary.parameters);
            let receiver = function.receiver.iter().map(|receiver| &receiver.local);
            for (local, usage) in parameters.chain(receiver.zip([&summary.receiver])) {
                self.trace.locals[local.index()].usage.absorb(*usage);
            }
        }
    }

    pub(super) fn call(&mut self, callee: &Callee, arguments: &[Expr], result: TypeId) -> Origin {
        self.holding(|it| match *callee {
            Callee::Function(id) => it.call_known(it.module.get(id), arguments),
            Callee::Builtin { builtin, .. } => it.call_builtin(builtin, arguments, result),
            Callee::Method(_) => it.call_unknown(arguments),
            Callee::Value(ref function) => {
                it.evaluate(function);
                it.call_unknown(arguments)
            }
        })
    }

    /// Follows the arguments of something that only reads them.
    fn inspect(&mut self, arguments: &[Expr]) {
        self.holding(|it| {
            let mut loans = Loans::new();
            for argument in arguments {
                it.operand(argument);
                loans.extend(it.loan_site(argument));
            }
            it.lend(loans);
        });
    }

    fn lend(&mut self, loans: Loans) {
        for site in loans {
            self.offer_loan(site, Borrower::Call(self.trace.now()));
        }
    }

    fn call_known(&mut self, summary: &Summary, arguments: &[Expr]) -> Origin {
        let receiver = summary.takes_receiver.then_some(&summary.receiver);
        let usages = receiver.into_iter().chain(&summary.parameters);
        let mut loans = Loans::new();
        let mut uncopied = SmallVec::<[_; 1]>::new();
        for (index, (argument, &usage)) in arguments.iter().zip(usages).enumerate() {
            let origin = self.operand(argument);
            if index > 0 || !summary.takes_receiver {
                self.trace.escape(&origin);
                if usage.accepts_loan() {
                    loans.extend(self.loan_site(argument));
                }
            }
            if !origin.is_fresh() {
                uncopied.push((origin, usage));
            }
        }
        for (origin, usage) in uncopied {
            self.trace.apply(&origin, usage);
        }
        self.trace.change(&Origin::shared(), summary.changes);
        self.lend(loans);
        if summary.result.escapes {
            return Origin::shared();
        }
        Origin::default()
    }

    fn call_unknown(&mut self, arguments: &[Expr]) -> Origin {
        let origins = arguments.iter().map(|argument| self.operand(argument));
        let uncopied: SmallVec<[Origin; 1]> = origins.filter(|it| !it.is_fresh()).collect();
        for origin in &uncopied {
            self.expose(origin);
        }
        self.trace.run_unknown_code();
        Origin::shared()
    }

    fn call_builtin(&mut self, builtin: Builtin, arguments: &[Expr], result: TypeId) -> Origin {
        let behaviour = self.behaviour(builtin, arguments);
        let (receiver, rest) = match (behaviour, arguments.split_first()) {
            (Behaviour::Unknown, _) => return self.call_unknown(arguments),
            (Behaviour::Inspects, _) | (_, None) => {
                self.inspect(arguments);
                return Origin::default();
            }
            (_, Some(split)) => split,
        };
        let mut origin = self.operand(receiver);
        let mut is_sole_owner = true;
        for argument in rest {
            is_sole_owner &= self.store(argument);
        }
        let types = &self.module.world.types;
        let takes_references = |callback: &Expr| {
            let parameters = types.as_function(callback.ty).map(|it| &*it.parameters);
            parameters.is_some_and(|it| it.iter().any(|&ty| types.contains_reference(ty)))
        };
        // Where the types say so, the elements are handed out by reference.
        let lends_elements = matches!(behaviour, Behaviour::Derives | Behaviour::Iterates)
            && (types.contains_reference(result) || rest.iter().any(takes_references));
        if !is_sole_owner || lends_elements {
            self.trace.escape(&origin);
        }
        match behaviour {
            Behaviour::Changes(parts) | Behaviour::Extracts(parts) => {
                self.trace.change(&origin, parts);
                origin.is_part = true;
                origin.is_extracted = true;
                origin
            }
            Behaviour::Passes => origin,
            Behaviour::Iterates => {
                self.trace.run_unknown_code();
                // What a function returns may have escaped in its postconditions.
                match builtin {
                    Builtin::ArrayFilter => Origin::default(),
                    Builtin::ArrayMap if self.has_plain_elements(result) => Origin::default(),
                    _ => Origin::shared(),
                }
            }
            _ if is_sole_owner => Origin::default(),
            _ => Origin::shared(),
        }
    }

    fn has_plain_elements(&self, array: TypeId) -> bool {
        match *self.module.world.types.kind(array) {
            TypeKind::Array { element, .. } => self.parts(element).is_empty(),
            _ => false,
        }
    }

    fn behaviour(&self, builtin: Builtin, arguments: &[Expr]) -> Behaviour {
        let types = &self.module.world.types;
        if builtins::searches(builtin)
            && let Some(receiver) = arguments.first()
            && let TypeKind::Array { element: key, .. } | TypeKind::Dictionary { key, .. } =
                *types.kind(receiver.ty)
            && self.has_own_equality(key)
        {
            return Behaviour::Unknown;
        }
        builtins::behaviour(builtin).unwrap_or_else(|| {
            let is_inert =
                |it: &Expr| self.parts(it.ty).is_empty() && types.as_function(it.ty).is_none();
            if arguments.iter().all(is_inert) {
                Behaviour::Inspects
            } else {
                Behaviour::Unknown
            }
        })
    }
}
