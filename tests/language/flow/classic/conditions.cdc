// A condition may call a function, unless that is seen to change state.
var count = 0
struct Tally {
    var n: Int
    init() { self.n = 0 }
    fun bump(): Bool {
        self.n = self.n + 1
        return true
    }
}
fun touch(): Bool {
    count = count + 1
    return true
}

//=== a function may change what is its own
fun scratch(_ items: [Int]): Bool {
    items.append(1)
    let tally = Tally()
    return tally.bump()
}
fun f(_ items: [Int]): Int {
    pre { scratch(items) }
    return items.length
}
fun main(): Int { return f([]) } //> 0

//=== a change two calls away
fun outer(_ n: Int): Bool { return n == 0 ? touch() : outer(n - 1) }
fun f() {
    post { outer(3) } //~ error impure-condition
}

//=== a method that changes a parameter
fun f(_ tally: Tally) {
    pre { tally.bump() } //~ error impure-condition
}

//=== a built-in that changes a parameter
fun f(_ items: [Int]) {
    pre { items.removeLast() > 0 } //~ error impure-condition
}

//=== Flow never enforced it
//@ flow-compat
fun f() {
    pre { touch() } //~ warning impure-condition
}
fun main(): Int {
    f()
    return count //> 1
}
