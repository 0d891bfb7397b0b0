import "Vesting"

access(all) fun main(holder: Address): UInt64? {
    return getAccount(holder).capabilities.borrow<&Vesting.Grant>(Vesting.publicGrantPath)?.claimable()
}
