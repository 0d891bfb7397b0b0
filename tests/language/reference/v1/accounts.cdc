//--- deploy 0x01
access(all) contract Farm {
    access(all) entitlement Take
    access(all) resource interface Countable { access(all) var eggs: Int }
    access(all) resource Coop: Countable {
        access(all) var eggs: Int
        init() { self.eggs = 6 }
        access(Take) fun take() { self.eggs = self.eggs - 1 }
    }
    access(all) resource Nest: Countable {
        access(all) var eggs: Int
        init() { self.eggs = 1 }
    }
    access(all) fun nest(): @Nest { return <-create Nest() }
    init() {
        self.account.storage.save(<-create Coop(), to: /storage/coop)
        let capability = self.account.capabilities.storage.issue<&Coop>(/storage/coop)
        self.account.capabilities.publish(capability, at: /public/coop)
    }
}

//=== anyone sees what is stored
//--- script
import Farm from 0x01
access(all) fun main() {
    let storage = getAccount(0x01).storage
    log(storage.type(at: /storage/coop) == Type<@Farm.Coop>()) //> true
    log([storage.check<@Farm.Coop>(from: /storage/coop), storage.check<Int>(from: /storage/coop)]) //> [true, false]
    log(storage.storagePaths) //> [/storage/coop]
    log(storage.publicPaths) //> [/public/coop]
    log(storage.used > 0) //> true
}

//=== each operation needs its entitlement
//--- tx 0x01
transaction {
    prepare(account: auth(SaveValue) &Account) {
        account.storage.save(1, to: /storage/one)
        account.storage.load<Int>(from: /storage/one) //~ error missing-entitlement
        account.capabilities.unpublish(/public/coop) //~ error missing-entitlement
        account.contracts.remove(name: "Farm") //~ error missing-entitlement
    }
}

//=== the wrong type aborts
//--- tx 0x01
transaction {
    prepare(account: auth(Storage) &Account) { account.storage.borrow<&Int>(from: /storage/coop) } //~ abort stored-type-mismatch
}

//=== a storage reference means whatever is at the path
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        let any = account.storage.borrow<&{Farm.Countable}>(from: /storage/coop)!
        let coop = any as! &Farm.Coop
        destroy account.storage.load<@Farm.Coop>(from: /storage/coop)
        account.storage.save(<-Farm.nest(), to: /storage/coop)
        log(any.eggs) //> 1
        log(coop.eggs) //~ abort invalid-reference
    }
}

//=== a published capability gives no more than it was issued with
//--- script
import Farm from 0x01
access(all) fun main() {
    let capabilities = getAccount(0x01).capabilities
    log(capabilities.borrow<&{Farm.Countable}>(/public/coop)?.eggs) //> 6
    log(capabilities.get<auth(Farm.Take) &Farm.Coop>(/public/coop).check()) //> false
    log(capabilities.get<&Farm.Coop>(/public/none).id) //> 0
    log([capabilities.exists(/public/coop), capabilities.exists(/public/none)]) //> [true, false]
}

//=== a controller retargets and revokes
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: auth(Storage, Capabilities) &Account) {
        let capability = account.capabilities.storage.issue<&{Farm.Countable}>(/storage/coop)
        log(account.capabilities.storage.getControllers(forPath: /storage/coop).length) //> 2
        let controller = account.capabilities.storage.getController(byCapabilityID: capability.id)!
        account.storage.save(<-Farm.nest(), to: /storage/nest)
        controller.retarget(/storage/nest)
        controller.setTag("lent")
        log([controller.tag, controller.target().toString()]) //> ["lent", "/storage/nest"]
        log(capability.borrow()?.eggs) //> 1
        controller.delete()
        log(capability.check()) //> false
    }
}

//=== the inbox hands a capability to one recipient, once
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: auth(Capabilities, Inbox) &Account) {
        let capability = account.capabilities.storage.issue<auth(Farm.Take) &Farm.Coop>(/storage/coop)
        account.inbox.publish(capability, name: "key", recipient: 0x02)
    }
}
//--- tx 0x03 0x02
import Farm from 0x01
transaction {
    prepare(stranger: auth(Inbox) &Account, friend: auth(Inbox) &Account) {
        log(stranger.inbox.claim<&Farm.Coop>("key", provider: 0x01) == nil) //> true
        let coop = friend.inbox.claim<auth(Farm.Take) &Farm.Coop>("key", provider: 0x01)!.borrow()!
        coop.take()
        log(coop.eggs) //> 5
        log(friend.inbox.claim<&Farm.Coop>("key", provider: 0x01) == nil) //> true
    }
}

//=== an import may be renamed
//--- script
import Farm as Ranch from 0x01
access(all) fun main(): String { return Type<@Ranch.Coop>().identifier } //> "A.0000000000000001.Farm.Coop"
