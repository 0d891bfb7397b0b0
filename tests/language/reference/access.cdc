//--- deploy 0x01
access(all) contract Bank {
    access(all) var open: Int
    access(account) var shared: Int
    access(contract) var inner: Int
    access(self) var secret: Int
    access(all) struct Clerk {
        access(contract) let badge: Int
        access(self) let pin: Int
        init() {
            self.badge = 5
            self.pin = 6
        }
        access(all) fun peek(): Int { return Bank.inner + Bank.secret + self.pin }
    }
    access(all) fun badge(): Int { return Clerk().badge }
    access(account) fun audit(): Int { return 7 }
    access(contract) fun settle() {}
    access(self) fun hide() {}
    init() {
        self.open = 1
        self.shared = 2
        self.inner = 3
        self.secret = 4
    }
}

//=== inner scopes and the contract see what they should
//--- script
import Bank from 0x01
access(all) fun main(): [Int] { return [Bank.open, Bank.Clerk().peek(), Bank.badge()] } //> [1, 13, 5]

//=== outsiders see only what is public, and write nothing
//--- script
import Bank from 0x01
access(all) fun main() {
    Bank.open = 0 //~ error access-denied
    log(Bank.shared) //~ error access-denied
    log(Bank.inner) //~ error access-denied
    log(Bank.secret) //~ error access-denied
    log(Bank.Clerk().badge) //~ error access-denied
    Bank.audit() //~ error access-denied
    Bank.settle() //~ error access-denied
    Bank.hide() //~ error access-denied
}

//=== a contract of the same account sees more
//--- deploy 0x01
import Bank from 0x01
access(all) contract Branch {
    init() { log(Bank.shared + Bank.audit()) } //> 9
}

//=== but not what the contract keeps, and still writes nothing
//--- deploy 0x01
import Bank from 0x01
access(all) contract Branch {
    init() {
        log(Bank.inner) //~ error access-denied
        Bank.shared = 0 //~ error access-denied
    }
}

//=== a contract of another account does not
//--- deploy 0x02
import Bank from 0x01
access(all) contract Rival {
    init() { log(Bank.shared) } //~ error access-denied
}

//=== a contract does not see into its own types
//--- deploy 0x02
access(all) contract Nosy {
    access(all) struct Diary {
        access(self) let page: Int
        init() { self.page = 1 }
    }
    init() { log(Diary().page) } //~ error access-denied
}

//=== every declaration states its access
//--- check
access(all) contract Sloppy {
    let count: Int //~ error missing-access-modifier
    fun run() {} //~ error missing-access-modifier
    struct Inner {} //~ error missing-access-modifier
    init() { self.count = 0 }
}

//=== types are public
//--- check
access(all) contract Shy {
    access(self) struct Inner {} //~ error invalid-access-modifier
}
