//! The instruction set.
//!
//! Each comment starts with the operands. An instruction whose comment does not say what it yields
//! yields `Void`.

use mosso_check::tree::{Arithmetic, CastKind, Comparison, ConditionKind, Constant, Overflow};
use mosso_check::{FuncId, GlobalId};
use mosso_runtime::Fault;
use mosso_types::{Builtin, Selector, TypeId};

use crate::Point;

/// A place for one value at a fixed offset from a pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Field(u32),
    Cell,
    /// What a closure has captured, which never changes.
    Capture(u32),
    /// A local of the interpreter's frame.
    Local(u32),
    /// A local of a function that keeps them in an array.
    Spilled(u32),
}

macro_rules! define_ops {
    ($(
        $(#[$doc:meta])*
        $name:literal $variant:ident $(($($tuple:ty),*))? $({$($field:ident: $field_type:ty),*})?;
    )*) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$doc])* $variant $(($($tuple),*))? $({$($field: $field_type),*})?,)*
        }

        impl Op {
            /// The name of every instruction in the text form.
            pub const NAMES: &[&str] = &[$($name),*];

            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $name,)*
                }
            }
        }
    };
}

define_ops! {
    /// Defines a block's parameter, and is in no block's list of instructions.
    "parameter" Parameter;
    "constant" Constant(Constant);
    /// Yields the tagged value that stands for "uninitialized or moved out".
    "nothing" Nothing;
    /// Yields the running function's capture with this index.
    "capture" Capture(u32);
    /// Yields the cell of a global.
    "global" Global(GlobalId);
    /// `cell`: yields the contract in the cell of this global, and loads it on first use.
    "contract" Contract(GlobalId);

    /// `value`: yields it in the representation of the result type, which it is known to have.
    "retype" Retype;
    /// `tagged`: yields it in one more optional.
    "wrap" Wrap;
    /// `tagged`: yields what the optional holds, which is known not to be `nil`.
    "unwrap" Unwrap;
    /// `tagged`: yields it in no optional. Any `nil` becomes plain `nil`.
    "unwrap_all" UnwrapAll;
    /// `tagged`
    "is_nil" IsNil;
    /// `object or tagged`: yields whether its run-time type is exactly this one.
    "has_type" HasType(TypeId);
    /// `closure`
    "has_function" HasFunction(FuncId);
    /// `composite`
    "has_attachments" HasAttachments;
    /// `value`: yields it with the optional wraps that the result type needs.
    "widen" Widen;
    /// `value`: yields it converted to the result type.
    "convert" Convert;
    /// `value`
    "cast" Cast { kind: CastKind, target: TypeId };
    /// `value`: yields a deep copy, and charges for it.
    "copy" Copy;

    /// `bool`
    "not" Not;
    /// `left, right`
    "arithmetic" Arithmetic(Arithmetic, Overflow);
    /// `number`
    "negate" Negate;
    /// `number`
    "convert_number" ConvertNumber;
    /// `left, right`
    "compare" Compare(Comparison);

    /// `int`
    "is_big" IsBig;
    /// `int`: yields it, where it is known to be small.
    "assume_small" AssumeSmall;
    /// `left, right`: yields whether arithmetic on these small numbers may abort, or need a big one.
    "outgrows" Outgrows(Arithmetic);
    /// `values...`: yields what the function's general version returns when it runs from the point
    /// on. Only a `return` of that follows.
    "resume" Resume(Point);

    "charge" Charge(u32);
    /// Aborts if the call depth at the instruction's site is over the limit.
    "check_depth" CheckDepth;
    /// `bool`: aborts if it is true.
    "abort_if" AbortIf(Fault);
    /// `tagged`: aborts if it is nothing.
    "check_present" CheckPresent(Fault);
    /// `tagged`: aborts unless it is `nil` or nothing.
    "check_vacant" CheckVacant;
    /// `message?`: always aborts.
    "fail_condition" FailCondition(ConditionKind);

    /// `pointer`: yields the slot's value. With a fault, the slot may hold nothing, and then aborts.
    "load" Load(Slot, Option<Fault>);
    /// `pointer, value`: fills a slot that holds nothing. A resource gets its parent.
    "initialize" Initialize { slot: Slot, is_resource: bool };
    /// `pointer, value`: overwrites a slot. A resource may overwrite only `nil` or nothing.
    "store" Store { slot: Slot, is_resource: bool };
    /// `pointer, value`: stores the value whatever the slot holds, and yields what it held.
    "replace" Replace(Slot);
    /// `object`: yields the field that its class has under the selector.
    "get_named" GetNamed(Selector);
    /// `object, value`: yields the old value.
    "replace_named" ReplaceNamed(Selector);

    /// `value`
    "new_cell" NewCell;
    /// Yields a composite of the result type with no field initialized.
    "new" New;
    /// Yields a composite of the result type that the runtime prepares: a contract, say.
    "instantiate" Instantiate;
    /// Yields the next `uuid`.
    "new_uuid" NewUuid;
    /// Yields an array with this many slots for locals, each holding nothing.
    "new_locals" NewLocals(u32);
    /// `captures...`
    "new_closure" NewClosure(FuncId);
    /// `elements...`
    "new_array" NewArray;
    /// `array`: starts its `map` or `filter`, with that charge, and yields the empty result.
    "new_result" NewResult(Builtin);
    /// `start, end, step`, which are known to make a range.
    "new_range" NewRange;
    /// `key, value, ...`
    "new_dictionary" NewDictionary;

    /// `array or dictionary`
    "length" Length;
    /// `array, index`. Here and below, the type is the static one of the container.
    "get_element" GetElement(TypeId);
    /// `array, index, value`
    "set_element" SetElement(TypeId);
    /// `array, index, value`: yields the old value.
    "replace_element" ReplaceElement;
    /// `array, value`
    "append" Append(TypeId);
    /// `array`
    "remove_last" RemoveLast(TypeId);
    /// `array`: yields how many elements it has in memory, which are none if it is paged.
    "loaded_length" LoadedLength;
    /// `index, length`: yields whether the index is negative, or not below the length.
    "is_outside" IsOutside;
    /// `array`
    "is_locked" IsLocked;
    /// `array`: yields the address of its elements in memory.
    "elements" Elements;
    /// `array, elements, index`: a `get_element` whose checks have been made.
    "load_element" LoadElement(TypeId);
    /// `array, elements, index, value`: a `set_element` whose checks have been made.
    "store_element" StoreElement(TypeId);
    /// `dictionary, key`: yields an optional.
    "get_entry" GetEntry(TypeId);
    /// `dictionary, key, optional`
    "set_entry" SetEntry(TypeId);
    /// `dictionary, key, optional`: yields the old optional.
    "replace_entry" ReplaceEntry;
    /// `array or dictionary`
    "lock" Lock;
    /// `array or dictionary`
    "unlock" Unlock;

    /// `resource`: ends the validity of whatever watches it.
    "move" Move;
    /// `container, container, resource`: if the containers are one, makes it the resource's parent
    /// again after a swap within it.
    "readopt" Readopt;
    /// `object`: makes its next move change its generation, and yields the generation.
    "observe" Observe;
    /// `object, generation`: aborts unless the object still has that generation.
    "check_generation" CheckGeneration(Fault);
    /// `object`: aborts if it has been destroyed.
    "check_alive" CheckAlive(Fault);
    /// `resource`
    "destroy" Destroy;
    /// `object`: destroys a composite that has no destructor and no attachments.
    "destroy_plain" DestroyPlain;
    /// `object`: aborts unless the composite is alive, and marks it as being destroyed.
    "start_destruction" StartDestruction;
    /// `object`: destroys the attachments of a composite whose destructor has run, and then it.
    "finish_destruction" FinishDestruction;
    /// Counts the destruction of a resource that never needed memory.
    "count_destruction" CountDestruction;
    /// `object, generation`: yields a reference straight to a composite, array or dictionary.
    "point" Point;
    /// `value`: yields a reference to any value.
    "reference" Reference;
    /// `reference`: aborts if it points straight to a resource that has moved.
    "check_reference" CheckReference;
    /// `reference`: yields its target.
    "dereference" Dereference;

    /// `receiver?, arguments...`
    "call" Call { callee: FuncId, has_receiver: bool };
    /// `receiver, arguments...`
    "call_method" CallMethod(Selector);
    /// `function, arguments...`. The type is the static one of the function.
    "call_value" CallValue(TypeId);
    /// `arguments...`
    "builtin" Builtin(Builtin, Option<TypeId>);
    /// `fields...`
    "emit" Emit(TypeId);

    /// `value`
    "retain" Retain;
    /// `value`
    "release" Release;
}

impl Op {
    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Nothing)
    }
}
