import "Token"

/// Makes new tokens in the vault of the account that deployed the contract.
transaction(amount: UFix64) {
    prepare(signer: auth(BorrowValue) &Account) {
        let minter = signer.storage.borrow<&Token.Minter>(from: /storage/tokenMinter)
            ?? panic("the signer cannot mint")
        let vault = signer.storage.borrow<&Token.Vault>(from: /storage/token)!
        vault.deposit(from: <-minter.mint(amount: amount))
    }
}
