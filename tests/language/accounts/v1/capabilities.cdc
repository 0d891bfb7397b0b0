//--- deploy 0x01
access(all) contract Bank {
    access(all) entitlement Open
    access(all) resource interface Teller { access(all) fun balance(): Int }
    access(all) resource Safe: Teller {
        access(all) fun balance(): Int { return 7 }
        access(Open) fun open(): Int { return 8 }
    }
    access(all) resource Drawer {}
    access(all) fun safe(): @Safe { return <-create Safe() }
}
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(Storage, Capabilities) &Account) {
        account.storage.save(<-Bank.safe(), to: /storage/safe)
        let teller = account.capabilities.storage.issue<&{Bank.Teller}>(/storage/safe)
        account.capabilities.publish(teller, at: /public/teller)
    }
}

//=== a published capability may be borrowed as a related type, but with no more entitlements
//--- script
import Bank from 0x01
access(all) fun main() {
    let capabilities = getAccount(0x02).capabilities
    log(capabilities.exists(/public/teller)) //> true
    log(capabilities.borrow<&Bank.Safe>(/public/teller)!.balance()) //> 7
    log(capabilities.get<&AnyResource>(/public/teller).id) //> 1
    log(capabilities.borrow<auth(Bank.Open) &Bank.Safe>(/public/teller) == nil) //> true
    log(capabilities.borrow<&Bank.Drawer>(/public/teller) == nil) //> true
    let entitled = capabilities.get<auth(Bank.Open) &Bank.Safe>(/public/teller)
    log(entitled.id) //> 0
    log(entitled.check()) //> false
    log(capabilities.get<&Bank.Safe>(/public/absent).borrow() == nil) //> true
}

//=== a capability that was narrowed stays narrow
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(Capabilities) &Account) {
        let key = account.capabilities.storage.issue<auth(Bank.Open) &Bank.Safe>(/storage/safe)
        log(key.borrow()!.open()) //> 8
        let narrow: Capability<&Bank.Safe> = key
        log((narrow as? Capability<auth(Bank.Open) &Bank.Safe>) == nil) //> true
        log((narrow.borrow()! as? auth(Bank.Open) &Bank.Safe) == nil) //> true
        let untyped: Capability = narrow
        log(untyped.check<auth(Bank.Open) &Bank.Safe>()) //> false
    }
}

//=== deleting a controller revokes its capability
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(StorageCapabilities) &Account) {
        let controller = account.capabilities.storage.getController(byCapabilityID: 1)!
        log(controller.capability.check<&Bank.Safe>()) //> true
        controller.delete()
        //* flow.StorageCapabilityControllerDeleted(id: 1, address: 0x0000000000000002)
    }
}
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(StorageCapabilities) &Account) {
        log(account.capabilities.borrow<&Bank.Safe>(/public/teller) == nil) //> true
        log(account.capabilities.storage.getControllers(forPath: /storage/safe).length) //> 0
        log(account.capabilities.storage.issue<&Bank.Safe>(/storage/safe).id) //> 2
        let controller = account.capabilities.storage.getController(byCapabilityID: 2)!
        controller.delete()
        controller.setTag("late") //~ abort deleted-controller
    }
}

//=== a controller can be tagged and retargeted
//--- tx 0x02
transaction {
    prepare(account: auth(StorageCapabilities) &Account) {
        let controller = account.capabilities.storage.getControllers(forPath: /storage/safe)[0]
        controller.setTag("front desk")
        controller.retarget(/storage/annex)
    }
}
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(Storage, StorageCapabilities) &Account) {
        let teller = account.capabilities.get<&{Bank.Teller}>(/public/teller)
        log(teller.check()) //> false
        account.storage.save(<-Bank.safe(), to: /storage/annex)
        log(teller.check()) //> true
        log(account.capabilities.storage.getControllers(forPath: /storage/safe).length) //> 0
        account.capabilities.storage.forEachController(forPath: /storage/annex, fun (controller: &StorageCapabilityController): Bool {
            log(controller.tag) //> "front desk"
            log(controller.target()) //> /storage/annex
            log(controller.borrowType == Type<&{Bank.Teller}>()) //> true
            return true
        })
    }
}

//=== an iteration cannot go on after its controllers change
//--- tx 0x02
transaction {
    prepare(account: auth(StorageCapabilities) &Account) {
        let storage = account.capabilities.storage
        storage.forEachController(forPath: /storage/safe, fun (controller: &StorageCapabilityController): Bool { //~ abort mutated-during-iteration
            controller.delete()
            return true
        })
    }
}

//=== unpublishing keeps the capability alive
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(UnpublishCapability) &Account) {
        log(account.capabilities.unpublish(/public/teller)!.check<&Bank.Safe>()) //> true
        //* flow.CapabilityUnpublished(address: 0x0000000000000002, path: /public/teller)
        log(account.capabilities.unpublish(/public/teller) == nil) //> true
        log(account.capabilities.exists(/public/teller)) //> false
    }
}

//=== an account publishes only its own capabilities
//--- tx 0x03
import Bank from 0x01
transaction {
    prepare(account: auth(Capabilities) &Account) {
        let teller = getAccount(0x02).capabilities.get<&{Bank.Teller}>(/public/teller)
        account.capabilities.publish(teller, at: /public/teller) //~ abort foreign-capability
    }
}

//=== publishing never overwrites
//--- tx 0x02
transaction {
    prepare(account: auth(Capabilities) &Account) {
        let other = account.capabilities.storage.issueWithType(/storage/other, type: Type<&Int>())
        account.capabilities.publish(other, at: /public/teller) //~ abort overwrite
    }
}

//=== a borrow type is a reference type
//--- tx 0x02
transaction {
    prepare(account: auth(Capabilities) &Account) {
        account.capabilities.account.issueWithType(Type<&Int>()) //~ abort invalid-borrow-type
    }
}

//=== an account capability goes through the inbox to its recipient alone
//--- tx 0x02
transaction {
    prepare(account: auth(AccountCapabilities, Inbox) &Account) {
        let child = account.capabilities.account.issue<auth(SaveValue) &Account>()
        log(account.capabilities.account.getControllers()[0].capabilityID) //> 2
        log(account.capabilities.account.getController(byCapabilityID: 1) == nil) //> true
        account.inbox.publish(child, name: "keys", recipient: 0x03)
    }
}
//--- tx 0x04 0x03
transaction {
    prepare(stranger: auth(Inbox) &Account, recipient: auth(Inbox) &Account) {
        log(stranger.inbox.claim<&Account>("keys", provider: 0x02) == nil) //> true
        let child = recipient.inbox.claim<auth(SaveValue) &Account>("keys", provider: 0x02)!
        //* flow.InboxValueClaimed(provider: 0x0000000000000002, recipient: 0x0000000000000003, name: "keys")
        child.borrow()!.storage.save("hello", to: /storage/letter)
        log(getAccount(0x02).storage.check<String>(from: /storage/letter)) //> true
        log((child as Capability).check<auth(Keys) &Account>()) //> false
        log(recipient.inbox.claim<&Account>("keys", provider: 0x02) == nil) //> true
    }
}

//=== the inbox checks the type
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: auth(Inbox) &Account) {
        let teller = account.capabilities.get<&{Bank.Teller}>(/public/teller)
        account.inbox.publish(teller, name: "a", recipient: 0x03)
        log(account.inbox.unpublish<&{Bank.Teller}>("a")!.id) //> 1
        account.inbox.publish(teller, name: "a", recipient: 0x03)
        account.inbox.unpublish<auth(Bank.Open) &{Bank.Teller}>("a") //~ abort force-cast
    }
}
