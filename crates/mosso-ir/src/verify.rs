//! The rules that every function keeps, after lowering and after each pass:
//!
//! - Each value is defined once, before its uses, in a block that dominates theirs.
//! - The entry block has no predecessor. A branch's targets have one, and no parameters.
//! - A jump passes each parameter of its target a value of its representation, and so does a call.
//! - Each instruction has the operands that [`Op`] lists, in representations that fit.
//! - Nothing but a `return` follows a `resume`.
//! - Only the ownership pass adds `retain` and `release`, and only for values with a count.

use mosso_check::World;
use mosso_check::tree::Comparison;

use crate::analysis::Step;
use crate::passes::Pass;
use crate::{BlockId, Cfg, Function, ObjectKind, Op, Repr, Slot, Terminator, ValueId};

/// A broken rule, which is a bug in the compiler.
#[derive(Debug, thiserror::Error)]
#[error("invalid IR after {stage}: {problem}\n{function}")]
pub struct VerifyError {
    stage: String,
    problem: String,
    function: String,
}

type Checked = Result<(), String>;

pub(crate) fn verify(
    world: &World,
    function: &Function,
    after: Option<Pass>,
) -> Result<(), VerifyError> {
    let verifier = Verifier {
        world,
        function,
        cfg: Cfg::new(function),
        is_counted: after == Some(Pass::Ownership),
    };
    verifier.run().map_err(|problem| VerifyError {
        stage: after.map_or("lowering".to_owned(), |pass| format!("{pass:?}")),
        problem,
        function: function.display(world).to_string(),
    })
}

struct Verifier<'a> {
    world: &'a World,
    function: &'a Function,
    cfg: Cfg,
    is_counted: bool,
}

impl Verifier<'_> {
    fn run(&self) -> Checked {
        let has_predecessor = !self.cfg.predecessors(Function::ENTRY).is_empty();
        require(!has_predecessor, "the entry block has a predecessor")?;
        let mut is_available = vec![false; self.function.value_count()];
        for &step in self.cfg.dominators().walk() {
            match step {
                Step::Enter(block) => self.block(block, &mut is_available)?,
                Step::Leave(block) => {
                    let block = self.function.block(block);
                    for value in block.parameters.iter().chain(&block.insts) {
                        is_available[value.index()] = false;
                    }
                }
            }
        }
        Ok(())
    }

    fn block(&self, id: BlockId, is_available: &mut [bool]) -> Checked {
        let block = self.function.block(id);
        for &value in block.parameters.iter().chain(&block.insts) {
            let inst = self.function.inst(value);
            let is_sound = inst.operands.iter().all(|it| is_available[it.index()])
                && !std::mem::replace(&mut is_available[value.index()], true);
            require(is_sound, "a use is not dominated by its one definition")
                .and_then(|()| require(self.has_fitting_operands(value), "operands do not fit"))
                .map_err(|problem| format!("{problem}: {inst:?}"))?;
        }
        let operands = block.terminator.operands();
        let is_sound = operands.iter().all(|it| is_available[it.index()]);
        require(is_sound, "a terminator uses a value that is not available")?;
        match &block.terminator {
            Terminator::Jump { target, arguments } => {
                let parameters = self.function.block(*target).parameters.iter();
                let fits = self.agree(arguments, parameters.map(|&it| self.function.repr(it)));
                require(fits, "a jump's arguments do not fit")
            }
            Terminator::Branch { .. } => {
                let is_simple = |target: &BlockId| {
                    self.cfg.predecessors(*target).len() == 1
                        && self.function.block(*target).parameters.is_empty()
                };
                require(self.agree(operands, [Repr::Word]), "a condition is no word")?;
                require(
                    block.terminator.successors().iter().all(is_simple),
                    "an edge is critical",
                )
            }
            Terminator::Return(_)
                if block
                    .insts
                    .iter()
                    .rev()
                    .skip(1)
                    .any(|&it| matches!(self.function.inst(it).op, Op::Resume(_))) =>
            {
                Err("something follows a resume".to_owned())
            }
            Terminator::Return(_) => require(
                self.agree(operands, [self.function.result.repr]),
                "the result does not fit",
            ),
            Terminator::Unreachable => Ok(()),
        }
    }

    fn has_fitting_operands(&self, value: ValueId) -> bool {
        use ObjectKind::{Array, Cell, Closure, Composite, Dictionary};
        use Repr::{Object, Tagged, Word};

        let inst = self.function.inst(value);
        let result = inst.ty.repr;
        let reprs: Vec<Repr> = inst
            .operands
            .iter()
            .map(|&it| self.function.repr(it))
            .collect();
        match (&inst.op, &reprs[..]) {
            (Op::Retype, &[from]) => from == result || from.is_tagged() || result.is_tagged(),
            (Op::Wrap | Op::Unwrap | Op::UnwrapAll, [Tagged { .. }]) => result.is_tagged(),
            (Op::Arithmetic(..), &[left, right]) => left == result && right == result,
            (Op::Compare(Comparison::Equal | Comparison::NotEqual), [_, _]) => result == Word,
            (Op::Compare(_), &[left, right]) => left.agrees_with(right) && result == Word,
            (Op::Load(slot, _), [pointer])
            | (Op::Initialize { slot, .. } | Op::Store { slot, .. }, [pointer, _])
            | (Op::Replace(slot), [pointer, _]) => match slot {
                Slot::Field(_) => matches!(pointer, Object(Composite) | Tagged { .. }),
                Slot::Cell => *pointer == Object(Cell),
                Slot::Capture(_) => *pointer == Object(Closure),
                Slot::Spilled(_) => *pointer == Object(Array),
                Slot::Local(_) => *pointer == Word,
            },
            (Op::Call { callee, .. }, _) => {
                let callee = self.world.function(*callee);
                let repr = |ty| Repr::of(&self.world.types, ty);
                let inputs = callee.inputs().map(|local| repr(callee.local(local).ty));
                self.agree(&inst.operands, inputs) && result == repr(callee.return_type)
            }
            (Op::Retain | Op::Release, [_]) => {
                self.is_counted && self.function.is_counted(inst.operands[0])
            }
            (Op::NewDictionary, parts) => parts.len() % 2 == 0,
            (
                Op::Parameter | Op::Constant(_) | Op::Nothing | Op::Capture(_) | Op::Global(_),
                [],
            )
            | (Op::Charge(_) | Op::CheckDepth | Op::New | Op::Instantiate | Op::NewUuid, [])
            | (Op::CountDestruction | Op::NewLocals(_), [])
            | (Op::FailCondition(_), [] | [Object(ObjectKind::String)])
            | (Op::Not | Op::AbortIf(_), [Word])
            | (
                Op::IsNil
                | Op::CheckPresent(_)
                | Op::CheckVacant
                | Op::CheckReference
                | Op::Dereference,
                [Tagged { .. }],
            )
            | (Op::IsBig | Op::AssumeSmall, [Repr::Int])
            | (Op::Outgrows(_), [Repr::Int, Repr::Int])
            | (Op::Resume(_), _)
            | (Op::Contract(_), [Object(Cell)])
            | (Op::HasType(_), [Object(Composite | Array) | Tagged { .. }])
            | (Op::HasFunction(_), [Object(Closure)])
            | (Op::HasAttachments | Op::DestroyPlain, [Object(Composite)])
            | (Op::StartDestruction | Op::FinishDestruction, [Object(Composite)])
            | (Op::Observe | Op::CheckAlive(_), [Object(_)])
            | (Op::CheckGeneration(_) | Op::Point, [Object(_), Word])
            | (Op::Length | Op::Lock | Op::Unlock, [Object(Array | Dictionary)])
            | (Op::RemoveLast(_) | Op::NewResult(_), [Object(Array)])
            | (Op::LoadedLength | Op::IsLocked | Op::Elements, [Object(Array)])
            | (Op::IsOutside, [Word | Repr::Int, Repr::Int])
            | (Op::LoadElement(_), [Object(Array), Word, Word | Repr::Int])
            | (Op::StoreElement(_), [Object(Array), Word, Word | Repr::Int, _])
            | (Op::GetElement(_) | Op::Append(_), [Object(Array), _])
            | (Op::SetElement(_) | Op::ReplaceElement, [Object(Array), _, _])
            | (Op::GetEntry(_), [Object(Dictionary), _])
            | (Op::SetEntry(_) | Op::ReplaceEntry, [Object(Dictionary), _, Tagged { .. }])
            | (Op::CallValue(_), [Object(Closure), ..])
            | (Op::Widen | Op::Convert | Op::Cast { .. } | Op::Copy | Op::NewCell, [_])
            | (Op::Negate | Op::ConvertNumber | Op::GetNamed(_), [_])
            | (Op::Move | Op::Destroy | Op::Reference, [_])
            | (Op::ReplaceNamed(_), [_, _])
            | (Op::Readopt | Op::NewRange, [_, _, _])
            | (Op::CallMethod(_), [_, ..])
            | (Op::NewClosure(_) | Op::NewArray | Op::Builtin(..) | Op::Emit(_), _) => true,
            _ => false,
        }
    }

    fn agree(&self, values: &[ValueId], expected: impl IntoIterator<Item = Repr>) -> bool {
        let mut expected = expected.into_iter();
        let fits = |&value: &ValueId| {
            expected
                .next()
                .is_some_and(|repr| repr.agrees_with(self.function.repr(value)))
        };
        values.iter().all(fits) && expected.next().is_none()
    }
}

fn require(holds: bool, problem: &str) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(problem.to_owned())
    }
}
