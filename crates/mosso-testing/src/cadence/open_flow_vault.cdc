import FlowToken from 0x3

transaction {
    prepare(owner: auth(Storage, Capabilities) &Account) {
        if owner.storage.type(at: /storage/flowTokenVault) == nil {
            let vault: @AnyResource <- FlowToken.createEmptyVault(vaultType: Type<@FlowToken.Vault>())
            owner.storage.save(<-vault, to: /storage/flowTokenVault)
            for path in [/public/flowTokenReceiver, /public/flowTokenBalance] {
                let capability: Capability =
                    owner.capabilities.storage.issue<&FlowToken.Vault>(/storage/flowTokenVault)
                owner.capabilities.publish(capability, at: path)
            }
        }
    }
}
