// What the compiler takes out of a loop must not happen sooner, later or less often.

//=== a loop that never runs makes none of its accesses
fun sum(_ rows: [[Int]], _ count: Int): Int {
    var total = 0
    var i = 0
    while i < count {
        total = total + rows[5][i] / (count - count)
        i = i + 1
    }
    return total
}
fun main(): Int { return sum([], 0) } //> 0

//=== an access that fails follows what the iteration did before it
fun main() {
    let rows: [[Int]] = [[1]]
    while true {
        log("first") //> "first"
        log(rows[1][0]) //~ abort index-out-of-bounds
    }
}

//=== a row that the loop replaces is loaded again
fun main(): Int {
    let rows = [[1, 2], [3, 4]]
    var total = 0
    for turn in [10, 20, 30] {
        total = total + rows[0][1]
        rows[0] = [0, turn]
    }
    return total //> 32
}

//=== a length that the loop changes is loaded again
fun main() {
    let all = [1, 2, 3]
    while true {
        log(all[1]) //~ abort index-out-of-bounds
        all.removeLast()
    }
}
//> 2
//> 2

//=== elements that move to a larger buffer are found there
fun main(): Int {
    let all = [1]
    while all.length < 100 {
        all[0] = all[0] + 1
        all.append(all[0])
    }
    return all[0] + all[99] //> 200
}

//=== each iteration has locals of its own
fun main() {
    var turn = 0
    while turn < 3 {
        turn = turn + 1
        if turn != 2 {
            var own = turn
            own = own * 10
            log(own)
            continue
        }
        log("skipped")
    }
}
//> 10
//> "skipped"
//> 30

//=== a variable index may be a constant one
fun bump(_ at: Int): [Word8] {
    let state: [Word8] = [1, 2]
    state[0] = 5
    state[at] = 7
    state[1] = state[0] + state[1]
    return state
}
fun main() {
    log(bump(0)) //> [7, 9]
    log(bump(1)) //> [5, 12]
}

//=== a negative index is outside, whatever its type
fun at(_ all: [UInt8], _ index: Int8): UInt8 {
    return all[index] //~ abort index-out-of-bounds
}
fun main() { at([1, 2], -1) }

//=== a big index is outside
fun at(_ all: [UInt8], _ index: Int): UInt8 {
    return all[index] //~ abort index-out-of-bounds
}
fun main() { at([1, 2], 1 << 64) }

//=== closures of one function keep their own captures
fun main(): Int {
    var calls = 0
    let stages = [fun (n: Int): Int { calls = calls + 1; return n }]
    for factor in [2, 3, 5] {
        stages.append(fun (n: Int): Int { return n * factor + calls })
    }
    var n = 1
    for stage in stages.concat(stages) { n = stage(n) }
    return n //> 1572
}

//=== a closure outlives the element that it is called from
fun main() {
    let stages = [fun (): String { return "plain" }]
    let suffix = "er".concat("!")
    stages[0] = fun (): String {
        stages[0] = fun (): String { return "second" }
        return "replac".concat(suffix)
    }
    var turn = 0
    while turn < 2 {
        log(stages[0]())
        turn = turn + 1
    }
}
//> "replacer!"
//> "second"

//=== a literal that is changed, in whole or in part, is new in each iteration
fun main() {
    for turn in [1, 2, 3] {
        let flat = [10]
        let nested = [[20], [30]]
        let read = [[40]]
        let copy = read[0]
        flat[0] = flat[0] + turn
        nested[1].append(turn)
        copy[0] = copy[0] + turn
        log([flat, nested[1], read[0], copy])
    }
}
//> [[11], [30, 1], [40], [41]]
//> [[12], [30, 2], [40], [42]]
//> [[13], [30, 3], [40], [43]]

//=== an element outlives the entry that held its array
fun keep(_ n: Int): [String] {
    let table = {0: [n.toString()]}
    let held = table[0]![0]
    table[0] = nil
    return [(n + 1).toString(), held]
}
fun main() { log(keep(1)) } //> ["2", "1"]

//=== a test of evenness holds for negative and big numbers
fun isEven(_ n: Int): Bool { return n % 2 == 0 }
fun leavesRest(_ n: Int8): Bool { return n % 4 != 0 }
fun main() {
    log([isEven(-3), isEven(-4), isEven(1 << 70), isEven(0)]) //> [false, true, true, true]
    log([leavesRest(-128), leavesRest(-2), leavesRest(5)]) //> [false, true, true]
}

//=== a loop over a literal may skip and leave
fun main() {
    for pair in [[1, 2], [3, 4], [5, 6], [7, 8]] {
        if pair[0] == 3 { continue }
        for n in [10, 20] {
            if n + pair[1] == 26 { break }
            log(n + pair[0])
        }
        if pair[1] == 6 { break }
    }
}
//> 11
//> 21
//> 15

//=== a constant index outside a literal aborts
fun main() {
    for row in [[1, 2], [3]] { log(row[1]) } //~ abort index-out-of-bounds
}
//> 2

//=== the bytes of a word are in order, and are an array of their own
fun bytes(_ long: UInt64, _ short: Word16, _ byte: UInt8): [UInt8] {
    let all = short.toBigEndianBytes()
    for each in long.toBigEndianBytes() { all.append(each) }
    return all.concat(byte.toBigEndianBytes())
}
fun main() {
    log(bytes(0xff020304050607fe, 0x8009, 200)) //> [128, 9, 255, 2, 3, 4, 5, 6, 7, 254, 200]
}
