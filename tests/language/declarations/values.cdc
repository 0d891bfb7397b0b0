// Constructors and built-ins as values, and what a postcondition can see.

struct Point {
    let x: Int
    init(x: Int) { self.x = x }
}
resource Coin {}
enum Side: UInt8 {
    case left
    case right
}

//=== a structure's constructor can be kept and called
let make = Point
log(make(3).x) //> 3

//=== an enum's constructor can be kept and called
let side = Side
log(side(1) == Side.right) //> true
log(side(2) == nil) //> true

//=== a resource's constructor still needs create
let make = Coin
destroy create make()
log("made") //> "made"

//=== a resource's constructor cannot be called plainly
let make = Coin
destroy make() //~ error missing-create

//=== a kept constructor does not create outside of its contract
contract Mint { resource Note {} }
let make = Mint.Note
destroy create make() //~ error foreign-create

//=== a constructor is no callback
let one: Int? = 1
one.map(Point) //~ error type-mismatch

//=== a constant may rename a built-in with a type parameter
let typeOf = Type
log(typeOf<Int8>() == Type<Int8>()) //> true

//=== a postcondition reads the last value of a variable of the body
fun count(upTo: Int): Int {
    post { steps == upTo }
    var steps = 0
    while steps < upTo { steps = steps + 1 }
    return steps
}
log(count(upTo: 3)) //> 3

//=== a postcondition aborts on a variable that was never declared
fun early() {
    post { late == 1 } //~ abort force-nil
    if true { return }
    let late = 1
}
early()

//=== before does not see the body
fun f() {
    post { before(late) == 1 } //~ error undeclared-name
    let late = 1
}

//=== a nested function calls itself from a closure
fun outer(): Int {
    fun down(_ n: Int): Int {
        let again = fun (): Int { return down(n - 1) }
        return n == 0 ? 0 : 1 + again()
    }
    return down(4)
}
log(outer()) //> 4

//=== a bound method keeps the value that it was taken from
struct Echo {
    let word: String
    init(_ word: String) { self.word = word }
    fun say(): String { return self.word }
}
fun main() {
    var echo = Echo("first")
    let say = echo.say
    let change = fun () { echo = Echo("second") }
    change()
    log(say()) //> "first"
}
