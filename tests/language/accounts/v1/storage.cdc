//--- deploy 0x01
access(all) contract Shop {
    access(all) resource Lamp { access(all) fun shine(): Int { return 60 } }
    access(all) fun lamp(): @Lamp { return <-create Lamp() }
}
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: auth(SaveValue) &Account) {
        account.storage.save(<-Shop.lamp(), to: /storage/lamp)
        account.storage.save([1, 2], to: /storage/list)
    }
}

//=== anyone may see what is stored
//--- script
import Shop from 0x01
access(all) fun main() {
    let storage = getAccount(0x02).storage
    log(storage.storagePaths) //> [/storage/lamp, /storage/list]
    log(storage.publicPaths) //> []
    log(storage.check<@Shop.Lamp>(from: /storage/lamp)) //> true
    log(storage.check<[String]>(from: /storage/list)) //> false
    log(storage.used > 0) //> true
    storage.forEachStored(fun (path: StoragePath, type: Type): Bool {
        log(type.identifier) //> "A.0000000000000001.Shop.Lamp"
        return false
    })
}

//=== each function needs its entitlement
//--- tx 0x02
transaction {
    prepare(account: auth(CopyValue) &Account) {
        account.storage.copy<[Int]>(from: /storage/list)
        account.storage.load<[Int]>(from: /storage/list) //~ error
        account.capabilities.storage.issue<&[Int]>(/storage/list) //~ error
    }
}

//=== a cast wins no entitlement
//--- tx 0x02
transaction {
    prepare(account: auth(CopyValue) &Account) {
        log((account as? auth(Storage) &Account) == nil) //> true
        log((account.storage as? auth(LoadValue) &Account.Storage) == nil) //> true
        log((getAccount(0x02) as? auth(CopyValue) &Account) == nil) //> true
    }
}

//=== a borrowed container can be changed in place
//--- tx 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.borrow<auth(Mutate) &[Int]>(from: /storage/list)!.append(3)
    }
}
//--- script
access(all) fun main(): [Int]? {
    return getAuthAccount<auth(Storage) &Account>(0x02).storage.copy<[Int]>(from: /storage/list) //> [1, 2, 3]
}

//=== loading at the wrong type aborts
//--- tx 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        log(account.storage.load<String>(from: /storage/absent)) //> nil
        account.storage.load<String>(from: /storage/list) //~ abort stored-type-mismatch
    }
}

//=== borrowing at the wrong type aborts
//--- tx 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.borrow<&[String]>(from: /storage/list) //~ abort stored-type-mismatch
    }
}

//=== saving a resource ends the references to it
//--- tx 0x02
import Shop from 0x01
access(all) fun hide(_ lamp: &Shop.Lamp): &Shop.Lamp { return lamp }
transaction {
    prepare(account: auth(Storage) &Account) {
        log(account.storage.borrow<&Shop.Lamp>(from: /storage/lamp)!.owner!.address) //> 0x0000000000000002
        let lamp <- Shop.lamp()
        let reference = hide(&lamp as &Shop.Lamp)
        account.storage.save(<-lamp, to: /storage/second)
        reference.shine() //~ abort invalid-reference
    }
}

//=== an iteration cannot go on after a write
//--- tx 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.forEachStored(fun (path: StoragePath, type: Type): Bool { //~ abort mutated-during-iteration
            account.storage.save(1, to: /storage/more)
            return true
        })
    }
}

//=== an iteration skips values whose contract is gone
//--- tx 0x01
transaction {
    prepare(account: auth(RemoveContract) &Account) { account.contracts.remove(name: "Shop") }
}
//--- script
access(all) fun main() {
    getAccount(0x02).storage.forEachStored(fun (path: StoragePath, type: Type): Bool {
        log(path) //> /storage/list
        return true
    })
}

//=== the balance is that of the default FLOW vault
//--- deploy 0x03
access(all) contract FlowToken {
    access(all) resource Vault {
        access(all) let balance: UFix64
        init() { self.balance = 2.5 }
    }
    init() { self.account.storage.save(<-create Vault(), to: /storage/flowTokenVault) }
}
//--- script
access(all) fun main(): [UFix64] {
    return [getAccount(0x03).balance, getAccount(0x02).availableBalance] //> [2.50000000, 0.00000000]
}

//=== a reference into a stored structure does not reach the loaded value
//--- tx 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.save([[1]], to: /storage/nested)
        let outer = account.storage.borrow<auth(Mutate) &[[Int]]>(from: /storage/nested)!
        let inner = outer[0]
        let loaded = account.storage.load<[[Int]]>(from: /storage/nested)!
        loaded[0].append(2)
        log(inner.length) //> 1
    }
}
