//! The points where paths meet.

use std::rc::Rc;

use mosso_check::tree::LocalId;

use super::{Diverged, Flow, Lowerer};
use crate::{BlockId, Op, Operands, Terminator, Type, ValueId};

/// A point that is yet to be lowered, and the paths that have gone there so far.
pub(super) struct Join {
    /// The locals that may differ between the paths.
    locals: Rc<[LocalId]>,
    /// The type of the value that each path brings, if any.
    ty: Option<Type>,
    /// Each unterminated block, with the values of the locals and then the one that it brings.
    edges: Vec<(BlockId, Operands)>,
}

impl Join {
    /// A join for the same locals, with no value and no paths.
    pub(super) fn sibling(&self) -> Self {
        Self {
            locals: Rc::clone(&self.locals),
            ty: None,
            edges: Vec::new(),
        }
    }

    pub(super) fn with_value(self, ty: Type) -> Self {
        Self {
            ty: Some(ty),
            ..self
        }
    }
}

impl Lowerer<'_> {
    /// A join for the paths through a construct that changes these locals.
    pub(super) fn join(&self, mut changed: Vec<LocalId>) -> Join {
        changed.retain(|&local| self.frame.variables[local.index()].is_some());
        Join {
            locals: changed.into(),
            ty: None,
            edges: Vec::new(),
        }
    }

    pub(super) fn jump(&mut self, join: &mut Join) -> Diverged {
        join.edges.push((self.block, self.current_values(join)));
        Diverged
    }

    pub(super) fn jump_with(&mut self, join: &mut Join, value: ValueId) -> Diverged {
        let mut values = self.current_values(join);
        values.push(self.retype(value, join.ty.expect("the join takes a value")));
        join.edges.push((self.block, values));
        Diverged
    }

    /// Takes the end of an arm to the join, unless control does not get there.
    pub(super) fn finish(&mut self, join: &mut Join, arm: Flow<()>) {
        if arm.is_ok() {
            self.jump(join);
        }
    }

    pub(super) fn finish_with(&mut self, join: &mut Join, arm: Flow<ValueId>) {
        if let Ok(value) = arm {
            self.jump_with(join, value);
        }
    }

    /// Goes on in a new block if `condition` holds, and to `otherwise` if not.
    pub(super) fn branch(&mut self, condition: ValueId, otherwise: &mut Join) {
        let is_cold = self.is_cold();
        let [then, away] = [(); 2].map(|()| {
            let block = self.function.add_block();
            self.function.block_mut(block).is_cold = is_cold;
            block
        });
        self.terminate(Terminator::Branch {
            condition,
            then,
            otherwise: away,
        });
        otherwise.edges.push((away, self.current_values(otherwise)));
        self.block = then;
    }

    pub(super) fn branch_unless(&mut self, condition: ValueId, otherwise: &mut Join) {
        let opposite = self.emit(Op::Not, &[condition], Type::BOOL);
        self.branch(opposite, otherwise);
    }

    /// Goes on lowering at the join.
    pub(super) fn resume(&mut self, join: Join) -> Flow<()> {
        self.merge(join).map(drop)
    }

    /// Goes on lowering at the join, and returns the value that the paths brought.
    pub(super) fn resume_with_value(&mut self, join: Join) -> Flow<ValueId> {
        Ok(*self.merge(join)?.last().expect("the join takes a value"))
    }

    fn merge(&mut self, mut join: Join) -> Flow<Operands> {
        let (block, mut merged) = join.edges.first().cloned().ok_or(Diverged)?;
        self.block = block;
        if join.edges.len() > 1 {
            let is_cold = |(from, _): &(BlockId, _)| self.function.block(*from).is_cold;
            let is_cold = join.edges.iter().all(is_cold);
            self.block = self.function.add_block();
            self.function.block_mut(self.block).is_cold = is_cold;

            let differs = |&at: &usize| {
                join.edges
                    .iter()
                    .any(|(_, values)| values[at] != merged[at])
            };
            let differing: Vec<usize> = (0..merged.len()).filter(differs).collect();
            for &at in &differing {
                merged[at] = self.add_parameter(self.block, self.function.ty(merged[at]));
            }
            for (from, values) in join.edges.drain(..) {
                self.function.block_mut(from).terminator = Terminator::Jump {
                    target: self.block,
                    arguments: differing.iter().map(|&at| values[at]).collect(),
                };
            }
        }
        for (local, &value) in join.locals.iter().zip(&merged) {
            self.frame.variables[local.index()] = Some(value);
        }
        Ok(merged)
    }

    /// Starts a loop whose iterations change the locals of `join`, and returns its header.
    pub(super) fn open_loop(&mut self, join: &Join) -> BlockId {
        let header = self.function.add_block();
        self.close_loop(join, header);
        self.block = header;
        for (local, value) in join.locals.iter().zip(self.current_values(join)) {
            let parameter = self.add_parameter(header, self.function.ty(value));
            self.frame.variables[local.index()] = Some(parameter);
        }
        header
    }

    pub(super) fn close_loop(&mut self, join: &Join, header: BlockId) -> Diverged {
        self.terminate(Terminator::Jump {
            target: header,
            arguments: self.current_values(join),
        })
    }

    fn current_values(&self, join: &Join) -> Operands {
        let current = |local: &LocalId| self.frame.variables[local.index()];
        join.locals.iter().filter_map(current).collect()
    }
}
