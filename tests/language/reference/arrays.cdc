//=== elements are read and written by index
let grid = [[1, 2], [3, 4]]
grid[0][1] = grid[1][0] * 10
log(grid) //> [[1, 30], [3, 4]]

//=== reading past the end
log([1, 2][2]) //~ abort index-out-of-bounds

//=== a negative index
let list = [1, 2]
list[-1] = 0 //~ abort index-out-of-bounds

//=== an index is an integer of any type
log([5, 6][UInt8(1)]) //> 6

//=== an index is nothing else
log([5, 6]["0"]) //~ error type-mismatch

//=== a fixed size is part of the type
let pair: [Int8; 2] = [1, 2]
let short: [Int8; 2] = [1] //~ error array-size-mismatch
let triple: [Int8; 3] = pair //~ error type-mismatch
let open: [Int8] = pair //~ error type-mismatch

//=== a size is a literal
let size = 1
let list: [Int; size] = [0] //~ error syntax-unexpected-token

//=== a fixed size cannot change
let pair: [Int; 2] = [1, 2]
pair.append(3) //~ error undeclared-member
pair.insert(at: 0, 3) //~ error undeclared-member
pair.remove(at: 0) //~ error undeclared-member
pair.removeFirst() //~ error undeclared-member
pair.removeLast() //~ error undeclared-member

//=== fixed sizes nest
let board: [[UInt8; 2]; 2] = [[1, 0], [0, 1]]
log(board.length + board[0].length) //> 4
log(board[1].contains(1)) //> true

//=== every transfer copies
fun spoil(_ list: [[Int]]): [[Int]] {
    list[0][0] = -1
    return list
}
let original = [[1]]
var copy = original
copy[0].append(2)
log([original, copy, spoil(original), original]) //> [[[1]], [[1, 2]], [[-1]], [[1]]]

//=== arrays are covariant
let numbers: [Int] = [1]
let things: [AnyStruct] = numbers
log(things.length) //> 1

//=== but not contravariant
let things: [AnyStruct] = [1]
let numbers: [Int] = things //~ error type-mismatch

//=== searching
let primes = [2, 3, 5, 3]
log([primes.contains(5), primes.contains(4)]) //> [true, false]
log([primes.firstIndex(of: 3), primes.firstIndex(of: 4)]) //> [1, nil]

//=== arguments have the element's type
let primes = [2, 3]
primes.contains("2") //~ error type-mismatch
primes.append(true) //~ error type-mismatch
primes.appendAll(["5"]) //~ error type-mismatch

//=== concat and slice leave the array alone
let list = [1, 2, 3]
log(list.concat([4])) //> [1, 2, 3, 4]
log(list.slice(from: 1, upTo: 3)) //> [2, 3]
log(list) //> [1, 2, 3]

//=== slice past the end
log([1].slice(from: 0, upTo: 2)) //~ abort index-out-of-bounds

//=== slice backwards
log([1, 2].slice(from: 2, upTo: 1)) //~ abort index-out-of-bounds

//=== growing and shrinking
let queue = ["b"]
queue.append("d")
queue.insert(at: 0, "a")
queue.insert(at: 2, "c")
queue.appendAll(["e", "f"])
queue.insert(at: 6, "g")
log(queue) //> ["a", "b", "c", "d", "e", "f", "g"]
log([queue.removeFirst(), queue.removeLast(), queue.remove(at: 1)]) //> ["a", "g", "c"]
log(queue) //> ["b", "d", "e", "f"]

//=== inserting past the end
[1].insert(at: 2, 0) //~ abort index-out-of-bounds

//=== removing past the end
[1].remove(at: 1) //~ abort index-out-of-bounds

//=== removing the first of none
let empty: [Int] = []
empty.removeFirst() //~ abort index-out-of-bounds

//=== removing the last of none
let empty: [Int] = []
empty.removeLast() //~ abort index-out-of-bounds

//=== arrays are equal by their elements
log([[1, 2] == [1, 2], [1, 2] == [2, 1], [1] != [1, 1]]) //> [true, false, true]
