//@ edition 1

//=== a call stack
fun half(_ n: Int): Int {
    pre { n % 2 == 0: "the number must be even" } //~ abort precondition
    return n / 2
}
fun quarter(_ n: Int): Int { return half(half(n)) }
fun main() { quarter(6) }

//=== endless recursion
fun down(_ n: Int): Int { return down(n + 1) } //~ abort call-depth
fun main() { down(0) }

//=== mutual recursion
//@ abort call-depth
fun ping() { pong() }
fun pong() { ping() }
fun main() { ping() }

//=== a bad argument
//@ arg [1, "two"]
//@ invalid invalid-argument
fun main(sizes: [Int]) {}

//=== too few arguments
//@ invalid argument-count
fun main(size: Int) {}

//=== an import that is nowhere
import Token from 0x01 //~ error unresolved-import

//=== an abort in a deployed contract
//--- deploy 0x01
access(all) contract Door {
    access(all) fun open() { panic("locked") }
}
//--- tx
//@ abort panic
import "Door"
transaction { execute { Door.open() } }

//=== a program deploys code with an error
//--- tx 0x01
transaction {
    prepare(signer: auth(Contracts) &Account) {
        let code = "access(all) contract C { init() { let n: Int = true } }"
        signer.contracts.add(name: "C", code: code.utf8) //~ abort invalid-contract
    }
}
