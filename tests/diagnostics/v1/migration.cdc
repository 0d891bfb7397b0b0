fun old(account: AuthAccount) {} //~ error undeclared-type

fun main() {
    let account = getAuthAccount<auth(Storage) &Account>(0x01)
    account.save(1, to: /storage/one) //~ error undeclared-member
    account.getCapability(/public/one) //~ error undeclared-member
    unsafeRandom() //~ error undeclared-name
}
