//! A contract, and transactions that use it and the storage of two accounts.
//!
//! Each storage path has one type for the whole case. A last transaction empties the ledger, after
//! which every resource that was created must have been destroyed.

use super::scope::{Binding, Variable};
use super::types::{Authority, Ty};
use super::{Generator, finish};
use crate::case::{Run, Step, StepKind};

/// Enough entries for a stored container to be split into pages.
const PAGED_LENGTHS: [usize; 3] = [40, 300, 700];

/// Statements on accounts that need no generated operand. `SIGNER` is an account, `PATH` a storage
/// path, `PUBLIC` and `PRIVATE` are paths for its capabilities, and `REF` is a reference type.
#[rustfmt::skip]
const WITH_LINKS: &[&str] = &[
    "log(SIGNER.type(at: PATH))",
    "log(SIGNER.link<REF>(PUBLIC, target: PATH))",
    "SIGNER.link<REF>(PRIVATE, target: PATH)\nSIGNER.link<REF>(PUBLIC, target: PRIVATE)",
    "SIGNER.unlink(PUBLIC)",
    "log(SIGNER.getLinkTarget(PUBLIC))",
    "log(SIGNER.getCapability<REF>(PUBLIC).check())",
    "log(getAccount(SIGNER.address).getCapability(PUBLIC).borrow<REF>())",
    "log(SIGNER.getCapability<REF>(PUBLIC).address)",
    "log(SIGNER.storageUsed <= SIGNER.storageCapacity)",
    "log(SIGNER.balance + SIGNER.availableBalance)",
    "log(AuthAccount(payer: SIGNER).address)",
    "log(Account(publicKeys: [], code: []).address)",
    "SIGNER.addPublicKey([1, 2, 3])\nSIGNER.removePublicKey(0)",
    "AuthAccount(payer: SIGNER).setCode(\"pub contract D {}\".utf8)",
    "log(KEY.isValid)",
    "log(SIGNER.contracts.names)",
    "log(SIGNER.contracts.get(name: \"C\")?.name)",
    "if SIGNER.contracts.remove(name: \"D\") == nil {\nSIGNER.contracts.add(name: \"D\", code: \"pub contract D {}\".utf8)\n}",
    "if SIGNER.contracts.get(name: \"D\") != nil {\nSIGNER.contracts.update__experimental(name: \"D\", code: \"pub contract D { pub fun f() {} }\".utf8)\n}",
];

#[rustfmt::skip]
const WITH_CONTROLLERS: &[&str] = &[
    "log(SIGNER.storage.type(at: PATH))",
    "log(SIGNER.storage.check<ANNOTATION>(from: PATH))",
    "log(SIGNER.storage.storagePaths.concat([]))\nlog(SIGNER.storage.publicPaths)",
    "SIGNER.storage.forEachStored(fun (path: StoragePath, type: Type): Bool {\nlog(type)\nreturn true\n})",
    "SIGNER.storage.forEachPublic(fun (path: PublicPath, type: Type): Bool {\nlog(path)\nreturn false\n})",
    "SIGNER.capabilities.unpublish(PUBLIC)\nSIGNER.capabilities.publish(SIGNER.capabilities.storage.issue<REF>(PATH), at: PUBLIC)",
    "log(SIGNER.capabilities.storage.issueWithType(PATH, type: Type<REF>()).id)",
    "log(SIGNER.capabilities.exists(PUBLIC))",
    "log(SIGNER.capabilities.get<REF>(PUBLIC).check())",
    "log(SIGNER.capabilities.get<REF>(PUBLIC).address)",
    "log(SIGNER.capabilities.storage.issue<REF>(PATH).borrow())",
    "log(getAccount(SIGNER.address).capabilities.borrow<REF>(PUBLIC))",
    "SIGNER.capabilities.storage.issue<REF>(PATH)\nfor it in SIGNER.capabilities.storage.getControllers(forPath: PATH) {\nit.setTag(\"tag\")\nlog(it.tag)\nlog(it.target())\nlog(it.capability)\n}",
    "SIGNER.capabilities.storage.issue<REF>(PATH)\nSIGNER.capabilities.storage.forEachController(forPath: PATH, fun (it: &StorageCapabilityController): Bool {\nlog(it.borrowType)\nlog(it.capabilityID)\nreturn true\n})",
    "SIGNER.capabilities.storage.getController(byCapabilityID: SIGNER.capabilities.storage.issue<REF>(PATH).id)?.retarget(PATH)",
    "SIGNER.capabilities.storage.getController(byCapabilityID: SIGNER.capabilities.storage.issue<REF>(PATH).id)?.delete()",
    "log(SIGNER.capabilities.account.issue<&Account>().borrow()!.address)",
    "log(SIGNER.capabilities.account.issueWithType(Type<&Account>()))",
    "for it in SIGNER.capabilities.account.getControllers() {\nit.setTag(\"tag\")\nlog(it.capability)\n}",
    "SIGNER.capabilities.account.forEachController(fun (it: &AccountCapabilityController): Bool {\nlog(it.tag)\nreturn true\n})",
    "SIGNER.capabilities.account.getController(byCapabilityID: 1)?.delete()",
    "a.inbox.publish(a.capabilities.storage.issue<REF>(PATH), name: \"PUBLIC\", recipient: b.address)",
    "log(a.inbox.unpublish<REF>(\"PUBLIC\"))",
    "log(b.inbox.claim<REF>(\"PUBLIC\", provider: a.address))",
    "log(SIGNER.storage.used <= SIGNER.storage.capacity)",
    "log(SIGNER.balance + SIGNER.availableBalance)",
    "log(Account(payer: SIGNER).address)",
    "log(SIGNER.contracts.names)",
    "log(SIGNER.contracts.get(name: \"C\")?.publicTypes())",
    "log(SIGNER.contracts.borrow<&C>(name: \"C\") == nil)",
    "if SIGNER.contracts.get(name: \"D\") == nil {\nSIGNER.contracts.add(name: \"D\", code: \"access(all) contract D {}\".utf8)\n} else {\nlog(SIGNER.contracts.remove(name: \"D\")?.name)\n}",
    "log(SIGNER.contracts.tryUpdate(name: \"D\", code: \"access(all) contract D { access(all) fun f() {} }\".utf8).deployedContract?.name)",
    "if SIGNER.contracts.get(name: \"D\") != nil {\nSIGNER.contracts.update(name: \"D\", code: \"access(all) contract D {}\".utf8)\n} else {\nSIGNER.contracts.add(name: \"D\", code: \"access(all) contract D {}\".utf8)\n}",
    "log(SIGNER.keys.count)",
    "SIGNER.keys.forEach(fun (key: AccountKey): Bool {\nlog(key.weight)\nreturn true\n})",
];

#[rustfmt::skip]
const WITH_KEYS: &[&str] = &[
    "log(SIGNER.keys.add(publicKey: KEY, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1.0).keyIndex)",
    "log(SIGNER.keys.get(keyIndex: 0)?.isRevoked)",
    "log(SIGNER.keys.revoke(keyIndex: 0)?.weight)",
    "if SIGNER.keys.get(keyIndex: 2) != nil {\nlog(KEY.verifyPoP([1]))\n}",
    "log(KEY.verify(signature: [1], signedData: [2], domainSeparationTag: \"\", hashAlgorithm: HashAlgorithm.SHA2_256))",
];

/// The generator point of P-256, which is a valid public key.
const PUBLIC_KEY: &str = "PublicKey(publicKey: \
    \"6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296\
    4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5\".decodeHex(), \
    signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)";

impl Generator {
    pub(super) fn ledger_steps(&mut self) -> Vec<Step> {
        self.choose_types();
        let mut steps = vec![self.contract()];
        self.is_in_transaction = true;
        if self.edition.has_entitlements() {
            // An importer has only a reference to the contract.
            for global in self.variables.iter_mut().filter(|it| it.ty.has_parts()) {
                global.ty = global.ty.reference(Authority::None);
                global.binding = Binding::Fixed;
            }
        }
        for _ in 0..self.choices.between(1, 2) {
            let has_parts = self.type_where(|ty| ty.has_parts() && !ty.is_optional());
            let ty = has_parts.unwrap_or_else(|| self.data_type().array());
            self.stored_types.push(ty);
        }
        for _ in 0..self.choices.between(1, 1 + self.profile.size) {
            steps.push(self.transaction());
        }
        // A transaction that runs again later sees what the others have stored.
        if steps.len() > 2 {
            steps.push(steps[1].clone());
        }
        steps.push(self.emptying_transaction());
        steps
    }

    fn contract(&mut self) -> Step {
        let globals = self.choose_globals();
        let functions = self.declare_functions();
        let mut text = format!("{} contract C {{\n", self.public());
        let mut initializer = String::new();
        for (name, ty, value) in globals {
            text += &format!("var {name}: {}\n", self.annotation(&ty));
            initializer += &format!("self.{name} {} {value}\n", ty.transfer());
        }
        text += &(self.type_declarations() + &functions + &self.finishing_function());
        Step {
            kind: StepKind::Contract,
            source: finish(&format!("{text}init() {{\n{initializer}}}\n}}")),
            runs: vec![Run::default()],
        }
    }

    fn transaction(&mut self) -> Step {
        let outer = self.enter_function(false);
        let (types, parameters) = self.declare_inputs();
        let count = self.choices.between(2, 2 + self.profile.size);
        let mut body = self.fill_storage().unwrap_or_default();
        body += &(self.statements(count) + &self.remaining_calls());
        let (field, phases) = match self.choices.chance(35) {
            true => self.later_phases(&mut body),
            false => Default::default(),
        };
        body += &self.wind_up(self.frame.first_variable);
        self.leave_function(outer);
        Step {
            kind: StepKind::Transaction,
            source: self.transaction_source(&parameters, [&field, &body, &phases]),
            runs: self.runs(&types, 3),
        }
    }

    /// Has `prepare` hand a value to `execute`, and returns the field for it and the later phases.
    fn later_phases(&mut self, prepare: &mut String) -> (String, String) {
        let ty = self.type_where(|_| true).unwrap_or(Ty::INT);
        let transfer = ty.transfer();
        *prepare += &format!("self.kept {transfer} {}\n", self.value(&ty, 1));

        let in_prepare = self.variables.clone();
        self.variables.truncate(self.frame.first_variable);
        let outer = self.enter_function(false);
        let name = self.declare(&ty, Binding::Var);
        // Like a function's body, and unlike `prepare`, it has no accounts at hand.
        self.frame.result = Some(Ty::Void);
        let execute = self.statements(2) + &self.wind_up(self.frame.first_variable);
        self.leave_function(outer);
        let [pre, post] = [(); 2].map(|()| self.purely(Self::likely_test));
        self.variables = in_prepare;
        (
            format!("let kept: {}\n", self.annotation(&ty)),
            format!(
                "pre {{\n{pre}\n}}\nexecute {{\nvar {name} {transfer} self.kept\n{execute}}}\n\
                 post {{\n{post}\n}}\n"
            ),
        )
    }

    fn transaction_source(&self, parameters: &str, [field, body, phases]: [&str; 3]) -> String {
        let account = match self.edition.has_links() {
            true => "AuthAccount",
            false => "auth(Storage, Capabilities, Inbox, Keys, Contracts) &Account",
        };
        finish(&format!(
            "import C from 0x1\ntransaction({parameters}) {{\n{field}\
             prepare(a: {account}, b: {account}) {{\n{body}}}\n{phases}}}"
        ))
    }

    fn emptying_transaction(&mut self) -> Step {
        let mut body = String::new();
        for (slot, ty) in self.stored_types.clone().iter().enumerate() {
            for signer in ["a", "b"] {
                let verb = if ty.is_resource() { "destroy " } else { "log" };
                body += &format!("{verb}({})\n", self.load(signer, slot));
            }
        }
        body += "C.finish()\n";
        Step {
            kind: StepKind::Transaction,
            source: self.transaction_source("", ["", &body, ""]),
            runs: vec![Run::default()],
        }
    }

    /// The contract's function that shows its fields and destroys the resources in them.
    fn finishing_function(&self) -> String {
        let mut body = "log(self.account.address)\n".to_owned();
        for (index, Variable { name, ty, .. }) in self.variables.iter().enumerate() {
            let empty = match ty {
                _ if !ty.is_resource() => {
                    body += &format!("log({name})\n");
                    continue;
                }
                Ty::Optional(_) => "nil",
                Ty::Array(..) => "[]",
                _ => "{}",
            };
            body += &format!("let r{index} <- {name} <- {empty}\ndestroy r{index}\n");
        }
        format!("{} fun finish() {{\n{body}}}\n", self.public())
    }

    fn storage(&self, signer: &str) -> String {
        match self.edition.has_links() {
            true => signer.to_owned(),
            false => format!("{signer}.storage"),
        }
    }

    fn load(&self, signer: &str, slot: usize) -> String {
        let annotation = self.annotation(&self.stored_types[slot]);
        format!(
            "{}.load<{annotation}>(from: /storage/s{slot})",
            self.storage(signer)
        )
    }

    fn save(&self, signer: &str, slot: usize, value: &str) -> String {
        let annotation = self.annotation(&self.stored_types[slot]);
        format!(
            "{}.save<{annotation}>({value}, to: /storage/s{slot})",
            self.storage(signer)
        )
    }

    /// Stores a value at a path of the first account, unless one is there.
    fn fill_storage(&mut self) -> Option<String> {
        let slot = self.choices.below(self.stored_types.len());
        let ty = self.stored_types[slot].clone();
        let value = self.argument(&ty, 1);
        let test = format!("{}.type(at: /storage/s{slot}) == nil", self.storage("a"));
        Some(format!(
            "if {test} {{\n{}\n}}\n",
            self.save("a", slot, &value)
        ))
    }

    pub(super) fn account_statement(&mut self) -> Option<String> {
        // The accounts are parameters of `prepare`, whose closures need not reach them.
        if self.frame.result.is_some() {
            return None;
        }
        let slot = self.choices.below(self.stored_types.len());
        let ty = self.stored_types[slot].clone();
        let signer = self.choices.pick(&["a", "a", "a", "b"]);
        let storage = self.storage(signer);
        let path = format!("/storage/s{slot}");
        let reference = Ty::Reference(Authority::Full, ty.clone().into());
        let may_nest = self.frame.nesting < 3;
        Some(match self.choices.below(14) {
            0..4 if may_nest => {
                let borrow = format!("{storage}.borrow<{}>(from: {path})", self.spell(&reference));
                self.with_unwrapped(&reference, &borrow)
            }
            4 | 5 if may_nest => self.move_through_variable(signer, slot),
            6 if !ty.is_resource() => {
                let copy = format!("{storage}.copy<{}>(from: {path})", self.spell(&ty));
                self.bind(&ty.optional(), &copy)
            }
            6 | 7 => {
                let value = self.argument(&ty, 1);
                self.retire_references();
                let old = self.bind(&ty.optional(), &self.load(signer, slot));
                format!("{old}\n{}", self.save(signer, slot, &value))
            }
            8 => self.grow_container()?,
            _ => {
                let forms = if self.edition.has_links() {
                    WITH_LINKS
                } else {
                    WITH_CONTROLLERS
                };
                let form = self.choices.pick(&[forms, WITH_KEYS].concat());
                form.replace("SIGNER", signer)
                    .replace("PATH", &path)
                    .replace("PUBLIC", &format!("/public/s{slot}"))
                    .replace("PRIVATE", &format!("/private/s{slot}"))
                    .replace("KEY", PUBLIC_KEY)
                    .replace("ANNOTATION", &self.annotation(&ty))
                    .replace("REF", &format!("&{}", self.spell(&ty)))
            }
        })
    }

    /// Loads a value, works with it, and stores it in either account.
    fn move_through_variable(&mut self, signer: &str, slot: usize) -> String {
        let ty = self.stored_types[slot].clone();
        self.retire_references();
        let start = self.variables.len();
        let name = self.declare(&ty, Binding::Var);
        let work = self.block(|_| String::new());
        self.variables.truncate(start);
        let destination = self.choices.pick(&["a", "b"]);
        let (verb, arrow) = if ty.is_resource() {
            ("destroy ", "<-")
        } else {
            ("log", "")
        };
        format!(
            "if var {name} {} {} {{\n{work}{verb}({})\n{}\n}}",
            ty.transfer(),
            self.load(signer, slot),
            self.load(destination, slot),
            self.save(destination, slot, &format!("{arrow}{name}")),
        )
    }

    /// Makes a container large enough to be stored in pages.
    fn grow_container(&mut self) -> Option<String> {
        let place = self.place_where(|this, place| {
            let grows = match place.target() {
                Ty::Array(_, None) => true,
                Ty::Dictionary(key, _) => match **key {
                    Ty::Number(number) => number.bits != Some(8),
                    _ => **key == Ty::String,
                },
                _ => false,
            };
            grows && this.may_change(place) && !place.target().refers_to_resource()
        })?;
        let container = self.purely(|this| this.render(&place, 0));
        let length = self.choices.pick(&PAGED_LENGTHS);
        let counter = self.declare(&Ty::INT, Binding::Fixed);
        let addition = match place.target() {
            Ty::Array(element, _) => format!("{container}.append({})", self.argument(element, 0)),
            Ty::Dictionary(key, value) => {
                let key = match **key {
                    Ty::Number(number) => format!("{}({counter})", number.name),
                    _ => format!("{counter}.toString()"),
                };
                let verb = if value.is_resource() { "destroy " } else { "" };
                format!(
                    "{verb}{container}.insert(key: {key}, {})",
                    self.argument(value, 0)
                )
            }
            _ => return None,
        };
        self.note_write(place.target());
        Some(format!(
            "var {counter} = {container}.length\n\
             while {counter} < {length} {{\n{addition}\n{counter} = {counter} + 1\n}}"
        ))
    }
}
