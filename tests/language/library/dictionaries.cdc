//=== insert and remove return what was there
let stock = {"rope": 1}
log(stock.insert(key: "rope", 2)) //> 1
log(stock.insert(key: "tar", 3)) //> nil
log(stock.remove(key: "rope")) //> 2
log(stock.remove(key: "rope")) //> nil
log(stock) //> {"tar": 3}

//=== order survives many removals
fun main() {
    let squares: {Int: Int} = {}
    var n = 0
    while n < 200 {
        squares[n] = n * n
        n = n + 1
    }
    for key in squares.keys {
        if key % 50 != 7 { squares.remove(key: key) }
    }
    squares[0] = 0
    squares[57] = -1
    log(squares.keys) //> [7, 57, 107, 157, 0]
    log(squares.values) //> [49, -1, 11449, 24649, 0]
}

//=== values are copies
let crews = {"deck": ["Ana"]}
crews.values[0].append("Bo")
log(crews) //> {"deck": ["Ana"]}

//=== keys of every plain kind
log({1 << 70: "big"}[1 << 70]) //> "big"
log({UInt256.max: "wide"}[UInt256.max]) //> "wide"
log({/public/a: 1, /public/b: 2}[/public/b]) //> 2
log({true: 1, false: 0}[false]) //> 0
log({Type<Int>(): 1, Type<String>(): 2}[Type<String>()]) //> 2
log({"x"[0]: 1}.containsKey("x"[0])) //> true

//=== equal numbers of different types are different keys
let seen: {Integer: String} = {Int8(1): "narrow", UInt8(1): "unsigned"}
log(seen.length) //> 2
log(seen[UInt8(1)]) //> "unsigned"

//=== a repeated key in a literal keeps its place
log({"a": 1, "b": 2, "a": 3}) //> {"a": 3, "b": 2}

//=== a repeated key cannot drop a resource
resource Coin {}
fun main() {
    let purse <- {1: <-create Coin(), 1: <-create Coin()} //~ abort duplicate-key
    destroy purse
}

//=== equality ignores order
log({"a": 1, "b": 2} == {"b": 2, "a": 1}) //> true
log({"a": 1, "b": 2} == {"a": 1, "c": 2}) //> false

//=== resources go in and out by key
resource Coin {
    access(all) let worth: Int
    init(_ worth: Int) { self.worth = worth }
}
fun main() {
    let purse: @{String: Coin} <- {}
    purse["a"] <-! create Coin(1)
    let first <- purse.insert(key: "a", <-create Coin(2))
    let second <- purse["a"] <- nil
    let none <- purse.remove(key: "a")
    log([first?.worth, second?.worth, none?.worth]) //> [1, 2, nil]
    log(purse.length) //> 0
    destroy first
    destroy second
    destroy none
    destroy purse
}
