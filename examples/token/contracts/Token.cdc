import "Fungible"

/// A token that only the account which deployed it can mint.
access(all) contract Token: Fungible {

    access(all) event Minted(amount: UFix64)

    access(all) var supply: UFix64

    access(all) resource Vault: Fungible.Vault {
        access(all) var balance: UFix64

        init(balance: UFix64) {
            self.balance = balance
        }

        access(Fungible.Withdraw) fun withdraw(amount: UFix64): @{Fungible.Vault} {
            self.balance = self.balance - amount
            return <-create Vault(balance: amount)
        }

        access(all) fun deposit(from: @{Fungible.Vault}) {
            let vault <- from as! @Vault
            self.balance = self.balance + vault.balance
            destroy vault
        }
    }

    access(all) resource Minter {
        access(all) fun mint(amount: UFix64): @Vault {
            Token.supply = Token.supply + amount
            emit Minted(amount: amount)
            return <-create Vault(balance: amount)
        }
    }

    /// Gives an account an empty vault that anyone can read and pay into.
    access(all) fun openVault(_ account: auth(Storage, Capabilities) &Account) {
        account.storage.save(<-create Vault(balance: 0.0), to: /storage/token)
        let capability = account.capabilities.storage.issue<&Vault>(/storage/token)
        account.capabilities.publish(capability, at: /public/token)
    }

    init() {
        self.supply = 0.0
        self.account.storage.save(<-create Minter(), to: /storage/tokenMinter)
        self.openVault(self.account)
    }
}
