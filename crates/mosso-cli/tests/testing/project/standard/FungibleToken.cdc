// A stand-in with no more than the framework needs.
access(all) contract interface FungibleToken {
    access(all) entitlement Withdraw

    access(all) resource interface Receiver {
        access(all) fun deposit(from: @{Receiver})
    }
}
