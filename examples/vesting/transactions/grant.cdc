import "Vesting"

transaction(amount: UInt64, seconds: UInt64) {
    prepare(admin: auth(BorrowValue) &Account, holder: auth(SaveValue, Capabilities) &Account) {
        let grantor: &Vesting.Grantor = admin.storage.borrow<&Vesting.Grantor>(from: /storage/vestingGrantor)
            ?? panic("the first signer may not make grants")
        holder.storage.save(<-grantor.grant(amount: amount, seconds: seconds), to: Vesting.grantPath)
        holder.capabilities.publish(
            holder.capabilities.storage.issue<&Vesting.Grant>(Vesting.grantPath),
            at: Vesting.publicGrantPath
        )
    }
}
