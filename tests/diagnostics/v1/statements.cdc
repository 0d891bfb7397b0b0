event Paid()
contract Bank {}
var total = 0

fun pay(to: Address, _ amount: Int) {}

fun calls() {
    pay(to: 0x01) //~ error argument-count
    pay(0x01, 5) //~ error missing-label
    pay(from: 0x01, 5) //~ error wrong-label
    pay(to: 0x01, amount: 5) //~ error wrong-label
    total() //~ error not-callable
    let transform = [1].map //~ error not-a-value
    Paid() //~ error invalid-emit
    log(Bank) //~ error immovable-value
}

fun statements(n: Int): Int {
    pre { fun (): Bool { return true }() } //~ error function-in-condition //~ error impure-operation
    n = 1 //~ error assignment-to-constant
    "abc".length = 1 //~ error invalid-assignment-target
    guard n > 0 else { log(n) } //~ error guard-falls-through
    switch n {
        default: break //~ error misplaced-default
        case 1: //~ error empty-case
    }
    break //~ error misplaced-jump
    return //~ error missing-return-value
}

view fun peek() {
    total = 1 //~ error impure-operation
}
