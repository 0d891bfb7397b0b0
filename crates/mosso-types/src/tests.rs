//! The laws of subtyping over many small types, and the rules in which the editions differ.

use mosso_syntax::Edition;

use crate::*;

struct Fixture {
    types: Types,
    receiver: NominalId,
    provider: NominalId,
    vault: TypeId,
    withdraw: NominalId,
    deposit: NominalId,
}

fn declare(types: &Types, name: &str, kind: NominalKind) -> NominalId {
    types.declare(NominalDeclaration {
        name,
        kind,
        location: Location::File("test".into()),
        container: None,
        access: Access::Public,
        span: None,
    })
}

impl Fixture {
    fn new(edition: Edition) -> Self {
        let types = Types::new(edition);
        let interface = NominalKind::Interface(CompositeKind::Resource);
        let receiver = declare(&types, "Receiver", interface);
        let provider = declare(&types, "Provider", interface);
        let vault = declare(
            &types,
            "Vault",
            NominalKind::Composite(CompositeKind::Resource),
        );
        types.set_conformances(vault, vec![receiver, provider]);
        Self {
            receiver,
            provider,
            vault: types.nominal(vault).ty,
            withdraw: declare(&types, "Withdraw", NominalKind::Entitlement),
            deposit: declare(&types, "Deposit", NominalKind::Entitlement),
            types,
        }
    }

    fn both(&self, kind: SetKind) -> Authorization {
        self.types
            .authorization(kind, [self.withdraw, self.deposit])
    }

    fn samples(&self) -> Vec<TypeId> {
        let types = &self.types;
        let mut samples = vec![
            TypeId::INT,
            TypeId::UINT8,
            TypeId::FIX64,
            TypeId::INTEGER,
            TypeId::STRING,
            TypeId::PUBLIC_PATH,
            TypeId::PATH,
            TypeId::ANY_STRUCT,
            TypeId::ANY_RESOURCE,
            self.vault,
            types.intersection(&[self.receiver]),
            types.intersection(&[self.receiver, self.provider]),
        ];
        let mut authorizations = vec![Authorization::Unauthorized];
        if types.edition().has_restricted_types() {
            samples.push(types.restricted(self.vault, &[self.provider]));
            authorizations.push(Authorization::Auth);
        } else {
            authorizations.push(types.authorization(SetKind::Conjunction, [self.withdraw]));
            authorizations
                .extend([SetKind::Conjunction, SetKind::Disjunction].map(|k| self.both(k)));
        }
        for ty in samples.clone() {
            samples.push(types.array(ty));
            samples.push(types.function(Purity::Impure, &[ty], TypeId::VOID));
            samples.extend(
                authorizations
                    .iter()
                    .map(|a| types.reference(a.clone(), ty)),
            );
            samples.push(types.optional(ty));
        }
        // Only bare: `[Never]` is below arrays of resources, yet is no resource itself.
        samples.push(TypeId::NEVER);
        samples
    }
}

#[test]
fn constants_name_the_predefined_types() {
    for edition in Edition::ALL {
        let types = Types::new(edition);
        for name in types.builtin_type_names() {
            let ty = types.builtin_type(name).unwrap();
            assert_eq!(types.display(ty).to_string(), name);
        }
        assert_eq!(types.nominal(NominalId::BLOCK).ty, TypeId::BLOCK);
        assert_eq!(types.identifier(TypeId::ACCOUNT_KEYS), "Account.Keys");
        let created = types.builtin_by_identifier("flow.AccountCreated");
        assert_eq!(created, Some(TypeId::ACCOUNT_CREATED));
        assert_eq!(types.selector("hashValue", &[]), Selector::HASH_VALUE);
        assert_eq!(types.selector("toString", &[]), Selector::TO_STRING);
        let is_classic = edition == Edition::Classic;
        assert_eq!(types.builtin_type("AuthAccount").is_some(), is_classic);
        assert_eq!(types.builtin_type("Word256").is_none(), is_classic);
    }
}

#[test]
fn subtyping_is_transitive() {
    for edition in Edition::ALL {
        let fixture = Fixture::new(edition);
        let (types, samples) = (&fixture.types, fixture.samples());
        let above = |ty| {
            samples
                .iter()
                .copied()
                .filter(move |&sup| types.is_subtype(ty, sup))
        };
        for &a in &samples {
            for c in above(a).flat_map(above) {
                assert!(
                    types.is_subtype(a, c),
                    "{} {}",
                    types.display(a),
                    types.display(c)
                );
            }
        }
    }
}

#[test]
fn a_common_supertype_is_above_both_in_either_order() {
    for edition in Edition::ALL {
        let fixture = Fixture::new(edition);
        let (types, samples) = (&fixture.types, fixture.samples());
        for (&a, &b) in samples
            .iter()
            .flat_map(|a| samples.iter().map(move |b| (a, b)))
        {
            let join = types.common_supertype(&[a, b]);
            assert_eq!(join, types.common_supertype(&[b, a]));
            match join {
                Some(join) => assert!(types.is_subtype(a, join) && types.is_subtype(b, join)),
                None => assert_ne!(types.is_resource(a), types.is_resource(b)),
            }
        }
    }
}

#[test]
fn an_unauthorized_classic_reference_never_shows_more() {
    let Fixture {
        types,
        receiver,
        provider,
        vault,
        ..
    } = Fixture::new(Edition::Classic);
    let narrow = types.restricted(vault, &[receiver]);
    let plain = |ty| types.reference(Authorization::Unauthorized, ty);
    for wide in [
        vault,
        types.intersection(&[provider]),
        types.restricted(vault, &[provider]),
    ] {
        assert!(types.is_subtype(narrow, wide));
        assert!(types.is_subtype(types.reference(Authorization::Auth, narrow), plain(wide)));
        assert!(!types.is_subtype(plain(narrow), plain(wide)));
        assert!(!types.is_subtype(plain(types.array(narrow)), plain(types.array(wide))));
    }
    assert!(types.is_subtype(plain(narrow), plain(types.intersection(&[receiver]))));
}

#[test]
fn a_mapping_grants_only_what_is_certain() {
    let fixture = Fixture::new(Edition::V1);
    let types = &fixture.types;
    let mapping = declare(types, "Outward", NominalKind::EntitlementMapping);
    types.nominal(mapping).set_mapping(EntitlementMapping {
        relations: vec![(fixture.withdraw, NominalId::REMOVE)],
        includes_identity: false,
    });
    let image = |kind| types.map_authorization(mapping, &fixture.both(kind));
    let remove = types.authorization(SetKind::Conjunction, [NominalId::REMOVE]);
    assert_eq!(image(SetKind::Conjunction), Some(remove));
    assert_eq!(
        image(SetKind::Disjunction),
        Some(Authorization::Unauthorized)
    );
    let either = types.authorization(SetKind::Disjunction, [NominalId::STORAGE, NominalId::KEYS]);
    assert_eq!(
        types.map_authorization(NominalId::ACCOUNT_MAPPING, &either),
        None
    );
}

#[test]
fn each_edition_writes_identifiers_its_own_way() {
    let identifier = |edition, authorization: fn(&Fixture) -> Authorization| {
        let fixture = Fixture::new(edition);
        let types = &fixture.types;
        let target = types.intersection(&[fixture.receiver, fixture.provider]);
        let reference = types.reference(authorization(&fixture), target);
        types.identifier(types.function(Purity::Impure, &[reference], types.optional(TypeId::INT)))
    };
    assert_eq!(
        identifier(Edition::Classic, |_| Authorization::Auth),
        "((auth &AnyResource{S.test.Provider,S.test.Receiver}):Int?)"
    );
    assert_eq!(
        identifier(Edition::V1, |fixture| fixture.both(SetKind::Disjunction)),
        "fun(auth(S.test.Deposit|S.test.Withdraw)&{S.test.Provider,S.test.Receiver}):(Int)?"
    );
}

#[test]
fn types_cannot_grow_without_bound() {
    let types = Types::new(Edition::V1);
    let mut deep = std::iter::successors(Some(TypeId::INT), |&ty| Some(types.array(ty)));
    assert_eq!(
        deep.position(|ty| ty == TypeId::ERROR),
        Some(Types::MAX_DEPTH as usize + 1)
    );
    let wide = std::iter::successors(Some(TypeId::INT), |&ty| Some(types.dictionary(ty, ty)));
    assert!(wide.take(20).any(|ty| ty == TypeId::ERROR));
}

#[test]
fn numbers_contain_exactly_their_range() {
    for &number in NumberType::ALL {
        for (bound, step) in [(number.min(), -1), (number.max(), 1)] {
            if let Some(bound) = bound {
                assert!(number.contains(&bound) && !number.contains(&(bound + step)));
            }
        }
    }
}

#[test]
fn fields_of_built_in_structures_read_their_own_slots() {
    for edition in Edition::ALL {
        let types = Types::new(edition);
        for ty in types
            .builtin_type_names()
            .iter()
            .filter_map(|name| types.builtin_type(name))
        {
            for name in types.builtin_member_names(ty) {
                let member = types.builtin_member(ty, name).unwrap();
                if let (Builtin::Field(slot), BuiltinKind::Field(field)) =
                    (member.builtin, member.kind)
                {
                    assert_eq!(types.builtin_fields(ty)[usize::from(slot)], (name, field));
                }
            }
        }
    }
}
