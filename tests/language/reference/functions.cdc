fun pay(_ amount: Int, to receiver: String, memo: String): String {
    return amount.toString().concat(receiver).concat(memo)
}

//=== arguments carry their labels
log(pay(5, to: " ann", memo: " rent")) //> "5 ann rent"

//=== a label is required
pay(5, "ann", memo: "") //~ error missing-label

//=== a parameter's name is not its label
pay(5, receiver: "ann", memo: "") //~ error wrong-label

//=== no label is allowed for an underscore
pay(amount: 5, to: "ann", memo: "") //~ error wrong-label

//=== arguments keep their order
pay(5, memo: "", to: "ann") //~ error wrong-label

//=== too few arguments
pay(5, to: "ann") //~ error argument-count

//=== too many arguments
pay(5, to: "ann", memo: "", 1) //~ error argument-count

//=== arguments are not converted
pay(Int8(5), to: "ann", memo: "") //~ error type-mismatch

//=== an argument may be of a subtype
fun show(_ value: AnyStruct?) { log(value) }
show(3) //> 3

//=== a parameter needs a type
fun untyped(x) {} //~ error syntax-unexpected-token

//=== a parameter has no default
fun defaulted(x: Int = 1) {} //~ error syntax-unexpected-default-argument

//=== a parameter is constant
fun reset(x: Int) { x = 0 } //~ error assignment-to-constant

//=== the result has the declared type
fun text(): String { return 1 } //~ error type-mismatch
fun nothing() { return 1 } //~ error type-mismatch

//=== every path returns
fun sign(_ n: Int): Int { if n > 0 { return 1 } } //~ error missing-return

//=== nothing follows a return
fun early(): Int {
    return 1
    log("never") //~ error unreachable-code
}

//=== functions nest
fun cube(_ n: Int): Int {
    fun square(): Int { return n * n }
    return square() * n
}
log(cube(3)) //> 27

//=== a function value has no labels
var act = pay
log(act(1, "a", "b")) //> "1ab"
act = fun (x: Int, y: String, z: String): String { return z }
log(act(1, "a", "b")) //> "b"

//=== a function value keeps its type
var act = pay
act = fun (x: Int): String { return "" } //~ error type-mismatch

//=== only functions are called
let n = 1
n() //~ error not-callable

//=== closures share a captured variable
fun main() {
    var total = 0
    let add = fun (n: Int) { total = total + n }
    let read = fun (): Int { return total }
    add(2)
    total = total * 10
    add(3)
    log(read()) //> 23
}

//=== recursion has a limit
//@ abort call-depth
fun forever(_ n: Int): Int { return forever(n + 1) + 1 }
forever(0)

//=== panic
panic("out of tea") //~ abort panic out of tea

//=== assert
assert(true)
assert(1 < 2, message: "unused")
assert(2 < 1, message: "two is more") //~ abort assertion
