import Archive from 0x01

pub fun main(): Bool {
    let account = getAuthAccount(0x01)
    assert(account.contracts.names == ["Archive"])
    assert(account.keys.get(keyIndex: 0)!.publicKey.publicKey == [1, 2, 3])
    assert(account.storageUsed > 5000)
    assert(account.getCapability<&{Archive.Dated}>(/public/deed).borrow()!.year == 1999)
    let capability = getAuthAccount(0x02).copy<Capability<auth &Archive.Deed>>(from: /storage/capability)!
    return capability.borrow()!.owner!.address == 0x01
}
