//! Calls of built-in functions, from a table of templates.
//!
//! In a template, a type between backquotes is a hole for an expression of that type, and with
//! `#` before it for the type's own name. `T` and `U` stand for any type, `P` for a plain one, `K`
//! for a key type, `N` for a number, `B` for a bounded one and `I` for an integer.

use std::rc::Rc;

use mosso::Edition;

use super::Generator;
use super::numbers::Number;
use super::types::Ty;

/// The edition does not matter.
const ANY: u8 = 0;
const CLASSIC: u8 = 1;
const MODERN: u8 = 2;
/// The call is likely to abort.
const RISKY: u8 = 4;
/// The call is not allowed in a condition or a view function.
const IMPURE: u8 = 8;
/// The call is slow or of little interest to a compiler, and is made only for its own sake.
const RARE: u8 = 16;

/// The result's type, the template, and the flags above.
type Form = (&'static str, &'static str, u8);

#[rustfmt::skip]
const FORMS: &[Form] = &[
    ("Int", "`[T]`.length", ANY),
    ("Int", "`{K:T}`.length", ANY),
    ("Int", "`String`.length", ANY),
    ("Int", "`String`.count(`String`)", MODERN),
    ("Int", "`String`.index(of: `String`)", MODERN),
    ("Int?", "`[P]`.firstIndex(of: `P`)", ANY),
    ("Bool", "`[P]`.contains(`P`)", ANY),
    ("Bool", "`{K:T}`.containsKey(`K`)", ANY),
    ("Bool", "`String`.contains(`String`)", MODERN),
    ("Bool", "`T`.isInstance(`Type`)", ANY),
    ("Bool", "`Type`.isSubtype(of: `Type`)", ANY),
    ("Bool", "`Type`.isRecovered", MODERN | RARE),
    ("Bool", "InclusiveRange(`I` & 1, `I` & 63 | 1).contains(`I`)", MODERN),
    ("[T]", "`[T]`.concat(`[T]`)", ANY),
    ("[T]", "`[T]`.slice(from: 0, upTo: 1)", ANY),
    ("[T]", "`[T]`.slice(from: `Int`, upTo: `Int`)", RISKY),
    ("[T]", "`[T]`.reverse()", MODERN),
    ("[T]", "`[U]`.map(`U->T`)", MODERN | IMPURE),
    ("[P]", "`[P]`.filter(view fun (x: `#P`): Bool { return x != `P` })", MODERN | IMPURE),
    ("[T]", "`[T;2]`.toVariableSized()", MODERN),
    ("[T;2]?", "`[T]`.toConstantSized<[`#T`; 2]>()", MODERN),
    ("[K]", "`{K:T}`.keys", ANY),
    ("[T]", "`{K:T}`.values", ANY),
    ("T?", "`U?`.map(`U->T`)", IMPURE),
    ("N", "min(`N`, `N`)", MODERN),
    ("N", "max(`N`, `N`)", MODERN),
    ("N", "clamp(`N`, min: `N`, max: `N`)", MODERN | RISKY),
    ("B", "`#B`.max", ANY),
    ("B", "`#B`.min", ANY),
    ("N?", "`#N`.fromString(`N`.toString())", MODERN),
    ("N?", "`#N`.fromString(`String`)", MODERN),
    ("N?", "`#N`.fromBigEndianBytes(`N`.toBigEndianBytes())", MODERN),
    ("N?", "`#N`.fromBigEndianBytes(`[UInt8]`)", MODERN),
    ("I", "InclusiveRange(`I`, `I`).step", MODERN | RISKY),
    ("I", "InclusiveRange(`I`, `I`, step: `I`).end", MODERN | RISKY),
    ("I", "InclusiveRange(`I`, `I`).start", MODERN | RISKY),
    ("String", "`String`.concat(`String`)", ANY),
    ("String", "`String`.concat(`N`.toString())", ANY),
    ("String", "`String`.concat(\"xy\").slice(from: 1, upTo: 2)", ANY),
    ("String", "`String`.slice(from: `Int`, upTo: `Int`)", RISKY),
    ("String", "`String`.toLower()", ANY),
    ("String", "`String`.replaceAll(of: `String`, with: `String`)", MODERN),
    ("String", "`N`.toString()", ANY),
    ("String", "`Address`.toString()", ANY),
    ("String", "`Character`.toString()", ANY),
    ("String", "`Path`.toString()", ANY),
    ("String", "`Type`.identifier", ANY),
    ("String", "String.encodeHex(`[UInt8]`)", ANY),
    ("String", "String.join(`[String]`, separator: `String`)", MODERN),
    ("String", "String.fromCharacters(`[Character]`)", MODERN),
    ("String?", "String.fromUTF8(`[UInt8]`)", MODERN),
    ("String?", "`Type`.contractName", MODERN | RARE),
    ("[String]", "`String`.split(separator: `String`)", MODERN),
    ("Character", "`String`.concat(\"z\")[0]", ANY),
    ("Character", "`String`[`Int`]", RISKY),
    ("[UInt8]", "`String`.utf8", ANY),
    ("[UInt8]", "`Character`.utf8", MODERN),
    ("[UInt8]", "`String`.decodeHex()", RISKY),
    ("[UInt8]", "String.encodeHex(`[UInt8]`).decodeHex()", ANY),
    ("[UInt8]", "`N`.toBigEndianBytes()", ANY),
    ("[UInt8]", "`Address`.toBytes()", ANY),
    ("[UInt8]", "HashAlgorithm.SHA3_256.hash(`[UInt8]`)", RARE),
    ("[UInt8]", "HashAlgorithm.SHA2_256.hashWithTag(`[UInt8]`, tag: \"tag\")", RARE),
    ("[UInt8]", "RLP.decodeString(([0x83, 1, 2] as [UInt8]).concat([`UInt8`]))", MODERN | RARE),
    ("[[UInt8]]", "RLP.decodeList([0xc2, 1, `UInt8` & 0x7f])", MODERN | RARE),
    ("Address", "Address(`UInt64`)", ANY),
    ("Address", "Address.fromBytes(`[UInt8]`)", MODERN),
    ("Address?", "Address.fromString(`Address`.toString())", MODERN),
    ("Address?", "`Type`.address", MODERN | RARE),
    ("Path?", "(StoragePath(identifier: `String`) as Path?)", ANY),
    ("Path?", "(PublicPath(identifier: `String`) as Path?)", ANY),
    ("Path?", "(PrivatePath(identifier: `String`) as Path?)", CLASSIC),
    ("Type", "`T`.getType()", ANY),
    ("Type", "OptionalType(`Type`)", ANY),
    ("Type", "VariableSizedArrayType(`Type`)", ANY),
    ("Type", "ConstantSizedArrayType(type: `Type`, size: 2)", RARE),
    ("Type", "FunctionType(parameters: [`Type`], return: `Type`)", RARE),
    ("Type", "ReferenceType(authorized: `Bool`, type: `Type`)", CLASSIC | RARE),
    ("Type?", "ReferenceType(entitlements: [], type: `Type`)", MODERN | RARE),
    ("Type?", "DictionaryType(key: `Type`, value: `Type`)", RARE),
    ("Type?", "CompositeType(`Type`.identifier)", RARE),
    ("Type?", "InterfaceType(`Type`.identifier)", CLASSIC | RARE),
    ("Type?", "RestrictedType(identifier: nil, restrictions: [`String`])", CLASSIC | RARE),
    ("Type?", "IntersectionType(types: [`String`])", MODERN | RARE),
    ("Type?", "CapabilityType(`Type`)", RARE),
    ("Type?", "InclusiveRangeType(`Type`)", MODERN | RARE),
    ("[UInt8]?", "BLS.aggregateSignatures([`[UInt8]`])", RARE | RISKY),
    ("Bool", "(BLS.aggregatePublicKeys([]) == nil)", RARE | RISKY),
    ("UInt32", "getTransactionIndex()", MODERN | RARE),
    ("UInt64", "getCurrentBlock().height", RARE),
    ("UInt64?", "(getBlock(at: `UInt64`)?.view)", RARE),
    ("UInt64", "unsafeRandom()", CLASSIC | IMPURE | RARE),
    ("UInt64", "revertibleRandom<UInt64>(modulo: `UInt64` | 1)", MODERN | IMPURE | RARE),
    ("String", "String()", RARE),
    ("Int", "StringBuilder().length", MODERN | IMPURE | RARE),
    ("String", "(fun (): String {\nlet built = StringBuilder()\nbuilt.append(`String`)\nbuilt.clear()\nbuilt.append(`String`)\nreturn built.toString()\n})()", MODERN | IMPURE | RARE),
    ("Void", "`{K:T}`.forEachKey(`K->Bool`)", MODERN | IMPURE),
    ("Void", "assert(`Bool` || `Bool` || `Bool`, message: `String`)", IMPURE),
];

/// What the type variables of a form stand for.
type Bindings = Vec<(&'static str, Ty)>;

/// The structure of a type in a template.
enum Pattern {
    Function(&'static str, &'static str),
    Optional(&'static str),
    Array(&'static str, Option<usize>),
    Dictionary(&'static str, &'static str),
    Variable(&'static str),
    Exact(Ty),
}

impl Pattern {
    fn of(text: &'static str) -> Pattern {
        if let Some((parameter, result)) = text.split_once("->") {
            return Pattern::Function(parameter, result);
        }
        if let Some(inner) = text.strip_suffix('?') {
            return Pattern::Optional(inner);
        }
        if text.len() == 1 {
            return Pattern::Variable(text);
        }
        let inside = &text[1..text.len() - 1];
        match (text, inside.split_once([':', ';'])) {
            (_, Some((key, value))) if text.starts_with('{') => Pattern::Dictionary(key, value),
            (_, Some((element, length))) => Pattern::Array(element, length.parse().ok()),
            _ if text.starts_with('[') => Pattern::Array(inside, None),
            ("Void", _) => Pattern::Exact(Ty::Void),
            ("Bool", _) => Pattern::Exact(Ty::Bool),
            ("String", _) => Pattern::Exact(Ty::String),
            ("Character", _) => Pattern::Exact(Ty::Character),
            ("Address", _) => Pattern::Exact(Ty::Address),
            ("Path", _) => Pattern::Exact(Ty::Path),
            ("Type", _) => Pattern::Exact(Ty::Meta),
            _ => Pattern::Exact(Ty::Number(Number::named(text).expect("a known type"))),
        }
    }
}

fn admits(variable: &str, ty: &Ty) -> bool {
    match variable {
        "N" => matches!(ty, Ty::Number(_)),
        "B" => matches!(ty, Ty::Number(number) if number.bits.is_some()),
        "I" => matches!(ty, Ty::Number(number) if number.is_integer()),
        "K" => ty.is_plain() && ty.core() == ty,
        "P" => ty.is_plain(),
        _ => !ty.is_resource() && !ty.refers_to_resource() && *ty != Ty::Void,
    }
}

fn unify(pattern: &'static str, ty: &Ty, bindings: &mut Bindings) -> bool {
    match (Pattern::of(pattern), ty) {
        (Pattern::Exact(exact), _) => exact == *ty,
        (Pattern::Variable(name), _) => {
            bindings.push((name, ty.clone()));
            admits(name, ty)
        }
        (Pattern::Optional(pattern), Ty::Optional(inner)) => unify(pattern, inner, bindings),
        (Pattern::Array(pattern, expected), Ty::Array(element, length)) => {
            expected == *length && unify(pattern, element, bindings)
        }
        (Pattern::Dictionary(keys, values), Ty::Dictionary(key, value)) => {
            unify(keys, key, bindings) && unify(values, value, bindings)
        }
        _ => false,
    }
}

impl Generator {
    pub(super) fn has_modern_library(&self) -> bool {
        match self.edition {
            Edition::Classic => false,
            Edition::V1 => true,
        }
    }

    /// The flags of the forms that cannot be used here.
    fn excluded_flags(&mut self) -> u8 {
        let other_edition = if self.has_modern_library() {
            CLASSIC
        } else {
            MODERN
        };
        let impure = if self.frame.is_pure { IMPURE } else { 0 };
        let risky = if self.is_risky() { 0 } else { RISKY };
        other_edition | impure | risky
    }

    /// A call of a built-in that yields this type.
    pub(super) fn library_call(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        if let Some(text) = self.special_library_call(ty, depth) {
            return Some(text);
        }
        let excluded = self.excluded_flags() | RARE;
        let candidates = FORMS.iter().filter_map(|(result, template, flags)| {
            let mut bindings = Bindings::new();
            let fits = flags & excluded == 0 && unify(result, ty, &mut bindings);
            fits.then_some((*template, bindings))
        });
        let (template, bindings) = self.choices.pick_any(&candidates.collect::<Vec<_>>())?;
        Some(self.fill(template, bindings, depth))
    }

    /// A call of any built-in.
    pub(super) fn any_library_call(&mut self, depth: usize) -> String {
        let excluded = self.excluded_flags();
        let forms = FORMS.iter().filter(|(_, _, flags)| flags & excluded == 0);
        let (_, template, _) = self.choices.pick(&forms.collect::<Vec<_>>());
        self.fill(template, Bindings::new(), depth)
    }

    /// Members that the table cannot describe, and lengths of what is at hand.
    fn special_library_call(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        match ty {
            Ty::Number(Number::INT) if self.choices.chance(60) => {
                let place = self.place_where(|_, place| {
                    matches!(
                        place.target(),
                        Ty::Array(..) | Ty::Dictionary(..) | Ty::String
                    )
                })?;
                Some(format!("{}.length", self.render(&place, depth)))
            }
            Ty::Number(number) if self.choices.chance(50) => Some(format!(
                "{}({}.rawValue)",
                number.name,
                self.read(&Ty::Enum, 0)?
            )),
            Ty::Optional(inner) if **inner == Ty::Enum && !self.frame.is_pure => {
                let raw = self.expression(&Ty::Number(Number::UINT8), depth);
                Some(format!("{}(rawValue: {raw})", self.spell(inner)))
            }
            Ty::String if self.edition.has_string_templates() && self.choices.chance(20) => {
                let place = self.place_where(|_, place| {
                    let is_printed = matches!(place.ty, Ty::Number(_) | Ty::Bool | Ty::String);
                    is_printed && place.is_variable()
                })?;
                Some(format!("\"<\\({})>\"", self.render(&place, 0)))
            }
            _ => None,
        }
    }

    fn fill(&mut self, template: &'static str, mut bindings: Bindings, depth: usize) -> String {
        let mut text = String::new();
        let outer = self.frame.clone();
        for (position, piece) in template.split('`').enumerate() {
            if position % 2 == 0 {
                // The holes after this one are in a function expression.
                if piece.contains("fun (") {
                    self.enter_function(outer.is_pure || piece.contains("view"));
                }
                text.push_str(piece);
            } else if let Some(pattern) = piece.strip_prefix('#') {
                let ty = self.resolve(pattern, &mut bindings);
                text.push_str(&self.spell(&ty));
            } else {
                // A receiver is best of a type that some variable has.
                if position == 1 && bindings.is_empty() {
                    let fits = |ty: &Ty| unify(piece, ty, &mut Bindings::new());
                    if let Some(ty) = self.type_where(fits) {
                        unify(piece, &ty, &mut bindings);
                    }
                }
                let ty = self.resolve(piece, &mut bindings);
                text.push_str(&self.receiver(&ty, depth));
            }
        }
        self.frame = outer;
        text
    }

    /// The type that a pattern stands for, choosing its unbound variables.
    fn resolve(&mut self, pattern: &'static str, bindings: &mut Bindings) -> Ty {
        match Pattern::of(pattern) {
            Pattern::Exact(ty) => ty,
            Pattern::Optional(inner) => self.resolve(inner, bindings).optional(),
            Pattern::Array(element, length) => {
                Ty::Array(Rc::new(self.resolve(element, bindings)), length)
            }
            Pattern::Dictionary(key, value) => {
                let key = self.resolve(key, bindings);
                self.resolve(value, bindings).by_key(key)
            }
            Pattern::Function(parameter, result) => Ty::Function(
                vec![self.resolve(parameter, bindings)],
                Rc::new(self.resolve(result, bindings)),
            ),
            Pattern::Variable(name) => {
                if let Some((_, ty)) = bindings.iter().find(|(bound, _)| *bound == name) {
                    return ty.clone();
                }
                let ty = self.type_where(|ty| admits(name, ty));
                let ty = ty.unwrap_or(Ty::Number(Number::UINT8));
                bindings.push((name, ty.clone()));
                ty
            }
        }
    }
}
