import "Vesting"

transaction(amount: UInt64) {
    prepare(holder: auth(BorrowValue) &Account) {
        let grant: auth(Vesting.Claim) &Vesting.Grant =
            holder.storage.borrow<auth(Vesting.Claim) &Vesting.Grant>(from: Vesting.grantPath)
                ?? panic("the signer has no grant")
        grant.claim(amount)
    }
}
