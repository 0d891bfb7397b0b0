//! Range analysis: proves `Int`s small, results in range and divisors positive, and folds the
//! arithmetic and comparisons whose outcome that settles.
//!
//! It walks the dominator tree, narrowing the operands of a comparison inside each branch on it,
//! and repeats until no loop widens its parameters any more.

use mosso_check::tree::{Arithmetic, Comparison, Constant, Overflow};
use mosso_types::NumberType;
use num_traits::ToPrimitive;

use super::interval::Interval;
use crate::analysis::{Cfg, Step};
use crate::{BlockId, Facts, Function, Op, Repr, Terminator, ValueId};

/// After this many rounds, loops are assumed to produce any value of their parameters' types.
const MAX_ROUNDS: usize = 12;

/// For this many rounds a loop's parameters grow by just what they are passed, which is enough for
/// one that a remainder or a mask bounds.
const EXACT_ROUNDS: usize = 2;

/// No array that fits in memory or storage is longer.
const LENGTHS: Interval = Interval::new(0, 1 << 48);

pub(super) fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let dominators = cfg.dominators();
    let mut analysis = Analysis {
        ranges: vec![Interval::ALL; function.value_count()],
        incoming: vec![None; function.value_count()],
        outcomes: vec![None; function.value_count()],
        narrowed: Vec::new(),
        has_widened: false,
        round: 0,
        cfg: &cfg,
        function,
    };
    for round in 0..=MAX_ROUNDS {
        analysis.has_widened = false;
        analysis.round = round;
        analysis.walk(dominators.walk());
        if !analysis.has_widened {
            break;
        }
    }

    for (index, outcome) in analysis.outcomes.into_iter().enumerate() {
        let value = ValueId::new(index);
        if let Some(constant) = outcome.filter(|_| function.effects(value).is_removable) {
            function.turn_into_constant(value, constant);
        }
    }
}

struct Analysis<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    /// What each number may be at the point that the walk has reached.
    ranges: Vec<Interval>,
    /// What the edges so far pass to each block parameter.
    incoming: Vec<Option<Interval>>,
    /// The instructions that can yield only one value.
    outcomes: Vec<Option<Constant>>,
    /// The ranges to restore on leaving the blocks that narrowed them.
    narrowed: Vec<(ValueId, Interval)>,
    has_widened: bool,
    round: usize,
}

impl Analysis<'_> {
    fn walk(&mut self, steps: &[Step]) {
        let mut scopes = Vec::new();
        for &step in steps {
            match step {
                Step::Enter(block) => {
                    scopes.push(self.narrowed.len());
                    self.visit_block(block);
                }
                Step::Leave(_) => {
                    let length = scopes.pop().expect("the block was entered");
                    for (value, range) in self.narrowed.drain(length..).rev() {
                        self.ranges[value.index()] = range;
                    }
                }
            }
        }
    }

    fn visit_block(&mut self, block: BlockId) {
        self.assume_branch_taken(block);
        let is_unknown = self.round == MAX_ROUNDS && self.cfg.is_loop_header(block);
        for index in 0..self.function.block(block).parameters.len() {
            let parameter = self.function.block(block).parameters[index];
            let incoming = self.incoming[parameter.index()].filter(|_| !is_unknown);
            self.define(parameter, incoming.unwrap_or(Interval::ALL));
        }
        for index in 0..self.function.block(block).insts.len() {
            self.visit_inst(self.function.block(block).insts[index]);
        }
        if let Terminator::Jump { target, arguments } = &self.function.block(block).terminator {
            let is_back_edge = self.cfg.is_back_edge(block, *target);
            for (parameter, argument) in self
                .function
                .block(*target)
                .parameters
                .iter()
                .zip(arguments)
            {
                let passed = self.ranges[argument.index()];
                let incoming = self.incoming[parameter.index()].get_or_insert(passed);
                if is_back_edge && !passed.is_within(*incoming) {
                    if self.round >= EXACT_ROUNDS {
                        *incoming = incoming.widen(passed);
                    }
                    self.has_widened = true;
                }
                *incoming = incoming.union(passed);
            }
        }
    }

    fn assume_branch_taken(&mut self, block: BlockId) {
        let Some((condition, truth)) = self.function.branch_taken(self.cfg, block) else {
            return;
        };
        let condition = self.function.inst(condition);
        if let (&Op::Compare(comparison), &[left, right]) = (&condition.op, &condition.operands[..])
            && self.are_comparable(left, right)
        {
            let holds = if truth {
                comparison
            } else {
                negated(comparison)
            };
            let (left_range, right_range) = (self.range(left), self.range(right));
            self.narrow(left, left_range.assuming(holds, right_range));
            self.narrow(right, right_range.assuming(mirrored(holds), left_range));
        }
    }

    fn visit_inst(&mut self, value: ValueId) {
        let inst = self.function.inst(value);
        let operand = |index: usize| inst.operands.get(index).map(|&v| self.range(v));
        let (left, right) = (operand(0), operand(1));
        let is_small =
            |range: Option<Interval>| range.is_some_and(|r| r.is_within(Interval::SMALL));
        let mut facts = Facts {
            small_operands: [is_small(left), is_small(right)],
            non_negative: left.into_iter().chain(right).all(|range| range.low >= 0),
            positive_divisor: right.is_some_and(|range| range.low > 0),
            ..Facts::default()
        };

        let mut outcome = None;
        let mut range = Interval::ALL;
        match inst.op {
            Op::Constant(Constant::Number(ref number)) => {
                range = number.to_i128().map_or(range, |n| Interval::new(n, n));
            }
            Op::Length | Op::LoadedLength => range = LENGTHS,
            Op::Compare(comparison) => outcome = self.decide(comparison, &inst.operands),
            Op::IsBig if facts.small_operands[0] => outcome = Some(Constant::Bool(false)),
            Op::AssumeSmall => range = left.unwrap_or(range),
            Op::Outgrows(_) if self.evaluate(value).is_some_and(|(_, fits)| fits) => {
                outcome = Some(Constant::Bool(false));
            }
            Op::Arithmetic(..) | Op::Negate | Op::ConvertNumber => {
                (range, facts.fits) = self.evaluate(value).unwrap_or((range, false));
                facts.fits |= inst.is_speculated;
                outcome = range.single().map(|number| Constant::Number(number.into()));
            }
            Op::GetElement(_) | Op::SetElement(_) => self.assume_index(inst.operands[1]),
            Op::LoadElement(_) | Op::StoreElement(_) => self.assume_index(inst.operands[2]),
            _ => {}
        }
        self.outcomes[value.index()] = outcome;
        self.function.inst_mut(value).facts = facts;
        self.define(value, range);
    }

    fn assume_index(&mut self, index: ValueId) {
        self.narrow(index, self.range(index).narrow(LENGTHS));
    }

    fn decide(&self, comparison: Comparison, operands: &[ValueId]) -> Option<Constant> {
        let (left, right) = (self.range(operands[0]), self.range(operands[1]));
        let truth = match self.are_comparable(operands[0], operands[1]) {
            true if left.always(comparison, right) => true,
            true if left.always(negated(comparison), right) => false,
            _ => return None,
        };
        Some(Constant::Bool(truth))
    }

    /// The range of an operator's result, and whether it [fits](Facts::fits).
    fn evaluate(&self, value: ValueId) -> Option<(Interval, bool)> {
        let inst = self.function.inst(value);
        let operand_type = self.function.ty(inst.operands[0]);
        let (ty, operator) = match inst.op {
            Op::Arithmetic(operator, _) | Op::Outgrows(operator) => (operand_type, Some(operator)),
            _ => (inst.ty, None),
        };
        let (from, number) = (operand_type.number()?, ty.number()?);
        let exact = |clamp: bool| {
            let operand = |index: usize| {
                let operand = *inst.operands.get(index)?;
                let is_clamped = clamp && self.function.repr(operand) == Repr::Int;
                let bounds = if is_clamped {
                    Interval::SMALL
                } else {
                    Interval::ALL
                };
                Some(self.range(operand).narrow(bounds))
            };
            match operator {
                Some(operator) => apply(operator, number, operand(0)?, operand(1)?),
                None if inst.op == Op::Negate => Some(operand(0)?.negate()),
                _ => rescale(operand(0)?, from, number),
            }
        };

        let machine = match ty.repr {
            Repr::Word => Interval::of(number),
            _ => Interval::of(number).narrow(Interval::SMALL),
        };
        let may_divide_by_zero =
            matches!(operator, Some(Arithmetic::Divide | Arithmetic::Remainder))
                && self.range(inst.operands[1]).low <= 0;
        let fits = exact(true)?.is_within(machine) && !may_divide_by_zero;

        let result = exact(false)?;
        let aborts_outside = match inst.op {
            Op::Arithmetic(operator, Overflow::Abort) => operator != Arithmetic::ShiftLeft,
            _ => !number.wraps() && !matches!(inst.op, Op::Arithmetic(..)),
        };
        let is_exact = aborts_outside || result.is_within(machine);
        Some((if is_exact { result } else { Interval::ALL }, fits))
    }

    fn are_comparable(&self, left: ValueId, right: ValueId) -> bool {
        let ty = self.function.ty(left);
        ty.number().is_some() && ty == self.function.ty(right)
    }

    fn range(&self, value: ValueId) -> Interval {
        self.ranges[value.index()]
    }

    fn define(&mut self, value: ValueId, range: Interval) {
        let inst = self.function.inst_mut(value);
        let range = match inst.ty.number() {
            Some(number) if inst.is_speculated && inst.ty.repr == Repr::Int => {
                Interval::of(number).narrow(Interval::SMALL).narrow(range)
            }
            Some(number) => Interval::of(number).narrow(range),
            None => Interval::ALL,
        };
        inst.facts.small_result = inst.ty.repr == Repr::Int && range.is_within(Interval::SMALL);
        self.ranges[value.index()] = range;
    }

    fn narrow(&mut self, value: ValueId, range: Interval) {
        let before = std::mem::replace(&mut self.ranges[value.index()], range);
        self.narrowed.push((value, before));
    }
}

/// The range of the exact result, for the operators where it is worth knowing.
fn apply(
    operator: Arithmetic,
    number: NumberType,
    left: Interval,
    right: Interval,
) -> Option<Interval> {
    let is_natural = left.low >= 0 && right.low >= 0;
    Some(match operator {
        Arithmetic::Add => left.add(right),
        Arithmetic::Subtract => left.add(right.negate()),
        _ if number.is_fixed_point() => return None,
        Arithmetic::Multiply => left.multiply(right),
        Arithmetic::Divide => left.divide(right),
        Arithmetic::Remainder => left.remainder(right),
        Arithmetic::BitAnd if is_natural => Interval::new(0, left.high.min(right.high)),
        Arithmetic::BitAnd if right.low >= 0 => Interval::new(0, right.high),
        Arithmetic::BitOr | Arithmetic::BitXor if is_natural => {
            Interval::new(0, left.high + right.high)
        }
        Arithmetic::ShiftRight if is_natural && right.high < 64 => {
            left.divide(Interval::new(1 << right.low, 1 << right.high))
        }
        _ => return None,
    })
}

fn rescale(range: Interval, from: NumberType, to: NumberType) -> Option<Interval> {
    let unit = |number: NumberType| {
        let unit = 10_i128.pow(number.scale());
        Interval::new(unit, unit)
    };
    match (from.scale(), to.scale()) {
        (from, to) if from == to => Some(range),
        (0, 8) => Some(range.multiply(unit(to))),
        (8, 0) => Some(range.divide(unit(from))),
        _ => None,
    }
}

fn negated(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}

/// The comparison that holds with the operands exchanged.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        equality => equality,
    }
}
