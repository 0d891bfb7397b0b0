//--- deploy 0x01
pub contract Bank {
    pub resource interface Teller { pub fun balance(): Int }
    pub resource interface Door { pub fun open(): Int }
    pub resource Safe: Teller, Door {
        pub fun balance(): Int { return 7 }
        pub fun open(): Int { return 8 }
    }
    pub fun safe(): @Safe { return <-create Safe() }
}
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        account.save(<-Bank.safe(), to: /storage/safe)
        account.link<&Bank.Safe>(/private/whole, target: /storage/safe)
        account.link<&Bank.Safe{Bank.Teller}>(/public/teller, target: /private/whole)
    }
}

//=== a chain of links leads to the value
//--- script
import Bank from 0x01
pub fun main() {
    let account = getAccount(0x02)
    let teller = account.getCapability<&{Bank.Teller}>(/public/teller)
    log(teller.address) //> 0x0000000000000002
    log(teller.check()) //> true
    log(teller.borrow()!.balance()) //> 7
    log(account.getLinkTarget(/public/teller)) //> /private/whole
    log(account.getLinkTarget(/public/absent)) //> nil
}

//=== a capability grants no more than its link
//--- script
import Bank from 0x01
pub fun main() {
    let capability = getAccount(0x02).getCapability(/public/teller)
    log(capability.check<&Bank.Safe{Bank.Teller}>()) //> true
    log(capability.check<&AnyResource>()) //> true
    log(capability.check<&Bank.Safe>()) //> false
    log(capability.check<&{Bank.Door}>()) //> false
    log(capability.check<&Bank.Safe{Bank.Teller, Bank.Door}>()) //> false
    log(capability.check<auth &{Bank.Teller}>()) //> false
    log(getAccount(0x02).getCapability<&Bank.Safe>(/public/teller).borrow() == nil) //> true
    let hidden: AnyStruct = capability.borrow<&{Bank.Teller}>()!
    log((hidden as? &Bank.Safe) == nil) //> true
}

//=== a wide link cannot undo a narrow one behind it
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        let wide = account.link<&Bank.Safe>(/public/wide, target: /public/teller)!
        log(wide.check()) //> false
        log(account.getCapability(/public/wide).check<&{Bank.Teller}>()) //> true
    }
}

//=== an auth link allows a downcast
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        let open = account.link<auth &{Bank.Teller}>(/public/open, target: /storage/safe)!
        log((open.borrow()! as! &Bank.Safe).open()) //> 8
    }
}

//=== unlinking any link of a chain revokes the capability
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        account.save(account.getCapability<&{Bank.Teller}>(/public/teller), to: /storage/kept)
        account.unlink(/private/whole)
        account.unlink(/private/absent)
    }
}
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        let kept = account.copy<Capability<&{Bank.Teller}>>(from: /storage/kept)!
        log(kept.check()) //> false
        account.link<&Bank.Safe>(/private/whole, target: /storage/safe)
        log(kept.check()) //> true
    }
}

//=== a link is latent, and is never overwritten
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let list = account.link<&[Int]>(/public/list, target: /storage/list)!
        log(list.check()) //> false
        account.save("not a list", to: /storage/list)
        log(list.borrow() == nil) //> true
        account.load<String>(from: /storage/list)
        account.save([1, 2], to: /storage/list)
        log(list.borrow()!.length) //> 2
        log(account.link<&[Int]>(/public/list, target: /storage/other) == nil) //> true
        log(account.getLinkTarget(/public/list)) //> /storage/list
    }
}

//=== a long chain is no cycle
//--- tx 0x02
import Bank from 0x01
transaction {
    prepare(account: AuthAccount) {
        var last = /private/whole
        var count = 0
        while count < 20 {
            let next = PrivatePath(identifier: "hop".concat(count.toString()))!
            account.link<&Bank.Safe>(next, target: last)
            last = next
            count = count + 1
        }
        log(account.getCapability(last).borrow<&Bank.Safe>()!.open()) //> 8
    }
}

//=== a cycle aborts
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        account.link<&Int>(/public/ping, target: /private/pong)
        account.link<&Int>(/private/pong, target: /public/ping)
        account.getCapability(/public/ping).borrow<&Int>() //~ abort cyclic-link
    }
}

//=== a path of the wrong domain gives no capability
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let paths: [Path] = [/public/teller, /private/whole, /storage/safe]
        for path in paths {
            log([getAccount(0x02).getCapability(path) != nil, account.getCapability(path) != nil])
        }
    }
}
//> [true, true]
//> [false, true]
//> [false, false]
