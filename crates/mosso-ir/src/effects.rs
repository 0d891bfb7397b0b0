//! What each instruction reads, writes and owns. Every pass relies on this one description.

use std::ops::BitOr;

use mosso_types::Builtin;

use crate::{Function, Inst, ObjectKind, Op, Repr, Slot, ValueId};

/// A set of kinds of memory. Two accesses can interfere only if their sets meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Memory(u64);

impl Memory {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u64::MAX);
    const WORD_ELEMENTS: Self = Self(1);
    const OBJECT_ELEMENTS: Self = Self(1 << 1);
    const ELEMENTS: Self = Self(Self::WORD_ELEMENTS.0 | Self::OBJECT_ELEMENTS.0);
    /// The lengths of arrays, and where their elements are.
    const LENGTHS: Self = Self(1 << 2);
    const ENTRIES: Self = Self(1 << 3);
    const LOCKS: Self = Self(1 << 4);
    /// The generations and flags of resources, and what a storage reference leads to.
    const VALIDITY: Self = Self(1 << 5);
    const VARIABLES: Self = Self(1 << 6);
    const FIRST_FIELD: u32 = 7;

    pub(crate) fn of(slot: Slot) -> Self {
        match slot {
            Slot::Field(index) => {
                Self(1 << (Self::FIRST_FIELD + index % (u64::BITS - Self::FIRST_FIELD)))
            }
            Slot::Cell | Slot::Local(_) | Slot::Spilled(_) => Self::VARIABLES,
            Slot::Capture(_) => Self::NONE,
        }
    }

    /// No array can be seen both as one of words and as one of objects.
    fn elements(element: Repr) -> Self {
        match element {
            Repr::Word | Repr::Int => Self::WORD_ELEMENTS,
            Repr::Object(_) => Self::OBJECT_ELEMENTS,
            _ => Self::ELEMENTS,
        }
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Memory {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Which objects an instruction may take out of the place that holds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frees {
    Nothing,
    /// Only numbers and strings.
    Leaves,
    Anything,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effects {
    /// It can go if its result is not used.
    pub(crate) is_removable: bool,
    /// Run again on the same operands, with nothing that it reads changed, it yields the same and
    /// neither aborts nor charges.
    pub(crate) is_repeatable: bool,
    pub(crate) reads: Memory,
    pub(crate) writes: Memory,
    pub(crate) frees: Frees,
}

impl Effects {
    /// It aborts, charges or allocates, and leaves all that exists as it is.
    const BENIGN: Self = Self {
        is_removable: false,
        is_repeatable: false,
        reads: Memory::NONE,
        writes: Memory::NONE,
        frees: Frees::Nothing,
    };
    const ALLOCATION: Self = Self {
        is_removable: true,
        ..Self::BENIGN
    };
    const PURE: Self = Self::query(Memory::NONE);
    const REMOVAL: Self = Self::change(
        Memory(Memory::ELEMENTS.0 | Memory::LENGTHS.0 | Memory::VALIDITY.0),
        Frees::Anything,
    );
    const UNKNOWN: Self = Self::change(Memory::ALL, Frees::Anything);

    const fn check(reads: Memory) -> Self {
        Self {
            is_repeatable: true,
            reads,
            ..Self::BENIGN
        }
    }

    const fn query(reads: Memory) -> Self {
        Self {
            is_removable: true,
            ..Self::check(reads)
        }
    }

    const fn change(writes: Memory, frees: Frees) -> Self {
        Self {
            writes,
            frees,
            ..Self::BENIGN
        }
    }
}

/// Where the count behind a result comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The instruction yields a count.
    New,
    /// It is kept alive for as long as the function runs.
    Stable,
    /// It is held by the first operand.
    ReadFromOperand,
    /// It points to the same object as the first operand.
    SameAsOperand,
}

impl Function {
    pub(crate) fn effects(&self, value: ValueId) -> Effects {
        let inst = self.inst(value);
        let operand = |index: usize| self.repr(inst.operands[index]);
        let overwritten = |index: usize| match operand(index) {
            repr if repr.is_leaf() => Frees::Leaves,
            _ => Frees::Anything,
        };
        match inst.op {
            Op::Parameter
            | Op::Constant(_)
            | Op::IsBig
            | Op::AssumeSmall
            | Op::Outgrows(_)
            | Op::Nothing
            | Op::Capture(_)
            | Op::Retype
            | Op::Wrap
            | Op::Unwrap
            | Op::UnwrapAll
            | Op::IsOutside
            | Op::HasFunction(_)
            | Op::IsNil
            | Op::Not
            | Op::HasType(_)
            | Op::Point => Effects::PURE,
            Op::Global(_)
            | Op::CheckDepth
            | Op::AbortIf(_)
            | Op::CheckPresent(_)
            | Op::CheckVacant => Effects::check(Memory::NONE),

            Op::Arithmetic(..) | Op::Negate | Op::ConvertNumber => self.effects_of_arithmetic(inst),
            Op::Compare(_) => self.effects_of_comparison(&inst.operands),

            Op::Load(slot, None) => Effects::query(Memory::of(slot)),
            Op::Load(slot, Some(_)) => Effects::check(Memory::of(slot)),
            Op::Contract(_) => Effects::check(Memory::VARIABLES),
            Op::Initialize { slot, .. } => Effects::change(Memory::of(slot), Frees::Nothing),
            Op::Store { slot, .. } => Effects::change(Memory::of(slot), overwritten(1)),
            Op::Replace(slot) => Effects::change(Memory::of(slot), Frees::Anything),

            Op::New
            | Op::NewArray
            | Op::NewLocals(_)
            | Op::NewCell
            | Op::NewClosure(_)
            | Op::NewRange => Effects::ALLOCATION,
            Op::Length if operand(0) == Repr::Object(ObjectKind::Dictionary) => {
                Effects::query(Memory::ENTRIES)
            }
            Op::Length | Op::LoadedLength | Op::Elements => Effects::query(Memory::LENGTHS),
            Op::IsLocked => Effects::query(Memory::LOCKS),
            Op::Lock | Op::Unlock => Effects::change(Memory::LOCKS, Frees::Nothing),
            Op::GetElement(_) => Effects::check(Memory::elements(inst.ty.repr)),
            Op::LoadElement(_) => Effects::query(Memory::elements(inst.ty.repr)),
            Op::SetElement(_) => Effects::change(Memory::elements(operand(2)), overwritten(2)),
            Op::StoreElement(_) => Effects::change(Memory::elements(operand(3)), overwritten(3)),
            Op::ReplaceElement => Effects::change(Memory::ELEMENTS, Frees::Anything),
            Op::Append(_) => Effects::change(Memory::LENGTHS, Frees::Nothing),
            Op::RemoveLast(_) => Effects::REMOVAL,
            // Any other element may have references in it, and be converted.
            Op::Builtin(Builtin::ArrayRemove | Builtin::ArrayRemoveFirst, _)
                if inst.ty.repr.is_leaf()
                    || inst.ty.repr == Repr::Object(ObjectKind::Composite) =>
            {
                Effects::REMOVAL
            }
            // Other keys may be structures, whose `equals` and `hashValue` can do anything.
            Op::GetEntry(_) if operand(1).is_leaf() => Effects::BENIGN,
            Op::SetEntry(_) | Op::ReplaceEntry if operand(1).is_leaf() => {
                Effects::change(Memory::ENTRIES, overwritten(2))
            }

            Op::Move | Op::DestroyPlain | Op::StartDestruction => {
                Effects::change(Memory::VALIDITY, Frees::Nothing)
            }
            Op::Observe | Op::HasAttachments => Effects::query(Memory::VALIDITY),
            Op::CheckGeneration(_) | Op::CheckAlive(_) | Op::CheckReference | Op::Dereference => {
                Effects::check(Memory::VALIDITY)
            }

            Op::Charge(_)
            | Op::FailCondition(_)
            | Op::Widen
            | Op::Copy
            | Op::NewUuid
            | Op::CountDestruction
            | Op::NewResult(_)
            | Op::Readopt
            | Op::Reference
            | Op::Emit(_)
            | Op::Retain
            | Op::Release => Effects::BENIGN,
            Op::Builtin(Builtin::DictionaryContainsKey, _) if operand(1).is_leaf() => {
                Effects::BENIGN
            }
            Op::Builtin(Builtin::ArrayInsert, _) => {
                Effects::change(Memory::ELEMENTS | Memory::LENGTHS, Frees::Nothing)
            }
            Op::Builtin(builtin, _) if changes_nothing(builtin) => Effects::BENIGN,

            Op::Convert
            | Op::Cast { .. }
            | Op::GetNamed(_)
            | Op::ReplaceNamed(_)
            | Op::Instantiate
            | Op::Resume(_)
            | Op::NewDictionary
            | Op::GetEntry(_)
            | Op::SetEntry(_)
            | Op::ReplaceEntry
            | Op::Destroy
            | Op::FinishDestruction
            | Op::Call { .. }
            | Op::CallMethod(_)
            | Op::CallValue(_)
            | Op::Builtin(..) => Effects::UNKNOWN,
        }
    }

    fn effects_of_comparison(&self, operands: &[ValueId]) -> Effects {
        let reprs = || operands.iter().map(|&operand| self.repr(operand));
        if reprs().all(|repr| repr == Repr::Int || !repr.is_counted()) {
            Effects::PURE
        } else if reprs().all(Repr::is_leaf) {
            // Text is charged by its length.
            Effects::BENIGN
        } else {
            Effects::UNKNOWN
        }
    }

    /// Big numbers are charged by their size, each time.
    fn effects_of_arithmetic(&self, inst: &Inst) -> Effects {
        let is_free = |(&operand, is_small)| match self.repr(operand) {
            Repr::Word | Repr::Wide(_) => true,
            Repr::Int => is_small,
            _ => false,
        };
        if !inst
            .operands
            .iter()
            .zip(inst.facts.small_operands)
            .all(is_free)
        {
            Effects::BENIGN
        } else if inst.facts.fits {
            Effects::PURE
        } else if inst.ty.repr == Repr::Int {
            Effects::BENIGN
        } else {
            Effects::check(Memory::NONE)
        }
    }

    /// Whether the instruction never charges computation.
    pub fn is_free_of_charge(&self, value: ValueId) -> bool {
        self.effects(value).is_removable
    }

    pub fn provenance(&self, value: ValueId) -> Provenance {
        let inst = self.inst(value);
        match inst.op {
            Op::Constant(_) | Op::Nothing | Op::Capture(_) | Op::Global(_) => Provenance::Stable,
            // Boxing a wide number allocates.
            Op::Retype if matches!(self.repr(inst.operands[0]), Repr::Wide(_)) => Provenance::New,
            Op::Retype | Op::Wrap | Op::Unwrap | Op::UnwrapAll | Op::Point => {
                Provenance::SameAsOperand
            }
            Op::Load(..)
            | Op::Contract(_)
            | Op::GetElement(_)
            | Op::LoadElement(_)
            | Op::Dereference => Provenance::ReadFromOperand,
            Op::GetEntry(_) if self.repr(inst.operands[1]).is_leaf() => Provenance::ReadFromOperand,
            _ => Provenance::New,
        }
    }

    /// The kind of place that holds a value which is [read](Provenance::ReadFromOperand).
    pub(crate) fn place_read(&self, value: ValueId) -> Memory {
        match self.inst(value).op {
            Op::GetEntry(_) => Memory::ENTRIES,
            // The target may be anywhere in storage.
            Op::Dereference => Memory::ALL,
            _ => self.effects(value).reads,
        }
    }

    /// Whether the instruction takes over a count of the operand at this position.
    pub fn consumes(&self, value: ValueId, position: usize) -> bool {
        match self.inst(value).op {
            Op::Widen
            | Op::Convert
            | Op::Reference
            | Op::NewCell
            | Op::NewClosure(_)
            | Op::NewArray
            | Op::NewDictionary
            | Op::Resume(_)
            | Op::Release => true,
            Op::Initialize { .. }
            | Op::Store { .. }
            | Op::Replace(_)
            | Op::ReplaceNamed(_)
            | Op::Append(_)
            | Op::CallMethod(_)
            | Op::CallValue(_) => position >= 1,
            Op::SetElement(_) | Op::ReplaceElement | Op::SetEntry(_) | Op::ReplaceEntry => {
                position == 2
            }
            Op::StoreElement(_) => position == 3,
            Op::Call { has_receiver, .. } => position >= usize::from(has_receiver),
            _ => false,
        }
    }

    /// Whether the instruction can be told to release its operands; see `Facts::releases`.
    pub fn may_release_operands(&self, value: ValueId) -> bool {
        let inst = self.inst(value);
        let all_are = |repr| {
            inst.operands
                .iter()
                .all(|&operand| self.repr(operand) == repr)
        };
        match inst.op {
            Op::Arithmetic(..) | Op::Negate | Op::ConvertNumber | Op::Compare(_) => {
                all_are(Repr::Int)
            }
            Op::AssumeSmall => true,
            Op::Builtin(Builtin::StringConcat, _) => all_are(Repr::Object(ObjectKind::String)),
            _ => false,
        }
    }
}

/// The common built-ins that run no Cadence code and change no value.
fn changes_nothing(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::Log
            | Builtin::Panic
            | Builtin::Assert
            | Builtin::GetType
            | Builtin::ToString
            | Builtin::EnumRawValue
            | Builtin::EnumFromRawValue
            | Builtin::StringLength
            | Builtin::StringUtf8
            | Builtin::StringConcat
            | Builtin::StringSlice
            | Builtin::StringCharacterAt
            | Builtin::StringTemplate
            | Builtin::DictionaryKeys
            | Builtin::DictionaryValues
            | Builtin::OptionalSome
            | Builtin::OptionalFlattenNil
            | Builtin::CheckReference
            | Builtin::RefuseReference
            | Builtin::RangeNew
            | Builtin::RangeStart
            | Builtin::RangeEnd
            | Builtin::RangeStep
            | Builtin::ResourceUuid
            | Builtin::ResourceOwner
    )
}
