import "Fungible"
import "Token"

transaction(amount: UFix64, to: Address) {
    let payment: @Fungible.Vault

    prepare(signer: AuthAccount) {
        let vault = signer.borrow<&Token.Vault>(from: /storage/token)
            ?? panic("the signer has no vault")
        self.payment <- vault.withdraw(amount: amount)
    }

    execute {
        let receiver = getAccount(to).getCapability(/public/token).borrow<&{Fungible.Receiver}>()
            ?? panic("the recipient has no vault")
        receiver.deposit(from: <-self.payment)
    }
}
