// What a wide static type hides is found at run time.

//=== an optional in AnyStruct can be forced
fun main() {
    let some: AnyStruct = 1 as Int?
    log(some!.getType()) //> Type<Int>()
    let none: AnyStruct = nil
    none! //~ abort force-nil
}

//=== a reference in AnyStruct cannot be referred to
fun main() {
    let hidden: AnyStruct = &1 as &Int
    let ref = &hidden as &AnyStruct //~ abort nested-reference
}

//=== a callback that takes anything still gets references
fun main(): [Bool] {
    let rows = [[1]]
    let ref = &rows as &[[Int]]
    return ref.map(fun (row: AnyStruct): Bool { return (row as? &[Int]) != nil }) //> [true]
}

//=== elements handed out by reference stay behind when their array is copied
struct Cell {
    var n: Int
    init() { self.n = 0 }
    fun bump() { self.n = self.n + 1 }
}
fun main(): Int {
    let cells = [Cell()]
    let refs = (&cells as &[Cell]).slice(from: 0, upTo: 1)
    let copy = cells
    refs[0].bump()
    return copy[0].n //> 0
}

//=== an inherited postcondition cannot use an argument that has moved
resource Coin {}
struct interface Sink {
    fun take(_ coin: @Coin?) {
        post { coin == nil || before(coin?.uuid) != nil } //~ abort invalid-reference
    }
}
struct Drain: Sink {
    fun take(_ coin: @Coin?) { destroy coin }
}
fun main() {
    Drain().take(nil)
    log("fine") //> "fine"
    Drain().take(<-create Coin())
}

//=== an invalid reference cannot even be passed on
resource Coin {}
fun main() {
    let coin <- create Coin()
    let refs: [&Coin?] = [nil, &coin as &Coin]
    let before = refs[1]
    destroy coin
    log(refs[0] == nil) //> true
    let after = refs[1] //~ abort invalid-reference
}
