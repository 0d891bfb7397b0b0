//! Code in which a new object is changed for a while, and is needed whole only on some paths.

use super::Generator;
use super::declarations::{Field, Storage};
use super::types::{Kind, Ty};

impl Generator {
    /// Changes, reads and replaces a structure or short array that no other statement knows of.
    pub(super) fn rework_object(&mut self) -> Option<String> {
        let structure = self.type_where(|it| matches!(it, Ty::Composite(Kind::Structure, _)));
        let ty = match structure.filter(|_| self.choices.chance(65)) {
            Some(structure) => structure,
            None => self.data_type().array(),
        };
        let [own, kept, turn] = ["draft", "kept", "turn"].map(|it| self.fresh_name(it));
        let made = format!("var {own}: {} = {}\n", self.spell(&ty), self.draft(&ty));
        let mut body = String::new();
        for _ in 0..self.choices.between(2, 5) {
            let statement = match self.choices.below(10) {
                0 => format!("{kept}.append({own})"),
                1 => format!("log(&{own} as &{})\nbreak", self.spell(&ty)),
                2 => format!("{own} = {}", self.draft(&ty)),
                _ => self.touch(&own, &ty)?,
            };
            let is_conditional = statement.ends_with("break") || self.choices.chance(40);
            body += &match is_conditional {
                true => format!(
                    "if {turn} == {} {{\n{statement}\n}}\n",
                    self.choices.below(3)
                ),
                false => statement + "\n",
            };
        }
        let last = match self.choices.below(3) {
            0 => format!("{kept}.append({own})"),
            _ => self.touch(&own, &ty)?,
        };
        let turns = format!("for {turn} in [0, 1].concat([2])");
        let work = match self.choices.chance(50) {
            true => format!("{made}{turns} {{\n{body}}}\n{last}"),
            false => format!("{turns} {{\n{made}{body}{last}\n}}"),
        };
        let array = self.spell(&ty.array());
        Some(format!("let {kept}: {array} = []\n{work}\nlog({kept})"))
    }

    fn draft(&mut self, ty: &Ty) -> String {
        let Ty::Array(element, _) = ty else {
            return self.construct(ty, 1);
        };
        format!("[{}]", [(); 3].map(|()| self.value(element, 0)).join(", "))
    }

    fn touch(&mut self, own: &str, ty: &Ty) -> Option<String> {
        let Ty::Array(element, _) = ty else {
            return self.touch_field(own, ty);
        };
        self.note_write(element);
        let [first, second] = [(); 2].map(|()| format!("{own}[{}]", self.choices.below(3)));
        Some(match self.choices.below(12) {
            0 => format!("for each in {own} {{\nlog(each)\n}}"),
            1 if self.is_risky() => {
                let ending = self.choices.pick(&["", "break\n"]);
                format!("for each in {own} {{\n{first} = each\n{ending}}}")
            }
            1..4 => format!("{own} = [{first}, {}, {second}]", self.value(element, 1)),
            4..6 => format!("{first} = {}", self.value(element, 1)),
            6 => format!("{first} <-> {second}"),
            _ => format!("log({first})"),
        })
    }

    /// Assigns or logs a field of the structure, or of one inside it.
    fn touch_field(&mut self, holder: &str, ty: &Ty) -> Option<String> {
        let fields = self.fields_of(ty).to_vec();
        let Field { name, ty, storage } = self.choices.pick_any(&fields)?;
        let place = format!("{holder}.{name}");
        if matches!(ty, Ty::Composite(..)) && self.choices.chance(60) {
            return self.touch_field(&place, &ty);
        }
        if storage != Storage::Open || ty.refers_to_resource() || self.choices.chance(35) {
            return Some(format!("log({place})"));
        }
        self.note_write(&ty);
        Some(match ty {
            Ty::String if self.choices.chance(50) => format!("{place} = {place}.concat(\"+\")"),
            Ty::Number(_) if self.choices.chance(50) => {
                format!("{place} = {place} + {}", self.value(&ty, 0))
            }
            _ => format!("{place} = {}", self.value(&ty, 1)),
        })
    }
}
