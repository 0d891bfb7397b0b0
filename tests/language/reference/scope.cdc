//=== a function sees the scopes around it
let base = 100
fun total(): Int {
    let extra = 5
    return base + extra
}
log(total()) //> 105

//=== a local is gone after its function
fun work() { let scratch = 1 }
log(scratch) //~ error undeclared-name

//=== a local is gone after its block
fun main() {
    while false { let scratch = 1 }
    log(scratch) //~ error undeclared-name
}

//=== a nested function is local
fun outer() { fun helper() {} }
fun main() { helper() } //~ error undeclared-name

//=== scope follows the text, not the calls
let who = "global"
fun tell(): String { return who }
fun main(): String {
    let who = "caller"
    return tell() //> "global"
}

//=== a later declaration is not hoisted
let size = 1
fun main() {
    log(size) //> 1
    let size = 2
    log(size) //> 2
}

//=== global functions call each other in any order
fun isEven(_ n: Int): Bool { return n == 0 || isOdd(n - 1) }
fun isOdd(_ n: Int): Bool { return n != 0 && isEven(n - 1) }
log(isOdd(7)) //> true

//=== a local function exists only after its declaration
fun main() {
    later() //~ error undeclared-name
    fun later() {}
}
