//=== a lookup gives an optional
let stock = {"pear": 3}
log([stock["pear"], stock["plum"]]) //> [3, nil]

//=== so it must be unwrapped
let stock = {"pear": 3}
let pears: Int = stock["pear"] //~ error type-mismatch

//=== keys and values are typed
let stock = {"pear": 3}
log(stock[0]) //~ error type-mismatch
stock["plum"] = "many" //~ error type-mismatch
stock.containsKey(0) //~ error type-mismatch

//=== assignment adds, replaces and removes
let stock = {"pear": 3, "fig": 1}
stock["plum"] = 2
stock["pear"] = 4
stock["fig"] = nil
log(stock) //> {"pear": 4, "plum": 2}

//=== insert and remove give the old value
let stock = {"pear": 3}
log([stock.insert(key: "fig", 1), stock.insert(key: "pear", 5)]) //> [nil, 3]
log([stock.remove(key: "pear"), stock.remove(key: "pear")]) //> [5, nil]
log([stock.containsKey("fig"), stock.containsKey("pear")]) //> [true, false]
log(stock.length) //> 1

//=== keys and values are copies, in the order of insertion
let stock = {"z": 1, "a": 2, "m": 3}
stock.remove(key: "z")
stock["z"] = 4
let keys = stock.keys
keys.removeLast()
log(stock.keys) //> ["a", "m", "z"]
log(stock.values) //> [2, 3, 4]

//=== every transfer copies
let original = {1: [1]}
let copy = original
copy[1]!.append(2)
log([original, copy]) //> [{1: [1]}, {1: [1, 2]}]

//=== values are covariant
let stock = {"pear": 3}
let things: {String: AnyStruct} = stock
log(things) //> {"pear": 3}

//=== kinds of keys
enum Side: UInt8 { case left; case right }
let home: Address = 0x01
log({true: 1}[true]) //> 1
log({1.5: 2}[1.5]) //> 2
log({home: 3}[home]) //> 3
log({Side.right: 4}[Side.right]) //> 4
log({/storage/a: 5}[/storage/a]) //> 5
log({Type<Int>(): 6}[Type<Int>()]) //> 6

//=== a key must be hashable
struct Plain {}
let byStruct: {Plain: Int} = {} //~ error invalid-key-type

//=== dictionaries are equal whatever their order
log([{1: 2, 3: 4} == {3: 4, 1: 2}, {1: 2} == {1: 3}]) //> [true, false]
