//! Branches, loops and jumps. Every loop is bounded by a counter that its body cannot change.

use super::Generator;
use super::profile::when;
use super::scope::Binding;
use super::types::Ty;

impl Generator {
    fn plain_block(&mut self) -> String {
        self.block(|_| String::new())
    }

    fn else_branch(&mut self) -> String {
        match self.choices.below(8) {
            0..5 => String::new(),
            5 | 6 => format!(" else {{\n{}}}", self.plain_block()),
            _ => format!(" else if {} {{\n{}}}", self.test(0), self.plain_block()),
        }
    }

    pub(super) fn if_statement(&mut self) -> Option<String> {
        let depth = self.depth();
        let test = self.expression(&Ty::Bool, depth);
        Some(format!(
            "if {test} {{\n{}}}{}",
            self.plain_block(),
            self.else_branch()
        ))
    }

    /// Bounds a variable, and then computes with it right up to the bound that this implies.
    pub(super) fn range_guard(&mut self) -> Option<String> {
        let place = self.place_where(|_, it| it.is_variable() && matches!(it.ty, Ty::Number(_)))?;
        let Ty::Number(number) = place.ty else {
            return None;
        };
        let name = self.render(&place, 0);
        let step = self.constant(number, 20);
        let mut tests = Vec::new();
        for _ in 0..self.choices.between(1, 2) {
            let operator = self.choices.pick(&["<", "<=", ">", ">=", "==", "!="]);
            let bound = if self.choices.chance(60) {
                let margin = step.clone() * self.choices.pick(&[-1, -1, 1]);
                let bound = self.edge(number) + margin + self.choices.pick(&[0, 1, -1, 2]);
                self.remember(number, number.clamp(bound))
            } else {
                self.constant(number, 80)
            };
            let bound = number.typed_literal(&bound);
            tests.push(match self.choices.chance(25) {
                true => format!("{bound} {operator} {name}"),
                false => format!("{name} {operator} {bound}"),
            });
        }
        let test = tests.join(self.choices.pick(&[" && ", " && ", " || "]));
        let step = number.typed_literal(&step);
        let [then, otherwise] = [(); 2].map(|()| match self.choices.below(6) {
            0 => format!("{}({name})", self.number_type().name),
            1 => format!("{step} - {name}"),
            _ => format!("{name} {} {step}", self.choices.pick(&["+", "-", "+", "*"])),
        });
        Some(format!(
            "if {test} {{\nlog({then})\n}} else {{\nlog({otherwise})\n}}"
        ))
    }

    pub(super) fn if_let(&mut self) -> Option<String> {
        let held = self.place_where(|_, place| place.ty.is_optional() && !place.ty.is_resource());
        let (optional, ty) = match held {
            Some(place) if self.choices.chance(70) => (self.render(&place, 1), place.ty),
            _ => {
                let ty = self.data_type().optional();
                (self.expression(&ty, 2), ty)
            }
        };
        let Ty::Optional(inner) = ty else {
            return None;
        };
        if self.edition.has_guard_statements() && self.is_risky() {
            let name = self.declare(&inner, Binding::Let);
            return Some(format!(
                "guard let {name} = {optional} else {{\npanic(\"none\")\n}}"
            ));
        }
        Some(self.with_unwrapped(&inner, &optional) + &self.else_branch())
    }

    /// An `if let` without an `else`, whose block sees what `optional` holds.
    pub(super) fn with_unwrapped(&mut self, inner: &Ty, optional: &str) -> String {
        let (keyword, binding) = self
            .choices
            .pick(&[("let", Binding::Let), ("var", Binding::Var)]);
        let block = self.block(|this| {
            let name = this.declare(inner, binding);
            format!("if {keyword} {name} {} {optional} {{\n", inner.transfer())
        });
        block + "}"
    }

    pub(super) fn switch(&mut self) -> Option<String> {
        let ty = self.plain_type();
        let mut text = format!("switch {} {{\n", self.expression(&ty, 1));
        let mut labels = Vec::new();
        for _ in 0..self.choices.between(1, 3) {
            let label = match self.choices.chance(25) {
                true => self.expression(&ty, 1),
                false => self.construct(&ty, 0),
            };
            if !labels.contains(&label) {
                text += &format!(
                    "case {label}:\nlog({})\n{}",
                    labels.len(),
                    self.plain_block()
                );
                if self.choices.chance(15) {
                    text += &format!("if {} {{\nbreak\n}}\nlog(-2)\n", self.test(0));
                }
                labels.push(label);
            }
        }
        if self.choices.chance(60) {
            text += &format!("default:\nlog(-1)\n{}", self.plain_block());
        }
        Some(text + "}")
    }

    fn loop_body(&mut self, prelude: impl FnOnce(&mut Self) -> String) -> String {
        self.block(|this| {
            this.frame.loop_start = Some(this.variables.len());
            prelude(this)
        })
    }

    pub(super) fn counted_loop(&mut self) -> Option<String> {
        let number = self.integer_type();
        let is_outermost = self.frame.loop_start.is_none() && self.frame.nesting <= 1;
        let count = self
            .choices
            .weighted(&[(4, 2), (4, 3), (1, 0), (when(is_outermost, 2), 9)]);
        // A counter next to a boundary overflows, or leaves the machine word, as it runs.
        let first = self.constant(number, 20);
        let counts_down = number.clamp(&first + count) != &first + count && !self.is_risky()
            || number.is_signed() && first.bits() < 6 && self.choices.chance(25);
        let (sign, last, tests) = match counts_down {
            true => ("-", &first - count, [">", "!=", ">"]),
            false => ("+", &first + count, ["<", "!=", "<"]),
        };
        let test = if self.is_risky() {
            format!("{}=", tests[0])
        } else {
            self.choices.pick(&tests).to_owned()
        };
        let (first, last) = (
            number.literal(&first),
            number.typed_literal(&number.clamp(last)),
        );
        let counter = self.declare(&Ty::Number(number), Binding::Fixed);
        let step = format!("{counter} = {counter} {sign} 1\n");
        let body = self.stepped_body(&step);
        let name = number.name;
        // The compiler unrolls a loop whose test is the comparison itself.
        let test = match self.choices.chance(40) {
            true => format!("{counter} {test} {last}"),
            false => format!("{counter} {test} {last} && true"),
        };
        Some(format!(
            "var {counter}: {name} = {first}\nwhile {test} {{\n{body}}}"
        ))
    }

    /// A loop's body with the statement that advances it. `continue` must not skip that.
    fn stepped_body(&mut self, step: &str) -> String {
        let body = self.loop_body(|_| String::new());
        if body.contains("continue") || self.choices.chance(25) {
            format!("{step}{body}")
        } else {
            format!("{body}{step}")
        }
    }

    /// The loop in which a compiler hopes to drop the bounds check, with a body that may shrink
    /// the array or step past its end.
    pub(super) fn indexed_loop(&mut self) -> Option<String> {
        let place = self.place_where(|_, place| matches!(place.target(), Ty::Array(..)))?;
        let Ty::Array(element, _) = place.target() else {
            return None;
        };
        let array = self.purely(|this| this.render(&place, 0));
        let counter = self.declare(&Ty::INT, Binding::Fixed);
        let (first, test, step) = match self.choices.below(4) {
            0 => (format!("{array}.length - 1"), ">= 0".to_owned(), "- 1"),
            1 if self.is_risky() => ("0".to_owned(), format!("<= {array}.length"), "+ 1"),
            _ => (
                "0".to_owned(),
                format!("< {array}.length && {counter} < 8"),
                "+ 1",
            ),
        };
        let offset = if self.is_risky() {
            self.choices.pick(&[" + 1", " - 1"])
        } else {
            ""
        };
        let item = format!("{array}[{counter}{offset}]");
        let access = match &**element {
            Ty::Number(_) if self.may_change(&place) && self.choices.chance(50) => {
                format!("{item} = {item} + {}\n", self.expression(element, 1))
            }
            ty if ty.is_resource() => format!("log({array}.length)\n"),
            _ => format!("log({item})\n"),
        };
        let body = self.loop_body(|_| String::new());
        let step = format!("{counter} = {counter} {step}\n");
        let body = match body.contains("continue") {
            true => access + &step + &body,
            false if self.choices.chance(50) => access + &body + &step,
            false => body + &access + &step,
        };
        Some(format!(
            "var {counter} = {first}\nwhile {counter} {test} {{\n{body}}}"
        ))
    }

    pub(super) fn for_loop(&mut self) -> Option<String> {
        let may_count = self.choices.chance(30);
        let (sequence, element) = self.sequence(may_count)?;
        let body = self.loop_body(|this| {
            let index = may_count.then(|| this.declare(&Ty::INT, Binding::Fixed) + ", ");
            let name = this.declare(&element, Binding::Let);
            format!("for {}{name} in {sequence} {{\n", index.unwrap_or_default())
        });
        Some(body + "}")
    }

    /// A loop that calls function values of one type, which a compiler hopes to inline.
    pub(super) fn closure_pipeline(&mut self) -> Option<String> {
        let ty = self.data_type();
        let parameters = [ty.clone()];
        let stages: Vec<String> = (0..self.choices.between(1, 3))
            .map(|_| self.closure(&parameters, &ty))
            .collect();
        let function = Ty::Function(parameters.to_vec(), ty.clone().into());
        let (first, spelled) = (self.value(&ty, 1), self.spell(&ty));
        let [all, stage, passed] = ["stages", "stage", "passed"].map(|it| self.fresh_name(it));
        let (twice, mut traversal) = (
            format!("([{passed}, {passed}] as [{spelled}])"),
            String::new(),
        );
        if self.has_modern_library() && self.choices.chance(50) {
            let keeps = format!(
                "view fun (each: {spelled}): Bool {{ return {} }}",
                self.choices.chance(75)
            );
            traversal = format!("log({twice}.filter({keeps}).map({stage}))\n");
        }
        Some(format!(
            "let {all}: {} = [{}]\nvar {passed}: {spelled} = {first}\n\
             for {stage} in {all}.concat({all}) {{\n\
             {passed} = {stage}({passed})\nlog({passed})\n{traversal}}}",
            self.spell(&function.array()),
            stages.join(", ")
        ))
    }

    /// Something to loop over, and the type of its elements.
    fn sequence(&mut self, is_counted: bool) -> Option<(String, Ty)> {
        let is_modern = self.has_modern_library();
        if is_modern && self.choices.chance(20) {
            let number = self.integer_type();
            let first = self.constant(number, 30);
            let (span, step) = self.choices.pick(&[(2, 1), (0, 1), (5, 2), (-3, -1)]);
            let last = number.clamp(&first + span);
            if last < first && !number.is_signed() {
                return None;
            }
            let bounds = format!(
                "{}, {}",
                number.typed_literal(&first),
                number.typed_literal(&last)
            );
            let range = match step {
                2 => format!(
                    "InclusiveRange({bounds}, step: {})",
                    number.typed_literal(&2.into())
                ),
                _ => format!("InclusiveRange({bounds})"),
            };
            return Some((range, Ty::Number(number)));
        }
        if self.choices.chance(15) {
            let element = self.data_type();
            let elements: Vec<String> = (0..self.choices.between(1, 3))
                .map(|_| self.construct(&element, 1))
                .collect();
            let literal = format!(
                "([{}] as {})",
                elements.join(", "),
                self.spell(&element.array())
            );
            return Some((literal, element));
        }
        let place = self.place_where(|_, place| match place.target() {
            Ty::Array(element, _) => !element.is_resource() && (is_modern || !place.is_reference()),
            Ty::Dictionary(..) => !place.is_reference(),
            Ty::String => is_modern,
            _ => false,
        })?;
        let text = self.render(&place, 0);
        Some(match place.target() {
            Ty::Array(element, _) => (text, self.part_type(&place, element, false)?),
            Ty::Dictionary(key, _) if is_modern && !is_counted => (text, Ty::clone(key)),
            Ty::Dictionary(key, _) => (format!("{text}.keys"), Ty::clone(key)),
            _ => (text, Ty::Character),
        })
    }

    /// A jump out of a loop, a function or the program, under a condition.
    pub(super) fn early_exit(&mut self) -> Option<String> {
        let loop_start = self.frame.loop_start;
        let may_jump = loop_start.is_some_and(|start| self.owned_resources(start).is_empty());
        let aborts = self.is_risky();
        let weights = [
            (1, None),
            (when(may_jump, 20), Some("break")),
            (when(may_jump, 20), Some("continue")),
            (when(self.frame.result.is_some(), 10), Some("return")),
            (when(aborts, 30), Some("panic(\"stop\")")),
        ];
        let jump = self.choices.weighted(&weights)?;
        let test = self.test(1);
        let exit = match self.frame.result.clone().filter(|_| jump == "return") {
            Some(result) => {
                let in_scope = self.variables.clone();
                let exit = self.exit_with(&result);
                self.variables = in_scope;
                if result == Ty::Void {
                    exit + "return\n"
                } else {
                    exit
                }
            }
            None if jump.starts_with("panic") && !self.owned_resources(0).is_empty() => {
                return Some(format!("assert({test}, message: \"stop\")"));
            }
            None => format!("{jump}\n"),
        };
        if self.edition.has_guard_statements() && self.choices.chance(25) {
            return Some(format!("guard {test} else {{\n{exit}}}"));
        }
        Some(format!("if {test} {{\n{exit}}}"))
    }
}
