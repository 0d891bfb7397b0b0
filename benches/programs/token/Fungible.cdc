/// The token of `examples/token`, as the classic edition would have it.
pub contract interface Fungible {
    pub var supply: UFix64

    pub event Withdrawn(amount: UFix64, from: Address?)
    pub event Deposited(amount: UFix64, to: Address?)

    pub resource interface Provider {
        pub fun withdraw(amount: UFix64): @Vault {
            post { result.balance == amount: "the new vault must hold what was withdrawn" }
        }
    }

    pub resource interface Receiver {
        pub fun deposit(from: @Vault)
    }

    pub resource Vault: Provider, Receiver {
        pub var balance: UFix64

        init(balance: UFix64) {
            post { self.balance == balance: "a vault must start with its balance" }
        }

        pub fun withdraw(amount: UFix64): @Vault {
            pre { amount <= self.balance: "the vault holds less than that" }
            post { self.balance == before(self.balance) - amount: "the rest must stay" }
        }

        pub fun deposit(from: @Vault) {
            pre { from.isInstance(self.getType()): "a vault takes only its own kind of token" }
            post { self.balance == before(self.balance) + before(from.balance): "all must arrive" }
        }
    }
}
