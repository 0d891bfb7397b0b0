var stock = 10
fun sell(_ count: Int): Int {
    pre {
        count > 0: "sell at least one"
        count <= stock; count != 7
    }
    post {
        stock == before(stock) - count: "the stock must go down"
        result == count * 3
    }
    if count != 5 { stock = stock - count }
    return count == 6 ? 0 : count * 3
}

//=== conditions that hold
log(sell(2)) //> 6
log(stock) //> 8

//=== a precondition fails with its message
//@ abort precondition sell at least one
sell(0)

//=== each condition on a line counts
//@ abort precondition
sell(7)

//=== before sees the state on entry
//@ abort postcondition the stock must go down
sell(5)

//=== result is what was returned
//@ abort postcondition
sell(6)

//=== a condition is a boolean
fun f() { pre { 1 } } //~ error type-mismatch

//=== a message is a string
fun f() { pre { true: 1 } } //~ error type-mismatch

//=== result exists only afterwards
fun f(): Int {
    pre { result == 1 } //~ error undeclared-name
    return 1
}

//=== before exists only afterwards
fun f(n: Int) { pre { before(n) == 1 } } //~ error undeclared-name

//=== preconditions come first
fun f() {
    post { true }
    pre { true } //~ error syntax-misplaced-conditions
}

//=== a condition holds no function expression
fun f() { pre { (fun (): Bool { return true })() } } //~ error

//=== a condition changes nothing
fun f() { pre { sell(1) == 3 } } //~ error
