/// Grants of units that unlock evenly over time.
access(all) contract Vesting {
    access(all) entitlement Claim

    access(all) event Granted(amount: UInt64, seconds: UInt64)
    access(all) event Claimed(owner: Address?, amount: UInt64)

    access(all) let grantPath: StoragePath
    access(all) let publicGrantPath: PublicPath

    /// The units of all grants that are not yet claimed.
    access(all) var outstanding: UInt64

    /// How much of `amount` is unlocked after `elapsed` of its `seconds`.
    access(all) view fun unlocked(amount: UInt64, elapsed: UInt64, seconds: UInt64): UInt64 {
        if elapsed >= seconds {
            return amount
        }
        // The product may not fit 64 bits.
        return UInt64(UInt128(amount) * UInt128(elapsed) / UInt128(seconds))
    }

    access(all) resource Grant {
        access(all) let amount: UInt64
        access(all) let start: UFix64
        access(all) let seconds: UInt64
        access(all) var claimed: UInt64

        init(amount: UInt64, seconds: UInt64) {
            self.amount = amount
            self.start = getCurrentBlock().timestamp
            self.seconds = seconds
            self.claimed = 0
        }

        access(all) view fun claimable(): UInt64 {
            let elapsed: UInt64 = UInt64(getCurrentBlock().timestamp - self.start)
            return Vesting.unlocked(amount: self.amount, elapsed: elapsed, seconds: self.seconds)
                - self.claimed
        }

        access(Claim) fun claim(_ amount: UInt64) {
            pre {
                amount <= self.claimable(): "only \(self.claimable()) units are unlocked"
            }
            self.claimed = self.claimed + amount
            Vesting.outstanding = Vesting.outstanding - amount
            emit Claimed(owner: self.owner?.address, amount: amount)
        }
    }

    access(all) resource Grantor {
        access(all) fun grant(amount: UInt64, seconds: UInt64): @Grant {
            Vesting.outstanding = Vesting.outstanding + amount
            emit Granted(amount: amount, seconds: seconds)
            return <-create Grant(amount: amount, seconds: seconds)
        }
    }

    init() {
        self.grantPath = /storage/vestingGrant
        self.publicGrantPath = /public/vestingGrant
        self.outstanding = 0
        self.account.storage.save(<-create Grantor(), to: /storage/vestingGrantor)
    }
}
