import FungibleToken from 0x2
import FlowToken from 0x3

transaction(receiver: Address, amount: UFix64) {
    prepare(service: auth(BorrowValue) &Account) {
        let source: auth(FungibleToken.Withdraw) &FlowToken.Vault =
            service.storage.borrow<auth(FungibleToken.Withdraw) &FlowToken.Vault>(from: /storage/flowTokenVault)
                ?? panic("the service account has no FLOW vault")
        let target: &{FungibleToken.Receiver} =
            getAccount(receiver).capabilities.borrow<&{FungibleToken.Receiver}>(/public/flowTokenReceiver)
                ?? panic("\(receiver) cannot receive FLOW")
        target.deposit(from: <-source.withdraw(amount: amount))
    }
}
