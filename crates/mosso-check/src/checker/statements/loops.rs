//! `while`, and `for`, which becomes a `while` over temporaries.

use mosso_syntax::Span;
use mosso_syntax::ast::{self, Expression, ExpressionKind, ForStatement};
use mosso_types::{Access, Builtin, TypeId, TypeKind};

use crate::checker::Checker;
use crate::checker::build::{self, add, around, assign, bind, call, compare, int, invalid, read};
use crate::checker::expressions::Timing;
use crate::checker::scope::VariableKind;
use crate::tree::{Block, Comparison, Expr, ExprKind, LocalId, Loop, LoopId, Place, StmtKind};

/// How a `for` loop goes through its sequence.
struct Iteration {
    test: Expr,
    element: Expr,
    /// What else each iteration does to get to the next, besides counting.
    advance: Block,
    /// The container that may not change meanwhile.
    locked: Option<LocalId>,
}

impl Iteration {
    fn new(test: Expr, element: Expr) -> Self {
        Self {
            test,
            element,
            advance: Vec::new(),
            locked: None,
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn while_loop(&mut self, test: &Expression<'a>, body: &ast::Block<'a>) -> StmtKind {
        let test = self.expect(test, TypeId::BOOL);
        self.repeat(test, Vec::new(), body)
    }

    /// A loop whose iterations run `start` and then `written`.
    fn repeat(&mut self, test: Expr, start: Block, written: &ast::Block<'a>) -> StmtKind {
        let frame = self.frame_mut();
        let id = LoopId(frame.loop_count);
        frame.loop_count += 1;
        frame.loop_depth += 1;
        let mut body = start;
        self.values.enter();
        self.statements(written.statements, &mut body);
        self.values.leave();
        self.frame_mut().loop_depth -= 1;
        StmtKind::Loop(Box::new(Loop {
            id,
            test,
            body,
            weight: 0,
        }))
    }

    pub(super) fn for_loop(&mut self, written: &ForStatement<'a>, span: Span) -> StmtKind {
        let is_empty =
            matches!(&written.sequence.kind, ExpressionKind::Array(all) if all.is_empty());
        let hint = is_empty.then_some(TypeId::ANY_STRUCT);
        let sequence = self.expression(&written.sequence, hint);
        self.check_not_lost(&written.sequence, sequence.ty);
        if let Some(index) = written.index
            && let TypeKind::Dictionary { .. } = self.types.kind(sequence.ty)
        {
            self.error(
                "not-iterable",
                index.span,
                "a loop over a dictionary has no index",
            );
        }
        let at = sequence.span;
        let position = self.temporary(TypeId::INT);
        let mut setup = vec![bind(position, int(0, at))];
        let iteration = self.iteration(sequence, position, &mut setup);

        self.values.enter();
        let (kind, shadowing) = (VariableKind::Constant, self.edition_shadowing());
        let element = self.declare_local(written.element, iteration.element.ty, kind, shadowing);
        let mut start = vec![bind(element, self.copy_or_move(iteration.element))];
        if let Some(name) = written.index {
            let index = self.declare_local(name, TypeId::INT, kind, shadowing);
            start.push(bind(index, self.read_local(position, at)));
        }
        let next = add(self.read_local(position, at), int(1, at));
        start.push(assign(Place::Local(position), next, at));
        start.extend(iteration.advance);
        let mut repeated = self.repeat(iteration.test, start, &written.body);
        self.values.leave();

        if let Some(container) = iteration.locked {
            let body = vec![build::statement(repeated, span)];
            repeated = StmtKind::Locked { container, body };
        }
        setup.push(build::statement(repeated, span));
        StmtKind::Block(setup)
    }

    fn iteration(&mut self, sequence: Expr, position: LocalId, setup: &mut Block) -> Iteration {
        let (ty, span) = (sequence.ty, sequence.span);
        let in_place = self.rules.iterates_in_place();
        let holder = self.holder(ty);
        match *self.types.kind(holder.target) {
            TypeKind::Array { .. } if self.types.is_resource(ty) => {
                let message = "a loop cannot take the resources out of an array";
                self.error_with_help("not-iterable", span, message, "loop over its indices");
            }
            TypeKind::Array { element, .. } if in_place => {
                return self.over_array(sequence, element, position, setup);
            }
            TypeKind::Array { element, .. } if holder.through.is_none() => {
                let copy = self.copy_or_move(sequence);
                return self.over_new_array(copy, element, position, setup);
            }
            TypeKind::Dictionary { key, .. } if in_place => {
                let dictionary = self.borrowed_local(Span::default(), holder.target);
                setup.push(bind(dictionary, self.follow(sequence, Timing::AtOnce)));
                let arguments = vec![self.read_local(dictionary, span)];
                let callee = build::builtin(Builtin::DictionaryKeys);
                let keys = call(callee, arguments, self.types.array(key), span);
                return Iteration {
                    locked: Some(dictionary),
                    ..self.over_new_array(keys, key, position, setup)
                };
            }
            TypeKind::String if in_place => {
                let arguments = vec![self.follow(sequence, Timing::AtOnce)];
                let callee = build::builtin(Builtin::StringCharacters);
                let characters = call(callee, arguments, self.types.array(TypeId::CHARACTER), span);
                return self.over_new_array(characters, TypeId::CHARACTER, position, setup);
            }
            TypeKind::InclusiveRange(Some(element)) => {
                let range = self.follow(sequence, Timing::AtOnce);
                return self.over_range(range, element, setup);
            }
            _ => self.type_error("not-iterable", span, ty, |ty| {
                format!("cannot loop over a value of type {ty}")
            }),
        }
        Iteration::new(invalid(span), invalid(span))
    }

    /// Goes over an array that nothing else can reach.
    fn over_new_array(
        &mut self,
        array: Expr,
        element: TypeId,
        position: LocalId,
        setup: &mut Block,
    ) -> Iteration {
        let span = array.span;
        let local = self.temporary(array.ty);
        setup.push(bind(local, array));
        let element = self.element_at(self.read_local(local, span), position, element);
        Iteration::new(self.has_next(local, position, span), element)
    }

    /// Goes over an array where it is. A reference to it must stay valid throughout.
    fn over_array(
        &mut self,
        sequence: Expr,
        element: TypeId,
        position: LocalId,
        setup: &mut Block,
    ) -> Iteration {
        let (holder, span) = (self.holder(sequence.ty), sequence.span);
        let held = self.borrowed_local(Span::default(), sequence.ty);
        setup.push(bind(held, sequence));
        let target = |this: &Self| this.follow(this.read_local(held, span), Timing::Later);
        let mut array = held;
        if holder.through.is_some() {
            array = self.borrowed_local(Span::default(), holder.target);
            setup.push(bind(array, target(self)));
        }
        let element = self.element_at(target(self), position, element);
        let element = self.read_through(element, &Access::Public, holder.through);
        Iteration {
            locked: Some(array),
            ..Iteration::new(self.has_next(array, position, span), element)
        }
    }

    fn has_next(&self, array: LocalId, position: LocalId, span: Span) -> Expr {
        let arguments = vec![self.read_local(array, span)];
        let length = call(
            build::builtin(Builtin::ArrayLength),
            arguments,
            TypeId::INT,
            span,
        );
        compare(
            Comparison::Less,
            self.read_local(position, span),
            length,
            span,
        )
    }

    fn element_at(&self, array: Expr, position: LocalId, ty: TypeId) -> Expr {
        let span = array.span;
        let (array, index) = (Box::new(array), Box::new(self.read_local(position, span)));
        read(Place::Element { array, index }, ty, span)
    }

    /// Counts in `Int`, so that the step past the end cannot overflow the range's own type.
    fn over_range(&mut self, range: Expr, element: TypeId, setup: &mut Block) -> Iteration {
        let span = range.span;
        let convert = |value: Expr, ty: TypeId| match value.ty == ty {
            true => value,
            false => around(ExprKind::ConvertNumber, value, ty),
        };
        let held = self.borrowed_local(Span::default(), range.ty);
        setup.push(bind(held, range));
        let parts = [Builtin::RangeStart, Builtin::RangeEnd, Builtin::RangeStep];
        let [next, end, step] = parts.map(|part| {
            let arguments = vec![self.read_local(held, span)];
            let value = call(build::builtin(part), arguments, element, span);
            let local = self.temporary(TypeId::INT);
            setup.push(bind(local, convert(value, TypeId::INT)));
            local
        });
        let value = |local| self.read_local(local, span);
        let within = |operator| Box::new(compare(operator, value(next), value(end), span));
        let test = ExprKind::Conditional {
            test: Box::new(compare(
                Comparison::Greater,
                value(step),
                int(0, span),
                span,
            )),
            then: within(Comparison::LessOrEqual),
            otherwise: within(Comparison::GreaterOrEqual),
        };
        Iteration {
            advance: vec![assign(
                Place::Local(next),
                add(value(next), value(step)),
                span,
            )],
            ..Iteration::new(
                build::node(test, TypeId::BOOL, span),
                convert(value(next), element),
            )
        }
    }
}
