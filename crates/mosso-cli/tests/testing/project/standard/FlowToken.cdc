// A stand-in with no more than the framework needs.
import "FungibleToken"

access(all) contract FlowToken {
    access(all) resource Vault: FungibleToken.Receiver {
        access(all) var balance: UFix64

        init(balance: UFix64) {
            self.balance = balance
        }

        access(FungibleToken.Withdraw) fun withdraw(amount: UFix64): @Vault {
            self.balance = self.balance - amount
            return <-create Vault(balance: amount)
        }

        access(all) fun deposit(from: @{FungibleToken.Receiver}) {
            let vault <- from as! @Vault
            self.balance = self.balance + vault.balance
            destroy vault
        }
    }

    access(all) resource Minter {
        access(all) fun mintTokens(amount: UFix64): @Vault {
            return <-create Vault(balance: amount)
        }
    }

    access(all) resource Administrator {
        access(all) fun createNewMinter(allowedAmount: UFix64): @Minter {
            return <-create Minter()
        }
    }

    access(all) fun createEmptyVault(vaultType: Type): @Vault {
        return <-create Vault(balance: 0.0)
    }

    init() {
        self.account.storage.save(<-create Administrator(), to: /storage/flowTokenAdmin)
    }
}
