import "Token"

/// Readies the signer to hold tokens.
transaction {
    prepare(signer: auth(SaveValue, Capabilities) &Account) {
        Token.openVault(signer)
    }
}
