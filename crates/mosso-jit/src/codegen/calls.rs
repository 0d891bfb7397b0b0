//! Calls between compiled functions, and the built-ins that are worth inline code.
//!
//! A call of a function that has no code yet bails, and so reaches the executor.

use cranelift::codegen::ir;
use cranelift::codegen::isa::CallConv;

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::FuncId;
use mosso_ir::{Inst, ObjectKind, Repr, Unit, ValueId};
use mosso_runtime::value::layout;
use mosso_runtime::{Context, Kind};
use mosso_types::{Builtin, TypeId};
use smallvec::smallvec;

use super::machine::WORD;
use super::{Translator, Words};
use crate::boundary::Cause;
use crate::table::LINKED_FUNCTIONS;

impl Translator<'_> {
    pub(super) fn call(&mut self, callee: FuncId, inst: &Inst) -> Option<Words> {
        if self.function.unit == Unit::Function(callee) && !self.function.is_resumed {
            let (own, arguments) = (self.environment.own, self.arguments(&inst.operands));
            let call = self.ins().call(own, &arguments);
            return Some(self.results(call));
        }
        let code = match self.environment.table.function(callee) {
            Some(code) => self.address(code.address()),
            None => {
                let link = self.environment.table.links().get(callee.index())?;
                let link = self.address(link.as_ptr().expose_provenance());
                self.linked_code(link)
            }
        };
        Some(self.call_code(code, &inst.operands))
    }

    pub(super) fn call_value(&mut self, ty: TypeId, inst: &Inst) -> Words {
        let closure = self.word(inst.operands[0]);
        self.bail_unless_type(closure, ty);
        let callee = self.load_u32_as_word(closure, layout::CLOSURE_FUNCTION);
        let is_unlinked = self.test(
            IntCC::UnsignedGreaterThanOrEqual,
            callee,
            LINKED_FUNCTIONS as i64,
        );
        self.bail_if(is_unlinked);
        let links = self.address(self.environment.table.links().as_ptr().expose_provenance());
        let offset = self.scale(callee, i64::from(WORD));
        let link = self.ins().iadd(links, offset);
        let code = self.linked_code(link);
        let captures = self
            .ins()
            .iadd_imm_s(closure, i64::from(layout::CLOSURE_CAPTURES));
        self.store(self.context, Context::CAPTURES, captures);
        self.call_code(code, &inst.operands[1..])
    }

    /// Another thread may set the link at any time, once the code can be run.
    fn linked_code(&mut self, link: Value) -> Value {
        let code = self.load(link, 0);
        self.bail_unless(code);
        code
    }

    fn call_code(&mut self, code: Value, operands: &[ValueId]) -> Words {
        let arguments = self.arguments(operands);
        let results = 1 + self.inst().ty.repr.word_count();
        let signature = self.signature(CallConv::Tail, arguments.len(), results);
        let call = self.ins().call_indirect(signature, code, &arguments);
        self.results(call)
    }

    fn arguments(&mut self, operands: &[ValueId]) -> Vec<Value> {
        let mut arguments = vec![self.context, self.fuel_left(), self.depth_left_here()];
        arguments.extend(self.flatten(operands));
        arguments
    }

    fn results(&mut self, call: ir::Inst) -> Words {
        let mut results = Words::from_slice(self.builder.inst_results(call));
        let fuel = results.remove(0);
        self.builder.def_var(self.fuel, fuel);
        let has_aborted = self.is_negative(fuel);
        self.fail_if(has_aborted, Cause::Callee);
        results
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, inst: &Inst) -> Option<Words> {
        const STRING: Repr = Repr::Object(ObjectKind::String);
        let first = *inst.operands.first()?;
        let word = match (builtin, self.repr(first)) {
            (Builtin::StringLength, STRING) => self.string_length(inst),
            (Builtin::StringConcat, STRING) => self.concat(inst),
            (Builtin::ToString, _) => self.integer_to_string(inst)?,
            (Builtin::DictionaryContainsKey, Repr::Object(_)) => {
                self.contains_key(&inst.operands)?
            }
            (Builtin::EnumRawValue, Repr::Word) => self.raw_value(first, inst.ty.repr)?,
            (Builtin::EnumFromRawValue, _) => return self.enum_case(first, inst.ty.id),
            (Builtin::GetType, _) => return self.type_of_resource(first),
            (Builtin::ResourceUuid, _) => self.uuid(first)?,
            (Builtin::Assert, Repr::Word) => {
                let fails = self.is_zero(self.word(first));
                self.bail_to_abort_if(fails);
                return Some(Words::new());
            }
            _ => return None,
        };
        Some(smallvec![word])
    }

    fn enum_case(&mut self, raw: ValueId, optional: TypeId) -> Option<Words> {
        let ty = self.types.as_optional(optional)?;
        let nominal = self.types.as_nominal(ty)?;
        let count = nominal.enumeration()?.cases.len();
        let raw = self.index(raw)?;
        let index = self.add_constant(raw, -i64::from(nominal.first_raw_value()));
        let exists = self.test(IntCC::UnsignedLessThan, index, count as i64);
        let tag = layout::typed_tag(Kind::Enum, ty) + layout::TAG_WRAP;
        let case = |this: &mut Self| smallvec![this.bits(tag), index];
        Some(self.choose(exists, case, |this| this.words_of([Kind::Nil as u64, 0])))
    }

    fn raw_value(&mut self, case: ValueId, raw: Repr) -> Option<Value> {
        let first = self
            .types
            .as_nominal(self.function.ty(case).id)?
            .first_raw_value();
        let index = self.word(case);
        let number = self.ins().iadd_imm_s(index, i64::from(first));
        match raw {
            Repr::Word => {
                // An enum may have more cases than its raw type has values.
                let is_large = self.test(IntCC::UnsignedGreaterThan, number, i8::MAX.into());
                self.bail_if(is_large);
                Some(number)
            }
            Repr::Int => Some(self.tag_int(number)),
            _ => None,
        }
    }
}
