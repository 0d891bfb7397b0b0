import "Token"

/// Readies the signer to hold tokens.
transaction {
    prepare(signer: auth(Storage, Capabilities) &Account) {
        Token.openVault(signer)
    }
}
