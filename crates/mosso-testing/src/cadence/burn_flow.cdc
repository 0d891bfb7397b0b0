import FungibleToken from 0x2
import FlowToken from 0x3

transaction(amount: UFix64) {
    prepare(owner: auth(BorrowValue) &Account) {
        let source: auth(FungibleToken.Withdraw) &FlowToken.Vault =
            owner.storage.borrow<auth(FungibleToken.Withdraw) &FlowToken.Vault>(from: /storage/flowTokenVault)
                ?? panic("\(owner.address) has no FLOW vault")
        destroy source.withdraw(amount: amount)
    }
}
