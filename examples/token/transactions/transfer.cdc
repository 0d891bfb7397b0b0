import "Fungible"
import "Token"

transaction(amount: UFix64, to: Address) {
    let payment: @{Fungible.Vault}

    prepare(signer: auth(BorrowValue) &Account) {
        let vault = signer.storage.borrow<auth(Fungible.Withdraw) &Token.Vault>(from: /storage/token)
            ?? panic("the signer has no vault")
        self.payment <- vault.withdraw(amount: amount)
    }

    execute {
        let receiver = getAccount(to).capabilities.borrow<&{Fungible.Receiver}>(/public/token)
            ?? panic("the recipient has no vault")
        receiver.deposit(from: <-self.payment)
    }
}
