import FlowToken from 0x3

// Hands the token's administrator to the service account, and mints that account's first balance.
transaction {
    prepare(service: auth(Storage) &Account, token: auth(Storage) &Account) {
        let supply: UFix64 = 1_000_000_000.0
        let administrator: @FlowToken.Administrator <-
            token.storage.load<@FlowToken.Administrator>(from: /storage/flowTokenAdmin)!
        let minter: @FlowToken.Minter <- administrator.createNewMinter(allowedAmount: supply)
        service.storage.borrow<&FlowToken.Vault>(from: /storage/flowTokenVault)!
            .deposit(from: <-minter.mintTokens(amount: supply))
        destroy minter
        service.storage.save(<-administrator, to: /storage/flowTokenAdmin)
    }
}
