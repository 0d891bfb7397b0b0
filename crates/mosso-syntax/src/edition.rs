//! The editions of the language, and the named questions by which other code tells them apart.

use std::fmt;
use std::str::FromStr;

/// An edition of Cadence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edition {
    /// Cadence before 1.0.
    Classic,
    /// Cadence 1.0 and later, as Flow runs it today.
    V1,
}

impl Edition {
    pub const ALL: [Edition; 2] = [Edition::Classic, Edition::V1];

    /// The name by which users select the edition.
    pub const fn name(self) -> &'static str {
        match self {
            Edition::Classic => "classic",
            Edition::V1 => "1",
        }
    }

    /// Resources may declare `destroy()`.
    pub const fn has_destructors(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// `pub`, `pub(set)` and `priv` are access modifiers.
    pub const fn has_pub_access(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// `T{I}` names a type with restrictions.
    pub const fn has_restricted_types(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Fields may have getters and setters, and may be `synthetic`.
    pub const fn has_accessors(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Functions and initializers may be overloaded by their argument labels.
    pub const fn has_overloading(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// `&+`, `&-` and `&*` exist.
    pub const fn has_wrapping_operators(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// An interface may require nested composite types.
    pub const fn has_type_requirements(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Capabilities are made with `link`, and accounts are `AuthAccount` and `PublicAccount`.
    pub const fn has_links(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// `()` is an expression.
    pub const fn has_void_literal(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `*reference` is an expression.
    pub const fn has_dereference_operator(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// A type may stand in parentheses.
    pub const fn has_parenthesized_types(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `&x` needs no `as`: it may take its type from its context.
    pub const fn has_bare_references(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// A pragma may stand among members.
    pub const fn has_member_pragmas(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `<-x as T` moves the result of the cast.
    pub const fn moves_bind_looser_than_casts(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `a == b < c` compares `a` with `b < c`.
    pub const fn equality_binds_looser_than_order(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Exactly one semicolon parts two statements on a line, at top level too.
    pub const fn has_strict_separators(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// `\u{...}` must name a Unicode scalar value; otherwise U+FFFD stands in for it.
    pub const fn has_strict_unicode_escapes(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// A transaction may start with any phase, and `post` comes last.
    pub const fn has_strict_phase_order(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// A comma may follow the last item of an array, a dictionary or a function type's parameters.
    pub const fn has_trailing_commas(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Tests can `import Test`.
    pub const fn has_test_framework(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Entitlements and their mappings guard members; references carry them.
    pub const fn has_entitlements(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// A missing comma between parameters is one of the faults that `--flow-compat` forgives.
    pub const fn may_omit_parameter_commas(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Functions may be declared `view`.
    pub const fn has_view_functions(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `attachment`, `attach` and `remove` exist.
    pub const fn has_attachments(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `\(...)` in a string literal inserts a value.
    pub const fn has_string_templates(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Most keywords cannot name a declaration.
    pub const fn has_hard_keywords(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// A function type is written `fun(A): R`, not `((A): R)`.
    pub const fn has_fun_types(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// An imported name may be renamed with `as`.
    pub const fn has_import_aliases(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `guard ... else` exists.
    pub const fn has_guard_statements(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// A resource may declare the event `ResourceDestroyed`, with default arguments.
    pub const fn has_destruction_events(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `emit` may stand among pre- and postconditions.
    pub const fn has_emit_conditions(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Capabilities are issued through controllers, and accounts are `&Account`.
    pub const fn has_capability_controllers(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// `Int`, `Int128`, `Int256` and `Fix64` divide so that the remainder is never negative.
    pub const fn has_euclidean_division(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// A conversion such as `Word8(n)` wraps around instead of aborting.
    pub const fn word_conversions_wrap(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Shifting a 128- or 256-bit integer by 2^64 or more overflows instead of giving zero.
    pub const fn huge_shifts_overflow(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// Code after branches is refused as unreachable even if they end in different ways, such as
    /// one by `return` and one by `panic`.
    pub const fn refuses_code_after_mixed_exits(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// In `let old <- target <- new`, the target cannot be used while `new` is evaluated.
    pub const fn shifts_empty_their_target_first(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Branches that all abort count as having moved the resource fields that a function must.
    pub const fn halting_branches_spend_fields(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// An initializer may not read a field in the value that it initializes the field with.
    pub const fn refuses_fields_in_their_own_value(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// A constant field may not be assigned where some path has already initialized it.
    pub const fn refuses_possible_reinitialization(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// An array or dictionary takes the type of the place that it is transferred to, and a cast
    /// looks at its elements. Otherwise it keeps the type that it was made with.
    pub const fn retypes_containers(self) -> bool {
        matches!(self, Edition::Classic)
    }

    /// A cast looks inside optionals, so that `Int?` can be cast to `Int`.
    pub const fn casts_unwrap_optionals(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Strings and characters are put in Unicode normal form C when they are made.
    pub const fn normalizes_strings(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// The bytes of a 128- or 256-bit integer fill its width, instead of being as few as possible.
    pub const fn pads_wide_integers(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Loading, copying or borrowing a stored value at the wrong type aborts, and is not `nil`.
    pub const fn aborts_on_stored_type_mismatch(self) -> bool {
        matches!(self, Edition::V1)
    }

    /// Moving a resource invalidates every reference to it or into it.
    pub const fn moves_invalidate_references(self) -> bool {
        matches!(self, Edition::V1)
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// A name that is no edition's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown edition {0:?}: the editions are `classic` and `1`")]
pub struct UnknownEdition(String);

impl FromStr for Edition {
    type Err = UnknownEdition;

    fn from_str(name: &str) -> Result<Edition, UnknownEdition> {
        Edition::ALL
            .into_iter()
            .find(|edition| edition.name() == name)
            .ok_or_else(|| UnknownEdition(name.to_owned()))
    }
}
