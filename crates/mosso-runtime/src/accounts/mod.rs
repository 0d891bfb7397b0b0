//! The library of accounts: storage, capabilities, keys, contracts, blocks and cryptography.
//!
//! An account and each of its parts is a structure that holds only an address, and a controller
//! holds only its id besides. All state is in the `storage` module, so no value can go stale.

mod algorithms;
mod arguments;
mod capabilities;
mod chain;
mod contracts;
mod controllers;
mod crypto;
mod inbox;
mod keys;
mod layout;
mod links;
mod records;
mod rlp;
mod stored;

use mosso_types::{Builtin, TypeId, TypeKind};

use self::arguments::Arguments;
pub use self::chain::BlockInfo;
pub use self::contracts::{Deployment, INVALID_CONTRACT, deploy};
pub use self::crypto::{crypto_source, public_key};
use crate::library::Call;
use crate::value::Shape;
use crate::{Abort, Context, Value, meter, ops, storage};

/// What the library remembers during one execution.
#[derive(Default)]
pub(crate) struct State {
    random: Option<Box<rand_chacha::ChaCha20Rng>>,
    /// Counts writes to accounts, by which an iteration learns that it must not go on.
    writes: u64,
    /// These cannot be added again while values of their old types may be alive.
    removed_contracts: Vec<(u64, Box<str>)>,
}

/// Runs one of the built-ins that concern accounts.
pub(crate) fn call(
    cx: &mut Context<'_>,
    builtin: Builtin,
    call: &Call<'_>,
) -> Result<Value, Abort> {
    use Builtin as B;
    let call = Arguments(call);
    let run = match builtin {
        B::Field(slot) => return ops::copy_priced(cx, &ops::field(call.value(0)?, slot.into())?),
        B::ResourceOwner => owner,
        B::ContractAccount => contract_account,
        B::GetAccount | B::GetAuthAccount | B::AccountPart => account_at,
        B::CreateAccount => create_paid_account,
        B::CreateAccountWithCode => create_account_with_code,
        B::AccountBalance | B::AccountAvailableBalance => stored::balance,
        B::AccountSetCode => contracts::set_code,
        B::AccountAddPublicKey => keys::add_encoded,
        B::AccountRemovePublicKey => keys::remove,

        B::StorageUsed => stored::used,
        B::StorageCapacity => return Ok(Value::uint64(stored::CAPACITY)),
        B::StorageSave => stored::save,
        B::StorageLoad => stored::load,
        B::StorageCopy => stored::copy,
        B::StorageBorrow => stored::borrow,
        B::StorageType => stored::type_at,
        B::StorageCheck => stored::check,
        B::StoragePublicPaths => stored::public_paths,
        B::StorageStoragePaths => stored::storage_paths,
        B::StorageForEachPublic => stored::for_each_public,
        B::StorageForEachStored => stored::for_each_stored,

        B::Link => links::link,
        B::Unlink => links::unlink,
        B::GetLinkTarget => links::target,
        B::GetCapability => links::capability,
        B::CapabilityBorrow => capabilities::borrow,
        B::CapabilityCheck => capabilities::check,
        B::CapabilitiesGet => capabilities::get_published,
        B::CapabilitiesBorrow => capabilities::borrow_published,
        B::CapabilitiesExists => capabilities::exists,
        B::CapabilitiesPublish => capabilities::publish,
        B::CapabilitiesUnpublish => capabilities::unpublish,

        B::CapabilitiesIssue | B::CapabilitiesIssueWithType => controllers::issue,
        B::CapabilitiesGetController => controllers::get,
        B::CapabilitiesGetControllers => controllers::get_all,
        B::CapabilitiesForEachController => controllers::for_each,
        B::ControllerCapability => controllers::capability,
        B::ControllerTag => controllers::tag,
        B::ControllerSetTag => controllers::set_tag,
        B::ControllerBorrowType => controllers::borrow_type,
        B::ControllerCapabilityId => controllers::capability_id,
        B::ControllerDelete => controllers::delete,
        B::ControllerTarget => controllers::target,
        B::ControllerRetarget => controllers::retarget,

        B::InboxPublish => inbox::publish,
        B::InboxUnpublish => inbox::unpublish,
        B::InboxClaim => inbox::claim,

        B::KeysAdd => keys::add,
        B::KeysGet => keys::get,
        B::KeysRevoke => keys::revoke,
        B::KeysForEach => keys::for_each,
        B::KeysCount => keys::count,

        B::ContractsNames => contracts::names,
        B::ContractsAdd => contracts::add,
        B::ContractsUpdate => contracts::update,
        B::ContractsTryUpdate => contracts::try_update,
        B::ContractsGet => contracts::get,
        B::ContractsRemove => contracts::remove,
        B::ContractsBorrow => contracts::borrow,
        B::DeployedContractPublicTypes => contracts::public_types,

        B::GetCurrentBlock | B::GetBlock => chain::block,
        B::GetTransactionIndex => chain::transaction_index,
        B::UnsafeRandom | B::RevertibleRandom => chain::random,

        B::PublicKeyNew => crypto::new_public_key,
        B::PublicKeyIsValid => crypto::is_valid,
        B::PublicKeyVerify => crypto::verify,
        B::Hash | B::HashWithTag => crypto::hash,
        B::PublicKeyVerifyProofOfPossession
        | B::BlsAggregateSignatures
        | B::BlsAggregatePublicKeys => return Err(algorithms::CryptoError::Bls.into()),
        B::RlpDecodeString => crypto::decode_rlp_string,
        B::RlpDecodeList => crypto::decode_rlp_list,
        _ => {
            return Err(Abort::internal(format_args!(
                "{builtin:?} is no account function"
            )));
        }
    };
    run(cx, call)
}

/// The account at `address`, or a part of it, as a value of type `ty`: a structure, or a reference
/// to one. This is how a signer is made.
pub fn account_value(cx: &Context<'_>, address: u64, ty: TypeId) -> Value {
    let fields = [Value::address(address)];
    match *cx.types().kind(ty) {
        TypeKind::Reference { target, .. } => Value::reference(ty, structure(target, fields)),
        _ => structure(ty, fields),
    }
}

/// A built-in structure. None of them ever changes, so copies share it.
fn structure<const N: usize>(ty: TypeId, fields: [Value; N]) -> Value {
    Value::composite(Shape::new(ty, None, false).shared(), fields)
}

fn account_at(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(account_value(cx, call.address(0)?, call.result()))
}

fn owner(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let resource = call.value(0)?.as_object();
    let (address, depth) = resource.map_or((None, 0), |resource| resource.owner());
    cx.charge(meter::elements(depth / 4))?;
    let account = |address| account_value(cx, address, call.present_result(cx));
    Ok(Value::optional(address.map(account)))
}

/// A contract that is run from a file has the account at address zero.
fn contract_account(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let nominal = cx.types().as_nominal(call.composite(0)?.ty());
    let address = nominal.and_then(|nominal| nominal.location.address());
    Ok(account_value(cx, address.unwrap_or(0), call.result()))
}

fn create_account(cx: &mut Context<'_>) -> Result<u64, Abort> {
    cx.charge(records::WRITE_PRICE)?;
    let address = storage::next_address(cx)?;
    storage::create_account(cx, address)?;
    ops::emit(cx, TypeId::ACCOUNT_CREATED, [Value::address(address)])?;
    Ok(address)
}

fn create_paid_account(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let address = create_account(cx)?;
    Ok(account_value(cx, address, call.result()))
}

fn create_account_with_code(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let address = create_account(cx)?;
    for key in arguments::elements(cx, call.value(0)?)? {
        let key = arguments::bytes(cx, &key)?;
        keys::add_bytes(cx, address, &key)?;
    }
    let code = call.bytes(cx, 1)?;
    contracts::replace_code(cx, address, &code, call.rest(2))?;
    Ok(account_value(cx, address, call.result()))
}
