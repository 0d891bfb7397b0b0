entitlement Open
entitlement mapping Loop { include Loop } //~ error cyclic-declaration
struct interface Shape {}
struct Square: Shape, Shape {} //~ error duplicate-entry
enum Suit: String {} //~ error invalid-enum
event Moved(to: fun(): Void) //~ error invalid-event-parameter
#1 //~ error invalid-pragma

struct Counter {
    var count: Int //~ error missing-initializer
    fun getType() {} //~ error reserved-name
    fun reset() //~ error missing-body
    clear() {} //~ error unknown-special-function
    struct Inner {} //~ error misplaced-declaration
    fun read(): Int { return count } //~ error undeclared-name
}

struct Label {
    text: String //~ error invalid-field
    init() { self.text = "" }
}

contract Registry {
    let hook: fun(): Void //~ error not-storable
    init() { self.hook = fun () {} }
}

fun total(amounts: [Strng]): Int { //~ error undeclared-type
    let balance = 1
    let balance = 2 //~ error redeclaration
    log(balanse) //~ error undeclared-name
    return "abc".lenght //~ error undeclared-member
}

transaction {
    prepare(signer: Address) {} //~ error invalid-parameter
}
