//! Which inline code each instruction gets.

use cranelift::prelude::InstBuilder;
use mosso_ir::{Inst, Op, Slot};
use mosso_runtime::value::layout;
use smallvec::smallvec;

use super::arrays::End;
use super::{Detail, Translator, Words};

impl<'a> Translator<'a> {
    /// The instruction's inline code, or `None` if it is always a request.
    pub(super) fn inline(&mut self, inst: &'a Inst) -> Option<Words> {
        if self.inline_effect(inst) {
            return Some(Words::new());
        }
        let operands = &inst.operands[..];
        let one = |word| Some(smallvec![word]);
        match inst.op {
            Op::Constant(ref constant) => Some(self.constant(constant, inst.ty)),
            Op::Nothing => Some(self.words_of([0, 0])),
            Op::Capture(index) => Some(self.capture(index, inst.ty)),
            Op::Retype => Some(self.retype(operands[0], inst.ty)),
            Op::Wrap => Some(self.wrap(operands[0])),
            Op::Unwrap => Some(self.unwrap(operands[0])),
            Op::UnwrapAll => Some(self.unwrap_all(operands[0])),
            Op::HasFunction(function) => one(self.has_function(operands[0], function)),
            Op::IsNil => one(self.is_nil(operands[0])),
            Op::HasType(ty) => one(self.has_type(operands[0], ty)),
            Op::HasAttachments => one(self.has_attachments(operands[0])),
            Op::Not => {
                let truth = self.word(operands[0]);
                one(self.ins().bxor_imm_s(truth, 1))
            }
            Op::Compare(comparison) => one(self.compare(comparison, inst)?),
            Op::IsBig => one(self.is_big(self.word(operands[0]))),
            Op::AssumeSmall => Some(self.words(operands[0])),
            Op::Outgrows(operator) => one(self.outgrows(operator, inst)),
            Op::Load(slot, fault) => self.load_slot(operands[0], slot, fault, inst.ty),
            Op::Initialize { slot, is_resource } => self.initialize(operands, slot, is_resource),
            Op::Store {
                slot,
                is_resource: false,
            } => self.store_slot(operands, slot),
            Op::New => one(self.new_composite(inst.ty.id)),
            Op::NewCell => one(self.new_cell(operands[0])),
            Op::Length => one(self.length(operands[0])),
            Op::LoadedLength => one(self.loaded_length(operands[0])),
            Op::IsOutside => one(self.is_outside(operands[0], operands[1])),
            Op::IsLocked => one(self.is_locked(operands[0])),
            Op::Elements => one(self.load(self.word(operands[0]), layout::ARRAY_DATA)),
            Op::LoadElement(array) => self.load_checked_element(array, operands, inst.ty),
            Op::StoreElement(array) => self.store_checked_element(array, operands),
            Op::Observe => one(self.observe(operands[0])),
            Op::Point => Some(self.point(operands, inst.ty.id)),
            _ if self.environment.detail == Detail::Compact => None,

            Op::Arithmetic(operator, overflow) => self.arithmetic(operator, overflow, inst),
            Op::Negate => self.negate(inst),
            Op::ConvertNumber => self.convert_number(inst),
            Op::Widen => self.widen(operands[0], inst.ty.id),
            Op::Convert => self.convert(operands[0], inst.ty),
            Op::Cast { kind, target } => self.downcast_reference(kind, operands[0], target),
            Op::Global(global) => one(self.global_cell(global)),
            Op::Contract(_) => self.contract(operands[0], inst.ty),
            Op::NewClosure(function) => one(self.new_closure(function, inst)?),
            Op::NewUuid => one(self.new_uuid()),
            Op::GetElement(array) => self.get_element(array, operands, inst.ty),
            Op::SetElement(array) => self.set_element(array, operands),
            Op::Append(array) => self.append(array, operands),
            Op::RemoveLast(array) => self.remove_end(End::Last, array, operands[0], inst.ty),
            Op::NewArray => one(self.new_array(inst)?),
            Op::NewDictionary => one(self.new_dictionary(inst)?),
            Op::Copy => self.copy(inst),
            Op::Store {
                slot: Slot::Field(slot),
                ..
            } => self.fill_field(operands, slot),
            Op::Replace(Slot::Field(slot)) => self.replace_field(operands, slot),
            Op::ReplaceEntry => self.replace_entry(inst),
            Op::GetEntry(dictionary) => self.get_entry(dictionary, operands),
            Op::SetEntry(dictionary) => self.set_entry(dictionary, operands),
            Op::Dereference => one(self.dereference(operands[0], inst.ty)?),
            Op::Call { callee, .. } => self.call(callee, inst),
            Op::CallValue(ty) => Some(self.call_value(ty, inst)),
            Op::Builtin(builtin, _) => self
                .builtin(builtin, inst)
                .or_else(|| self.container_builtin(builtin, inst))
                .or_else(|| self.sequence_builtin(builtin, inst)),
            _ => None,
        }
    }

    /// Emits the code of an instruction that yields nothing, and returns whether it has any.
    fn inline_effect(&mut self, inst: &Inst) -> bool {
        let operands = &inst.operands[..];
        let is_detailed = self.environment.detail == Detail::Inline;
        match inst.op {
            Op::Charge(units) => self.charge(units),
            Op::CheckDepth => self.check_depth(),
            Op::AbortIf(fault) => self.abort_if(self.word(operands[0]), fault),
            Op::CheckPresent(fault) => self.abort_unless(self.word(operands[0]), fault),
            Op::CheckVacant => self.abort_unless_vacant(self.word(operands[0])),
            Op::Unlock => self.unlock(operands[0]),
            Op::Move => self.note_move(operands[0]),
            Op::CheckGeneration(fault) => self.check_generation(operands, fault),
            Op::CheckAlive(fault) => self.check_alive(operands[0], fault),
            Op::CheckReference => self.check_reference(operands[0]),
            Op::CountDestruction => self.count_destruction(),
            Op::Retain => self.retain(operands[0]),
            Op::Release => self.release(operands[0]),
            Op::Lock if is_detailed && !self.environment.world.outlives_aborts => {
                self.lock(operands[0])
            }
            Op::StartDestruction if is_detailed => self.start_destruction(operands[0]),
            Op::FinishDestruction if is_detailed => self.finish_destruction(operands[0]),
            Op::DestroyPlain if is_detailed => self.destroy_plain(operands[0]),
            _ => return false,
        }
        true
    }
}
