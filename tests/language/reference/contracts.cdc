//--- deploy 0x01
//@ arg "Corner Shop"
access(all) contract Shop {
    access(all) let name: String
    access(all) var sold: Int
    access(all) event Sold(serial number: Int, tags: {String: [Bool]})
    access(all) resource Item {}
    access(all) fun sell(): @Item {
        self.sold = self.sold + 1
        emit Sold(serial: self.sold, tags: {"new": [true]})
        return <-create Item()
    }
    access(all) fun home(): Address { return self.account.address }
    init(name: String) {
        self.name = name
        self.sold = 0
    }
}

//=== state lasts from one transaction to the next
//--- tx
import Shop from 0x01
transaction { execute { destroy Shop.sell() } } //* Shop.Sold(number: 1, tags: {"new": [true]})
//--- script
import Shop from 0x01
access(all) fun main(): Int {
    log(Shop.name) //> "Corner Shop"
    log(Shop.home() == 0x01) //> true
    return Shop.sold //> 1
}

//=== a failed transaction and a script change nothing
//--- tx
import Shop from 0x01
transaction {
    execute { destroy Shop.sell() }
    post { Shop.sold == 2 } //~ abort postcondition
}
//--- script
import Shop from 0x01
access(all) fun main() { destroy Shop.sell() }
//--- script
import Shop from 0x01
access(all) fun main(): Int { return Shop.sold } //> 0

//=== what only the contract may do
//--- script
import Shop from 0x01
access(all) fun main() {
    destroy create Shop.Item() //~ error foreign-create
    emit Shop.Sold(serial: 1, tags: {}) //~ error foreign-emit
    log(Shop.account) //~ error access-denied
    Shop.init(name: "") //~ error undeclared-member
    sell() //~ error undeclared-name
}

//=== a contract is not copied
//--- deploy 0x02
access(all) contract Twin {
    access(all) fun split() { let other = self } //~ error immovable-value
}

//=== an import names what exists
//--- script
import Mall from 0x01 //~ error unresolved-import
access(all) fun main() {}

//=== contracts do not nest
//--- check
access(all) contract Outer {
    access(all) contract Inner {} //~ error misplaced-declaration
}

//=== only contracts stand at the top of deployed code
//--- deploy 0x02
access(all) contract Tidy {}
access(all) fun stray() {} //~ error misplaced-declaration

//=== an event is only emitted
//--- check
access(all) contract Bell {
    access(all) event Rang()
    access(all) struct Sound {}
    access(all) fun ring() {
        let rang = Rang() //~ error invalid-emit
        emit Sound() //~ error invalid-emit
    }
}

//=== an event carries no resource
//--- check
access(all) contract Bell {
    access(all) resource Clapper {}
    access(all) event Lost(clapper: @Clapper) //~ error invalid-event-parameter
}

//=== an event is not declared in a structure
//--- check
access(all) contract Bell {
    access(all) struct Tower { access(all) event Rang() } //~ error misplaced-declaration
}

//=== a transaction runs its phases in order
//--- tx
//@ arg 4
transaction(n: Int) {
    let doubled: Int
    prepare() {
        self.doubled = n * 2
        log("prepare") //> "prepare"
    }
    pre { self.doubled == 8 }
    execute { log(self.doubled) } //> 8
    post { self.doubled > n }
}

//=== its fields are initialized by prepare
//--- tx
transaction { let n: Int; prepare() {} } //~ error uninitialized-field

//=== execute does not come before prepare
//--- tx
transaction {
    execute {}
    prepare() {} //~ error syntax-transaction-order
}

//=== its resources are not lost
//--- tx
import Shop from 0x01
transaction { let item: @Shop.Item; prepare() { self.item <- Shop.sell() } } //~ error resource-loss

//=== prepare takes only accounts
//--- tx 0x01
transaction { prepare(n: Int) {} } //~ error invalid-parameter
