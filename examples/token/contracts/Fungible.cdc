/// What every token promises. The conditions here hold for all contracts that implement it.
access(all) contract interface Fungible {

    /// Lets a reference take tokens out of a vault.
    access(all) entitlement Withdraw

    access(all) event Withdrawn(amount: UFix64, from: Address?)
    access(all) event Deposited(amount: UFix64, to: Address?)

    access(all) resource interface Receiver {
        access(all) fun deposit(from: @{Vault})
    }

    access(all) resource interface Vault: Receiver {
        access(all) var balance: UFix64

        access(Withdraw) fun withdraw(amount: UFix64): @{Vault} {
            pre {
                amount <= self.balance: "the vault holds less than that"
            }
            post {
                result.balance == amount: "the new vault must hold what was withdrawn"
                self.balance == before(self.balance) - amount: "the rest must stay"
                emit Withdrawn(amount: amount, from: self.owner?.address)
            }
        }

        access(all) fun deposit(from: @{Vault}) {
            pre {
                from.isInstance(self.getType()): "a vault takes only its own kind of token"
                emit Deposited(amount: from.balance, to: self.owner?.address)
            }
            post {
                self.balance == before(self.balance) + before(from.balance): "all must arrive"
            }
        }
    }
}
