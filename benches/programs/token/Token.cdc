import "Fungible"

pub contract Token: Fungible {
    pub var supply: UFix64

    pub event Withdrawn(amount: UFix64, from: Address?)
    pub event Deposited(amount: UFix64, to: Address?)

    pub resource Vault: Fungible.Provider, Fungible.Receiver {
        pub var balance: UFix64

        init(balance: UFix64) {
            self.balance = balance
        }

        pub fun withdraw(amount: UFix64): @Fungible.Vault {
            self.balance = self.balance - amount
            emit Withdrawn(amount: amount, from: self.owner?.address)
            return <-create Vault(balance: amount)
        }

        pub fun deposit(from: @Fungible.Vault) {
            let vault <- from as! @Token.Vault
            self.balance = self.balance + vault.balance
            emit Deposited(amount: vault.balance, to: self.owner?.address)
            vault.balance = 0.0
            destroy vault
        }

        destroy() {
            Token.supply = Token.supply - self.balance
        }
    }

    /// Gives an account a vault with new tokens in it.
    pub fun openVault(_ account: AuthAccount, balance: UFix64) {
        self.supply = self.supply + balance
        account.save(<-create Vault(balance: balance), to: /storage/token)
        account.link<&Vault{Fungible.Receiver}>(/public/token, target: /storage/token)
    }

    init() {
        self.supply = 0.0
    }
}
