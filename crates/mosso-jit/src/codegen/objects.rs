//! Composites, cells and globals.

use cranelift::prelude::types::I32;
use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::{FuncId, GlobalId};
use mosso_ir::{Inst, ObjectKind, Op, Repr, Slot, Type, ValueId};
use mosso_runtime::value::layout;
use mosso_runtime::{Context, Fault, Kind, ops};
use mosso_types::TypeId;

use super::values::Tagged;
use super::{Translator, Words};

pub(super) fn field_offset(slot: u32) -> i32 {
    layout::COMPOSITE_FIELDS + slot as i32 * layout::VALUE_SIZE
}

fn slot_offset(slot: Slot) -> i32 {
    match slot {
        Slot::Field(index) => field_offset(index),
        Slot::Cell => layout::CELL_VALUE,
        Slot::Capture(index) => layout::CLOSURE_CAPTURES + index as i32 * layout::VALUE_SIZE,
        Slot::Local(index) | Slot::Spilled(index) => index as i32 * layout::VALUE_SIZE,
    }
}

impl Translator<'_> {
    pub(super) fn new_composite(&mut self, ty: TypeId) -> Value {
        let world = self.environment.world;
        let class = world.class(ty).expect("`new` names a class");
        let flags = ops::shape_of_class(world, class).flags();
        let header = layout::header_words(Kind::Composite, ty, flags, class.fields.len() as u16);
        let object = self.allocate(layout::composite_size(class.fields.len()), header);
        let (zero, filled) = (self.int(0), self.fields_filled_next());
        self.store(object, layout::PARENT, zero);
        self.store(object, layout::COMPOSITE_ATTACHMENTS, zero);
        for slot in (0..class.fields.len() as u32).filter(|slot| !filled.contains(slot)) {
            self.store_tagged(object, field_offset(slot), [zero, zero]);
        }
        object
    }

    /// The fields of the new composite that get a value before anything can look at them.
    fn fields_filled_next(&self) -> Vec<u32> {
        let mut filled = Vec::new();
        for inst in self.following.iter().map(|&it| self.function.inst(it)) {
            match inst.op {
                Op::Initialize {
                    slot: Slot::Field(slot),
                    is_resource: false,
                } if Some(inst.operands[0]) == self.current => filled.push(slot),
                Op::Retain | Op::Constant(_) => {}
                _ => break,
            }
        }
        filled
    }

    pub(super) fn new_cell(&mut self, content: ValueId) -> Value {
        let content = self.tagged(content);
        let header = layout::header_words(Kind::Cell, TypeId::VOID, 0, 0);
        let cell = self.allocate(layout::CELL_SIZE, header);
        self.store_tagged(cell, layout::CELL_VALUE, content);
        cell
    }

    pub(super) fn new_closure(&mut self, function: FuncId, inst: &Inst) -> Option<Value> {
        let count = u16::try_from(inst.operands.len()).ok()?;
        let header = layout::header_words(Kind::Closure, inst.ty.id, 0, count);
        let closure = self.allocate(layout::closure_size(count.into()), header);
        let function = self.ins().iconst(I32, i64::from(function.0));
        self.store(closure, layout::CLOSURE_FUNCTION, function);
        for (index, &capture) in (0..).zip(&inst.operands) {
            let tagged = self.tagged(capture);
            self.store_tagged(closure, slot_offset(Slot::Capture(index)), tagged);
        }
        Some(closure)
    }

    pub(super) fn capture(&mut self, index: u32, ty: Type) -> Words {
        let captures = self.load(self.context, Context::CAPTURES);
        let tagged = self.load_as(captures, index as i32 * layout::VALUE_SIZE, ty.repr);
        self.untagged(tagged, ty.repr)
    }

    pub(super) fn has_function(&mut self, closure: ValueId, function: FuncId) -> Value {
        let own = self.load_u32(self.word(closure), layout::CLOSURE_FUNCTION);
        let is_same = self.test(IntCC::Equal, own, function.0.into());
        self.truth(is_same)
    }

    pub(super) fn bail_unless_type(&mut self, object: Value, ty: TypeId) {
        let own = self.load_u32(object, layout::TYPE);
        let is_other = self.test(IntCC::NotEqual, own, ty.index().into());
        self.bail_if(is_other);
    }

    pub(super) fn has_attachments(&mut self, object: ValueId) -> Value {
        let attachments = self.load(self.word(object), layout::COMPOSITE_ATTACHMENTS);
        let has_some = self.test(IntCC::NotEqual, attachments, 0);
        self.truth(has_some)
    }

    pub(super) fn load_slot(
        &mut self,
        holder: ValueId,
        slot: Slot,
        if_empty: Option<Fault>,
        ty: Type,
    ) -> Option<Words> {
        let holder = self.pointer(holder)?;
        let tagged = self.load_as(holder, slot_offset(slot), ty.repr);
        if let Some(fault) = if_empty {
            let is_present = match ty.repr {
                Repr::Unit | Repr::Word | Repr::Int => {
                    self.load(holder, slot_offset(slot) + layout::VALUE_TAG)
                }
                _ => tagged[0],
            };
            self.abort_unless(is_present, fault);
        }
        Some(self.untagged(tagged, ty.repr))
    }

    pub(super) fn initialize(
        &mut self,
        operands: &[ValueId],
        slot: Slot,
        is_resource: bool,
    ) -> Option<Words> {
        let holder = self.pointer(operands[0])?;
        let tagged = self.tagged(operands[1]);
        if is_resource {
            let is_on_heap = self.is_on_heap(tagged[0]);
            self.when(is_on_heap, |this| this.adopt(holder, tagged[1]));
        }
        self.store_tagged(holder, slot_offset(slot), tagged);
        Some(Words::new())
    }

    pub(super) fn store_slot(&mut self, operands: &[ValueId], slot: Slot) -> Option<Words> {
        let holder = self.pointer(operands[0])?;
        self.overwrite(holder, slot_offset(slot), operands[1]);
        Some(Words::new())
    }

    /// Stores a value that is no resource over one of the same static type, or over nothing.
    pub(super) fn overwrite(&mut self, pointer: Value, offset: i32, value: ValueId) {
        let new = self.tagged(value);
        self.replace_tagged(pointer, offset, new, self.function.ty(value));
    }

    /// Stores over nothing or over a value that is represented like `ty`, which it releases.
    pub(super) fn replace_tagged(&mut self, pointer: Value, offset: i32, new: Tagged, ty: Type) {
        let repr = ty.repr;
        if matches!(
            repr,
            Repr::Unit | Repr::Word | Repr::Tagged { is_counted: false }
        ) {
            return self.store_tagged(pointer, offset, new);
        }
        let old = self.load_as(pointer, offset, repr);
        self.store_tagged(pointer, offset, new);
        self.release_held(old, ty);
    }

    /// What a slot's offset counts from. The fields of a built-in structure, which is kept tagged,
    /// are left to the runtime.
    fn pointer(&mut self, holder: ValueId) -> Option<Value> {
        match self.repr(holder) {
            Repr::Tagged { .. } => None,
            Repr::Object(ObjectKind::Array) => {
                Some(self.load(self.word(holder), layout::ARRAY_DATA))
            }
            _ => Some(self.word(holder)),
        }
    }

    pub(super) fn global_cell(&mut self, global: GlobalId) -> Value {
        let count = self.load(self.context, Context::GLOBAL_COUNT);
        let is_beyond = self.test(IntCC::UnsignedLessThanOrEqual, count, global.0.into());
        self.bail_if(is_beyond);
        let table = self.load(self.context, Context::GLOBALS);
        let entry = self
            .ins()
            .iadd_imm_s(table, i64::from(global.0) * i64::from(layout::VALUE_SIZE));
        let cell = self.load(entry, layout::VALUE_PAYLOAD);
        self.bail_unless(cell);
        cell
    }

    pub(super) fn contract(&mut self, cell: ValueId, ty: Type) -> Option<Words> {
        let tagged = self.load_as(self.word(cell), layout::CELL_VALUE, ty.repr);
        self.bail_unless(tagged[1]);
        Some(self.untagged(tagged, ty.repr))
    }
}
