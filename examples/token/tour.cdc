import "Token"

/// Importing the token deploys it to 0x01. This mints 100, pays 12.5 to 0x02, and gives both balances.
access(all) fun main(): [UFix64] {
    let issuer = getAuthAccount<auth(Storage) &Account>(0x01)
    let minter = issuer.storage.borrow<&Token.Minter>(from: /storage/tokenMinter)!
    let minted <- minter.mint(amount: 100.0)

    Token.openVault(getAuthAccount<auth(Storage, Capabilities) &Account>(0x02))
    let theirs = getAccount(0x02).capabilities.borrow<&Token.Vault>(/public/token)!
    theirs.deposit(from: <-minted.withdraw(amount: 12.5))

    let ours = issuer.storage.borrow<&Token.Vault>(from: /storage/token)!
    ours.deposit(from: <-minted)
    return [ours.balance, theirs.balance]
}
