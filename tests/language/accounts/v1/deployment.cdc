//--- deploy 0x01
access(all) contract interface Speaker { access(all) fun speak(): String }
//--- deploy 0x01
import Speaker from 0x01
access(all) contract Parrot: Speaker {
    access(all) struct Seed {}
    access(all) fun speak(): String { return "hello" }
}

//=== a contract is borrowed by its interface
//--- script
import Speaker from 0x01
access(all) fun main() {
    let contracts = getAccount(0x01).contracts
    log(contracts.names) //> ["Parrot", "Speaker"]
    log(contracts.borrow<&{Speaker}>(name: "Parrot")!.speak()) //> "hello"
    log(contracts.borrow<&{Speaker}>(name: "Speaker") == nil) //> true
    log(contracts.borrow<&{Speaker}>(name: "Absent") == nil) //> true
    log(contracts.get(name: "Parrot")!.publicTypes()[0].identifier) //> "A.0000000000000001.Parrot.Seed"
}

//=== a contract that is added can be used at once
//--- tx 0x02
import Speaker from 0x01
transaction {
    prepare(account: auth(AddContract) &Account) {
        let code = "import Speaker from 0x01\naccess(all) contract Echo: Speaker { access(all) let word: String; init(_ word: String) { self.word = word }; access(all) fun speak(): String { return self.word } }"
        account.contracts.add(name: "Echo", code: code.utf8, "again")
        log(account.contracts.borrow<&{Speaker}>(name: "Echo")!.speak()) //> "again"
    }
}

//=== the arguments of an initializer are checked
//--- tx 0x02
transaction {
    prepare(account: auth(AddContract) &Account) {
        let code = "access(all) contract Sum { init(_ numbers: [Int]) {} }"
        let mixed: [AnyStruct] = [1, "two"]
        account.contracts.add(name: "Sum", code: code.utf8, mixed) //~ abort invalid-deployment argument at index 0
    }
}

//=== an initializer gains no entitlement
//--- tx 0x02
transaction {
    prepare(account: auth(AddContract) &Account) {
        let code = "access(all) contract Thief { init(_ victim: auth(Storage) &Account) {} }"
        account.contracts.add(name: "Thief", code: code.utf8, getAccount(0x01)) //~ abort invalid-deployment argument at index 0
    }
}

//=== the name is that of the declaration
//--- tx 0x02
transaction {
    prepare(account: auth(AddContract) &Account) {
        account.contracts.add(name: "A", code: "access(all) contract B {}".utf8) //~ abort invalid-deployment must match
    }
}

//=== a name cannot be used again by the transaction that removed it
//--- tx 0x01
transaction {
    prepare(account: auth(Contracts) &Account) {
        account.contracts.remove(name: "Parrot")
        account.contracts.add(name: "Parrot", code: "access(all) contract Parrot {}".utf8) //~ abort invalid-deployment overwrite
    }
}

//=== a contract with an enum cannot be removed
//--- tx 0x02
transaction {
    prepare(account: auth(Contracts) &Account) {
        account.contracts.add(name: "Mood", code: "access(all) contract Mood { access(all) enum Kind: UInt8 {} }".utf8)
        account.contracts.remove(name: "Mood") //~ abort invalid-deployment enum
    }
}

//=== tryUpdate reports a refusal, and an update takes effect after its transaction
//--- tx 0x01
import Parrot from 0x01
transaction {
    prepare(account: auth(UpdateContract) &Account) {
        let good = "import Speaker from 0x01\naccess(all) contract Parrot: Speaker { access(all) struct Seed {} access(all) fun speak(): String { return \"bye\" } }"
        for code in ["contract {", "access(all) contract Parrot {}", good] {
            log(account.contracts.tryUpdate(name: "Parrot", code: code.utf8).deployedContract?.name)
        }
        //> nil
        //> nil
        //> "Parrot"
        log(Parrot.speak()) //> "hello"
    }
}
//--- script
import Parrot from 0x01
access(all) fun main(): String { return Parrot.speak() } //> "bye"

//=== a pragma retires a type for good
//--- update 0x01
import Speaker from 0x01
access(all) contract Parrot: Speaker {
    #removedType(Seed)
    access(all) fun speak(): String { return "" }
}
//--- update 0x01
//@ abort invalid-update missing `#removedType` pragma
import Speaker from 0x01
access(all) contract Parrot: Speaker {
    access(all) resource Seed {}
    access(all) fun speak(): String { return "" }
}

//=== an initializer may take a container that came with a narrower type
//--- tx 0x02
transaction {
    prepare(account: auth(AddContract) &Account) {
        let code = "access(all) contract Bag { init(items: [Int?]) { log(items[0] == 1) } }"
        account.contracts.add(name: "Bag", code: code.utf8, items: [1]) //> true
    }
}

//=== a contract that takes the name of a removed one cannot misread its values
//--- deploy 0x02
access(all) contract Box { access(all) struct Item { access(all) let n: Int; init() { self.n = 1 } } }
//--- tx 0x02
import Box from 0x02
transaction {
    prepare(account: auth(Storage, Contracts) &Account) {
        account.storage.save(Box.Item(), to: /storage/item)
        account.contracts.remove(name: "Box")
    }
}
//--- deploy 0x02
access(all) contract Box { access(all) struct Item { access(all) let n: [Int]; init() { self.n = [] } } }
//--- tx 0x02
import Box from 0x02
transaction {
    prepare(account: auth(Storage) &Account) {
        account.storage.borrow<&Box.Item>(from: /storage/item) //~ abort invalid-stored-value
    }
}

//=== what the updating transaction writes with the old code is read by the new
//--- deploy 0x02
access(all) contract Tally {
    access(all) var spare: String
    access(all) var count: Int
    access(all) fun add() { self.count = self.count + 1 }
    init() { self.spare = "x"; self.count = 0 }
}
//--- tx 0x02
import Tally from 0x02
transaction {
    prepare(account: auth(Contracts) &Account) {
        let code = "access(all) contract Tally { access(all) var count: Int; init() { self.count = 0 } }"
        account.contracts.update(name: "Tally", code: code.utf8)
        Tally.add()
    }
}
//--- script
import Tally from 0x02
access(all) fun main(): Int { return Tally.count } //> 1

//=== a contract may import one that the same transaction added
//--- tx 0x02
transaction {
    prepare(account: auth(Contracts) &Account) {
        let mint = "access(all) contract Mint { access(all) resource Coin {}; access(all) fun coin(): @Coin { return <-create Coin() } }"
        let purse = "import Mint from 0x02\naccess(all) contract Purse { access(all) let coins: @[Mint.Coin]; init() { self.coins <- [<-Mint.coin()] } }"
        account.contracts.add(name: "Mint", code: mint.utf8)
        account.contracts.add(name: "Purse", code: purse.utf8)
    }
}
//--- script
import Purse from 0x02
access(all) fun main(): Address { return Purse.coins[0].owner!.address } //> 0x0000000000000002

//=== a resource can be given to an initializer
//--- deploy 0x02
access(all) contract Mint {
    access(all) resource Coin {}
    access(all) fun coin(): @Coin { return <-create Coin() }
}
//--- tx 0x02
import Mint from 0x02
transaction {
    prepare(account: auth(Contracts) &Account) {
        let purse = "import Mint from 0x02\naccess(all) contract Purse { access(all) let coin: @Mint.Coin; init(coin: @Mint.Coin) { self.coin <- coin } }"
        account.contracts.add(name: "Purse", code: purse.utf8, coin: <-Mint.coin())
    }
}
//--- script
import Purse from 0x02
access(all) fun main(): UInt64 { return Purse.coin.uuid } //> 1

//=== an update keeps the fields of interfaces and the bases of attachments
//--- deploy 0x02
access(all) contract Kit {
    access(all) struct interface Sized { access(all) let size: Int }
    access(all) attachment Tag for AnyStruct {}
}
//--- update 0x02
//@ abort invalid-update mismatching field `size`
access(all) contract Kit {
    access(all) struct interface Sized { access(all) let size: UInt8 }
    access(all) attachment Tag for AnyStruct {}
}
//--- update 0x02
//@ abort invalid-update instead of `AnyStruct`
access(all) contract Kit {
    access(all) struct interface Sized { access(all) let size: Int }
    access(all) attachment Tag for Sized {}
}
