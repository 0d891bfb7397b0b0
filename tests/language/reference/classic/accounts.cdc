//--- deploy 0x01
pub contract Farm {
    pub resource interface Countable { pub var eggs: Int }
    pub resource interface Other {}
    pub resource Coop: Countable {
        pub var eggs: Int
        init() { self.eggs = 6 }
        pub fun take() { self.eggs = self.eggs - 1 }
    }
    pub resource Barn {}
    pub fun build(): @Coop { return <-create Coop() }
    init() {
        self.account.save(<-create Coop(), to: /storage/coop)
        self.account.link<&{Countable}>(/public/eggs, target: /storage/coop)
    }
}

//=== load takes a value out, and owner follows it
//--- tx 0x01 0x02
import Farm from 0x01
transaction {
    prepare(seller: AuthAccount, buyer: AuthAccount) {
        log(seller.borrow<&Farm.Coop>(from: /storage/coop)!.owner!.address == 0x01) //> true
        let coop <- seller.load<@Farm.Coop>(from: /storage/coop)!
        log(coop.owner == nil) //> true
        log(seller.borrow<&Farm.Coop>(from: /storage/coop) == nil) //> true
        buyer.save(<-coop, to: /storage/bought)
        log(buyer.borrow<&Farm.Coop>(from: /storage/bought)!.owner!.address == 0x02) //> true
    }
}

//=== a path holds one value
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) { account.save(1, to: /storage/coop) } //~ abort overwrite
}

//=== the wrong type gives nil, and the value stays
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: AuthAccount) {
        let barn <- account.load<@Farm.Barn>(from: /storage/coop)
        log(barn == nil) //> true
        destroy barn
        log(account.copy<Int>(from: /storage/coop)) //> nil
        log(account.borrow<&{Farm.Other}>(from: /storage/coop) == nil) //> true
        log(account.borrow<&{Farm.Countable}>(from: /storage/coop)?.eggs) //> 6
    }
}

//=== a structure is copied in and out
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let list = [1]
        account.save(list, to: /storage/list)
        list.append(2)
        account.copy<[Int]>(from: /storage/list)!.append(3)
        log(account.load<AnyStruct>(from: /storage/list)) //> [1]
        log(account.copy<[Int]>(from: /storage/list)) //> nil
    }
}

//=== what the checker refuses
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: AuthAccount) {
        destroy account.copy<@Farm.Coop>(from: /storage/coop) //~ error invalid-type-argument
        account.borrow<Int>(from: /storage/coop) //~ error invalid-type-argument
        account.load(from: /storage/coop) //~ error missing-type-argument
        account.save(1, to: /public/one) //~ error type-mismatch
        log(/garden/one) //~ error invalid-path
        getAccount(0x01).borrow<&Farm.Coop>(from: /storage/coop) //~ error undeclared-member
    }
    execute { log(account.address) } //~ error undeclared-name
}

//=== a domain that is not known statically is checked at run time
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let path: Path = /private/one
        log(getAccount(0x01).getCapability(path) == nil) //> true
        account.save(1, to: path) //~ abort path-domain
    }
}

//=== a capability gives no more than its link
//--- script
import Farm from 0x01
pub fun main() {
    let capability = getAccount(0x01).getCapability(/public/eggs)!
    log(capability.borrow<&{Farm.Countable}>()!.eggs) //> 6
    log([capability.check<&Farm.Coop>(), capability.check<auth &{Farm.Countable}>()]) //> [false, false]
    log(getAccount(0x01).getCapability<&{Farm.Countable}>(/public/eggs).borrow()?.eggs) //> 6
    log(getAccount(0x01).getLinkTarget(/public/eggs)) //> /storage/coop
}

//=== a link is latent, is made once, and can be removed
//--- tx 0x02
import Farm from 0x01
transaction {
    prepare(account: AuthAccount) {
        let capability = account.link<&Farm.Coop>(/private/coop, target: /storage/coop)!
        log(capability.check()) //> false
        account.save(<-Farm.build(), to: /storage/coop)
        log(capability.check()) //> true
        log(account.link<&Int>(/private/coop, target: /storage/other) == nil) //> true
        account.unlink(/private/coop)
        log(capability.check()) //> false
        log(account.getLinkTarget(/private/coop)) //> nil
    }
}

//=== every link of a chain limits the type
//--- tx 0x01
import Farm from 0x01
transaction {
    prepare(account: AuthAccount) {
        let chained = account.link<&Farm.Coop>(/public/wide, target: /public/eggs)!
        log(chained.check()) //> false
        log(account.getCapability(/public/wide).borrow<&{Farm.Countable}>()?.eggs) //> 6
    }
}

//=== a cycle of links aborts
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        account.link<&Int>(/public/a, target: /public/b)
        account.link<&Int>(/public/b, target: /public/a)!.borrow() //~ abort cyclic-link
    }
}

//=== setCode deploys, and passes arguments on
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        account.setCode("pub contract Sign { pub let text: String; init(text: String) { self.text = text } }".utf8, text: "open")
    }
}
//--- script
import Sign from 0x02
pub fun main(): String { return Sign.text } //> "open"

//=== a new account may come with code
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let made = Account(publicKeys: [], code: "pub contract Stall {}".utf8)
        log(made.contracts.names) //> ["Stall"]
        log(AuthAccount(payer: account).address != made.address) //> true
    }
}
