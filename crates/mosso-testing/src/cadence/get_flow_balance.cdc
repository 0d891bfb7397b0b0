import FlowToken from 0x3

access(all) fun main(owner: Address): UFix64 {
    let account: auth(BorrowValue) &Account = getAuthAccount<auth(BorrowValue) &Account>(owner)
    return account.storage.borrow<&FlowToken.Vault>(from: /storage/flowTokenVault)?.balance ?? 0.0
}
