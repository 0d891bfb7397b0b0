// Whatever doubles for ever meets the computation limit while it is still small.
//@ compute-limit 50000
//@ abort computation-limit

//=== a string
var text = "ab"
while true { text = text.concat(text) }

//=== a string that is not ASCII
var text = "e\u{301}"
while true { text = text.concat(text) }

//=== an array
var items = [1]
while true { items = items.concat(items) }

//=== an array appended to itself
let items = [true]
while true { items.appendAll(items) }

//=== a tree
var tree: AnyStruct = 0
while true { tree = [tree, tree] }

//=== a number that is squared
var n = 3
while true { n = n * n }

//=== a number that is doubled
var n = 1
while true { n = n * 2 }

//=== hexadecimal of hexadecimal
var text = "a"
while true { text = String.encodeHex(text.utf8) }

//=== printing a tree of shared references
fun main() {
    var tree: AnyStruct = 0
    var level = 0
    while level < 100 {
        let pair = [tree, tree]
        tree = &pair as &[AnyStruct]
        level = level + 1
    }
    log(tree)
}

//=== looking up a long key again and again
var key = "ab"
while key.length < 100000 { key = key.concat(key) }
let table = {key: 1}
var lookups = 0
while lookups < 100 { lookups = lookups + table[key]! }
