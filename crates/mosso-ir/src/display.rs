//! The text form. Blocks and values are numbered in order of appearance, so that it does not show
//! what passes have removed.

use std::fmt::{self, Display, Formatter, Write};

use mosso_check::World;
use mosso_check::tree::{Constant, Overflow};
use rustc_hash::FxHashMap;

use crate::{BlockId, Cfg, Function, ObjectKind, Op, Repr, Slot, Terminator, Type, Unit, ValueId};

impl Function {
    pub fn display<'a>(&'a self, world: &'a World) -> impl Display + 'a {
        let cfg = Cfg::new(self);
        let blocks = cfg.order().iter().map(|&block| self.block(block));
        let values = blocks.flat_map(|block| block.parameters.iter().chain(&block.insts));
        let is_named = |value: &ValueId| {
            self.repr(*value) != Repr::Unit || matches!(self.inst(*value).op, Op::Parameter)
        };
        Printer {
            world,
            function: self,
            values: values.copied().filter(is_named).zip(0..).collect(),
            blocks: cfg.order().iter().copied().zip(0..).collect(),
            cfg,
        }
    }
}

struct Printer<'a> {
    world: &'a World,
    function: &'a Function,
    cfg: Cfg,
    values: FxHashMap<ValueId, usize>,
    blocks: FxHashMap<BlockId, usize>,
}

impl Display for Printer<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = &self.world.function(self.function.unit.function()).name;
        match self.function.unit {
            Unit::Function(_) => write!(out, "function {name}")?,
            Unit::Loop(_, id) => write!(out, "loop {} of {name}", id.0)?,
        }
        writeln!(out, ": {} {{", self.ty(self.function.result))?;
        for &block in self.cfg.order() {
            self.block(out, block)?;
        }
        writeln!(out, "}}")
    }
}

impl Printer<'_> {
    fn block(&self, out: &mut Formatter<'_>, id: BlockId) -> fmt::Result {
        let block = self.function.block(id);
        write!(out, "b{}", self.blocks[&id])?;
        if !block.parameters.is_empty() {
            let parameters: Vec<String> =
                block.parameters.iter().map(|&it| self.typed(it)).collect();
            write!(out, "({})", parameters.join(", "))?;
        }
        writeln!(out, "{}:", if block.is_cold { " cold" } else { "" })?;
        for &value in &block.insts {
            if self.function.inst(value).op != Op::Constant(Constant::Void) {
                writeln!(out, "    {}", self.inst(value)?)?;
            }
        }
        let operands = self.list(block.terminator.operands());
        let number = |block| self.blocks[block];
        match &block.terminator {
            Terminator::Jump { target, arguments } if arguments.is_empty() => {
                writeln!(out, "    jump b{}", number(target))
            }
            Terminator::Jump { target, .. } => {
                writeln!(out, "    jump b{}({operands})", number(target))
            }
            Terminator::Branch {
                then, otherwise, ..
            } => writeln!(
                out,
                "    branch {operands}, b{}, b{}",
                number(then),
                number(otherwise)
            ),
            Terminator::Return(_) => writeln!(out, "    return {operands}"),
            Terminator::Unreachable => writeln!(out, "    unreachable"),
        }
    }

    fn inst(&self, value: ValueId) -> Result<String, fmt::Error> {
        let inst = self.function.inst(value);
        let mut line = String::new();
        if self.values.contains_key(&value) {
            write!(line, "{} = ", self.typed(value))?;
        }
        line.push_str(inst.op.name());
        for part in [self.immediate(value), self.list(&inst.operands)] {
            if !part.is_empty() {
                write!(line, " {part}")?;
            }
        }

        let is_numeric = matches!(
            inst.op,
            Op::Arithmetic(..) | Op::Negate | Op::ConvertNumber | Op::Compare(_)
        );
        let mut notes = Vec::new();
        for (position, &operand) in inst.operands.iter().enumerate().take(2) {
            let is_int = self.function.repr(operand) == Repr::Int;
            if is_numeric && is_int && !inst.facts.small_operands[position] {
                notes.push(format!("tests {}", self.name(operand)));
            }
            if inst.facts.releases[position] {
                notes.push(format!("releases {}", self.name(operand)));
            }
        }
        if inst.facts.fits {
            notes.push("fits".to_owned());
        }
        if !notes.is_empty() {
            write!(line, "  ; {}", notes.join(", "))?;
        }
        Ok(line)
    }

    fn immediate(&self, value: ValueId) -> String {
        let inst = self.function.inst(value);
        let types = &self.world.types;
        match &inst.op {
            Op::Constant(constant) => self.constant(constant),
            Op::Capture(number) | Op::NewLocals(number) | Op::Charge(number) => number.to_string(),
            Op::CheckDepth => self.function.site(inst.site).depth.to_string(),
            Op::Global(global) | Op::Contract(global) => {
                self.world.global(*global).name.to_string()
            }
            Op::HasType(ty) | Op::Emit(ty) => types.display(*ty).to_string(),
            Op::Cast { kind, target } => format!("{kind:?} {}", types.display(*target)),
            Op::Arithmetic(operator, Overflow::Abort) => format!("{operator:?}"),
            Op::Arithmetic(operator, overflow) => format!("{operator:?} {overflow:?}"),
            Op::Outgrows(operator) => format!("{operator:?}"),
            Op::Compare(comparison) => format!("{comparison:?}"),
            Op::FailCondition(kind) => format!("{kind:?}"),
            Op::AbortIf(fault) | Op::CheckGeneration(fault) => fault.code().to_owned(),
            Op::Load(slot, Some(_)) => format!("checked {}", slot_name(*slot)),
            Op::Load(slot, None)
            | Op::Initialize { slot, .. }
            | Op::Store { slot, .. }
            | Op::Replace(slot) => slot_name(*slot),
            Op::GetNamed(selector) | Op::ReplaceNamed(selector) | Op::CallMethod(selector) => {
                types.selector_name(*selector).name.to_string()
            }
            Op::NewClosure(callee) | Op::HasFunction(callee) | Op::Call { callee, .. } => {
                self.world.function(*callee).name.clone()
            }
            Op::Builtin(builtin, None) | Op::NewResult(builtin) => format!("{builtin:?}"),
            Op::Builtin(builtin, Some(ty)) => format!("{builtin:?}<{}>", types.display(*ty)),
            _ => String::new(),
        }
    }

    fn constant(&self, constant: &Constant) -> String {
        match constant {
            Constant::Void => "()".to_owned(),
            Constant::Nil => "nil".to_owned(),
            Constant::Bool(truth) => truth.to_string(),
            Constant::Number(number) => number.to_string(),
            Constant::Address(address) => format!("{address:#x}"),
            Constant::String(text) | Constant::Character(text) => format!("{text:?}"),
            Constant::Path(domain, identifier) => format!("/{}/{identifier}", domain.name()),
            Constant::Type(ty) => self.world.types.display(*ty).to_string(),
            Constant::EnumCase(index) => format!("case {index}"),
        }
    }

    fn typed(&self, value: ValueId) -> String {
        let inst = self.function.inst(value);
        let is_small = inst.facts.small_result && !inst.op.is_constant();
        let small = if is_small { "small " } else { "" };
        format!("{}: {small}{}", self.name(value), self.ty(inst.ty))
    }

    fn ty(&self, ty: Type) -> String {
        let name = self.world.types.display(ty.id);
        match ty.repr {
            Repr::Object(ObjectKind::Cell) => format!("cell {name}"),
            _ => name.to_string(),
        }
    }

    fn name(&self, value: ValueId) -> String {
        match self.values.get(&value) {
            Some(number) => format!("v{number}"),
            None => "()".to_owned(),
        }
    }

    fn list(&self, values: &[ValueId]) -> String {
        let names: Vec<String> = values.iter().map(|&value| self.name(value)).collect();
        names.join(", ")
    }
}

fn slot_name(slot: Slot) -> String {
    match slot {
        Slot::Field(index) => format!("field {index}"),
        Slot::Cell => "cell".to_owned(),
        Slot::Capture(index) => format!("capture {index}"),
        Slot::Local(index) | Slot::Spilled(index) => format!("local {index}"),
    }
}
