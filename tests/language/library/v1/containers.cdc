//=== reverse, filter and map
let items = [1, 2, 3, 4]
log(items.reverse()) //> [4, 3, 2, 1]
log(items.filter(view fun (n: Int): Bool { return n % 2 == 0 })) //> [2, 4]
log(items.map(fun (n: Int): String { return n.toString() })) //> ["1", "2", "3", "4"]

//=== constant sizes
let pair: [Int; 2] = [1, 2]
log(pair.reverse().getType().identifier) //> "[Int;2]"
log(pair.toVariableSized().concat([3])) //> [1, 2, 3]
log([1, 2].toConstantSized<[Int; 2]>()) //> [1, 2]
log([1, 2].toConstantSized<[Int; 3]>()) //> nil

//=== a callback gets copies
let rows = [[1], [2]]
rows.map(fun (row: [Int]): Int {
    row.append(0)
    return 0
})
log(rows) //> [[1], [2]]

//=== through a reference, a callback gets references
let rows = [[1], [2, 3]]
let shown = &rows as &[[Int]]
log(shown.map(fun (row: &[Int]): Int { return row.length })) //> [1, 2]
let last = shown.slice(from: 1, upTo: 2)[0]
rows[1].append(4)
log(last.length) //> 3

//=== map refuses a change to its array
let items = [1, 2]
items.map(fun (n: Int): Int {
    return items.removeLast() //~ abort mutated-during-iteration
})

//=== forEachKey goes on while it is told to
let table = {"a": 1, "b": 2, "c": 3}
table.forEachKey(fun (key: String): Bool {
    log(key)
    return key != "b"
})
//> "a"
//> "b"
table["d"] = 4

//=== forEachKey refuses a change to its dictionary
let table = {"a": 1}
table.forEachKey(fun (key: String): Bool {
    table["b"] = 2 //~ abort mutated-during-iteration
    return true
})

//=== a container keeps its own type
let anything: [AnyStruct] = [1] as [Int]
log(anything.slice(from: 0, upTo: 1).getType().identifier) //> "[Int]"
anything.append("two") //~ abort container-update expected a subtype of `Int`, found `String`

//=== a conversion gives up entitlements for good
access(all) entitlement Steer
let n = 1
let strong = [&n as auth(Steer) &Int]
let weak: [&Int] = strong
let anything: AnyStruct = strong
log(weak as? [auth(Steer) &Int]) //> nil
log(anything as? [auth(Steer) &Int]) //> nil
log(anything as? [&Int]) //> [1]
let make: fun(): &Int = fun (): auth(Steer) &Int { return strong[0] }
log(make as? fun(): auth(Steer) &Int) //> nil
log(make() as? auth(Steer) &Int) //> nil

//=== an array that can hold nothing takes no element
fun main() {
    let nothing: [Never] = []
    let numbers: [Int] = nothing
    numbers.append(1) //~ abort container-update
}
