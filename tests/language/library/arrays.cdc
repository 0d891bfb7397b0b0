//=== growing and shrinking at every position
let items = [2]
items.append(4)
items.insert(at: 0, 1)
items.insert(at: 2, 3)
items.insert(at: 4, 5)
items.appendAll([6, 7])
log(items) //> [1, 2, 3, 4, 5, 6, 7]
log(items.removeFirst()) //> 1
log(items.removeLast()) //> 7
log(items.remove(at: 2)) //> 4
log(items) //> [2, 3, 5, 6]

//=== an array as a queue
fun main() {
    let queue: [UInt16] = [0, 1, 2]
    var turns = 0
    while turns < 1000 {
        queue.append(queue.removeFirst() + 3)
        turns = turns + 1
    }
    log(queue) //> [1000, 1001, 1002]
}

//=== an array appended to itself
let rows = [[1]]
rows.appendAll(rows)
rows[1].append(2)
log(rows) //> [[1], [1, 2]]

//=== inserting past the end
let items = [1]
items.insert(at: 2, 0) //~ abort index-out-of-bounds 2, but size is 1

//=== removing at a huge index
let items = [1]
items.remove(at: 1 << 80) //~ abort index-out-of-bounds

//=== removing the first of none
let items: [Int] = []
items.removeFirst() //~ abort index-out-of-bounds

//=== removing the last of none
let items: [Int] = []
items.removeLast() //~ abort index-out-of-bounds

//=== searching
let big = 1 << 70
log([5, big, 5].firstIndex(of: 5)) //> 0
log([5, big, 5].firstIndex(of: 1 << 70)) //> 1
log([5, big].contains(6)) //> false
log([Int8(-1), Int8(1)].contains(-1)) //> true
log(["e\u{301}"].contains("\u{E9}")) //> true
let sparse: [Int?] = [1, nil]
log(sparse.firstIndex(of: nil)) //> 1

//=== concat and slice make elements of their own
let rows = [[1], [2]]
let joined = rows.concat([[3]])
joined[0].append(9)
rows.slice(from: 1, upTo: 2)[0].append(9)
log(rows) //> [[1], [2]]
log(joined) //> [[1, 9], [2], [3]]
log(joined.slice(from: 3, upTo: 3)) //> []

//=== a slice past the end
let items = [1, 2]
items.slice(from: 0, upTo: 3) //~ abort index-out-of-bounds [0:3] are out of bounds (size 2)

//=== packed elements keep their sign and width
let small: [Int8] = [-128, 127]
let wide: [UInt32] = [4294967295]
let addresses: [Address] = [0xffffffffffffffff]
log(small.concat(small)) //> [-128, 127, -128, 127]
log(wide) //> [4294967295]
log(addresses) //> [0xffffffffffffffff]

//=== equality
log([1, 2] == [1, 2]) //> true
log([1, 2] == [2, 1]) //> false
log([["a"]] != [["a"], ["b"]]) //> true
