//! Code in which a new object is changed for a while, and is needed whole only on some paths.

use super::Generator;
use super::declarations::{Field, Storage};
use super::types::{Kind, Ty};

impl Generator {
    /// Changes and reads the fields of a structure that no other statement knows of.
    pub(super) fn rework_structure(&mut self) -> Option<String> {
        let ty = self.type_where(|it| matches!(it, Ty::Composite(Kind::Structure, _)))?;
        let [own, kept, turn] = ["draft", "kept", "turn"].map(|it| self.fresh_name(it));
        let made = format!("var {own} = {}\n", self.construct(&ty, 1));
        let mut body = String::new();
        for _ in 0..self.choices.between(2, 5) {
            let statement = match self.choices.below(10) {
                0 => format!("{kept}.append({own})"),
                1 => format!("log(&{own} as &{})\nbreak", self.spell(&ty)),
                _ => self.touch_field(&own, &ty)?,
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
            _ => self.touch_field(&own, &ty)?,
        };
        let turns = format!("for {turn} in [0, 1].concat([2])");
        let work = match self.choices.chance(50) {
            true => format!("{made}{turns} {{\n{body}}}\n{last}"),
            false => format!("{turns} {{\n{made}{body}{last}\n}}"),
        };
        let array = self.spell(&ty.array());
        Some(format!("let {kept}: {array} = []\n{work}\nlog({kept})"))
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
