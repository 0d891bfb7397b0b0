var calls = 0
fun count() { calls = calls + 1 }

//=== a view may change what is its own
view fun build(): [Int] {
    let list = [0, 0]
    var next = 1
    list[1] = next
    next = 2
    return list
}
log(build()) //> [0, 1]

//=== but nothing outside
view fun sneak() { calls = 1 } //~ error impure-operation

//=== nor call what might
view fun sneak() { count() } //~ error impure-operation

//=== not even append
view fun grow() { [0].append(1) } //~ error impure-operation

//=== nor write through a reference
view fun sneak(_ list: auth(Mutate) &[Int]) { list[0] = 1 } //~ error impure-operation

//=== nor change self
struct Counter {
    var n: Int
    view init() { self.n = 0 }
    view fun step() { self.n = 1 } //~ error impure-operation
}

//=== a view is a function, and not the other way around
let calm: view fun(): Int = view fun (): Int { return 1 }
let any: fun(): Int = calm
let claimed: view fun(): Int = any //~ error type-mismatch

//=== a condition calls only views
fun quiet(): Bool { return true }
fun check() { pre { quiet() } } //~ error impure-operation

//=== a view requirement needs a view
struct interface Readable { access(all) view fun read(): Int }
struct Loud: Readable { access(all) fun read(): Int { return 1 } } //~ error nonconformance
