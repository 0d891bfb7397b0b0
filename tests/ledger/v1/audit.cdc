import Archive from 0x01
import "Seals"

access(all) fun main(): Bool {
    let account = getAuthAccount<auth(Storage, Capabilities) &Account>(0x01)
    assert(*account.storage.storagePaths == [/storage/deed, /storage/quarter])
    assert(account.storage.used > 5000)
    assert(account.storage.copy<UFix128>(from: /storage/quarter)! == 0.25)
    assert(account.capabilities.borrow<&{Archive.Dated}>(/public/deed)!.year == 1999)
    assert(account.capabilities.storage.getControllers(forPath: /storage/deed)[0].tag == "public")
    assert(account.capabilities.storage.issue<&Int>(/storage/none).id == 3)

    let other = getAuthAccount<auth(Storage, Inbox) &Account>(0x02)
    assert(other.storage.copy<Seals.Paper>(from: /storage/paper)![Seals.Seal] != nil)
    return other.inbox.claim<auth(Keys) &Account>("keys", provider: 0x01)!.check()
}
