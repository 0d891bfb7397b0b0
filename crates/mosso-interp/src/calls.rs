//! Calling functions, methods, function values and built-ins.

use mosso_check::tree::{Callee, Expr};
use mosso_runtime::{Abort, Value, library, ops};
use smallvec::SmallVec;

use crate::activation::Activation;

type Values = SmallVec<[Value; 6]>;

impl Activation<'_, '_> {
    pub(crate) fn evaluate_all(&mut self, exprs: &[Expr]) -> Result<Values, Abort> {
        let mut values = Values::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.evaluate(expr)?);
        }
        Ok(values)
    }

    #[inline(never)]
    pub(crate) fn call(
        &mut self,
        callee: &Callee,
        arguments: &[Expr],
        node: &Expr,
    ) -> Result<Value, Abort> {
        let function = match callee {
            Callee::Value(function) => self.evaluate(function)?,
            _ => Value::INVALID,
        };
        let mut inputs = Values::new();
        if let [first, rest @ ..] = arguments {
            inputs.push(self.approach(first)?);
            for argument in rest {
                inputs.push(self.evaluate(argument)?);
            }
            self.arrive(first, &mut inputs[0])?;
        }
        let result = match *callee {
            Callee::Function(id) => {
                let result = self.cx.call(id, &mut inputs);
                return self.at(node.span, result);
            }
            Callee::Value(ref expr) => ops::call_value(self.cx, &function, expr.ty, &mut inputs),
            Callee::Method(selector) => ops::call_method(self.cx, selector, &mut inputs),
            Callee::Builtin {
                builtin,
                type_argument,
            } => {
                let call = library::Call {
                    arguments: &inputs,
                    type_argument,
                    result: node.ty,
                };
                library::call(self.cx, builtin, &call)
            }
        };
        let result = self.at(node.span, result)?;
        self.widen(result, node)
    }
}
