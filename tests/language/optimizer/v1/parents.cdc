// A resource that leaves a field is no longer inside its former holder.
//--- deploy 0x01
access(all) contract Chain {
    access(all) resource Link {
        access(all) let name: String
        access(self) var next: @Link?
        init(_ name: String) {
            self.name = name
            self.next <- nil
        }
        access(all) fun link(_ other: @Link) { self.next <-! other }
        access(all) fun unlink(): @Link {
            let next <- self.next <- nil
            return <-next!
        }
    }
    access(all) fun make(_ name: String): @Link { return <-create Link(name) }
}

//=== it can hold that holder in turn
//--- script
import Chain from 0x01
access(all) fun main(): String {
    let first <- Chain.make("first")
    first.link(<-Chain.make("second"))
    let second <- first.unlink()
    second.link(<-first)
    let last <- second.unlink()
    let name = last.name
    destroy last
    destroy second
    return name //> "first"
}

//=== it has no owner, although the holder is stored
//--- tx 0x02
import Chain from 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.save(<-Chain.make("first"), to: /storage/chain)
        let first = account.storage.borrow<&Chain.Link>(from: /storage/chain)!
        first.link(<-Chain.make("second"))
        let second <- first.unlink()
        log(first.owner?.address) //> 0x0000000000000002
        log(second.owner?.address) //> nil
        destroy second
    }
}
