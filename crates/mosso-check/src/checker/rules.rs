//! The ways in which the editions' static rules differ, beyond what they can spell.

use mosso_syntax::Edition;

#[derive(Clone, Copy)]
pub(super) struct Rules(pub Edition);

impl Rules {
    const fn is_classic(self) -> bool {
        matches!(self.0, Edition::Classic)
    }

    /// Local functions, loop variables and the names in postconditions may shadow outer names, and any declaration
    /// may shadow a function of the standard library.
    pub const fn shadows_freely(self) -> bool {
        self.is_classic()
    }

    /// `I` means `{I}`.
    pub const fn has_bare_interface_types(self) -> bool {
        self.is_classic()
    }

    /// Interfaces may be declared inside structures, resources and their interfaces.
    pub const fn nests_interfaces_anywhere(self) -> bool {
        self.is_classic()
    }

    /// A function in an interface may have statements.
    pub const fn has_default_functions(self) -> bool {
        !self.is_classic()
    }

    /// A requirement must be public, and its implementation may be more open. Otherwise the two
    /// must have the same access.
    pub const fn requirements_are_public(self) -> bool {
        self.is_classic()
    }

    /// An intersection is refused even if only an inherited interface gives a member another type.
    pub const fn inherited_members_clash(self) -> bool {
        !self.is_classic()
    }

    /// The access modifier of an initializer restricts who may call it.
    pub const fn initializers_have_access(self) -> bool {
        !self.is_classic()
    }

    /// Only a lenient program may declare an event outside of a contract.
    pub const fn events_need_a_contract(self) -> bool {
        self.is_classic()
    }

    /// A pragma's arguments may be any literals and calls, not only strings.
    pub const fn has_nested_pragmas(self) -> bool {
        !self.is_classic()
    }

    /// `import 0x1` imports all contracts of an account.
    pub const fn has_wildcard_address_imports(self) -> bool {
        self.is_classic()
    }

    /// A contract or a transaction may be an operand, as long as it is not transferred. Otherwise
    /// only its members may be used.
    pub const fn looks_at_contracts(self) -> bool {
        self.is_classic()
    }

    /// The name of an imported contract is a reference to it.
    pub const fn imports_contracts_by_reference(self) -> bool {
        !self.is_classic()
    }

    /// A reference has exactly the optionals of what it refers to, and never refers to an
    /// optional or to another reference.
    pub const fn has_strict_references(self) -> bool {
        !self.is_classic()
    }

    /// Only an `auth` reference can be cast down, and no other downcast is judged statically.
    pub const fn downcasts_need_auth(self) -> bool {
        self.is_classic()
    }

    /// A container takes the element type of the place that it is transferred to.
    pub const fn retypes_containers(self) -> bool {
        self.is_classic()
    }

    /// `[]` and `{}` need no annotation as arguments of a contract that is being deployed.
    pub const fn passes_empty_literals_to_contracts(self) -> bool {
        self.is_classic()
    }

    /// A literal with elements of different types has their common supertype.
    pub const fn infers_mixed_literals(self) -> bool {
        !self.is_classic()
    }

    /// `a ?? b` has the common supertype of both sides. Otherwise `b` must fit the type of `a`.
    pub const fn coalescing_widens(self) -> bool {
        !self.is_classic()
    }

    /// `!` may be applied to a value that is not optional.
    pub const fn forces_anything(self) -> bool {
        !self.is_classic()
    }

    /// A `Capability` may be used as if it were optional.
    pub const fn capabilities_pass_as_optionals(self) -> bool {
        self.is_classic()
    }

    /// `for` goes over strings, ranges, dictionaries and references too, and does not copy what
    /// it goes over but keeps it from changing.
    pub const fn iterates_in_place(self) -> bool {
        !self.is_classic()
    }

    /// The values of a `switch` take their type from its subject.
    pub const fn cases_expect_subject_type(self) -> bool {
        !self.is_classic()
    }

    /// After a failed `if let` on a resource variable, the variable still holds its `nil`.
    pub const fn failed_bindings_keep_nil(self) -> bool {
        self.is_classic()
    }

    /// Swapping a resource variable or field with itself aborts.
    pub const fn self_swaps_abort(self) -> bool {
        !self.is_classic()
    }

    /// The sides of a swap must have one type, rather than types that fit each other.
    pub const fn swaps_need_equal_types(self) -> bool {
        self.is_classic()
    }

    /// A dictionary's entry can be swapped with a place that is not optional.
    pub const fn swaps_entries_with_values(self) -> bool {
        self.is_classic()
    }

    /// Changing the array or dictionary in a field that one may not assign draws a warning.
    pub const fn warns_of_external_mutation(self) -> bool {
        self.is_classic()
    }

    /// A variable that starts as `nil` needs no annotation.
    pub const fn infers_bare_nil(self) -> bool {
        !self.is_classic()
    }

    /// `outer[a][b] = value` assigns into a nested dictionary, and aborts if `a` is absent.
    pub const fn assigns_into_entries(self) -> bool {
        self.is_classic()
    }

    /// Labels in a call of a function value are refused rather than ignored.
    pub const fn function_values_refuse_labels(self) -> bool {
        self.is_classic()
    }

    /// Wrong labels for a constructor that is named through its contract only draw a warning.
    pub const fn warns_of_unchecked_labels(self) -> bool {
        self.is_classic()
    }
}
