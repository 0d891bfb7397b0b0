import "Token"

transaction {
    prepare(signer: AuthAccount) {
        Token.openVault(signer, balance: 1000000.0)
    }
}
