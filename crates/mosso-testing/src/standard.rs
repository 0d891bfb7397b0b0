//! The accounts and contracts that Flow's test environment starts with.

use mosso::Address;

pub(crate) const SERVICE: Address = Address(0x1);
pub(crate) const FUNGIBLE_TOKEN: Address = Address(0x2);
pub(crate) const FLOW_TOKEN: Address = Address(0x3);
pub(crate) const FLOW_FEES: Address = Address(0x4);

/// Where a contract goes that has no `testing` alias: the address that projects give theirs.
pub(crate) const DEFAULT_ALIAS: Address = Address(0x7);

/// The accounts up to this one exist from the start.
pub(crate) const LAST_INITIAL_ACCOUNT: Address = Address(0x19);

/// The height of the first block that a test sees.
pub(crate) const INITIAL_HEIGHT: u64 = 20;

/// The key of every account: the P-256 public key whose private key is 1.
pub(crate) const PUBLIC_KEY: &str = "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296\
                                     4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5";

/// Where a standard contract lives, if `name` is one.
pub(crate) fn usual_address(name: &str) -> Option<Address> {
    Some(match name {
        "FungibleToken"
        | "FungibleTokenMetadataViews"
        | "FungibleTokenSwitchboard"
        | "USDCFlow" => FUNGIBLE_TOKEN,
        "FlowToken" => FLOW_TOKEN,
        "FlowFees" => FLOW_FEES,
        "Burner"
        | "CrossVMMetadataViews"
        | "CrossVMNFT"
        | "CrossVMToken"
        | "EVM"
        | "FlowClusterQC"
        | "FlowDKG"
        | "FlowEpoch"
        | "FlowExecutionParameters"
        | "FlowIDTableStaking"
        | "FlowServiceAccount"
        | "FlowStakingCollection"
        | "FlowStorageFees"
        | "FlowTransactionScheduler"
        | "FlowTransactionSchedulerUtils"
        | "LockedTokens"
        | "MetadataViews"
        | "NFTStorefrontV2"
        | "NodeVersionBeacon"
        | "NonFungibleToken"
        | "RandomBeaconHistory"
        | "StakingProxy"
        | "ViewResolver"
        | "IBridgePermissions"
        | "ICrossVM"
        | "ICrossVMAsset"
        | "IEVMBridgeNFTMinter"
        | "IEVMBridgeTokenMinter"
        | "IFlowEVMNFTBridge"
        | "IFlowEVMTokenBridge" => SERVICE,
        _ if name.starts_with("FlowEVMBridge") => SERVICE,
        _ => return None,
    })
}
